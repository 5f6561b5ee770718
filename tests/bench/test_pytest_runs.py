"""The generated files, run by pytest as a laboratory would run them."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib

import pytest
from gherkin import Parser

from tcdsl.results.handout import unpack_handout
from tcdsl.results.returned.junit import read_junit
from tests.support.catalogues import SPECS, with_head, write
from tests.support.documents import text_of

pytestmark = pytest.mark.slow

SIMULATION = SPECS / "simulation"
ON_THE_BENCH = (
    "--tcdsl-bindings",
    SIMULATION / "bindings.py",
    "--tcdsl-feature",
    "BL3=yes",
    "--tcdsl-timeout",
    "0",
)


def module(folder, *arguments):
    command = [sys.executable, "-B", "-m", *map(str, arguments)]
    # pytest writes to a pipe in the code page of Windows.
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False
    )


def run_pytest(folder, *arguments):
    quiet = [
        f"-pno:{name}"
        for name in ("cacheprovider", "hypothesispytest", "lsp", "pytest-lsp", "openxml_audit")
    ]
    done = module(folder, "pytest", "-q", "--strict-markers", *quiet, *arguments)
    counts = {
        word: int(n)
        for n, word in re.findall(r"(\d+) (\w+)", done.stdout.splitlines()[-1].split(" in ")[0])
    }
    return counts, done


def test_with_nothing_bound_nothing_passes_and_the_stubs_do_not_either(built_published, tmp_path):
    counts, done = run_pytest(tmp_path, built_published / "scenarios")
    assert (list(counts), done.returncode) == (["skipped"], 0)
    stubs = done.stdout.split("bindings.py")[1].split("\n", 1)[1].split("\n===")[0]
    assert stubs.count("@action(") > 40
    write(tmp_path, {"bindings.py": stubs})
    again, done = run_pytest(tmp_path, built_published / "scenarios", "--tcdsl-strict")
    assert (again, done.returncode, "@action" in done.stdout) == (counts, 1, False)


def test_selecting_a_requirement_still_drives_the_steps_before(built_specs, tmp_path):
    for expression in ("DEMO.021.5", 'requirement(id="DEMO.021.5")'):
        counts, _ = run_pytest(tmp_path, built_specs / "scenarios", *ON_THE_BENCH, "-m", expression)
        assert (counts["passed"], counts["skipped"]) == (3, 1)


def test_the_features_run_under_pytest_bdd(built_specs, tmp_path):
    runner = built_specs / "scenarios/features/run_features.py"
    assert run_pytest(tmp_path, runner)[0] == {"skipped": 6}
    assert run_pytest(tmp_path, runner, *ON_THE_BENCH)[0] == {"passed": 1, "skipped": 5}
    write(tmp_path, {"DEMO_trip.csv": "time,level,mode\n0,2,FS\n1,2,SR\n"})
    counts, done = run_pytest(tmp_path, runner, "--tcdsl-recordings", '."', "-m", "DEMO.021.5")
    assert (counts["failed"], "step 1" in done.stdout) == (1, True)


def test_any_text_gives_clean_python_and_gherkin(built, built_specs, tmp_path):
    if module(tmp_path, "ruff", "--version").returncode != 0 and not os.environ.get("CI"):
        pytest.skip("ruff does not start here")
    texts = [
        "\"\"\" ''' \\ \\N{{x}} # noqa",
        "<a> @b | c",
        "Scenario: – ’ × А",
        "x" * 300,
        'ä"' * 90,
        "two words " * 30,
    ]
    items = "".join(f"    - {text}\n" for text in texts)
    feature = "F" * 95
    body = f'feature {feature}: f\nstep 3a\n  {texts[0]}:\n{items}  check "D" \\\n{items}    if {feature}\n      mode: FS\nstep 3.1\n  note: {texts[2]}\n'
    folder = built(
        with_head(body)
        .replace("testcase T", "testcase Ä.1+" + "x" * 90)
        .replace("A title", texts[0]),
        "scenarios",
    )
    rules = ["--select", "E,F,W,I,B,UP,SIM,C4,RET,PIE,N,RUF,PT,PLE"]
    for scenarios in (folder / "scenarios", built_specs / "scenarios"):
        for options in ([], rules):
            done = module(
                tmp_path, "ruff", "check", "--isolated", "--no-cache", *options, scenarios
            )
            assert done.returncode == 0, done.stdout
    (path,) = folder.glob("scenarios/*.py")
    actions = runpy.run_path(str(path))["scenario"].points()[: len(texts)]
    assert [a.text for a in actions][:2] + [a.text for a in actions][3:] == [
        t.replace("{{x}}", "{x}").strip() for t in texts[:2] + texts[3:]
    ]
    (path,) = folder.glob("scenarios/features/*.feature")
    (child,) = Parser().parse(path.read_text(encoding="utf-8"))["feature"]["children"]
    assert len(child["scenario"]["steps"]) == 2 * len(texts) + 4
    assert run_pytest(tmp_path, folder / "scenarios/features/run_features.py")[0] == {"skipped": 1}


@pytest.mark.parametrize("options", [(), ("-k", "step_2"), ("-n", "2")], ids=["all", "k", "xdist"])
def test_the_report_holds_the_handout_once(options, built, tmp_path):
    steps = "".join(f"step {n}\n  - go\n  check DMI\n    mode: FS\n" for n in (1, 2, 3))
    folder = built(with_head(steps), "scenarios")
    write(tmp_path, {"T.csv": "time,level,mode\n0,2,FS\n"})
    run_pytest(tmp_path, folder / "scenarios", "--tcdsl-recordings=.", "--junitxml=r.xml", *options)
    report = (tmp_path / "r.xml").read_bytes()
    (filled,) = read_junit(report, "r.xml")
    assert report.count(b'"tcdsl_handout"') == 1
    assert [step.number for step in unpack_handout(filled.handout).case.steps] == ["1", "2", "3"]


def test_a_build_leaves_the_bindings_alone(built):
    folder = write(
        built(with_head("step 1\n  - a\n"), "scenarios"), {"scenarios/bindings.py": "mine"}
    )
    built("\n" + with_head("step 1\n  - a\n"), "scenarios")
    assert (folder / "scenarios/bindings.py").read_text() == "mine"
    assert "line=7" in (folder / "scenarios/test_T_v1_0.py").read_text()


@pytest.mark.parametrize(
    ("options", "evidence", "status", "words"),
    [
        (ON_THE_BENCH, "laboratory", "ok", "simulated on-board unit"),
        ((*ON_THE_BENCH[:3], "BL3=no"), "laboratory", "ok", "Labor"),
        (
            ON_THE_BENCH[:2],
            "laboratory",
            "incomplete",
            "Prüfpunkt offen (The trip symbol is shown)",
        ),
        ((*ON_THE_BENCH, "-k", "not reading"), "laboratory", "incomplete", "Keine Gesamtbewertung"),
        (
            ("--tcdsl-recordings", SIMULATION / "recordings"),
            "replay",
            "incomplete",
            "Prüfpunkt offen (The emergency",
        ),
        (("--tcdsl-recordings", "."), "replay", "nok", "expected mode TR, observed SR"),
    ],
)
def test_junit_xml_goes_into_the_dossier(
    options, evidence, status, words, built_specs, cli, tmp_path
):
    shutil.copytree(SPECS, tmp_path / "specs", ignore=shutil.ignore_patterns("results", "btsf*"))
    write(tmp_path, {"DEMO_trip.csv": "time,level,mode\n0,2,FS\n1,2,SR\n"})
    run_pytest(
        tmp_path,
        *(built_specs / "scenarios").glob("test_DEMO_*.py"),
        *options,
        "--junitxml",
        "run.xml",
    )
    assert cli("collect", "run.xml")[0] == 0
    (record,) = (
        tomllib.loads(p.read_text(encoding="utf-8"))
        for p in tmp_path.glob("specs/results/default/*.toml")
    )
    assert record["evidence"] == evidence
    cases = json.loads(cli("report", "--format", "json")[1])["cases"]
    assert [case["status"] for case in cases] == ["not-run", status]
    assert words in text_of(tmp_path / "build/report/default/dossier.xlsx")
