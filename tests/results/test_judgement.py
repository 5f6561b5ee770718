"""What one run amounts to, as a table of examples. A flag that is only a note stands in brackets."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.flags import FlagCode
from tcdsl.results.judgement import Present, judge
from tcdsl.writers.reports.dossier_words import flag_text
from tests.support.catalogues import case_of, with_head
from tests.support.runs import run_of

CASE = case_of(
    with_head("""
    feature F: fast trains
    preconditions
      speed: max. 120 km/h
        record v: Speed
    step 1
      - acts
      check DMI
        - a
        if F
          - b
          record t [s] max. 5: Delay
        if not F
          - c
        optional
          - d
          record o [s] max. 1: Maybe
    step 2.1
      RBC (for information):
        record i [s] max. 1: Aside
      check DMI
        mode: FS
        record name: Signal
    postconditions
      - at rest
    """)
)
VALUES = {"rec_v": 100.0, "rec_t": 1.0, "rec_name": "A1"}
TICKED = dict.fromkeys(("s1_c1", "s1_c2", "s1_c3", "s2p1_c1"), "ok")
WITH_F = Campaign("c", features={"F": True})
WITHOUT_F = Campaign("c", features={"F": False})
TOMORROW = date.today() + timedelta(days=1)
LATER = TOMORROW + timedelta(days=1)


def row(run, campaign=DEFAULT, case=CASE):
    judged = judge(run, Present(case, campaign))
    texts = [judged.status.value]
    for flag in judged.flags:
        text = flag_text(flag, builtin_labels("en"))
        texts.append(text if flag.blocking else f"[{text}]")
    return " | ".join(texts)


# fmt: off
ON_THE_LINE = [
    ({}, "ok"),
    ({"s1_c1": "ok", "s1_c2": "ok", "s1_b2": "na", "s1_o1": "unseen"}, "ok"),
    (TICKED, "ok"),
    # The overall verdict
    ({"result": "okmb", "p_remarks": "late"}, "okmB"),
    ({"result": "okmb", "p_remarks": "-"}, "incomplete | okmB without a remark"),
    ({"result": "okmb"}, "incomplete | okmB without a remark"),
    ({"result": "nok"}, "nok"),
    ({"result": "nok", "s1": None, "pre_c1": None, "rec_v": None}, "nok"),
    ({"result": None}, "incomplete | No overall verdict"),
    ({"result": "ok nok"}, "incomplete | Several answers are ticked (ok + nok)"),
    ({"result": "?so_so"}, "incomplete | Unclear entry (so so)"),
    # Steps
    ({"s1": "nok"}, "incomplete | Step 1: nok"),
    ({"s1": "nok", "result": "okmb", "p_remarks": "late"}, "incomplete | Step 1: nok"),
    ({"s1": "nok", "result": "nok"}, "nok | [Step 1: nok]"),
    ({"s1": "nok", "result": None}, "incomplete | No overall verdict | [Step 1: nok]"),
    ({"s1": "ok nok"}, "incomplete | Step 1: Several answers are ticked (ok + nok) | Step 1: nok"),
    ({"s2p1": "skipped"}, "incomplete | Step 2.1: not performed"),
    ({"s2p1": "skipped", "result": "nok"}, "nok | [Step 2.1: not performed]"),
    ({"s1": None}, "incomplete | Step 1: no verdict"),
    ({"s2p1": "?maybe"}, "incomplete | Step 2.1: Unclear entry (maybe)"),
    # Checkpoints, start conditions and the end state
    ({"pre_c1": None}, "incomplete | Start conditions: Checkpoint open (speed max. 120 km/h)"),
    ({"end_c1": None}, "incomplete | End state: Checkpoint open (at rest)"),
    ({"end_c1": "?hm"}, "incomplete | End state: Unclear entry (hm)"),
    ({"pre_c1": "nok"}, "incomplete | Start conditions: Checkpoint nok (speed max. 120 km/h)"),
    ({"s2p1_c1": "nok"}, "incomplete | Step 2.1: Checkpoint nok (mode FS)"),
    ({"s2p1_c1": "nok", "result": "nok"}, "nok | Step 2.1: Checkpoint nok (mode FS)"),
    ({"s2p1_c1": "nok", "s2p1": "nok", "result": "nok"}, "nok | [Step 2.1: Checkpoint nok (mode FS)] | [Step 2.1: nok]"),
    ({"s1_c1": "ok"}, "incomplete | Step 1: ok, but not every checkpoint is ticked (b; c)"),
    ({"s1_o1": "seen unseen"}, "ok | [Step 1: Several answers are ticked (seen + unseen)]"),
    ({"s1_o1": "?hm"}, "ok | [Step 1: Unclear entry (hm)]"),
    # "Does not apply"
    ({"s1_b1": "na", "rec_t": None}, "ok"),
    ({"s1_b1": "na", "s1_b2": "na"}, "incomplete | Step 1: “Does not apply” contradicts what else is said of the vehicle (fast trains)"),
    ({"s1_b1": "na", "s1_c2": "ok"}, "incomplete | Step 1: A checkpoint that does not apply is answered (b)"),
    # Values
    ({"rec_v": 120.0}, "ok"),
    ({"rec_v": 120.5}, "incomplete | Start conditions: Value beyond its bound (Speed: 120.5 km/h)"),
    ({"rec_t": 5.5}, "incomplete | Step 1: Value beyond its bound (Delay: 5.5 s)"),
    ({"rec_v": 130.0, "result": "nok"}, "nok | Start conditions: Value beyond its bound (Speed: 130 km/h)"),
    ({"rec_v": "fast"}, "incomplete | Start conditions: Unclear entry (Speed: fast)"),
    ({"rec_o": 2.0, "rec_i": "long"}, "ok | [Step 1: Value beyond its bound (Maybe: 2 s)] | [Step 2.1: Unclear entry (Aside: long)]"),
    ({"rec_v": None, "rec_name": None}, "ok | [Start conditions: No value entered (Speed)] | [Step 2.1: No value entered (Signal)]"),
    # The protocol
    ({"p_date": None}, "ok | [No readable test date]"),
    ({"p_date": "2022-02-30"}, "ok | [No readable test date (2022-02-30)]"),
    ({"p_date": "20220404"}, "ok | [No readable test date (20220404)]"),
    ({"p_date": str(TOMORROW)}, "ok"),
    ({"p_date": str(LATER)}, f"incomplete | The test date lies in the future ({LATER})"),
    ({"p_tester": None}, "ok | [No tester named]"),
    ({"p_remarks": "two words", "s1": "ok nok", "result": "nok"}, "nok | Step 1: Several answers are ticked (ok + nok) | [Step 1: nok]"),
]
IN_THE_LABORATORY = [
    ({}, "ok"),
    ({"p_tester": None, "rec_name": None}, "ok"),
    ({"rec_v": None}, "ok | [Start conditions: No value entered (Speed)]"),
    ({"s2p1_c1": None}, "incomplete | Step 2.1: Checkpoint open (mode FS)"),
    ({"s2p1_c1": None, "result": "nok"}, "nok | Step 2.1: Checkpoint open (mode FS)"),
]
FOR_A_VEHICLE = [
    (WITH_F, {"s1_c1": "ok", "s1_c2": "ok"}, "ok"),
    (WITH_F, {"rec_t": 6.0}, "incomplete | Step 1: Value beyond its bound (Delay: 6 s)"),
    (WITHOUT_F, {"rec_t": 6.0, "s1_b1": "na"}, "ok"),
    (WITH_F, {"s1_b2": "na"}, "ok"),
    (WITH_F, {"s1_b1": "na"}, "incomplete | Step 1: “Does not apply” contradicts what else is said of the vehicle (fast trains)"),
    (WITH_F, {"s1_c3": "ok"}, "incomplete | Step 1: A checkpoint that does not apply is answered (c)"),
]
# fmt: on


@pytest.mark.parametrize(("changes", "expected"), ON_THE_LINE)
def test_on_the_line(changes, expected):
    assert row(run_of(CASE, **VALUES | changes)) == expected


@pytest.mark.parametrize("evidence", ["laboratory", "replay"])
@pytest.mark.parametrize(("changes", "expected"), IN_THE_LABORATORY)
def test_a_scenario_must_tick_every_checkpoint(evidence, changes, expected):
    assert row(run_of(CASE, evidence=evidence, **VALUES | TICKED | changes)) == expected


@pytest.mark.parametrize(("campaign", "changes", "expected"), FOR_A_VEHICLE)
def test_the_campaign_decides_which_branches_apply(campaign, changes, expected):
    run = run_of(CASE, campaign, **VALUES | changes)
    assert row(run, campaign) == row(replace(run, variant=""), campaign) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"version": "0.9"}, "stale | The form is of another version (0.9)"),
        ({"fingerprint": "0"}, "stale | The case has changed since this form"),
        ({"variant": "0"}, "stale | The form is for other vehicle features"),
    ],
)
def test_a_run_on_another_form_is_stale(change, expected):
    assert row(replace(run_of(CASE, **VALUES), **change)) == expected


def test_a_german_case_names_its_checkpoints_and_values_in_german():
    german = replace(CASE, language="de")
    assert row(run_of(german, **VALUES | {"s2p1_c1": "nok", "rec_t": 5.5}), case=german) == (
        "incomplete | Step 2.1: Checkpoint nok (Betriebsart FS) | Step 1: Value beyond its bound (Delay: 5,5 s)"
    )


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_flag_has_a_label(language):
    labelled = {key for key in builtin_labels(language) if key.startswith("flag-")}
    assert labelled == {f"flag-{code}" for code in FlagCode}


def test_an_old_replay_checked_no_time_limit():
    case = case_of(with_head("step 1\n  - acts within 5 s\n  check DMI\n    mode: FS\n"))
    run = run_of(case, evidence="replay", s1_c1="ok")
    old = replace(run, handout=replace(run.handout, is_exact=False))
    unchecked = "incomplete | Step 1: The replay did not check a time limit (acts within 5 s)"
    assert row(old, case=case) == row(replace(old, handout=None), case=case) == unchecked
    assert row(run, case=case) == row(replace(old, evidence="laboratory"), case=case) == "ok"
