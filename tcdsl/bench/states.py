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
    """Groups a section's binding levels, modes and speeds by what must hold at one time.

    A second level, mode or speed starts the next group.
    """
    groups: list[list[StatePoint]] = []
    for point in points:
        if not isinstance(point, StatePoint) or point.optional:
            continue
        if groups and all(_hold_together(point, other) for other in groups[-1]):
            groups[-1].append(point)
        else:
            groups.append([point])
    return groups


def _hold_together(point: StatePoint, other: StatePoint) -> bool:
    if isinstance(point, Speed) and isinstance(other, Speed):
        return _is_range(point.minimum, other.maximum) or _is_range(other.minimum, point.maximum)
    return point.kind != other.kind


def _is_range(minimum: float | None, maximum: float | None) -> bool:
    """`min. 30` and `max. 50` are one range, not two speeds one after the other."""
    return minimum is not None and maximum is not None and minimum <= maximum


def spelled(aspect: str, value: object) -> str | None:
    """Returns a level or mode as the language spells it (`L2` is `2`), or None if there is none."""
    if value is None:
        return None
    text = str(value).strip()
    if not text[:1].isalnum():
        return None
    alternatives = read_alternatives(aspect, text)[0]
    return " or ".join(alternatives) or None


def holds(point: StatePoint | Reading, observed: Observed) -> bool:
    """Whether the observation meets the point. Limits are included; no number meets no limit."""
    if isinstance(point, Level | Mode):
        if observed is None:
            return not point.any_of
        return any(is_same_state(expected, str(observed)) for expected in point.any_of)
    if not isinstance(observed, float) or not math.isfinite(observed):
        return False
    if isinstance(point, Speed) and point.target is not None:
        return abs(observed - point.target) <= point.tolerance
    return Bounds(point.minimum, point.maximum).admit(observed)


def is_same_state(expected: str, observed: str) -> bool:
    expected_code, _, expected_system = expected.partition(" ")
    observed_code, _, observed_system = observed.partition(" ")
    if level_family(expected_code) != "NTC":
        return expected == observed
    if level_family(observed_code) != "NTC":
        return False
    # A recorder's code does not name the national system, so names count only if both have one.
    if expected_system and observed_system:
        return expected_system.casefold() == observed_system.casefold()
    return True


def expectation(point: StatePoint | Reading) -> str:
    """Returns what the point asks for, such as `FS or OS` or `max. 40 km/h`."""
    if isinstance(point, Level | Mode):
        return " or ".join(point.any_of) or "none"
    words = []
    if isinstance(point, Speed) and point.target is not None:
        words.append(show_number(point.target))
        if point.tolerance:
            words.append(f"± {show_number(point.tolerance)}")
    else:
        if point.minimum is not None:
            words.append(f"min. {show_number(point.minimum)}")
        if point.maximum is not None:
            words.append(f"max. {show_number(point.maximum)}")
    words.append(_unit(point))
    return " ".join(words).strip()


def mismatch(point: StatePoint | Reading, observed: Observed) -> str:
    """Returns the message for a point that does not hold."""
    name = point.text if isinstance(point, Reading) else point.kind
    if isinstance(observed, float):
        observed = f"{show_number(observed)} {_unit(point)}".strip()
    return f"expected {name} {expectation(point)}, observed {observed or 'none'}"


def _unit(point: StatePoint | Reading) -> str:
    return point.unit if isinstance(point, Reading) else "km/h"
