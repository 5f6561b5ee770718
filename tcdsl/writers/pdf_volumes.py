"""A paper with very long tables as one PDF. Typst needs about 100 MB for a thousand rows."""

import io
from collections.abc import Iterator
from dataclasses import replace

from pypdf import PdfWriter

from tcdsl.writers.paper import Listing, Paper, Part, text_of
from tcdsl.writers.pdf import write_paper_pdf
from tcdsl.writers.style import HouseStyle
from tcdsl.writers.typesetting import forget_layouts

_VOLUME = 250_000
"""Characters that are typeset at once, with 30 for each cell."""


def write_long_pdf(paper: Paper, style: HouseStyle) -> bytes:
    """Typeset in parts if need be. It then has no total of pages, and is no PDF/A."""
    volumes = list(_volumes(paper.parts))
    if len(volumes) == 1:
        return write_paper_pdf(paper, style)
    writer = PdfWriter()
    writer.add_metadata({"/Title": paper.title})
    for parts in volumes:
        writer.append(
            io.BytesIO(write_paper_pdf(replace(paper, parts=parts), style, len(writer.pages)))
        )
        forget_layouts()
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def _volumes(parts: tuple[Part, ...]) -> Iterator[tuple[Part, ...]]:
    volume: list[Part] = []
    size = 0
    for part in parts:
        start = 0
        for index, row in enumerate(part.rows if isinstance(part, Listing) else ()):
            if size > _VOLUME and index > start and isinstance(part, Listing):
                yield (*volume, replace(part, rows=part.rows[start:index]))
                volume, size, start = [], 0, index
            size += sum(len(text_of(cell)) + 30 for cell in row)
        volume.append(replace(part, rows=part.rows[start:]) if isinstance(part, Listing) else part)
    yield tuple(volume)
