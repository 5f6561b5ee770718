"""How a point is judged in a step of which only the tester's times tell where it lies.

The step lies somewhere in seconds 1 to 9, was tapped from 2 to 8, and surely takes in 4 to 6.
A recording is given by the seconds in which something changes; it has a row for each of 0 to 10.
"""

import re
from dataclasses import replace

import pytest

from tcdsl.bench.tapped import TappedStep
from tcdsl.bench.timeline import Timeline
from tests.bench import test_evidence_rules, test_replay_rules

WINDOW = {"possible": range(1, 10), "own": range(2, 9), "certain": range(4, 7)}
SHARED = {"own": range(0), "certain": range(0)}


def point_from(text):
    """`shows` and `do` begin a definition. All else is written as in the rules of a replay."""
    if re.match("shows |do ", text):
        return test_evidence_rules.point_from(text.removeprefix("shows "))
    return test_replay_rules.point_from(text)


def scenario_from(case):
    scenario = test_replay_rules.scenario_from(re.sub(r"(shows|do) [^,|]*[^,| ]", "go", case))
    for index, written in enumerate(case.split(" | ")):
        points = tuple(map(point_from, written.split(": ")[1].split(", ")))
        scenario.sections[index] = replace(scenario.sections[index], points=points)
    return scenario


def recording_from(changes, seconds=range(11)):
    rows = {second: str(second) for second in seconds}
    rows |= {int(row.split()[0]): row for row in changes.split("; ")}
    return test_evidence_rules.recording_from("; ".join(rows[second] for second in sorted(rows)))


def judged(case, changes, **window):
    """The outcomes of step 2, each with the second that shows it."""
    sections = scenario_from(case if ": " in case else f"2: {case}").sections
    index = [section.step for section in sections].index("2")
    timeline = Timeline(recording_from(changes))
    step = TappedStep(sections, index, {"F": True}, timeline, **WINDOW | window)
    outcomes = map(step.judge, sections[index].points)
    return ", ".join(o.status if o.row is None else f"{o.status} {o.row}" for o in outcomes)


def examples(*rows):
    return pytest.mark.parametrize(("case", "changes", "outcomes"), rows, ids=range(len(rows)))


@examples(
    ("mode FS", "0", "passed 2"),
    ("level 2", "0 level=1; 8 level=2", "passed 8"),
    ("mode SR", "9 mode=SR", "open"),
    ("mode SR", "0 mode=SR; 1 mode=FS; 10 mode=SR", "failed 8"),
    ("level 2", "2 level=1", "open"),
    ("mode -", "0", "open"),
    ("mode NP", "0", "open"),
    ("timed FS", "0", "open"),
    ("go, look", "0", "open, open"),
    # another state after the right one
    ("mode FS", "3 mode=SR; 4 mode=FS", "open"),
    ("mode FS", "3 mode=SR", "failed 4"),
    ("mode FS", "6 mode=SR; 7 mode=FS", "failed 6"),
    ("mode FS", "9 mode=SR", "passed 2"),
    ("mode FS, mode SR", "5 mode=SR", "passed 2, passed 5"),
    ("1: mode SR | 2: mode FS", "5 mode=SR", "passed 2"),
    ("2: mode FS | 3: mode SR", "5 mode=SR", "passed 2"),
    ("2: mode FS | 3: level 2 | 4: mode SR", "5 mode=SR", "passed 2"),
    ("2: mode FS | 3: maybe mode OS | 4: mode SR", "5 mode=SR", "passed 2"),
    ("2: mode FS | 3: mode OS if F | 4: mode SR", "5 mode=SR", "passed 2"),
    ("2: mode FS | 3: mode OS | 4: mode SR", "5 mode=SR", "failed 5"),
    ("pre: mode SR | 1: mode OS | 2: mode FS", "5 mode=SR", "failed 5"),
    ("pre: mode SB | 0: mode SR | 1: go | 2: mode FS", "5 mode=SR", "passed 2"),
    ("pre: mode SB | 0: mode OS | 1: mode SR | 2: mode FS", "5 mode=SR", "passed 2"),
)
def test_a_level_or_mode(case, changes, outcomes):
    assert judged(case, changes) == outcomes


