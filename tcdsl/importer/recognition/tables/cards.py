"""Labels with their values: side by side, one above the other, or in one paragraph."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import Value, is_filled
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role, likely_role
from tcdsl.importer.sources.cells import Cell, Line, Row, text_of

_CHAPTER = re.compile(r"^[0-9]+(?:\.[0-9]+)*\.?\s+")
_IN_A_CARD = {
    Role.STEP: Role.ACTION,
    Role.SERIAL: Role.ID,
    Role.DESCRIPTION: Role.GOAL,
    Role.TYPE: Role.NOTE,
    Role.NUMBER: Role.TODO,
}


def without_chapter(text: str) -> str:
    return _CHAPTER.sub("", text)


def _role(label: str, mapping: Mapping, *, loosely: bool = False) -> Role | None:
    role = mapping.label_role(label)
    if role is None and loosely and len(label.split()) <= 4 and not re.search(r"\d", label):
        role = likely_role(label)
    return role


def _value(role: Role, label: str, lines: Cell) -> Value:
    if role is Role.CASE:
        role = Role.ID if is_code(text_of(lines)) else Role.TITLE
    return Value(_IN_A_CARD.get(role, role), label.rstrip(": "), lines)


def labelled_line(line: Line, mapping: Mapping) -> Value | None:
    """For `Label: value`, and for a label that stands alone."""
    label, colon, rest = without_chapter(line.text).partition(":")
    role = _role(label, mapping, loosely=bool(colon) and not rest)
    if role is None or (not colon and role in (Role.SERIAL, Role.CASE, Role.OUTCOME, Role.NOTE)):
        return None
    return _value(role, label, [replace(line, text=rest.strip(), marker="")])


def is_label_row(row: Row, mapping: Mapping) -> bool:
    """Whether it begins with a label that is followed by a value, not by another head."""
    filled = [cell for cell in row.cells if text_of(cell)]
    if not filled:
        return False
    if not mapping.label_role(text_of(filled[0])):
        return ":" in filled[0][0].text and labelled_line(filled[0][0], mapping) is not None
    return not any(mapping.head_role(text_of(cell)) for cell in filled[1::2]) or (
        len(filled) == 2 and mapping.head_role(text_of(filled[1])) is Role.OUTCOME
    )


def values_beside(row: Row, mapping: Mapping) -> tuple[list[Value], list[Line]]:
    """The row's values and the lines of its labels; no values if it has no known label."""
    values: list[Value] = []
    labels: list[Line] = []
    cells = [cell for cell in row.cells if is_filled(cell)]
    awaited = False
    for index, cell in enumerate(cells):
        text = text_of(cell)
        role = _role(text, mapping, loosely=index == 0 and len(cells) == 2)
        is_label = role is not None and (
            not awaited or text.endswith(":") or index + 1 < len(cells)
        )
        if role and is_label:
            following = cells[index + 1] if index + 1 < len(cells) else []
            values.append(replace(_value(role, text, following), lines=[]))
            labels += cell
            awaited = True
        elif awaited:
            values[-1].lines += cell
            awaited = False
        elif inner := _values_inside(cell, mapping):
            values += inner
        else:
            values.append(Value(Role.TODO, "", list(cell)))
    if all(value.role is Role.TODO for value in values):
        return [], []
    return values, labels


def _values_inside(cell: Cell, mapping: Mapping) -> list[Value]:
    values: list[Value] = []
    for line in cell:
        if value := labelled_line(line, mapping):
            values.append(value)
        elif values:
            values[-1].lines.append(line)
        else:
            return []
    return values


def values_below(row: Row, below: Row, mapping: Mapping) -> list[Value]:
    """For a row of labels with one row of values under it; else none."""
    texts = [text_of(cell) for cell in row.cells]
    roles = [mapping.label_role(text) if text else None for text in texts]
    known = sum(role is not None for role in roles)
    if known < 2 or known * 3 < sum(map(bool, texts)) * 2 or len(below.cells) != len(texts):
        return []
    if below.table != row.table or is_label_row(row, mapping) or is_label_row(below, mapping):
        return []
    return [
        _value(role or Role.TODO, text, list(cell))
        for role, text, cell in zip(roles, texts, below.cells, strict=True)
    ]


def labels_above(row: Row, values: list[Value]) -> list[Line]:
    """The lines of the labels that were understood, or that a TODO repeats with their value."""
    pairs = zip(row.cells, values, strict=True)
    kept = (cell for cell, value in pairs if value.role is not Role.TODO or text_of(value.lines))
    return [line for cell in kept for line in cell]
