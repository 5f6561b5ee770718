"""Finds the header of a recording, sorts out the rows that are no data, and tells their order."""

import re
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise

from tcdsl.bench.recording_columns import (
    BASIC,
    ROWS_SEARCHED_FOR_HEADER,
    SPLIT_DATE,
    SPLIT_TIME,
    Headings,
    is_kmh,
    plain,
    unit_of,
)
from tcdsl.bench.recording_table import TableRow, refuse
from tcdsl.bench.recording_time import is_time, seconds_of
from tcdsl.bench.recording_values import looks_recorded
from tcdsl.catalogue.sheets import cell_text
from tcdsl.model.diagnostic import InputError

DataRow = tuple[int, str, str, tuple[str, ...] | str]
"""Its line, its time, its date, and its other cells or else why they cannot be told apart."""

_TIME_COLUMNS = ("date", "time", *SPLIT_DATE, *SPLIT_TIME, "tts")
_REMARK = re.compile(r"(?i)#(?![A-Z/#]+[!?0]*$)|#$|//|(totals?|sum|summe|gesamt|anzahl|count)\b")
"""How a comment or a total begins. Excel's `#VALUE!` and `####` are neither."""
_LIKE_A_TIME = re.compile(r"\W*[0-9]+[-:.,;/|\t]")
_TOO_MANY_CELLS = "the row has more cells than the header; is a decimal comma not in quotes?"
_ROWS_THAT_TELL_THE_ORDER = 1000
_DAY = 86_400
_LINES_NAMED = 5
_TTS_MILLISECONDS = 50


@dataclass(slots=True)
class DataRows:
    header_line: int
    names: list[str]
    """Of all columns."""
    headings: dict[str, str]
    """As they are written, by name, in the order of a row's cells."""
    rows: deque[DataRow] = field(default_factory=deque)
    """The oldest first."""
    fault: InputError | None = None
    """Why the file cannot be read beyond these rows."""
    warnings: list[str] = field(default_factory=list)


def read_data_rows(table: Iterator[TableRow], file: str, mapping: Mapping[str, str]) -> DataRows:
    """Raises InputError if the header is missing or faulty."""
    headings = Headings(mapping)
    filled = (row for row in table if any(map(str.strip, row[1])))
    top = islice(filled, ROWS_SEARCHED_FOR_HEADER)
    header = next((row for row in top if headings.is_header(row[1])), None)
    if header is None:
        hint = "name your columns under [recordings] in tcdsl.toml, and build again"
        refuse(file, 1, "no row has the columns `time`, `level` and `mode`", hint)
    reader = _RowReader(file, headings, *header)
    reader.require_columns(mapping)
    return reader.read(table)


