"""The words of `synonyms.toml`, which people write in place of a keyword."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tcdsl.language import keywords
from tcdsl.model.spelling import fold

_WORD = re.compile(r"[^\s:]+")
_MOST_WORDS = 3


class Synonym(NamedTuple):
    written: str
    keyword: str
    spelling: str
    """Of the keyword, in the language of what was written."""


@cache
def _meanings() -> dict[str, tuple[str, str]]:
    table = tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))
    meanings = {}
    for language, entries in table.items():
        for keyword, words in entries.items():
            for word in words:
                meanings[fold(word)] = keyword, keywords.spell(keyword, language)
    return meanings


def synonym(words: str) -> Synonym | None:
    """Returns the keyword that these words stand for as a whole, or None."""
    meaning = _meanings().get(fold(" ".join(words.split())))
    return Synonym(words, *meaning) if meaning else None


def leading_synonym(line: str) -> Synonym | None:
    """Returns the longest synonym that the line starts with, or None."""
    ends = [word.end() for word in _WORD.finditer(line)][:_MOST_WORDS]
    for end in reversed(ends):
        if found := synonym(line[:end]):
            return found
    return None
