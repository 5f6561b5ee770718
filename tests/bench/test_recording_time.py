"""The clock of a recording, and a window in it."""

from datetime import date, datetime, time

import pytest

from tcdsl.bench.recording import read_recording
from tcdsl.bench.recording_time import Clock, seconds_of
from tcdsl.bench.recording_window import Window, read_bound
from tcdsl.model.diagnostic import InputError, Span, error

DAY = 86_400
UTC, LOCAL = {"zone": "Europe/Berlin"}, {"zone": "Europe/Berlin", "is_local": True}


@pytest.mark.parametrize(
    ("written", "day", "seconds"),
    [
        ("2,5", "", 2.5),
        ("1:02", "", 3720),
        ("01:02:03,25", "", 3723.25),
        ("01:00+01:00", "", 0),
        ("00:00", "0001-01-02", 2 * DAY),
        ("5", "02.01.0001T00:00", 2 * DAY + 5),
    ],
)
def test_the_seconds_of_one_row(written, day, seconds):
    assert seconds_of(written, day) == seconds


@pytest.mark.parametrize(
    ("settings", "times", "gaps", "last"),
    [
        ({}, ["12:00:01", "00:00:00"], [DAY / 2 - 1], time(0)),
        ({}, ["23:00+01:00", "10:59"], [DAY / 2 - 60], time(10, 59)),
        ({}, ["23:00", "01:00", "23:00", "01:00"], [7200, 79_200, 7200], time(1)),
        ({}, ["10:00+02:00", "2.3.26 10:00", "4.3.26 10:00"], [0, 2 * DAY], datetime(2026, 3, 4, 10)),
        ({}, ["20:00+10:00", "2.3.26 20:01"], [60], datetime(2026, 3, 2, 20, 1)),
        ({}, ["10:00", "2.3.26 11:00", "39601"], [3600, 1], date(2026, 3, 2)),
        (LOCAL, ["10:00", "10:01"], [60], time(10, 1)),
        (LOCAL, ["25.10.26 02:10", "02:50", "02:10", "02:50"], [2400, 1200, 2400], datetime(2026, 10, 25, 2, 50)),
        (LOCAL, ["25.10.26 02:30:01", "02:00:00"], [1799], datetime(2026, 10, 25, 2)),
        (LOCAL, ["1.1.26 02:30", "25.10.26 02:30"], [297 * DAY - 3600], datetime(2026, 10, 25, 2, 30)),
        (UTC, ["1.7.26 22:00", "22:00:59"], [59], datetime(2026, 7, 2, 0, 0, 59)),
    ],
)  # fmt: skip
def test_the_seconds_between_rows(settings, times, gaps, last):
    clock, found = Clock(**settings), []
    clock.advance(times[0])
    for written in times[1:]:
        before, moment = clock.seconds, clock.advance(written)
        found.append(clock.seconds - before)
    assert (found, moment) == (gaps, last)


@pytest.mark.parametrize(
    ("settings", "times", "message"),
    [
        ({}, ["90000", "5"], "`5` is out of order; sort the rows by their time"),
        ({}, ["23:00+01:00", "11:01"], "`11:01` is out of order; sort the rows by their time"),
        (LOCAL, ["25.10.26 02:30", "02:00"], "`02:00` is out of order; sort the rows by their time"),
        (LOCAL, ["29.3.26 12:00", "02:30"], "`02:30` is out of order; sort the rows by their time"),
        ({}, ["10:00+25:00"], "`+25:00` is not an offset from UTC; write `+01:00`"),
        (UTC, ["10:00"], "the row has no date, so its local time is not known"),
        (UTC, ["31.12.9999 23:30"], "the date of `31.12.9999 23:30` lies outside the calendar"),
    ],
)  # fmt: skip
def test_a_time_that_is_refused(settings, times, message):
    clock = Clock(**settings)
    for written in times[:-1]:
        clock.advance(written)
    with pytest.raises(ValueError) as refusal:
        clock.advance(times[-1])
    assert str(refusal.value) == message


