"""What holds for a returned form of any format."""

import io

import docx
import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.results.campaign import DEFAULT
from tcdsl.results.handout import handout_of
from tcdsl.results.returned.formats import READERS, read_forms
from tcdsl.results.returned.html import USE_OUR_BUTTON
from tcdsl.writers.blank_form import write_blank_form
from tests.support.catalogues import HEAD, STEP, case_of


def fault_of(data, ending):
    with pytest.raises(InputError) as refusal:
        read_forms(data, "run", ending, lambda _: None)
    (fault,) = refusal.value.diagnostics
    return fault


@pytest.mark.parametrize(
    ("ending", "hint"),
    [
        (".ODT", "open it and save it as .docx"),
        (".xls", "open it and save it as .xlsx"),
        (".HTM", USE_OUR_BUTTON),
        (".png", None),
    ],
)
def test_another_ending_is_refused_with_the_way_to_a_known_one(ending, hint):
    message = "only .docx, .xlsx, .pdf, .html, .xml files can be collected"
    assert fault_of(b"", ending) == error("file", Span("run"), message, hint)


@pytest.mark.parametrize("ending", READERS)
def test_a_damaged_file_is_named(ending):
    assert fault_of(b"damaged", ending.upper()).span.file == "run"


def test_a_word_file_that_is_not_ours():
    docx.Document().save(data := io.BytesIO())
    hint = "if it was one, its document properties have been removed"
    assert fault_of(data.getvalue(), ".docx") == error(
        "file", Span("run"), "this is not a form that tcdsl wrote", hint
    )


@pytest.mark.parametrize("has_notes", [True, False])
@pytest.mark.parametrize("ending", [".docx", ".xlsx", pytest.param(".pdf", marks=pytest.mark.slow)])
def test_a_form_tells_whether_its_steps_have_blanks_for_notes(ending, has_notes):
    style = HouseStyle()
    handout = handout_of(case_of(HEAD + STEP), DEFAULT, style)
    blank = write_blank_form(handout, style, ending, has_notes)
    (filled,) = read_forms(blank, "run", ending, lambda _: blank)
    assert (filled.has_step_notes, filled.additions, filled.doubts) == (has_notes, [], [])
