"""Answers from `etcs.toml`, for one baseline or, where it is unknown, for any."""

import tomllib
from collections import deque
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True, slots=True)
class Tables:
    source: str
    levels: frozenset[str]
    mode_levels: dict[str, set[str]]
    transitions: dict[str, set[str]]

    def way(self, starts: tuple[str, ...], goals: tuple[str, ...]) -> list[str] | None:
        """The shortest legal series of modes; among equals, one without power-off or failure."""
        ways = deque([start] for start in starts)
        seen = set(starts)
        while ways:
            way = ways.popleft()
            if way[-1] in goals:
                return way
            ahead = self.transitions.get(way[-1], set()) - seen
            seen |= ahead
            ways += ([*way, mode] for mode in sorted(ahead, key=lambda m: (m in ("NP", "SF"), m)))
        return None


def level_family(level: str) -> str:
    """Baseline 2 calls level NTC "STM"."""
    return "NTC" if level == "STM" else level


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("etcs.toml").read_text(encoding="utf-8"))


def mode_names() -> dict[str, str]:
    names: dict[str, str] = _data()["names"]
    return names


@cache
def tables(baseline: int | None) -> Tables:
    chosen = [_data()[str(number)] for number in ([baseline] if baseline else [2, 3, 4])]
    mode_levels: dict[str, set[str]] = {}
    transitions: dict[str, set[str]] = {}
    for table in chosen:
        for mode, facts in table["modes"].items():
            mode_levels.setdefault(mode, set()).update(map(level_family, facts["levels"].split()))
            transitions.setdefault(mode, set()).update(facts["to"].split())
    source = "SUBSET-026 " + ", ".join(table["issue"] for table in chosen)
    levels = frozenset(level for table in chosen for level in table["levels"].split())
    return Tables(source, levels, mode_levels, transitions)
