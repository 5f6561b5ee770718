// The tables of one test case's protocol.
//
// Typst remembers each call by a hash of its arguments. So a function gets the part of the form that
// it draws, not the whole: the hash is cheap, and a table that the forms share is drawn only once.

#import "common.typ": *
#import "lines.typ": *

#let label-width = 52mm
#let labelled-widths = (label-width, full-width - label-width)
#let verdict-width = 29mm
#let step-widths = (15mm, 100mm, 23mm, 100mm, verdict-width)
#let head-height = 5.6mm
#let step-room = full-height - 2 * head-height - 0.5mm

// Names the step that runs on from the page before, in that step's own empty number cell.
#let continuation = context for start in query(<long-step>) {
  let ends = query(<step-end>).filter(end => end.value == start.value)
  let last = calc.max(0, ..ends.map(end => end.location().page()))
  if start.location().page() < here().page() and here().page() <= last {
    place(top + left, dx: margin.x, dy: margin.top + 2 * head-height + inset.y, box(
      width: step-widths.first(),
      align(center)[#bold(start.value.number) \ #text(size: 8pt)[(#start.value.word)]],
    ))
  }
}

// How tall a table with these rows and a title is at most.
#let height-of(rows) = rows.map(r => r.tall * 1pt).sum(default: 0pt) + 8mm
#let shaded = (fill: shade)
#let labelled(string) = text(size: 9pt, words(string, inner(label-width)))
#let picture(source) = block(image(source.file, width: source.width * 1mm))

#let header(rows) = context table(
  columns: labelled-widths,
  ..for r in rows {
    let body = if r.figure != none { picture(r.figure) } + lines(r.lines, inner(labelled-widths.last()))
    row(labelled-widths, (labelled(r.label), body), room: 110mm, tall: r.tall * 1pt, first: shaded)
  },
)

#let plain-table(data, widths) = context table(
  columns: widths,
  table.header(band(data.title, colspan: widths.len()), ..data.head.map(column-head)),
  ..for texts in data.rows {
    row(widths, texts.zip(widths).map(((t, w)) => words(t, inner(w))), tall: data.tall * 1pt)
  },
)

#let conditions(title, verdict, rows) = context {
  let widths = (label-width, full-width - label-width - verdict-width, verdict-width)
  table(
    columns: widths,
    table.header(band(title, colspan: 2), band(verdict)),
    ..for r in rows {
      row(
        widths,
        (labelled(r.label), lines(r.lines, inner(widths.at(1))), if r.field != none { choices(r.field, gap: 3mm) }),
        tall: r.tall * 1pt,
        first: (fill: shade, stroke: (top: if r.label == "" { 0.5pt + shade } else { rule })),
      )
    },
  )
}

#let step-notes(time, remark) = {
  let named(field) = box(baseline: top, inset: (top: 1.7mm), text(size: 8pt, fill: muted, field.label + ":"))
  let ruling = for down in (4.2mm, 8.4mm) { place(dy: down, line(length: 100%, stroke: dotted)) }
  block(above: 1.4mm, breakable: false, (
    named(time),
    blank(time, 14mm, height: 4.2mm, baseline: top),
    named(remark),
    blank(remark, 1fr, height: 8.4mm, baseline: top, ruling: ruling),
  ).join(h(1.2mm)))
}

// The cells of a step. `opening` goes first in its first cell. `level` is that of its bookmark, and
// `continued` is handed on to `continuation`.
#let step(s, opening, level, continued) = {
  let bodies = (
    opening + bookmark(s.verdict.label, level) + align(center, bold(size: 11pt, words(s.number, 11mm))),
    lines(s.description, inner(step-widths.at(1))) + if s.remark != none { step-notes(s.time, s.remark) },
    for name in s.interfaces { par(words(name, inner(step-widths.at(2)))) },
    lines(s.checks, inner(step-widths.at(3))),
    s.verdict.options.map(o => hanging(tick(o) + after-tick + text(size: 9pt, o.label))).join(v(0.7mm)),
  )
  let long = too-tall(step-widths, bodies, step-room, s.tall * 1pt)
  if long {
    let which = (number: s.number, ..continued)
    bodies = bodies.map(body => body + [#metadata(which)<step-end>])
    bodies.first() = [#metadata(which)<long-step>] + bodies.first()
  }
  cells(bodies, long, first: shaded)
}

// A note or caution stays on the page of the step that it precedes, if both fit.
#let step-cells(steps, labels, level, form-index) = {
  let waiting = ()
  for (i, s) in steps.enumerate() {
    let opening = if i == 0 { bookmark(labels.procedure, level) }
    if s.photo != none {
      cells((picture(s.photo) + lines(s.description, inner(full-width)),), false, first: (colspan: 5))
    } else if s.verdict == none {
      waiting += row((full-width,), (opening + lines(s.description, inner(full-width)),), first: (colspan: 5))
    } else {
      let own = waiting + step(s, opening, level + 1, (form: form-index, word: labels.continued))
      let joint = if waiting != () { table(columns: step-widths, ..own) }
      if joint != none and measure(joint, width: full-width).height < step-room {
        cells((joint,), false, first: (colspan: 5, inset: 0pt))
      } else { own }
      waiting = ()
    }
  }
  waiting
}

#let procedure(steps, labels, level, form-index) = block(spacing: 4mm, context table(
  columns: step-widths,
  rows: (head-height, head-height, auto),
  table.header(
    table.cell(colspan: 5, fill: accent, text(fill: on-accent, bold(labels.procedure) + h(1fr) + text(size: 8pt, labels.legend))),
    ..(labels.step, labels.description, labels.interface, labels.checkpoints, labels.verdict).map(column-head),
  ),
  ..step-cells(steps, labels, level, form-index),
))

