#set text(top-edge: 0.92em, bottom-edge: -0.23em, hyphenate: false, dir: ltr)
#set par(leading: 0pt, spacing: 0pt)
