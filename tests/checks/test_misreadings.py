import pytest

from tcdsl.language.rewriting import apply_edits
from tcdsl.model.walk import is_checkpoint, walk_case
from tests.support.catalogues import HEAD, case_of, problems


def under_check(*lines):
    return HEAD + "step 1\n  check DMI\n" + "".join(f"    {line}\n" for line in lines)


def mended(text):
    return apply_edits(text.split("\n"), [(d.span, d.replacement) for d in problems(text)])


def boxes(text):
    return sum(is_checkpoint(element, place) for element, place in walk_case(case_of(text)))


@pytest.mark.parametrize("marks", ["123", "abc"])
def test_a_dotted_list_stays_one_text_until_it_is_mended(marks):
    text = under_check("- Offered:", *(f"  {mark}. key" for mark in marks))
    assert [(d.code, d.line) for d in problems(text)] == [("dotted-list", n) for n in (8, 9, 10)]
    assert case_of(text).steps[0].checks[0].content[0].children == ()
    assert problems(mended(text)) == []
    assert len(case_of(mended(text)).steps[0].checks[0].content[0].children) == 3


@pytest.mark.parametrize(
    "lines", [["  3. Signal"], ["  z. B. am", "  1. Signal"], ["  \\1. Signal", "  \\2. Signal"]]
)
def test_an_ordinal_number_is_no_list(lines):
    assert problems(under_check("- Halt am", *lines)) == []


@pytest.mark.parametrize("heading", ["Anzeige zur Information des Fdl", "For information of staff"])
def test_a_phrase_inside_a_heading_takes_the_boxes_until_it_is_mended(heading):
    text = under_check(f"{heading}:", "  - Shown")
    assert [(d.code, d.line) for d in problems(text)] == [("heading-for-information", 7)]
    assert (boxes(text), boxes(mended(text))) == (0, 1)


@pytest.mark.parametrize(
    "heading",
    [
        "RBC (zur Info)",
        "Nur zur Information",
        "For information only",
        "(Zur Info) RBC",
        "Anzeige zur Information des Fdl (zur Info)",
    ],
)
def test_a_heading_that_is_labelled_as_information_is_quiet(heading):
    assert problems(under_check(f"{heading}:", "  - Shown")) == []


def test_a_description_has_no_boxes_to_lose():
    assert problems(HEAD + "step 1\n  For information of staff:\n    - Call\n") == []
