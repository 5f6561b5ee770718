"""Step numbers in prose: "siehe Schritt 3", "steps 2 to 4"."""

import re
from collections.abc import Iterator

from tcdsl.language.lines import STEP_NUMBER

# Not a quantity, as in "in steps 5 km/h apart" or "nach Schritt 2, 30 s warten".
_NUMBER = rf"({STEP_NUMBER})(?!\w|[.,][0-9]|\s*(?:km|m|s|ms|min|%)(?!\w))"
_FIRST = re.compile(
    rf"\b(?:(?:Test|Prüf)?schritt(?:en?|e?s)?|steps?)\s+(?:N[ro]\.\s*)?{_NUMBER}", re.I
)
_NEXT = re.compile(rf"(?:\s*[,–-]\s*|\s+(?:und|bis|oder|and|to|or)\s+){_NUMBER}", re.I)
_ELSEWHERE = re.compile(
    r"\s+(?:des|im|in|aus|von|of|from)\s+(?:dem\s+|the\s+)?(?:Testfall|test\s?case)", re.I
)
"""What follows the number of another case's step."""


def canonical_number(number: str) -> str:
    return re.sub(r"\b0+(?=[0-9])", "", number.lower())


def step_mentions(text: str) -> Iterator[tuple[str, int]]:
    """Each number of this case's steps as written, and where it starts."""
    lower = text.lower()
    if "schritt" not in lower and "step" not in lower:
        return
    for first in _FIRST.finditer(text):
        series = [first]
        while match := _NEXT.match(text, series[-1].end()):
            series.append(match)
        if not _ELSEWHERE.match(text, series[-1].end()):
            yield from ((match[1], match.start(1)) for match in series)
