"""Answers as people type them, brought into one form. What is unclear stays as it was typed."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from tcdsl.catalogue.settings import ProtocolField
from tcdsl.catalogue.sheets import cell_text
from tcdsl.model.case import Case
from tcdsl.model.content import Record
from tcdsl.model.keys import (
    OPTIONS,
    RESULT,
    STEP_TIME,
    is_blank_key,
    protocol_key,
    question_of,
    record_key,
)
from tcdsl.model.numbers import NUMBER, is_ambiguous, show_number, to_number
from tcdsl.model.spelling import fold
from tcdsl.model.verdicts import Answer
from tcdsl.model.walk import walk_case
from tcdsl.results.runs import Answers

UNREADABLE = "?"
_TICKS = ("x", "✓", "✔", "☒", "☑", "ja", "yes")
_SYNONYMS = {
    Answer.OK: ("i.O.", "in Ordnung"),
    Answer.NOK: ("n.i.O.", "nicht ok", "not ok"),
    Answer.OK_WITH_REMARKS: ("ok mit Bemerkung", "ok mit Bemerkungen", "ok with remarks"),
    Answer.SKIPPED: ("n.d.",),
    Answer.DOES_NOT_APPLY: ("entfällt",),
}
_EXCEL_EPOCH = date(1899, 12, 30)
_YEARS = range(2000, 2100)
"""A day outside these is what Excel made of some other number."""
_HOUR = "([01]?[0-9]|2[0-3])"
_MINUTE = "([0-5][0-9])"
_TIMES = (
    rf"{_HOUR} ?[:.,] ?{_MINUTE}(?P<seconds>:[0-5][0-9])?\s*(?:uhr|h)?",
    rf"{_HOUR}{_MINUTE}\s*(?:uhr|h)?",
    rf"{_HOUR}\s*(?:uhr|h)\s*{_MINUTE}",
    rf"{_HOUR}\s*uhr()",
)
"""`14.3` is not among them: it may be 14:03, 14:30 or 14:18."""


class _Blank(NamedTuple):
    kind: str
    unit: str = ""


def normalise(
    entries: Mapping[str, list[object]],
    case: Case | None,
    language: str,
    labels: Iterable[Mapping[str, str]],
    own_fields: Iterable[ProtocolField],
) -> Answers:
    """The answers that the entries mean. A key may have several: two ticks, or a copied row.

    Without a case no records are known, so their values stay text.
    """
    spellings = _spellings(labels)
    blanks = _blanks(case, own_fields)
    answers: Answers = {}
    for key, typed in entries.items():
        given = [entry for entry in typed if cell_text(entry)]
        if not given:
            continue
        if is_blank_key(key):
            blank = blanks.get(key, _Blank("step-time" if key.startswith(STEP_TIME) else "text"))
            answers[key] = _one_value([_value(entry, blank, language) for entry in given])
        else:
            answers[key] = _ticks(key, given, spellings)
    return answers


def _spellings(labels: Iterable[Mapping[str, str]]) -> dict[str, Answer]:
    """Each answer by every word for it. A label wins over a synonym."""
    spellings = {}
    for answer, synonyms in _SYNONYMS.items():
        for synonym in synonyms:
            spellings[_plain(synonym)] = answer
    label_sets = list(labels)
    for answer in Answer:
        spellings[answer.value] = answer
        for label_set in label_sets:
            spellings[_plain(label_set[answer])] = answer
    return spellings


def _plain(word: str) -> str:
    return re.sub(r"[\s./]", "", fold(word))


def _blanks(case: Case | None, own_fields: Iterable[ProtocolField]) -> dict[str, _Blank]:
    """The blanks that hold something other than free text, by key."""
    blanks = {"p_date": _Blank("date"), "p_start": _Blank("time"), "p_end": _Blank("time")}
    for own in own_fields:
        blanks[protocol_key(own.name)] = _Blank(own.kind, own.unit)
    if case is None:
        return blanks
    for element, _ in walk_case(case):
        if isinstance(element, Record) and (element.unit or element.bounds):
            blanks[record_key(element.name)] = _Blank("number", element.unit)
    return blanks


def _ticks(key: str, entries: list[object], spellings: Mapping[str, Answer]) -> str:
    """The known answers in the form's order, then those that cannot be read."""
    options = OPTIONS[question_of(key)]
    ticks = {_tick(key, cell_text(entry), spellings) for entry in entries}
    known = [option for option in options if option in ticks]
    return " ".join([*known, *sorted(ticks.difference(options))])


def _tick(key: str, text: str, spellings: Mapping[str, Answer]) -> str:
    options = OPTIONS[question_of(key)]
    # A cross says "this one" only where there is one thing to say; it is no overall verdict.
    if _plain(text) in _TICKS and key != RESULT:
        return options[0].value
    # The form explains okmB in brackets, and people copy that.
    without_explanation = re.sub(r"(?i)^(okmB)\s*\(.*", r"\1", text)
    answer = spellings.get(_plain(text)) or spellings.get(_plain(without_explanation))
    if answer is not None and answer in options:
        return answer.value
    return UNREADABLE + "_".join(text.removeprefix(UNREADABLE).split())


