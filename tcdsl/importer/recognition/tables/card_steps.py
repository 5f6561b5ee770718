"""Makes steps of the values of a card."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables.found import Case, is_filled, lines_in
from tcdsl.importer.recognition.tables.lists import has_results_inside, is_list, steps_in
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role, key_of
from tcdsl.importer.recognition.tables.runs import tells_of_a_run
from tcdsl.importer.recognition.tables.voice import is_instruction
from tcdsl.importer.sources.cells import Cell, text_of

_DATE = re.compile(r"[0-9]{1,4}[./-] ?[0-9]{1,2}[./-] ?[0-9]{1,4}")
_OF_STEPS = (Role.ACTION, Role.EXPECTED)


def take_steps_from_card(case: Case, mapping: Mapping) -> None:
    """Labels such as `Procedure` and `Expected result` hold the steps of a case that has no table."""
    _settle_loose_labels(case)
    _settle_dates(case)
    _settle_guesses(case)
    _take_list_as_action(case)
    _take_unknown_as_action(case)
    roles = {value.role for value in case.values if text_of(value.lines)}
    _settle_ambiguous(case, roles)
    _take_goal_as_expected(case, mapping)
    action, expected = lines_in(case.values, Role.ACTION), lines_in(case.values, Role.EXPECTED)
    if case.steps:
        if not any(step.expected for step in case.steps):
            case.steps[-1].expected = expected
            case.is_prose = case.is_prose and not expected
            case.values = [value for value in case.values if value.role is not Role.EXPECTED]
        return
    if not text_of(action) and text_of(expected):
        goals = [value for value in case.values if value.role is Role.GOAL and text_of(value.lines)]
        for value in goals[-1:]:
            value.role, action = Role.ACTION, value.lines
    is_described = case.is_called or len(roles) > 1 or bool(case.heading and is_list(action))
    if not (text_of(expected) or text_of(action)) or not is_described:
        return
    pairs = _pairs(case)
    for action, expected in pairs:
        case.steps += steps_in(action, expected, mapping, is_whole_case=len(pairs) == 1)
    case.values = [value for value in case.values if value.role not in _OF_STEPS]
    case.is_prose = not (case.is_called or any(step.expected for step in case.steps))


def _settle_loose_labels(case: Case) -> None:
    """`Date of the test procedure` is no procedure where the card has one by that name."""
    listed = {value.role for value in case.values if not value.is_loose and not value.is_guess}
    for value in case.values:
        if value.is_loose and (value.role in listed or not text_of(value.lines)):
            value.role = Role.TODO
        elif value.is_loose and value.role is not Role.RESULT:
            case.doubts.append(f"“{value.label}” is taken as `{value.role}`")


def _settle_dates(case: Case) -> None:
    """`Execution: 2024-05-01` says when, not how."""
    for value in case.values:
        if value.role is Role.ACTION and _DATE.fullmatch(text_of(value.lines)):
            value.role = Role.OUTCOME


def _take_unknown_as_action(case: Case) -> None:
    """In a card that has a result but no action, an instruction is that under any label."""
    if case.steps or case.text(Role.ACTION) or case.text(Role.INPUT):
        return
    sentences = [value for value in case.unknown if len(text_of(value.lines).split()) > 3]
    orders = [value for value in sentences if is_instruction(text_of(value.lines))]
    if not case.text(Role.GOAL):
        orders = orders or [value for value in sentences if value.is_guess]
    if orders and case.text(Role.EXPECTED):
        case.values.insert(0, replace(orders[0], role=Role.ACTION, is_guess=False))
        case.used_up += orders[0].heads
        case.doubts.append(f"“{orders[0].label}” is taken as `action`")


def _settle_guesses(case: Case) -> None:
    """A list with no known label is the steps only if nothing else is, and this is plainly a case."""
    guesses = [value for value in case.values if value.is_guess]
    known = [value for value in case.values if not value.is_guess]
    is_case = case.is_called or bool(case.text(Role.EXPECTED))
    is_case = is_case or bool(case.heading and case.heading.is_among_cases)
    is_case = is_case or any(has_results_inside(value.lines) for value in guesses)
    if case.steps or text_of(lines_in(known, Role.ACTION)) or not is_case:
        case.values = known
    elif guesses:
        case.doubts.append("a numbered list is taken as the steps")


def _take_list_as_action(case: Case) -> None:
    """A `Description` or `Scenario` that is a numbered list holds the steps, if nothing else does."""
    if case.steps or case.text(Role.ACTION) or is_list(lines_in(case.values, Role.INPUT)):
        return
    if not case.is_called:
        return
    for value in case.values:
        if value.role in (Role.GOAL, Role.TITLE) and is_list(value.lines):
            value.role = Role.ACTION
            case.doubts.append(f"“{value.label}” is taken as `action`")
            return


def _settle_ambiguous(case: Case, roles: set[Role]) -> None:
    for value in case.values:
        if value.role is Role.INPUT:
            value.role = Role.DATA if Role.ACTION in roles or case.steps else Role.ACTION
        elif value.role is Role.RESULT:
            text = text_of(value.lines)
            is_outcome = Role.EXPECTED in roles or case.steps or len(text.split()) < 3
            is_outcome = is_outcome or tells_of_a_run(text)
            value.role = Role.OUTCOME if is_outcome else Role.EXPECTED
            if not is_outcome:
                case.doubts.append(f"“{value.label}” is taken as `expected`")


def _take_goal_as_expected(case: Case, mapping: Mapping) -> None:
    """Where `Result` is what a run gave, and nothing is expected, it was compared with the goal."""
    if case.steps or case.text(Role.EXPECTED) or not case.text(Role.ACTION):
        return
    stated = [(value, mapping.label_role(value.label)) for value in case.values]
    if not any(role is Role.RESULT and text_of(value.lines) for value, role in stated):
        return
    for value, role in stated:
        if value.role is role is Role.GOAL and key_of(value.label) not in mapping.labels:
            value.role = Role.EXPECTED
            case.doubts.append(f"“{value.label}” is taken as `expected`")
            return


def _pairs(case: Case) -> list[tuple[Cell, Cell]]:
    """Each action with its expected result. A card may have several of both, in turn."""
    pairs: list[tuple[Cell, Cell]] = []
    roles = [value.role for value in case.values if value.role in _OF_STEPS]
    is_for_all = roles[:1] == [Role.EXPECTED] and roles.count(Role.EXPECTED) == 1
    # If a result stands last, so does each: one in front of all actions is a step of its own.
    has_results_last = roles[-1:] == [Role.EXPECTED]
    for value in case.values:
        if value.role in _OF_STEPS:
            case.used_up += (line for line in value.lines if not is_filled([line]))
            action, expected = pairs[-1] if pairs else ([], [])
            is_whole = bool(expected and (action or has_results_last)) and not is_for_all
            if not pairs or (value.role is Role.ACTION and is_whole):
                pairs.append(([], []))
            lines = (line for line in value.lines if is_filled([line]))
            pairs[-1][value.role is Role.EXPECTED].extend(lines)
    return pairs
