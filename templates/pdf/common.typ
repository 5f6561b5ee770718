// The colours, measures and table parts that every PDF shares.

#let house = json("style.json")
#let accent = rgb(house.accent)
#let on-accent = rgb(house.on-accent)
#let title-colour = if house.on-accent == "FFFFFF" { accent } else { black }
#let shade = rgb(house.shade)
#let muted = luma(80)
#let rule = 0.5pt + luma(135)
#let inset = (x: 1.8mm, y: 1.5mm)
#let margin = (x: 15mm, top: 20mm, bottom: 17mm)
#let full-width = 297mm - 2 * margin.x
#let full-height = 210mm - margin.top - margin.bottom

// A word wider than its cell would run over its neighbour, so such a word may break: after
// `_`, `-` or `/`, and anywhere in a part that is still too wide.
#let words(string, width) = {
  // A word of no more bytes than this is taken to fit, and is not measured.
  let most = calc.max(3, calc.floor(width / 6.4pt))
  if string.len() <= most or calc.max(0, ..string.split().map(str.len)) <= most { return string }
  context for match in string.matches(regex("\s+|\S+")) {
    let word = match.text
    let too-wide(part) = part.len() > most and measure(part).width > width
    if not too-wide(word) { word } else {
      for part in word.matches(regex("[^_/-]*[_/-]|[^_/-]+")).map(found => found.text) {
        if too-wide(part) { part.clusters().map(box).join() } else { box(part) }
      }
    }
  }
}

#let bold = text.with(weight: "bold")
#let bookmark(title, level) = place(hide(heading(level: level, outlined: false, bookmarked: true, title)))
#let band(body, ..options) = table.cell(fill: accent, ..options, text(fill: on-accent, bold(body)))
#let column-head(body) = table.cell(fill: shade, text(size: 8.5pt, bold(body)))
#let inner(width) = width - 2 * inset.x

// Whether a row needs more than `room`. Measuring takes as long as typesetting, so it is skipped where
// `tall`, an estimate that errs on the high side (see heights.py), is far below the room.
#let too-tall(widths, bodies, room, tall) = 1.3 * tall > room and widths.zip(bodies).any(((w, body)) => {
  measure(body, width: inner(w)).height + 2 * inset.y > room
})

// Typst lays an unbreakable cell out twice: in endless room to measure it, then in its row's height.
// This block gives the body endless room both times, so the second layout comes from memory.
// It still ends up only as tall as the body.
#let laid-out-once = block.with(width: 100%, height: float.inf * 1pt, breakable: false)

// `first` holds options for the first cell.
#let cells(bodies, breakable, first: (:)) = for (i, body) in bodies.enumerate() {
  let options = if i == 0 { first }
  (table.cell(breakable: breakable, ..options, if breakable { body } else { laid-out-once(body) }),)
}

// The cells of one row. Typst silently cuts off an unbreakable row that is taller than the page,
// so a row is kept whole only where it is known to fit. Call this in a context.
#let row(widths, bodies, room: full-height - 16mm, tall: full-height, first: (:)) = {
  cells(bodies, too-tall(widths, bodies, room, tall), first: first)
}

#let signature-lines(names, above: 0mm) = grid(
  columns: (1fr,) * names.len(),
  column-gutter: 10mm,
  ..names.map(name => v(above) + line(length: 100%, stroke: 0.6pt) + v(-1mm) + text(size: 8pt, name)),
)
