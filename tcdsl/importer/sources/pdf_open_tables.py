"""Finds the tables of a PDF page that have no rules between their columns.

The columns are told by the white gutters that run down the table. The rows are told by level rules
or shading, and where there is neither, by text in the first column.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from tcdsl.importer.sources.cells import BLANK, BOX
from tcdsl.importer.sources.pdf_lines import Area, Word, rows_of_words

_GUTTER = 0.8
"""The narrowest, in heights of the type."""
_TOLERANCE = 2.5
_BULLET = re.compile(r"\W|o|\(?(?:[0-9.]+|[a-zA-Z])[.)]|[0-9]+(?:\.[0-9]+)*")
_NUMBER = re.compile(r"\S*[0-9][.)]?")

Words = list[Word]
Stretch = tuple[float, float]
Stroke = tuple[float, float, float]
"""A level rule, or the upper or lower edge of a shading: its height on the page, left and right."""


def open_tables(words: Words, strokes: list[Stroke]) -> list[list[Area]]:
    """The cells of each table among these words."""
    tables = []
    for left, right, heights in _stacks(strokes):
        inside = [word for word in words if left - _TOLERANCE <= word.left <= right]
        for rows in _ruled_runs(inside, heights):
            rows = [part for row in rows for part in _numbered_parts(row, _columns(rows))]
            lowest = max(word.bottom for word in rows[-1])
            below = [word for word in inside if word.top > lowest]
            # Under a shaded head, or after the last shaded row, the table may go on.
            if not any(height > lowest + 3 * _height(rows[-1]) for height in heights):
                rows += _following(rows, list(rows_of_words(below)))
            if _is_table(rows):
                tables.append(_cells(rows, right))
                words = _without(words, rows)
    lines = list(rows_of_words(words))
    while lines:
        rows = [lines.pop(0)]
        if len(_columns(rows)) > 1:
            rows += _following(rows, lines)
        # With no stroke at all, two lines may stand in columns by chance.
        if len(rows) > 2 and _is_table(rows):
            tables.append(_cells(rows, 0))
            lines = [line for line in lines if _without(line, rows)]
    return tables


def _without(words: Words, rows: list[Words]) -> Words:
    taken = {word for row in rows for word in row}
    return [word for word in words if word not in taken]


def _height(words: Words) -> float:
    return sorted(word.bottom - word.top for word in words)[len(words) // 2]


def _columns(rows: list[Words]) -> list[Stretch]:
    """From where to where there is text, between the gutters."""
    words = sorted((word for row in rows for word in row), key=lambda word: word.left)
    gutter = _GUTTER * _height(words)
    columns = [(words[0].left, words[0].right)]
    for word in words:
        left, right = columns[-1]
        if word.left - right > gutter:
            columns.append((word.left, word.right))
        else:
            columns[-1] = left, max(right, word.right)
    return columns


def _stacks(strokes: list[Stroke]) -> list[tuple[float, float, list[float]]]:
    """Strokes of one width belong together: their left, their right, and the height of each."""
    whole: list[Stroke] = []
    for height, left, right in sorted(strokes, key=lambda stroke: (round(stroke[0]), stroke[1])):
        if (
            whole
            and abs(whole[-1][0] - height) < 1
            and 0 <= left - whole[-1][1] <= (whole[-1][2] - whole[-1][1] + _TOLERANCE)
        ):
            whole[-1] = height, whole[-1][1], max(right, whole[-1][2])
        else:
            whole.append((height, left, right))
    stacks: list[tuple[float, float, list[float]]] = []
    for height, left, right in whole:
        for own_left, own_right, heights in stacks:
            if max(abs(own_left - left), abs(own_right - right)) < _TOLERANCE:
                heights.append(height)
                break
        else:
            stacks.append((left, right, [height]))
    return sorted(stacks, key=lambda stack: stack[0] - stack[1])


def _ruled_runs(words: Words, heights: list[float]) -> Iterator[list[Words]]:
    """The bands between the strokes, as long as they keep to the same columns."""
    rows: list[Words] = []
    for top, bottom in pairwise(sorted(heights)):
        band = [word for word in words if top <= word.middle < bottom]
        if not band:
            continue
        if rows and not _fits(rows, band):
            yield rows
            rows = []
        if rows or len(_columns([band])) > 1:
            rows.append(band)
    if rows:
        yield rows


def _fits(rows: list[Words], words: Words) -> bool:
    """Whether the words leave the gutters free, and are no heading at the left edge."""
    columns = _columns([*rows, words])
    if len(columns) < len(_columns(rows[:1])):
        return False
    return any(word.left >= columns[1][0] for word in words)


def _numbered_parts(band: Words, columns: list[Stretch]) -> list[Words]:
    """One band may hold many rows, each with its number in the first column."""
    numbers = list(rows_of_words([word for word in band if word.left <= columns[0][1]]))
    if len(numbers) < 2 or not all(_NUMBER.fullmatch(line[-1].text) for line in numbers):
        return [band]
    cuts = [float("-inf"), *(line[0].top for line in numbers[1:]), float("inf")]
    return [[word for word in band if a <= word.middle < b] for a, b in pairwise(cuts)]


def _following(rows: list[Words], lines: list[Words]) -> list[Words]:
    """The rows that the lines add to a table. A row begins with text in its first column."""
    found: list[Words] = []
    for line in lines:
        above = [*rows, *found]
        gap = min(word.top for word in line) - max(word.bottom for word in above[-1])
        columns = _columns([*above, line])
        if gap > 2 * _height(line) or len(columns) < len(_columns(rows[:1])):
            break
        is_close = gap < 0.45 * _height(line)
        begins = line[0].left <= columns[0][1]
        if begins and _fits(above, line):
            found.append(line)
        elif found and (is_close or not begins):
            found[-1] = found[-1] + line
        else:
            break
    return found


def _is_table(rows: list[Words]) -> bool:
    """A list with hanging bullets is none, nor are the boxes and blanks of a form."""
    columns = _columns(rows)
    if len(rows) < 2 or len(columns) < 2 or any(word.text in (BOX, BLANK) for word in rows[0]):
        return False
    first = (word for row in rows for word in row if word.left <= columns[0][1])
    return len(columns) > 2 or not all(_BULLET.fullmatch(word.text) for word in first)


def _cells(rows: list[Words], right: float) -> list[Area]:
    columns = _columns(rows)
    lefts = [left - 2 for left, _ in columns]
    tops = [min(word.top for word in row) for row in rows]
    sides = pairwise([*lefts, max(right, columns[-1][1] + 2)])
    ends = list(pairwise([*tops, max(word.bottom for word in rows[-1])]))
    return [(a, top, b, bottom) for a, b in sides for top, bottom in ends]
