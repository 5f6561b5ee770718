"""A table exported from the juridical recorder."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NoReturn

from tcdsl.bench.recording_time import NUMBER, Clock, Moment
from tcdsl.bench.states import spelled
from tcdsl.bench.step_names import END, START, step_name
from tcdsl.catalogue.settings import RECORDING_COLUMNS
from tcdsl.catalogue.sheets import Row, read_csv
from tcdsl.checks.etcs import tables
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.expectation import Signal
from tcdsl.model.numbers import to_number
from tcdsl.model.spelling import fold

NOT_SHOWN = -1.0
"""A permitted or target speed that the DMI does not show. Test for it before comparing."""

_LEVELS = ("0", "NTC", "1", "2", "3")
_MODES = "FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS".split()  # noqa: SIM905
_GERMAN = {
    "datum": "date",
    "zeit": "time",
    "uhrzeit": "time",
    "betriebsart": "mode",
    "geschwindigkeit": "speed",
    "schritt": "step",
}
_CODE_COLUMNS = ("m_level", "m_mode")
_ROWS_SEARCHED_FOR_HEADER = 50


@dataclass(frozen=True, slots=True)
class Sample:
    """One row: the states that hold from it on, and the events that happened in it.

    A state that is None has not been recorded yet. Values are spelled as in `Observation.any_of`.
    """

    line: int
    time: str
    level: str | None
    mode: str | None
    speed: float | None
    step: str
    text: str
    moment: Moment = None
    """In the testers' local time."""
    seconds: float = 0.0
    """On a scale that never runs backwards. Only the difference between two rows means anything."""
    symbols: frozenset[str] | None = None
    texts: frozenset[str] | None = None
    brakes: frozenset[str] | None = None
    permitted: float | None = None
    target: float | None = None
    """Like `permitted`, in km/h or NOT_SHOWN."""
    actions: tuple[str, ...] = ()
    messages: tuple[str, ...] = ()
    packets: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Recording:
    file: str
    samples: list[Sample]
    """The oldest first."""
    signals: frozenset[Signal] = frozenset({Signal.LEVEL, Signal.MODE, Signal.SPEED})
    """What the file has columns for."""
    warnings: tuple[str, ...] = ()

    def between(self, start: datetime, end: datetime) -> "Recording":
        """Returns the rows from `start` to `end` in local time, both included; there may be none.

        The first row carries the states that are known from the rows before it.
        A row that does not tell its day and time lies in no window.
        """
        samples = [
            sample
            for sample in self.samples
            if isinstance(sample.moment, datetime) and start <= sample.moment <= end
        ]
        return replace(self, samples=samples)

    def place(self, row: int) -> str:
        """Returns the row's time, line and text, for a message."""
        sample = self.samples[row]
        text = f", “{sample.text}”" if sample.text else ""
        return f"at {sample.time} ({self.file}:{sample.line}{text})"


def read_recording(data: bytes, file: str, mapping: Mapping[str, str]) -> Recording:
    """Returns the rows of a CSV file. `mapping` gives the file's own heading for a column.

    An empty level or mode is the one before it. A speed is never carried on.
    Rows after the one marked `end` are not read. Raises InputError for the first other row that
    cannot be read.
    """
    try:
        return _read(data, file, mapping)
    except InputError as failure:
        # The whole file is split into cells first, so the fault may lie after the end.
        lines_before = data.splitlines(keepends=True)[: failure.diagnostics[0].line - 1]
        with suppress(InputError):
            recording = _read(b"".join(lines_before), file, mapping)
            if _is_end(recording.samples[-1]):
                return recording
        raise


def _is_end(sample: Sample) -> bool:
    return step_name(sample.step) in END


def _read(data: bytes, file: str, mapping: Mapping[str, str]) -> Recording:
    names = _names_by_heading(mapping)

    def headings(row: Row) -> list[str]:
        return [names.get(_plain(text), "") for text in row.texts()]

    def is_header(row: Row) -> bool:
        return {"time", "level", "mode"} <= {name.removeprefix("m_") for name in headings(row)}

    rows = read_csv(data, file, is_header)
    at = next((i for i, row in enumerate(rows[:_ROWS_SEARCHED_FOR_HEADER]) if is_header(row)), None)
    if at is None:
        hint = "name your columns under [recordings] in tcdsl.toml, and build again"
        _refuse(file, 1, "no row has the columns `time`, `level` and `mode`", hint)
    header = headings(rows[at])
    for name in RECORDING_COLUMNS:
        if header.count(name) > 1:
            _refuse(file, rows[at].line, f"two columns are read as `{name}`", "remove one")
        if name in mapping and names[_plain(mapping[name])] not in header:
            _refuse(file, rows[at].line, f"there is no column `{mapping[name]}`")
    reader = _Reader(file, header, rows[at])
    samples = reader.samples(rows[at + 1 :])
    if not any(sample.mode for sample in samples):
        _refuse(file, rows[at].line, "no row under the header has a mode")
    signals = {Signal.LEVEL, Signal.MODE}
    if "speed" in header:
        signals.add(Signal.SPEED)
    return Recording(file, samples, frozenset(signals))