class _RowReader:
    def __init__(self, file: str, headings: Headings, line: int, header: list[str]) -> None:
        self._file, self._headings, self._header = file, headings, header
        self._names = headings.names(header)
        self._found = DataRows(line, self._names, {})
        self._columns: dict[str, int] = {}
        for index, name in enumerate(self._names):
            if not name or self._names.index(name) < index:
                continue
            if self._names.count(name) == 1:
                self._columns[name] = index
            elif name in BASIC or name in _TIME_COLUMNS:
                refuse(file, line, f"two columns are read as `{name}`", "remove one")
            else:
                self._warn(f"two columns are read as `{name}`, so neither is used")
        self._values = {n: i for n, i in self._columns.items() if n not in _TIME_COLUMNS}
        self._found.headings = {name: header[index] for name, index in self._values.items()}
        if "speed" in self._columns:
            self._require_kmh(unit_of(header[self._columns["speed"]]), line)

    def require_columns(self, mapping: Mapping[str, str]) -> None:
        for written in mapping.values():
            if plain(written) not in map(plain, self._header):
                refuse(self._file, self._found.header_line, f"there is no column `{written}`")

    def read(self, table: Iterator[TableRow]) -> DataRows:
        found = self._found
        try:
            self._read_rows(table)
        except InputError as failure:
            found.fault = failure
        if _is_newest_first(found.rows):
            if found.fault:
                raise found.fault
            found.rows.reverse()
            self._warn("the newest row comes first, so the rows were read from the last one up")
        return found

    def _read_rows(self, table: Iterator[TableRow]) -> None:
        rows, width, indices = self._found.rows, len(self._names), list(self._values.values())
        skipped: list[int] = []
        blank: list[int] = []
        # Most cells repeat, and a day's rows fit into memory only if they share them.
        shared = _SharedTexts()
        for line, cells in table:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            time, day = self._time_and_day(cells)
            if not is_time(time) or (day and _REMARK.match(day)):
                if not any(map(cell_text, cells)):
                    blank.append(line)
                    continue
                if self._is_no_data(line, cells, time):
                    if rows or not self._holds_units(line, cells):
                        skipped.append(line)
                    continue
            if blank:
                skipped += blank
                blank.clear()
            if len(cells) > width and any(map(cell_text, cells[width:])):
                rows.append((line, time, day, _TOO_MANY_CELLS))
            else:
                rows.append((line, time, shared[day], tuple([shared[cells[i]] for i in indices])))
        if skipped:
            named = ", ".join(map(str, sorted(skipped)[:_LINES_NAMED]))
            if len(skipped) > _LINES_NAMED:
                named += ", …"
            if len(skipped) == 1:
                self._warn(f"1 row is no data and was skipped (line {named})")
            else:
                self._warn(f"{len(skipped)} rows are no data and were skipped (lines {named})")

    def _time_and_day(self, cells: list[str]) -> tuple[str, str]:
        columns = self._columns
        day = cells[columns["date"]].strip() if "date" in columns else ""
        if "time" in columns:
            time = cells[columns["time"]].strip()
            return time if time.isascii() else cell_text(time), day
        parts = [cells[columns[name]].strip() for name in SPLIT_TIME]
        time = ":".join(part.zfill(2) if part else part for part in parts).strip(":")
        if time.count(":") < 2 or (parts[0].isdecimal() and parts[0].zfill(2) > "23"):
            time = " ".join(parts).strip() + " (unknown)"
        elif "tts" in columns and (ticks := cells[columns["tts"]].strip()):
            if re.fullmatch("[01]?[0-9]", ticks):
                time += f".{int(ticks) * _TTS_MILLISECONDS:03}"
            else:
                time += f" (TTS {ticks})"
        if all(name in columns for name in SPLIT_DATE):
            year, month, of_month = (cells[columns[name]].strip() for name in SPLIT_DATE)
            if year or month or of_month:
                day = f"{of_month}.{month}.{year.zfill(2)}"
        return time, day

    def _is_no_data(self, line: int, cells: list[str], time: str) -> bool:
        """Of a row without a time: whether it is a header, a total or a comment."""
        if self._headings.is_header(cells):
            if self._headings.names(cells) != self._names:
                refuse(self._file, line, "this header has other columns", "split the file here")
            if "speed" in self._columns:
                self._require_kmh(unit_of(cells[self._columns["speed"]]), line)
            return True
        first = next(text for text in map(cell_text, cells) if text)
        values = {name: cell_text(cells[index]) for name, index in self._values.items()}
        if _REMARK.match(first):
            return not looks_recorded("mode", values.get("mode", "")) and not (
                first.startswith(("#", "//")) and values.get("m_mode", "").isdecimal()
            )
        if _LIKE_A_TIME.match(time) or _LIKE_A_TIME.match(first):
            return False
        if time[:1].isdecimal() and any(values.values()):
            return False
        return not any(looks_recorded(name, text) for name, text in values.items())

    def _holds_units(self, line: int, cells: list[str]) -> bool:
        """Of a row that is no data, above the first that is. Refuses a speed that is not in km/h."""
        if self._headings.is_header(cells) or _REMARK.match(cells[0].strip()):
            return False
        if "speed" not in self._columns:
            return False
        unit = cell_text(cells[self._columns["speed"]])
        self._require_kmh(unit.strip("[]() -"), line)
        return bool(unit)

    def _require_kmh(self, unit: str, line: int) -> None:
        if unit and not is_kmh(unit):
            refuse(self._file, line, f"the speed is in `{unit}`", "export it in km/h")

    def _warn(self, message: str) -> None:
        self._found.warnings.append(f"{self._file}: {message}")


class _SharedTexts(dict[str, str]):
    def __missing__(self, cell: str) -> str:
        self[cell] = cell_text(cell)
        return self[cell]


def _is_newest_first(rows: deque[DataRow]) -> bool:
    """Whether the time falls more often than it rises. Midnight alone must not decide it."""
    times: list[float] = []
    for _, time, day, _ in islice(rows, _ROWS_THAT_TELL_THE_ORDER):
        with suppress(ValueError):
            times.append(seconds_of(time, day))
    balance = 0
    for above, below in pairwise(times):
        step = below - above
        if min(above, below) < _DAY:
            # One of them has no date. As for the clock, a long jump back is the next day.
            step = below % _DAY - above % _DAY
            if step < -_DAY / 2:
                step += _DAY
        if step > 0:
            balance += 1
        elif step < 0:
            balance -= 1
    return balance < 0
