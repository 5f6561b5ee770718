"""One definition serves a bench too. The clock is a made-up one, which only sleeping moves on."""

from dataclasses import replace

import pytest

from tcdsl.bench import Bench, watch
from tcdsl.bench.bindings import Bindings, _Binding
from tcdsl.bench.live import LiveRun
from tcdsl.bench.scenario import Action, Check, Scenario, Section
from tests.support.expectations import expectation_from


class Lab(Bench):
    """The action takes 1 s. A message comes with it, and the brake is commanded from 3 s to 4 s."""

    def __init__(self):
        self.now, self.radio = 0.0, [24]

    def monotonic(self):
        return self.now

    def sleep(self, _):
        self.now += 0.5

    def set_up(self, start):
        pass

    def perform(self, actor, text):
        self.now += 1
        self.radio.append(3)

    def brakes(self):
        return ["emergency"] if 3 <= self.now < 4 else []

    def messages(self):
        messages, self.radio = self.radio, []
        return messages

    def target_speed(self):
        return None

    def symbols(self):
        return "ST03"


@pytest.fixture
def judged(monkeypatch):
    def judge(definition, *entries, sentence="it is so", optional=False):
        lab = Lab()
        monkeypatch.setattr(watch, "time", lab)
        check = Check("DMI", sentence, evidence=expectation_from(definition), line=1)
        check = replace(check, optional=optional)
        scenario = Scenario(
            case="T", title="", version="1", fingerprint="", language="en", file="t", timeout=0
        )
        scenario.sections.append(Section("1", (Action("", "goes", line=1), check)))
        outcome = LiveRun(scenario, Bindings(lambda: lab, list(entries)), {}, 5).outcome(check)
        return outcome.status, outcome.message

    return judge


# fmt: off
EXAMPLES = [
    ("brake emergency", "passed", ""),
    ("brake within 3 for 1", "passed", ""),
    ("brake within 2", "failed",
     "expected brake within 2 s, not found from 1.0 s on, observed no brake after 2.0 s"),
    ("brake for 2", "failed", "expected brake for 2 s, observed no brake after 4.0 s"),
    ("no brake", "failed", "expected no brake, observed brake emergency after 3.0 s"),
    ("no brake service", "passed", ""),
    ("message 3", "passed", ""),
    ("message 24", "failed",
     "expected message 24, not found from 1.0 s on, observed no message after 6.0 s"),
    ("no target", "passed", ""),
    ("packet 15", "open", "the bench has no `packets`"),
    ("permitted / brake", "passed", ""),
    ("symbol ST03", "broken", "TypeError: `symbols` must return a list or a set, not 'ST03'"),
]
# fmt: on


@pytest.mark.parametrize(("definition", "status", "message"), EXAMPLES)
def test_a_bench_is_asked_for_what_the_definition_names(definition, status, message, judged):
    assert judged(definition) == (status, message)


def test_the_laboratorys_own_binding_wins(judged):
    assert judged("no brake", _Binding("check", "it is so", None, lambda _: True)) == ("passed", "")


def test_a_time_limit_needs_within(judged):
    message = "no `within` or `for` checks the time limit in “brakes within 1 s”"
    assert judged("brake", sentence="brakes within 1 s") == ("open", message)


def test_what_the_action_itself_ends_is_seen(judged, monkeypatch):
    monkeypatch.setattr(Lab, "brakes", lambda lab: [] if lab.now else ["service"])
    assert judged("no longer brake service") == ("passed", "")
    assert judged("no longer brake emergency")[0] == "failed"


def test_what_is_optional_gets_one_look(judged):
    message = "optional: expected brake, not found from 1.0 s on, observed no brake after 1.0 s"
    assert judged("brake", optional=True) == ("aside", message)
