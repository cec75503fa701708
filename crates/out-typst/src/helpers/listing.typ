// A block of code that holds links or emphasis.
#let listing(body) = block(width: 100%, fill: luma(245), inset: 8pt, radius: 3pt,
  text(font: "DejaVu Sans Mono", size: 0.8em, body))
