"""Gives a cell that is merged over several rows to the cases or the step that it is meant for."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.columns import having
from tcdsl.importer.recognition.tables.grids import Grid
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Line, text_of


def share_merged_cells(grid: Grid) -> None:
    """A cell that is merged over several cases belongs to each."""
    filled = [column for column in grid.columns if column.texts]
    keys = having(filled, Role.ID) or having(filled, Role.TITLE)
    if not keys:
        return
    for index, column in enumerate(grid.columns):
        if column is keys[0] or column.role in (Role.NUMBER, Role.OUTCOME):
            continue
        merged, owner, name = list[Line](), "", ""
        for at, row in enumerate(grid.body):
            name = text_of(keys[0].cells[at]) or name
            if column.cells[at] or not grid.is_spanned(row, index):
                merged, owner = column.cells[at], name
            elif name != owner:
                column.cells[at] = [replace(line) for line in merged if not line.picture]
                owner = name


def lower_merged_results(grid: Grid) -> None:
    """An expected result that is merged over several steps follows the last of them."""
    actions = having(grid.columns, Role.ACTION)
    for index, column in enumerate(grid.columns):
        if column.role is not Role.EXPECTED:
            continue
        held = None
        for at, row in enumerate(grid.body):
            if column.cells[at] or not grid.is_spanned(row, index):
                held = at
            elif held is not None and any(action.cells[at] for action in actions):
                column.cells[at], column.cells[held], held = column.cells[held], [], at
