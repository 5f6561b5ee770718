"""The dossier's rarer rows, from runs made in memory. Each label stands as `<its key>`."""

from dataclasses import replace
from datetime import date

import pytest

from tcdsl import __version__
from tcdsl.catalogue.git_state import GitState, TreeState
from tcdsl.catalogue.house_style import HouseStyle, builtin_labels
from tcdsl.model.case import Figure
from tcdsl.model.diagnostic import Span
from tcdsl.model.link import Requirement
from tcdsl.results.binding import present_binding
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.decisions import Change, Closure
from tcdsl.results.evidence import EvidenceFile, FileRole, FileState
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.statement import Statement
from tcdsl.trace.coverage import same_type
from tcdsl.writers.document import Chart, Heading, Listing, Paragraph, Signatures
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.cases import cases_listing
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.dossier.checks import checks_listing, conditions_listing, types_listing
from tcdsl.writers.reports.dossier.facts import Dossier, Facts
from tcdsl.writers.reports.dossier.missing import counted, missing_points
from tcdsl.writers.reports.dossier.register import findings_listing, register_listing
from tcdsl.writers.reports.dossier.requirements import coverage_listing, requirements_listing
from tcdsl.writers.reports.dossier.runs import (
    decisions_listing,
    evidence_listing,
    faults_listing,
    runs_listing,
)
from tcdsl.writers.reports.dossier.summary import summary_page
from tcdsl.writers.reports.dossier.transcripts import transcripts
from tcdsl.writers.reports.statement import BLANK, statement_document
from tests.results.every_status import case as text_of_case
from tests.results.test_dossier import shown
from tests.support.catalogues import case_of
from tests.support.runs import decision, progress, run_of

LABELS = {key: f"<{key}>" for key in builtin_labels("de")}
STYLE = HouseStyle("Trials", {"de": LABELS, "en": builtin_labels("en")})
CLEAN = GitState("c0ffee", TreeState.CLEAN)
CAMPAIGN = Campaign("c", vehicle="Loco", features={"F": True})
NOK = {"s1": "nok", "result": "nok"}
NOTE = Addition(AdditionKind.COMMENT, "late", "1", "H14")


def case(id, esc_type="X", requirement="REQ.001.1", header=""):
    return case_of(text_of_case(id, esc_type, requirement, header) + "feature F: fast\n")


T, U, EXEMPT = case("T"), case("U", "", "REQ.001.2 partly"), case("V", header="  not-for: F\n")
OLD = replace(T, version="0.9")


def run(id, case=T, day=4, evidence="line", **changes):
    answers = {"p_date": f"2022-04-0{day}", "s1_c1": "ok", "p_tester": "Team"} | changes
    return run_of(case, CAMPAIGN, evidence, id, **answers)


def dossier(runs=(), decisions=(), cases=(T,), campaign=CAMPAIGN, faults=(), listed=0, **changes):
    ids = [f"REQ.001.{n}" for n in range(1, listed + 1)]
    requirements = {id: Requirement(id, "It halts.", Span("l.csv")) for id in ids}
    judged = progress(cases, runs, campaign, decisions, requirements)
    judged = replace(judged, faults=(*judged.faults, *faults))
    return replace(Dossier(judged, requirements, CLEAN, [], date(2022, 6, 1)), **changes)


def facts(*arguments, **options):
    return Facts(dossier(*arguments, **options), STYLE, "de")


def rows(listing):
    assert {len(row) for row in listing.rows} == {len(listing.widths)}
    return [" | ".join(map(shown, row)) for row in listing.rows]


def summary(*arguments, **options):
    page = summary_page(facts(*arguments, **options))
    return {label.runs[0][1].strip("<>"): shown(value) for label, value in page[1].rows}


def close(id, condition=""):
    closure = Closure("Slow", "IA-1", condition, condition and "Operator")
    return decision("close", id, id=f"closes-{id}", closure=closure)


def mixed():
    """T passed a re-test that was carried over, U has a merged run, and W is deleted."""
    runs = [
        run("a", OLD, 3, **NOK, p_remarks="No symbol", p_trackside="Late", p_rbc="RBC 7"),
        run("b", OLD, 4, p_start="10:00:30", p_jru="a.jru"),
        run("c", T, 5, "replay", p_tester=None),
        run("d", U, 4, result=None, p_tester="One"),
        run("e", U, 5, s1=None, p_remarks="Rain"),
        run("f", U, 6, **NOK),
        run("g", EXEMPT),
        run("h", case("W", "Y"), **NOK),
    ]
    target, changes = present_binding(T, CAMPAIGN), (Change("Version", "0.9", "1.0"),)
    decisions = [
        decision("carry-over", "b", id="carries", target=target, changes=changes),
        decision("merge", "d", "e", id="merges"),
        decision("withdraw", "f", id="withdraws"),
        close("a", "Slowly"),
        close("h", "By day"),
    ]
    return dossier(runs, decisions, (T, U, EXEMPT), listed=3)


