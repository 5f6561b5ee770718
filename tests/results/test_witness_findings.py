"""One form, made in memory, against a recording: its times, and what is said of each answer."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from tcdsl.bench.recording import Sample
from tcdsl.catalogue.settings import Scenarios
from tcdsl.commands.witness import DayRecording
from tcdsl.commands.witness_trace import trace_of
from tcdsl.results.evidence import Attachment
from tcdsl.results.witness import Band, BandKind, Finding, StepSpan, Trace, Uncovered, Witness
from tcdsl.results.witness import Testimony as Said
from tcdsl.results.witness_records import Terms
from tests.support.catalogues import case_of, with_head
from tests.support.expectations import expectation_from
from tests.support.runs import run_of

TEN = 36_000
SETTINGS = Scenarios(lateness=5, speed_tolerance=1, columns={"mode": "M"})
TWO_STEPS = case_of(
    with_head("""
    step 1
      - starts
      check DMI
        mode: FS
        speed: 40 km/h
    step 2
      - drives
      check DMI
        - It shows
""")
)
TIMES = {"p_date": "2026-03-02", "p_start": "10:00:00", "p_end": "10:01:00"}
TIMES |= {"time_s1": "10:00:20", "time_s2": "10:00:40"}


def day_with(speed="40", start="2026-03-02 10:00"):
    """Nothing changes from a minute before the start to two after it."""
    lines = ["time;level;M;speed;symbols;texts;permitted;target"]
    for second in range(-60, 121, 10):
        moment = datetime.fromisoformat(start) + timedelta(seconds=second)
        lines.append(f"{moment};2;FS;{speed};ST03 MO11;Stop|Go;-;")
    return DayRecording("\n".join(lines).encode(), "day.csv", SETTINGS)


def witness(day=None, case=TWO_STEPS, means="symbol ST03", features=None, offset=0, **answers):
    definitions = {("2", "It shows"): expectation_from(means)}
    terms = Terms(Attachment("a/day.csv", "0"), offset, SETTINGS, features or {}, definitions)
    return (day or day_with()).witness(run_of(case, **TIMES | answers), terms)


def test_all_that_is_known_of_a_run():
    first, last = TEN - 5, TEN + 65
    states = [("level", "2"), ("mode", "FS"), ("symbol", "MO11"), ("symbol", "ST03")]
    seconds = [-5, 0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65]
    assert witness(day_with(start="2026-03-02 11:00"), offset=3600) == Witness(
        "day.csv",
        3600,
        None,
        (
            Finding("s1_c1", "1", "mode FS", Said.CONFIRMED, TEN, "mode FS"),
            Finding("s1_c2", "1", "speed 40 km/h", Said.CONFIRMED, TEN, "speed 40 km/h"),
            Finding("s2_c1", "2", "It shows", Said.CONFIRMED, TEN + 20, "symbol MO11 ST03"),
        ),
        (StepSpan("1", TEN, TEN + 20), StepSpan("2", TEN + 20, TEN + 40)),
        Trace(
            first,
            last,
            tuple((TEN + second, 40) for second in seconds),
            tuple(Band(BandKind(kind), value, first, last) for kind, value in states),
        ),
    )


@pytest.mark.parametrize(
    ("answers", "reason"),
    [
        ({"p_date": "0001-03-02"}, Uncovered.NO_TIME),
        ({"p_date": "9999-03-02"}, Uncovered.NO_TIME),
        ({"p_start": None}, Uncovered.NO_TIME),
        ({"p_end": None, "time_s2": None}, Uncovered.NO_TIME),
        ({"p_end": "2026-03-03 10:01:00"}, Uncovered.LATER_DAY),
        ({"time_s1": "2026-03-03 10:00:20"}, Uncovered.LATER_DAY),
        ({"p_date": "2026-03-01"}, Uncovered.ELSEWHEN),
    ],
)
def test_a_form_whose_time_is_not_in_the_recording(answers, reason):
    assert witness(**answers) == Witness("day.csv", 0, reason)


def test_a_recording_without_dates_covers_no_run():
    day = DayRecording(b"time;level;M\n09:00;2;FS\n11:00;2;FS", "day.csv", SETTINGS)
    assert witness(day) == Witness("day.csv", 0, Uncovered.UNDATED)


def test_the_recorders_settings_apply_and_a_mark_does_not_end_the_day():
    data = b"time;level;M;step\n2.3.26 8:59:50;2;FS;end\n9:00;2;FS\n9:01;2;FS"
    settings = replace(SETTINGS, recorder={"time-zone": "Europe/Berlin"})
    day = DayRecording(data, "day.csv", settings)
    assert witness(day).findings[0].testimony is Said.CONFIRMED


def test_a_form_whose_wording_is_lost_is_not_compared():
    terms = Terms(Attachment("day.csv", "0"), 0, SETTINGS, {}, {})
    run = replace(run_of(TWO_STEPS, **TIMES), handout=None)
    assert day_with().witness(run, terms) == Witness("day.csv", 0, Uncovered.WORDING_UNKNOWN)


@pytest.mark.parametrize(
    ("answers", "steps", "end"),
    [
        ({"p_end": None}, [(0, 20), (20, 40)], 45),
        ({"p_end": "10:00"}, [(0, 20), (20, 40)], 64),
        ({"p_end": "10:00", "p_start": "10:00:10"}, [(10, 20), (20, 40)], 64),
        ({"time_s2": "10:00:20"}, [(0, 20), (20, 20)], 65),
        ({"time_s2": "10:00"}, [(0, 20), (20, 20)], 65),
        ({"time_s1": "09:59:55"}, [(0, 0), (-5, 40)], 65),
        ({"time_s2": "10:01:05"}, [(0, 20), (20, 65)], 65),
        # A time outside the run is not used, and neither are two in the wrong order.
        # Then the recording alone tells where step 1 was.
        ({"time_s2": "10:01:06"}, [(0, 20)], 65),
        ({"time_s1": "09:59:54"}, [(-5, 0)], 65),
        ({"time_s2": "10:00:19"}, [(-5, 0)], 65),
    ],
)
def test_which_times_of_the_form_are_used(answers, steps, end):
    found = witness(**answers)
    assert [(step.start - TEN, step.end - TEN) for step in found.steps] == steps
    assert found.trace.end - TEN == end


def test_a_run_may_start_at_midnight():
    times = {"p_start": "00:00:00", "p_end": "00:01", "time_s1": "00:00:20", "time_s2": "00:00:40"}
    assert witness(day_with(start="2026-03-02 00:00"), **times).steps[0] == StepSpan("1", 0, 20)


UNDECIDED = (Said.NOT_DECIDABLE, None, "", False)
SHOWN, TOO_FAST = (TEN, "speed 41 km/h"), (TEN + 20, "speed 41.5 km/h")


@pytest.mark.parametrize(
    ("speed", "answers", "said"),
    [
        ("41", {}, (Said.CONFIRMED, *SHOWN, False)),
        ("41,5", {}, (Said.CONTRADICTED, *TOO_FAST, False)),
        ("-", {}, UNDECIDED),
        ("41", {"s1_c2": "nok"}, (Said.NOT_DECIDABLE, *SHOWN, True)),
        ("41,5", {"s1_c2": "nok"}, (Said.CONFIRMED, *TOO_FAST, False)),
        ("-", {"s1_c2": "nok"}, UNDECIDED),
        ("41,5", {"s1_c2": "ok nok"}, UNDECIDED),
        ("41,5", {"s1_c1": "ok"}, UNDECIDED),
        ("41", {"s1": "nok"}, (Said.NOT_DECIDABLE, *SHOWN, True)),
        ("41,5", {"s1": "nok"}, UNDECIDED),
    ],
)
def test_an_answer_against_what_was_recorded(speed, answers, said):
    found = witness(day_with(speed), **answers).findings[1]
    assert found == Finding("s1_c2", "1", "speed 40 km/h", *said)


@pytest.mark.parametrize(
    ("means", "language", "recorded"),
    [
        ("text stop", "en", "text Go | Stop"),
        ("no permitted", "en", "permitted –"),
        ("level 2 / target", "en", "level 2, target ?"),
        ("level 2 / message 3", "en", "level 2, message –"),
        ("speed 0..50", "de", "Geschwindigkeit 40,5 km/h"),
    ],
)
def test_what_was_recorded_is_told_in_the_words_of_the_case(means, language, recorded):
    found = witness(day_with("40,5"), replace(TWO_STEPS, language=language), means)
    assert found.findings[2].recorded == recorded


BRANCHED = case_of(
    with_head("""
    feature F: fast
    step 1
      - starts
      check DMI
        if F
          mode: FS
        if not F
          mode: SR
