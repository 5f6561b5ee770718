"""The words that generated modules are written in. Released modules must keep running."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, ClassVar

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.expectation import Expectation

if TYPE_CHECKING:
    import pytest


@dataclass(frozen=True, eq=False, kw_only=True)
class Point:
    """One thing to do or to check; each is a test of its own."""

    kind: ClassVar[str]
    line: int
    key: str = ""
    """Its box or blank on the form."""
    when: Mapping[str, bool] = field(default_factory=dict)
    optional: bool = False
    time_limit: str = ""
    """A heading or a loose text that sets a time limit for it."""


@dataclass(frozen=True, eq=False)
class Action(Point):
    kind = "action"
    actor: str
    text: str
    _: KW_ONLY
    evidence: Expectation | None = None


@dataclass(frozen=True, eq=False)
class Check(Point):
    kind = "check"
    interface: str
    text: str
    _: KW_ONLY
    under: str = ""
    """The heading, which may say when to look."""
    evidence: Expectation | None = None


@dataclass(frozen=True, eq=False)
class Reading(Point):
    kind = "reading"
    text: str
    _: KW_ONLY
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True, eq=False)
class Level(Point):
    kind = "level"
    any_of: list[str]


@dataclass(frozen=True, eq=False)
class Mode(Point):
    kind = "mode"
    any_of: list[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Speed(Point):
    kind = "speed"
    minimum: float | None = None
    maximum: float | None = None
    target: float | None = None
    tolerance: float = 0
    record: str = ""
    """The blank that takes the speed that was observed."""


@dataclass(frozen=True, eq=False)
class Info:
    """For the reader: it is neither done nor checked."""

    text: str


StatePoint = Level | Mode | Speed
Prose = Action | Check | Reading


@dataclass(frozen=True, eq=False)
class Section:
    """A step, the start conditions or the end state."""

    step: str
    points: tuple[Point, ...]

    @property
    def title(self) -> str:
        names = {PRECONDITIONS: "start conditions", POSTCONDITIONS: "end state"}
        return names.get(self.step, f"step {self.step}")

    def test_names(self) -> Iterator[str]:
        kinds = [point.kind for point in self.points]
        for index, kind in enumerate(kinds):
            yield kind if kinds.count(kind) == 1 else f"{kind}-{kinds[: index + 1].count(kind)}"


@dataclass(eq=False, kw_only=True)
class Scenario:
    case: str
    title: str
    version: str
    fingerprint: str
    language: str
    file: str
    timeout: float
    campaign: str = ""
    features: Mapping[str, bool] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    recorder: Mapping[str, str] = field(default_factory=dict)
    """The settings under [recordings] that name no column."""
    sections: list[Section] = field(default_factory=list)
    handout: str = ""
    """All that the module was made from, packed. Modules of release 1 have none."""
    basis: Mapping[str, str] = field(default_factory=dict)
    """The definitions and settings that it was built with, for the run's record."""

    def start(self, *lines: Point | Info) -> "pytest.MarkDecorator":
        return self.step(PRECONDITIONS, *lines)

    def end(self, *lines: Point | Info) -> "pytest.MarkDecorator":
        return self.step(POSTCONDITIONS, *lines)

    def step(self, number: str, *lines: Point | Info) -> "pytest.MarkDecorator":
        """The scenario keeps the step, so that a later one can be selected and still be reached."""
        import pytest

        section = Section(number, tuple(line for line in lines if isinstance(line, Point)))
        self.sections.append(section)
        return pytest.mark.parametrize("point", section.points, ids=list(section.test_names()))

    def points(self) -> list[Point]:
        return [point for section in self.sections for point in section.points]

    def section_of(self, point: Point) -> Section:
        return next(section for section in self.sections if point in section.points)