MIXED = {
    types_listing: [
        "X | 1 | 1 | 0 | 0 | 0 | 1 | <type-shown>{good}",
        "<no-type> | 1 | 1 | 0 | 0 | 0 | 0 | –",
    ],
    checks_listing: [
        "X | T v1.0\nCase T | <check-as-specified>{good} | <ok>{good} | <run> 2 (<line>, 04.04.2022 10:00, <ok>, <carried-over>)\n<run> 3 (<replay>, 05.04.2022, <ok>){<run> 2>run_2}{<run> 3>run_3} | D-a: <ending-retested>{D-a>D_a}",
        "X | V v1.0\nCase V | <check-not-required>{none} | <not-applicable>{none} | <not-for>: fast | ",
        "<no-type> | U v1.0\nCase U | <check-as-specified>{good} | <ok>{good} | <run> 6 (<line>, 04.04.2022, <ok>){<run> 6>run_6} | D-f: <ending-withdrawn>{D-f>D_f}",
    ],
    register_listing: [
        "D-a{#D_a} | T v0.9\n<run> 1 (<line>, 03.04.2022){<run> 1>run_1} | <nok>{bad} | <step> 1: <flag-step-nok>\nNo symbol\nLate\n<flag-other-version> (0.9) | <vehicle>: Loco\n<field-rbc>: RBC 7 | <ending-retested>: <run> 2 (04.04.2022 10:00, <ok>, Loco)\n<ending-settled> (Office, 01.05.2022): Because\n<cause>: Slow\n<analysis>: IA-1\n<condition>: Slowly\n<responsible>: Operator\n<check-as-specified>: <no>{<run> 2>run_2}",
        "D-f{#D_f} | U v1.0\n<run> 7 (<line>, 06.04.2022){<run> 7>run_7} | <nok>{bad} | <step> 1: <flag-step-nok> | <vehicle>: Loco\n<field-rbc>: <not-stated> | <ending-withdrawn> (Office, 01.05.2022): Because",
        "D-h{#D_h} | W v1.0\n<run> 9 (<line>, 04.04.2022){<run> 9>run_9} | <nok>{bad} | <step> 1: <flag-step-nok>\n<flag-case-gone> | <vehicle>: Loco\n<field-rbc>: <not-stated> | <ending-settled> (Office, 01.05.2022): Because\n<cause>: Slow\n<analysis>: IA-1\n<condition>: By day\n<responsible>: Operator\n<check-as-specified>: <no>",
    ],
    conditions_listing: [
        "X | D-a{D-a>D_a} | Slowly | Operator | IA-1 | Office, 01.05.2022",
        "– | D-h{D-h>D_h} | By day | Operator | IA-1 | Office, 01.05.2022",
    ],
    cases_listing: [
        "T\nCase T | 1.0 | <ok>{good} | <ok>{good} | – | <ok>{good} | <carried-over>; <earlier-failure>",
        "U\nCase U | 1.0 | <ok>{good} | <ok>{good} | – | – | <earlier-failure>",
        "V\nCase V | 1.0 | <not-applicable>{none} | <ok>{good} | – | – | <not-for>: fast",
    ],
    runs_listing: [
        "1{#run_1} | a | T_v0.9{T_v0.9>transcript_1} | <line> | 03.04.2022 | Team | nok | <stale>{open} | <fate-stale>",
        "2{#run_2} | b | T_v0.9{T_v0.9>transcript_2} | <line> | 04.04.2022 10:00 | Team | ok | <ok>{good} | <fate-counts>, <carried-over>",
        "3{#run_3} | c | T_v1.0{T_v1.0>transcript_3} | <replay> | 05.04.2022 |  | ok | <ok>{good} | <fate-counts>",
        "4{#run_4} | d | U_v1.0{U_v1.0>transcript_4} | <line> | 04.04.2022 | One | – | <incomplete>{open} | <fate-merged> <run> 6{<run> 6>run_6}",
        "5{#run_5} | e | U_v1.0{U_v1.0>transcript_5} | <line> | 05.04.2022 | Team | ok | <incomplete>{open} | <fate-merged> <run> 6{<run> 6>run_6}",
        "6{#run_6} | merges | U_v1.0{U_v1.0>transcript_6} | <line> | 04.04.2022 | One; Team | ok | <ok>{good} | <fate-counts>, <merged-from> <run> 4, <run> 5{<run> 4>run_4}{<run> 5>run_5}",
        "7{#run_7} | f | U_v1.0{U_v1.0>transcript_7} | <line> | 06.04.2022 | Team | nok | <nok>, <decision-withdraw>{none} | <fate-withdrawn>",
        "8{#run_8} | g | V_v1.0{V_v1.0>transcript_8} | <line> | 04.04.2022 | Team | ok | <ok>{good} | <no>",
        "9{#run_9} | h | W_v1.0{W_v1.0>transcript_9} | <line> | 04.04.2022 | Team | nok | <no-such-case>{open} | <fate-stale>",
    ],
    findings_listing: [
        "2{2>run_2} | T | <ok>{good} | <flag-requirement-changed> (REQ.001.1) | ",
        "4{4>run_4} | U | <incomplete>{open} | <flag-no-verdict> | ",
        "5{5>run_5} | U | <incomplete>{open} | <step> 1: <flag-step-open> | Rain",
        "6{6>run_6} | U | <ok>{good} |  | Rain",
    ],
    decisions_listing: [
        "carries | 01.05.2022 | Office | T, <run> 2: <decision-carry-over>{<run> 2>run_2} | Because | Version: 0.9 → 1.0",
        "merges | 01.05.2022 | Office | T, <run> 4, <run> 5: <decision-merge>{<run> 4>run_4}{<run> 5>run_5} | Because | ",
        "withdraws | 01.05.2022 | Office | T, <run> 7: <decision-withdraw>{<run> 7>run_7} | Because | ",
        "closes-a | 01.05.2022 | Office | T, <run> 1: <decision-close>{<run> 1>run_1} | Because | <cause>: Slow\n<analysis>: IA-1\n<condition>: Slowly\n<responsible>: Operator\n<check-as-specified>: <no>",
        "closes-h | 01.05.2022 | Office | T, <run> 9: <decision-close>{<run> 9>run_9} | Because | <cause>: Slow\n<analysis>: IA-1\n<condition>: By day\n<responsible>: Operator\n<check-as-specified>: <no>",
    ],
    coverage_listing: [
        "REQ | 3 | 0 | 1 | 1 | 1 | 0 | 0 %",
    ],
    requirements_listing: [
        "REQ.001.3 | It halts. | <untested>{none} | ",
        "REQ.001.1 | It halts. | <pending>{open} | T, <step> 1: <open>, <text-changed> – <run> 2 (<ok>, <line>, 04.04.2022, Team, a.jru, <carried-over>)\nT, <step> 1: <ok> – <run> 3 (<ok>, <replay>, 05.04.2022){<run> 2>run_2}{<run> 3>run_3}",
        "REQ.001.2 | It halts. | <partly-passed>{remark} | U, <step> 1 (<partly>): <ok> – <run> 6 (<ok>, <line>, 04.04.2022, One; Team){<run> 6>run_6}",
    ],
}


