"""The rows of a day's recording in which one run on the line took place."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from operator import attrgetter
from statistics import median

from tcdsl.bench.recording import Recording, Sample

LONGEST_SILENCE = 300.0
_SHORTEST_GAP = 60.0
_USUAL_SPACINGS_IN_A_GAP = 20
_SECONDS = attrgetter("seconds")


@dataclass(frozen=True, slots=True)
class Noted:
    """A time on a form, in seconds. One that is given to the minute may mean any of its seconds."""

    earliest: float
    latest: float


def gap_length(recording: Recording) -> float:
    """Returns the seconds without a row after which the recorder is taken to have been off."""
    spacings = [b.seconds - a.seconds for a, b in pairwise(recording.samples)]
    usual = median([spacing for spacing in spacings if spacing] or [0])
    return min(max(_USUAL_SPACINGS_IN_A_GAP * usual, _SHORTEST_GAP), LONGEST_SILENCE)


def on_testers_clock(day: Recording, midnight: datetime, start: float, end: float) -> list[Sample]:
    """Returns the rows from `start` to `end`, with their seconds counted from `midnight`."""
    part = day.between(midnight + timedelta(seconds=start), midnight + timedelta(seconds=end))
    samples = []
    for sample in part.samples:
        assert isinstance(sample.moment, datetime)
        seconds = (sample.moment - midnight).total_seconds() + round(sample.seconds % 1, 3)
        samples.append(replace(sample, seconds=seconds))
    return samples


def unbroken_rows(samples: Sequence[Sample], start: float, end: float, gap: float) -> list[Sample]:
    """Returns the rows without a gap that reach from `start` to `end`; none if there are no such.

    There are none either if an hour comes twice, since the form does not say which it means.
    """
    pieces: list[list[Sample]] = []
    for sample in samples:
        silence = sample.seconds - pieces[-1][-1].seconds if pieces else gap + 1
        if silence < 0:
            return []
        if silence > gap:
            pieces.append([])
        pieces[-1].append(sample)
    for piece in pieces:
        if piece[0].seconds <= start and end <= piece[-1].seconds:
            return piece
    return []


def with_rows_at(samples: Sequence[Sample], times: Iterable[float]) -> list[Sample]:
    """Adds a row at each time between two rows, so that a window begins with the state in force."""
    added = []
    for seconds in set(times):
        following = bisect_right(samples, seconds, key=_SECONDS)
        if 0 < following < len(samples) and samples[following - 1].seconds < seconds:
            before = samples[following - 1]
            speed = before.speed if before.speed == samples[following].speed else None
            quiet = replace(before, step="", actions=(), messages=(), packets=())
            added.append(replace(quiet, seconds=seconds, speed=speed))
    return sorted([*samples, *added], key=_SECONDS)


def rows_between(samples: Sequence[Sample], start: float, end: float) -> range:
    """Both ends are included."""
    return range(
        bisect_left(samples, start, key=_SECONDS), bisect_right(samples, end, key=_SECONDS)
    )
