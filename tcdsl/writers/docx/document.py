"""A document as a Word file."""

from typing import assert_never

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    TONES,
    Bar,
    Cell,
    Chapters,
    Chart,
    Contents,
    Document,
    Heading,
    Listing,
    Paragraph,
    Part,
    Signatures,
    text_of,
)
from tcdsl.writers.docx.lines import text_height
from tcdsl.writers.docx.markup import (
    PAGE_WIDTH,
    Controls,
    cell,
    keep_with_next,
    paragraph,
    row,
    run,
    table,
)
from tcdsl.writers.docx.package import WordDocument
from tcdsl.writers.docx.protocol import form_body

_NEW_PAGE = "<w:pageBreakBefore/>"
_NO_BORDERS = "top left bottom right"
_GAP = paragraph("", "Gap")
_BAR_LABEL, _BAR_COUNT, _BAR = 2400, 700, 8500
_TALLEST_WHOLE_ROW = 200
"""In points."""


def write_document_docx(document: Document, style: HouseStyle) -> bytes:
    word = WordDocument(
        style,
        document.language,
        document.title,
        "",
        document.date,
        document.head,
        document.mark,
        document.foot,
    )
    body = [paragraph(run(document.title), "Title")]
    for part in document.parts:
        body.append(_part(part, document, style))
    for annex in document.annexes:
        title = " · ".join(filter(None, (annex.head, annex.form.mark)))
        body.append(paragraph(run(title), "Heading2", _NEW_PAGE))
        body.append(form_body(annex.form, word, Controls(annex.form.language, live=False)))
    return word.save("".join(body))


def _part(part: Part, document: Document, style: HouseStyle) -> str:
    match part:
        case Heading():
            new_page = _NEW_PAGE if part.new_page else ""
            return paragraph(run(part.text), f"Heading{part.level}", new_page)
        case Paragraph():
            keep = "<w:keepNext/>" if part.keep else ""
            return paragraph(run(part.text), "", keep + '<w:spacing w:after="120"/>')
        case Listing():
            listing = _listing(part, style) + _GAP
            return listing if part.head else keep_with_next(listing)
        case Chart():
            return _chart(part) + _GAP
        case Signatures():
            return _signatures(part) + _GAP
        case Contents():
            return "".join(paragraph(run(annex.title)) for annex in document.annexes)
        case Chapters():
            return ""
        case _:
            assert_never(part)


def _listing(listing: Listing, style: HouseStyle) -> str:
    widths = [int(PAGE_WIDTH * width / sum(listing.widths)) for width in listing.widths]
    rows = []
    if listing.head:
        heads = []
        for text, width in zip(listing.head, widths, strict=True):
            heads.append(cell(paragraph(run(text), "SmallBand"), width, fill=style.accent))
        rows.append(row(heads, header=True))
    for values in listing.rows:
        cells, tall = [], 0.0
        for value, width in zip(values, widths, strict=True):
            cells.append(_cell(value, width, style))
            tall = max(tall, text_height(text_of(value), width))
        rows.append(row(cells, whole=tall < _TALLEST_WHOLE_ROW))
    return table(widths, rows)


def _cell(value: str | Cell, width: int, style: HouseStyle) -> str:
    if isinstance(value, str):
        return cell(paragraph(run(value), "Small"), width)
    runs = "".join(run(text, "Strong" if look else "") for look, text in value.runs)
    fills = TONES | {"label": style.shade, "": ""}
    return cell(paragraph(runs, "Small"), width, fill=fills[value.tone])


def _signatures(signatures: Signatures) -> str:
    width = PAGE_WIDTH // len(signatures.names)
    cells = []
    for name in signatures.names:
        cells.append(cell(paragraph(run(name), "Signature"), width, open_sides=_NO_BORDERS))
    return table([width] * len(cells), [row(cells)])


def _chart(chart: Chart) -> str:
    most = max(1, *(bar.count for bar in chart.bars))
    return table((_BAR_LABEL, _BAR_COUNT, _BAR), [_bar(bar, most) for bar in chart.bars])


def _bar(bar: Bar, most: int) -> str:
    """A bar is a shaded paragraph, as long as its count."""
    look = ""
    if bar.count:
        look = f'<w:shd w:val="clear" w:color="auto" w:fill="{TONES[bar.tone]}"/>'
        look += f'<w:ind w:right="{(_BAR - 200) * (most - bar.count) // most}"/>'
    count = paragraph(run(str(bar.count), "Strong"), "", '<w:jc w:val="right"/>')
    return row(
        [
            cell(paragraph(run(bar.label)), _BAR_LABEL, open_sides=_NO_BORDERS),
            cell(count, _BAR_COUNT, open_sides=_NO_BORDERS),
            cell(paragraph("", "", look), _BAR, open_sides=_NO_BORDERS),
        ]
    )
