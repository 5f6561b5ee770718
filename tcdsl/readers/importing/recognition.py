"""Walks down the rows of a document, and tells by their labels which part of a case each is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tcdsl.language.lines import STEP_NUMBER
from tcdsl.readers.importing import labels, sections
from tcdsl.readers.importing.draft import Draft, Entry, unplaced
from tcdsl.readers.importing.header import details, header_entries, revision_of
from tcdsl.readers.importing.labels import is_stock, key_of, pattern
from tcdsl.readers.importing.nesting import nested
from tcdsl.readers.importing.paragraphs import Joiner
from tcdsl.readers.sources.cells import BOX, Cell, Row, Sheet, text_of


@dataclass(slots=True)
class Piece:
    """A row with the rows that continue it."""

    part: str
    label: str
    cells: list[Cell]
    doubts: list[str] = field(default_factory=list)
    boxed: bool = False


def drafts_of(sheet: Sheet) -> list[Draft]:
    """One for each case in the document; none if it has no part of the form."""
    language = labels.language_of(text_of(cell) for row in sheet.rows for cell in row.cells)
    joiner = Joiner(sheet, language)
    walk = _Walk(joiner)
    for row in sheet.rows:
        walk.take(row)
    cases = [
        p
        for p in walk.cases
        if any(x.part == "step" for x in p) or sum(x.part == "field" for x in p) > 2
    ]
    stray = [
        piece
        for pieces in walk.cases
        if all(pieces is not case for case in cases)
        for piece in pieces
    ]
    return [
        _draft(pieces + (stray if pieces is cases[0] else []), language, joiner) for pieces in cases
    ]


class _Walk:
    def __init__(self, joiner: Joiner) -> None:
        self._joiner = joiner
        self.cases: list[list[Piece]] = [[]]
        self._section = "form-title"
        self._flow = ""
        self._columns: list[str | None] = []
        self._heads: list[str | None] = []
        """Of a header whose labels stand above their values."""

    def _add(self, part: str, label: str, cells: list[Cell], row: Row) -> None:
        self.cases[-1].append(Piece(part, label, cells, [row.doubt] if row.doubt else []))

    def _last(self, *parts: str) -> Piece | None:
        last = next((piece for piece in reversed(self.cases[-1]) if piece.part != "loose"), None)
        return last if last and last.part in parts else None

    def take(self, row: Row) -> None:
        cells = row.cells
        texts = [self._joiner.text(cell) for cell in cells]
        if not any(
            any(line.whole or line.picture for line in cell) for cell in cells
        ) or self._column_heads(texts):
            return
        # The table of references names the start conditions as one of its rows.
        listed = self._section == "references" and len(cells) > 1
        if not listed and (section := self._section_of(texts[0])):
            self._enter(section)
            cells, texts = cells[1:], texts[1:]
            if all(is_stock(text, (*labels.STOCK, *labels.COLUMNS)) for text in texts):
                return
        elif self._heads and len(self._heads) == len(cells):
            for key, cell, text in zip(self._heads, cells, texts, strict=True):
                if key or not is_stock(text, ("testcase",)):
                    self._add("field" if key else "loose", key or "", [cell], row)
            self._heads = []
            return
        self._place(cells, texts, row)

    def _section_of(self, text: str) -> str | None:
        # The title of a table may go on: "Testablauf – Schritt 3, …", or with the legend.
        title = re.sub(rf"\s+(?:–\s+{pattern('step')}.*|{pattern('legend')})$", "", text[:300])
        return key_of(title, labels.SECTIONS)

    def _enter(self, section: str) -> None:
        if section == "form-title" and any(piece.part == "step" for piece in self.cases[-1]):
            self.cases.append([])
        self._section = section

    def _column_heads(self, texts: list[str]) -> bool:
        filled = [text for text in texts if text]
        if len(filled) < 2 or any(len(text) > 80 for text in filled):
            return False
        if all(
            key_of(text, (*labels.HISTORY_COLUMNS, "description")) for text in filled
        ) and key_of(filled[0], ("version",)):
            self._section = "history"
        elif {"description", "checkpoints"} <= set(
            columns := [key_of(t, labels.COLUMNS) for t in texts]
        ):
            self._section, self._columns = "procedure", columns
        elif (
            self._section == "form-title"
            and len(filled) > 2
            and sum(not key_of(t, (*labels.HEADER, "testcase")) for t in filled) == 0
        ):
            self._heads = [key_of(text, labels.HEADER) for text in texts]
        else:
            return False
        return True

    def _place(self, cells: list[Cell], texts: list[str], row: Row) -> None:
        key = key_of(texts[0], labels.HEADER) if len(cells) > 1 else None
        flow = (
            re.fullmatch(rf"{pattern('flow')}\b\s*(.{{0,200}})", texts[0])
            if self._section != "procedure"
            else None
        )
        if key == "id" and any(piece.label == "id" for piece in self.cases[-1]):
            self._enter("form-title")
        if key:
            self._add("field", key, [[line for cell in cells[1:] for line in cell]], row)
        elif flow:
            self._section, self._flow = "flow", flow[1]
            self._add("flow", self._flow, cells[1:], row)
        elif len(cells) > 1 and not texts[0] and (last := self._last("field")):
            last.cells[0] += _continuing([line for cell in cells[1:] for line in cell])
        elif self._section == "procedure" and self._columns:
            self._step(cells, texts, row)
        elif self._section in ("preconditions", "postconditions") and len(cells) > 1:
            self._condition(cells, texts, row)
        elif self._section == "history" and len(cells) > 2:
            self._revision(cells, texts, row)
        elif self._section in ("protocol", "closing", "result"):
            last = self._last("protocol")
            label = "" if len(cells) == 1 else texts[0] or (last.label if last else "")
            self._add("protocol", label, cells[len(cells) > 1 :], row)
        elif self._section == "flow":
            self._add("flow", self._flow, cells, row)
        # The table of references is made from the steps; `conversion.py` sees if it had more.
        elif self._section != "references" or len(cells) == 1:
            self._add("loose", self._section, cells, row)

    def _revision(self, cells: list[Cell], texts: list[str], row: Row) -> None:
        if not texts[0] and (last := self._last("history")) and len(last.cells) == len(cells):
            last.cells = [
                old + _continuing(new) for old, new in zip(last.cells, cells, strict=True)
            ]
        else:
            self._add("history", "", cells, row)

    def _condition(self, cells: list[Cell], texts: list[str], row: Row) -> None:
        # The oldest form has the section's name in a merged cell before the labels.
        if (
            not texts[0]
            and len(cells) > 2
            and (key_of(texts[1], labels.CONDITIONS) or not texts[1])
        ):
            cells, texts = cells[1:], texts[1:]
        boxes = [BOX in text and is_stock(text, labels.ANSWERS) for text in texts]
        value = [
            line for cell, box in zip(cells[1:], boxes[1:], strict=True) if not box for line in cell
        ]
        last = self._last(self._section)
        room = last.cells[0][-1].room if last and last.cells[0] else None
        if (
            last
            and value
            and not texts[0]
            and not any(boxes)
            and room is not None
            and room < value[0].first_word
            and value[0].text[:1].islower()
        ):
            last.cells[0] += _continuing(value)
            last.doubts.append("two rows are taken as one condition")
        else:
            self._add(self._section, texts[0], [value], row)
            self.cases[-1][-1].boxed = any(boxes)

    def _step(self, cells: list[Cell], texts: list[str], row: Row) -> None:
        if len(cells) < 3 or (
            len(cells) != len(self._columns) and not any(texts[1:]) and len(texts[0]) > 12
        ):
            self._add("remark", "", [[line for cell in cells for line in cell]], row)
            return
        regular = len(cells) == len(self._columns)
        columns = self._columns if regular else [*labels.COLUMNS, *[None] * len(cells)]
        by_column = dict(reversed(list(zip(columns, cells, strict=False))))
        own = [by_column.get(column, []) for column in labels.COLUMNS[:4]]
        written = text_of(own[0])
        match = re.fullmatch(rf"(?:{pattern('step')}\s*)?({STEP_NUMBER})[.)]?", written)
        continued = "step" in columns and (
            not written or re.search(rf"\({pattern('continued')}\)", written)
        )
        last = self._last("step")
        if (
            last
            and continued
            and not (own[2] and last.cells[-2] and text_of(own[2]) != text_of(last.cells[-2]))
        ):
            last.cells[0] = last.cells[0] + _continuing(own[1])
            last.cells[-2:] = last.cells[-2] or own[2], last.cells[-1] + _continuing(own[3])
        elif last and continued:
            last.cells = [last.cells[0] + _continuing(own[1]), *last.cells[1:], own[2], own[3]]
        elif len(written) > 12 and not any(texts[1:]):
            self._add("remark", "", [own[0]], row)
        else:
            steps = sum(piece.part == "step" for piece in self.cases[-1])
            self._add("step", match[1] if match else str(steps + 1), own[1:], row)
            self.cases[-1][-1].doubts += (
                [] if match else [f"the source numbers this step “{written}”"]
            )
            self.cases[-1][-1].doubts += (
                [] if regular else ["this row's cells do not match the column heads"]
            )
        for cell, text in zip(cells, texts, strict=True):
            if all(cell is not taken for taken in own) and not is_stock(text, labels.ANSWERS):
                self._add("loose", "procedure", [cell], Row([]))


def _continuing(cell: Cell) -> Cell:
    """Its first line may be the rest of a paragraph that the page break cut."""
    for line in cell[:1]:
        line.joins, line.after_gap, line.after_page = None, line.text.endswith(":"), True
    return cell


def _draft(pieces: list[Piece], language: str, joiner: Joiner) -> Draft:
    draft = Draft(language)
    for piece in pieces:
        cells = [joiner.paragraphs(cell) for cell in piece.cells]
        if piece.part not in ("preconditions", "postconditions"):
            for siblings, entries in _entries(piece, cells, draft):
                for entry in entries[:1]:
                    entry.doubts += piece.doubts
                siblings += entries
        elif all(section.kind != piece.part for section in draft.sections):
            own = [p for p in pieces if p.part == piece.part]
            rows = [(p.label, joiner.paragraphs(p.cells[0]), p.boxed) for p in own]
            for (_, lines, _), row in zip(rows, own, strict=True):
                for line in lines[:1]:
                    line.doubts += row.doubts
            draft.section(piece.part).children = sections.conditions(rows, draft)
    draft.sections = [
        s for s in draft.sections if s.children or s.kind in ("step", "note", "caution", "todo")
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
            e if e.kind in ("item", "todo") else unplaced(" | ".join(e.cells) or e.text)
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
