"""What users stored with format 1. These files never change; a new format gets a new folder."""

import json
import runpy
import shutil
import tomllib
from pathlib import Path

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.run import Options, Run

FROZEN = Path(__file__).parent / "1"
FINGERPRINT = "3047fbd0fd9c5bf126ce5d3b5b29f96790a4082a3f1a1a03c3fafb71529ef01b"


@pytest.fixture
def catalogue(tmp_path):
    return shutil.copytree(FROZEN / "catalogue", tmp_path, dirs_exist_ok=True)


def records(folder):
    return [
        tomllib.loads(path.read_text(encoding="utf-8")) for path in folder.glob("results/k/*.toml")
    ]


@pytest.mark.slow
def test_the_case_keeps_its_fingerprint_and_the_run_still_counts(catalogue, cli):
    assert cli("check", "--strict")[0] == cli("build", "--only", "json")[0] == 0
    (case,) = json.loads((catalogue / "build/catalogue.json").read_bytes())["cases"]
    assert (case["version"], case["fingerprint"]) == ("1.10", FINGERPRINT)
    assert cli("report", "--campaign", "k")[1].split() == ["ok", "Alt_1", "1.10"]


@pytest.mark.parametrize("ending", ["docx", "xlsx", "pdf"])
def test_a_filled_form_gives_the_stored_record(ending, catalogue, cli):
    (stored,) = records(catalogue)
    shutil.rmtree(catalogue / "results")
    assert cli("collect", FROZEN / f"filled/run.{ending}")[0] == 0
    (record,) = records(catalogue)
    for part in ("fingerprint", "variant", "answers", "records", "protocol", "when-collected"):
        assert record[part] == stored[part]


def test_a_junit_report_is_still_collected(catalogue, cli):
    shutil.rmtree(catalogue / "results")
    assert "Alt_1 1.10: incomplete" in cli("collect", FROZEN / "filled/run.xml")[1]
    (record,) = records(catalogue)
    assert (record["evidence"], record["answers"]["s1a"], record["records"]) == (
        "replay",
        "ok",
        {"v": 38},
    )


def test_a_generated_module_still_runs():
    scenario = runpy.run_path(str(FROZEN / "scenario.py.txt"))["scenario"]
    run = Run(scenario, Options(Bindings(), FROZEN / "recordings", {}, None))
    assert [run.outcome(point).status for point in scenario.points()].count("passed") == 7
