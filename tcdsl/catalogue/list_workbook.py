"""Requirements from XLSX: which sheets hold the list."""

import re
from bisect import bisect_left, bisect_right

from tcdsl.catalogue.archives import read_by_library, unzip
from tcdsl.catalogue.excel_cells import Cell, SheetRow
from tcdsl.catalogue.excel_rows import stream_sheets
from tcdsl.catalogue.list_entries import (
    ListReading,
    Place,
    Reason,
    is_like_id,
    plain,
    sift,
)
from tcdsl.catalogue.list_headers import (
    LOG_COLUMNS,
    LOG_TITLE,
    Header,
    ListTable,
    find_header,
)
from tcdsl.catalogue.list_ids import (
    RUNNING_NUMBERS,
    is_formed_id,
    stem_of,
)
from tcdsl.catalogue.list_tables import entries_of, words_of
from tcdsl.catalogue.settings import RequirementList

_SIDE_TITLE = re.compile(
    "^offen|open(points|issues|items|questions)|^(opl?|lop)$|fragen|questions|todo|aufgaben|actions"
    "|glossar|abkuerzung|abbreviation|begriffe|legend|kommentar|comments|review|notiz|notes"
    "|testfaelle|testcases|referenzen|references|risiken|risks|annahmen|assumptions"
    "|archiv|entwurf|draft|kopie|copy|entfallen|geloescht|deleted|^(alt|old)$"
)


def read_xlsx_list(data: bytes, source: RequirementList, reading: ListReading) -> None:
    unzip(data, reading.file)  # A list is held in memory whole, so the usual limits apply.
    tables = []
    for sheet in stream_sheets(data, reading.file):
        table = ListTable(sheet.name, list(sheet.rows), sheet.is_hidden)
        table.header = find_header(table.rows, source)
        if table.header:
            with read_by_library(reading.file, "Excel workbook"):
                _join_merged(table, table.header, sheet.merged)
        tables.append(table)
    names = [table.name for table in tables]
    for name in source.sheets:
        if name not in names:
            hint = f"its sheets are: {', '.join(names)}"
            reading.fail(Place("", 1), f"the workbook has no sheet `{name}`", hint)
    ids_by_sheet: dict[Place, list[str]] = {}
    for table in tables:
        if not table.rows:
            continue
        reason = _why_not_a_list(table, tables, source)
        if table.header and not reason:
            before = len(reading.requirements)
            sift(entries_of(table, table.header, source, reading), source.prefix, reading)
            if ids := [requirement.id for _, requirement in reading.requirements[before:]]:
                ids_by_sheet[Place(table.name, table.header.row.line)] = ids
            continue
        place = Place(table.name, table.rows[0].line)
        reading.leave_out(place, reason or Reason.OTHER_SHEET, words_of(table.rows[0]))
        is_chosen = table.name in source.sheets
        if is_chosen or (not source.sheets and _may_hold_requirements(table)):
            hint = 'a list needs a column `ID`; name the sheets that count: sheets = ["…"]'
            cause = {Reason.HIDDEN_SHEET: "is hidden", Reason.CHANGE_LOG: "looks like a change log"}
            why = cause.get(reason or Reason.OTHER_SHEET, "has no column of requirement IDs")
            reading.warn(place, f"this sheet {why}, so it is not counted", hint)
    if len(ids_by_sheet) > 1 and not source.sheets:
        _warn_of_unlike_sheets(ids_by_sheet, reading)


def _warn_of_unlike_sheets(ids_by_sheet: dict[Place, list[str]], reading: ListReading) -> None:
    """Open points have IDs and texts too. The longest sheet with no such name is the list."""
    aside = [place for place in ids_by_sheet if _SIDE_TITLE.search(plain(place.sheet))]
    main = max(ids_by_sheet, key=lambda place: (place not in aside, len(ids_by_sheet[place])))
    stems = set(map(stem_of, ids_by_sheet[main]))
    hint = 'name the sheets that count: sheets = ["…"]'
    for place, ids in ids_by_sheet.items():
        if place in aside:
            reading.warn(
                place, "this sheet is counted, but its name suggests no requirements", hint
            )
        elif stems.isdisjoint(map(stem_of, ids)):
            message = f"this sheet is counted, but `{ids[0]}` is unlike the IDs of `{main.sheet}`"
            reading.warn(place, message, hint)


def _may_hold_requirements(table: ListTable) -> bool:
    if table.header:
        is_numbered = table.header.names[table.header.id] in RUNNING_NUMBERS
        return not (is_numbered and LOG_TITLE.fullmatch(plain(table.name)))
    cells = (cell for row in table.rows for cell in row.cells.values())
    if any(re.fullmatch(r"[A-Z]{2}\w*[-._][-._\w]*[0-9]", cell.shown) for cell in cells):
        return True
    return any(map(_is_like_requirement, table.rows))


def _is_like_requirement(row: SheetRow) -> bool:
    """An ID with words after it, or a number with a sentence that demands something."""
    texts = [cell.shown for cell in row.cells.values()]
    for index, text in enumerate(texts):
        after = " ".join(texts[index + 1 :]) if is_like_id(text) else ""
        if (is_formed_id(text) and after) or re.search(r"\b(muss|müssen|soll|shall|must)\b", after):
            return True
    return False


def _why_not_a_list(
    table: ListTable, tables: list[ListTable], source: RequirementList
) -> Reason | None:
    if source.sheets:
        return None if table.name in source.sheets else Reason.OTHER_SHEET
    others = [t for t in tables if t is not table and t.header and not t.is_hidden]
    others = [other for other in others if not _is_log(other)]
    if not others:
        return None
    if _is_log(table):
        return Reason.CHANGE_LOG
    if table.is_hidden:
        return Reason.HIDDEN_SHEET
    if _is_only_numbered(table) and not all(map(_is_only_numbered, others)):
        return Reason.OTHER_SHEET
    return None


def _is_log(table: ListTable) -> bool:
    if LOG_TITLE.fullmatch(plain(re.sub("[0-9]", "", table.name))):
        return True
    if not table.header or not _is_only_numbered(table):
        return False
    return bool(LOG_COLUMNS.intersection(table.header.names.values()))


def _is_only_numbered(table: ListTable) -> bool:
    header = table.header
    if header is None or header.names[header.id] not in RUNNING_NUMBERS:
        return False
    below = (row for row in table.rows if row.line > header.row.line)
    return all(row.cells[header.id].shown.isdigit() for row in below if header.id in row.cells)


def _join_merged(table: ListTable, header: Header, merged: list[str]) -> None:
    """A merged cell shows its first value in all its rows. Rows that share an ID are one."""
    from openpyxl.worksheet.cell_range import CellRange

    lines = [row.line for row in table.rows]
    for area in sorted(map(CellRange, merged), key=lambda area: area.min_col - 1 == header.id):
        column = area.min_col - 1
        rows = table.rows[bisect_left(lines, area.min_row) : bisect_right(lines, area.max_row)]
        if area.min_row <= header.row.line or not rows or column not in rows[0].cells:
            continue
        first = rows[0]
        for covered in [other for other in first.cells if column < other < area.max_col]:
            del first.cells[covered]
        for row in rows[1:]:
            if column != header.id:
                row.cells[column] = first.cells[column]
                continue
            for other, cell in row.cells.items():
                above = first.cells.setdefault(other, cell)
                if other in header.texts and cell is not above:
                    text = f"{above.shown}\n{cell.shown}"
                    first.cells[other] = Cell(text, f"{above.struck} {cell.struck}".strip())
            row.cells.clear()
    table.rows = [row for row in table.rows if row.cells]
