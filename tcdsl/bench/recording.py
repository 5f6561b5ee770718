"""A table exported from the juridical recorder."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from typing import NoReturn

from tcdsl.bench.states import spelled
from tcdsl.catalogue.settings import RECORDING_COLUMNS
from tcdsl.catalogue.sheets import Row, read_csv
from tcdsl.checks.etcs import tables
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.numbers import to_number
from tcdsl.model.spelling import fold

_LEVELS = ("0", "NTC", "1", "2", "3")
_MODES = "FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS".split()  # noqa: SIM905
_GERMAN = {
    "zeit": "time",
    "uhrzeit": "time",
    "betriebsart": "mode",
    "geschwindigkeit": "speed",
    "schritt": "step",
}
_NUMBER = r"[0-9]{1,15}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,2})?"
_CLOCK = re.compile(
    r"(?:(\S+?)[ T]+)?([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?(Z|[+-][0-9:]{2,5})?"
)
_DAY = 86_400


@dataclass(frozen=True, slots=True)
class Sample:
    line: int
    time: str
    level: str | None
    mode: str | None
    speed: float | None
    step: str
    text: str


@dataclass(frozen=True, slots=True)
class Recording:
    file: str
    samples: list[Sample]
    began: datetime | None


def read_recording(data: bytes, file: str, mapping: Mapping[str, str]) -> Recording:
    """An empty level or mode is the one before it. A speed is never carried on."""
    names = {name: name for name in RECORDING_COLUMNS} | _GERMAN
    names = {heading: name for heading, name in names.items() if name not in mapping}
    # `level = "M_LEVEL"` names a column of codes, whatever its key says.
    names |= {
        _plain(h): _plain(h) if _plain(h) in ("m_level", "m_mode") else n
        for n, h in mapping.items()
    }

    def headings(row: Row) -> list[str]:
        return [names.get(_plain(text), "") for text in row.texts()]

    def is_header(row: Row) -> bool:
        return {"time", "level", "mode"} <= {name.removeprefix("m_") for name in headings(row)}

    rows = read_csv(data, file, is_header)
    at = next((i for i, row in enumerate(rows[:50]) if is_header(row)), None)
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
    samples = [reader.sample(row) for row in rows[at + 1 :]]
    if not any(sample.mode for sample in samples):
        _refuse(file, rows[at].line, "no row under the header has a mode")
    return Recording(file, samples, reader.began)


def _plain(heading: str) -> str:
    """Without a unit in brackets."""
    return fold(re.split(r"[\[(]", heading)[0].strip())


def _refuse(file: str, line: int, message: str, hint: str | None = None) -> NoReturn:
    raise InputError(error("file", Span(file, line), message, hint))


class _Reader:
    def __init__(self, file: str, header: list[str], head: Row) -> None:
        self._file, self._width = file, len(header)
        self._columns = {name: index for index, name in enumerate(header) if name}
        self._level: str | None = None
        self._mode: str | None = None
        self._seconds = float("-inf")
        self._days = 0
        self.began: datetime | None = None
        unit = re.search(r"[\[(](.*)[\])]", head.text(self._columns.get("speed")))
        if unit and fold(unit[1]).replace("/", "").strip() != "kmh":
            _refuse(file, head.line, f"the speed is in `{unit[1]}`", "export it in km/h")

    def sample(self, row: Row) -> Sample:
        cells = {name: row.text(index) for name, index in self._columns.items()}
        try:
            if any(row.texts()[self._width :]):
                raise ValueError(
                    "the row has more cells than the header; is a decimal comma not in quotes?"
                )
            self._advance(cells["time"])
            unknown = "-" in (cells.get("level"), cells.get("m_level"))
            self._level = None if unknown else self._read_level(cells) or self._level
            self._mode = self._read_mode(cells) or self._mode
            speed = _speed(cells.get("speed", ""))
        except ValueError as failure:
            _refuse(self._file, row.line, str(failure))
        step, text = cells.get("step", ""), cells.get("text", "")
        return Sample(row.line, cells["time"], self._level, self._mode, speed, step, text)

    def _read_level(self, cells: Mapping[str, str]) -> str | None:
        if code := cells.get("m_level"):
            return _decode("M_LEVEL", code, _LEVELS)
        level = spelled("level", re.sub(r"[.,]0+$", "", cells.get("level", "")))
        if cells.get("level") and (level or "").partition(" ")[0] not in tables(None).levels:
            raise ValueError(f"`{cells['level']}` is not a level; call a column of codes M_LEVEL")
        return level

    def _read_mode(self, cells: Mapping[str, str]) -> str | None:
        if code := cells.get("m_mode"):
            mode = _decode("M_MODE", code, tuple(_MODES))
            # Code 12 is SE in baseline 2, which exists only in the level where LS does not.
            national = (self._level or "")[:3] in ("NTC", "STM")
            return "SE" if mode == "LS" and national else mode
        named = spelled("mode", cells.get("mode"))
        if cells.get("mode") and named not in tables(None).mode_levels:
            raise ValueError(
                f"`{cells['mode']}` is not a mode; call columns of codes M_LEVEL and M_MODE"
            )
        return named

    def _advance(self, time: str) -> None:
        if re.fullmatch(_NUMBER, time):
            seconds = to_number(time)
        elif clock := _CLOCK.fullmatch(time):
            hour, minute = int(clock[2]), int(clock[3])
            seconds = hour * 3600 + minute * 60 + to_number(clock[4] or "0")
            if clock[1]:
                day = _day(clock[1])
                self._days = day.toordinal()
                self.began = self.began or datetime(day.year, day.month, day.day, hour, minute)
            elif seconds + self._days * _DAY < self._seconds - _DAY / 2:
                self._days += 1
            seconds += self._days * _DAY
        else:
            raise ValueError(
                f"`{time}` is not a time; write seconds, or `10:15:00` with or without a date"
            )
        if seconds < self._seconds:
            raise ValueError(
                f"the time runs backwards at `{time}`; sort the rows, the oldest first"
            )
        self._seconds = seconds


def _day(text: str) -> date:
    for form in ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y"):
        with suppress(ValueError):
            return datetime.strptime(text, form).date()
    raise ValueError(f"`{text}` is not a date; write `25.02.2021` or `2021-02-25`")


def _decode(variable: str, code: str, names: tuple[str, ...]) -> str:
    match = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?", code)
    if not match or int(match[1]) >= len(names):
        raise ValueError(f"`{code}` is not a code of {variable}, which has 0 to {len(names) - 1}")
    return names[int(match[1])]


def _speed(text: str) -> float | None:
    if text in ("", "-"):
        return None
    if match := re.fullmatch(rf"(?i)({_NUMBER})\s*(?:km/h)?", text):
        return to_number(match[1])
    raise ValueError(f"`{text}` is not a speed in km/h")