#let result(title, field) = table(
  columns: (label-width, 1fr),
  stroke: 1.2pt + accent,
  inset: (x: inset.x, y: 3mm),
  band(title),
  text(size: 11pt, choices(field, gap: 14mm)),
)

#let protocol(title, groups) = context {
  let entry(field) = grid(
    columns: (auto, 1fr, auto),
    column-gutter: 1.5mm,
    align: horizon,
    box(width: calc.min(measure(field.label + ":").width + 0.1pt, 62mm), words(field.label + ":", 60mm)),
    blank(field, 100%, height: if field.kind == "long" { 15mm } else { 4.8mm }),
    box(width: calc.min(measure(field.suffix).width + 0.1pt, 25mm), field.suffix),
  )
  table(
    columns: labelled-widths,
    table.header(band(title, colspan: 2)),
    ..for group in groups {
      let entries = grid(columns: (1fr, 1fr), column-gutter: 6mm, row-gutter: 2mm, ..group.fields.map(entry))
      let body = entries + lines(group.lines, inner(labelled-widths.last()))
      row(labelled-widths, (labelled(group.heading), body), tall: group.tall * 1pt, first: shaded)
    },
  )
}

#let closing(labels, rows, signers) = context table(
  columns: labelled-widths,
  table.header(band(labels.closing, colspan: 2)),
  ..for r in rows {
    let body = lines(r.lines, inner(labelled-widths.last())) + blank(r.field, 100%, height: if r.lines == () { 21mm } else { 12mm })
    row(labelled-widths, (labelled(r.label), body), tall: r.tall * 1pt, first: shaded)
  },
  ..if signers != () {
    row(labelled-widths, (labelled(labels.signatures), signature-lines(signers, above: 11mm)), first: shaded)
  },
)

#let references(data) = {
  let kinds = data.head.len() - 1
  plain-table(data, (label-width,) + ((full-width - label-width) / kinds,) * kinds)
}

#let flow-table(flow) = {
  let width = full-width / flow.columns.len()
  table(
    columns: (width,) * flow.columns.len(),
    table.header(band(flow.title, colspan: flow.columns.len())),
    ..flow.columns.map(column => lines(column, inner(width))),
  )
}

#let protocol-of(form) = {
  let (labels, level) = form
  // It stays on one page if it is no taller than `most`. For `tall`, see `too-tall`.
  let section(title, body, most: 60mm, tall: full-height, sticky: false) = context block(
    breakable: tall > most and measure(body, width: full-width).height > most,
    sticky: sticky,
    spacing: 4mm,
    bookmark(title, level) + body,
  )

  bookmark(labels.form-title, level)
  block(below: 3.5mm, sticky: true, bold(size: 16pt, fill: title-colour, upper(labels.form-title)))
  header(form.header)
  section(labels.history, plain-table(form.history, (22mm, 30mm, 30mm, full-width - 82mm)), tall: form.history.tall * 1pt)
  section(
    labels.preconditions,
    conditions(labels.preconditions, labels.verdict, form.preconditions),
    most: 75mm,
    tall: height-of(form.preconditions),
  )
  procedure(form.procedure, labels, level, form.index)
  section(
    labels.postconditions,
    conditions(labels.postconditions, labels.verdict, form.postconditions),
    most: 100mm,
    tall: height-of(form.postconditions),
    sticky: true,
  )
  section(labels.result, result(labels.result, form.result), tall: 0mm)
  section(labels.protocol, protocol(labels.protocol, form.protocol), most: 120mm, tall: height-of(form.protocol))

  // A short appendix stays with the signatures, so that it never has a page to itself.
  let flows-tall = form.flows.map(flow => 25pt + 13pt * flow.columns.first().len()).sum(default: 0pt)
  let references-tall = form.references.tall * 1pt
  section(
    labels.closing,
    closing(labels, form.closing, form.signers),
    most: 125mm,
    tall: height-of(form.closing) + 22mm,
    sticky: (form.references.rows != () or form.flows != ()) and references-tall + flows-tall < 110mm,
  )
  if form.references.head.len() > 1 {
    section(form.references.title, references(form.references), most: 110mm, tall: references-tall, sticky: form.flows != ())
  }
  for flow in form.flows { section(flow.title, flow-table(flow)) }
}