@pytest.mark.parametrize("listing", MIXED, ids=lambda listing: listing.__name__)
def test_each_table_of_a_mixed_campaign(listing):
    assert rows(listing(Facts(mixed(), STYLE, "de"))) == MIXED[listing]


STATED = Statement(
    "S-1", "Maker", "Street", "Unit", "Id", {same_type("X"): "X-1"}, "Body", "0000", "Road", ("R-1",),
    "Annex", ("IC-1",), False, "", date(2022, 6, 3), "Head",
)  # fmt: skip


def complete(git=CLEAN, statement=STATED, **answers):
    campaign = replace(CAMPAIGN, configuration="4.2", statement=statement)
    return summary([run_of(T, campaign, p_rbc="RBC 7", **answers)], campaign=campaign, git=git)


def test_the_summary_of_a_clean_campaign():
    assert complete(p_onboard="Loco,\ncab  2") == {
        "campaign": "c",
        "vehicle": "Loco",
        "configuration": "4.2",
        "features": "F: <yes>",
        "extent": "<all-cases>",
        "esc-types": "<type-shown>: X",
        "cases-passed": "1 <of> 1",
        "by-status": "<ok>: 1 · <okmb>: 0 · <nok>: 0 · <incomplete>: 0 · <stale>: 0 · <not-run>: 0 · <not-applicable>: 0",
        "checks": "<check-as-specified>: 1 · <check-not-as-specified>: 0 · <check-open>: 0",
        "passes-by-evidence": "<line>: 1 · <laboratory>: 0 · <replay>: 0",
        "deviations": "<ending-open>: 0 · <ending-retested>: 0 · <ending-settled>: 0 · <ending-withdrawn>: 0 · <conditions>: 0",
        "runs-carried-over": "0",
        "vehicle-software": "Loco, cab 2 (1×)",
        "rbc-software": "RBC 7 (1×)",
        "evidence-lacking": "0",
        "still-missing": "<nothing-missing>",
        "provenance": f"<commit>: c0ffee · <work-tree>: <clean> · <tool>: tcdsl {__version__}, 01.06.2022",
    }


