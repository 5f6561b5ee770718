"""Where the requirements stand, as tables of examples."""

from dataclasses import replace

import pytest

from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.requirements import requirement_status
from tcdsl.trace.coverage import coverage_of
from tests.support.catalogues import case_of, with_head
from tests.support.runs import progress, run_of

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


def requirement_statuses(cases, runs, campaign=DEFAULT):
    by_id = progress(cases, runs, campaign).standings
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
