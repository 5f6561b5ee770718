"""Decides whether a table's rows are the steps of one case, or a catalogue of cases."""

import re
from itertools import pairwise

from tcdsl.importer.recognition.pieces import continuing
from tcdsl.importer.recognition.tables.columns import Column, having
from tcdsl.importer.recognition.tables.grids import Grid, is_page_break
from tcdsl.importer.recognition.tables.lists import is_list
from tcdsl.importer.recognition.tables.mapping import AUTO, Mapping
from tcdsl.importer.recognition.tables.numbers import number_of, take_number
from tcdsl.importer.recognition.tables.roles import Role, key_of
from tcdsl.importer.sources.cells import text_of

_CASE = re.compile(r"(?i)\b(?:test ?case|testfall|prüffall) ([0-9]+)\b")
_DIGIT = re.compile(r"\d")


def lists_cases(columns: list[Column], mapping: Mapping, under_card: bool) -> bool:
    filled = [column for column in columns if column.texts]
    if mapping.cases != AUTO:
        return mapping.lists_cases
    numbers = having(filled, Role.NUMBER)
    if having(filled, Role.ID):
        return True
    if titles := having(filled, Role.TITLE):
        # Steps may have titles too: then each has its own, and the numbers never start again.
        count = len(numbers[0].texts) if numbers else 0
        return not (count > 1 and len(set(numbers[0].texts)) == len(set(titles[0].texts)) == count)
    if numbers:
        steps, names = numbers[0].texts, having(filled, Role.SERIAL)
        if len(set(steps)) < len(steps) and having(filled, Role.ACTION):
            names += having(filled, Role.DESCRIPTION)
        return any(len(set(column.texts)) < len(steps) for column in names)
    actions = [cell for column in having(filled, Role.ACTION) for cell in column.cells if cell]
    serials = having(filled, Role.SERIAL)
    is_named = bool(serials) and not serials[0].mostly(number_of)
    if sum(map(is_list, actions)) * 2 > len(actions) and (len(actions) > 1 or is_named):
        return True
    if under_card or having(filled, Role.TYPE):
        return False
    if having(filled, Role.PRECONDITIONS, Role.GOAL):
        return True
    if actions and all(take_number(cell[0])[0] for cell in actions):
        return bool(having(filled, Role.DESCRIPTION))
    if is_named or (serials and key_of(serials[0].head) == "id"):
        return True
    descriptions = having(filled, Role.DESCRIPTION)
    if any(key_of(column.head).startswith("test") for column in descriptions):
        return True
    return bool(descriptions) and (bool(actions) or not serials)


def may_list_cases(grid: Grid, mapping: Mapping) -> bool:
    """Whether nothing in the table speaks of steps."""
    if mapping.cases != AUTO or any(map(grid.is_title_row, grid.body)):
        return False
    if any(re.search("(?i)step|schritt", column.head) for column in grid.columns):
        return False
    serials = having(grid.columns, Role.SERIAL)
    is_restarted = any(len(set(column.texts)) < len(column.texts) for column in serials)
    return not is_restarted and not having(grid.columns, Role.NUMBER, Role.TYPE)


def calls_rows_cases(columns: list[Column]) -> bool:
    """Whether a cell speaks of another row as a case: `see test case 3`."""
    numbers = {number_of(text) for c in having(columns, Role.SERIAL) for text in c.texts}
    named = (_CASE.findall(text) for column in columns for text in column.texts)
    is_run = bool(having(columns, Role.OUTCOME))
    return is_run and any(number in numbers for own in named for number in own)


def settle_rest(columns: list[Column], is_catalogue: bool) -> None:
    filled = [column for column in columns if column.texts]
    for column in having(filled, Role.DESCRIPTION)[::-1]:
        if not is_catalogue or not having(filled, Role.ACTION):
            column.role = Role.ACTION
    if is_catalogue:
        _settle_groups(filled)
    for column in having(filled, Role.DESCRIPTION):
        column.role = Role.GOAL if having(filled, Role.TITLE) else Role.TITLE
    for column in having(filled, Role.SERIAL):
        restarts = len(set(column.texts)) < len(column.texts) and column.mostly(number_of)
        if (
            is_catalogue
            and not having(filled, Role.ID)
            and (not restarts or having(filled, Role.NUMBER) or not having(filled, Role.TITLE))
        ):
            column.role = Role.ID
        elif having(filled, Role.NUMBER) or (is_catalogue and not restarts):
            column.role = Role.NOTE
        else:
            column.role = Role.NUMBER
    if not is_catalogue:
        for column in having(filled, Role.TITLE):
            column.role = Role.ACTION
        return
    # Of a scenario and its cases, the finer column tells the cases apart.
    for role in (Role.ID, Role.TITLE):
        own = sorted(having(filled, role), key=lambda column: -len(set(column.texts)))
        for column in own[1:]:
            column.role = Role.NOTE


def _settle_groups(columns: list[Column]) -> None:
    """A name that several cases share, each with a description of its own, is that of a group."""
    finer = having(columns, Role.ID, Role.SERIAL)
    descriptions = having(columns, Role.DESCRIPTION)
    if not finer or not descriptions:
        return
    count = min(max(len(set(c.texts)) for c in own) for own in (finer, descriptions))
    for column in having(columns, Role.TITLE):
        if len(set(column.texts)) * 2 <= count and not column.is_taught:
            column.role = Role.NOTE


def drop_remarks(grid: Grid) -> None:
    """A word such as `Conclusion` among numbered IDs, with no expected result, begins no case."""
    keys, expected = having(grid.columns, Role.ID), having(grid.columns, Role.EXPECTED)
    if not keys or not expected or not keys[0].mostly(_DIGIT.search):
        return
    starts = [at for at, cell in enumerate(keys[0].cells) if text_of(cell)]
    for start, end in reversed(list(pairwise([*starts, len(grid.body)]))):
        has_result = any(text_of(cell) for column in expected for cell in column.cells[start:end])
        if not has_result and not _DIGIT.search(text_of(keys[0].cells[start])):
            _drop_rows(grid, start, end)


def drop_notes(grid: Grid) -> None:
    """Under a catalogue whose rows all have IDs, rows with only a title are notes, not more of it."""
    keys = having(grid.columns, Role.ID)
    if not keys:
        return
    named = len(keys[0].texts)
    if named < 2:
        return
    for column in grid.columns:
        if column.role is not Role.TITLE and any(map(text_of, column.cells[named:])):
            return
    if not any(is_page_break(above, row) for above, row in pairwise(grid.body[named - 1 :])):
        _drop_rows(grid, named, len(grid.body))


def _drop_rows(grid: Grid, start: int, end: int) -> None:
    del grid.body[start:end]
    for column in grid.columns:
        del column.cells[start:end]


def rejoin_cut_rows(grid: Grid) -> None:
    """Where each case has one row, a row with no name at the top of a page is the rest of one."""
    filled = [column for column in grid.columns if column.texts]
    keys = having(filled, Role.ID) or having(filled, Role.TITLE)
    if not keys or having(filled, Role.NUMBER):
        return
    cut = []
    for at, (above, row) in enumerate(pairwise(grid.body), 1):
        name = text_of(keys[0].cells[at])
        is_rest = not name or (keys[0].role is Role.TITLE and name[0].islower())
        if is_rest and is_page_break(above, row) and not grid.is_title_row(row):
            cut.append(at)
        elif not name and not grid.is_title_row(row):
            return
    for at in reversed(cut):
        del grid.body[at]
        for column in grid.columns:
            rest = continuing(column.cells.pop(at))
            column.cells[at - 1] = column.cells[at - 1] + rest
