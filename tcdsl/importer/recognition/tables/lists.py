"""Splits a cell that holds several steps, and pairs them with their expected results."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables.found import Step
from tcdsl.importer.recognition.tables.roles import Role, listed_role
from tcdsl.importer.sources.cells import Cell, Line, text_of
from tcdsl.language.lines import STEP_NUMBER

_STEP = r"(?i:(?:test\s*|prüf)?(?:step|schritt))\s*#?"
_NUMBER = re.compile(rf"(?:{_STEP}|#|S)?\s*({STEP_NUMBER})\s*[.):]*")
_LEADING = re.compile(
    rf"{_STEP}\s*([0-9]{{1,3}})\b\s*[.):–-]?\s*|([0-9]{{1,3}})(?:\.?\)|\.(?![0-9])|:\s|\s?[-–]\s(?![0-9]))\s*"
)
_RULE = re.compile(r"[-–—_=]{3,}")


def number_of(text: str) -> str:
    """`3` for a cell that holds only `3.` or `Step 3`; else empty."""
    match = _NUMBER.fullmatch(text)
    return match[1] if match else ""


def take_number(line: Line) -> tuple[str, Line]:
    """The number that the line begins with, if any, and the line without it."""
    if line.marker[:-1].isdigit():
        return line.marker[:-1], replace(line, marker="", joins=False)
    if match := _LEADING.match(line.text):
        return match[1] or match[2], replace(line, text=line.text[match.end() :], joins=False)
    return "", line


def numbered_items(cell: Cell) -> list[tuple[str, Cell]]:
    """Each item with its number. What stands before the first is an item with no number."""
    items: list[tuple[str, Cell]] = []
    leading = {take_number(line)[0] for line in cell}
    margin: float | None = None
    for line in cell:
        number, rest = take_number(line)
        is_sub_item = margin is not None and (line.indent or 0) > margin + 8
        if number and not is_sub_item:
            margin = line.indent
            items.append((number, [rest]))
        elif items:
            items[-1][1].append(line)
        else:
            items.append(("", [line]))
        while items[-1][0] and (following := str(int(items[-1][0]) + 1)) not in leading:
            last = items[-1][1][-1]
            inside = rf"(?<![Ss]tep)(?<!chritt)\s{following}[.)]\s*(?=[^\W\d_a-z]|[„“\"'«])"
            if not (match := re.search(inside, last.text)):
                break
            items[-1][1][-1] = replace(last, text=last.text[: match.start()])
            rest = replace(last, text=last.text[match.end() :], marker="", joins=False)
            items.append((following, [rest]))
    return items


def is_list(cell: Cell) -> bool:
    return sum(bool(number) for number, _ in numbered_items(cell)) > 1


def has_results_inside(cell: Cell) -> bool:
    return any(_after_result_label(line) for line in cell[1:])


def steps_in(action: Cell, expected: Cell, *, by_line: bool = False) -> list[Step]:
    """At least one step. With `by_line`, each paragraph of the action is one."""
    if has_results_inside(action):
        steps = _alternating(action)
        if not all(line.whole in text_of(action) for line in expected):
            steps[-1].expected += expected
        else:
            _merge_origins(steps[-1].expected, expected)
        return steps
    if by_line:
        actions, results = _paragraphs(action), _paragraphs(expected)
    elif any(_RULE.fullmatch(line.whole) for line in action[1:-1]):
        actions, results = _between_rules(action), _between_rules(expected)
    else:
        actions, results = numbered_items(action), numbered_items(expected)
    if len(actions) > 1 and not actions[0][0] and actions[1][0]:
        actions[:2] = [(actions[1][0], actions[0][1] + actions[1][1])]
    steps = [Step(number, lines) for number, lines in actions] or [Step()]
    _pair(steps, results, expected)
    return steps


def _pair(steps: list[Step], results: list[tuple[str, Cell]], expected: Cell) -> None:
    numbers = [step.number for step in steps]
    theirs = [number for number, _ in results]
    # Results 1 and 2 beside six actions are a list of their own; 2 and 6 name their steps.
    name_steps = all(theirs) and set(theirs) <= set(numbers) and theirs[-1:] == numbers[-1:]
    if theirs == numbers:
        for step, (_, lines) in zip(steps, results, strict=True):
            step.expected = lines
    elif name_steps:
        for number, lines in results:
            steps[numbers.index(number)].expected += lines
    else:
        steps[-1].expected = [_as_item(line) for line in expected]
        if len(steps) > 1 and len(results) > 1:
            doubt = "the expected results are not numbered like the steps, so all stand at the last"
            steps[-1].doubts.append(doubt)


def _as_item(line: Line) -> Line:
    number, rest = take_number(line)
    return replace(rest, marker=f"{number})") if number and rest.text else line


def _paragraphs(cell: Cell) -> list[tuple[str, Cell]]:
    items: list[tuple[str, Cell]] = []
    for line in cell:
        if items and line.joins is None and not line.marker and line.text[:1].islower():
            items[-1][1].append(line)
        elif line.whole or line.picture:
            items.append(("", [take_number(line)[1]]))
    return items


def _between_rules(cell: Cell) -> list[tuple[str, Cell]]:
    items: list[tuple[str, Cell]] = [("", [])]
    for line in cell:
        if _RULE.fullmatch(line.whole):
            items[-1][1].append(replace(line, text="", marker="", joins=False))
            items.append(("", []))
        else:
            items[-1][1].append(line)
    return items


def _after_result_label(line: Line) -> Line | None:
    label, colon, rest = line.text.partition(":")
    if colon and listed_role(label) is Role.EXPECTED:
        return replace(line, text=rest.strip(), marker="", joins=False)
    return None


def _alternating(cell: Cell) -> list[Step]:
    """Of a cell in which each action is followed by `Expected result:`."""
    numbered = bool(take_number(cell[0])[0])
    steps = [Step()]
    for line in cell:
        step = steps[-1]
        number, rest = take_number(line)
        if result := _after_result_label(line):
            if not numbered and sum(bool(own.whole) for own in step.expected) > 1:
                while not step.expected[-1].whole:
                    step.expected.pop()
                steps.append(Step(action=[step.expected.pop()]))
            steps[-1].expected.append(result)
        elif numbered and number and (not step.number or int(number) > int(step.number)):
            steps.append(Step(number, [rest]))
        elif step.expected:
            step.expected.append(line)
        else:
            step.action.append(line)
    return [step for step in steps if step.action or step.expected]


def _merge_origins(kept: Cell, repeated: Cell) -> None:
    """Text that an export gives twice is written once, and stands for both."""
    if kept:
        origins = (origin for line in (kept[-1], *repeated) for origin in line.origins)
        kept[-1] = replace(kept[-1], origins=tuple(origins))
