"""Whether one row meets one line of an `evidence` definition, and both in words."""

from collections.abc import Collection

from tcdsl.bench.recording import NOT_SHOWN, Sample
from tcdsl.bench.states import is_same_state
from tcdsl.model.content import Bounds
from tcdsl.model.expectation import Expectation, Observation, Signal
from tcdsl.model.numbers import show_number

Value = str | float | Collection[str] | None

FIELDS = {
    Signal.LEVEL: "level",
    Signal.MODE: "mode",
    Signal.SPEED: "speed",
    Signal.SYMBOL: "symbols",
    Signal.TEXT: "texts",
    Signal.BRAKE: "brakes",
    Signal.PERMITTED_SPEED: "permitted",
    Signal.TARGET_SPEED: "target",
    Signal.ACTION: "actions",
    Signal.MESSAGE: "messages",
    Signal.PACKET: "packets",
}
"""Where a `Sample` has each signal."""


def value_of(signal: Signal, sample: Sample) -> Value:
    value: Value = getattr(sample, FIELDS[signal])
    return value


def signals_of(expectation: Expectation) -> list[Signal]:
    lines = (line for alternative in expectation.alternatives for line in alternative)
    return list(dict.fromkeys(line.signal for line in lines))


def meets(observation: Observation, value: Value) -> bool | None:
    """Returns None if the value has not been recorded. A negated line is met by absence."""
    if value is None:
        return None
    return _shows(observation, value) != observation.negated


def _shows(observation: Observation, value: str | float | Collection[str]) -> bool:
    wanted = observation.any_of
    if isinstance(value, int | float):
        if value == NOT_SHOWN and observation.signal is not Signal.SPEED:
            return False
        return Bounds(observation.minimum, observation.maximum).admit(value)
    if not wanted:
        return bool(value)
    if isinstance(value, str):
        return any(is_same_state(state, value) for state in wanted)
    if observation.signal is Signal.TEXT:
        return any(_plain(words) in _plain(text) for words in wanted for text in value)
    return any(name in value for name in wanted)


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def expected_words(expectation: Expectation) -> str:
    """Returns, say, `symbol ST03 and no brake within 5 s`."""
    alternatives = [" and ".join(map(_line_words, lines)) for lines in expectation.alternatives]
    words = ", or ".join(alternatives)
    if expectation.within is not None:
        words += f" within {show_number(expectation.within)} s"
    if expectation.duration is not None:
        words += f" for {show_number(expectation.duration)} s"
    return words


def _line_words(line: Observation) -> str:
    words = ["no"] if line.negated else []
    if line.ends:
        words.append("the end of")
    words.append(line.signal.value)
    if line.any_of:
        words.append(" or ".join(_quoted(line.signal, name) for name in line.any_of))
    if line.minimum is not None and line.minimum == line.maximum:
        words.append(f"{show_number(line.minimum)} km/h")
    else:
        if line.minimum is not None:
            words.append(f"min. {show_number(line.minimum)} km/h")
        if line.maximum is not None:
            words.append(f"max. {show_number(line.maximum)} km/h")
    return " ".join(words)


def observed_words(expectation: Expectation, sample: Sample) -> str:
    """Returns what the row has of the signals that the expectation speaks of."""
    signals = signals_of(expectation)
    return ", ".join(_value_words(signal, value_of(signal, sample)) for signal in signals)


def _value_words(signal: Signal, value: Value) -> str:
    if value is None:
        return f"{signal} unknown"
    if isinstance(value, int | float):
        return f"no {signal}" if value == NOT_SHOWN else f"{signal} {show_number(value)} km/h"
    if isinstance(value, str):
        return f"{signal} {value}"
    if not value:
        return f"no {signal}"
    return " ".join([signal, *(_quoted(signal, name) for name in sorted(value))])


def _quoted(signal: Signal, name: str) -> str:
    return f"“{name}”" if signal is Signal.TEXT else name
