"""A form against the day's recording. Second 0 is 10:00:05, and a step is ticked each minute."""

import shutil
import tomllib
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from tcdsl.commands import witness as comparing
from tcdsl.results.checksums import dump_with_checksum
from tcdsl.results.witness import time_of_day
from tests.support.filling import fill_xlsx
from tests.support.office import FILES, Office

FROZEN = Path(__file__).parents[1] / "formats/1"
START_AND_END = {"p_start": "10:00", "p_end": "10:01"}
CASE = """testcase T
  title: Trip
  version: 1.0
  goal: The train trips.
step 1
  - approaches
  check DMI
    mode: FS
    - It is not braked
    speed: max. 40 km/h
step 2
  - passes the signal
  check DMI
    mode: TR
    - The symbol appears
step 3
  - acknowledges
  check DMI
    mode: PT
    - A sound is heard
evidence It is not braked
  not brake: emergency
evidence The symbol appears
  symbol: MO04
"""
UNTIMED = {"s1": "ok", "s2": "ok", "s3": "ok", "result": "ok", "p_tester": "Team 1"}
UNTIMED |= {"p_date": "2026-03-02", "p_start": "09:59", "p_end": "10:03"}
OK = UNTIMED | {"time_s1": "10:01:05", "time_s2": "10:02:05", "time_s3": "10:03:05"}
MINUTES = {key: value[:5] if ":" in value else value for key, value in OK.items()}
RUNNING = {"mode": "FS", "speed": 30, "symbols": "MO11", "brake": "-"}
TRIP = {"mode": "TR", "symbols": "MO04", "brake": "emergency"}
AFTER = {"mode": "PT", "symbols": "MO06", "brake": "-"}
DRIVEN = {90: TRIP, 150: AFTER}
NO_SYMBOL = {90: TRIP | {"symbols": "-"}, 150: AFTER}
CONTRADICTION = (
    "Step 2: the recording contradicts this ok (The symbol appears – 10:02:05: symbol –)"
)


def record(office, changes, name="day.csv", start="2026-03-02 10:00:05", without=()):
    """A row every 5 seconds, from 10 minutes before the start to 10 after."""
    state, lines = dict(RUNNING), ["time,level,mode,speed,symbols,brake"]
    for second in range(-600, 600, 5):
        state |= changes.get(second, {})
        moment = datetime.fromisoformat(start) + timedelta(seconds=second)
        if second not in without:
            lines.append(",".join(map(str, [moment, 2, *state.values()])))
    (office.folder / name).write_text("\n".join(lines), encoding="utf-8")
    return name


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path, FILES | {"t.tc": CASE})


def judged(office):
    (only,) = [j for j in office.progress().standings["T"].runs if j.is_whole_run]
    return only


def result(office):
    """The status; a sign for each checkpoint, step by step; and each contradiction."""
    run = judged(office)
    signs = {"confirmed": "+", "contradicted": "!", "not-decidable": "?"}
    steps = {}
    for finding in run.run.witness.findings:
        sign = "n" if finding.met_despite_nok else signs[finding.testimony]
        steps[finding.step] = steps.get(finding.step, "") + sign
    found = [f"{time_of_day(f.time)} {f.recorded}" for f in run.run.contradictions]
    return " | ".join([run.status, run.run.witness.uncovered or " ".join(steps.values()), *found])


