"""Finds the paragraphs that name cases by any word and a rising number: `Trial 2: Brakes`."""

import re
from itertools import pairwise

from tcdsl.importer.recognition.tables.roles import Role, key_of, listed_role, words
from tcdsl.importer.sources.cells import Line, Origin
from tcdsl.model.spelling import natural_key

_MEMBER = re.compile(
    r"(?P<word>[^\W\d_]+(?: [^\W\d_]+){0,3}) #?(?P<id>[0-9]{1,4}(?:\.[0-9]{1,4})*)"
    r"(?:\s*:|\s+[-–—]|\.(?=\s))\s*(?P<title>\S.{0,150})"
)


def series_in(lines: list[Line]) -> dict[tuple[Origin, ...], tuple[str, str]]:
    """The ID and title of each line of the longest series, by the line's origins."""
    by_word: dict[str, list[tuple[Line, re.Match[str]]]] = {}
    for line in lines:
        match = _MEMBER.fullmatch(line.text)
        if match and not line.marker and _may_name_cases(match["word"]):
            by_word.setdefault(key_of(match["word"]), []).append((line, match))
    rising = (own for own in by_word.values() if _rises([match["id"] for _, match in own]))
    longest = max(rising, key=len, default=[])
    return {line.origins: (match["id"], match["title"]) for line, match in longest}


def _may_name_cases(word: str) -> bool:
    is_other = key_of(word.split()[-1]) in words("counted")
    return not is_other and listed_role(word) in (None, Role.CASE)


def _rises(numbers: list[str]) -> bool:
    return len(numbers) > 1 and all(a < b for a, b in pairwise(map(natural_key, numbers)))
