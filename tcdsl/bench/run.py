"""One run of one case, as pytest sees it."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.live import LiveRun
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.period import period_of
from tcdsl.bench.recording_files import RecordingFiles, find_recording
from tcdsl.bench.recording_window import Window
from tcdsl.bench.replay import replay
from tcdsl.bench.scenario import Action, Point, Prose, Scenario, Speed
from tcdsl.model.diagnostic import InputError
from tcdsl.model.point_status import FAULTS, PointStatus
from tcdsl.model.stamp import Stamp


@dataclass(frozen=True, slots=True)
class Options:
    bindings: Bindings
    recordings: Path | None
    features: Mapping[str, bool]
    timeout: float | None
    session: str = ""
    """Tells this pytest run from any other whose results end up in the same report."""
    window: Window | None = None
    files: RecordingFiles = field(default_factory=RecordingFiles)


class Run:
    def __init__(self, scenario: Scenario, options: Options) -> None:
        self.scenario, self._options = scenario, options
        self._features = {**scenario.features, **options.features}
        self._indices = {point: index for index, point in enumerate(scenario.points())}
        self._sections = {p: section for section in scenario.sections for p in section.points}
        self._facts: dict[str, object] = {
            "evidence": "replay" if options.recordings else "laboratory"
        }
        self._basis = ""
        if scenario.handout:
            self._facts["handout"] = hashlib.sha256(scenario.handout.encode()).hexdigest()
        if scenario.basis:
            basis = dict(scenario.basis)
            if options.timeout is not None and not options.recordings:
                basis["--tcdsl-timeout"] = str(options.timeout)
            self._basis = json.dumps(basis)
            self._facts["basis"] = hashlib.sha256(self._basis.encode()).hexdigest()
        self._handout_is_due = bool(scenario.handout)
        self._reported: set[Point] = set()
        self._began = datetime.now()
        timeout = scenario.timeout if options.timeout is None else options.timeout
        self._live = LiveRun(scenario, options.bindings, self._features, timeout)
        self.outcome: Callable[[Point], Outcome] = self._live.outcome
        if options.recordings:
            self.outcome = self._replay(options.recordings).__getitem__

    def _replay(self, folder: Path) -> dict[Point, Outcome]:
        """Returns an outcome for every point, also if the recording is missing or unreadable."""
        name, points = f"{self.scenario.case}.csv", self.scenario.points()
        path = find_recording(folder, self.scenario.case)
        if path is None:
            return dict.fromkeys(
                points, Outcome(PointStatus.OPEN, f"there is no recording {folder / name}")
            )
        try:
            file = self._options.files.read(path, self.scenario, self._options.window)
            recording = file.recording
            self._facts |= {"log": path.name, "sha256": file.sha256}
            if recording.warnings:
                self._facts["warnings"] = recording.warnings
            if self._options.window:
                self._facts["window"] = str(self._options.window)
            began, ended = period_of(self.scenario, recording, self._features)
            self._facts["began"] = "" if began is None else began.isoformat()
            self._facts["ended"] = "" if ended is None else ended.isoformat()
            return replay(self.scenario, recording, self._features)
        except InputError as failure:
            reason = "; ".join(f"{d.file}:{d.line}: {d.full_message}" for d in failure.diagnostics)
            unread = Outcome(PointStatus.OPEN, f"not reached: {path.name} cannot be read")
            return dict.fromkeys(points, unread) | {points[0]: Outcome(PointStatus.BROKEN, reason)}

    def close(self) -> None:
        self._live.close()

    def verify(self, point: Point) -> None:
        """Runs the case as far as this point. Returns only if the point was checked and holds."""
        __tracebackhide__ = True
        outcome = self.outcome(point)
        if outcome.status in FAULTS:
            message = f"{self.place(point)}: {outcome.message}"
            if outcome.cause and outcome.status == PointStatus.BROKEN:
                raise RuntimeError(message) from outcome.cause
            pytest.fail(message, pytrace=False)
        if outcome.status == PointStatus.OPEN:
            pytest.skip(f"open: {outcome.message}")
        if outcome.status != PointStatus.PASSED:
            pytest.skip(outcome.message)

    def place(self, point: Point) -> str:
        scenario = self.scenario
        section = self._sections[point]
        return f"{scenario.case}, {section.title} ({scenario.file}:{point.line})"

    def is_unbound(self, point: Point) -> bool:
        """`Bench.perform` may have done an action that has no binding."""
        if not isinstance(point, Prose) or self._options.recordings:
            return False
        return (
            not self._options.bindings.binds(point)
            and self.outcome(point).status != PointStatus.PASSED
        )

    def properties(self, point: Point) -> list[tuple[str, str]]:
        """For JUnit XML. Each test tells how many there are, so that `collect` sees any gap."""
        own = self._facts_of(point)
        scenario, bench = self.scenario, self._live.bench
        stamp = Stamp(
            scenario.case,
            scenario.version,
            scenario.fingerprint,
            scenario.language,
            scenario.campaign,
        )
        run = (
            asdict(stamp) | self._facts | {"features": self._features, "points": len(self._indices)}
        )
        run["bench"] = (bench.name or type(bench).__name__) if bench else ""
        run["session"] = self._options.session
        properties = [("tcdsl_run", json.dumps(run)), ("tcdsl_point", json.dumps(own))]
        # The bench also drives the tests that were not selected. What failed there must not be lost.
        self._reported.add(point)
        for failed in self._live.failed_so_far():
            if failed not in self._reported:
                self._reported.add(failed)
                properties.append(("tcdsl_failed", json.dumps(self._facts_of(failed))))
        if self._handout_is_due:
            properties.append(("tcdsl_handout", scenario.handout))
            if self._basis:
                properties.append(("tcdsl_basis", self._basis))
            self._handout_is_due = False
        return properties

    def _facts_of(self, point: Point) -> dict[str, object]:
        outcome, section = self.outcome(point), self._sections[point]
        own: dict[str, object] = {
            "index": self._indices[point],
            "step": section.step,
            "points": len(section.points),
            "kind": point.kind,
            "key": point.key,
            "record": point.record if isinstance(point, Speed) else "",
            "status": outcome.status,
            "answer": outcome.answer,
            "time_limit": outcome.time_limit,
            "value": outcome.value,
            "message": f"{self.place(point)}: {outcome.message}" if outcome.message else "",
        }
        if self._options.recordings and isinstance(point, Action) and point.evidence:
            own["has_evidence"] = True
        if not self._options.recordings:
            own |= {"began": self._began.isoformat(), "ended": datetime.now().isoformat()}
        return own
