"""The series of states that a recording must show, and the rows in which each may lie."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from tcdsl.bench.marks import Marks
from tcdsl.bench.outcome import outside_branch
from tcdsl.bench.scenario import Level, Mode, Point, Scenario, Section, StatePoint
from tcdsl.bench.states import stages
from tcdsl.checks.etcs import tables
from tcdsl.model.point_status import PointStatus

NO_POWER = "NP"
_MISHAPS = {"TR", "PT", "SF", "IS"}

State = Sequence[Level | Mode]


@dataclass(frozen=True, slots=True)
class Stage:
    """The points of one section that must hold at one time."""

    index: int
    """Of its section."""
    section: Section
    points: list[StatePoint]
    state: State
    """Its own level and mode. One that it leaves out is that of a stage before or after it."""
    rows: range
    """Where the `step` column puts it; without one, all rows."""
    marked: bool
    """Whether the `step` column names its section."""
    optional: State
    """What may or may not be seen on the way here."""


def stages_of(scenario: Scenario, marks: Marks, features: Mapping[str, bool]) -> list[Stage]:
    """Returns the stages in order, up to the first section whose state needs a missing feature."""
    found: list[Stage] = []
    optional_since_last_stage: list[Level | Mode] = []
    for index, section in enumerate(scenario.sections):
        if _state_needs_missing_feature(section, features):
            break
        applying = [point for point in section.points if not outside_branch(point, features)]
        own_optional = [point for point in _levels_and_modes(applying) if point.optional]
        if not found:
            optional_since_last_stage = []
        optional_since_last_stage += own_optional
        for points in stages(applying):
            stage = Stage(
                index=index,
                section=section,
                points=points,
                state=[point for point in _levels_and_modes(points) if point.any_of],
                rows=marks.rows_of(index),
                marked=marks.is_marked(index),
                optional=optional_since_last_stage,
            )
            found.append(stage)
            optional_since_last_stage = list(own_optional)
    return _with_implied_states(found)


def _levels_and_modes(points: Iterable[Point]) -> State:
    return [point for point in points if isinstance(point, Level | Mode)]


def _state_needs_missing_feature(section: Section, features: Mapping[str, bool]) -> bool:
    for point in _levels_and_modes(section.points):
        outside = outside_branch(point, features)
        if outside and outside.status == PointStatus.OPEN:
            return True
    return False


def _with_implied_states(named: Sequence[Stage]) -> list[Stage]:
    """Gives each stage the level and the mode that it leaves out, as far as the others imply them."""
    completed = list(named)
    for kind in (Level, Mode):
        earlier = _last_named(named, kind)
        later = _last_named(named[::-1], kind)[::-1]
        for at, stage in enumerate(named):
            if values := _implied_values(stage, kind, earlier[at], later[at]):
                implied = kind(values, line=stage.points[0].line)
                completed[at] = replace(stage, state=[*completed[at].state, implied])
    return completed


def _last_named(series: Sequence[Stage], kind: type[Level | Mode]) -> list[list[str]]:
    """Returns for each stage the levels, or the modes, that were last named up to there."""
    found = []
    values: list[str] = []
    for stage in series:
        for point in stage.state:
            if isinstance(point, kind):
                values = point.any_of
        found.append(values)
    return found


def _implied_values(
    stage: Stage, kind: type[Level | Mode], earlier: list[str], later: list[str]
) -> list[str]:
    """Returns the levels, or the modes, that a stage allows without naming them. Empty: any."""
    if any(isinstance(point, kind) for point in stage.state):
        return []
    if not earlier or earlier == [NO_POWER]:
        return []
    if stage.state and not later:
        # With nothing later to go by, a new mode may bring any level,
        # and a new level any mode but that of a mishap.
        if kind is Level:
            return []
        later = sorted(tables(None).mode_levels.keys() - _MISHAPS)
    return list(dict.fromkeys([*earlier, *later]))
