"""Which rows or objects of a list are requirements, whatever the list's format."""

import re
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.list_deletions import DELETED, is_deletion_with_remark, may_be_deletion
from tcdsl.catalogue.list_ids import is_formed_id, stem_of, with_hyphens
from tcdsl.model.diagnostic import Diagnostic, Span, error, warning
from tcdsl.model.link import Requirement
from tcdsl.model.spelling import fold

CODE = "requirement-list"
HEADING_NAMES = (
    "reqifchaptername",
    "objectheading",
    "heading",
    "ueberschrift",
    "objektueberschrift",
)
TITLE_NAMES = ("reqifname", "titel", "title")
_KIND_NAME = re.compile(
    "(ie|object|objekt|artifact|artefakt|workitem|requirement|req|anforderungs)?"
    "(object)?(type|typ|art|kind|kategorie|category|class|klasse|klassifikation)"
)
_HEADING_KINDS = {"heading", "headline", "ueberschrift", "zwischenueberschrift", "section"}
_HEADING_KINDS |= {"chapter", "kapitel", "abschnitt", "title", "titel", "folder", "ordner"}
_INFORMATION_KINDS = {"information", "info", "informativ", "informative", "note", "hinweis"}
_INFORMATION_KINDS |= {"comment", "kommentar", "anmerkung", "erlaeuterung"}
_REJECTED = ("rejected", "abgelehnt", "verworfen", "ungueltig", "deprecated", "veraltet")
_TOTAL = re.compile(
    "(anforderungen|requirements)?"
    "((zwischen|gesamt|end)?(summe|anzahl|zahl|ergebnis)|gesamt|insgesamt|(sub|grand)?total|sum|count)"
    "(der|of)?(anforderungen|requirements)?(gesamt)?[0-9]*"
)
_YES = ("true", "1", "yes", "ja", "wahr", "x")
_SECTION = r"[0-9]+(\.[0-9]+)*\.?"
_MONTH = "jan|feb|mrz|mär|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec"
_DATE = re.compile(
    rf"(?i)[0-9]{{1,2}}[-. ]+({_MONTH})\.?|[0-9]{{2}}\.[0-9]{{2}}\.20[0-9]{{2}}|20\d\d-\d\d-\d\d"
)


class Reason(StrEnum):
    """Why something is left out. Each has the label `left-out-` and its value."""

    HEADING = "heading"
    INFORMATION = "information"
    DELETED = "deleted"
    STRUCK = "struck"
    NO_ID = "no-id"
    REPEATED = "repeated"
    CHANGE_LOG = "change-log"
    HIDDEN_SHEET = "hidden-sheet"
    OTHER_SHEET = "other-sheet"
    ABOVE_HEADER = "above-header"
    UNREADABLE = "unreadable"


class Place(NamedTuple):
    sheet: str
    line: int


class LeftOut(NamedTuple):
    place: Place
    reason: Reason
    text: str


class Entry(NamedTuple):
    """A row of a table, or an object of a ReqIF file."""

    place: Place
    id: Cell
    text: Cell
    others: dict[str, str]
    """The other columns or attributes, by their `plain` names."""
    kind: str = ""


@dataclass(slots=True)
class ListReading:
    """What was understood of one list."""

    file: str
    requirements: list[tuple[Place, Requirement]] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    problems: list[Diagnostic] = field(default_factory=list)

    def leave_out(self, place: Place, reason: Reason, text: str) -> None:
        self.left_out.append(LeftOut(place, reason, excerpt(text)))

    def warn(self, place: Place, message: str, hint: str) -> None:
        span = Span(self.file, place.line)
        self.problems.append(warning(CODE, span, in_sheet(place, message), hint))

    def fail(self, place: Place, message: str, hint: str) -> None:
        span = Span(self.file, place.line)
        self.problems.append(error(CODE, span, in_sheet(place, message), hint))


def in_sheet(place: Place, message: str) -> str:
    return f"sheet `{place.sheet}`, row {place.line}: {message}" if place.sheet else message


