// A paragraph with its own margins and spacing. With `level` it is a heading, whose words in the
// outline are `title`. Any other argument is one of `text`.
#let para(
  left: 0pt, right: 0pt, first: 0pt, above: 0pt, below: 0pt, leading: 0pt, side: start, justify: false,
  shade: none, border: none, padding: 0pt, sticky: false, level: none, title: none,
  ..type, body,
) = {
  let hang = calc.max(-first, 0pt)
  let lines = {
    set text(..type)
    set align(side)
    par(leading: leading, justify: justify, hanging-indent: hang, {
      if first > 0pt { h(first) }
      // Even an empty paragraph takes a line.
      if body == [] { sym.space.nobreak } else { body }
    })
  }
  if shade != none or border != none {
    lines = block(width: 100%, fill: shade, stroke: border, inset: padding, lines)
  }
  let placed = block(width: 100%, spacing: 0pt, sticky: sticky or level != none,
    inset: (left: left - hang, right: right, top: above + leading, bottom: below), lines)
  if level == none { return placed }
  context {
    // Undoes the type that Typst gives to headings.
    let (size, weight) = (text.size, text.weight)
    show heading: _ => { set text(size: size, weight: weight); placed }
    heading(level: level, title)
  }
}
