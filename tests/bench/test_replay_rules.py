"""The rules of a replay, by example. Each row gives a case, a recording and every point's outcome.

A case is written `pre: level 2, mode FS | 1: go, mode SR or OS | end: max 40`. `maybe` makes a
point optional, and `if F` or `unless F` puts it into a branch. The vehicle has F, lacks G, and
nothing is said of X. A row is `level,mode,speed,step,text`; with `=` it has the time of the last.
"""

import re

import pytest

from tcdsl.bench.outcome import Outcome
from tcdsl.bench.period import period_of
from tcdsl.bench.recording import read_recording
from tcdsl.bench.replay import replay
from tcdsl.bench.scenario import Action, Check, Level, Mode, Scenario, Section, Speed
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.point_status import PointStatus

SECTIONS = {"pre": "preconditions", "end": "postconditions"}
SPEEDS = {"speed": "target", "min": "minimum", "max": "maximum"}


def point_from(text):
    pattern = r"(maybe )?(\w+) ?(.*?)(?: ?\b(if|unless) (\w))?"
    maybe, word, value, branch, feature = re.fullmatch(pattern, text).groups()
    common = {
        "line": 1,
        "optional": bool(maybe),
        "when": {feature: branch == "if"} if branch else {},
    }
    if word == "go":
        return Action("driver", "goes", **common)
    if word == "timed":
        return Mode([value], time_limit="in 5 s", **common)
    if word == "look":
        return Check("DMI", "shows", **common)
    if word in SPEEDS:
        return Speed(**{SPEEDS[word]: float(value)}, **common)
    kind = {"level": Level, "mode": Mode}[word]
    return kind([] if value == "-" else value.split(" or "), **common)


def scenario_from(case):
    scenario = Scenario(
        case="T", title="", version="1", fingerprint="", language="en", file="t.tc", timeout=0
    )
    for section in case.split(" | "):
        step, points = section.split(": ")
        points = tuple(point_from(point) for point in points.split(", "))
        scenario.sections.append(Section(SECTIONS.get(step, step), points))
    return scenario


def replayed(case, rows):
    scenario = scenario_from(case)
    lines = ["time,level,mode,speed,step,text"]
    for number, row in enumerate(rows.split()):
        lines.append(f"{number - 1},{row[1:]}" if row[0] == "=" else f"{number},{row}")
    recording = read_recording("\n".join(lines).encode(), "r.csv", {})
    outcomes = replay(scenario, recording, {"F": True, "G": False})
    return [outcomes[point] for point in scenario.points()]


def examples(*rows):
    """Short IDs, because mutmut names each test on pytest's command line."""
    return pytest.mark.parametrize(("case", "rows", "outcomes"), rows, ids=range(len(rows)))


def at(row):
    return f"at {row} (r.csv:{row + 2})"


def passed(speed=None):
    return Outcome(PointStatus.PASSED, value=speed)


def failed(expected, observed, row):
    return Outcome(PointStatus.FAILED, f"expected {expected}, observed {observed} {at(row)}")


def wrong_speed(expected, speed, row):
    message = f"expected speed {expected} km/h, observed {speed} km/h {at(row)}"
    return Outcome(PointStatus.FAILED, message, speed)


def left_open(reason):
    return Outcome(PointStatus.OPEN, reason)


def aside(reason):
    return Outcome(PointStatus.ASIDE, reason)


def after(title):
    return left_open(f"not reached: the state of {title} failed")


def after_change(row):
    return left_open(f"not reached: the state changes {at(row)}, where the case states none")


