"""All that a Word form holds, paragraph by paragraph."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import groupby

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import DRAWINGS, Look, Piece, W, pieces, style_of
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.keys import OPTION_MARK, step_of_key
from tcdsl.results.returned.word_controls import NO_ENTRY, Control, find_controls
from tcdsl.results.returned.word_drawings import Drawing, is_ink, read_drawing
from tcdsl.results.returned.word_parts import Part, WordFile

_HEAD_TABLES = 2
"""The header table and the history."""
_NOTES = ("comment", "footnote", "endnote")
_REFERENCES = {f"{W}{kind}Reference": kind for kind in _NOTES}
_BLOCKS = (f"{W}p", f"{W}altChunk")

ControlNames = Callable[[Element], Iterator[str]]
"""Gives the names of the controls in a table or a row, in order."""


class Zone(StrEnum):
    """Forms store the value."""

    BODY = "body"
    FRONT_AND_BACK = "about"
    """The header table, the history and the appendix, which no fingerprint vouches for."""
    MARGIN = "margin"
    """The page's header and footer."""
    ASIDE = "aside"
    """A text box of the body, a footnote or an endnote."""
    COMMENT = "comment"


@dataclass(slots=True)
class Span:
    text: str
    control: str = ""
    field: str = ""
    is_struck: bool = False


@dataclass(eq=False)
class Line:
    """A paragraph. A control of several paragraphs counts to its first."""

    zone: Zone
    step: str = ""
    spans: list[Span] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    has_ink: bool = False
    has_insertion: bool = False
    """Outside its controls, with changes tracked."""
    controls: list[Control] = field(default_factory=list)
    row: Element | None = None

    @property
    def text(self) -> str:
        return " ".join("".join(s.text for s in self.spans if not s.is_struck).split())


def read_lines(word: WordFile) -> list[Line]:
    """Returns the body in order, then the page's margins, notes and comments."""
    return _Reader(word).read()


def read_margins(word: WordFile) -> list[Line]:
    """Returns only the page's headers and footers. The main part need not be there."""
    return _Reader(word).read_margins()


def places_in_tables(root: Element, names_in: ControlNames) -> dict[Element, Line]:
    """For each paragraph in a table of the body, an empty line with its zone, step and row."""
    tables = [table for table in root.iter(f"{W}tbl") if _is_in(table, root, f"{W}tbl")]
    places: dict[Element, Line] = {}
    has_controls = [any(names_in(table)) for table in tables]
    for index, table in enumerate(tables):
        is_front = index < _HEAD_TABLES and not has_controls[index]
        is_back = any(has_controls) and not any(has_controls[index:]) and _has_band(table)
        zone = Zone.FRONT_AND_BACK if is_front or is_back else Zone.BODY
        for row, step in _steps(table, names_in).items():
            places |= dict.fromkeys(row.iter(*_BLOCKS), Line(zone, step, row=row))
    return places


def _steps(table: Element, names_in: ControlNames) -> dict[Element, str]:
    """A row without boxes goes on with the step above, unless it is a note across the table."""
    steps, step = {}, ""
    for row in table.iter(f"{W}tr"):
        if not _is_in(row, table, f"{W}tbl"):
            continue
        own = (step_of_key(name.partition(OPTION_MARK)[0]) for name in names_in(row))
        step = next(filter(None, own), step)
        steps[row] = step if len(list(row.iter(f"{W}tc"))) > 1 else ""
    if step in (PRECONDITIONS, POSTCONDITIONS):
        return {row: own_step or step for row, own_step in steps.items()}
    return steps


