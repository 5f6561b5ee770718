"""What a judged run and a campaign's progress carry besides their status."""

from dataclasses import replace
from datetime import date

import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model import limits
from tcdsl.model.diagnostic import Span
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.link import Requirement
from tcdsl.model.stamp import Stamp
from tcdsl.model.verdicts import Evidence
from tcdsl.results import binding
from tcdsl.results.binding import Binding, present_binding
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.decisions import Decisions
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import EvidenceFile, Log
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.handout import handout_json, handout_of, pack_handout, unpack_handout
from tcdsl.results.judgement import Present, judge
from tcdsl.results.ledger import Ledger
from tcdsl.results.merging import completed, merged
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.standing import progress_of
from tcdsl.results.vehicle import stamp_of, variant_of
from tests.support.catalogues import HEAD, case_of
from tests.support.runs import decision, progress, run_of

TEXT = (
    HEAD
    + """  formerly: S
feature F: fast
step 1
  - acts (see REQ.001.3)
  check DMI
    - shows (REQ.001.1) (REQ.001.2 partly) (REQ.001.4)
    record t [s] max. 5: Delay
    if not F
      - lights within 5 s
"""
)
CASE = case_of(TEXT)
OLD = replace(CASE, version="0.9")
CAMPAIGN = Campaign("c", "Frühling", "Loco", "4.2", features={"F": True})
NOTE, INK = Addition(AdditionKind.TEXT, "late", "1"), Addition(AdditionKind.INK, "")
MISSING = Flag(FlagCode.FORM_MISSING)


def run(id="a", case=CASE, day=4, evidence="line", **answers):
    answers = {"p_date": f"2022-04-0{day}", "s1_c1": "ok", "rec_t": 1.0} | answers
    return run_of(case, CAMPAIGN, evidence, id, **answers)


def judged(run, *decisions, **texts):
    return judge(run, Present(CASE, CAMPAIGN, Decisions(decisions), texts))


def test_what_a_form_is_bound_to():
    variant = variant_of(CASE, {"F": True})
    assert present_binding(CASE, CAMPAIGN) == Binding(
        "T", "1.0", fingerprint(CASE), variant, "c", Equipment("Loco", "4.2")
    )
    assert stamp_of(CASE, CAMPAIGN) == Stamp("T", "1.0", fingerprint(CASE), "en", "c", variant)
    assert stamp_of(CASE, DEFAULT) == Stamp("T", "1.0", fingerprint(CASE), "en")


def test_the_texts_that_a_case_cites_and_tests():
    listed = {f"REQ.001.{n}": Requirement("", f"Text {n}", Span("l.csv")) for n in (1, 2, 3, 5)}
    tested = {"REQ.001.1": "Text 1", "REQ.001.2": "Text 2"}
    assert binding.tested_texts(CASE, listed) == tested
    assert binding.cited_texts(CASE, listed) == tested | {"REQ.001.3": "Text 3"}


def test_a_run_of_another_campaign_and_vehicle():
    found = judged(replace(run(), campaign="d", equipment=Equipment("Tram", "1")))
    assert (found.status, found.status_as_run, found.checked) == ("stale", "ok", frozenset())
    assert found.flags == (
        Flag(FlagCode.OTHER_CAMPAIGN, detail="d"),
        Flag(FlagCode.OTHER_EQUIPMENT, detail="Tram, 1"),
    )


def test_notes_hold_no_run_back():
    found = judged(run(rec_t=None, p_date=None, p_tester=None))
    assert found.flags == (
        Flag(FlagCode.BLANK_EMPTY, "1", "Delay", blocking=False),
        Flag(FlagCode.NO_DATE, blocking=False),
        Flag(FlagCode.NO_TESTER, blocking=False),
    )


def test_a_time_limit_of_other_vehicles_is_no_fault_of_an_old_replay():
    assert judged(replace(run(evidence="replay"), handout=None)).flags == ()


