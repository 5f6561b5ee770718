"""Cases that are spread over a document, and other matter that looks like one."""

import pytest

from tcdsl.importer.conversion import convert_sheet
from tcdsl.importer.sources.cells import Line, Row, Sheet
from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import (
    ACTIONS,
    BOTH,
    BRAKE,
    RELEASE,
    RESULTS,
    excel,
    found,
    imported,
    steps_of,
    titles,
    word,
)


def card(name):
    return f"Test ID|{name}\nProcedure|{BRAKE[0]}\nExpected result|{BRAKE[1]}"


def test_a_legend_of_the_labels_is_no_case():
    legend = (
        "Test ID|Unique name\nProcedure|What the tester does\nExpected result|What is to happen"
    )
    source = word(legend, *map(card, ("B-1", "B-2", "B-3")))
    assert found(source) == {name: [BRAKE] for name in ("B-1", "B-2", "B-3")}
    assert "What the tester does" in imported(source)[0].text


def test_a_case_with_another_kind_of_id_among_the_others_stays():
    names = ["B-1", "B-2", "EXTRA", "B-3"]
    assert list(found(word(*map(card, names)))) == names


def test_two_tables_of_one_id_are_one_case():
    goal = "Test ID|B-1\nTitle|Stop and go\nGoal|The brake holds"
    source = word(goal, "# Steps", f"Test ID|B-1\nSteps|{ACTIONS}\nExpected result|{RESULTS}")
    assert found(source) == {"B-1": BOTH}
    assert titles(source) == {"B-1": "Stop and go"}
    assert "goal: The brake holds" in imported(source)[0].text


def test_numbered_parts_of_each_case_begin_none():
    blocks = []
    for n in (1, 2, 3):
        blocks += [f"# 2.{n} Run on line {n}", f"2.{n}.1 Vehicle: unit {n}"]
        blocks.append(f"Procedure: {BRAKE[0]}\nExpected result: {BRAKE[1]}")
    assert titles(word(*blocks)) == {f"2.{n}": f"Run on line {n}" for n in (1, 2, 3)}


def test_a_heading_that_is_only_the_id_is_no_title():
    source = word("# BRAKE_HOLDS", card("BRAKE_HOLDS") + "\nGoal|The brake holds")
    assert titles(source) == {"BRAKE_HOLDS": "The brake holds"}


def test_a_table_with_no_heads_goes_on_with_the_catalogue_before_it():
    first = "Test ID|Action|Expected\nB-1|" + "|".join(BRAKE)
    source = word(first, "# On a slope", "B-2|" + "|".join(BRAKE))
    assert found(source) == {"B-1": [BRAKE], "B-2": [BRAKE]}


@pytest.mark.parametrize("cut", range(1, 6))
def test_a_page_break_may_cut_a_cell_that_holds_a_case_anywhere(cut):
    def lines(name):
        return [f"Test {name}", "Full braking", "Steps:", BRAKE[0], "Expected result:", BRAKE[1]]

    def row(page, *cells):
        return Row([[Line(text) for text in cell] for cell in cells], table=1, place=f"page {page}")

    rows = [
        row(1, ["Test case"], ["Pass/Fail"]),
        row(1, lines("B-1"), ["Pass"]),
        row(1, lines("B-2")[:cut], ["Pass"]),
        row(2, ["Test case"], ["Pass/Fail"]),
        row(2, lines("B-2")[cut:], []),
        row(2, lines("B-3"), ["Pass"]),
    ]
    cases, _ = convert_sheet(Sheet(rows), "spec.pdf")
    assert {case.id: steps_of(case) for case in cases} == {f"B-{n}": [BRAKE] for n in (1, 2, 3)}
    assert all("title: Full braking" in case.text for case in cases)


def test_a_line_of_dashes_between_cases_is_no_checkpoint():
    rest = f"Steps:\n{BRAKE[0]}\nExpected result:\n{BRAKE[1]}\n---"
    source = word("# Test B-1: Dry", rest, "# Test B-2: Wet", rest)
    assert found(source) == {"B-1": [BRAKE], "B-2": [BRAKE]}


def test_a_quoted_key_of_test_data_is_no_label():
    data = 'Test data:\n"title": "Driver"'
    source = word("# Test B-1: Dry", data, f"Steps: {BRAKE[0]}\nExpected result: {BRAKE[1]}")
    assert titles(source) == {"B-1": "Dry"}


def test_notes_under_a_catalogue_are_no_part_of_its_last_title():
    rows = (
        f"B-1|Stop|{BRAKE[0]}|{BRAKE[1]}\nB-2|Go|{RELEASE[0]}|{RELEASE[1]}\n|||\n|ask the depot||"
    )
    source = excel(Cases=f"Test ID|Title|Steps|Expected result\n{rows}")
    assert titles(source) == {"B-1": "Stop", "B-2": "Go"}
    assert "# TODO not placed (sheet Cases, row 5): ask the depot" in imported(source)[1].text


def test_a_table_of_measurements_holds_no_steps():
    with pytest.raises(InputError):
        imported(word("# Test cases", "## Braking time", "Coaches|Time\n1|43 s\n10|47 s"))


def test_a_catalogue_goes_on_at_the_top_of_a_page_whatever_stood_under_it():
    def row(table, page, *texts):
        cells = [[Line(text)] for text in texts]
        return Row(cells, lefts=[0, 50, 200][: len(texts)], table=table, place=f"page {page}")

    rows = [
        row(1, 1, "No.", "Test case", "Expected result"),
        row(1, 1, "1", *BRAKE),
        row(1, 1, "2", *RELEASE),
        row(None, 1, "see the log"),
        row(2, 2, "3", "Open the left door", "The door opens"),
    ]
    cases, _ = convert_sheet(Sheet(rows), "spec.pdf")
    steps = [step for case in cases for step in steps_of(case)]
    assert steps == [*BOTH, ("Open the left door", "The door opens")]


def test_a_cell_with_a_label_and_its_value_is_no_label_of_the_next_cell():
    head = "Test ID:B-1|Written on:\nTest Title:Full braking|Run on:\nTest Description:It holds|Run by:"
    case = imported(word(f"{head}\nSteps:{BRAKE[0]}|\nExpected result:{BRAKE[1]}|"))[0]
    assert "\n  title: Full braking\n" in case.text
    assert "\n  goal: It holds\n" in case.text


def test_a_remark_that_a_page_break_cuts_is_one():
    def row(page, *texts):
        return Row([[Line(text)] if text else [] for text in texts], table=1, place=f"page {page}")

    rows = [
        row(1, "No.", "Action", "Expected result", "Remark"),
        row(1, "1", "Apply the", BRAKE[1], "Only with one"),
        row(2, "", "brake", "", "coach at a time."),
    ]
    cases, _ = convert_sheet(Sheet(rows), "spec.pdf")
    assert "Only with one coach at a time." in cases[0].text
