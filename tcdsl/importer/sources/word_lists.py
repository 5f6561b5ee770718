"""The bullet or number and the indent that Word gives a paragraph."""

from collections.abc import Iterator

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import W


def value(element: Element | None, path: str, name: str = "val") -> str | None:
    found = (
        None if element is None else element.find("/".join(W + step for step in path.split("/")))
    )
    return None if found is None else found.get(W + name, "")


def _number(text: str | None, default: int = 0) -> int:
    return int(text) if text and len(text) < 8 and text.removeprefix("-").isdecimal() else default


class Lists:
    def __init__(self, styles: Element, numbering: Element) -> None:
        self._styles = {s.get(f"{W}styleId"): s for s in styles.iter(f"{W}style")}
        self._lists = {n.get(f"{W}numId"): n for n in numbering.iter(f"{W}num")}
        self._kinds = {a.get(f"{W}abstractNumId"): a for a in numbering.iter(f"{W}abstractNum")}
        self._counts: dict[tuple[str, int], int] = {}

    def of(self, paragraph: Element) -> tuple[str, float]:
        """Counts the paragraph, so ask once for each, in order."""
        chain = list(self._chain(paragraph))
        id, depth = (
            next(filter(None, (value(e, f"pPr/numPr/{n}") for e in chain)), "0")
            for n in ("numId", "ilvl")
        )
        level = self._level(id, depth)
        sources = [paragraph, *chain[1:]]
        if level is not None:
            sources.insert(1, level)

        def indent(*names: str) -> int:
            return _number(
                next(filter(None, (value(e, "pPr/ind", n) for e in sources for n in names)), None)
            )

        points = (indent("left", "start") - indent("hanging") + indent("firstLine")) / 20
        return "" if level is None else self._marker(id, _number(depth), level), points

    def _chain(self, paragraph: Element) -> Iterator[Element]:
        yield paragraph
        name = value(paragraph, "pPr/pStyle")
        for _ in range(20):
            if (style := self._styles.get(name)) is None:
                return
            yield style
            name = value(style, "basedOn")

    def _level(self, id: str, depth: str) -> Element | None:
        own = self._lists.get(id)
        holders = (own, self._kinds.get(value(own, "abstractNumId")))
        levels = (
            level for holder in holders if holder is not None for level in holder.iter(f"{W}lvl")
        )
        return next((level for level in levels if level.get(f"{W}ilvl") == depth), None)

    def _marker(self, id: str, depth: int, level: Element) -> str:
        format = value(level, "numFmt") or "decimal"
        if format in ("bullet", "none"):
            return "-" if format == "bullet" else ""
        start = _number(
            value(self._lists[id], "lvlOverride/startOverride") or value(level, "start"), 1
        )
        count = self._counts.get((id, depth), start - 1) + 1
        self._counts = {k: n for k, n in self._counts.items() if k[0] != id or k[1] < depth}
        self._counts[id, depth] = count
        if format.endswith("Letter") and 1 <= count <= 26:
            return f"{chr(ord('A' if format[0] == 'u' else 'a') + count - 1)})"
        return f"{count})" if 0 <= count < 1000 else "-"
