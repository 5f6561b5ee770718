"""A run as pytest sees it: what passes, fails or is skipped, and what goes into the JUnit report."""

import hashlib
import json
from dataclasses import replace
from datetime import datetime, time

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.interface import Bench, Start
from tcdsl.bench.live import LiveRun
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.recording_window import Window
from tcdsl.bench.run import Options, Run
from tcdsl.bench.scenario import Action, Check, Info, Level, Mode, Reading, Scenario, Section, Speed
from tcdsl.model.point_status import PointStatus
from tests.support.catalogues import write
from tests.support.expectations import expectation_from

PASSED, FAILED, BROKEN, OPEN, ASSUMED, ASIDE = PointStatus


class Train(Bench):
    def set_up(self, start):
        self.start, self.done = start, []

    def tear_down(self):
        self.done.append("tear down")

    def perform(self, actor, text):
        self.done.append((actor, text))
        return text != "flies"

    def level(self):
        return "L2"

    def mode(self):
        return "FS"

    def speed(self):
        return 40


class Bound(Bindings):
    """All prose but the actions is bound to `function`, if there is one."""

    def __init__(self, function=None, make_bench=Train):
        super().__init__()
        self.function, self.make_bench = function, make_bench

    def find(self, point):
        return None if isinstance(point, Action) else self.function

    def binds(self, point):
        return self.find(point) is not None


def scenario(*points, start=(), **more):
    sections = [Section("preconditions", start)] if start else []
    sections += [Section(str(n), (point,)) for n, point in enumerate(points, 1)]
    head = {"case": "T", "title": "", "version": "1.0", "fingerprint": "f1", "language": "en"}
    return Scenario(**head, file="t.tc", timeout=0, sections=sections, **more)


def outcomes(bindings, *points, start=()):
    whole = scenario(*points, start=start)
    live = LiveRun(whole, bindings, {"F": True}, 0)
    return [live.outcome(point) for point in whole.points()]


def raising(failure):
    def function(*_):
        raise failure

    return function


CHECK, READING = Check("DMI", "lamp", line=3), Reading("Delay", line=3, unit="s", maximum=5)
MAYBE = replace(CHECK, optional=True)
NO, OFFLINE = AssertionError(), OSError("offline")
NOT_SO = "expected “lamp”, observed after 0 s: "


