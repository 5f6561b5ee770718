"""What one cell of a recording says. Each reader takes a cell that is not empty, and raises
ValueError with the cause if it cannot read it."""

import re
from collections.abc import Callable, Mapping

from tcdsl.bench.recording_sample import NOT_SHOWN
from tcdsl.bench.recording_time import NUMBER
from tcdsl.bench.states import spelled
from tcdsl.bench.step_names import END, START, step_name
from tcdsl.checks.etcs import tables
from tcdsl.model.etcs_names import action_named, meanings
from tcdsl.model.expectation import Signal
from tcdsl.model.numbers import to_number
from tcdsl.model.spelling import fold

NOTHING = ("-", "–", "—")
_BRAKES = {
    "emergency": "emergency",
    "zwangsbremsung": "emergency",
    "zwangsbremse": "emergency",
    "service": "service",
    "betriebsbremsung": "service",
    "betriebsbremse": "service",
}


def read_level(written: str) -> str:
    # A spreadsheet or a data frame may have made 2.0 of level 2.
    level = spelled("level", re.sub(r"[.,]0+$", "", written))
    if level is None or level.partition(" ")[0] not in tables(None).levels:
        raise ValueError(f"`{written}` is not a level; call a column of codes M_LEVEL")
    return level


def read_mode(written: str) -> str:
    mode = spelled("mode", written)
    if mode is None or mode not in tables(None).mode_levels:
        raise ValueError(f"`{written}` is not a mode; call columns of codes M_LEVEL and M_MODE")
    return mode


def read_speed(written: str) -> float | None:
    if written in NOTHING:
        return None
    if match := re.fullmatch(rf"(?i)({NUMBER})\s*(?:km/h)?", written):
        return to_number(match[1])
    raise ValueError(f"`{written}` is not a speed in km/h")


def read_shown_speed(written: str) -> float:
    speed = read_speed(written)
    if speed is not None and speed > 600:
        raise ValueError(f"`{written}` is not a speed that the DMI shows; write `-` for none")
    return NOT_SHOWN if speed is None else speed


def read_symbols(written: str) -> frozenset[str]:
    symbols = _items(written.upper(), r"[\s,;|+]")
    for symbol in symbols:
        if symbol not in meanings(Signal.SYMBOL):
            raise ValueError(f"`{symbol}` is not the ID of a symbol")
    return frozenset(symbols)


def read_texts(written: str) -> frozenset[str]:
    return frozenset(_items(written, r"\|"))


def read_brakes(written: str) -> frozenset[str]:
    brakes = _items(fold(written), r"[\s,;|+]")
    if not _BRAKES.keys() >= set(brakes):
        raise ValueError(f"`{written}` is not a brake; write `emergency`, `service` or `-`")
    return frozenset(_BRAKES[brake] for brake in brakes)


def read_actions(written: str) -> tuple[str, ...]:
    actions = []
    for item in _items(written, r"[\n,;|+]"):
        action = action_named(item)
        if action is None:
            raise ValueError(f"`{item}` is not the name of a driver's action")
        actions.append(action)
    return tuple(actions)


def read_numbers(written: str) -> tuple[str, ...]:
    """Of messages or packets. A spreadsheet may have made 3.0 of 3."""
    numbers = _items(re.sub(r"^([0-9]+)[.,]0$", r"\1", written), r"[\s,;|+]")
    if not all(re.fullmatch("[0-9]{1,3}", number) and int(number) < 256 for number in numbers):
        raise ValueError(f"`{written}` is not a list of numbers from 0 to 255")
    return tuple(str(int(number)) for number in numbers)


def _items(written: str, separators: str) -> list[str]:
    if written in NOTHING:
        return []
    items = [item.strip() for item in re.split(separators, written) if item.strip()]
    if not items:
        raise ValueError(f"`{written}` names nothing; write `-` for none")
    return items


READERS: Mapping[str, Callable[[str], object]] = {
    "level": read_level,
    "mode": read_mode,
    "symbols": read_symbols,
    "texts": read_texts,
    "brake": read_brakes,
    "permitted": read_shown_speed,
    "target": read_shown_speed,
    "action": read_actions,
    "message": read_numbers,
    "packets": read_numbers,
}


def looks_recorded(column: str, written: str) -> bool:
    """Whether the cell may hold a value, so that its row must not be skipped."""
    if column == "text" or not written.strip("[]() -"):
        return False
    if re.search("[0-9]", written) and column != "mode":
        return True
    if column == "step":
        return step_name(written) in START + END
    if column not in READERS:
        return False
    try:
        READERS[column](written)
    except ValueError:
        return False
    return True
