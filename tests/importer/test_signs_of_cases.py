"""What tells cases, steps and other matter apart where no known word does."""

import pytest
import typst

from tests.importer.specifications import (
    ACTIONS,
    BOTH,
    BRAKE,
    RELEASE,
    RESULTS,
    TABLE,
    excel,
    exported,
    found,
    imported,
    pdf,
    titles,
    word,
)

STEPS = ACTIONS.replace("¶", "\n")
CATALOGUE = f"Test ID|Steps|Expected result\nB-1|{ACTIONS}|{RESULTS}"


def narrow(*lines):
    """A case whose action is printed in these lines, in a column that they fill."""
    action = " + linebreak(justify: true) + ".join(f'"{line}"' for line in lines)
    cells = f'"Test ID", "Action", "Expected result", "B-1", {action}, "It stops"'
    return typst.compile(f"#table(columns: (2cm, 6cm, auto), {cells})".encode()), "spec.pdf"


def test_a_word_with_a_rising_number_names_cases():
    rest = f"{STEPS}\nExpected result: The train rolls"
    source = word("# Freight", f"Run 1: Dry rails\n{rest}", f"Run 2: Wet rails\n{rest}")
    assert titles(source) == {"1": "Dry rails", "2": "Wet rails"}
    assert [len(steps) for steps in found(source).values()] == [2, 2]


def test_a_series_of_captions_names_no_cases():
    source = word("# B-1: Dry", "Table 1: Steps", TABLE, "# B-2: Wet", "Table 2: Steps", TABLE)
    assert titles(source) == {"B-1": "Dry", "B-2": "Wet"}


def test_a_series_over_named_cases_is_that_of_their_groups():
    blocks = (("Round 1: Dry", "Test B-1: Stop", TABLE), ("Round 2: Wet", "Test B-2: Go", TABLE))
    assert list(found(word(*blocks[0], *blocks[1]))) == ["B-1", "B-2"]


def test_a_sentence_goes_on_in_the_next_paragraph():
    result = "Expected result: The train comes to a stand before the\nsignal at the platform"
    steps = found(word("# Test B-1: Stop", f"Action: Brake\n{result}"))["B-1"]
    assert steps == [("Brake", "The train comes to a stand before the signal at the platform")]


def test_rows_that_may_be_cases_are_doubted():
    (case,) = imported(word(TABLE))
    assert 'map `cases = "row"`' in case.text
    assert case.advice
    (named,) = imported(word("# B-1: Stop", TABLE))
    assert "cases =" not in named.text + named.advice


def test_rows_are_cases_if_a_cell_calls_one_so():
    rows = f"1|{'|'.join(BRAKE)}|It slides\n2|{'|'.join(RELEASE)}|As in test case 1"
    source = word(f"No.|Action|Expected result|Actual result\n{rows}")
    assert found(source) == {"1": [BRAKE], "2": [RELEASE]}


@pytest.mark.parametrize("result", ["The test was passed. It stopped.", "Failed: it went on"])
def test_a_result_that_tells_of_a_run_is_no_checkpoint(result):
    source = word(f"Test ID|B-1\nGoal|It stops\nProcedure|{BRAKE[0]}\nResult|{result}")
    assert found(source) == {"B-1": [(BRAKE[0], "It stops")]}
    assert result in imported(source)[0].text


def test_a_label_that_tells_of_runs_twice_does_so_in_all_cases():
    results = ("Passed, at last", "The test has failed", "It slid past the signal")
    cards = (f"Test ID|B-{n}\nProcedure|Brake\nResult|{text}" for n, text in enumerate(results))
    assert found(word(*cards)) == {f"B-{n}": [("Brake", "")] for n in range(3)}


def test_the_heads_of_a_numbered_list_are_no_id():
    states = "No.|Precondition\n1|The rails are dry\n2|The rails are wet"
    assert list(found(word(states, "# B-1: Stop", TABLE))) == ["B-1"]


@pytest.mark.parametrize(
    "lines",
    [
        ("Start the train. Wait for the signal.", "Then brake as hard as it goes"),
        ("Do the same as", "Driver One does"),
    ],
)
def test_printed_prose_is_one_step(lines):
    assert imported(narrow(*lines))[0].steps == 1


def test_a_number_may_stick_to_the_sentence_before():
    source = narrow("1. Apply the brake.2.", "Release the brake.3. Leave")
    actions = [action for action, _ in found(source)["B-1"]]
    assert actions == ["Apply the brake.", "Release the brake.", "Leave"]


def test_a_wrapped_heading_in_a_card_is_whole():
    title = "The train comes to a stand before the signal although the rails are wet and icy, "
    title += "and the load is the highest that is allowed"
    cells = f'table.cell(colspan: 2, "Test 1: {title}"), "Action", "Brake", "Expected", "It stops"'
    source = typst.compile(f"#table(columns: (1fr, 1fr), {cells})".encode()), "spec.pdf"
    assert title in " ".join(imported(source)[0].text.split())


