"""A recording as the rows in which something changes, so that a quiet hour costs nothing."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from heapq import merge
from operator import attrgetter

from tcdsl.bench.observations import FIELDS, Value, meets, value_of
from tcdsl.bench.recording import Recording
from tcdsl.model.expectation import Observation, Signal

_SECONDS = attrgetter("seconds")


class Timeline:
    """Make one for a recording and keep it: it reads each signal only once."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.samples = recording.samples
        self._changes: dict[Signal, list[int]] = {}

    def elapsed(self, first: int, row: int) -> float:
        """Returns the seconds between two rows. The row after the last has the time of the last."""
        last = len(self.samples) - 1
        # Rounded, or 5 s on a scale of dates could come out as a little more.
        return round(self.samples[min(row, last)].seconds - self.samples[first].seconds, 4)

    def instant(self, row: int) -> range:
        """Returns the rows that have the same time as this one."""
        seconds = self.samples[row].seconds
        return range(
            bisect_left(self.samples, seconds, key=_SECONDS),
            bisect_right(self.samples, seconds, key=_SECONDS),
        )

    def first_row_later_than(self, row: int, seconds: float) -> int:
        limit = self.samples[row].seconds + seconds + 0.00005
        return bisect_right(self.samples, limit, key=_SECONDS)

    def spans(
        self, lines: Sequence[Observation], rows: range
    ) -> Iterator[tuple[range, bool | None]]:
        """Yields the rows piece by piece, each with whether it meets all lines; None if unknown."""
        if not rows:
            return
        settled = min(self.instant(rows.start).stop, rows.stop) - 1
        cuts = [self._changes_in(line.signal, rows) for line in lines]
        if any(line.ends for line in lines):
            # An end is met in the row of the change alone.
            changes = merge([rows.start], *cuts)
            cuts.append([row + 1 for row in changes])
        start = rows.start
        for stop in merge(*cuts, [rows.stop]):
            if stop > start:
                met = [self._meets(line, start, rows.start, settled) for line in lines]
                yield range(start, stop), _all(met)
                start = stop

    def _meets(self, line: Observation, row: int, first: int, settled: int) -> bool | None:
        if not line.ends:
            return meets(line, self._value(line.signal, row, first, settled))
        if line.signal not in self.recording.signals:
            return None
        is_there = meets(line, value_of(line.signal, self.samples[row]))
        was_there = meets(line, value_of(line.signal, self.samples[row - 1])) if row else None
        return _all([was_there, None if is_there is None else not is_there])

    def _value(self, signal: Signal, row: int, first: int, settled: int) -> Value:
        """A recorder logs one instant in several rows, so the first ones may have an old state."""
        if signal not in self.recording.signals:
            return None
        value = value_of(signal, self.samples[row])
        if row < settled and not signal.is_event:
            before = value_of(signal, self.samples[first - 1]) if first else None
            if value is None or value == before:
                later = value_of(signal, self.samples[settled])
                return value if later is None else later
        return value

    def _changes_in(self, signal: Signal, rows: range) -> list[int]:
        if signal not in self._changes:
            self._changes[signal] = self._find_changes(signal)
        changes = self._changes[signal]
        return changes[bisect_right(changes, rows.start) : bisect_left(changes, rows.stop)]

    def _find_changes(self, signal: Signal) -> list[int]:
        changes = []
        before, is_event = None, signal.is_event
        for row, value in enumerate(map(attrgetter(FIELDS[signal]), self.samples)):
            if value != before or (is_event and value):
                changes.append(row)
            before = value
        return changes


def _all(met: Sequence[bool | None]) -> bool | None:
    if False in met:
        return False
    return None if None in met else True
