"""Which run counts and which failure stands, as tables of examples.

A row gives the case's status, then each run's fate. `a>b` names the run that counts in a's place,
`a!` is a failure that stands, and `a/b` one that b has cleared.
"""

from dataclasses import replace

import pytest

from tcdsl.results.binding import present_binding
from tcdsl.results.campaign import Campaign
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import Log
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.returned.additions import Addition, AdditionKind
from tests.support.catalogues import case_of, with_head
from tests.support.runs import decision, progress, run_of

TEXT = with_head("""
    feature F: f
    step 1
      check DMI
        - a
        if F
          record t [s] max. 5: Delay
    step 2
      check DMI
        - b
""")
CASE = case_of(TEXT)
OLD = case_of(TEXT.replace("version: 1.0", "version: 0.9"))
OLDER = case_of(TEXT.replace("version: 1.0", "version: 0.8"))
CAMPAIGN = Campaign("c", vehicle="Loco", configuration="SW 2")
OLD_SOFTWARE = replace(CAMPAIGN, configuration="SW 1")
NOK = {"result": "nok", "s2": "nok"}
OKMB = {"result": "okmb", "p_remarks": "late"}
TICKED = {"s1_c1": "ok", "s2_c1": "ok"}
NOTE = Addition(AdditionKind.TEXT, "8 s late", "2")
INK = Addition(AdditionKind.INK, "")
GONE = (Flag(FlagCode.FORM_MISSING),)


def run(id, when="4", evidence="line", case=CASE, campaign=CAMPAIGN, **changes):
    """`when` is a day of April 2022, then the start and the end, as far as they are stated."""
    day, start, end, *_ = [*when.split(), None, None, None]
    times = {"p_date": day and f"2022-04-{day:0>2}", "p_start": start, "p_end": end}
    ticks = {} if evidence == "line" else TICKED
    return run_of(case, campaign, evidence, id, **ticks | times | changes)


def replayed(id, sha256, campaign=CAMPAIGN, case=CASE):
    return replace(run(id, "4", "replay", case, campaign), logs=(Log("T.csv", sha256),))


def row(runs, *decisions, case=CASE):
    rows = set()
    for order in (runs, runs[::-1]):
        standing = progress([case], order, CAMPAIGN, decisions).standings[case.id]
        texts = []
        for judged in sorted(standing.runs, key=lambda judged: judged.run.id):
            name = judged.run.id + (f">{judged.other}" if judged.other else "")
            name += "!" if judged.is_standing_failure else ""
            name += f"/{judged.cleared_by}" if judged.cleared_by else ""
            texts.append(f"{name} {judged.fate}")
        rows.add(f"{standing.status}: {', '.join(texts)}")
    (only,) = rows
    return only