""")
)


@pytest.mark.parametrize(
    ("features", "answers", "said"),
    [
        ({"F": True}, {}, ["confirmed"]),
        ({"F": False}, {}, ["contradicted"]),
        ({}, {"s1_b2": "na"}, ["confirmed"]),
        ({}, {"s1_b1": "na"}, ["contradicted"]),
        ({}, {}, ["confirmed", "contradicted"]),
    ],
)
def test_a_branch_is_compared_if_the_campaign_or_the_tester_says_it_applies(
    features, answers, said
):
    found = witness(case=BRANCHED, features=features, time_s1=None, **answers)
    assert [finding.testimony for finding in found.findings] == said


def rows(*speeds):
    return [Sample(1, "", None, None, speed, "", "", seconds=time) for time, speed in speeds]


@pytest.mark.parametrize(
    ("speeds", "kept"),
    [
        ([(7, 5)], [(7, 5)]),
        ([(7, None), (8, None)], []),
        (
            [(101, 5), (101.5, 9), (102, 6), (102.5, 1), (103, 4), (104, 3), (104.5, 5), (401, 0)],
            [(101.5, 9), (102.5, 1), (104, 3), (104.5, 5), (401, 0)],
        ),
    ],
)
def test_a_trace_keeps_the_lowest_and_highest_speed_of_each_150th(speeds, kept):
    assert trace_of(rows(*speeds)) == Trace(speeds[0][0], speeds[-1][0], tuple(kept))


def test_a_state_that_comes_again_has_another_band():
    brakes = [
        {"service"},
        {"service", "emergency"},
        {"service"},
        set(),
        {"emergency"},
        {"emergency"},
    ]
    samples = [replace(rows((n, None))[0], brakes=each) for n, each in enumerate(brakes)]
    assert trace_of(samples).bands == (
        Band(BandKind.BRAKE, "service", 0, 3),
        Band(BandKind.BRAKE, "emergency", 1, 2),
        Band(BandKind.BRAKE, "emergency", 4, 5),
    )
