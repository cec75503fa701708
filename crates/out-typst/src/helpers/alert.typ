// A note, a warning or the like, under its title.
#let alert(class, title, body) = {
  let colors = (note: "#0b57b0", tip: "#17732f", important: "#7440c9", warning: "#8a5c00", caution: "#c2222d")
  let ink = rgb(colors.at(class))
  block(width: 100%, stroke: (left: 2pt + ink), inset: (left: 10pt, y: 4pt))[
    #block(sticky: true, below: 0.8em, text(fill: ink, strong(title)))
    #body
  ]
}
