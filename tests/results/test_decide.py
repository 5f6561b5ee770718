"""`tcdsl decide`: what each decision covers, and what is refused."""

import shutil
import tomllib
from datetime import date, datetime

import pytest

from tcdsl.model.diagnostic import InputError
from tcdsl.results.requirements import requirement_status
from tcdsl.trace.coverage import coverage_of
from tests.support.catalogues import ROOT, write
from tests.support.office import CASE, FILES, NOK, OK, Office, without_hashes

DECISION = f"results/c/decisions/{date.today()}"


def requirement(office):
    progress = office.progress()
    (covered,) = coverage_of([progress.standings["T"].case], {}).requirements
    return requirement_status(covered, progress.standings, progress.campaign)


def message(said):
    """The first line of a refusal."""
    return said.status, without_hashes(
        said.err.splitlines()[0].partition(": ")[2].removeprefix("error: ")
    )


def test_a_run_is_named_by_its_id_or_its_file(office):
    id = office.collect(NOK).id
    record = office.only("results/c/*.toml")
    for name in (id, id[:4].upper(), record, record.name, "results/c/*.toml"):
        said = office.run("decide", "withdraw", name, "--by", "A", "--reason", "B", "--dry-run")
        assert said == (0, f"withdraw {id} of T: not written\nT would be not-run\n", "")
    assert office.row() == "nok"


def test_a_decision_is_a_file_of_its_own(office):
    id = office.collect(NOK).id
    said = office.decide("withdraw", id)
    path = office.only("results/c/decisions/*")
    stored = tomllib.loads(path.read_text(encoding="utf-8"))
    assert (
        said.out
        == f"withdraw {id} of T: {DECISION}_withdraw_{id}_{stored['id']}.toml\nT is now not-run\n"
    )
    assert datetime.fromisoformat(stored.pop("made")).date() == date.today()
    assert {key: stored[key] for key in stored.keys() - {"id", "checksum"}} == {
        "format": 1,
        "kind": "withdraw",
        "case": "T",
        "about": [id],
        "by": "Office",
        "reason": "As agreed",
    }
    assert office.row() == "not-run"
    assert office.decide("withdraw", stored["id"]).out.endswith("T is now nok\n")
    assert office.row() == "nok"


def test_a_decision_that_was_edited_or_whose_run_is_gone(office):
    office.collect(OK | {"p_date": "2026-03-01"})
    office.decide("withdraw", office.collect(NOK).id)
    assert office.row() == "ok"
    path = office.only("results/c/decisions/*")
    office.edit(path, "As agreed", "Because")
    assert office.row() == f"nok | A decision was edited ({DECISION}_withdraw_#_#.toml)"
    office.edit(path, "Because", "As agreed")
    office.only("results/c/*03-02*.toml").unlink()
    office.only("results/c/forms/*/run2.xlsx").unlink()
    assert (
        office.row()
        == f"incomplete | A decision names a run that is gone ({DECISION}_withdraw_#_#.toml)"
    )
    path.write_text('made = "once"')
    with pytest.raises(InputError) as raised:
        office.progress()
    missing = [
        f"the decision has no `{key}`" for key in ("id", "kind", "case", "about", "by", "reason")
    ]
    assert [(d.code, d.message, d.hint) for d in raised.value.diagnostics] == [
        ("run-record", text, "restore the file from git")
        for text in [*missing, "`made` is not a date with a time"]
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "covered"),
    [
        (
            "t.tc",
            "symbol appears",
            "symbol is shown",
            "step 2: - The symbol appears → - The symbol is shown",
        ),
        ("t.tc", "  - approaches\n", "  - approaches\n  - slowly\n", "step 1: – → - slowly"),
        ("t.tc", "version: 1.0", "version: 1.1", "Version: 1.0 → 1.1"),
        ("campaigns/c.toml", "4.2", "5.0", "Configuration: Loco A, SW 4.2 → Loco A, SW 5.0"),
        ("l.csv", "It halts.", "It stops.", "REQ.001.1: It halts. → It stops."),
    ],
)
def test_a_carry_over_shows_the_change_and_covers_exactly_that(office, file, old, new, covered):
    id = office.collect(OK).id
    office.edit(file, old, new)
    assert requirement(office) == "pending"
    said = office.decide("carry-over", id)
    assert said.out.splitlines()[1:] == [f"  {covered}", "T is now ok"]
    (decision,) = office.progress().decisions.all
    assert [f"{c.what}: {c.old or '–'} → {c.new}" for c in decision.changes] == [covered]
    assert (office.row(), requirement(office)) == ("ok", "passed")
    assert office.progress().runs()[0].carried_over_by == (decision,)
    office.edit(file, new, new.replace("slowly", "fast") if "slowly" in new else f"{new}1")
    assert requirement(office) == "pending"


def test_a_requirement_is_passed_again_by_a_run_after_its_change(office):
    blank = office.blank()
    office.collect(OK, blank=blank)
    office.edit("l.csv", "It halts.", "It  halts. ")
    assert requirement(office) == "passed"
    office.edit("l.csv", "halts", "stops")
    assert (office.row(), requirement(office)) == ("ok", "pending")
    office.collect(OK | {"p_others": "Team 2"}, blank=blank)
    assert requirement(office) == "pending"
    office.collect(OK | {"p_date": "2026-03-09"}, blank=blank)
    assert requirement(office) == "passed"


SYMBOL, SOUND = "    - The symbol appears\n", "    - A sound is heard\n"


