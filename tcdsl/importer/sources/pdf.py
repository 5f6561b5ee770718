"""A PDF with a text layer, read along the rules of its tables."""

import io
import logging
import re
import zlib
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
from tcdsl.importer.sources.pdf_tables import area_of, bounds_of, contains, rows_of, tables_of
from tcdsl.model import limits

_MARGIN = 0.12
"""The share of the page's height, at its top and foot, that may hold a header or footer."""


def read_pdf(data: bytes, file: str) -> Sheet | str:
    """Where the pages have no ruled table, only their text."""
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
    if not any(line.text for line in reader.sheet.lines()):
        hint = (
            "run text recognition (OCR) over it, or import the Word file that it was printed from"
        )
        raise refusal(file, "the PDF has no text; it is probably a scan", hint)
    settle_wraps(reader.cells)
    if any(len(row.cells) > 1 for row in reader.sheet.rows):
        return reader.sheet
    lines = []
    for line in reader.sheet.lines():
        if line.after_gap:
            lines.append("")
        lines.append(line.whole)
    return "\n".join(
        [*lines, "", *reader.sheet.margins, *(what for what, _ in reader.sheet.asides)]
    )


def _refuse_bombs(data: bytes, file: str) -> None:
    """pdfminer unpacks a stream whole, however large it gets."""
    size = 0
    for start in re.finditer(rb"(?<!end)stream\r?\n", data):
        packed, depth = data[start.end() : data.find(b"endstream", start.end())], 0
        with suppress(zlib.error):
            while (depth := depth + 1) < 10 and size <= limits.UNPACKED_BYTES:
                packed = zlib.decompressobj().decompress(packed, limits.UNPACKED_BYTES + 1 - size)
                size += len(packed)
        if size > limits.UNPACKED_BYTES:
            message = f"unpacked, the file is larger than {limits.UNPACKED_BYTES // limits.MB} MB"
            raise refusal(file, message, "save it with smaller pictures")


class _Reader:
    def __init__(self) -> None:
        self.sheet = Sheet()
        self.cells: list[list[Placed]] = []

    def read(self, page: Any) -> None:
        self._page, self._words, tables = page, words_of(page), tables_of(page)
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
            if page.images:
                doubt = f"page {page.page_number} has no text; is it a scan?"
                self.sheet.asides.append((doubt, ""))
            return
        found: list[tuple[float, Row]] = []
        for table in (table for table in tables if table not in self._inner):
            for row in rows_of(table):
                cells = [self._cell(area) if begins else [] for area, begins in row]
                found.append(
                    (
                        max(area[1] for area, _ in row),
                        Row(
                            cells,
                            "",
                            [area[0] for area, _ in row],
                            [i for i, (_, begins) in enumerate(row) if not begins],
                        ),
                    )
                )
        rest = lines_of(self._words, page.bbox)
        in_margin = [not _MARGIN < p.top / page.height < 1 - _MARGIN for p in rest]
        self.sheet.margins += (
            p.line.whole for p, margin in zip(rest, in_margin, strict=True) if margin
        )
        self.cells.append([p for p, margin in zip(rest, in_margin, strict=True) if not margin])
        found += ((placed.top, Row([[placed.line]])) for placed in self.cells[-1])
        for area in (
            a for a in self._drawn if _MARGIN < (a[1] + a[3]) / 2 / page.height < 1 - _MARGIN
        ):
            found.append((area[1], Row([[Line(picture=self._snapshot(area))]])))
        self.sheet.rows += (row for _, row in sorted(found, key=lambda pair: pair[0]))
        notes = (a.get("contents") for a in page.annots)
        self.sheet.asides += (
            ("a comment", tidy(note)) for note in notes if isinstance(note, str) and note
        )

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
        self.cells.append(placed)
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
