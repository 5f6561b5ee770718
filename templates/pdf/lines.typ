// The lines of a cell, with their boxes and blanks.

#import "common.typ": *

#let step-in = 5.2mm
#let tick-size = 3.3mm
#let ink = rgb("00007f")
#let dotted = (thickness: 0.6pt, dash: "dotted")

// Marks a corner of a box or blank, for `fillable.py` to lay a field on it.
#let corner(name) = if house.corners [#metadata(name)<corner>]

#let cross = {
  set line(stroke: 1.1pt + ink)
  place(line(start: (20%, 20%), end: (80%, 80%)))
  place(line(start: (20%, 80%), end: (80%, 20%)))
}

// The square juts out above and below, so that a line with a box is as tall as one without.
#let tick(option) = box(
  width: tick-size,
  height: 2.2mm,
  outset: (y: 0.55mm),
  inset: (y: -0.55mm),
  stroke: 0.7pt,
  fill: white,
  corner(option.name) + if option.ticked { cross },
)

#let choices(field, gap: 4mm) = field.options.map(o => box[#tick(o)#h(1.3mm)#o.label]).join(h(gap, weak: true))

// The room for an answer, with `ruling` drawn in it; or the answer if there is one.
#let blank(field, width, height: 5mm, baseline: 1.2mm, ruling: none) = {
  if field.kind not in ("text", "long", "number", "date", "time", "list") {
    panic("unknown kind of blank: " + field.kind)
  }
  if field.value != "" { return text(fill: ink, words(field.value, 60mm)) }
  box(
    width: width,
    height: height,
    baseline: baseline,
    stroke: if field.kind != "long" { (bottom: dotted) },
    corner(field.id) + ruling + place(bottom + right, corner(field.id)),
  )
}

#let warning-sign = box(width: 4.4mm, height: 2.2mm, place(dy: -0.9mm, {
  place(polygon(fill: black, (0mm, 3.8mm), (2.2mm, 0mm), (4.4mm, 3.8mm)))
  place(dx: 1.95mm, dy: 1.2mm, rect(width: 0.5mm, height: 1.4mm, fill: white))
  place(dx: 1.95mm, dy: 2.9mm, rect(width: 0.5mm, height: 0.5mm, fill: white))
}))

#let hanging = par.with(hanging-indent: step-in)
#let after-tick = h(step-in - tick-size)
#let dash = box(width: step-in, h(0.8mm) + "–")
#let marked(marker, width, body) = par(hanging-indent: width, box(width: width, marker) + body)

#let draw(line, width) = {
  let body = words(line.text, width - 2 * step-in)
  if line.new { body = bold(body) }
  let kind = line.kind
  if kind == "checkpoint" {
    let lead = for part in (line.marker, line.lead) { if part != "" { part + " " } }
    hanging(tick(line.field.options.first()) + after-tick + lead + body)
  } else if kind == "item" {
    if line.marker == "" { hanging(dash + body) } else {
      marked(line.marker, if line.marker.len() > 2 { 7.4mm } else { step-in }, body)
    }
    if line.field != none { pad(left: step-in, choices(line.field)) }
  } else if kind == "heading" {
    block(sticky: true, above: 1em, text(fill: if line.informative { muted } else { black }, underline(offset: 1.6pt, stroke: 0.4pt, evade: false, body)))
  } else if kind == "interface" {
    block(sticky: true, width: 100%, fill: shade, inset: 1.1mm, above: 1em, text(size: 8.5pt, body))
  } else if kind == "condition" {
    block(sticky: true, above: 0.9em, emph(body) + if line.field != none { h(4mm, weak: true) + text(size: 8.5pt, choices(line.field)) })
  } else if kind == "note" {
    block(above: 0.9em, below: 0.9em, emph(if line.lead != "" { line.lead + " " } + body))
  } else if kind == "caution" {
    block(width: 100%, stroke: 1.4pt, inset: 1.8mm, fill: rgb("fff4d6"), marked(warning-sign, 6mm, bold(line.lead) + " " + body))
  } else if kind == "blank" {
    par(body + " " + blank(line.field, if line.field.kind == "number" { 24mm } else { calc.min(55mm, width) }) + " " + line.field.suffix)
  } else if kind == "table" {
    set text(size: 8.5pt)
    let fitted(texts) = texts.zip(line.shares).map(((t, share)) => words(t, width * share - 2.4mm))
    table(
      columns: line.shares.map(share => share * 1fr),
      inset: 1.2mm,
      table.header(repeat: line.rows.first().join("").len() < 300, ..fitted(line.rows.first()).map(c => table.cell(fill: shade, c))),
      ..line.rows.slice(1).map(fitted).flatten(),
    )
  } else if kind == "text" {
    par(body)
  } else { panic("unknown kind of line: " + kind) }
}

// Informative lines that follow each other share one bar.
#let lines(all, width) = {
  let runs = ()
  for line in all {
    let indent = calc.min(line.depth, 8) * step-in
    let drawn = draw(line, width - indent - if line.informative { 2.4mm } else { 0mm })
    if indent > 0mm {
      drawn = block(inset: (left: indent), sticky: line.kind in ("heading", "condition"), drawn)
    }
    if runs.len() > 0 and runs.last().at(0) == line.informative { runs.last().at(1) += drawn } else { runs.push((line.informative, drawn)) }
  }
  for (informative, body) in runs {
    if informative {
      block(stroke: (left: 1.6pt + luma(175)), inset: (left: 2.4mm), outset: (y: 0.5mm), above: 1.1em, below: 1.1em, text(fill: muted, body))
    } else { body }
  }
}
