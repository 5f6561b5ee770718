from dataclasses import replace
from datetime import datetime, time

import pytest

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model.verdicts import Evidence
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.judgement import judge
from tcdsl.results.requirements import requirement_status
from tcdsl.results.returned.entries import normalise
from tcdsl.results.runs import Attachment, Run
from tcdsl.results.standing import standings
from tcdsl.results.vehicle import stamp_of
from tcdsl.trace.coverage import coverage_of
from tests.support.catalogues import case_of, with_head
from tests.support.filling import all_ok

CASE = case_of(
    with_head("""
    feature F: f
    preconditions
      speed: max. 120 km/h
        record v: Speed
    step 1
      - acts (DEMO.001.1)
      check DMI
        - a (DEMO.001.2 partly)
        if F
          - b (DEMO.001.3)
        if not F
          - c
        optional
          - d
    step 2
      check DMI
        - e (DEMO.001.4) (see DEMO.001.5)
    """)
)
WITH_F = Campaign("c", features={"F": True})


def run(evidence="line", campaign=DEFAULT, **changes):
    answers = {
        k: v
        for k, v in (all_ok(CASE, p_date="2022-04-04", rec_v=100.0) | changes).items()
        if v is not None
    }
    stamp = stamp_of(CASE, campaign)
    return Run(
        "T",
        stamp.version,
        stamp.fingerprint,
        stamp.variant,
        Evidence(evidence),
        answers,
        Attachment("f", "0"),
    )


@pytest.mark.parametrize(
    ("changes", "status", "flags"),
    [
        ({}, "ok", ""),
        ({"s1_c1": "ok", "s1_c2": "ok", "s1_b2": "na", "s1_o1": "unseen"}, "ok", ""),
        ({"result": "okmb", "p_remarks": "late"}, "okmB", ""),
        ({"rec_v": 120.0}, "ok", ""),
        ({"rec_v": None, "p_date": None}, "ok", "blank-empty no-date"),
        ({"s1_o1": "seen unseen"}, "ok", "several-ticks"),
        ({"result": "nok", "s2": None}, "nok", ""),
        ({"result": "nok", "rec_v": 130.0}, "nok", "beyond-bound"),
        ({"result": None}, "incomplete", "no-verdict"),
        ({"result": None, "s1": "nok"}, "incomplete", "no-verdict step-nok"),
        ({"result": "ok nok"}, "incomplete", "several-ticks"),
        ({"result": "okmb", "p_remarks": "-"}, "incomplete", "no-remark"),
        ({"s1": "nok"}, "incomplete", "step-nok"),
        ({"s1": "ok nok"}, "incomplete", "several-ticks step-nok"),
        ({"s1": "skipped"}, "incomplete", "step-skipped"),
        ({"s1": None}, "incomplete", "step-open"),
        ({"s1": "?maybe"}, "incomplete", "unreadable"),
        ({"pre_c1": None}, "incomplete", "checkpoint-open"),
        ({"pre_c1": "nok"}, "incomplete", "checkpoint-nok"),
        ({"s2_c1": "nok"}, "incomplete", "checkpoint-nok"),
        ({"s1_c1": "ok"}, "incomplete", "some-ticked"),
        ({"s1_b1": "na", "s1_b2": "na"}, "incomplete", "branch-applies"),
        ({"s1_b1": "na", "s1_c2": "ok"}, "incomplete", "branch-answered"),
        ({"rec_v": 120.5}, "incomplete", "beyond-bound"),
        ({"rec_v": "fast"}, "incomplete", "unreadable"),
        ({"p_date": "2999-01-01"}, "incomplete", "future-date"),
    ],
)
def test_status_and_flags(changes, status, flags):
    judged = judge(run(**changes), CASE, DEFAULT)
    assert (judged.status, [flag.code for flag in judged.flags]) == (status, flags.split())


