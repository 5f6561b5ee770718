"""The lines of an `evidence` definition. Most of its keys are keywords nowhere else."""

import re

from tcdsl.language import keywords
from tcdsl.language.syntax import ALTERNATIVE, EVIDENCE, OBSERVATION, UNKNOWN, Node, Part
from tcdsl.model.diagnostic import Diagnostic, Span, error
from tcdsl.model.spelling import fold, nearest

_HEAD = re.compile(rf"({keywords.either(EVIDENCE)})(?:\s*:\s*|\s+|$)", re.I)
_KEY = re.compile(rf"(?:({keywords.either('not')})\s+)?([^\W\d][\w-]*)\s*:\s*", re.I)
_OR = re.compile(rf"({keywords.either('or')})\s*:?", re.I)


def read_head(body: str, span: Span) -> Node | None:
    """Returns the node for `evidence TEXT`; None for any other line."""
    match = _HEAD.match(body)
    if match is None:
        return None
    return Node(EVIDENCE, span, match[1], text=_part(body, span, match.end(), len(body)))


def read_inner_line(body: str, span: Span) -> Node:
    """Returns the node for a line under `evidence`."""
    if match := _OR.fullmatch(body):
        return Node(ALTERNATIVE, span, match[1])
    match = _KEY.match(body)
    if match is None or fold(match[2]) not in keywords.EVIDENCE_KEYS:
        return Node(UNKNOWN, span, text=Part(body, span))
    negation = _part(body, span, *match.span(1)) if match[1] else None
    value = _part(body, span, match.end(), len(body))
    return Node(OBSERVATION, span, match[2], detail=negation, text=value)


def key_of(observation: Node) -> str:
    """Returns the line's key in English."""
    return keywords.EVIDENCE_KEYS[fold(observation.lead)]


def language_of(definition: Node) -> str:
    """Returns the language in which the definition's keyword is written."""
    return keywords.language_of(definition.lead, EVIDENCE) or "en"


def unknown_line(node: Node, definition: Node) -> Diagnostic:
    """Returns the error for a line under `evidence` that has none of its keys."""
    assert node.text is not None
    language = language_of(definition)
    keys = dict.fromkeys(keywords.EVIDENCE_KEYS.values())
    hint = "the keys are " + ", ".join(keywords.spell(key, language) for key in keys)
    match = _KEY.match(node.text.value)
    if match is None:
        message = f"under `{definition.lead}`, a line is `key: value` or just `or`"
        return error("syntax", node.span, message, hint)
    word = _part(node.text.value, node.span, *match.span(2))
    near = nearest(word.value, keywords.spellings(set(keys)), 0.7)
    if near:
        hint = f"did you mean `{near}`?"
    message = f"`{word.value}` is no key of `{definition.lead}`"
    return error("syntax", word.span, message, hint, replacement=near)


def _part(body: str, span: Span, start: int, end: int) -> Part:
    return Part(body[start:end], span._replace(column=span.column + start, length=end - start))
