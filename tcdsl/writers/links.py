"""What the links of a document lead to, in any format."""

from collections.abc import Container, Iterator
from dataclasses import replace

from tcdsl.writers.document import (
    Cell,
    Chapters,
    Contents,
    Document,
    Entry,
    Heading,
    Listing,
    Part,
    text_of,
)


def with_targets(document: Document) -> Document:
    """Every heading and annex has an anchor, none occurs twice, and empty contents are filled.

    Of two places with one anchor, the first keeps it. A second call changes nothing.
    """
    taken: set[str] = set()

    def claim(anchor: str, otherwise: str = "") -> str:
        if not anchor or anchor in taken:
            anchor = otherwise
        taken.add(anchor)
        return anchor

    def target(cell: str | Cell) -> str | Cell:
        if isinstance(cell, Cell) and cell.anchor:
            return replace(cell, anchor=claim(cell.anchor))
        return cell

    parts: list[Part] = []
    for number, part in enumerate(document.parts):
        if isinstance(part, Heading):
            part = replace(part, anchor=claim(part.anchor, f"heading__{number}"))
        elif isinstance(part, Listing):
            part = replace(part, rows=tuple(tuple(map(target, row)) for row in part.rows))
        parts.append(part)
    annexes = tuple(
        replace(annex, anchor=claim(annex.anchor, f"annex__{number}"))
        for number, annex in enumerate(document.annexes)
    )
    for index, part in enumerate(parts):
        if isinstance(part, Contents) and not part.entries:
            parts[index] = Contents(tuple(Entry(annex.title, annex.anchor) for annex in annexes))
        elif isinstance(part, Chapters) and not part.entries:
            parts[index] = Chapters(tuple(_chapters(parts, own_heading=index - 1)))
    return replace(document, parts=tuple(parts), annexes=annexes)


def _chapters(parts: list[Part], own_heading: int) -> Iterator[Entry]:
    for index, part in enumerate(parts):
        if isinstance(part, Heading) and part.level <= 2 and index != own_heading:
            yield Entry(part.text, part.anchor, part.level)


def anchors_in(document: Document) -> list[str]:
    anchors = []
    for part in document.parts:
        if isinstance(part, Heading):
            anchors.append(part.anchor)
        elif isinstance(part, Listing):
            anchors += [cell.anchor for row in part.rows for cell in row if isinstance(cell, Cell)]
    anchors += [annex.anchor for annex in document.annexes]
    return [anchor for anchor in anchors if anchor]


def linked_runs(cell: Cell, known: Container[str]) -> list[tuple[str, str, str]]:
    """The whole text in runs, each with its look and the known anchor it leads to, or ""."""
    whole, spans, end = text_of(cell), [], 0
    for text, anchor in cell.links:
        start = whole.find(text, end)
        if text and start >= 0:
            spans.append((end, start, ""))
            end = start + len(text)
            spans.append((start, end, anchor if anchor in known else ""))
    spans.append((end, len(whole), ""))
    runs: list[tuple[str, str, str]] = []
    offset = 0
    for look, text in cell.runs:
        for start, end, anchor in spans:
            if piece := text[max(start - offset, 0) : max(end - offset, 0)]:
                runs.append((look, piece, anchor))
        offset += len(text)
    return runs
