"""One row of a recording, once it has been read."""

from dataclasses import dataclass

from tcdsl.bench.recording_time import Moment

NOT_SHOWN = -1.0
"""A permitted or target speed that the DMI does not show. Test for it before comparing."""


# Never changed, but not `frozen`: that makes each of a million rows several times as slow to build.
@dataclass(slots=True, unsafe_hash=True)
class Sample:
    """One row: the states that hold from it on, and the events that happened in it.

    A state that is None has not been recorded yet. Values are spelled as in `Observation.any_of`.
    """

    line: int
    time: str
    level: str | None
    mode: str | None
    speed: float | None
    step: str
    text: str
    moment: Moment = None
    """In the testers' local time."""
    seconds: float = 0.0
    """On a scale that never runs backwards. Only the difference between two rows means anything."""
    symbols: frozenset[str] | None = None
    texts: frozenset[str] | None = None
    brakes: frozenset[str] | None = None
    permitted: float | None = None
    target: float | None = None
    """Like `permitted`, in km/h or NOT_SHOWN."""
    actions: tuple[str, ...] = ()
    messages: tuple[str, ...] = ()
    packets: tuple[str, ...] = ()
