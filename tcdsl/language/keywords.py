"""The keyword table of `keywords.toml`, ready for look-up."""

import tomllib
from pathlib import Path

from tcdsl.model.header_fields import KEYWORD_FIELDS
from tcdsl.model.spelling import fold

_TABLE: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_name("keywords.toml").read_text(encoding="utf-8")
)
GERMAN = {english: german for group in _TABLE.values() for english, german in group.items()}
LANGUAGES = ("de", "en")


def _by_spelling(*groups: str) -> dict[str, str]:
    return {
        fold(spelling): english
        for group in groups
        for english, german in _TABLE[group].items()
        for spelling in (english, german)
    }


def _header_keywords() -> frozenset[str]:
    """Raises LookupError unless `keywords.toml` spells exactly the fields of the table."""
    if unmatched := set(KEYWORD_FIELDS) ^ set(_TABLE["header"]):
        names = ", ".join(sorted(unmatched))
        raise LookupError(f"keywords.toml and model/header_fields.py must both list: {names}")
    return frozenset(KEYWORD_FIELDS)


# Each maps a folded spelling to the English keyword.
SECTIONS = _by_spelling("sections")
FIELDS = _by_spelling("fields", "header")
STATUSES = _by_spelling("statuses")
EVIDENCE_KEYS = _by_spelling("evidence-keys")
EVIDENCE_VALUES = _by_spelling("evidence-values")

HEADER = _header_keywords()


def spell(keyword: str, language: str) -> str:
    return GERMAN[keyword] if language == "de" else keyword


def spellings(keywords: frozenset[str] | set[str]) -> list[str]:
    return sorted({spell(keyword, language) for keyword in keywords for language in LANGUAGES})


def language_of(spelling: str, keyword: str) -> str | None:
    """The language that a keyword was written in; None where both spell it alike."""
    if fold(GERMAN[keyword]) == keyword:
        return None
    return "en" if fold(spelling) == keyword else "de"


def either(keyword: str) -> str:
    """A pattern for a word in both languages."""
    return f"(?:{keyword}|{GERMAN[keyword]})"
