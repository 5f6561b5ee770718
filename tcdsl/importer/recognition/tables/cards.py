"""Labels with their values: side by side, one above the other, or in one paragraph."""

import re
from dataclasses import replace
from itertools import dropwhile

from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import Value, is_filled
from tcdsl.importer.recognition.tables.headings import without_chapter
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of, take_number
from tcdsl.importer.recognition.tables.roles import LONGEST_HEAD, Role, key_of, likely_role, words
from tcdsl.importer.sources.cells import Cell, Line, Row, text_of

_DASHED = re.compile(r"([^:]{1,40}?)\s[-–—](?:\s+|$)(.*)")
_BEFORE_A_DASH = (Role.ID, Role.TITLE, Role.PRECONDITIONS, Role.ACTION, Role.STEP, Role.EXPECTED)
_IN_A_CARD = {
    Role.STEP: Role.ACTION,
    Role.SERIAL: Role.ID,
    Role.DESCRIPTION: Role.GOAL,
    Role.TYPE: Role.NOTE,
    Role.NUMBER: Role.TODO,
}


def _role(label: str, mapping: Mapping, *, loosely: bool = False) -> Role | None:
    if mapping.denies(label):
        return None
    role = mapping.label_role(label)
    counted = mapping.label_role(re.sub(r"\s*[0-9]+\W*$", "", label))
    if role is None and counted in (Role.ACTION, Role.EXPECTED):
        return counted
    if role is None and loosely and len(label.split()) <= 4 and not re.search(r"\d", label):
        role = likely_role(label)
    return role


def _value(role: Role, label: str, lines: Cell, mapping: Mapping) -> Value:
    is_loose = role is not Role.TODO and _role(label, mapping) is None
    if role is Role.CASE:
        role = Role.ID if is_code(text_of(lines)) else Role.TITLE
    return Value(_IN_A_CARD.get(role, role), label.rstrip(": "), lines, is_loose=is_loose)


def labelled_line(line: Line, mapping: Mapping, *, is_part: bool = False) -> Value | None:
    """For `Label: value`, and for a label that stands alone.

    `is_part` says that the same line is found in other cases, so a telling word is enough.
    """
    label, colon, rest = without_chapter(line.text).partition(":")
    if (dashed := _DASHED.fullmatch(line.text)) and _role(dashed[1], mapping) in _BEFORE_A_DASH:
        label, colon, rest = dashed[1], ":", dashed[2]
    if mapping.labels and (taught := taught_start(line.text, mapping)):
        label, colon, rest = taught, ":", line.text[len(taught) :].lstrip(": ")
    if label.startswith('"'):
        return None  # A key of test data: `"title": "Dr"`.
    is_title = is_part and not line.marker and not line.text.endswith(".")
    # A numbered line that no other case has is rather the name of one.
    is_announced = bool(colon) and (is_part or not take_number(line)[0])
    role = _role(label, mapping, loosely=not rest and (is_announced or is_title))
    if role is None or (not colon and role in (Role.SERIAL, Role.CASE, Role.OUTCOME, Role.NOTE)):
        return None
    if role is Role.CASE and not rest.strip() and key_of(label) in words("cases"):
        return None
    return _value(role, label, [replace(line, text=rest.strip(), marker="")], mapping)


def taught_start(text: str, mapping: Mapping) -> str:
    """A label of the mapping needs no colon, as in `When the driver brakes`."""
    starts = (text[: word.end()] for word in re.finditer(r"[^\s:]+", text[:LONGEST_HEAD]))
    taught = [start for start in starts if key_of(start) in mapping.labels]
    return min(taught, key=lambda start: (-len(key_of(start)), len(start)), default="")


def has_label(row: Row, mapping: Mapping) -> bool:
    """Whether its first text is a known label or head."""
    first = next(filter(None, map(text_of, row.cells)), "")
    return mapping.label_role(first.partition(":")[0]) is not None


def heads_a_list(row: Row, following: list[Row], mapping: Mapping) -> bool:
    """Whether it is a row of column heads, though of no table of steps."""
    texts = [text for text in map(text_of, row.cells) if text]
    if len(texts) < 2 or not following or following[0].table != row.table:
        return False
    if len(texts) == 2:
        is_counted = mapping.head_role(texts[0]) is Role.SERIAL and mapping.head_role(texts[1])
        return bool(is_counted and number_of(text_of(following[0].cells[0])))
    if is_label_row(row, mapping) or any(":" in text for text in texts):
        return False
    return not has_label(following[0], mapping) and any(map(mapping.head_role, texts))


