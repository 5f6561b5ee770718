"""Checks a scenario against a recording: its states in order, and no other between them."""

from collections.abc import Mapping

from tcdsl.bench.expectations import Stage, State, marks_of, stages_of
from tcdsl.bench.outcome import Outcome, outside_branch
from tcdsl.bench.recording import Recording, Sample
from tcdsl.bench.scenario import Action, Mode, Point, Scenario, Speed, StatePoint
from tcdsl.bench.states import Observed, holds, mismatch
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS


def replay(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> dict[Point, Outcome]:
    walk = _Walk(scenario, recording, features)
    last, reason = walk.through(stages_of(scenario, walk.marks, len(recording.samples), features))
    return {
        point: outside_branch(point, features)
        or (index <= last and walk.outcomes.get(point))
        or _unseen(point, reason if index > last else "")
        for index, section in enumerate(scenario.sections)
        for point in section.points
    }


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


def _binds(point: Point, features: Mapping[str, bool]) -> bool:
    outside = outside_branch(point, features)
    return not point.optional and (outside is None or outside.status == "open")


def _observed(point: StatePoint, sample: Sample) -> Observed:
    return {"level": sample.level, "mode": sample.mode, "speed": sample.speed}[point.kind]


def _fits(state: State, sample: Sample) -> bool:
    return all(holds(point, _observed(point, sample)) for point in state)


def _fits_any(points: State, sample: Sample) -> bool:
    """Its level is one of theirs, and so is its mode."""
    return all(any(p.kind == q.kind and _fits([p], sample) for p in points) for q in points)


class _Walk:
    def __init__(
        self, scenario: Scenario, recording: Recording, features: Mapping[str, bool]
    ) -> None:
        self._sections, self._file, self._samples = (
            scenario.sections,
            recording.file,
            recording.samples,
        )
        self.marks = marks_of(scenario, recording)
        self._last_binding = max(
            (i for i, s in enumerate(self._sections) if any(_binds(p, features) for p in s.points)),
            default=-1,
        )
        """The last section that has a bearing on the verdict."""
        self._at = 0
        self._before: State | None = None
        """The state that may go on until the next one comes. None: any, before the test starts."""
        self.outcomes: dict[Point, Outcome] = {}

    def through(self, expected: list[Stage]) -> tuple[int, str]:
        """The last section of which the recording tells, and why it tells of no later one."""
        shown = max(self.marks, default=len(self._sections))
        for stage, following in zip(expected, [*expected[1:], None], strict=False):
            if self._is_unlogged(stage):
                reason = Outcome("open", "recorders do not log the mode NP")
                self.outcomes |= dict.fromkeys(stage.points, reason)
                self._before = self._before or stage.state
                continue
            own_rows = following is None or following.rows.start > stage.rows.start
            stays = self._before is None or _fits(stage.state, self._samples[self._at])
            wrong = self._reach(stage)
            end = stage.rows.stop if following else len(self._samples)
            left = self._stay(stage, end) if wrong is None and own_rows else None
            # Steps that state nothing may follow the last one that does, and may change the state.
            theirs = stage.rows.stop == end or (left or 0) >= stage.rows.stop
            excused = following is None and stage.index < self._last_binding and theirs
            if (row := wrong if excused or left is None else left) is not None:
                blamed = self._fail(stage, row, {other.index for other in expected})
                return blamed, f"the state of {self._sections[blamed].title} failed"
            self._pass(
                stage,
                stage.marked and own_rows,
                following is not None and following.section is stage.section,
            )
            self._before, shown = (
                stage.state or self._before,
                shown if stays else max(shown, stage.index),
            )
            if left is not None:
                return (
                    stage.index,
                    f"the state changes {self._where(self._samples[left])}, where the case states none",
                )
        if any(stage.index > shown and stage.section.step != POSTCONDITIONS for stage in expected):
            return shown, "the `step` column ends before this step"
        return len(self._sections), ""

    def _is_unlogged(self, stage: Stage) -> bool:
        off = any(isinstance(p, Mode) and p.any_of == ["NP"] for p in stage.state)
        return off and not any(sample.mode == "NP" for sample in self._samples[self._at :])

    def _reach(self, stage: Stage) -> int | None:
        """Moves on to the stage's state. Gives the row that stands in the way."""
        # A step that the column leaves out may have reached its state just as the next began.
        stop = min(stage.rows.stop + (not stage.marked), len(self._samples))
        for row in range(self._at, stop):
            if _fits(stage.state, self._samples[row]):
                if row >= stage.rows.start:
                    self._at = row
                    return None
            elif not self._may_pass(row, stage):
                return row
        return self._at if self._before is None else max(stop - 1, self._at)

    def _may_pass(self, row: int, stage: Stage) -> bool:
        sample, before = self._samples[row], self._before
        if before is None or _fits(before, sample) or self._is_optional(stage, sample):
            return True
        known = [p for p in (*before, *stage.state) if _observed(p, sample) is not None]
        starting = sample.level is None and all(
            earlier.level is None for earlier in self._samples[:row]
        )
        # A recorder may log the new level and the new mode of one instant in two rows.
        instant = any(later.time == sample.time for later in self._samples[row + 1 : row + 2])
        return (
            _fits_any(known, sample)
            if starting
            else instant and _fits_any([*before, *stage.state], sample)
        )

    def _is_optional(self, stage: Stage, sample: Sample) -> bool:
        seen = any(_fits([point], sample) for point in stage.optional)
        return seen and _fits_any([*(self._before or ()), *stage.state, *stage.optional], sample)

    def _stay(self, stage: Stage, stop: int) -> int | None:
        """The first row in which the state is left."""
        samples = ((row, self._samples[row]) for row in range(self._at, stop))
        return next(
            (r for r, s in samples if not (_fits(stage.state, s) or self._is_optional(stage, s))),
            None,
        )

    def _where(self, sample: Sample) -> str:
        text = f", “{sample.text}”" if sample.text else ""
        return f"at {sample.time} ({self._file}:{sample.line}{text})"

    def _fail(self, stage: Stage, row: int, stating: set[int]) -> int:
        """Gives the section that is blamed: the stage's, unless the row is marked as a silent step's."""
        sample = self._samples[row]
        marked = max((i for i, first in self.marks.items() if first <= row), default=stage.index)
        alone = marked + 1 in self.marks or marked == max(self.marks, default=None)
        silent = (
            0 <= marked < stage.index
            and marked not in stating
            and alone
            and not _fits(self._before or (), sample)
        )
        points = list(self._sections[marked].points) if silent else stage.points
        self.outcomes |= (
            {} if silent else dict.fromkeys(points, Outcome("open", "the state was not reached"))
        )
        for point in (self._before or ()) if silent else stage.state:
            if not _fits([point], sample):
                message = f"{mismatch(point, _observed(point, sample))} {self._where(sample)}"
                binding = next((p for p in points if not p.optional and not p.when), points[0])
                self.outcomes[point if point in points else binding] = Outcome("failed", message)
        return marked if silent else stage.index

    def _pass(self, stage: Stage, alone: bool, goes_on: bool) -> None:
        entered = self._at
        for point in stage.points:
            if isinstance(point, Speed):
                self.outcomes[point] = self._speed(point, stage, entered, alone, goes_on)
            elif point.any_of:
                self.outcomes[point] = Outcome("passed")
            else:
                self.outcomes[point] = Outcome(
                    "open", f"a recording cannot show that there is no {point.kind}"
                )

    def _speed(
        self, point: Speed, stage: Stage, entered: int, alone: bool, goes_on: bool
    ) -> Outcome:
        """`alone`: the rows are this stage's own. `goes_on`: its step states another speed after it."""
        stop = self._stay(stage, stage.rows.stop) or max(stage.rows.stop, self._at + 1)
        rows = [row for row in range(entered, stop) if self._samples[row].speed is not None]
        step = stage.section.step
        if step == POSTCONDITIONS:
            rows = [] if rows[-1:] != [stop - 1] else rows if alone else rows[-1:]
        elif step == PRECONDITIONS and not alone:
            rows = rows[:1]
        if not rows:
            return Outcome("open", "the recording has no speed here")
        good = [row for row in rows if holds(point, self._samples[row].speed)]
        bad = sorted(set(rows) - set(good))
        if good and bad and not alone:
            # In rows that several steps share, a speed shows this step only if it is newly reached.
            changed = not _fits(self._before or (), self._samples[entered])
            reached = (
                good
                if changed or (goes_on and stage.marked)
                else [row for row in good if row > bad[0]]
            )
            if not reached or (point.target is None and not goes_on):
                return Outcome(
                    "open", "the speed is right only at times; mark the step in a `step` column"
                )
            self._at = reached[0]
            return Outcome("passed", value=self._samples[self._at].speed)
        # A step may begin at another speed, as when it is about braking.
        bad = [row for row in bad if row > good[0]] if good else bad
        sample = self._samples[(bad or good)[-1]]
        if bad:
            return Outcome(
                "failed", f"{mismatch(point, sample.speed)} {self._where(sample)}", sample.speed
            )
        return Outcome("passed", value=sample.speed)