# fmt: off
RETESTS = [
    ([], "not-run: "),
    ([run("a", **NOK), run("b", "5")], "ok: a>b/b superseded, b counts"),
    ([run("a", **NOK), run("b", "5", **OKMB)], "okmB: a>b/b superseded, b counts"),
    ([run("a", **NOK), run("b", "5"), run("c", "6")], "ok: a>c/b superseded, b>c superseded, c counts"),
    ([run("a"), run("b", "5", **NOK)], "nok: a>b superseded, b! counts"),
    ([run("a", **NOK), run("b", "5", **NOK)], "nok: a>b! superseded, b! counts"),
    ([run("a"), run("b", "5", s2=None)], "incomplete: a>b superseded, b counts"),
    ([run("a", s2=None), run("b", "5")], "ok: a>b superseded, b counts"),
    # A partial, aborted or undated run clears nothing.
    ([run("a", **NOK), run("b", "5", s2=None)], "nok: a! counts, b>a outweighed"),
    ([run("a", **NOK), run("b", "5", s2="skipped", result=None)], "nok: a! counts, b>a outweighed"),
    ([run("a", **NOK), run("b", "")], "nok: a! counts, b>a outweighed"),
    ([run("a", "", **NOK), run("b", "5")], "nok: a! counts, b>a outweighed"),
    ([run("a", **NOK), run("b", p_date="9999-12-31")], "nok: a! counts, b>a outweighed"),
    ([run("a", s2="nok", result=None), run("b", "5", s1=None)], "incomplete: a! counts, b>a outweighed"),
    ([run("a", rec_t=6.0), run("b", "5", s1=None)], "incomplete: a! counts, b>a outweighed"),
    ([run("a", rec_t=6.0), run("b", "5", rec_t=None)], "incomplete: a! counts, b>a outweighed"),
    ([run("a", rec_t=6.0), run("b", "5", rec_t=5.0)], "ok: a>b/b superseded, b counts"),
    ([run("a", **NOK), run("b", "5", rec_t=None)], "ok: a>b/b superseded, b counts"),
    ([run("a", case=OLD, rec_t=6.0), run("b", "5", case=OLD, rec_t=None)], "stale: a! stale, b stale"),
    ([run("a", case=OLD, rec_t=6.0), run("b", "5", case=OLD, rec_t=5.0)], "stale: a/b stale, b stale"),
    ([run("a", s2=None, p_remarks="nok"), run("b", "5", s1=None)], "incomplete: a>b superseded, b counts"),
    # Runs that overlap are no re-test.
    ([run("a", **NOK), run("b")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 10:00 10:30", **NOK), run("b", "4 10:29 11:00")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 10:00 10:30", **NOK), run("b", "4 10:30")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 10:00 10:00", **NOK), run("b", "4 10:00")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 10:00 10:00", **NOK), run("b", "4 10:01")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 10:00", **NOK), run("b", "4 10:59")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 10:00", **NOK), run("b", "4 11:00")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 10:00 noon", **NOK), run("b", "4 23:00")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 early", **NOK), run("b", "4 23:00")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 early 09:00", **NOK), run("b", "4 09:00")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 10:00 10:30", **NOK), run("b", "4")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 23:30", **NOK), run("b", "5")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 23:30 00:20", **NOK), run("b", "5 00:10")], "nok: a! counts, b>a outweighed"),
    ([run("a", "4 23:30 00:20", **NOK), run("b", "5 00:20")], "ok: a>b/b superseded, b counts"),
    ([run("a", "4 10:00", s2=None), run("b", "4 10:20")], "ok: a>b superseded, b counts"),
    ([run("a", "4 10:00 10:30", **OKMB), run("b", "4 10:02")], "okmB: a counts, b>a outweighed"),
    # Kinds of evidence
    ([run("a", **NOK), run("b", "5", "laboratory")], "nok: a! counts, b counts"),
    ([run("a", "4", "replay", **NOK), run("b", "5")], "nok: a! counts, b counts"),
    ([run("a", s1=None), run("b", "5", "laboratory")], "incomplete: a counts, b counts"),
    ([run("a"), run("b", "5", "laboratory", s2=None)], "ok: a counts, b counts"),
    ([run("a"), run("b", "5", "laboratory", rec_t=6.0)], "incomplete: a counts, b! counts"),
    ([run("a", "4", "laboratory", **OKMB), run("b", "5", "replay")], "okmB: a counts, b counts"),
    # Another version or configuration
    ([run("a", case=OLD)], "stale: a stale"),
    ([run("a", campaign=OLD_SOFTWARE)], "stale: a stale"),
    ([run("a", campaign=replace(CAMPAIGN, name="other"))], "stale: a stale"),
    ([run("a", case=OLD, **NOK)], "stale: a! stale"),
    ([run("a", "5", case=OLD, s1=None), run("b")], "ok: a stale, b counts"),
    ([run("a", case=OLD, **NOK), run("b", "5")], "ok: a/b stale, b counts"),
    ([run("a", "6", case=OLD, **NOK), run("b", "5")], "incomplete: a! stale, b counts"),
    ([run("a", case=OLD, **NOK), run("b", "5", "replay")], "incomplete: a! stale, b counts"),
    ([run("a", **NOK), run("b", "5", case=OLD)], "nok: a! counts, b stale"),
    ([run("a", **NOK), run("b", "5", campaign=OLD_SOFTWARE)], "nok: a! counts, b stale"),
    ([run("a", case=OLD, **NOK), run("b", "5", case=OLD)], "stale: a/b stale, b stale"),
    ([run("a", case=OLD, **NOK), run("b", "5", case=OLD, s1=None)], "stale: a! stale, b stale"),
    ([run("a", case=OLDER, **NOK), run("b", "5", case=OLD)], "stale: a/b stale, b stale"),
    ([run("a", case=OLD, **NOK), run("b", "5", case=OLDER)], "stale: a! stale, b stale"),
    ([run("a", case=OLD, **NOK), run("b", "5", case=OLD, campaign=OLD_SOFTWARE)], "stale: a/b stale, b stale"),
    ([run("a", case=OLD, **NOK), replace(run("b", "5"), equipment=Equipment(typed="Tram"))], "stale: a! stale, b stale"),
    ([replace(run(id, day, **more), equipment=Equipment(typed="Tram")) for id, day, more in [("a", "4", NOK), ("b", "5", {})]], "stale: a/b stale, b stale"),
    ([run("a", case=OLD, **NOK), replace(run("b", "5", case=OLD), handout=None)], "stale: a! stale, b stale"),
    ([run("a", case=OLD, **NOK), replace(run("b", "5", case=OLD), handout=None, passed_when_collected=True)], "stale: a/b stale, b stale"),
    ([replayed("a", "1", OLD_SOFTWARE), replayed("b", "2")], "ok: a stale, b counts"),
    ([replayed("a", "1", OLD_SOFTWARE), replayed("b", "1")], "incomplete: a stale, b counts"),
    ([replayed("a", "", OLD_SOFTWARE), replayed("b", "")], "ok: a stale, b counts"),
    ([replayed("a", "1", case=OLD), replayed("b", "1")], "ok: a stale, b counts"),
    # Faults of the files
    ([replace(run("a"), faults=GONE)], "incomplete: a counts"),
    ([replace(run("a", **NOK), faults=GONE)], "nok: a! counts"),
    ([replace(run("a"), faults=GONE), run("b", "5")], "incomplete: a>b superseded, b counts"),
    ([run("a", **NOK), replace(run("b", "5"), faults=GONE)], "nok: a! counts, b>a outweighed"),
    # A form that only adds answers
    ([run("a", result=None), run("b")], "ok: a>b replaced, b counts"),
    ([run("a", "", result=None, s2=None), run("b", result=None), run("c", "4 10:00")], "ok: a>c replaced, b>c replaced, c counts"),
    ([run("a", result="okmb", p_remarks="-"), run("b", result="okmb", p_remarks="- late")], "okmB: a>b replaced, b counts"),
    ([run("a", result=None, p_remarks="late"), run("b", p_remarks="fine")], "incomplete: a counts, b>a outweighed"),
    ([run("a", result=None, p_km="1"), run("b", p_km="12")], "incomplete: a counts, b>a outweighed"),
    ([run("a", result=None, p_remarks="None"), run("b")], "incomplete: a counts, b>a outweighed"),
    ([run("a", result=None, s2="nok"), run("b")], "incomplete: a! counts, b>a outweighed"),
    ([run("a", result=None, s2="nok"), run("b", **NOK)], "nok: a>b replaced, b! counts"),
    ([run("a", "", **NOK), run("b", **NOK), run("c", "5")], "ok: a>b replaced, b>c/c superseded, c counts"),
    ([run("a", rec_t=6.0), run("b", rec_t=6.0, s1_b1="na")], "incomplete: a! counts, b>a outweighed"),
    ([run("a", result=None, case=OLD), run("b")], "ok: a stale, b counts"),
    ([run("a", result=None), run("b", evidence="replay")], "incomplete: a counts, b counts"),
    ([run("a"), run("b")], "ok: a>b outweighed, b counts"),
    # Text outside the fields
    ([replace(run("a"), additions=(NOTE,))], "incomplete: a counts"),
    ([replace(run("a"), additions=(INK,))], "ok: a counts"),
    ([run("a"), replace(run("b"), additions=(NOTE,))], "incomplete: a>b replaced, b counts"),
    ([replace(run("a", result=None), additions=(NOTE,)), run("b")], "incomplete: a>b replaced, b counts"),
]

