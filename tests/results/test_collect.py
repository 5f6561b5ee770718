"""What `collect` tells the person who has brought a form."""

import pytest

from tcdsl.catalogue.files import Folder
from tcdsl.commands.advice import overview, runs_left_out
from tcdsl.results.strays import stray_runs
from tests.support.catalogues import write
from tests.support.documents import pdf_pages, squeeze
from tests.support.office import NOK, OK, without_hashes

SIGNED = '--by NAME --reason "…"'
LATER = {"p_date": "2026-03-12"}


@pytest.mark.parametrize(
    ("first", "second", "notes"),
    [
        (NOK, OK | LATER, ["this is run B; T is now ok"]),
        (
            OK | {"result": None},
            OK,
            ["this is run B; T is now ok", "it replaces the unfinished run A"],
        ),
        (
            OK,
            OK | {"result": None},
            [
                "this is run B; T is now ok",
                "it does not count: line run A of 2026-03-02 10:00 (ok) completes it",
            ],
        ),
        (
            OK | LATER,
            OK | {"s1": None},
            [
                "this is run B; T is now ok",
                "it does not count: line run A of 2026-03-12 10:00 (ok) is later, and counts",
                f"if that run or its date is wrong: tcdsl decide withdraw A {SIGNED}",
            ],
        ),
        (
            NOK,
            OK | LATER | {"s1": None},
            [
                "this is run B; T is now nok",
                "it does not count: line run A of 2026-03-02 10:00 (nok) does, because only a run that passes as a whole removes a failure",
                f"if that run is wrong: tcdsl decide withdraw A {SIGNED}",
            ],
        ),
        (
            NOK | {"p_date": None},
            OK,
            [
                "this is run B; T is now nok",
                "it does not count: line run A with no date (nok) does, because the dates and times do not show that this run began after that one had ended",
                f"if this form corrects that one: tcdsl decide withdraw A {SIGNED}",
                f"if both are parts of one test: tcdsl decide merge A B {SIGNED}",
                "if this is a re-test: add the dates and times to both forms, and collect them again",
            ],
        ),
        (
            OK,
            OK | LATER | {"p_onboard": "Loco B"},
            [
                "this is run B; T is now ok",
                "it does not count, because it is stale",
                "line run A of 2026-03-02 10:00 (ok) counts",
                f"test again on the present form; or, if the change does not matter: tcdsl decide carry-over B {SIGNED}",
            ],
        ),
        (
            NOK | LATER | {"p_onboard": "Loco B"},
            OK,
            [
                "this is run B; T is now incomplete",
                "the failure of line run A of 2026-03-12 10:00 (nok) stands until a later line run passes",
            ],
        ),
    ],
)
def test_where_the_case_stands_and_what_to_do(office, first, second, notes):
    a, said = office.collect(first).id, office.collect(second)
    assert [note.replace(a, "A").replace(said.id, "B") for note in said.notes] == notes
    assert (said.status, len(said.out.splitlines())) == (0, 1)


def test_text_outside_the_fields_is_quoted(office):
    said = office.collect(OK, beside="8 s late")
    assert without_hashes(said.out) == "T 1.0: incomplete, results/c/T_2026-03-02_#.toml\n"
    assert (
        said.notes[1]
        == f"look at what stands outside the fields, then: tcdsl decide reviewed {said.id} {SIGNED}"
    )
    assert "T: Step 2: Text outside the fields (Z" in said.err
    assert "): 8 s late – not reviewed yet" in said.err


@pytest.mark.parametrize(
    ("answers", "beside", "runs"),
    [
        ({"p_tester": "A", "p_date": "2026-03-02"}, None, 0),
        ({"p_remarks": " "}, None, 0),
        ({"p_remarks": "No signal"}, None, 1),
        ({"p_trackside": "Late"}, None, 1),
        ({"rec_t": 0}, None, 1),
        ({}, "Aborted", 1),
    ],
)
def test_what_makes_a_run(office, answers, beside, runs):
    assert len(office.collect(answers, beside=beside).out.splitlines()) == runs


def test_the_same_answers_with_a_new_remark_beside_them_are_a_new_run(office):
    office.collect(OK)
    assert "already collected" in office.collect(OK).out
    assert "already collected" not in office.collect(OK, beside="late").out
    assert office.row() == "incomplete"


def test_a_form_of_no_campaign_gets_a_warning(office):
    blank = office.blank(None)
    said = office.collect(OK, blank=blank)
    assert "this form names no campaign, so its run reaches no vehicle's dossier" in said.err
    assert "hint: collect it again with --campaign c\n" in said.err
    assert "--campaign" not in office.collect(OK, "--campaign", "default", blank=blank).err
    (office.folder / "campaigns/c.toml").unlink()
    assert "--campaign" not in office.collect(OK, blank=blank).err


def test_evidence_goes_to_the_runs_that_the_call_adds(office):
    write(office.folder, {"a.pdf": "a", "b.pdf": "b"})
    first, second = office.fill(NOK), office.fill(OK | LATER)
    office.run("collect", first)
    said = office.run("collect", first, second, "--evidence", "a.pdf")
    assert said.notes.count("kept with this run: a.pdf") == 1
    assert (
        office.run("collect", first, "--evidence", "b.pdf").notes[-1] == "kept with this run: b.pdf"
    )
    kept = [[each.name for each in judged.run.attachments] for judged in office.progress().runs()]
    assert kept == [["b.pdf"], ["a.pdf"]]
    said = office.collect({}, "--evidence", "a.pdf")
    assert (said.status, "no run was collected, so this file was not kept" in said.err) == (1, True)


