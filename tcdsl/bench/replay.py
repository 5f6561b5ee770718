"""Checks a scenario against a recording: its states in order, and no other between them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tcdsl.bench.outcome import Outcome, outside_branch
from tcdsl.bench.recording import Recording, Sample
from tcdsl.bench.scenario import Action, Level, Mode, Point, Scenario, Section, Speed, StatePoint
from tcdsl.bench.states import Observed, holds, mismatch, stages
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.spelling import fold, suggestion

_START = ("0", "start", "pre", PRECONDITIONS, "startbedingungen")
_END = ("end", "ende", "post", POSTCONDITIONS, "testende")

State = Sequence[Level | Mode]


@dataclass(frozen=True, slots=True)
class _Stage:
    section: Section
    points: list[StatePoint]
    state: State
    """Its own level and mode; if it states neither, those of the stage before."""
    rows: range
    """Where the `step` column puts it; without one, all rows."""
    marked: bool


def replay(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> dict[Point, Outcome]:
    walk = _Walk(recording)
    last = walk.through(list(_stages(scenario, recording, features)))
    outcomes: dict[Point, Outcome] = {}
    stopped = ""
    for section in scenario.sections:
        for point in section.points:
            outcomes[point] = (
                outside_branch(point, features)
                or walk.outcomes.get(point)
                or _unseen(point, stopped)
            )
        if section is last:
            stopped = f"the state of {section.title} failed"
    return outcomes


def _unseen(point: Point, stopped: str) -> Outcome:
    if point.optional:
        return Outcome("aside", "optional, and a recording cannot show it")
    if stopped:
        return Outcome("open", f"not reached: {stopped}")
    if isinstance(point, Action):
        return Outcome("assumed", "counts as performed")
    if isinstance(point, StatePoint):
        return Outcome("open", "the states up to here depend on a feature that is not given")
    return Outcome("open", "a recording cannot show it")


def _stages(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> Iterator[_Stage]:
    """Ends where a feature that is not given leaves the expected states unknown."""
    marks, count = _marks(scenario, recording), len(recording.samples)
    state: State = ()
    for index, section in enumerate(scenario.sections):
        outside = {point: outside_branch(point, features) for point in section.points}
        if any(
            o and o.status == "open" and isinstance(p, Level | Mode) for p, o in outside.items()
        ):
            yield _Stage(section, [], (), range(0), False)
            return
        begin = max((row for i, row in marks.items() if i <= index), default=0)
        end = min((row for i, row in marks.items() if i > index), default=count)
        for points in stages(point for point, reason in outside.items() if not reason):
            state = [p for p in points if isinstance(p, Level | Mode) and p.any_of] or state
            yield _Stage(section, points, state, range(begin, end), index in marks)


def _marks(scenario: Scenario, recording: Recording) -> dict[int, int]:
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


def _observed(point: StatePoint, sample: Sample) -> Observed:
    return {"level": sample.level, "mode": sample.mode, "speed": sample.speed}[point.kind]


def _fits(state: State, sample: Sample) -> bool:
    return all(holds(point, _observed(point, sample)) for point in state)


class _Walk:
    def __init__(self, recording: Recording) -> None:
        self._file, self._samples = recording.file, recording.samples
        self._at = 0
        self._before: State | None = None
        """The state that may go on until the next one comes. None: any, before the test starts."""
        self.outcomes: dict[Point, Outcome] = {}

    def through(self, expected: list[_Stage]) -> Section | None:
        """Gives the section that failed."""
        for stage, following in zip(expected, [*expected[1:], None], strict=False):
            if not stage.points:
                break
            if self._is_unlogged(stage):
                reason = Outcome("open", "recorders do not log the mode NP")
                self.outcomes |= dict.fromkeys(stage.points, reason)
                self._before = self._before or stage.state
                continue
            wrong = self._reach(stage)
            if wrong is None and (following is None or following.rows.start > stage.rows.start):
                wrong = self._stay(stage, stage.rows.stop if following else len(self._samples))
            if wrong is not None:
                self._fail(stage, self._samples[wrong])
                return stage.section
            self._pass(stage)
            self._before = stage.state or self._before
        return None

    def _is_unlogged(self, stage: _Stage) -> bool:
        off = any(isinstance(p, Mode) and p.any_of == ["NP"] for p in stage.state)
        return off and not any(sample.mode == "NP" for sample in self._samples[self._at :])

    def _reach(self, stage: _Stage) -> int | None:
        """Moves on to the stage's state. Gives the row that stands in the way."""
        # A step that the column leaves out may have reached its state just as the next began.
        stop = min(stage.rows.stop + (not stage.marked), len(self._samples))
        for row in range(self._at, stop):
            if _fits(stage.state, self._samples[row]):
                if row >= stage.rows.start:
                    self._at = row
                    return None
            elif not self._may_pass(row, stage.state):
                return row
        return self._at if self._before is None else max(stop - 1, self._at)

    def _may_pass(self, row: int, coming: State) -> bool:
        sample = self._samples[row]
        if self._before is None or _fits(self._before, sample):
            return True
        unknown = sample.level is None or sample.mode is None
        # A recorder may log the new level and the new mode of one instant in two rows.
        instant = any(later.time == sample.time for later in self._samples[row + 1 : row + 2])
        return (unknown or instant) and all(
            _observed(point, sample) is None
            or any(p.kind == point.kind and _fits([p], sample) for p in (*self._before, *coming))
            for point in (*self._before, *coming)
        )

    def _stay(self, stage: _Stage, stop: int) -> int | None:
        rows = range(self._at, stop)
        return next((row for row in rows if not _fits(stage.state, self._samples[row])), None)

    def _where(self, sample: Sample) -> str:
        text = f", “{sample.text}”" if sample.text else ""
        return f"at {sample.time} ({self._file}:{sample.line}{text})"

    def _fail(self, stage: _Stage, sample: Sample) -> None:
        self.outcomes |= dict.fromkeys(stage.points, Outcome("open", "the state was not reached"))
        for point in stage.state:
            if not _fits([point], sample):
                message = f"{mismatch(point, _observed(point, sample))} {self._where(sample)}"
                blamed = point if point in stage.points else stage.points[0]
                self.outcomes[blamed] = Outcome("failed", message)

    def _pass(self, stage: _Stage) -> None:
        for point in stage.points:
            if isinstance(point, Speed):
                self.outcomes[point] = self._speed(point, stage)
            elif point.any_of:
                self.outcomes[point] = Outcome("passed")
            else:
                self.outcomes[point] = Outcome(
                    "open", f"a recording cannot show that there is no {point.kind}"
                )

    def _speed(self, point: Speed, stage: _Stage) -> Outcome:
        stop = self._stay(stage, stage.rows.stop) or max(stage.rows.stop, self._at + 1)
        rows = [row for row in range(self._at, stop) if self._samples[row].speed is not None]
        if not stage.marked and stage.section.step in (PRECONDITIONS, POSTCONDITIONS):
            rows = rows[:1] if stage.section.step == PRECONDITIONS else rows[-1:]
        if not rows:
            return Outcome("open", "the recording has no speed here")
        good = [row for row in rows if holds(point, self._samples[row].speed)]
        bad = sorted(set(rows) - set(good))
        if good and point.target is not None:
            self._at, bad = good[0], []
        elif good and bad and not stage.marked:
            return Outcome(
                "open", "the speed is within its bound only at times; add a `step` column"
            )
        elif good:
            # A step may begin beyond its bound, as when it is about braking.
            bad = [row for row in bad if row > good[0]]
        sample = self._samples[
            bad[-1] if bad else good[0] if point.target is not None else good[-1]
        ]
        if bad:
            return Outcome(
                "failed", f"{mismatch(point, sample.speed)} {self._where(sample)}", sample.speed
            )
        return Outcome("passed", value=sample.speed)
