"""The series of states that a recording must show, and the rows in which each may lie."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tcdsl.bench.outcome import outside_branch
from tcdsl.bench.recording import Recording
from tcdsl.bench.scenario import Level, Mode, Scenario, Section, StatePoint
from tcdsl.bench.states import stages
from tcdsl.checks.etcs import tables
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.spelling import fold, suggestion

_START = ("0", "start", "pre", PRECONDITIONS, "startbedingungen")
_END = ("end", "ende", "post", POSTCONDITIONS, "testende")
_MISHAPS = {"TR", "PT", "SF", "IS"}

State = Sequence[Level | Mode]


@dataclass(frozen=True, slots=True)
class Stage:
    index: int
    """Of its section."""
    section: Section
    points: list[StatePoint]
    state: State
    """Its own level and mode. One that it leaves out is that of a stage before or after it."""
    rows: range
    """Where the `step` column puts it; without one, all rows."""
    marked: bool
    optional: State
    """What may or may not be seen on the way here."""


def marks_of(scenario: Scenario, recording: Recording) -> dict[int, int]:
    """The first row of each section that the `step` column names."""
    indices = {fold(section.step): index for index, section in enumerate(scenario.sections)}
    indices = (
        dict.fromkeys(_START, indices.get(PRECONDITIONS, -1))
        | dict.fromkeys(_END, indices.get(POSTCONDITIONS, len(indices)))
        | indices
    )
    marks: dict[int, int] = {}
    for row, sample in enumerate(recording.samples):
        if name := fold(sample.step).removeprefix("schritt").removeprefix("step").strip():
            span = Span(recording.file, sample.line)
            # A spreadsheet or a data frame may have made 3.0 of step 3.
            name = name if name in indices else name.removesuffix(".0").removesuffix(",0")
            if name not in indices:
                hint = suggestion(name, indices, "write a step's number, `start` or `end`")
                raise InputError(error("file", span, f"the case has no step `{sample.step}`", hint))
            if indices[name] < max(marks, default=-1):
                raise InputError(error("file", span, f"step `{sample.step}` follows a later step"))
            marks.setdefault(indices[name], row)
    return marks


def stages_of(
    scenario: Scenario, marks: Mapping[int, int], rows: int, features: Mapping[str, bool]
) -> list[Stage]:
    """They end where a feature that is not given leaves the expected states unknown."""
    found: list[tuple[int, list[StatePoint]]] = []
    optional: list[tuple[int, Level | Mode]] = []
    for index, section in enumerate(scenario.sections):
        outside = {point: outside_branch(point, features) for point in section.points}
        if any(
            o and o.status == "open" and isinstance(p, Level | Mode) for p, o in outside.items()
        ):
            break
        applying = [point for point, reason in outside.items() if not reason]
        found += ((index, points) for points in stages(applying))
        optional += ((index, p) for p in applying if isinstance(p, Level | Mode) and p.optional)
    named = [[p for p in points if isinstance(p, Level | Mode) and p.any_of] for _, points in found]
    return [
        Stage(
            index,
            scenario.sections[index],
            points,
            [*named[at], *_unnamed(named, at, points[0].line)],
            _window(index, marks, rows),
            index in marks,
            [point for own, point in optional if found[max(at - 1, 0)][0] <= own <= index],
        )
        for at, (index, points) in enumerate(found)
    ]


def _window(index: int, marks: Mapping[int, int], rows: int) -> range:
    begin = max((row for i, row in marks.items() if i <= index), default=0)
    return range(begin, min((row for i, row in marks.items() if i > index), default=rows))


def _unnamed(named: Sequence[State], at: int, line: int) -> list[Level | Mode]:
    found: list[Level | Mode] = []
    for kind in (Level, Mode):
        values = [[v for p in state if isinstance(p, kind) for v in p.any_of] for state in named]
        before = next(filter(None, reversed(values[:at])), [])
        after = next(filter(None, values[at:]), [])
        if values[at] or not before or before == ["NP"]:
            continue
        if not after and named[at] and kind is Level:
            continue
        # With no later mode to go by, a new level may bring any mode but that of a mishap.
        others = after or (sorted(tables(None).mode_levels.keys() - _MISHAPS) if named[at] else [])
        found.append(kind(list(dict.fromkeys([*before, *others])), line=line))
    return found
