"""All that the sheets of a workbook show: cells, comments, drawings and the printed margins."""

import posixpath
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from tcdsl.catalogue.archives import Element, parse_xml, read_by_library, unzip
from tcdsl.catalogue.excel_cells import (
    EPOCH_1900,
    EPOCH_1904,
    Cell,
    Font,
    Style,
    is_on,
    read_cell,
    read_font,
    read_string,
    unescape,
)
from tcdsl.catalogue.sheets import cell_text

_LAST_COLUMN = 16_383
_MARGIN_CODE = re.compile(r'(&"[^"]*"|&K[0-9A-Fa-f+-]{6}|&[0-9]+|&.)')
_MARGIN_SIDES = {"&L": "left", "&C": "center", "&R": "right"}


class OverlayKind(Enum):
    COMMENT = auto()
    TEXT_BOX = auto()
    PICTURE = auto()
    """Also a chart, an attached file, or a shape that has no text."""
    INK = auto()


class Overlay(NamedTuple):
    """What lies on top of the cells."""

    kind: OverlayKind
    text: str
    row: int = 0
    column: int = 0
    image: bytes = b""


@dataclass(slots=True)
class ShownSheet:
    """Rows and columns are counted from 0, and hidden ones are included."""

    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    """The cells that are not empty."""
    framed: set[int] = field(default_factory=set)
    """The rows that have a cell with a border."""
    overlays: list[Overlay] = field(default_factory=list)
    margins: dict[str, str] = field(default_factory=dict)
    """As `margin_texts` gives them."""


class _Link(NamedTuple):
    kind: str
    part: str


def read_shown_sheets(data: bytes, file: str) -> list[ShownSheet]:
    """In the workbook's order. Raises InputError if the file is no workbook, or is damaged."""
    parts = unzip(data, file)
    with read_by_library(file, "Excel workbook"):
        return list(Workbook(parts.__getitem__, parts, file).sheets())


def cell_name(row: int, column: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column + 1)}{row + 1}"


def margin_texts(name: str, coded: str) -> dict[str, str]:
    """The words of a page header or footer, by places such as `oddHeader left`."""
    texts: dict[str, str] = {}
    place = f"{name} center"
    for piece in _MARGIN_CODE.split(coded):
        if piece in _MARGIN_SIDES:
            place = f"{name} {_MARGIN_SIDES[piece]}"
        elif piece == "&&" or not _MARGIN_CODE.fullmatch(piece):
            texts[place] = texts.get(place, "") + piece.replace("&&", "&")
    return {place: cell_text(text) for place, text in texts.items() if cell_text(text)}


def _position(reference: str) -> tuple[int, int]:
    from openpyxl.utils import coordinate_to_tuple

    row, column = coordinate_to_tuple(reference.partition(":")[0])
    return row - 1, column - 1


def _link_id(element: Element, name: str) -> str:
    return next((str(v) for k, v in element.items() if str(k).endswith("}" + name)), "")


@cache
def _column(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters) - 1


