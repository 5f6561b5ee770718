"""The conditions, steps and protocol fields of a draft, from their cells."""

import re
from dataclasses import replace

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.draft import TODO, Draft, Entry, unplaced
from tcdsl.importer.recognition.header import details
from tcdsl.importer.recognition.labels import is_nothing, is_remark, is_stock, key_of, pattern
from tcdsl.importer.recognition.nesting import nested
from tcdsl.importer.recognition.phrases import (
    BOUNDS,
    DOTS,
    UNIT,
    entry_of,
    record_of,
    split_blank,
    state_of,
)
from tcdsl.importer.recognition.pieces import Piece
from tcdsl.importer.sources.cells import BLANK, BOX, Line, text_of
from tcdsl.language.values import read_speed

_UNDER = 15.0
"""The indent, in points, that puts a line under another."""


def conditions(rows: list[Piece], draft: Draft) -> list[Entry]:
    """Each row has one cell, whose lines are joined into paragraphs."""
    lines: list[Line] = []
    known: dict[int, Entry] = {}
    margin = min(
        (x.indent for row in rows for x in row.cells[0] if x.indent is not None), default=0
    )
    for row in rows:
        label, own = row.label, row.cells[0]
        key = key_of(label, labels.CONDITIONS)
        if key:
            draft.use_up(row.heads)
        own = [replace(x, indent=None if x.indent is None else x.indent - margin) for x in own]
        if key in labels.STATES:
            lines.append(Line(marker="-", indent=0))
            known[id(lines[-1])] = _state("speed" if "speed" in key else key, label, own, draft)
        elif own and not all(is_nothing(line.whole) and not line.picture for line in own):
            if label and not key:
                if own[0].rows or own[0].picture:
                    own.insert(0, Line(indent=own[0].indent))
                own[0].origins += tuple(origin for head in row.heads for origin in head.origins)
                own[0].doubts = [
                    *own[0].doubts,
                    f"“{label}” is no label of the form; is this a condition?",
                ]
                own[0].text, own[0].marker = f"{label.rstrip(':')}: {own[0].text}", "-"
            lines += _further(own, row.boxed)
        elif key or not label:
            draft.use_up(own)
    return [
        e
        for e in nested(lines, draft, known)
        if e.text or e.children or e.kind not in labels.STATES
    ]


def _further(lines: list[Line], boxed: bool) -> list[Line]:
    """A row is a condition even with no bullet. What has a bullet in it then belongs to that."""
    under = False
    for index, line in enumerate(lines):
        special = is_remark(line.text) or re.search(DOTS, line.text)
        leads = line.text.endswith(":") and not (boxed or lines[index + 1 :])
        if boxed and index == 0 and not line.rows:
            line.text, line.marker, under = line.whole, BOX, True
        elif (
            line.text
            and not (line.marker or special or leads or BOX in line.text)
            and not (boxed and under)
        ):
            line.marker, under = "-", True
        elif under:
            line.indent = (line.indent or 0) + _UNDER
        line.indent = line.indent or 0
    return lines


def _state(aspect: str, label: str, lines: list[Line], draft: Draft) -> Entry:
    first, *rest = lines or [Line()]
    if first.rows or first.picture:
        first, rest = Line(), lines
    text, record = split_blank(first.whole, draft)
    if record and not text:
        text, record = first.whole, None
    entry = state_of(aspect, text) if text else None
    if entry is None:
        readable = aspect == "speed" and not re.search(r"[0-9][.,][0-9]{3}\s*km/h$", text)
        if readable or not text:
            entry = Entry(aspect, text)
        else:
            doubt = f"this is no {aspect} that tcdsl knows"
            entry = Entry("item", f"{label} {text}", "-", doubts=[doubt])
    entry.made_from([first]).doubts += first.doubts
    if record:
        entry.children.append(record)
    for line in rest:
        below = nested([line], draft)[:1] if not (line.marker or line.rows) else []
        if below and below[0].kind in ("record", "note", "caution", TODO):
            entry.children += below
        elif line.rows:
            entry.children += nested([line], draft)
        elif line.marker or entry.children:
            entry.children.append(Entry("item", line.text, line.item_marker, sources=[line]))
        else:
            entry.made_from([line]).text = f"{entry.text}\n{line.text}".strip()
    _drop_inherited_bound(entry)
    return entry


