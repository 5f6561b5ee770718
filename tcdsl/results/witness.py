"""The second witness: what the day's recording says about a run on the line.

Every time is in seconds from the midnight before the run's start, on the tester's clock.
"""

from dataclasses import dataclass, replace
from enum import StrEnum

DAY = 24 * 60 * 60


class Testimony(StrEnum):
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    NOT_DECIDABLE = "not-decidable"


class Uncovered(StrEnum):
    """Why a recording confirms nothing. The label of each is `uncovered-VALUE`."""

    NO_TIME = "no-time"
    """The form lacks its date, or its start and end."""
    LATER_DAY = "later-day"
    """The form has answers from a day or more after its start."""
    UNDATED = "undated"
    """The recording has no dates."""
    ELSEWHEN = "elsewhen"
    """The recording has no rows for the run's time, or for a part of it."""
    UNREADABLE = "unreadable"
    WORDING_UNKNOWN = "wording-unknown"
    """The form does not carry its case, and that has changed since."""


@dataclass(frozen=True, slots=True)
class Finding:
    """What the recording says about the tester's answer to one checkpoint."""

    key: str
    step: str
    text: str
    testimony: Testimony
    time: float | None = None
    """None if the recording decides nothing, or the tester gave no answer."""
    recorded: str = ""
    """What the recording has at that time, such as `mode FS`."""
    met_despite_nok: bool = False
    """The tester said nok, and the recording shows it met. That is a note, and not decidable."""


@dataclass(frozen=True, slots=True)
class StepSpan:
    number: str
    start: float
    end: float


class BandKind(StrEnum):
    LEVEL = "level"
    MODE = "mode"
    SYMBOL = "symbol"
    BRAKE = "brake"


@dataclass(frozen=True, slots=True)
class Band:
    """A state for as long as it lasted. Bands of symbols, and of brakes, may overlap."""

    kind: BandKind
    value: str
    """`2`, `FS`, `ST03`, `emergency`."""
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class Trace:
    """The run's stretch of the recording, thinned out for a picture."""

    start: float = 0
    end: float = 0
    speeds: tuple[tuple[float, float], ...] = ()
    """Time and km/h, in the order of time."""
    bands: tuple[Band, ...] = ()


@dataclass(frozen=True, slots=True)
class Witness:
    recording: str
    """The file's name."""
    clock_offset: float = 0
    """The seconds by which the recorder's clock is ahead of the tester's."""
    uncovered: Uncovered | None = None
    """If set, there are no findings, steps or trace."""
    findings: tuple[Finding, ...] = ()
    """One for each checkpoint of the steps and conditions, in the form's order."""
    steps: tuple[StepSpan, ...] = ()
    """Those whose time is known."""
    trace: Trace = Trace()

    def count(self, testimony: Testimony) -> int:
        return sum(finding.testimony is testimony for finding in self.findings)

    @property
    def contradictions(self) -> list[Finding]:
        return [each for each in self.findings if each.testimony is Testimony.CONTRADICTED]

    def after(self, earlier: "Witness") -> "Witness":
        """This one, with what the earlier has contradicted; or that, if this covers nothing."""
        if self.uncovered and not earlier.uncovered:
            return earlier
        findings = {finding.key: finding for finding in (*self.findings, *earlier.contradictions)}
        return replace(self, findings=tuple(findings.values()))


def time_of_day(seconds: float) -> str:
    """As `hh:mm:ss`, also for a time after the next midnight."""
    minutes, second = divmod(int(seconds % DAY), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
