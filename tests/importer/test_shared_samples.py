"""Small documents that once came out wrong."""

import pytest

from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import imported, steps_of
from tests.support.catalogues import SHARED

FOLDER = SHARED / "faults" / "import"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the shared samples are not here")


def sample(name):
    return imported(((FOLDER / name).read_bytes(), name))


@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("other-column-heads", {"other-column-heads": 2}),
        ("step-is-the-action", {"step-is-the-action": 2}),
        ("many-cases", {"Desk": 2, "Horn": 2}),
        ("steps-become-references", {"DESK-1": 2, "HORN-1": 2}),
        ("requirement-column", {"DESK-1": 2}),
        ("table-after-steps", {"DESK-1": 2}),
        ("contents-line-starts-history", {"DESK-1": 2}),
        ("legacy-dropdown", {"ALT": 1}),
    ],
)
def test_cases_and_steps(name, cases):
    assert {case.id: case.steps for case in sample(f"{name}.docx")} == cases


def test_each_requirement_stands_in_its_step():
    (case,) = sample("requirement-column.docx")
    assert [check.split()[-1] for _, check in steps_of(case)] == ["(DEMO.001.1)", "(DEMO.001.2)"]


@pytest.mark.parametrize(
    ("name", "rows"), [("table-after-steps", 2), ("contents-line-starts-history", 3)]
)
def test_each_row_of_another_table_is_a_todo(name, rows):
    (case,) = sample(f"{name}.docx")
    assert (case.text.count("# TODO not placed (table "), "\nhistory" in case.text) == (rows, False)


def test_the_choice_of_a_list_is_read():
    (case,) = sample("legacy-dropdown.docx")
    assert "OS" in steps_of(case)[0][1].split()


def test_a_pdf_with_no_table_is_not_called_damaged():
    with pytest.raises(InputError, match="no test steps were found"):
        sample("two-strokes.pdf")
