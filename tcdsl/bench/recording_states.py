"""Makes a sample of each row: it reads the cells, and carries the states on from row to row."""

from collections.abc import Callable
from functools import cache, partial
from operator import itemgetter
from typing import Any

from tcdsl.bench import recording_codes as codes
from tcdsl.bench.recording_columns import BASIC, is_kmh, plain, unit_of
from tcdsl.bench.recording_rows import DataRows
from tcdsl.bench.recording_sample import Sample
from tcdsl.bench.recording_time import Moment
from tcdsl.bench.recording_values import READERS, read_level, read_mode, read_speed
from tcdsl.model.expectation import Signal

_SIGNALS = {
    "speed": Signal.SPEED,
    "symbols": Signal.SYMBOL,
    "texts": Signal.TEXT,
    "brake": Signal.BRAKE,
    "permitted": Signal.PERMITTED_SPEED,
    "target": Signal.TARGET_SPEED,
    "action": Signal.ACTION,
    "message": Signal.MESSAGE,
    "packets": Signal.PACKET,
    "v_train": Signal.SPEED,
    "dmi_symb_status": Signal.SYMBOL,
    "m_brake_command_state": Signal.BRAKE,
    "v_perm": Signal.PERMITTED_SPEED,
    "v_target": Signal.TARGET_SPEED,
    "m_driveractions": Signal.ACTION,
}
"""Of two columns for one signal, the first is read."""
_STATES = ("level", "m_level", "mode", "m_mode")
_SPEEDS = (Signal.SPEED, Signal.PERMITTED_SPEED, Signal.TARGET_SPEED)
_BRAKES = {codes.EMERGENCY_BRAKE: "emergency", codes.SERVICE_BRAKE: "service"}

Cells = tuple[str, ...]


