"""The numbers of steps, however they are written."""

import re
from dataclasses import replace

from tcdsl.importer.sources.cells import Cell, Line
from tcdsl.language.lines import STEP_NUMBER

_STEP = r"(?i:(?:test\s*|prüf)?(?:step|schritt))\s*#?"
_NUMBER = re.compile(rf"(?:{_STEP}|#|S)?\s*({STEP_NUMBER})\s*[.):]*")
_TITLED = re.compile(rf"({STEP_NUMBER})[.):]?\s+(\S.*)")
_LEADING = re.compile(
    rf"{_STEP}\s*([0-9]{{1,3}})\b\s*[.):–-]?\s*|([0-9]{{1,3}})(?:\.?\)|\.(?![0-9])|:\s|\s?[-–]\s(?![0-9]))\s*"
)
_RANGE = re.compile(r"(?i:steps?|schritte?)\s*[0-9]{1,3}\s*(?:[-–—]|to|bis)\s*([0-9]{1,3})\s*[:)]")
_LOOSE = re.compile(
    r"\[?([0-9]{1,2})(?: ?[-–,>.\]/:] ?(?=[^\W\d_]+ )| (?=[A-ZÄÖÜ][a-zäöüß]+ \S+ \S))"
)


def number_of(text: str) -> str:
    """`3` for a cell that holds only `3.` or `Step 3`; else empty."""
    match = _NUMBER.fullmatch(text)
    return match[1] if match else ""


def titled_number(text: str, below: str) -> tuple[str, str] | None:
    """The parts of `2.1 Stop`, if the number below it is the first of the next level: `2.1.1`."""
    match, first = _TITLED.fullmatch(text), number_of(below)
    if match and first.endswith(".1") and first.count(".") == match[1].count(".") + 1:
        return match[1], match[2]
    return None


def with_plain_numbers(cell: Cell) -> Cell:
    """`1-Stop` and `2 Go` are items only if the cell counts from 1; `3-way valve` is none."""
    if all(take_number(line)[0] for line in cell if _LOOSE.match(line.text)):
        return cell
    matches = [None if line.marker else _LOOSE.match(line.text) for line in cell]
    numbers = [int(match[1]) for match in matches if match]
    if len(numbers) < 2 or not matches[0] or numbers != list(range(1, len(numbers) + 1)):
        return cell
    return [
        replace(line, text=line.text[match.end() :], marker=f"{match[1]})") if match else line
        for line, match in zip(cell, matches, strict=True)
    ]


def is_called_a_step(line: Line) -> bool:
    """Whether it begins like `Step 3`."""
    match = _LEADING.match(line.text)
    return bool(match and match[1])


def end_of_range(line: Line) -> str:
    """`9` if it begins like `Steps 3–9:`; else empty."""
    match = _RANGE.match(line.text)
    return match[1] if match else ""


def take_number(line: Line) -> tuple[str, Line]:
    """The number that the line begins with, if any, and the line without it."""
    if line.marker[:-1].isdigit():
        return line.marker[:-1], replace(line, marker="", joins=False)
    if match := _LEADING.match(line.text):
        return match[1] or match[2], replace(line, text=line.text[match.end() :], joins=False)
    return "", line
