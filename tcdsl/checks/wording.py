"""Slips in the text itself."""

import re
import unicodedata
from collections.abc import Iterator

from tcdsl.checks.registry import Finding, Subject, rule
from tcdsl.fonts import UNUSUAL, drawable
from tcdsl.model.content import Branch, Record
from tcdsl.model.diagnostic import Severity
from tcdsl.model.text import Text

_DOUBLED = re.compile(r"(?<![\w/-])([^\W\d_]{2,}+) \1(?![\w/-])", re.I)
_MAYBE_DOUBLED = re.compile(r"\W(\w++) \1\b", re.I)
"""Finds more than `_DOUBLED`, in half the time."""
# "Signale, die die Fahrt erlauben" is correct.
_MAY_DOUBLE = re.compile(r"d(?:er|ie|as|en|em|es)|ein(?:e[mnrs]?)?|sie|er|es|ihr|wir|uns|that|had")


@rule("doubled-word", Severity.WARNING)
def doubled_word(subject: Subject) -> Iterator[Finding]:
    """A word stands twice in a row. German articles and pronouns may."""
    for text in subject.texts_if(_MAYBE_DOUBLED):
        for match in _DOUBLED.finditer(text.value):
            if not _MAY_DOUBLE.fullmatch(match[1].lower()):
                span = text.locate(match.start(), len(match[0]))
                mend = match[1] if span.length == len(match[0]) else None
                yield Finding(span, f"`{match[1]}` stands twice", "remove one", text.uses, mend)


@rule("missing-glyph", Severity.ERROR, fixed=True)
def missing_glyph(subject: Subject) -> Iterator[Finding]:
    """No font of the forms can draw this character, so it would be missing from the PDF.

    Latin, Greek and Cyrillic letters, arrows and the common technical signs are all there. Emoji,
    Chinese, and signs pasted from Word's symbol fonts are not.
    """
    for text in (*subject.texts_if(UNUSUAL), *_names(subject)):
        for match in UNUSUAL.finditer(text.value):
            if not drawable(character := match[0]):
                name = unicodedata.name(character, "a sign of a symbol font").lower()
                message = f"no font can draw U+{ord(character):04X} ({name})"
                yield Finding(
                    text.locate(match.start(), 1), message, "write it in words", text.uses
                )


def _names(subject: Subject) -> Iterator[Text]:
    """What is printed though it is no text of an element."""
    case = subject.case
    yield Text(case.id, case.span)
    yield from (Text(" ".join(check.interfaces or ()), check.span) for check in case.checks())
    conditions = list(case.not_for)
    for element, _ in subject.placed:
        if isinstance(element, Record):
            yield Text(element.declaration.value + element.unit, element.declaration.span)
        elif isinstance(element, Branch):
            conditions.append(element.condition)
    for condition in conditions:
        if (node := subject.scope.definitions["feature"].get(condition.feature)) and node.text:
            yield Text(condition.label, node.text.span)
