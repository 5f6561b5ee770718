"""Runs a scenario on a bench, one section after the other."""

import inspect
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.interface import Bench, Start
from tcdsl.bench.outcome import Outcome, of_optional, outside_branch
from tcdsl.bench.scenario import (
    Action,
    Check,
    Level,
    Mode,
    Point,
    Prose,
    Reading,
    Scenario,
    Section,
    Speed,
    StatePoint,
)
from tcdsl.bench.states import Observed, holds, mismatch, spelled, stages
from tcdsl.bench.time_limits import open_if_timed
from tcdsl.bench.watch import PAUSE, Watch
from tcdsl.model.case import PRECONDITIONS
from tcdsl.model.point_status import FAULTS, PointStatus

T = TypeVar("T")


class LiveRun:
    def __init__(
        self, scenario: Scenario, bindings: Bindings, features: Mapping[str, bool], timeout: float
    ) -> None:
        self._scenario, self._bindings = scenario, bindings
        self._features, self._timeout = features, timeout
        self._ahead = iter(scenario.sections)
        self._outcomes: dict[Point, Outcome] = {}
        self._stopped = ""
        """Why nothing further can be trusted."""
        self._watch: Watch | None = None
        self.bench: Bench | None = None

    def outcome(self, point: Point) -> Outcome:
        """Runs the sections up to the point's own, each only once, and returns its outcome."""
        while point not in self._outcomes:
            self._run(next(self._ahead))
        return self._outcomes[point]

    def failed_so_far(self) -> list[Point]:
        return [p for p, outcome in self._outcomes.items() if outcome.status == PointStatus.FAILED]

    def close(self) -> None:
        if self.bench:
            self.bench.tear_down()

    def _run(self, section: Section) -> None:
        applying = [p for p in section.points if not outside_branch(p, self._features)]
        if self.bench is None and not self._stopped:
            self._set_up(section, applying)
        if self.bench and not self._stopped:
            checks = [p for p in applying if isinstance(p, Check) and not self._bindings.binds(p)]
            self._watch = Watch(self.bench, [check.evidence for check in checks if check.evidence])
        together = {point: stage for stage in stages(applying) for point in stage}
        for point in section.points:
            if point not in self._outcomes:
                self._outcomes |= self._decide(point, together)
            if _is_unperformed_action(point, self._outcomes[point]):
                self._stop(f"an action of {section.title} was not performed")
        for point in section.points:
            if _later_steps_rest_on(point, section) and self._outcomes[point].status in FAULTS:
                self._stop(f"the {point.kind} of {section.title} failed")

    def _stop(self, reason: str) -> None:
        """Leaves all later points open. The first reason stands."""
        if not self._stopped:
            self._stopped = reason

    def _set_up(self, section: Section, applying: Sequence[Point]) -> None:
        def prepare() -> Outcome:
            if self._bindings.make_bench is None:
                return Outcome(PointStatus.OPEN, "no bench is bound")
            self.bench = self._bindings.make_bench()
            _finished(self.bench.set_up(self._start(section, applying)))  # type: ignore[func-returns-value]
            return Outcome(PointStatus.PASSED)

        outcome = _guarded(prepare)
        if outcome.status != PointStatus.PASSED:
            self._stopped = "the bench was not set up" if self.bench else outcome.message
        if outcome.status in FAULTS:
            self._outcomes[section.points[0]] = replace(outcome, status=PointStatus.BROKEN)

    def _start(self, section: Section, applying: Sequence[Point]) -> Start:
        """Returns the first level, mode and speed of the start conditions, if the case has any."""
        named: dict[str, str] = {}
        speed = None
        groups = stages(applying)
        if section.step == PRECONDITIONS and groups:
            for point in groups[0]:
                if isinstance(point, Speed):
                    if speed is None:
                        speed = _speed_to_start_at(point)
                elif point.any_of:
                    named[point.kind] = point.any_of[0]
        return Start(
            self._scenario.case, named.get("level"), named.get("mode"), speed, self._features
        )

    def _decide(
        self, point: Point, together: Mapping[StatePoint, Sequence[StatePoint]]
    ) -> dict[Point, Outcome]:
        """Returns the outcome of the point, and of those that must hold at the same time."""
        if outside := outside_branch(point, self._features):
            return {point: outside}
        if self._stopped or self.bench is None:
            outcomes = {point: Outcome(PointStatus.OPEN, f"not reached: {self._stopped}")}
        elif isinstance(point, StatePoint):
            outcomes = self._await(together.get(point, [point]), self.bench)
        else:
            assert isinstance(point, Prose)
            bench = self.bench
            outcomes = {point: _guarded(lambda: self._prose(point, bench))}
        if point.optional:
            return {point: of_optional(point, outcomes[point])}
        return outcomes

    def _poll(self, look: Callable[[], T], satisfied: Callable[[T], bool], point: Point) -> T:
        """Returns the first look that satisfies, or the last in time. What is optional gets one."""
        deadline = time.monotonic() + (0 if point.optional else self._timeout)
        while not satisfied(seen := look()) and time.monotonic() < deadline:
            time.sleep(PAUSE)
        return seen

    def _await(self, stage: Sequence[StatePoint], bench: Bench) -> dict[Point, Outcome]:
        def judge(point: StatePoint) -> Outcome:
            observed = _observe(point, bench)
            value = observed if isinstance(observed, float) else None
            if holds(point, observed):
                return Outcome(PointStatus.PASSED, value=value)
            return Outcome(
                PointStatus.FAILED, f"{mismatch(point, observed)} after {self._timeout:g} s", value
            )

        def look() -> dict[Point, Outcome]:
            return {point: _guarded(judge, point) for point in stage}

        return self._poll(
            look, lambda seen: all(o.status != PointStatus.FAILED for o in seen.values()), stage[0]
        )

    def _prose(self, point: Prose, bench: Bench) -> Outcome:
        function = self._bindings.find(point)
        if isinstance(point, Action):
            done = function(bench) if function else bench.perform(point.actor, point.text)  # type: ignore[func-returns-value]
            if _finished(done) is False:
                return Outcome(PointStatus.FAILED, f"could not be performed: {point.text}")
            return Outcome(PointStatus.PASSED)
        if function is None and isinstance(point, Check) and point.evidence and self._watch:
            outcome = self._watch.judge(point.evidence, 0 if point.optional else self._timeout)
            return (
                open_if_timed(point, outcome) if outcome.status == PointStatus.PASSED else outcome
            )
        if function is None:
            raise NotImplementedError
        if isinstance(point, Reading):
            value = _number(function(bench))
            if holds(point, value):
                return Outcome(PointStatus.PASSED, value=value)
            return Outcome(PointStatus.FAILED, mismatch(point, value), value)

        def judge() -> Outcome:
            result = function(bench)
            # A function that forgets to return has checked nothing that we know of.
            if not isinstance(result, bool):
                raise TypeError(f"a check must return True or False, not {result!r}")
            return (
                Outcome(PointStatus.PASSED)
                if result
                else Outcome(PointStatus.FAILED, "it is not so")
            )

        seen = self._poll(lambda: _guarded(judge), lambda o: o.status != PointStatus.FAILED, point)
        message = f"expected “{point.text}”, observed after {self._timeout:g} s: {seen.message}"
        return replace(seen, message=message) if seen.status == PointStatus.FAILED else seen


