"""Columns and labels whose role only their texts can tell."""

import pytest

from tcdsl.importer.recognition.tables.voice import is_expectation, is_instruction
from tests.importer.specifications import BOTH, BRAKE, RELEASE, exported, found, imported, word

SHOULD = [(BRAKE[0], "The train should stop"), (RELEASE[0], "The train should roll")]


@pytest.mark.parametrize("text", ["Press Start", "The driver presses Start", "Start drücken"])
def test_an_instruction(text):
    assert (is_instruction(text), is_expectation(text)) == (True, False)


@pytest.mark.parametrize("text", ["Start is shown", "It should stop", "Die Tür muss sich öffnen"])
def test_an_expectation(text):
    assert (is_instruction(text), is_expectation(text)) == (False, True)


def test_unknown_heads_over_instructions_and_expectations():
    table = "\n".join(f"The main line|{action}|{result}" for action, result in SHOULD)
    source = word("# Test B-1: Stop", f"Track|Crew|Cab\n{table}")
    assert found(source) == {"B-1": SHOULD}


def test_a_column_of_verdicts_is_never_expected():
    source = exported(f"Test ID|Action|Success\nB-1|{BRAKE[0]}|yes\nB-2|{RELEASE[0]}|no")
    assert found(source) == {"B-1": [(BRAKE[0], "")], "B-2": [(RELEASE[0], "")]}


def test_names_of_groups_among_the_actions_are_no_steps():
    rows = "\n".join("|".join(step) for step in BOTH)
    source = word(f"Action|Expected result\nDry rails|\n{rows}\nWet rails|\n{rows}")
    assert found(source) == {"Dry_rails": BOTH, "Wet_rails": BOTH}


def test_an_instruction_under_an_unknown_label_is_the_action():
    action = "Apply the brake in full"
    source = word(f"Test ID|B-1\nCrew|{action}\nExpected result|{BRAKE[1]}")
    assert found(source) == {"B-1": [(action, BRAKE[1])]}
    assert "“Crew” is taken as `action`" in imported(source)[0].text


def test_a_date_is_no_action():
    source = word(f"Test ID|B-1\nExecution|2031-05-01\nSteps|{BRAKE[0]}\nExpected|{BRAKE[1]}")
    assert found(source) == {"B-1": [BRAKE]}


def test_a_case_with_no_action_takes_its_title():
    source = word(f"Test ID|B-1\nTitle|Full braking\nExpected result|{BRAKE[1]}")
    assert found(source) == {"B-1": [("Full braking", BRAKE[1])]}
    assert "the source names no action" in imported(source)[0].text


@pytest.mark.parametrize(("label", "result"), [("Postcondition", BRAKE[1]), ("Cleanup", "")])
def test_what_holds_afterwards_is_expected_if_nothing_else_is(label, result):
    source = word(f"Test ID|B-1\nSteps|{BRAKE[0]}\n{label}|{BRAKE[1]}")
    assert found(source) == {"B-1": [(BRAKE[0], result)]}


def test_scenarios_need_no_word_for_one():
    lines = "ANGENOMMEN der Zug fährt\nWENN der Tf bremst\nDANN hält der Zug"
    source = word(*(block for n in (1, 2, 3) for block in (f"# Test B-{n}: Stop", lines)))
    assert found(source) == {f"B-{n}": [("der Tf bremst", "hält der Zug")] for n in (1, 2, 3)}
    assert "ANGENOMMEN" not in imported(source)[0].text


def test_a_paragraph_that_begins_with_a_sign_is_no_step():
    source = exported(f"Test ID|Action|Expected\nB-1|Enter this text¶<train number>|{BRAKE[1]}")
    assert found(source) == {"B-1": [("Enter this text; <train number>", BRAKE[1])]}


def test_an_expected_input_is_the_action():
    source = exported(f"Test Case ID No|Expected I/P|Expected O/P\nB-1|{'|'.join(BRAKE)}")
    assert found(source) == {"B-1": [BRAKE]}


def test_an_output_is_expected_though_the_criteria_behind_it_are_empty():
    source = exported(f"Test ID|Input|Output|Pass criteria\nB-1|{'|'.join(BRAKE)}|")
    assert found(source) == {"B-1": [BRAKE]}
