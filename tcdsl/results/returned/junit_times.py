"""When a run of the scenarios took place, as far as its JUnit report tells."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from tcdsl.catalogue.archives import Element


class Period(NamedTuple):
    day: date | None = None
    start: datetime | time | None = None
    end: datetime | time | None = None
    """It may lie on the next day."""


def replay_period(run: Mapping[str, Any]) -> Period:
    """A replay is as old as its recording: playing an old one again must not supersede a newer."""
    began, ended = run.get("began", ""), run.get("ended", "")
    day = datetime.fromisoformat(began) if "-" in began else None
    return Period(day, _clock_time(began), _clock_time(ended))


def _clock_time(moment: str) -> datetime | time | None:
    """The text is in ISO form: a date, a time, both, or empty."""
    if "T" in moment:
        return datetime.fromisoformat(moment)
    return time.fromisoformat(moment) if ":" in moment else None


def bench_period(points: Sequence[Mapping[str, Any]], suite: Element) -> Period:
    """A report of release 1 has only the times of the whole pytest run."""
    if all("began" in point for point in points):
        began = min(datetime.fromisoformat(point["began"]) for point in points)
        ended = max(datetime.fromisoformat(point["ended"]) for point in points)
        return Period(began, began, ended)
    start = end = None
    with suppress(ValueError, OverflowError):
        start = datetime.fromisoformat(suite.get("timestamp", ""))
        end = start + timedelta(seconds=float(suite.get("time", "")))
    return Period(start, start, end)