@pytest.mark.parametrize(
    ("left_out", "named"),
    [
        ({"number": ""}, "1 (<statement-number>)"),
        ({"applicant": "", "applicant_address": ""}, "1 (<applicant>)"),
        ({"published_types": {}}, "1 (<statement-types>)"),
        ({"former_statement": None}, "1 (<former-statement>)"),
        ({"former_statement": True}, "1 (<former-statement>)"),
        ({"day": None, "signatory": ""}, "2 (<statement-date>, <statement-signature>)"),
    ],
)
def test_the_summary_names_the_fields_of_the_statement_that_have_a_blank(left_out, named):
    found = complete(statement=replace(STATED, **left_out))
    assert found["still-missing"] == f"<blanks-in-statement>: {named}{{open}}"


def test_the_summary_with_no_run_and_no_vehicle():
    found = summary(campaign=DEFAULT, deleted=["r.toml"], referenced=frozenset("ab"))
    keys = ("vehicle", "rbc-software", "evidence-lacking", "deleted-records", "still-missing")
    assert [found[key] for key in keys] == [
        "<no-vehicle>",
        "–",
        "0 · <referenced>: 2",
        "1 (r.toml)",
        "<open-checks>: 1 (T) · <missing-vehicle>{open}",
    ]


def test_the_summary_of_a_campaign_that_names_its_scope():
    campaign = replace(
        CAMPAIGN, esc_types=("X", "Y"), cases=("T",), features={"F": False, "G": True}
    )
    found = summary(campaign=campaign)
    assert [found[key] for key in ("features", "extent", "esc-types", "still-missing")] == [
        "F: <no>, G: <yes>",
        "X, Y, T",
        "<type-not-shown>: X, Y",
        "<open-checks>: 1 (T) · <types-without-check>: 1 (Y)"
        " · <blanks-in-statement>: 10 (<statement-number>, <applicant>, <subsystem>, …)"
        " · <missing-configuration>{open}",
    ]


def test_what_limits_a_type_that_is_shown():
    draft = case("T", header="  status: draft\n")
    runs = [run("a", draft, 3, "replay", **NOK), run("b", draft, 4, "replay")]
    assert summary(runs, [close("a", "Slowly")], [draft])["esc-types"] == (
        "<type-shown>: X (<conditions>: 1; <replay-only>: 1; <draft-cases>: 1)"
    )


@pytest.mark.parametrize(
    ("git", "commit", "tree"),
    [
        (GitState("", TreeState.NO_GIT), "<no-git>", "<unknown>"),
        (GitState("", TreeState.DIRTY), "<no-commit>", "<dirty>"),
        (GitState("", TreeState.UNKNOWN, "not yours"), "<unknown>", "<unknown>: not yours"),
        (GitState("c0", TreeState.IGNORED, "a.log"), "c0", "<ignored>: a.log"),
    ],
)
def test_the_provenance(git, commit, tree):
    found = complete(git)
    assert found["provenance"].split(" · ")[:2] == [f"<commit>: {commit}", f"<work-tree>: {tree}"]
    assert found["still-missing"] == "<missing-commit>{open}"


def fault(case, file, run=""):
    return Fault(case, Flag(FlagCode.NO_RECORD, detail=file), run)


def test_the_summary_names_five_faults_or_four_and_the_cases():
    faults = [fault("", "1"), fault("T", "2"), fault("T", "2"), *(fault("U", n) for n in "3456")]
    four = "<flag-no-record> (1)\nT: <flag-no-record> (2)\nU: <flag-no-record> (3)\nU: <flag-no-record> (4)\n"
    assert summary(faults=faults[:-1])["faults"] == four + "U: <flag-no-record> (5){bad}"
    assert summary(faults=faults)["faults"] == four + "<further-faults>: T, U{bad}"


