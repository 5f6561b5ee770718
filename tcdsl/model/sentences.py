"""A checkpoint or an action as one sentence: what bindings and `evidence` are matched against."""

import re
from typing import assert_never

from tcdsl.model.content import (
    Branch,
    Content,
    Element,
    Group,
    Item,
    OptionalPart,
    Prose,
    Record,
    Remark,
    State,
    Table,
)
from tcdsl.model.text import Text

_BRACKETS = re.compile(r"\s*\(([^()]*)\)")
_CITATION_REST = re.compile(r"(?i)[\s,;/.0-9]|teilweise|partly")
# Users' bindings hold these words, so they never change.
_GERMAN_LABELS = {
    "level": "Level",
    "mode": "Betriebsart",
    "speed": "Geschwindigkeit",
    "note": "Hinweis",
    "caution": "Achtung",
}


def sentence_of(element: Element, language: str) -> str:
    """Returns the element's words together with those of its sub-items."""
    own, below = own_words(element, language), words_below(element.children, language)
    return f"{own.rstrip(':')}: {below}" if below else own


def words_below(children: Content, language: str) -> str:
    words = []
    for child in children:
        match child:
            case Item() | Prose() | Table():
                words.append(sentence_of(child, language))
            case Record() | Remark() | State() | Group() | Branch() | OptionalPart():
                pass  # a line of its own, or nothing that can stand under a text
            case _:
                assert_never(child)
    return "; ".join(words)


def own_words(element: Element, language: str) -> str:
    match element:
        case Table():
            return "; ".join(" | ".join(map(without_citations, row)) for row in element.rows)
        case Branch() | OptionalPart():
            return ""
        case State():
            return f"{_label(element.aspect, language)}: {without_citations(element.text)}"
        case Remark():
            return f"{_label(element.kind, language)}: {without_citations(element.text)}"
        case Item() | Prose() | Record() | Group():
            return without_citations(element.text)
        case _:
            assert_never(element)


def without_citations(text: Text) -> str:
    """Without brackets that only cite, so that one binding serves every case."""

    def kept(brackets: re.Match[str]) -> str:
        rest = brackets[1]
        for reference in text.references:
            rest = rest.replace(reference.requirement, "")
        return "" if rest != brackets[1] and not _CITATION_REST.sub("", rest) else brackets[0]

    cited = _BRACKETS.sub(kept, text.value) if text.references else text.value
    return " ".join(cited.split()) or " ".join(text.value.split())


def _label(keyword: str, language: str) -> str:
    return _GERMAN_LABELS[keyword] if language == "de" else keyword
