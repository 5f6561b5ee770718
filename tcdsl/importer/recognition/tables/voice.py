"""Tells by its words whether a text says what to do, or what is to happen."""

import re
from functools import cache

from tcdsl.importer.recognition.tables.roles import words
from tcdsl.model.spelling import fold

_LONGEST = 300
"""Characters that are looked at."""


def _words_in(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(text[:_LONGEST]))


@cache
def _infinitives() -> tuple[str, ...]:
    return tuple(words("infinitives"))


def is_instruction(text: str) -> bool:
    """Such as `Press Start`, `The driver presses Start` or `Start drücken`."""
    sentence = re.split(r"(?<=[^\W\d]{3})[.!]\s", text[:_LONGEST])[0]
    return any(_is_order(_words_in(clause)) for clause in sentence.split(", ")[:2])


def _is_order(found: list[str]) -> bool:
    if len(found) < 2 or found[1] in words("happening"):
        return False
    if found[0] in words("imperatives"):
        return True
    if found[0].endswith("en") and found[1] == "sie":
        return True
    if found[-1].endswith(_infinitives()):
        return not words("happening") & set(found)
    actor = next((at for at, word in enumerate(found[:2]) if word in words("actors")), None)
    return actor is not None and any(map(_is_verb_of_action, found[actor + 1 : actor + 2]))


def _is_verb_of_action(word: str) -> bool:
    stems = {word, word.removesuffix("s"), word.removesuffix("es")}
    return bool(stems & words("imperatives")) or (word.removesuffix("t") + "en").endswith(
        _infinitives()
    )


def is_expectation(text: str) -> bool:
    """Such as `The train should stop` or `Der Zug wird gebremst`."""
    return bool(words("happening") & set(_words_in(text))) and not is_instruction(text)


def is_check(text: str) -> bool:
    """Such as `Verify that it stops` or `It should stop`, but not `The driver should press Stop`."""
    found = _words_in(text)
    if not found or words("actors") & set(found[:2]):
        return False
    if found[0] in words("verifying"):
        return bool(words("asking") & set(found[1:4])) or found[0] == "verify"
    return bool(words("demanding") & set(found)) and not is_instruction(text)
