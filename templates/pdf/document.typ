// Documents of headings, paragraphs and tables: the matrix, the red-line, the pack and the dossier.

#import "common.typ": *
#import "pages.typ": pages
#import "protocol.typ": continuation, protocol-of

#let doc = json("data.json")
#let tones = doc.tones.pairs().map(((name, colour)) => (name, rgb(colour))).to-dict()

#set document(title: doc.title)
#show heading: set text(fill: title-colour)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading.where(level: 3): set text(size: 10.5pt)
#show heading: set block(above: 6mm, below: 2.8mm)

#let at(anchor) = label("at-" + anchor)
#let target(anchor) = if anchor != "" [#metadata(none)#at(anchor)]

#let leading-to(anchor, body) = if anchor in doc.anchors { link(at(anchor), body) } else if anchor in doc.elsewhere {
  let place = doc.elsewhere.at(anchor)
  link(place.file + "#page=" + str(place.page), body)
} else { body }

#let entry(entry) = {
  let (file, page) = if entry.anchor in doc.anchors { (none, context locate(at(entry.anchor)).page()) } else {
    let place = doc.elsewhere.at(entry.anchor, default: (file: none, page: entry.page))
    (place.file, str(place.page))
  }
  if file != none { file = box[#file, #doc.labels.page] }
  block(spacing: 2.2mm, pad(left: 6mm * (entry.level - 1), leading-to(entry.anchor)[
    #words(entry.title, full-width - 6mm) #box(width: 1fr, repeat(gap: 0.15em)[.]) #file#box(width: 8mm, align(right, page))
  ]))
}

#let run(part, width) = {
  let (change, string, anchor) = part
  let body = words(string, width)
  if anchor != "" { body = leading-to(anchor, text(fill: rgb(doc.link_colour), body)) }
  if change == "removed" { text(fill: rgb("b00020"), strike(body)) } else if change == "added" {
    text(fill: rgb("00622b"), underline(bold(body)))
  } else if change == "strong" { bold(body) } else if change == "" { body } else {
    panic("unknown kind of run: " + change)
  }
}

#let cell(value, width, short) = if type(value) == str {
  table.cell(breakable: not short, words(value, inner(width)))
} else {
  table.cell(
    breakable: not short,
    fill: if value.tone == "label" { shade } else if value.tone != "" { tones.at(value.tone) },
    target(value.anchor) + value.runs.map(part => run(part, inner(width))).join(),
  )
}

#let length(value) = if type(value) == str { value.len() + 60 * value.matches("\n").len() } else {
  value.runs.map(part => length(part.at(1))).sum(default: 0)
}

#let listing(part) = {
  let widths = part.widths.map(w => w / part.widths.sum() * full-width)
  set text(size: 8.5pt)
  block(spacing: 3mm, table(
    columns: widths,
    inset: (x: inset.x, y: 1.3mm),
    ..if part.head != () { (table.header(..part.head.zip(widths).map(((h, w)) => band(words(h, inner(w))))),) },
    // Measuring thousands of rows is slow. A row this short fits a page in any glyphs.
    ..part.rows.map(cells => {
      let short = cells.zip(widths).all(((value, w)) => length(value) * 9pt < 18 * inner(w))
      cells.zip(widths).map(((value, w)) => cell(value, w, short))
    }).flatten(),
  ))
}

#let chart(part) = {
  let most = calc.max(1, ..part.bars.map(bar => bar.count))
  block(breakable: false, spacing: 4mm, grid(
    columns: (42mm, 10mm, 150mm),
    row-gutter: 1.4mm,
    column-gutter: 2mm,
    align: (horizon + left, horizon + right, horizon + left),
    ..part.bars.map(bar => (
      bar.label,
      bold(str(bar.count)),
      box(width: 100% * bar.count / most, height: 4.2mm, fill: tones.at(bar.tone).darken(10%), stroke: if bar.count > 0 { rule }),
    )).flatten(),
  ))
}

#let drawing(part) = block(breakable: false, spacing: 3mm, {
  let (most-width, most-height) = part.box.map(side => side * 1mm)
  context {
    let size = measure(image(part.file))
    image(part.file, width: size.width * calc.min(1, most-width / size.width, most-height / size.height))
  }
  text(size: 8.5pt, words(part.caption, full-width))
})

// For the other volumes of a dossier: the page of each anchor.
#context [#metadata(doc.anchors.keys().map(anchor => (anchor, locate(at(anchor)).page())))<places>]

#if doc.parts != () { pages(doc.language, doc.head, doc.mark, doc.foot, doc.labels, after-page: doc.after_page, {
  if doc.after_page in (none, 0) { block(below: 4mm, text(size: 16pt, fill: title-colour, bold(doc.title))) }
  for part in doc.parts {
    if part.kind == "heading" {
      if part.new_page { pagebreak(weak: true) }
      [#heading(level: part.level, outlined: false, bookmarked: true, part.text)#at(part.anchor)]
    } else if part.kind == "paragraph" {
      block(sticky: part.keep, spacing: 3mm, words(part.text, full-width))
    } else if part.kind in ("contents", "chapters") {
      part.entries.map(entry).join()
    } else if part.kind == "listing" {
      listing(part)
    } else if part.kind == "chart" {
      chart(part)
    } else if part.kind == "drawing" {
      drawing(part)
    } else if part.kind == "signatures" {
      block(breakable: false, above: 14mm, signature-lines(part.names))
    } else { panic("unknown kind of part: " + part.kind) }
  }
}) }

#for annex in doc.annexes {
  let form = annex.form
  pages(form.stamp.language, annex.head, form.mark, form.foot, form.labels, foreground: continuation, after-page: doc.after_page, {
    target(annex.anchor)
    bookmark(annex.title, 1)
    protocol-of(form)
  })
}
