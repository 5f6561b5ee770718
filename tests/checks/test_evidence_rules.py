import pytest

from tcdsl.trace.diff import compare
from tests.support.catalogues import HEAD, STEP, loaded, problems


def found(line, baseline=3, step=STEP):
    text = f"{HEAD}  baseline: {baseline}\n{step}evidence shows\n  {line}\n"
    return [(d.code, d.column, d.replacement) for d in problems(text)]


@pytest.mark.parametrize(
    ("line", "column", "meant"),
    [
        ("symbol: ST04 or ST3", 19, "ST03"),
        ("not symbol: STO3", 15, "ST03"),
        ("symbol: radio hole", 11, "TC12"),
        ("action: overide", 11, "override"),
        ("Bedienung: OS-quitieren", 14, "OS-quittieren"),
        ("message: 25", 12, "24"),
        ("message: movement authority", 12, "3"),
        ("packet: 253", 11, "254"),
        ("level: 7", 10, None),
        ("mode: FSS", 9, "FS"),
    ],
)
def test_an_unknown_name_gets_the_nearest(line, column, meant):
    assert found(line) == [("unknown-name", column, meant)]


@pytest.mark.parametrize(
    ("line", "has", "lacks"),
    [
        ("symbol: LE05", 2, 4),
        ("action: ato-on", 4, 3),
        ("message: 158", 3, 2),
        ("packet: 73", 4, 3),
    ],
)
def test_names_are_those_of_the_baseline(line, has, lacks):
    assert found(line, has) == []
    assert [code for code, _, _ in found(line, lacks)] == ["name-not-in-baseline"]


def test_a_feature_branch_may_be_for_another_baseline():
    step = "feature B4: new\nstep 1\n  check DMI\n    if B4\n      - shows\n"
    assert found("symbol: ST07", 3, step) == []


def test_unused_evidence_names_the_sentence_that_is_most_like_it():
    (problem,) = problems(f"{HEAD}{STEP}evidence show\n  symbol: ST03\n")
    assert (problem.code, problem.hint) == ("unused-evidence", "did you mean `shows`?")


def test_changed_evidence_is_no_change_of_the_case():
    old, new = (loaded(f"{HEAD}{STEP}evidence shows\n  symbol: ST0{n}\n") for n in (3, 4))
    assert old.cases()[0].expectations != new.cases()[0].expectations
    unchanged = compare(old, old, lambda file: True)
    assert compare(old, new, lambda file: True) == unchanged
    assert compare(loaded(HEAD + STEP), new, lambda file: True) == unchanged


@pytest.mark.parametrize(
    ("sentence", "lines", "said"),
    [
        ("brakes within 5 s", "within: 6 s", "5 s, but its evidence has `within: 6 s`"),
        ("bremst nach 2,5 Sek", "within: 3 s", "2,5 Sek, but its evidence has `within: 3 s`"),
        ("brakes in 500 ms", "within: 1 s", "500 ms, but its evidence has `within: 1 s`"),
        ("bremst 2 Minuten lang", "for: 90 s", "2 Minuten, but its evidence has `for: 90 s`"),
        ("bremst innerhalb von 5 s", "for: 5 s", "5 s, but its evidence has no `within`"),
        ("brakes for at least 5 s", "within: 5 s", "5 s, but its evidence has no `for`"),
        ("brakes within 5 s", "within: 4 s; for: 1 s", None),
        ("brakes within 5 s for 40 s", "within: 5 s; for: 1 min", None),
        ("brakes in level 2 min. 40 km/h", "for: 1 s", None),
    ],
)
def test_a_time_that_is_laxer_than_the_sentence(sentence, lines, said):
    body = "".join(f"  {line}\n" for line in ["brake: service", *lines.split("; ")])
    text = f"{HEAD}{STEP.replace('shows', sentence)}evidence {sentence}\n{body}"
    messages = [problem.message for problem in problems(text) if problem.code == "lax-time"]
    assert messages == ([f"the case says {said}"] if said else [])
