"""Runs that belong to no campaign, and recordings that may be of another vehicle or form."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.model.verdicts import Status
from tcdsl.results import recording_doubts as doubts
from tcdsl.results.campaign import Campaign
from tcdsl.results.evidence import Attachment
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.records import RunRecord, dump_record
from tcdsl.results.strays import stray_runs
from tcdsl.results.witness import Witness
from tcdsl.results.witness_records import Comparison
from tests.results.test_dossier_details import run
from tests.results.test_stored_files import RUN
from tests.results.test_witness_in_the_verdict import COMPARISON, CONTRADICTED, NOTED, UNCOVERED
from tests.results.test_witness_records import TERMS
from tests.support.catalogues import HEAD, STEP, write


def record(form, case="T", **answers):
    made = replace(RUN, case=case, source=Attachment("f.xlsx", form), answers=answers)
    return dump_record(RunRecord(made), Status.OK, [])


def test_a_run_is_a_stray_unless_a_campaign_has_its_form_too(tmp_path):
    files = {"campaigns/d.toml": "", "campaigns/e.toml": "", "results/e/a.toml": "damaged"}
    files |= {"results/c/a.toml": record("01"), "results/d/a.toml": record("02")}
    assert stray_runs(Folder(write(tmp_path, files)), "c") == {}
    files = {
        "results/bad/a.toml": "damaged",
        "results/copied/a.toml": record("01"),
        "results/default/a.toml": record("02"),
        "results/default/b.toml": record("02", "U"),
        "results/default/c.toml": record("03", p_date="2026-03-02", result="okmb ?x"),
    }
    assert stray_runs(Folder(write(tmp_path, files)), "c") == {
        "bad": ["results/bad"],
        "default": ["U", "T 2026-03-02 okmB ?x"],
    }


@pytest.mark.parametrize(
    ("first", "second", "are_two"),
    [("Loco A", "Loco B", True), ("Loco A", "loco  a", False), ("", "B", False), ("A", "", False)],
)
def test_which_campaigns_are_of_two_vehicles(first, second, are_two):
    campaigns = Campaign("c", vehicle=first), Campaign("d", vehicle=second)
    assert doubts.are_of_two_vehicles(*campaigns) is are_two


def test_the_other_vehicles_that_keep_a_recording_under_any_name(tmp_path):
    vehicles = {"a": "Tram", "b": "", "c": "Loco", "d": "Bus"}
    files = {f"campaigns/{name}.toml": f'vehicle = "{each}"' for name, each in vehicles.items()}
    files |= {f"results/{name}/evidence/5a/other.csv": "" for name in "bcd"}
    inspection = inspect(locate([write(tmp_path, files | {"t.tc": HEAD + STEP})]))
    recording, own = Attachment("evidence/5a/day.csv", "5a"), [Campaign("c", vehicle="Loco")]
    assert [each.name for each in doubts.other_vehicles_with(recording, own, inspection)] == ["d"]


OTHER = Comparison(replace(TERMS, recording=Attachment("b.csv", "")), Witness("b.csv"))
SHIFTED = replace(COMPARISON, terms=replace(TERMS, clock_offset=60.0))


@pytest.mark.parametrize(
    ("flag", "comparisons", "hint"),
    [
        (UNCOVERED, [], "the form says 2022-04-04 from 10:00; check the recording's day and its gaps, `time-zone` in tcdsl.toml, and --clock-offset"),
        (CONTRADICTED, [COMPARISON, COMPARISON, SHIFTED, OTHER], "this is from an earlier comparison, with day.csv and a clock offset of 60 s; it stays until it is reviewed"),
        (CONTRADICTED, [SHIFTED, OTHER, OTHER, COMPARISON], None),
        (replace(CONTRADICTED, code=FlagCode.CONTRADICTION_REVIEWED), [COMPARISON, OTHER], None),
        (NOTED, [COMPARISON], None),
        (Flag(FlagCode.NO_DATE), [], None),
    ],
    ids=range(6),
)  # fmt: skip
def test_what_explains_a_flag(flag, comparisons, hint):
    assert doubts.hint_for(flag, run("a", p_start="10:00").compared(comparisons)) == hint


@pytest.mark.parametrize(
    ("replaces", "comparisons", "name"),
    [
        (("a",), [COMPARISON, COMPARISON, OTHER], "b.csv"),
        (("a",), [COMPARISON, COMPARISON, OTHER, OTHER], ""),
        ((), [], ""),
    ],
)
def test_a_recording_that_has_seen_only_the_unfinished_form(replaces, comparisons, name):
    unfinished = run("a").compared([COMPARISON, COMPARISON, OTHER])
    standing = SimpleNamespace(runs=[SimpleNamespace(run=unfinished)])
    whole = replace(run("b"), replaces=replaces).compared(comparisons)
    assert doubts.recording_left_behind(whole, standing) == name
