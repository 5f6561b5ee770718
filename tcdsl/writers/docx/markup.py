"""Runs, paragraphs, tables and content controls. Lengths are in twentieths of a point."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import assert_never

from tcdsl.writers.docx.page import OUR_PAGE
from tcdsl.writers.form.model import Field, Option

PAGE_WIDTH = OUR_PAGE.text_width
CELL_MARGIN = 100
FILLER = "…"
DOTS_STYLE = "PlaceholderText"
PLACEHOLDER = "Dots"
"""With a length behind it, the name of a dotted line in the glossary part."""
UNTICKED, TICKED = "☐", "☒"
LOCALES = {"de": "de-DE", "en": "en-GB"}
_DATE_FORMATS = {"de": "dd.MM.yyyy", "en": "yyyy-MM-dd"}


def run(text: str, style: str = "") -> str:
    if not text:
        return ""
    properties = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    body = escape(text, quote=False)
    for character, element in (("\n", "br"), ("\t", "tab")):
        body = body.replace(character, f'</w:t><w:{element}/><w:t xml:space="preserve">')
    return f'<w:r>{properties}<w:t xml:space="preserve">{body}</w:t></w:r>'


def dotted_line(length: int) -> str:
    return run(FILLER * length, DOTS_STYLE)


def paragraph(runs: str, style: str = "", properties: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{runs}</w:p>"


def keep_with_next(xml: str) -> str:
    """Every paragraph in it stays on the page of whatever follows."""
    before, *paragraphs = xml.replace("<w:keepNext/>", "").split("<w:p><w:pPr>")
    kept = [before]
    for rest in paragraphs:
        # The schema wants the style first.
        if rest.startswith("<w:pStyle"):
            kept.append(rest.replace("/>", "/><w:keepNext/>", 1))
        else:
            kept.append("<w:keepNext/>" + rest)
    return "<w:p><w:pPr>".join(kept)


def cell(body: str, width: int, *, span: int = 1, fill: str = "", open_sides: str = "") -> str:
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    if span > 1:
        properties += f'<w:gridSpan w:val="{span}"/>'
    if open_sides:
        sides = "".join(f'<w:{side} w:val="nil"/>' for side in open_sides.split())
        properties += f"<w:tcBorders>{sides}</w:tcBorders>"
    if fill:
        properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{body or paragraph('')}</w:tc>"


def row(cells: Iterable[str], *, whole: bool = True, header: bool = False, height: int = 0) -> str:
    """Word cuts off a row that must stay whole and is taller than the page."""
    properties = "<w:cantSplit/>" if whole else ""
    if height:
        properties += f'<w:trHeight w:val="{height}" w:hRule="atLeast"/>'
    if header:
        properties += "<w:tblHeader/>"
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def table(widths: Sequence[int], rows: Iterable[str], indent: int = 0) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="FormTable"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{indent}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


class Controls:
    """Each has its ID twice: LibreOffice drops the tag on saving, but keeps a bookmark."""

    def __init__(self, language: str, *, live: bool = True) -> None:
        """Controls that are not `live` are plain text, for a transcript."""
        self._live = live
        self._language = language
        self._count = 0

    def box(self, field: Field, option: Option) -> str:
        ticked = option.answer in field.value.split()
        states = (
            f'<w14:checkbox><w14:checked w14:val="{int(ticked)}"/>'
            '<w14:checkedState w14:val="2612" w14:font="Segoe UI Symbol"/>'
            '<w14:uncheckedState w14:val="2610" w14:font="Segoe UI Symbol"/></w14:checkbox>'
        )
        glyph = run(TICKED if ticked else UNTICKED, "Box")
        return self._control(field.box(option), option.label, "Box", states, glyph)

    def choices(self, field: Field, gap: str = "    ") -> str:
        boxes = (self.box(field, o) + run(f"\u00a0{o.label}") for o in field.options)
        return run(gap).join(boxes)

    def blank(self, field: Field, length: int) -> str:
        """`length` is that of the dotted line, in characters of filler."""
        kind = self._kind_of_blank(field)
        properties = f'<w:placeholder><w:docPart w:val="{PLACEHOLDER}{length}"/></w:placeholder>'
        content = run(field.value, "Entry")
        if not field.value:
            properties += "<w:showingPlcHdr/>"
            content = dotted_line(length)
        return self._control(field.id, field.label, "Entry", properties + kind, content)

    def _kind_of_blank(self, field: Field) -> str:
        match field.kind:
            case "text" | "number" | "time":
                return "<w:text/>"
            case "long":
                return '<w:text w:multiLine="1"/>'
            case "list":
                items = ""
                for option in field.options:
                    label = escape(option.label)
                    items += f'<w:listItem w:displayText="{label}" w:value="{label}"/>'
                return f"<w:dropDownList>{items}</w:dropDownList>"
            case "date":
                return (
                    f'<w:date><w:dateFormat w:val="{_DATE_FORMATS[self._language]}"/>'
                    f'<w:lid w:val="{LOCALES[self._language]}"/>'
                    '<w:storeMappedDataAs w:val="dateTime"/><w:calendar w:val="gregorian"/></w:date>'
                )
            case "boxes":
                raise ValueError(f"{field.id} has boxes, and is no blank")
            case _:
                assert_never(field.kind)

    def _control(self, id: str, title: str, style: str, kind: str, content: str) -> str:
        if not self._live:
            return content
        self._count += 1
        return (
            f'<w:bookmarkStart w:id="{self._count}" w:name="{id}"/><w:sdt><w:sdtPr>'
            f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr><w:alias w:val="{escape(title[:60])}"/>'
            f'<w:tag w:val="{id}"/><w:id w:val="{self._count}"/><w:lock w:val="sdtLocked"/>{kind}'
            f"</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"
            f'<w:bookmarkEnd w:id="{self._count}"/>'
        )
