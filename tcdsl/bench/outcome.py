"""What became of one point, and what that means for the points after it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from tcdsl.bench.scenario import Point

Status = Literal["passed", "failed", "broken", "open", "assumed", "aside"]
"""
failed   the vehicle did not do what the case says
broken   the bench, a binding or the recording is at fault; it says nothing of the vehicle
open     not checked
assumed  an action in a replay
aside    it has no bearing on the verdict: optional, or for other vehicles
"""


@dataclass(frozen=True, slots=True)
class Outcome:
    status: Status
    message: str = ""
    value: float | None = None
    answer: str = ""
    """`seen` or `unseen`, of an optional item."""
    cause: BaseException | None = None


def outside_branch(point: Point, features: Mapping[str, bool]) -> Outcome | None:
    """None if the point applies to this vehicle."""
    for name, wanted in point.when.items():
        if features.get(name, wanted) != wanted:
            return Outcome("aside", f"only for vehicles {'with' if wanted else 'without'} {name}")
    for name in point.when:
        if name not in features:
            message = f"say whether the vehicle has {name}: --tcdsl-feature {name}=yes or =no"
            return Outcome("aside" if point.optional else "open", message)
    return None
