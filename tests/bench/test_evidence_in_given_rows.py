"""How one definition is judged where it is only partly known in which rows its step lies.

Cases and recordings are written as in the rules of `evidence`.
"""

from dataclasses import replace

import pytest

from tcdsl.bench.evidence import StepRows, first_onset, judge_evidence
from tcdsl.bench.observations import expected_words, observed_words
from tcdsl.bench.timeline import Timeline
from tests.bench.test_evidence_rules import NOT_TOLD, OK, TOO_EARLY, failed, recording_from, told
from tests.support.expectations import expectation_from

NONE = range(0)


def exactly(start, stop, **more):
    rows = range(start, stop)
    return replace(StepRows(rows, rows, rows, earliest=start), **more)


def somewhere(start, stop, **more):
    return exactly(start, stop, **{"own": NONE, "certain": NONE} | more)


def unknown(names, place):
    return f"open: no value is recorded for {names} {place}"


# fmt: off
EXAMPLES = [
    ("mode FS", "0", exactly(0, 0), "open: the recording has no row of this step"),
    ("speed 30..", "0 speed=29", exactly(0, 1), failed("speed min. 30 km/h", "speed 29 km/h", 0, 1, since=0)),
    # a state that lingers
    ("no brake within 2", "0 brake=service; 3 brake=-; 4", somewhere(0, 3), NOT_TOLD),
    ("no brake within 2", "0 brake=service; 3 brake=-; 4", somewhere(0, 3, cut_short=True), TOO_EARLY),
    ("no brake within 2", "0 brake=service; 1 brake=-; 4", somewhere(0, 3), OK),
    ("no brake within 2", "0 brake=-; 4", somewhere(0, 2, earliest=None), OK),
    ("no brake within 2", "0 brake=service; 1; 2; 3; 4", exactly(0, 5), failed("no brake within 2 s", "brake service", 2, 3)),
    ("no brake within 2", "0 brake=service; 1; 2", exactly(0, 3), "open: the step ends before the time is up"),
    ("no brake within 2", "0 brake=service; 9", exactly(0, 1, certain=NONE), NOT_TOLD),
    ("no message within 2", "0 message=3; 1", exactly(0, 2), failed("no message within 2 s", "message 3", 0, 1)),
    # how long it lasts
    ("no brake for 2", "0 brake=-; 5", somewhere(0, 2), NOT_TOLD),
    ("brake for 2", "0 brake=service; 5", somewhere(0, 2), NOT_TOLD),
    ("message 3 & speed 0..40 for 2", "0 message=3 speed=5; 1 speed=50; 2 speed=5 message=3; 4", exactly(0, 4), OK),
    ("no longer brake & symbol A for 2", "0 brake=service symbol=A; 1 brake=-; 2; 3", exactly(0, 4), OK),
    # when the time is up, wherever the step began
    ("brake within 2", "0 brake=-; 1; 2; 3; 4; 5; 6 brake=service", somewhere(0, 4), failed("brake within 2 s", "no brake", 3, 4, since=0)),
    ("brake within 2", "0 brake=-; 1; 2; 3; 4; 5 brake=service", somewhere(0, 4), "open: it comes in time, but only in a later step"),
    ("brake within 2", "0 brake=-; 1; 2; 3; 4 brake=service", somewhere(0, 5, latest=1), failed("brake within 2 s", "no brake", 3, 4, since=0)),
    ("brake within 2", "0 brake=-; 3", exactly(1, 2, earliest=0, latest=0), NOT_TOLD),
    # what is not known is named
    ("symbol & brake", "0; 1 symbol=A brake=-", exactly(0, 1), unknown("`symbol` and `brake`", "at 0 (r:1)")),
    ("no longer symbol & no longer brake", "0 symbol=- brake=-", exactly(0, 1), unknown("`symbol` and `brake`", "before the row at 0 (r:1)")),
    ("mode FS & symbol", "0; 1 symbol=A", exactly(0, 1), unknown("`symbol`", "at 0 (r:1)")),
    # the rows of the first instant
    ("symbol A", "0; 0 symbol=A", exactly(0, 2), OK),
    ("no symbol A", "0 symbol=A; 0 symbol=-", exactly(0, 2), failed("no symbol A", "symbol A", 0, 1)),
    ("no symbol A", "0 symbol=-; 1 symbol=A; 2; 2 symbol=-; 3", exactly(2, 5), OK),
    ("no symbol A", "0 symbol=A; 1; 1 symbol=-", exactly(1, 2), failed("no symbol A", "symbol A", 1, 2)),
    ("no message", "0 message=3; 1 message=3; 1", exactly(1, 3), failed("no message", "message 3", 1, 2)),
    ("no symbol A", "0 symbol=-; 1; 1 symbol=A; 1 symbol=-", exactly(1, 4), failed("no symbol A", "symbol A", 1, 3)),
    ("symbol A", "0 symbol=-; 0 symbol=A; 1 symbol=-", exactly(0, 1), failed("symbol A", "no symbol", 0, 1, since=0)),
    ("no symbol A", "0 symbol=A; 0 symbol=-; 1 symbol=A", exactly(0, 2), failed("no symbol A", "symbol A", 0, 1)),
    # an end is met in one row
    ("no longer brake", "0 brake=-; 1 brake=service", exactly(0, 2), unknown("`brake`", "before the row at 0 (r:1)")),
    ("no longer brake & symbol A", "0 brake=service symbol=-; 1 brake=-; 2; 3 symbol=A", exactly(1, 4), failed("the end of brake and symbol A", "no brake, symbol A", 3, 4, since=1)),
    # a time that is exact in decimals is in time
    ("brake within 2", "0.1 brake=-; 2.1 brake=service", exactly(0, 2), OK),
    ("brake within 2", "0 brake=-; 2.00004 brake=service", exactly(0, 2), OK),
    ("brake within 2", "0 brake=-; 2.0001 brake=service", exactly(0, 2), failed("brake within 2 s", "no brake", 0, 1, since=0)),
    ("brake for 2", "0 brake=service; 1.9999 brake=-", exactly(0, 2), failed("brake for 2 s", "no brake", 1.9999, 2)),
]
# fmt: on


