"""Moves through a recording from state to state, and knows which rows may lie between two."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from tcdsl.bench.expectations import NO_POWER, Stage, State
from tcdsl.bench.recording import Sample
from tcdsl.bench.scenario import Level, Mode
from tcdsl.bench.states import holds


def observed(point: Level | Mode, sample: Sample) -> str | None:
    return sample.level if isinstance(point, Level) else sample.mode


def fits(state: State, sample: Sample) -> bool:
    return all(holds(point, observed(point, sample)) for point in state)


def _fits_a_mix(points: State, sample: Sample) -> bool:
    """Whether the row has one of the levels among the points, and one of the modes."""
    kinds_met = {point.kind for point in points if fits([point], sample)}
    return kinds_met == {point.kind for point in points}


class Cursor:
    def __init__(self, samples: Sequence[Sample]) -> None:
        self.row = 0
        """Where the last stage was reached. It never moves back."""
        self.state: State = ()
        """What may go on until the next stage is reached. Empty: anything, before the test starts."""
        self._samples = samples
        self._first_row_with_level = next(
            (row for row, sample in enumerate(samples) if sample.level is not None), len(samples)
        )
        self._rows_of_changes = [
            row
            for row, (before, sample) in enumerate(pairwise(samples), 1)
            if sample.mode != before.mode or sample.level != before.level
        ]
        self._rows_without_power = [
            row for row, sample in enumerate(samples) if sample.mode == NO_POWER
        ]

    def is_unlogged(self, stage: Stage) -> bool:
        """Whether the stage expects the mode NP, and no row from here on has it."""
        if self._rows_without_power and self._rows_without_power[-1] >= self.row:
            return False
        return any(point.any_of == [NO_POWER] for point in stage.state)

    def needs_change_for(self, stage: Stage) -> bool:
        """Whether the test has started, and the stage's state is another than the present one."""
        return bool(self.state) and not fits(stage.state, self._samples[self.row])

    def move_to(self, stage: Stage) -> int | None:
        """Returns None once the stage's state is reached, or else the first unexpected row.

        If the state never comes, that is the last row in which it could have. Before the test has
        started, it is the present row.
        """
        stop = stage.rows.stop
        if not stage.marked:
            # A step that the column leaves out may have reached its state just as the next began.
            stop = min(stop + 1, len(self._samples))
        for first, after in pairwise([*self._changes(self.row, stop), stop]):
            sample = self._samples[first]
            if fits(stage.state, sample):
                if after > stage.rows.start:
                    self.row = max(first, stage.rows.start)
                    return None
            elif not fits(self.state, sample):
                for row in range(first, after):
                    if not self._may_lie_before(stage, row):
                        return row
        if not self.state:
            return self.row
        return max(stop - 1, self.row)

    def first_row_leaving(self, stage: Stage, stop: int) -> int | None:
        """Returns the first row from here to `stop` that is not in the stage's state, or None."""
        for row in self._changes(self.row, stop):
            sample = self._samples[row]
            if not fits(stage.state, sample) and not self._is_optional_state(stage, sample):
                return row
        return None

    def _changes(self, start: int, stop: int) -> list[int]:
        """Returns the first of the rows, and each whose level or mode differs from the one before."""
        if start >= stop:
            return []
        changes = self._rows_of_changes
        return [start, *changes[bisect_right(changes, start) : bisect_left(changes, stop)]]

    def _may_lie_before(self, stage: Stage, row: int) -> bool:
        sample = self._samples[row]
        if fits(self.state, sample) or self._is_optional_state(stage, sample):
            return True
        if row < self._first_row_with_level:
            return self._is_starting_up(stage, sample)
        return self._is_half_logged_change(stage, row)

    def _is_optional_state(self, stage: Stage, sample: Sample) -> bool:
        """The row shows an optional level or mode, and nothing else that is unexpected."""
        if not any(fits([point], sample) for point in stage.optional):
            return False
        return _fits_a_mix([*self.state, *stage.state, *stage.optional], sample)

    def _is_starting_up(self, stage: Stage, sample: Sample) -> bool:
        """Until the unit knows its level, only what the row does show must be expected."""
        points = [*self.state, *stage.state]
        return _fits_a_mix([p for p in points if observed(p, sample) is not None], sample)

    def _is_half_logged_change(self, stage: Stage, row: int) -> bool:
        """A recorder may log the new level and the new mode of one instant in two rows."""
        sample = self._samples[row]
        if row + 1 == len(self._samples) or self._samples[row + 1].time != sample.time:
            return False
        return _fits_a_mix([*self.state, *stage.state], sample)