def test_a_schedule_is_no_case():
    plan = "No.|Activity|Driver|Day\n1|B-1|Ann Ash|Monday\n2|B-2|Bo Birch|Friday"
    assert list(found(pdf("# B-1: Stop", TABLE, "# Plan", plan))) == ["B-1"]


def test_a_sheet_of_faults_gives_cases_only_if_the_mapping_starts_there():
    source = excel(Bugs=CATALOGUE.replace("B-1", "F-1"), Brakes=CATALOGUE)
    assert list(found(source)) == ["B-1"]
    assert list(found(source, 'start = "Bugs"')) == ["F-1", "B-1"]


def test_a_column_with_no_head_beside_the_ids_has_the_titles():
    source = excel(Brakes=f"ID||Steps|Expected result\nB-1|Stop and go|{ACTIONS}|{RESULTS}")
    assert titles(source) == {"B-1": "Stop and go"}


def test_the_only_case_of_a_sheet_keeps_its_own_name():
    rows = f"1|Stop and go|\n1.1|{'|'.join(BRAKE)}\n1.2|{'|'.join(RELEASE)}"
    assert titles(excel(Freight=f"Step|Action|Expected result\n{rows}")) == {"1": "Stop and go"}


@pytest.mark.parametrize("sign", ["-", " -", " "])
def test_loose_numbers_count_if_the_cell_counts(sign):
    steps = ACTIONS.replace(". ", sign)
    assert found(exported(CATALOGUE.replace(ACTIONS, steps))) == {"B-1": BOTH}


def test_a_word_may_begin_with_a_digit():
    source = exported(CATALOGUE.replace(ACTIONS, "3-Wege-Hahn öffnen¶2-Kanal-Gerät lesen"))
    assert [step[0] for step in found(source)["B-1"]] == [
        "3-Wege-Hahn öffnen",
        "2-Kanal-Gerät lesen",
    ]


def test_an_id_may_end_a_heading_that_the_contents_repeat():
    card = f"Desired outcome|It rolls\nTrigger|A signal\nWorkflow|{ACTIONS}"
    source = word("Stop [BR 01]", "# Key", "# Stop [BR 01]", card)
    assert titles(source) == {"BR_01": "Stop"}
    assert [checks for _, checks in found(source)["BR_01"]] == ["", "It rolls"]


@pytest.mark.parametrize(
    "steps",
    [
        "[1] Apply the brake¶[2] Release the brake",
        "1 . Apply the brake¶2 . Release the brake",
        "1> Apply the brake¶2> Release the brake",
        "1- Apply the brake 2- Release the brake",
    ],
)
def test_other_signs_behind_a_number(steps):
    assert found(exported(CATALOGUE.replace(ACTIONS, steps))) == {"B-1": BOTH}


@pytest.mark.parametrize(
    ("heading", "name"),
    [("R{}: Stop", "R{}"), ("RUN-0{} – Stop", "RUN-0{}"), ("Run {}\nStop", "{}")],
)
def test_other_forms_of_a_series(heading, name):
    blocks = (f"{heading.format(n)}\nSteps:\n{STEPS}\nExpected: It rolls" for n in (1, 2))
    assert titles(word(*blocks)) == {name.format(n): "Stop" for n in (1, 2)}


@pytest.mark.parametrize(
    ("heads", "row"),
    [
        ("ID|Test|OK", f"{{}}|Stop¶Steps:¶{ACTIONS}¶Expected: It rolls|ok"),
        ("Test|OK", f"Test {{}}: Stop¶{ACTIONS}¶Expected: It rolls|ok"),
        ("Test|Expected result", f"Test {{}}: Stop¶Steps:¶{ACTIONS}|It rolls"),
        (
            "Step|Action|Expected result",
            f"Case {{}}: Stop||\n1|{BRAKE[0]}|\n2|{RELEASE[0]}|It rolls",
        ),
    ],
)
def test_a_name_that_shares_a_cell_or_column_with_the_steps(heads, row):
    source = word("\n".join([heads, row.format(1), row.format(2)]))
    assert titles(source) == {"1": "Stop", "2": "Stop"}
    assert found(source)["2"] == [(BRAKE[0], ""), (RELEASE[0], "It rolls")]


def test_numbered_things_within_a_case_are_no_series():
    steps = "Steps:\n1. Set both routes\nTrain 1: waits\n2. Clear the signal\nTrain 2: leaves"
    source = word("# Crossing", f"{steps}\nExpected result: Both arrive")
    assert [case.steps for case in imported(source)] == [2]


def test_a_series_of_chapters_leaves_the_cases_their_titles():
    source = word("# Route 1: North", "## Stop", TABLE, "# Route 2: South", "## Go", TABLE)
    assert list(titles(source).values()) == ["Stop", "Go"]
