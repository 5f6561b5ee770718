"""Each case that the source names comes out, with its own name and text. All samples are made up."""

import pytest

from tests.importer.specifications import (
    ACTIONS,
    BRAKE,
    RELEASE,
    RESULTS,
    TABLE,
    excel,
    exported,
    found,
    imported,
    steps_of,
    titles,
    word,
)


@pytest.mark.parametrize("value", ["“ ”.", '""', "?", "%&!"])
@pytest.mark.parametrize("row", ["@|Stop|Go", "Go|@|Stop", "Go|Stop|@"])
def test_a_value_of_signs_only_is_kept(value, row):
    (case,) = imported(word(f"No.|Action|Data|Expected\n1|{row.replace('@', value)}"))
    assert value in case.text


def test_a_dash_for_an_empty_cell_is_no_checkpoint():
    assert found(word(f"No.|Action|Expected\n1|{BRAKE[0]}|–")) == {"spec": [(BRAKE[0], "")]}


@pytest.mark.parametrize(
    ("heading", "name"),
    [("# 9. Stop", "9"), ("9) Stop", "9"), ("# 10 Stop", "10"), ("Test09: Stop", "Test09")],
)
def test_a_heading_gives_its_number_as_the_id(heading, name):
    assert titles(word(heading, TABLE)) == {name: "Stop"}


UNWRITTEN = {
    "a row": exported(
        "ID|Title|Action|Expected\nB-1|Stop|Brake|It stops\nB-2|Coast||\nB-3|Go|Drive|It rolls"
    ),
    "a card": word("ID|B-1\nTitle|Stop", TABLE, "ID|B-2\nTitle|Coast", "ID|B-3\nTitle|Go", TABLE),
    "a heading": word(
        "Test case B-1: Stop", TABLE, "Test case B-2: Coast", "Test case B-3: Go", TABLE
    ),
}


@pytest.mark.parametrize("source", UNWRITTEN.values(), ids=UNWRITTEN)
def test_a_case_with_no_step_has_a_file_of_its_own(source):
    cases = imported(source)
    assert [case.id for case in cases] == ["B-1", "B-2", "B-3"]
    assert ["Coast" in case.text for case in cases] == [False, True, False]
    assert (cases[1].steps, "# TODO check: no steps were found" in cases[1].text) == (0, True)


def test_the_row_of_a_group_and_a_closing_row_are_no_cases():
    rows = "1|Brakes|\n1.1|Apply the brake|It stops\n1.2|Release the brake|It rolls"
    source = exported(f"Test ID|Action|Expected\n{rows}\nSummary|All went well|")
    assert "Summary" not in found(source)
    assert "line 5): Summary | All went well" in imported(source)[-1].text


def test_the_name_of_a_group_is_no_title():
    rows = "Brakes|B-1|Stop|Brake|It stops\n|B-2|Go|Drive|It rolls"
    source = exported(f"Scenario|Test ID|Description|Action|Expected\n{rows}")
    assert titles(source) == {"B-1": "Stop", "B-2": "Go"}


def test_the_chapter_of_all_cards_is_no_title():
    cards = (f"ID|B-{n}\nSteps|{BRAKE[0]}\nExpected|{BRAKE[1]}" for n in "123")
    assert set(titles(word("# 2 Test cases", *cards)).values()) == {BRAKE[0]}


def test_steps_that_are_merged_over_cases_belong_to_each():
    source = excel(
        "C2:C3", Tests=f"ID|Title|Steps|Expected\nB-1|Dry|{ACTIONS}|Short\nB-2|Wet||Long"
    )
    assert found(source) == {
        "B-1": [(BRAKE[0], ""), (RELEASE[0], "Short")],
        "B-2": [(BRAKE[0], ""), (RELEASE[0], "Long")],
    }


def test_numbers_that_run_on_over_cases_are_marked():
    source = exported("ID|Title|Steps|Expected\nB-1|Dry|1. Brake|Short\nB-2|Wet|2. Wait|Long")
    assert ["the numbers run on" in case.text for case in imported(source)] == [False, True]


def test_rows_with_the_same_id_are_one_case():
    source = exported(
        f"Essai|Nom|Geste|Effet\nB-1|Stop|{'|'.join(BRAKE)}\nB-1||{'|'.join(RELEASE)}"
    )
    roles = 'Essai = "id"\nNom = "title"\nGeste = "action"\n4 = "expected"'
    (case,) = imported(source, f'cases = "row"\n[columns]\n{roles}')
    assert (case.id, steps_of(case), case.unplaced) == ("B-1", [BRAKE, RELEASE], 0)


def test_a_case_with_no_id_and_no_step_is_known_by_its_title():
    source = exported("Title|Setup|Action|Expected\nStop|Dry|Brake|It stops\nCoast|Wet||")
    assert found(source) == {"Stop": [("Brake", "It stops")], "Coast": []}


def test_a_letter_may_be_the_id():
    assert titles(word("Test A: Stop", TABLE, "Test B: Go", TABLE)) == {"A": "Stop", "B": "Go"}


def test_the_number_of_a_title_is_the_id():
    assert titles(exported("Title|Action|Expected\n7) Stop|Brake|It stops")) == {"7": "Stop"}


def test_the_first_step_may_have_the_name_of_its_case_in_place_of_a_number():
    table = (
        "Feature to try|Input|Expected\n@ Stop|"
        + "|".join(BRAKE)
        + "\nCab\n@.1|"
        + "|".join(RELEASE)
    )
    source = word(*(table.replace("@", name) for name in ("2.1", "2.2")))
    assert titles(source) == {"2.1": "Stop", "2.2": "Stop"}
    assert found(source) == {"2.1": [BRAKE, RELEASE], "2.2": [BRAKE, RELEASE]}


def test_the_numbers_of_a_series_may_end_in_a_letter():
    assert titles(word("Run 1a: Dry", TABLE, "Run 1b: Wet", TABLE)) == {"1a": "Dry", "1b": "Wet"}


def test_a_numbered_name_with_a_telling_word_is_no_label():
    card = "Steps: Brake\nExpected: It stops"
    source = word("# 1. Wrong input:", card, "# 2. Wet rails:", card)
    assert titles(source) == {"1": "Wrong input", "2": "Wet rails"}


@pytest.mark.parametrize("mapping", [None, 'headings = ["Scenario {id}: {title}"]'])
def test_a_table_of_one_row_is_the_case_that_its_heading_names(mapping):
    table = f"Preconditions|Steps|Expected result\nThe train runs|{ACTIONS}|{RESULTS}"
    source = word(f"Scenario 1: Dry\n{table}", "Next:", f"Scenario 1: Wet\n{table}")
    assert titles(source, mapping) == {"1": "Dry", "1-2": "Wet"}
    assert "preconditions\n  - The train runs" in imported(source, mapping)[0].text
