"""Words that stand in a label, at a line's end or in one crowded cell all arrive."""

import pytest
import typst

from tests.importer.specifications import (
    ACTIONS,
    BOTH,
    BRAKE,
    NUMBERED,
    RESULTS,
    exported,
    found,
    imported,
    pdf,
    steps_of,
    titles,
    word,
)

CROWDED = (
    f"Testcase {{}}¶Brake on a slope¶Instructions:¶{ACTIONS}¶Expected results:¶{RESULTS}"
    "¶Cleanup:¶Set the chocks|passed"
)


def printed(*lines):
    """A case whose only action is printed in these lines, each of which fills its cell."""
    action = " + linebreak(justify: true) + ".join(f'"{line}"' for line in lines)
    cells = f'"Id", "Ablauf", "Erwartetes Ergebnis", "B-1", {action}, "Der Zug ist nicht in Fahrt"'
    return typst.compile(f"#table(columns: (1cm, 9cm, auto), {cells})".encode()), "spec.pdf"


@pytest.mark.parametrize(
    "blocks",
    [
        [f"Input (on wet rails): {BRAKE[0]}\nExpected result: {BRAKE[1]}"],
        [f"Action|{BRAKE[0]}\nExpected result [on wet rails]|{BRAKE[1]}"],
        [f"No.|Action|Expected result (on wet rails)\n{NUMBERED}"],
        [f"No.|Action / on wet rails|Expected result\n{NUMBERED}"],
        [f"Precondition (on wet rails):\nAction: {BRAKE[0]}\nExpected result: {BRAKE[1]}"],
        [f"Test data (on wet rails): 40 km/h\nAction: {BRAKE[0]}\nExpected result: {BRAKE[1]}"],
    ],
)
def test_the_addition_to_a_label_is_kept_once(blocks):
    (case,) = imported(word("# Test B-1: Brake", *blocks))
    assert case.text.count("on wet rails") == 1


def test_a_label_of_known_words_is_used_up():
    (case,) = imported(word("# B-1: Brake", f"No.|Action / Input|Expected result(s)\n{NUMBERED}"))
    assert case.unplaced == 0


def test_a_hyphen_stays_that_is_printed_inside_a_longer_word_elsewhere():
    source = printed("Das Gerät am rbc-nord-alt und das am rbc-", "nord-alt wird gestartet")
    assert found(source)["B-1"][0][0].count("rbc-nord-alt") == 2


def test_a_web_address_gains_no_space_and_keeps_its_hyphen():
    source = printed("Die Seite http://example.org/zug-", "liste.html", "?nr=1 wird geöffnet")
    assert "http://example.org/zug-liste.html?nr=1" in imported(source)[0].text


def test_an_empty_item_is_no_step():
    steps = "1. Apply the brake¶2.¶3. Release the brake¶4."
    assert found(word(f"Test ID|Steps|Expected result\nB-1|{steps}|The train rolls")) == {
        "B-1": [("Apply the brake", ""), ("Release the brake", "The train rolls")]
    }


def test_a_skipped_row_takes_its_rest_on_the_next_page_with_it():
    long = "Sound the horn and wait. " * 14
    source = pdf(f"Test ID|Action|Expected result\nB-1|{'|'.join(BRAKE)}\nB-2|{long}|It sounds")
    assert found(source, 'skip = ["B-2"]') == {"B-1": [BRAKE]}


@pytest.mark.parametrize(
    "mapping",
    [None, 'headings = ["Testcase {id}"]', 'cases = "row"\n[columns]\nTestcase = "action"'],
)
def test_a_whole_case_in_one_cell(mapping):
    source = word(f"Testcase|Pass/Fail\n{CROWDED.format(11)}\n{CROWDED.format(12)}")
    assert found(source, mapping) == {"11": BOTH, "12": BOTH}
    assert titles(source, mapping) == dict.fromkeys(("11", "12"), "Brake on a slope")
    for case in imported(source, mapping):
        assert "postconditions\n  - Set the chocks" in case.text
        assert "passed" in case.text


def test_a_note_inside_a_cell_does_not_end_its_list():
    cell = CROWDED.format(11).replace("¶2. The", "¶Note: this takes a while¶2. The")
    assert found(word(cell))["11"][1] == BOTH[1]


def test_equal_values_in_two_columns_are_both_kept():
    source = exported("B-1|Press Start|on|on|yes|yes\nB-2|Press Stop|off|on|no|yes")
    roles = ["id", "action", "expected", "expected", "note", "note"]
    columns = "".join(f'{n} = "{role}"\n' for n, role in enumerate(roles, 1))
    first = imported(source, f"heads = false\n[columns]\n{columns}")[0]
    assert steps_of(first) == [("Press Start", "on; on")]
    assert first.text.count("yes") == 2


def test_values_in_several_columns_of_one_role_keep_their_heads():
    source = exported("Test ID|Action|Lamp|Bell\nB-1|Press Start|on|on\nB-2|Press Stop|off|on")
    assert found(source, '[columns]\nLamp = "expected"\nBell = "expected"') == {
        "B-1": [("Press Start", "Lamp: on; Bell: on")],
        "B-2": [("Press Stop", "Lamp: off; Bell: on")],
    }


@pytest.mark.parametrize(("value", "results"), [("on", "It beeps; on"), ("It beeps", "It beeps")])
def test_a_short_result_is_no_copy_of_a_word_in_the_action(value, results):
    action = "1. Press the button¶Expected result: It beeps"
    source = exported(f"Test ID|Steps|Expected\nB-1|{action}|{value}")
    assert found(source) == {"B-1": [("Press the button", results)]}
