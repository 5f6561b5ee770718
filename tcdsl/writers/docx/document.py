"""A document as a Word file."""

from html import escape
from typing import assert_never

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import (
    LINK_COLOUR,
    TONES,
    Bar,
    Cell,
    Chapters,
    Chart,
    Contents,
    Document,
    Drawing,
    Entry,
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
from tcdsl.writers.links import anchors_in, linked_runs, with_targets
from tcdsl.writers.pictures import bitmap_of

_NEW_PAGE = "<w:pageBreakBefore/>"
_NO_BORDERS = "top left bottom right"
_GAP = paragraph("", "Gap")
_BAR_LABEL, _BAR_COUNT, _BAR = 2400, 700, 8500
_KEPT_ROWS = 3
_TALLEST_WHOLE_ROW = 200
"""In points."""


class _Links:
    def __init__(self, document: Document, word: WordDocument) -> None:
        self._word = word
        self._numbers = {anchor: n for n, anchor in enumerate(anchors_in(document), 1)}
        self._files = {
            anchor: place.file
            for anchor, place in document.elsewhere.items()
            if anchor not in self._numbers
        }
        self.known = {*self._numbers, *self._files}

    def file_of(self, anchor: str) -> str:
        return self._files.get(anchor, "")

    def target(self, anchor: str, runs: str) -> str:
        if not anchor:
            return runs
        number = self._numbers[anchor]
        start = f'<w:bookmarkStart w:id="{number}" w:name="{escape(anchor)}"/>'
        return f'{start}{runs}<w:bookmarkEnd w:id="{number}"/>'

    def run(self, text: str, anchor: str, style: str = "") -> str:
        if anchor not in self.known:
            return run(text, style)
        named = f'<w:rStyle w:val="{style}"/>' if style else ""
        look = f'<w:r><w:rPr>{named}<w:color w:val="{LINK_COLOUR}"/></w:rPr>'
        file = self.file_of(anchor)
        relation = f' r:id="{self._word.link(file)}"' if file else ""
        coloured = run(text).replace("<w:r>", look, 1)
        return f'<w:hyperlink{relation} w:anchor="{escape(anchor)}">{coloured}</w:hyperlink>'


def write_document_docx(document: Document, style: HouseStyle) -> bytes:
    document = with_targets(document)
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
    links = _Links(document, word)
    body = [paragraph(run(document.title), "Title")]
    for part in document.parts:
        body.append(_part(part, links, word))
    for annex in document.annexes:
        title = " · ".join(filter(None, (annex.head, annex.form.mark)))
        body.append(word.new_section(annex.head, annex.form.mark, annex.form.foot))
        body.append(paragraph(links.target(annex.anchor, run(title)), "Heading2"))
        body.append(form_body(annex.form, word, Controls(annex.form.language, live=False)))
    return word.save("".join(body))


def _part(part: Part, links: _Links, word: WordDocument) -> str:
    match part:
        case Heading():
            new_page = _NEW_PAGE if part.new_page else ""
            style = "Heading1" if part.level == 1 else "Heading2"
            return paragraph(links.target(part.anchor, run(part.text)), style, new_page)
        case Paragraph():
            keep = "<w:keepNext/>" if part.keep else ""
            return paragraph(run(part.text), "", keep + '<w:spacing w:after="120"/>')
        case Listing():
            gap = _GAP if part.head else keep_with_next(_GAP)
            return _listing(part, links, word.style) + gap
        case Chart():
            return _chart(part) + _GAP
        case Drawing():
            return _drawing(part, word)
        case Signatures():
            return _signatures(part) + _GAP
        case Contents() | Chapters():
            return "".join(_entry(entry, links) for entry in part.entries)
        case _:
            assert_never(part)


def _entry(entry: Entry, links: _Links) -> str:
    """With no page: only Word knows it, and would have to ask the reader before working it out."""
    runs = links.run(entry.title, entry.anchor)
    if file := links.file_of(entry.anchor):
        runs += run(f" · {file}")
    look = f'<w:spacing w:after="60"/><w:ind w:left="{340 * (entry.level - 1)}"/>'
    return paragraph(runs, "", look)


def _listing(listing: Listing, links: _Links, style: HouseStyle) -> str:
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
            cells.append(_cell(value, width, links, style))
            tall = max(tall, text_height(text_of(value), width))
        rows.append(row(cells, whole=tall < _TALLEST_WHOLE_ROW))
    if not listing.head:
        # Signatures never stand alone. Keeping every row would leave the title alone on its page.
        rows[-_KEPT_ROWS:] = map(keep_with_next, rows[-_KEPT_ROWS:])
    return table(widths, rows)


def _cell(value: str | Cell, width: int, links: _Links, style: HouseStyle) -> str:
    if isinstance(value, str):
        return cell(paragraph(run(value), "Small"), width)
    runs = ""
    for look, text, anchor in linked_runs(value, links.known):
        runs += links.run(text, anchor, "Strong" if look else "")
    fills = TONES | {"label": style.shade, "": ""}
    return cell(paragraph(links.target(value.anchor, runs), "Small"), width, fill=fills[value.tone])


def _drawing(drawing: Drawing, word: WordDocument) -> str:
    picture = word.drawing(bitmap_of(drawing), drawing.caption)
    caption = paragraph(run(drawing.caption), "Small", '<w:spacing w:after="120"/>')
    return paragraph(picture, "Figure", "<w:keepNext/>") + caption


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
