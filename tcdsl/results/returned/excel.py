"""The entries of a filled Excel checklist."""

from collections.abc import Iterator

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.sheets import Row, read_xlsx
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.filled import FOREIGN, BlankForm, Filled, read_stamp


def read_workbook(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    """Each row carries its key, so sorting and filtering make no difference."""
    forms = [form for rows in read_xlsx(data, file).values() for form in _sheet(rows, file)]
    if not forms:
        raise refusal(
            file, FOREIGN, "if it was one, its first row or hidden columns have been deleted"
        )
    return forms


def _sheet(rows: list[Row], file: str) -> Iterator[Filled]:
    stamped = next((row for row in rows if STAMP_NAME in row.cells), None)
    if stamped is None:
        return
    column = stamped.cells.index(STAMP_NAME)
    filled = Filled(read_stamp(stamped.text(column + 1), file))
    for row in rows:
        if len(row.cells) > column + 2:
            filled.add(row.text(column), row.cells[column + 2])
    yield filled
