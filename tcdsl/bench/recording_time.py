"""The `date` and `time` columns of a recording."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from tcdsl.model.numbers import to_number

NUMBER = r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,2})?"
_CLOCK = re.compile(
    r"(?:(\S+?)[ T]+)?([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?(Z|[+-][0-9:]{2,5})?"
)
_DAY = 86_400

Moment = datetime | date | time | None
"""As much as a row tells of when it was: seconds with no date tell nothing."""


class Clock:
    """Reads the times of the rows, one after the other."""

    def __init__(self) -> None:
        self.seconds = float("-inf")
        self._midnight = 0
        """When the present day began, in seconds."""
        self._is_dated = False

    def advance(self, written: str, day: str = "") -> Moment:
        """Returns the moment of a row. `day` is its cell in the column of dates, if there is one.

        Raises ValueError if the text is no time, or an earlier one than that of the last row.
        """
        clock = _CLOCK.fullmatch(written)
        if clock:
            since_midnight = int(clock[2]) * 3600 + int(clock[3]) * 60 + to_number(clock[4] or "0")
            day = clock[1] or day
        elif re.fullmatch(NUMBER, written):
            since_midnight = to_number(written)
        else:
            raise ValueError(
                f"`{written}` is not a time; write seconds, or `10:15:00` with or without a date"
            )
        if day:
            self._midnight = _day(day).toordinal() * _DAY
            self._is_dated = True
        elif clock and self._has_passed_midnight(since_midnight):
            self._midnight += _DAY
        if self._midnight + since_midnight < self.seconds:
            raise ValueError(
                f"the time runs backwards at `{written}`; sort the rows, the oldest first"
            )
        self.seconds = self._midnight + since_midnight
        if clock:
            return self._moment(int(since_midnight))
        return date.fromordinal(self._midnight // _DAY) if self._is_dated else None

    def _moment(self, since_midnight: int) -> datetime | time:
        if self._is_dated:
            return datetime.fromordinal(self._midnight // _DAY) + timedelta(seconds=since_midnight)
        return (datetime.min + timedelta(seconds=since_midnight)).time()

    def _has_passed_midnight(self, time_of_day: float) -> bool:
        """Without a date, a jump back by more than half a day is the next day."""
        return self._midnight + time_of_day < self.seconds - _DAY / 2


def _day(text: str) -> date:
    # A spreadsheet may have added a time to a date.
    day = re.split("[ T]", text)[0]
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y"):
        with suppress(ValueError):
            return datetime.strptime(day, form).date()
    raise ValueError(f"`{text}` is not a date; write `25.02.2021` or `2021-02-25`")