class _Reader:
    def __init__(self, word: WordFile) -> None:
        self._word = word
        self._owners: dict[Element, Control] = {}
        self._spans: dict[Control, Span] = {}
        self._anchors: dict[tuple[str, str | None], Line] = {}
        self._targets: dict[str, str] = {}
        self._lines: list[Line] = []

    def read(self) -> list[Line]:
        self._read_body()
        self.read_margins()
        for kind in _NOTES:
            for part in self._word.related(f"{kind}s"):
                self._read_notes(part, kind)
        # Our own dotted lines stay, so that a line reads the same with and without the glossary.
        prompts = {prompt for prompt in self._word.prompts() if prompt.strip(NO_ENTRY)}
        for control, span in self._spans.items():
            if control.text.strip() in prompts or control.shows_prompt(
                self._word.is_from_libreoffice
            ):
                control.text = ""
            span.text = control.text
        return self._lines

    def read_margins(self) -> list[Line]:
        for part in [*self._word.related("header"), *self._word.related("footer")]:
            self._targets = self._word.targets(part.name)
            self._read_blocks(part.root, Line(Zone.MARGIN))
        return self._lines

    def _read_body(self) -> None:
        root = self._word.part(self._word.main).root
        self._owners = find_controls(root)
        self._targets = self._word.targets(self._word.main)
        places = places_in_tables(root, self._control_names)
        for block in root.iter(*_BLOCKS):
            if _is_in(block, root):
                self._read_block(block, places.get(block, Line(Zone.BODY)))

    def _control_names(self, holder: Element) -> Iterator[str]:
        return (self._owners[e].name for e in holder.iter("*") if e in self._owners)

    def _read_notes(self, part: Part, kind: str) -> None:
        self._targets = self._word.targets(part.name)
        zone = Zone.COMMENT if kind == "comment" else Zone.ASIDE
        for note in part.root.iterfind(W + kind):
            anchor = self._anchors.get((kind, note.get(f"{W}id")), Line(zone))
            self._read_blocks(note, Line(zone, anchor.step, row=anchor.row))

    def _read_blocks(self, holder: Element, place: Line) -> None:
        for block in holder.iter(*_BLOCKS):
            if _is_in(block, holder):
                self._read_block(block, place)

    def _read_block(self, block: Element, place: Line) -> None:
        line = Line(place.zone, place.step, row=place.row)
        self._lines.append(line)
        if block.tag != f"{W}p":
            self._read_drawing(block, line)
            return
        found = [Piece(block, "", Look.SHOWN, ""), *pieces(block, self._word.styles)]
        for piece in found:
            self._read_piece(piece, line)
        for look, group in groupby((p for p in found if p.text), lambda piece: piece.look):
            text = " ".join("".join(piece.text for piece in group).split())
            # With changes tracked, every answer deletes an empty box or a dotted line.
            if look is not Look.SHOWN and text.strip(NO_ENTRY):
                (line.struck if look is Look.STRUCK else line.hidden).append(text)

    def _read_piece(self, piece: Piece, line: Line) -> None:
        element = piece.element
        is_in_form = line.zone in (Zone.BODY, Zone.FRONT_AND_BACK)
        if element.tag in DRAWINGS:
            self._read_drawing(element, line)
        elif element.tag in _REFERENCES:
            self._anchors[_REFERENCES[element.tag], element.get(f"{W}id")] = line
        elif is_in_form and element in self._owners:
            self._read_into_control(piece, self._owners[element], line)
        elif piece.text and piece.look is not Look.HIDDEN:
            line.spans.append(Span(piece.text, "", piece.field, piece.look is Look.STRUCK))
            if piece.text.strip() and next(element.iterancestors(f"{W}ins"), None) is not None:
                line.has_insertion = True

    def _read_into_control(self, piece: Piece, control: Control, line: Line) -> None:
        if control not in self._spans:
            self._spans[control] = Span("", control.name)
            line.spans.append(self._spans[control])
            line.controls.append(control)
        elif piece.element.tag == f"{W}p":
            control.text += "\n"
        if piece.look is Look.SHOWN:
            control.text += piece.text
        elif piece.text:
            control.is_struck = True

    def _read_drawing(self, element: Element, line: Line) -> None:
        if is_ink(element):
            line.has_ink = True
        elif drawing := read_drawing(element, self._targets, self._word.members):
            line.drawings.append(drawing)
        zone = Zone.MARGIN if line.zone is Zone.MARGIN else Zone.ASIDE
        for box in element.iter(f"{W}txbxContent"):
            if _is_in(box, element):
                self._read_blocks(box, Line(zone, line.step, row=line.row))


def _is_in(element: Element, holder: Element, *barriers: str) -> bool:
    """Tells whether neither a text box nor one of the barriers lies between the two."""
    nearest = next(element.iterancestors(holder.tag, f"{W}txbxContent", *barriers))
    return nearest is holder


def _has_band(table: Element) -> bool:
    """Each of our tables starts with one. Word and LibreOffice rename the style to `FormBand`."""
    first = table.find(f".//{W}p")
    return first is not None and style_of(first).endswith("Band")
