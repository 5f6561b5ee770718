"""Cases and steps as they were found, still made of the source's lines."""

from dataclasses import dataclass, field

from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Cell, Line, text_of


@dataclass(slots=True)
class Value:
    """A cell with its role, and the head or label that gave it that role."""

    role: Role
    label: str
    lines: Cell


def lines_in(values: list[Value], role: Role) -> Cell:
    return [line for value in values if value.role is role for line in value.lines]


def is_filled(cell: Cell) -> bool:
    return any(line.whole or line.picture for line in cell)


@dataclass(slots=True)
class Step:
    number: str = ""
    action: Cell = field(default_factory=list)
    expected: Cell = field(default_factory=list)
    others: list[Value] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Case:
    values: list[Value] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    heading: Line | None = None
    used_up: list[Line] = field(default_factory=list)
    """Labels, heads and numbers."""
    is_prose: bool = False
    """Whether it is only text under a label, with no name and no expected result."""
    doubts: list[str] = field(default_factory=list)

    def text(self, role: Role) -> str:
        return text_of(lines_in(self.values, role))

    @property
    def is_named(self) -> bool:
        return bool(self.text(Role.ID) or self.text(Role.TITLE))

    @property
    def has_steps(self) -> bool:
        """Also those that are still in a card's cell."""
        return bool(self.steps or self.text(Role.ACTION) or self.text(Role.EXPECTED))
