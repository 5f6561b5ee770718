"""Cells from flattened lines, and the columns of a step as far as they can be told apart."""

import re
from collections.abc import Iterable

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.labels import pattern
from tcdsl.importer.sources.cells import Cell, Line, Row, line_of

_MIXED = "the columns of this step ran into each other; check which side each line belongs to"


def flat_cell(texts: list[str]) -> Cell:
    """A bullet from a symbol font may have left no more than a space."""
    cell: Cell = []
    gap = False
    for text in texts:
        if text.strip():
            line = line_of(text, joins=None if cell else False)
            line.marker = line.marker or ("-" if re.match(r" \S", text) and gap else "")
            line.after_gap = gap
            cell.append(line)
        gap = not text.strip()
    return cell


def _interface(line: str) -> re.Match[str] | None:
    name = f"(?:{'|'.join(labels.spellings('interfaces'))})"
    return re.match(rf"({name}(?:\s*[,/]\s*{name})*)(?:\s+(?=[-–•]|\S+:$)|$)(.*)", line)


def openings_of(lines: Iterable[str]) -> set[str]:
    """The headings with which the checkpoints of steps begin."""
    return {match[2] for match in map(_interface, lines) if match and match[2].endswith(":")}


def step_row(number: str, lines: list[str], openings: set[str]) -> Row:
    def row(left: list[str], interface: str, right: list[str], doubt: str = "") -> Row:
        return Row(
            [[Line(number)], flat_cell(left), flat_cell([interface]), flat_cell(right)], doubt
        )

    for index, line in enumerate(lines):
        if index and (match := _interface(line)):
            return row(lines[:index], match[1], [match[2], *lines[index + 1 :]])
    for start in re.finditer(r"\s", lines[0]):
        if match := _interface(lines[0][start.end() :]):
            left, right = _unmixed(lines[1:])
            return row([lines[0][: start.start()], *left], match[1], [match[2], *right], _MIXED)
    for index, line in enumerate(lines):
        if index and line.strip() in openings:
            doubt = "no interface shows where the checkpoints begin; they are taken to begin as in other steps"
            return row(lines[:index], "", [line.strip(), *lines[index + 1 :]], doubt)
    return row(
        lines, "", [], "nothing shows where the checkpoints begin; move them out of the description"
    )


def _unmixed(lines: list[str]) -> tuple[list[str], list[str]]:
    left, right = list[str](), list[str]()
    for line in lines:
        first, dash, second = line.partition(" - ")
        if re.fullmatch(rf"- {pattern(*labels.STATES)} \S+", line):
            right.append(line)
        else:
            left.append(first)
            if dash:
                right.append(f"- {second}")
    return left, right
