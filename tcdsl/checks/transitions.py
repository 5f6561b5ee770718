"""The series of levels and modes through a case."""

from collections.abc import Iterator
from itertools import groupby

from tcdsl.checks.etcs import level_family
from tcdsl.checks.registry import Finding, Subject, rule
from tcdsl.checks.states import exclusive, tables_at
from tcdsl.model.case import POSTCONDITIONS
from tcdsl.model.content import Condition, State
from tcdsl.model.diagnostic import Label, Severity
from tcdsl.model.walk import Place

Stated = tuple[State, Place]


def _with_predecessors(subject: Subject, aspect: str) -> Iterator[tuple[Stated, list[Stated]]]:
    """Each statement, with those that some vehicle meets directly before it."""
    stated = [(s, p) for s, p in subject.states if s.aspect == aspect and not p.optional]
    past: list[Stated] = []
    for _, group in groupby(stated, lambda pair: pair[1].step):
        own = list(group)
        past += (described := [pair for pair in own if pair[1].part != "check"])
        for index in range(len(past) - len(described), len(past)):
            yield past[index], list(_directly_before(past[:index], past[index][1]))
        # DMI and JRU show the same run side by side, not one after the other.
        tracks: dict[tuple[str, ...], list[Stated]] = {}
        for pair in own[len(described) :]:
            tracks.setdefault(pair[1].interfaces, []).append(pair)
        for track in tracks.values():
            for index, pair in enumerate(track):
                yield pair, list(_directly_before(past + track[:index], pair[1]))
        if tracks:
            longest = max(tracks.values(), key=len)
            past += longest


def _directly_before(past: list[Stated], place: Place) -> Iterator[Stated]:
    own = set(place.conditions)
    passed: set[frozenset[Condition]] = set()
    for state, before in reversed(past):
        further = set(before.conditions) - own
        if (
            any(c.feature == o.feature for c in further for o in own)
            or frozenset(further) in passed
        ):
            continue
        if not exclusive(place, before):
            yield state, before
        passed.add(frozenset(further))
        # Two different branches, such as BL2 and BL3, may between them cover every vehicle.
        if not further or len(passed) > 1:
            return


def _in_last_step(subject: Subject, stated: Stated, before: Stated) -> bool:
    steps = subject.case.steps
    return stated[1].step == POSTCONDITIONS and bool(steps) and before[1].step == steps[-1].number


@rule("mode-transition", Severity.WARNING, needs_intact=True)
def mode_transition(subject: Subject) -> Iterator[Finding]:
    """ETCS has no direct transition between two modes that the case states one after the other.

    Either a mode is mistyped, or the case leaves out one that the tester will see. One legal
    pair among alternatives is enough. The tables come from public transcriptions of SUBSET-026
    2.3.0, 3.4.0 and 4.0.0; other issues may allow a few more transitions.
    """
    for (mode, place), predecessors in _with_predecessors(subject, "mode"):
        for before, there in predecessors:
            table = tables_at(subject, place, there)
            if not (
                mode.codes
                and before.codes
                and {*mode.codes, *before.codes} <= table.transitions.keys()
            ):
                continue
            way = table.way(before.codes, mode.codes)
            if way is None or len(way) > 2:
                yield Finding(
                    mode.text.span,
                    f"there is no direct transition from {' or '.join(before.codes)} "
                    f"to {' or '.join(mode.codes)} ({table.source})",
                    f"the shortest way is {' → '.join(way)}" if way else "no way leads there",
                    (Label(before.text.span, "the mode before"), *mode.text.uses),
                )


@rule("end-state", Severity.WARNING, needs_intact=True)
def end_state(subject: Subject) -> Iterator[Finding]:
    """The level or mode at the end of the test is not the one that the last step arrives at."""
    for aspect in ("level", "mode"):
        for stated, predecessors in _with_predecessors(subject, aspect):
            end = stated[0]
            for last in (p[0] for p in predecessors if _in_last_step(subject, stated, p)):
                ends, lasts = (set(map(level_family, state.codes)) for state in (end, last))
                if ends and lasts and ends.isdisjoint(lasts):
                    yield Finding(
                        end.text.span,
                        f"the test ends in {aspect} {' or '.join(end.codes)}, "
                        f"but its last step in {' or '.join(last.codes)}",
                        "correct one of them, or add the step that leads there",
                        (Label(last.text.span, "the last step"), *end.text.uses),
                    )
