"""The rows of a document once it is known which part of a case each is."""

from dataclasses import dataclass, field

from tcdsl.importer.sources.cells import Cell

CONDITION_PARTS = ("preconditions", "postconditions")


@dataclass(slots=True)
class Piece:
    """A row with the rows that continue it."""

    part: str
    label: str
    cells: list[Cell]
    doubts: list[str] = field(default_factory=list)
    boxed: bool = False


def last_of(pieces: list[Piece], part: str) -> Piece | None:
    """The latest piece, if it is of this part. Stray text between two rows does not part them."""
    last = next((piece for piece in reversed(pieces) if piece.part != "loose"), None)
    return last if last and last.part == part else None


def continuing(cell: Cell) -> Cell:
    """Its first line may be the rest of a paragraph that the page break cut."""
    for line in cell[:1]:
        line.joins, line.after_gap, line.after_page = None, line.text.endswith(":"), True
    return cell