@pytest.mark.parametrize(("means", "rows", "step", "outcome"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_a_definition(means, rows, step, outcome):
    timeline = Timeline(recording_from(rows))
    assert told(judge_evidence(expectation_from(means), step, timeline)) == outcome


@pytest.mark.parametrize(
    ("gap", "outcome"),
    [
        (2, unknown("`speed`", "at 2 (r:3)")),
        (3, failed("speed max. 40 km/h within 1 s for 5 s", "speed 50 km/h", 2, 3)),
    ],
)
def test_a_duration_is_broken_only_by_a_value_that_is_known(gap, outcome):
    recording = recording_from("0 speed=40; 1; 2 speed=50; 3; 9")
    recording.samples[gap] = replace(recording.samples[gap], speed=None)
    means = expectation_from("speed ..40 within 1 for 5")
    assert told(judge_evidence(means, exactly(0, 5), Timeline(recording))) == outcome


@pytest.mark.parametrize(
    ("means", "rows", "start", "onset"),
    [
        ("symbol A", "0 symbol=A; 1 symbol=-; 2 symbol=A", 0, 2),
        ("symbol A", "0 symbol=-; 1 symbol=A; 2", 1, 1),
        ("symbol A", "0 symbol=-; 1 symbol=A; 2", 2, None),
        ("symbol A", "0; 1 symbol=A", 0, None),
        ("message 3", "0 message=3; 1 message=3; 2 message=3", 1, 1),
        ("no brake", "0 brake=service; 1 brake=-", 0, None),
        ("no brake / symbol A / message 3", "0 brake=- symbol=-; 1 message=3; 2 symbol=A", 0, 1),
    ],
)
def test_where_something_new_first_shows(means, rows, start, onset):
    recording = recording_from(rows)
    searched = range(start, len(recording.samples))
    assert first_onset(expectation_from(means), searched, Timeline(recording)) == onset


def test_a_definition_and_a_row_in_words():
    means = expectation_from("text a or b & speed 30.. / symbol & target / level 2")
    (row,) = recording_from("0 text=y+x symbol=B+A speed=0.5 target=-").samples
    assert (expected_words(means), observed_words(means, row)) == (
        "text “a” or “b” and speed min. 30 km/h, or symbol and target, or level 2",
        "text “x” “y”, speed 0.5 km/h, symbol A B, no target, level unknown",
    )


@pytest.mark.parametrize(
    ("means", "rows", "start", "spans"),
    [
        ("symbol A", "0 symbol=A; 1; 2 symbol=-; 3", 0, [(0, 2, True), (2, 4, False)]),
        ("message 3", "0; 1 message=3; 2 message=3; 3; 4", 0, [(0, 1, False), (1, 2, True), (2, 3, True), (3, 5, False)]),
        ("no longer brake", "0 brake=service; 1 brake=-; 2; 3", 1, [(1, 2, True), (2, 4, False)]),
        ("no longer brake", "0 brake=service; 1 brake=-; 2; 3", 0, [(0, 1, False), (1, 2, True), (2, 4, False)]),
        ("no longer speed 0..40", "0 speed=5; 1 speed=?", 1, [(1, 2, None)]),
        ("speed 0..40", "0 speed=5; 1; 1 speed=?", 1, [(1, 2, True), (2, 3, None)]),
    ],
)  # fmt: skip
def test_rows_are_judged_together_as_long_as_nothing_happens(means, rows, start, spans):
    recording = recording_from(rows)
    (lines,) = expectation_from(means).alternatives
    found = Timeline(recording).spans(lines, range(start, len(recording.samples)))
    assert [(span.start, span.stop, met) for span, met in found] == spans
