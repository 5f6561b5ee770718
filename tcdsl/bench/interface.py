"""What tcdsl needs of a test bench."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Start:
    """The state that a case starts in. None where the case names none."""

    case: str
    level: str | None
    mode: str | None
    speed: float | None
    """The target, or else the bound, in km/h."""
    features: Mapping[str, bool]


class Bench:
    """Override what your bench can do. Whatever raises NotImplementedError stays open."""

    name: str = ""
    """Stands in the dossier where a form names the tester."""

    def set_up(self, start: Start) -> None:
        raise NotImplementedError

    def perform(self, actor: str, text: str) -> None:
        """Gets each action that has no binding."""
        raise NotImplementedError

    def level(self) -> str | None:
        """`0`, `1`, `2`, `3`, `NTC`, `STM` or `NTC PZB`; None while there is none."""
        raise NotImplementedError

    def mode(self) -> str | None:
        """`FS`, `SR` and so on."""
        raise NotImplementedError

    def speed(self) -> float:
        """In km/h."""
        raise NotImplementedError

    def displays(self) -> Collection[str]:
        """What the DMI shows, in names of your choice; for your checks to look at."""
        raise NotImplementedError

    def tear_down(self) -> None:
        """Called after each case, however it ended."""
