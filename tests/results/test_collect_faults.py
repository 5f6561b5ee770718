"""All that `collect` says of files that it cannot keep as they are, and what it keeps all the same."""

import hashlib

import pytest

from tcdsl.catalogue.location import locate
from tcdsl.catalogue.settings import Scenarios
from tcdsl.checks.inspection import inspect
from tcdsl.commands.collect import collect
from tcdsl.model.diagnostic import InputError, Span, error, warning
from tests.support.catalogues import write
from tests.support.links import make_link
from tests.support.office import FILES, NOK, OK, Office

DAY = "time;level;mode\n" + "".join(f"2.3.26 10:{minute:02};2;FS\n" for minute in range(40))


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("forms"))
    names = {
        "ok.xlsx": office.fill(OK),
        "nok.xlsx": office.fill(NOK),
        "blank.xlsx": office.fill({}),
        "of none.xlsx": office.fill(OK, office.blank(None)),
    }
    return {name: (office.folder / file).read_bytes() for name, file in names.items()}


@pytest.fixture
def office(tmp_path, forms):
    return Office(tmp_path.resolve(), FILES | forms | {"day.csv": DAY, "a.log": "a"})


def collected(office, *names, campaign=None, evidence=(), recording=None):
    files, evidence = ([office.folder / name for name in each] for each in (names, evidence))
    inspection = inspect(locate([office.folder]))
    return collect(inspection, files, campaign, evidence, recording and office.folder / recording)


def at(office, name):
    return Span(str(office.folder / name))


def test_a_file_that_is_no_run_harms_no_other(office):
    write(office.folder, {"damaged.xlsx": "x"})
    names = ("a.log", "gone.xlsx", "damaged.xlsx", "blank.xlsx")
    found = collected(office, *names, "blank.xlsx", "ok.xlsx")
    assert [each.span for each in found.diagnostics] == [at(office, name) for name in names]
    message = "nothing is answered in this file, so it is not a run"
    assert found.diagnostics[-1] == warning("run", at(office, "blank.xlsx"), message)
    assert [(run.judged.status, run.is_new, run.got_evidence) for run in found.runs] == [
        ("ok", True, False)
    ]


def test_a_form_of_an_unknown_case(office):
    office.edit("t.tc", "testcase T", "testcase U")
    hint = "name its catalogue with --catalogue, or add `formerly` to the renamed case"
    assert collected(office, "blank.xlsx", "ok.xlsx").diagnostics[1:] == [
        error("file", at(office, "ok.xlsx"), "the catalogue has no case `T`", hint)
    ]


def test_a_form_of_another_campaign(office):
    write(office.folder, {"campaigns/d.toml": 'vehicle = "Loco B"'})
    found = collected(office, "ok.xlsx", "of none.xlsx", campaign="d")
    message = "this form is from the campaign `c`, not from `d`"
    assert found.diagnostics == [
        error("file", at(office, "ok.xlsx"), message, "leave out --campaign")
    ]
    assert [run.judged.run.campaign for run in found.runs] == ["d"]


@pytest.mark.parametrize("named", [None, "cc"])
def test_a_form_whose_campaign_is_gone_is_offered_no_other_vehicle(office, named):
    (office.folder / "campaigns/c.toml").rename(office.folder / "campaigns/cc.toml")
    message = "the form's campaign is gone: there is no campaigns/c.toml"
    hint = "it may be of another catalogue; if the campaign was renamed, rename it back"
    assert collected(office, "ok.xlsx", campaign=named).diagnostics == [
        error("file", at(office, "ok.xlsx"), message, hint)
    ]


def test_a_form_of_no_campaign_is_offered_each_of_them(office):
    write(office.folder, {"campaigns/d.toml": 'vehicle = "Loco B"'})
    message = "this form names no campaign, so its run reaches no vehicle's dossier"
    hint = "collect it again with --campaign c or d"
    assert collected(office, "of none.xlsx").diagnostics == [
        warning("run", at(office, "of none.xlsx"), message, hint)
    ]


def test_a_run_of_a_case_that_does_not_apply(office):
    office.edit("t.tc", "halts.\n", "halts.\n  not-for: F\nfeature F: fast\n")
    office.edit("campaigns/c.toml", '4.2"\n', '4.2"\n[features]\nF = true\n')
    message = "T: the case does not apply in the campaign `c`"
    assert collected(office, "ok.xlsx").diagnostics[-1] == warning(
        "run", at(office, "ok.xlsx"), message
    )


def test_what_comes_without_a_run_is_not_kept(office):
    assert collected(office, "blank.xlsx", evidence=["a.log"], recording="day.csv").diagnostics[
        1:
    ] == [
        error(
            "file", at(office, "day.csv"), "no form was collected, so this recording was not kept"
        ),
        error("file", at(office, "a.log"), "no run was collected, so this file was not kept"),
    ]


def test_what_is_odd_in_a_recording_is_told_under_its_name(office):
    write(office.folder, {"day.csv": DAY + "Total\n"})
    skipped, no_zone = collected(office, "ok.xlsx", recording="day.csv").diagnostics
    message = "1 row is no data and was skipped (line 42)"
    assert skipped == warning("run", at(office, "day.csv"), message)
    assert (no_zone.span, "recorders log UTC" in no_zone.message) == (skipped.span, True)


