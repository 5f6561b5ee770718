"""The symbols, driver's actions, radio messages, packets and variables of `etcs_names.toml`.

A baseline of None stands for any baseline. An issue is one of SUBSET-027, such as `3.3.0`.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from tcdsl.model.expectation import Signal
from tcdsl.model.spelling import fold

NAMED_SIGNALS = (Signal.SYMBOL, Signal.ACTION, Signal.MESSAGE, Signal.PACKET)
"""The signals whose values `meanings` lists."""


@cache
def _data() -> dict[str, Any]:
    text = Path(__file__).with_name("etcs_names.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)


@cache
def meanings(signal: Signal, baseline: int | None = None) -> dict[str, str]:
    """Returns each value that one of `NAMED_SIGNALS` has in the baseline, with its meaning."""
    if signal is Signal.SYMBOL:
        return _symbols(baseline)
    if signal is Signal.ACTION:
        return _actions(baseline)
    return _numbered(_data()[f"{signal}s"], baseline)


def _symbols(baseline: int | None) -> dict[str, str]:
    found = {}
    for name, symbol in _data()["symbols"].items():
        if baseline is None or baseline in symbol["baselines"]:
            found[name] = symbol["meaning"]
    return found


def _actions(baseline: int | None) -> dict[str, str]:
    found = {}
    for name, action in _data()["actions"].items():
        baselines = {int(issue[0]) for issue in action["codes"]}
        # Baseline 3 vehicles run the cases of baseline 2 as well.
        if 3 in baselines:
            baselines.add(2)
        if baseline is None or baseline in baselines:
            found[name] = action["meaning"]
    return found


def _numbered(directions: dict[str, list[Any]], baseline: int | None) -> dict[str, str]:
    """One number can have a meaning in each direction."""
    found: dict[int, list[str]] = {}
    for direction, rows in directions.items():
        for number, name, baselines in rows:
            if baseline is None or baseline in baselines:
                found.setdefault(number, []).append(f"{name} ({direction.replace('-', ' the ')})")
    return {str(number): "; ".join(names) for number, names in sorted(found.items())}


def spell_action(name: str, language: str) -> str:
    """Returns an action's English name as it is written in the language."""
    german: str = _data()["actions"][name]["german"]
    return german if language == "de" else name


def action_named(spelling: str) -> str | None:
    """Returns the English name of an action in either language. Spaces may stand for hyphens."""
    return _actions_by_spelling().get(fold("-".join(spelling.split())))


@cache
def _actions_by_spelling() -> dict[str, str]:
    found = {}
    for name, action in _data()["actions"].items():
        found[name] = name
        found[fold(action["german"])] = name
    return found


def action_of_code(code: int, issue: str) -> str | None:
    """Returns the action for a value of M_DRIVERACTIONS; None if it is spare or not known."""
    return _actions_by_code(issue).get(code)


@cache
def _actions_by_code(issue: str) -> dict[int, str]:
    actions = _data()["actions"]
    return {a["codes"][issue]: name for name, a in actions.items() if issue in a["codes"]}


def symbol_of_bit(bit: int, issue: str) -> str | None:
    """Returns the symbol for a bit of DMI_SYMB_STATUS, where 1 is the least significant."""
    return _symbols_by_bit(issue).get(bit) or None


@cache
def _symbols_by_bit(issue: str) -> dict[int, str]:
    found = {}
    for first, family, count in _data()["symbol-bits"].get(issue, ()):
        for index in range(count):
            found[first + index] = f"{family}{index + 1:02}"
    for bit, name in _data()["other-symbol-bits"].get(issue, {}).items():
        found[int(bit)] = name
    return found


def is_standard_variable(name: str) -> bool:
    """Returns whether SUBSET-026 has a variable of exactly this name."""
    return name in _variables()


@cache
def _variables() -> frozenset[str]:
    return frozenset(_data()["variables"].split())
