"""A document as a workbook whose tables can be filtered."""

import math
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple, assert_never

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    LINK_COLOUR,
    TONES,
    Cell,
    Chapters,
    Chart,
    Contents,
    Document,
    Drawing,
    Heading,
    Listing,
    Paragraph,
    Part,
    Signatures,
    text_of,
)
from tcdsl.writers.links import anchors_in, linked_runs, with_targets
from tcdsl.writers.measure import MM
from tcdsl.writers.pictures import bitmap_of
from tcdsl.writers.xlsx.checklist import add_checklist
from tcdsl.writers.xlsx.workbook import (
    Book,
    Format,
    Sheet,
    at_size,
    lines_in,
    pieces,
    put,
    row_height,
)

_TOTAL_WIDTH = 180
_CHART_ROWS = 15


@dataclass
class _Chapter:
    """What one sheet holds."""

    name: str
    parts: list[Part] = field(default_factory=list)


class _Link(NamedTuple):
    sheet: Sheet
    row: int
    column: int
    text: str
    format: Format
    anchor: str


def write_document_xlsx(document: Document, style: HouseStyle) -> bytes:
    """A sheet for each chapter, each table that has a `sheet` name, and each annex."""
    return write_xlsx_with_cells(document, style)[0]


def write_xlsx_with_cells(document: Document, style: HouseStyle) -> tuple[bytes, dict[str, str]]:
    """The workbook, and the cell of each of its anchors."""
    document = with_targets(document)
    book, labels = Book(style, document.title, "", document.date), style.labels[document.language]
    known = {*anchors_in(document), *document.elsewhere}
    cells: dict[str, str] = {}
    links: list[_Link] = []
    for chapter in _chapters(document, labels["contents"]):
        writer = _SheetWriter(book, chapter, known)
        writer.write(document.mark)
        book.page(writer.sheet, document.head, document.mark, document.foot, labels)
        cells |= writer.cells
        links += writer.links
    for annex in document.annexes:
        form = replace(annex.form, name=annex.head)
        written = add_checklist(book, form, annex.title.partition(",")[0])
        cells[annex.anchor] = f"'{written.sheet}'!A1"
    for link in links:
        if link.anchor in cells:
            address = f"internal:{cells[link.anchor]}"
        else:
            place = document.elsewhere[link.anchor]
            address = f"external:{place.file}#{place.cell}"
        link.sheet.write_url(link.row, link.column, address, link.format)
        put(link.sheet, link.row, link.column, link.text, link.format)
    return book.save(), cells


def _chapters(document: Document, contents: str) -> list[_Chapter]:
    chapters = [_Chapter(document.title)]
    for part in document.parts:
        if isinstance(part, Contents | Chapters):
            alone = not chapters[-1].parts or not isinstance(chapters[-1].parts[-1], Heading)
            part = _contents(part, document, contents if alone else "")
        if isinstance(part, Heading) and part.level == 1:
            chapters.append(_Chapter(part.text))
        elif isinstance(part, Listing) and part.sheet:
            before = chapters[-1].parts
            if any(isinstance(earlier, Listing) for earlier in before):
                chapters.append(_Chapter(""))
                while _leads_on(before[-1]):
                    chapters[-1].parts.insert(0, before.pop())
            chapters[-1].name = part.sheet
        chapters[-1].parts.append(part)
    if any(isinstance(part, Signatures) for part in chapters[0].parts):
        # A sheet that is signed must say what it is.
        chapters[0].parts.insert(0, Heading(document.title, level=2))
    return [chapter for chapter in chapters if chapter.parts]


def _leads_on(part: Part) -> bool:
    return isinstance(part, Heading) or (isinstance(part, Paragraph) and part.keep)


def _contents(contents: Contents | Chapters, document: Document, sheet: str) -> Listing:
    rows = []
    for entry in contents.entries:
        text = "    " * (entry.level - 1) + entry.title
        if entry.anchor in document.elsewhere and isinstance(contents, Contents):
            text += f" · {document.elsewhere[entry.anchor].file}"
        rows.append((Cell((("", text),), links=((text, entry.anchor),)),))
    return Listing((), (1,), tuple(rows), sheet)


