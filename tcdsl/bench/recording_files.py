"""Finds the recording of a case, and reads it once for all the cases that share it."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from tcdsl.bench.recording import Recording, read_recording
from tcdsl.bench.recording_window import Window
from tcdsl.bench.scenario import Scenario
from tcdsl.catalogue.files import read_limited
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span


@dataclass(frozen=True, slots=True)
class RecordingFile:
    recording: Recording
    sha256: str


def find_recording(place: Path, case: str) -> Path | None:
    """Returns `place` if it is a file. In a folder, a CSV file goes before a workbook, and the
    exact name before one that differs in upper and lower case."""
    if place.is_file():
        return place
    for name in (f"{case}.csv", f"{case}.xlsx"):
        alike = [path for path in sorted(place.iterdir()) if path.name.lower() == name.lower()]
        for path in (place / name, *alike):
            if path.exists():
                return path
    return None


class RecordingFiles:
    """Keeps only the file that was read last, since one can fill much of the memory."""

    def __init__(self) -> None:
        self._key: object = None
        self._last: RecordingFile | InputError | None = None

    def read(self, path: Path, scenario: Scenario, window: Window | None) -> RecordingFile:
        """Raises InputError if the file cannot be read with the scenario's settings."""
        key = (path, dict(scenario.columns), dict(scenario.recorder), window)
        if self._last is None or key != self._key:
            self._key, self._last = key, None
            try:
                self._last = _read(path, scenario, window)
            except InputError as failure:
                self._last = InputError(*failure.diagnostics)
        if isinstance(self._last, InputError):
            raise InputError(*self._last.diagnostics)
        return self._last


def _read(path: Path, scenario: Scenario, window: Window | None) -> RecordingFile:
    data = read_limited(path, limits.RECORDING_BYTES, Span(path.name))
    recording = read_recording(data, path.name, scenario.columns, scenario.recorder, window)
    return RecordingFile(recording, hashlib.sha256(data).hexdigest())
