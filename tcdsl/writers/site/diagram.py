"""Level and mode over the steps of a case, as the coordinates of a drawing."""

from dataclasses import dataclass
from itertools import pairwise

from tcdsl.checks.etcs import level_family
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case
from tcdsl.model.content import State
from tcdsl.model.walk import is_checkpoint, walk_case

_LEFT, _COLUMN, _ROW, _GAP = 150, 52, 22, 14


@dataclass(frozen=True, slots=True)
class Lane:
    aspect: str
    rows: dict[str, int]
    """The height of each level or mode."""
    dots: list[tuple[int, int, bool]]
    """Each with whether it is the only possibility."""
    path: str


@dataclass(frozen=True, slots=True)
class Diagram:
    left: int
    width: int
    height: int
    columns: dict[str, int]
    lanes: list[Lane]


def diagram_of(case: Case) -> Diagram | None:
    """A line joins the certain states; alternatives and feature branches are only dots."""
    steps = [PRECONDITIONS, *(step.number for step in case.steps), POSTCONDITIONS]
    columns = {step: _LEFT + _COLUMN // 2 + index * _COLUMN for index, step in enumerate(steps)}
    stated = [(e, p) for e, p in walk_case(case) if isinstance(e, State) and is_checkpoint(e, p)]
    lanes, top = [], _ROW + _GAP
    for aspect in ("level", "mode"):
        own = [(state, place) for state, place in stated if state.aspect == aspect]
        names: dict[str, str] = {}
        for code in (code for state, _ in own for code in state.codes):
            names.setdefault(level_family(code), code)
        rows = {name: top + index * _ROW for index, name in enumerate(names.values())}
        dots = [
            (
                columns[place.step],
                rows[names[level_family(code)]],
                len(state.codes) == 1 and not place.branches,
            )
            for state, place in own
            for code in state.codes
        ]
        if dots:
            lanes.append(Lane(aspect, rows, dots, _path([(x, y) for x, y, sure in dots if sure])))
            top += len(rows) * _ROW + _GAP
    return (
        Diagram(_LEFT, _LEFT + len(steps) * _COLUMN, top - _GAP, columns, lanes) if lanes else None
    )


def _path(points: list[tuple[int, int]]) -> str:
    moves = (
        f"H{x - _COLUMN // 2}V{y}H{x}" if x > before else f"V{y}"
        for (before, _), (x, y) in pairwise(points)
    )
    return "M{} {}".format(*points[0]) + "".join(moves) if points else ""
