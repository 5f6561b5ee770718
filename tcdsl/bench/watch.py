"""Makes a recording of one step on a bench, so that `evidence` is judged as in a replay."""

import time
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

from tcdsl.bench.evidence import UNTOLD, StepRows, judge_evidence
from tcdsl.bench.interface import Bench
from tcdsl.bench.observations import FIELDS, signals_of
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.recording import NOT_SHOWN, Recording, Sample
from tcdsl.bench.states import spelled
from tcdsl.bench.timeline import Timeline
from tcdsl.model.expectation import Expectation, Signal
from tcdsl.model.point_status import PointStatus

PAUSE = 0.05
"""Seconds between two looks at a bench."""
_UNKNOWN = Sample(line=0, time="", level=None, mode=None, speed=None, step="", text="")
_METHODS = FIELDS | {Signal.PERMITTED_SPEED: "permitted_speed", Signal.TARGET_SPEED: "target_speed"}


class Watch:
    """Make it as the step begins. The methods raise whatever the bench does."""

    def __init__(self, bench: Bench, expectations: Iterable[Expectation]) -> None:
        self._bench = bench
        self._began = time.monotonic()
        lines = [line for each in expectations for group in each.alternatives for line in group]
        self._signals = {line.signal for line in lines}
        self._before: dict[str, Any] = {}
        self._samples: list[Sample] = []
        self._fault: Exception | None = None
        try:
            # What happened before the step must not pass it.
            self._ask([signal for signal in self._signals if signal.is_event])
            # What the step's action ends is gone by the first look.
            self._before = self._ask(list({line.signal for line in lines if line.ends}))
        except Exception as fault:
            self._fault = fault

    def judge(self, expectation: Expectation, timeout: float) -> Outcome:
        """Looks until it is met or the time is up. What must not happen takes the whole time."""
        if self._fault:
            raise self._fault
        self.look()
        patience = self._samples[0].seconds + timeout
        deadline = max(patience, self._samples[-1].seconds) + (expectation.duration or 0)
        if expectation.within is not None:
            deadline = max(deadline, expectation.within + (expectation.duration or 0) + PAUSE)
        while True:
            if not any(self._can_tell(expectation)):
                missing = [s for s in signals_of(expectation) if s not in self._signals]
                return Outcome(PointStatus.OPEN, f"the bench has no `{_METHODS[missing[0]]}`")
            is_over = self._samples[-1].seconds >= deadline
            outcome = self._judge_so_far(expectation, is_over)
            if is_over or outcome.status != PointStatus.OPEN:
                return outcome
            time.sleep(PAUSE)
            self.look()

    def look(self) -> None:
        values = self._ask(list(self._signals))
        self._samples.append(_row(time.monotonic() - self._began, values))

    def _can_tell(self, expectation: Expectation) -> list[bool]:
        return [
            all(line.signal in self._signals for line in lines)
            for lines in expectation.alternatives
        ]

    def _judge_so_far(self, expectation: Expectation, is_over: bool) -> Outcome:
        # The first row stands for the step's beginning, so that `within` counts from there.
        samples = [_row(0, self._before), *self._samples]
        rows = range(1, len(samples))
        step = StepRows(rows, rows, rows, earliest=0, cut_short=not is_over, latest=0)
        recording = _Looks("", samples, frozenset(self._signals))
        outcome = judge_evidence(expectation, step, Timeline(recording))
        if outcome.message == UNTOLD:
            return Outcome(PointStatus.OPEN, "the bench was first asked when the time was up")
        return outcome

    def _ask(self, signals: list[Signal]) -> dict[str, Any]:
        values = {}
        for signal in signals:
            method: Callable[[], object] = getattr(self._bench, _METHODS[signal])
            try:
                values[FIELDS[signal]] = _checked(signal, method())
            except NotImplementedError:
                self._signals.discard(signal)
        return values


class _Looks(Recording):
    def place(self, row: int) -> str:
        return f"after {self.samples[row].time}"


def _row(seconds: float, values: dict[str, Any]) -> Sample:
    return replace(_UNKNOWN, time=f"{seconds:.1f} s", seconds=seconds, **values)


def _checked(signal: Signal, value: object) -> object:
    """Returns the bench's answer as a `Sample` has it. Raises TypeError for one of another kind."""
    if signal in (Signal.LEVEL, Signal.MODE):
        return spelled(signal.value, value)
    if signal in (Signal.SPEED, Signal.PERMITTED_SPEED, Signal.TARGET_SPEED):
        if value is None and signal is not Signal.SPEED:
            return NOT_SHOWN
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise TypeError(f"`{_METHODS[signal]}` must return a number, not {value!r}")
        return float(value)
    if isinstance(value, str) or not isinstance(value, Collection):
        raise TypeError(f"`{_METHODS[signal]}` must return a list or a set, not {value!r}")
    names = [str(name) for name in value]
    return tuple(names) if signal.is_event else frozenset(names)
