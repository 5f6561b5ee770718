"""Answers as people type them, brought into one form. What is unclear stays as it was typed."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta

from tcdsl.catalogue.settings import ProtocolField
from tcdsl.catalogue.sheets import cell_text
from tcdsl.model.case import Case
from tcdsl.model.content import Record
from tcdsl.model.keys import RESULT, is_blank_key, protocol_key, record_key
from tcdsl.model.numbers import NUMBER, is_ambiguous, show_number, to_number
from tcdsl.model.spelling import fold
from tcdsl.model.walk import walk_case
from tcdsl.results.runs import Answers

UNREADABLE = "?"
_TICKS = ("x", "✓", "✔", "☒", "☑", "ja", "yes")
_SYNONYMS = {
    "ok": ("io", "inordnung"),
    "nok": ("nio", "nichtok", "notok"),
    "okmb": ("okmitbemerkung", "okmitbemerkungen", "okwithremarks"),
    "skipped": ("nd",),
    "na": ("entfaellt",),
}
_EXCEL_EPOCH = date(1899, 12, 30)


def options_of(key: str) -> tuple[str, ...]:
    """The first is what a bare tick means."""
    if key == RESULT:
        return ("ok", "okmb", "nok")
    kind = key.partition("_")[2][:1]
    return {"c": ("ok", "nok"), "o": ("seen", "unseen"), "b": ("na",)}.get(
        kind, ("ok", "nok", "skipped")
    )


def normalise(
    entries: Mapping[str, list[object]],
    case: Case,
    language: str,
    labels: Iterable[Mapping[str, str]],
    own_fields: Iterable[ProtocolField],
) -> Answers:
    """Each key may have several entries: two ticks, or a row that was copied."""
    words = {_plain(word): answer for answer, others in _SYNONYMS.items() for word in others}
    for answer in ("ok", "okmb", "nok", "skipped", "seen", "unseen", "na"):
        words |= {_plain(word): answer for word in (answer, *(own[answer] for own in labels))}
    kinds = {"p_date": "date", "p_start": "time", "p_end": "time"}
    units: dict[str, str] = {}
    for own in own_fields:
        kinds[protocol_key(own.name)], units[protocol_key(own.name)] = own.kind, own.unit
    for record, _ in walk_case(case):
        if isinstance(record, Record) and (record.unit or record.bounds):
            kinds[record_key(record.name)], units[record_key(record.name)] = "number", record.unit
    answers: Answers = {}
    for key, typed in entries.items():
        given = [entry for entry in typed if cell_text(entry)]
        if is_blank_key(key):
            values = list(
                dict.fromkeys(
                    _blank(e, kinds.get(key), units.get(key, ""), language) for e in given
                )
            )
            if values:
                answers[key] = values[0] if len(values) == 1 else " / ".join(map(str, values))
        elif given:
            ticks = {_tick(key, cell_text(entry), words) for entry in given}
            answers[key] = " ".join(
                [*(o for o in options_of(key) if o in ticks), *sorted(ticks - set(options_of(key)))]
            )
    return answers


def _plain(word: str) -> str:
    return re.sub(r"[\s./]", "", fold(word))


def _tick(key: str, text: str, words: dict[str, str]) -> str:
    options = options_of(key)
    # A cross says "this one" only where there is one thing to say; it is no overall verdict.
    if _plain(text) in _TICKS and key != RESULT:
        return options[0]
    answer = words.get(_plain(text)) or words.get(
        _plain(re.sub(r"(?i)^(okmB)\s*\(.*", r"\1", text))
    )
    return (
        answer
        if answer in options
        else UNREADABLE + "_".join(text.removeprefix(UNREADABLE).split())
    )


def _blank(entry: object, kind: str | None, unit: str, language: str) -> str | float:
    if kind == "date":
        return _date(entry) or cell_text(entry)
    if kind == "time":
        return _time(entry) or cell_text(entry)
    if isinstance(entry, int | float) and not isinstance(entry, bool):
        return float(entry) if kind == "number" else show_number(entry, language)
    text = cell_text(entry)
    if kind == "number":
        bare = re.sub(
            rf"(?i)^{re.escape(unit)}\s*|\s*{re.escape(unit).replace('/', '/?')}$", "", text
        )
        # Three digits after the form's own decimal mark are decimals: kilometre 12,345.
        doubtful = is_ambiguous(bare) and ("." if language == "de" else ",") in bare
        if re.fullmatch(NUMBER, bare) and not doubtful:
            return to_number(bare)
    return text


def _date(entry: object) -> str | None:
    if isinstance(entry, date):
        return (entry.date() if isinstance(entry, datetime) else entry).isoformat()
    text = cell_text(entry)
    if re.fullmatch(r"[3-7][0-9]{4}", text):
        return (_EXCEL_EPOCH + timedelta(days=int(text))).isoformat()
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


def _time(entry: object) -> str | None:
    if isinstance(entry, datetime | time):
        return entry.strftime("%H:%M")
    match = re.fullmatch(
        r"(?i)([01]?[0-9]|2[0-3])[:.]([0-5][0-9])(?::[0-5][0-9])?\s*(?:uhr|h)?", cell_text(entry)
    )
    return f"{int(match[1]):02}:{match[2]}" if match else None
