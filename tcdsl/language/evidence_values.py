"""The values of the lines under `evidence`. Each reader raises BadValueError."""

import re

from tcdsl.language import keywords
from tcdsl.language.values import BadValueError, read_alternatives, read_number, read_speed
from tcdsl.model import etcs_names
from tcdsl.model.expectation import Observation, Signal
from tcdsl.model.numbers import NUMBER
from tcdsl.model.spelling import fold

TIME_KEYS = ("within", "for")
SPEEDS = (Signal.SPEED, Signal.PERMITTED_SPEED, Signal.TARGET_SPEED)
BRAKES = ("emergency", "service")

_DASHES = ("-", "–", "—")
_NOT = re.compile(rf"{keywords.either('not')}\s+", re.I)
_NO_LONGER = re.compile(keywords.either("no longer").replace(" ", r"\s+") + r"\b\s*", re.I)
_QUOTED = re.compile(r'"[^"]*"|„[^“”"]*[“”"]|“[^”]*”|»[^«]*«|«[^»]*»')
_QUOTED_OR_OR = re.compile(rf"{_QUOTED.pattern}|(\s+{keywords.either('or')}\s+)", re.I)
_TIME = re.compile(rf"({NUMBER})\s*(s|min)", re.I)
_BETWEEN_BOUNDS = re.compile(r"(?<=km/h)[\s,]+(?=m)", re.I)


def split_negation(value: str) -> tuple[bool, str]:
    """Returns whether the value starts with `not`, and the rest."""
    match = _NOT.match(value)
    return (True, value[match.end() :]) if match else (False, value)


def split_ending(value: str) -> tuple[bool, str]:
    """Returns whether the value starts with `no longer`, and the rest."""
    match = _NO_LONGER.match(value)
    return (True, value[match.end() :]) if match else (False, value)


def split_alternatives(value: str) -> list[str]:
    """Cuts the value at each `or` that stands outside quotation marks."""
    parts, start = [], 0
    for match in _QUOTED_OR_OR.finditer(value):
        if match[1]:
            parts.append(value[start : match.start()])
            start = match.end()
    return [*parts, value[start:]]


def translated(key: str, value: str, language: str) -> str:
    """Returns the value with its keywords in the language. Displayed texts stay as they are."""
    ends, rest = split_ending(value)
    if ends:
        return f"{keywords.spell('no longer', language)} {translated(key, rest, language)}"
    negated, rest = split_negation(value)
    parts = []
    for part in split_alternatives(rest):
        if key == Signal.ACTION and (action := etcs_names.action_named(part)):
            part = etcs_names.spell_action(action, language)
        elif key != Signal.TEXT and (word := keywords.EVIDENCE_VALUES.get(fold(part))):
            part = keywords.spell(word, language)
        parts.append(part)
    negation = f"{keywords.spell('not', language)} " if negated else ""
    return negation + f" {keywords.spell('or', language)} ".join(parts)


def read_seconds(value: str) -> float:
    match = _TIME.fullmatch(value)
    if match is None or read_number(match[1]) <= 0:
        raise BadValueError(f"`{value}` is not a time", "write a time such as `5 s` or `2 min`")
    return read_number(match[1]) * (60 if match[2].lower() == "min" else 1)


def read_observation(signal: Signal, value: str) -> Observation:
    """Reads one value, without `not` and `or`. Whether ETCS has a name is the checker's to say."""
    if not value:
        raise BadValueError("this line has no value", "write one after the colon")
    if value in _DASHES:
        if signal is not Signal.BRAKE and signal not in SPEEDS[1:]:
            hint = "name what must not happen, and put `not` before the key"
            raise BadValueError(f"`{value}` is no value for `{signal}`", hint)
        return Observation(signal, negated=True)
    if signal in SPEEDS:
        return _speed(signal, value)
    return Observation(signal, (_name(signal, value),))


def _speed(signal: Signal, value: str) -> Observation:
    if keywords.EVIDENCE_VALUES.get(fold(value)) == "shown":
        return Observation(signal)
    hint = "write `60 km/h`, `max. 60 km/h`, `min. 40 km/h max. 60 km/h` or `shown`"
    minima, maxima = [], []
    for part in _BETWEEN_BOUNDS.split(value):
        bounds, exact = read_speed(part)
        if bounds is None and exact is None:
            raise BadValueError(f"`{value}` is not a speed", hint)
        minimum, maximum = (bounds.minimum, bounds.maximum) if bounds else (exact, exact)
        if minimum is not None:
            minima.append(minimum)
        if maximum is not None:
            maxima.append(maximum)
    if len(minima) > 1 or len(maxima) > 1 or min(minima + maxima) < 0:
        raise BadValueError(f"`{value}` is not a speed", hint)
    if minima and maxima and minima[0] > maxima[0]:
        raise BadValueError("the minimum is above the maximum", "swap them")
    return Observation(signal, minimum=min(minima, default=None), maximum=max(maxima, default=None))


def _name(signal: Signal, value: str) -> str:
    if signal is Signal.TEXT:
        words = value[1:-1].strip() if _QUOTED.fullmatch(value) else value
        if not words:
            raise BadValueError("the text is empty", "write words that the text must contain")
        return words
    if signal is Signal.BRAKE:
        brake = keywords.EVIDENCE_VALUES.get(fold(value))
        if brake not in BRAKES:
            spellings = "`, `".join(keywords.spellings(set(BRAKES)))
            hint = (
                f"write `{spellings}` or `-`; for a release, put `no longer` (`nicht mehr`) first"
            )
            raise BadValueError(f"`{value}` is not a brake", hint)
        return brake
    if signal is Signal.ACTION:
        return etcs_names.action_named(value) or value
    if signal is Signal.SYMBOL:
        return value.upper()
    if signal in (Signal.MESSAGE, Signal.PACKET):
        return str(int(value)) if re.fullmatch("[0-9]{1,3}", value) else value
    states, addition = read_alternatives(signal, value)
    if addition or len(states) != 1:
        raise BadValueError(f"`{value}` is not a {signal}", f"write only the {signal}")
    return states[0]
