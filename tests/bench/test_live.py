import json
import re
import runpy

import pytest

from tcdsl.bench import live
from tcdsl.bench.bindings import load_bindings
from tcdsl.bench.run import Options, Run
from tests.support.catalogues import with_head, write

CASE = with_head("""
    preconditions
      mode: FS
    step 1
      Driver:
        - brakes to 60 km/h (DEMO.001.1)
      RBC (for information):
        - listens
      check DMI
        mode: FS (with a remark)
        speed: 60 km/h
        - The lamp is on
        optional
          - A hint
    step 2
      - stops
      check DMI
        speed: 0 km/h
""")
BINDINGS = """
import re
from tcdsl.bench import *

@bench
class B(Bench):
    def set_up(self, start): self.now, self.v, self.looks = start.mode, 100, 0
    def mode(self): return self.now
    def speed(self): return self.v

@action(re.compile(r"brakes to (\\d+) km/h"), actor="Driver")
def _(b, v): b.v = int(v) + 5

@action("Stops.")
def _(b): b.v = 0

@check("the lamp is on")
def _(b): return True

@check("A hint")
def _(b): return False
"""


@pytest.fixture
def run_with(built, tmp_path):
    folder = built(CASE, "scenarios")

    def run(old="", new="", timeout=0):
        assert old in BINDINGS
        write(tmp_path, {"b.py": BINDINGS.replace(old, new)})
        scenario = runpy.run_path(str(folder / "scenarios/test_T_v1_0.py"))["scenario"]
        return Run(scenario, Options(load_bindings(tmp_path / "b.py"), None, {}, timeout))

    return run


def statuses(run):
    return " ".join(run.outcome(point).status for point in run.scenario.points())


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", "passed passed passed open passed passed aside passed passed"),
        ("+ 5", "+ 5.1", "passed passed passed open failed passed aside passed passed"),
        ("b.v = 0", "b.v = 0.5", "passed passed passed open passed passed aside passed failed"),
        (
            "b.v = 0",
            "b.v = float('nan')",
            "passed passed passed open passed passed aside passed failed",
        ),
        (
            "b.v = int(v) + 5",
            "b.now = 'TR'",
            "passed passed failed open failed passed aside open open",
        ),
        ("b.v = int(v) + 5", "raise OSError", "passed broken open open open open aside open open"),
        ("b.v = int(v) + 5", "return False", "passed failed open open open open aside open open"),
        ("def _(b, v)", "async def _(b, v)", "passed broken open open open open aside open open"),
        ('"Driver"', '"RBC"', "passed open open open open open aside open open"),
        ("return True", "pass", "passed passed passed open passed broken aside passed passed"),
        ("return True", "assert 0", "passed passed passed open passed failed aside passed passed"),
        ("return False", "1 / 0", "passed passed passed open passed passed aside passed passed"),
        ("def mode", "def other", "open passed open open passed passed aside passed passed"),
        ("start.mode,", "1 / 0,", "broken open open open open open aside open open"),
        (
            '"Stops."',
            '"Stops")\n@action("stops"',
            "passed passed passed open passed passed aside broken open",
        ),
    ],
)
def test_only_what_was_checked_passes(old, new, expected, run_with):
    assert statuses(run_with(old, new)) == expected


def test_a_failure_names_case_step_line_expected_and_observed(run_with):
    run = run_with("b.v = int(v) + 5", "b.now = 'TR'")
    message = "T, step 1 (t.tc:13): expected mode FS, observed TR after 0 s"
    with pytest.raises(pytest.fail.Exception, match=re.escape(message)):
        run.verify(run.scenario.points()[2])


def test_a_failure_in_a_test_that_was_not_selected_is_reported_once(run_with):
    run = run_with("+ 5", "+ 6")
    reported = [
        [
            json.loads(text)["message"]
            for name, text in run.properties(point)
            if name == "tcdsl_failed"
        ]
        for point in run.scenario.points()[-2:]
    ]
    message = "T, step 1 (t.tc:14): expected speed 60 ± 5 km/h, observed 66 km/h after 0 s"
    assert reported == [[message], []]


class Clock:
    """It moves only while someone sleeps."""

    now = 0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


def test_a_state_is_waited_for(run_with, monkeypatch):
    monkeypatch.setattr(live, "time", clock := Clock())
    slow = "self.looks += 1; return self.now if self.looks > 3 else 'SB'"
    assert statuses(run_with("return self.now", slow)).startswith("failed")
    assert statuses(run_with("return self.now", slow, timeout=2)).startswith("passed")
    # Three pauses, and none for the optional check that fails.
    assert clock.now == pytest.approx(0.15)
