"""A time limit stays open in a replay, wherever in a step it stands."""

import runpy

import pytest

from tcdsl.bench.recording import read_recording
from tcdsl.bench.replay import replay
from tcdsl.model.time_limits import unchecked_time_limits
from tcdsl.results.handout import unpack_handout
from tests.support.catalogues import with_head

STEPS = [
    ("- acks within 5 s", ["acks within 5 s"], "assumed", ["acks within 5 s"]),
    ("- acks\n  - within 5 s", ["acks: within 5 s"], "assumed", ["within 5 s"]),
    ("After 5 s:\n  - acks", ["After 5 s"], "assumed", ["After 5 s"]),
    ("Driver:\n  after 5 s:\n    - acks", ["after 5 s"], "assumed", ["after 5 s"]),
    (
        "- go\ncheck DMI\n  after 5 s:\n    mode: FS",
        ["after 5 s"],
        "assumed assumed",
        ["after 5 s"],
    ),
    ("- go\ncheck DMI\n  mode: FS (for 5 s)", ["mode: FS (for 5 s)"], "assumed passed assumed", []),
    ("- go\ncheck DMI\n  - lit\n    - for 5 s", ["lit: for 5 s"], "assumed assumed", []),
    ("- go\ncheck DMI\n  record t [s] max. 5: Delay", ["Delay max. 5 s"], "assumed assumed", []),
    ("- go\n| limit |\n| 5 s |", ["limit; 5 s"], "assumed", ["5 s"]),
    ("- go within 300 m\nnote: takes 5 s", [], "assumed assumed", []),
    ("- go\ncheck DMI\n  optional\n    - lit for 5 s", [], "assumed aside assumed", []),
    ("RBC (for information):\n  - waits 5 s", [], "assumed assumed", []),
]


@pytest.mark.parametrize(("body", "limits", "others", "once_passed"), STEPS, ids=range(len(STEPS)))
def test_a_time_limit_stays_open_and_the_next_step_is_judged(
    body, limits, others, once_passed, built
):
    step = "".join(f"  {line}\n" for line in body.splitlines())
    folder = built(
        with_head(f"step 1\n{step}step 2\n  - go\n  check DMI\n    mode: SR\n"), "scenarios"
    )
    scenario = runpy.run_path(str(folder / "scenarios/test_T_v1_0.py"))["scenario"]
    recording = read_recording(b"time,level,mode\n0,2,FS\n90,2,SR", "r.csv", {})
    outcomes = replay(scenario, recording, {}).values()
    assert [(o.status, o.message) for o in outcomes if o.time_limit] == [
        ("open", f"a replay does not check the time limit in “{text}”") for text in limits
    ]
    assert " ".join(o.status for o in outcomes if not o.time_limit) == f"{others} passed"
    case = unpack_handout(scenario.handout).case
    assert unchecked_time_limits(case) == [("1", text) for text in once_passed]
