"""Binds the case DEMO_trip to the simulated on-board unit. Its results say nothing of any train."""

import re

from onboard import OnBoardUnit

from tcdsl.bench import Bench, Start, action, bench, check, reading


@bench
class Simulation(Bench):
    name = "simulated on-board unit"

    def set_up(self, start: Start) -> None:
        if start.case != "DEMO_trip":
            raise NotImplementedError
        baseline = 3 if start.features.get("BL3") else 2
        self.unit = OnBoardUnit(start.level, start.mode or "NP", start.speed or 0, baseline)

    def level(self) -> str | None:
        return self.unit.level

    def mode(self) -> str:
        return self.unit.mode

    def speed(self) -> float:
        return self.unit.speed

    def displays(self) -> set[str]:
        return self.unit.symbols()


@action("passes the signal at danger", actor="Driver")
def _(lab: Simulation) -> None:
    lab.unit.drive(seconds=60)


@action("waits for standstill")
def _(lab: Simulation) -> None:
    lab.unit.drive(seconds=10)


@action("acknowledges the trip")
def _(lab: Simulation) -> None:
    lab.unit.drive(seconds=4)
    lab.unit.acknowledge()


@action("selects Start and acknowledges SR")
def _(lab: Simulation) -> None:
    lab.unit.start()


@check("The authority ends at the signal ahead")
def _(lab: Simulation) -> bool:
    return lab.unit.position < lab.unit.signal == lab.unit.end_of_authority


@check(re.compile("The (.+) is shown"), interface="DMI")
def _(lab: Simulation, symbol: str) -> bool:
    return symbol in lab.displays()


@check("The emergency brake command is logged")
def _(lab: Simulation) -> bool:
    return "emergency brake" in lab.unit.recorder


@reading("Time from standstill to acknowledgement")
def _(lab: Simulation) -> float:
    assert lab.unit.acknowledged_at is not None, "the trip was not acknowledged"
    return lab.unit.acknowledged_at - lab.unit.stopped_at
