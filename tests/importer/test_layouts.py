"""Where cases and steps begin in other authors' layouts. All samples are made up."""

import pytest

from tests.importer.specifications import (
    ACTIONS,
    BOTH,
    BRAKE,
    NUMBERED,
    RELEASE,
    RESULTS,
    TABLE,
    excel,
    exported,
    found,
    imported,
    pdf,
    steps_of,
    titles,
    word,
)

LISTS = f"Steps|{ACTIONS}\nExpected|{RESULTS}"
PROSE = f"Steps:\n{ACTIONS}\nExpected results:\n{RESULTS}".replace("¶", "\n")
ROWS = "\n".join(map("|".join, BOTH))


def twice(*blocks, before=(), after=()):
    """The blocks for the case B-1 and again for B-2; `@` stands for the ID."""
    own = (block.replace("@", name) for name in ("B-1", "B-2") for block in blocks)
    return word(*before, *own, *after)


def under(heads, rows):
    return "\n".join([heads, rows.replace("@", "B-1"), rows.replace("@", "B-2")])


LAYOUTS = {
    "a list with no label": twice(
        f"Test case @: Stop\n1. {BRAKE[0]}\nExpected: {BRAKE[1]}\n2. {RELEASE[0]}\nExpected: {RELEASE[1]}"
    ),
    "a label for each step": twice(
        f"ID|@\nSchritt 1|{BRAKE[0]}\nErwartung 1|{BRAKE[1]}\nSchritt 2|{RELEASE[0]}\nErwartung 2|{RELEASE[1]}"
    ),
    "numbered rows beside a label": twice("ID|@\nSteps|" + NUMBERED.replace("\n", "\n|")),
    "a dash after the label": twice("Test ID - @", PROSE.replace(":", " -")),
    "a title row above the labels": twice(f"@ Stop\n{LISTS}"),
    "an ID and a title with no labels": twice(f"/@/|Stop the train\n{LISTS}"),
    "numbers typed in both cells": twice(
        "# @", f"Action|Expected\n1. {BRAKE[0]}|1.{BRAKE[1]}\n2. {RELEASE[0]}|2. {RELEASE[1]}"
    ),
    "numbers that run on under headings": word(
        "# B-1", TABLE, "# B-2", TABLE.replace("1|", "3|").replace("2|", "4|")
    ),
    "title rows and no numbers": word(under("Action|Expected|OK", f"@ Stop\n{ROWS}")),
    "chapters as title rows": word(
        "No.|Action|Expected\n"
        + "\n".join(f"{n}|B-{n} Stop|\n{n}." + NUMBERED.replace("\n", f"\n{n}.") for n in "12")
    ),
    "a case in each column": word(
        f"Test ID|B-1|B-2\nSteps|{ACTIONS}|{ACTIONS}\nExpected|{RESULTS}|{RESULTS}"
    ),
    "a card in one cell": excel(
        Tests=under("ID|Description|Result", f"@|Steps:¶{ACTIONS}¶Expected:¶{RESULTS}|pass")
    ),
    "names with underscores": exported(
        under("id|title|steps_actions|steps_result", f"@|Stop|{ACTIONS}|{RESULTS}")
    ),
    "a description that is a list": twice(f"ID|@\nDescription|{ACTIONS}\nExpected|{RESULTS}"),
    "an unknown column of lists": excel(
        Tests=under("ID|Description|How|Expected", f"@|Stop it|{ACTIONS}|{RESULTS}")
    ),
    "test data after the steps": twice(
        "ID|@", TABLE, "No.|Speed and load|Expected result\n1|Slow and empty|It stops at once"
    ),
    "an overview before the cases": twice(
        f"ID|@\n{LISTS}",
        before=[under("Test ID|Description|Expected result", "@|Stop it|It stops")],
    ),
    "a colon in a cell of its own": twice(f"ID|:|@\n{LISTS.replace('|', '|:|')}"),
    "a colon before the value": twice(f"ID|: @\n{LISTS.replace('|', '|: ')}"),
    "labels with numbers": twice(f"1|Test ID|@\n2|Steps|{ACTIONS}\n3|Expected|{RESULTS}"),
    "given, when and then": twice(
        f"Scenario: @ Stop\nGiven a train\nWhen {BRAKE[0]}\nThen {BRAKE[1]}\nWhen {RELEASE[0]}\nThen {RELEASE[1]}"
    ),
    "a cover page with an ID": twice(
        f"Test ID|@\n{LISTS}", before=["Key|Plan 7", "It is for the depot."]
    ),
    "a word among the IDs": excel(
        Tests=under(
            f"ID|Summary|Steps|Expected\nFor all|{ACTIONS}||", f"@|Stop|{ACTIONS}|{RESULTS}"
        )
    ),
    "tasks and faults around the cases": twice(
        "ID|@",
        TABLE,
        before=["Task|Owner|Date\nWrite the trials|Lab|May\nRun the trials|Lab|June"],
        after=[f"Bug ID|Summary|Steps|Expected\nF-1|It rolls on|{ACTIONS}|It stops"],
    ),
}


@pytest.mark.parametrize("source", LAYOUTS.values(), ids=LAYOUTS)
def test_two_cases_of_two_steps(source):
    assert found(source) == {"B-1": BOTH, "B-2": BOTH}


def test_headings_that_repeat_are_parts_of_a_case_which_its_chapter_names():
    blocks = []
    for number, title in ((1, "Stop"), (2, "Go")):
        blocks += f"## 4.{number} {title}", f"### 4.{number}.1 Things to bring", "A stop watch"
        blocks += f"### 4.{number}.2 Results that we expect", RESULTS.replace("¶", "\n")
        blocks += f"### 4.{number}.3 Test procedure", ACTIONS.replace("¶", "\n")
    assert titles(word(*blocks)) == {"4.1": "Stop", "4.2": "Go"}
    assert found(word(*blocks)) == {"4.1": BOTH, "4.2": BOTH}


