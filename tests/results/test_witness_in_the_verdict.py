"""What a comparison with a recording does to a run's flags, its record and the dossier's words."""

import tomllib
from dataclasses import replace

import pytest

from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.verdicts import Status
from tcdsl.results.basis import basis_of
from tcdsl.results.decisions import Decisions, dump_decision, load_decisions
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.judgement import Present, judge
from tcdsl.results.merging import completed, merged
from tcdsl.results.records import dump_record, load_records
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.witness import Uncovered, Witness
from tcdsl.results.witness_records import Comparison
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.register import findings_listing
from tests.results.test_dossier_details import CAMPAIGN, LABELS, T, facts, run, summary
from tests.results.test_stored_files import DECISION, RECORD, RUN, folder  # noqa: F401
from tests.results.test_witness_records import (
    MET,
    NOWHERE,
    OPEN,
    RIGHT,
    STORED,
    TERMS,
    WITNESS,
    WRONG,
)
from tests.support.runs import decision

NOTE = Addition(AdditionKind.TEXT, "late")
COMPARISON = Comparison(TERMS, WITNESS)
CONTRADICTED = Flag(FlagCode.CONTRADICTED, "1", finding=WRONG)
REVIEWED = Flag(FlagCode.CONTRADICTION_REVIEWED, "1", blocking=False, finding=WRONG)
NOTED = Flag(FlagCode.MET_DESPITE_NOK, "1", blocking=False, finding=MET)
UNCOVERED = Flag(FlagCode.UNCOVERED, "", "other.csv", False, uncovered=Uncovered.ELSEWHEN)


def compared(made, *witnesses):
    return made.compared(Comparison(TERMS, witness) for witness in witnesses)


@pytest.mark.parametrize(
    ("witnesses", "answered", "status", "flags"),
    [
        ([WITNESS], [], "incomplete", [CONTRADICTED, NOTED]),
        ([WITNESS], [WRONG], "ok", [REVIEWED, NOTED]),
        ([WITNESS], [replace(WRONG, time=1)], "incomplete", [CONTRADICTED, NOTED]),
        ([NOWHERE], [], "ok", [UNCOVERED]),
        ([WITNESS, NOWHERE], [], "incomplete", [CONTRADICTED, NOTED, UNCOVERED]),
    ],
)
def test_only_a_contradiction_that_is_not_answered_blocks(witnesses, answered, status, flags):
    review = decision("reviewed", "a", answered=tuple(answered))
    judged = judge(compared(run("a"), *witnesses), Present(T, CAMPAIGN, Decisions([review])))
    assert (judged.status, list(judged.flags)) == (status, flags)


@pytest.mark.parametrize(
    ("flag", "text"),
    [
        (CONTRADICTED, "<step> 1: <flag-contradicted> (level: 2 – 00:00:00: level 1)"),
        (NOTED, "<step> 1: <flag-met-despite-nok> (mode: FS – 00:00:04: mode FS)"),
        (UNCOVERED, "<flag-uncovered> (other.csv: <uncovered-elsewhen>)"),
        (Flag(FlagCode.STEP_REMARK, "1", "late"), "<step> 1: <flag-step-remark>: late"),
    ],
)
def test_the_words_of_a_flag(flag, text):
    assert words.flag_text(flag, LABELS) == text


def test_a_review_tells_what_it_has_answered():
    lines = words.covered_lines(decision("reviewed", seen=(NOTE,), answered=(WRONG,)), LABELS)
    assert lines == ["<addition-text>: late", "<step> 1: level: 2 – 00:00:00: level 1"]


def test_a_record_keeps_its_comparisons_and_its_basis(folder):  # noqa: F811
    record = replace(RECORD, run=replace(RUN, basis={"timeout": "1.0"}).compared([COMPARISON]))
    data = dump_record(record, Status.OK, [])
    stored = tomllib.loads(data.decode())
    assert (stored["recordings"], stored["basis"]) == ([STORED], {"timeout": "1.0"})
    assert load_records(folder({"r.toml": data})) == [record]


def test_a_decision_keeps_what_it_has_answered(folder):  # noqa: F811
    review = replace(DECISION, answered=(WRONG,))
    assert load_decisions(folder({"decisions/d.toml": dump_decision(review)})).all == [review]


def test_a_completed_form_has_all_comparisons_and_a_merged_run_leaves_them_to_its_members():
    first, second = compared(run("a", result=None), WITNESS), compared(run("b"), NOWHERE)
    assert [each.witness for each in completed(second, [first]).comparisons] == [WITNESS, NOWHERE]
    whole = merged("m", [first, second], T)
    assert (whole.comparisons, whole.members) == ((), (first, second))


def test_the_summary_counts_the_runs_that_count_apart_from_the_others():
    def counts(*numbers):
        kinds = ("confirmed", "contradicted", "not-decidable")
        return ", ".join(f"{n} <picture-{kind}>" for n, kind in zip(numbers, kinds, strict=True))

    runs = [compared(run(id, day=day), WITNESS) for day, id in enumerate("abc", 1)]
    runs.append(compared(run("d"), Witness("day.csv", findings=(RIGHT, OPEN))))
    told = summary(runs, [decision("withdraw", "a")])["second-witness"]
    assert told == f"<witness-counting>: {counts(1, 0, 1)} · <witness-others>: {counts(0, 2, 4)}"


def test_findings_stand_in_the_order_of_the_form():
    steps = ["postconditions", "10", "2", "preconditions", ""]
    made = replace(run("a"), faults=tuple(Flag(FlagCode.NO_DATE, step) for step in steps))
    (row,) = findings_listing(facts([made])).rows
    assert [line.removesuffix("<flag-no-date>") for line in row[3].splitlines()] == [
        "",
        "<preconditions>: ",
        "<step> 2: ",
        "<step> 10: ",
        "<postconditions>: ",
    ]


@pytest.mark.parametrize(
    ("tolerance", "version", "codes"),
    [
        (2, "1.0", []),
        (3, "1.0", ["other-settings"]),
        (3, "2.0", ["other-version", "other-settings"]),
    ],
)
def test_a_replay_with_other_settings_is_stale(tolerance, version, codes):
    made = replace(run("a", evidence="replay"), basis=basis_of(T, Scenarios(speed_tolerance=2)))
    settings = Scenarios(timeout=99, speed_tolerance=tolerance)
    judged = judge(made, Present(replace(T, version=version), CAMPAIGN, settings=settings))
    assert (judged.status, [flag.code for flag in judged.flags]) == (
        "stale" if codes else "ok",
        codes,
    )


def test_a_laboratory_run_with_another_timeout_is_stale():
    made = replace(run("a", evidence="laboratory"), basis=basis_of(T, Scenarios(timeout=5)))
    judged = judge(made, Present(T, CAMPAIGN, settings=Scenarios(timeout=99)))
    assert (judged.status, judged.flags[0]) == (
        "stale",
        Flag(FlagCode.OTHER_SETTINGS, detail="timeout"),
    )