FIRST_HALF = run("a", "4", s2=None, result=None)
SECOND_HALF = run("b", "6", s1=None)
NOW = present_binding(CASE, CAMPAIGN)
MERGE = decision("merge", "a", "b", id="m")
DECISIONS = [
    ([replayed("a", "1", OLD_SOFTWARE), replayed("b", "1")], [decision("withdraw", "a")], "ok: a withdrawn, b counts"),
    ([run("a")], [decision("withdraw", "a")], "not-run: a withdrawn"),
    ([run("a", **NOK), run("b")], [decision("withdraw", "a")], "ok: a withdrawn, b counts"),
    ([run("a", **NOK), run("b", "5")], [decision("withdraw", "b")], "nok: a! counts, b withdrawn"),
    ([run("a", **NOK)], [decision("withdraw", "a", is_edited=True)], "nok: a! counts"),
    ([run("a", **NOK)], [decision("withdraw", "a"), decision("withdraw", "D", id="E")], "nok: a! counts"),
    ([replace(run("a"), faults=GONE), run("b", "5")], [decision("withdraw", "a")], "ok: a withdrawn, b counts"),
    ([run("a", result=None), run("b")], [decision("withdraw", "b")], "incomplete: a counts, b withdrawn"),
    ([run("a", case=OLD)], [decision("carry-over", "a", target=NOW)], "ok: a counts"),
    ([run("a", case=OLD, **NOK)], [decision("carry-over", "a", target=NOW)], "nok: a! counts"),
    ([run("a", case=OLD), run("b", "5", case=OLD)], [decision("carry-over", "a", target=NOW)], "ok: a counts, b stale"),
    ([run("a", case=OLD), run("b", "5", case=OLD, **NOK)], [decision("carry-over", "a", target=NOW)], "incomplete: a counts, b! stale"),
    ([run("a", case=OLDER)], [decision("carry-over", "a", target=present_binding(OLD, CAMPAIGN))], "stale: a stale"),
    ([run("a", case=OLD)], [decision("carry-over", "a", target=present_binding(CASE, OLD_SOFTWARE))], "stale: a stale"),
    ([run("a", case=case_of(TEXT.replace("max. 5", "max. 3")), rec_t=4.0)], [decision("carry-over", "a", target=NOW)], "incomplete: a! counts"),
    ([run("a", case=case_of(TEXT.replace("max. 5", "max. 9")), rec_t=6.0)], [decision("carry-over", "a", target=NOW)], "incomplete: a! counts"),
    ([replace(run("a"), additions=(NOTE,))], [decision("reviewed", "a", seen=(NOTE,))], "ok: a counts"),
    ([replace(run("a", **NOK), additions=(NOTE,))], [decision("reviewed", "a", seen=(NOTE,))], "nok: a! counts"),
    ([replace(run("a"), additions=(NOTE,))], [decision("reviewed", "a", seen=(INK,))], "incomplete: a counts"),
    ([replace(run("a", result=None), additions=(NOTE,)), run("b")], [decision("reviewed", "a", seen=(NOTE,))], "ok: a>b replaced, b counts"),
    ([FIRST_HALF, SECOND_HALF], [], "incomplete: a>b superseded, b counts"),
    ([FIRST_HALF, SECOND_HALF], [MERGE], "ok: a>m merged, b>m merged, m counts"),
    ([FIRST_HALF, run("b", "6", s1="skipped")], [MERGE], "ok: a>m merged, b>m merged, m counts"),
    ([FIRST_HALF, run("b", "6", s1="?hm")], [MERGE], "incomplete: a>m merged, b>m merged, m counts"),
    ([run("a", **NOK), run("b", "6")], [MERGE], "nok: a>m merged, b>m merged, m! counts"),
    ([run("a", **OKMB), run("b", "6")], [MERGE], "okmB: a>m merged, b>m merged, m counts"),
    ([run("a", rec_t=6.0), run("b", "6", rec_t=1.0)], [MERGE], "incomplete: a>m merged, b>m merged, m! counts"),
    ([run("a", rec_t=6.0), run("b", s1_b1="na")], [MERGE], "incomplete: a! counts, b>a outweighed"),
    ([replace(FIRST_HALF, additions=(NOTE,)), SECOND_HALF], [MERGE], "incomplete: a>m merged, b>m merged, m counts"),
    ([FIRST_HALF, SECOND_HALF, run("c", "3", **NOK)], [MERGE], "ok: a>m merged, b>m merged, c>m/m superseded, m counts"),
    ([FIRST_HALF, SECOND_HALF, run("c", "5", **NOK)], [MERGE], "nok: a>m merged, b>m merged, c! counts, m>c outweighed"),
    ([run("a", "", s2=None, p_km="1"), SECOND_HALF, run("c", "3", **NOK)], [MERGE], "nok: a>m merged, b>m merged, c! counts, m>c outweighed"),
    ([run("a", **NOK), SECOND_HALF, run("c", "5")], [MERGE], "nok: a>m merged, b>m merged, c>m outweighed, m! counts"),
    ([FIRST_HALF, SECOND_HALF], [MERGE, decision("withdraw", "m")], "incomplete: a>b superseded, b counts"),
    ([FIRST_HALF, SECOND_HALF], [MERGE, decision("withdraw", "a")], "incomplete: a withdrawn, b counts"),
    ([FIRST_HALF, SECOND_HALF, run("c", "7", **NOK)], [MERGE, decision("merge", "a", "b", "c", id="e")], "nok: a>e merged, b>e merged, c>e merged, e! counts"),
    ([run("a", s2=None, case=OLD), SECOND_HALF], [MERGE], "stale: a>m merged, b>m merged, m stale"),
]
# fmt: on


