"""Which checkpoints of a case a recording can decide, and by what."""

from dataclasses import dataclass

from tcdsl.bench.outcome import Outcome
from tcdsl.bench.scenario import Check, Point, StatePoint
from tcdsl.bench.time_limits import open_if_timed
from tcdsl.model.case import Case
from tcdsl.model.content import Item, State
from tcdsl.model.evidence_source import EvidenceSource
from tcdsl.model.point_status import PointStatus
from tcdsl.model.sentences import sentence_of
from tcdsl.model.walk import is_checkpoint, walk_case
from tcdsl.writers.scenarios.points import parts_of


@dataclass(frozen=True, slots=True)
class Checkpoint:
    step: str
    sentence: str
    source: EvidenceSource | None
    obstacle: str
    """The label for why it stays open; empty if a recording can decide it."""


def checkpoints_of(case: Case) -> list[Checkpoint]:
    """Returns the binding checkpoints of all feature branches, in the order of the form."""
    points: dict[str, list[Point]] = {}
    for part in parts_of(case, tolerance=0):
        for point in part.points:
            points.setdefault(point.key, []).append(point)
    found = []
    for element, place in walk_case(case):
        # A checkpoint that no vehicle meets has no points.
        if (
            isinstance(element, Item | State)
            and is_checkpoint(element, place)
            and element.key in points
        ):
            sentence = sentence_of(element, case.language)
            source = case.evidence_sources.get((place.step, sentence))
            found.append(Checkpoint(place.step, sentence, source, _obstacle(points[element.key])))
    return found


def _obstacle(points: list[Point]) -> str:
    for point in points:
        if not (isinstance(point, StatePoint) or (isinstance(point, Check) and point.evidence)):
            return "decidable-no-evidence"
        if open_if_timed(point, Outcome(PointStatus.PASSED)).status is not PointStatus.PASSED:
            return "decidable-time-limit"
    return ""
