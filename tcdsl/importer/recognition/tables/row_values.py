"""Makes values of the cells in one row of a table of steps."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.cards import values_inside
from tcdsl.importer.recognition.tables.columns import (
    Column,
)
from tcdsl.importer.recognition.tables.found import Value, is_filled, lines_in
from tcdsl.importer.recognition.tables.headings import names_a_test
from tcdsl.importer.recognition.tables.lists import is_list, is_short
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import take_number
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Cell, text_of


def name_and_steps(value: Value) -> list[Value]:
    """The name of a case may stand above its list of steps, in the same cell."""
    first, *rest = value.lines
    if value.role is Role.ACTION and names_a_test(first.text) and is_list(rest):
        return [Value(Role.ID, value.label, [first]), replace(value, lines=rest)]
    return [value]


def parts_of(value: Value, mapping: Mapping, used_up: Cell) -> list[Value]:
    """A cell may hold a whole card: `Precondition: …`, `Steps: …`, `Expected: …`."""
    parts = values_inside(value.lines, mapping) if value.role is Role.ACTION else []
    roles = [part.role for part in parts]
    is_card = roles.count(Role.ACTION) == 1 and roles.count(Role.EXPECTED) < 2
    if not is_card or any(part.is_loose for part in parts):
        return [value]
    for part in parts:
        if not is_filled(part.lines[:1]):
            used_up.append(part.lines.pop(0))
    return parts


def columns_of_values(columns: list[Column]) -> set[int]:
    """The indexes of those that share a role and hold only texts such as `on`, which need a head."""
    roles = [column.role for column in columns]
    return {
        at
        for at, column in enumerate(columns)
        if column.head and roles.count(column.role) > 1 and all(map(is_short, column.texts))
    }


def values_of(columns: list[Column], index: int, headed: set[int], used_up: Cell) -> list[Value]:
    """Those of the row with this index. `headed` is what `columns_of_values` gives."""
    values: list[Value] = []
    for at, column in enumerate(columns):
        cell, role = column.cells[index], column.role or Role.TODO
        if not is_filled(cell):
            continue
        if role not in (Role.ACTION, Role.EXPECTED):
            values.append(Value(role, column.head, list(cell)))
        elif _is_copy(cell, text_of(lines_in(values, role))):
            used_up += cell
        elif at in headed:
            first = replace(cell[0], text=f"{column.head.rstrip(': ')}: {cell[0].text}")
            values.append(Value(role, column.head, [first, *cell[1:]]))
        else:
            values.append(Value(role, column.head, list(cell)))
    return values


def _is_copy(cell: Cell, earlier: str) -> bool:
    """An export may give a text in two columns. Short values, such as `yes`, are alike by chance."""
    if is_short(text_of(cell)):
        return False
    return all(not line.picture and take_number(line)[1].text in earlier for line in cell)
