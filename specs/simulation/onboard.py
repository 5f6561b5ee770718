"""A simulated on-board unit. It knows a trip and the way out of it, and is no real product."""

from dataclasses import dataclass, field


@dataclass
class OnBoardUnit:
    level: str | None = None
    mode: str = "NP"
    speed: float = 0.0
    """In km/h."""
    baseline: int = 3
    position: float = 0.0
    end_of_authority: float = 200.0
    signal: float = 200.0
    clock: float = 0.0
    stopped_at: float = 0.0
    acknowledged_at: float | None = None
    recorder: list[str] = field(default_factory=list)

    def drive(self, seconds: float) -> None:
        self.clock += seconds
        self.position += self.speed / 3.6 * seconds
        if self.mode == "TR" and self.speed:
            self.speed = max(0.0, self.speed - 3.6 * seconds)
            self.stopped_at = self.clock
        elif self.mode == "FS" and self.position > self.end_of_authority:
            self.mode = "TR"
            self.recorder.append("emergency brake")

    def acknowledge(self) -> None:
        if self.mode == "TR" and self.speed == 0:
            self.mode, self.acknowledged_at = "PT", self.clock

    def start(self) -> None:
        if self.mode == "PT":
            self.mode = "SR"

    def symbols(self) -> set[str]:
        if self.mode != "TR":
            return set()
        return {"trip symbol", "reason for the trip"} if self.baseline >= 3 else {"trip symbol"}
