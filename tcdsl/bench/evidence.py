"""Judges one `evidence` definition in the rows of one step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tcdsl.bench.observations import expected_words, observed_words, signals_of, value_of
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.timeline import Timeline
from tcdsl.model.expectation import Expectation, Observation
from tcdsl.model.numbers import show_number
from tcdsl.model.point_status import PointStatus

UNTOLD = "the rows of this step cannot be told; mark it and the next in a `step` column"
CUT_SHORT = "the recording may end before the step does; mark the `end` in a `step` column"
_PASSED = Outcome(PointStatus.PASSED)


@dataclass(frozen=True, slots=True)
class StepRows:
    """Where a step lies in a recording, as far as that is known."""

    possible: range
    """The step lies somewhere in these."""
    own: range
    """Those of them that no other step has a claim to. There may be none."""
    certain: range
    """The first of its own rows, up to where the next step may have begun unnoticed."""
    earliest: int | None
    """The step did not begin before this row. None if it may be older than the recording."""
    cut_short: bool = False
    """The step may go on after the recording's last row."""
    latest: int | None = None
    """The step had begun by this row, if that is known of one before its own."""


def judge_evidence(expectation: Expectation, step: StepRows, timeline: Timeline) -> Outcome:
    """Passes if one alternative is shown, fails if all are ruled out, and is open otherwise."""
    if not step.possible:
        return Outcome(PointStatus.OPEN, "the recording has no row of this step")
    outcomes = []
    for lines in expectation.alternatives:
        outcomes.append(_Alternative(lines, expectation, step, timeline).judge())
        if outcomes[-1].status == PointStatus.PASSED:
            return outcomes[-1]
    return next((o for o in outcomes if o.status == PointStatus.OPEN), outcomes[0])


def first_onset(expectation: Expectation, rows: range, timeline: Timeline) -> int | None:
    """Returns the first of the rows in which an expected event happens, or a state newly holds."""
    found = []
    for lines in expectation.alternatives:
        if all(line.negated for line in lines):
            continue
        has_event = any(line.must_happen for line in lines)
        looked_at = rows if has_event else range(max(rows.start - 1, 0), rows.stop)
        before = None
        for span, met in timeline.spans(lines, looked_at):
            if met and (has_event or before is False):
                found.append(span.start)
                break
            before = met
    return min(found, default=None)


