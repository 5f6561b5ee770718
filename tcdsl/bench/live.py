"""Runs a scenario on a bench, one section after the other."""

import inspect
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.interface import Bench, Start
from tcdsl.bench.outcome import Outcome, outside_branch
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
from tcdsl.model.case import PRECONDITIONS

T = TypeVar("T")
_PAUSE = 0.05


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
        self.bench: Bench | None = None

    def outcome(self, point: Point) -> Outcome:
        while point not in self._outcomes:
            self._run(next(self._ahead))
        return self._outcomes[point]

    def close(self) -> None:
        if self.bench:
            self.bench.tear_down()

    def _run(self, section: Section) -> None:
        applying = [p for p in section.points if not outside_branch(p, self._features)]
        if self.bench is None and not self._stopped:
            self._set_up(section, applying)
        together = {point: stage for stage in stages(applying) for point in stage}
        for point in section.points:
            if point not in self._outcomes:
                self._outcomes |= self._decide(point, together)
            outcome = self._outcomes[point]
            if isinstance(point, Action) and outcome.status not in ("passed", "aside"):
                self._stopped = self._stopped or f"an action of {section.title} was not performed"
        for point in section.points:
            decisive = isinstance(point, Level | Mode) or section.step == PRECONDITIONS
            if decisive and self._outcomes[point].status in ("failed", "broken"):
                self._stopped = self._stopped or f"the {point.kind} of {section.title} failed"

    def _set_up(self, section: Section, applying: Sequence[Point]) -> None:
        def prepare() -> Outcome:
            if self._bindings.make_bench is None:
                return Outcome("open", "no bench is bound")
            self.bench = self._bindings.make_bench()
            stated = stages(applying)[:1] if section.step == PRECONDITIONS else []
            _finished(self.bench.set_up(self._start(stated[0] if stated else [])))  # type: ignore[func-returns-value]
            return Outcome("passed")

        outcome = _guarded(prepare)
        if outcome.status != "passed":
            self._stopped = "the bench was not set up" if self.bench else outcome.message
        if outcome.status in ("failed", "broken"):
            self._outcomes[section.points[0]] = replace(outcome, status="broken")

    def _start(self, stage: Sequence[StatePoint]) -> Start:
        named = {p.kind: p.any_of[0] for p in stage if isinstance(p, Level | Mode) and p.any_of}
        speeds = (
            v for p in stage if isinstance(p, Speed) for v in (p.target, p.maximum, p.minimum)
        )
        speed = next((value for value in speeds if value is not None), None)
        return Start(
            self._scenario.case, named.get("level"), named.get("mode"), speed, self._features
        )

    def _decide(
        self, point: Point, together: Mapping[StatePoint, Sequence[StatePoint]]
    ) -> dict[Point, Outcome]:
        if outside := outside_branch(point, self._features):
            return {point: outside}
        if self._stopped or self.bench is None:
            outcomes = {point: Outcome("open", f"not reached: {self._stopped}")}
        elif isinstance(point, StatePoint):
            outcomes = self._await(together.get(point, [point]), self.bench)
        else:
            assert isinstance(point, Prose)
            bench = self.bench
            outcomes = {point: _guarded(lambda: self._prose(point, bench))}
        return {p: _of_optional(p, o) if p.optional else o for p, o in outcomes.items()}

    def _poll(self, look: Callable[[], T], satisfied: Callable[[T], bool], point: Point) -> T:
        deadline = time.monotonic() + (0 if point.optional else self._timeout)
        while not satisfied(seen := look()) and time.monotonic() < deadline:
            time.sleep(_PAUSE)
        return seen

    def _await(self, stage: Sequence[StatePoint], bench: Bench) -> dict[Point, Outcome]:
        def judge(point: StatePoint) -> Outcome:
            observed = _observe(point, bench)
            value = observed if isinstance(observed, float) else None
            if holds(point, observed):
                return Outcome("passed", value=value)
            return Outcome(
                "failed", f"{mismatch(point, observed)} after {self._timeout:g} s", value
            )

        def look() -> dict[Point, Outcome]:
            return {point: _guarded(judge, point) for point in stage}

        return self._poll(
            look, lambda seen: all(o.status != "failed" for o in seen.values()), stage[0]
        )

    def _prose(self, point: Prose, bench: Bench) -> Outcome:
        function = self._bindings.find(point)
        if isinstance(point, Action):
            done = function(bench) if function else bench.perform(point.actor, point.text)  # type: ignore[func-returns-value]
            if _finished(done) is False:
                return Outcome("failed", f"could not be performed: {point.text}")
            return Outcome("passed")
        if function is None:
            raise NotImplementedError
        if isinstance(point, Reading):
            value = _number(function(bench))
            if holds(point, value):
                return Outcome("passed", value=value)
            return Outcome("failed", mismatch(point, value), value)

        def judge() -> Outcome:
            result = function(bench)
            # A function that forgets to return has checked nothing that we know of.
            if not isinstance(result, bool):
                raise TypeError(f"a check must return True or False, not {result!r}")
            return Outcome("passed") if result else Outcome("failed", "it is not so")

        seen = self._poll(lambda: _guarded(judge), lambda o: o.status != "failed", point)
        message = f"expected “{point.text}”, observed after {self._timeout:g} s: {seen.message}"
        return replace(seen, message=message) if seen.status == "failed" else seen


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
        getattr(result, "close", bool)()
        raise TypeError("a coroutine or generator is never run; bind a plain function")
    return result


def _guarded(function: Callable[..., Outcome], *arguments: object) -> Outcome:
    """Runs the laboratory's code, which may raise anything."""
    try:
        return function(*arguments)
    except (NotImplementedError, pytest.skip.Exception, pytest.xfail.Exception) as reason:
        return Outcome("open", str(reason) or "not bound")
    except (AssertionError, pytest.fail.Exception) as failure:
        return Outcome("failed", str(failure) or "an assertion failed", cause=failure)
    except Exception as failure:
        return Outcome("broken", f"{type(failure).__name__}: {failure}", cause=failure)


def _of_optional(point: Point, outcome: Outcome) -> Outcome:
    answers = (
        {"passed": "seen", "failed": "unseen"} if isinstance(point, Check | StatePoint) else {}
    )
    answer = answers.get(outcome.status, "")
    if outcome.status == "passed":
        return replace(outcome, answer=answer)
    return Outcome("aside", f"optional: {outcome.message}", outcome.value, answer)
