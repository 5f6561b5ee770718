"""Makes steps of the values of a card."""

from tcdsl.importer.recognition.tables.found import Case, is_filled, lines_in
from tcdsl.importer.recognition.tables.lists import is_list, steps_in
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Cell, text_of


def take_steps_from_card(case: Case, mapping: Mapping) -> None:
    """Labels such as `Procedure` and `Expected result` hold the steps of a case that has no table."""
    roles = {value.role for value in case.values if text_of(value.lines)}
    for value in case.values:
        if value.role is Role.INPUT:
            value.role = Role.DATA if Role.ACTION in roles or case.steps else Role.ACTION
        elif value.role is Role.RESULT:
            is_outcome = (
                Role.EXPECTED in roles or case.steps or len(text_of(value.lines).split()) < 3
            )
            value.role = Role.OUTCOME if is_outcome else Role.EXPECTED
            if not is_outcome:
                case.doubts.append(f"“{value.label}” is taken as `expected`")
    if case.steps:
        if not any(step.expected for step in case.steps):
            case.steps[-1].expected = lines_in(case.values, Role.EXPECTED)
            case.values = [value for value in case.values if value.role is not Role.EXPECTED]
        return
    action, expected = lines_in(case.values, Role.ACTION), lines_in(case.values, Role.EXPECTED)
    if not text_of(action) and text_of(expected):
        for value in [value for value in case.values if value.role is Role.GOAL][-1:]:
            value.role, action = Role.ACTION, value.lines
    is_described = case.is_named or len(roles) > 1 or bool(case.heading and is_list(action))
    if not (text_of(expected) or text_of(action)) or not is_described:
        return
    pairs: list[tuple[Cell, Cell]] = []
    for value in case.values:
        lines = [line for line in value.lines if is_filled([line])]
        if value.role in (Role.ACTION, Role.EXPECTED):
            case.used_up += (line for line in value.lines if not is_filled([line]))
            if not pairs or (value.role is Role.ACTION and pairs[-1][1] and pairs[-1][0]):
                pairs.append(([], []))
            pairs[-1][value.role is Role.EXPECTED].extend(lines)
    for action, expected in pairs:
        bulleted = len(action) > 1 and all(line.marker in ("-", "•") for line in action)
        case.steps += steps_in(action, expected, by_line=mapping.steps == "line" or bulleted)
    case.values = [v for v in case.values if v.role not in (Role.ACTION, Role.EXPECTED)]
    case.is_prose = not (case.is_named or any(step.expected for step in case.steps))
