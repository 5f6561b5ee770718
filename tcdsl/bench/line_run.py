"""Judges a scenario in the stretch of a day's recording that the times on a form point to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import product

from tcdsl.bench import run_stretch
from tcdsl.bench.evidence import StepRows
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.recording import Recording, Sample
from tcdsl.bench.replay import replay_with_rows
from tcdsl.bench.run_stretch import Noted, rows_between
from tcdsl.bench.scenario import Point, Scenario, Speed
from tcdsl.bench.tapped import TappedStep
from tcdsl.bench.timeline import Timeline
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.diagnostic import InputError
from tcdsl.model.point_status import PointStatus

_OPEN = Outcome(PointStatus.OPEN)


@dataclass(frozen=True, slots=True)
class RunTimes:
    midnight: datetime
    """What the recorder's clock showed when the tester's showed 0:00 on the run's date."""
    start: Noted
    end: Noted
    taps: Mapping[str, Noted]
    """When steps were answered, by their number. They are in order."""
    lateness: float


@dataclass(frozen=True, slots=True)
class Replayed:
    samples: Sequence[Sample]
    """Their seconds are on the tester's clock."""
    outcomes: dict[Point, Outcome]
    """Each that has passed or failed names its row."""
    steps: dict[str, tuple[float, float]]
    """The start and the end of those whose time is known."""


@dataclass(frozen=True, slots=True)
class _Window:
    after: Noted
    until: Noted
    is_own: bool
    """No other step lies in it."""


def replay_run(
    scenario: Scenario, day: Recording, gap: float, times: RunTimes, features: Mapping[str, bool]
) -> Replayed | None:
    """Returns None unless the recording has rows for the whole run, with no silence above `gap`."""
    start, end, lateness = times.start, times.end, times.lateness
    margin = lateness + run_stretch.LONGEST_SILENCE
    samples = run_stretch.on_testers_clock(
        day, times.midnight, start.earliest - margin, end.latest + margin
    )
    steps = [s.step for s in scenario.sections if s.step not in (PRECONDITIONS, POSTCONDITIONS)]
    # A form is often closed some time after its last step.
    last = times.taps.get(steps[-1], end) if steps else end
    samples = run_stretch.unbroken_rows(
        samples, start.latest + lateness, last.earliest - lateness, gap
    )
    if not rows_between(samples, start.earliest - lateness, end.latest + lateness):
        return None
    windows = _windows(scenario, times)
    edges = []
    for noted in (start, end, *times.taps.values()):
        for seconds, shift in product((noted.earliest, noted.latest), (-lateness, 0, lateness)):
            edges.append(seconds + shift)
    recording = replace(day, samples=run_stretch.with_rows_at(samples, edges))
    outcomes = _judged_in_windows(scenario, Timeline(recording), windows, lateness, features)
    spans = {}
    for section, window in zip(scenario.sections, windows, strict=True):
        if window.is_own and section.step in times.taps:
            # A time that is given to the minute may seem to lie before the one above it.
            began = window.after.earliest
            spans[section.step] = (began, max(began, window.until.earliest))
    replayed = Replayed(recording.samples, outcomes, spans)
    if len(times.taps) < len(steps):
        return _with_replay(replayed, scenario, recording, times, features)
    return replayed


def _windows(scenario: Scenario, times: RunTimes) -> list[_Window]:
    windows = []
    after, follows_a_time = times.start, True
    for index, section in enumerate(scenario.sections):
        later = (times.taps.get(other.step) for other in scenario.sections[index:])
        until = next(filter(None, later), times.end)
        is_timed = section.step in times.taps or section.step == POSTCONDITIONS
        windows.append(_Window(after, until, follows_a_time and is_timed))
        if section.step != PRECONDITIONS:
            after, follows_a_time = times.taps.get(section.step, after), is_timed
    return windows


