"""A document as rows of cells, whatever its format was."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from tcdsl.language.decoding import clean
from tcdsl.language.lines import BULLETS, DASHES

LOOKS_LIKE_HEADING = 9
"""The level of a paragraph that only its bold type makes a heading."""
BOX = "☐"
BLANK = "……"
"""Stands for a dotted line or an empty control."""

_MARKER = re.compile(
    rf"([{DASHES}])(?:\s+|$|(?=[^\W\d]{{2}}))|([{BULLETS}\ue000-\uf8ff])\s*|(o)\t\s*|([☐☒☑])\s*"
    r"|\(?((?:[0-9]{1,3}|[a-zA-Z])\))(?:\s+|$)|([0-9]{1,2}|[a-z])\.\t\s*"
)
_UNPRINTABLE = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# Word turns a typed `-->` into a sign of the Wingdings font.
_ARROWS = {0xF0E0: "→", 0xF0DF: "←", 0xF0E8: "⇒", 0xF0E7: "⇐", 0xF0F3: "⇔"}
_GARBLED = re.compile("Ã[¤¶¼„–œŸ]")


@dataclass(frozen=True, slots=True)
class Picture:
    ending: str
    data: bytes = field(repr=False)


class Origin:
    """Stands for one line of the source, and equals nothing but itself."""

    __slots__ = ()


@dataclass(slots=True)
class Line:
    text: str = ""
    marker: str = ""
    """A bullet, a box, or a number such as `a)`."""
    indent: float | None = None
    """In points; None where the source does not show it."""
    joins: bool | None = False
    """Whether it goes on with the line before. None: only the words can tell."""
    after_gap: bool = False
    after_break: bool = False
    """A line break inside a paragraph stands before it."""
    after_page: bool = False
    """It is the first of a row that continues another."""
    room: float | None = None
    """What is left free at its end, in points."""
    first_word: float = 0
    rows: tuple[tuple[str, ...], ...] = ()
    picture: Picture | None = None
    doubts: list[str] = field(default_factory=list)
    origins: tuple[Origin, ...] = field(
        default_factory=lambda: (Origin(),), repr=False, compare=False
    )
    """Its own; a copy by `replace` keeps it, and a paragraph has those of all its lines."""

    @property
    def whole(self) -> str:
        table = " ".join(cell for row in self.rows for cell in row)
        return " ".join(filter(None, (self.marker, self.text, table)))

    @property
    def item_marker(self) -> str:
        """As a `.tc` file writes it: a number stays, and anything else becomes a dash."""
        return self.marker if self.marker.endswith(")") else "-"


Cell = list[Line]


@dataclass(slots=True)
class Row:
    cells: list[Cell]
    doubt: str = ""
    """What the reader had to guess."""
    lefts: list[float] = field(default_factory=list)
    """Where each cell begins, in any unit, if the source shows it."""
    spanned: list[int] = field(default_factory=list)
    """The cells that are merged with the one above."""
    table: int | None = None
    """Which of the document's tables it is in, from 1; None for a paragraph outside them."""
    heading: int | None = None
    """The level of a paragraph that is a heading, from 1."""
    place: str = ""
    """For messages, such as `page 3`, `table 2, row 5` or `sheet Login, row 4`."""
    asides: list[tuple[str, str]] = field(default_factory=list)
    """What hangs on this row, as in `Sheet.asides`."""


@dataclass(slots=True)
class Sheet:
    rows: list[Row] = field(default_factory=list)
    margins: list[str] = field(default_factory=list)
    """Page headers and footers."""
    asides: list[tuple[str, str]] = field(default_factory=list)
    """Text outside the flow, each with what it is: a comment, a text box."""
    unread_pages: list[int] = field(default_factory=list)
    """Those that show something, but have no text."""

    def lines(self) -> Iterator[Line]:
        return (line for row in self.rows for cell in row.cells for line in cell)


def tidy(text: str) -> str:
    """Without what a `.tc` file cannot hold."""
    text = _UNPRINTABLE.sub(" ", clean(text).translate(_ARROWS)).replace("\ufffd", "?")
    with suppress(UnicodeError):
        text = _GARBLED.sub(lambda match: match[0].encode("cp1252").decode(), text)
    return text


def line_of(
    text: str, marker: str = "", indent: float | None = None, joins: bool | None = False
) -> Line:
    """Takes a typed bullet off the text."""
    text = tidy(text).strip()
    match = None if marker else _MARKER.match(text)
    # A dash alone is a word.
    if match and not (match[1] and len(text) == 1):
        if match[1]:
            marker = "-"
        elif match[4]:
            marker = BOX
        elif match[6]:
            marker = f"{match[6]})"
        else:
            marker = match[5] or "•"
        text = text[match.end() :]
    return Line(" ".join(text.split()), marker, indent, joins)


def scripted(text: str, *, raised: bool) -> str:
    """Raised or lowered text in plain characters, so that 10⁻³ does not become 10-3."""
    if not text.strip() or (raised and not re.search(r"[^®™*)\s]", text)):
        return text
    if raised and re.fullmatch(r"[-−+0-9 ]+", text):
        return text.translate(str.maketrans("-−+0123456789", "⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return ("^" if raised else "_") + text


def text_of(cell: Cell) -> str:
    return " ".join(filter(None, (line.whole for line in cell)))


def joined_line(cells: list[Cell], joint: str) -> Line:
    """One line that stands for all the text of these cells."""
    texts = (text_of(cell).removesuffix(joint.strip()) for cell in cells)
    origins = tuple(origin for cell in cells for line in cell for origin in line.origins)
    return Line(joint.join(filter(None, texts)), origins=origins)
