"""Documents that do not follow the ESC form. All samples are made up."""

import io

import docx
import pytest

from tests.importer.specifications import (
    BOTH,
    BRAKE,
    NUMBERED,
    RELEASE,
    TABLE,
    excel,
    exported,
    found,
    imported,
    rows_of,
    steps_of,
    word,
)
from tests.support.catalogues import write

ONE_CASE = {
    "any order": [
        "Sollverhalten|Nr.|Tätigkeit\n"
        "The train stops|1|Apply the brake\nThe train rolls|2|Release the brake"
    ],
    "step is the number": [f"Step|Description|Expected outcome\n{NUMBERED}"],
    "step is the action": [f"#|Test step|Result\n{NUMBERED}"],
    "no numbers": [
        "Action|Reaction\nApply the brake|The train stops\nRelease the brake|The train rolls"
    ],
    "numbers inside": [
        "Steps|Inputs|Expected\n|1. Apply the brake|The train stops\n"
        "|2.Release the brake|The train rolls"
    ],
    "title rows": [f"Brake trial\n{TABLE}"],
    "two rows of heads": [
        "No.|Action|Result\n||Expected|Actual\n"
        "1|Apply the brake|The train stops|\n2|Release the brake|The train rolls|"
    ],
    "repeated heads": [TABLE.replace("\n2", "\nNo.|Action|Expected result\n2")],
    "unknown heads": [f"Pt|Driver does|Cab shows\n{NUMBERED}"],
    "no heads": [NUMBERED],
    "card with lists": [
        "Test ID|B-1\nProcedure|1. Apply the brake¶2. Release the brake\n"
        "Expected result|1. The train stops¶2. The train rolls"
    ],
    "list in one line": [
        "Test ID|B-1\nAblauf|1. Apply the brake 2. Release the brake\n"
        "Erwartung|1. The train stops 2. The train rolls"
    ],
    "card above its steps": [f"Test ID|B-1\nGoal|Braking\n{TABLE}"],
    "paragraphs": [
        "# Braking",
        "Steps:\n1. Apply the brake\n2. Release the brake\n"
        "Expected results:\n1. The train stops\n2. The train rolls",
    ],
    "results between paragraphs": [
        "# Braking",
        "Steps:\n1. Apply the brake\nExpected: The train stops\n"
        "2. Release the brake\nExpected: The train rolls",
    ],
    "a remark between the steps": [TABLE.replace("\n2", "\nNote: mind the slope\n2")],
    "a chapter on the procedure": [
        "# Introduction",
        "Purpose: This paper lists the trials.\nProcedure:\n1. Read it all.\n2. Sign it.",
        "# Braking",
        TABLE,
    ],
    "among other tables": [
        "Contents\n1. Braking ........ 3",
        "Version|Date|Description|Author\n1|2026-01-05|First issue of it|Test office",
        "ID|Description|Result\nB-1|Brake trial|passed\nB-2|Horn trial|failed",
        TABLE,
        "No.|Tool|Purpose\n1|A stop watch|Takes the time",
    ],
}


@pytest.mark.parametrize("blocks", ONE_CASE.values(), ids=ONE_CASE)
def test_steps_are_found(blocks):
    assert list(found(word(*blocks)).values()) == [BOTH]