NOK = {"s2": "nok", "result": "nok"}
RULES = {
    "as expected": (OK, DRIVEN, "ok | +++ ++ +?"),
    "a late tap": (OK, {50: TRIP, 110: AFTER}, "ok | +?+ ++ +?"),
    "an early tap": (OK, {130: TRIP, 150: AFTER}, "ok | +++ ?? +?"),
    "no symbol": (OK, NO_SYMBOL, "incomplete | +++ +! +? | 10:02:05 symbol –"),
    "a trip long after its tap": (
        OK,
        {140: TRIP, 150: AFTER},
        "incomplete | +++ !! +? | 10:02:05 mode FS | 10:02:05 symbol MO11",
    ),
    "a brake in the step": (
        OK,
        DRIVEN | {30: {"brake": "emergency"}, 35: {"brake": "-"}},
        "incomplete | +!+ ++ +? | 10:00:35 brake emergency",
    ),
    "a brake left from before": (
        OK,
        DRIVEN | {-60: {"brake": "emergency"}, 35: {"brake": "-"}},
        "ok | +?+ ++ +?",
    ),
    "a stray mode": (
        OK,
        DRIVEN | {30: {"mode": "SR"}, 35: {"mode": "FS"}},
        "incomplete | !++ ++ +? | 10:00:35 mode SR",
    ),
    "too fast": (
        OK,
        DRIVEN | {30: {"speed": 50}},
        "incomplete | ++! ++ +? | 10:00:35 speed 50 km/h",
    ),
    "to the minute": (MINUTES, {170: TRIP, 230: AFTER}, "ok | +++ ?? ??"),
    "to the minute, no symbol": (
        MINUTES,
        NO_SYMBOL,
        "incomplete | +?+ +! +? | 10:02:00 symbol –",
    ),
    "no step times": (UNTIMED, DRIVEN, "ok | +++ ++ +?"),
    "no step times, the next test follows": (UNTIMED, DRIVEN | {190: RUNNING}, "ok | +++ ++ +?"),
    "no step times, a stray mode": (
        UNTIMED,
        DRIVEN | {60: {"mode": "SR"}},
        "incomplete | +?+ !? ?? | 10:01:05 mode SR",
    ),
    "a step corrected later": (OK | {"time_s1": "10:02:50"}, DRIVEN, "ok | +++ ++ +?"),
    "nok, and met": (OK | NOK, DRIVEN, "nok | +++ nn +?"),
    "nok for the step, and not met": (OK | NOK, NO_SYMBOL, "nok | +++ ?? +?"),
    "both say nok": (OK | NOK | {"s2_c1": "ok", "s2_c2": "nok"}, NO_SYMBOL, "nok | +++ ++ +?"),
    "not performed": (OK | {"s2": "skipped"}, NO_SYMBOL, "incomplete | +++ ?? +?"),
    "another day": (OK | {"p_date": "2026-03-03"}, NO_SYMBOL, "ok | elsewhen"),
    "no date": (OK | {"p_date": None}, NO_SYMBOL, "ok | no-time"),
}


@pytest.mark.parametrize(("answers", "changes", "expected"), RULES.values(), ids=RULES)
def test_the_rules(office, answers, changes, expected):
    assert office.collect(answers, "--recording", record(office, changes)).status == 0
    assert result(office) == expected


def test_a_gap_confirms_nothing_and_says_so(office):
    said = office.collect(OK, "--recording", record(office, DRIVEN, without=range(40, 160)))
    assert result(office) == "ok | elsewhen"
    assert "confirms nothing (day.csv: it does not cover the whole time of the run)" in said.err


@pytest.mark.parametrize(("start", "offset"), [("10:02", "120"), ("09:58", "-120")])
def test_a_stated_difference_of_the_clocks(office, start, offset):
    day = record(office, NO_SYMBOL, start=f"2026-03-02 {start}:05")
    office.collect(OK, "--recording", day, "--clock-offset", offset)
    assert result(office) == "incomplete | +++ +! +? | 10:02:05 symbol –"


def test_a_run_across_midnight(office):
    times = {"p_start": "23:58", "time_s1": "23:59:30", "time_s2": "00:00:30"}
    times |= {"time_s3": "00:01:30", "p_end": "00:01"}
    office.collect(
        OK | times, "--recording", record(office, NO_SYMBOL, start="2026-03-02 23:58:30")
    )
    assert result(office) == "incomplete | +++ +! +? | 00:00:30 symbol –"


def test_the_lateness_is_a_setting(office):
    office.edit("tcdsl.toml", '["l.csv"]\n', '["l.csv"]\n[scenarios]\nlateness = 30\n')
    office.collect(OK, "--recording", record(office, {140: TRIP, 150: AFTER}))
    assert result(office) == "ok | +++ ?? +?"


def test_a_review_answers_exactly_what_was_contradicted(office):
    form = office.fill(OK)
    office.run("collect", form)
    said = office.run("collect", form, "--recording", record(office, NO_SYMBOL))
    assert said.notes[1] == "the recorder: 5 confirmed, 1 contradicted, 1 not decidable"
    assert CONTRADICTION in said.err
    assert (judged(office).verdict, office.row()) == ("ok", "incomplete")
    assert "The symbol appears – 10:02:05" in office.decide("reviewed", said.id).out
    assert office.row() == "ok"
    office.run("collect", form, "--recording", record(office, {150: AFTER}, "other.csv"))
    assert office.row() == "incomplete"


