"""Tells a test description from minutes and lists of tasks, which have numbered actions too."""

import re
from pathlib import PurePath

from tcdsl.importer.recognition.tables.columns import having
from tcdsl.importer.recognition.tables.found import Case
from tcdsl.importer.recognition.tables.grids import Grid
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.sources.cells import Sheet


def is_a_test(sheet: Sheet, file: str, cases: list[Case], grids: list[Grid]) -> bool:
    """Whether a word speaks of a test, or a case has preconditions or an expected result.

    Where the words are those of a meeting, a column that is only guessed to hold results is none.
    """
    texts = (PurePath(file).stem, *sheet.margins, *(line.text for line in sheet.lines()))
    found = {key_of(word) for text in texts for word in re.findall(r"[^\W\d_]+", text)}
    stems = tuple(words("testing"))
    if any(word.startswith(stems) or word.endswith(stems) for word in found - words("lookalikes")):
        return True
    if any(case.text(Role.PRECONDITIONS) for case in cases):
        return True
    results = [column for grid in grids for column in having(grid.columns, Role.EXPECTED)]
    if results and all(column.guessed for column in results) and found & words("meeting"):
        return False
    return any(step.expected for case in cases for step in case.steps)
