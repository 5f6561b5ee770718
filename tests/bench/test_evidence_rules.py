"""How a replay judges `evidence`, by example. Each row gives a case, a recording and every outcome.

A case is written `1: do action a, symbol A & no brake | 2: mode SR, symbol B / symbol C within 5`.
A row of a recording is its time and what changes in it: `#` marks a step, and `-` is none.
A state is unknown until it is given, or if it is `?`. A signal that is never given has no column.
"""

import re

import pytest

from tcdsl.bench.evidence import CUT_SHORT, UNTOLD, StepRows, judge_evidence
from tcdsl.bench.observations import FIELDS
from tcdsl.bench.recording import NOT_SHOWN, Recording, Sample
from tcdsl.bench.replay import replay
from tcdsl.bench.scenario import Action, Check, Mode, Scenario, Section
from tcdsl.bench.timeline import Timeline
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.expectation import Signal
from tcdsl.model.point_status import PointStatus
from tests.support.expectations import expectation_from

OK = "passed"
NOT_TOLD = f"open: {UNTOLD}"
TOO_EARLY = f"open: {CUT_SHORT}"


def point_from(text):
    if text == "go":
        return Action("", "goes", line=1)
    if re.fullmatch("mode [A-Z]+", text):
        return Mode([text[5:]], line=1)
    word, definition, sentence = re.fullmatch(r"(do |maybe |)(.*?)(?: '(.*)')?", text).groups()
    kind = Action if word == "do " else Check
    evidence = expectation_from(definition)
    return kind("", sentence or "it", evidence=evidence, optional=word == "maybe ", line=1)


def value_from(signal, text):
    if text == "?":
        return None
    if signal in ("speed", "permitted", "target"):
        return NOT_SHOWN if text == "-" else float(text)
    if signal in ("level", "mode"):
        return text
    names = [] if text == "-" else text.split("+")
    return tuple(names) if signal.is_event else frozenset(names)


def recording_from(rows):
    states, samples, signals = {"level": None, "mode": "FS", "speed": None}, [], {Signal.MODE}
    for line, row in enumerate(rows.split("; "), 1):
        time, *changes = row.split()
        own = {"step": "", "text": "", "seconds": float(time)}
        for change in changes:
            if change.startswith("#"):
                own["step"] = change[1:]
                continue
            name, text = change.split("=")
            signals.add(signal := Signal(name))
            (own if signal.is_event else states)[FIELDS[signal]] = value_from(signal, text)
        samples.append(Sample(line, time, **states, **own))
    return Recording("r", samples, frozenset(signals))


def told(outcome):
    return ": ".join(filter(None, (outcome.status, outcome.message)))


def replayed(case, rows):
    scenario = Scenario(
        case="T", title="", version="1", fingerprint="", language="en", file="t.tc", timeout=0
    )
    for section in case.split(" | "):
        step, points = section.split(": ")
        points = tuple(map(point_from, points.split(", ")))
        scenario.sections.append(Section({"pre": "preconditions"}.get(step, step), points))
    outcomes = replay(scenario, recording_from(rows), {})
    return [told(o) for o in outcomes.values() if o.status != PointStatus.ASSUMED]


KINDS = [
    ("level 2", "level=2", "level=1", "level 2", "level 1"),
    ("mode SR or OS", "mode=OS", "mode=FS", "mode SR or OS", "mode FS"),
    ("speed 0..40", "speed=40", "speed=41", "speed min. 0 km/h max. 40 km/h", "speed 41 km/h"),
    ("symbol ST03", "symbol=ST03+LE04", "symbol=ST04", "symbol ST03", "symbol ST04"),
    ("text order", "text=An_ORDER", "text=Stop", "text “order”", "text “Stop”"),
    ("brake emergency", "brake=emergency", "brake=service", "brake emergency", "brake service"),
    ("permitted", "permitted=0", "permitted=-", "permitted", "no permitted"),
    ("permitted ..80", "permitted=80", "permitted=-", "permitted max. 80 km/h", "no permitted"),
    ("target 60..60", "target=60", "target=65", "target 60 km/h", "target 65 km/h"),
    ("action start", "action=start", "action=-", "action start", "no action"),
    ("message 3 or 33", "message=33", "message=-", "message 3 or 33", "no message"),
    ("packet 65", "packet=15+65", "packet=-", "packet 65", "no packet"),
]