def test_what_was_added_is_flagged_until_it_is_reviewed():
    noted = replace(run(), additions=(NOTE, INK))
    ink = Flag(FlagCode.NOT_REVIEWED, blocking=False, addition=INK)
    assert judged(noted).flags == (Flag(FlagCode.NOT_REVIEWED, "1", addition=NOTE), ink)
    reviewed = judged(noted, decision("reviewed", "a", seen=(NOTE,)))
    assert reviewed.flags == (Flag(FlagCode.REVIEWED, "1", blocking=False, addition=NOTE), ink)


def carry_over(id, subject="a", **texts):
    return decision(
        "carry-over", subject, id=id, target=present_binding(CASE, CAMPAIGN), requirements=texts
    )


@pytest.mark.parametrize(
    ("then", "decisions", "changed", "covering"),
    [
        (None, [], "", ""),
        ({"A": "a", "B": " b"}, [], "", ""),
        ({"A": "a", "B": "old"}, [], "B", ""),
        ({}, [], "AB", ""),
        (None, [carry_over("1", A="a")], "B", "1"),
        (
            {"A": "a"},
            [
                carry_over("1", B="b"),
                carry_over("2", B="b"),
                carry_over("3", B="b"),
                carry_over("4", B="old"),
            ],
            "",
            "3",
        ),
    ],
)
def test_requirements_that_have_changed_since_a_run(then, decisions, changed, covering):
    found = judged(replace(run(), requirements=then), *decisions, A="a", B="b")
    assert (found.status, found.changed_requirements) == ("ok", set(changed))
    assert found.flags == tuple(
        Flag(FlagCode.REQUIREMENT_CHANGED, detail=id, blocking=False) for id in changed
    )
    assert [d.id for d in found.carried_over_by] == list(covering)


def test_a_merged_run_has_the_changes_and_carry_overs_of_all_its_forms():
    forms = [
        replace(run("a", OLD), requirements={}),
        replace(run("b", OLD, 5), requirements={"A": "a"}),
    ]
    first, second = carry_over("1"), carry_over("2", "b")
    whole = judged(merged("m", forms, CASE), first, second, A="a")
    assert (whole.status, whole.changed_requirements, whole.carried_over_by) == (
        "ok",
        {"A"},
        (first, second),
    )
    half = judged(merged("m", forms, CASE), first)
    assert (half.status, half.carried_over_by) == ("stale", ())


def test_of_the_old_form_only_a_broken_bound_outlives_a_carry_over():
    strict = case_of(TEXT.replace("max. 5", "max. 0.5").replace("shows", "lights"))
    found = judged(run(case=strict, s1_c1="nok"), carry_over("1"))
    assert [(flag.code, flag.detail[:5]) for flag in found.flags] == [
        ("checkpoint-nok", "shows"),
        ("beyond-bound", "Delay"),
    ]


@pytest.mark.parametrize(("first", "kept"), [(None, {"A": "new"}), ({}, {})])
def test_a_completed_form_keeps_the_requirements_of_its_first(first, kept):
    unfinished = replace(run("b", result=None), requirements=first)
    assert completed(replace(run(), requirements={"A": "new"}), [unfinished]).requirements == kept


def test_a_merged_run_has_no_files_of_its_own():
    own = {
        "additions": (NOTE,),
        "file": "r.toml",
        "files": (EvidenceFile("form", "f", "", "missing"),),
        "faults": (MISSING,),
        "replaces": ("x",),
    }
    a, b, c = run("a", p_line="A B"), run("b", day=5, p_line="A B"), run("c", OLD, 6, p_line="B")
    last = replace(c, **own)
    answers = a.answers | {"p_line": "A B; B"}
    assert merged("m", [last, a, b], None) == replace(
        c, id="m", answers=answers, members=(a, b, last)
    )


