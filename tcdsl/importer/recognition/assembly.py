"""Puts the recognised rows together as the draft of a case."""

from collections.abc import Iterator

from tcdsl.importer.recognition import labels, sections
from tcdsl.importer.recognition.draft import TODO, Draft, Entry, unplaced
from tcdsl.importer.recognition.header import details, header_entries, revision_of
from tcdsl.importer.recognition.labels import is_stock, key_of
from tcdsl.importer.recognition.nesting import nested
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.pieces import CONDITION_PARTS, Piece
from tcdsl.importer.sources.cells import Cell, text_of


def draft_of(pieces: list[Piece], language: str, joiner: Joiner) -> Draft:
    draft = Draft(language)
    for piece in pieces:
        cells = [joiner.paragraphs(cell) for cell in piece.cells]
        if piece.part not in CONDITION_PARTS:
            for siblings, entries in _entries(piece, cells, draft):
                for entry in entries[:1]:
                    entry.doubts += piece.doubts
                siblings.extend(entries)
        elif all(section.kind != piece.part for section in draft.sections):
            own = [p for p in pieces if p.part == piece.part]
            rows = [(p.label, joiner.paragraphs(p.cells[0]), p.boxed) for p in own]
            for (_, lines, _), row in zip(rows, own, strict=True):
                for line in lines[:1]:
                    line.doubts += row.doubts
            draft.section(piece.part).children = sections.conditions(rows, draft)
    draft.sections = [
        s for s in draft.sections if s.children or s.kind in ("step", "note", "caution", TODO)
    ]
    return draft


def _entries(
    piece: Piece, cells: list[Cell], draft: Draft
) -> Iterator[tuple[list[Entry], list[Entry]]]:
    """Each list of the draft that the piece adds to, and what it adds."""
    lines = [line for cell in cells for line in cell]
    if piece.part == "field":
        yield draft.header.children, header_entries(piece.label, lines, draft)
    elif piece.part == "history":
        yield draft.section("history").children, revision_of([text_of(cell) for cell in cells])
    elif piece.part == "step":
        body = nested(cells[0], draft)
        for interface, checks in zip(cells[1::2], cells[2::2], strict=True):
            body += sections.checks(interface, checks, draft)
        yield draft.sections, [Entry("step", name=piece.label, children=body)]
    elif piece.part == "remark":
        yield draft.sections, sections.remarks(lines, draft)
    elif piece.part == "flow":
        own = [
            e if e.kind in ("item", TODO) else unplaced(" | ".join(e.cells) or e.text)
            for e in details(lines, draft)
        ]
        yield draft.section("flow", piece.label).children, own
    elif piece.part == "protocol":
        found = sections.protocol_entries("\n".join(line.whole for line in lines), draft)
        found += nested([line for line in lines if line.picture], draft)
        known = not piece.label or key_of(piece.label, labels.GROUPS)
        if piece.label and any(entry.kind == "record" for entry in found):
            found = [Entry("heading", piece.label.rstrip(":"), children=found)]
        elif not known:
            found = [unplaced(piece.label, "a protocol field that the standard form lacks"), *found]
        yield draft.section("protocol").children, found
    else:
        text = " | ".join(filter(None, map(text_of, cells)))
        found = [] if is_stock(text) else [unplaced(text)]
        yield (
            (draft.sections or draft.header.children),
            found + nested([x for x in lines if x.picture], draft),
        )
