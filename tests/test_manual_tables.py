"""The manual's tables of examples are read from its pages, and each row is tried."""

import re
from dataclasses import replace

import pytest

from tcdsl.bench.recording import read_recording
from tcdsl.bench.replay import replay
from tcdsl.bench.scenario import Scenario, Section
from tcdsl.model.point_status import SETTLED, PointStatus
from tcdsl.writers.scenarios.points import parts_of
from tests.support.catalogues import HEAD, ROOT, STEP, case_of, loaded
from tests.support.runs import progress, run_of

DOCS = ROOT / "site/docs"


def rows_of(page, first_heading):
    text = (DOCS / page).read_text(encoding="utf-8")
    table = re.search(rf"^\| {first_heading} \|.*\n.*\n((?:\|.*\n)+)", text, re.M)[1]
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in table.splitlines()]


def run_from(words, case):
    """Reads `nok from 10:00 to 10:30`, `ok in a replay` and the like."""
    verdict = words.split()[0]
    answers = {"s1_c1": "ok", "result": None if verdict == "incomplete" else verdict}
    if day := re.search(r"on (\d) March", words):
        answers["p_date"] = f"2022-03-0{day[1]}"
    if "a day later" in words or "version 1.1" in words:
        answers["p_date"] = "2022-04-05"
    if "no date" in words:
        answers["p_date"] = None
    answers |= zip(("p_start", "p_end"), re.findall(r"\d\d:\d\d", words), strict=False)
    kind = re.search("replay|laboratory", words)
    if "version 1.0" in words:
        case = replace(case, version="1.0")
    return run_of(case, evidence=kind[0] if kind else "line", **answers)


@pytest.mark.parametrize("row", rows_of("statuses.md", "One run"))
def test_a_case_that_was_run_twice(row):
    case = replace(case_of(HEAD + STEP), version="1.1")
    runs = [run_from(words, case) for words in row[:2] if not words.startswith("none")]
    assert progress([case], runs).standings["T"].status == row[2]


def unsettled(source, rows):
    """The first section of the replay that has a failed or open point, with that status."""
    scenario = Scenario(
        case="T", title="", version="1", fingerprint="", language="en", file="t.tc", timeout=0
    )
    for part in parts_of(case_of(source), 5):
        scenario.sections.append(Section(part.step, tuple(part.points)))
    lines = ["time,level,mode,speed,step", *(f"{n},2,{row}" for n, row in enumerate(rows))]
    outcomes = replay(scenario, read_recording("\n".join(lines).encode(), "r.csv", {}), {})
    for section in scenario.sections:
        statuses = {outcomes[point].status for point in section.points} - set(SETTLED)
        if statuses:
            return section.step, "failed" if PointStatus.FAILED in statuses else "open"
    return None, "passed"


@pytest.mark.parametrize("row", rows_of("replay.md", "Recorded modes"))
def test_the_modes_of_a_replay(row):
    source = re.search("```tc\n(.*?)```", (DOCS / "replay.md").read_text("utf-8"), re.S)[1]
    modes = re.findall(r"(\w\w)(?: \((\w+)\))?", row[0])
    step, status = unsettled(source, [f"{mode},,{mark}" for mode, mark in modes])
    place = {None: "", "postconditions": "end state "}.get(step, f"step {step} ")
    assert place + status == row[1]


@pytest.mark.parametrize("row", rows_of("replay.md", "The step expects"))
def test_the_speeds_of_a_replay(row):
    source = HEAD + f"preconditions\n  mode: FS\nstep 1\n  check DMI\n    speed: {row[0]}\n"
    first, *later = row[1].split(", ")
    for (start, step), expected in ((("", ""), row[2]), (("start", "1"), row[3])):
        rows = [f"FS,{first},{start}", f"FS,{first},{step}", *(f"FS,{v}," for v in later)]
        assert unsettled(source, rows)[1] == expected


@pytest.mark.parametrize("row", rows_of("recordings.md", "Settings"))
def test_the_time_zone_of_a_recording(row):
    known = {"time-zone": "Europe/Berlin", "clock": "local"}
    settings = {name: value for name, value in known.items() if name in row[0]}
    for time in re.findall("`(.*?)`", row[1]):
        data = f"time,level,mode\n2026-03-02 {time},2,FS".encode()
        (sample,) = read_recording(data, "r.csv", {}, settings).samples
        assert f"{sample.moment:%H:%M}" == row[2][:5]


def test_the_nearest_definition_wins():
    files, expected = {}, {}
    for number, (name, has, value) in enumerate(rows_of("language.md", "File")):
        text = "".join(f"{line}\n" for line in re.findall("`(.*?)`", has))
        if "a case" in has:
            head = HEAD.replace("testcase T", f"testcase T{number}").replace("A title", "{V}")
            text = head + STEP + text
            expected[f"T{number}"] = value
        files[name.strip("`")] = text
    assert {case.id: case.title.value for case in loaded(files).cases()} == expected != {}
