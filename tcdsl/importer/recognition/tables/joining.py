"""Joins the parts of a case that stand in several tables under one ID."""

from tcdsl.importer.recognition.tables.found import Case
from tcdsl.importer.recognition.tables.roles import Role, key_of
from tcdsl.importer.sources.cells import text_of

_NAMES = (Role.ID, Role.TITLE)
_JOINED = "this case is put together from several places that have its ID"


def joined(cases: list[Case]) -> list[Case]:
    """A part with no action goes into the only case of that ID that has one, in another layout."""
    by_id: dict[str, list[Case]] = {}
    for case in cases:
        name = key_of(case.stated_id)
        # Two tables may both count from 1.
        if name and not name.isdigit() and _has_action(case):
            by_id.setdefault(name, []).append(case)
    kept = []
    for case in cases:
        wholes = by_id.get(key_of(case.stated_id), [])
        is_part = not (_has_action(case) or case.is_listed) and bool(case.values)
        if is_part and len(wholes) == 1 and case.labels != wholes[0].labels:
            _add_part(wholes[0], case)
        else:
            kept.append(case)
    return kept


def _has_action(case: Case) -> bool:
    return not case.is_listed and any(text_of(step.action) for step in case.steps)


def _add_part(case: Case, part: Case) -> None:
    """What is not taken from the part is left for the TODOs."""
    values = [value for value in part.values if value.role not in _NAMES]
    for value in part.values:
        if value.role in _NAMES and text_of(value.lines) == case.text(value.role):
            case.used_up += value.lines
        elif value.role is Role.TITLE and not (case.text(Role.TITLE) or _is_titled(case)):
            values.append(value)
    last = case.steps[-1]
    for step in part.steps:
        if text_of(step.expected) == text_of(last.expected):
            case.used_up += step.expected
        else:
            last.expected = [*last.expected, *step.expected]
        last.others += step.others
    case.values += values
    case.used_up += part.used_up
    case.long_labels += part.long_labels
    case.doubts.append(_JOINED)


def _is_titled(case: Case) -> bool:
    return bool(case.heading and case.heading.title)
