"""The fields of a PDF form: what they hold, and where they are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject

from tcdsl.model.keys import OPTION_MARK, RESULT, is_blank_key, step_of_key
from tcdsl.results.returned.pdf_text import appearance_text, entry_of, items_of, rich_text, text_of

HANDOUT_NAME = "tcdsl_handout"
PAGES_NAME = "tcdsl_pages"
"""The hidden field with the digest of each page."""
_RICH_TEXT = 1 << 25
_DEEPEST = 50
_ROW_ABOVE_BOX = 7
_TABLE_HEAD = 100
"""Points from the top of a page within which its first row starts."""


class Area(NamedTuple):
    """A page from 1, and points from its left and bottom."""

    page: int
    left: float
    bottom: float
    right: float
    top: float

    def holds_middle_of(self, other: "Area") -> bool:
        x, y = (other.left + other.right) / 2, (other.bottom + other.top) / 2
        inside = self.left <= x <= self.right and self.bottom <= y <= self.top
        return inside and self.page == other.page


def area_of(page: int, points: list[Any]) -> Area:
    """Around the points, which are given as x, y, x, y …"""
    xs, ys = [float(x) for x in points[::2]] or [0], [float(y) for y in points[1::2]] or [0]
    return Area(page, min(xs), min(ys), max(xs), max(ys))


class Reading(NamedTuple):
    values: list[str]
    struck: str
    contrary: list[str]
    """What the field shows or holds besides, where that is something else."""


@dataclass(slots=True)
class PdfField:
    name: str
    listed: list[Any] = field(default_factory=list)
    """Its dictionaries in the form's own list."""
    widgets: list[Any] = field(default_factory=list)
    """Those on the pages. They are the same unless a program has copied the pages."""
    areas: list[Area] = field(default_factory=list)

    def get(self, key: str) -> Any:
        return next(iter(self._all(key)), None)

    def _all(self, key: str) -> list[Any]:
        """Some programs write an answer only to the field on the page."""
        for holders in (self.widgets, self.listed):
            values = [_inherited(holder, key) for holder in holders]
            if found := [value for value in values if value is not None]:
                return found
        return []

    def hidden_text(self) -> str:
        return text_of(self.get("/V")) or text_of(self.get("/DV"))

    def signs(self) -> list[bool]:
        """For each place that stores a box's state, whether it is ticked."""
        states = self._all("/V") + self._all("/AS")
        return [text_of(state).lstrip("/") not in ("Off", "") for state in states]

    def read(self, *, is_redrawn: bool) -> Reading:
        """`is_redrawn`: the file asks to have its appearances made anew, so none is ever seen."""
        values = list(dict.fromkeys(map(self._shown, self._all("/V")))) or [""]
        rich, struck = rich_text(self.get("/RV"))
        others = [rich]
        if (rich or struck) and (int(self.get("/Ff") or 0) & _RICH_TEXT or not any(values)):
            others = [] if struck and _same_letters(values[0], rich + struck) else values
            values = [rich]
        if not is_redrawn and not struck and self.get("/FT") != "/Btn":
            drawn = [text for text in map(appearance_text, self.widgets) if text]
            if drawn and not any(values):
                values = drawn[:1]
            # A list box draws all its choices, and a standard font cannot draw every character.
            if not isinstance(self.get("/V"), ArrayObject) and _is_western("".join(values)):
                others = others + drawn
        known = [_letters(text) for text in (*values, *map(text_of, self._all("/V")[:1]))]
        if values == [rich]:
            known = [_letters(rich)]
        contrary = [text for text in others if text and _letters(text) not in known]
        return Reading(values, struck, list(dict.fromkeys(contrary)))

    def _shown(self, value: Any) -> str:
        """A list may store another word than it shows."""
        shown = {}
        options = self.get("/Opt")
        for option in options if isinstance(options, ArrayObject) else ():
            pair = option.get_object()
            if isinstance(pair, ArrayObject) and len(pair) == 2:
                shown[text_of(pair[0].get_object())] = text_of(pair[1].get_object())
        chosen = [v.get_object() for v in value] if isinstance(value, ArrayObject) else [value]
        return ", ".join(shown.get(text, text) for text in map(text_of, chosen))


def _letters(text: str) -> str:
    """Those that come out of an appearance alike, whatever its font and line breaks."""
    return "".join(re.findall("[0-9A-Za-z]|(?<=[0-9])[.,](?=[0-9])", text))


def _same_letters(one: str, other: str) -> bool:
    return sorted(_letters(one)) == sorted(_letters(other))


def _is_western(text: str) -> bool:
    return text.encode("cp1252", "replace").decode("cp1252") == text


def _inherited(node: Any, key: str) -> Any:
    for _ in range(_DEEPEST):
        if node is None or entry_of(node, key) is not None:
            break
        node = entry_of(node, "/Parent")
    return entry_of(node, key)


def _listed(nodes: list[Any], seen: set[int]) -> Iterator[Any]:
    for node in nodes:
        if not isinstance(node, DictionaryObject) or id(node) in seen:
            continue
        seen.add(id(node))
        named_kids = [kid for kid in items_of(node, "/Kids") if entry_of(kid, "/T") is not None]
        if named_kids:
            yield from _listed(named_kids, seen)
        else:
            yield node


def fields_of(reader: PdfReader) -> dict[str, PdfField]:
    """By name. Those with a value come first: records list the answers in this order."""
    fields: dict[str, PdfField] = {}

    def named(node: Any) -> PdfField:
        name = text_of(_inherited(node, "/T"))
        return fields.setdefault(name, PdfField(name))

    for node in _listed(items_of(entry_of(reader.root_object, "/AcroForm"), "/Fields"), set()):
        named(node).listed.append(node)
    first = [f.name for f in fields.values() if any("/V" in node for node in f.listed)]
    on_pages = []
    for number, page in enumerate(reader.pages, 1):
        for widget in items_of(page, "/Annots"):
            if entry_of(widget, "/Subtype") == "/Widget":
                found = named(widget)
                found.widgets.append(widget)
                found.areas.append(area_of(number, items_of(widget, "/Rect")))
                on_pages.append(found.name)
                if "/V" in widget:
                    first.append(found.name)
    return {name: fields[name] for name in (*first, *on_pages, *fields)}


class Steps:
    """Tells the step at a position. A step's first verdict box stands at the top of its row."""

    def __init__(self, fields: dict[str, PdfField], page_height: float) -> None:
        self._page_height = page_height
        starts: dict[str, tuple[int, float]] = {}
        for name, found in fields.items():
            key = name.partition(OPTION_MARK)[0]
            step = step_of_key(key)
            if found.areas and not is_blank_key(key) and (step or key == RESULT):
                start = (found.areas[0].page, -found.areas[0].top - _ROW_ABOVE_BOX)
                starts[step] = min(start, starts.get(step, start))
        self._starts = sorted((start, step) for step, start in starts.items())

    def at(self, area: Area) -> str:
        """Empty outside the steps and conditions."""
        position = (area.page, -(area.top + area.bottom) / 2)
        step = ""
        for start, next_step in self._starts:
            if start > position:
                opens_page = start[0] == area.page and self._page_height + start[1] < _TABLE_HEAD
                return "" if opens_page else step
            step = next_step
        return step
