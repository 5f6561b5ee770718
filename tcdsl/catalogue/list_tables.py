"""Requirements from a CSV file or a sheet: which rows hold the list."""

import re
from dataclasses import replace
from datetime import date, time, timedelta

from tcdsl.catalogue.excel_cells import Cell, SheetRow
from tcdsl.catalogue.list_entries import (
    Entry,
    ListReading,
    Place,
    Reason,
    sift,
)
from tcdsl.catalogue.list_headers import (
    HEADER_ROWS,
    Header,
    ListTable,
    as_header,
    find_header,
    starts_log,
    warn_of_other_ids,
)
from tcdsl.catalogue.list_ids import (
    may_be_id_head,
)
from tcdsl.catalogue.settings import RequirementList
from tcdsl.catalogue.sheets import Row, read_csv

_EMPTY = Cell()


def read_csv_list(data: bytes, source: RequirementList, reading: ListReading) -> None:
    def may_be_header(row: Row) -> bool:
        if not source.id_column and any(map(may_be_id_head, row.texts())):
            return True
        return bool(as_header(_csv_row(row), [], source))

    rows = read_csv(data, reading.file, may_be_header)
    table = ListTable("", [row for row in map(_csv_row, rows) if row.cells])
    if header := find_header(table.rows, source):
        width = next(len(row.cells) for row in rows if row.line == header.row.line)
        for row in rows:
            if row.line > header.row.line and any(row.texts()[width:]):
                hint = "put a text that holds the separator in quotes"
                reading.warn(Place("", row.line), "this row has more cells than the header", hint)
            if any(re.search(r"\n\S*[0-9][;\t|]|\n[A-Z]\S*[0-9],\S", t) for t in row.texts()):
                message = "a cell that starts here seems to hold further rows of the list"
                reading.warn(Place("", row.line), message, "look for a stray quotation mark")
        sift(entries_of(table, header, source, reading), source.prefix, reading)


def _csv_row(row: Row) -> SheetRow:
    """`="007"` is how a program keeps Excel from taking a cell for a number."""
    texts = (re.sub(r'^="([^"]*)"$', r"\1", text) for text in row.texts())
    return SheetRow(row.line, {column: Cell(text) for column, text in enumerate(texts) if text})


def words_of(row: SheetRow) -> str:
    return " | ".join(cell.shown or cell.struck for cell in row.cells.values())


def entries_of(
    table: ListTable, header: Header, source: RequirementList, reading: ListReading
) -> list[Entry]:
    if not header.texts and len(header.names) > 1:
        hint = f'name it: requirements = [{{ file = "{reading.file}", text = "…" }}]'
        place = Place(table.name, header.row.line)
        reading.warn(place, "no column is recognised as the text", hint)
    if not source.id_column:
        warn_of_other_ids(table, header, reading)
    start = header.row.line
    header_words = words_of(header.row)
    entries: list[Entry] = []
    hidden: list[Place] = []
    is_in_log = False
    for next_index, row in enumerate(table.rows, 1):
        place = Place(table.name, row.line)
        if row.line < start:
            reading.leave_out(place, Reason.ABOVE_HEADER, words_of(row))
            if row.cells.keys() >= {header.id, *header.texts[:1]} and re.fullmatch(
                r"(?!V[0-9])[A-Z]\S*[0-9]", row.cells[header.id].shown
            ):
                message = "this row stands above the header, so it is not counted"
                reading.warn(place, message, "move the header to the top")
        elif words_of(row) == header_words:
            is_in_log = False
        elif is_in_log or starts_log(row):
            if not is_in_log:
                message = "a change log seems to start here, so the rows below are not counted"
                reading.warn(place, message, "keep the change log on a sheet of its own")
            is_in_log = True
            reading.leave_out(place, Reason.CHANGE_LOG, words_of(row))
        elif (other := as_header(row, [], source)) and other.texts:
            below = table.rows[next_index : next_index + HEADER_ROWS]
            header = as_header(row, below, source) or other
            header_words = words_of(header.row)
            if not source.id_column:
                warn_of_other_ids(table, header, reading)
        elif entry := _entry(row, header, place, reading):
            entries.append(entry)
            if row.is_hidden:
                hidden.append(place)
    if header.texts and entries and not any(entry.text.shown for entry in entries):
        hint = 'name the column that has the texts with `text = "…"`'
        reading.warn(Place(table.name, header.row.line), "the column of texts is empty", hint)
    if hidden:
        message = f"hidden rows are read too: {len(hidden)} from here on"
        reading.warn(hidden[0], message, "show them, and strike out those that no longer apply")
    return entries


def _entry(row: SheetRow, header: Header, place: Place, reading: ListReading) -> Entry | None:
    id = row.cells.get(header.id, _EMPTY)
    text = next((row.cells[column] for column in header.texts if column in row.cells), _EMPTY)
    if isinstance(id.value, date | time | timedelta):
        hint = "format the column as text and type the ID again"
        reading.fail(place, "Excel has turned this ID into a date", hint)
        reading.leave_out(place, Reason.UNREADABLE, words_of(row))
        return None
    for cell in (id, text):
        if cell.shown == cell.formula != "" or re.fullmatch(r"#[A-Z/0]{3,}[!?]?", cell.shown):
            hint = "mend the formula in Excel, and save the file there"
            reading.warn(place, f"the formula's result is missing: `{cell.shown}`", hint)
            if cell is id:
                reading.leave_out(place, Reason.UNREADABLE, words_of(row))
                return None
        elif cell.formatted is None:
            hint = "format the cell as text and type it again"
            reading.warn(place, f"`{cell.shown}` is read without its number format", hint)
    if id.shown.startswith("'"):
        id = replace(id, value=id.shown[1:])
    others = {
        header.names.get(column, str(column)): cell.shown
        for column, cell in row.cells.items()
        if column != header.id and column not in header.texts
    }
    return Entry(place, id, text, others)
