"""Compares the text of an `evidence` definition with a sentence of a case."""

import re
from functools import lru_cache

from tcdsl.language.lines import NAME

PLACEHOLDER = re.compile(rf"(?<!\{{)\{{\s*({NAME})\s*\}}")


def _trimmed(text: str) -> str:
    return " ".join(text.split()).rstrip(".: ")


@lru_cache(maxsize=4096)
def fixed_parts(wording: str) -> tuple[str, ...]:
    """Returns the words around the placeholders, as they are compared.

    Two wordings with the same parts match the same sentences.
    """
    parts = PLACEHOLDER.split(_trimmed(wording))[::2]
    return tuple(part.replace("{{", "{").replace("}}", "}").casefold() for part in parts)


def match(wording: str, sentence: str) -> list[str] | None:
    """Returns the words that each placeholder stands for, or None if the sentence is another.

    Letter case and a final full stop or colon do not count. A placeholder takes as little as it can.
    """
    first, *others = fixed_parts(wording)
    sentence = _trimmed(sentence)
    folded = sentence.casefold()
    if not others:
        return [] if folded == first else None
    if not (folded.startswith(first) and folded.endswith(others[-1])):
        return None
    stretches = []
    start, end = len(first), len(folded) - len(others[-1])
    for part in others[:-1]:
        found = folded.find(part, start + 1, end)
        if found < 0:
            return None
        stretches.append((start, found))
        start = found + len(part)
    if start >= end:
        return None
    stretches.append((start, end))
    # Folding makes two letters of `ß`, so places differ between the two texts.
    places = [index for index, letter in enumerate(sentence) for _ in letter.casefold()]
    return [sentence[places[start] : places[end - 1] + 1].strip() for start, end in stretches]
