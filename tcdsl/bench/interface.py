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

    # The rest is what `evidence` definitions speak of, spelled as they do in English.

    def symbols(self) -> Collection[str]:
        """The IDs of the DMI symbols that are shown now, such as `ST03`."""
        raise NotImplementedError

    def texts(self) -> Collection[str]:
        """The text messages that are shown now."""
        raise NotImplementedError

    def brakes(self) -> Collection[str]:
        """Those of `emergency` and `service` that are commanded now."""
        raise NotImplementedError

    def permitted_speed(self) -> float | None:
        """In km/h; None while the DMI shows none."""
        raise NotImplementedError

    def target_speed(self) -> float | None:
        """In km/h; None while the DMI shows none."""
        raise NotImplementedError

    def actions(self) -> Collection[str]:
        """The driver's actions since the last call, such as `ack-sr`."""
        raise NotImplementedError

    def messages(self) -> Collection[int]:
        """The numbers of the radio messages since the last call."""
        raise NotImplementedError

    def packets(self) -> Collection[int]:
        """The numbers of the packets since the last call."""
        raise NotImplementedError

    def tear_down(self) -> None:
        """Called after each case, however it ended."""
