"""What Word's styles and lists give a paragraph: its bullet or number, indent and heading level."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import W

_ROMAN = (("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4))


def value(element: Element | None, path: str, name: str = "val") -> str | None:
    found = (
        None if element is None else element.find("/".join(W + step for step in path.split("/")))
    )
    return None if found is None else found.get(W + name, "")


def _number(text: str | None, default: int = 0) -> int:
    return int(text) if text and len(text) < 8 and text.removeprefix("-").isdecimal() else default


class Lead(NamedTuple):
    """What stands before a paragraph's own text."""

    marker: str
    """A dash, or the number of a plain list, such as `3)`."""
    label: str
    """Any other number, as Word shows it: `2.1`, `TC-07`. It is part of the text."""
    indent: float


class Lists:
    def __init__(self, styles: Element, numbering: Element) -> None:
        self._styles = {s.get(f"{W}styleId"): s for s in styles.iter(f"{W}style")}
        self._lists = {n.get(f"{W}numId"): n for n in numbering.iter(f"{W}num")}
        self._kinds = {a.get(f"{W}abstractNumId"): a for a in numbering.iter(f"{W}abstractNum")}
        self._counts: dict[Element | None, dict[int, int]] = {}
        """Lists of one kind share their count, unless one says that it starts again."""
        self._begun: set[tuple[str, int]] = set()

    def lead_of(self, paragraph: Element) -> Lead:
        """Counts the paragraph, so ask once for each, in order."""
        chain = list(self._chain(paragraph))
        id, depth = (
            next(filter(None, (value(e, f"pPr/numPr/{n}") for e in chain)), "0")
            for n in ("numId", "ilvl")
        )
        level = self._level(id, _number(depth))
        sources = [paragraph, *chain[1:]]
        if level is not None:
            sources.insert(1, level)

        def indent(*names: str) -> int:
            return _number(
                next(filter(None, (value(e, "pPr/ind", n) for e in sources for n in names)), None)
            )

        points = (indent("left", "start") - indent("hanging") + indent("firstLine")) / 20
        if level is None:
            return Lead("", "", points)
        if value(level, "numFmt") == "bullet":
            return Lead("-", "", points)
        shown = self._next_number(id, _number(depth), level)
        simple = re.fullmatch(r"\(?([0-9]{1,3}|[a-zA-Z])[.)]?", shown)
        if simple and self.heading_level(paragraph) is None:
            return Lead(f"{simple[1]})", "", points)
        return Lead("", shown, points)

    def heading_level(self, paragraph: Element) -> int | None:
        """From 1. Word stores the names of its own styles in English, whatever it shows."""
        for element in self._chain(paragraph):
            if outline := value(element, "pPr/outlineLvl"):
                return _number(outline) + 1 if 0 <= _number(outline) < 9 else None
            if named := re.fullmatch("(?i)heading ([1-9])|title", value(element, "name") or ""):
                return int(named[1] or 1)
        return None

    def _chain(self, paragraph: Element) -> Iterator[Element]:
        yield paragraph
        name = value(paragraph, "pPr/pStyle")
        for _ in range(20):
            if name is None or (style := self._styles.get(name)) is None:
                return
            yield style
            name = value(style, "basedOn")

    def _kind(self, id: str) -> Element | None:
        kind = self._kinds.get(value(self._lists.get(id), "abstractNumId"))
        if linked := value(kind, "numStyleLink"):
            styled = self._lists.get(value(self._styles.get(linked), "pPr/numPr/numId"))
            return self._kinds.get(value(styled, "abstractNumId"))
        return kind

    def _level(self, id: str, depth: int) -> Element | None:
        for holder in (self._lists.get(id), self._kind(id)):
            for level in () if holder is None else holder.iter(f"{W}lvl"):
                if level.get(f"{W}ilvl") == str(depth):
                    return level
        return None

    def _next_number(self, id: str, depth: int, level: Element) -> str:
        counts = self._counts.setdefault(self._kind(id), {})
        count = counts[depth] + 1 if depth in counts else _number(value(level, "start"), 1)
        if (id, depth) not in self._begun:
            self._begun.add((id, depth))
            for override in self._lists[id].iterfind(f"{W}lvlOverride"):
                if _number(override.get(f"{W}ilvl")) == depth:
                    count = _number(value(override, "startOverride"), count)
        for deeper in [own for own in counts if own > depth]:
            del counts[deeper]
        counts[depth] = count

        def spell(placeholder: re.Match[str]) -> str:
            own = int(placeholder[1]) - 1
            defined = self._level(id, own)
            number = counts.setdefault(own, _number(value(defined, "start"), 1))
            is_legal = value(level, "isLgl") is not None
            return str(number) if is_legal else _spelled(number, value(defined, "numFmt") or "")

        template = value(level, "lvlText")
        return re.sub("%([1-9])", spell, f"%{depth + 1}" if template is None else template).strip()


def _spelled(count: int, format: str) -> str:
    if format == "none":
        return ""
    if format == "decimalZero":
        return f"{count:02}"
    if not format.endswith(("Letter", "Roman")) or not 0 < count < 400:
        return str(count)
    if format.endswith("Letter"):
        text = chr(ord("a") + (count - 1) % 26) * ((count + 25) // 26)
    else:
        text = ""
        for sign, worth in (*_ROMAN, ("i", 1)):
            times, count = divmod(count, worth)
            text += sign * times
    return text.upper() if format.startswith("upper") else text