@pytest.mark.parametrize(
    ("old", "new", "reasons"),
    [
        (SOUND, SOUND + "    - A light\n", "checkpoint 3 of step 2 is new"),
        (SOUND, "", "checkpoint 2 of step 2 is gone"),
        (
            SYMBOL + SOUND,
            SOUND + SYMBOL,
            "checkpoint 1 of step 2 has moved; checkpoint 2 of step 2 has moved",
        ),
        ("mode: FS", "mode: OS", "checkpoint 1 of step 1 now expects something else"),
        ("[s]", "[min]", "the record `t` now expects something else"),
        (
            "step 1\n",
            "step 1a\n",
            "step 1a is new; checkpoint 1 of step 1a is new; step 1 is gone; checkpoint 1 of step 1 is gone",
        ),
        (
            "step 1\n",
            "preconditions\n  - At rest\nstep 1\n",
            "checkpoint 1 of the preconditions is new",
        ),
    ],
)
def test_a_carry_over_is_refused_where_the_answers_no_longer_fit(office, old, new, reasons):
    id = office.collect(OK).id
    office.edit("t.tc", old, new)
    expected = f"run # cannot be carried over, because its answers no longer fit: {reasons}"
    assert message(office.decide("carry-over", id)) == (1, expected)
    assert office.row() == "stale"


def test_other_features_ask_other_questions(office):
    branches = (
        CASE.replace(SOUND, "    if F\n  " + SOUND + "    optional\n      - A light\n")
        + "feature F: fast\n"
    )
    write(
        office.folder,
        {"t.tc": branches, "campaigns/c.toml": FILES["campaigns/c.toml"] + "features.F = false"},
    )
    id = office.collect(OK).id
    office.edit("campaigns/c.toml", "false", "true")
    assert message(office.decide("carry-over", id))[1].endswith(
        "fit: checkpoint 2 of step 2 is new"
    )
    office.edit("campaigns/c.toml", "true", "false")
    office.edit("t.tc", "      - A light\n", "      - A light\n      - A smell\n")
    assert office.decide("carry-over", id).status == 0


def test_no_decision_turns_a_nok_into_an_ok(office):
    failed = office.collect(NOK, beside="late").id
    office.edit("t.tc", "symbol appears", "symbol is shown")
    passed = office.collect(OK).id
    for kind, *ids in (("reviewed", failed), ("carry-over", failed), ("merge", failed, passed)):
        assert office.decide(kind, *ids).status == 0
        assert office.progress().find(failed)[1].status_as_run == "nok"
    assert office.row() == "nok"


def test_reviewed_shows_the_text_and_lets_the_run_pass(office):
    id = office.collect(OK, beside="8 s late").id
    lines = office.decide("reviewed", id).out.splitlines()
    assert (lines[1].partition(": ")[2], lines[2], office.row()) == (
        "8 s late",
        "T is now ok",
        "ok",
    )
    assert message(office.decide("reviewed", id)) == (
        1,
        "run # has nothing that is still to be looked at",
    )


def test_a_merge_can_be_extended(office):
    parts = [{"s1": "ok"}, {"s2": "ok", "rec_t": 1}, {"result": "ok"}]
    a, b, c = (office.collect(part | {"p_date": "2026-03-02"}).id for part in parts)
    assert office.decide("merge", a, b).out.endswith("T is now incomplete\n")
    assert office.decide("merge", b, c).out.endswith("T is now ok\n")
    assert {run.id for run in office.progress().standings["T"].counting["line"].run.members} == {
        a,
        b,
        c,
    }


def test_what_is_refused_writes_nothing(office):
    write(office.folder, {"u.tc": CASE.replace("testcase T", "testcase U")})
    unfinished, a = office.collect(OK | {"result": None}).id, office.collect(OK).id
    other_case = office.collect(OK, blank=office.blank(case="U")).id
    stale = office.collect(OK | {"p_onboard": "Tram"}).id
    refusals = {
        ("merge", a): (2, "a merge needs at least two runs"),
        ("merge", a, other_case): (1, "run # is of U, but run # of T"),
        ("merge", a, stale): (
            1,
            "run # is of another wording, version or configuration than run #",
        ),
        ("merge", a, unfinished): (1, "run # was replaced by the form that completes it"),
        ("carry-over", stale, a): (1, "run # needs no carry-over: nothing has changed"),
        ("withdraw", a, "zzz"): (
            2,
            "there is no run `zzz`; give a record's file, or the ID that collect and the dossier print",
        ),
    }
    assert {call: message(office.decide(*call)) for call in refusals} == refusals
    said = office.run("decide", "withdraw", a, "--by", " ", "--reason", "x")
    assert message(said) == (2, "--by needs a text: the dossier prints it")
    assert not (office.folder / "results/c/decisions").exists()


@pytest.mark.parametrize(
    ("old", "new", "last_line"),
    [
        (
            "Ein Ton erklingt",
            "Ein Ton ertönt",
            "  Schritt 1: ☐ Ein Ton erklingt → ☐ Ein Ton ertönt",
        ),
        ("      - Ein Ton erklingt\n", "      - Ein Ton erklingt\n      - Ein Licht\n", "is new"),
        (
            "Testende\n  Betriebsart: FS",
            "Testende\n  Betriebsart: OS",
            "checkpoint 1 of the postconditions now expects something else",
        ),
    ],
)
def test_a_run_of_format_1_is_compared_by_its_own_form(tmp_path, old, new, last_line):
    office = Office(shutil.copytree(ROOT / "tests/formats/1/catalogue", tmp_path / "old"), {})
    office.edit("fall.tc", old, new)
    said = office.decide("carry-over", office.only("results/k/*.toml"))
    if said.status == 0:
        assert said.out.splitlines()[1:] == [last_line, "Alt_1 is now ok"]
    else:
        assert message(said)[1].endswith(last_line)
