// Code in a line, where it holds a link or emphasis.
#let code(body) = text(font: "DejaVu Sans Mono", size: 0.8em, body)