def _judged_in_windows(
    scenario: Scenario,
    timeline: Timeline,
    windows: Sequence[_Window],
    lateness: float,
    features: Mapping[str, bool],
) -> dict[Point, Outcome]:
    samples, outcomes = timeline.samples, {}
    for index, (section, window) in enumerate(zip(scenario.sections, windows, strict=True)):
        after, until = window.after, window.until
        possible = rows_between(samples, after.earliest - lateness, until.latest + lateness)
        own = certain = range(0)
        if section.step == PRECONDITIONS:
            own = rows_between(samples, after.earliest, after.latest)
        elif window.is_own:
            own = rows_between(samples, after.latest, until.earliest)
        if window.is_own and section.step != POSTCONDITIONS:
            certain = rows_between(samples, after.latest + lateness, until.earliest - lateness)
        step = TappedStep(scenario.sections, index, features, timeline, possible, own, certain)
        is_recorded = samples[0].seconds <= after.latest and until.earliest <= samples[-1].seconds
        for point in section.points:
            outcomes[point] = step.judge(point) if is_recorded else _OPEN
    return outcomes


def _with_replay(
    replayed: Replayed,
    scenario: Scenario,
    recording: Recording,
    times: RunTimes,
    features: Mapping[str, bool],
) -> Replayed:
    """Decides what is still open as a replay does. It must fail wherever the run began and ended."""
    samples = recording.samples
    tries = []
    for first, last in product(_edges(samples, times.start, times), _ends(samples, times)):
        if first <= last:
            rows = replace(recording, samples=samples[first : last + 1])
            tries.append((first, *_replay(scenario, rows, features)))
    if not tries:
        return replayed
    first, best, steps = min(tries, key=lambda each: sum(map(_has_failed, each[1].values())))
    outcomes, spans = dict(replayed.outcomes), {}
    for section, step in zip(scenario.sections, steps, strict=True):
        if section.step in replayed.steps:
            spans[section.step] = replayed.steps[section.step]
            continue
        if step.own and section.step not in (PRECONDITIONS, POSTCONDITIONS):
            last = min(first + step.own.stop, len(samples) - 1)
            spans[section.step] = (samples[first + step.own.start].seconds, samples[last].seconds)
        for point in section.points:
            outcome = best[point]
            always_fails = all(_has_failed(other[point]) for _, other, _ in tries)
            if outcomes[point].status is not PointStatus.OPEN:
                continue
            if outcome.status is PointStatus.PASSED:
                outcomes[point] = replace(outcome, row=first + (step.own or step.possible).start)
            # A speed is read in single rows, which the times of a form are too rough to pick.
            elif outcome.row is not None and always_fails and not isinstance(point, Speed):
                outcomes[point] = replace(outcome, row=first + outcome.row)
    return Replayed(samples, outcomes, spans)


def _edges(samples: Sequence[Sample], noted: Noted, times: RunTimes) -> list[int]:
    """Returns the first and last row that the time can mean, and those around a change between."""
    rows = rows_between(samples, noted.earliest - times.lateness, noted.latest + times.lateness)
    edges = {*rows[:1], *rows[-1:]}
    for row in rows[1:]:
        before, sample = samples[row - 1], samples[row]
        if (before.level, before.mode) != (sample.level, sample.mode):
            edges |= {row - 1, row}
    return sorted(edges)


def _ends(samples: Sequence[Sample], times: RunTimes) -> list[int]:
    return _edges(samples, times.end, times)[::-1] or [len(samples) - 1]


def _replay(
    scenario: Scenario, recording: Recording, features: Mapping[str, bool]
) -> tuple[dict[Point, Outcome], list[StepRows]]:
    try:
        return replay_with_rows(scenario, recording, features)
    except InputError:
        # The marks in the `step` column are those of another case.
        unmarked = [replace(sample, step="") for sample in recording.samples]
        return replay_with_rows(scenario, replace(recording, samples=unmarked), features)


def _has_failed(outcome: Outcome) -> bool:
    return outcome.status is PointStatus.FAILED
