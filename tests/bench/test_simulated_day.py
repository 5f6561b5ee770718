"""The simulated day of `specs/`, replayed from the source files to the verdicts."""

import csv
import json
import runpy
import shutil
import tomllib
from collections import Counter

import pytest

import tcdsl
from tcdsl.bench.bindings import Bindings
from tcdsl.bench.recording_window import Window, read_bound
from tcdsl.bench.run import Options, Run
from tcdsl.bench.scenario import Check
from tests.bench.test_pytest_runs import run_pytest
from tests.support.catalogues import SPECS, with_head, write

DAY = SPECS / "simulation/day.csv"
MAKER = runpy.run_path(str(SPECS / "simulation/make_day.py"))


def replayed_day(built):
    """Returns each point's outcome, by case, for a baseline 3 vehicle."""
    outcomes = {}
    for module in (built / "scenarios").glob("test_*.py"):
        scenario = runpy.run_path(str(module))["scenario"]
        hour = 8 + list(MAKER["TRIPS"]).index(scenario.case)
        window = Window(read_bound(f"{hour:02}:00"), read_bound(f"{hour:02}:30"))
        features = {"BL2": False, "BL3": True}
        run = Run(scenario, Options(Bindings(), DAY, features, None, window=window))
        outcomes[scenario.case] = {point: run.outcome(point) for point in scenario.points()}
    return outcomes


def test_the_day_is_what_its_script_writes(tmp_path):
    MAKER["write_day"](tmp_path / "day.csv")
    assert (tmp_path / "day.csv").read_text(encoding="utf-8") == DAY.read_text(encoding="utf-8")


def test_the_day_meets_the_evidence_of_every_example(built_specs):
    undecided = []
    for case, outcomes in replayed_day(built_specs).items():
        own = {p: o for p, o in outcomes.items() if getattr(p, "evidence", None)}
        assert "passed" in [outcome.status for outcome in own.values()], case
        assert [o.message for o in outcomes.values() if o.status in ("failed", "broken")] == []
        undecided += [o.message for o in own.values() if o.status == "open"]
    limit = "Wenn der Funk seit 40 s fehlt"
    assert undecided == [f"no `within` or `for` checks the time limit in “{limit}”"]


# What the corpus's checkpoints mean. Its sentences are not in this repository, so this goes by the
# end of a case's name and the checkpoint's key. One key stands for all with the same sentence.
GUIDED = "mode: FS; permitted: shown"
MEANINGS = {
    "Durchfahrt": {
        "s1_c3": "symbol: ST03",
        "s1_c4": GUIDED,
        "s2_c4": f"{GUIDED}; target: 160 km/h",
        "s3_c3": "mode: FS; permitted: 160 km/h",
        "s3_c4": "symbol: TC12",
        "s3_c5": "symbol: ST04",
        "s3_c8": "brake: -; for: 40 s",
        "s5_c3": "not symbol: TC12",
    },
    "LNTC_auto": {"s1_c3": "symbol: ST03", "s4_c4": "symbol: LE08 or LE09"},
    "LSTM_auto": {
        "s1_c3": GUIDED,
        "s1_c4": "target: 160 km/h",
        "s3_c3": "symbol: LE08 or LE09",
        "s4_c4": "target: 160 km/h",
        "s6_c1": "symbol: LE09",
        "s6_c4": "symbol: LE09",
        "s7_c3": "not symbol: LE09",
        "s8_c1": "level: STM",
        "s8_c2": "mode: SN",
        "s8_c4": "not symbol: LE08 or LE09",
        "s8_c7": "permitted: -; target: -",
    },
    "Level2_3": {
        "s1_c1": "mode: SB",
        "s4_c1": "message: 159",
        "s7_c1": "text: Befehl",
        "s7_c2": "symbol: MO10",
        "s8_c1": "not text: Befehl",
        "s10_c1": "mode: SR",
        "s10_c2": "symbol: MO03",
        "s11_c1": "not symbol: MO03; within: 60 s",
        "s13_c1": "message: 3 or 33",
        "s13_c2": "mode: OS",
        "s13_c3": "symbol: MO08",
        "s14_c1": "not symbol: MO08",
    },
}