# fmt: off
@pytest.mark.parametrize(
    ("point", "function", "expected"),
    [
        (CHECK, lambda bench: bench.mode() == "FS", Outcome(PASSED)),
        (CHECK, lambda _: False, Outcome(FAILED, NOT_SO + "it is not so")),
        (CHECK, raising(NO), Outcome(FAILED, NOT_SO + "an assertion failed", cause=NO)),
        (CHECK, raising(OFFLINE), Outcome(BROKEN, "OSError: offline", cause=OFFLINE)),
        (CHECK, lambda _: pytest.skip("no camera"), Outcome(OPEN, "no camera")),
        (CHECK, None, Outcome(OPEN, "not bound")),
        (READING, lambda bench: bench.speed() // 8, Outcome(PASSED, value=5)),
        (READING, lambda _: 6, Outcome(FAILED, "expected Delay max. 5 s, observed 6 s", 6)),
        (MAYBE, lambda _: True, Outcome(PASSED, answer="seen")),
        (MAYBE, lambda _: False, Outcome(ASIDE, f"optional: {NOT_SO}it is not so", answer="unseen")),
        (MAYBE, None, Outcome(ASIDE, "optional: not bound")),
        (replace(READING, optional=True), lambda _: 6, Outcome(ASIDE, "optional: expected Delay max. 5 s, observed 6 s", 6)),
        (Level(["2"], line=3), None, Outcome(PASSED)),
        (Mode(["FS"], line=3, optional=True), None, Outcome(PASSED, answer="seen")),
        (Speed(line=3, maximum=40), None, Outcome(PASSED, value=40)),
        (Speed(line=3, target=0), None, Outcome(FAILED, "expected speed 0 km/h, observed 40 km/h after 0 s", 40)),
        (Mode(["OS"], line=3, when={"F": False}), None, Outcome(ASIDE, "only for vehicles without F")),
        (Action("Driver", "flies", line=3), None, Outcome(FAILED, "could not be performed: flies")),
    ],
)
def test_the_outcome_of_one_point_on_a_bench(point, function, expected):
    assert outcomes(Bound(function), point) == [expected]


@pytest.mark.parametrize(
    ("point", "function", "status", "message"),
    [
        (CHECK, lambda _: 1, BROKEN, "TypeError: a check must return True or False, not 1"),
        (CHECK, raising(AssertionError("dark")), FAILED, NOT_SO + "dark"),
        (READING, lambda _: True, BROKEN, "TypeError: expected a number, not True"),
        (READING, lambda _: "4", BROKEN, "TypeError: expected a number, not '4'"),
    ],
)
def test_what_a_binding_may_not_return(point, function, status, message):
    assert [(o.status, o.message) for o in outcomes(Bound(function), point)] == [(status, message)]
# fmt: on


class Unready(Train):
    def set_up(self, start):
        yield


def test_why_a_point_was_not_reached():
    def reasons(*arguments, **options):
        return [outcome.message for outcome in outcomes(*arguments, **options)]

    assert (
        reasons(Bound(), Action("Driver", "flies", line=1), Action("", "", line=2), CHECK)[1:]
        == ["not reached: an action of step 1 was not performed"] * 2
    )
    assert (
        reasons(Bound(), Mode(["OS"], line=1), CHECK)[1] == "not reached: the mode of step 1 failed"
    )
    assert (
        reasons(Bound(lambda _: False), READING, start=(CHECK,))[1]
        == "not reached: the check of start conditions failed"
    )
    assert reasons(Bound(make_bench=None), CHECK) == ["not reached: no bench is bound"]
    assert reasons(Bound(make_bench=Unready), CHECK, READING) == [
        "TypeError: a coroutine or generator is never run; bind a plain function",
        "not reached: the bench was not set up",
    ]
    assert [o.status for o in outcomes(Bound(make_bench=raising(NO)), CHECK, READING)] == [
        BROKEN,
        OPEN,
    ]


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ((), (None, None, None)),
        ((CHECK,), (None, None, None)),
        (
            (
                Level(["2", "1"], line=1),
                Mode(["FS"], line=1),
                Speed(line=1, minimum=30, maximum=50),
            ),
            ("2", "FS", 50),
        ),
        ((Mode(["OS"], line=1, when={"F": False}), Speed(line=1, target=40)), (None, None, 40)),
    ],
)
def test_the_bench_is_set_up_used_and_torn_down(start, expected):
    acts, state = Action("Driver", "acts", line=1), Mode(["FS"], line=2)
    run = Run(scenario(state, acts, start=start), Options(Bound(), None, {"F": True}, None))
    assert run.outcome(acts) == Outcome(PASSED)
    run.close()
    bench = run._live.bench
    assert bench.start == Start("T", *expected, {"F": True})
    assert bench.done == [("Driver", "acts"), "tear down"]


@pytest.mark.parametrize(
    ("outcome", "kind", "message"),
    [
        (Outcome(FAILED, "dark", cause=NO), pytest.fail.Exception, "T, step 1 (t.tc:3): dark"),
        (Outcome(BROKEN, "no file"), pytest.fail.Exception, "T, step 1 (t.tc:3): no file"),
        (Outcome(BROKEN, "offline", cause=OFFLINE), RuntimeError, "T, step 1 (t.tc:3): offline"),
        (Outcome(OPEN, "not bound"), pytest.skip.Exception, "open: not bound"),
        (Outcome(ASSUMED, "assumed"), pytest.skip.Exception, "assumed"),
        (Outcome(ASIDE, "optional"), pytest.skip.Exception, "optional"),
    ],
)
def test_only_a_point_that_passed_passes_its_test(outcome, kind, message):
    run = Run(scenario(CHECK), Options(Bound(lambda _: True), None, {}, None))
    run.outcome = {CHECK: outcome}.get
    with pytest.raises(BaseException) as raised:
        run.verify(CHECK)
    assert (raised.type, str(raised.value)) == (kind, message)