class Workbook:
    """The strings, styles and sheets that the parts of an XLSX file hold."""

    def __init__(self, read_part: Callable[[str], bytes], parts: Container[str], file: str) -> None:
        self.read_part, self.parts, self.file = read_part, parts, file
        self.main = next(k.part for k in self._links("").values() if k.kind == "officeDocument")
        self.root = self._xml(self.main)
        is_1904 = any(is_on(p.get("date1904")) for p in self.root.iterfind("{*}workbookPr"))
        self.epoch = EPOCH_1904 if is_1904 else EPOCH_1900
        self.strings: list[Element] = []
        self.styles: dict[int, Style] = {}
        for link in self._links(self.main).values():
            if link.kind == "sharedStrings":
                self.strings = self._xml(link.part).findall("{*}si")
            elif link.kind == "styles":
                self.styles = dict(enumerate(_styles(self._xml(link.part))))

    def _xml(self, part: str) -> Element:
        return parse_xml(self.read_part(part), self.file)

    def _links(self, part: str) -> dict[str, _Link]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        if listing in self.parts:
            for link in self._xml(listing).iterfind("{*}Relationship"):
                target = posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
                kind = posixpath.basename(link.get("Type", ""))
                links[link.get("Id", "")] = _Link(kind, target.lstrip("/"))
        return links

    def sheet_parts(self) -> Iterator[tuple[str, str, bool]]:
        """Each sheet's name, its part, and whether it is hidden."""
        links = self._links(self.main)
        for entry in self.root.iterfind("{*}sheets/{*}sheet"):
            is_hidden = entry.get("state", "visible") != "visible"
            yield unescape(entry.get("name", "")), links[_link_id(entry, "id")].part, is_hidden

    def sheets(self) -> Iterator[ShownSheet]:
        for title, part, _ in self.sheet_parts():
            sheet, root = ShownSheet(title), self._xml(part)
            self._read_cells(sheet, root)
            for margin in root.iterfind("{*}headerFooter/*"):
                name = margin.tag.rpartition("}")[2]
                sheet.margins |= margin_texts(name, unescape(margin.text or ""))
            sheet.overlays += self._overlays(part)
            yield sheet

    def _read_cells(self, sheet: ShownSheet, root: Element) -> None:
        row = -1
        for line in root.iterfind("{*}sheetData/{*}row"):
            row = int(line.get("r", row + 2)) - 1
            cells, is_framed = self.read_row(line)
            if is_framed:
                sheet.framed.add(row)
            if cells:
                sheet.rows.setdefault(row, {}).update(cells)

    def read_row(self, line: Element) -> tuple[dict[int, Cell], bool]:
        """The cells that are not empty, by column, and whether any cell has a border."""
        cells, is_framed, column = {}, False, -1
        for element in line.iterchildren("{*}c"):
            reference = element.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            style = self.styles.get(int(element.get("s", 0))) or Style()
            is_framed = is_framed or style.is_framed
            if len(element):
                cell = read_cell(element, style, self.strings, self.epoch)
                if cell.whole:
                    cells[column] = cell
        return cells, is_framed

    def _overlays(self, part: str) -> list[Overlay]:
        overlays: list[Overlay] = []
        notes: list[Overlay] = []
        threads: list[Overlay] = []
        for link in self._links(part).values():
            if link.kind == "comments":
                notes += _comments(self._xml(link.part), "{*}comment")
            elif link.kind == "threadedComment":
                threads += _comments(self._xml(link.part), "{*}threadedComment")
            elif link.kind == "drawing":
                overlays += self._drawings(link.part)
            elif link.kind in ("oleObject", "package", "ctrlProp"):
                overlays.append(Overlay(OverlayKind.PICTURE, posixpath.basename(link.part)))
        # Excel repeats each thread as a note, for its older versions.
        threaded = {(comment.row, comment.column) for comment in threads}
        return [n for n in notes if (n.row, n.column) not in threaded] + threads + overlays

    def _drawings(self, part: str) -> Iterator[Overlay]:
        links, root = self._links(part), self._xml(part)
        for fallback in root.findall(".//{*}Fallback"):
            fallback.clear()
        for anchor in root.iter("{*}twoCellAnchor", "{*}oneCellAnchor", "{*}absoluteAnchor"):
            row = int(anchor.findtext("{*}from/{*}row") or 0)
            column = int(anchor.findtext("{*}from/{*}col") or 0)
            column = min(max(column, 0), _LAST_COLUMN)
            for shape in anchor.iter(
                "{*}sp", "{*}cxnSp", "{*}pic", "{*}graphicFrame", "{*}contentPart"
            ):
                name = next((p.get("name", "") for p in shape.iter("{*}cNvPr")), "")
                lines = ("".join(t.text or "" for t in p.iter("{*}t")) for p in shape.iter("{*}p"))
                text = cell_text("\n".join(lines))
                if shape.tag.endswith("}contentPart"):
                    yield Overlay(OverlayKind.INK, "", row, column)
                elif text:
                    yield Overlay(OverlayKind.TEXT_BOX, text, row, column)
                else:
                    image = b""
                    for blip in shape.iter("{*}blip"):
                        if link := links.get(_link_id(blip, "embed")):
                            image = self.read_part(link.part) if link.part in self.parts else b""
                    yield Overlay(OverlayKind.PICTURE, cell_text(name), row, column, image)


def _comments(root: Element, tag: str) -> Iterator[Overlay]:
    for comment in root.iter(tag):
        for body in comment.iterfind("{*}text"):
            text = cell_text(unescape(body.text or "")) or read_string(body, Font()).whole
            if text:
                yield Overlay(OverlayKind.COMMENT, text, *_position(comment.get("ref", "A1")))


def _styles(root: Element) -> Iterator[Style]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    formats = dict(BUILTIN_FORMATS)
    for own in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[int(own.get("numFmtId", 0))] = own.get("formatCode", "")
    fonts = dict(enumerate(read_font(font) for font in root.iterfind("{*}fonts/{*}font")))
    framed = set()
    for number, border in enumerate(root.iterfind("{*}borders/{*}border")):
        if any(side.get("style", "none") != "none" for side in border):
            framed.add(number)
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        yield Style(
            fonts.get(int(style.get("fontId", 0)), Font()),
            formats.get(int(style.get("numFmtId", 0)), "General"),
            int(style.get("borderId", 0)) in framed,
        )
