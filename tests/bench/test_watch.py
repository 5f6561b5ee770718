"""How a bench is asked for what a definition names, and for how long."""

import pytest

from tcdsl.bench import Bench, watch
from tcdsl.bench.watch import Watch
from tests.support.expectations import expectation_from


class Clock:
    """It starts at 100, and each pause moves it on by 1 s."""

    now = 100.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        assert seconds == watch.PAUSE
        self.now += 1


@pytest.fixture
def judged(monkeypatch):
    """Each method of the bench is given as its answer, or as a function of the step's seconds."""
    monkeypatch.setattr(watch, "time", clock := Clock())

    def asked(answer):
        return lambda: answer(clock.now - 100) if callable(answer) else answer

    def judge(definition, timeout=3, delay=0, **methods):
        bench, expectation = Bench(), expectation_from(definition)
        for name, answer in methods.items():
            setattr(bench, name, asked(answer))
        watching = Watch(bench, [expectation])
        clock.now += delay
        outcome = watching.judge(expectation, timeout)
        return outcome.status, outcome.message, clock.now - 100

    return judge


@pytest.mark.parametrize(
    ("definition", "methods"),
    [
        ("level 2", {"level": "L2"}),
        ("mode FS", {"mode": "fs"}),
        ("speed 40..40", {"speed": 40}),
        ("permitted 80..80", {"permitted_speed": 80.0}),
        ("text stop", {"texts": {"Stop here"}}),
        ("packet 15", {"packets": (15,)}),
        ("action start", {"actions": ["start"]}),
    ],
)
def test_an_answer_is_read_as_in_a_recording(definition, methods, judged):
    assert judged(definition, **methods) == ("passed", "", 0)


@pytest.mark.parametrize(
    ("definition", "methods", "message"),
    [
        ("speed", {"speed": None}, "`speed` must return a number, not None"),
        ("target", {"target_speed": True}, "`target_speed` must return a number, not True"),
        ("target", {"target_speed": "5"}, "`target_speed` must return a number, not '5'"),
        ("brake", {"brakes": None}, "`brakes` must return a list or a set, not None"),
        ("message", {"messages": lambda now: [] if now else 3}, "`messages` must return a list or a set, not 3"),
    ],
)  # fmt: skip
def test_an_answer_of_another_kind_is_a_fault(definition, methods, message, judged):
    with pytest.raises(TypeError) as fault:
        judged(definition, delay=1, **methods)
    assert str(fault.value) == message


def from_second(first):
    return lambda now: ["service"] if now >= first else []


@pytest.mark.parametrize(
    ("definition", "timeout", "delay", "first", "status", "seconds"),
    [
        ("brake", 3, 0, 2, "passed", 2),
        ("brake", 3, 0, 4, "failed", 3),
        ("brake", 3, 5, 9, "failed", 8),
        ("brake", 0, 0, 1, "failed", 0),
        ("no brake", 3, 0, 4, "passed", 3),
        ("no brake", 3, 0, 2, "failed", 2),
        ("brake for 2", 3, 0, 3, "passed", 5),
        ("no brake for 2", 3, 0, 9, "passed", 5),
        ("brake within 5", 0, 0, 5, "passed", 5),
        ("brake within 5", 0, 0, 6, "failed", 6),
        ("brake within 2", 9, 0, 6, "failed", 3),
        ("no brake within 2", 0, 0, 9, "passed", 3),
        ("no brake within 2", 9, 0, 99, "passed", 9),
        ("no brake within 2 for 2", 0, 0, 9, "passed", 5),
        ("brake within 5 for 2", 0, 0, 5, "passed", 7),
    ],
)
def test_how_long_the_bench_is_watched(definition, timeout, delay, first, status, seconds, judged):
    assert judged(definition, timeout, delay, brakes=from_second(first))[::2] == (status, seconds)


def test_an_action_that_outlasts_the_time_limit_leaves_it_open(judged):
    message = "the bench was first asked when the time was up"
    assert judged("brake within 2", 0, 3, brakes=["service"]) == ("open", message, 3)


def test_the_first_method_that_is_lacking_is_named(judged):
    found = judged("brake & target / symbol", brakes=[])
    assert found == ("open", "the bench has no `target_speed`", 0)


def test_a_state_that_was_unknown_as_the_step_began_has_not_ended(judged):
    message = "no value is recorded for `level` before the row after 1.0 s"
    found = judged("no longer level 2", 0, 1, level=lambda now: "1" if now else None)
    assert found == ("open", message, 1)
