"""Whether one run came after another. Where the forms do not tell, it did not."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from tcdsl.results.runs import Run

ASSUMED_LENGTH = timedelta(hours=1)
"""Of a failed run that states no end. Two testers on one trip start minutes apart."""

_DAY = timedelta(days=1)


class _Period(NamedTuple):
    """The earliest that a run can have begun, and the latest that it can have ended."""

    start: datetime
    end: datetime


def is_later(run: Run, other: Run, assumed_length: timedelta = timedelta()) -> bool:
    """Whether `run` began once `other` was over, which lasted `assumed_length` if it does not say."""
    own, others = _period(run, assumed_length), _period(other, assumed_length)
    if own is None or others is None:
        return False
    return own.start >= others.end and own.start > others.start


def _period(run: Run, assumed_length: timedelta) -> _Period | None:
    periods = []
    for part in run.parts:
        period = _period_of_form(part, assumed_length)
        if period is None:
            return None
        periods.append(period)
    return _Period(min(period.start for period in periods), max(period.end for period in periods))


def _period_of_form(run: Run, assumed_length: timedelta) -> _Period | None:
    if run.date is None or run.date.year == datetime.max.year:
        return None
    midnight = datetime.combine(run.date, time())
    start = midnight
    if run.clock("start"):
        start = datetime.combine(run.date, time.fromisoformat(run.clock("start")))
    if run.end:
        return _Period(start, run.end)
    if run.clock("start") and not run.protocol("end"):
        return _Period(start, min(start + assumed_length, midnight + _DAY))
    return _Period(start, midnight + _DAY)
