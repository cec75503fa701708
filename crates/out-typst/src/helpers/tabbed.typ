// One line with a tab between its parts. A stop is its position, its side and the dashes that fill the
// gap. Past the stops, tabs are `every` apart. The line starts at `start` and may reach `end`.
// `underlined` lists tabs by their numbers, from 1.
#let tabbed(start: 0pt, end: 0pt, every: 36pt, stops: (), underlined: (), ..parts) = context {
  let parts = parts.pos()
  // A line of nothing but tabs is still as tall as its type.
  if parts.all(part => part == []) { box(width: 0pt, hide[.]) }
  let x = start
  for (index, part) in parts.enumerate() {
    let width = measure(part).width
    if index > 0 {
      let usual = ((calc.floor((x + 0.1pt) / every) + 1) * every, left, none)
      let (position, side, filler) = (stops.filter(stop => stop.first() > x + 0.1pt) + (usual,)).first()
      let share = if side == right { 1 } else if side == center { 0.5 } else { 0 }
      // After a line has wrapped, where it ends is not known.
      let gap = if x > end { 12pt } else { calc.max(calc.min(position, end - 0.5pt) - x - share * width, 0pt) }
      // Drawn, since dots of text would cling to the words that are searched for or copied.
      let leader = if filler != none { line(length: 100%, stroke: (thickness: 0.07em, dash: filler)) }
      let rule = if index in underlined { (bottom: 0.05em) }
      box(width: gap, stroke: rule, outset: (bottom: 0.15em), leader)
      x += gap
    }
    part
    x += width
  }
}