@pytest.mark.parametrize("more", [{"evidence": ["a.log"]}, {"recording": "day.csv"}])
def test_nothing_is_added_to_an_edited_record(office, more):
    collected(office, "ok.xlsx")
    record = office.only("results/c/*.toml")
    office.edit(record, "It halts.", "It stops.")
    before = record.read_bytes()
    faults = collected(office, "blank.xlsx", "ok.xlsx", **more).diagnostics
    message = "this record was edited, so nothing can be added to it"
    place = Span(f"results/c/{record.name}")
    assert faults[1] == error("file", place, message, "restore it from git first")
    assert record.read_bytes() == before


def kept(office):
    """The content of each kept file, if it lies under its own hash."""
    files = sorted(office.folder.glob("results/c/evidence/*/*"), key=lambda file: file.name)
    for file in files:
        assert hashlib.sha256(file.read_bytes()).hexdigest().startswith(file.parent.name)
    return [file.read_text() for file in files]


def test_evidence_and_a_recording_that_were_altered_are_restored(office):
    collected(office, "ok.xlsx", evidence=["a.log"], recording="day.csv")
    for file in office.folder.glob("results/c/evidence/*/*"):
        file.write_text("altered")
    (run,) = collected(office, "ok.xlsx", evidence=["a.log"], recording="day.csv").runs
    assert (run.is_new, run.got_evidence, run.judged.status) == (False, True, "ok")
    assert kept(office) == ["a", DAY]


def test_a_recording_goes_to_every_run_but_evidence_only_to_the_new(office):
    collected(office, "nok.xlsx")
    runs = collected(office, "nok.xlsx", "ok.xlsx", evidence=["a.log"], recording="day.csv").runs
    assert [[each.name for each in run.judged.run.attachments] for run in runs] == [
        ["day.csv"],
        ["a.log", "day.csv"],
    ]


def test_a_comparison_keeps_the_settings_and_features_that_it_was_made_with(office):
    settings = '[scenarios]\ntimeout = 1\nspeed-tolerance = 2\nlateness = 3\n[recordings]\nmode = "M"\nissue = "3.3.0"\n'
    write(office.folder, {"tcdsl.toml": FILES["tcdsl.toml"] + settings})
    office.edit("day.csv", "mode", "M")
    office.edit("t.tc", "halts.\n", "halts.\nfeature F: fast\n")
    office.edit("t.tc", "- A sound", "if F\n      - A sound")
    office.edit("campaigns/c.toml", '4.2"\n', '4.2"\n[features]\nF = true\n')
    (run,) = collected(office, office.fill(OK), recording="day.csv").runs
    (terms,) = [each.terms for each in run.judged.run.comparisons]
    assert (terms.clock_offset, terms.features) == (0, {"F": True})
    assert terms.settings == Scenarios(
        speed_tolerance=2, lateness=3, columns={"mode": "M"}, recorder={"issue": "3.3.0"}
    )


def test_a_recording_that_is_not_there_is_named(office):
    with pytest.raises(InputError) as refusal:
        collected(office, "ok.xlsx", recording="gone.csv")
    assert refusal.value.diagnostics[0].span == at(office, "gone.csv")


@pytest.mark.parametrize("name", ["results", "results/c", "results/c/forms"])
def test_nothing_is_written_through_a_link(office, name):
    link, outside = office.folder / name, office.folder / "outside"
    outside.mkdir()
    link.parent.mkdir(parents=True, exist_ok=True)
    make_link(link, outside)
    message = f"a link leads out of `{link.parent}`"
    assert collected(office, "blank.xlsx", "ok.xlsx").diagnostics[1:] == [
        error("file", Span(str(link)), message)
    ]
    assert list(outside.iterdir()) == []


def test_a_recording_whose_clock_is_not_stated_is_doubted(office):
    write(office.folder, {"tcdsl.toml": FILES["tcdsl.toml"]})
    message = "its times are taken as the testers' own, but recorders log UTC"
    hint = 'set time-zone = "Europe/Berlin" or yours under [recordings] in tcdsl.toml, and clock = "local" if this file has local time'
    assert collected(office, "ok.xlsx", recording="day.csv").diagnostics == [
        warning("run", at(office, "day.csv"), message, hint)
    ]


def test_a_recording_is_of_one_vehicle(office):
    write(office.folder, {"campaigns/d.toml": 'vehicle = "Loco B"'})
    other, day = office.fill(OK, office.blank("d")), at(office, "day.csv")
    found = collected(office, "ok.xlsx", other, recording="day.csv")
    message = "the forms are of two vehicles, `Loco A` and `Loco B`, so none was compared with this recording"
    hint = "collect each vehicle's forms again, with its own recording"
    assert found.diagnostics == [error("file", day, message, hint)]
    assert [run.judged.run.comparisons for run in found.runs] == [(), ()]
    collected(office, other, recording="day.csv")
    message = "the campaign `d` has this recording too, for `Loco B`; it can be of only one vehicle"
    hint = "collect the other's forms with its own recording"
    assert collected(office, "ok.xlsx", recording="day.csv").diagnostics[0] == warning(
        "run", day, message, hint
    )
