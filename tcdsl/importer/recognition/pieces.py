"""The rows of a document once it is known which part of a case each is."""

from dataclasses import dataclass, field

from tcdsl.importer.sources.cells import Cell

USED_UP = "used up"
"""The part of labels, column heads and boxes, which need no entry."""
CONDITION_PARTS = ("preconditions", "postconditions")


@dataclass(slots=True)
class Piece:
    """A row with the rows that continue it."""

    part: str
    label: str
    cells: list[Cell]
    doubts: list[str] = field(default_factory=list)
    boxed: bool = False
    heads: Cell = field(default_factory=list)
    """The lines that its label was read from."""
    requirements: Cell = field(default_factory=list)
    """Of a step, from a column of their own."""
    table: int | None = None


def last_of(pieces: list[Piece], part: str) -> Piece | None:
    """The latest piece, if it is of this part. Stray text between two rows does not part them."""
    last = next((piece for piece in reversed(pieces) if piece.part not in ("loose", USED_UP)), None)
    return last if last and last.part == part else None


def continuing(cell: Cell) -> Cell:
    """Its first line may be the rest of a paragraph that the page break cut."""
    for line in cell[:1]:
        line.joins, line.after_gap, line.after_page = None, line.text.endswith(":"), True
    return cell
