"""What has changed since a run, and whether its answers still fit, as tables of examples."""

from dataclasses import replace

import pytest

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.carry_over import (
    misfits,
    misfits_of_old_form,
    other_changes,
    wording_changes,
    wording_changes_of_old_form,
)
from tcdsl.results.decisions import Change
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.filled import Filled
from tests.support.catalogues import HEAD, case_of
from tests.support.runs import run_of

TEXT = (
    HEAD
    + """feature F: fast
feature G: green
preconditions
  - ready
step 1
  - approaches
  check DMI
    mode: FS
step 2
  - brakes
  check DMI
    - symbol
    - sound
    record t [s]: Delay
    record u [s]: Length
    if F
      - lamp
    optional
      - extra
step 3
  - leaves
step 4
  - stops
"""
)
CASE = case_of(TEXT)
LABELS = builtin_labels("en")


def edited(*pairs):
    text = TEXT
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return case_of(text)


@pytest.mark.parametrize(
    ("pairs", "reasons"),
    [
        ([("brakes", "halts"), ("symbol", "sign"), ("Delay", "Lag"), ("fast", "quick")], []),
        ([("- extra", "- other\n      - extra")], []),
        ([("mode: FS", "mode: OS")], ["checkpoint 1 of step 1 now expects something else"]),
        ([("- symbol", "mode: FS")], ["checkpoint 1 of step 2 now expects something else"]),
        ([("t [s]", "t [min]")], ["the record `t` now expects something else"]),
        ([("record t", "record v")], ["the record `v` is new", "the record `t` is gone"]),
        ([("if F", "if not F")], ["branch 1 of step 2 now expects something else"]),
        ([("if F", "if G")], ["branch 1 of step 2 now expects something else"]),
        ([("- ready", "- ready\n  - set")], ["checkpoint 2 of the preconditions is new"]),
        ([("- stops", "- stops\nstep 5\n  - waits")], ["step 5 is new"]),
        ([("sound", "horn"), ("symbol", "sound")], ["checkpoint 2 of step 2 has moved"]),
        ([("stops", "halts"), ("leaves", "stops")], ["step 4 has moved"]),
        ([("Length", "Time"), ("Delay", "Length")], ["the record `u` has moved"]),
    ],
)
def test_whether_the_answers_fit_the_new_case(pairs, reasons):
    assert misfits(run_of(CASE), CASE, edited(*pairs), DEFAULT) == reasons


FAST, SLOW = (Campaign("c", features={"F": has}) for has in (True, False))


@pytest.mark.parametrize(
    ("then", "now", "reasons"),
    [
        (FAST, FAST, []),
        (DEFAULT, SLOW, []),
        (SLOW, FAST, ["checkpoint 3 of step 2 is new"]),
        (FAST, SLOW, ["checkpoint 3 of step 2 is gone"]),
    ],
)
def test_whether_the_answers_fit_another_vehicle(then, now, reasons):
    assert misfits(run_of(CASE, then), CASE, CASE, now) == reasons


def test_a_form_that_showed_every_branch_fits_any_vehicle():
    assert misfits(replace(run_of(CASE, SLOW), variant=""), CASE, CASE, FAST) == []


def typed(text, step, was, kind=AdditionKind.TEXT):
    return Addition(kind, text, step, was=was)


@pytest.mark.parametrize(
    ("questions", "addition", "reasons"),
    [
        ({"s1", "p_line", "s2_o1"}, typed("Mode is FS", "1", "Mode: FS"), []),
        ({"s1"}, typed("FS", "1", "FS"), []),
        ({"s1"}, typed("OS", "1", "FS"), ["checkpoint 1 of step 1 now expects something else"]),
        (
            {"s1"},
            typed("Mode: OS", "1", "Mode: FS"),
            ["checkpoint 1 of step 1 now expects something else"],
        ),
        ({"s1"}, typed("Mode: OS", "2", "Mode: FS"), []),
        ({"s1"}, typed("nears", "1", "approaches"), []),
        ({"s3"}, typed("", "", ""), ["step 1 is new", "step 3 is gone"]),
    ],
)
def test_whether_a_form_with_no_handout_fits(questions, addition, reasons):
    form = Filled(None, additions=[addition], questions=questions)
    assert misfits_of_old_form(form, Filled(None, questions={"s1"}), CASE) == reasons


def test_a_form_with_no_handout_lacks_one_of_two_modes():
    form = Filled(None, additions=[typed("FS", "1", "FS or OS")])
    reasons = misfits_of_old_form(form, Filled(None), edited(("mode: FS", "mode: FS or OS")))
    assert reasons == ["checkpoint 1 of step 1 now expects something else"]


def test_the_lines_that_differ():
    new = edited(
        ("approaches", "approaches\n  - slowly"), ("symbol", "symbol now"), ("- sound", "- horn")
    )
    assert wording_changes(CASE, new) == [
        Change("step 1", "", "- slowly"),
        Change("step 2", "- symbol\n- sound", "- symbol now\n- horn"),
    ]
    assert wording_changes(new, CASE)[0] == Change("step 1", "- slowly", "")


def test_the_lines_that_differ_in_a_form_with_no_handout():
    additions = [
        typed("a", "2b", "b"),
        typed("c", "preconditions", "d"),
        typed("e", "", "f"),
        typed("g", "1", "", AdditionKind.COMMENT),
    ]
    assert wording_changes_of_old_form(additions, LABELS) == [
        Change("Step 2b", "a", "b"),
        Change(LABELS["preconditions"], "c", "d"),
        Change(LABELS["general"], "e", "f"),
    ]


def test_what_else_has_changed():
    then, now = (
        Campaign("c", vehicle="Loco", configuration="1"),
        Campaign("d", vehicle="Loco", configuration="2"),
    )
    texts = {"R1": "It  halts.", "R2": "new", "R3": "added"}
    run = run_of(CASE, then)
    assert other_changes(run, CASE, then, texts, LABELS) == []
    run = replace(run, requirements={"R1": "It halts.", "R2": "old"})
    assert other_changes(run, replace(CASE, version="1.1"), now, texts, LABELS) == [
        Change("Version", "1.0", "1.1"),
        Change("Campaign", "c", "d"),
        Change("Configuration", "Loco, 1", "Loco, 2"),
        Change("R2", "old", "new"),
        Change("R3", "", "added"),
    ]
