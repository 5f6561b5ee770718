"""What `--map` can say. All samples are made up."""

import pytest

from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import (
    ACTIONS,
    BOTH,
    BRAKE,
    NUMBERED,
    RELEASE,
    RESULTS,
    TABLE,
    excel,
    found,
    imported,
    titles,
    word,
)
from tests.support.catalogues import write

FOREIGN = "Effet|Geste\nThe train stops|Apply the brake\nThe train rolls|Release the brake"


@pytest.mark.parametrize(
    ("blocks", "mapping", "cases"),
    [
        ([FOREIGN], '[columns]\nGeste = "action"\nEffet = "expected"', [BOTH]),
        ([FOREIGN], '[columns]\n2 = "action"\n1 = "expected"', [BOTH]),
        ([FOREIGN[12:]], 'heads = false\n[columns]\n2 = "action"\n1 = "expected"', [BOTH]),
        ([TABLE], 'cases = "row"', [[BRAKE], [RELEASE]]),
        ([TABLE, TABLE], 'cases = "document"', [BOTH * 2]),
        ([TABLE, "# Sample", TABLE, TABLE, "# Trial", TABLE], 'skip = [1, "Sample"]', [BOTH]),
        (
            [
                "Nom|B\nGeste|Apply the brake¶Release the brake\nEffet|The train stops¶The train rolls"
            ],
            'steps = "line"\n[labels]\nNom = "id"\nGeste = "action"\nEffet = "expected"',
            [BOTH],
        ),
    ],
)
def test_a_mapping_teaches(blocks, mapping, cases):
    assert list(found(word(*blocks), mapping).values()) == cases


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ('[columns]\nGeste = "acton"', "map.toml:2: `Geste` cannot be `acton`"),
        ('[columns]\n0 = "action"', "map.toml:2: there is no column 0"),
        ('case = "row"', "map.toml:1: `case` is not a setting"),
        ("skip = [true]", "map.toml:1: `skip` must list"),
        ('headings = "Trial"', "map.toml:1: `Trial` must have `{id}` or `{title}`"),
        ('headings = "{id} {id}"', "map.toml:1: `{id} {id}` must have"),
        ("headings = [1.5]", "map.toml:1: `headings` must list"),
        ("heads = false", "map.toml:1: with no heads"),
        ('[columns]\nGesture = "action"', "no test steps were found with this mapping"),
    ],
)
def test_a_wrong_mapping_is_refused(mapping, message):
    with pytest.raises(InputError, match=message):
        imported(word(FOREIGN), mapping)


def test_the_command_shows_the_heads_and_takes_a_mapping(tmp_path, cli):
    mapping = '[columns]\nGeste = "action"\nEffet = "expected"'
    write(tmp_path, {"spec.docx": word(FOREIGN)[0], "map.toml": mapping})
    status, _, err = cli("import", "spec.docx")
    assert status == 1
    assert "table 1: Effet | Geste" in err
    status, out, _ = cli("import", "spec.docx", "--map", "map.toml")
    assert status == 0
    assert "spec.tc: 2 steps" in out