def test_the_table_of_faults():
    faults = [fault("", "1"), fault("T", "2", "a"), fault("T", "3", "gone")]
    found = facts([run("a")], faults=faults, deleted=["r.toml"])
    listing = faults_listing(found)
    assert (listing.sheet, listing.head) == ("<faults>", ("<testcase>", "<run>", "<findings>"))
    assert rows(listing) == [
        "– |  | <flag-no-record> (1){bad}",
        "T | <run> 1{<run> 1>run_1} | <flag-no-record> (2){bad}",
        "T | gone | <flag-no-record> (3){bad}",
        "– |  | <deleted-records>: r.toml",
    ]
    assert listing in dossier_document(found.dossier, STYLE, "de").parts


def log(name, state, was_handed_in=True, sha256="5a"):
    return EvidenceFile(FileRole.LOG, name, sha256, FileState(state), was_handed_in)


FILES = (
    log("here", "present"),
    log("large", "present"),
    log("late", "present", False),
    log("changed", "altered"),
    log("lost", "missing"),
    log("named", "missing", False, ""),
)


def test_the_table_of_files():
    found = facts([replace(run("a"), files=FILES)], referenced=frozenset({"large"}))
    assert [row.removeprefix("1{1>run_1} | T | ") for row in rows(evidence_listing(found))] == [
        "changed | 5a | <altered>{bad}",
        "lost | 5a | <missing>{bad}",
        "named | – | <missing>, <not-handed-in>{open}",
        "here | 5a | <present>{good}",
        "large | 5a | <referenced>{remark}",
        "late | 5a | <present>, <handed-in-later>{remark}",
    ]
    assert (
        summary([replace(run("a"), files=FILES)])["evidence-lacking"]
        == "3 (<logs-not-handed-in>: 1)"
    )


def test_what_is_missing_before_signing():
    draft = case("T", header="  status: draft\n")
    runs = [
        replace(run("a", draft, p_date=None, p_tester=None), files=FILES, requirements={}),
        run("b", draft, evidence="replay", p_tester=None, **NOK),
    ]
    assert missing_points(facts(runs, cases=[draft], faults=[fault("", "1")], listed=1)) == [
        "<faults>: 1",
        "<open-deviations>: 1 (D-b)",
        "<changed-requirements>: 1 (REQ.001.1)",
        "<draft-cases>: 1 (T)",
        "<runs-without-date>: 1 (<run> 1)",
        "<runs-without-tester>: 1 (<run> 1)",
        "<runs-without-rbc>: 1 (<run> 1)",
        "<logs-not-handed-in>: 1 (named)",
        "<blanks-in-statement>: 10 (<statement-number>, <applicant>, <subsystem>, …)",
        "<missing-configuration>",
    ]
    campaign = replace(CAMPAIGN, configuration="4.2", statement=STATED)
    no_rbc = dossier([run_of(T, campaign)], campaign=campaign)
    assert missing_points(Facts(no_rbc, STYLE, "de")) == ["<runs-without-rbc>: 1 (<run> 1)"]
    assert missing_points(Facts(no_rbc, replace(STYLE, omitted=("rbc",)), "de")) == []
    assert [counted(names) for names in ("ABACD", "ABCDE")] == ["4 (A, B, C, D)", "5 (A, B, C, …)"]


def test_a_pass_that_is_held_back_by_failures_and_a_fault():
    passed = replace(run("c", day=6), requirements={})
    runs = [
        run("a", OLD, 4, "replay", **NOK),
        replace(run("b", OLD, 5, "replay", **NOK), faults=(Flag(FlagCode.FORM_MISSING),)),
        passed,
    ]
    found = facts(runs, listed=1)
    assert rows(cases_listing(found)) == [
        "T\nCase T | 1.0 | <incomplete>{open} | <ok>{good} | – | <stale>{open} | <flag-form-missing>; <failure-stands> (<run> 1, <run> 2){<run> 1>run_1}{<run> 2>run_2}"
    ]
    assert rows(requirements_listing(found)) == [
        "REQ.001.1 | It halts. | <pending>{open} | T, <step> 1: <open>, <text-changed> – <run> 3 (<ok>, <line>, 06.04.2022, Team)\nT: <incomplete>{<run> 3>run_3}"
    ]


def test_requirements_with_no_list_and_no_run():
    cases = [T, case("U", requirement="see REQ.001.2"), case("V", requirement="see REQ.001.2")]
    found = facts(cases=cases)
    assert rows(coverage_listing(found)) == [
        "REQ | <unknown> | 0 | 0 | 1 | <unknown> | 0 | <unknown>"
    ]
    assert [row.rpartition(" | ")[2] for row in rows(requirements_listing(found))] == [
        "<mentioned>: U: 1; V: 1",
        "T, <step> 1: <not-run>",
    ]


