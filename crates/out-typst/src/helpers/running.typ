// Pages with a header and a footer. Each is a dictionary of what the `first`, `odd` and `even` pages
// show; without `even`, all show `odd`. A margin grows if it has too little room for them.
#let running(header: (:), footer: (:), body) = {
  pagebreak(weak: true)
  context {
    let start = here().page()
    let pick(kinds) = context {
      let usual = if calc.even(here().page()) and "even" in kinds { "even" } else { "odd" }
      kinds.at(if here().page() == start and "first" in kinds { "first" } else { usual }, default: none)
    }
    let width = page.width - margins.left - margins.right
    let room(kinds, least) = calc.max(least, ..kinds.values().map(kind =>
      calc.min(measure(block(width: width, kind)).height + calc.min(least / 2, 36pt) + 6pt, page.height * 0.4)))
    set page(
      header: pick(header), header-ascent: 6pt, footer: pick(footer), footer-descent: 6pt,
      margin: margins + (top: room(header, margins.top), bottom: room(footer, margins.bottom)),
    )
    body
  }
}