TWO_CASES = {
    "headings": word("# B-1: Stop", TABLE, "# 4.2 B-2 Go", TABLE),
    "rows with an ID": word(f"Test ID|B-1\n{TABLE}\nTest ID|B-2\n{TABLE}"),
    "labels above values": word(
        "Test ID|Title|Author\nB-1|Stop|Lab", TABLE, "Test ID|Title|Author\nB-2|Go|Lab", TABLE
    ),
    "two labels a row": word("ID|B-1|Name|Stop", TABLE, "ID|B-2|Name|Go", TABLE),
    "title rows": word(f"No.|Action|Expected\nB-1 Stop\n{NUMBERED}\nB-2 Go\n{NUMBERED}"),
    "TestLink": word(
        *(
            f"Test Case {name}: Stop [Version : 1]\nAuthor:|lab\nSummary:¶Brakes work\n"
            f"#:|Step actions:|Expected Results:\n{NUMBERED}\nExecution type:|Manual"
            for name in ("B-1", "B-2")
        )
    ),
    "titles in the column of the action": word(
        f"No.|Action|Expected\n|B-1 Stop|\n{NUMBERED}\n|B-2 Go|\n{NUMBERED}"
    ),
    "an ID alone in its row": excel(
        Sheet1="Test ID|Step|Action|Expected\n"
        + "\n".join(f"{n}|||\n|" + NUMBERED.replace("\n", "\n|") for n in ("B-1", "B-2"))
    ),
    "cards down a sheet": excel(
        Sheet1="\n".join(
            f"Test Case ID|{name}|Test Case Description|Brakes work\n"
            "Created By|Lab|Reviewed By|Office|Version|2.1\n"
            "S #|Prerequisites:||S #|Test Data\n1|The train is moving||1|Speed is low\n"
            f"Test Scenario|Stop and go\nStep #|Step Details|Expected Results|Actual Results\n{NUMBERED}"
            for name in ("B-1", "B-2")
        )
    ),
    "labels inside the cells": word(
        *(
            block
            for name in ("B-1", "B-2")
            for block in (
                f"Test Case ID: {name}|Designed by: Lab\nTest Title: Stop|Rig: east",
                "Pre-conditions: The train moves",
                f"Step|Test Steps|Expected Result\n{NUMBERED}",
                "Post-conditions: The train rolls",
            )
        )
    ),
    "sheets": excel(**{"B-1": TABLE, "B-2": TABLE}),
    "Azure DevOps": exported(
        "ID|Work Item Type|Title|Test Step|Step Action|Step Expected\n"
        + "\n".join(
            f"{name}|Test Case|Stop|||\n|||" + NUMBERED.replace("\n", "\n|||")
            for name in ("B-1", "B-2")
        )
    ),
    "Xray": exported(
        "TCID|Summary|Action|Data|Result\n"
        + "\n".join(f"{name}|Stop|{a}||{e}" for name in ("B-1", "B-2") for a, e in BOTH)
    ),
    "Zephyr": exported(
        "Key|Name|Test Script (Step-by-Step) - Step|Test Script (Step-by-Step) - Expected Result\n"
        + "\n".join(f"{n}|Stop|{'|'.join(BRAKE)}\n||{'|'.join(RELEASE)}" for n in ("B-1", "B-2"))
    ),
    "ALM": excel(
        Tests="Test Name|Description|Step Name|Description|Expected\n"
        + "\n".join(
            f"{name}|Brakes work|Step {number}|{a}|{e}"
            for name in ("B-1", "B-2")
            for number, (a, e) in enumerate(BOTH, 1)
        )
    ),
    "TestRail": exported(
        "ID|Title|Steps\n"
        + "\n".join(
            f"{name}|Stop|" + "¶".join(f"{a}¶Expected Result:¶{e}" for a, e in BOTH)
            for name in ("B-1", "B-2")
        )
    ),
    "a row a case": excel(
        Tests="Overview\nID|Titel|Schritte|Erwartetes Ergebnis\n"
        + "\n".join(
            f"{name}|Stop|1. Apply the brake¶2. Release the brake"
            "|1. The train stops¶2. The train rolls"
            for name in ("B-1", "B-2")
        )
    ),
}


@pytest.mark.parametrize("source", TWO_CASES.values(), ids=TWO_CASES)
def test_cases_are_told_apart_and_pass_the_check(source, tmp_path, cli):
    assert found(source) == {"B-1": BOTH, "B-2": BOTH}
    write(tmp_path, {source[1]: source[0]})
    assert cli("import", source[1], "-o", "out")[0] == 0
    assert cli("check", "out")[0] == 0


