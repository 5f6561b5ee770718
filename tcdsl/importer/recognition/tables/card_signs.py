"""Takes the numbers and signs off a card, so that each label stands first, with its value beside it."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.grids import texts_of
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Row, joined_line, line_of


def plain_card(rows: list[Row], mapping: Mapping) -> list[Row]:
    """For the rows of one table. One that is no card comes back as it is."""
    if _has_numbered_labels(rows, mapping):
        rows = [_with_label(row, 1) if _is_numbered(row) else row for row in rows]
    return [_without_sign(row, mapping) for row in rows]


def _is_numbered(row: Row) -> bool:
    return len(row.cells) == 3 and bool(number_of(texts_of(row)[0]))


def _has_numbered_labels(rows: list[Row], mapping: Mapping) -> bool:
    """A table of typed rows repeats its few words; a card has each label once."""
    labels = [texts_of(row)[1] for row in rows if _is_numbered(row)]
    roles = set(map(mapping.label_role, labels))
    is_named = bool(roles & {Role.ID, Role.TITLE, Role.CASE})
    return is_named and Role.EXPECTED in roles and len(set(labels)) == len(labels)


def _without_sign(row: Row, mapping: Mapping) -> Row:
    """A colon or dash may have a cell of its own, or begin that of the value."""
    if len(row.cells) < 2 or not row.cells[1]:
        return row
    label, beside, *rest = texts_of(row)
    if rest and label and (beside == ":" or (beside in ("-", "–") and mapping.label_role(label))):
        return _with_label(row, 0)
    first = row.cells[1][0]
    if first.text.startswith(": ") and mapping.label_role(label):
        bare = line_of(first.text[2:], first.marker)
        value = [replace(first, text=bare.text, marker=bare.marker), *row.cells[1][1:]]
        return replace(row, cells=[row.cells[0], value, *row.cells[2:]])
    return row


def _with_label(row: Row, index: int) -> Row:
    """One of its first two cells stands for both."""
    label = replace(joined_line(row.cells[:2], " "), text=texts_of(row)[index])
    return replace(row, cells=[[label], [], *row.cells[2:]])
