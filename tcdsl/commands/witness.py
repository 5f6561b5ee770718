"""Holds the answers of a form against the day's recording.

It joins the results, the bench and the writer of scenarios, which is why it stands above them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from tcdsl.bench.line_run import Replayed, RunTimes, replay_run
from tcdsl.bench.observations import signals_of, value_of
from tcdsl.bench.recording import NOT_SHOWN, Sample, read_recording
from tcdsl.bench.run_stretch import Noted, gap_length, rows_between
from tcdsl.bench.scenario import Check, Point, Scenario, Section
from tcdsl.catalogue.settings import Scenarios
from tcdsl.commands.witness_trace import trace_of
from tcdsl.language.keywords import spell
from tcdsl.model.case import Case
from tcdsl.model.expectation import Signal
from tcdsl.model.keys import STEP_TIME, protocol_key, step_key
from tcdsl.model.numbers import show_number
from tcdsl.model.point_status import PointStatus
from tcdsl.model.verdicts import Answer
from tcdsl.results.examination import Examination
from tcdsl.results.runs import Run, dated_time
from tcdsl.results.witness import DAY, Finding, StepSpan, Testimony, Uncovered, Witness
from tcdsl.results.witness_records import Terms
from tcdsl.writers.scenarios.points import parts_of


class DayRecording:
    """A recording that is read once, for all of its runs."""

    def __init__(self, data: bytes, file: str, settings: Scenarios) -> None:
        """Raises InputError if it cannot be read."""
        self._day = read_recording(data, file, settings.columns, settings.recorder, whole=True)
        self._gap = gap_length(self._day)
        self._is_dated = isinstance(self._day.samples[-1].moment, datetime)
        self.warnings = self._day.warnings

    def witness(self, run: Run, terms: Terms) -> Witness:
        """Compares the case as the tester had it."""
        witness = Witness(terms.recording.name, terms.clock_offset)
        if run.handout is None:
            return replace(witness, uncovered=Uncovered.WORDING_UNKNOWN)
        case = replace(run.handout.case, expectations=terms.definitions)
        if _went_on_another_day(run):
            return replace(witness, uncovered=Uncovered.LATER_DAY)
        times = _times(run, case, terms)
        if times is None:
            return replace(witness, uncovered=Uncovered.NO_TIME)
        if not self._is_dated:
            return replace(witness, uncovered=Uncovered.UNDATED)
        checkpoints = Examination(run, case, terms.features, date.max).checkpoints()
        scenario = _scenario(case, terms.settings)
        features = _features(scenario, {key for key, _, _ in checkpoints}, terms.features)
        replayed = replay_run(scenario, self._day, self._gap, times, features)
        if replayed is None:
            return replace(witness, uncovered=Uncovered.ELSEWHEN)
        first, last = times.start.earliest - times.lateness, times.end.latest + times.lateness
        rows = rows_between(replayed.samples, first, last)
        return replace(
            witness,
            findings=_findings(run, checkpoints, replayed, case.language),
            steps=tuple(StepSpan(number, *span) for number, span in replayed.steps.items()),
            trace=trace_of(replayed.samples[rows.start : rows.stop]),
        )


def _scenario(case: Case, settings: Scenarios) -> Scenario:
    parts = parts_of(case, settings.speed_tolerance)
    return Scenario(
        case=case.id,
        title="",
        version=case.version,
        fingerprint="",
        language=case.language,
        file="",
        timeout=settings.timeout,
        sections=[Section(part.step, tuple(part.points)) for part in parts],
    )


def _features(scenario: Scenario, keys: set[str], known: Mapping[str, bool]) -> dict[str, bool]:
    """Adds what the tester's "does not apply" tells of the vehicle."""
    applying = {item for p in scenario.points() if p.key in keys for item in p.when.items()}
    told = {name: has for name, has in applying if (name, not has) not in applying}
    return {**told, **known}


def _went_on_another_day(run: Run) -> bool:
    """Then the first day's recording must not vouch for it, even if the last step is of that day."""
    keys = [key for key in run.answers if key.startswith(STEP_TIME) or key == protocol_key("end")]
    return any(dated_time(str(run.answers[key])) for key in keys)


