"""Level, mode and speed: what is expected, and whether an observation meets it."""

import math
from collections.abc import Iterable

from tcdsl.bench.scenario import Level, Mode, Point, Reading, Speed, StatePoint
from tcdsl.checks.etcs import level_family
from tcdsl.language.values import read_alternatives
from tcdsl.model.content import Bounds
from tcdsl.model.numbers import show_number

Observed = str | float | None


def stages(points: Iterable[Point]) -> list[list[StatePoint]]:
    """The states that must hold at one time. A second mode in a step starts the next stage."""
    found: list[list[StatePoint]] = []
    for point in points:
        if isinstance(point, StatePoint) and not point.optional:
            if not found or any(_follows(point, other) for other in found[-1]):
                found.append([])
            found[-1].append(point)
    return found


def _follows(point: StatePoint, other: StatePoint) -> bool:
    """`min. 30` and `max. 50` are one range, not two speeds one after the other."""
    if isinstance(point, Speed) and isinstance(other, Speed):
        pairs = ((point.minimum, other.maximum), (other.minimum, point.maximum))
        return not any(low is not None and high is not None and low <= high for low, high in pairs)
    return point.kind == other.kind


def spelled(aspect: str, value: object) -> str | None:
    """A level or mode as the language spells it: `L2` and `Level 2` are `2`."""
    text = "" if value is None else str(value).strip()
    return " or ".join(read_alternatives(aspect, text)[0]) or None if text[:1].isalnum() else None


def holds(point: StatePoint | Reading, observed: Observed) -> bool:
    if isinstance(point, Level | Mode):
        if observed is None or not point.any_of:
            return observed is None and not point.any_of
        return any(_same_state(expected, str(observed)) for expected in point.any_of)
    if not isinstance(observed, float) or not math.isfinite(observed):
        return False
    if isinstance(point, Speed) and point.target is not None:
        return abs(observed - point.target) <= point.tolerance
    return Bounds(point.minimum, point.maximum).admit(observed)


def _same_state(expected: str, observed: str) -> bool:
    """A recorder's code has no name of a national system, so names count only if both have one."""
    (code, _, name), (other_code, _, other_name) = expected.partition(" "), observed.partition(" ")
    if level_family(code) != "NTC":
        return expected == observed
    return level_family(other_code) == "NTC" and (
        not name or not other_name or name.casefold() == other_name.casefold()
    )


def expectation(point: StatePoint | Reading) -> str:
    if isinstance(point, Level | Mode):
        return " or ".join(point.any_of) or "none"
    unit = "km/h" if isinstance(point, Speed) else point.unit
    if isinstance(point, Speed) and point.target is not None:
        margin = f" ± {show_number(point.tolerance)}" if point.tolerance else ""
        return f"{show_number(point.target)}{margin} {unit}"
    limits = (("min.", point.minimum), ("max.", point.maximum))
    shown = [f"{word} {show_number(limit)}" for word, limit in limits if limit is not None]
    return " ".join([*shown, unit]).strip()


def mismatch(point: StatePoint | Reading, observed: Observed) -> str:
    name = point.text if isinstance(point, Reading) else point.kind
    unit = point.unit if isinstance(point, Reading) else "km/h"
    shown = f"{show_number(observed)} {unit}".strip() if isinstance(observed, float) else observed
    return f"expected {name} {expectation(point)}, observed {shown or 'none'}"
