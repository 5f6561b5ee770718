"""A PDF with a text layer, read along the rules and gutters of its tables."""

import io
import logging
import re
import zlib
from collections import Counter
from contextlib import suppress
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdftypes import stream_value

from tcdsl.catalogue.archives import read_by_library, refusal
from tcdsl.importer.sources.cells import Line, Picture, Row, Sheet, text_of, tidy
from tcdsl.importer.sources.pdf_lines import (
    Area,
    Placed,
    Word,
    lines_of,
    settle_wraps,
    words_of,
)
from tcdsl.importer.sources.pdf_open_tables import open_tables
from tcdsl.importer.sources.pdf_pages import (
    EDGE,
    MARGIN,
    Block,
    Page,
    join_headings,
    mark_headings,
    numbered_rows,
    take_margins,
)
from tcdsl.importer.sources.pdf_tables import (
    area_of,
    bounds_of,
    contains,
    level_strokes,
    rows_of,
    tables_of,
)
from tcdsl.model import limits

_WIDEST_MARGIN = 90
"""Points."""


def read_pdf(data: bytes, file: str) -> Sheet:
    """Raises InputError if the file is damaged, encrypted, too large or a scan."""
    for library in ("pdfminer", "pdfplumber"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    _refuse_bombs(data, file)
    reader = _Reader()
    with read_by_library(file, "PDF"):
        try:
            document = pdfplumber.open(io.BytesIO(data))
        except Exception as failure:
            if any(isinstance(cause, PDFEncryptionError) for cause in (failure, *failure.args)):
                raise refusal(file, "the file is encrypted", "save it without a password") from None
            raise
        with document:
            if len(document.pages) > limits.PDF_PAGES:
                raise refusal(file, f"the PDF has more than {limits.PDF_PAGES} pages", "split it")
            for page in document.pages:
                if (
                    sum(len(stream_value(part).get_data()) for part in page.page_obj.contents)
                    > limits.PDF_PAGE_BYTES
                ):
                    raise refusal(file, f"page {page.page_number} is too complex", "leave it out")
                reader.read(page)
                page.close()
    if not reader.sizes:
        hint = (
            "run text recognition (OCR) over it, or import the Word file that it was printed from"
        )
        raise refusal(file, "the PDF has no text; it is probably a scan", hint)
    return reader.finished()


def _refuse_bombs(data: bytes, file: str) -> None:
    """pdfminer unpacks a stream whole and keeps it. Pictures are unpacked only a page at a time."""
    pictures = others = 0
    for start in re.finditer(rb"(?<!end)stream\r?\n", data):
        size = _unpacked_size(data[start.end() : data.find(b"endstream", start.end())])
        dictionary = data[max(start.start() - 2000, 0) : start.start()].rpartition(b" obj")[2]
        if size <= limits.UNPACKED_BYTES and re.search(rb"/Subtype\s*/Image", dictionary):
            pictures += size
        else:
            others += size
        for total, limit in ((others, limits.UNPACKED_BYTES), (pictures, limits.PDF_PICTURE_BYTES)):
            if total > limit:
                message = f"unpacked, the file is larger than {limit // limits.MB} MB"
                raise refusal(file, message, "save it with smaller pictures")


def _unpacked_size(packed: bytes) -> int:
    """Of a stream that may be packed several times. It stops counting just beyond the limit."""
    size = depth = 0
    with suppress(zlib.error):
        while (depth := depth + 1) < 10 and size <= limits.UNPACKED_BYTES:
            packed = zlib.decompressobj().decompress(packed, limits.UNPACKED_BYTES + 1 - size)
            size += len(packed)
    return size


class _Reader:
    def __init__(self) -> None:
        self.sheet = Sheet()
        self.sizes: Counter[float] = Counter()
        """How many words there are in each size of type."""
        self._cells: list[list[Placed]] = []
        self._pages: list[Page] = []

    def finished(self) -> Sheet:
        take_margins(self._pages, self.sheet)
        mark_headings(self._pages, self.sizes.most_common(1)[0][0])
        for page in self._pages:
            join_headings(page)
        self._cells += ([b.placed for b in page.blocks if b.placed] for page in self._pages)
        settle_wraps(self._cells)
        self.sheet.rows = numbered_rows(self._pages)
        return self.sheet

    def read(self, page: Any) -> None:
        self._page, self._words, tables = page, words_of(page), tables_of(page)
        self.sizes.update(round(word.bottom - word.top, 1) for word in self._words)
        # Strokes that are no rules, boxes or warning signs belong to a figure.
        self._drawn = [
            area_of(s)
            for s in (*page.images, *page.curves)
            if max(s["width"], s["height"]) > 20 and min(s["width"], s["height"]) > 3
        ]
        self._inner = [
            t
            for t in tables
            if any(contains(c, bounds_of(t)) for o in tables if o is not t for c in o)
        ]
        if not self._words:
            if page.images or page.curves:
                self.sheet.unread_pages.append(page.page_number)
                doubt = f"page {page.page_number} has no text; is it a scan?"
                self.sheet.asides.append((doubt, ""))
            return
        outer = [table for table in tables if table not in self._inner]
        # A frame with level rules only may still hold columns.
        frames = [t for t in outer if len({round(cell[0]) for cell in t}) == 1]
        blocks = [self._table(table) for table in outer if table not in frames]
        blocks += (self._table(table, is_open=True) for table in self._open_tables())
        blocks += (self._table(t) for t in frames if self._has_content(bounds_of(t)))
        for placed in lines_of(self._words, self._type_area()):
            top, bottom = placed.top / page.height, placed.bottom / page.height
            blocks.append(Block(top, bottom, [Row([[placed.line]])], placed))
        for area in self._drawn:
            top, bottom = area[1] / page.height, area[3] / page.height
            if MARGIN < (top + bottom) / 2 < 1 - MARGIN:
                blocks.append(Block(top, bottom, [Row([[Line(picture=self._snapshot(area))]])]))
        self._pages.append(Page(page.page_number, sorted(blocks, key=lambda block: block.top)))
        notes = (a.get("contents") for a in page.annots)
        self.sheet.asides += (
            ("a comment", tidy(note)) for note in notes if isinstance(note, str) and note
        )

    def _type_area(self) -> Area:
        """Lines wrap at the right margin, which is taken to be as wide as the left."""
        left, top, right, bottom = self._page.bbox
        margin = min((word.left - left for word in self._words), default=0)
        longest = max((word.right for word in self._words), default=right)
        return left, top, max(right - min(margin, _WIDEST_MARGIN), longest), bottom

    def _open_tables(self) -> list[list[Area]]:
        height = self._page.height
        body = [word for word in self._words if EDGE < word.middle / height < 1 - EDGE]
        return open_tables(body, level_strokes(self._page))

    def _has_content(self, area: Area) -> bool:
        has_words = any(word.is_in(area) for word in self._words)
        return has_words or any(contains(area, shape) for shape in self._drawn)

    def _table(self, table: list[Area], *, is_open: bool = False) -> Block:
        rows = []
        for areas in rows_of(table):
            row = Row([self._cell(area) if begins else [] for area, begins in areas])
            row.lefts = [area[0] for area, _ in areas]
            row.spanned = [index for index, (_, begins) in enumerate(areas) if not begins]
            rows.append(row)
        _, top, _, bottom = bounds_of(table)
        height = self._page.height
        return Block(top / height, bottom / height, rows, is_table=True, is_open=is_open)

    def _take(self, area: Area) -> list[Word]:
        own = [word for word in self._words if word.is_in(area)]
        self._words = [word for word in self._words if not word.is_in(area)]
        return own

    def _cell(self, area: Area) -> list[Line]:
        placed: list[Placed] = []
        if drawn := [shape for shape in self._drawn if contains(area, shape)]:
            self._drawn = [shape for shape in self._drawn if shape not in drawn]
            placed.append(self._figure(area, drawn))
        for table in self._inner if not drawn else ():
            if contains(area, bounds := bounds_of(table)):
                rows = tuple(
                    tuple(self._plain(cell) if begins else "" for cell, begins in row)
                    for row in rows_of(table)
                )
                placed.append(
                    Placed(Line(rows=rows, indent=bounds[0] - area[0]), bounds[1], bounds[3])
                )
        placed = sorted(placed + lines_of(self._take(area), area), key=lambda p: p.top)
        self._cells.append(placed)
        return [p.line for p in placed]

    def _plain(self, area: Area) -> str:
        return text_of([placed.line for placed in lines_of(self._take(area), area)])

    def _figure(self, area: Area, drawn: list[Area]) -> Placed:
        """All of the cell as one picture, but for the text that starts at its left edge."""
        frames = [area_of(s) for s in (*self._page.rects, *self._page.lines)]
        inside = (area[0] + 3, area[1] + 3, area[2] - 3, area[3] - 3)
        left, top, right, bottom = bounds_of(
            drawn + [frame for frame in frames if contains(inside, frame)]
        )
        words = [word for word in self._words if word.is_in(area)]
        flush = [w for w in words if w.left < area[0] + 7 and not top < w.middle < bottom]
        upper = max((w.bottom for w in flush if w.middle < top), default=area[1])
        lower = min((w.top for w in flush if w.middle > bottom), default=area[3])
        labels = [
            (w.left, w.top, w.right, w.bottom) for w in self._take((area[0], upper, area[2], lower))
        ]
        left, top, right, bottom = bounds_of([(left, top, right, bottom), *labels])
        picture = self._snapshot(
            (
                max(left - 2, area[0] + 1),
                max(top - 2, upper + 1),
                min(right + 2, area[2] - 1),
                min(bottom + 2, lower - 1),
            )
        )
        return Placed(Line(picture=picture), top, bottom)

    def _snapshot(self, area: Area) -> Picture:
        resolution = min(200, 72 * 4000 / max(self._page.width, self._page.height))
        image = (
            self._page.crop(area, strict=False)
            .to_image(resolution=resolution, antialias=True)
            .original
        )
        image.save(buffer := io.BytesIO(), "PNG", dpi=(resolution, resolution))
        return Picture(".png", buffer.getvalue())