@dataclass(frozen=True, slots=True)
class _Alternative:
    lines: Sequence[Observation]
    expectation: Expectation
    step: StepRows
    timeline: Timeline

    def judge(self) -> Outcome:
        """One failure decides, whatever else is unknown."""
        outcomes = [self._judge_absence(line) for line in self.lines if line.negated]
        if not all(line.negated for line in self.lines):
            outcomes.append(self._judge_presence())
        elif self.expectation.duration is not None:
            outcomes.append(self._judge_length_of_absence())
        for status in (PointStatus.FAILED, PointStatus.OPEN):
            for outcome in outcomes:
                if outcome.status == status:
                    return outcome
        return _PASSED

    def _judge_absence(self, line: Observation) -> Outcome:
        """It must be absent throughout. With `within`, a state may linger for so long at first."""
        step = self.step
        breach = self._first_breach(line, step.certain)
        if breach is not None:
            return self._failed(breach)
        rows = range(self._after_lingering(line, step.possible), step.possible.stop)
        if not rows and step.certain == step.possible and not step.cut_short:
            return Outcome(PointStatus.OPEN, "the step ends before the time is up")
        if rows.start > step.possible.start and not self._is_surely_in_time(rows.start):
            return Outcome(PointStatus.OPEN, CUT_SHORT if step.cut_short else UNTOLD)
        results = {met for _, met in self.timeline.spans([line], rows)}
        if None in results:
            return self._unknown([line], rows)
        if step.cut_short:
            return Outcome(PointStatus.OPEN, CUT_SHORT)
        return _PASSED if results == {True} else Outcome(PointStatus.OPEN, UNTOLD)

    def _first_breach(self, line: Observation, rows: range) -> int | None:
        gone = self._after_lingering(line, rows)
        within = self.expectation.within
        if gone > rows.start and within is not None:
            late = self.timeline.first_row_later_than(rows.start, within)
            if late <= gone and late < len(self.timeline.samples):
                return max(late - 1, rows.start)
        for span, met in self.timeline.spans([line], rows):
            if met is False and span.start >= gone:
                return span.start
        return None

    def _after_lingering(self, line: Observation, rows: range) -> int:
        """Returns the first row after those in which a state is still there from the step before."""
        if self.expectation.within is None or line.signal.is_event:
            return rows.start
        for span, met in self.timeline.spans([line], rows):
            if met is not False:
                return span.start
        return rows.stop

    def _judge_length_of_absence(self) -> Outcome:
        if self._is_shown():
            return _PASSED
        if self.step.own != self.step.possible:
            return Outcome(PointStatus.OPEN, UNTOLD)
        return self._too_short()

    def _judge_presence(self) -> Outcome:
        step = self.step
        rows = range(step.possible.start, self._deadline())
        if not rows:
            return Outcome(PointStatus.OPEN, UNTOLD)
        if self._is_shown() or self._holds_wherever_the_step_is():
            return _PASSED
        if any(met is None for _, met in self.timeline.spans(self.lines, rows)):
            return self._unknown(self.lines, rows)
        broken = None
        for run in self._runs(range(rows.start, max(rows.stop, step.possible.stop))):
            if run.start >= rows.stop:
                break
            if run.start >= step.possible.stop:
                return Outcome(PointStatus.OPEN, "it comes in time, but only in a later step")
            if self._lasts(run):
                return Outcome(PointStatus.OPEN, UNTOLD)
            if run.stop >= step.possible.stop:
                return self._too_short()
            if any(met is None for _, met in self.timeline.spans(self._states(), _row(run.stop))):
                return self._unknown(self.lines, _row(run.stop))
            broken = run.stop
        if step.cut_short and rows.stop == len(self.timeline.samples):
            return Outcome(PointStatus.OPEN, CUT_SHORT)
        if broken is not None:
            return self._failed(broken)
        return self._failed(min(rows.stop, step.possible.stop) - 1, since=rows.start)

    def _is_shown(self) -> bool:
        runs = self._runs(self.step.own)
        return any(self._lasts(run) and self._is_surely_in_time(run.start) for run in runs)

    def _holds_wherever_the_step_is(self) -> bool:
        """Then it also held at the step's beginning, but nothing tells for how long."""
        if self.expectation.duration is not None or any(line.must_happen for line in self.lines):
            return False
        return all(met for _, met in self.timeline.spans(self.lines, self.step.possible))

    def _runs(self, rows: range) -> Iterator[range]:
        """Yields each stretch from a row that meets all lines to where one of the states breaks."""
        starts = (span.start for span, met in self.timeline.spans(self.lines, rows) if met)
        start = next(starts, None)
        for span, met in self.timeline.spans(self._states(), rows):
            if start is not None and not met and span.start > start:
                yield range(start, span.start)
                start = next((row for row in starts if row >= span.start), None)
            if start is None:
                return
        if start is not None:
            yield range(start, rows.stop)

    def _states(self) -> list[Observation]:
        """What must go on for a duration. What has ended must stay away."""
        lines = [replace(ln, ends=False, negated=True) if ln.ends else ln for ln in self.lines]
        return [line for line in lines if not line.must_happen]

    def _lasts(self, run: range) -> bool:
        return self.timeline.elapsed(run.start, run.stop) >= (self.expectation.duration or 0)

    def _is_surely_in_time(self, row: int) -> bool:
        within, earliest = self.expectation.within, self.step.earliest
        if within is None:
            return True
        return earliest is not None and self.timeline.elapsed(earliest, row) <= within

    def _deadline(self) -> int:
        """Returns the first row that is too late, wherever the step began."""
        step, within = self.step, self.expectation.within
        if within is None:
            return step.possible.stop
        latest = step.latest
        if latest is None:
            latest = step.own.start if step.own else step.possible.stop - 1
        return self.timeline.first_row_later_than(latest, within)

    def _too_short(self) -> Outcome:
        what = "recording" if self.step.cut_short else "step"
        seconds = show_number(self.expectation.duration or 0)
        return Outcome(PointStatus.OPEN, f"the {what} ends before it has held for {seconds} s")

    def _unknown(self, lines: Sequence[Observation], rows: range) -> Outcome:
        recording = self.timeline.recording
        signals = signals_of(Expectation((tuple(lines),)))
        for signal in signals:
            if signal not in recording.signals:
                return Outcome(PointStatus.OPEN, f"the recording has no column for `{signal}`")
        row = next(span.start for span, met in self.timeline.spans(lines, rows) if met is None)
        names = [f"`{s}`" for s in signals if value_of(s, recording.samples[row]) is None]
        if not names:
            ended = " and ".join(f"`{line.signal}`" for line in lines if line.ends)
            message = f"no value is recorded for {ended} before the row {recording.place(row)}"
            return Outcome(PointStatus.OPEN, message)
        message = f"no value is recorded for {' and '.join(names)} {recording.place(row)}"
        return Outcome(PointStatus.OPEN, message)

    def _failed(self, row: int, since: int | None = None) -> Outcome:
        """`since` is the first row of a search that ended in `row`."""
        recording = self.timeline.recording
        message = f"expected {expected_words(self.expectation)}"
        if since is not None:
            message += f", not found from {recording.samples[since].time} on"
        observed = observed_words(self.expectation, recording.samples[row])
        message += f", observed {observed} {recording.place(row)}"
        return Outcome(PointStatus.FAILED, message, row=row)


def _row(row: int) -> range:
    return range(row, row + 1)