def _edges(listing: Listing) -> list[int]:
    """Where its columns begin and end, in digits from the left."""
    total = sum(listing.widths)
    return [0, *(round(_TOTAL_WIDTH * right / total) for right in accumulate(listing.widths))]


class _SheetWriter:
    """Tables of one sheet share its columns, so a cell may span several. A lone table's do not."""

    def __init__(self, book: Book, chapter: _Chapter, known: set[str]) -> None:
        self.book, self.chapter, self.known = book, chapter, known
        self.sheet = book.sheet(chapter.name)
        self.listings = [part for part in chapter.parts if isinstance(part, Listing)]
        edges = {edge for listing in self.listings for edge in _edges(listing)}
        self.edges = sorted({0, _TOTAL_WIDTH, *edges})
        if len(self.edges) == 2:
            # A label needs a column, and LibreOffice cuts off one that is wider than the page.
            self.edges.insert(1, _TOTAL_WIDTH // 5)
        self.row = 0
        self.cells: dict[str, str] = {}
        self.links: list[_Link] = []

    def write(self, mark: str) -> None:
        for column, (left, right) in enumerate(pairwise(self.edges)):
            self.sheet.set_column(column, column, right - left)
        if mark:
            self._line(mark)
        for part in self.chapter.parts:
            match part:
                case Heading():
                    self._target(part.anchor)
                    if not self._name_stands_for(part):
                        self._line(part.text, bold=True)
                case Paragraph():
                    self._line(part.text)
                case Listing():
                    self._listing(part)
                case Chart():
                    self._chart(part)
                case Drawing():
                    self._drawing(part)
                case Signatures():
                    self._signatures(part)
                case Contents() | Chapters():
                    raise ValueError("contents are drawn as a table")
                case _:
                    assert_never(part)
        self.sheet.ignore_errors({"number_stored_as_text": f"A1:Z{self.row + 1}"})

    def _name_stands_for(self, heading: Heading) -> bool:
        """A chapter of one table goes by the name of that table's sheet."""
        one_table = len(self.listings) == 1 and bool(self.listings[0].sheet)
        return heading.text == self.sheet.name or (heading.level == 1 and one_table)

    def _target(self, anchor: str) -> None:
        if anchor:
            self.cells[anchor] = f"'{self.sheet.name}'!A{self.row + 1}"

    def _put(self, left: int, right: int, text: str, format: Format) -> int:
        """Between two edges of the current row. Returns the column."""
        first, last = self.edges.index(left), self.edges.index(right) - 1
        if last > first:
            self.sheet.merge_range(self.row, first, self.row, last, "", format)
        put(self.sheet, self.row, first, text, format)
        return first

    def _end_row(self, lines: int) -> None:
        self.sheet.set_row(self.row, row_height(lines))
        self.row += 1

    def _line(self, text: str, *, bold: bool = False) -> None:
        for piece, lines in pieces(text, _TOTAL_WIDTH, bold=bold):
            self._put(0, _TOTAL_WIDTH, piece, self.book.format(border=0, bold=bold))
            self._end_row(lines)

    def _label_edge(self) -> int:
        """Where a label ends that has a value beside it."""
        return min(self.edges[1:-1], key=lambda edge: abs(edge - _TOTAL_WIDTH // 5))

    def _signatures(self, signatures: Signatures) -> None:
        for name in signatures.names:
            self._put(0, self._label_edge(), name, self.book.format())
            self._put(self._label_edge(), _TOTAL_WIDTH, "", self.book.format())
            self._end_row(3)
        self.row += 1

    def _chart(self, chart: Chart) -> None:
        first, edge = self.row, self._label_edge()
        column, count = self.edges.index(edge), self.book.format(align="left")
        for bar in chart.bars:
            self._put(0, edge, bar.label, self.book.format(bg_color=f"#{TONES[bar.tone]}"))
            self._put(edge, _TOTAL_WIDTH, "", count)
            self.sheet.write_number(self.row, column, bar.count, count)
            self._end_row(lines_in(bar.label, edge))
        last = self.row - 1
        drawn = self.book.bar_chart()
        drawn.add_series(
            {
                "categories": [self.sheet.name, first, 0, last, 0],
                "values": [self.sheet.name, first, column, last, column],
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
        self.sheet.insert_chart(last + 2, 0, drawn)
        self.row += _CHART_ROWS

    def _drawing(self, drawing: Drawing) -> None:
        """It has a row of its own, so that no page ends within it."""
        picture = bitmap_of(drawing)
        options = {"image_data": at_size(picture), "description": drawing.caption[:250]}
        self.sheet.set_row(self.row, math.ceil(picture.height * MM) + 6)
        self.sheet.insert_image(self.row, 0, "drawing.png", options | {"y_offset": 4})
        self.row += 1
        self._line(drawing.caption)

    def _listing(self, listing: Listing) -> None:
        spans, head = list(pairwise(_edges(listing))), self.row
        if listing.head:
            lines = 1
            for text, (left, right) in zip(listing.head, spans, strict=True):
                self._put(left, right, text, self.book.band())
                lines = max(lines, lines_in(text, right - left - 2, bold=True))
            self._end_row(lines)
        for cells in listing.rows:
            self._table_row(cells, spans)
        # Frozen above the table's head, a drawing would fill the screen.
        has_drawing = any(isinstance(part, Drawing) for part in self.chapter.parts)
        if listing.head and len(self.listings) == 1 and not has_drawing:
            self.sheet.autofilter(head, 0, self.row - 1, len(spans) - 1)
            self.sheet.freeze_panes(head + 1, 0)
            self.sheet.repeat_rows(head)
        self.row += 1

    def _table_row(self, cells: tuple[str | Cell, ...], spans: list[tuple[int, int]]) -> None:
        columns = []
        for cell, (left, right) in zip(cells, spans, strict=True):
            columns.append(list(pieces(text_of(cell), right - left)))
            if isinstance(cell, Cell):
                self._target(cell.anchor)
        anchors = self._anchors(cells, [own[0][1] > 1 for own in columns])
        looks = [
            (self._format(c, anchor), anchor) for c, anchor in zip(cells, anchors, strict=True)
        ]
        # What is too long for one row goes on in the next, under the same first cell.
        for parts in zip_longest(*columns, fillvalue=("", 1)):
            for index, (piece, _) in enumerate(parts):
                text, (format, anchor) = piece or ("" if index else columns[0][0][0]), looks[index]
                column = self._put(*spans[index], text, format)
                if anchor and text:
                    self.links.append(_Link(self.sheet, self.row, column, text, format, anchor))
            self._end_row(max(lines for _, lines in parts))

    def _anchors(self, cells: tuple[str | Cell, ...], wraps: list[bool]) -> list[str]:
        """A cell of Excel holds one link. LibreOffice cuts off a linked cell that should wrap, so
        the link of such a cell goes to the first cell of its row."""
        anchors = [""] * len(cells)
        for index, cell in enumerate(cells):
            own = (
                [to for _, _, to in linked_runs(cell, self.known) if to]
                if isinstance(cell, Cell)
                else []
            )
            holder = 0 if wraps[index] else index
            if own and not wraps[holder] and not anchors[holder]:
                anchors[holder] = own[0]
        return anchors

    def _format(self, cell: str | Cell, anchor: str) -> Format:
        look = {}
        if isinstance(cell, Cell) and cell.tone:
            look["bg_color"] = "#" + (TONES | {"label": self.book.style.shade})[cell.tone]
        if anchor:
            look["font_color"] = f"#{LINK_COLOUR}"
        return self.book.format(**look)
