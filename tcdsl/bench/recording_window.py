"""The part of a long recording that is replayed."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from tcdsl.bench.recording_sample import Sample
from tcdsl.bench.recording_table import refuse
from tcdsl.bench.recording_time import Clock

Bound = datetime | time | None
_CLOCK_CHANGE = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Window:
    """In local time, with both ends included."""

    start: Bound = None
    end: Bound = None

    def __str__(self) -> str:
        bounds = (("from", self.start), ("to", self.end))
        return " ".join(f"{word} {bound}" for word, bound in bounds if bound is not None)


def read_bound(written: str) -> datetime | time:
    """Raises ValueError unless the text is a time of day without an offset, perhaps with a date."""
    clock = Clock()
    moment = clock.advance(written.strip())
    has_offset = any(sign in written.partition(":")[2] for sign in "Z+-")
    if not isinstance(moment, datetime | time) or has_offset:
        raise ValueError(written)
    return moment


class WindowFilter:
    """Takes the rows, the oldest first. Raises InputError if the window is not one stretch of them."""

    def __init__(self, window: Window, file: str) -> None:
        self._window, self._file = window, file
        self._needs_one_day = isinstance(window.start, time) or isinstance(window.end, time)
        self._needs_dates = isinstance(window.start, date) or isinstance(window.end, date)
        self._day: object = None
        self._was_inside = self._has_left = False

    def admits(self, sample: Sample) -> bool:
        moment = self._moment(sample)
        start, end = self._window.start, self._window.end
        is_inside = (start is None or moment >= _on_day_of(moment, start)) and (
            end is None or moment <= _on_day_of(moment, end)
        )
        if is_inside and self._has_left:
            message = f"the window {self._window} comes twice, because the clocks go back"
            refuse(self._file, sample.line, message, "let it take in the whole hour")
        self._has_left = self._was_inside and not is_inside
        self._was_inside = self._was_inside or is_inside
        return is_inside

    def is_over(self, sample: Sample) -> bool:
        """Whether no later row can lie in the window, even if the clocks go back."""
        end, moment = self._window.end, sample.moment
        if not isinstance(end, datetime) or not isinstance(moment, datetime):
            return False
        return moment - end > _CLOCK_CHANGE

    def _moment(self, sample: Sample) -> datetime:
        moment = sample.moment
        if isinstance(moment, time) and not self._needs_dates:
            moment = datetime.combine(date.fromordinal(1 + int(sample.seconds // 86_400)), moment)
        if not isinstance(moment, datetime):
            lacking = "date" if isinstance(moment, time) else "time of day"
            refuse(self._file, sample.line, f"the row has no {lacking}, which the window needs")
        if self._needs_one_day:
            if self._day not in (None, moment.date()):
                message = "another day begins here, and the window names none"
                refuse(self._file, sample.line, message, "give both of its ends a date")
            self._day = moment.date()
        return moment


def _on_day_of(moment: datetime, bound: datetime | time) -> datetime:
    return bound if isinstance(bound, datetime) else datetime.combine(moment.date(), bound)
