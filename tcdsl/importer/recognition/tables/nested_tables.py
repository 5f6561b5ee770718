"""Lifts a table of steps out of the cell that it stands in."""

from collections.abc import Iterator
from dataclasses import replace

from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Line, Row, line_of


def unnested(rows: list[Row], mapping: Mapping) -> Iterator[Row]:
    """Each row, and after it the rows of its inner tables of steps."""
    count = 0
    for row in rows:
        inner = [line for cell in row.cells for line in cell if _holds_steps(line, mapping)]
        if not inner:
            yield row
            continue
        yield replace(row, cells=[[x for x in cell if x not in inner] for cell in row.cells])
        for line in inner:
            # Below zero, the number is not that of another table.
            count -= 1
            for texts in line.rows:
                cells = [[replace(line_of(text), origins=line.origins)] for text in texts]
                yield Row(cells, table=count, place=row.place)


def _holds_steps(line: Line, mapping: Mapping) -> bool:
    roles = {mapping.head_role(text) for heads in line.rows[:1] for text in heads}
    is_doing = bool(roles & {Role.ACTION, Role.STEP})
    return len(line.rows) > 1 and len(roles - {None}) > 1 and (is_doing or Role.EXPECTED in roles)
