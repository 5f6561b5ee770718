"""Keeps a point open whose time limit nothing has measured."""

from tcdsl.bench.outcome import Outcome
from tcdsl.bench.scenario import Action, Check, Point, Reading, StatePoint
from tcdsl.bench.states import expectation
from tcdsl.model.point_status import PointStatus
from tcdsl.model.time_limits import states_time_limit


def open_if_timed(point: Point, outcome: Outcome) -> Outcome:
    """Only `within` and `for` measure time. A failure stands, and so does another reason."""
    if point.optional or outcome.status == PointStatus.FAILED:
        return outcome
    evidence = point.evidence if isinstance(point, Action | Check) else None
    if (evidence or isinstance(point, StatePoint)) and outcome.status == PointStatus.OPEN:
        return outcome
    words = _words_of(point)
    texts = [point.time_limit, *words]
    if evidence and (evidence.within is not None or evidence.duration is not None):
        # The limit of a loose text nearby is not that of the definition.
        texts = [] if any(point.time_limit in own for own in words) else [point.time_limit]
    for text in texts:
        if states_time_limit(text):
            message = f"a replay does not check the time limit in “{text}”"
            if evidence:
                message = f"no `within` or `for` checks the time limit in “{text}”"
            return Outcome(PointStatus.OPEN, message, outcome.value, time_limit=True)
    return outcome


def _words_of(point: Point) -> list[str]:
    if isinstance(point, Action):
        return [point.text, point.actor]
    if isinstance(point, Check):
        return [point.text, point.under]
    if isinstance(point, Reading):
        return [f"{point.text} {expectation(point)}"]
    return []
