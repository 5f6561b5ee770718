"""A long recording: its order, its time zone, a window of it, and its rows that are no data."""

import runpy
from datetime import datetime

import pytest

from tcdsl.bench import recording_files
from tcdsl.bench.bindings import Bindings
from tcdsl.bench.recording import read_recording
from tcdsl.bench.recording_window import Window, read_bound
from tcdsl.bench.run import Options, Run
from tcdsl.catalogue.settings import load_settings
from tcdsl.model.diagnostic import InputError
from tcdsl.results.returned.junit import read_junit
from tests.bench.test_pytest_runs import run_pytest
from tests.support.catalogues import Memory, with_head

HEAD = "time;level;mode;speed;symbols;step\n"
BERLIN = {"time-zone": "Europe/Berlin"}


def read(rows, recorder=None, start=None, end=None):
    window = Window(start and read_bound(start), end and read_bound(end)) if start or end else None
    return read_recording((HEAD + rows).encode(), "r.csv", {}, recorder, window)


def at(*times):
    return "".join(f"{time};2;FS\n" for time in times)


def test_the_newest_row_may_come_first():
    recording = read("00:00:02;;TR\n00:00:01;;;;ST04\n23:59:59;;OS\n23:59:58;2;FS;;ST03")
    assert [(s.line, s.mode, s.symbols) for s in recording.samples] == [
        (5, "FS", {"ST03"}),
        (4, "OS", {"ST03"}),
        (3, "OS", {"ST04"}),
        (2, "TR", {"ST04"}),
    ]
    assert "newest row comes first" in recording.warnings[0]


@pytest.mark.parametrize(
    ("recorder", "times", "local"),
    [
        (BERLIN, ["29.03.2026 00:59:59", "01:00:01"], ["01:59:59", "03:00:01"]),
        (BERLIN, ["25.10.2026 00:59:59", "01:00:01"], ["02:59:59", "02:00:01"]),
        (BERLIN, ["2026-07-01T10:00:00+01:00", "2026-07-01T09:00:02Z"], ["11:00:00", "11:00:02"]),
        (BERLIN | {"clock": "local"}, ["29.03.26 01:59:59", "03:00:01"], ["01:59:59", "03:00:01"]),
        (BERLIN | {"clock": "local"}, ["25.10.26 02:59:59", "02:00:01"], ["02:59:59", "02:00:01"]),
        ({}, ["2026-10-25T02:59:59+02:00", "2026-10-25T02:00:01+01:00"], ["02:59:59", "02:00:01"]),
        ({}, ["2026-10-25T02:59:59+0200", "03:00:01"], ["02:59:59", "03:00:01"]),
    ],
)
def test_local_time_and_two_seconds_that_stay_two(recorder, times, local):
    first, last, _ = read(at(*times, "12:00"), recorder).samples
    assert [str(first.moment.time()), str(last.moment.time())] == local
    assert last.seconds - first.seconds == 2


def test_the_first_date_makes_the_seconds_no_jump():
    first, last = read(at("23:59:59", "26.02.2021 00:00:01")).samples
    assert last.seconds - first.seconds == 2


DAY = """\
01.07.2026 08:00;2;FS;;ST03;end
01.07.2026 08:10;;OS
01.07.2026 08:20;;TR
01.07.2026 08:30;;PT
"""


@pytest.mark.parametrize("day", ["", "01.07.2026 ", "2026-07-01T"])
def test_a_window_knows_the_states_before_it_and_ignores_their_marks(day):
    samples = read(DAY, BERLIN, f"{day}10:10", f"{day}10:20").samples
    assert [(s.level, s.mode, s.symbols) for s in samples] == [
        ("2", "OS", {"ST03"}),
        ("2", "TR", {"ST03"}),
    ]


def test_between():
    recording = read(DAY.replace(";end", ""))
    part = recording.between(datetime(2026, 7, 1, 8, 5), datetime(2026, 7, 1, 8, 10))
    assert [(s.line, s.symbols) for s in part.samples] == [(3, {"ST03"})]