def test_numbers_that_start_again_begin_a_case_whose_id_is_marked_as_made_up():
    first, second = imported(word(f"{TABLE}\n{NUMBERED}"))
    assert (steps_of(first), steps_of(second)) == (BOTH, BOTH)
    assert first.id != second.id
    assert "this one is made up" in second.text


def test_an_id_is_made_valid_and_unique():
    assert list(found(word("ID|B/1", TABLE, "ID|B/1", TABLE))) == ["B_1", "B_1-2"]


def test_a_card_gives_its_fields_and_one_step():
    card = (
        "Testfall|TF-7\nTitel|Halt\nZiel|Der Zug hält\nVorbedingung|Der Zug fährt\n"
        "Eingabe|Bremse anlegen\nSoll|Der Zug steht\nIst|Der Zug rollt"
    )
    (case,) = imported(word(card))
    assert (case.id, steps_of(case)) == ("TF-7", [("Bremse anlegen", "Der Zug steht")])
    assert "  Titel: Halt\n  Testziel: Der Zug hält\n" in case.text
    assert "Startbedingungen\n  - Der Zug fährt\n" in case.text


def test_cards_with_no_name_are_cases():
    cards = [f"Action|{action}\nExpected|{expected}" for action, expected in BOTH]
    assert list(found(word(cards[0], "", cards[1])).values()) == [[BRAKE], [RELEASE]]


def test_an_action_with_no_expected_result_is_a_step():
    table = f"Action|Expected\nWait|\n{'|'.join(BRAKE)}\nLeave|"
    assert found(word(table)) == {"spec": [("Wait", ""), BRAKE, ("Leave", "")]}


def test_a_table_of_steps_inside_a_card():
    document = docx.Document(io.BytesIO(word("ID|B-1\nSteps|")[0]))
    inner = document.tables[0].cell(1, 1).add_table(3, 3)
    for row, texts in zip(inner.rows, rows_of(TABLE), strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    document.save(buffer := io.BytesIO())
    assert found((buffer.getvalue(), "spec.docx")) == {"B-1": BOTH}


def test_typed_rows_are_actions_or_checkpoints():
    table = "Step|Type|Description\n1|Stimulus|Apply the brake\n2|Verify|The train stops"
    assert found(word(table)) == {"spec": [(BRAKE[0], ""), ("", BRAKE[1])]}


def test_results_that_are_not_numbered_like_the_steps_stand_at_the_last():
    card = "ID|B-1\nSteps|1. Start¶2. Drive¶3. Brake\nExpected|1. It stops¶2. It stays"
    (case,) = imported(word(card))
    assert steps_of(case) == [("Start", ""), ("Drive", ""), ("Brake", "It stops; It stays")]
    assert "not numbered like the steps" in case.text


@pytest.mark.parametrize("head", ["Actual result", "Result", "Ist-Ergebnis", "Pass/Fail"])
def test_an_earlier_run_is_no_checkpoint(head):
    (case,) = imported(word(f"No.|Action|{head}|Expected\n1|{BRAKE[0]}|It ran on|{BRAKE[1]}"))
    assert steps_of(case) == [BRAKE]
    assert f"# TODO the result of an earlier run: {head}: It ran on" in case.text


def test_a_requirement_is_linked_to_its_step():
    table = (
        f"No.|Requirement|Action|Expected\n1|AB.001.1|{'|'.join(BRAKE)}\n2|-|{'|'.join(RELEASE)}"
    )
    assert found(word(table)) == {"spec": [(BRAKE[0], f"{BRAKE[1]} (AB.001.1)"), RELEASE]}


def test_a_guess_is_marked_and_its_advice_is_a_mapping_that_settles_it():
    source = word(f"Pt|Driver does|Cab shows\n{NUMBERED}")
    (guessed,) = imported(source)
    assert "# TODO check: column 3 “Cab shows” is taken as `expected`" in guessed.text
    assert "table 1: Pt | Driver does | Cab shows" in guessed.advice
    (taught,) = imported(source, guessed.advice)
    assert (steps_of(taught), taught.advice) == (BOTH, "")
    assert "is taken as" not in taught.text
