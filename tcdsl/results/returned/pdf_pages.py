"""What is drawn on the pages of a PDF, apart from fields and comments."""

import hashlib
import io
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader

from tcdsl.results.returned.pdf_fields import Area

# As in common.typ, in points.
PAGE_WIDTH, PAGE_HEIGHT = 841.89, 595.28
BODY_TOP, BODY_BOTTOM = PAGE_HEIGHT - 56.7, 48.2
_PAGE_NUMBER = re.compile(r"\D*(\d+)\D+(\d+)\D*")


class Words(NamedTuple):
    """A character, or a line of a cell."""

    text: str
    area: Area
    font: str


class Shape(NamedTuple):
    area: Area
    is_picture: bool
    is_upright: bool
    """A rule or a rectangle, as tables are made of."""


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    characters: list[Words]
    lines: list[Words]
    shapes: list[Shape]

    def numbering(self) -> re.Match[str] | None:
        """The page's own "page 2 of 5", with the two numbers as groups."""
        for line in self.lines:
            in_foot = line.area.top < BODY_BOTTOM
            is_centred = line.area.left < PAGE_WIDTH / 2 < line.area.right
            if in_foot and is_centred and (match := _PAGE_NUMBER.fullmatch(line.text)):
                return match
        return None


def page_digest(page: PageObject) -> str:
    """It survives a save that splits, joins or compresses the page's content anew."""
    content = page.get_contents()
    data = b"" if content is None else content.get_data()
    return hashlib.sha256(data.translate(None, b" \t\r\n")).hexdigest()[:16]


class Pages:
    """Reading a page is slow, so it is done only when asked for."""

    def __init__(self, data: bytes, reader: PdfReader | None = None) -> None:
        self._data = data
        self.reader = reader or PdfReader(io.BytesIO(data))
        self.digests = [page_digest(page) for page in self.reader.pages]

    @cached_property
    def all(self) -> list[Page]:
        import pdfplumber

        with pdfplumber.open(io.BytesIO(self._data)) as pdf:
            return [_read(page) for page in pdf.pages]

    def words_in(self, area: Area) -> str:
        characters = self.all[area.page - 1].characters
        inside = [character for character in characters if area.holds_middle_of(character.area)]
        return " ".join(line.text for line in _lines(inside))


def _read(page: Any) -> Page:
    # Fields and comments keep their coordinates when a page is turned.
    page.page_obj.rotate = 0

    def area(item: Any) -> Area:
        return Area(page.page_number, item["x0"], item["y0"], item["x1"], item["y1"])

    characters = []
    for item in page.chars:
        family = re.split("[-,]", str(item["fontname"]).rpartition("+")[2])[0]
        characters.append(Words(item["text"], area(item), family))
    shapes = [Shape(area(item), True, False) for item in page.images]
    for item in (*page.lines, *page.rects, *page.curves):
        points = item["pts"]
        slants = (min(abs(x - u), abs(y - v)) for (x, y), (u, v) in pairwise(points))
        shapes.append(Shape(area(item), False, max(slants, default=0) < 0.1))
    page.close()
    return Page(page.page_number, characters, _lines(characters), shapes)


def _lines(characters: list[Words]) -> list[Words]:
    lines: list[Words] = []
    for character in characters:
        if not lines or not _continues(lines[-1], character):
            lines.append(character)
            continue
        line = lines[-1]
        space = " " if character.area.left - line.area.right > 1.5 else ""
        area = line.area._replace(right=character.area.right)
        lines[-1] = Words(line.text + space + character.text, area, line.font)
    spaced = (line._replace(text=" ".join(line.text.split())) for line in lines)
    return [line for line in spaced if line.text]


def _continues(line: Words, character: Words) -> bool:
    gap = character.area.left - line.area.right
    is_level = abs(character.area.bottom - line.area.bottom) < 2
    return line.font == character.font and is_level and -4 < gap < 8