def test_decisions_that_are_withdrawn_or_cover_several_things():
    changes = (Change("step 1", "", "new"), Change("step 2", "old", ""))
    seen = (NOTE, Addition(AdditionKind.INK, ""))
    decisions = [
        decision("reviewed", "a", changes=changes, seen=seen),
        decision("withdraw", "D", id="E"),
    ]
    assert rows(decisions_listing(facts([run("a")], decisions))) == [
        "D | 01.05.2022 | Office | T, <run> 1: <decision-reviewed> (<not-in-force>){<run> 1>run_1} | Because | step 1: – → new\nstep 2: old → –\n<addition-comment> (H14): late\n<addition-ink>",
        "E | 01.05.2022 | Office | T, D: <decision-withdraw> | Because | ",
    ]


def test_the_frame_of_a_dossier_with_no_runs():
    document = dossier_document(dossier(campaign=replace(CAMPAIGN, sample=True)), STYLE, "de")
    frame = (
        document.title,
        document.language,
        document.date,
        document.head,
        document.mark,
        document.foot,
    )
    foot = (f"tcdsl {__version__}", "01.06.2022")
    assert frame == ("<dossier>", "de", date(2022, 6, 1), "Trials · c", "<made-up>", foot)
    assert document.parts[-2:] == (Heading("<evidence-files>"), Paragraph("<none>"))


def test_the_titles_of_the_transcripts():
    unfinished, unknown = run("a", result=None), replace(run("c", day=6), handout=None)
    runs = [unfinished, run("b"), unknown, run("d", day=7, evidence="replay")]
    annexes = transcripts(facts(runs, [decision("withdraw", "d")]))
    assert [(a.title, a.head, a.anchor) for a in annexes] == [
        (
            "<run> 2: T_v1.0, <line>, 04.04.2022",
            "T_v1.0 · <run> 2 (<ok>) · <transcript>",
            "transcript_2",
        ),
        (
            "<run> 4: T_v1.0, <replay>, 07.04.2022",
            "T_v1.0 · <run> 4 (<ok>, <decision-withdraw>) · <transcript>",
            "transcript_4",
        ),
    ]


def transcript(case, campaign=CAMPAIGN, is_exact=True, **changes):
    shown = run("a", case)
    shown = replace(shown, handout=replace(shown.handout, is_exact=is_exact), **changes)
    (annex,) = transcripts(facts([shown], cases=[case], campaign=campaign))
    return annex.form


def header_of(form):
    return {row.label: [(line.kind, line.text) for line in row.lines] for row in form.header}


EN = builtin_labels("en")
DESCRIBED = case("T", header="  status: draft\n  author: Office\n  scope: Level 2\n")


def test_a_transcript_has_the_marks_and_what_was_added():
    form = transcript(DESCRIBED, replace(CAMPAIGN, sample=True), additions=(NOTE,))
    assert form.mark == f"<made-up> · {EN['draft'].upper()}"
    flag = Flag(FlagCode.NOT_REVIEWED, "1", addition=NOTE)
    assert header_of(form)[EN["findings"]] == [("text", words.flag_text(flag, EN))]
    assert EN["findings"] not in header_of(transcript(DESCRIBED))


def test_a_transcript_shows_no_more_than_the_fingerprint_vouches_for():
    exact, assumed = transcript(DESCRIBED), transcript(DESCRIBED, is_exact=False)
    assert header_of(exact).keys() - header_of(assumed).keys() == {
        EN["author"],
        EN["campaign"],
        EN["status"],
        EN["esc-type"],
    }
    assert header_of(assumed)[EN["note"]] == [("text", EN["header-unknown"])]
    assert (assumed.mark, assumed.history) == (
        "",
        replace(exact.history, rows=(("1.0", "", "", ""),)),
    )


def test_a_transcript_names_a_picture_that_was_not_kept():
    lost = tuple(
        Figure(T.title, caption, None) for caption in (T.title, replace(T.title, value=""))
    )
    whole = run("a")
    shown = replace(
        whole, handout=replace(whole.handout, case=replace(T, figures=lost)), fingerprint="f" * 64
    )
    (annex,) = transcripts(facts([shown]))
    note = EN["figure-not-kept"]
    assert header_of(annex.form)[EN["figure"]] == [("text", f"Case T {note}"), ("text", note)]
    assert annex.form.stamp.fingerprint == "f" * 64