class States:
    """A further column with a cell that cannot be read is left out as a whole, with a warning.

    So a gap in it never passes for "did not happen", and the other columns still count.
    """

    def __init__(self, rows: DataRows, file: str, issue: str) -> None:
        self._file, self._issue = file, issue
        self._headings = rows.headings
        self._index = {name: index for index, name in enumerate(rows.headings)}
        self._warnings: list[str] = []
        self._level: str | None = None
        self._mode: str | None = None
        self._states: dict[str, Any] = {}
        self._brakes: dict[str, bool] = {}
        self._read_level, self._level_of = cache(read_level), cache(codes.level_of)
        self._read_mode, self._mode_of = cache(read_mode), cache(codes.mode_of)
        self._message_of = cache(partial(codes.read_code, "NID_MESSAGE", highest=255))
        self._brake_set = cache(frozenset[str])
        self._readers: dict[str, Callable[[str], Any]] = {}
        signals = {Signal.LEVEL, Signal.MODE}
        for name, signal in _SIGNALS.items():
            if name in self._index and signal not in signals and self._take_column(name, rows):
                signals.add(signal)
        self.signals = frozenset(signals)
        self._plain_columns = [
            (self._index[name], _SIGNALS[name].value, read)
            for name, read in self._readers.items()
            if name not in codes.MESSAGES_OF
        ]
        self._variables = [name for name in self._readers if name in codes.MESSAGES_OF]
        self._state_cells = itemgetter(*(self._index[n] for n in _STATES if n in self._index))
        self._last_state_cells: object = None

    def warnings(self) -> list[str]:
        """Of the rows so far."""
        if len(self._brakes) != 1:
            return self._warnings
        missing = next(brake for brake in _BRAKES.values() if brake not in self._brakes)
        message = f"{self._file}: the {missing} brake is never recorded, so the brakes are unknown"
        return [*self._warnings, message]

    def advance(self, line: int, time: str, moment: Moment, seconds: float, cells: Cells) -> Sample:
        """Raises ValueError if the row's level, mode or speed cannot be read."""
        if (state_cells := self._state_cells(cells)) != self._last_state_cells:
            self._advance_level_and_mode(cells)
            self._last_state_cells = state_cells
        now = self._states
        # Unlike the other states, a speed is never carried on.
        now["speed"] = None
        now["action"] = now["message"] = now["packet"] = ()
        for index, signal, read in self._plain_columns:
            if cells[index]:
                now[signal] = read(cells[index])
        for name in self._variables:
            written, read = self._cell_of_message(name, cells), self._readers[name]
            if written and name == "m_brake_command_state":
                self._command_brake(cells, is_commanded=bool(read(written)))
            elif written:
                now[_SIGNALS[name].value] = read(written)
        return Sample(
            line,
            time,
            self._level,
            self._mode,
            now["speed"],
            self._cell("step", cells),
            self._cell("text", cells),
            moment,
            seconds,
            now.get("symbol"),
            now.get("text"),
            now.get("brake"),
            now.get("permitted"),
            now.get("target"),
            now["action"],
            now["message"],
            now["packet"],
        )

    def _take_column(self, name: str, rows: DataRows) -> bool:
        """Returns whether every cell of the column can be read."""
        line = rows.header_line
        try:
            read = cache(self._reader_of(name))
            if name not in BASIC and not self._reads_each_value(name, read, rows):
                for line, _, _, cells in rows.rows:  # noqa: B007 - the warning names it
                    if isinstance(cells, tuple) and (written := self._cell_of_message(name, cells)):
                        read(written)
        except ValueError as failure:
            heading = self._headings[name].strip()
            self._warnings.append(f"{self._file}:{line}: `{heading}` is not used: {failure}")
            return False
        self._readers[name] = read
        return True

    def _reads_each_value(self, name: str, read: Callable[[str], Any], rows: DataRows) -> bool:
        """The quick way to clear a column: it has few different values. False if in doubt."""
        if name in codes.MESSAGES_OF:
            return False
        index = self._index[name]
        values = {cells[index] for _, _, _, cells in rows.rows if isinstance(cells, tuple)}
        try:
            for written in values - {""}:
                read(written)
        except ValueError:
            return False
        return True

    def _reader_of(self, name: str) -> Callable[[str], Any]:
        """Raises ValueError if the column cannot be read, whatever it holds."""
        heading, issue = self._headings[name], self._issue
        if _SIGNALS[name] in _SPEEDS and unit_of(heading) and not is_kmh(unit_of(heading)):
            raise ValueError(f"it is in `{unit_of(heading)}`; export it in km/h")
        if name == "speed":
            return _speed_or_standstill if issue and plain(heading) == "v_train" else read_speed
        if name in READERS:
            return READERS[name]
        if not issue:
            raise ValueError("its codes depend on the issue; state `issue` under [recordings]")
        if name == "m_brake_command_state":
            if "nid_message" not in self._index:
                raise ValueError("only NID_MESSAGE tells which brake is meant")
            return partial(codes.read_code, "M_BRAKE_COMMAND_STATE", highest=1)
        if name == "dmi_symb_status":
            return partial(codes.symbols_of, issue=issue)
        if name == "m_driveractions":
            return partial(codes.actions_of, issue=issue)
        return _speed_or_standstill if name == "v_train" else codes.shown_speed_of

    def _cell(self, name: str, cells: Cells) -> str:
        index = self._index.get(name)
        return "" if index is None else cells[index]

    def _cell_of_message(self, name: str, cells: Cells) -> str:
        """A variable counts only in the rows of its message: an export may fill the others."""
        written = cells[self._index[name]]
        if name not in codes.MESSAGES_OF or "nid_message" not in self._index:
            return written
        number = cells[self._index["nid_message"]]
        if not number and not written:
            return ""
        if self._message_of(number) not in codes.MESSAGES_OF[name]:
            return ""
        if not written:
            raise ValueError(f"message {number} has no value for it")
        return written

    def _command_brake(self, cells: Cells, *, is_commanded: bool) -> None:
        """Each brake has a message of its own. They are known only once both have been recorded."""
        self._brakes[_BRAKES[self._message_of(self._cell("nid_message", cells))]] = is_commanded
        if len(self._brakes) == len(_BRAKES):
            commanded = tuple(brake for brake, is_on in self._brakes.items() if is_on)
            self._states["brake"] = self._brake_set(commanded)

    def _advance_level_and_mode(self, cells: Cells) -> None:
        level, code = self._cell("level", cells), self._cell("m_level", cells)
        if "-" in (level, code):
            self._level = None
        elif code:
            self._level = self._level_of(code)
        elif level:
            self._level = self._read_level(level)
        if code := self._cell("m_mode", cells):
            self._mode = self._mode_of(code, self._issue)
            # Code 12 is SE in baseline 2, which exists only in the level where LS does not.
            is_national = self._level and self._level.startswith(("NTC", "STM"))
            if self._mode == "LS" and is_national and not self._issue:
                self._mode = "SE"
        elif mode := self._cell("mode", cells):
            self._mode = self._read_mode(mode)


def _speed_or_standstill(written: str) -> float | None:
    """V_TRAIN is in km/h, which an export may give with decimals."""
    speed = read_speed(written)
    if speed is None or speed <= codes.TOP_SPEED:
        return speed
    if speed != codes.NO_SPEED:
        raise ValueError(f"`{written}` is a spare code of V_TRAIN")
    return 0.0
