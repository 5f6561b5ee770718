"""Walks down the rows of a document, and tells by their labels which part of a case each is."""

import re

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.assembly import draft_of
from tcdsl.importer.recognition.draft import Draft
from tcdsl.importer.recognition.labels import is_stock, key_of, pattern
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.pieces import CONDITION_PARTS, Piece, continuing, last_of
from tcdsl.importer.recognition.step_table import StepTable
from tcdsl.importer.sources.cells import BOX, Cell, Row, Sheet, text_of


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
        draft_of(pieces + (stray if pieces is cases[0] else []), language, joiner)
        for pieces in cases
    ]


class _Walk:
    def __init__(self, joiner: Joiner) -> None:
        self._joiner = joiner
        self.cases: list[list[Piece]] = [[]]
        self._section = "form-title"
        self._flow = ""
        self._steps: StepTable | None = None
        self._heads: list[str | None] = []
        """Of a header whose labels stand above their values."""

    def _add(self, part: str, label: str, cells: list[Cell], row: Row) -> None:
        self.cases[-1].append(Piece(part, label, cells, [row.doubt] if row.doubt else []))

    def take(self, row: Row) -> None:
        cells = row.cells
        texts = [self._joiner.text(cell) for cell in cells]
        if not any(
            any(line.whole or line.picture for line in cell) for cell in cells
        ) or self._column_heads(texts, row):
            return
        # The table of references names the start conditions as one of its rows.
        listed = self._section == "references" and len(cells) > 1
        if not listed and (section := self._section_of(texts[0])):
            self._enter(section)
            cells, texts = cells[1:], texts[1:]
            if all(is_stock(text, (*labels.STOCK, *labels.COLUMNS)) for text in texts):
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
                if key or not is_stock(text, ("testcase",)):
                    self._add("field" if key else "loose", key or "", [cell], row)
            self._heads = []
            return
        self._place(cells, texts, row)

    def _section_of(self, text: str) -> str | None:
        # The title of a table may go on: "Testablauf – Schritt 3, …", or with the legend.
        title = re.sub(rf"\s+(?:–\s+{pattern('step')}.*|{pattern('legend')})$", "", text[:300])
        section = key_of(title, labels.SECTIONS)
        # Among the protocol's fields, "Testende" asks for a time.
        return None if section == "postconditions" and self._section == "protocol" else section

    def _enter(self, section: str) -> None:
        if section == "form-title" and any(piece.part == "step" for piece in self.cases[-1]):
            self.cases.append([])
        self._section = section

    def _column_heads(self, texts: list[str], row: Row) -> bool:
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
            self._section, self._steps = "procedure", StepTable(columns, row.lefts)
        elif (
            self._section == "form-title"
            and len(filled) > 2
            and all(key_of(t, (*labels.HEADER, "testcase")) for t in filled)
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
        elif len(cells) > 1 and not texts[0] and (last := last_of(self.cases[-1], "field")):
            last.cells[0] += continuing([line for cell in cells[1:] for line in cell])
        elif self._section == "procedure" and self._steps:
            self._steps.take(row, self.cases[-1])
        elif self._section in CONDITION_PARTS and len(cells) > 1:
            self._condition(cells, texts, row)
        elif self._section in CONDITION_PARTS and any(line.marker for line in cells[0]):
            self._condition([[], *cells], ["", *texts], row)
        elif self._section == "history" and len(cells) > 2:
            self._revision(cells, texts, row)
        elif self._section in ("protocol", "closing", "result"):
            last = last_of(self.cases[-1], "protocol")
            label = "" if len(cells) == 1 else texts[0] or (last.label if last else "")
            self._add("protocol", label, cells[len(cells) > 1 :], row)
        elif self._section == "flow":
            self._add("flow", self._flow, cells, row)
        # The table of references is made from the steps; `conversion.py` sees if it had more.
        elif self._section != "references" or len(cells) == 1:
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
            self._add(self._section, texts[0], [value], row)
            self.cases[-1][-1].boxed = any(boxes)