def _is_unperformed_action(point: Point, outcome: Outcome) -> bool:
    return isinstance(point, Action) and outcome.status not in (
        PointStatus.PASSED,
        PointStatus.ASIDE,
    )


def _later_steps_rest_on(point: Point, section: Section) -> bool:
    return isinstance(point, Level | Mode) or section.step == PRECONDITIONS


def _speed_to_start_at(point: Speed) -> float | None:
    for speed in (point.target, point.maximum, point.minimum):
        if speed is not None:
            return speed
    return None


def _observe(point: StatePoint, bench: Bench) -> Observed:
    if isinstance(point, Speed):
        return _number(bench.speed())
    return spelled(point.kind, bench.level() if isinstance(point, Level) else bench.mode())


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"expected a number, not {value!r}")
    return float(value)


def _finished(result: object) -> object:
    if inspect.isawaitable(result) or inspect.isgenerator(result):
        if hasattr(result, "close"):
            result.close()
        raise TypeError("a coroutine or generator is never run; bind a plain function")
    return result


def _guarded(function: Callable[..., Outcome], *arguments: object) -> Outcome:
    """Runs the laboratory's code, which may raise anything."""
    try:
        return function(*arguments)
    except (NotImplementedError, pytest.skip.Exception, pytest.xfail.Exception) as reason:
        return Outcome(PointStatus.OPEN, str(reason) or "not bound")
    except (AssertionError, pytest.fail.Exception) as failure:
        return Outcome(PointStatus.FAILED, str(failure) or "an assertion failed", cause=failure)
    except Exception as failure:
        return Outcome(PointStatus.BROKEN, f"{type(failure).__name__}: {failure}", cause=failure)
