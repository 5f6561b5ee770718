"""A very long document as one PDF. Typst needs about 100 MB for a thousand rows, or for six forms."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    Cell,
    Contents,
    Document,
    Drawing,
    Entry,
    Listing,
    Part,
    text_of,
)
from tcdsl.writers.pdf.printed import write_document_pdf
from tcdsl.writers.pdf.typesetting import forget_layouts

ANNEXES = 12
VOLUME = 250_000
"""Characters that are typeset at once, with 30 for each cell."""
_DRAWING = 4000
"""A drawing counts as so many characters, or as a quarter of its source if that is more."""


def write_long_pdf(document: Document, style: HouseStyle) -> bytes:
    """Typeset in parts if need be. It then has no total of pages, and is no PDF/A."""
    if len(document.annexes) <= ANNEXES and len(list(split_parts(document.parts, VOLUME))) == 1:
        return write_document_pdf(document, style)
    # The pages of the annexes are not known yet, but the table of contents is as long without them.
    front = _front(document, style, [0] * len(document.annexes))
    annexes: list[bytes] = []
    pages: list[int] = []
    done = sum(map(_page_count, front))
    for first in range(0, len(document.annexes), ANNEXES):
        own = replace(document, parts=(), annexes=document.annexes[first : first + ANNEXES])
        annexes.append(_typeset(own, style, done))
        reader = PdfReader(io.BytesIO(annexes[-1]))
        titles = (entry for entry in reader.outline if isinstance(entry, Destination))
        pages += (done + 1 + (reader.get_destination_page_number(t) or 0) for t in titles)
        done += len(reader.pages)
    writer = PdfWriter()
    writer.add_metadata({"/Title": document.title})
    for volume in (*(_front(document, style, pages) if pages else front), *annexes):
        writer.append(io.BytesIO(volume))
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def _front(document: Document, style: HouseStyle, pages: list[int]) -> list[bytes]:
    annexes = zip(document.annexes, pages, strict=True)
    contents = Contents(tuple(Entry(annex.title, page=page) for annex, page in annexes))
    parts = tuple(contents if isinstance(part, Contents) else part for part in document.parts)
    volumes: list[bytes] = []
    done = 0
    for own in split_parts(parts, VOLUME):
        volumes.append(_typeset(replace(document, parts=own, annexes=()), style, done))
        done += _page_count(volumes[-1])
    return volumes


def _typeset(volume: Document, style: HouseStyle, after_page: int) -> bytes:
    pdf = write_document_pdf(volume, style, after_page)
    forget_layouts()
    return pdf


def _page_count(pdf: bytes) -> int:
    return len(PdfReader(io.BytesIO(pdf)).pages)


def split_parts(parts: tuple[Part, ...], most: int) -> Iterator[tuple[Part, ...]]:
    """Cuts between the rows of a table, once a piece has `most` characters."""
    volume: list[Part] = []
    size = 0
    for part in parts:
        start = 0
        for index, row in enumerate(part.rows if isinstance(part, Listing) else ()):
            if size > most and index > start and isinstance(part, Listing):
                yield (*volume, replace(part, rows=part.rows[start:index]))
                volume, size, start = [], 0, index
            size += _size_of_row(row)
        volume.append(replace(part, rows=part.rows[start:]) if isinstance(part, Listing) else part)
    yield tuple(volume)


def size_of(parts: Iterable[Part]) -> int:
    """In the characters that VOLUME counts."""
    size = 0
    for part in parts:
        if isinstance(part, Listing):
            size += sum(map(_size_of_row, part.rows))
        elif isinstance(part, Drawing):
            size += max(_DRAWING, len(part.svg) // 4)
    return size


def _size_of_row(row: tuple[str | Cell, ...]) -> int:
    return sum(len(text_of(cell)) + 30 for cell in row)