@pytest.mark.parametrize(("line", "right", "wrong", "expected", "observed"), KINDS)
def test_each_kind_passes_and_fails_at_its_own_step(line, right, wrong, expected, observed):
    rows = f"0 #1 {right}; 1 #2 {wrong}; 2; 3 #3 {right}; 4 #end"
    assert replayed(f"1: {line} | 2: {line} | 3: {line}", rows) == [
        OK,
        f"failed: expected {expected}, not found from 1 on, observed {observed} at 2 (r:3)",
        OK,
    ]


@pytest.mark.parametrize(("line", "right", "wrong", "expected", "observed"), KINDS)
def test_each_kind_can_be_forbidden(line, right, wrong, expected, observed):
    rows = f"0 #1 {wrong}; 1 #2; 2 {right}; 3 {wrong}; 4 #end"
    first, second = replayed(f"1: no {line} | 2: no {line}", rows)
    assert first == OK
    assert re.fullmatch(rf"failed: expected no {expected}, observed .+ at 2 \(r:3\)", second)


@pytest.mark.parametrize(("line", "right", "wrong", "expected", "observed"), KINDS)
@pytest.mark.parametrize("no", ["", "no "])
def test_each_kind_is_open_until_it_is_recorded(no, line, right, wrong, expected, observed):
    signal = Signal(line.split()[0])
    if signal.is_event:
        rows, reason = "0 #1; 1 #end", f"the recording has no column for `{signal}`"
    else:
        rows, reason = f"0 #1; 1 #end {right}", f"no value is recorded for `{signal}` at 0 (r:1)"
    recording = recording_from(rows)
    if signal is Signal.MODE:
        recording.samples[0] = Sample(1, "0", None, None, None, "1", "")
    step = StepRows(range(1), range(1), range(1), earliest=0)
    outcome = judge_evidence(expectation_from(no + line), step, Timeline(recording))
    assert told(outcome) == f"open: {reason}"


def failed(expected, observed, time, line, since=None):
    search = "" if since is None else f", not found from {since} on"
    return f"failed: expected {expected}{search}, observed {observed} at {time} (r:{line})"


def lacking(signal):
    return f"open: the recording has no column for `{signal}`"