def is_label_row(row: Row, mapping: Mapping) -> bool:
    """Whether it begins with a label that is followed by a value, not by another head."""
    filled = [cell for cell in row.cells if text_of(cell)]
    if not filled:
        return False
    if not mapping.label_role(text_of(filled[0])):
        return ":" in filled[0][0].text and labelled_line(filled[0][0], mapping) is not None
    if len(filled) == 2 and _are_heads_of_steps(text_of(filled[0]), text_of(filled[1]), mapping):
        return False
    return not any(mapping.head_role(text_of(cell)) for cell in filled[1::2]) or (
        len(filled) == 2 and mapping.head_role(text_of(filled[1])) is Role.OUTCOME
    )


def _are_heads_of_steps(first: str, second: str, mapping: Mapping) -> bool:
    """Such as `Action | What we expect`, whose second head is known only by a word."""
    if mapping.head_role(first) not in (Role.ACTION, Role.STEP) or len(second.split()) > 3:
        return False
    return likely_role(second) in (Role.EXPECTED, Role.RESULT)


def values_beside(row: Row, mapping: Mapping) -> list[Value]:
    """The row's values; none if it has no known label."""
    values: list[Value] = []
    cells = [cell for cell in row.cells if is_filled(cell)]
    awaited = False
    for index, cell in enumerate(cells):
        text, is_last = text_of(cell), index + 1 == len(cells)
        is_announced = text.endswith(":") and bool(values) and not (awaited or is_last)
        is_first_of_two = index == 0 and len(cells) == 2 and ":" not in text.rstrip(":")
        role = _role(text, mapping, loosely=is_first_of_two or is_announced)
        if role and not text.endswith(":") and index > 0:
            # The same word may be a value: of the label before it, or of one that is not known.
            is_value = is_last or key_of(text) in words("verdict")
            if (awaited and is_value) or (
                index == 1 and not values[0].heads and role is not Role.ID
            ):
                role = None
        if role:
            values.append(
                replace(_value(role, text, [] if is_last else cells[index + 1], mapping), lines=[])
            )
            values[-1].heads = cell
            awaited = True
        elif awaited:
            values[-1].lines += cell
            awaited = False
        elif inner := values_inside(cell, mapping):
            values += inner
        elif is_last and [value.role for value in values] == [Role.ID] and _is_free_text(text):
            values.append(Value(Role.TITLE, "", list(cell)))
        else:
            values.append(Value(Role.TODO, "", list(cell)))
    if all(value.role is Role.TODO and not value.label for value in values):
        return []
    return values


def _is_free_text(text: str) -> bool:
    """Whether it is neither an ID nor a label."""
    return not is_code(text) and not text.endswith(":")


def values_inside(cell: Cell, mapping: Mapping) -> list[Value]:
    values: list[Value] = []
    for line in cell:
        value = labelled_line(line, mapping)
        is_in_list = bool(values) and values[-1].role in (Role.ACTION, Role.EXPECTED)
        # A note in the middle of a list does not end it.
        if value and not (is_in_list and value.role is Role.REMARK and _is_interrupted(cell, line)):
            values.append(value)
        elif values:
            values[-1].lines.append(line)
        else:
            return []
    return values


def _is_interrupted(cell: Cell, line: Line) -> bool:
    """Whether the next number below the line goes on with a list."""
    below = dropwhile(lambda other: other is not line, cell)
    return next(filter(None, (take_number(other)[0] for other in below)), "1") != "1"


def values_below(row: Row, following: list[Row], mapping: Mapping) -> list[Value]:
    """For a row of labels with one row of values under it; else none."""
    texts = [text_of(cell) for cell in row.cells]
    roles = [mapping.label_role(text) if text else None for text in texts]
    known = sum(role is not None for role in roles)
    if not following or known < 2 or known * 3 < sum(map(bool, texts)) * 2:
        return []
    below = following[0]
    if below.table != row.table or len(below.cells) != len(texts):
        return []
    if is_label_row(row, mapping) or is_label_row(below, mapping):
        return []
    # A list, such as a summary, has more rows of values than one.
    for third in following[1:2]:
        is_alike = third.table == row.table and len(third.cells) == len(texts)
        if is_alike and not has_label(third, mapping) and sum(map(is_filled, third.cells)) > 1:
            return []
    values = []
    for role, label, cell in zip(roles, row.cells, below.cells, strict=True):
        values.append(_value(role or Role.TODO, text_of(label), list(cell), mapping))
        if role or text_of(cell):
            values[-1].heads = label
    return values
