"""Picks the rows that may hold cases. All others are left for the TODOs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from tcdsl.importer.recognition.tables.card_cells import unfolded
from tcdsl.importer.recognition.tables.card_signs import plain_card
from tcdsl.importer.recognition.tables.cards import is_label_row
from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import is_filled
from tcdsl.importer.recognition.tables.grids import aligned, is_page_break, is_paragraph, texts_of
from tcdsl.importer.recognition.tables.headings import without_chapter, without_run_in_text
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.nested_tables import unnested
from tcdsl.importer.recognition.tables.numbers import with_plain_numbers
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.sources.cells import LOOKS_LIKE_HEADING, Row

_LEADERS = re.compile(r"(?:\.{4}|…{2}|(?:\. ){4})\s*[0-9]+$")
_PAGE = re.compile(r"\s[0-9]{1,3}$")


def selected(rows: list[Row], mapping: Mapping) -> list[Row]:
    """Tables that have a case in each column are turned, so that it is a row."""
    rows = [row for row in unnested(rows, mapping) if any(map(is_filled, row.cells))]
    rows = list(_without_skipped(_between(list(_without_contents(rows)), mapping), mapping))
    rows = [replace(row, cells=list(map(with_plain_numbers, row.cells))) for row in rows]
    rows = [part for row in rows for part in without_run_in_text(row, mapping)]
    found: list[Row] = []
    for table, group in groupby(rows, lambda row: row.table):
        own = plain_card(list(group), mapping)
        if table and _has_cases_in_columns(own, mapping):
            own = _turned(own)
        found += unfolded(own, mapping) if table else own
    return found


def keys_of(row: Row) -> set[str]:
    texts = [text for text in texts_of(row) if text]
    return {*map(key_of, texts), *(key_of(without_chapter(text)) for text in texts)}


def _without_contents(rows: list[Row]) -> Iterator[Row]:
    is_inside = False
    for row in rows:
        text = " ".join(filter(None, texts_of(row)))
        is_inside = is_inside and row.heading in (None, LOOKS_LIKE_HEADING)
        is_inside = is_inside and bool(_PAGE.search(text))
        is_inside = is_inside or (is_paragraph(row) and key_of(text) in words("contents"))
        if not is_inside and not (is_paragraph(row) and _LEADERS.search(text)):
            yield row


def _between(rows: list[Row], mapping: Mapping) -> list[Row]:
    """From the mapping's `start` to its `end`. One that the document lacks cuts nothing off."""
    if mapping.start:
        rows = rows[next((at for at, row in enumerate(rows) if mapping.start in keys_of(row)), 0) :]
    if mapping.end:
        rows = rows[
            : next((at for at, row in enumerate(rows) if mapping.end in keys_of(row)), None)
        ]
    return rows


def _without_skipped(rows: list[Row], mapping: Mapping) -> Iterator[Row]:
    """A text of `skip` stands for its chapter, the table that it leads, or else its own row."""
    tables = set(mapping.skipped_numbers)
    chapter = None  # The level of the heading whose chapter is being skipped.
    is_under_caption = is_named = False
    for above, row in zip([None, *rows], rows, strict=False):
        if is_named and above and _is_rest_of(above, row):
            continue
        is_named = bool(mapping.skipped_texts and mapping.skipped_texts & keys_of(row))
        is_named = is_named or _is_sheet_of_faults(row, mapping)
        if chapter and row.heading and row.heading <= chapter:
            chapter = None
        if is_named and not chapter:
            chapter = row.heading
        is_first = above is None or above.table != row.table
        if row.table is not None and is_first and (is_named or is_under_caption):
            tables.add(row.table)
        if row.table is not None and _heads_faults(row, mapping):
            tables.add(row.table)
        is_under_caption = is_named and is_paragraph(row)
        if not (chapter or is_named or row.table in tables):
            yield row


def _is_rest_of(above: Row, row: Row) -> bool:
    """Whether a page break has cut one row in two, so that only the first half has its name."""
    if row.table is None or row.table != above.table or not is_page_break(above, row):
        return False
    return is_filled(above.cells[0]) and not is_filled(row.cells[0])


def _is_sheet_of_faults(row: Row, mapping: Mapping) -> bool:
    if not (is_paragraph(row) and row.place.startswith("sheet ")):
        return False
    return bool(keys_of(row) & words("reports") - {mapping.start})


def _heads_faults(row: Row, mapping: Mapping) -> bool:
    """A list of faults has steps too: those that reproduce them."""
    heads = [text for text in texts_of(row) if text]
    if len(heads) < 4 or key_of(heads[0]) not in words("faults") or mapping.names(heads[0]):
        return False
    return not is_label_row(row, mapping)


def _has_cases_in_columns(rows: list[Row], mapping: Mapping) -> bool:
    if mapping.cases == "column":
        return True
    label, *names = texts_of(rows[0])
    if mapping.label_role(label) not in (Role.ID, Role.CASE, Role.SERIAL) or len(names) < 2:
        return False
    below = {mapping.label_role(texts_of(row)[0]) for row in rows[1:]}
    shapes = {re.sub("[0-9]+", "0", name) for name in names}
    return Role.EXPECTED in below and len(shapes) == 1 and all(map(is_code, names))


def _turned(rows: list[Row]) -> list[Row]:
    widest = max(rows, key=lambda row: len(row.cells))
    cells = (aligned(row, len(widest.cells), widest.lefts) for row in rows)
    columns = (column for column in zip(*cells, strict=True) if any(map(is_filled, column)))
    return [replace(rows[0], cells=list(column), lefts=[], spanned=[]) for column in columns]
