"""When a run in the cab form begins and ends, also one that is saved half done and goes on later."""

from datetime import datetime, timedelta

import pytest

from tcdsl.results.returned.cab_days import dated_times
from tests.support.cab import tablet
from tests.support.office import FILES, OK, Office

HALF = {key: OK[key] for key in ("s1", "p_date", "p_start")} | {"p_end": "10:05"}


def fates(office):
    standing = office.progress().standings["T"]
    return standing.status, sorted((run.status, run.fate) for run in standing.runs)


def only_run(office):
    [judged] = office.progress().standings["T"].runs
    return judged


def at(cab, moment):
    cab.page.clock.set_fixed_time(datetime.fromisoformat(f"{moment}+01:00"))


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path, FILES)


@pytest.fixture
def cab(office):
    """A new run, on its first page since 10:00."""
    assert office.run("build", "--campaign", "c", "--only", "html").status == 0
    with tablet(timezone_id="Europe/Berlin") as cab:
        at(cab, "2026-03-02 10:00:00")
        cab.begin(office.folder / "build/html/T_v1.0.html")
        yield cab


@pytest.mark.slow
def test_the_finished_form_replaces_the_one_saved_halfway(office, cab):
    cab.fill({"s1": "ok"})
    office.run("collect", cab.save(office.folder / "half.html"))
    at(cab, "2026-03-02 10:07:00")
    cab.fill({"rec_t": "2", "s2": "ok", "result": "ok"})
    office.run("collect", cab.save(office.folder / "whole.html"))
    assert fates(office) == ("ok", [("incomplete", "replaced"), ("ok", "counts")])


@pytest.mark.parametrize(
    ("first", "second", "is_replaced"),
    [
        (HALF, OK, True),
        (HALF | {"p_start": "23:50", "p_end": "23:55"}, OK | {"p_start": "23:50"}, True),
        (HALF, OK | {"p_end": "10:04"}, False),
        (HALF, OK | {"p_start": "10:01"}, False),
        (HALF | {"p_start": None}, OK | {"p_start": None}, False),
        (HALF | {"s1": "nok"}, OK, False),
        (HALF, HALF | {"p_end": "10:30"}, False),
    ],
)
def test_only_further_answers_move_the_end_on(office, first, second, is_replaced):
    office.collect(first)
    office.collect(second)
    assert ("replaced" in [fate for _, fate in fates(office)[1]]) is is_replaced


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shown", "start"),
    [("2026-03-02 23:58:00", "2026-03-02 23:58"), ("2026-03-02 22:00:00", "2026-03-03 00:02")],
)
def test_a_run_without_start_conditions_begins_when_its_steps_are_shown(office, cab, shown, start):
    at(cab, shown)
    cab.tap("page-1")
    at(cab, "2026-03-03 00:02:00")
    cab.tap("page-2", "page-1", "s1_is_ok")
    office.run("collect", cab.save(office.folder / "saved.html"))
    run = only_run(office).run
    assert (f"{run.date} {run.time}", run.step_time("1")) == (start, "00:02:00")


def drive_on_two_days(office, cab, verdict):
    cab.fill({"s1": "ok"})
    at(cab, "2026-03-03 10:02:00")
    cab.reload()
    cab.fill({"rec_t": "2", "s2": verdict, "result": verdict, "p_tester": "Team 1"})
    return cab.save(office.folder / "saved.html")


@pytest.mark.slow
def test_the_first_days_recording_confirms_nothing_of_the_second(office, cab):
    start = datetime(2026, 3, 2, 9, 50)
    rows = [f"{start + timedelta(seconds=second)},2,FS" for second in range(0, 1200, 5)]
    (office.folder / "day.csv").write_text("\n".join(["time,level,mode", *rows]), encoding="utf-8")
    said = office.run("collect", drive_on_two_days(office, cab, "ok"), "--recording", "day.csv")
    judged = only_run(office)
    assert (judged.run.witness.uncovered, judged.run.witness.findings) == ("later-day", ())
    assert [flag.code for flag in judged.flags] == ["uncovered"]
    assert judged.run.answers["time_s2"] == judged.run.protocol("end") == "2026-03-03 10:02:00"
    assert "T: this run went on until 2026-03-03 10:02:00, a day or more after" in said.err


@pytest.mark.slow
def test_a_pass_between_its_two_days_does_not_clear_a_failure(office, cab):
    office.run("collect", drive_on_two_days(office, cab, "nok"))
    office.collect(OK | {"p_date": "2026-03-03", "p_start": "08:00", "p_end": "08:30"})
    assert fates(office) == ("nok", [("nok", "counts"), ("ok", "outweighed")])


DAY_1, DAY_2 = "2026-03-02 ", "2026-03-03 "


@pytest.mark.parametrize(
    ("first", "second", "typed", "dated"),
    [
        (DAY_1 + "10:01:00", DAY_2 + "09:59:59", {}, {}),
        (DAY_1 + "10:01:00", DAY_2 + "10:00:10", {}, {"time_s2": "10:00:10", "p_end": "10:00:10"}),
        (
            DAY_1 + "10:01:00",
            DAY_2 + "10:02:00",
            {"p_end": "10:30"},
            {"time_s2": "10:02:00", "p_end": "10:30:00"},
        ),
        (DAY_1 + "10:01:00", DAY_2 + "10:02:00", {"time_s2": "10:03", "p_end": "10:30"}, {}),
        # The start conditions were ticked a day ahead, and the tester has put that right.
        (DAY_2 + "10:01:00", DAY_2 + "10:02:00", {"p_date": "2026-03-03"}, {}),
        # The device's date is wrong.
        (DAY_1 + "10:01:00", DAY_1 + "10:02:00", {"p_date": "2026-02-01"}, {}),
    ],
)
def test_which_times_get_their_date(first, second, typed, dated):
    moments = {"p_start": DAY_1 + "10:00:30", "time_s1": first, "time_s2": second, "p_end": second}
    entries = {key: moment.split()[1] for key, moment in moments.items()}
    entries |= {"p_date": "2026-03-02"} | typed
    assert dated_times(entries, moments) == {key: DAY_2 + time for key, time in dated.items()}
