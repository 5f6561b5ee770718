"""Step numbers in prose: "siehe Schritt 3", "steps 2 to 4"."""

import re
from collections.abc import Iterator
from functools import lru_cache

from tcdsl.language.syntax import Node
from tcdsl.model.text import Piece, Text

# Wider than what follows `step`: a block's steps may be numbered 3a.1 or 3.1.2.1.
_PART = "[0-9]{1,6}[a-zA-Z]?"

# Not a quantity, as in "in steps 5 km/h apart" or "nach Schritt 2, 30 s warten".
_NUMBER = rf"({_PART}(?:\.{_PART}){{0,10}})(?!\w|[.,][0-9]|\s*(?:km|m|s|ms|min|%)(?!\w))"
_FIRST = re.compile(
    rf"\b(?:(?:Test|Prüf)?schritt(?:en?|e?s)?|steps?)\s+(?:N[ro]\.\s*)?{_NUMBER}", re.I
)
_NEXT = re.compile(rf"(?:\s*[,–-]\s*|\s+(?:und|bis|oder|and|to|or)\s+){_NUMBER}", re.I)
_ELSEWHERE = re.compile(
    r"\s+(?:des|im|in|aus|von|of|from)\s+(?:dem\s+|the\s+)?(?:Testfall|test\s?case)", re.I
)
"""What follows the number of another case's step."""


@lru_cache(maxsize=1024)
def canonical_number(number: str) -> str:
    """Returns `3a.1` for `03A.01`."""
    return re.sub(r"\b0+(?=[0-9])", "", number.lower())


def numbers_of_steps(nodes: tuple[Node, ...]) -> frozenset[str]:
    """Returns the numbers of the steps among these lines."""
    return frozenset(canonical_number(node.label) for node in nodes if node.kind == "step")


def enclosing_numbers(number: str) -> list[str]:
    """Returns `3a.1.2`, `3a.1`, `3a` and `3` for `3a.1.2`: all that a mention may call it."""
    ends = [match.end() for match in re.finditer("[0-9]+|[a-z]", number)]
    return [number[:end] for end in reversed(ends)]


def is_among(mention: str, numbers: frozenset[str]) -> bool:
    """Returns whether a mention means one of these steps, a part of one, or `2a` and `2b` as `2`."""
    mention = canonical_number(mention)
    if any(mention.startswith(f"{number}.") for number in numbers):
        return True
    return any(mention in enclosing_numbers(number) for number in numbers)


def with_step_prefix(text: Text, prefix: str, numbers: frozenset[str]) -> Text:
    """Returns a block's text with the prefix before each mention of the block's own steps."""
    for number, start in reversed(list(step_mentions(text.value))):
        if not is_among(number, numbers):
            continue
        end = start + len(number)
        old = text.pieces or (Piece(0, text.span),)
        pieces = (
            *(piece for piece in old if piece.offset < start),
            Piece(start, text.locate(start, len(number))),
            Piece(end + len(prefix), text.locate(end, len(text.value))),
            *(Piece(offset + len(prefix), span) for offset, span in old if offset > end),
        )
        text = Text(text.value[:start] + prefix + text.value[start:], text.span, pieces)
    return text


def has_word_for_step(text: str) -> bool:
    """Far quicker than the search for mentions, and most texts have none."""
    lower = text.lower()
    return "schritt" in lower or "step" in lower


def step_mentions(text: str) -> Iterator[tuple[str, int]]:
    """Each number of this case's steps as written, and where it starts."""
    if not has_word_for_step(text):
        return
    for first in _FIRST.finditer(text):
        series = [first]
        while match := _NEXT.match(text, series[-1].end()):
            series.append(match)
        if not _ELSEWHERE.match(text, series[-1].end()):
            yield from ((match[1], match.start(1)) for match in series)
