"""Splits a cell that holds several steps, and pairs them with their expected results."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables.found import Step, is_filled
from tcdsl.importer.recognition.tables.given_when_then import is_scenario, scenario_steps
from tcdsl.importer.recognition.tables.mapping import AUTO, Mapping
from tcdsl.importer.recognition.tables.numbers import end_of_range, is_called_a_step, take_number
from tcdsl.importer.recognition.tables.roles import Role, listed_role, words
from tcdsl.importer.recognition.tables.voice import is_instruction
from tcdsl.importer.sources.cells import Cell, Line, text_of

ARROWS = ("-->", "->", "=>", "→", "⇒", "➔")
_DATUM = re.compile(r"(?:\S+ ){0,2}\S+ ?[:=] ?\S")
_SENTENCE_END = re.compile(r"[^\W\d]{3}\. [A-ZÄÖÜ]")
_RULE = re.compile(r"[-–—_=]{3,}")
_WORDS_OF_A_VALUE = 2
_IN_TURN = "the expected results have no numbers, and are given to the steps in turn"


def numbered_items(cell: Cell, *, are_results: bool = False) -> list[tuple[str, Cell]]:
    """Each item with its number. What stands before the first is an item with no number.

    A result of `Steps 3–9` has the number of the last of them.
    """
    items: list[tuple[str, Cell]] = []
    leading = {take_number(line)[0] for line in cell}
    margin: float | None = None
    is_called = False
    for line in cell:
        number, rest = take_number(line)
        is_sub_item = margin is not None and (line.indent or 0) > margin + 8
        if are_results and (last := end_of_range(line)):
            items.append((last, [replace(line, joins=False)]))
        elif number and is_sub_item and _is_next(line, *items[-1], is_called=is_called):
            items.append((number, [rest]))
        elif number and not is_sub_item:
            margin, is_called = line.indent, is_called_a_step(line)
            items.append((number, [rest]))
        elif items:
            items[-1][1].append(line)
        else:
            items.append(("", [line]))
        _split_last_line(items, leading)
    return items


def _is_next(line: Line, number: str, item: Cell, *, is_called: bool) -> bool:
    """Whether an indented line follows this item, and is not of a list inside it."""
    if int(take_number(line)[0]) != int(number) + 1:
        return False
    has_own_list = any(take_number(own)[0] for own in item[1:])
    return not has_own_list or (is_called and is_called_a_step(line))


def _split_last_line(items: list[tuple[str, Cell]], leading: set[str]) -> None:
    """Makes items of the numbers inside it, except those that begin lines of the cell."""
    while found := _item_inside(items, leading):
        number, match = found
        last = items[-1][1][-1]
        items[-1][1][-1] = replace(last, text=last.text[: match.start()].removesuffix(" |"))
        rest = replace(last, text=last.text[match.end() :], marker="", joins=False)
        items.append((number, [rest]))


def _item_inside(
    items: list[tuple[str, Cell]], leading: set[str]
) -> tuple[str, re.Match[str]] | None:
    number, lines = items[-1]
    text = lines[-1].text
    if not number:
        # A list may begin behind a lead-in: `Do this: 1. Brake 2. Wait`.
        match = re.search(r"(?<=:)\s1[.)]\s*(?=[^\W\d_])", text)
        is_continued = match and _next_item("2", text[match.end() :], text[match.end() :])
        return ("1", match) if match and is_continued and not any(leading) else None
    # A number may be missing, where a step was deleted from a list that is plainly one.
    gaps = (1, 2) if len(items) > 1 and not leading - {"", items[0][0]} else (1,)
    for following in (str(int(number) + gap) for gap in gaps):
        if following not in leading and (match := _next_item(following, text, lines[0].text)):
            return following, match
    return None


def _next_item(number: str, text: str, before: str) -> re.Match[str] | None:
    """The number inside a line.

    A small letter may follow it if the item before began with one, or if it begins an instruction.
    """
    letter = r"[^\W\d_]" if before[:1].islower() else r"[^\W\d_a-z]"
    written = (
        rf"(?<![Ss]tep)(?<!chritt)\s(?:{number}[.)]|\({number}\))|\s(?:Step|Schritt) {number}:"
    )
    after_sentence = rf"(?<=[^\W\d]{{3}}[.!,;])\s?{number}[.)]\s*(?={letter}|$)"
    dashed = rf"(?<![Ss]tep)(?<!chritt)\s{number}- (?=[A-ZÄÖÜ][a-zäöüß]+ )"
    apart = rf"(?:{written})\s*(?=\(?{letter}|[„“\"'«])"
    if match := re.search(f"{apart}|{after_sentence}|{dashed}", text):
        return match
    match = re.search(rf"(?:{written})\s*(?=([a-z]+) )", text)
    return match if match and match[1] in words("imperatives") else None


def is_list(cell: Cell) -> bool:
    return sum(bool(number) for number, _ in numbered_items(cell)) > 1


def is_short(text: str) -> bool:
    """Whether it is a value such as `on`, which may stand in another text by chance."""
    return len(text.split()) <= _WORDS_OF_A_VALUE


def is_rule(line: Line) -> bool:
    """Whether it is a line of dashes that parts two texts."""
    return bool(_RULE.fullmatch(line.whole))


def is_one_instruction(cell: Cell) -> bool:
    return len(_instructions(cell)) < 2


def has_results_inside(cell: Cell) -> bool:
    return any(after_result_label(line) for line in cell[1:])


def steps_in(action: Cell, expected: Cell, mapping: Mapping, *, is_whole_case: bool) -> list[Step]:
    """At least one step. If the action is all that a case has, even its paragraphs are steps."""
    if mapping.steps == "row":
        return [Step("", action, expected)]
    if mapping.separators:
        action, expected = (
            _parted(action, mapping.separators),
            _parted(expected, mapping.separators),
        )
    if is_scenario(action) and not text_of(expected):
        return scenario_steps(action)
    if has_results_inside(action):
        steps = _alternating(action)
        if all(_is_repeated(line, action, steps) for line in expected):
            _merge_origins(steps[-1].expected, expected)
        else:
            steps[-1].expected += expected
        return steps
    if is_whole_case and mapping.steps == AUTO and not mapping.separators:
        action = _without_arrows(action)
    is_bulleted = len(action) > 1 and all(line.marker in ("-", "•") for line in action)
    if mapping.steps == "line" or mapping.separators:
        actions, results = _paragraphs(action), _paragraphs(expected)
    elif is_bulleted and is_whole_case:
        return _bulleted(action, expected, mapping)
    elif any(map(is_rule, action[1:-1])):
        actions, results = _between_rules(action), _between_rules(expected)
    else:
        actions, results = numbered_items(action), numbered_items(expected, are_results=True)
        if is_whole_case and mapping.steps == AUTO and [number for number, _ in actions] == [""]:
            actions = _instructions(action)
    while len(actions) > max(len(results), 1) and not is_filled(actions[-1][1]):
        actions.pop()
    if len(actions) > 1 and not actions[0][0] and actions[1][0]:
        actions[:2] = [(actions[1][0], actions[0][1] + actions[1][1])]
    steps = [Step(number, lines) for number, lines in actions] or [Step()]
    _pair(steps, results, expected)
    return [step for step in steps if is_filled(step.action + step.expected)] or steps[:1]


def _bulleted(action: Cell, expected: Cell, mapping: Mapping) -> list[Step]:
    """With no numbers, only their count speaks for giving each bullet a result."""
    steps = [Step("", lines) for _, lines in _paragraphs(action) if is_filled(lines)] or [Step()]
    results = _paragraphs(expected)
    firsts = [lines[0] for _, lines in results]
    is_one_list = len({bool(line.marker) for line in firsts}) == 1
    is_one_list = is_one_list and not any(line.text.endswith(":") for line in firsts)
    if len(results) == len(steps) and (is_one_list or len(steps) == 1):
        _pair(steps, results, expected)
        if len(steps) > 1 and mapping.results == AUTO:
            steps[0].doubts.append(_IN_TURN)
    else:
        _put_at_last(steps, results, expected)
    return steps


def _pair(steps: list[Step], results: list[tuple[str, Cell]], expected: Cell) -> None:
    numbers = [step.number for step in steps]
    theirs = [number for number, _ in results]
    # Results 1 and 2 beside six actions are a list of their own; 2 and 6 name their steps.
    name_steps = all(theirs) and set(theirs) <= set(numbers) and theirs[-1:] == numbers[-1:]
    is_counted = not any(numbers) and theirs == [str(n + 1) for n in range(len(steps))]
    if theirs == numbers or (is_counted and len(steps) > 1):
        for step, (_, lines) in zip(steps, results, strict=True):
            step.expected = lines
    elif name_steps:
        for number, lines in results:
            steps[numbers.index(number)].expected += lines
    else:
        _put_at_last(steps, results, expected)


def _put_at_last(steps: list[Step], results: list[tuple[str, Cell]], expected: Cell) -> None:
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
        is_wrapped = line.joins or (line.joins is None and line.text[:1].islower())
        if items and is_wrapped and not line.marker:
            items[-1][1].append(line)
        elif line.whole or line.picture:
            items.append(("", [take_number(line)[1]]))
    return items


def _instructions(cell: Cell) -> list[tuple[str, Cell]]:
    """Each paragraph of a cell with no numbers, with the data and lists that belong to it."""
    items: list[tuple[str, Cell]] = []
    # Where sentences end inside printed lines, one that ends with its line does so by chance.
    is_prose = any(line.room is not None and _SENTENCE_END.search(line.text) for line in cell)
    for line in cell:
        is_wrapped = is_prose and line.joins is None and not line.marker
        if items and (is_wrapped or not _begins_instruction(items[-1][1], line)):
            items[-1][1].append(line)
        else:
            items.append(("", [line]))
    return items


def _begins_instruction(before: Cell, line: Line) -> bool:
    first, last = before[0], before[-1]
    if not text_of(before) or " " not in line.text or _DATUM.match(line.text):
        return False
    if line.marker:
        return bool(first.marker) and (line.indent or 0) <= (first.indent or 0) + 8
    if first.marker or last.text.endswith(":") or not line.text[0].isalnum():
        return False
    if last.text.endswith(",") and not (line.text[0].isupper() and is_instruction(line.text)):
        return False
    if last.room is not None and last.text.rpartition(" ")[2] in words("leading"):
        return False
    if line.text[0].islower() and not first.text[:1].islower():
        return False
    return line.joins is False or line.after_break or last.text.endswith(".")


def _parted(cell: Cell, separators: tuple[str, ...]) -> Cell:
    lines = []
    for line in cell:
        first, *rest = re.split("|".join(map(re.escape, separators)), line.text)
        lines.append(replace(line, text=first.strip()))
        lines += (replace(line, text=text.strip(), marker="", joins=False) for text in rest)
    return lines


def _without_arrows(cell: Cell) -> Cell:
    """`Stop it → Go on` are two steps, as both are instructions; `File → Open` is a menu."""
    if len(cell) != 1 or take_number(cell[0])[0]:
        return cell
    parts = _parted(cell, ARROWS)
    # A verb by itself may be a menu's entry too, but that has a capital and does not stand first.
    texts = [parts[0].text.lower(), *(part.text for part in parts[1:])]
    verbs = sum(text in words("imperatives") for text in texts)
    if verbs + sum(is_instruction(part.text) for part in parts) < 2:
        return cell
    return [replace(part, marker="-") for part in parts]


def _between_rules(cell: Cell) -> list[tuple[str, Cell]]:
    items: list[tuple[str, Cell]] = [("", [])]
    for line in cell:
        if is_rule(line):
            items[-1][1].append(replace(line, text="", marker="", joins=False))
            items.append(("", []))
        else:
            items[-1][1].append(line)
    return items


def after_result_label(line: Line) -> Line | None:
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
        if result := after_result_label(line):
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


def _is_repeated(result: Line, action: Cell, steps: list[Step]) -> bool:
    """Whether the cell of actions has this result too. A short one must be a whole result there."""
    if result.whole and is_short(result.whole):
        return any(result.text == own.text for step in steps for own in step.expected)
    return result.whole in text_of(action)


def _merge_origins(kept: Cell, repeated: Cell) -> None:
    """Text that an export gives twice is written once, and stands for both."""
    if kept:
        origins = (origin for line in (kept[-1], *repeated) for origin in line.origins)
        kept[-1] = replace(kept[-1], origins=tuple(origins))
