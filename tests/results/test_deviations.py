"""Deviations, checks and ESC types, as tables of examples.

A row gives the type's result, then each check's, then each deviation with its ending.
"""

from dataclasses import replace

import pytest

from tcdsl.results.binding import present_binding
from tcdsl.results.campaign import Campaign
from tcdsl.results.decisions import Closure
from tcdsl.results.esc_types import esc_types
from tcdsl.results.flags import Flag, FlagCode
from tests.support.catalogues import HEAD, STEP, case_of
from tests.support.office import NOK as FAILED_FORM
from tests.support.office import OK as CLEAN_FORM
from tests.support.runs import decision, progress, run_of


def case(id="T", header="  esc-type: X\n", version="1.0"):
    head = HEAD.replace("testcase T", f"testcase {id}").replace("1.0", version)
    return case_of(head + header + STEP + "feature F: f\n")


CASE, OLD, OTHER = case(), case(version="0.9"), case("U")
CAMPAIGN = Campaign("c", esc_types=("x",), features={"F": True})
NOK = {"result": "nok", "s1": "nok"}
OKMB = {"result": "okmb", "p_remarks": "late"}


def run(id, day=4, case=CASE, evidence="line", **changes):
    return run_of(
        case, CAMPAIGN, evidence, id, **{"p_date": f"2022-04-0{day}", "s1_c1": "ok"} | changes
    )


def close(id, as_specified=False):
    return decision(
        "close", id, id=f"closes {id}", closure=Closure("c", "a", as_specified=as_specified)
    )


def carry_over(id):
    return decision("carry-over", id, id=f"carries {id}", target=present_binding(CASE, CAMPAIGN))


def rows(runs, decisions=(), cases=(CASE,), campaign=CAMPAIGN):
    found = []
    for esc_type in esc_types(progress(cases, runs, campaign, decisions)):
        checks = ", ".join(
            f"{c.standing.case.id} {c.standing.status} {c.result}" for c in esc_type.checks
        )
        deviations = [f"{d.number} {d.verdict} {d.ending}" for d in esc_type.deviations]
        found.append(" | ".join([f"{esc_type.name}: {esc_type.result}", checks, *deviations]))
    return found


# fmt: off
ONE_CASE = [
    ([], [], "x: not-shown | T not-run open"),
    ([run("a")], [], "x: shown | T ok as-specified"),
    ([run("a", s1=None)], [], "x: not-shown | T incomplete open"),
    ([run("a", **NOK)], [], "x: not-shown | T nok not-as-specified | D-a nok open"),
    ([run("a", **NOK)], [close("a")], "x: with-deviations | T nok not-as-specified | D-a nok settled"),
    ([run("a", **NOK)], [close("a"), decision("withdraw", "closes a")], "x: not-shown | T nok not-as-specified | D-a nok open"),
    ([replace(run("a", **NOK), faults=(Flag(FlagCode.FORM_MISSING),))], [close("a")], "x: not-shown | T nok not-as-specified | D-a nok settled"),
    ([run("a", **NOK), run("b", 5)], [], "x: shown | T ok as-specified | D-a nok retested"),
    ([run("a", **NOK), run("b", 5)], [close("a")], "x: shown | T ok as-specified | D-a nok retested"),
    ([run("a", **NOK), run("b")], [decision("withdraw", "a")], "x: shown | T ok as-specified | D-a nok withdrawn"),
    ([run("a", **NOK), run("b", 5, **NOK)], [close("b")], "x: not-shown | T nok not-as-specified | D-a nok open | D-b nok settled"),
    ([run("a", s1="nok")], [close("a")], "x: not-shown | T incomplete open | D-a nok settled"),
    # okmB
    ([run("a", **OKMB)], [], "x: not-shown | T okmB open | D-a okmB open"),
    ([run("a", **OKMB)], [close("a", True)], "x: shown | T okmB as-specified | D-a okmB settled"),
    ([run("a", **OKMB)], [close("a", False)], "x: with-deviations | T okmB not-as-specified | D-a okmB settled"),
    ([run("a", **OKMB, p_start="10:00"), run("b", p_start="10:20")], [], "x: shown | T ok as-specified | D-a okmB retested"),
    ([run("a"), run("b", evidence="replay", **OKMB)], [], "x: not-shown | T ok open | D-b okmB open"),
    ([run("a", **OKMB), run("b", **OKMB | {"p_remarks": "loud"})], [close("a", False), close("b", True)], "x: with-deviations | T okmB not-as-specified | D-a okmB settled | D-b okmB settled"),
    # A failure of an earlier version
    ([run("a", case=OLD, **NOK), run("b", 5, evidence="replay")], [], "x: not-shown | T incomplete open | D-a nok open"),
    ([run("a", case=OLD, **NOK), run("b", 5, evidence="replay")], [close("a")], "x: shown | T ok as-specified | D-a nok settled"),
    ([run("a", case=OLD, **OKMB), run("b", 5, evidence="replay")], [], "x: not-shown | T ok as-specified | D-a okmB open"),
    # Carrying over only the better run puts no settled deviation aside.
    ([run("a", 2, OLD), run("b", 9, OLD, **NOK)], [close("b"), carry_over("a")], "x: not-shown | T incomplete open | D-b nok settled"),
    ([run("a", 2, OLD), run("b", 2, OLD, **NOK)], [close("b"), carry_over("a")], "x: not-shown | T incomplete open | D-b nok settled"),
    ([run("a", 9, OLD, "replay"), run("b", 2, OLD, **NOK)], [close("b"), carry_over("a")], "x: not-shown | T incomplete open | D-b nok settled"),
    ([run("a", 2), run("b", 9, OLD, **NOK)], [close("b")], "x: not-shown | T incomplete open | D-b nok settled"),
    ([run("a", 2, OLD), run("b", 9, OLD, **NOK)], [close("b"), carry_over("a"), carry_over("b")], "x: with-deviations | T nok not-as-specified | D-b nok settled"),
    ([run("a", 2, OLD), run("b", 9, OLD, **OKMB)], [close("b", False), carry_over("a")], "x: with-deviations | T ok not-as-specified | D-b okmB settled"),
    ([run("a", 2, OLD), run("b", 9, OLD, **OKMB)], [close("b", True), carry_over("a")], "x: shown | T ok as-specified | D-b okmB settled"),
    ([run("a", 9, evidence="replay"), run("b", 2, OLD, **OKMB)], [close("b", False)], "x: shown | T ok as-specified | D-b okmB settled"),
    ([run("a", 9), run("b", case=OLD, p_date=None, **NOK)], [close("b")], "x: shown | T ok as-specified | D-b nok settled"),
    # The number stays when a form is completed or merged.
    ([run("b", s1="nok", result=None), run("a", **NOK)], [], "x: not-shown | T nok not-as-specified | D-b nok open"),
    ([run("b", s1="nok", result=None), run("a", **NOK)], [close("b")], "x: not-shown | T nok not-as-specified | D-b nok open"),
    ([run("b", s1=None, result=None), run("a", **NOK)], [], "x: not-shown | T nok not-as-specified | D-a nok open"),
    ([run("a", **NOK), run("b", 5)], [decision("merge", "a", "b")], "x: not-shown | T nok not-as-specified | D-a nok open"),
    ([run("a", **NOK), run("b", 5), run("c", 6)], [decision("merge", "a", "b")], "x: shown | T ok as-specified | D-a nok retested"),
    # A deleted case
    ([run("a"), run("b", case=OTHER, **NOK)], [], "x: not-shown | T ok as-specified | D-b nok open"),
    ([run("a"), replace(run("b", case=OTHER, **NOK), handout=None)], [], "x: not-shown | T ok as-specified | D-b nok open"),
    ([run("a"), run("b", case=case("U", "  esc-type: Y\n"), **NOK)], [], "x: shown | T ok as-specified"),
]
# fmt: on


