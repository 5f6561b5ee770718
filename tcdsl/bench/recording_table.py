"""The cells of a recording, a row at a time, from CSV or XLSX."""

import csv
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from typing import NoReturn

from tcdsl.bench.recording_columns import ROWS_SEARCHED_FOR_HEADER, Headings
from tcdsl.catalogue.archives import OFFICE_97
from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.excel_rows import SheetRow, stream_sheets
from tcdsl.catalogue.sheets import refuse_stray_quote
from tcdsl.language.decoding import decode
from tcdsl.model.diagnostic import InputError, Span, error

TableRow = tuple[int, list[str]]
"""A row's line and its cells."""

_LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r*\n|\r|\Z)")
_END_OF_FILE = "\0"
_EXACT_IN_EXCEL = 1e15


def refuse(file: str, line: int, message: str, hint: str | None = None) -> NoReturn:
    raise InputError(error("file", Span(file, line), message, hint))


def read_table(data: bytes, file: str, mapping: Mapping[str, str]) -> Iterator[TableRow]:
    """Raises InputError on coming to a damaged place, so the rows before it can still be used."""
    headings = Headings(mapping)
    if data.startswith((b"PK\x03\x04", OFFICE_97)):
        yield from _sheet_rows(data, file, headings)
        return
    try:
        text = decode(data, file)
    except InputError as failure:
        before = b"".join(data.splitlines(keepends=True)[: failure.diagnostics[0].line - 1])
        with suppress(InputError):
            yield from _csv_rows(decode(before, file), file, headings)
        raise
    yield from _csv_rows(text, file, headings)


def _lines(text: str) -> Iterator[str]:
    return (match[1] + "\n" for match in _LINE.finditer(text))


def _separator(text: str, headings: Headings) -> str:
    """Returns the one that the file declares, or else the one that gives the widest header."""
    if declared := re.match(r"(?i)sep=([^\r\n\"\0 ])[\r\n]", text):
        return declared[1]

    def header_width(separator: str) -> int:
        rows = csv.reader(_lines(text[:60_000]), delimiter=separator, skipinitialspace=True)
        return next((len(cells) for cells in rows if headings.is_header(cells)), 0)

    return max(";,\t|", key=lambda s: (header_width(s), text.count(s, 0, 5000)))


def _csv_rows(text: str, file: str, headings: Headings) -> Iterator[TableRow]:
    lines_of_row: list[str] = []

    def remembered_lines() -> Iterator[str]:
        # Python's strict mode also refuses a space after a closing quote, so mark the end instead.
        for written in chain(_lines(text), [_END_OF_FILE]):
            lines_of_row.append(written.removesuffix("\n"))
            yield written

    line = 1
    try:
        separator = _separator(text, headings)
        for cells in csv.reader(remembered_lines(), delimiter=separator, skipinitialspace=True):
            if len(lines_of_row) > 1:
                if lines_of_row[-1] == _END_OF_FILE:
                    message = "a quotation mark opens a cell here and is never closed"
                    refuse(file, line, message, "close or remove it")
                refuse_stray_quote(lines_of_row, separator, Span(file, line))
            if cells != [_END_OF_FILE]:
                yield line, cells
            line += len(lines_of_row)
            lines_of_row.clear()
    except csv.Error as failure:
        refuse(file, line, f"this is not CSV: {failure}")


def _sheet_rows(data: bytes, file: str, headings: Headings) -> Iterator[TableRow]:
    """Returns the rows of the sheet that has the header, hidden ones too."""
    found: dict[str, Iterator[TableRow]] = {}
    for sheet in stream_sheets(data, file):
        rows = map(_table_row, sheet.rows)
        top = list(islice(rows, ROWS_SEARCHED_FOR_HEADER))
        if any(headings.is_header(cells) for _, cells in top):
            found[sheet.name] = chain(top, rows)
    if len(found) > 1:
        message = f"the sheets `{'`, `'.join(found)}` each hold a recording"
        refuse(file, 1, message, "put the rows on one sheet")
    return chain(*found.values())


def _table_row(row: SheetRow) -> TableRow:
    cells = [""] * (max(row.cells) + 1)
    for column, cell in row.cells.items():
        cells[column] = _text(cell)
    return row.line, cells


def _text(cell: Cell) -> str:
    """What is struck out counts too: it was recorded."""
    value = cell.value
    if cell.number is None:
        return cell.whole
    if abs(cell.number) >= _EXACT_IN_EXCEL:
        return f"{cell.number:E}"
    if isinstance(value, timedelta):
        return f"{cell.number * 86_400:.3f}"
    if not isinstance(value, datetime | time):
        return cell.whole
    # A cell's value is rounded to the second, which is too coarse for a time limit.
    seconds = cell.number * 86_400
    rest = timedelta(milliseconds=round((seconds - round(seconds)) * 1000))
    if isinstance(value, time):
        return str((datetime.combine(date(2000, 1, 1), value) + rest).time()).removesuffix("000")
    return str(value + rest).removesuffix("000")
