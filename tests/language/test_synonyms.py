"""Other words for a keyword, and names with spaces: the message names what was meant."""

import tomllib

import pytest

from tcdsl.language import keywords
from tcdsl.language.rewriting import apply_edits
from tcdsl.language.synonyms import leading_synonym
from tcdsl.model.spelling import fold
from tests.support.catalogues import HEAD, ROOT, STEP, errors, problems

TEXT = " If the line is plain text, start it with `- `"
DECLARE = "declare it under `fields` in tcdsl.toml"


def first_error(text):
    return next(d for d in problems(text) if d.severity == "error")


def mended(text, problem):
    return apply_edits(text.split("\n"), [(problem.span, problem.replacement)])


def test_each_synonym_leads_to_its_own_keyword_and_is_none_itself():
    table = tomllib.loads((ROOT / "tcdsl/language/synonyms.toml").read_text("utf-8"))
    for language in keywords.LANGUAGES:
        for keyword, words in table[language].items():
            assert keyword in keywords.GERMAN
            for word in words:
                meant = (word, keyword, keywords.spell(keyword, language))
                assert leading_synonym(f"{word}: x") == meant
                assert fold(word) not in keywords.SECTIONS | keywords.FIELDS


@pytest.mark.parametrize(
    ("lines", "hint"),
    [
        (f"{STEP}    Modus: PT\n", f"did you mean `Betriebsart`?{TEXT}"),
        ("step 1\n  ETCS  mode: PT\n", f"did you mean `mode`?{TEXT}"),
        ("step 1\n  Pruefung DMI\n    - a\n", f"did you mean `Prüfpunkte`?{TEXT}"),
        (f"Vorbedingungen:\n  Level: 2\n{STEP}", "did you mean `Startbedingungen`?"),
        ("Testschritt 1\n  - a\n", "did you mean `Schritt`?"),
        (f"  Ziel: x\n{STEP}", f"did you mean `Testziel`? If not, {DECLARE}"),
        (f"  Purpose: x\n{STEP}", f"did you mean `goal`? If not, {DECLARE}"),
    ],
)
def test_the_keyword_is_suggested_and_mends_the_line(lines, hint):
    problem = first_error(HEAD + lines)
    assert problem.hint == hint
    assert errors(mended(HEAD + lines, problem)) == []


@pytest.mark.parametrize(
    ("lines", "hint"),
    [
        ("step 1\n  Modus PT\n", "did you mean `Betriebsart`?"),
        ("step 1\n  Erwartetes Ergebnis: Der Zug hält\n", "did you mean `Prüfpunkte`? Write it"),
        (f"  Vorbedingung: x\n{STEP}", "did you mean `Startbedingungen`, at the left margin?"),
        ("step 1\n  Ziel: Bahnhof\n", "start an item"),
        (f"  Modus: PT\n{STEP}", DECLARE),
    ],
)
def test_no_fix_is_offered_where_the_keyword_alone_would_not_do(lines, hint):
    problem = first_error(HEAD + lines)
    assert (problem.hint[: len(hint)], problem.replacement) == (hint, None)


def test_a_declared_field_may_be_named_like_a_synonym():
    assert problems({"t.tc": f"{HEAD}  Ziel: x\n{STEP}", "tcdsl.toml": 'fields = ["Ziel"]'}) == []


def test_a_mode_that_was_made_an_item_is_reported():
    (problem,) = problems(f"{HEAD}{STEP}    - Modus: PT\n")
    assert (problem.code, problem.replacement) == ("state-as-item", "Betriebsart: PT")


def test_an_id_with_spaces():
    text = HEAD.replace("testcase T", "Testfall Halt überfahren") + STEP
    problem = first_error(text)
    assert problem.message == "an ID has no spaces"
    assert problem.hint == "write `Halt_überfahren`; the wording with spaces goes under `Titel`"
    assert problems(mended(text, problem)) == []


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("Baustein Start of Mission:\n  - a\n", "Start_of_Mission"),
        ("Parameter V max Zug = 40 km/h\n", "V_max_Zug"),
        ("Parameter V Zug = 40 km/h\n", "V_Zug"),
        ("Merkmal Baseline 3: neue Fahrzeuge\n", "Baseline_3"),
        ("step 2\n  Eintrag v Zug max. 40: Gefahren\n", "v_Zug"),
        ("step 2\n  Eintrag v Zug [km/h]: Gefahren\n", "v_Zug"),
    ],
)
def test_a_name_with_spaces(lines, name):
    text = HEAD + STEP + lines
    problem = first_error(text)
    assert (problem.message, problem.hint) == ("a name has no spaces", f"write `{name}`")
    assert errors(mended(text, problem)) == []
