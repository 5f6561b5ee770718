"""The rows under the column heads of the test procedure."""

import re
from dataclasses import dataclass, replace

from tcdsl.importer.recognition.labels import ANSWERS, COLUMNS, is_stock, pattern
from tcdsl.importer.recognition.pieces import USED_UP, Piece, continuing, last_of
from tcdsl.importer.sources.cells import Cell, Row, text_of
from tcdsl.language.lines import STEP_NUMBER

_NUMBER = rf"(?:{pattern('step')}\s*)?({STEP_NUMBER})[.)]?"


@dataclass(frozen=True, slots=True)
class StepTable:
    """A step's piece has its description, then an interface and checkpoints for each check."""

    columns: list[str | None]
    lefts: list[float]
    table: int | None

    def goes_on_in(self, row: Row) -> bool:
        """Whether a row of a later table is a step, as where a page break parts the table."""
        if len(row.cells) != len(self.columns) or "step" not in self.columns:
            return False
        written = text_of(row.cells[self.columns.index("step")])
        return not written or re.match(_NUMBER + r"(?:$|\s*\()", written) is not None

    def take(self, row: Row, pieces: list[Piece]) -> None:
        columns, doubts = self._columns_of(row)
        kept = [_without_empty_notes(cell) for cell in row.cells]
        blanks = [cell[len(own) :] for cell, own in zip(row.cells, kept, strict=True)]
        pieces.append(Piece(USED_UP, "", blanks))
        row = replace(row, cells=kept)
        by_column = dict(reversed(list(zip(columns, row.cells, strict=False))))
        own = [by_column.get(column, []) for column in COLUMNS[:4]]
        number, description, interface, checks = own
        requirements = by_column.get("requirements", [])
        written, last = text_of(number), last_of(pieces, "step")
        match = re.fullmatch(_NUMBER, written)
        continued = not written or re.search(rf"\({pattern('continued')}\)", written)
        filled = [cell for cell in row.cells if cell]
        if not match and len(filled) == 1 and (len(row.cells) < 3 or len(written) > 12):
            pieces.append(Piece("remark", "", filled))
            return
        if last and continued and "step" in columns:
            _continue(last, description, interface, checks, row)
            last.requirements = last.requirements + requirements
            if re.fullmatch(rf"(?:{_NUMBER})?\s*\({pattern('continued')}\)", written):
                last.heads = last.heads + number
        else:
            count = sum(piece.part == "step" for piece in pieces)
            if not match:
                doubts.append(f"the source numbers this step “{written}”")
            step = Piece("step", match[1] if match else str(count + 1), own[1:], doubts)
            step.heads, step.requirements = number, requirements
            pieces.append(step)
            for name, at in (("description", 0), ("interface", -2), ("checkpoints", -1)):
                if last and any(columns[i] == name for i in row.spanned):
                    step.cells[at] = last.cells[at]
                    if name != "interface":
                        doubt = f"one cell with the {name} spans this step and the one before"
                        step.doubts.append(doubt)
        for cell in row.cells:
            if all(cell is not taken for taken in (*own, requirements)):
                is_answer = is_stock(text_of(cell), ANSWERS)
                pieces.append(Piece(USED_UP if is_answer else "loose", "", [cell]))

    def _columns_of(self, row: Row) -> tuple[list[str | None], list[str]]:
        doubts = [row.doubt] if row.doubt else []
        if len(row.cells) == len(self.columns):
            return self.columns, doubts
        if row.lefts and self.lefts:
            nearest = (
                min((abs(x - left), i) for i, x in enumerate(self.lefts))[1] for left in row.lefts
            )
            return [self.columns[i] for i in nearest], [*doubts, "this row has merged cells"]
        unknown: list[str | None] = [None] * len(row.cells)
        return [*self.columns, *unknown], [
            *doubts,
            "this row's cells do not match the column heads",
        ]


def _without_empty_notes(cell: Cell) -> Cell:
    """Our forms end a step with blanks for its time and remark. Filled in, they are kept."""
    blanks = rf"{pattern('step-time')}:[\s….]*{pattern('step-remark')}:[\s….]*"
    # In a PDF, the remark's second dotted line is a line of its own.
    for start in range(max(len(cell) - 2, 0), len(cell)):
        if cell[start].text and re.fullmatch(blanks, text_of(cell[start:])):
            return cell[:start]
    return cell


def _continue(step: Piece, description: Cell, interface: Cell, checks: Cell, row: Row) -> None:
    # A row inside a merged cell is a row of its own; one with no such cell was cut off the last.
    def added(cell: Cell) -> Cell:
        return cell if row.spanned else continuing(cell)

    step.cells[0] = step.cells[0] + added(description)
    if interface and step.cells[-2] and text_of(interface) != text_of(step.cells[-2]):
        step.cells += interface, checks
    else:
        if step.cells[-2]:
            step.heads = step.heads + interface  # It only repeats the one above.
        step.cells[-2:] = step.cells[-2] or interface, step.cells[-1] + added(checks)
