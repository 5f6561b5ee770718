"""What users stored with format 2. These files never change; a new format gets a new folder."""

import json
import runpy
import shutil
import tomllib
import zipfile
from pathlib import Path

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.run import Options, Run
from tcdsl.commands import verify

FROZEN = Path(__file__).parent / "2"
FINGERPRINT = "85c108b628717cc6afe6c2a1308b743f72f26f1a1badc34226687b30275c3e6b"
READING = ("fingerprint", "vehicle", "configuration", "answers", "records", "protocol", "step-remarks", "step-times")  # fmt: skip


@pytest.fixture
def catalogue(tmp_path):
    return shutil.copytree(FROZEN / "catalogue", tmp_path, dirs_exist_ok=True)


def record_of(folder, ending):
    records = [
        tomllib.loads(path.read_text(encoding="utf-8")) for path in folder.glob("results/k/*.toml")
    ]
    (record,) = [each for each in records if each["source"]["file"].endswith(f"/run.{ending}")]
    return record


@pytest.mark.slow
def test_the_runs_and_decisions_give_the_statuses_that_they_gave(catalogue, cli):
    assert cli("check", "--strict")[0] == 0
    status, out, err = cli("report", "--campaign", "k")
    assert (status, out.split(), "warning" in err) == (0, ["ok", "Neu_2", "2.0"], False)
    with zipfile.ZipFile(FROZEN / "package.zip") as package:
        then = json.loads(package.read("summary.json"))["statuses"]
    now = json.loads((catalogue / "build/report/k/summary.json").read_bytes())["statuses"]
    assert {kind: now[kind] for kind in then} == then
    assert sorted(then["deviations"].values()) == ["retested", "withdrawn"]


@pytest.mark.parametrize("ending", ["docx", "xlsx", "pdf", "html"])
def test_a_filled_form_gives_the_stored_record(ending, catalogue, cli):
    stored = record_of(catalogue, "html")
    shutil.rmtree(catalogue / "results")
    assert "Neu_2 2.0: ok" in cli("collect", FROZEN / f"filled/run.{ending}")[1]
    record = record_of(catalogue, ending)
    assert [record[part] for part in READING] == [stored[part] for part in READING]
    assert (record["fingerprint"], record["handout"]) == (FINGERPRINT, stored["handout"])


def test_a_junit_report_gives_the_stored_record(catalogue, cli):
    stored = record_of(catalogue, "xml")
    shutil.rmtree(catalogue / "results")
    assert "Neu_2 2.0: incomplete" in cli("collect", FROZEN / "filled/run.xml")[1]
    record = record_of(catalogue, "xml")
    assert [record[part] for part in ("answers", "basis")] == [
        stored[part] for part in ("answers", "basis")
    ]


def test_a_generated_module_still_runs():
    scenario = runpy.run_path(str(FROZEN / "scenario.py.txt"))["scenario"]
    run = Run(scenario, Options(Bindings(), FROZEN / "recordings", {}, None))
    statuses = " ".join(run.outcome(point).status for point in scenario.points())
    assert statuses == "passed passed assumed passed passed assumed passed passed open"


def test_a_later_release_checks_the_sums_and_statuses_of_a_package(cli, tmp_path, monkeypatch):
    shutil.unpack_archive(FROZEN / "package.zip", tmp_path / "package")
    monkeypatch.setattr(verify, "__version__", "later")
    err = cli("verify", "package")[2]
    assert (err.count("error["), "the sums and the statuses in the summary fit" in err) == (1, True)


def test_a_mapping_gives_the_case_that_it_gave(cli, tmp_path):
    old = FROZEN / "import"
    assert cli("import", old / "alt.csv", "--map", old / "map.toml", "-o", "cases")[0] == 0
    (case,) = (tmp_path / "cases").iterdir()
    lines = [line.strip() for line in case.read_text(encoding="utf-8").splitlines()]
    assert [line for line in lines if line and not line.startswith(("#", "Version"))] == [
        *("Testfall V-1", "Titel: Bremsen"),
        *("Schritt 1", "- bremst", "Prüfpunkte -", "- Der Zug steht"),
        *("Schritt 2", "- löst die Bremse", "Prüfpunkte -", "- Der Zug rollt"),
    ]