def test_answers_in_the_language_of_their_form():
    shown = replace(run("a"), answers={"s1": "ok", "rec_t": 2.5, "p_date": "2022-04-04"})
    assert words.shown_answers(shown, "de") == {"s1": "ok", "rec_t": "2,5", "p_date": "04.04.2022"}
    assert words.shown_answers(replace(shown, answers={"p_date": "May"}), "de") == {"p_date": "May"}


def statement(dossier):
    document = statement_document(dossier, STYLE, "de")
    fields = {
        row[1].runs[0][1].strip("<>"): row[2].replace(BLANK, "_") for row in document.parts[2].rows
    }
    return fields, [part.text for part in document.parts[6:] if isinstance(part, Paragraph)]


def test_a_statement_of_which_nothing_is_known():
    faulty = replace(run("a", **NOK), faults=(Flag(FlagCode.FORM_MISSING),))
    cases = [T, case("W"), case("Z"), U]
    campaign = replace(CAMPAIGN, esc_types=("X", "Y"), cases=("U",))
    fields, paragraphs = statement(dossier([faulty], cases=cases, campaign=campaign))
    assert fields == {
        "statement-number": "_",
        "applicant": "<business-name>: _\n<address>: _",
        "subsystem": "<name>: Loco\n<configuration>: _\n<identification>: _",
        "statement-types": "<none>\n<not-covered>: X – <type-not-shown>\n<not-covered>: Y – <type-not-shown>",
        "notified-body": "<business-name>: _\n<registration-number>: _\n<address>: _",
        "statement-reports": "_",
        "statement-conditions": "_",
        "ic-statements": "_",
        "former-statement": "☐ <yes>    ☐ <no>",
        "statement-date": "_",
        "statement-signature": "<signatory>: _\n\n<signature>: _",
    }
    assert paragraphs == [
        "X – <open-checks>: W, Z; <open-deviations>: D-a; <check-not-as-specified>: T; <faults>: T",
        "Y – <required-checks>: 0",
        "<no-type> – <open-checks>: U",
        "<no-conditions>",
        "<statement-enclosures>",
    ]


def stating(statement):
    whole = mixed()
    campaign = replace(CAMPAIGN, configuration="4.2", statement=statement, sample=True)
    return replace(whole, progress=replace(whole.progress, campaign=campaign))


def test_a_statement_of_which_all_is_known():
    known = Statement(
        "S-1", "Maker", "Street", "Unit", "Id", {}, "Body", "0000", "Road", ("R-1", "R-2"), "Annex",
        ("IC-1", "IC-2"), True, "S-0", date(2022, 6, 3), "Head",
    )  # fmt: skip
    assert list(statement(stating(known))[0].values()) == [
        "S-1",
        "<business-name>: Maker\n<address>: Street",
        "<name>: Unit\n<configuration>: 4.2\n<identification>: Id",
        "X (<as-published>: _) – <type-shown> (<conditions>: 1)",
        "<business-name>: Body\n<registration-number>: 0000\n<address>: Road",
        "R-1\nR-2",
        "Annex\n<conditions-below>: D-a, D-h",
        "IC-1\nIC-2",
        "<yes>: S-0",
        "03/06/2022",
        "<signatory>: Head\n\n<signature>: _",
    ]
    document = statement_document(stating(known), STYLE, "de")
    frame = (document.date, document.mark, document.foot[1])
    assert frame == (date(2022, 6, 1), "<made-up> · <DRAFT>", "01.06.2022")


@pytest.mark.parametrize(("former", "text"), [(True, "<yes>: _"), (False, "<no>")])
def test_a_former_statement_with_no_number(former, text):
    assert statement(stating(Statement(former_statement=former)))[0]["former-statement"] == text


