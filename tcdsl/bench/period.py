"""When a recorded case took place. A recording may hold a whole day, of which it is a part."""

from collections.abc import Mapping
from datetime import date

from tcdsl.bench.cursor import Cursor
from tcdsl.bench.expectations import stages_of
from tcdsl.bench.marks import Marks
from tcdsl.bench.recording import Recording
from tcdsl.bench.recording_time import Moment
from tcdsl.bench.scenario import Scenario


def period_of(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> tuple[Moment, Moment]:
    """Returns the start and the end. If only a later row has a date, that row gives the start."""
    first = _first_row(scenario, recording, features)
    moments = [sample.moment for sample in recording.samples[first:]]
    dated = (moment for moment in moments if isinstance(moment, date))
    return next(dated, moments[0]), moments[-1]


def _first_row(scenario: Scenario, recording: Recording, features: Mapping[str, bool]) -> int:
    """Returns the row marked `start`, or else the first that has a mark or the first state."""
    marks = Marks(scenario, recording)
    first_mark = marks.first_row()
    if first_mark is not None and marks.starts_at_a_mark:
        return first_mark
    stages = stages_of(scenario, marks, features)
    if not stages:
        return first_mark or 0
    cursor = Cursor(recording.samples)
    cursor.move_to(stages[0])
    return cursor.row if first_mark is None else min(cursor.row, first_mark)
