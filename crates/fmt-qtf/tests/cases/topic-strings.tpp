TITLE("Old")
REF("Tea::Pot")
TOPIC_TEXT(
"[* Hel" "lo] \"caf\303\251\""
)
TOPIC_TEXT("&more")
