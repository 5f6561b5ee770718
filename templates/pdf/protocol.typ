// The tables of one test case's protocol.

#import "common.typ": *
#import "lines.typ": *

#let label-width = 52mm
#let verdict-width = 29mm
#let step-widths = (15mm, 100mm, 23mm, 100mm, verdict-width)
#let head-height = 5.6mm
#let step-room = full-height - 2 * head-height - 0.5mm

// Names the step that runs on from the page before, in that step's own empty number cell.
#let continuation = context {
  let page = here().page()
  let ends = query(<step-end>)
  for start in query(<long-step>) {
    let last = calc.max(0, ..ends.filter(end => end.value == start.value).map(end => end.location().page()))
    if start.location().page() < page and page <= last {
      place(top + left, dx: margin.x, dy: margin.top + 2 * head-height + inset.y, box(
        width: step-widths.first(),
        align(center)[#strong(start.value.number) \ #text(size: 8pt)[(#start.value.word)]],
      ))
    }
  }
}

#let section(form, title, body, most: 60mm, ..options) = whole(bookmark(title, form.level) + body, most, ..options)
// Of a table with these rows and a title.
#let height-of(rows) = rows.map(r => r.tall * 1pt).sum(default: 0pt) + 8mm
#let label-cell = ("0": (fill: shade))
#let labelled(string) = text(size: 9pt, words(string, inner(label-width)))

#let plain-table(data, widths) = context table(
  columns: widths,
  table.header(band(data.title, colspan: widths.len()), ..data.head.map(column-head)),
  ..data.rows.map(texts => row(widths, texts.zip(widths).map(((t, w)) => words(t, inner(w))), tall: data.tall * 1pt)).flatten(),
)

#let conditions(form, title, rows) = context {
  let widths = (label-width, full-width - label-width - verdict-width, verdict-width)
  table(
    columns: widths,
    table.header(band(title, colspan: 2), band(form.labels.verdict)),
    ..rows.map(r => row(
      widths,
      (labelled(r.label), lines(r.lines, inner(widths.at(1))), if r.field != none { choices(r.field, gap: 3mm) }),
      tall: r.tall * 1pt,
      options: ("0": (fill: shade, stroke: (top: if r.label == "" { 0.5pt + shade } else { rule }))),
    )).flatten(),
  )
}

#let step-notes(s) = if s.remark != none {
  let named(field) = pad(top: 1.7mm, text(size: 8pt, fill: muted, field.label + ":"))
  let dotted(down) = place(dy: down, line(length: 100%, stroke: (thickness: 0.6pt, dash: "dotted")))
  block(above: 1.4mm, breakable: false, grid(
    columns: (auto, 14mm, auto, 1fr),
    column-gutter: 1.2mm,
    named(s.time),
    blank(s.time, 100%, height: 4.2mm),
    named(s.remark),
    dotted(4.2mm) + dotted(8.4mm) + blank(s.remark, 100%, height: 8.4mm),
  ))
}

#let step(form, s, first) = if s.verdict == none {
  row((full-width,), (if first { bookmark(form.labels.procedure, form.level) } + lines(s.description, inner(full-width)),), options: ("0": (colspan: 5)))
} else {
  let verdict = s.verdict.options.map(o => hanging(tick(s.verdict, o), text(size: 9pt, o.at(1)))).join(v(0.7mm))
  let bodies = (
    if first { bookmark(form.labels.procedure, form.level) } + bookmark(s.verdict.label, form.level + 1)
      + align(center, text(size: 11pt, strong(words(s.number, 11mm)))),
    lines(s.description, inner(step-widths.at(1))) + step-notes(s),
    s.interfaces.map(name => par(words(name, inner(step-widths.at(2))))).join(),
    lines(s.checks, inner(step-widths.at(3))),
    verdict,
  )
  let long = too-tall(step-widths, bodies, step-room, s.tall * 1pt)
  if long {
    let which = (form: form.index, number: s.number, word: form.labels.continued)
    bodies = bodies.map(body => body + [#metadata(which)<step-end>])
    bodies.first() = [#metadata(which)<long-step>] + bodies.first()
  }
  cells(bodies, long, options: label-cell)
}

// A note or caution stays on the page of the step that it precedes, if both fit.
#let steps(form) = {
  let waiting = ()
  for (i, s) in form.procedure.enumerate() {
    if s.photo != none {
      let photo = block(image(s.photo.file, width: s.photo.width * 1mm))
      (table.cell(colspan: 5, breakable: false, photo + lines(s.description, inner(full-width))),)
      continue
    }
    let own = waiting + step(form, s, i == 0)
    if s.verdict == none { waiting = own; continue }
    let joint = if waiting != () { table(columns: step-widths, ..own) }
    if joint != none and measure(joint, width: full-width).height < step-room {
      (table.cell(colspan: 5, inset: 0pt, breakable: false, joint),)
    } else { own }
    waiting = ()
  }
  waiting
}

#let protocol(form) = context {
  let widths = (label-width, (full-width - label-width) / 2, (full-width - label-width) / 2)
  let entry(field) = grid(
    columns: (auto, 1fr, auto),
    column-gutter: 1.5mm,
    align: horizon,
    box(width: calc.min(measure(field.label + ":").width + 0.1pt, 62mm), words(field.label + ":", 60mm)),
    blank(field, 100%, height: if field.kind == "long" { 15mm } else { 4.8mm }),
    box(width: calc.min(measure(suffix(field)).width + 0.1pt, 25mm), suffix(field)),
  )
  let rest = full-width - label-width
  table(
    columns: (label-width, rest),
    table.header(band(form.labels.protocol, colspan: 2)),
    ..form.protocol.map(group => row((label-width, rest), tall: group.tall * 1pt, options: label-cell, (
      labelled(group.heading),
      grid(columns: (1fr, 1fr), column-gutter: 6mm, row-gutter: 2mm, ..group.fields.map(entry)) + lines(group.lines, inner(rest)),
    ))).flatten(),
  )
}

#let closing(form) = context {
  let widths = (label-width, full-width - label-width)
  let signature(name) = v(11mm) + line(length: 100%, stroke: 0.6pt) + v(-1mm) + text(size: 8pt, name)
  table(
    columns: widths,
    table.header(band(form.labels.closing, colspan: 2)),
    ..form.closing.map(r => row(widths, tall: r.tall * 1pt, options: label-cell, (
      labelled(r.label),
      lines(r.lines, inner(widths.last())) + blank(r.field, 100%, height: if r.lines == () { 21mm } else { 12mm }),
    ))).flatten(),
    ..if form.signers != () { row(widths, options: label-cell, (
      labelled(form.labels.signatures),
      grid(columns: form.signers.map(_ => 1fr), column-gutter: 10mm, ..form.signers.map(signature)),
    )) },
  )
}

