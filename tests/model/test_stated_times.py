"""The times that a sentence gives in figures."""

import pytest

from tcdsl.model.time_limits import stated_times


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("brakes within 5 s", [("5 s", 5, "within")]),
        ("innerhalb von 1,5 Minuten", [("1,5 Minuten", 90, "within")]),
        ("für mindestens 250 ms, then 3s", [("250 ms", 0.25, "for"), ("3s", 3, "")]),
        ("min 5 km/h, 2 m/s, at 10:15 s", []),
    ],
)
def test_each_time_with_its_seconds_and_its_kind(text, times):
    assert stated_times(text) == times