TAUGHT = {
    "a heading by its words": (
        word("# Essai B-1 (Stop)", TABLE, "# Sample", "Essai B-2 (Go)", TABLE),
        'headings = "Essai {id} ({title})"',
    ),
    "a heading by its level": (
        word("# Rig", TABLE, "## B-1 Stop", "### Rig", TABLE, "## B-2 Go", "### Line", TABLE),
        "headings = 2",
    ),
    "a heading inside a table": (
        word(
            "Action|Expected\n"
            + "\n".join(
                f"Essai {n}|Stop\n{'|'.join(BRAKE)}\n{'|'.join(RELEASE)}" for n in ("B-1", "B-2")
            )
        ),
        'headings = "Essai {id} {title}"',
    ),
    "labels with no colon": (
        word(
            *(
                f"Scenario {name}\nWhen {BRAKE[0]}\nThen {BRAKE[1]}\nWhen {RELEASE[0]}\nThen {RELEASE[1]}"
                for name in ("B-1", "B-2")
            )
        ),
        '[labels]\nScenario = "id"\nWhen = "action"\nThen = "expected"',
    ),
    "a range": (
        word(TABLE, "# 4 Trials", "ID|B-1", TABLE, "ID|B-2", TABLE, "# Annex", TABLE),
        'start = "Trials"\nend = "Annex"',
    ),
    "separators, and a row to skip": (
        excel(
            Tests="ID|Steps|Expected\nSample|Do this|See that\n"
            + "\n".join(
                f"{n}|{BRAKE[0]}; {RELEASE[0]}|{BRAKE[1]}; {RELEASE[1]}" for n in ("B-1", "B-2")
            )
        ),
        'separators = ";"\nskip = "Sample"',
    ),
    "a case in each column": (
        word(
            "Nom|B-1|B-2\nGeste"
            + f"|{BRAKE[0]}¶{RELEASE[0]}" * 2
            + "\nEffet"
            + f"|{BRAKE[1]}¶{RELEASE[1]}" * 2
        ),
        'cases = "column"\nsteps = "line"\n[columns]\nNom = "id"\nGeste = "action"\nEffet = "expected"',
    ),
    "a card a table": (
        word(
            f"Goal|Stop\nSteps|{ACTIONS}\nExpected|{RESULTS}\nID|B-1",
            f"Steps|{ACTIONS}\nExpected|{RESULTS}\nID|B-2",
        ),
        'cases = "table"',
    ),
    "IDs that number the steps": (
        word(*(block for n in "12" for block in (f"# B-{n}", f"ID|Action|Expected\n{NUMBERED}"))),
        '[columns]\nID = "number"',
    ),
}


@pytest.mark.parametrize(("source", "mapping"), TAUGHT.values(), ids=TAUGHT)
def test_a_mapping_tells_cases_apart(source, mapping):
    assert found(source, mapping) == {"B-1": BOTH, "B-2": BOTH}


def test_text_with_no_label_gets_its_role():
    source = word("# Stop", "Apply the brake\nRelease the brake", "# Go", "Drive off")
    assert found(source, 'headings = 1\ntext = "action"') == {
        "Stop": [(BRAKE[0], ""), (RELEASE[0], "")],
        "Go": [("Drive off", "")],
    }


def test_a_row_with_no_number_may_go_on_with_its_step():
    source = word(TABLE.replace("\n2|", "\n|"))
    both = ("Apply the brake; Release the brake", "The train stops; The train rolls")
    assert found(source, 'steps = "number"') == {"spec": [both]}


def test_a_table_of_one_column():
    source = excel(Tests="Geste\nApply the brake\nRelease the brake")
    mapping = 'cases = "row"\n[columns]\nGeste = "action"'
    assert list(titles(source, mapping).values()) == [BRAKE[0], RELEASE[0]]


def test_a_type_of_row_is_taught_as_a_label():
    source = word("Step|Type|Description\n1|Geste|Apply the brake\n2|Effet|The train stops")
    assert found(source, '[labels]\nEffet = "expected"') == {
        "spec": [(BRAKE[0], ""), ("", BRAKE[1])]
    }


def test_what_is_skipped_or_taken_for_heads_is_in_a_todo():
    source = word(FOREIGN[12:], "# Annex", "Read the manual")
    (case,) = imported(source, 'end = "Annex"\n[columns]\n2 = "action"\n1 = "expected"')
    assert "row 1): The train stops | Apply the brake" in case.text
    assert "# TODO not placed (after table 1): Read the manual" in case.text


@pytest.mark.parametrize("pattern", ["{id}. {title}", "{id}) {title}", "{id} {title}"])
@pytest.mark.parametrize(
    "steps", [TABLE, f"Steps:\n{ACTIONS}\nExpected:\n{RESULTS}".replace("¶", "\n")]
)
def test_a_pattern_matches_numbered_headings_and_no_numbered_steps(pattern, steps):
    source = word("9) Stop", steps, "10. Go", steps)
    assert found(source, f'headings = "{pattern}"') == {"9": BOTH, "10": BOTH}


@pytest.mark.parametrize(("label", "more"), [("ID", ""), ("Title", 'cases = "table"')])
def test_headings_do_not_join_cases_that_are_told_apart_otherwise(label, more):
    cards = (f"{label}|B-{n}\nSteps|{ACTIONS}\nExpected|{RESULTS}" for n in "12")
    assert found(word("# Brakes", *cards), f"headings = 1\n{more}") == {"B-1": BOTH, "B-2": BOTH}