# fmt: off
ONE_STEP = [
    # together, and alternatives
    ("symbol A & brake", "0 #1 symbol=A brake=-; 1 brake=service; 2 #end", OK),
    ("symbol A & brake", "0 #1 symbol=A brake=-; 1 symbol=- brake=service; 2 #end",
     failed("symbol A and brake", "no symbol, brake service", 1, 2, since=0)),
    ("message 3 & packet 15", "0 #1 message=3; 1 packet=15; 2 #end",
     failed("message 3 and packet 15", "no message, packet 15", 1, 2, since=0)),
    ("brake / symbol A", "0 #1 symbol=A; 1 #end", OK),
    ("symbol B / brake", "0 #1 symbol=A; 1 #end", lacking("brake")),
    ("symbol A & brake", "0 #1 symbol=A; 1 #end", lacking("brake")),
    ("symbol A & no brake", "0 #1 symbol=A brake=-; 1 symbol=- brake=service; 2 #end",
     failed("symbol A and no brake", "no symbol, brake service", 1, 2)),
    # not recorded yet
    ("symbol A", "0 #1; 1 symbol=A; 2 #end", OK),
    ("symbol A", "0 #1; 1 symbol=B; 2 #end", "open: no value is recorded for `symbol` at 0 (r:1)"),
    ("no brake", "0 #1; 1 brake=-; 2 #end", "open: no value is recorded for `brake` at 0 (r:1)"),
    ("no brake", "0 #1; 1 brake=service; 2 #end", failed("no brake", "brake service", 1, 2)),
    # the first instant, logged in several rows
    ("symbol A", "0 symbol=A; 1 #1; 1 symbol=-; 2 #end",
     failed("symbol A", "no symbol", 1, 3, since=1)),
    ("no symbol A", "0 symbol=A; 1 #1; 1 symbol=-; 2 #end", OK),
    ("no brake", "0 brake=-; 1 #1 brake=service; 1 brake=-; 2 #end",
     failed("no brake", "brake service", 1, 2)),
    # within
    ("brake within 5", "0 brake=-; 10 #1; 15 brake=service; 20 #end", OK),
    ("brake within 5", "0 brake=-; 10 #1; 15.1 brake=service; 20 #end",
     failed("brake within 5 s", "no brake", 10, 2, since=10)),
    ("brake within 5", "0 #1 brake=-; 4", TOO_EARLY),
    ("brake within 5", "0 #1 brake=-; 6", failed("brake within 5 s", "no brake", 0, 1, since=0)),
    ("brake within 5", "0 #1 brake=-; 3 #end brake=service",
     "open: it comes in time, but only in a later step"),
    ("no symbol A within 5", "0 #1 symbol=A; 5 symbol=-; 9 #end", OK),
    ("no symbol A within 5", "0 #1 symbol=A; 6 symbol=-; 9 #end",
     failed("no symbol A within 5 s", "symbol A", 0, 1)),
    ("no symbol A within 5", "0 #1 symbol=A; 9 #end",
     failed("no symbol A within 5 s", "symbol A", 0, 1)),
    ("no symbol A within 5", "0 #1 symbol=A; 3 #end", "open: the step ends before the time is up"),
    ("no symbol A within 5", "0 #1 symbol=-; 1 symbol=A; 2 symbol=-; 9 #end",
     failed("no symbol A within 5 s", "symbol A", 1, 2)),
    # for
    ("symbol A for 5", "0 #1 symbol=A; 5 symbol=-; 9 #end", OK),
    ("symbol A for 5", "0 #1 symbol=A; 3 symbol=-; 4 symbol=A; 9 #end", OK),
    ("symbol A for 5", "0 #1 symbol=A; 3 symbol=-; 4 symbol=A; 8 symbol=-; 9 #end",
     failed("symbol A for 5 s", "no symbol", 8, 4)),
    ("symbol A for 5", "0 symbol=A; 6 #1; 9 #end", "open: the step ends before it has held for 5 s"),
    ("symbol A for 5", "0 #1 symbol=A; 4", "open: the recording ends before it has held for 5 s"),
    ("symbol A within 2 for 5", "0 #1 symbol=-; 2 symbol=A; 7 #end", OK),
    ("symbol A within 2 for 5", "0 #1 symbol=A; 1 symbol=-; 3 symbol=A; 9 #end",
     failed("symbol A within 2 s for 5 s", "no symbol", 1, 2)),
    ("message 3 & symbol A for 5", "0 #1 symbol=A; 2 message=3; 3; 7 #end", OK),
    ("no brake for 40", "0 #1 brake=-; 40 #end", OK),
    ("no brake for 40", "0 #1 brake=-; 39 #end", "open: the step ends before it has held for 40 s"),
    ("no brake for 40", "0 #1 brake=-; 41 brake=service; 50 #end",
     failed("no brake for 40 s", "brake service", 41, 2)),
    # a recording that ends too early
    ("symbol A", "0 #1 symbol=-; 9", TOO_EARLY),
    ("no brake", "0 #1 brake=-; 9", TOO_EARLY),
    ("symbol A", "0 #1 symbol=-; 9 symbol=A", OK),
    # a time limit in the sentence
    ("brake 'brakes within 5 s'", "0 #1 brake=service; 9 #end",
     "open: no `within` or `for` checks the time limit in “brakes within 5 s”"),
    ("brake within 5 'brakes within 5 s'", "0 #1 brake=service; 9 #end", OK),
]

