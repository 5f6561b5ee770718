"""Which rows are no part of any case."""

from tcdsl.importer.recognition.tables.grids import is_paragraph, texts_of
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import key_of
from tcdsl.importer.sources.cells import Row


def skipped_tables(rows: list[Row], mapping: Mapping) -> set[int]:
    skipped = set(mapping.skipped_numbers)
    for above, row in zip([None, *rows], rows, strict=False):
        if row.table is not None and (above is None or above.table != row.table):
            texts = texts_of(row) + (texts_of(above) if above and is_paragraph(above) else [])
            if mapping.skipped_heads & set(map(key_of, texts)):
                skipped.add(row.table)
    return skipped
