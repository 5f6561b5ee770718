"""Checks a scenario against a recording: its states in order, and no other between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from tcdsl.bench.cursor import Cursor, fits, observed
from tcdsl.bench.evidence import StepRows, judge_evidence
from tcdsl.bench.expectations import Stage, State, stages_of
from tcdsl.bench.marks import Marks
from tcdsl.bench.outcome import Outcome, is_for_other_vehicles, of_optional, outside_branch
from tcdsl.bench.recording import Recording
from tcdsl.bench.scenario import Action, Check, Point, Scenario, Section, Speed, StatePoint
from tcdsl.bench.speeds import Stretch, judge_speed
from tcdsl.bench.states import mismatch
from tcdsl.bench.step_rows import StepFinder, opening_action
from tcdsl.bench.time_limits import open_if_timed
from tcdsl.bench.timeline import Timeline
from tcdsl.model.case import POSTCONDITIONS
from tcdsl.model.expectation import Expectation
from tcdsl.model.point_status import PointStatus


@dataclass(frozen=True, slots=True)
class _Stop:
    """The recording tells nothing of the sections after this one."""

    section: int
    reason: str


def replay(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> dict[Point, Outcome]:
    """Returns an outcome for every point of the scenario.

    Raises InputError if the recording's `step` column does not fit the case.
    """
    return replay_with_rows(scenario, recording, features)[0]


def replay_with_rows(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> tuple[dict[Point, Outcome], list[StepRows]]:
    """As `replay`, and also returns where each section was found."""
    marks, timeline = Marks(scenario, recording), Timeline(recording)
    judge = _Judge(scenario, recording, features, marks)
    stop = judge.judge_stages()
    by_actions = StepFinder(scenario, features, timeline, marks, judge.changes).action_marks()
    if by_actions:
        marks.add(by_actions)
        judge = _Judge(scenario, recording, features, marks)
        stop = judge.judge_stages()
    steps = StepFinder(scenario, features, timeline, marks, judge.changes).rows()
    outcomes = {}
    for index, section in enumerate(scenario.sections):
        for point in section.points:
            if outside := outside_branch(point, features):
                outcomes[point] = outside
            elif stop and index > stop.section:
                outcomes[point] = _not_reached(point, stop)
            elif point in judge.outcomes or not (evidence := _evidence_of(point)):
                outcome = judge.outcomes.get(point) or _not_shown(point)
                outcomes[point] = open_if_timed(point, outcome)
            elif index in judge.unreached and not marks.is_marked(index):
                outcomes[point] = _not_reached(point, _Stop(index, "its state was not recorded"))
            else:
                rows = steps[index]
                if index in by_actions and point is opening_action(section, features):
                    # The step's beginning is known only from this action, so it cannot time it.
                    rows = replace(rows, earliest=steps[index - 1].earliest if index else None)
                outcome = open_if_timed(point, judge_evidence(evidence, rows, timeline))
                outcomes[point] = of_optional(point, outcome) if point.optional else outcome
    return outcomes, steps


def _evidence_of(point: Point) -> Expectation | None:
    return point.evidence if isinstance(point, Action | Check) else None


def _not_reached(point: Point, stop: _Stop) -> Outcome:
    if point.optional:
        return _not_shown(point)
    return Outcome(PointStatus.OPEN, f"not reached: {stop.reason}")


def _not_shown(point: Point) -> Outcome:
    if point.optional:
        return Outcome(PointStatus.ASIDE, "optional, and a recording cannot show it")
    if isinstance(point, Action):
        return Outcome(PointStatus.ASSUMED, "counts as performed")
    if isinstance(point, StatePoint):
        message = "the states up to here depend on a feature that is not given"
        return Outcome(PointStatus.OPEN, message)
    return Outcome(PointStatus.OPEN, "a recording cannot show it")


def _first_unconditional(points: Sequence[Point]) -> Point:
    """Returns the first point that binds every vehicle, or else the very first."""
    for point in points:
        if not point.optional and not point.when:
            return point
    return points[0]


class _Judge:
    """Takes the stages in order, and gives their points an outcome until one of them fails."""

    def __init__(
        self, scenario: Scenario, recording: Recording, features: Mapping[str, bool], marks: Marks
    ) -> None:
        self.outcomes: dict[Point, Outcome] = {}
        self.changes: dict[int, int] = {}
        """By section, the row in which the first state or a new one was reached."""
        self.unreached: set[int] = set()
        """The sections whose state the recording does not show."""
        self._sections = scenario.sections
        self._recording = recording
        self._features = features
        self._marks = marks
        self._stages = stages_of(scenario, self._marks, features)
        self._cursor = Cursor(recording.samples)
        self._sections_shown_by_change: list[int] = []

    def judge_stages(self) -> _Stop | None:
        """Returns where and why the recording stops telling, or None if it covers the whole case."""
        for stage, following in zip_longest(self._stages, self._stages[1:]):
            if self._cursor.is_unlogged(stage):
                self._leave_open(stage, "recorders do not log the mode NP")
                self._cursor.state = self._cursor.state or stage.state
            elif stop := self._judge_stage(stage, following):
                return stop
        return self._stop_where_marks_end()

    def _judge_stage(self, stage: Stage, following: Stage | None) -> _Stop | None:
        """The state must be reached, and kept through all rows that no later stage shares."""
        is_change = self._cursor.needs_change_for(stage)
        if is_change:
            self._sections_shown_by_change.append(stage.index)
        unexpected = self._cursor.move_to(stage)
        if unexpected is not None:
            return self._fail(stage, unexpected)
        if is_change or not self._cursor.state:
            self.changes.setdefault(stage.index, self._cursor.row)
        if following is None:
            return self._judge_last_stage(stage)
        shares_rows = following.rows.start == stage.rows.start
        if not shares_rows:
            leaving = self._cursor.first_row_leaving(stage, stage.rows.stop)
            if leaving is not None:
                return self._fail(stage, leaving)
        self._pass(stage, shares_rows=shares_rows, step_goes_on=following.index == stage.index)
        return None

    def _judge_last_stage(self, stage: Stage) -> _Stop | None:
        """The last state must be kept to the end, unless a later step may have changed it."""
        leaving = self._cursor.first_row_leaving(stage, len(self._recording.samples))
        if leaving is not None and not self._may_belong_to_later_step(stage, leaving):
            return self._fail(stage, leaving)
        self._pass(stage, shares_rows=False, step_goes_on=False)
        if leaving is None:
            return None
        place = self._recording.place(leaving)
        return _Stop(stage.index, f"the state changes {place}, where the case states none")

    def _may_belong_to_later_step(self, stage: Stage, row: int) -> bool:
        """A later section bears on the verdict, and no mark puts the row before it."""
        has_later_mark = stage.rows.stop < len(self._recording.samples)
        if has_later_mark and row < stage.rows.stop:
            return False
        return any(map(self._bears_on_verdict, self._sections[stage.index + 1 :]))

    def _stop_where_marks_end(self) -> _Stop | None:
        """After the last mark, only a change of state shows that a step took place."""
        last_marked = self._marks.last_in_column
        if last_marked is None:
            return None
        last_shown = max([last_marked, *self._marks.rows(), *self._sections_shown_by_change])
        for section in self._sections[last_shown + 1 :]:
            if section.step != POSTCONDITIONS and self._bears_on_verdict(section):
                return _Stop(last_shown, "the `step` column ends before this step")
        return None

    def _bears_on_verdict(self, section: Section) -> bool:
        binding = (point for point in section.points if not point.optional)
        return any(not is_for_other_vehicles(point, self._features) for point in binding)

    def _pass(self, stage: Stage, *, shares_rows: bool, step_goes_on: bool) -> None:
        """Passes the level and the mode that were reached, and judges the speeds."""
        speeds = []
        for point in stage.points:
            if isinstance(point, Speed):
                speeds.append(point)
            elif point.any_of:
                self.outcomes[point] = Outcome(PointStatus.PASSED)
            else:
                message = f"a recording cannot show that there is no {point.kind}"
                self.outcomes[point] = Outcome(PointStatus.OPEN, message)
        if speeds:
            stretch = self._stretch(stage, shares_rows, step_goes_on)
            for speed in speeds:
                self.outcomes[speed], reached = judge_speed(speed, stretch, self._recording)
                if reached is not None:
                    self._cursor.row = reached
        self._cursor.state = stage.state or self._cursor.state

    def _stretch(self, stage: Stage, shares_rows: bool, step_goes_on: bool) -> Stretch:
        first = self._cursor.row
        stop = self._cursor.first_row_leaving(stage, stage.rows.stop)
        if stop is None:
            stop = max(stage.rows.stop, first + 1)
        return Stretch(
            step=stage.section.step,
            rows=range(first, stop),
            marked=stage.marked,
            exclusive=stage.marked and not shares_rows,
            begins_with_change=not fits(self._cursor.state, self._recording.samples[first]),
            step_goes_on=step_goes_on,
        )

    def _fail(self, stage: Stage, row: int) -> _Stop:
        """Blames the unexpected row on the stage, or on an earlier step that the row is marked as."""
        blamed = self._stateless_step_to_blame(stage, row)
        if blamed is None:
            blamed = stage.index
            self._leave_open(stage, "the state was not reached")
            self._fail_points(stage.points, stage.state, row)
        else:
            self._fail_points(self._sections[blamed].points, self._cursor.state, row)
        return _Stop(blamed, f"the state of {self._sections[blamed].title} failed")

    def _stateless_step_to_blame(self, stage: Stage, row: int) -> int | None:
        """Returns the earlier section that expects no state but left the one before it, if any."""
        section = self._marks.sole_section_at(row)
        if section is None or not 0 <= section < stage.index:
            return None
        if any(other.index == section for other in self._stages):
            return None
        if fits(self._cursor.state, self._recording.samples[row]):
            return None
        return section

    def _fail_points(self, points: Sequence[Point], state: State, row: int) -> None:
        """Fails what the row does not meet. An implied level or mode fails one of `points`."""
        sample = self._recording.samples[row]
        for expected in state:
            if fits([expected], sample):
                continue
            failing = expected if expected in points else _first_unconditional(points)
            message = mismatch(expected, observed(expected, sample))
            place = self._recording.place(row)
            self.outcomes[failing] = Outcome(PointStatus.FAILED, f"{message} {place}", row=row)

    def _leave_open(self, stage: Stage, reason: str) -> None:
        self.unreached.add(stage.index)
        for point in stage.points:
            self.outcomes[point] = Outcome(PointStatus.OPEN, reason)