@pytest.mark.parametrize("then", ["definition", "recording", "completion", "merge", "deletion"])
def test_no_contradiction_vanishes(office, then):
    form = office.fill(OK)
    first = office.run("collect", form, "--recording", record(office, NO_SYMBOL))
    if then == "definition":
        office.edit("t.tc", "symbol: MO04", "mode: TR")
        office.run("collect", form, "--recording", "day.csv")
    elif then == "recording":
        office.run("collect", form, "--recording", record(office, DRIVEN, "other.csv"))
    elif then == "completion":
        office.collect(OK | {"p_remarks": "All well"})
    elif then == "merge":
        second = office.collect(OK | {"p_tester": "Team 2"})
        assert office.decide("merge", first.id, second.id).status == 0
    else:
        office.only("results/c/evidence/*/day.csv").unlink()
    flags = [(flag.code, flag.step, flag.blocking) for flag in judged(office).flags if flag.finding]
    assert (judged(office).status, flags) == ("incomplete", [("contradicted", "2", True)])


def test_each_command_reads_a_recording_once_and_compares_on_the_recorded_terms(
    office, monkeypatch
):
    reads, read = [], comparing.read_recording
    monkeypatch.setattr(
        comparing, "read_recording", lambda *a, **k: (reads.append(1), read(*a, **k))[1]
    )
    forms = [office.fill(OK), office.fill(OK | {"p_tester": "Team 2"})]
    office.run("collect", *forms, "--recording", record(office, DRIVEN))
    assert office.only("results/c/evidence/*/*").name == "day.csv"
    office.edit("t.tc", "symbol: MO04", "symbol: MO05")
    assert office.run("report", "--campaign", "c").out == "ok             T 1.0\n"
    assert office.run("verify", "build/report/c").status == 0
    assert len(reads) == 3


def test_report_finds_a_contradiction_that_was_taken_out_of_the_record(office):
    office.collect(OK, "--recording", record(office, NO_SYMBOL))
    path = office.only("results/c/*.toml")
    values = tomllib.loads(path.read_text(encoding="utf-8"))
    del values["checksum"]
    values["recordings"][0]["findings"] = []
    path.write_bytes(dump_with_checksum(values))
    assert office.run("report", "--campaign", "c").out == "incomplete     T 1.0\n"


def test_a_package_that_only_references_the_recording_verifies(office):
    day = office.folder / record(office, NO_SYMBOL)
    day.write_bytes(day.read_bytes() + (b"\n# " + b"x" * 1000) * 1100)
    office.collect(OK, "--recording", day)
    office.run("report", "--campaign", "c", "--copy-up-to", "1")
    assert not list(office.folder.glob("build/report/c/evidence/*/*"))
    assert office.run("verify", "build/report/c").status == 0


def test_the_same_comparison_again_changes_no_byte(office):
    arguments = ("collect", office.fill(OK), "--recording", record(office, DRIVEN))
    office.run(*arguments)
    before = office.only("results/c/*.toml").read_bytes()
    office.run(*arguments)
    assert office.only("results/c/*.toml").read_bytes() == before


def test_the_trace_has_the_states_and_the_steps(office):
    office.collect(OK, "--recording", record(office, DRIVEN))
    witness = judged(office).run.witness
    bands = [(b.value, b.start - 36005, b.end - 36005) for b in witness.trace.bands]
    assert bands == [
        ("2", -80, 249),
        *[("FS", -80, 90), ("TR", 90, 150), ("PT", 150, 249)],
        *[("MO11", -80, 90), ("MO04", 90, 150), ("MO06", 150, 249)],
        ("emergency", 90, 150),
    ]
    assert [(s.number, s.end - 36005) for s in witness.steps] == [("1", 60), ("2", 120), ("3", 180)]


def test_a_recording_that_cannot_be_read_collects_nothing(office):
    (office.folder / "day.csv").write_text("time,level,mode\nsoon,2,FS\n")
    said = office.collect(OK, "--recording", "day.csv")
    assert (said.status, "day.csv:" in said.err) == (1, True)
    assert not (office.folder / "results").exists()