def test_the_campaign_decides_which_branches_apply():
    assert judge(run(campaign=WITH_F, s1_c1="ok", s1_c2="ok"), CASE, WITH_F).status == "ok"
    assert judge(run(s1_b1="na"), CASE, WITH_F).status == "incomplete"
    assert judge(run(campaign=WITH_F), CASE, Campaign("c", features={"F": False})).status == "stale"


NOK = {"result": "nok", "s2": "nok"}
TICKED = dict.fromkeys(("s1_c1", "s1_c2", "s1_c3", "s2_c1"), "ok")


@pytest.mark.parametrize(
    ("runs", "status"),
    [
        ([], "not-run"),
        ([run(p_date="2022-04-05"), run(**NOK)], "ok"),
        ([run(), run(p_date="2022-04-05", **NOK)], "nok"),
        ([run(p_start="14:00"), run(p_start="09:00", **NOK)], "ok"),
        ([run(**NOK), run()], "nok"),
        ([run(p_date=None, **NOK), run()], "nok"),
        ([run(**NOK), run("laboratory", p_date="2022-05-01", **TICKED)], "nok"),
        ([run("replay", **NOK), run(p_date="2022-05-01")], "nok"),
        ([run(s1=None), run("laboratory", **TICKED)], "incomplete"),
        ([run("laboratory", **TICKED)], "ok"),
        ([run("laboratory")], "incomplete"),
    ],
)
def test_which_run_counts(runs, status):
    for order in (runs, runs[::-1]):
        assert standings([CASE], DEFAULT, order)[0].status == status


@pytest.mark.parametrize(
    ("changes", "outcomes"),
    [
        ({}, "passed partly-passed pending passed untested"),
        (TICKED, "passed partly-passed passed passed untested"),
        (NOK, "pending pending pending failed untested"),
        ({"s2": None}, "pending pending pending pending untested"),
    ],
)
def test_requirements_by_result(changes, outcomes):
    (standing,) = standings([CASE], DEFAULT, [run(**changes)])
    covered = sorted(coverage_of([CASE], {}).requirements, key=lambda c: c.id)
    assert [requirement_status(c, {"T": standing}, DEFAULT) for c in covered] == outcomes.split()


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        ("rec_v", "118,5", 118.5),
        ("rec_v", " 120 km/h", 120),
        ("rec_v", "120kmh", 120),
        ("rec_v", 118.5, 118.5),
        ("rec_v", "12,345", 12.345),
        ("rec_v", "1.200", "1.200"),
        ("rec_v", "33 m/s", "33 m/s"),
        ("s1", "OK", "ok"),
        ("s1", "n.i.O.", "nok"),
        ("s1", "Nicht durchgeführt", "skipped"),
        ("s1", "ok?", "?ok?"),
        ("s1_c1", "x", "ok"),
        ("s1_b1", "X", "na"),
        ("result", "x", "?x"),
        ("result", "OKMB", "okmb"),
        ("p_date", "4.4.22", "2022-04-04"),
        ("p_date", datetime(2022, 4, 4), "2022-04-04"),
        ("p_date", 44655, "2022-04-04"),
        ("p_date", "04/05/22", "04/05/22"),
        ("p_start", "9.05 Uhr", "09:05"),
        ("p_start", time(9, 5), "09:05"),
        ("p_train", 4711, "4711"),
    ],
)
def test_values_as_people_type_them(key, typed, stored):
    assert normalise({key: [typed]}, CASE, "de", [builtin_labels("de")], ()) == {key: stored}


def test_a_step_whose_checkpoints_are_all_for_other_vehicles_shows_no_requirement():
    case = case_of(
        with_head("feature F: f\nstep 1\n  - acts (DEMO.001.1)\n  check DMI\n    if F\n      - b\n")
    )
    (covered,) = coverage_of([case], {}).requirements
    for branch, outcome in (({}, "passed"), ({"s1_b1": "na"}, "pending")):
        own = replace(
            run(), fingerprint=stamp_of(case, DEFAULT).fingerprint, answers=all_ok(case) | branch
        )
        assert (
            requirement_status(covered, {"T": standings([case], DEFAULT, [own])[0]}, DEFAULT)
            == outcome
        )
