"""Makes steps of a cell that is written as Given, When, Then."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.found import Step
from tcdsl.importer.sources.cells import Cell, Line

GIVEN = {"Given", "Gegeben", "Angenommen"}
WHEN = {"When", "Wenn"}
THEN = {"Then", "Dann"}
_AND = {"And", "But", "Und", "Aber"}


def is_scenario(cell: Cell) -> bool:
    """`Then` by itself only says what to do next."""
    starts = [_start(line) for line in cell]
    return bool(starts) and starts[0] in GIVEN | WHEN and bool(THEN & set(starts))


def scenario_steps(cell: Cell) -> list[Step]:
    """Each `Given` and `When` begins a step, and `And` goes on with the part before."""
    steps: list[Step] = []
    part: Cell = []
    for line in cell:
        start = _start(line)
        if start in GIVEN | WHEN:
            steps.append(Step())
            part = steps[-1].action
        elif start in THEN:
            part = steps[-1].expected
        is_clause = start in GIVEN | WHEN | THEN | _AND
        part.append(replace(line, joins=False, marker="-") if is_clause else line)
    return steps


def _start(line: Line) -> str:
    """Its first word. One in small letters stays so, since it goes on with a wrapped sentence."""
    word = line.text.partition(" ")[0].removesuffix(":")
    return word.capitalize() if word.isupper() else word
