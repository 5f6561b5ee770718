"""Puts a cell's paragraphs under each other, by their indents or else by their bullets."""

from dataclasses import dataclass

from tcdsl.importer.recognition.draft import TODO, Draft, Entry, unplaced
from tcdsl.importer.recognition.labels import is_stock
from tcdsl.importer.recognition.phrases import entry_of
from tcdsl.importer.sources.cells import BOX, Line
from tcdsl.language.content import INFORMATIVE
from tcdsl.model import limits

_GROUPS = ("heading", "if", "optional")
_DEEPER = 8.0
"""Points by which a line must be indented to stand under another."""
_DEEPEST = 8


@dataclass(slots=True)
class _Open:
    entry: Entry
    line: Line


def nested(lines: list[Line], draft: Draft, known: dict[int, Entry] | None = None) -> list[Entry]:
    """`known` has the entries that are settled already, by the `id` of their line."""
    top: list[Entry] = []
    stack: list[_Open] = []
    bulleted = any(line.marker for line in lines)
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if BOX in line.whole and is_stock(line.whole, ("seen", "unseen", "na")):
            draft.use_up([line])
            continue
        entries = [known[id(line)]] if known and id(line) in known else _entries(line, draft)
        for entry in entries:
            entry.made_from([line])
        entry = entries[0]
        entry.doubts += line.doubts
        if (
            entry.kind == "prose"
            and not stack
            and following
            and following.marker
            and _is_title(line)
        ):
            entry.kind = "heading"
        while stack and not (len(stack) < _DEEPEST and _holds(stack, entry, line)):
            stack.pop()
        if entry.kind == "prose" and not (stack and stack[-1].entry.kind not in _GROUPS):
            entry.kind, entry.name = "item", "-"
            if bulleted:
                entry.doubts.append("this line had no bullet")
        (stack[-1].entry.children if stack else top).extend(entries)
        if entry.kind not in ("row", "prose", TODO):
            stack.append(_Open(entry, line))
    return _without_empty_groups(top)


def _entries(line: Line, draft: Draft) -> list[Entry]:
    if line.picture:
        entry = unplaced("", "a picture stood here; only the header can show one")
        draft.pictures.append((entry, line.picture))
        return [entry]
    if line.rows and max(map(len, line.rows)) > limits.TABLE_COLUMNS:
        return [unplaced(" | ".join(row), "a row of a table that is too wide") for row in line.rows]
    width = max(map(len, line.rows), default=0)
    rows = [Entry("row", cells=(*row, *[""] * (width - len(row)))) for row in line.rows if row]
    return rows or [entry_of(line, draft)]


def _is_title(line: Line) -> bool:
    """An actor's name whose colon was forgotten."""
    return len(line.text.split()) <= 3 and line.text[-1:] not in ".!?"


def _style(marker: str) -> str:
    if marker[:1].isdigit():
        return "1)"
    if marker.endswith(")"):
        return "a)"
    return marker.replace(BOX, "-")


def _holds(stack: list[_Open], entry: Entry, line: Line) -> bool:
    parent, above = stack[-1].entry, stack[-1].line
    measured = line.indent is not None and above.indent is not None
    shift = (line.indent or 0) - (above.indent or 0) if measured else 0
    if parent.kind == "heading":
        if (
            entry.kind in ("level", "mode")
            and INFORMATIVE.search(parent.text)
            and parent.children
            and shift > -3
        ):
            entry.doubts.append("a state is taken to be a checkpoint, so the information ends here")
            return False
        # Items may stand flush under a heading; another heading must be indented.
        return shift > _DEEPER + 1 if entry.kind == "heading" else shift > -3
    if parent.kind not in _GROUPS and entry.kind not in (
        "item",
        "row",
        "note",
        "caution",
        "record",
        "prose",
        TODO,
    ):
        # The language has no level or mode under an item, but such a line is not to leave it.
        if not (line.marker and shift > _DEEPER and entry.kind in ("level", "mode", "speed")):
            return False
        entry.kind, entry.name, entry.text = "item", "-", line.text
    if abs(shift) > _DEEPER:
        return shift > 0
    if parent.kind in _GROUPS and not above.marker:
        return (
            not measured or (parent.kind == "if" and not parent.children)
        ) and entry.kind not in _GROUPS
    is_new_style = bool(line.marker and above.marker) and all(
        _style(o.line.marker) != _style(line.marker) for o in stack
    )
    return (
        is_new_style and _style(line.marker) != "-" and (not measured or above.text.endswith(":"))
    )


def _without_empty_groups(entries: list[Entry]) -> list[Entry]:
    """A sentence that ends in a colon is a heading only if something stands under it."""
    for entry in entries:
        entry.children = _without_empty_groups(entry.children)
        if entry.kind == "heading" and not entry.children:
            entry.kind, entry.name, entry.text = "item", "-", f"{entry.text}:"
            entry.doubts.append("this may be a heading, but nothing stands under it")
    return entries
