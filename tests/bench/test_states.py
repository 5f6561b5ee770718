import math

import pytest

from tcdsl.bench.scenario import Action, Level, Mode, Reading, Speed
from tcdsl.bench.states import holds, mismatch, spelled, stages


def level(*any_of):
    return Level(list(any_of), line=1)


def mode(*any_of, optional=False):
    return Mode(list(any_of), line=1, optional=optional)


def speed(**limits):
    return Speed(line=1, **limits)


def reading(**limits):
    return Reading("Delay", line=1, **limits)


@pytest.mark.parametrize(
    ("point", "meeting", "missing"),
    [
        (mode("FS", "OS"), ["FS", "OS"], ["SR", None]),
        (level(), [None], ["2"]),
        (level("2"), ["2"], ["1", "NTC"]),
        (level("NTC"), ["NTC", "STM", "NTC PZB"], ["2"]),
        (level("NTC PZB"), ["NTC", "STM pzb"], ["NTC LZB", "2"]),
        (level("NTC PZB 90"), ["NTC PZB 90"], ["NTC LZB 90", "NTC PZB"]),
        (speed(target=40, tolerance=2), [38.0, 42.0], [37.9, 42.1, None]),
        (speed(minimum=30, maximum=50), [30.0, 50.0], [29.9, 50.1]),
        (reading(minimum=1), [1.0], [0.9, math.inf, math.nan, "2"]),
    ],
)
def test_what_meets_a_point(point, meeting, missing):
    assert [value for value in meeting + missing if holds(point, value)] == meeting


@pytest.mark.parametrize(
    ("point", "observed", "message"),
    [
        (mode("FS", "OS"), None, "expected mode FS or OS, observed none"),
        (level(), "2", "expected level none, observed 2"),
        (speed(target=0), 1.5, "expected speed 0 km/h, observed 1.5 km/h"),
        (speed(target=40, tolerance=2), 0.0, "expected speed 40 ± 2 km/h, observed 0 km/h"),
        (
            reading(minimum=0, maximum=5, unit="s"),
            6.0,
            "expected Delay min. 0 max. 5 s, observed 6 s",
        ),
        (reading(maximum=5), 6.0, "expected Delay max. 5, observed 6"),
    ],
)
def test_the_message_of_a_mismatch(point, observed, message):
    assert mismatch(point, observed) == message


@pytest.mark.parametrize(
    ("points", "groups"),
    [
        ([level("2"), mode("FS"), speed(target=0)], [[0, 1, 2]]),
        ([level("2"), mode("SR"), mode("FS"), level("1")], [[0, 1], [2, 3]]),
        ([Action("driver", "goes", line=1), mode("OS", optional=True), mode("FS")], [[2]]),
        ([speed(minimum=30), speed(maximum=50)], [[0, 1]]),
        ([speed(maximum=30), speed(minimum=30)], [[0, 1]]),
        ([speed(minimum=50), speed(maximum=30)], [[0], [1]]),
        ([speed(minimum=30), speed(target=40)], [[0], [1]]),
        ([speed(maximum=50), speed(maximum=30)], [[0], [1]]),
    ],
)
def test_what_must_hold_at_one_time(points, groups):
    assert [[points.index(point) for point in group] for group in stages(points)] == groups


@pytest.mark.parametrize(
    ("aspect", "value", "spelling"),
    [
        ("level", " Level 2 ", "2"),
        ("level", 0, "0"),
        ("level", "1 oder L2", "1 or 2"),
        ("mode", "fs", "FS"),
        ("mode", None, None),
        ("mode", "", None),
        ("mode", "-", None),
    ],
)
def test_a_state_is_spelled_as_in_a_case(aspect, value, spelling):
    assert spelled(aspect, value) == spelling
