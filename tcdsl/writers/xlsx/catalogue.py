"""One workbook with every case's checklist, behind an overview that follows their answers."""

from collections.abc import Iterable
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.returned.excel_wording import WORDING, BlankRow, SheetWording, cut_into_cells
from tcdsl.writers.document import LINK_COLOUR
from tcdsl.writers.form.model import Form
from tcdsl.writers.xlsx.answers import colour_results, count
from tcdsl.writers.xlsx.checklist import add_checklist
from tcdsl.writers.xlsx.workbook import Book, lines_in, put, row_height

_WIDTHS = (48, 60, 10, 18, 10, 8, 8, 14, 8, 20)
_HEAD_ROW = 2


def write_catalogue_xlsx(
    forms: Iterable[Form], style: HouseStyle, language: str, day: date
) -> bytes:
    labels = style.labels[language]
    title = style.title or labels["catalogue"]
    book = Book(style, title, "", day, large=True)
    sheet = book.sheet(labels["overview"])
    put(sheet, 0, 0, title, book.format(border=0, text_wrap=False, bold=True, font_size=13))
    keys = ("id", "title", "version", "status", "steps", "ok", "nok", "skipped", "open", "result")
    for column, (key, width) in enumerate(zip(keys, _WIDTHS, strict=True)):
        put(sheet, _HEAD_ROW, column, labels[key], book.band())
        sheet.set_column(column, column, width)
    sheet.set_row(_HEAD_ROW, row_height(2))
    plain = book.format()
    blank_rows = [BlankRow(0, [title]), BlankRow(_HEAD_ROW, [labels[key] for key in keys])]
    row = _HEAD_ROW + 1
    for row, form in enumerate(forms, _HEAD_ROW + 1):
        written = add_checklist(book, form)
        there = f"'{written.sheet}'!"
        link = book.format(font_color=f"#{LINK_COLOUR}", underline=1)
        sheet.write_url(row, 0, f"internal:{there}A1", link, form.stamp.case)
        texts = [form.title, form.stamp.version, form.mark]
        for column, text in enumerate(texts, 1):
            put(sheet, row, column, text, plain)
        steps = sum(step.verdict is not None for step in form.procedure)
        sheet.write_number(row, 4, steps, plain)
        formulas: list[tuple[str, int | str]] = [
            ("=" + count("step", form.labels[key], there), 0) for key in ("ok", "nok", "skipped")
        ]
        formulas.append((f"=E{row + 1}-SUM(F{row + 1}:H{row + 1})", steps))
        formulas.append((f'={there}F{written.result_row + 1}&""', ""))
        texts = [form.stamp.case, *texts, str(steps)]
        for column, (formula, value) in enumerate(formulas, 5):
            sheet.write_formula(row, column, formula, plain, value)
            texts.append(formula)
        blank_rows.append(BlankRow(row, texts))
        lines = max(lines_in(form.stamp.case, _WIDTHS[0]), lines_in(form.title, _WIDTHS[1]))
        sheet.set_row(row, row_height(lines))
    last = row
    colour_results(book, sheet, (_HEAD_ROW + 1, 9, last, 9), list(style.labels.values()))
    sheet.freeze_panes(_HEAD_ROW + 1, 0)
    sheet.autofilter(_HEAD_ROW, 0, last, 9)
    sheet.ignore_errors({"number_stored_as_text": f"A1:C{last + 1}"})
    sheet.repeat_rows(_HEAD_ROW)
    margins = book.page(sheet, title, "", ("", ""), labels)
    carried = cut_into_cells(WORDING, SheetWording(blank_rows, margins).pack())
    book.hide(sheet, carried, ((0, 9 + offset) for offset in range(len(carried))))
    sheet.print_area(0, 0, last, 9)
    sheet.protect("", {"autofilter": True})
    return book.save()
