"""A made-up catalogue, in no program's format. The same size gives the same catalogue.

No text occurs twice, because Typst would lay a repeated one out only once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from random import Random

STEPS = 9
ITEMS = 7
"""Of a step's actions, and as many of its checkpoints."""
CITED = 10
REQUIREMENTS_PER_CASE = 5
_WORDS_IN_A_TEXT = range(3, 13)

_NOUNS = (
    "Balisengruppe Bremskurve Einfahrsignal Geschwindigkeit Gleisabschnitt Halt Meldung "
    "Positionsreport Rückfallebene Streckenzentrale Symbol Textmeldung Weiche Zug Zugdaten"
)
_OTHER_WORDS = "ab am auf bei bestätigt ein erreicht für im löscht meldet ohne über vor zeigt zur"
_VOCABULARY = [*_NOUNS.split(), *_OTHER_WORDS.split()]


@dataclass(frozen=True)
class Step:
    number: int
    actions: list[str]
    checkpoints: list[str]
    cited: list[str]


@dataclass(frozen=True)
class Case:
    id: str
    title: str
    goal: str
    steps: list[Step]

    @property
    def cited(self) -> list[str]:
        return [requirement for step in self.steps for requirement in step.cited]


@dataclass(frozen=True)
class Catalogue:
    cases: list[Case]
    requirements: dict[str, str]
    """The text of each, by its ID."""


def made_up_catalogue(size: int) -> Catalogue:
    dice = Random(size)
    texts = _distinct_texts(dice)
    requirements = {}
    for chapter in range(1, size + 1):
        for paragraph in range(1, REQUIREMENTS_PER_CASE + 1):
            requirements[f"ANF.{chapter:04}.{paragraph}"] = next(texts)
    ids = list(requirements)
    cases = [_case(f"T{number:04}", ids, texts, dice) for number in range(1, size + 1)]
    return Catalogue(cases, requirements)


def _case(id: str, requirements: list[str], texts: Iterator[str], dice: Random) -> Case:
    steps = []
    for number in range(1, STEPS + 1):
        actions = [next(texts) for _ in range(ITEMS)]
        checkpoints = [next(texts) for _ in range(ITEMS)]
        steps.append(Step(number, actions, checkpoints, []))
    for index, requirement in enumerate(dice.sample(requirements, CITED)):
        steps[index % STEPS].cited.append(requirement)
    return Case(id, next(texts), next(texts), steps)


def _distinct_texts(dice: Random) -> Iterator[str]:
    used = set()
    words = list(_VOCABULARY)
    for length in cycle(_WORDS_IN_A_TEXT):
        dice.shuffle(words)
        text = " ".join(words[:length])
        if text not in used:
            used.add(text)
            yield text
