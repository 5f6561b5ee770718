"""Judges a point in a step of which only the tester's times tell where it lies.

A point fails only if it fails wherever in its window the step may have been.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from tcdsl.bench.cursor import fits
from tcdsl.bench.evidence import StepRows, first_onset, judge_evidence
from tcdsl.bench.expectations import NO_POWER
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.scenario import Check, Level, Mode, Point, Section, Speed
from tcdsl.bench.states import holds
from tcdsl.bench.step_rows import opening_action
from tcdsl.bench.time_limits import open_if_timed
from tcdsl.bench.timeline import Timeline
from tcdsl.model.expectation import Expectation
from tcdsl.model.point_status import PointStatus

_OPEN = Outcome(PointStatus.OPEN)


@dataclass(frozen=True, slots=True)
class TappedStep:
    sections: Sequence[Section]
    index: int
    features: Mapping[str, bool]
    timeline: Timeline
    possible: range
    """From the previous tap to its own, and the lateness more at both ends."""
    own: range
    """From the previous tap to its own."""
    certain: range
    """The lateness less at both ends."""

    def judge(self, point: Point) -> Outcome:
        """An outcome that is not open has the row that shows it."""
        outcome = _OPEN
        if not self.possible:
            return outcome
        if isinstance(point, Level | Mode):
            outcome = self._state(point)
        elif isinstance(point, Speed):
            outcome = self._speed(point)
        elif isinstance(point, Check) and point.evidence:
            outcome = self._evidence(point.evidence)
        return open_if_timed(point, outcome)

    def _state(self, point: Level | Mode) -> Outcome:
        samples = self.timeline.samples
        if not point.any_of or NO_POWER in point.any_of:
            return _OPEN
        right = [row for row in self.possible if fits([point], samples[row])]
        if not right:
            is_known = all(getattr(samples[row], point.kind) for row in self.possible)
            return self._failed() if is_known else _OPEN
        expected = self._states_nearby(point)
        strays = []
        for row in self.own:
            if row > right[0] and not any(fits([each], samples[row]) for each in expected):
                strays.append(row)
        if strays:
            sure = [row for row in strays if row in self.certain]
            return Outcome(PointStatus.FAILED, row=sure[0]) if sure else _OPEN
        return self._passed_if_shown(right, len(right) == len(self.possible))

    def _states_nearby(self, point: Level | Mode) -> list[Level | Mode]:
        """Returns the levels, or the modes, of this step and of the nearest on either side."""
        states: list[Level | Mode] = []
        before, after = self.sections[: self.index], self.sections[self.index + 1 :]
        for sections in ([self.sections[self.index]], before[::-1], after):
            for section in sections:
                alike = [p for p in section.points if isinstance(p, type(point))]
                states += alike
                if any(not each.optional and not each.when for each in alike):
                    break
        return states

    def _speed(self, point: Speed) -> Outcome:
        samples = self.timeline.samples
        rows = [row for row in self.possible if samples[row].speed is not None]
        right = [row for row in rows if holds(point, samples[row].speed)]
        if not rows:
            return _OPEN
        if not right:
            if self._may_have_passed_through(point, self.possible):
                return _OPEN
            row = next((row for row in reversed(rows) if row in self.own), rows[-1])
            return Outcome(PointStatus.FAILED, row=row)
        speeds = [p for p in self.sections[self.index].points if isinstance(p, Speed)]
        if point.target is None and point is speeds[-1]:
            # A limit must be kept to the end of the step.
            broken = [r for r in rows if r > right[0] and not holds(point, samples[r].speed)]
            for row in broken:
                if row in self.certain and row > right[-1]:
                    return Outcome(PointStatus.FAILED, row=row)
            if any(row in self.own for row in broken):
                return _OPEN
        return self._passed_if_shown(right, len(right) == len(rows))

    def _may_have_passed_through(self, point: Speed, rows: range) -> bool:
        """Between two rows the train had every speed between theirs, also at the window's ends."""
        speeds = [sample.speed for sample in self.timeline.samples]
        before = [speed for speed in speeds[: rows.start + 1] if speed is not None][-1:]
        after = [speed for speed in speeds[rows.stop - 1 :] if speed is not None][:1]
        inside = [speed for speed in speeds[rows.start : rows.stop] if speed is not None]
        low, high = min(before + inside + after), max(before + inside + after)
        marks = [m for m in (point.target, point.minimum, point.maximum) if m is not None]
        return any(holds(point, float(min(max(mark, low), high))) for mark in marks)

    def _evidence(self, expectation: Expectation) -> Outcome:
        if self._is_ruled_out_throughout(expectation):
            return self._failed()
        rows = StepRows(self.possible, self.own, self.certain, self.possible.start)
        rows = replace(rows, latest=self.possible.stop - 1)
        began = self._row_of_opening_action()
        if began is not None and self.own:
            own, certain = _from(began, self.own), _from(began, self.certain)
            rows = StepRows(self.possible, own, certain, began, latest=began)
        if expectation.within is not None:
            rows = replace(rows, certain=range(0))
        rows = replace(rows, certain=self._after_lingering(expectation, rows.certain))
        outcome = judge_evidence(expectation, rows, self.timeline)
        if outcome.status is PointStatus.PASSED:
            shown = self.own or self.possible
            onset = first_onset(expectation, shown, self.timeline)
            return replace(outcome, row=shown.start if onset is None else onset)
        if outcome.row is not None and self.own and outcome.row >= self.own.stop:
            return replace(outcome, row=self._last_row_alike(expectation, outcome.row))
        return outcome

    def _last_row_alike(self, expectation: Expectation, row: int) -> int:
        """Returns the row of the tap, rather than the window's last, if it fails there as well."""
        tap = range(self.own.stop - 1, self.own.stop)
        for lines in expectation.alternatives:
            if any(met is not False for _, met in self.timeline.spans(lines, tap)):
                return row
        return tap.start

    def _is_ruled_out_throughout(self, expectation: Expectation) -> bool:
        """What must be absent is there in every row."""
        for lines in expectation.alternatives:
            absent = [line for line in lines if line.negated]
            if any(met is not False for _, met in self.timeline.spans(absent, self.possible)):
                return False
        return True

    def _row_of_opening_action(self) -> int | None:
        """Returns None unless the driver did it exactly once in the window."""
        action = opening_action(self.sections[self.index], self.features)
        if action is None or action.evidence is None:
            return None
        row = first_onset(action.evidence, self.possible, self.timeline)
        if row is None:
            return None
        if first_onset(action.evidence, _from(row + 1, self.possible), self.timeline) is not None:
            return None
        return self.timeline.instant(row).start

    def _after_lingering(self, expectation: Expectation, rows: range) -> range:
        """The step may begin long after the previous tap, and until then its state may last."""
        start = rows.start
        for lines in expectation.alternatives:
            absent = [line for line in lines if line.negated and not line.signal.is_event]
            clear = (span.start for span, met in self.timeline.spans(absent, rows) if met)
            start = max(start, next(clear, rows.stop))
        return _from(start, rows)

    def _passed_if_shown(self, right: Sequence[int], is_always_right: bool) -> Outcome:
        row = next((row for row in right if row in self.own), right[0] if is_always_right else None)
        return _OPEN if row is None else Outcome(PointStatus.PASSED, row=row)

    def _failed(self) -> Outcome:
        return Outcome(PointStatus.FAILED, row=(self.own or self.possible)[-1])


def _from(row: int, rows: range) -> range:
    return range(max(row, rows.start), rows.stop)
