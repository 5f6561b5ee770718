"""Which rows of a day's recording are those of one run."""

from dataclasses import replace
from datetime import datetime
from itertools import accumulate

import pytest

from tcdsl.bench import run_stretch
from tcdsl.bench.recording import Recording, Sample, read_recording


def row(seconds, speed=None, **more):
    return replace(Sample(1, "", "2", "FS", speed, "", "", seconds=seconds), **more)


@pytest.mark.parametrize(
    ("spacings", "gap"),
    [([], 60), ([1], 60), ([4, 5, 900], 100), ([0, 0, 0, 10], 200), ([16], 300)],
)
def test_a_gap_is_twenty_usual_spacings_but_one_to_five_minutes(spacings, gap):
    samples = [row(seconds) for seconds in accumulate(spacings, initial=100)]
    assert run_stretch.gap_length(Recording("r", samples)) == gap


def test_the_seconds_count_from_the_testers_midnight_to_the_millisecond():
    times = ["2.3.26 00:00:09", "00:00:10", "00:00:11.1234", "00:00:20", "00:00:21"]
    text = "time;level;mode\n" + "".join(f"{each};2;FS\n" for each in times)
    day = read_recording(text.encode(), "r", {})
    samples = run_stretch.on_testers_clock(day, datetime(2026, 3, 1, 23, 59), 70, 80)
    assert [(each.line, each.seconds) for each in samples] == [(3, 70), (4, 71.123), (5, 80)]


@pytest.mark.parametrize(
    ("times", "start", "end", "found"),
    [
        ([0, 10, 10, 20], 0, 20, [0, 10, 10, 20]),
        ([0, 10, 20], -1, 20, []),
        ([0, 10, 20], 0, 21, []),
        ([0, 10, 21], 0, 21, []),
        ([0, 11, 21, 32, 33], 12, 13, [11, 21]),
        ([0, 10, 9.5, 15], 0, 5, []),
        ([], 0, 0, []),
    ],
)
def test_the_rows_of_a_run_have_no_gap_and_no_time_twice(times, start, end, found):
    samples = run_stretch.unbroken_rows([row(each) for each in times], start, end, 10)
    assert [sample.seconds for sample in samples] == found


def test_a_row_that_is_added_has_the_states_but_no_event_and_no_guessed_speed():
    events = {"step": "1", "actions": ("start",), "messages": ("3",), "packets": ("15",)}
    samples = [row(0, 40, mode="SR", **events), row(10, 40), row(20, 50)]
    assert run_stretch.with_rows_at(samples, [15, 5, 5, -1, 0, 10, 20, 21]) == [
        samples[0],
        row(5, 40, mode="SR"),
        samples[1],
        row(15),
        samples[2],
    ]


@pytest.mark.parametrize(
    ("start", "end", "rows"), [(1, 2, [1, 2, 3]), (0.5, 1.5, [1, 2]), (4, 5, [])]
)
def test_both_ends_of_a_stretch_are_included(start, end, rows):
    samples = [row(each) for each in (0, 1, 1, 2, 3)]
    assert list(run_stretch.rows_between(samples, start, end)) == rows