OK = passed()
DONE = Outcome(PointStatus.ASSUMED, "counts as performed")
OPTIONAL = aside("optional, and a recording cannot show it")
NOT_SHOWN = left_open("a recording cannot show it")
NOT_REACHED = left_open("the state was not reached")
NO_MARK = left_open("not reached: the `step` column ends before this step")
NO_NP = left_open("recorders do not log the mode NP")
NO_SPEED = left_open("the recording has no speed here")
AT_TIMES = left_open("the speed is right only at times; mark the step in a `step` column")
UNKNOWN_STATE = left_open("the states up to here depend on a feature that is not given")
TIMED = Outcome(
    PointStatus.OPEN, "a replay does not check the time limit in “in 5 s”", time_limit=True
)
ASK_X = "say whether the vehicle has X: --tcdsl-feature X=yes or =no"
ONLY_G = aside("only for vehicles with G")
START = "pre: level 2, mode FS | "


@examples(
    ("1: go, look, maybe look", "2,FS", [DONE, NOT_SHOWN, OPTIONAL]),
    (
        "1: level -, mode FS",
        "2,FS",
        [left_open("a recording cannot show that there is no level"), OK],
    ),
    ("1: mode NP | 2: mode SB", "2,SB", [NO_NP, OK]),
    ("1: mode NP | 2: mode SB", "2,NP 2,SB", [OK, OK]),
    ("1: mode NP | 2: mode SB", "2,FS 2,SB", [NO_NP, failed("mode SB", "FS", 0)]),
    ("1: mode SB | 2: mode NP | 3: mode SR", "2,SB 2,SB 2,SR", [OK, NO_NP, OK]),
    ("1: mode SB | 2: mode NP", "2,NP 2,SB", [OK, NO_NP]),
    ("1: mode SB | 2: mode NP", "2,NP 2,NP 2,SB 2,NP", [OK, OK]),
    ("1: timed FS | 2: mode SR", "2,FS 2,SR", [TIMED, OK]),
    ("1: timed FS", "2,SR", [failed("mode FS", "SR", 0)]),
    ("1: timed NP", "2,SR", [NO_NP]),
    ("1: mode NP or SB", "2,FS", [failed("mode NP or SB", "FS", 0)]),
)
def test_what_a_recording_cannot_show_does_not_pass(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: mode SR | 2: mode FS", "2,SR 2,SR 2,FS", [OK, OK]),
    ("1: mode SR, mode FS", "2,SR 2,FS", [OK, OK]),
    ("1: mode SR | 2: mode FS", "2,SB 2,SR 2,FS", [OK, OK]),
    ("1: mode SR | 2: mode FS", "2,SR 2,TR 2,FS", [OK, failed("mode FS", "TR", 1)]),
    ("1: mode SR | 2: mode FS", "2,SR 2,SR 2,SR", [OK, failed("mode FS", "SR", 2)]),
    ("1: mode SR | 2: mode FS", "2,SB 2,SR", [OK, failed("mode FS", "SR", 1)]),
    ("1: mode SR | 2: mode FS", "2,FS 2,SR", [OK, failed("mode FS", "SR", 1)]),
    (
        "1: mode SR | 2: go, maybe look",
        "2,SB 2,FS",
        [failed("mode SR", "SB", 0), after("step 1"), OPTIONAL],
    ),
    (START + "1: go", "1,FS", [failed("level 2", "1", 0), NOT_REACHED, after("start conditions")]),
    (
        "1: level 2, mode FS, max 9",
        "1,SR",
        [failed("level 2", "1", 0), failed("mode FS", "SR", 0), NOT_REACHED],
    ),
    ("1: go, level 2, mode FS", "2,SR", [DONE, NOT_REACHED, failed("mode FS", "SR", 0)]),
    ("1: mode FS", "2,FS 2,TR 2,FS", [failed("mode FS", "TR", 1)]),
    (
        "1: mode FS",
        "2,SR,,,Start",
        [Outcome(PointStatus.FAILED, "expected mode FS, observed SR at 0 (r.csv:2, “Start”)")],
    ),
)
def test_the_states_come_in_order_and_no_other_between_them(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    (START + "1: level NTC, mode SN", "2,FS NTC,FS =NTC,SN", [OK] * 4),
    (START + "1: level NTC, mode SN", "2,FS 2,SN =NTC,SN NTC,SN", [OK] * 4),
    (
        START + "1: level NTC, mode SN",
        "2,FS NTC,FS NTC,SN",
        [OK, OK, NOT_REACHED, failed("mode SN", "FS", 1)],
    ),
    (
        START + "1: level NTC, mode SN",
        "2,FS NTC,FS",
        [OK, OK, NOT_REACHED, failed("mode SN", "FS", 1)],
    ),
    (
        START + "1: level NTC, mode SN",
        "2,FS NTC,TR =NTC,SN",
        [OK, OK, NOT_REACHED, failed("mode SN", "TR", 1)],
    ),
    ("1: mode NP | 2: level 2, mode SB", ",SB ,SB 2,SB", [NO_NP, OK, OK]),
    ("1: mode NP | 2: level 2, mode SB", ",SB", [NO_NP, failed("level 2", "none", 0), NOT_REACHED]),
    (
        "1: mode NP | 2: level 2, mode SB",
        ",SB ,SB",
        [NO_NP, failed("level 2", "none", 1), NOT_REACHED],
    ),
    (
        "1: mode NP | 2: level 2, mode SB",
        ",TR 2,SB",
        [NO_NP, failed("level 2", "none", 0), failed("mode SB", "TR", 0)],
    ),
    ("1: mode NP | 2: level 2, mode SB", ", 2,SB", [NO_NP, OK, OK]),
    (
        "1: mode NP | 2: level 2, mode SB",
        "2, 2,SB",
        [NO_NP, NOT_REACHED, failed("mode SB", "none", 0)],
    ),
    (
        START + "1: level 2, mode SR",
        "2,FS -,FS 2,SR",
        [OK, OK, failed("level 2", "none", 1), failed("mode SR", "FS", 1)],
    ),
)
def test_a_row_may_show_half_a_change_or_a_unit_that_starts_up(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: mode SR | 2: maybe mode OS, mode FS", "2,SR 2,OS 2,FS", [OK, OPTIONAL, OK]),
    ("1: mode SR | 2: maybe mode OS, mode FS", "2,SR 2,FS", [OK, OPTIONAL, OK]),
    (
        "1: mode SR | 2: maybe mode OS, mode FS",
        "2,SR 2,TR 2,FS",
        [OK, OPTIONAL, failed("mode FS", "TR", 1)],
    ),
    ("1: mode SR, maybe mode OS | 2: mode FS", "2,SR 2,OS 2,FS", [OK, OPTIONAL, OK]),
    ("1: mode SR | 2: maybe mode OS | 3: mode FS", "2,SR 2,OS 2,FS", [OK, OPTIONAL, OK]),
    ("1: mode FS, maybe mode OS", "2,FS 2,OS", [OK, OPTIONAL]),
    ("1: maybe mode OS | 2: mode FS", "2,FS 2,OS", [OPTIONAL, failed("mode FS", "OS", 1)]),
    (
        "1: mode SR, maybe mode OS | 2: mode FS | 3: mode SH",
        "2,SR 2,FS 2,OS 2,SH",
        [OK, OPTIONAL, OK, failed("mode SH", "OS", 2)],
    ),
    (
        "1: level 2, mode FS, maybe mode OS",
        "2,FS 1,OS",
        [failed("level 2", "1", 1), failed("mode FS", "OS", 1), OPTIONAL],
    ),
    ("1: mode FS, maybe mode OS if G", "2,FS 2,OS", [failed("mode FS", "OS", 1), ONLY_G]),
)
def test_an_optional_state_may_lie_on_the_way(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    (START + "1: level 2 | 2: mode SR", "2,FS 2,SR", [OK] * 4),
    (START + "1: level 1 | 2: mode SR", "2,FS 1,SR", [OK] * 4),
    (
        START + "1: level 1 | 2: mode SR",
        "2,FS 1,OS 1,SR",
        [OK, OK, failed("mode FS or SR", "OS", 1), after("step 1")],
    ),
    (
        START + "1: mode SR | 2: level 1",
        "2,FS 0,SR 1,SR",
        [OK, OK, failed("level 2 or 1", "0", 1), after("step 1")],
    ),
    (START + "1: mode SN", "2,FS NTC,SN", [OK] * 3),
    (START + "1: level NTC", "2,FS NTC,SN", [OK] * 3),
    (START + "1: max 9", "2,FS,0 2,SR,0", [OK, OK, failed("mode FS", "SR", 1)]),
    (START + "1: max 9", "2,FS,0 1,FS,0", [OK, OK, failed("level 2", "1", 1)]),
    ("1: max 9 | 2: mode FS", "2,SB,0 2,FS,0", [passed(0), OK]),
    ("1: mode NP | 2: level 2 | 3: mode FS", "2,SB 2,FS", [NO_NP, OK, OK]),
    (
        "1: mode SR | 2: mode FS | 3: max 9",
        "2,SR,0 2,FS,0 2,SR,0",
        [OK, OK, failed("mode FS", "SR", 2)],
    ),
)
def test_a_level_or_mode_that_is_left_out_is_that_of_a_neighbour(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@pytest.mark.parametrize("mishap", ["TR", "PT", "SF", "IS"])
def test_a_new_level_does_not_bring_a_mishap(mishap):
    *before, last = replayed(START + "1: level 1", f"2,FS 1,{mishap}")
    assert (before, last.status) == ([OK, OK], PointStatus.FAILED)
    assert re.fullmatch(rf"expected mode FS( or \w\w)+, observed {mishap} at 1 \S+", last.message)


@examples(
    ("1: mode FS if F, mode SR unless F", "2,FS", [OK, aside("only for vehicles without F")]),
    ("1: mode FS if G, mode SR unless G", "2,FS", [ONLY_G, failed("mode SR", "FS", 0)]),
    (
        "1: mode SB | 2: mode FS if X, max 9 | 3: mode SR",
        "2,SB,0",
        [OK, left_open(ASK_X), UNKNOWN_STATE, UNKNOWN_STATE],
    ),
    ("1: look if X, max 9 if X, mode FS", "2,FS", [left_open(ASK_X), left_open(ASK_X), OK]),
    ("1: maybe mode OS if X, mode FS", "2,FS", [aside(ASK_X), OK]),
)
def test_the_features_choose_the_states(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: mode FS | 2: go", "2,FS 2,SH", [OK, after_change(1)]),
    ("1: mode FS | 2: go", "2,FS,,1 2,SH,,2", [OK, after_change(1)]),
    ("1: mode FS | 2: go", "2,FS,,1 2,SH", [OK, after_change(1)]),
    ("1: mode FS | 2: go", "2,FS,,1 2,SH 2,SH,,2", [failed("mode FS", "SH", 1), after("step 1")]),
    ("1: mode FS | 2: go if X", "2,FS 2,SH", [OK, left_open(ASK_X)]),
    ("1: mode FS | 2: go if G", "2,FS 2,SH", [failed("mode FS", "SH", 1), ONLY_G]),
    ("1: mode FS | 2: maybe go", "2,FS 2,SH", [failed("mode FS", "SH", 1), OPTIONAL]),
    ("1: mode FS, go", "2,FS 2,SH", [failed("mode FS", "SH", 1), DONE]),
    ("1: go | 2: mode FS", "2,FS 2,SH", [DONE, failed("mode FS", "SH", 1)]),
)
def test_the_last_state_lasts_unless_a_later_step_may_change_it(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: mode SR | 2: mode FS", "2,SR,,1 2,SR,,1 2,SR,,2 2,FS", [OK, OK]),
    (
        "1: mode SR | 2: mode FS",
        "2,SR,,1 2,FS 2,FS,,2",
        [failed("mode SR", "FS", 1), after("step 1")],
    ),
    (
        "1: mode SR | 2: mode FS",
        "2,SB,,1 2,SR,,2 2,FS",
        [failed("mode SR", "SB", 0), after("step 1")],
    ),
    ("1: mode FS", "2,FS 2,SR,,1", [NOT_REACHED]),
    (
        "1: mode SR | 2: mode FS | 3: go",
        "2,SR,,1 2,SR,,2 2,FS,,3",
        [OK, failed("mode FS", "SR", 1), after("step 2")],
    ),
    ("1: mode SR | 2: mode FS | 3: go", "2,SR,,1 2,FS,,3", [OK, OK, DONE]),
    (
        "1: mode SR | 2: mode FS | 3: go",
        "2,SR,,1 2,SR,,3 2,FS",
        [OK, failed("mode FS", "SR", 1), after("step 2")],
    ),
    ("1: mode FS | 2: mode FS | 3: go", "2,FS,,1", [OK, NO_MARK, NO_MARK]),
    ("1: mode FS | 2: mode SR | 3: mode SR", "2,FS,,1 2,SR", [OK, OK, NO_MARK]),
    ("1: mode FS | 2: mode FS | 3: mode SR", "2,FS,,1 2,SR", [OK, OK, OK]),
    ("1: mode FS | 2: go | end: mode FS", "2,FS,,1", [OK, NO_MARK, NO_MARK]),
    ("1: mode FS | 2: go if G | end: mode FS", "2,FS,,1", [OK, ONLY_G, OK]),
    ("1: mode FS | 2: go | end: mode SB", "2,FS,,1 2,SB", [OK, DONE, OK]),
    ("1: go | 2: mode FS", "2,SB,,1 2,FS", [DONE, NO_MARK]),
    ("1: mode FS", "2,FS,,start", [NO_MARK]),
    ("1: mode FS | 2: mode FS", "2,FS,,1 2,FS,,end", [OK, OK]),
    ("1: mode FS", "2,FS,,1 2,FS,,end 2,TR,,9", [OK]),
    ("1: mode FS | end: mode SB", "2,FS,,1 2,SB,,end 2,TR", [OK, OK]),
    ("1: mode FS | end: mode SB", "2,FS,,1 2,FS,,end 2,SB", [OK, failed("mode SB", "FS", 1)]),
)
def test_the_step_column_ties_a_state_to_its_rows(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    (
        "1: mode FS | 2: go, go | 3: mode FS",
        "2,FS,,1 2,TR,,2 2,FS,,3",
        [OK, failed("mode FS", "TR", 1), DONE, after("step 2")],
    ),
    (
        "1: mode FS | 2: go | 3: mode SR",
        "2,FS,,1 2,FS,,2 2,TR",
        [OK, failed("mode FS", "TR", 2), after("step 2")],
    ),
    (
        "1: mode FS | 2: maybe go, go if F, go | 3: mode SR",
        "2,FS,,1 2,TR,,2",
        [OK, OPTIONAL, DONE, failed("mode FS", "TR", 1), after("step 2")],
    ),
    (
        "1: mode FS | 2: go if F, maybe go | 3: mode SR",
        "2,FS,,1 2,TR,,2",
        [OK, failed("mode FS", "TR", 1), OPTIONAL, after("step 2")],
    ),
    (
        "1: mode FS | 2: go | 3: go | 4: mode FS",
        "2,FS,,1 2,TR,,2 2,FS,,4",
        [OK, DONE, DONE, failed("mode FS", "TR", 1)],
    ),
    ("1: mode FS | 2: go | 3: mode SR", "2,FS,,1 2,FS,,2", [OK, DONE, failed("mode SR", "FS", 1)]),
    ("1: mode FS | 2: mode SR", "2,FS,,1 2,TR", [OK, failed("mode SR", "TR", 1)]),
    (
        "1: mode FS | 2: mode SR | 3: go",
        "2,FS,,1 2,TR,,3",
        [OK, failed("mode SR", "TR", 1), after("step 2")],
    ),
    ("1: mode FS | 2: mode SR", "2,FS,,start 2,TR", [OK, failed("mode SR", "TR", 1)]),
    (
        "1: mode FS | 2: mode SR | 3: go",
        "2,FS 2,TR 2,SR,,3",
        [OK, failed("mode SR", "TR", 1), after("step 2")],
    ),
)
def test_a_step_without_a_state_is_blamed_for_a_row_that_is_marked_as_its_own(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: max 40", "2,FS,30,1 2,FS, 2,FS,40", [passed(40)]),
    ("1: max 40", "2,FS,80,1 2,FS,30 2,FS,20", [passed(20)]),
    ("1: max 40", "2,FS,30,1 2,FS,50 2,FS,60 2,FS,20", [wrong_speed("max. 40", 60, 2)]),
    ("1: max 40", "2,FS,80,1 2,FS,30 2,FS,50", [wrong_speed("max. 40", 50, 2)]),
    ("1: max 40", "2,FS,,1", [NO_SPEED]),
    ("1: max 40 | 2: min 60", "2,FS,30,1 2,FS,70,2", [passed(30), passed(70)]),
    ("1: min 30, max 50", "2,FS,60,1 2,FS,20", [wrong_speed("min. 30", 20, 1), passed(20)]),
    (
        "1: max 40, mode FS | 2: go",
        "2,FS,30,1 2,FS,50 2,SH,0",
        [wrong_speed("max. 40", 50, 1), OK, after_change(2)],
    ),
    ("pre: max 40", "2,FS,0,start 2,FS,50", [wrong_speed("max. 40", 50, 1)]),
    ("end: max 40", "2,FS,0,end 2,FS,50 2,FS,0", [passed(0)]),
    ("end: max 40", "2,FS,50,end 2,FS,0", [wrong_speed("max. 40", 50, 0)]),
    ("end: max 40", "2,FS,0 2,FS,,end 2,FS,0", [NO_SPEED]),
)
def test_in_its_own_rows_a_speed_must_be_kept_once_it_is_reached(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@examples(
    ("1: max 40", "2,FS,30 2,FS,20", [passed(20)]),
    ("1: max 40", "2,FS,50 2,FS,60", [wrong_speed("max. 40", 60, 1)]),
    ("1: max 40", "2,FS,50 2,FS,30", [AT_TIMES]),
    ("1: max 40 | 2: mode FS", "2,FS,50,1 2,FS,30 2,FS,30,end", [AT_TIMES, OK]),
    ("1: speed 0", "2,FS,0 2,FS,80", [AT_TIMES]),
    ("1: speed 0", "2,FS,0 2,FS,80 2,FS,0 2,FS,80", [passed(0)]),
    ("1: speed 0 | 2: max 40", "2,FS,80 2,FS,0 2,FS,30", [passed(0), passed(30)]),
    ("1: mode SR | 2: mode FS, speed 0", "2,SR,9 2,FS,0 2,FS,80", [OK, OK, passed(0)]),
    ("1: mode FS | 2: mode FS, speed 0", "2,FS,0 2,FS,80", [OK, OK, AT_TIMES]),
    ("1: min 80, speed 0", "2,FS,90,1 2,FS,85 2,FS,0", [passed(90), passed(0)]),
    ("1: min 80, speed 0", "2,FS,90 2,FS,0", [AT_TIMES, passed(0)]),
    ("1: min 80, speed 0", "2,FS,0 2,FS,90 2,FS,85 2,FS,0", [passed(90), passed(0)]),
    ("1: speed 0 | 2: mode FS", "2,FS,0,1 2,FS,80 2,FS,80,end", [AT_TIMES, OK]),
    ("1: mode SR, max 40 | 2: mode FS", "2,SR,30 2,FS,80", [OK, passed(30), OK]),
    (
        "1: mode SR | 2: mode FS, max 40 | 3: go",
        "2,SR,80,1 2,FS,30,3 2,FS,80",
        [OK, OK, passed(30), DONE],
    ),
    ("pre: max 40", "2,FS, 2,FS,30 2,FS,80", [passed(30)]),
    ("pre: max 40", "2,FS,80 2,FS,30", [wrong_speed("max. 40", 80, 0)]),
    ("end: max 40", "2,FS,80 2,FS,80 2,FS,30", [passed(30)]),
    ("end: max 40", "2,FS,30 2,FS,80", [wrong_speed("max. 40", 80, 1)]),
    ("end: max 40", "2,FS,30 2,FS,30 2,FS,", [NO_SPEED]),
)
def test_in_shared_rows_a_speed_passes_only_where_it_shows_the_step(case, rows, outcomes):
    assert replayed(case, rows) == outcomes


@pytest.mark.parametrize(
    "marks",
    [
        "start 1a 2 end",
        "0 STEP1A Schritt2 Ende",
        "pre 1a 2.0 post",
        'Startbedingungen 1a "2,0" Testende',
    ],
)
def test_a_step_may_be_marked_in_several_spellings(marks):
    rows = " ".join(f"2,FS,{speed},{mark}" for speed, mark in enumerate(marks.split()))
    outcomes = replayed("pre: max 9 | 1a: max 9 | 2: max 9 | end: max 9", rows)
    assert outcomes == [passed(0), passed(1), passed(2), passed(3)]


@pytest.mark.parametrize(
    ("mark", "message", "hint"),
    [
        ("7", "the case has no step `7`", "write a step's number, `start` or `end`"),
        ("Strat", "the case has no step `Strat`", "did you mean `start`?"),
        ("2", "step `2` follows a later step", None),
        ("start", "step `start` follows a later step", None),
    ],
)
def test_a_step_column_that_does_not_fit_the_case_is_refused(mark, message, hint):
    with pytest.raises(InputError) as refusal:
        replayed("1: go | 2: go | 3: go", f"2,FS,,1 2,FS,,3 2,FS,,{mark}")
    assert list(refusal.value.diagnostics) == [error("file", Span("r.csv", 4), message, hint)]


@pytest.mark.parametrize(
    ("case", "rows", "period"),
    [
        (START + "1: go", "8:00,2,FS 9:00,2,FS,start 9:05,2,FS,end 11:00,2,SB", "09:00 09:05"),
        (START + "1: go", "8:00,2,SB,start 9:00,2,SB", "08:00 09:00"),
        (START + "1: go", "8:00,2,SB 9:00,2,FS 9:05,2,FS", "09:00 09:05"),
        (START + "1: go", "7:00,2,SB 8:00,2,SB,start 9:00,2,SB", "08:00 09:00"),
        (START + "1: go", "8:00,2,SB 9:00,2,FS 9:01,2,FS,start", "09:01 09:01"),
        ("1: go | 2: mode FS", "8:00,2,FS 9:00,2,SB,start 9:05,2,FS,2", "09:00 09:05"),
        (START + "1: go", "8:00,2,SB 9:00,2,FS 9:05,2,FS,1", "09:00 09:05"),
        ("1: go | 2: mode FS", "8:00,2,SB 9:00,2,SB,1 9:05,2,FS,2", "09:00 09:05"),
        ("1: go", "8:00,2,SB 9:00,2,SB,1", "09:00 09:00"),
        ("1: go", "8:00,2,SB 9:00,2,SB", "08:00 09:00"),
        ("1: go", "8:00,2,SB 2021-02-25T09:00,2,SB", "09:00 09:00"),
    ],
    ids=range(11),
)
def test_a_replay_has_the_times_of_the_rows_that_show_the_case(case, rows, period):
    recording = read_recording("\n".join(["time,level,mode,step", *rows.split()]).encode(), "r", {})
    moments = period_of(scenario_from(case), recording, {})
    assert " ".join(moment.strftime("%H:%M") for moment in moments) == period