def test_an_edited_record_gets_no_new_checksum(office):
    write(office.folder, {"a.pdf": "a"})
    office.collect(OK)
    office.edit(office.only("results/c/*.toml"), "It halts.", "It stops.")
    said = office.run("collect", "run1.xlsx", "--evidence", "a.pdf")
    assert (said.status, "this record was edited" in said.err) == (1, True)
    assert office.row().startswith("incomplete | The run record was edited")


@pytest.mark.slow
def test_report_names_a_fault_on_the_terminal_and_on_the_first_page(office):

    id = office.collect(OK).id
    form = office.only("results/c/forms/*/*")
    form.unlink()
    said = office.run("report", "--campaign", "c")
    name = form.relative_to(office.folder).as_posix()
    assert said.out == "incomplete     T 1.0\n"
    assert (
        f"warning[evidence]: T cannot pass, run {id}: the stored form is missing\n  ┌ {name}"
        in said.err
    )
    page = squeeze(pdf_pages(office.folder / "build/report/c/dossier.pdf")[0])
    assert squeeze(f"Faults in the evidence T: The stored form is missing ({name})") in page


@pytest.mark.slow
def test_a_nok_of_no_campaign_stands_on_page_1_until_it_is_collected_into_one(office):
    office.collect(OK)
    form = office.fill(NOK, office.blank(None))
    office.run("collect", form)
    line = squeeze("Runs of no campaign, which do not count here: 1 (T 2026-03-02 nok)")
    for is_stray in (True, False):
        said = office.run("report", "--campaign", "c")
        page = squeeze(pdf_pages(office.folder / "build/report/c/dossier.pdf")[0])
        assert (line in page, "belong to no campaign" in said.err) == (is_stray, is_stray)
        assert office.run("verify", "build/report/c").status == 0
        office.run("collect", form, "--campaign", "c")


def test_which_runs_are_strays(office):
    folder = Folder(office.folder)
    office.collect(OK)
    assert stray_runs(folder, "c") == {}
    moved = office.fill(OK | {"p_tester": "Another team"}, office.blank(None))
    office.run("collect", moved)
    office.collect({"s1": "nok"}, blank=office.blank(None))
    assert stray_runs(folder, "c") == {"default": ["T 2026-03-02 ok", "T"]}
    assert stray_runs(folder, "default") == {}
    office.run("collect", moved, "--campaign", "c")
    unreadable = {"results/renamed/a.toml": "", "campaigns/d.toml": "", "results/d/a.toml": ""}
    write(office.folder, unreadable)
    assert stray_runs(folder, "c") == {"default": ["T"], "renamed": ["results/renamed"]}


def test_runs_that_reach_no_status_are_named(office):
    office.collect(NOK)
    office.collect(NOK, blank=office.blank(None))
    write(office.folder, {"results/renamed/a.toml": ""})
    office.edit("t.tc", "testcase T", "testcase U")
    warnings = runs_left_out(office.progress(), stray_runs(Folder(office.folder), "c"))
    assert [(d.file, d.hint) for d in warnings] == [
        ("results/c", "if the case was renamed, add `formerly` to it"),
        ("results/default", "if one is of this vehicle, collect its form with --campaign c"),
        (
            "results/renamed",
            "if the campaign was renamed, give it its old name again: campaigns/renamed.toml",
        ),
    ]


def test_two_halves_of_a_test_are_offered_a_merge(office):
    first = office.collect(OK | {"s2": None, "result": None})
    second = office.collect(OK | LATER | {"s1": None, "p_tester": "Team 2"})
    command = f"tcdsl decide merge {first.id} {second.id} {SIGNED}"
    assert second.notes == [
        f"this is run {second.id}; T is now incomplete",
        f"if both incomplete runs are parts of one test: {command}",
    ]


def test_decide_says_why_a_case_still_does_not_pass(office):
    passed, failed = office.collect(OK), office.collect(NOK | LATER)
    office.edit("t.tc", "approaches", "comes near")
    again = "test again on the present form; or, if the change does not matter: tcdsl decide"
    assert office.decide("carry-over", passed.id).notes == [
        f"the failure of line run {failed.id} of 2026-03-12 10:00 (nok) stands until a later line run passes",
        f"{again} carry-over {failed.id} {SIGNED}",
    ]
    assert office.decide("carry-over", failed.id).notes == []


def test_the_overview_of_a_report(office):
    office.edit("t.tc", "  goal:", "  esc-type: X\n  goal:")
    assert overview(office.progress()) == ["ESC type X: not shown"]
    run = office.collect(OK).id
    assert overview(office.progress()) == ["ESC type X: shown"]
    slow = office.collect(OK | LATER | {"rec_t": 9}).id
    assert overview(office.progress()) == [
        f"T: run {slow}: Step 2: Value beyond its bound (Delay: 9 s)",
        f"T: the failure of line run {slow} of 2026-03-12 10:00 (incomplete) stands until a later line run passes",
        f"open until a re-test passes or `tcdsl decide close`: D-{slow}",
        "ESC type X: not shown",
    ]
    assert office.collect(OK | {"p_date": "2026-03-13", "rec_t": None}).notes[1] == (
        f"it does not count: line run {slow} of 2026-03-12 10:00 (incomplete) does,"
        " because its re-test must state each value that has a limit: Delay"
    )
    retest = office.collect(OK | {"p_date": "2026-03-14"}).id
    office.edit("t.tc", "approaches", "comes near")
    stale, result = overview(office.progress())
    assert stale.startswith(f"T: test again on the present form; or, if the change does not matter: tcdsl decide carry-over {run} {slow} ")  # fmt: skip
    assert (retest in stale, result) == (True, "ESC type X: not shown")