@pytest.mark.parametrize(("runs", "expected"), RETESTS)
def test_which_run_counts(runs, expected):
    assert row(runs) == expected


@pytest.mark.parametrize(("runs", "decisions", "expected"), DECISIONS)
def test_what_a_decision_does(runs, decisions, expected):
    assert row(runs, *decisions) == expected


def test_a_rename_alone_changes_nothing():
    renamed = case_of(TEXT.replace("testcase T", "testcase U\n  formerly: T"))
    assert row([run("a", **NOK)], case=renamed) == "nok: a! counts"
    reworded = case_of(
        TEXT.replace("testcase T", "testcase U\n  formerly: T").replace("- b", "- c")
    )
    assert row([run("a")], case=reworded) == "stale: a stale"
    both = progress([renamed, CASE], [run("a")], CAMPAIGN).standings
    assert (both["T"].status, both["U"].status) == ("ok", "not-run")


def test_the_failure_of_a_deleted_case_stands():
    (judged,) = progress([], [run("a", **NOK)], CAMPAIGN).runs()
    assert (judged.status, judged.status_as_run, judged.is_standing_failure) == (
        "stale",
        "nok",
        True,
    )
    assert [(flag.code, flag.step) for flag in judged.flags] == [
        ("case-gone", ""),
        ("step-nok", "2"),
    ]


