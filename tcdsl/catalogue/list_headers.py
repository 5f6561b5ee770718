"""The header of a requirement list: its row, and the columns of the IDs and texts."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from tcdsl.catalogue.excel_cells import SheetRow
from tcdsl.catalogue.list_entries import (
    ListReading,
    Place,
    excerpt,
    is_like_id,
    plain,
)
from tcdsl.catalogue.list_ids import (
    RUNNING_NUMBERS,
    are_ids,
    are_running_numbers,
    is_formed_id,
    is_known_id_head,
    may_be_id_head,
)
from tcdsl.catalogue.settings import RequirementList

# The likeliest name first: a list may have both a running "Nr" and an "ID".
_ID_COLUMNS = (
    *("id", "anforderungsid", "anforderungid", "requirementid", "reqid", "btsfid", "kennung"),
    *("identifier", "objectidentifier", "objectid", "uid", "anforderungsnummer", "anforderungsnr"),
    *("iepuid", "reqifforeignid"),
)
# These two name the sentence as often as its ID.
_ID_OR_TEXT_COLUMNS = ("anforderung", "requirement")
_TEXT_COLUMNS = (
    *("text", "anforderungstext", "requirementtext", "objecttext", "reqiftext", "beschreibung"),
    *("description", "statement", "inhalt", "wortlaut", "anforderung", "requirement"),
)
_TITLE_COLUMNS = ("titel", "title")
LOG_TITLE = re.compile(
    "(aenderungs?|versions?|revisions?|changes?|dokument(en)?|document)"
    "(en|historie|history|log|verzeichnis|uebersicht|protokoll|nachweis|liste|index|verlauf|journal)"
    "|aenderung|changes|revisions|versions|historie|history"
)
LOG_COLUMNS = {"datum", "date", "aenderung", "aenderungen", "change", "changes", "aenderungsgrund"}
HEADER_ROWS = 50


class Header(NamedTuple):
    row: SheetRow
    names: dict[int, str]
    id: int
    texts: list[int]
    """The first of these columns that is filled gives the text."""


@dataclass(slots=True)
class ListTable:
    name: str
    rows: list[SheetRow]
    is_hidden: bool = False
    header: Header | None = None


def find_header(rows: list[SheetRow], source: RequirementList) -> Header | None:
    """A title or a change log above the list can look like a header too."""
    headers = []
    for index, row in enumerate(rows[:HEADER_ROWS]):
        if header := as_header(row, rows[index + 1 : index + HEADER_ROWS], source):
            headers.append(header)
    return min(headers, key=lambda h: (not h.texts, starts_log(h.row)), default=None)


def as_header(row: SheetRow, below: list[SheetRow], source: RequirementList) -> Header | None:
    names = {column: plain(cell.shown[:200]) for column, cell in row.cells.items()}

    def columns(chosen: str, usual: tuple[str, ...]) -> list[int]:
        wanted = (plain(chosen),) if chosen else usual
        return [column for name in wanted for column in names if names[column] == name]

    def holds_ids(column: int) -> bool:
        texts = _column(below, column)
        return 2 * sum(is_like_id(text) or " " not in text for text in texts) > len(texts)

    ids = columns(source.id_column, _ID_COLUMNS)
    if not source.id_column:
        # With no column of texts, `Dokument-ID` or `Lastenheft-Nr.` is a line of a cover sheet.
        if columns(source.text_column, _TEXT_COLUMNS + _TITLE_COLUMNS):
            ids += _compound_id_columns(row, names, below)
        ids += columns("", _ID_OR_TEXT_COLUMNS + RUNNING_NUMBERS)
    if not ids:
        return None
    id = ids[0]
    if names[id] in _ID_OR_TEXT_COLUMNS:
        id = next(filter(holds_ids, ids), id)
    texts = [column for column in columns(source.text_column, _TEXT_COLUMNS) if column != id]
    if source.text_column and not texts:
        return None
    return Header(row, names, id, texts or columns("", _TITLE_COLUMNS))


def _compound_id_columns(row: SheetRow, names: dict[int, str], below: list[SheetRow]) -> list[int]:
    """All yield to a `Nr.` that holds real IDs. A head that is not known needs IDs below it."""
    for column, name in names.items():
        if name in _ID_OR_TEXT_COLUMNS + RUNNING_NUMBERS and are_ids(_column(below, column)):
            return []
    known = [column for column in names if is_known_id_head(names[column])]
    unknown = [column for column, cell in row.cells.items() if may_be_id_head(cell.shown)]
    return known + [column for column in unknown if are_ids(_column(below, column))]


def _column(rows: list[SheetRow], column: int) -> list[str]:
    return [row.cells[column].shown for row in rows if column in row.cells]


def warn_of_other_ids(table: ListTable, header: Header, reading: ListReading) -> None:
    """Where the column of the IDs was a guess."""
    first = bisect_right(table.rows, header.row.line, key=lambda row: row.line)
    below = table.rows[first : first + HEADER_ROWS]
    place = Place(table.name, header.row.line)
    hint = f'name the column of the IDs: requirements = [{{ file = "{reading.file}", id = "…" }}]'
    name, head = header.names[header.id], excerpt(header.row.cells[header.id].shown)
    if are_running_numbers(_column(below, header.id)):
        for column in sorted({column for row in below for column in row.cells} - {header.id}):
            if are_ids(texts := _column(below, column)):
                example = next(filter(is_formed_id, texts))
                message = (
                    f"the numbers under `{head}` are taken as the IDs, not such as `{example}`"
                )
                reading.warn(place, message, hint)
                return
    elif name not in _ID_COLUMNS and not is_known_id_head(name) and may_be_id_head(head):
        reading.warn(place, f"`{head}` is taken as the column of the requirement IDs", hint)


def starts_log(row: SheetRow) -> bool:
    names = [plain(cell.shown[:200]) for cell in row.cells.values()]
    if len(names) == 1:
        return bool(LOG_TITLE.fullmatch(names[0]))
    return names[0] in (*RUNNING_NUMBERS, "version", "revision", "datum", "date") and bool(
        LOG_COLUMNS.intersection(names[1:])
    )
