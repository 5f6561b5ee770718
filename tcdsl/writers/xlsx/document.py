"""A document's tables as a workbook that can be filtered."""

from dataclasses import replace
from itertools import zip_longest
from typing import assert_never

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    TONES,
    Cell,
    Chapters,
    Chart,
    Contents,
    Document,
    Heading,
    Listing,
    Paragraph,
    Signatures,
    text_of,
)
from tcdsl.writers.xlsx.checklist import add_checklist
from tcdsl.writers.xlsx.workbook import Book, Sheet, lines_in, pieces, put, row_height

_TOTAL_WIDTH = 180


def write_document_xlsx(document: Document, style: HouseStyle) -> bytes:
    """A sheet for each table that has a `sheet` name, with the paragraphs that stand before it."""
    book = Book(style, document.title, "", document.date)
    notes: list[str] = []
    sheet, end = None, 0
    for part in document.parts:
        match part:
            case Heading() | Contents() | Chapters():
                pass  # The names of the sheets stand for them.
            case Paragraph():
                if part.keep or sheet is None:
                    notes.append(part.text)
            case Listing():
                if part.sheet:
                    sheet = book.sheet(part.sheet)
                    end = _listing(
                        book, sheet, part, [document.mark, *notes] if document.mark else notes
                    )
                    labels = style.labels[document.language]
                    book.page(sheet, document.head, document.mark, document.foot, labels)
                    notes = []
            case Chart():
                _chart(book, _last_sheet(sheet), part, end + 1)
            case Signatures():
                _signatures(book, _last_sheet(sheet), part, end + 1)
            case _:
                assert_never(part)
    for annex in document.annexes:
        add_checklist(book, replace(annex.form, name=annex.head), annex.title.partition(",")[0])
    return book.save()


def _last_sheet(sheet: Sheet | None) -> Sheet:
    if sheet is None:
        raise ValueError("a chart or signatures must follow a table that has a sheet")
    return sheet


def _signatures(book: Book, sheet: Sheet, signatures: Signatures, first: int) -> None:
    for row, name in enumerate(signatures.names, first):
        put(sheet, row, 0, name, book.format())
        put(sheet, row, 1, "", book.format())
        sheet.set_row(row, row_height(3))


def _chart(book: Book, sheet: Sheet, chart: Chart, first: int) -> None:
    for row, bar in enumerate(chart.bars, first):
        put(sheet, row, 0, bar.label, book.format(bg_color=f"#{TONES[bar.tone]}"))
        sheet.write_number(row, 1, bar.count, book.format(align="left"))
    last = first + len(chart.bars) - 1
    drawn = book.bar_chart()
    drawn.add_series(
        {
            "categories": [sheet.name, first, 0, last, 0],
            "values": [sheet.name, first, 1, last, 1],
            "points": [
                {"fill": {"color": f"#{TONES[bar.tone]}"}, "border": {"color": "#878787"}}
                for bar in chart.bars
            ],
            "gap": 40,
        }
    )
    drawn.set_legend({"none": True})
    drawn.set_y_axis({"reverse": True})
    drawn.set_size({"width": 720, "height": 260})
    sheet.insert_chart(last + 2, 0, drawn)


def _listing(book: Book, sheet: Sheet, listing: Listing, notes: list[str]) -> int:
    """Returns the first free row."""
    widths = [round(_TOTAL_WIDTH * width / sum(listing.widths)) for width in listing.widths]
    last = len(widths) - 1
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for row, note in enumerate(notes):
        sheet.merge_range(row, 0, row, last, "", book.format(border=0))
        put(sheet, row, 0, note, book.format(border=0))
        sheet.set_row(row, row_height(lines_in(note, _TOTAL_WIDTH)))
    head = row = len(notes)
    if listing.head:
        for column, text in enumerate(listing.head):
            put(sheet, head, column, text, book.band())
        heads = zip(listing.head, widths, strict=True)
        sheet.set_row(head, row_height(max(lines_in(text, w - 2, bold=True) for text, w in heads)))
        row += 1
    fills = TONES | {"label": book.style.shade}
    for cells in listing.rows:
        looks = [
            book.format(bg_color=f"#{fills[cell.tone]}")
            if isinstance(cell, Cell) and cell.tone
            else book.format()
            for cell in cells
        ]
        columns = [list(pieces(text_of(cell), w)) for cell, w in zip(cells, widths, strict=True)]
        # What is too long for one row goes on in the next, under the same first cell.
        for parts in zip_longest(*columns, fillvalue=("", 1)):
            for column, (text, _) in enumerate(parts):
                put(sheet, row, column, text or ("" if column else columns[0][0][0]), looks[column])
            sheet.set_row(row, row_height(max(lines for _, lines in parts)))
            row += 1
    sheet.ignore_errors({"number_stored_as_text": f"A1:Z{row + 1}"})
    if listing.head:
        sheet.autofilter(head, 0, max(row - 1, head), last)
        sheet.freeze_panes(head + 1, 0)
        sheet.repeat_rows(head)
    return row