def test_the_day_decides_three_quarters_of_the_corpus(corpus, built_corpus, tmp_path):
    definitions = {}
    for case, outcomes in replayed_day(built_corpus).items():
        (meanings,) = (table for ending, table in MEANINGS.items() if case.endswith(ending))
        for point in outcomes:
            if isinstance(point, Check) and point.key in meanings:
                definitions[point.text] = meanings[point.key].replace("; ", "\n  ")
    shutil.copytree(corpus, tmp_path / "corpus", copy_function=shutil.copyfile)
    source = "\n".join(f"evidence {text}\n  {lines}\n" for text, lines in definitions.items())
    write(tmp_path / "corpus", {"evidence.tc": source})
    tcdsl.build(tmp_path / "corpus", tmp_path / "build", only="scenarios")
    day = replayed_day(tmp_path / "build")
    counts = Counter()
    with (corpus.parent / "checkpoints.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            statuses = {o.status for p, o in day[row["case"]].items() if p.key == row["key"]}
            counts[" ".join(sorted(statuses))] += 1
    assert counts == {"passed": 128, "open": 30, "aside": 3}


CASE = with_head("""
    step 1
      - acknowledges
      check DMI
        - The lamp is on
""")
LAMP = "evidence The lamp is on\n  symbol: ST03\n"
ROWS = "time,level,mode,symbols,step\n0,2,FS,ST03 ST04,1\n1,,,,end\n"


@pytest.fixture
def collected(cli, tmp_path):
    """Builds, replays and collects the case, and returns its status and what `report` says."""
    write(tmp_path, {"specs/a.tc": CASE, "specs/lamp.tc": LAMP, "day.csv": ROWS})

    def collect():
        assert cli("build", "--only", "scenarios")[0] == 0
        run_pytest(tmp_path, "build/scenarios", "--tcdsl-recordings=day.csv", "--junitxml=run.xml")
        assert cli("collect", "run.xml")[0] == 0

    collect()
    return collect


def status(cli):
    (case,) = json.loads(cli("report", "--format", "json")[1])["cases"]
    return case["status"]


def test_a_run_is_stale_once_its_definitions_or_settings_change(collected, cli, tmp_path):
    (path,) = tmp_path.glob("specs/results/default/*.toml")
    record = tomllib.loads(path.read_text(encoding="utf-8"))
    assert record["basis"] == {
        "timeout": "10.0",
        "speed-tolerance": "5.0",
        "evidence 1: The lamp is on": "signal=symbol 'ST03'",
    }
    for settings, expected in [
        ("[scenarios]\nspeed-tolerance = 2", "stale"),
        ('[recordings]\nissue = "3.3.0"', "stale"),
        ('[recordings]\ntime-zone = "Europe/Berlin"', "stale"),
        ('[recordings]\nsymbols = "DMI"', "stale"),
        ("[scenarios]\ntimeout = 2\nspeed-tolerance = 5", "ok"),
    ]:
        write(tmp_path, {"specs/tcdsl.toml": settings})
        assert status(cli) == expected, settings
    write(tmp_path, {"specs/lamp.tc": LAMP.replace("ST03", "ST04")})
    assert status(cli) == "stale"
    code, *output = cli("decide", "carry-over", record["id"], "--by", "A", "--reason", "B")
    assert code != 0
    assert "cannot be carried over, because it used other definitions" in "".join(output)
    collected()
    assert status(cli) == "ok"


def test_an_action_that_was_not_recorded_is_not_called_skipped(collected, cli, tmp_path):
    write(tmp_path, {"specs/action.tc": "evidence acknowledges\n  action: ack-os\n"})
    collected()
    assert status(cli) == "incomplete"
    for path in tmp_path.glob("specs/results/default/*.toml"):
        assert tomllib.loads(path.read_text(encoding="utf-8"))["answers"].get("s1") != "skipped"
