"""Takes out what only looks like a case, as the document's other cases show."""

import re
from collections import Counter

from tcdsl.importer.recognition.tables.found import Case
from tcdsl.importer.recognition.tables.roles import Role, key_of
from tcdsl.importer.sources.cells import text_of

_MANY = 3


def sifted(cases: list[Case]) -> list[Case]:
    real = _without_prose(_without_summaries([case for case in cases if case.steps]))
    real = _without_strays(real)
    _drop_group_headings(real)
    kept = set(map(id, real + _unwritten(cases, real)))
    return [case for case in cases if id(case) in kept]


def _unwritten(cases: list[Case], real: list[Case]) -> list[Case]:
    """Those that have no step yet, but a name of their own like the real ones."""
    taken = {key_of(case.stated_id or case.text(Role.TITLE)) for case in real}
    shapes = set(map(_shape, real)) - {""}
    found = []
    is_cover = True
    for case in cases:
        is_cover = is_cover and not case.steps
        name = key_of(case.stated_id or case.text(Role.TITLE))
        # A name that stands alone is that of a group, or an empty line of a template.
        says_more = sum(bool(text_of(value.lines)) for value in case.values) > 1
        says_more = says_more or bool(case.heading and case.heading.id and case.heading.title)
        if case.steps or name in taken or (is_cover and not case.stated_id):
            continue
        if says_more and _shape(case) in shapes:
            taken.add(name)
            found.append(case)
    return found


def _shape(case: Case) -> str:
    """That of its ID, such as `a-0`; or else the label of its title."""
    if case.stated_id:
        return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", case.stated_id))
    return next((value.label for value in case.values if value.role is Role.TITLE), "")


def _without_prose(cases: list[Case]) -> list[Case]:
    """Beside real cases, a chapter such as `Procedure` or a table of tasks is none."""
    real = [case for case in cases if not case.is_prose]
    return cases if len(real) * 2 < len(cases) else real


def _without_strays(cases: list[Case]) -> list[Case]:
    """Before or after many cases that are alike, a glossary or a legend of their labels is none."""
    counts = Counter(label for case in cases for label in case.labels if label)
    usual = {label for label, count in counts.items() if count * 2 > len(cases)}
    have_numbers = sum(map(_has_number, cases)) * 2 > len(cases)

    def is_stray(case: Case) -> bool:
        if _has_number(case):
            return False
        if have_numbers and case.stated_id:
            return True
        is_unlike = len(case.labels & usual) * 2 < len(usual)
        return is_unlike and (have_numbers or not any(step.expected for step in case.steps))

    inner = [at for at, case in enumerate(cases) if not is_stray(case)]
    if len(inner) < _MANY or len(inner) < 2 * (len(cases) - len(inner)):
        return cases
    return cases[inner[0] : inner[-1] + 1]


def _has_number(case: Case) -> bool:
    return any(map(str.isdigit, case.stated_id))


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
        if heading is None or heading.id:
            continue
        has_goal = bool(case.text(Role.GOAL))
        is_chapter = heading.is_over_cases and (are_few or has_goal)
        if is_chapter or (are_few and (has_goal or case.text(Role.ID))):
            case.heading = None
