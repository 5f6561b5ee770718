"""The text of a cell, and tables from CSV files as German and English Excel save them."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from tcdsl.language.decoding import clean, decode, split_lines
from tcdsl.model.diagnostic import InputError, Span, error

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""What no Word or Excel file can hold."""


class Row(NamedTuple):
    line: int
    cells: tuple[object, ...]

    def text(self, column: int | None) -> str:
        return (
            cell_text(self.cells[column]) if column is not None and column < len(self.cells) else ""
        )

    def texts(self) -> list[str]:
        return [cell_text(cell) for cell in self.cells]


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else _cleaned(str(cell))


@lru_cache(maxsize=256)
def _cleaned(text: str) -> str:
    """Remembered, because the readers of a row ask for each of its cells many times."""
    if text.isprintable():
        return clean(text).strip()
    return _CONTROL.sub(" ", "\n".join(split_lines(clean(text)))).strip()


def read_csv(data: bytes, file: str, is_header: Callable[[Row], bool]) -> list[Row]:
    """The rows that are not empty. The separator is the one that gives the widest header."""
    text = "\n".join(split_lines(decode(data, file)))
    first, _, rest = text.partition("\n")
    if len(first) == 5 and first.lower().startswith("sep="):
        return list(_rows("\n" + rest, first[4], file, strict=True))

    def header_width(separator: str) -> int:
        rows = _rows("\n".join(text[:60_000].split("\n")[:50]), separator, file, strict=False)
        return next((len(row.cells) for row in rows if is_header(row)), 0)

    separator = max(";,\t|", key=lambda s: (header_width(s), text.count(s, 0, 5000)))
    return list(_rows(text, separator, file, strict=True))


def _rows(text: str, separator: str, file: str, *, strict: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    # Python's strict mode also refuses a space after a closing quote, so look at the end instead.
    if strict:
        reader = csv.reader(io.StringIO(text + "\n\0"), reader.dialect)
    line = 1
    lines = text.split("\n")
    try:
        for cells in reader:
            if strict and cells and cells[-1].endswith("\n\0"):
                message = "a quotation mark opens a cell here and is never closed"
                raise InputError(error("file", Span(file, line), message, "close or remove it"))
            if strict and reader.line_num > line:
                refuse_stray_quote(lines[line - 1 : reader.line_num], separator, Span(file, line))
            if cells != ["\0"] and any(cell.strip() for cell in cells):
                yield Row(line, tuple(cells))
            line = reader.line_num + 1
    except csv.Error as failure:
        raise InputError(error("file", Span(file, line), f"this is not CSV: {failure}")) from None


def refuse_stray_quote(lines: list[str], separator: str, span: Span) -> None:
    """A cell over several lines must end at its closing quote, or it has swallowed other rows."""
    edge = re.escape(separator)
    for cell in re.finditer(f'(?:^|{edge}) *"((?:[^"]|"")*+)" *([^{edge}]?)', "\n".join(lines)):
        if "\n" in cell[1] and cell[2].strip():
            message = "a quotation mark opens a cell here that runs on into the following rows"
            raise InputError(error("file", span, message, "close or remove it"))
