"""Walks down the rows of a document, and tells by their labels which part of a case each is."""

import re
from dataclasses import replace
from itertools import takewhile

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.assembly import draft_of
from tcdsl.importer.recognition.draft import Draft
from tcdsl.importer.recognition.labels import is_remark, is_stock, key_of, pattern
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.pieces import CONDITION_PARTS, USED_UP, Piece, continuing, last_of
from tcdsl.importer.recognition.step_table import StepTable
from tcdsl.importer.sources.cells import BOX, LOOKS_LIKE_HEADING, Cell, Row, Sheet, text_of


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
    drafts = [draft_of(pieces, language, joiner) for pieces in cases]
    # The form's title and other labels may stand before any case.
    for piece in (piece for pieces in walk.cases for piece in pieces if piece.part == USED_UP):
        for draft in drafts[:1]:
            draft.use_up(line for cell in piece.cells for line in cell)
    return drafts


class _Walk:
    def __init__(self, joiner: Joiner) -> None:
        self._joiner = joiner
        self.cases: list[list[Piece]] = [[]]
        self._section = "form-title"
        self._table: int | None = None
        """The table in which the section's content was last found."""
        self._flow = ""
        self._steps: StepTable | None = None
        self._heads: list[str | None] = []
        """Of a header whose labels stand above their values."""

    def _add(self, part: str, label: str, cells: list[Cell], row: Row) -> Piece:
        piece = Piece(part, label, cells, [row.doubt] if row.doubt else [], table=row.table)
        self.cases[-1].append(piece)
        return piece

    def _use_up(self, cells: list[Cell]) -> None:
        self.cases[-1].append(Piece(USED_UP, "", cells))

    def take(self, row: Row) -> None:
        cells = row.cells
        texts = [self._joiner.text(cell) for cell in cells]
        if not any(line.whole or line.picture for cell in cells for line in cell):
            return
        if self._column_heads(texts, row):
            self._table = row.table
            return
        # The table of references names the start conditions as one of its rows.
        listed = self._section == "references" and len(cells) > 1
        if not listed and (section := self._section_of(texts[0])):
            self._enter(section)
            self._use_up(cells[:1])
            cells, texts = cells[1:], texts[1:]
            if all(is_stock(text, (*labels.STOCK, *labels.COLUMNS)) for text in texts):
                self._use_up(cells)
                return
            # The conditions may stand in the one cell beside the section's name.
            if (
                section in CONDITION_PARTS
                and not key_of(texts[0], labels.CONDITIONS)
                and all(map(is_stock, texts[1:]))
            ):
                cells, texts = [[], *cells], ["", *texts]
                self._condition(cells, texts, row)
                return
        elif self._heads and len(self._heads) == len(cells):
            for key, cell, text in zip(self._heads, cells, texts, strict=True):
                if key:
                    self._add("field", key, [cell], row)
                elif is_stock(text, ("testcase",)):
                    self._use_up([cell])
            self._heads = []
            return
        elif self._ends_section(texts, row):
            self._section = ""
        if len(cells) > 1:
            self._table = row.table
        self._place(cells, texts, row)

    def _ends_section(self, texts: list[str], row: Row) -> bool:
        """A heading does, and so does another table that has nothing of the section."""
        if self._section in ("procedure", "form-title"):
            return False
        if row.heading and row.heading < LOOKS_LIKE_HEADING:
            return True
        if row.table is None or self._table in (None, row.table) or len(texts) < 2:
            return False
        if self._section in CONDITION_PARTS:
            return bool(texts[0]) and not key_of(texts[0], labels.CONDITIONS)
        return False

    def _section_of(self, text: str) -> str | None:
        # The title of a table may go on: "Testablauf – Schritt 3, …", or with the legend.
        title = re.sub(
            rf"\s+(?:–\s+{pattern('step')}\s*[0-9].*|{pattern('legend')})$", "", text[:300]
        )
        section = key_of(re.sub(r"^[0-9][0-9.]*\)?\s+", "", title), labels.SECTIONS)
        # Among the protocol's fields, "Testende" asks for a time.
        return None if section == "postconditions" and self._section == "protocol" else section

    def _enter(self, section: str) -> None:
        if section == "form-title" and any(piece.part == "step" for piece in self.cases[-1]):
            self.cases.append([])
        self._section, self._table = section, None

    def _column_heads(self, texts: list[str], row: Row) -> bool:
        filled = [text for text in texts if text]
        if len(filled) < 2 or any(len(text) > 80 for text in filled):
            return False
        if all(
            key_of(text, (*labels.HISTORY_COLUMNS, "description")) for text in filled
        ) and key_of(filled[0], ("version",)):
            self._section = "history"
            self._use_up(row.cells)
        elif {"description", "checkpoints"} <= set(
            columns := [key_of(t, (*labels.COLUMNS, "requirements")) for t in texts]
        ):
            self._section, self._steps = "procedure", StepTable(columns, row.lefts, row.table)
            self._use_up([cell for cell, key in zip(row.cells, columns, strict=True) if key])
        elif (
            self._section == "form-title"
            and len(filled) > 2
            and all(key_of(t, (*labels.HEADER, "testcase")) for t in filled)
        ):
            self._heads = [key_of(text, labels.HEADER) for text in texts]
            self._use_up(row.cells)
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
            self._fields(key, cells, texts, row)
        elif flow:
            self._section, self._flow = "flow", flow[1]
            self._add("flow", self._flow, cells[1:], row).heads = cells[0]
        elif last := self._continued_field(texts, row):
            last.cells[0] += continuing([line for cell in cells[1:] for line in cell])
        elif self._section == "procedure" and self._steps:
            self._step_row(self._steps, cells, texts, row)
        elif self._section in CONDITION_PARTS and len(cells) > 1:
            self._condition(cells, texts, row)
        elif self._section in CONDITION_PARTS and any(line.marker for line in cells[0]):
            self._condition([[], *cells], ["", *texts], row)
        elif self._section == "history" and len(cells) > 2:
            self._revision(cells, texts, row)
        elif self._section in ("protocol", "closing", "result"):
            last = last_of(self.cases[-1], "protocol")
            label = "" if len(cells) == 1 else texts[0] or (last.label if last else "")
            piece = self._add("protocol", label, cells[len(cells) > 1 :], row)
            piece.heads = cells[0] if len(cells) > 1 else []
        elif self._section == "flow":
            self._add("flow", self._flow, cells, row)
        elif self._section == "references" and len(cells) > 1:
            self._add("references", "", cells, row)
        else:
            self._add("loose", self._section, cells, row)

    def _fields(self, key: str, cells: list[Cell], texts: list[str], row: Row) -> None:
        """A label has one cell as its value. More labels and values may follow in the same row."""
        filled = [index for index, cell in enumerate(cells) if cell and index > 0]
        pairs = list(zip([0, *filled[1::2]], filled[::2], strict=False))
        keys = [key_of(texts[label], labels.HEADER) for label, _ in pairs]
        if not filled:
            self._add("field", key, [[]], row).heads = cells[0]
        elif not all(keys):
            self._add("loose", self._section, cells, row)
        else:
            for own, (label, value) in zip(keys, pairs, strict=True):
                self._add("field", own or key, [[*cells[value]]], row).heads = cells[label]

    def _continued_field(self, texts: list[str], row: Row) -> Piece | None:
        """A row with no label and one text goes on with the field right above it."""
        if len(texts) < 2 or texts[0] or sum(map(bool, texts)) > 1:
            return None
        last = last_of(self.cases[-1], "field")
        between = takewhile(lambda piece: piece is not last, reversed(self.cases[-1]))
        if last is None or any(piece.part == "loose" and piece.cells[1:] for piece in between):
            return None
        return last if last.table == row.table else None

    def _step_row(self, steps: StepTable, cells: list[Cell], texts: list[str], row: Row) -> None:
        if row.table != steps.table and steps.goes_on_in(row):
            steps = self._steps = replace(steps, table=row.table)
        if row.table == steps.table or (len(cells) == 1 and is_remark(texts[0])):
            steps.take(row, self.cases[-1])
            return
        if row.heading or len(cells) > 1:
            self._section = ""
        self._add("loose", self._section, cells, row)

    def _revision(self, cells: list[Cell], texts: list[str], row: Row) -> None:
        if (
            not texts[0]
            and (last := last_of(self.cases[-1], "history"))
            and len(last.cells) == len(cells)
        ):
            last.cells = [old + continuing(new) for old, new in zip(last.cells, cells, strict=True)]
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
        self._use_up([cell for cell, box in zip(cells[1:], boxes[1:], strict=True) if box])
        last = last_of(self.cases[-1], self._section)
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
            last.cells[0] += continuing(value)
            last.doubts.append("two rows are taken as one condition")
        else:
            piece = self._add(self._section, texts[0], [value], row)
            piece.boxed, piece.heads = any(boxes), cells[0]
