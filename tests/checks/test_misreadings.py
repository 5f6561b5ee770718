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


@pytest.mark.parametrize(
    ("lines", "keyword"),
    [
        ("Erwartetes Ergebnis:\n    - hält", "Prüfpunkte"),
        ("Erwartetes Ergebnis (am DMI):\n    - hält", "Prüfpunkte"),
        ("- Sollergebnis: Der Zug hält", "Prüfpunkte"),
        ("Expected results DMI:\n    - stops", "check"),
    ],
)
def test_an_expected_result_has_no_boxes(lines, keyword):
    text = f"{HEAD}step 1\n  {lines}\n"
    (problem,) = problems(text)
    assert (problem.code, problem.line, boxes(text)) == ("result-as-action", 6, 0)
    assert f"write `{keyword} DMI`" in problem.hint


@pytest.mark.parametrize(
    "lines",
    [
        "Prüfung vorbereiten:\n    - anmelden",
        "- Ergebnis dem Fdl melden",
        "- Kontrolle",
        "Erwartetes Ergebnis (zur Info):\n    - hält",
        "Erwartetes Ergebnis:\n    - hält\n  Prüfpunkte DMI\n    - steht",
    ],
)
def test_an_action_may_speak_of_a_result(lines):
    assert problems(f"{HEAD}step 1\n  {lines}\n") == []


@pytest.mark.parametrize(
    "above", ["Das Funksymbol erscheint", "Es erscheint „Funk“", "Es erscheint (DEMO.001.1)"]
)
def test_a_checkpoint_with_no_dash_stays_joined(above):
    text = under_check(f"- {above}", "  Die Bremse löst")
    assert ([(d.code, d.line) for d in problems(text)], boxes(text)) == ([("missing-dash", 8)], 1)


@pytest.mark.parametrize(
    "lines",
    [
        ["- Das Symbol erscheint.", "  Die Bremse löst."],
        ["- Es erscheint „Halt!“", "  Die Bremse löst."],
        ["- Es erscheint die Meldung:", "  Die Strecke ist frei"],
        ["- Es erscheint „Achtung", "  Die Strecke ist frei“"],
        ["- Es erscheint", "  \\Die Strecke ist frei"],
        ["- Das Symbol erscheint", "", "  Die Bremse löst"],
        ["- Das Symbol erscheint, bevor", "  die Bremse löst"],
        ["- Der Tf drückt die Taste", "  Ein und wartet"],
        ["- Es erscheint das", "  Dienstsymbol"],
    ],
)
def test_prose_may_be_wrapped_anywhere(lines):
    assert problems(under_check(*lines)) == []
