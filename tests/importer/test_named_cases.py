"""Each case that the source names comes out, with its own name and text. All samples are made up."""

import pytest

from tests.importer.specifications import (
    BRAKE,
    TABLE,
    found,
    imported,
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
