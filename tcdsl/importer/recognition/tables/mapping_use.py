"""Finds the lines of a mapping that match nothing in the documents, and so do nothing."""

from tcdsl.importer.recognition.tables.cards import taught_start
from tcdsl.importer.recognition.tables.grids import texts_of
from tcdsl.importer.recognition.tables.headings import (
    taught_heading,
    without_chapter,
    without_run_in_text,
)
from tcdsl.importer.recognition.tables.mapping import Mapping, Wanted
from tcdsl.importer.recognition.tables.roles import LONGEST_HEAD, key_of
from tcdsl.importer.recognition.tables.selection import keys_of
from tcdsl.importer.sources.cells import Row
from tcdsl.model.diagnostic import Diagnostic, warning
from tcdsl.model.spelling import nearest

_MOST_TEXTS = 5000
"""That are kept to suggest one."""


class MappingUse:
    """One for a call, since a line may be meant for only some of its documents."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._left = list(mapping.wanted)
        self._texts: set[str] = set()

    def see(self, rows: list[Row]) -> None:
        """Takes note of a document."""
        heads = {text for row in rows for text in _heads_in(row)}
        keys = {key for row in rows for key in keys_of(row)}
        lines = [line.text for row in rows for cell in row.cells for line in cell]
        starts = {text.partition(":")[0] for text in map(without_chapter, lines)}
        labels = {key_of(taught_start(text, self._mapping)) for text in lines}
        known = {
            "columns": set(map(key_of, heads)),
            "labels": keys | labels | set(map(key_of, starts)),
            "not_labels": keys | set(map(key_of, starts)),
        }
        self._left = [
            wanted
            for wanted in self._left
            if not self._is_in(wanted, rows, known.get(wanted.setting, keys))
        ]
        if len(self._texts) < _MOST_TEXTS:
            self._texts |= {text for text in heads | starts if len(text) <= LONGEST_HEAD}

    def warnings(self) -> list[Diagnostic]:
        """For each line that matched in none of the documents; none if no document was read."""
        return [self._warning(wanted) for wanted in self._left if self._texts]

    def _is_in(self, wanted: Wanted, rows: list[Row], keys: set[str]) -> bool:
        if wanted.pattern:
            alone = Mapping(heading_patterns=(wanted.pattern,))
            return any(taught_heading(without_run_in_text(row, alone)[0], alone) for row in rows)
        if isinstance(wanted.value, str):
            return key_of(wanted.value) in keys
        if wanted.setting == "columns":
            return any(len(row.cells) >= wanted.value for row in rows)
        if wanted.setting == "headings":
            return any(row.heading == wanted.value for row in rows)
        return any(row.table == wanted.value for row in rows)

    def _warning(self, wanted: Wanted) -> Diagnostic:
        message = f"`{wanted.value}` of `{wanted.setting}` matches nothing in the documents"
        hint = None
        if wanted.pattern:
            hint = "write the whole line as it is printed, with {id} and {title} for what changes"
        elif isinstance(wanted.value, str) and (text := nearest(wanted.value, self._texts)):
            hint = f"did you mean `{text}`?"
        return warning("settings", wanted.span, message, hint)


def _heads_in(row: Row) -> list[str]:
    """Its cells, and those of the tables inside them."""
    inner = (own for cell in row.cells for line in cell for own in line.rows)
    return [*texts_of(row), *(text for own in inner for text in own)]
