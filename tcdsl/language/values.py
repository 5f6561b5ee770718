"""The small languages inside a field: levels, modes, speeds, bounds, versions and dates."""

import re
from datetime import date

from tcdsl.language import keywords
from tcdsl.model.content import Bounds
from tcdsl.model.numbers import NUMBER, is_ambiguous, to_number

OR = re.compile(rf"\s+{keywords.either('or')}\s+", re.I)
_LEVEL = re.compile(r"(?:Level\s*|L\s?)?(?:([0-9])|(NTC|STM)(?:\s+(.+))?)", re.I)
_NATIONAL = re.compile(r"\b(NTC|STM)\s*\(([A-Za-z/ ]+)\)")
_LIMIT = r"(max(?:imal|imum)?|min(?:imal|imum|destens)?)\b\.?\s*"
_SPEED = re.compile(rf"(?:{_LIMIT})?({NUMBER})\s*km/h", re.I)
_BOUND = re.compile(rf"[\s,]*{_LIMIT}({NUMBER})", re.I)
_VERSION = re.compile(r"(?:[vV]\s?(?=[0-9]))?([0-9A-Za-z](?:[0-9A-Za-z._-]{0,30}[0-9A-Za-z])?)")


class BadValueError(ValueError):
    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.message, self.hint = message, hint


def read_alternatives(aspect: str, text: str) -> tuple[tuple[str, ...], str]:
    """The levels or modes in one spelling, and what follows them in brackets."""
    values, bracket, rest = _NATIONAL.sub(r"\1 \2", text).partition("(")
    values = " ".join(values.split())
    if values in ("-", "–", "—"):
        return (), bracket + rest
    if not values:
        raise BadValueError(f"the {aspect} has no value", "name one, or write `-` for none")
    read = _level if aspect == "level" else str.upper
    return tuple(read(value) for value in OR.split(values)), bracket + rest


def _level(value: str) -> str:
    match = _LEVEL.fullmatch(value)
    if match is None:
        return value
    return match[1] or " ".join(filter(None, (match[2].upper(), match[3])))


def read_speed(text: str) -> tuple[Bounds | None, float | None]:
    """A bound or a target, where the whole text is one."""
    match = _SPEED.fullmatch(text)
    if match is None:
        return None, None
    value = read_number(match[2])
    if match[1] is None:
        return None, value
    return Bounds(maximum=value) if match[1].lower().startswith("max") else Bounds(value), None


def read_unit_and_bounds(text: str) -> tuple[str, Bounds | None]:
    unit = ""
    if text.startswith("["):
        unit, _, text = (part.strip() for part in text[1:].partition("]"))
    limits: dict[str, float] = {}
    while match := _BOUND.match(text):
        if match[1][:3].lower() in limits:
            break
        limits[match[1][:3].lower()] = read_number(match[2])
        text = text[match.end() :].lstrip()
        # A parameter brings its unit along: `max. {T_ack}` reads `max. 5 s`.
        if unit and re.match(rf"{re.escape(unit)}(?![^\s,])", text):
            text = text[len(unit) :]
    if text.strip():
        hint = "write the unit in brackets, then bounds in that unit: `[s] min. 1 max. 5`"
        raise BadValueError(f"`{text.strip()}` is neither the record's unit nor a bound", hint)
    if len(limits) == 2 and limits["min"] > limits["max"]:
        raise BadValueError("the minimum is above the maximum", "swap them")
    return unit, Bounds(limits.get("min"), limits.get("max")) if limits else None


def read_number(text: str) -> float:
    if is_ambiguous(text):
        hint = "write thousands without a separator, and decimals with fewer or more digits"
        raise BadValueError(f"`{text}` can be read as thousands or as decimals", hint)
    return to_number(text)


def read_version(text: str) -> str:
    match = _VERSION.fullmatch(text)
    if match is None:
        hint = "write digits, letters and full stops, such as `1.0`"
        raise BadValueError(f"`{text}` is not a version", hint)
    return match[1]


def read_date(text: str) -> date | None:
    if text in ("", "-"):
        return None
    hint = "write `25.02.2021` or `2021-02-25`"
    if match := re.fullmatch(r"([0-9]{1,2})\. ?([0-9]{1,2})\. ?([0-9]{4})", text):
        day, month, year = map(int, match.groups())
    elif match := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})", text):
        year, month, day = map(int, match.groups())
    elif re.fullmatch(r"[0-9]+[./-][0-9]+[./-][0-9]+", text):
        raise BadValueError(f"the date `{text}` is ambiguous", hint)
    else:
        raise BadValueError(f"`{text}` is not a date", hint)
    try:
        return date(year, month, day)
    except ValueError:
        raise BadValueError(f"there is no day `{text}`", hint) from None


def read_baseline(text: str) -> int:
    match = re.fullmatch(r"(?:B(?:L|aseline)?\s*)?([234])(?:\.[0-9a-z.]+|\s+M?R[0-9])?", text, re.I)
    if match is None:
        raise BadValueError(f"`{text}` is not a baseline", "write `2`, `3` or `4`")
    return int(match[1])


def read_language(text: str) -> str:
    names = {"de": "de", "deutsch": "de", "german": "de", "en": "en", "english": "en"}
    if language := (names | {"englisch": "en"}).get(text.lower()):
        return language
    raise BadValueError(f"there are no forms in `{text}`", "write `de` or `en`")