@pytest.mark.parametrize(
    ("rows", "recorder", "start", "cause"),
    [
        (DAY, BERLIN, "11:00", "no row lies in the window from 11:00:00"),
        (DAY + at("02.07.2026 08:00"), {}, "08:10", "another day begins here"),
        (at("1", "2"), {}, "08:10", "no time of day"),
        (at("08:10"), {}, "01.07.2026 08:10", "no date"),
        (at("08:10"), BERLIN, None, "no date"),
        (at("25.10.2026 00:30", "01:00", "01:30"), BERLIN, "02:10", "comes twice"),
    ],
)
def test_a_window_that_is_not_one_stretch_of_rows_is_refused(rows, recorder, start, cause):
    with pytest.raises(InputError, match=cause):
        read(rows, recorder, start)


def test_rows_that_are_no_data_are_counted():
    recording = read(f"1;2;FS\n\n{HEAD}# at 10:15\nTrip 2\n2;2;TR\nSumme;;;1234\n2 rows\n\n")
    assert [sample.line for sample in recording.samples] == [2, 7]
    assert recording.warnings == (
        "r.csv: 6 rows are no data and were skipped (lines 3, 4, 5, 6, 8, …)",
    )


@pytest.mark.parametrize(
    "row",
    [";2;TR", "#2;2;TR", "####;;;50", "x;;;;ST04", "2,2,TR", "10:1", "2x;;T", "time;mode;level"],
)
def test_a_row_of_data_that_cannot_be_read_is_not_skipped(row):
    with pytest.raises(InputError) as refusal:
        read(f"1;2;FS\n{row}\n3;2;FS")
    assert refusal.value.diagnostics[0].line == 3


@pytest.mark.parametrize("setting", ['time-zone = "Berlin"', 'issue = "3"', 'clock = "local"'])
def test_a_wrong_setting_is_refused(setting):
    with pytest.raises(InputError) as refusal:
        load_settings(Memory({"tcdsl.toml": f"[recordings]\n{setting}".encode()}))
    assert refusal.value.diagnostics[0].line == 2


CATALOGUE = {
    "t.tc": with_head("preconditions\n  mode: OS\nstep 1\n  - go\n  check DMI\n    mode: TR\n"),
    "tcdsl.toml": '[recordings]\ntime-zone = "Europe/Berlin"\n',
}


def test_one_file_is_read_once_for_all_cases(built, tmp_path, monkeypatch):
    (module,) = (built(CATALOGUE, "scenarios") / "scenarios").glob("test_*.py")
    (tmp_path / "day.csv").write_text(HEAD + DAY)
    reads = []

    def counted(*arguments):
        reads.append(arguments[1])
        return read_recording(*arguments)

    monkeypatch.setattr(recording_files, "read_recording", counted)
    options = Options(Bindings(), tmp_path / "day.csv", {}, 0)
    for _ in range(2):
        Run(runpy.run_path(str(module))["scenario"], options)
    assert reads == ["day.csv"]


@pytest.mark.slow
def test_the_window_and_the_warnings_reach_the_summary_and_the_run(built, tmp_path):
    scenarios = built(CATALOGUE, "scenarios") / "scenarios"
    (tmp_path / "day.csv").write_text(HEAD + DAY + "Total;4\n")
    options = ("--tcdsl-recordings=day.csv", "--tcdsl-from=10:05", "--tcdsl-to=10:25")
    counts, done = run_pytest(tmp_path, scenarios, *options, "--junitxml=run.xml")
    warning = "day.csv: 1 row is no data and was skipped (line 6)"
    assert (counts["passed"], done.returncode, warning in done.stdout) == (2, 0, True)
    (filled,) = read_junit((tmp_path / "run.xml").read_bytes(), "run.xml")
    assert f"day.csv: replayed from 10:05:00 to 10:25:00\\n{warning}" in repr(filled)
