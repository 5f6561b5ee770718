"""Where a case and its requirements stand, as tables of examples."""

from dataclasses import replace

import pytest

from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.requirements import requirement_status
from tcdsl.results.standing import standings
from tcdsl.trace.coverage import coverage_of
from tests.support.catalogues import case_of, with_head
from tests.support.runs import run_of

CASE = case_of(
    with_head("""
    feature F: f
    step 1
      - acts (DEMO.001.1)
      check DMI
        - a (DEMO.001.2 partly)
        if F
          - b (DEMO.001.3)
    step 2
      check DMI
        - e (DEMO.001.4) (see DEMO.001.5)
    """)
)
NOK = {"result": "nok", "s2": "nok"}
TICKED = dict.fromkeys(("s1_c1", "s1_c2", "s2_c1"), "ok")


def run(evidence="line", **changes):
    return run_of(CASE, evidence=evidence, **changes)


@pytest.mark.parametrize(
    ("runs", "status"),
    [
        ([], "not-run"),
        ([replace(run(), version="0.9")], "stale"),
        ([replace(run(p_date="2022-04-05", s1=None), version="0.9"), run()], "ok"),
        ([run(p_date="2022-04-05"), run(**NOK)], "ok"),
        ([run(), run(p_date="2022-04-05", **NOK)], "nok"),
        ([run(p_start="14:00"), run(p_start="09:00", **NOK)], "ok"),
        ([run(p_start="09:00"), run(p_start="09:00", **NOK)], "nok"),
        ([run(p_start="14:00"), run(p_start="early", **NOK)], "nok"),
        ([run(**NOK), run()], "nok"),
        ([run(result="okmb", p_remarks="late"), run()], "okmB"),
        ([run(p_date=None, **NOK), run()], "nok"),
        ([run(**NOK), run(p_date=None)], "nok"),
        ([run(**NOK), run("laboratory", p_date="2022-05-01", **TICKED)], "nok"),
        ([run("replay", **NOK), run(p_date="2022-05-01")], "nok"),
        ([run(s1=None), run("laboratory", **TICKED)], "incomplete"),
        ([run(), run("laboratory")], "ok"),
        ([run("laboratory", **TICKED)], "ok"),
        ([run("laboratory")], "incomplete"),
    ],
)
def test_which_run_counts(runs, status):
    for order in (runs, runs[::-1]):
        assert standings([CASE], DEFAULT, order)[0].status == status


def requirement_statuses(cases, runs, campaign=DEFAULT):
    by_id = {standing.case.id: standing for standing in standings(cases, campaign, runs)}
    covered = sorted(coverage_of(cases, {}).requirements, key=lambda c: c.id)
    return " ".join(requirement_status(c, by_id, campaign) for c in covered)


@pytest.mark.parametrize(
    ("runs", "statuses"),
    [
        ([], "pending pending pending pending untested"),
        ([run()], "passed partly-passed pending passed untested"),
        ([run(**TICKED)], "passed partly-passed passed passed untested"),
        ([run(**NOK)], "pending pending pending failed untested"),
        ([run(s2_c1="nok")], "pending pending pending failed untested"),
        ([run(s2=None)], "pending pending pending pending untested"),
        ([run(), run("replay", **NOK)], "pending pending pending failed untested"),
        ([run(), run("replay", **TICKED)], "passed partly-passed pending passed untested"),
    ],
)
def test_requirements_by_result(runs, statuses):
    assert requirement_statuses([CASE], runs) == statuses


def test_a_campaign_tells_which_branch_a_step_vouches_for():
    campaign = Campaign("c", features={"F": True})
    statuses = requirement_statuses([CASE], [run_of(CASE, campaign)], campaign)
    assert statuses == "passed partly-passed passed passed untested"


@pytest.mark.parametrize(
    ("second", "statuses"),
    [
        ({}, "passed partly-passed pending passed untested"),
        (NOK, "pending pending pending failed untested"),
        (None, "pending pending pending pending untested"),
    ],
)
def test_every_case_that_tests_a_requirement_must_pass_it(second, statuses):
    other = replace(CASE, id="U")
    runs = [run()] if second is None else [run(), run_of(other, **second)]
    for cases in ([CASE, other], [other, CASE]):
        assert requirement_statuses(cases, runs) == statuses


def test_a_step_whose_checkpoints_are_all_for_other_vehicles_shows_no_requirement():
    case = case_of(
        with_head("feature F: f\nstep 1\n  - acts (DEMO.001.1)\n  check DMI\n    if F\n      - b\n")
    )
    assert requirement_statuses([case], [run_of(case)]) == "passed"
    assert requirement_statuses([case], [run_of(case, s1_b1="na")]) == "pending"