def test_a_title_may_follow_the_id_and_the_record_of_a_run_stays_with_its_card():
    source = twice(
        f"ID / Titel|@|Stop the train\n{LISTS}",
        "# Durchführung und Befund",
        "Tester|Lab @\nTag der Durchführung|Monday",
        before=["Inhalt\n1 Testfall 2\n2 Befund 3"],
    )
    assert titles(source) == {"B-1": "Stop the train", "B-2": "Stop the train"}
    for case in imported(source):
        assert (steps_of(case), f"Tester: Lab {case.id}" in case.text) == (BOTH, True)


def test_a_heading_over_a_group_is_no_title():
    cards = [f"Summary|Stop {place}\n{LISTS}" for place in ("uphill", "downhill")]
    assert list(titles(word("# Brakes", *cards)).values()) == ["Stop uphill", "Stop downhill"]


def test_a_heading_that_repeats_the_card_is_no_todo():
    (case,) = imported(word("# 7.1 <B-1> Stop", f"Testcase ID|Testcase B-1\nName|Stop\n{LISTS}"))
    assert (case.id, case.unplaced) == ("B-1", 0)


def test_the_paragraphs_of_a_case_in_one_row_are_its_steps():
    cell = "Enter the data:¶Speed = 40¶Apply the brake¶Release the brake"
    source = word(under("Test ID|Procedure|Expected", f"@|{cell}|The train rolls"))
    steps = [("Enter the data:; Speed = 40", ""), (BRAKE[0], ""), RELEASE]
    assert found(source)["B-1"] == steps
    assert len(found(source, 'steps = "row"')["B-1"]) == 1


def test_under_a_heading_of_test_cases_each_row_is_one():
    cases = imported(word("# Testfälle", f"Anweisung|Erwartung\n{ROWS}"))
    assert [steps_of(case) for case in cases] == [[BRAKE], [RELEASE]]
    assert "each row is taken as one" in cases[0].text


def test_rows_with_the_same_title_are_cases_if_each_has_a_list():
    source = excel(Tests=under("Title|Steps|Expected", f"Stop|{ACTIONS}|{RESULTS}"))
    assert found(source) == {"Stop": BOTH, "Stop-2": BOTH}


def test_the_labels_of_a_cover_page_are_not_those_of_the_first_case():
    prose = "\n".join(f"This is sentence {number}." for number in range(20))
    source = word("Name|Depot plan\nSetup|Two trains", prose, "# Stop", PROSE, "# Go", PROSE)
    assert titles(source) == {"Stop": "Stop", "Go": "Go"}


def test_a_row_that_pages_cut_is_one_case():
    steps = "¶".join(f"{n}. Wait at signal {n} until it shows a clear aspect" for n in range(1, 8))
    source = pdf(under("ID|Steps|Expected", f"@|{steps}|The train rolls"))
    assert {case.id: case.steps for case in imported(source)} == {"B-1": 7, "B-2": 7}


def test_a_heading_and_a_step_may_wrap_in_a_pdf():
    title = "Stop the train on a falling gradient with the dynamic brake cut out at night"
    action = "Apply the brake and hold the lever there while you count slowly to ten and then call the Depot Office"
    source = pdf(f"# {title}", f"Steps:\n{action}\nRelease the brake\nExpected: The train rolls")
    assert list(titles(source).values()) == [title]
    assert [case.steps for case in imported(source)] == [2]


def test_a_list_whose_heads_look_like_labels_gives_no_fields():
    table = "Item|Value|Remark\nHorn||\nLamp|bright|by day"
    (case,) = imported(word("ID|B-1", table, TABLE))
    assert ("note:" in case.text, case.unplaced) == (False, 8)


def test_a_text_in_the_column_of_numbers_is_kept():
    (case,) = imported(word(f"Step no.|Action|Expected|Remark\n{NUMBERED}\nAfterwards|||Lock up"))
    assert "# TODO not placed (table 1, row 4): Afterwards" in case.text


def test_a_row_of_a_card_may_have_a_number_with_a_dot():
    source = word("Test ID|B-1\nSteps|2.1|Apply the brake\n|2.2|Release the brake")
    assert found(source) == {"B-1": [(f"2.1 {BRAKE[0]}", ""), (f"2.2 {RELEASE[0]}", "")]}


def test_an_unknown_label_is_kept_though_its_value_is_in_no_case():
    source = word("Title|Depot plan", "Rig used|Title|Test ID\nEast|Stop|B-1", TABLE)
    assert "Rig used" in imported(source)[0].text


@pytest.mark.parametrize(
    "cell", ["(1) Stop it (2) Go on", "Step 1: Stop it Step 2: Go on", "1. stop it 2. go on"]
)
def test_the_items_of_a_list_may_share_a_line(cell):
    (case,) = imported(excel(Tests=f"ID|Steps|Expected\nB-1|{cell}|It rolls"))
    assert [action.lower() for action, _ in steps_of(case)] == ["stop it", "go on"]


def test_in_a_chapter_of_test_cases_a_heading_with_a_list_is_one():
    steps = ACTIONS.replace("¶", "\n")
    source = word("# Test cases", "## Stop", steps, "## Go", steps, "# Annex", "## Rig", steps)
    assert {case.id: case.steps for case in imported(source)} == {"Stop": 2, "Go": 2}
