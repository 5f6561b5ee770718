"""Which step an expected result goes to, and that a guess is marked. All samples are made up."""

import pytest

from tests.importer.specifications import BOTH, BRAKE, RELEASE, excel, found, imported, word

HEADS = "ID|Title|Steps|Expected result|Postcondition"
BULLETS = f"Steps:\n- {BRAKE[0]}\n- {RELEASE[0]}"


def test_a_result_and_its_remarks_are_not_dealt_out_to_bullets():
    steps = f"{BULLETS}\n- Open the doors"
    source = word("# Test case B-1: Brake", steps, "Expected: All is quiet\nNot if:\n- It squeals")
    assert found(source)["B-1"] == [
        (BRAKE[0], ""),
        (RELEASE[0], ""),
        ("Open the doors", "All is quiet; Not if:; It squeals"),
    ]
    assert "all stand at the last" in imported(source)[0].text


def test_results_that_are_paired_by_their_count_alone_are_marked():
    source = word("# Test case B-1: Brake", BULLETS, f"Expected:\n- {BRAKE[1]}\n- {RELEASE[1]}")
    assert found(source) == {"B-1": BOTH}
    assert "given to the steps in turn" in imported(source)[0].text
    assert found(source, 'results = "last step"') == {
        "B-1": [(BRAKE[0], ""), (RELEASE[0], f"{BRAKE[1]}; {RELEASE[1]}")]
    }


def test_a_result_that_is_wrapped_over_the_rows_follows_the_last_step():
    source = excel(
        Tests=f"{HEADS}\nB-1|Brake|Drive off|The train stops at the|The brake is\n"
        "||Apply the brake|platform|still applied\n"
        "B-2|Horn|Open the flap|The horn sounds|\n||Press the knob||"
    )
    assert found(source) == {
        "B-1": [("Drive off", ""), ("Apply the brake", "The train stops at the platform")],
        "B-2": [("Open the flap", ""), ("Press the knob", "The horn sounds")],
    }
    brake, horn = imported(source)
    assert "- The brake is still applied\n" in brake.text
    assert "TODO check: the expected result begins" in horn.text


def test_among_results_of_single_steps_a_cut_sentence_is_only_marked():
    source = excel(
        Tests=f"{HEADS}\nB-1|Brake|Drive off|The train stops at the|\n||Apply the brake|platform|\n"
        f"B-2|Both|{'|'.join(BRAKE)}|\n||{'|'.join(RELEASE)}|"
    )
    assert found(source)["B-2"] == BOTH
    assert ["may go on in the next step" in case.text for case in imported(source)] == [True, False]
    assert found(source, 'results = "last step"')["B-1"] == [
        ("Drive off", ""),
        ("Apply the brake", "The train stops at the platform"),
    ]


def test_results_in_small_letters_stay_at_their_steps():
    rows = "Apply the brake|train stops|\n||Release the brake|train rolls|"
    source = excel(Tests=f"{HEADS}\nB-1|Brake|{rows}\nB-2|Again|{rows}")
    assert found(source)["B-2"] == [(BRAKE[0], "train stops"), (RELEASE[0], "train rolls")]


def test_a_case_with_no_result_says_so_and_can_be_taught():
    source = word("# Test case B-1: Brake", f"Steps:\n1. Drive off\n2. {BRAKE[0]}\n3. {BRAKE[1]}")
    assert "TODO check: no expected result was found" in imported(source)[0].text
    assert found(source, 'results = "last item"') == {"B-1": [("Drive off", ""), BRAKE]}
    assert "no expected result" not in imported(source, 'results = "last item"')[0].text


@pytest.mark.parametrize("mapping", [None, 'results = "last item"'])
def test_a_last_item_with_a_result_stays_a_step(mapping):
    steps = f"Steps:\n1. Drive off\n2. {BRAKE[0]}\nExpected: {BRAKE[1]}"
    source = word("# Test case B-1: Brake", steps)
    assert found(source, mapping) == {"B-1": [("Drive off", ""), BRAKE]}
    assert "no expected result" not in imported(source, mapping)[0].text


@pytest.mark.parametrize(
    ("step", "parts"),
    [
        ("Brake. Expected result: It stops", ("Brake.", "It stops")),
        ("Brake -> the lamp is lit", ("Brake", "the lamp is lit")),
        ("Open Menu -> Brakes", ("Open Menu -> Brakes", "")),
        ("Pull the lever. The train should stop.", ("Pull the lever.", "The train should stop.")),
        ("Verify that it stops", ("", "Verify that it stops")),
        ("Prüfen, ob er hält", ("", "Prüfen, ob er hält")),
        ("The driver should brake", ("The driver should brake", "")),
        ("Lamps should glow. Press Stop.", ("Lamps should glow. Press Stop.", "")),
    ],
)
def test_a_result_among_the_actions_is_a_checkpoint(step, parts):
    source = word("# Test case B-1: Stop", f"Steps:\n1. Start the train\n2. {step}")
    assert found(source) == {"B-1": [("Start the train", ""), parts]}


def test_beside_stated_results_the_words_of_an_action_decide_nothing():
    steps = "Steps:\n1. Start the train\n2. Verify that it rolls"
    source = word("# Test case B-1: Go", steps, "Expected result: It is fast")
    assert found(source)["B-1"][1] == ("Verify that it rolls", "It is fast")


@pytest.mark.parametrize("steps", ["Steps 2–3:", "Step 2-3:", "Schritte 2 bis 3:"])
def test_the_result_of_a_range_of_steps_follows_the_last_of_them(steps):
    actions = "1. Start¶2. Open the door¶3. Close the door¶4. Stop"
    results = f"Step 1: It runs¶{steps} A bell rings¶Step 4: It stands"
    assert found(word(f"Test ID|B-1\nSteps|{actions}\nExpected result|{results}"))["B-1"] == [
        ("Start", "It runs"),
        ("Open the door", ""),
        ("Close the door", f"{steps} A bell rings"),
        ("Stop", "It stands"),
    ]
