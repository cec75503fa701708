TITLE("Odd")
[/ straight on]