SEVERAL_STEPS = [
    # nothing from before or after the step
    ("1: go | 2: message 3 | 3: go", "0 #1 message=3; 1 #2; 2 #3 message=3; 3 #end",
     [failed("message 3", "no message", 1, 2, since=1)]),
    # shared rows
    ("pre: mode FS | 1: symbol A | 2: symbol A", "0 symbol=A; 9", [OK, OK, OK]),
    ("pre: mode FS | 1: symbol A | 2: symbol B", "0 symbol=-; 1 symbol=A; 2 symbol=B; 3",
     [OK, OK, OK]),
    ("pre: mode FS | 1: symbol A | 2: symbol B", "0 symbol=-; 1 symbol=B; 2 symbol=A; 3",
     [OK, NOT_TOLD, NOT_TOLD]),
    ("pre: mode FS | 1: symbol A | 2: go", "0 symbol=-; 9 symbol=A", [OK, NOT_TOLD]),
    ("pre: mode FS | 1: go | 2: message 3", "0; 1 message=3; 9", [OK, NOT_TOLD]),
    ("pre: mode FS | 1: message 3 | 2: message 3", "0; 1 message=3; 9", [OK, NOT_TOLD, NOT_TOLD]),
    ("pre: mode FS | 1: no brake | 2: go", "0 brake=-; 1 brake=service; 9 #end", [OK, NOT_TOLD]),
    ("pre: mode FS | 1: no brake | 2: go", "0 brake=-; 9 #end", [OK, OK]),
    ("pre: mode FS | 1: symbol A | 2: symbol B", "0 symbol=B; 9 #end",
     [OK, failed("symbol A", "symbol B", 0, 1, since=0), OK]),
    ("1: symbol A | 2: go | 3: go", "0 #1 symbol=-; 1 symbol=A; 2 #3; 3 #end", [NOT_TOLD]),
    # a change of mode shows that a step has begun, but not when
    ("pre: mode FS | 1: mode TR, brake | 2: mode PT", "0 brake=-; 5 mode=TR; 6 brake=service; 9 mode=PT",
     [OK, OK, OK, OK]),
    ("pre: mode FS | 1: mode TR, brake | 2: mode PT", "0 brake=-; 5 mode=TR; 9 mode=PT brake=service",
     [OK, OK, failed("brake", "no brake", 5, 2, since=0), OK]),
    ("pre: mode FS | 1: mode TR, brake within 2", "0 brake=-; 5 mode=TR brake=service; 9 #end",
     [OK, OK, NOT_TOLD]),
    ("pre: mode FS | 1: mode TR, symbol A", "0 symbol=A; 9 #end",
     [OK, "failed: expected mode TR, observed FS at 9 (r:2)",
      "open: not reached: its state was not recorded"]),
    # a driver's action marks its step
    ("pre: mode FS | 1: no brake | 2: do action a, brake within 2",
     "0 brake=-; 5 action=a; 7 brake=service; 9", [OK, OK, OK, OK]),
    ("pre: mode FS | 1: go | 2: do action a, brake within 2", "0 brake=-; 5 action=a; 8 brake=service",
     [OK, OK, failed("brake within 2 s", "no brake", 5, 2, since=5)]),
    ("pre: mode FS | 1: do action a, mode SR", "0; 5 mode=SR; 5 action=a; 9", [OK, OK, OK]),
    ("pre: mode FS | 1: do action a", "0 mode=SB action=a; 5 mode=FS; 9 #end",
     [OK, failed("action a", "no action", 5, 2, since=5)]),
    ("pre: mode FS | 1: do action a | 2: do action a", "0; 5 action=a; 9 #end",
     [OK, NOT_TOLD, NOT_TOLD]),
    ("pre: mode FS | 1: do action a | 2: do action a", "0; 5 action=a; 6 action=a", [OK, OK, OK]),
    ("pre: mode FS | 1: do action a within 5", "0; 20 action=a; 30 #end", [OK, NOT_TOLD]),
    ("pre: mode FS | 1: do action a within 5", "0; 16 #1; 20 action=a; 30 #end", [OK, OK]),
    ("1: go | 2: do action a within 5", "0 #1; 5 action=a; 30 #end", [OK]),
    ("1: go | 2: go | 3: do action a within 5", "0 #1; 9 #2; 14 action=a; 30 #end", [OK]),
    ("1: do action a within 5 | 2: go", "0; 3 action=a; 4 #2; 30 #end", [NOT_TOLD]),
    ("1: mode SR, symbol A", "0 #1 symbol=A; 9 #end",
     ["failed: expected mode SR, observed FS at 0 (r:1)", OK]),
    # optional items never fail
    ("1: maybe symbol A, maybe symbol B", "0 #1 symbol=A; 1 #end",
     [OK, "aside: optional: expected symbol B, not found from 0 on, observed symbol A at 0 (r:1)"]),
]
# fmt: on