def test_a_taught_label_ends_a_list_of_steps():
    source = word(
        "Test B-1", f"Steps:\n1. {BRAKE[0]}\nEffet {BRAKE[1]}\n2. {RELEASE[0]}\nEffet {RELEASE[1]}"
    )
    assert found(source, '[labels]\nEffet = "expected"') == {"B-1": BOTH}


def test_steps_may_be_shared_by_cases():
    rows = f"B-1|Dry|1. {BRAKE[0]}|Short\nB-2|Wet|2. {RELEASE[0]}|Long\nB-3|Icy||Longer"
    source = excel(
        Tests=f"ID|Title|Steps|Expected\n{rows}\nB-4|Hot|1. Wait|Cool\nB-5|Fog|As in B-1|Slow"
    )
    ends = {"B-1": "Short", "B-2": "Long", "B-3": "Longer", "B-5": "Slow"}
    shared = {name: [(BRAKE[0], ""), (RELEASE[0], end)] for name, end in ends.items()}
    assert found(source, 'steps = "shared"') == shared | {"B-4": [("Wait", "Cool")]}
    assert "the source has “As in B-1”" in imported(source, 'steps = "shared"')[-1].text


def test_a_known_word_can_be_no_label():
    steps = "Steps:\n1. Enter the driver\nName: Anna\n2. Confirm\nExpected: The desk opens"
    source = word("# Test case B-1: Start", steps)
    assert found(source, 'not_labels = ["Name"]') == {
        "B-1": [("Enter the driver; Name: Anna", ""), ("Confirm", "The desk opens")]
    }
    assert titles(source, 'not_labels = ["Name"]') == {"B-1": "Start"}


@pytest.mark.parametrize("pattern", ["4.{n} {title}", "{n}.{n} {title}"])
def test_a_heading_can_be_known_by_the_parts_of_its_number(pattern):
    source = word(
        "4 Trials",
        f"4.9 Stop\n4.9.1 Steps: {BRAKE[0]}\n4.9.2 Expected: {BRAKE[1]}",
        f"4.10 Go\n4.10.1 Steps: {RELEASE[0]}\n4.10.2 Expected: {RELEASE[1]}",
    )
    mapping = f'headings = ["{pattern}"]'
    assert found(source, mapping) == {"4.9": [BRAKE], "4.10": [RELEASE]}
    assert titles(source, mapping) == {"4.9": "Stop", "4.10": "Go"}


def test_a_heading_pattern_never_cuts_an_id_in_two():
    source = word("Trial 2001", TABLE, "Trial 2002 Wet rails", TABLE)
    assert found(source, 'headings = ["Trial {id} {title}"]') == {"2001": BOTH, "2002": BOTH}


def test_a_heading_pattern_may_be_copied_from_a_todo():
    source = word("Trial B-1 Dry rails|open", TABLE, "Trial B-2 Wet rails|open", TABLE)
    mapping = 'headings = ["Trial {id} {title} | open"]'
    assert titles(source, mapping) == {"B-1": "Dry rails", "B-2": "Wet rails"}


def test_a_case_may_be_one_paragraph_behind_its_name():
    long = "Wait until the train has passed the last signal of the line " * 4
    source = word(f"Trial 1: {BRAKE[0]}; {BRAKE[1]}\nTrial 2: {long}; {RELEASE[0]}; {RELEASE[1]}")
    mapping = 'headings = ["Trial {id}: {text}"]\nseparators = ";"\nresults = "last item"'
    cases = found(source, mapping)
    assert (list(cases), cases["1"], cases["2"][1:]) == (["1", "2"], [BRAKE], [RELEASE])


def test_the_text_stands_last_in_a_heading_pattern():
    with pytest.raises(InputError) as raised:
        imported(word(TABLE), 'headings = ["{text} ({id})"]')
    assert raised.value.diagnostics[0].message == "`{text}` must stand last in `{text} ({id})`"


def test_results_that_are_mixed_with_the_steps_are_told_by_their_wording():
    items = "Press Stop; The bell is rung; The train should stop; Open the door; It is open"
    source = word(f"Test ID|B-1\nSteps|{items}")
    assert found(source, 'separators = ";"\nresults = "wording"')["B-1"] == [
        ("Press Stop", "The bell is rung; The train should stop"),
        ("Open the door", "It is open"),
    ]