def _drop_inherited_bound(state: Entry) -> None:
    """A record under `max. 160 km/h` has that bound without saying so."""
    bounds = read_speed(state.text)[0] if state.kind == "speed" else None
    for child in state.children if bounds and bounds.maximum is not None else ():
        if child.kind == "record" and bounds:
            child.name = child.name.removesuffix(f" max. {bounds.maximum:g}")


def checks(interface: list[Line], lines: list[Line], draft: Draft) -> list[Entry]:
    """Where a step has several interfaces, our form repeats each name above its checkpoints."""
    names = [line.whole for line in interface if line.whole]
    starts = [i for i, line in enumerate(lines) if not line.marker and line.text in names]
    if len(names) > 1 and [lines[i].text for i in starts] == names and starts[0] == 0:
        parts = [
            (lines[a].text, lines[a + 1 : b])
            for a, b in zip(starts, [*starts[1:], None], strict=True)
        ]
        interface = interface + [lines[start] for start in starts]
    else:
        parts = [(", ".join(name.strip(",") for name in names), lines)]
    if is_nothing(text_of(interface)):
        draft.use_up(interface)
    return [
        Entry(
            "check",
            name="-" if name and is_nothing(name) else name.replace(":", "").strip(),
            children=nested(own, draft),
            sources=interface,
        )
        for name, own in parts
        if own or not is_nothing(name)
    ]


def remarks(lines: list[Line], draft: Draft) -> list[Entry]:
    """Of a row across the whole table of steps."""
    found: list[tuple[Entry, list[Line]]] = []
    for line in lines:
        entry = (
            entry_of(line, draft)
            if line.text and not line.marker and ":" in line.text[:14]
            else None
        )
        if entry and entry.kind in ("note", "caution"):
            found.append((entry.made_from([line]), []))
        elif found:
            found[-1][1].append(line)
        else:
            kind = "caution" if line.text.endswith("!") else "note"
            doubts = [f"this stood across the table, and is taken as a {kind}"]
            found.append(
                (
                    Entry(
                        kind,
                        line.whole if line.text else "",
                        doubts=doubts,
                        sources=[line] if line.text else [],
                    ),
                    [] if line.text else [line],
                )
            )
    return [replace(entry, children=details(below, draft)) for entry, below in found]


def protocol_entries(text: str, draft: Draft) -> list[Entry]:
    """The blanks that the standard form lacks. What someone has entered is no part of the case."""
    standard = rf"(?<!\w){pattern(*labels.FIELDS)}\s*:|(?<!\w){pattern(*labels.STOCK)}(?!\w)"
    found: list[Entry] = []

    def take(match: re.Match[str]) -> str:
        found.append(
            record_of(
                match["label"].strip(),
                match["unit"] or match["lead"] or "",
                match["bounds"] or "",
                draft,
            )
        )
        return "|"

    blank = rf"(?:\s*{DOTS})*\s*"
    label = r"[^\W\d_][^|:…]{0,80}"
    unit = rf"(?P<lead>{UNIT})?{blank}(?P<unit>{UNIT})?\s*(?:{BOUNDS})?"
    own = rf"(?P<label>{label}):\s*{unit}(?=\s*(?:$|\||{label}:))"
    marked = re.sub(DOTS, BLANK, text)
    # A unit behind a blank must not be taken for the standard field `km:`, nor a label's end for one.
    rest = re.sub(
        own,
        take,
        re.sub(
            rf"(?:^|(?<=[…:|/\n])|(?<={BLANK} km)|(?<=Uhr)|(?<=:mm))\s*(?:{standard})", "|", marked
        ),
    )
    if not is_stock(rest, (*labels.STOCK, *labels.GROUPS)):
        found.append(unplaced(text))
    return found
