"""How well the cases cover each requirement."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tcdsl.model.case import Case
from tcdsl.model.link import Link, LinkKind, Requirement, prefix_of
from tcdsl.model.spelling import natural_key
from tcdsl.trace.links import links_of

GAP = "gap"
GRADES = (GAP, *(kind.value for kind in reversed(LinkKind)))
"""From no link at all to `tested`."""


@dataclass(frozen=True, slots=True)
class Covered:
    id: str
    specification: str
    text: str
    in_list: bool
    links: tuple[Link, ...]

    @property
    def grade(self) -> str:
        return max((link.kind.value for link in self.links), key=GRADES.index, default=GAP)


@dataclass(frozen=True, slots=True)
class Tally:
    specification: str
    esc_type: str
    """Empty for all cases together."""
    total: int | None
    """The length of the list; None where there is none, so that coverage is unknown."""
    counts: dict[str, int]
    """Requirements by their best grade. With a list, only those in it are counted."""

    @property
    def percent(self) -> int | None:
        """Rounded down, so that 100 means every one."""
        return 100 * self.counts[LinkKind.TESTED] // self.total if self.total else None


@dataclass(frozen=True, slots=True)
class Coverage:
    requirements: tuple[Covered, ...]
    """Gaps first."""
    tallies: tuple[Tally, ...]
    links: tuple[Link, ...]
    """By case, in reading order."""
    esc_types: dict[str, tuple[str, ...]]
    """Of each case."""


def esc_types_of(case: Case) -> tuple[str, ...]:
    names = (name.strip() for value in case.values("esc-type") for name in value.split(","))
    return tuple(filter(None, names))


def same_type(name: str) -> str:
    """The Agency writes `ESC-DE-02-B3_L2` where DB writes `ESC-DE-02-B3-L2`."""
    return name.replace("_", "-").casefold()


def coverage_of(cases: Iterable[Case], listed: Mapping[str, Requirement]) -> Coverage:
    """A withdrawn case covers nothing."""
    current = [case for case in cases if case.status != "withdrawn"]
    links = tuple(link for case in current for link in links_of(case))
    esc_types = {case.id: esc_types_of(case) for case in current}
    everything = _covered(links, listed)
    tallies = _tallies(everything, "")
    names = {same_type(name): name for own in esc_types.values() for name in reversed(own)}
    for key, name in sorted(names.items()):
        own = {id for id, types in esc_types.items() if key in map(same_type, types)}
        tallies += _tallies(_covered([x for x in links if x.case in own], listed), name)
    tallies.sort(key=lambda tally: (tally.specification, tally.esc_type))
    everything.sort(key=lambda c: (GRADES.index(c.grade), natural_key(c.id), c.id))
    return Coverage(tuple(everything), tuple(tallies), links, esc_types)


def _covered(links: Iterable[Link], listed: Mapping[str, Requirement]) -> list[Covered]:
    by_id: dict[str, list[Link]] = {id: [] for id in listed}
    for link in links:
        by_id.setdefault(link.requirement, []).append(link)
    return [
        Covered(
            id, prefix_of(id), listed[id].text if id in listed else "", id in listed, tuple(own)
        )
        for id, own in by_id.items()
    ]


def _tallies(requirements: list[Covered], esc_type: str) -> list[Tally]:
    groups: dict[str, list[Covered]] = {}
    for covered in requirements:
        groups.setdefault(covered.specification, []).append(covered)
    tallies = []
    for specification, group in groups.items():
        in_list = [covered for covered in group if covered.in_list]
        grades = [covered.grade for covered in in_list or group]
        counts = {grade: grades.count(grade) for grade in GRADES}
        tallies.append(Tally(specification, esc_type, len(in_list) or None, counts))
    return tallies
