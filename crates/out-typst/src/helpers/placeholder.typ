// Stands for a picture that could not be read.
#let placeholder(body) = box(stroke: 0.5pt + gray, inset: (x: 3pt), outset: (y: 2pt), body)
