"""One run of one case, as pytest sees it."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.live import LiveRun
from tcdsl.bench.outcome import Outcome
from tcdsl.bench.recording import read_recording
from tcdsl.bench.replay import replay
from tcdsl.bench.scenario import Point, Prose, Scenario, Speed
from tcdsl.catalogue.files import read_limited
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span
from tcdsl.model.stamp import Stamp


@dataclass(frozen=True, slots=True)
class Options:
    bindings: Bindings
    recordings: Path | None
    features: Mapping[str, bool]
    timeout: float | None


class Run:
    def __init__(self, scenario: Scenario, options: Options) -> None:
        self.scenario, self._options = scenario, options
        self._features = {**scenario.features, **options.features}
        self._facts: dict[str, object] = {
            "evidence": "replay" if options.recordings else "laboratory"
        }
        timeout = scenario.timeout if options.timeout is None else options.timeout
        self._live = LiveRun(scenario, options.bindings, self._features, timeout)
        self.outcome: Callable[[Point], Outcome] = self._live.outcome
        if options.recordings:
            self.outcome = self._replay(options.recordings).__getitem__

    def _replay(self, folder: Path) -> dict[Point, Outcome]:
        name, points = f"{self.scenario.case}.csv", self.scenario.points()
        paths = [
            folder / name,
            *(p for p in sorted(folder.iterdir()) if p.name.lower() == name.lower()),
        ]
        path = next((path for path in paths if path.exists()), None)
        if path is None:
            return dict.fromkeys(points, Outcome("open", f"there is no recording {folder / name}"))
        try:
            data = read_limited(path, limits.DOCUMENT_BYTES, Span(path.name))
            recording = read_recording(data, path.name, self.scenario.columns)
            self._facts |= {"log": path.name, "sha256": hashlib.sha256(data).hexdigest()}
            self._facts["began"] = recording.began.isoformat() if recording.began else ""
            return replay(self.scenario, recording, self._features)
        except InputError as failure:
            reason = "; ".join(f"{d.file}:{d.line}: {d.full_message}" for d in failure.diagnostics)
            unread = Outcome("open", f"not reached: {path.name} cannot be read")
            return dict.fromkeys(points, unread) | {points[0]: Outcome("broken", reason)}

    def close(self) -> None:
        self._live.close()

    def verify(self, point: Point) -> None:
        """Runs the case as far as this point. Returns only if the point was checked and holds."""
        __tracebackhide__ = True
        outcome = self.outcome(point)
        if outcome.status in ("failed", "broken"):
            message = f"{self.place(point)}: {outcome.message}"
            if outcome.cause and outcome.status == "broken":
                raise RuntimeError(message) from outcome.cause
            pytest.fail(message, pytrace=False)
        if outcome.status != "passed":
            pytest.skip(f"open: {outcome.message}" if outcome.status == "open" else outcome.message)

    def place(self, point: Point) -> str:
        scenario = self.scenario
        section = scenario.section_of(point)
        return f"{scenario.case}, {section.title} ({scenario.file}:{point.line})"

    def is_unbound(self, point: Point) -> bool:
        """`Bench.perform` may have done an action that has no binding."""
        options = self._options
        unbound = isinstance(point, Prose) and not options.bindings.binds(point)
        return unbound and not options.recordings and self.outcome(point).status != "passed"

    def properties(self, point: Point) -> list[tuple[str, str]]:
        """For JUnit XML. Each test tells how many there are, so that `collect` sees any gap."""
        scenario, outcome = self.scenario, self.outcome(point)
        section, points, bench = scenario.section_of(point), scenario.points(), self._live.bench
        stamp = Stamp(
            scenario.case,
            scenario.version,
            scenario.fingerprint,
            scenario.language,
            scenario.campaign,
        )
        run = asdict(stamp) | self._facts | {"features": self._features, "points": len(points)}
        run["bench"] = (bench.name or type(bench).__name__) if bench else ""
        own = {
            "index": points.index(point),
            "step": section.step,
            "points": len(section.points),
            "kind": point.kind,
            "key": point.key,
            "record": point.record if isinstance(point, Speed) else "",
            "status": outcome.status,
            "answer": outcome.answer,
            "value": outcome.value,
            "message": f"{self.place(point)}: {outcome.message}" if outcome.message else "",
        }
        return [("tcdsl_run", json.dumps(run)), ("tcdsl_point", json.dumps(own))]