def test_a_merge_that_has_lost_its_runs_stops_no_other():
    runs = [run("a"), run("b", day=5), run("c", day=6)]
    merges = [decision("merge", "a", "gone", id="1"), decision("merge", "b", "c", id="2")]
    assert [j.fate for j in progress([CASE], runs, CAMPAIGN, merges).runs()] == [
        "superseded",
        "merged",
        "merged",
        "counts",
    ]


def test_forms_are_merged_by_the_bounds_that_the_testers_had():
    gone = replace(CASE, id="U")
    runs = [
        run(id, gone, day, rec_t=value)
        for id, day, value in (("a", 4, 1.0), ("b", 5, 2.0), ("c", 6, 3.0))
    ]
    runs = [replace(each, handout=None) for each in runs[:2]] + runs[2:]
    found = progress([CASE], runs, CAMPAIGN, [decision("merge", "a", "b", "c")])
    assert found.find("D")[1].run.answers["rec_t"] == 3.0


def test_a_recording_that_was_played_for_another_vehicle():
    replay = replace(run(evidence="replay"), logs=(Log("T.csv", "5a"),))
    other = replace(replay, id="b", equipment=Equipment("Tram"))
    _, found = progress([CASE], [replay, other], CAMPAIGN).find("a")
    assert (found.status, found.status_as_run) == ("incomplete", "incomplete")
    assert found.flags == (Flag(FlagCode.RECORDING_REUSED, detail="b"),)


def test_the_progress_of_a_campaign():
    former, u, v = (replace(CASE, id=id) for id in "SUV")
    failed = replace(run("a", former, result="nok"), faults=(MISSING,))
    runs = [
        failed,
        run("b", OLD, evidence="replay"),
        run("c", v, 6),
        run("d", u),
        run("e", day=6, evidence="laboratory"),
    ]
    faults = [Fault(case, Flag(FlagCode.NO_RECORD, detail=case)) for case in ("S", "", "U")]
    ledger = Ledger(CAMPAIGN, runs, Decisions([decision("withdraw", "d")]), faults)
    found = progress_of(ledger, [CASE], {}, date(2022, 4, 4))
    standing = found.standings["T"]
    assert (found.problem, found.decisions) == ("", ledger.decisions)
    assert found.faults == (replace(faults[0], case="T"), *faults[1:], Fault("T", MISSING, "a"))
    assert standing.faults == (faults[0].flag, faults[1].flag, MISSING)
    assert standing.failures == (found.find("a")[1],)
    # The 6th lies in the future.
    assert [standing.status_by(kind) for kind in Evidence] == ["nok", "incomplete", "stale"]
    assert [(j.run.id, j.fate, j.status_as_run) for j in found.without_case] == [
        ("d", "withdrawn", "ok"),
        ("c", "stale", "incomplete"),
    ]
    assert (found.find("a")[0], found.find("c")) == (standing, (None, found.without_case[1]))
    with pytest.raises(KeyError, match="z"):
        found.find("z")


def test_a_handout_is_one_short_line_with_its_campaign():
    data = handout_json(handout_of(CASE, CAMPAIGN, HouseStyle()))
    campaign = '{"name":"c","title":"Frühling","vehicle":"Loco","configuration":"4.2","features":{"F":true},"known":{}}'
    assert data.startswith(f'{{"format":1,"exact":true,"campaign":{campaign},'.encode())


def test_a_handout_that_unpacks_beyond_the_limit_is_refused(monkeypatch):
    packed = pack_handout(handout_of(CASE, CAMPAIGN, HouseStyle()))
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 100)
    with pytest.raises(ValueError, match=r"^it is damaged$"):
        unpack_handout(packed)


def test_every_branch_that_is_said_not_to_apply_is_looked_at():
    case = case_of(TEXT + "    if F\n      - sounds\n    if F\n      - blinks\n")
    found = judge(run(case=case, s1_c1=None, s1_b3="na"), Present(case, CAMPAIGN))
    assert (found.status, found.flags) == (
        "incomplete",
        (Flag(FlagCode.BRANCH_APPLIES, "1", "fast"),),
    )
