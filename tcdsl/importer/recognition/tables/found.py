"""Cases and steps as they were found, still made of the source's lines."""

from dataclasses import dataclass, field

from tcdsl.importer.recognition.tables.headings import Heading, Rank
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Cell, Line, text_of


@dataclass(slots=True)
class Value:
    """A cell with its role, and the head or label that gave it that role."""

    role: Role
    label: str
    lines: Cell
    heads: Cell = field(default_factory=list)
    """The cell of its label, if that is understood or will be quoted."""
    is_guess: bool = False
    """Only its shape speaks for the role."""
    is_loose: bool = False
    """Its label is not listed, but has a telling word."""
    is_chapter: bool = False
    """Its label is a heading, so it goes on until the next."""
    repeats_label: bool = False
    """Its label is the head of a column, and a value above it has that too."""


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
    heading: Heading | None = None
    used_up: list[Line] = field(default_factory=list)
    """Labels, heads and numbers."""
    long_labels: list[str] = field(default_factory=list)
    """Those of its labels and heads that say more than their role."""
    unknown: list[Value] = field(default_factory=list)
    """The values of its card whose labels have no role. One right above a result is a guess."""
    labels: set[str] = field(default_factory=set)
    """The keys of all its labels and heads."""
    is_prose: bool = False
    """Whether nothing but a label or a head speaks for it: it has no card and no expected result."""
    is_listed: bool = False
    """Whether it is a row of a table with no column of actions, which may only sum up the cases."""
    may_be_many: bool = False
    """Whether nothing in its table says that the rows are steps, and not cases."""
    doubts: list[str] = field(default_factory=list)

    def add(self, other: "Case") -> None:
        self.heading = self.heading or other.heading
        self.values += other.values
        self.steps += other.steps
        self.used_up += other.used_up
        self.long_labels += other.long_labels
        self.labels |= other.labels
        self.doubts += other.doubts
        self.is_prose, self.is_listed = other.is_prose, other.is_listed
        self.may_be_many = other.may_be_many

    def text(self, role: Role) -> str:
        return text_of(lines_in(self.values, role))

    @property
    def stated_id(self) -> str:
        return self.text(Role.ID) or (self.heading.id if self.heading else "")

    @property
    def is_named(self) -> bool:
        return bool(self.text(Role.ID) or self.text(Role.TITLE))

    @property
    def is_called(self) -> bool:
        """Whether a label or a heading says that it is a test case."""
        return self.is_named or (self.heading is not None and self.heading.rank is Rank.NAMED)

    @property
    def is_in_doubt(self) -> bool:
        """Whether it may be many cases, and has no name that speaks against that."""
        return self.may_be_many and not (self.stated_id or self.is_called)

    @property
    def has_steps(self) -> bool:
        """Also those that are still in a card's cell."""
        own = (v for v in self.values if v.role in (Role.ACTION, Role.EXPECTED) and not v.is_guess)
        return bool(self.steps) or any(text_of(value.lines) for value in own)
