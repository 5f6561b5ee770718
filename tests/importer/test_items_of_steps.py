"""Where an item of a list of steps begins and ends. All samples are made up."""

import pytest

from tcdsl.importer.conversion import convert_sheet
from tcdsl.importer.recognition.tables.lists import numbered_items
from tcdsl.importer.sources.cells import Line, Row, Sheet
from tests.importer.specifications import (
    BRAKE,
    RELEASE,
    exported,
    found,
    imported,
    steps_of,
    word,
)


def test_a_bar_between_numbered_steps_is_no_text():
    rows = f"ID,Steps,Expected result\nB-1,1. {BRAKE[0]} | 2. {RELEASE[0]},{RELEASE[1]}\n"
    assert found((rows.encode(), "spec.csv")) == {"B-1": [(BRAKE[0], ""), RELEASE]}


def test_the_next_step_may_be_indented():
    lines = [("Step 1: Brake", 0), ("Step 2: Wait", 36), ("1. Look", 36), ("Step 3: Go", 0)]
    items = numbered_items([Line(text, indent=indent) for text, indent in lines])
    assert [(number, len(own)) for number, own in items] == [("1", 1), ("2", 2), ("3", 1)]


def test_a_lettered_item_under_a_step_is_no_label():
    steps = "Steps:\n1. Enter the train\na) Description: Freight\n2. Confirm\nExpected: It is shown"
    source = word("# Test case B-1: Data", steps)
    assert "  - Enter the train\n  a) Description: Freight\n" in imported(source)[0].text
    assert found(source)["B-1"][1] == ("Confirm", "It is shown")


@pytest.mark.parametrize(
    ("inner", "items"), [("3. Look", ["1", "2", "3"]), ("1. Look¶2. Listen¶3. Note", ["1", "2"])]
)
def test_an_indented_number_is_a_step_unless_it_goes_on_with_an_inner_list(inner, items):
    lines = [Line("1. Brake", indent=0), Line("2. Wait", indent=0)]
    lines += (Line(text, indent=36) for text in inner.split("¶"))
    assert [number for number, _ in numbered_items(lines)] == items


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("1. Brake 2. Wait 4. Go", ["Brake", "Wait", "Go"]),
        ("1. Stop at the 3. Signal", ["Stop at the 3. Signal"]),
        ("1.Brake 2.open the door", ["Brake", "open the door"]),
        ("1. Take the 2. best route", ["Take the 2. best route"]),
        ("1. Brake 2. (Optional) Wait", ["Brake", "(Optional) Wait"]),
        ("Do this: 1. Brake 2. Wait", ["Do this:", "Brake", "Wait"]),
        ("Date: 1. May", ["Date: 1. May"]),
    ],
)
def test_numbers_inside_a_line(text, items):
    assert [own[0].text for _, own in numbered_items([Line(text)])] == items


@pytest.mark.parametrize(
    ("action", "steps"),
    [
        ("Apply the brake → Release the brake", ["Apply the brake", "Release the brake"]),
        ("Open Settings → Brakes → Test", ["Open Settings → Brakes → Test"]),
    ],
)
def test_arrows_part_instructions_but_not_a_path_through_menus(action, steps):
    source = word(f"Test ID|Steps|Expected\nB-1|{action}|It rolls")
    assert [own for own, _ in found(source)["B-1"]] == steps


def test_a_line_that_hangs_under_an_item_of_a_pdf_goes_on_with_it():
    lines = [
        Line("Test case B-1: Stop"),
        Line("Steps:"),
        Line("Apply the", "1)"),
        Line("brake of the", joins=True),
        Line("first coach", joins=True),
        Line(f"Expected result: {BRAKE[1]}"),
    ]
    cases, _ = convert_sheet(Sheet([Row([[line]], place="page 1") for line in lines]), "spec.pdf")
    assert steps_of(cases[0]) == [("Apply the brake of the first coach", BRAKE[1])]


def test_a_hanging_line_is_no_paragraph_of_its_own():
    lines = [Line("Apply the", "•"), Line("ETCS brake", joins=True), Line(RELEASE[0], "•")]
    rows = [
        Row([[Line("Test ID")], [Line("B-1")]], table=1),
        Row([[Line("Steps")], lines], table=1),
    ]
    cases, _ = convert_sheet(Sheet(rows), "spec.pdf")
    assert steps_of(cases[0]) == [("Apply the ETCS brake", ""), (RELEASE[0], "")]


@pytest.mark.parametrize(
    ("chain", "steps"),
    [("Enter the number->confirm", 2), ("Confirm->Press Start", 2), ("Press Data->Confirm", 1)],
)
def test_a_verb_by_itself_in_a_chain_of_arrows(chain, steps):
    assert len(found(exported(f"Test ID|Steps|Expected\nB-1|{chain}|It runs"))["B-1"]) == steps