@pytest.mark.parametrize(("runs", "decisions", "expected"), ONE_CASE)
def test_a_type_with_one_case(runs, decisions, expected):
    assert rows(runs, decisions) == [expected]


def test_which_checks_a_type_requires():
    exempt = case("U", "  esc-type: X\n  not-for: F\n")
    assert rows([run("a")], cases=[CASE, exempt]) == [
        "x: shown | T ok as-specified, U not-applicable not-required"
    ]
    assert rows([], cases=[exempt]) == ["x: not-shown | U not-applicable not-required"]
    chosen = replace(CAMPAIGN, esc_types=(), cases=("T", "V"))
    cases = [CASE, OTHER, case("V", ""), case("W", ""), case("Y", "  esc-type: Y\n")]
    assert rows([run("a"), run("b", case=cases[2], **NOK)], cases=cases, campaign=chosen) == [
        "X: not-shown | T ok as-specified, U not-applicable open",
        ": not-shown | V nok not-as-specified | D-b nok open",
    ]


CLOSED = ("--cause", "Slow", "--analysis", "IA-1")


@pytest.mark.parametrize(
    ("form", "options", "expected"),
    [
        (FAILED_FORM, (), "--cause needs a text: the dossier prints it"),
        (FAILED_FORM, CLOSED[:2], "--analysis needs a text: the dossier prints it"),
        (
            FAILED_FORM,
            (*CLOSED, "--condition", "Slowly"),
            "--responsible needs a text: the dossier prints it",
        ),
        (
            FAILED_FORM,
            (*CLOSED, "--as-specified", "yes"),
            "is a nok, and a settled nok stays a nok",
        ),
        (CLEAN_FORM | OKMB, CLOSED, "is an okmB: say whether its check passed as specified"),
        (CLEAN_FORM, CLOSED, "has no nok and no okmB, so nothing to close"),
    ],
)
def test_what_close_refuses(office, form, options, expected):
    said = office.decide("close", office.collect(form).id, *options)
    assert (said.status != 0, said.err.splitlines()[0].endswith(expected)) == (True, True)
    assert office.progress().decisions.all == []


def test_a_deviation_is_closed_by_its_number_and_stays_a_nok(office):
    first = office.collect(FAILED_FORM | {"result": None}).id
    office.collect(FAILED_FORM)
    options = (*CLOSED, "--condition", "Slowly", "--responsible", "Operator")
    assert office.decide("close", f"D-{first}", *options).out.splitlines()[1:] == [
        "  Cause: Slow",
        "  Impact analysis: IA-1",
        "  Condition of use: Slowly",
        "  Responsible: Operator",
        "  passed as specified: no",
        "T is now nok",
    ]
    assert office.progress().decisions.all[0].closure == Closure(
        "Slow", "IA-1", "Slowly", "Operator", False
    )
    assert "is settled already" in office.decide("close", first, *options).err
    assert "belong to `close`" in office.decide("withdraw", first, *options).err
