import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tcdsl.language.parser import parse
from tcdsl.language.rewriting import reformat
from tcdsl.model.fingerprint import fingerprint
from tests.support.catalogues import HEAD, SPECS, STEP, case_of, write
from tests.support.strategies import cases


def formatted(text, **options):
    return reformat(parse(text, "t.tc"), **options)[0]


def comments(text):
    return [line.strip() for line in text.split("\n") if line.strip().startswith("#")]


@settings(max_examples=150)
@given(cases(), st.sampled_from([None, "de", "en"]))
def test_idempotent_and_keeps_comments_and_meaning(text, language):
    once = formatted(text, language=language)
    assert formatted(once, language=language) == once
    assert comments(once) == comments(text)
    before, after = case_of(text), case_of(once)
    assert (fingerprint(after), after.language, after.status) == (
        fingerprint(before),
        before.language,
        before.status,
    )
    assert language or after == before


def test_the_canonical_layout():
    careless = "# top\n\n\nTESTFALL T:\n    titel :x\n         y\nschritt 1:\n   •\ta\n   |a|bbb|\n   |cc|d\n"
    assert formatted(careless) == (
        "# top\n\nTestfall T\n  Titel: x\n    y\n\nSchritt 1\n  - a\n  | a  | bbb |\n  | cc | d   |\n"
    )


def test_keywords_are_translated_and_the_form_keeps_its_language():
    text = (
        "Testfall T\n  Status: Entwurf\n\nSchritt 1\n  Falls nicht F\n    Betriebsart: FS oder OS\n"
    )
    english = (
        "testcase T\n  language: de\n  status: draft\n\nstep 1\n  if not F\n    mode: FS or OS\n"
    )
    assert formatted(text, language="en") == english
    assert "language" not in formatted(text, language="en", catalogue_language="de")


def test_renumbering_takes_mentions_along():
    text = "history\n  | 1.0 | | 5 | step 5 |\n\nstep 2\n  - until steps\n    5 and 2a\n\nstep 2a\n  - a\n\nstep 5\n  - b\n"
    assert formatted(text, renumber=True) == (
        "history\n  | 1.0 |  | 5 | step 5 |\n\nstep 1\n  - until steps\n    3 and 2\n\nstep 2\n  - a\n\nstep 3\n  - b\n"
    )


def test_a_mention_of_a_doubled_number_is_left_to_the_author():
    text, doubts = reformat(
        parse("step 4\n  - a\n\nstep 4\n  - after step 4\n", "t.tc"), renumber=True
    )
    assert ("after step 4" in text, [d.line for d in doubts]) == (True, [5])


def test_the_examples_and_the_corpus_are_formatted(cli, corpus):
    assert cli("fmt", "--check", SPECS)[:2] == (0, "")
    for path in corpus.rglob("*.tc"):
        text = path.read_text(encoding="utf-8")
        assert formatted(text) == text.replace("  Mode:", "  mode:")


def test_check_changes_nothing_and_a_broken_file_is_never_touched(cli, tmp_path):
    files = {"a.tc": (HEAD + STEP).replace("\n", "\r\n").encode("utf-16"), "b.tc": b"Schrit  1\n"}
    write(tmp_path, files)
    assert cli("fmt", "--check", "a.tc")[:2] == (1, "a.tc\n")
    assert (tmp_path / "a.tc").read_bytes() == files["a.tc"]
    assert cli("fmt", ".")[0] == 1
    assert (tmp_path / "a.tc").read_bytes() == f"{HEAD}\n{STEP}".replace("\n", "\r\n").encode()
    assert (tmp_path / "b.tc").read_bytes() == files["b.tc"]


@pytest.mark.parametrize("failing", ["fsync", "replace"])
def test_a_failed_write_leaves_the_file_whole(failing, cli, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    write(tmp_path, {"a.tc": HEAD + STEP})
    monkeypatch.setattr(f"os.{failing}", full)
    status, _, err = cli("fmt", ".")
    assert (status, "make room" in err) == (1, True)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("a.tc", HEAD + STEP)]
