"""Which outcomes a time limit that nothing has measured turns into open ones."""

import pytest

from tcdsl.bench.outcome import Outcome
from tcdsl.bench.scenario import Action, Check, Mode, Reading
from tcdsl.bench.time_limits import open_if_timed
from tcdsl.model.point_status import PointStatus
from tests.support.expectations import expectation_from

PASSED, FAILED, OPEN = (Outcome(PointStatus(s), "why", 3) for s in ("passed", "failed", "open"))
TIMED = "lit for 5 s"


def check(text=TIMED, means=None, **more):
    return Check("DMI", text, line=1, evidence=means and expectation_from(means), **more)


@pytest.mark.parametrize(
    ("point", "outcome"),
    [
        (check("lit"), PASSED),
        (check(optional=True), PASSED),
        (check(), FAILED),
        (check(means="brake"), OPEN),
        (Mode(["FS"], line=1, time_limit="after 5 s"), OPEN),
        (check(means="brake within 5"), PASSED),
        (check(means="brake for 5"), PASSED),
        (check("lit", "brake within 5", under="after 5 s", time_limit="after 5 s"), PASSED),
    ],
)
def test_an_outcome_that_stands(point, outcome):
    assert open_if_timed(point, outcome) == outcome


@pytest.mark.parametrize(
    ("point", "outcome", "cause", "text"),
    [
        (check(), OPEN, "a replay does not check", TIMED),
        (Action("After 5 s", "acks", line=1), PASSED, "a replay does not check", "After 5 s"),
        (Reading("Delay", line=1, unit="s", maximum=5), OPEN, "a replay does not check", "Delay max. 5 s"),
        (Mode(["FS"], line=1, time_limit="after 5 s"), PASSED, "a replay does not check", "after 5 s"),
        (check(means="brake"), PASSED, "no `within` or `for` checks", TIMED),
        (check(means="brake for 5", time_limit="after 9 s"), PASSED, "no `within` or `for` checks", "after 9 s"),
    ],
)  # fmt: skip
def test_an_outcome_that_is_left_open(point, outcome, cause, text):
    message = f"{cause} the time limit in “{text}”"
    assert open_if_timed(point, outcome) == Outcome(PointStatus.OPEN, message, 3, time_limit=True)
