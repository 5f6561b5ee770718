"""Comparing words the way people mistype them."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache


def fold(word: str) -> str:
    """The word without its letter case, and with `ae/oe/ue/ss` spelled out."""
    return word.casefold().replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


def nearest(word: str, known: Iterable[str], similarity: float = 0.6) -> str | None:
    """The known word most like this one, if any is alike enough."""
    matcher = SequenceMatcher(b=fold(word[:200]), autojunk=False)
    best = None
    for candidate in sorted(known):
        matcher.set_seq1(fold(candidate[:200]))
        if matcher.real_quick_ratio() >= similarity and matcher.quick_ratio() >= similarity:
            ratio = matcher.ratio()
            if ratio > similarity or (best is None and ratio == similarity):
                best, similarity = candidate, ratio
    return best


def suggestion(word: str, known: Iterable[str], otherwise: str | None = None) -> str | None:
    match = nearest(word, known)
    return f"did you mean `{match}`?" if match else otherwise


def one_typo_apart(a: str, b: str) -> bool:
    """One letter added, left out or changed, or two neighbours swapped."""
    if a == b or abs(len(a) - len(b)) > 1:
        return False
    at = next(
        (i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))
    )
    a, b = a[at:], b[at:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


@lru_cache(maxsize=1024)
def natural_key(text: str) -> tuple[tuple[int, int, str], ...]:
    """Orders part by part, so that 1.10 follows 1.9."""
    parts = re.findall(r"([0-9]{1,30})|([^0-9.]+)", text)
    return tuple((0, int(digits), "") if digits else (1, 0, rest) for digits, rest in parts)
