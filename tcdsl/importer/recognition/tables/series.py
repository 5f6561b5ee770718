"""Finds the paragraphs that name cases by any word and a rising number: `Trial 2: Brakes`."""

import re
from itertools import pairwise

from tcdsl.importer.recognition.tables.numbers import take_number
from tcdsl.importer.recognition.tables.roles import Role, key_of, listed_role, words
from tcdsl.importer.sources.cells import LOOKS_LIKE_HEADING, Line, Origin, Row, text_of
from tcdsl.model.spelling import natural_key

_MEMBER = re.compile(
    r"(?:(?P<word>[^\W\d_]+(?: [^\W\d_]+){0,3}) #?|(?=(?P<code>[A-Z][A-Z_-]{0,20})[0-9]))"
    r"(?P<id>[A-Z_-]{0,21}[0-9]{1,4}(?:\.[0-9]{1,4})*[A-Za-z]?)"
    r"(?:\s*:|\s+[-–—]|\.(?=\s)|$)\s*(?P<title>.{0,150})"
)
_DOING = (Role.ACTION, Role.STEP, Role.INPUT, Role.DESCRIPTION, Role.GOAL, Role.PRECONDITIONS)
_Member = tuple[int, Line, re.Match[str]]
"""With the index of its row."""


def series_in(rows: list[Row]) -> dict[tuple[Origin, ...], tuple[str, str]]:
    """The ID and title of each line of the longest series, by the line's origins."""
    by_word: dict[str, list[_Member]] = {}
    for at, row in enumerate(rows):
        cells = [cell for cell in row.cells if text_of(cell)]
        if len(cells) != 1:
            continue
        line = cells[0][0]
        match = _MEMBER.fullmatch(line.text)
        if match and not line.marker and _may_name_cases(word := match["word"] or match["code"]):
            by_word.setdefault(key_of(word), []).append((at, line, match))
    longest = max((own for own in by_word.values() if _is_series(own, rows)), key=len, default=[])
    return {line.origins: (match["id"], match["title"]) for _, line, match in longest}


def _may_name_cases(word: str) -> bool:
    is_other = key_of(word.split()[-1]) in words("counted")
    return not is_other and listed_role(word) in (None, Role.CASE)


def _is_series(members: list[_Member], rows: list[Row]) -> bool:
    """Whether the numbers rise, and steps follow most; `Train 1: waits` may be part of a step."""
    numbers = [natural_key(match["id"]) for _, _, match in members]
    if len(members) < 2 or not all(a < b for a, b in pairwise(numbers)):
        return False
    starts = [at for at, _, _ in members]
    cases = sum(_is_a_case(rows[start:end]) for start, end in pairwise([*starts, len(rows)]))
    return cases * 3 >= len(members) * 2


def _is_a_case(rows: list[Row]) -> bool:
    """Whether steps follow the first row, with no heading of a case of their own between."""
    for row in rows[1:]:
        first = next((line for cell in row.cells for line in cell if line.text), Line())
        role = listed_role(first.text.partition(":")[0])
        if len(row.cells) > 1 or take_number(first)[0] == "1" or role in _DOING:
            return True
        if row.heading and role is None and row.heading < LOOKS_LIKE_HEADING:
            return False
    return False
