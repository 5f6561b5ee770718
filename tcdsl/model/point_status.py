"""What became of one point of a scenario. JUnit reports store the values: they must not change."""

from enum import StrEnum


class PointStatus(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    """The vehicle did not do what the case says."""
    BROKEN = "broken"
    """The bench, a binding or the recording is at fault; it says nothing of the vehicle."""
    OPEN = "open"
    """Not checked."""
    ASSUMED = "assumed"
    """An action in a replay."""
    ASIDE = "aside"
    """It has no bearing on the verdict: optional, or for other vehicles."""


FAULTS = (PointStatus.FAILED, PointStatus.BROKEN)
"""These fail the point's test."""
SETTLED = (PointStatus.PASSED, PointStatus.ASSUMED, PointStatus.ASIDE)
"""These do not stand in the way of an ok."""
