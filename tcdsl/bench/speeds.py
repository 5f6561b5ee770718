"""Judges an expected speed by the rows in which its stage's level and mode hold."""

from dataclasses import dataclass

from tcdsl.bench.outcome import Outcome
from tcdsl.bench.recording import Recording
from tcdsl.bench.scenario import Speed
from tcdsl.bench.states import holds, mismatch
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.point_status import PointStatus


@dataclass(frozen=True, slots=True)
class Stretch:
    """The rows that a stage spends in its state, and how far they can be told to be its own."""

    step: str
    rows: range
    marked: bool
    """The `step` column names the step."""
    exclusive: bool
    """The step is marked, and no later stage shares the rows."""
    begins_with_change: bool
    """The level or the mode changed in the first row."""
    step_goes_on: bool
    """The same step has another stage after this one."""


def judge_speed(point: Speed, stretch: Stretch, recording: Recording) -> tuple[Outcome, int | None]:
    """Returns the outcome, and the row that later stages start from if the speed marks one."""
    samples = recording.samples
    right, wrong = [], []
    for row in _rows_that_count(stretch, recording):
        if holds(point, samples[row].speed):
            right.append(row)
        else:
            wrong.append(row)
    if not right and not wrong:
        return Outcome(PointStatus.OPEN, "the recording has no speed here"), None
    if right and wrong and not stretch.exclusive:
        reached = _row_that_shows_the_step(point, stretch, right, wrong)
        if reached is None:
            message = "the speed is right only at times; mark the step in a `step` column"
            return Outcome(PointStatus.OPEN, message), None
        return Outcome(PointStatus.PASSED, value=samples[reached].speed), reached
    if _is_kept_once_reached(right, wrong):
        return Outcome(PointStatus.PASSED, value=samples[right[-1]].speed), None
    speed = samples[wrong[-1]].speed
    message = f"{mismatch(point, speed)} {recording.place(wrong[-1])}"
    return Outcome(PointStatus.FAILED, message, speed), None


def _rows_that_count(stretch: Stretch, recording: Recording) -> list[int]:
    """Returns the rows that have a speed.

    Of shared rows, the start conditions take only the first and the end state only the last. An end
    state takes none if its last row has no speed.
    """
    rows = [row for row in stretch.rows if recording.samples[row].speed is not None]
    if stretch.step == POSTCONDITIONS and stretch.rows[-1] not in rows:
        return []
    if stretch.step == POSTCONDITIONS and not stretch.exclusive:
        return rows[-1:]
    if stretch.step == PRECONDITIONS and not stretch.exclusive:
        return rows[:1]
    return rows


def _is_kept_once_reached(right: list[int], wrong: list[int]) -> bool:
    """A step may begin at another speed, as when it is about braking."""
    if not right:
        return False
    return not wrong or wrong[-1] < right[0]


def _row_that_shows_the_step(
    point: Speed, stretch: Stretch, right: list[int], wrong: list[int]
) -> int | None:
    """Returns the row, among shared ones, in which the step reached its speed; None if unclear."""
    if point.target is None and not stretch.step_goes_on:
        # A limit must be kept to the end of the step, and where that is, is not known.
        return None
    if stretch.begins_with_change or (stretch.marked and stretch.step_goes_on):
        return right[0]
    # The first rows may be an earlier step's, so the speed must be newly reached.
    for row in right:
        if row > wrong[0]:
            return row
    return None
