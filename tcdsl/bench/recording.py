"""A table exported from the juridical recorder."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime

from tcdsl.bench.recording_rows import DataRows, read_data_rows
from tcdsl.bench.recording_sample import NOT_SHOWN, Sample
from tcdsl.bench.recording_states import States
from tcdsl.bench.recording_table import read_table, refuse
from tcdsl.bench.recording_time import Clock
from tcdsl.bench.recording_window import Window, WindowFilter
from tcdsl.bench.step_names import END, step_name
from tcdsl.model.expectation import Signal

__all__ = ["NOT_SHOWN", "Recording", "Sample", "read_recording"]


@dataclass(frozen=True, slots=True)
class Recording:
    file: str
    samples: list[Sample]
    """The oldest first."""
    signals: frozenset[Signal] = frozenset({Signal.LEVEL, Signal.MODE, Signal.SPEED})
    """What the file has columns for."""
    warnings: tuple[str, ...] = ()

    def between(self, start: datetime, end: datetime) -> "Recording":
        """Returns the rows from `start` to `end` in local time, both included; there may be none.

        The first row carries the states that are known from the rows before it.
        A row that does not tell its day and time lies in no window.
        """
        samples = [
            sample
            for sample in self.samples
            if isinstance(sample.moment, datetime) and start <= sample.moment <= end
        ]
        return replace(self, samples=samples)

    def place(self, row: int) -> str:
        """Returns the row's time, line and text, for a message."""
        sample = self.samples[row]
        text = f", “{sample.text}”" if sample.text else ""
        return f"at {sample.time} ({self.file}:{sample.line}{text})"


@contextmanager
def _without_collector() -> Iterator[None]:
    """Rows form no cycles, yet Python would search all of them for some again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collector()
def read_recording(
    data: bytes,
    file: str,
    mapping: Mapping[str, str],
    recorder: Mapping[str, str] | None = None,
    window: Window | None = None,
    *,
    whole: bool = False,
) -> Recording:
    """Returns the rows of a CSV or XLSX file that lie in the window, up to one marked `end`.

    With `whole`, it returns every row: a day may have many marked `end`.
    `mapping` gives the file's own heading for a column, and `recorder` the other settings under
    [recordings]. Raises InputError if no row is left, or if a row of data up to the last one
    that is returned cannot be read.
    """
    recorder = recorder or {}
    rows = read_data_rows(read_table(data, file, mapping), file, mapping)
    states = States(rows, file, recorder.get("issue", ""))
    clock = Clock(recorder.get("time-zone", ""), is_local=recorder.get("clock") == "local")
    every = _samples(rows, states, clock, file)
    samples = list(every) if whole else _selected(every, window, file)
    if not any(sample.mode for sample in samples):
        refuse(file, rows.header_line, "no row under the header has a mode")
    warnings = rows.warnings + states.warnings()
    if (clock.has_read_utc or "hour" in rows.names) and not recorder.get("time-zone"):
        warnings.append(f"{file}: the times stay in UTC; set `time-zone` under [recordings]")
    return Recording(file, samples, states.signals, tuple(warnings))


def _samples(rows: DataRows, states: States, clock: Clock, file: str) -> Iterator[Sample]:
    """Uses the rows up, so that a long file is not held twice."""
    while rows.rows:
        line, time, day, cells = rows.rows.popleft()
        try:
            moment = clock.advance(time, day)
            if isinstance(cells, str):
                raise ValueError(cells)
            sample = states.advance(line, time, moment, clock.seconds, cells)
        except ValueError as failure:
            refuse(file, line, str(failure))
        yield sample
    if rows.fault:
        raise rows.fault


def _selected(samples: Iterator[Sample], window: Window | None, file: str) -> list[Sample]:
    selected: list[Sample] = []
    within = WindowFilter(window, file) if window else None
    for sample in samples:
        if within is None or within.admits(sample):
            selected.append(sample)
            if sample.step and step_name(sample.step) in END:
                break
        elif within.is_over(sample):
            break
    if window and not selected:
        refuse(file, 1, f"no row lies in the window {window}", "give it in local time")
    return selected
