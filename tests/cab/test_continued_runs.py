"""When a run in the cab form begins and ends, also one that is saved half done and goes on later."""

from datetime import datetime

import pytest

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
