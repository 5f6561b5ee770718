"""Puts the recognised rows together as the draft of a case."""

import re
from dataclasses import replace

from tcdsl.importer.recognition import labels, sections
from tcdsl.importer.recognition.draft import TODO, Draft, Entry, descend, unplaced
from tcdsl.importer.recognition.header import details, header_entries, revision_of
from tcdsl.importer.recognition.labels import is_nothing, is_stock, key_of
from tcdsl.importer.recognition.nesting import nested
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.pieces import CONDITION_PARTS, USED_UP, Piece
from tcdsl.importer.sources.cells import Cell, text_of

_CITED = re.compile(r"[^\s,/]+")


def draft_of(pieces: list[Piece], language: str, joiner: Joiner) -> Draft:
    """What has no fitting place is left out here; `accounting.py` makes a TODO of it."""
    draft = Draft(language)
    pieces = [replace(p, cells=[joiner.paragraphs(cell) for cell in p.cells]) for p in pieces]
    for piece in pieces:
        if piece.part not in CONDITION_PARTS:
            siblings, entries = _entries(piece, draft)
            for entry in entries[:1]:
                entry.doubts += piece.doubts
            siblings.extend(entries)
        elif all(section.kind != piece.part for section in draft.sections):
            rows = [row for row in pieces if row.part == piece.part]
            for row in rows:
                for line in row.cells[0][:1]:
                    line.doubts += row.doubts
            draft.section(piece.part).children = sections.conditions(rows, draft)
    draft.sections = [kept for section in draft.sections for kept in _unless_empty(section)]
    _use_up_references([piece for piece in pieces if piece.part == "references"], draft)
    return draft


def _unless_empty(section: Entry) -> list[Entry]:
    """Of a section in which nothing was understood, only the TODOs remain."""
    is_whole = section.kind in ("step", "note", "caution", TODO)
    if is_whole or any(child.kind != TODO for child in section.children):
        return [section]
    return section.children


def _entries(piece: Piece, draft: Draft) -> tuple[list[Entry], list[Entry]]:
    """The list of the draft that the piece adds to, and what it adds."""
    lines = [line for cell in piece.cells for line in cell]
    if piece.part == "field":
        draft.use_up(piece.heads)
        return draft.header.children, header_entries(piece.label, lines, draft)
    if piece.part == "history":
        revisions = revision_of([text_of(cell) for cell in piece.cells])
        # With no history, the form has one row with nothing but the version.
        if not revisions and text_of(piece.cells[0]).strip("-–") in (
            "",
            draft.field_text("version"),
        ):
            draft.use_up(lines)
        return draft.section("history").children, [e.made_from(lines) for e in revisions]
    if piece.part == "step":
        return draft.sections, [_step(piece, draft)]
    if piece.part == "remark":
        return draft.sections, sections.remarks(lines, draft)
    if piece.part == "flow":
        own = [entry for entry in details(lines, draft) if entry.kind in ("item", TODO)]
        return draft.section("flow", piece.label).made_from(piece.heads).children, own
    if piece.part == "protocol":
        return draft.section("protocol").children, _protocol(piece, lines, draft)
    if piece.part == USED_UP or is_stock(text_of(lines)):
        draft.use_up(lines)
    return draft.sections, []


def _step(piece: Piece, draft: Draft) -> Entry:
    body = nested(piece.cells[0], draft)
    for interface, checks in zip(piece.cells[1::2], piece.cells[2::2], strict=True):
        body += sections.checks(interface, checks, draft)
    cited = ", ".join(filter(None, (line.whole.strip(",;") for line in piece.requirements)))
    # Cited in the description, a requirement counts as tested by the step as a whole.
    items = [entry for entry in descend(body) if entry.kind == "item"]
    if is_nothing(cited):
        draft.use_up(piece.requirements)
    elif items:
        items[0].made_from(piece.requirements).text += f" ({cited})"
    return Entry("step", name=piece.label, children=body, sources=piece.heads)


def _protocol(piece: Piece, lines: Cell, draft: Draft) -> list[Entry]:
    found = sections.protocol_entries("\n".join(line.whole for line in lines), draft)
    for entry in found:
        entry.made_from(lines)
    if not found:
        draft.use_up(lines)
    if key_of(piece.label, labels.GROUPS):
        draft.use_up(piece.heads)
    if piece.label and any(entry.kind == "record" for entry in found):
        return [Entry("heading", piece.label.rstrip(":"), children=found, sources=piece.heads)]
    if piece.label and not key_of(piece.label, labels.GROUPS):
        what = "a protocol field that the standard form lacks"
        return [unplaced(piece.label, what, piece.heads), *found]
    return found


def _use_up_references(rows: list[Piece], draft: Draft) -> None:
    """The form's table of references is made from the case. A row that says more is left over."""
    texts = (f"{e.name} {e.text} {' '.join(e.cells)}" for e in draft.entries() if e.kind != TODO)
    said = " ".join(texts)
    names = (*labels.SECTIONS, *labels.LINK_KINDS, "step")
    for row in rows:
        lines = [line for cell in row.cells for line in cell]
        text = text_of(lines)
        if is_stock(_CITED.sub(lambda word: _unless_said(word[0], said), text), names):
            draft.use_up(lines)


def _unless_said(word: str, said: str) -> str:
    return "" if re.search("[0-9]", word) and word in said else word