def _one_value(values: list[str | float]) -> str | float:
    """Different values in one blank are all kept, as text."""
    distinct = list(dict.fromkeys(values))
    if len(distinct) == 1:
        return distinct[0]
    return " / ".join(str(value) for value in distinct)


def _value(entry: object, blank: _Blank, language: str) -> str | float:
    text = _shown(entry)
    if blank.kind == "date":
        return _date(entry) or _unreadable_date(entry)
    if blank.kind == "time":
        return _time(entry) or text
    if blank.kind == "step-time":
        return _time_with_seconds(entry) or text
    if isinstance(entry, int | float) and not isinstance(entry, bool):
        return float(entry) if blank.kind == "number" else show_number(entry, language)
    if blank.kind == "number":
        number = _number(text, blank.unit, language)
        if number is not None:
            return number
    return text


def _shown(entry: object) -> str:
    """A day without the midnight that nobody typed, and a duration in hours."""
    if isinstance(entry, datetime) and entry.time() == time():
        return entry.date().isoformat()
    if isinstance(entry, timedelta):
        hours, minutes = divmod(round(abs(entry.total_seconds()) / 60), 60)
        sign = "-" if entry < timedelta() else ""
        return f"{sign}{hours}:{minutes:02}"
    return cell_text(entry)


def _number(text: str, unit: str, language: str) -> float | None:
    """The blank's own unit may stand before or behind it."""
    unit_pattern = re.escape(unit)
    bare = re.sub(rf"(?i)^{unit_pattern}\s*|\s*{unit_pattern.replace('/', '/?')}$", "", text)
    if not re.fullmatch(NUMBER, bare):
        return None
    # Three digits after the form's own decimal mark are decimals: kilometre 12,345.
    thousands_mark = "." if language == "de" else ","
    if is_ambiguous(bare) and thousands_mark in bare:
        return None
    return to_number(bare)


def _date(entry: object) -> str | None:
    if isinstance(entry, date):
        return _excel_day(entry.date() if isinstance(entry, datetime) else entry)
    text = cell_text(entry)
    if re.fullmatch(r"[3-7][0-9]{4}", text):
        return _excel_day(_EXCEL_EPOCH + timedelta(days=int(text)))
    if match := re.fullmatch(r"([0-9]{1,2})\. ?([0-9]{1,2})\. ?((?:20)?[0-9]{2})", text):
        day, month, year = map(int, match.groups())
    elif match := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})(?:[T ][0-9:]+Z?)?", text):
        year, month, day = map(int, match.groups())
    else:
        return None
    try:
        return date(year if year > 99 else 2000 + year, month, day).isoformat()
    except ValueError:
        return None


def _unreadable_date(entry: object) -> str:
    """The number that Excel took for a day, since that day would read as a good date."""
    if isinstance(entry, datetime) and entry.time() != time():
        return cell_text(entry)
    if isinstance(entry, date):
        return str(entry.toordinal() - _EXCEL_EPOCH.toordinal())
    return _shown(entry)


def _excel_day(day: date) -> str | None:
    """None if Excel's number for the day may be a date typed without dots: 50326 for 5.03.26."""
    number = str((day - _EXCEL_EPOCH).days)
    if day.year not in _YEARS or re.fullmatch("[1-9](0[1-9]|1[0-2])[23][0-9]", number):
        return None
    return day.isoformat()


def _time(entry: object) -> str | None:
    if isinstance(entry, datetime):
        # Excel makes a day of `9.3` or `1430`, and a day's midnight is no time that was typed.
        if entry.year not in _YEARS or entry.time() == time():
            return None
        return entry.strftime("%H:%M")
    if isinstance(entry, time):
        return entry.strftime("%H:%M")
    # Below 2, a number may be Excel's fraction of a day: 0.25 for 6:00, 1.25 for 30:00.
    if isinstance(entry, int | float) and entry < 2:
        return None
    for pattern in _TIMES:
        if match := re.fullmatch(pattern, _shown(entry), re.IGNORECASE):
            return f"{int(match[1]):02}:{match[2] or '00'}"
    return None


def _time_with_seconds(entry: object) -> str | None:
    """Seconds that were given are kept: they lead to the place in a recording."""
    clock = _time(entry)
    if clock is None:
        return None
    if isinstance(entry, datetime | time):
        return f"{clock}:{entry.second:02}" if entry.second else clock
    if isinstance(entry, timedelta):
        minutes, seconds = divmod(round(entry.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}" if seconds else clock
    match = re.match(_TIMES[0], cell_text(entry), re.IGNORECASE)
    return clock + (match["seconds"] or "") if match else clock