def test_a_run_of_release_1_with_no_times_says_so_and_keeps_its_status(tmp_path):
    shutil.copytree(FROZEN / "catalogue", tmp_path / "old")
    office = Office(tmp_path / "old", {})
    before = office.row("k", "Alt_1")
    day = FROZEN / "recordings/Alt_1.csv"
    said = office.run("collect", FROZEN / "filled/run.docx", "--recording", day)
    assert "confirms nothing (Alt_1.csv: the form lacks its date, start or end)" in said.err
    assert (said.status, office.row("k", "Alt_1")) == (0, before)


def test_a_form_of_release_1_is_compared_by_its_start_and_end(tmp_path):
    shutil.copytree(
        FROZEN / "catalogue", tmp_path / "old", ignore=shutil.ignore_patterns("results")
    )
    office = Office(tmp_path / "old", {})
    form = fill_xlsx(FROZEN / "filled/run.xlsx", tmp_path / "run.xlsx", START_AND_END)
    office.run("collect", form, "--recording", FROZEN / "recordings/Alt_1.csv")
    (run,) = office.progress("k").standings["Alt_1"].runs
    confirmed = [f.key for f in run.run.witness.findings if f.testimony == "confirmed"]
    assert " ".join(confirmed) == "pre_c1 pre_c2 pre_c3 s1_c1 s1_c2 s1a_c1 end_c1"
    assert run.run.contradictions == []


def two_vehicles(office, second):
    (office.folder / "campaigns/d.toml").write_text(f'vehicle = "{second}"\n', encoding="utf-8")
    return [office.fill(OK, office.blank(name)) for name in "cd"]


def test_one_recording_is_no_witness_for_two_vehicles(office):
    forms = two_vehicles(office, "Loco B")
    said = office.run("collect", *forms, "--recording", record(office, DRIVEN))
    assert "two vehicles, `Loco A` and `Loco B`, so none was compared" in said.err
    assert (said.status, len(said.out.splitlines()), judged(office).run.witness) == (1, 2, None)
    assert not list(office.folder.glob("results/*/evidence/*"))


@pytest.mark.parametrize(("second", "is_doubted"), [("Loco B", True), ("loco A", False)])
def test_a_recording_that_another_vehicle_has_is_named(office, second, is_doubted):
    own, other = two_vehicles(office, second)
    office.run("collect", other, "--recording", record(office, DRIVEN, "renamed.csv"))
    said = office.run("collect", own, "--recording", record(office, DRIVEN))
    assert (f"the campaign `d` has this recording too, for `{second}`" in said.err) is is_doubted
    assert (said.status, result(office)) == (0, "ok | +++ ++ +?")


def test_a_contradiction_from_a_wrong_offset_says_where_it_is_from(office):
    form, day = office.fill(OK), record(office, DRIVEN)
    hint = "from an earlier comparison, with day.csv and a clock offset of -120 s"
    assert hint not in office.run("collect", form, "--recording", day, "--clock-offset", -120).err
    assert hint in office.run("collect", form, "--recording", day).err


def test_another_days_recording_is_told_the_day_of_the_form(office):
    said = office.collect(OK, "--recording", record(office, DRIVEN, start="2026-03-01 10:00:05"))
    assert "hint: the form says 2026-03-02 from 09:59; check the recording's day" in said.err


def test_a_finished_form_says_that_only_its_first_half_was_compared(office):
    half = OK | {"s3": None, "time_s3": None, "result": None, "p_end": "10:02"}
    office.collect(half, "--recording", record(office, DRIVEN))
    form, warning = office.fill(OK), "T: only the unfinished form was compared with day.csv"
    assert warning in office.run("collect", form).err
    assert result(office) == "ok | +++ ++ ??"
    assert warning not in office.run("collect", form, "--recording", "day.csv").err
    assert result(office) == "ok | +++ ++ +?"


@pytest.mark.parametrize(
    ("settings", "offset", "is_doubted"),
    [("", 0, True), ("", -3600, False), ('[recordings]\ntime-zone = "Europe/Berlin"\n', 0, False)],
)
def test_without_a_time_zone_the_hour_is_doubted(office, settings, offset, is_doubted):
    office.edit("tcdsl.toml", FILES["tcdsl.toml"], FILES["tcdsl.toml"] + settings)
    said = office.collect(OK, "--recording", record(office, DRIVEN), "--clock-offset", offset)
    assert (said.status, "but recorders log UTC" in said.err) == (0, is_doubted)