@pytest.mark.parametrize(("definition", "rows", "outcome"), ONE_STEP, ids=range(len(ONE_STEP)))
def test_one_step(definition, rows, outcome):
    assert replayed(f"1: {definition}", rows) == [outcome]


@pytest.mark.parametrize(("case", "rows", "outcomes"), SEVERAL_STEPS, ids=range(len(SEVERAL_STEPS)))
def test_several_steps(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


NOT_RELEASED = "failed: expected the end of brake emergency"


@pytest.mark.parametrize(
    ("times", "rows", "outcome"),
    [
        ("", "0 brake=emergency; 1 #1; 2 brake=-", OK),
        ("", "0 brake=emergency; 1 #1 brake=service", OK),
        ("", "0 brake=-; 1 #1; 2 brake=emergency; 3 brake=-", OK),
        (" within 2", "0 brake=emergency; 1 #1; 3 brake=-", OK),
        (" for 5", "0 brake=emergency; 1 #1; 4 brake=-", OK),
        (
            "",
            "0 brake=emergency; 1 #1",
            f"{NOT_RELEASED}, not found from 1 on, observed brake emergency at 1 (r:2)",
        ),
        (
            "",
            "0 brake=emergency; 0.5 brake=-; 1 #1",
            f"{NOT_RELEASED}, not found from 1 on, observed no brake at 1 (r:3)",
        ),
        (
            " within 2",
            "0 brake=emergency; 1 #1; 4 brake=-",
            f"{NOT_RELEASED} within 2 s, not found from 1 on, observed brake emergency at 1 (r:2)",
        ),
        (
            " for 5",
            "0 brake=emergency; 1 #1; 2 brake=-; 3 brake=emergency",
            f"{NOT_RELEASED} for 5 s, observed brake emergency at 3 (r:4)",
        ),
        (
            "",
            "0; 1 #1 brake=-",
            "open: no value is recorded for `brake` before the row at 1 (r:2)",
        ),
        ("", "0; 1 #1", "open: the recording has no column for `brake`"),
    ],
)
def test_no_longer_needs_the_state_to_go_in_the_step(times, rows, outcome):
    assert replayed(f"1: no longer brake emergency{times}", f"{rows}; 9 #end") == [outcome]


def test_an_end_meets_other_lines_only_in_its_own_row():
    case = "1: no longer symbol ST01 & symbol ST03"
    start = "0 #1 symbol=ST01"
    assert replayed(case, f"{start}; 1 symbol=ST03; 3 #end") == [OK]
    assert replayed(case, f"{start}; 1 symbol=-; 2 symbol=ST03; 3 #end")[0].startswith("failed")


TEN_STEPS = "3.1: symbol ST01 | 3.2: go | 3.10: symbol ST03"


@pytest.mark.parametrize(
    ("marks", "line", "message"),
    [
        ("1 #3.1", 2, "`3.1` may be step 3.10, whose zero a spreadsheet drops"),
        ("1 #3,1", 2, "`3,1` may be step 3.10, whose zero a spreadsheet drops"),
        ("1 #3.1; 2 #3.1", 2, "`3.1` may be step 3.10, whose zero a spreadsheet drops"),
        ("1 #3.2; 2 #3.1", 3, "step `3.1` follows a later step"),
    ],
)
def test_a_mark_that_may_have_lost_its_zero_is_refused(marks, line, message):
    with pytest.raises(InputError) as raised:
        replayed(TEN_STEPS, f"0 symbol=ST01; {marks}; 9 #end")
    hint = "write the word before the number, as in `step 3.10` or `Schritt 3.1`"
    assert raised.value.diagnostics == (error("file", Span("r", line), message, hint),)


@pytest.mark.parametrize("first", ["3.1", "3,1", "3"])
def test_the_next_mark_shows_that_the_first_step_is_meant(first):
    rows = f"0 #{first} symbol=ST01; 1 #3.2 symbol=-; 2 #3.10 symbol=ST03; 3 #end"
    assert replayed(TEN_STEPS, rows) == [OK, OK]


def test_a_mark_with_its_word_is_no_number():
    assert replayed(TEN_STEPS, "0 #Schritt3.1 symbol=ST01+ST03; 3 #end")[0] == OK
