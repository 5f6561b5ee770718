"""The one check that nothing is lost: what no draft has taken from the source becomes a TODO.

A line is followed by its identity, not by its words, so it is missed even if the same words stand
elsewhere. A line that was taken must then be found in its case word for word.
"""

import re
from typing import NamedTuple

from tcdsl.importer.lost_words import partly_placed
from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.draft import TODO, Draft, Entry, unplaced
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.sources.cells import Line, Origin, Picture, Row, Sheet, text_of

_APART = r"[\W_]*"
_IN_MARGINS = ("title", "version", "document-id", "specification", "status", "author")
"""The fields that a form repeats in its header and footer."""


class _Anchor(NamedTuple):
    draft: Draft
    section: Entry | None
    """None for a line that was used up, and so belongs only to the case as a whole."""


def account_for(sheet: Sheet, drafts: list[Draft], mapping: Mapping | None) -> None:
    """Adds a TODO for each piece of the sheet that went nowhere, behind the part it stood by.

    There must be at least one draft. What stands between two cases goes to the second from its
    heading or table on.
    """
    anchors = _anchors(drafts)
    cut = set(map(id, partly_placed(sheet, drafts, mapping)))
    pictures = {id(picture) for draft in drafts for picture in _pictures_in(draft)}
    added: dict[int, list[Entry]] = {}
    for row, (draft, section) in zip(sheet.rows, _homes(sheet.rows, anchors, drafts), strict=True):
        todos = added.setdefault(id(section), [])
        left = [[line for line in cell if _is_left(line, anchors)] for cell in row.cells]
        if text := " | ".join(filter(None, map(text_of, left))):
            todos.append(unplaced(text, f"not placed ({row.place})" if row.place else "not placed"))
        for line in _lines(row):
            if id(line) in cut:
                todos.append(unplaced(line.whole, "not all of these words were placed"))
            if line.picture and id(line.picture) not in pictures:
                todos.append(unplaced("", "a picture stood here; only the header can show one"))
                draft.pictures.append((todos[-1], line.picture))
        todos += (unplaced(text, what) for what, text in row.asides)
    for draft in drafts:
        sections = added.get(id(draft.header), [])
        for section in draft.sections:
            sections += section, *added.get(id(section), [])
        draft.sections = sections
    drafts[-1].sections += (unplaced(text, what) for what, text in sheet.asides)
    for text in dict.fromkeys(sheet.margins):
        if not any(_only_repeats(text, draft) for draft in drafts):
            drafts[-1].sections.append(unplaced(text, "from the page's header or footer"))


def _lines(row: Row) -> list[Line]:
    return [line for cell in row.cells for line in cell]


def _is_left(line: Line, anchors: dict[Origin, _Anchor]) -> bool:
    return any(origin not in anchors for origin in line.origins)


def _anchors(drafts: list[Draft]) -> dict[Origin, _Anchor]:
    """Where each line went. Only the entries that will be written count."""
    anchors: dict[Origin, _Anchor] = {}
    for draft in drafts:
        for line in draft.used_up:
            anchors |= dict.fromkeys(line.origins, _Anchor(draft, None))
    for draft in drafts:
        for section in (draft.header, *draft.sections):
            for entry in _written(section):
                for line in entry.sources:
                    anchors |= dict.fromkeys(line.origins, _Anchor(draft, section))
    return anchors


def _written(entry: Entry) -> list[Entry]:
    """A TODO is written without its children."""
    below = [] if entry.kind == TODO else entry.children
    return [entry, *(own for child in below for own in _written(child))]


def _pictures_in(draft: Draft) -> list[Picture]:
    written = {id(e) for section in (draft.header, *draft.sections) for e in _written(section)}
    return [picture for entry, picture in draft.pictures if id(entry) in written]


def _homes(
    rows: list[Row], anchors: dict[Origin, _Anchor], drafts: list[Draft]
) -> list[tuple[Draft, Entry]]:
    """For each row, the section behind which its rest belongs."""
    homes: list[tuple[Draft, Entry]] = []
    draft, section = drafts[0], drafts[0].header
    placed = -1  # The last row of which something was.
    for index, row in enumerate(rows):
        own = [anchors[o] for line in _lines(row) for o in line.origins if o in anchors]
        # A head that several cases share says nothing about which of them is being read.
        anchor = next((anchor for anchor in own if anchor.section), None)
        if anchor and anchor.section:
            if anchor.draft is not draft:
                start = next(at for at in range(placed + 1, index + 1) if _leads_to(rows[at], row))
                homes[start:] = [(anchor.draft, anchor.draft.header)] * (index - start)
            draft, section, placed = anchor.draft, anchor.section, index
        homes.append((draft, section))
    return homes


def _leads_to(row: Row, first: Row) -> bool:
    """Whether a row that was left over between two cases begins the one whose first row is given."""
    return row is first or bool(row.heading) or (row.table is not None and row.table == first.table)


def _only_repeats(margin: str, draft: Draft) -> bool:
    """Whether it has no more than a page number, labels and what the case's header says."""
    fingerprint = rf"{labels.pattern('fingerprint')} [0-9a-f]+"
    rest = re.sub(rf"{labels.page_number()}|{fingerprint}|_v(?=\d)|^\W*\d+\W*$", " ", margin)
    said = [draft.header.name, *(draft.field_text(key) for key in _IN_MARGINS)]
    for history in (section for section in draft.sections if section.kind == "history"):
        said += (row.cells[0].lstrip("Vv") for row in history.children if row.cells)
    for text in sorted(filter(None, said), key=len, reverse=True):
        words = map(re.escape, re.findall(r"[^\W_]+", re.sub(r"^[Vv](?=\d)", "", text)))
        rest = re.sub(rf"(?<![^\W_])[Vv]?{_APART.join(words)}(?![^\W_])", " ", rest)
    return labels.is_stock(rest, (*labels.HEADER, *labels.FURNITURE))
