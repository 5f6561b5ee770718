// The page, with its header and footer.

#import "common.typ": *

#let page-head(own) = grid(
  columns: (1fr, auto, auto),
  align: bottom,
  text(size: 9pt, own.head),
  if own.mark != "" { box(stroke: 1pt, inset: (x: 2mm, y: 1.1mm), baseline: 1.1mm, bold(own.mark)) },
  if house.logo != none { pad(left: 5mm, box(height: 8mm, image(house.logo, height: 8mm, fit: "contain"))) },
)

#let page-foot(own) = {
  let number = if own.after-page == none {
    [#here().page() #own.of #counter(page).final().first()]
  } else { str(own.after-page + here().page()) }
  text(size: 8pt, fill: muted, grid(
    columns: (1fr, auto, 1fr),
    column-gutter: 6mm,
    align: (left, center, right),
    own.foot.first(), [#own.page #number], own.foot.last(),
  ))
}

// Typst reuses a layout only under the same styles. So what the margins say is looked up, and is no
// part of the page's style: then the tables that all forms have in common are laid out only once.
#let in-margin(draw) = context {
  let begun = query(<margins>).filter(start => start.location().page() <= here().page())
  if begun != () { draw(begun.last().value) }
}

// With `after-page`, the numbers go on from that page, and there is no total.
#let pages(language, head, mark, foot, labels, foreground: none, after-page: none, body) = {
  set text(font: "Arimo", size: 9.5pt, lang: language, hyphenate: false, ligatures: false, overhang: false)
  set par(leading: 0.5em, spacing: 0.66em)
  set table(stroke: rule, inset: inset)
  set page(
    paper: "a4",
    flipped: true,
    margin: margin,
    header-ascent: 4mm,
    footer-descent: 4mm,
    foreground: foreground,
    header: in-margin(page-head),
    footer: in-margin(page-foot),
  )
  let own = (head: head, mark: mark, foot: foot, page: labels.page, of: labels.of, after-page: after-page)
  place[#metadata(own)<margins>]
  body
}
