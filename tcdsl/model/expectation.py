"""What a sentence of a case means in a recording: the content of an `evidence` definition.

Generated scenario modules are written in these names, so they must not change.
"""

from dataclasses import dataclass
from enum import StrEnum


class Signal(StrEnum):
    """Something that a recorder logs, or that a bench can be asked for."""

    LEVEL = "level"
    MODE = "mode"
    SPEED = "speed"
    SYMBOL = "symbol"
    TEXT = "text"
    BRAKE = "brake"
    PERMITTED_SPEED = "permitted"
    TARGET_SPEED = "target"
    ACTION = "action"
    MESSAGE = "message"
    PACKET = "packet"

    @property
    def is_event(self) -> bool:
        """It happens at one moment. Every other signal is a state, which lasts."""
        return self in (Signal.ACTION, Signal.MESSAGE, Signal.PACKET)


@dataclass(frozen=True, slots=True)
class Observation:
    """One line of a definition. With no values and no bounds, any value that is shown meets it."""

    signal: Signal
    any_of: tuple[str, ...] = ()
    """Spelled one way: `ST03`, `emergency`, `FS`, the number of a message or packet, the name of
    a driver's action; or words that a displayed text must contain."""
    minimum: float | None = None
    maximum: float | None = None
    """Of a speed, in km/h. Both are the same for an exact value."""
    negated: bool = False
    """It must not happen."""
    ends: bool = False
    """The state was there, and goes. Like an event, that happens at one moment."""

    @property
    def must_happen(self) -> bool:
        """It is met in single rows, and not for a stretch of time."""
        return self.ends or (self.signal.is_event and not self.negated)


@dataclass(frozen=True, slots=True)
class Expectation:
    """With its placeholders filled in for one checkpoint or action."""

    alternatives: tuple[tuple[Observation, ...], ...]
    """It is met if all observations of one alternative are."""
    within: float | None = None
    """Seconds from the step's beginning."""
    duration: float | None = None
    """Seconds for which it must hold without a break."""