def read(times, start=None, end=None, **recorder):
    text = "time;level;mode\n" + "".join(f"{each};2;FS\n" for each in times)
    window = Window(start and read_bound(start), end and read_bound(end)) if start or end else None
    return read_recording(text.encode(), "r", {}, recorder, window)


@pytest.mark.parametrize(
    ("times", "recorder", "warns"),
    [
        (["2.3.26 10:00Z", "11:00+01:00"], {}, True),
        (["2.3.26 10:00Z"], {"time-zone": "UTC"}, False),
        (["2.3.26 10:00+01:00"], {}, False),
    ],
)
def test_times_that_stay_in_utc_are_told(times, recorder, warns):
    warning = "r: the times stay in UTC; set `time-zone` under [recordings]"
    assert read(times, **recorder).warnings == ((warning,) if warns else ())


def test_a_bound_of_a_window():
    assert read_bound(" 10:15 ") == time(10, 15)
    assert read_bound("2026-03-02 10:15:30") == datetime(2026, 3, 2, 10, 15, 30)


@pytest.mark.parametrize("written", ["5", "10:15Z", "10:15+01:00", "10:15-01:00"])
def test_a_bound_is_a_local_time_of_day(written):
    with pytest.raises(ValueError) as refusal:
        read_bound(written)
    assert str(refusal.value) == written


@pytest.mark.parametrize(
    ("times", "start", "end", "lines"),
    [
        (["10:00", "10:01", "10:02"], "10:01", None, [3, 4]),
        (["10:00", "10:01", "10:02"], None, "10:01", [2, 3]),
        (["00:00:00", "23:59:59"], "00:00", None, [2, 3]),
        (["2.3.26 23:00", "3.3.26 01:00", "02:00"], "2.3.26 23:00", "3.3.26 01:00", [2, 3]),
        pytest.param(["2.3.26 10:00", "11:00:01", "?"], None, "2.3.26 10:00", [2], id="reading stops"),
    ],
)  # fmt: skip
def test_the_rows_of_a_window(times, start, end, lines):
    assert [sample.line for sample in read(times, start, end).samples] == lines


ANOTHER_DAY = ("another day begins here, and the window names none", "give both of its ends a date")
SUMMER_ENDS = ["2026-10-25T02:10+02:00", "02:50+02:00", "02:10+01:00"]


@pytest.mark.parametrize(
    ("times", "start", "end", "line", "said"),
    [
        (["10:00"], "10:01", "10:02", 1, ("no row lies in the window from 10:01:00 to 10:02:00", "give it in local time")),
        (["23:59:59", "00:00:00"], None, "10:00", 3, ANOTHER_DAY),
        (["2.3.26 10:00", "3.3.26 10:00"], "2.3.26 10:00", "11:00", 3, ANOTHER_DAY),
        (["5"], "10:00", None, 2, ("the row has no time of day, which the window needs",)),
        (["10:00"], None, "2.3.26 10:00", 2, ("the row has no date, which the window needs",)),
        (SUMMER_ENDS, None, "25.10.26 02:20", 4, ("the window to 2026-10-25 02:20:00 comes twice, because the clocks go back", "let it take in the whole hour")),
        (["2.3.26 10:00", "11:00", "?"], None, "2.3.26 10:00", 4, ("`?` is not a time; write seconds, or `10:15:00` with or without a date",)),
    ],
)  # fmt: skip
def test_why_a_window_is_refused(times, start, end, line, said):
    with pytest.raises(InputError) as refusal:
        read(times, start, end)
    assert refusal.value.diagnostics == (error("file", Span("r", line), *said),)


def test_an_hour_that_comes_twice_is_refused_however_many_rows_lie_between():
    with pytest.raises(InputError, match="comes twice"):
        read([SUMMER_ENDS[0], "02:30+02:00", *SUMMER_ENDS[1:]], None, "02:20")