def test_which_points_are_unbound(tmp_path):
    points = (Action("Driver", "acts", line=1), Mode(["OS"], line=2), CHECK)

    def unbound(function, recordings=None):
        run = Run(scenario(*points), Options(Bound(function), recordings, {}, None))
        return [point for point in points if run.is_unbound(point)]

    assert [unbound(None), unbound(bool), unbound(None, tmp_path)] == [[CHECK], [], []]


def reported(run, point):
    return [
        (name, text if name == "tcdsl_handout" else json.loads(text))
        for name, text in run.properties(point)
    ]


STAMP = {
    "case": "T",
    "version": "1.0",
    "fingerprint": "f1",
    "language": "en",
    "variant": "",
    "format": 1,
}


def test_what_a_laboratory_run_reports():
    speed = Speed(line=4, key="s2_c1", target=0, record="rec_v")
    whole = scenario(MAYBE, speed, campaign="c", features={"F": True, "G": True}, handout="packed")
    run = Run(replace(whole, timeout=9), Options(Bound(bool), None, {"G": False}, 0, "s-1"))
    first, second = reported(run, MAYBE), reported(run, speed)
    assert [name for name, _ in second] == ["tcdsl_run", "tcdsl_point"]
    assert (first[1][1]["answer"], first[1][1]["record"], first[1][1]["message"]) == (
        "seen",
        "",
        "",
    )
    assert first[2] == ("tcdsl_handout", "packed")
    assert second[0][1] == STAMP | {
        "campaign": "c", "evidence": "laboratory", "handout": hashlib.sha256(b"packed").hexdigest(),
        "features": {"F": True, "G": False}, "points": 2, "bench": "Train", "session": "s-1",
    }  # fmt: skip
    point = second[1][1]
    assert datetime.fromisoformat(point.pop("began")) <= datetime.fromisoformat(point.pop("ended"))
    assert point == {
        "index": 1, "step": "2", "points": 1, "kind": "speed", "key": "s2_c1", "record": "rec_v",
        "status": "failed", "answer": "", "time_limit": False, "value": 40,
        "message": "T, step 2 (t.tc:4): expected speed 0 km/h, observed 40 km/h after 0 s",
    }  # fmt: skip


FS = Mode(["FS"], line=1, when={"F": True})


def replayed(folder, files):
    whole = scenario(FS, CHECK, columns={"mode": "M"})
    return Run(whole, Options(Bound(), write(folder, files), {"F": True}, None))


@pytest.mark.parametrize(
    ("times", "began", "ended"),
    [
        (
            ("2026-03-02 10:00:00", "2026-03-02 10:05:00"),
            "2026-03-02T10:00:00",
            "2026-03-02T10:05:00",
        ),
        (("0", "1"), "", ""),
    ],
)
def test_what_a_replay_reports(times, began, ended, tmp_path):
    text = "time,level,M,speed\n{},2,FS,0\n{},2,FS,0\n".format(*times)
    (_, run), (_, point) = reported(replayed(tmp_path, {"T.csv": text}), FS)
    assert run == STAMP | {
        "campaign": "", "evidence": "replay", "log": "T.csv", "sha256": hashlib.sha256(text.encode()).hexdigest(),
        "began": began, "ended": ended, "features": {"F": True}, "points": 2, "bench": "", "session": "",
    }  # fmt: skip
    assert (point["status"], "began" in point) == ("passed", False)


def test_a_recording_that_is_missing_or_cannot_be_read(tmp_path):
    missing = Outcome(OPEN, f"there is no recording {tmp_path / 'T.csv'}")
    assert replayed(tmp_path, {"U.csv": ""}).outcome(CHECK) == missing
    run = replayed(tmp_path, {"t.CSV": ""})
    assert (run.outcome(FS).status, run.outcome(FS).message.lower()[:9]) == (BROKEN, "t.csv:1: ")
    assert (run.outcome(CHECK).status, run.outcome(CHECK).message.lower()) == (
        OPEN,
        "not reached: t.csv cannot be read",
    )


