"""Excel workbooks and CSV files: each sheet is one table."""

import re
from datetime import datetime
from typing import NamedTuple

from tcdsl.catalogue import excel_cells, sheets
from tcdsl.catalogue.archives import read_by_library, refusal
from tcdsl.catalogue.excel_rows import SheetRow, stream_sheets
from tcdsl.catalogue.excel_sheets import Overlay, OverlayKind, read_shown_sheets
from tcdsl.importer.sources.cells import Cell, Row, Sheet, line_of, tidy
from tcdsl.importer.sources.tabbed import html_cell
from tcdsl.model import limits

_HTML = re.compile(r"(?i)</(?:p|li|div)>|<br ?/?>")
_OVERLAYS = {
    OverlayKind.COMMENT: "a comment",
    OverlayKind.TEXT_BOX: "a text box",
    OverlayKind.PICTURE: "a picture or shape that was not taken over",
    OverlayKind.INK: "handwriting that was not taken over",
}


class _Merged(NamedTuple):
    lines: range
    columns: range


def read_csv(data: bytes, file: str) -> Sheet:
    """Raises InputError if a quotation mark is left open."""
    records = sheets.read_csv(data, file, lambda record: sum(map(bool, record.texts())) > 1)
    width = max((len(record.cells) for record in records), default=0)
    _refuse_beyond_limit(width * len(records), file)
    sheet = Sheet()
    for record in records:
        cells = [_cell(record.text(column)) for column in range(width)]
        lefts = list(map(float, range(width)))
        sheet.rows.append(Row(cells, lefts=lefts, table=1, place=f"line {record.line}"))
    return sheet


def read_excel(data: bytes, file: str) -> Sheet:
    """A sheet's name is the heading of its table. A hidden sheet is only an aside."""
    sheet = Sheet()
    both = zip(stream_sheets(data, file), read_shown_sheets(data, file), strict=True)
    for table, (streamed, shown) in enumerate(both, 1):
        name, filled = tidy(streamed.name), list(streamed.rows)
        if streamed.is_hidden:
            for row in filled:
                text = " | ".join(cell.whole for cell in row.cells.values())
                sheet.asides.append((f"from the hidden sheet {name}", tidy(text)))
            continue
        if not filled and not shown.overlays:
            continue
        columns = sorted({column for row in filled for column in row.cells})
        _refuse_beyond_limit(len(columns) * len(filled), file)
        with read_by_library(file, "Excel workbook"):
            merged = [_merged(reference) for reference in streamed.merged]
        heading = Row([[line_of(name)]], heading=1, place=f"sheet {name}")
        rows = {0: heading}
        for row in filled:
            rows[row.line] = _row(row, columns, merged)
            rows[row.line].table, rows[row.line].place = table, f"sheet {name}, row {row.line}"
        for overlay in shown.overlays:
            _hang(overlay, rows)
        sheet.rows += rows.values()
        sheet.margins += map(tidy, shown.margins.values())
    return sheet


def _refuse_beyond_limit(cells: int, file: str) -> None:
    if cells > limits.IMPORTED_CELLS:
        raise refusal(file, f"a table has more than {limits.IMPORTED_CELLS} cells", "split it")


def _merged(reference: str) -> _Merged:
    from openpyxl.worksheet.cell_range import CellRange

    area = CellRange(reference)
    return _Merged(range(area.min_row, area.max_row + 1), range(area.min_col - 1, area.max_col))


def _row(source: SheetRow, columns: list[int], merged: list[_Merged]) -> Row:
    """Merged cells are given as Word's are: one cell across, and an empty one in each later row."""
    row = Row([], "this row is hidden in the sheet" if source.is_hidden else "")
    areas = [area for area in merged if source.line in area.lines]
    before = None
    for column in columns:
        area = next((area for area in areas if column in area.columns), None)
        cell = source.cells.get(column, excel_cells.Cell())
        if cell.struck:
            row.asides.append(("struck out", tidy(cell.struck)))
        if area is None or area is not before:
            if area and source.line > area.lines[0]:
                row.spanned.append(len(row.cells))
            row.cells.append([])
            row.lefts.append(float(column))
        if area and (source.line, column) != (area.lines[0], area.columns[0]):
            if cell.shown:
                row.asides.append(("hidden under a merged cell", tidy(cell.shown)))
        else:
            row.cells[-1] += _cell(_shown(cell))
        before = area
    return row


def _shown(cell: excel_cells.Cell) -> str:
    """Excel takes a typed `1.2` for a day, and goes on showing it as `1.2`."""
    codes = cell.number_format.partition(";")[0].replace("\\", "").replace('"', "").lower()
    if isinstance(cell.value, datetime) and re.fullmatch(r"(?:dd?|mm?)\W(?:dd?|mm?)\W?", codes):
        parts = {"d": cell.value.day, "m": cell.value.month}
        return re.sub("d+|m+", lambda code: str(parts[code[0][0]]).zfill(len(code[0])), codes)
    return cell.shown


def _cell(text: str) -> Cell:
    if _HTML.search(text):
        return html_cell(text)
    cell: Cell = []
    after_gap = False
    for part in text.split("\n"):
        if part.strip():
            cell.append(line_of(part))
            cell[-1].after_gap = after_gap
        after_gap = not part.strip()
    return cell


def _hang(overlay: Overlay, rows: dict[int, Row]) -> None:
    """On the row that it lies on, or the nearest above."""
    line = max(line for line in rows if line <= max(overlay.row + 1, 0))
    rows[line].asides.append((_OVERLAYS[overlay.kind], tidy(overlay.text)))