def _times(run: Run, case: Case, terms: Terms) -> RunTimes | None:
    """Returns None unless the form tells its day, its start, and its end or its last step's time."""
    last_tap = run.step_time(case.steps[-1].number) if case.steps else ""
    end_clock = run.clock("end") or last_tap
    if not (run.date and date.min.year < run.date.year < date.max.year):
        return None
    if not (run.clock("start") and end_clock):
        return None
    lateness = terms.settings.lateness
    start = _noted(run.clock("start"), 0)
    end = _noted(end_clock, start.earliest)
    taps = {}
    for step in case.steps:
        if clock := run.step_time(step.number):
            tap = _noted(clock, start.earliest - lateness)
            if tap.earliest <= end.latest + lateness:
                taps[step.number] = tap
    midnight = datetime.combine(run.date, datetime.min.time())
    midnight += timedelta(seconds=terms.clock_offset)
    return RunTimes(midnight, start, end, _in_order(taps), lateness)


def _noted(clock: str, not_before: float) -> Noted:
    """A time before `not_before` is one of the next day."""
    hours, minutes, *seconds = map(int, clock.split(":"))
    earliest = float(hours * 3600 + minutes * 60 + sum(seconds))
    latest = earliest if seconds else earliest + 59
    shift = DAY if latest < not_before else 0
    return Noted(earliest + shift, latest + shift)


def _in_order(taps: Mapping[str, Noted]) -> dict[str, Noted]:
    """Of two times in the wrong order, one is a slip or a later correction, so neither is used."""
    times = list(taps.values())
    kept = {}
    for index, (number, tap) in enumerate(taps.items()):
        is_early = any(other.earliest > tap.latest for other in times[:index])
        is_late = any(other.latest < tap.earliest for other in times[index + 1 :])
        if not is_early and not is_late:
            kept[number] = tap
    return kept


def _findings(
    run: Run, checkpoints: Sequence[tuple[str, str, str]], replayed: Replayed, language: str
) -> tuple[Finding, ...]:
    seen = [
        _as_recorded(Finding(*each, Testimony.NOT_DECIDABLE), replayed, language)
        for each in checkpoints
    ]
    return tuple(_against_answer(finding, seen, run) for finding in seen)


def _as_recorded(finding: Finding, replayed: Replayed, language: str) -> Finding:
    """Returns the finding as it is if the tester said ok."""
    own = {p: outcome for p, outcome in replayed.outcomes.items() if p.key == finding.key}
    failed = [point for point, outcome in own.items() if outcome.status is PointStatus.FAILED]
    has_passed = {outcome.status for outcome in own.values()} == {PointStatus.PASSED}
    if not failed and not has_passed:
        return finding
    point = (failed or list(own))[0]
    row = own[point].row
    assert row is not None
    sample = replayed.samples[row]
    return replace(
        finding,
        testimony=Testimony.CONTRADICTED if failed else Testimony.CONFIRMED,
        time=sample.seconds,
        recorded=_recorded(point, sample, language),
    )


def _against_answer(finding: Finding, seen: Sequence[Finding], run: Run) -> Finding:
    """A step's ok vouches for its checkpoints if none is ticked. Its nok does not say which."""
    ticks = run.ticks(finding.key)
    of_step = [other for other in seen if other.step == finding.step]
    if not any(run.ticks(other.key) for other in of_step):
        ticks = run.ticks(step_key(finding.step))
        if Answer.NOK in ticks and any(o.testimony is not Testimony.CONFIRMED for o in of_step):
            ticks = []
    if ticks == [Answer.OK]:
        return finding
    if ticks == [Answer.NOK] and finding.testimony is Testimony.CONFIRMED:
        return replace(finding, testimony=Testimony.NOT_DECIDABLE, met_despite_nok=True)
    if ticks == [Answer.NOK] and finding.testimony is Testimony.CONTRADICTED:
        return replace(finding, testimony=Testimony.CONFIRMED)
    return replace(finding, testimony=Testimony.NOT_DECIDABLE, time=None, recorded="")


def _recorded(point: Point, sample: Sample, language: str) -> str:
    """Returns what the row has of the signals that the point speaks of, in the case's keywords."""
    evidence = point.evidence if isinstance(point, Check) else None
    words = []
    for signal in signals_of(evidence) if evidence else [Signal(point.kind)]:
        value = value_of(signal, sample)
        if isinstance(value, int | float):
            shown = "" if value == NOT_SHOWN else f"{show_number(value, language)} km/h"
        elif isinstance(value, str) or value is None:
            shown = value or "?"
        else:
            shown = (" | " if signal is Signal.TEXT else " ").join(sorted(value))
        words.append(f"{spell(signal.value, language)} {shown or '–'}")
    return ", ".join(words)
