"""Takes out what only looks like a case, as the document's other cases show."""

from tcdsl.importer.recognition.tables.found import Case
from tcdsl.importer.recognition.tables.roles import Role, key_of


def sifted(cases: list[Case]) -> list[Case]:
    cases = _without_prose(_without_summaries(cases))
    _drop_group_headings(cases)
    return cases


def _without_prose(cases: list[Case]) -> list[Case]:
    """Beside real cases, a chapter such as `Procedure` or a table of tasks is none."""
    real = [case for case in cases if not case.is_prose]
    return cases if len(real) * 2 < len(cases) else real


def _without_summaries(cases: list[Case]) -> list[Case]:
    """An overview or a protocol names cases that are described elsewhere."""
    described = {name for case in cases if not case.is_listed for name in _names(case)}
    return [case for case in cases if not (case.is_listed and _is_among(case, described))]


def _names(case: Case) -> set[str]:
    names = [case.text(Role.ID), case.text(Role.TITLE)]
    if case.heading:
        names += case.heading.id, case.heading.title
    return {name.casefold() for name in names if key_of(name)}


def _is_among(case: Case, names: set[str]) -> bool:
    # Two tables may both count from 1.
    return any(not name.isdigit() for name in _names(case) & names)


def _drop_group_headings(cases: list[Case]) -> None:
    """Where many cases have no heading, those that there are stand over groups of them."""
    are_few = sum(case.heading is None for case in cases) * 3 > len(cases)
    for case in cases:
        heading = case.heading
        if heading and not heading.id and case.text(Role.GOAL):
            case.heading = None if are_few or heading.is_over_cases else heading
