"""A scenario in the sentences of its Gherkin feature."""

from collections.abc import Iterator

from tcdsl.bench.scenario import Action, Check, Point, Reading, Scenario, StatePoint
from tcdsl.bench.states import expectation

WORDS = {
    "en": {
        "feature": "Feature",
        "scenario": "Scenario",
        "given": "Given",
        "when": "When",
        "then": "Then",
        "and": "And",
        "opening": "the test case",
        "closing": "no point is left open",
        "level": "the level is",
        "mode": "the mode is",
        "speed": "the speed is",
        "or": "or",
        "none": "none",
        "with": "only with",
        "without": "only without",
        "reading": "recorded",
    },
    "de": {
        "feature": "Funktionalität",
        "scenario": "Szenario",
        "given": "Angenommen",
        "when": "Wenn",
        "then": "Dann",
        "and": "Und",
        "opening": "der Testfall",
        "closing": "ist kein Punkt offen",
        "level": "Level",
        "mode": "Betriebsart",
        "speed": "Geschwindigkeit",
        "or": "oder",
        "none": "–",
        "with": "nur mit",
        "without": "nur ohne",
        "reading": "Eintrag",
    },
}


def sentence(point: Point, language: str) -> str:
    words = WORDS[language]
    if isinstance(point, StatePoint):
        expected = expectation(point).replace(" or ", f" {words['or']} ")
        text = f"{words[point.kind]} {words['none'] if expected == 'none' else expected}"
    elif isinstance(point, Action):
        text = ": ".join(filter(None, (point.actor, point.text)))
    elif isinstance(point, Check):
        text = ": ".join(
            filter(None, (", ".join(filter(None, (point.interface, point.under))), point.text))
        )
    else:
        assert isinstance(point, Reading)
        text = f"{words['reading']}: {point.text} {expectation(point)}"
    return " ".join(" ".join([*_conditions(point, words), text]).split())


def _conditions(point: Point, words: dict[str, str]) -> Iterator[str]:
    if point.optional:
        yield "(optional)"
    for name, present in point.when.items():
        yield f"({words['with' if present else 'without']} {name})"


def opening(scenario: Scenario, module: str) -> str:
    return f"{WORDS[scenario.language]['opening']} {scenario.case} ({module})"