def test_without_its_wording_a_run_still_names_its_failed_steps():
    unknown = replace(
        run("a", case=OLD, s1="skipped", s2_c1="nok", s1_c1="ok", **NOK), handout=None
    )
    (judged,) = progress([CASE], [unknown], CAMPAIGN).runs()
    assert [(flag.code, flag.step, flag.detail) for flag in judged.flags] == [
        ("other-version", "", "0.9"),
        ("step-skipped", "1", ""),
        ("step-nok", "2", ""),
        ("checkpoint-nok", "2", "s2_c1"),
        ("wording-unknown", "", ""),
    ]


@pytest.mark.parametrize(
    ("key", "first", "second", "together"),
    [
        ("s1", "ok nok", "nok", "nok"),
        ("s1", "ok nok", "?hm", "ok nok"),
        ("s1", "ok", "ok", "ok"),
        ("rec_t", 1.0, 2.0, 2.0),
        ("rec_t", 1.0, 7.0, 7.0),
        ("rec_t", "long", 2.0, "long"),
        ("rec_t", "long", 7.0, 7.0),
        ("p_tester", "A", "B", "A; B"),
        ("p_tester", "A; B", "B", "A; B"),
        ("p_remarks", "late", "loud", "late\nloud"),
        ("p_start", "10:00", "09:00", "10:00"),
        ("p_end", "10:00", "09:00", None),
    ],
)
def test_the_answers_of_a_merged_run(key, first, second, together):
    runs = [run("b", "4", **{key: first}), run("a", "5", **{key: second})]
    whole = progress([CASE], runs, CAMPAIGN, [MERGE]).find("m")[1].run
    assert (whole.answers.get(key), whole.protocol("date")) == (together, "2022-04-04")
    assert [member.id for member in whole.members] == ["b", "a"]
