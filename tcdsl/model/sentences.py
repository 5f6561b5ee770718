"""A checkpoint or an action as one sentence: what bindings and `evidence` are matched against."""

import re
from collections.abc import Iterator
from typing import assert_never

from tcdsl.model.case import Case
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
from tcdsl.model.walk import Place, walk_case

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


def sentences_of(case: Case) -> Iterator[tuple[str, Item | State, Place]]:
    """Yields each action, and each checkpoint that comparing a state does not settle."""
    for element, place in walk_case(case):
        if not isinstance(element, Item | State):
            continue
        if not place.step or place.owner or place.informative:
            continue
        if place.part == "description" or (element.key and not is_bare_state(element)):
            yield sentence_of(element, case.language), element, place


def is_bare_state(element: Item | State) -> bool:
    """Returns whether it is a level, a mode or a speed in figures, with no words added."""
    if isinstance(element, Item) or element.addition or words_below(element.children, "en"):
        return False
    return element.aspect != "speed" or element.target is not None or element.bounds is not None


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
