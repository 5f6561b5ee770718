"""The time at which a step was answered: as it is read, and in a merged run."""

from datetime import timedelta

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
