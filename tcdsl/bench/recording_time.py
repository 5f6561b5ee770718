"""The `date` and `time` columns of a recording."""

import math
import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from tcdsl.model.numbers import to_number

NUMBER = r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,2})?"
_CLOCK = re.compile(
    r"(?:(\S+?)[ T]+)?([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?(Z|[+-][0-9:]{2,5})?"
)
_NUMBER = re.compile(NUMBER)
_DAY = 86_400

Moment = datetime | date | time | None
"""As much as a row tells of when it was: seconds with no date tell nothing."""


def is_time(written: str) -> bool:
    return bool(_CLOCK.fullmatch(written) or _NUMBER.fullmatch(written))


def seconds_of(written: str, day: str) -> float:
    """Returns a row's time by itself, to compare it with a neighbour's. Raises ValueError."""
    clock = Clock()
    clock.advance(written, day)
    return clock.seconds


class Clock:
    """Reads the times of the rows, the oldest first.

    With a zone, a time that states no offset is UTC, unless the recorder's clock `is_local`.
    Without one, every moment stays as it is written.
    """

    def __init__(self, zone: str = "", *, is_local: bool = False) -> None:
        self._last = float("-inf")
        self._origin = 0.0
        self.has_read_utc = False
        self._zone = ZoneInfo(zone) if zone else None
        self._is_local = is_local
        self._midnight = 0
        """When the present day began, in seconds."""
        self._offset = 0
        self._is_dated = False

    @property
    def seconds(self) -> float:
        """Of the last row. Neither a change of the clocks nor the first date makes them jump."""
        return self._last - self._origin

    def advance(self, written: str, day: str = "") -> Moment:
        """Returns the moment of a row. `day` is its cell in the column of dates, if there is one.

        Raises ValueError if the text is no time, or an earlier one than that of the last row.
        """
        clock = _CLOCK.fullmatch(written)
        if clock:
            own_day, hours, minutes, seconds, offset = clock.groups()
            since_midnight = _minute(hours, minutes) + float((seconds or "0").replace(",", "."))
            day = own_day or day
        elif _NUMBER.fullmatch(written):
            since_midnight = to_number(written)
        else:
            raise ValueError(
                f"`{written}` is not a time; write seconds, or `10:15:00` with or without a date"
            )
        if day:
            self._midnight = _day(day).toordinal() * _DAY
            if not self._is_dated and math.isfinite(self._last):
                gap = self._midnight + since_midnight - self._offset - self._last
                self._origin = gap // _DAY * _DAY
            self._is_dated = True
        elif clock and self._has_passed_midnight(since_midnight):
            self._midnight += _DAY
        shown = self._midnight + since_midnight
        try:
            if clock:
                self._offset = self._offset_of(shown, offset)
            if shown - self._offset < self._last:
                raise ValueError(f"`{written}` is out of order; sort the rows by their time")
            self._last = shown - self._offset
            if clock:
                return self._moment(int(shown))
        except OverflowError:
            raise ValueError(f"the date of `{written}` lies outside the calendar") from None
        return date.fromordinal(self._midnight // _DAY) if self._is_dated else None

    def _offset_of(self, shown: float, stated: str | None) -> int:
        """Returns how many seconds the row's time is ahead of UTC."""
        if stated:
            self.has_read_utc = self.has_read_utc or stated == "Z"
            return _stated_offset(stated)
        if self._zone is None:
            return self._offset
        if not self._is_local or not self._is_dated:
            return 0
        # When summer time ends, an hour comes twice. The clock's jump back begins the second.
        local = _datetime(int(shown)).replace(tzinfo=self._zone)
        first, second = (_offset_seconds(local.replace(fold=fold)) for fold in (0, 1))
        jump_back = self._last - (shown - first)
        has_begun = self._offset == second and jump_back > 0
        if first > second and (has_begun or jump_back > (first - second) / 2):
            return second
        return first

    def _moment(self, shown: int) -> datetime | time:
        if self._is_dated and self._zone:
            utc = shown - self._offset
            return _datetime(utc + _zone_offset(self._zone, utc // 60))
        if self._is_dated:
            return _datetime(shown)
        if self._zone and not self._is_local:
            raise ValueError("the row has no date, so its local time is not known")
        return _datetime(_DAY + shown % _DAY).time()

    def _has_passed_midnight(self, time_of_day: float) -> bool:
        """Without a date, a jump back by more than half a day is the next day."""
        return self._midnight + time_of_day - self._offset < self._last - _DAY / 2


@lru_cache(maxsize=16)
def _minute(hours: str, minutes: str) -> int:
    return int(hours) * 3600 + int(minutes) * 60


@lru_cache(maxsize=16)
def _datetime(seconds: int) -> datetime:
    return datetime.min + timedelta(0, seconds - _DAY)


def _offset_seconds(moment: datetime) -> int:
    return int((moment.utcoffset() or timedelta()).total_seconds())


@lru_cache(maxsize=16)
def _zone_offset(zone: ZoneInfo, utc_minute: int) -> int:
    return _offset_seconds(_datetime(utc_minute * 60).replace(tzinfo=UTC).astimezone(zone))


@lru_cache(maxsize=16)
def _stated_offset(stated: str) -> int:
    try:
        return _offset_seconds(datetime.fromisoformat(f"2000-01-01T00:00{stated}"))
    except ValueError:
        raise ValueError(f"`{stated}` is not an offset from UTC; write `+01:00`") from None


@lru_cache(maxsize=16)
def _day(text: str) -> date:
    # A spreadsheet may have added a time to a date.
    day = re.split("[ T]", text)[0]
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y"):
        with suppress(ValueError):
            return datetime.strptime(day, form).date()
    raise ValueError(f"`{text}` is not a date; write `25.02.2021` or `2021-02-25`")
