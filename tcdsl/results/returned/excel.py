"""The entries of a filled Excel checklist, and whatever else was put into it."""

from dataclasses import replace
from typing import NamedTuple

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.excel_sheets import ShownSheet, read_shown_sheets
from tcdsl.model.keys import is_step_note_key, step_of_key
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.additions import Addition
from tcdsl.results.returned.excel_additions import Comparison
from tcdsl.results.returned.excel_wording import (
    ANSWER,
    HANDOUT,
    HEAD_ROW,
    ID,
    TEXT,
    UNIT,
    WORDING,
    BlankRow,
    SheetWording,
    is_carried,
    join_cells,
    unpack_sheet_wording,
)
from tcdsl.results.returned.filled import FOREIGN, BlankForm, Filled, is_touched, read_stamp

_EMPTY = Cell()
_OVERVIEW_COLUMNS = range(10)
_OVERVIEW_HEAD_ROW = 2


class _Stamp(NamedTuple):
    text: str
    key_column: int
    is_moved: bool


def read_workbook(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    """A form for each checklist. Rows carry their keys, so sorting and filtering do no harm.

    What was added on other sheets goes to each form that was touched.
    """
    forms = []
    elsewhere: list[Addition] = []
    for sheet in read_shown_sheets(data, file):
        carried = _take_carried(sheet)
        stamp = _take_stamp(sheet)
        if stamp is None:
            elsewhere += _on_other_sheet(sheet, _wording(carried))
            continue
        filled = Filled(read_stamp(stamp.text, file), handout=join_cells(HANDOUT, carried))
        _read_checklist(filled, sheet, stamp, _wording(carried), blank, file)
        forms.append(filled)
    if not forms:
        raise refusal(
            file, FOREIGN, "if it was one, its first row or hidden columns have been deleted"
        )
    touched = [form for form in forms if is_touched(form)]
    for form in touched:
        form.additions += elsewhere
    if elsewhere and not touched:
        forms[0].doubts.append(
            f"no checklist is answered, but something was added at {elsewhere[0].place}"
        )
    return forms


def _take_carried(sheet: ShownSheet) -> list[str]:
    """Removes the cells that hold handout and wording, and returns their texts."""
    texts = []
    for cells in sheet.rows.values():
        for column, cell in list(cells.items()):
            if is_carried(cell.whole):
                texts.append(cells.pop(column).whole)
    return texts


def _take_stamp(sheet: ShownSheet) -> _Stamp | None:
    """Removes the stamp, and returns it with the column that has the keys."""
    for cells in sheet.rows.values():
        for column, cell in cells.items():
            if cell.whole == STAMP_NAME:
                del cells[column]
                # Its value is next to it, unless columns were moved.
                stamps = (other for other in cells if cells[other].whole.startswith('{"case"'))
                beside = next(stamps, column + 1)
                return _Stamp(cells.pop(beside, _EMPTY).whole, column, beside != column + 1)
    return None


def _wording(carried: list[str]) -> SheetWording | None:
    try:
        return unpack_sheet_wording(join_cells(WORDING, carried))
    except ValueError:
        return None


def _read_checklist(
    filled: Filled,
    sheet: ShownSheet,
    stamp: _Stamp,
    own: SheetWording | None,
    blank: BlankForm,
    file: str,
) -> None:
    key_column = stamp.key_column
    keys = (cells.get(key_column, _EMPTY).whole for cells in sheet.rows.values())
    filled.has_step_notes = any(map(is_step_note_key, keys))
    wording = own
    if wording is None and (data := blank(filled)):
        wording = _wording(_take_carried(read_shown_sheets(data, "the blank form")[0]))
    columns = _columns_by_heads(sheet, wording)
    if columns is None:
        if stamp.is_moved:
            message = f"the columns of sheet `{sheet.name}` were moved, and cannot be told apart"
            raise refusal(file, message, "put them back in their order, under their own heads")
        columns = [column + key_column - ID for column in range(UNIT + 1)]
    if wording is None:
        wording = _checklist_structure(sheet, columns)
        filled.doubts.append(
            f"the wording of sheet `{sheet.name}` could not be compared with its blank form: "
            "look whether it was changed"
        )
    for _, cells in sorted(sheet.rows.items()):
        filled.add(cells.get(key_column, _EMPTY).whole, cells.get(columns[ANSWER], _EMPTY).value)
    filled.additions += Comparison(sheet, wording, columns, is_own=own is not None).additions()


def _columns_by_heads(sheet: ShownSheet, wording: SheetWording | None) -> list[int] | None:
    """Where each column is now. The heads tell, if someone has inserted or moved one."""
    for blank in wording.rows if wording else ():
        if blank.number != HEAD_ROW:
            continue
        for cells in sheet.rows.values():
            found = {cell.whole: column for column, cell in sorted(cells.items(), reverse=True)}
            if len(found.keys() & set(blank.texts)) == len(blank.texts):
                return [found[head] for head in blank.texts]
    return None


def _checklist_structure(sheet: ShownSheet, columns: list[int]) -> SheetWording:
    """Takes the sheet's word for whatever stands where a checklist has wording."""
    rows, keys = [], set()
    for number, cells in sorted(sheet.rows.items()):
        texts = [cells.get(c, _EMPTY).formula or cells.get(c, _EMPTY).whole for c in columns]
        key = texts[ID]
        is_total = texts[TEXT].startswith("=")
        if key in keys or not (number == 0 or is_total or number in sheet.framed):
            continue
        if key:
            keys.add(key)
        elif number > 0:
            texts[ANSWER] = texts[UNIT] = ""
        step = step_of_key(key) or (texts[0] if number > HEAD_ROW else "")
        rows.append(BlankRow(number, texts, step))
    return SheetWording(rows)


def _overview_structure(sheet: ShownSheet) -> SheetWording | None:
    """The overview of release 1: a title, heads, and for each case five texts and five formulas."""
    rows = []
    for number, cells in sorted(sheet.rows.items()):
        shown = [cells.get(column, _EMPTY) for column in _OVERVIEW_COLUMNS]
        texts = [cell.whole for cell in shown]
        if any('$E:$E,"step"' in c.formula or '$1048576,"step"' in c.formula for c in shown):
            rows.append(BlankRow(number, texts[:5] + [cell.formula for cell in shown[5:]]))
        elif number == 0:
            rows.append(BlankRow(number, texts[:1]))
        elif number == _OVERVIEW_HEAD_ROW:
            rows.append(BlankRow(number, texts))
    return SheetWording(rows) if any(row.number > _OVERVIEW_HEAD_ROW for row in rows) else None


def _on_other_sheet(sheet: ShownSheet, own: SheetWording | None) -> list[Addition]:
    """The overview, an added sheet, or a checklist that has lost its stamp."""
    wording = own or _overview_structure(sheet)
    comparison = Comparison(
        sheet,
        wording or SheetWording(),
        _OVERVIEW_COLUMNS,
        is_checklist=False,
        is_own=wording is own,
    )
    return [
        replace(addition, step="", place=f"{sheet.name}!{addition.place}".removesuffix("!"))
        for addition in comparison.additions()
    ]
