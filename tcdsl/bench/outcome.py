"""What became of one point, and whether the point applies to the vehicle at all."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tcdsl.bench.scenario import Check, Point, StatePoint
from tcdsl.model.point_status import PointStatus

_OPTIONAL_ANSWERS = {PointStatus.PASSED: "seen", PointStatus.FAILED: "unseen"}


@dataclass(frozen=True, slots=True)
class Outcome:
    status: PointStatus
    message: str = ""
    value: float | None = None
    answer: str = ""
    """`seen` or `unseen`, of an optional item."""
    cause: BaseException | None = None
    time_limit: bool = False
    """It is open because of a time limit, not because it was left undone."""
    row: int | None = field(default=None, compare=False)
    """The row of a recording that shows it, where that is known."""


def of_optional(point: Point, outcome: Outcome) -> Outcome:
    """An optional point never fails. A check or a state is answered as seen or unseen."""
    answer = ""
    if isinstance(point, Check | StatePoint):
        answer = _OPTIONAL_ANSWERS.get(outcome.status, "")
    if outcome.status == PointStatus.PASSED:
        return replace(outcome, answer=answer)
    return Outcome(PointStatus.ASIDE, f"optional: {outcome.message}", outcome.value, answer)


def is_for_other_vehicles(point: Point, features: Mapping[str, bool]) -> bool:
    return _ruling_feature(point, features) is not None


def outside_branch(point: Point, features: Mapping[str, bool]) -> Outcome | None:
    """Returns None if the point applies to this vehicle, or else the outcome that says why not.

    A point for other vehicles is set aside. One that needs a feature which is not given is open.
    """
    name = _ruling_feature(point, features)
    if name is not None:
        having = "with" if point.when[name] else "without"
        return Outcome(PointStatus.ASIDE, f"only for vehicles {having} {name}")
    for name in point.when:
        if name not in features:
            message = f"say whether the vehicle has {name}: --tcdsl-feature {name}=yes or =no"
            return Outcome(PointStatus.ASIDE if point.optional else PointStatus.OPEN, message)
    return None


def _ruling_feature(point: Point, features: Mapping[str, bool]) -> str | None:
    """Returns the first feature that rules the point out for this vehicle, if there is one."""
    for name, wanted in point.when.items():
        if name in features and features[name] != wanted:
            return name
    return None
