"""Where everything stands in the picture of a run, and which scales and rows it gets."""

from pathlib import Path

import pytest

from tcdsl.results.witness import Band, BandKind, Finding, StepSpan, Trace, Witness
from tcdsl.results.witness import Testimony as Said
from tcdsl.writers.reports.run_picture import pooled_symbols, run_picture, size_of
from tests.support.witnesses import witness_of
from tests.writers.test_run_picture import EN, bars, drawn, place, texts

PICTURES = Path(__file__).parent / "pictures"
BARE = Witness("day.csv", trace=Trace(50, 50))


@pytest.mark.parametrize(
    ("name", "witness", "more", "height"),
    [("full", witness_of(), ["MADE UP"], 352), ("bare", BARE, [], 64)],
)
def test_the_whole_picture(name, witness, more, height):
    """After a change of the drawing, write the file anew and look at it before you commit it."""
    picture = run_picture(witness, EN, *more)
    expected = (PICTURES / f"{name}.svg").read_text(encoding="utf-8")
    assert picture.decode().split("\n") == expected.split("\n")
    assert size_of(picture) == (1000, height)


def between(svg, first, last=None):
    shown = texts(svg)
    return shown[shown.index(first) + 1 : last and shown.index(last)]


def traced(start=0, end=782, speeds=(), bands=(), **more):
    """By default a second is a pixel, and second 0 lies at 190."""
    return Witness("day.csv", trace=Trace(start, end, tuple(speeds), tuple(bands)), **more)


def contradiction(step, time, text=""):
    return Finding("", step, text, Said.CONTRADICTED, time)


@pytest.mark.parametrize(
    ("fastest", "scale"),
    [(0, "0 2 4 6 8 10"), (10.5, "0 5 10 15"), (50, "0 10 20 30 40 50"), (51, "0 20 40 60"), (251, "0 100 200 300")],
)  # fmt: skip
def test_the_scale_of_speeds_has_at_most_five_round_steps(fastest, scale):
    assert between(drawn(traced(speeds=[(0, fastest)])), "km/h", "Time") == scale.split()


@pytest.mark.parametrize(
    ("start", "end", "first", "last", "count"),
    [
        (0.5, 10.5, "00:00:01", "00:00:10", 10),
        (0, 11, "00:00:00", "00:00:10", 6),
        (0, 600, "00:00", "00:10", 11),
        (0, 601, "00:00", "00:10", 6),
        (0, 70 * 3600, "00:00", "22:00", 11),
        (0, 70 * 3600 + 1, "00:00", "16:00", 9),
    ],
)
def test_the_scale_of_time_has_at_most_ten_round_steps(start, end, first, last, count):
    shown = between(drawn(traced(start, end)), "Time")
    assert (shown[0], shown[-1], len(shown)) == (first, last, count)


def test_a_state_is_seen_however_short_and_stays_within_the_axis():
    times = [(782, 782), (10.25, 10.25), (-5, 3)]
    svg = drawn(traced(bands=[Band(BandKind.MODE, "FS", *each) for each in times]))
    assert bars(svg, "FS") == [(190, 193), (200.2, 202.2), (970, 972)]


def test_rows_stand_in_the_order_of_their_first_time_with_a_name_that_fits():
    names = ["W" * 10, "a\tb", "magnetic"]
    bands = [Band(BandKind.BRAKE, name, 9 - n, 20) for n, name in enumerate(names)]
    assert between(drawn(traced(bands=bands)), "Brake", "Time") == [
        "magnetic",
        "a b",
        "W" * 8 + "…",
    ]


@pytest.mark.parametrize(
    ("steps", "named"),
    [
        ([("1", 0, 0), ("2", 10.2, 10.2)], ["1", "2"]),
        ([("1", 0, 0), ("2", 10, 10), ("3", 20, 20)], ["1", "3"]),
        ([("preconditions", 0, 90), ("1", 200, 200)], ["Start conditions", "1"]),
        ([("preconditions", 0, 60), ("1", 200, 200)], ["1"]),
    ],
)
def test_a_step_is_named_where_there_is_room(steps, named):
    svg = drawn(traced(steps=tuple(StepSpan(*step) for step in steps)))
    assert between(svg, "Step", "Speed") == named


@pytest.mark.parametrize(("time", "named"), [(40, ["Step 1"]), (41, ["Step 1", "Step 2"])])
def test_a_contradiction_is_named_where_there_is_room(time, named):
    findings = (contradiction("2", time), contradiction("1", 0), contradiction("3", None))
    assert between(drawn(traced(findings=findings)), "Contradiction", "Step") == named


def test_the_axis_takes_in_every_contradiction_and_its_name_stays_in_the_picture():
    findings = (contradiction("1", -100), contradiction("postconditions", 900))
    svg = drawn(traced(findings=findings))
    assert (place(svg, "Step 1")[0], round(place(svg, "End state")[0])) == (190, 971)


def with_symbols(symbols, modes=0, steady=None, **more):
    bands = [Band(BandKind.MODE, f"M{n}", 1, 2) for n in range(modes)]
    for n in range(symbols):
        bands.append(Band(BandKind.SYMBOL, f"S{n}", *(steady or {}).get(n, (1, 2))))
    return traced(bands=bands, **more)


@pytest.mark.parametrize(
    ("witness", "pooled"),
    [
        (with_symbols(24), ""),
        (with_symbols(25), "S23 S24"),
        (with_symbols(6, modes=19), "S4 S5"),
        (with_symbols(4, modes=30), ""),
        (with_symbols(5, modes=30), "S3 S4"),
        (with_symbols(5, 20, {0: (0, 782), 1: (0, 781), 2: (1, 782)}), "S0 S4"),
        (with_symbols(5, 20, findings=(contradiction("1", 0, "(S3)"), contradiction("1", 0, "S4"))), "S1 S2"),
    ],
)  # fmt: skip
def test_which_symbols_share_the_last_row(witness, pooled):
    assert pooled_symbols(witness) == pooled.split()