def test_the_outline_of_a_dossier():
    whole = replace(stating(Statement(ic_statements=("IC-1", "IC-2"))), deleted=["r.toml"])
    document, outline = dossier_document(whole, STYLE, "de"), []
    for part in document.parts:
        if isinstance(part, Heading):
            outline.append(f"{'page ' if part.new_page else ''}#{part.text}")
        elif isinstance(part, Paragraph):
            outline.append(f"{'kept ' if part.keep else ''}{part.text}")
        elif isinstance(part, Listing):
            assert len(part.widths) == (len(part.head) or 2) and min(part.widths) > 0
            outline.append(part.sheet)
        elif isinstance(part, Chart):
            outline += [f"{bar.label}={bar.count}{{{bar.tone}}}" for bar in part.bars[::6]]
        else:
            outline += part.names if isinstance(part, Signatures) else [part.kind]
    assert " ".join(outline) == (
        "<disclaimer> <summary> <dossier-signers> page #<contents> chapters"
        " #<esc-types> kept <types-method> <esc-types> <ic-statements-note> IC-1; IC-2"
        " #<checks> kept <checks-method> <checks>"
        " #<deviations> kept <deviations-method> <deviations> #<conditions> <conditions>"
        " #<testcases> kept <status-method> <testcases> <ok>=2{good} <not-applicable>=1{none}"
        " #<runs> <runs> #<further-findings> <further-findings> #<decisions> <decisions>"
        " #<coverage> <coverage> #<requirements> kept <outcome-method> <requirements>"
        " #<evidence-files> <none> #<faults> <faults> #<annexes> contents"
    )
    assert len(document.annexes) == 8


def test_open_deviations_come_first_and_a_former_id_is_shown_as_the_present_one():
    renamed = case("T", header="  formerly: S\n  status: draft\n")
    okmb = {"result": "okmb", "p_remarks": "late"}
    answers = [NOK, okmb, NOK]
    runs = [
        run_of(replace(renamed, id="S"), DEFAULT, id=id, p_line=id, p_date="2022-04-04", **each)
        for id, each in zip("abc", answers, strict=True)
    ]
    found = facts(
        [*runs, run_of(case("W"), id="d", **NOK)], [close("a", "Slowly")], [renamed], DEFAULT
    )
    register = register_listing(found).rows
    assert [row[0].runs for row in register] == [(("strong", f"D-{id}"),) for id in "cbda"]
    assert [shown(cell) for cell in register[0][-2:]] == [
        "<vehicle>: <not-stated>\n<field-rbc>: <not-stated>",
        "<ending-open>{open}",
    ]
    assert register[0][1].runs == (("", "T v1.0\n<run> 2 (<line>, 04.04.2022)"),)
    assert rows(types_listing(found)) == ["X | 1 | 0 | 1 | 0 | 3 | 1 | <type-not-shown>{open}"]
    check, former = checks_listing(found).rows
    assert check[1].runs == (("strong", "T"), ("", " v1.0\nCase T"))
    assert check[-1].runs == (
        ("", "D-a: <ending-settled>\nD-c: <ending-open>\nD-b: <ending-open>"),
    )
    assert list(map(shown, former)) == [
        "X",
        "W\n<former-check>",
        "–",
        "–",
        "",
        "D-d: <ending-open>{D-d>D_d}",
    ]
    (row,) = cases_listing(found).rows
    assert (row[0].runs, shown(row[-1])) == ((("strong", "T"), ("", "\nCase T")), "<draft>")
    assert runs_listing(found).rows[0][0].runs == (("", "1"),)
    assert (
        "<ending-open>: 2 <nok>, 1 <okmb> · <ending-retested>: 0 · <ending-settled>: 1 <nok> · <ending-withdrawn>: 0 · <conditions>: 1"
        in [row[1] for row in summary_page(found)[1].rows]
    )


def test_coverage_counts_listed_requirements_and_this_vehicles_branches():
    branches = "    if F\n      - fast (REQ.001.2)\n    if not F\n      - slow (REQ.001.3)\n"
    text = text_of_case("T", "X", "REQ.001.1) (REQ.999.1) (OWN.001.1") + branches
    both = [case_of(text + "feature F: fast\n"), case("U")]
    found = facts([run("a", both[0], s1_c1=None), run("b", both[1])], cases=both, listed=101)
    assert rows(coverage_listing(found)) == [
        "OWN | <unknown> | 1 | 0 | 0 | <unknown> | 0 | <unknown>",
        "REQ | 101 | 2 | 0 | 0 | 99 | 0 | 1 %",
    ]
    proofs = {row[0]: row[3].runs[0][1] for row in requirements_listing(found).rows}
    first, second = (f"<step> 1: <ok> – <run> {n} (<ok>, <line>, 04.04.2022, Team)" for n in (1, 2))
    assert [proofs[f"REQ.001.{n}"] for n in (1, 2, 3)] == [
        f"T, {first}\nU, {second}",
        f"T, {first}",
        "",
    ]


def test_a_transcript_has_the_answers_in_the_language_of_its_case():
    form = transcript(replace(T, language="de"), answers={"result": "nok", "p_date": "2022-04-04"})
    assert {field.id: field.value for field in form.fields() if field.value} == {
        "result": "nok",
        "p_date": "04.04.2022",
    }
