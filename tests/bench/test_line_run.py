"""A case against the stretch of a day that the times on a form point to, by example.

The run begins in second 10 and ends in second 40, and a time on the form may be 2 seconds off.
The recording has a row for each second from 0 to 50, and is given by what changes in it.
"""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from tcdsl.bench.line_run import RunTimes, replay_run
from tcdsl.bench.run_stretch import Noted
from tests.bench.test_tapped import recording_from, scenario_from

MIDNIGHT = datetime(2026, 3, 2)
TAPS = {"1": 20, "2": 30}


def noted(time):
    """A pair is a time that may mean any second from its first to its last."""
    return Noted(*time) if isinstance(time, tuple) else Noted(time, time)


def replayed(case, changes="0", taps=TAPS, start=10, end=40, seconds=range(51)):
    day = recording_from(changes, seconds)
    samples = [replace(s, moment=MIDNIGHT + timedelta(seconds=s.seconds)) for s in day.samples]
    tapped = {step: noted(time) for step, time in taps.items()}
    times = RunTimes(MIDNIGHT, noted(start), noted(end), tapped, lateness=2)
    return replay_run(scenario_from(case), replace(day, samples=samples), 9, times, {"F": True})


def told(*arguments, **how):
    """Each outcome with the second that shows it."""
    found, words = replayed(*arguments, **how), []
    for outcome in found.outcomes.values():
        second = "" if outcome.row is None else f" {found.samples[outcome.row].seconds:g}"
        words.append(outcome.status + second)
    return ", ".join(words)


def examples(*rows):
    names = ("case", "changes", "how", "outcomes")
    return pytest.mark.parametrize(names, rows, ids=range(len(rows)))


@pytest.mark.parametrize(
    ("taps", "start", "seconds", "is_covered"),
    [
        (TAPS, 10, range(12, 29), True),
        (TAPS, 10, range(13, 29), False),
        (TAPS, 10, range(12, 28), False),
        (TAPS, (8, 10), range(12, 29), True),
        ({"1": 20, "2": (30, 35)}, 10, range(12, 29), True),
        ({"1": 20}, 10, range(12, 39), True),
        ({"1": 20}, 10, range(12, 38), False),
        (TAPS, 10, [12, 21, 30], True),
        (TAPS, 10, [12, 22, 30], False),
    ],
)
def test_the_recording_must_reach_from_the_start_to_the_last_step(taps, start, seconds, is_covered):
    found = replayed("1: go | 2: go | end: look", str(seconds[0]), taps, start, seconds=seconds)
    assert (found is not None) == is_covered


@pytest.mark.parametrize(("second", "is_covered"), [(7, False), (8, True), (12, True)])
def test_even_the_shortest_run_needs_a_row_of_its_own(second, is_covered):
    found = replayed("pre: mode FS", str(second), {}, end=10, seconds=[7, 13])
    assert (found is not None) == is_covered


def test_five_minutes_before_and_after_the_run_are_kept():
    found = replayed("1: go", taps={"1": 410}, start=(400, 401), end=(410, 411), seconds=range(800))
    assert (found.samples[0].seconds, found.samples[-1].seconds) == (98, 713)


def test_each_edge_of_a_window_gets_a_row():
    found = replayed("1: go", taps={"1": (21, 26)}, start=11, end=41, seconds=range(0, 51, 5))
    added = [sample.seconds for sample in found.samples if sample.seconds % 5]
    assert added == [9, 11, 13, 19, 21, 23, 24, 26, 28, 39, 41, 43]


SECOND = "1: go | 2: shows message 3"
NEVER = "1: go | 2: shows no message"
ROUGH = {"taps": {"1": (18, 20), "2": (30, 32)}}


@examples(
    # it passes between the taps, and fails only if it is not even near them
    (SECOND, "17 message=3", {}, "open, failed 30"),
    (SECOND, "18 message=3", {}, "open, open"),
    (SECOND, "20 message=3", {}, "open, passed 20"),
    (SECOND, "30 message=3", {}, "open, passed 30"),
    (SECOND, "32 message=3", {}, "open, open"),
    (SECOND, "33 message=3", {}, "open, failed 30"),
    (SECOND, "16 message=3", ROUGH, "open, open"),
    (SECOND, "19 message=3; 31 message=3; 34 message=3", ROUGH, "open, open"),
    # what must not happen fails only well between the taps
    (NEVER, "21 message=3; 29 message=3", ROUGH, "open, open"),
    (NEVER, "22 message=3", ROUGH, "open, failed 22"),
    (NEVER, "28 message=3", ROUGH, "open, failed 28"),
    # the start conditions hold at the start, and the end state after the last tap
    ("pre: mode SR | 1: go | 2: go", "11 mode=SR", {}, "open, open, open"),
    ("pre: mode SR | 1: go | 2: go", "11 mode=SR", {"start": (9, 11)}, "passed 11, open, open"),
    ("pre: mode FS | 1: go | 2: go", "15 mode=SR", {"start": (9, 11)}, "passed 9, open, open"),
    ("1: go | 2: go | end: mode SR", "35 mode=SR", {}, "open, open, passed 35"),
    ("1: go | 2: go | end: mode SR", "0", {}, "open, open, failed 40"),
    ("1: go | 2: go | end: mode FS", "35 mode=SR", {}, "open, open, open"),
    # a step that is only partly recorded shows nothing
    ("1: mode SR | 2: mode SR", "11", {"seconds": range(11, 31)}, "open, failed 30"),
    ("1: mode SR | 2: mode SR", "10", {"seconds": range(10, 30)}, "failed 20, open"),
    # the vehicle's features tell which action opens a step
    ("1: go | 2: go unless F, do action a, shows brake within 1", "0 brake=-; 25 action=a; 26 brake=service", {}, "open, open, open, passed 26"),
)  # fmt: skip
def test_steps_that_each_have_a_time(case, changes, how, outcomes):
    assert told(case, changes, **how) == outcomes