def excerpt(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 80 else text[:79] + "…"


@lru_cache(maxsize=256)
def plain(name: str) -> str:
    """A column's or attribute's name without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", fold(name))


def is_like_id(text: str) -> bool:
    return bool(re.search("[0-9]", text)) and len(text.split()) <= 2 and len(text) <= 80


def sift(entries: list[Entry], prefix: str, reading: ListReading) -> None:
    """Adds each entry of one table or document to the reading: as a requirement, or as left out."""
    entries = _with_usual_dashes(entries, reading)
    ids = [entry.id.shown for entry in entries]
    has_numbered_ids = 2 * sum(map(is_like_id, ids)) >= len(ids)
    has_lettered_ids = 2 * sum(id[:1].isalpha() and is_like_id(id) for id in ids) >= len(ids)
    has_texts = any(entry.text.shown for entry in entries)
    for entry, following in zip(entries, [*ids[1:], ""], strict=False):
        place, id, text = entry.place, entry.id.shown, entry.text.shown
        title = _first(entry, HEADING_NAMES + TITLE_NAMES)
        words = excerpt(f"{id or entry.id.struck} {text or title or entry.text.struck}")
        if reason := _stated_reason(entry):
            reading.leave_out(place, reason, words)
        elif (entry.id.struck and not id) or (entry.text.struck and not text):
            reading.leave_out(place, Reason.DELETED, words)
            if id or text:
                message = f"of `{words}` only the ID or the text is struck out; it is not counted"
                reading.warn(place, message, "strike out both, or neither")
        elif remark := next(filter(is_deletion_with_remark, (text, *_states(entry))), ""):
            reading.leave_out(place, Reason.DELETED, words)
            message = f"`{excerpt(remark)}` reads as deleted, so {id or 'this row'} is not counted"
            reading.warn(place, message, "give it the status `deleted`; if it applies, reword it")
        elif _is_total(id, text):
            reading.leave_out(place, Reason.NO_ID, words)
            reading.warn(place, f"`{words}` looks like a total, so it is not counted", "delete it")
        elif not re.search("[0-9]", id) and (not id or " " in id or not text):
            reading.leave_out(place, Reason.NO_ID, words or " ".join(entry.others.values()))
            message = "this row has no requirement ID, so it is not counted"
            reading.warn(place, message, "give it an ID, or delete the row")
        elif (title and not text) or _looks_like_heading(id, text, following, has_lettered_ids):
            reading.leave_out(place, Reason.HEADING, words)
            hint = (
                "give a requirement a text that ends in a full stop, a heading the type `Heading`"
            )
            reading.warn(place, f"`{words}` looks like a heading, so it is not counted", hint)
        else:
            _warn_of_doubts(entry, reading)
            if has_numbered_ids and not re.search("[0-9]", id):
                message = f"`{excerpt(id)}` is counted, but has no number as the other IDs do"
                reading.warn(place, message, "give it an ID, or the type `Information`")
            if has_texts and not text:
                hint = "give it its text, or the type `Heading`"
                reading.warn(place, f"{id} is counted, but has no text", hint)
            span = Span(reading.file, place.line)
            reading.requirements.append((place, Requirement(prefix + id, text, span)))
            if struck := f"{entry.id.struck} {entry.text.struck}".strip():
                reading.leave_out(place, Reason.STRUCK, f"{id}: {struck}")


def _with_usual_dashes(entries: list[Entry], reading: ListReading) -> list[Entry]:
    """Autocorrection turns a hyphen into a dash. If all such IDs have it, cases may cite it so."""
    stems = {stem_of(entry.id.shown) for entry in entries}
    warned = set()
    mended = []
    for entry in entries:
        typed = entry.id.shown
        meant = with_hyphens(typed)
        if meant != typed and is_formed_id(meant):
            hint = f"type it with a hyphen: `{meant}`"
            if stem_of(meant) != stem_of(typed) and stem_of(meant) in stems:
                reading.warn(entry.place, f"`{typed}` has a dash, and is read as `{meant}`", hint)
                entry = entry._replace(id=replace(entry.id, value=meant))
            elif stem_of(typed) not in warned:
                warned.add(stem_of(typed))
                message = f"IDs such as `{typed}` have a dash, so `{meant}` does not cite them"
                reading.warn(entry.place, message, hint)
        mended.append(entry)
    return mended


def _is_total(id: str, text: str) -> bool:
    """The word may stand in either column."""
    if is_formed_id(id):
        return False
    if _TOTAL.fullmatch(plain(id)):
        return True
    return id.isdigit() and bool(_TOTAL.fullmatch(plain(text)))


def _first(entry: Entry, names: tuple[str, ...]) -> str:
    return next((entry.others[name] for name in names if entry.others.get(name)), "")


def _states(entry: Entry) -> list[str]:
    names = ("status", "state", "zustand")
    return [value for name, value in entry.others.items() if name.endswith(names)]


def _stated_reason(entry: Entry) -> Reason | None:
    """Where the list itself says that this is no requirement."""
    id, text = entry.id.shown, entry.text.shown
    kinds = {plain(entry.kind)}
    for name, value in entry.others.items():
        if DELETED.fullmatch(name) and value.lower() in _YES:
            return Reason.DELETED
        if _KIND_NAME.fullmatch(name):
            kinds.add(plain(value))
    if any(DELETED.fullmatch(plain(words)) for words in (text[:40], *_states(entry), *kinds)):
        return Reason.DELETED
    if kinds & _HEADING_KINDS:
        return Reason.HEADING
    if kinds & _INFORMATION_KINDS:
        return Reason.INFORMATION
    if not text and not entry.text.struck and _first(entry, HEADING_NAMES):
        return Reason.HEADING
    if not (id and text) and re.match(rf"{_SECTION}\s+[^\W\d]", id) and _is_title(id):
        return Reason.HEADING
    return None


def _is_title(text: str) -> bool:
    return 0 < len(text.split()) <= 6 and text[-1] not in ".!?:;"


def _looks_like_heading(id: str, text: str, following: str, has_lettered_ids: bool) -> bool:
    if not text and re.match(r"(?i)(kapitel|abschnitt|teil|anhang|chapter|section|part) ", id):
        return True
    if not text and len(id.split()) > 2:
        return True
    if text and not _is_title(text):
        return False
    if following.startswith(id.rstrip(".") + "."):
        return True
    if has_lettered_ids and re.fullmatch(_SECTION, id):
        return True
    return bool(re.match(r"[0-9]+(\.[0-9]+)+\.? +[A-ZÄÖÜ]", text))


def _warn_of_doubts(entry: Entry, reading: ListReading) -> None:
    place, id = entry.place, entry.id.shown
    if _DATE.fullmatch(id):
        hint = "format the column as text and type the ID again"
        reading.warn(place, f"the ID `{id}` looks like a date", hint)
    elif len(id.split()) > 2 or "\n" in id:
        hint = 'keep one ID in a cell, or name the column of the IDs with `id = "…"`'
        reading.warn(place, f"`{excerpt(id)}` is counted, but does not look like an ID", hint)
    if re.match(r"[0-9]+\.? +[A-ZÄÖÜ]", entry.text.shown) and _is_title(entry.text.shown):
        hint = "end a requirement with a full stop; give a heading the type `Heading`"
        reading.warn(place, f"{id} is counted, but may be a heading", hint)
    if may_be_deletion(id) or may_be_deletion(entry.text.shown):
        hint = "if it no longer applies, give it the status `deleted`; otherwise reword it"
        reading.warn(place, f"{id} is counted, but reads as if it were deleted", hint)
    for state in _states(entry):
        if plain(state) in _REJECTED or may_be_deletion(state):
            hint = "if it no longer applies, give it the status `deleted`"
            reading.warn(place, f"{id} is counted, although its status is `{state}`", hint)
