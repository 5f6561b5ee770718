"""Headings, paragraphs and tables with no layout: any document that is not a form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.form.model import Form

TONES = {"good": "CDEBD3", "remark": "E6F0BE", "bad": "F7C9C9", "open": "FFE9B8", "none": "E8E8E8"}

LINK_COLOUR = "0B4F9E"

Stretch = tuple[Literal["", "strong", "added", "removed"], str]


@dataclass(frozen=True, slots=True)
class Cell:
    runs: tuple[Stretch, ...]
    tone: str = ""
    """One of TONES, or `label`."""
    anchor: str = ""
    """Makes this cell a target of links. At most 40 ASCII letters, digits and underscores."""
    links: tuple[tuple[str, str], ...] = ()
    """Texts that occur in the cell, in order, each with the anchor that it leads to.

    A link to an anchor that the document does not have is plain text.
    """


def toned(text: str, tone: str) -> Cell:
    return Cell((("", text),), tone)


def text_of(cell: str | Cell) -> str:
    return cell if isinstance(cell, str) else "".join(text for _, text in cell.runs)


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    level: int = 1
    """Level 3 looks like level 2, but is left out of the table of contents. In a long dossier,
    it moves to another volume with all that follows it up to the next heading."""
    new_page: bool = False
    anchor: str = ""
    kind: str = "heading"


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    keep: bool = False
    """Stays on the page of what follows."""
    kind: str = "paragraph"


@dataclass(frozen=True, slots=True)
class Listing:
    head: tuple[str, ...]
    widths: tuple[float, ...]
    rows: tuple[tuple[str | Cell, ...], ...]
    sheet: str = ""
    """Its name in a workbook."""
    kind: str = "listing"


@dataclass(frozen=True, slots=True)
class Bar:
    label: str
    count: int
    tone: str


@dataclass(frozen=True, slots=True)
class Chart:
    bars: tuple[Bar, ...]
    kind: str = "chart"


@dataclass(frozen=True, slots=True)
class Drawing:
    """A picture with its caption below, on one page."""

    svg: bytes
    """Its `width` is in pixels. It is made smaller if the page has no room for it."""
    caption: str
    kind: str = "drawing"


@dataclass(frozen=True, slots=True)
class Signatures:
    names: tuple[str, ...]
    kind: str = "signatures"


@dataclass(frozen=True, slots=True)
class Entry:
    """A line of a table of contents."""

    title: str
    anchor: str = ""
    level: int = 1
    page: int = 0
    """For one that has no anchor, because it is typeset apart."""


@dataclass(frozen=True, slots=True)
class Contents:
    """The annexes, with their pages where the format has any."""

    entries: tuple[Entry, ...] = ()
    """Left empty, they are the document's own annexes."""
    kind: str = "contents"


@dataclass(frozen=True, slots=True)
class Chapters:
    """The table of contents: the headings of levels 1 and 2."""

    entries: tuple[Entry, ...] = ()
    """Left empty, they are the document's own headings."""
    kind: str = "chapters"


Part = Heading | Paragraph | Listing | Chart | Drawing | Signatures | Contents | Chapters


@dataclass(frozen=True, slots=True)
class Annex:
    title: str
    head: str
    form: Form
    anchor: str = ""


@dataclass(frozen=True, slots=True)
class Place:
    """Where an anchor of another file is."""

    file: str
    page: int = 0
    cell: str = ""
    """In a workbook, such as `'Runs'!A1`."""


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    language: str
    date: date
    head: str
    parts: tuple[Part, ...]
    mark: str = ""
    foot: tuple[str, str] = ("", "")
    annexes: tuple[Annex, ...] = ()
    elsewhere: Mapping[str, Place] = field(default_factory=dict)
    """By anchor. The document's own anchors go first."""


def write_document_html(document: Document, style: HouseStyle) -> bytes:
    """One file that needs no other. It draws headings, paragraphs and tables."""
    from tcdsl.writers.templating import render

    return render("site/document.html.j2", document=document, style=style).encode()
