"""The `time` column of a recording."""

import re
from contextlib import suppress
from datetime import date, datetime

from tcdsl.model.numbers import to_number

NUMBER = r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,2})?"
_CLOCK = re.compile(
    r"(?:(\S+?)[ T]+)?([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?(Z|[+-][0-9:]{2,5})?"
)
_DAY = 86_400


class Clock:
    """Reads the times of the rows, one after the other."""

    def __init__(self) -> None:
        self.began: datetime | None = None
        """The minute of the first row that has a date."""
        self._seconds = float("-inf")
        self._midnight = 0
        """When the present day began, in seconds."""

    def advance(self, time: str) -> None:
        """Raises ValueError if the text is no time, or an earlier one than that of the last row."""
        seconds = self._read(time)
        if seconds < self._seconds:
            raise ValueError(
                f"the time runs backwards at `{time}`; sort the rows, the oldest first"
            )
        self._seconds = seconds

    def _read(self, time: str) -> float:
        if re.fullmatch(NUMBER, time):
            return to_number(time)
        clock = _CLOCK.fullmatch(time)
        if clock is None:
            raise ValueError(
                f"`{time}` is not a time; write seconds, or `10:15:00` with or without a date"
            )
        hour, minute = int(clock[2]), int(clock[3])
        time_of_day = hour * 3600 + minute * 60 + to_number(clock[4] or "0")
        if clock[1]:
            day = _day(clock[1])
            self._midnight = day.toordinal() * _DAY
            self.began = self.began or datetime(day.year, day.month, day.day, hour, minute)
        elif self._has_passed_midnight(time_of_day):
            self._midnight += _DAY
        return self._midnight + time_of_day

    def _has_passed_midnight(self, time_of_day: float) -> bool:
        """Without a date, a jump back by more than half a day is the next day."""
        return self._midnight + time_of_day < self._seconds - _DAY / 2


def _day(text: str) -> date:
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y"):
        with suppress(ValueError):
            return datetime.strptime(text, form).date()
    raise ValueError(f"`{text}` is not a date; write `25.02.2021` or `2021-02-25`")
