"""The JUnit XML of a run of the scenarios, as the entries that a tester would have made."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tcdsl.catalogue.archives import Element, parse_xml, read_by_library, refusal
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.keys import RESULT, is_optional_key, step_key
from tcdsl.model.point_status import FAULTS, SETTLED, PointStatus
from tcdsl.model.verdicts import Answer, Evidence
from tcdsl.results.returned.filled import Filled, read_stamp
from tcdsl.results.returned.junit_times import Period, bench_period, replay_period

# What `Run.properties` in bench/run.py stores with each test: of the run, and of its own point.
RunFacts = Mapping[str, Any]
PointFacts = dict[str, Any]


@dataclass(slots=True)
class _Tests:
    """Those of one run of one case."""

    run: RunFacts
    suite: Element
    points: list[PointFacts] = field(default_factory=list)
    failed_on_the_way: list[PointFacts] = field(default_factory=list)

    def add(self, own: PointFacts, test: Element) -> None:
        self.points.append(_as_pytest_reports(own, test))
        for stored in test.iter("property"):
            # A test that was tried again has a `tcdsl_point` for each attempt.
            if stored.get("name") in ("tcdsl_point", "tcdsl_failed"):
                point = json.loads(stored.get("value", ""))
                if point["status"] == PointStatus.FAILED:
                    self.failed_on_the_way.append(point)

    def with_all_failures(self) -> list[PointFacts]:
        """Returns the points, and each failure on the way to them that no test reports itself."""
        unreported = {point["index"]: point for point in self.failed_on_the_way}
        for point in self.points:
            if point["status"] == PointStatus.FAILED:
                unreported.pop(point["index"], None)
        return [*self.points, *unreported.values()]

    def period(self) -> Period:
        if self.run["evidence"] == Evidence.REPLAY:
            return replay_period(self.run)
        return bench_period(self.points, self.suite)


def read_junit(data: bytes, file: str) -> list[Filled]:
    """Returns a filled form for each run of a case. Tests that are not tcdsl's are passed over.

    Raises InputError if the file is damaged, or has no test of tcdsl's.
    """
    runs: dict[tuple[str, object], _Tests] = {}
    texts: dict[str, str] = {}
    with read_by_library(file, "JUnit report of tcdsl's scenarios"):
        for test in parse_xml(data, file).iter("testcase"):
            stored = {p.get("name"): p.get("value", "") for p in test.iter("property")}
            for name in ("tcdsl_handout", "tcdsl_basis"):
                if text := stored.get(name):
                    texts[hashlib.sha256(text.encode()).hexdigest()] = text
            if "tcdsl_run" in stored:
                suite = next(test.iterancestors("testsuite"), test.getroottree().getroot())
                key = (stored["tcdsl_run"], suite.get("timestamp") or suite)
                tests = runs.setdefault(key, _Tests(json.loads(stored["tcdsl_run"]), suite))
                tests.add(json.loads(stored["tcdsl_point"]), test)
        if not runs:
            hint = "write it with `pytest build/scenarios --junitxml FILE`"
            raise refusal(file, "this XML has no results of tcdsl's scenarios", hint)
        return [_filled(tests, texts, file) for tests in runs.values()]


def _stored_once(name: str, run: RunFacts, texts: Mapping[str, str], file: str) -> str:
    """A run names its handout and its basis by their SHA-256. One of release 1 names neither."""
    if name not in run:
        return ""
    if run[name] not in texts:
        message = f"the report has lost the wording of `{run['case']}` that was run"
        raise refusal(file, message, "collect the report as pytest wrote it")
    return texts[run[name]]


def _as_pytest_reports(point: PointFacts, test: Element) -> PointFacts:
    """pytest has the last word: someone may have added an assertion of their own to a test."""
    if point["status"] in FAULTS:
        return point
    tags = {child.tag for child in test}
    if "failure" in tags:
        return point | {"status": PointStatus.FAILED, "message": f"{test.get('name')} failed"}
    if "error" in tags or ("skipped" in tags and point["status"] == PointStatus.PASSED):
        return point | {"status": PointStatus.OPEN}
    return point


def _filled(tests: _Tests, texts: Mapping[str, str], file: str) -> Filled:
    """A run that checked nothing gives a form without entries."""
    run, points = tests.run, tests.with_all_failures()
    if run["evidence"] not in (Evidence.LABORATORY, Evidence.REPLAY):
        raise refusal(file, f"`{run['evidence']}` is no kind of evidence that a scenario gives")
    filled = Filled(
        read_stamp(run, file), evidence=Evidence(run["evidence"]), features=dict(run["features"])
    )
    filled.handout = _stored_once("handout", run, texts, file)
    basis = json.loads(_stored_once("basis", run, texts, file) or "{}")
    filled.basis = {name: str(text) for name, text in basis.items()}
    if run.get("log"):
        filled.logs[run["log"]] = run["sha256"]
    if any(_says_something_of_the_vehicle(point) for point in points):
        _add_checkpoints(filled, points)
        _add_values(filled, points)
        _add_steps(filled, points)
        filled.add(RESULT, _verdict(points, _is_whole(points, run["points"])))
        _add_protocol(filled, run, tests.period(), points)
    return filled


def _says_something_of_the_vehicle(point: PointFacts) -> bool:
    if point["status"] == PointStatus.PASSED:
        return bool(point["kind"] != "action")
    return bool(point["status"] == PointStatus.FAILED)


def _add_checkpoints(filled: Filled, points: list[PointFacts]) -> None:
    whole_steps = set()
    for step, own in _grouped(points, "step").items():
        if _is_whole(own, own[0]["points"]):
            whole_steps.add(step)
    for key, own in _grouped(points, "key").items():
        if key.startswith("rec_") or is_optional_key(key):
            filled.add(key, _seen_or_unseen(own))
        elif any(point["status"] != PointStatus.ASIDE for point in own):
            # A state with words beside it is two tests; one alone must not answer for both.
            filled.add(key, _verdict(own, own[0]["step"] in whole_steps))


def _add_values(filled: Filled, points: list[PointFacts]) -> None:
    """A reading fills its own blank, and a speed the blank that it names."""
    for point in points:
        if isinstance(point["value"], float) and math.isfinite(point["value"]):
            blank = point["key"] if point["kind"] == "reading" else point["record"]
            filled.add(blank, point["value"])


def _add_steps(filled: Filled, points: list[PointFacts]) -> None:
    for step, own in _grouped(points, "step").items():
        if step in (PRECONDITIONS, POSTCONDITIONS):
            continue
        answer = _verdict(own, _is_whole(own, own[0]["points"]))
        if answer is None and any(_is_unperformed_action(point) for point in own):
            answer = Answer.SKIPPED
        filled.add(step_key(step), answer)


def _is_unperformed_action(point: PointFacts) -> bool:
    """One that a recording left undecided may well have been performed."""
    if point.get("time_limit") or point.get("has_evidence"):
        return False
    return point["kind"] == "action" and point["status"] not in SETTLED


def _grouped(points: list[PointFacts], name: str) -> dict[str, list[PointFacts]]:
    groups: dict[str, list[PointFacts]] = {}
    for point in points:
        groups.setdefault(point[name], []).append(point)
    return groups


def _is_whole(points: list[PointFacts], count: int) -> bool:
    """Whether no test is missing. One that ran twice does not stand in for another."""
    return len({point["index"] for point in points}) == count


def _verdict(points: list[PointFacts], whole: bool) -> Answer | None:
    """One failure gives nok. An ok needs every point to be there and settled."""
    if any(point["status"] == PointStatus.FAILED for point in points):
        return Answer.NOK
    if whole and all(point["status"] in SETTLED for point in points):
        return Answer.OK
    return None


def _seen_or_unseen(points: list[PointFacts]) -> Answer | None:
    """An optional item is seen only if all its points were."""
    answers = [point["answer"] for point in points]
    if Answer.UNSEEN in answers:
        return Answer.UNSEEN
    if all(answers):
        return Answer.SEEN
    return None


def _add_protocol(filled: Filled, run: RunFacts, period: Period, points: list[PointFacts]) -> None:
    if period.day is not None:
        filled.add("p_date", period.day)
    if period.start is not None:
        filled.add("p_start", period.start)
    remarks = [
        point["message"] for point in points if point["status"] in FAULTS or point.get("time_limit")
    ]
    if run.get("log"):
        filled.add("p_jru", run["log"])
        remarks.append(f"{run['log']}: SHA-256 {run['sha256']}")
        if run.get("window"):
            remarks.append(f"{run['log']}: replayed {run['window']}")
        remarks += run.get("warnings", [])
    filled.add("p_tester", run["bench"])
    filled.add("p_remarks", "\n".join(remarks))
    if period.end is not None:
        filled.add("p_end", period.end)