def test_a_point_that_passed_is_not_skipped():
    run = Run(scenario(CHECK), Options(Bound(lambda _: True), None, {}, None))
    try:
        run.verify(CHECK)
    except pytest.skip.Exception as skipped:
        pytest.fail(f"skipped: {skipped}")


@pytest.mark.parametrize(
    ("timeout", "is_replay", "more"),
    [(None, False, {}), (3.0, False, {"--tcdsl-timeout": "3.0"}), (3.0, True, {})],
)
def test_a_run_names_its_settings_with_a_timeout_that_was_given(timeout, is_replay, more, tmp_path):
    settings = {"timeout": "10.0"}
    options = Options(Bound(), tmp_path if is_replay else None, {}, timeout)
    stored = dict(Run(scenario(CHECK, basis=settings, handout="packed"), options).properties(CHECK))
    text = json.dumps(settings | more)
    assert stored["tcdsl_basis"] == text
    assert json.loads(stored["tcdsl_run"])["basis"] == hashlib.sha256(text.encode()).hexdigest()


def test_a_level_and_a_mode_of_one_step_must_hold_at_the_same_time():
    class Changing(Train):
        def level(self):
            self.done.append("level")
            return "1" if len(self.done) == 1 else "2"

        def mode(self):
            return "FS" if len(self.done) == 1 else "OS"

    points = (Level(["2"], line=1), Mode(["OS"], line=2))
    live = LiveRun(scenario(start=points), Bound(make_bench=Changing), {}, 60)
    assert live.outcome(points[0]) == Outcome(PASSED)
    live.bench.done[1:] = []
    assert live.outcome(points[1]) == Outcome(PASSED)


def test_a_generator_that_is_refused_is_closed():
    generator = (each for each in "a")

    class Lazy(Train):
        def perform(self, actor, text):
            return generator

    assert outcomes(Bound(make_bench=Lazy), Action("", "acts", line=1))[0].status == BROKEN
    assert list(generator) == []


def test_a_scenario_knows_the_section_of_each_point():
    assert scenario(CHECK, READING).section_of(READING).step == "2"


def test_each_point_of_a_step_is_a_test_named_after_its_kind():
    points = (CHECK, READING, MAYBE, replace(CHECK))
    mark = scenario().step("1", Info("for the reader"), *points)
    assert (mark.name, mark.args, mark.kwargs) == (
        "parametrize",
        ("point", points),
        {"ids": ["check-1", "reading", "check-2", "check-3"]},
    )


def test_a_replay_reports_its_window_its_warnings_and_which_actions_have_evidence(tmp_path):
    write(tmp_path, {"T.csv": "time,level,mode\n10:00,2,FS\nTotal"})
    evidence, plain = expectation_from("action start"), Action("", "acts", line=1)
    points = (replace(plain, evidence=evidence), plain, replace(CHECK, evidence=evidence))
    run = Run(scenario(*points), Options(Bound(), tmp_path, {}, None, window=Window(time(9))))
    facts = reported(run, plain)[0][1]
    assert (facts["window"], facts["warnings"]) == (
        "from 09:00:00",
        ["T.csv: 1 row is no data and was skipped (line 3)"],
    )
    assert [reported(run, p)[1][1].get("has_evidence") for p in points] == [True, None, None]
    on_a_bench = Run(scenario(*points), Options(Bound(), None, {}, None))
    assert "has_evidence" not in reported(on_a_bench, points[0])[1][1]


def test_a_failure_of_the_vehicle_is_shown_without_our_own_code():
    run = Run(scenario(CHECK), Options(Bound(lambda _: False), None, {}, None))
    with pytest.raises(pytest.fail.Exception) as raised:
        run.verify(CHECK)
    assert raised.value.pytrace is False
    assert "verify" not in [entry.name for entry in raised.traceback.filter(raised)]
