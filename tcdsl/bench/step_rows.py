"""Tells which rows of a recording belong to which section of a case.

Sections are given by their index in the scenario. A mark is the very row in which a section
begins. A change of level or mode, or a checkpoint that is newly met, only shows that it has begun.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from tcdsl.bench.evidence import StepRows, first_onset
from tcdsl.bench.marks import Marks
from tcdsl.bench.outcome import outside_branch
from tcdsl.bench.scenario import Action, Check, Scenario, Section
from tcdsl.bench.timeline import Timeline
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.expectation import Expectation, Signal


@dataclass(frozen=True, slots=True)
class StepFinder:
    scenario: Scenario
    features: Mapping[str, bool]
    timeline: Timeline
    marks: Marks
    changes: Mapping[int, int]
    """The row in which a section's level and mode were newly reached."""

    def action_marks(self) -> dict[int, int]:
        """Returns the row of each unmarked step that begins with a recorded action of the driver."""
        known = {**self.changes, **self.marks.rows()}
        found: dict[int, int] = {}
        taken: dict[Expectation, list[int]] = {}
        start = 0
        for index, section in enumerate(self.scenario.sections):
            action = opening_action(section, self.features)
            expectation = action.evidence if action else None
            if expectation and not self.marks.is_marked(index):
                stop = self._next_row(known, index)
                row = first_onset(expectation, range(start, stop), self.timeline)
                if row is None:
                    # An earlier step may have left its action out, and been given this one's.
                    for other in taken.pop(expectation, []):
                        if self._next_row(known, other) == stop:
                            del found[other]
                else:
                    # The effect of an action may be logged just before it, with the same time.
                    found[index] = max(start, self.timeline.instant(row).start)
                    taken.setdefault(expectation, []).append(index)
                    start = row + 1
            if index in known:
                start = max(start, known[index] + 1)
        return found

    def rows(self) -> list[StepRows]:
        """Returns the rows of each section."""
        marked = self.marks.rows()
        known = {**self.changes, **marked}
        begun = {**self._onsets(known), **known}
        return [
            self._rows_of(index, marked, known, begun)
            for index in range(len(self.scenario.sections))
        ]

    def _rows_of(
        self,
        index: int,
        marked: Mapping[int, int],
        known: Mapping[int, int],
        begun: Mapping[int, int],
    ) -> StepRows:
        step, count = self.scenario.sections[index].step, len(self.timeline.samples)
        if step == POSTCONDITIONS and index not in marked:
            last = range(count - 1, count)
            return StepRows(last, last, last, None, cut_short=True)
        earlier = [row for section, row in known.items() if section < index]
        start = marked.get(index, max(earlier, default=known.get(index, 0)))
        earliest = start if index in marked or earlier else None
        stop = self._next_row(known, index)
        cut_short = stop == count and step != POSTCONDITIONS
        own = certain = range(0)
        if index in known or (index in begun and index - 1 in begun):
            first = begun[index]
            own = certain = range(first, min(self.timeline.instant(first).stop, stop))
            if index + 1 in marked or self._is_last_step(index):
                own = certain = range(first, stop)
            elif index + 1 in begun and step != PRECONDITIONS:
                own = range(first, begun[index + 1])
            if index not in known:
                certain = range(0)
        return StepRows(range(start, stop), own, certain, earliest, cut_short)

    def _onsets(self, known: Mapping[int, int]) -> dict[int, int]:
        """Returns where further steps first show something new, each after the one before it."""
        found: dict[int, int] = {}
        before: set[Expectation] = set()
        start = 0
        for index, section in enumerate(self.scenario.sections):
            expectations = self._expectations(section)
            if index in known:
                start = known[index] + 1
            elif section.step not in (PRECONDITIONS, POSTCONDITIONS):
                rows = range(start, self._next_row(known, index))
                onsets = [first_onset(new, rows, self.timeline) for new in expectations - before]
                row = min((row for row in onsets if row is not None), default=None)
                if row is not None:
                    found[index], start = row, row + 1
            before = expectations
        # Unless the next step is seen to follow, what was found may belong to a later one.
        for index in sorted(found, reverse=True):
            if not (index + 1 in found or index + 1 in known or self._is_last_step(index)):
                del found[index]
        return found

    def _next_row(self, known: Mapping[int, int], index: int) -> int:
        later = (row for section, row in known.items() if section > index)
        return min(later, default=len(self.timeline.samples))

    def _is_last_step(self, index: int) -> bool:
        sections = self.scenario.sections
        return all(section.step == POSTCONDITIONS for section in sections[index + 1 :])

    def _expectations(self, section: Section) -> set[Expectation]:
        return {point.evidence for point in _binding(section, self.features) if point.evidence}


def opening_action(section: Section, features: Mapping[str, bool]) -> Action | None:
    """Returns the step's first action, if its evidence is an action of the driver."""
    first = next((p for p in _binding(section, features) if isinstance(p, Action)), None)
    if first is None or first.evidence is None:
        return None
    for lines in first.evidence.alternatives:
        if not any(line.signal is Signal.ACTION and not line.negated for line in lines):
            return None
    return first


def _binding(section: Section, features: Mapping[str, bool]) -> list[Action | Check]:
    points = [point for point in section.points if isinstance(point, Action | Check)]
    return [p for p in points if not p.optional and not outside_branch(p, features)]
