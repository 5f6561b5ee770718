"""How tall a row of the PDF is at most, in points. It spares Typst the measuring of short ones.

The widths are a little narrower than those of protocol.typ, and the spacings wider.
"""

from typing import assert_never

from tcdsl.writers.form.model import Field, Grid, Line, Lines, ProtocolGroup, Row, StepRow
from tcdsl.writers.measure import MM, column_shares, line_count
from tcdsl.writers.pictures import FIGURE_BOX

_LEADING, _PADDING = 12.0, 9.0
_STEP_NOTES = 32.0
_SPACE_AROUND = {
    "interface": 8,
    "heading": 8,
    "condition": 8,
    "checkpoint": 2,
    "item": 2,
    "text": 8,
    "note": 8,
    "caution": 20,
    "blank": 8,
    "table": 8,
}


def at_most(part: Row | StepRow | ProtocolGroup | Grid) -> float:
    if isinstance(part, Grid):
        # Four columns may be the history's or the references', so each gets the narrower width.
        widths = {2: (48, 205), 3: (48, 100)}.get(len(part.head), (18, 26, 26, 66))
        return 45 + sum(max(map(_text, row, widths)) + _PADDING for row in part.rows)
    if isinstance(part, StepRow):
        names = sum(_text(name, 19) + 4 for name in part.interfaces)
        description = _lines(part.description, 96) + (_STEP_NOTES if part.notes else 0)
        return _PADDING + max(60, names, description, _lines(part.checks, 96))
    if isinstance(part, ProtocolGroup):
        entries = [_entry(field) for field in part.fields]
        pairs = sum(max(entries[index : index + 2]) for index in range(0, len(entries), 2))
        return _PADDING + max(_text(part.heading, 48), pairs + _lines(part.lines, 210))
    if isinstance(part, Row):
        return _row(part)
    assert_never(part)


def _row(row: Row) -> float:
    extra = 0.0
    if row.field and row.field.kind == "long":
        extra += max(22 * MM, _text(row.field.value, 210))
    if row.figure:
        extra += (FIGURE_BOX[1] + 4) * MM
    return _PADDING + max(_text(row.label, 48), _lines(row.lines, 180) + extra)


def _text(text: str, millimetres: float) -> float:
    width = max(millimetres, 5) * MM
    # No glyph is wider than 1.2 em, so most texts need no closer look.
    if len(text) * 11.4 < width and "\n" not in text:
        return _LEADING
    return _LEADING * line_count(text, width, 9.5, bold=True)


def _entry(field: Field) -> float:
    lines = max(_text(f"{field.label}:", 62), _text(field.value, 15), _text(field.suffix, 22))
    return max(lines, 15 * MM if field.kind == "long" else 14) + 6


def _lines(lines: Lines, millimetres: float) -> float:
    return sum(_line(line, millimetres - 5.2 * min(line.depth, 8) - 10) for line in lines)


def _line(line: Line, millimetres: float) -> float:
    if line.rows:
        widths = [share * millimetres - 2.4 for share in column_shares(line.rows)]
        return _SPACE_AROUND[line.kind] + sum(max(map(_text, row, widths)) + 7 for row in line.rows)
    field = line.field if line.kind != "checkpoint" else None
    answer = 8 + _text(f"{field.value} {field.suffix}", millimetres / 2) if field else 0
    return _text(line.full_text, millimetres) + answer + _SPACE_AROUND[line.kind]
