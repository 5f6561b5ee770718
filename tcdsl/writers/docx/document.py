"""A document as a Word file."""

from collections.abc import Iterator

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    TONES,
    Cell,
    Chart,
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
_BAR = 8500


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
    body = [
        paragraph(run(document.title), "Title"),
        *(xml for part in document.parts for xml in _part(part, document, style)),
    ]
    for annex in document.annexes:
        title = " · ".join(filter(None, (annex.head, annex.form.mark)))
        body.append(paragraph(run(title), "Heading2", _NEW_PAGE))
        body.append(form_body(annex.form, word, Controls(annex.form.language, live=False)))
    return word.save("".join(body))


def _part(part: Part, document: Document, style: HouseStyle) -> Iterator[str]:
    gap = paragraph("", "Gap")
    match part:
        case Heading():
            yield paragraph(run(part.text), f"Heading{part.level}", _NEW_PAGE * part.new_page)
        case Paragraph():
            yield paragraph(
                run(part.text), "", "<w:keepNext/>" * part.keep + '<w:spacing w:after="120"/>'
            )
        case Listing():
            yield (
                keep_with_next(_listing(part, style) + gap)
                if not part.head
                else _listing(part, style) + gap
            )
        case Chart():
            yield from _chart(part)
            yield gap
        case Signatures():
            width = PAGE_WIDTH // len(part.names)
            lines = (
                cell(paragraph(run(n), "Signature"), width, open_sides="top left bottom right")
                for n in part.names
            )
            yield table([width] * len(part.names), [row(lines)]) + gap
        case _:
            yield from (paragraph(run(annex.title)) for annex in document.annexes)


def _listing(listing: Listing, style: HouseStyle) -> str:
    widths = [int(PAGE_WIDTH * width / sum(listing.widths)) for width in listing.widths]
    fills = TONES | {"label": style.shade}

    def written(value: str | Cell, width: int) -> str:
        if isinstance(value, str):
            return cell(paragraph(run(value), "Small"), width)
        runs = "".join(run(text, "Strong" if look else "") for look, text in value.runs)
        return cell(paragraph(runs, "Small"), width, fill=fills.get(value.tone, ""))

    heads = (
        cell(paragraph(run(text), "SmallBand"), w, fill=style.accent)
        for text, w in zip(listing.head, widths, strict=False)
    )
    rows = [row(heads, header=True)] if listing.head else []
    for cells in listing.rows:
        tall = max(text_height(text_of(value), w) for value, w in zip(cells, widths, strict=True))
        rows.append(row(map(written, cells, widths), whole=tall < 200))
    return table(widths, rows)


def _chart(chart: Chart) -> Iterator[str]:
    """Each bar is a shaded paragraph, as long as its count."""
    most = max(1, *(bar.count for bar in chart.bars))
    rows = []
    for bar in chart.bars:
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{TONES[bar.tone]}"/>'
        length = f'<w:ind w:right="{(_BAR - 200) * (most - bar.count) // most}"/>'
        bodies = (run(bar.label), run(str(bar.count), "Strong"), "")
        looks = ("", '<w:jc w:val="right"/>', shading + length if bar.count else "")
        cells = zip(bodies, looks, (2400, 700, _BAR), strict=True)
        rows.append(
            row(
                cell(paragraph(b, "", p), w, open_sides="top left bottom right")
                for b, p, w in cells
            )
        )
    yield table((2400, 700, _BAR), rows)
