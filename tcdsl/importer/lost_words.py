"""Finds the lines of which a rule has dropped words, though it says that they have a place."""

import re
from collections.abc import Iterable
from itertools import dropwhile

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.draft import Draft
from tcdsl.importer.recognition.tables import roles
from tcdsl.importer.recognition.tables.grids import texts_of
from tcdsl.importer.recognition.tables.headings import without_chapter
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.sources.cells import Line, Origin, Sheet, text_of
from tcdsl.importer.tc_text import write_draft
from tcdsl.model.spelling import fold

_WORD = re.compile(r"[^\W\d_]+|\d+")


def partly_placed(sheet: Sheet, drafts: list[Draft], mapping: Mapping | None) -> list[Line]:
    """The lines with a word that stands in none of the cases that took them.

    Only the words of labels, and the numbers in front of a text, need not be written.
    """
    taught = _taught_words(sheet, mapping) if mapping else []
    known = _Labels([*labels.all_spellings(), *roles.all_spellings(), *taught])
    written = _texts_by_origin(drafts)
    found = []
    for cell in (cell for row in sheet.rows for cell in row.cells):
        if known.is_label(text_of(cell)):
            continue
        for line in cell:
            texts = [text for origin in line.origins for text in written.get(origin, ())]
            words = known.other_words(line.whole) if texts else []
            if not all(any(word in text for text in texts) for word in words):
                found.append(line)
    return found


def _taught_words(sheet: Sheet, mapping: Mapping) -> list[str]:
    """Those of the mapping, and the heads of the columns that it names by number."""
    taught = [str(line.value) for line in mapping.wanted]
    for texts in map(texts_of, sheet.rows):
        if any(map(mapping.names, texts)):
            taught += (text for at, text in enumerate(texts) if at in mapping.positions)
    return taught


def _texts_by_origin(drafts: list[Draft]) -> dict[Origin, list[str]]:
    """The text of each case that took a line; with no spaces, as a word may be joined from two."""
    texts: dict[Origin, list[str]] = {}
    for draft in drafts:
        text = "".join(_words_in([write_draft(draft)]))
        sources = (line for entry in draft.entries() for line in entry.sources)
        for origin in {origin for line in (*draft.used_up, *sources) for origin in line.origins}:
            texts.setdefault(origin, []).append(text)
    return texts


def _words_in(texts: Iterable[str]) -> list[str]:
    return _WORD.findall(fold(" ".join(texts)))


class _Labels:
    def __init__(self, spellings: list[str]) -> None:
        self._keys = set(map(roles.key_of, spellings))
        self._words = set(_words_in(spellings))

    def is_label(self, text: str) -> bool:
        if roles.listed_role(text):
            return not roles.says_more(text)
        return len(text) <= roles.LONGEST_HEAD and roles.key_of(text) in self._keys

    def other_words(self, text: str) -> list[str]:
        label, _, rest = without_chapter(text).partition(":")
        words = _words_in([rest if self.is_label(label) else text])
        unnumbered = dropwhile(lambda word: word.isdigit() or word in self._words, words)
        return [word for word in unnumbered if word not in self._words]