#let appendix(form) = {
  let kinds = form.references.head.len() - 1
  if kinds > 0 {
    section(form, form.references.title, most: 110mm, tall: form.references.tall * 1pt, sticky: form.flows != (), plain-table(form.references, (label-width, ..range(kinds).map(_ => (full-width - label-width) / kinds))))
  }
  for flow in form.flows {
    let width = full-width / flow.columns.len()
    section(form, flow.title, table(
      columns: flow.columns.map(_ => width),
      table.header(band(flow.title, colspan: flow.columns.len())),
      ..flow.columns.map(column => lines(column, inner(width))),
    ))
  }
}

#let protocol-of(form) = [
  #bookmark(form.labels.form-title, form.level)
  #block(below: 3.5mm, sticky: true, text(size: 16pt, fill: title-colour, strong(upper(form.labels.form-title))))

  #context {
    let widths = (label-width, full-width - label-width)
    table(
      columns: widths,
      ..form.header.map(r => row(widths, room: 110mm, tall: r.tall * 1pt, options: label-cell, (
        labelled(r.label),
        {
          if r.figure != none { block(image(r.figure.file, width: r.figure.width * 1mm)) }
          lines(r.lines, inner(widths.last()))
        },
      ))).flatten(),
    )
  }

  #section(form, form.labels.history, tall: form.history.tall * 1pt, plain-table(form.history, (22mm, 30mm, 30mm, full-width - 82mm)))
  #section(form, form.labels.preconditions, conditions(form, form.labels.preconditions, form.preconditions), most: 75mm, tall: height-of(form.preconditions))

  #block(spacing: 4mm, context table(
    columns: step-widths,
    rows: (head-height, head-height, auto),
    table.header(
      table.cell(colspan: 5, fill: accent, text(fill: on-accent, strong(form.labels.procedure) + h(1fr) + text(size: 8pt, form.labels.legend))),
      ..("step", "description", "interface", "checkpoints", "verdict").map(key => column-head(form.labels.at(key))),
    ),
    ..steps(form),
  ))

  #section(form, form.labels.postconditions, conditions(form, form.labels.postconditions, form.postconditions), most: 100mm, tall: height-of(form.postconditions), sticky: true)
  #section(form, form.labels.result, tall: 0mm, table(
    columns: (label-width, 1fr),
    stroke: 1.2pt + accent,
    inset: (x: inset.x, y: 3mm),
    band(form.labels.result),
    text(size: 11pt, choices(form.result, gap: 14mm)),
  ))
  #section(form, form.labels.protocol, protocol(form), most: 120mm, tall: height-of(form.protocol))

  // A short appendix stays with the signatures, so that it never has a page to itself.
  #let flows = form.flows.map(flow => 25pt + 13pt * flow.columns.first().len()).sum(default: 0pt)
  #let goes-on = (form.references.rows != () or form.flows != ()) and form.references.tall * 1pt + flows < 110mm
  #section(form, form.labels.closing, closing(form), most: 125mm, tall: height-of(form.closing) + 22mm, sticky: goes-on)
  #appendix(form)
]