TRIP = "pre: mode FS | 1: mode TR | 2: mode PT"
UNTIMED = {"taps": {}}


@examples(
    (TRIP, "15 mode=TR; 25 mode=PT", UNTIMED, "passed 10, passed 15, passed 25"),
    (TRIP, "15 mode=TR; 25 mode=PT", {"taps": {"2": 30}}, "passed 10, passed 15, passed 25"),
    (TRIP, "15 mode=TR; 25 mode=PT", {"taps": {"1": 20}}, "passed 10, passed 15, passed 25"),
    (TRIP, "15 mode=SR; 20 mode=TR; 25 mode=PT", UNTIMED, "passed 10, failed 15, open"),
    ("pre: mode FS | 1: mode TR if F", "15 mode=TR", UNTIMED, "passed 10, passed 15"),
    ("pre: mode FS | 1: go | 2: go | end: mode SR", "15 mode=SR", UNTIMED, "passed 10, open, open, passed 42"),
    # a step with a time of its own is not decided by the order
    (TRIP, "21 mode=TR; 25 mode=PT", {"taps": {"1": 20}}, "passed 10, open, passed 25"),
    # it must fail wherever the run began and ended
    (TRIP, "15 mode=TR; 25 mode=PT; 39 mode=SR", UNTIMED, "passed 10, passed 15, passed 25"),
    (TRIP, "15 mode=TR; 25 mode=PT; 38 mode=SR", UNTIMED, "passed 10, passed 15, failed 38"),
    (TRIP, "15 mode=TR; 42 mode=PT", UNTIMED, "passed 10, passed 15, passed 42"),
    (TRIP, "15 mode=TR; 40 mode=PT; 41 mode=SR", UNTIMED, "passed 10, passed 15, passed 40"),
    (TRIP, "9 mode=SR; 12 mode=FS; 15 mode=TR; 25 mode=PT", UNTIMED, "passed 12, passed 15, passed 25"),
    (TRIP, "9 mode=SR; 10 mode=FS; 11 mode=TR; 25 mode=PT", UNTIMED, "passed 10, passed 11, passed 25"),
    ("pre: level 1 | 1: level 2 | 2: go", "0 level=1; 40 level=2; 41 level=0", UNTIMED, "passed 10, passed 40, open"),
    (TRIP, "0 mode=SB; 9 mode=FS; 10 mode=TR; 25 mode=PT", UNTIMED, "passed 9, passed 10, passed 25"),
    (TRIP, "15 mode=TR; 39 mode=PT; 40 mode=SR; 41 mode=FS", UNTIMED, "passed 10, passed 15, passed 39"),
    ("pre: mode FS | 1: go | 2: shows no brake, mode SR", "0 brake=-; 15 mode=SR", UNTIMED, "passed 10, open, passed 8, passed 15"),
    # the times of a form are too rough to fail a speed
    ("pre: mode FS | 1: mode TR, max 40", "0 speed=30; 15 mode=TR speed=50", UNTIMED, "passed 10, passed 15, open"),
    # the marks of another case are left aside
    (TRIP, "12 #9; 15 mode=TR; 25 mode=PT", UNTIMED, "passed 10, passed 15, passed 25"),
    ("pre: mode FS | 1: mode TR if F", "12 #9; 15 mode=TR", UNTIMED, "passed 10, passed 15"),
    # the recording ends long before the form was closed
    (TRIP, "15 mode=TR; 25 mode=PT", {"taps": {"2": 30}, "seconds": range(31)}, "passed 10, passed 15, passed 25"),
)  # fmt: skip
def test_steps_without_a_time_are_told_by_their_order(case, changes, how, outcomes):
    assert told(case, changes, **how) == outcomes


@pytest.mark.parametrize(
    ("taps", "steps"),
    [
        ({"1": (20, 21), "2": (30, 31)}, {"1": (10, 20), "2": (20, 30)}),
        ({"1": 20}, {"1": (10, 20), "2": (25, 42)}),
        ({"2": 30}, {"1": (15, 25), "2": (25, 42)}),
        ({}, {"1": (15, 25), "2": (25, 42)}),
    ],
)
def test_when_the_steps_took_place(taps, steps):
    found = replayed(f"{TRIP} | end: mode PT", "15 mode=TR; 25 mode=PT", taps, seconds=range(43))
    assert found.steps == steps