@examples(
    ("max 40", "0", "open"),
    ("max 40", "0 speed=40", "passed 2"),
    ("max 40", "0 speed=50; 5 speed=40", "passed 5"),
    ("max 40", "0 speed=50; 9 speed=40", "open"),
    ("max 40", "1 speed=40; 2 speed=?", "passed 1"),
    ("max 40", "0 speed=41", "failed 8"),
    ("min 40", "0 speed=39; 6 speed=?", "failed 5"),
    # a limit is kept to the end of the step
    ("max 40", "0 speed=40; 6 speed=41", "failed 6"),
    ("max 40", "0 speed=40; 2 speed=41", "failed 4"),
    ("max 40", "0 speed=40; 7 speed=41", "open"),
    ("max 40", "0 speed=40; 9 speed=41", "passed 2"),
    ("max 40", "0 speed=40; 5 speed=41; 6 speed=40", "open"),
    ("max 40, min 50", "0 speed=40; 5 speed=50", "passed 2, passed 5"),
    ("speed 40", "0 speed=40; 5 speed=50", "passed 2"),
    # between two rows the train has every speed between theirs
    ("speed 40", "0 speed=30; 5 speed=50", "open"),
    ("speed 40", "0 speed=30; 5 speed=39", "failed 8"),
    ("speed 40", "0 speed=50; 1 speed=30; 10 speed=50", "failed 8"),
    ("speed 40", "0 speed=30; 2 speed=50; 3 speed=30", "open"),
    ("speed 40", "0 speed=30; 1 speed=50; 2 speed=30", "open"),
    ("speed 40", "0 speed=30; 9 speed=50; 10 speed=30", "open"),
    ("min 40", "0 speed=50; 1 speed=?; 2 speed=30", "open"),
    ("max 40", "0 speed=50; 9 speed=?; 10 speed=30", "open"),
)
def test_a_speed(case, changes, outcomes):
    assert judged(case, changes) == outcomes


@examples(
    ("shows symbol A", "0 symbol=A", "passed 2"),
    ("shows symbol A", "0 symbol=-; 5 symbol=A", "passed 5"),
    ("shows symbol A", "0 symbol=-; 9 symbol=A", "open"),
    ("shows symbol A", "0 symbol=-; 10 symbol=A", "failed 8"),
    ("shows symbol A for 9", "0 symbol=-; 3 symbol=A; 9 symbol=-", "failed 9"),
    ("shows symbol A within 2", "0 symbol=-; 3 symbol=A", "passed 3"),
    ("shows symbol A within 2", "0 symbol=-; 4 symbol=A", "open"),
    ("shows symbol A within 2", "0 symbol=-; 8 symbol=A", "open"),
    ("shows no brake", "0 brake=-", "passed 2"),
    ("shows no brake", "0 brake=service", "failed 8"),
    ("shows no brake / symbol A", "0 brake=service symbol=A", "passed 2"),
    ("shows no brake", "0 brake=-; 5 brake=service", "failed 5"),
    ("shows no brake", "0 brake=-; 7 brake=service", "open"),
    ("shows no brake within 1", "0 brake=-; 5 brake=service", "open"),
    ("shows no message", "4 message=3", "failed 4"),
    # the state of the step before may last
    ("shows no brake", "0 brake=service; 9 brake=-", "open"),
    ("shows no brake", "0 brake=service; 5 brake=-; 6 brake=service", "failed 6"),
    ("shows no brake & symbol A", "0 brake=- symbol=-; 5 brake=service; 7 symbol=A", "failed 5"),
    # an action that the driver did exactly once shows where the step began
    ("do action a, shows brake within 1", "0 brake=-; 5 action=a; 6 brake=service", "open, passed 6"),
    ("do action a, shows brake within 1", "0 brake=-; 5 action=a; 7 brake=service", "open, failed 6"),
    ("do action a, shows brake within 1", "0 brake=-; 4 action=a; 5 action=a; 7 brake=service", "open, open"),
    ("do action a, shows brake within 1", "0 brake=-; 5 action=b; 7 brake=service", "open, open"),
    ("do action a, shows message 3", "3 message=3; 5 action=a", "open, open"),
    ("do action a, shows no message", "4 message=3; 5 action=a", "open, open"),
    ("do action a, shows no message", "5 action=a message=3", "open, failed 5"),
)  # fmt: skip
def test_a_definition(case, changes, outcomes):
    assert judged(case, changes) == outcomes


@examples(
    ("mode FS", "0", "passed 1"),
    ("mode FS", "9 mode=SR", "open"),
    ("mode SR", "0", "failed 9"),
    ("max 40", "0 speed=41", "failed 9"),
    ("shows symbol A", "0 symbol=A", "passed 1"),
    ("shows symbol A", "0 symbol=-", "failed 9"),
    ("do action a, shows brake within 1", "0 brake=-; 5 action=a; 7 brake=service", "open, open"),
)
def test_in_a_window_that_steps_share_only_what_holds_throughout_counts(case, changes, outcomes):
    assert judged(case, changes, **SHARED) == outcomes


def test_a_window_without_rows_shows_nothing():
    assert judged("mode SR", "0", possible=range(0)) == "open"