def _names_by_heading(mapping: Mapping[str, str]) -> dict[str, str]:
    """A column that the mapping names is no longer found under its usual headings."""
    usual = {name: name for name in RECORDING_COLUMNS} | _GERMAN
    names = {heading: name for heading, name in usual.items() if name not in mapping}
    for name, written in mapping.items():
        heading = _plain(written)
        # `level = "M_LEVEL"` names a column of codes, whatever its key says.
        names[heading] = heading if heading in _CODE_COLUMNS else name
    return names


def _plain(heading: str) -> str:
    """Returns the heading in lower case, and without a unit in brackets."""
    return fold(re.split(r"[\[(]", heading)[0].strip())


def _refuse(file: str, line: int, message: str, hint: str | None = None) -> NoReturn:
    raise InputError(error("file", Span(file, line), message, hint))


class _Reader:
    def __init__(self, file: str, header: list[str], head: Row) -> None:
        self._file, self._width = file, len(header)
        self._columns = {name: index for index, name in enumerate(header) if name}
        self._level: str | None = None
        self._mode: str | None = None
        self._clock = Clock()
        if unit := re.search(r"[\[(](.*)[\])]", head.text(self._columns.get("speed"))):
            self._require_kmh(unit[1], head)

    def samples(self, rows: Sequence[Row]) -> list[Sample]:
        """Returns those of the rows under the header, up to the marked end."""
        if rows and self._holds_units(rows[0]):
            unit = rows[0].text(self._columns.get("speed")).strip("[]() -")
            if unit:
                self._require_kmh(unit, rows[0])
            rows = rows[1:]
        samples = []
        for row in rows:
            samples.append(self._sample(row))
            if _is_end(samples[-1]):
                break
        return samples

    def _holds_units(self, row: Row) -> bool:
        """Whether the row has no number, level, mode or mark, so that skipping it loses nothing."""
        cells = self._cells(row)
        cells.pop("text", None)
        return not (
            re.search("[0-9]", "".join(cells.values()))
            or spelled("level", cells.get("level")) in tables(None).levels
            or spelled("mode", cells.get("mode")) in tables(None).mode_levels
            or step_name(cells.get("step", "")) in START + END
        )

    def _require_kmh(self, unit: str, row: Row) -> None:
        if fold(unit).replace("/", "").strip() != "kmh":
            _refuse(self._file, row.line, f"the speed is in `{unit}`", "export it in km/h")

    def _cells(self, row: Row) -> dict[str, str]:
        return {name: row.text(index) for name, index in self._columns.items()}

    def _sample(self, row: Row) -> Sample:
        cells = self._cells(row)
        try:
            if any(row.texts()[self._width :]):
                raise ValueError(
                    "the row has more cells than the header; is a decimal comma not in quotes?"
                )
            moment = self._clock.advance(cells["time"], cells.get("date", ""))
            if "-" in (cells.get("level"), cells.get("m_level")):
                self._level = None
            else:
                self._level = self._read_level(cells) or self._level
            self._mode = self._read_mode(cells) or self._mode
            speed = _speed(cells.get("speed", ""))
        except ValueError as failure:
            _refuse(self._file, row.line, str(failure))
        step, text = cells.get("step", ""), cells.get("text", "")
        time, seconds = cells["time"], self._clock.seconds
        return Sample(row.line, time, self._level, self._mode, speed, step, text, moment, seconds)

    def _read_level(self, cells: Mapping[str, str]) -> str | None:
        if code := cells.get("m_level"):
            return _decode("M_LEVEL", code, _LEVELS)
        written = cells.get("level")
        if not written:
            return None
        # A spreadsheet or a data frame may have made 2.0 of level 2.
        level = spelled("level", re.sub(r"[.,]0+$", "", written))
        if level is None or level.partition(" ")[0] not in tables(None).levels:
            raise ValueError(f"`{written}` is not a level; call a column of codes M_LEVEL")
        return level

    def _read_mode(self, cells: Mapping[str, str]) -> str | None:
        if code := cells.get("m_mode"):
            mode = _decode("M_MODE", code, _MODES)
            # Code 12 is SE in baseline 2, which exists only in the level where LS does not.
            if mode == "LS" and self._level and self._level.startswith(("NTC", "STM")):
                return "SE"
            return mode
        written = cells.get("mode")
        if not written:
            return None
        named = spelled("mode", written)
        if named not in tables(None).mode_levels:
            raise ValueError(f"`{written}` is not a mode; call columns of codes M_LEVEL and M_MODE")
        return named


def _decode(variable: str, code: str, names: Sequence[str]) -> str:
    match = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?", code)
    if not match or int(match[1]) >= len(names):
        raise ValueError(f"`{code}` is not a code of {variable}, which has 0 to {len(names) - 1}")
    return names[int(match[1])]


def _speed(text: str) -> float | None:
    if text in ("", "-"):
        return None
    if match := re.fullmatch(rf"(?i)({NUMBER})\s*(?:km/h)?", text):
        return to_number(match[1])
    raise ValueError(f"`{text}` is not a speed in km/h")
