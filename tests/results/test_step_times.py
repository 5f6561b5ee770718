"""The time at which a step was answered: as it is read, and in a merged run."""

from datetime import datetime, timedelta

import pytest

from tcdsl.results.merging import merged
from tcdsl.results.returned.entries import normalise
from tests.results.test_dossier_details import T, run


@pytest.mark.parametrize(
    ("entry", "read"),
    [
        (timedelta(hours=23, minutes=5, seconds=6.6), "23:05:07"),
        (timedelta(hours=9), "09:00"),
        ("9 Uhr", "09:00"),
    ],
)
def test_a_duration_or_a_whole_hour_is_a_time_too(entry, read):
    assert normalise({"time_s1": [entry]}, T, "en", [], ()) == {"time_s1": read}


@pytest.mark.parametrize(
    ("first", "second", "kept"),
    [
        (("ok", "10:00"), ("ok", "11:00"), "10:00"),
        (("ok", "10:00"), ("nok", "11:00"), "11:00"),
        (("ok", "10:00"), ("nok", "soon"), "10:00"),
        ((None, "10:00"), ("skipped", "11:00"), "11:00"),
    ],
)
def test_a_merged_run_has_the_readable_time_of_the_worst_verdict(first, second, kept):
    given = [first, second, ("nok", None)]
    runs = [run(f"r{n}", day=n, s1=tick, time_s1=at) for n, (tick, at) in enumerate(given, 1)]
    assert merged("m", runs, T).answers["time_s1"] == kept


@pytest.mark.parametrize(
    ("answers", "end"),
    [
        ({"p_start": "10:00", "p_end": "10:00"}, datetime(2022, 4, 4, 10)),
        ({"p_start": "10:00", "p_end": "09:59"}, datetime(2022, 4, 5, 9, 59)),
        ({"p_end": "09:59"}, datetime(2022, 4, 4, 9, 59)),
        ({"p_date": None, "p_end": "2022-04-09 08:00:05"}, datetime(2022, 4, 9, 8, 0, 5)),
        ({"p_date": None, "p_end": "10:00"}, None),
        ({"p_date": "9999-12-31", "p_end": "10:00"}, None),
        ({"p_end": "late"}, None),
    ],
)
def test_when_a_run_ended(answers, end):
    assert run("a", **answers).end == end


def test_a_step_has_its_own_remark_and_time():
    made = run("a", note_s1="late", time_s1="10:00")
    assert [(made.step_remark(n), made.step_time(n)) for n in "12"] == [("late", "10:00"), ("", "")]
