"""Runs a generated feature under pytest-bdd. Each sentence is a point of the case's module."""

import runpy
from collections import deque
from pathlib import Path

import pytest

from tcdsl.bench.run import Options, Run
from tcdsl.bench.scenario import Point
from tcdsl.bench.sentences import WORDS, sentence
from tcdsl.model.point_status import FAULTS, PointStatus


class FeatureRun:
    def __init__(self, modules: Path, options: Options) -> None:
        self._modules, self._options = modules, options
        self._run: Run | None = None
        self._ahead: deque[Point] = deque()

    def read(self, text: str) -> None:
        __tracebackhide__ = True
        if self._run is None:
            module = self._modules / Path(text.rpartition("(")[2].rstrip(")")).name
            self._run = Run(runpy.run_path(str(module))["scenario"], self._options)
            self._ahead += self._run.scenario.points()
            return
        run, language = self._run, self._run.scenario.language
        due = sentence(self._ahead[0], language) if self._ahead else WORDS[language]["closing"]
        if text != due:
            pytest.fail(f"the case has “{due}” here; build again", pytrace=False)
        if self._ahead:
            # A skip here would hide a failure further on, so what is open waits for the end.
            if run.outcome(point := self._ahead.popleft()).status in FAULTS:
                run.verify(point)
            return
        statuses = [run.outcome(point).status for point in run.scenario.points()]
        if PointStatus.OPEN in statuses or PointStatus.PASSED not in statuses:
            pytest.skip(f"open: {statuses.count(PointStatus.OPEN)} points of {run.scenario.case}")

    def close(self) -> None:
        if self._run:
            self._run.close()
