"""Where an item of a list of steps begins and ends. All samples are made up."""

from tcdsl.importer.recognition.tables.lists import numbered_items
from tcdsl.importer.sources.cells import Line
from tests.importer.specifications import BRAKE, RELEASE, found, imported, word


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
