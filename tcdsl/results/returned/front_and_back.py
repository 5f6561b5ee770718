"""Finds a tester's text in the header, history and references of a form without its own wording.

Such a form is compared with today's, where the author may have changed these parts since. So only
text that no such change explains is taken for the tester's.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.results.returned.wording import plain

Row = Sequence[str]
"""Its label, then its other cells or paragraphs."""

_VOUCHED = ("id", "title", "version", "goal", "figure", "scope", "not-for", "notes")
"""The header fields that a form's stamp and fingerprint cover."""
_LAST_FIELDS = ("goal", "figure", "scope", "not-for", "notes", "campaign")
"""An author's own fields all stand above these."""
_HEADER, _HISTORY, _REFERENCES, _FLOW = "form-title", "history", "references", "flow"
_REFERENCE_LABELS = ("step", "general", "tested", "partly", "mentioned")
_VERSION = re.compile(r"[\w.-]+")
_NO_HISTORY = re.compile(r"–|(?:[^:]+: –)+")
_CITATION = re.compile(r"[^\W\d_][^\s,]*?(?:\d|[._-]\w)[^\s,]*(?: / [\w.]+)?")
_STEP = re.compile(r"\d[0-9a-z.]*")


class Typed(NamedTuple):
    row: int
    cell: int
    was: str = ""


def find_typed(rows: Sequence[Row], blank: Sequence[Row]) -> list[Typed]:
    """Both start with the header, and have the title of each further table as a row."""
    found: list[Typed] = []
    returned, todays = _sections(rows), _sections(blank)
    if not (returned[_HISTORY] and todays[_HISTORY]):
        return []
    for name, check in ((_HEADER, _in_header), (_HISTORY, _in_history), (_REFERENCES, _in_refs)):
        known = list(todays[name].values())
        # With a catalogue's own labels, a section may run on into the next table.
        if not any(check(todays[name], known)):
            found += [t for t in check(returned[name], known) if plain(rows[t.row][t.cell])]
    return found


def is_flow_title(text: str) -> bool:
    return _starts_with(plain(text), _FLOW)


@cache
def _labels(*keys: str) -> frozenset[str]:
    languages = [builtin_labels(language) for language in ("de", "en")]
    return frozenset(plain(labels[key]) for labels in languages for key in keys)


def _starts_with(text: str, key: str) -> bool:
    return text.startswith(tuple(_labels(key)))


def _sections(rows: Sequence[Row]) -> dict[str, dict[int, Row]]:
    sections: dict[str, dict[int, Row]] = {n: {} for n in (_HEADER, _HISTORY, _REFERENCES, _FLOW)}
    name = _HEADER
    for number, row in enumerate(rows):
        texts = [plain(text) for text in row]
        if name == _HEADER:
            if _starts_with(texts[0], _HISTORY) and not any(texts[1:]):
                name = _HISTORY
        elif name == _HISTORY and _starts_with(texts[0], _REFERENCES):
            name = _REFERENCES
        elif is_flow_title(texts[0]):
            name = _FLOW
        sections[name][number] = texts
    return sections


def _in_header(rows: dict[int, Row], known: list[Row]) -> Iterator[Typed]:
    labels = {row[0] for row in known} | _labels(*_LAST_FIELDS)
    is_past_own_fields = False
    for number, (label, *texts) in rows.items():
        is_past_own_fields |= _starts_with(label, "goal")
        if not label or (is_past_own_fields and label not in labels):
            yield from (Typed(number, cell) for cell in range(len(texts) + 1))
        elif label in _labels(*_VOUCHED):
            old = [text for row in known if row[0] == label for text in row[1:] if text]
            for cell, text in enumerate(texts, 1):
                if text and old and text not in old:
                    was = old[0] if len(old) == len(texts) == 1 else _part_of(text, old)
                    yield Typed(number, cell, was)


def _in_history(rows: dict[int, Row], known: list[Row]) -> Iterator[Typed]:
    """A case that has no history today had none before."""
    old = [text for row in known for text in row if text]
    last = known[-1][1:]
    has_none = any(last) and all(_NO_HISTORY.fullmatch(text) for text in last)
    for number, row in rows.items():
        if has_none or not (row[0] in old or _VERSION.fullmatch(row[0])):
            for cell, text in enumerate(row):
                if text and text not in old:
                    yield Typed(number, cell, _part_of(text, old))


def _in_refs(rows: dict[int, Row], known: list[Row]) -> Iterator[Typed]:
    """An author can change what is cited, but cannot put words here."""
    old = [text for row in known for text in row]
    labels = _labels(_REFERENCES, PRECONDITIONS, POSTCONDITIONS, *_REFERENCE_LABELS)
    allowed = {word for text in (*old, *labels) for word in _words_beside_citations(text)}
    for number, row in rows.items():
        for cell, text in enumerate(row):
            is_step = cell == 0 and _STEP.fullmatch(text)
            if not is_step and not allowed.issuperset(_words_beside_citations(text)):
                yield Typed(number, cell, _part_of(text, old))


def _words_beside_citations(text: str) -> list[str]:
    return re.findall(r"[^\s,:·]+", _CITATION.sub(" ", text))


def _part_of(text: str, old: list[str]) -> str:
    """The wording that `text` was typed behind, if any."""
    return max((was for was in old if text.startswith(was)), key=len, default="")
