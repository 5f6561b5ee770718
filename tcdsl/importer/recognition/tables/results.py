"""Gives an expected result that is meant for a whole case to its last step."""

from dataclasses import replace
from itertools import pairwise

from tcdsl.importer.recognition.tables.found import Case, Step, Value
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.recognition.tables.voice import is_expectation
from tcdsl.importer.sources.cells import Cell, text_of

_LOWERED = "the expected result begins in the case's first row, and is taken to follow this step"
_MAY_RUN_ON = (
    'the expected result may go on in the next step; if it does, map `results = "last step"`'
)


def settle_rows(cases: list[Case], *, is_catalogue: bool) -> None:
    """Where each case of a catalogue has one result, from its first row on, that is the case's.

    In any other table, a sentence that seems to run over two rows is only marked.
    """
    long = [c for c in cases if len(c.steps) > 1 and any(step.expected for step in c.steps)]
    cut = [a for case in long for a, b in pairwise(case.steps) if _is_cut(a.expected, b.expected)]
    if is_catalogue and (cut or len(long) > 1) and all(map(_has_one_result, long)):
        for case in long:
            _lower(case)
            case.steps[-1].doubts.append(_LOWERED)
    else:
        for step in cut:
            step.doubts.append(_MAY_RUN_ON)


def expect_postconditions(cases: list[Case], mapping: Mapping) -> None:
    """Where no case has an expected result, what is to hold afterwards is one. Tidying up is not."""
    if any(step.expected for case in cases for step in case.steps):
        return
    for case in (case for case in cases if case.steps):
        for value in list(case.values):
            label = key_of(value.label)
            is_told = label in words("tidying") or label in mapping.labels or label in mapping.heads
            if value.role is Role.POSTCONDITIONS and text_of(value.lines) and not is_told:
                case.steps[-1].expected += value.lines
                case.steps[-1].doubts.append(f"“{value.label}” is taken as `expected`")
                case.values.remove(value)


def place_as_taught(case: Case, mapping: Mapping) -> None:
    """Does what the mapping's `results` says."""
    if len(case.steps) < 2:
        return
    if mapping.results == "last step":
        _lower(case)
    elif mapping.results == "last item" and not case.steps[-1].expected:
        result = case.steps.pop()
        _expect(case.steps[-1], result)
    elif mapping.results == "wording":
        kept = case.steps[:1]
        for item in case.steps[1:]:
            if is_expectation(text_of(item.action)) and not item.expected:
                _expect(kept[-1], item)
            else:
                kept.append(item)
        case.steps = kept


def _expect(step: Step, result: Step) -> None:
    """What was taken for a step is the result of the one before."""
    step.expected = [*step.expected, *result.action]
    step.others += result.others
    step.doubts += result.doubts


def _has_one_result(case: Case) -> bool:
    rest = ((a.expected, b.expected) for a, b in pairwise(case.steps) if b.expected)
    return _is_capital(case.steps[0]) and all(_may_go_on(above, below) for above, below in rest)


def _is_capital(step: Step) -> bool:
    """Whether its result begins like a sentence. If none does, a small letter says nothing."""
    return text_of(step.expected)[:1].isupper()


def _may_go_on(above: Cell, below: Cell) -> bool:
    text = text_of(above)
    if not text or text.endswith((".", "!", "?", ":")) or not text_of(below) or below[0].marker:
        return False
    return below[0].text[:1].islower() or _ends_open(text)


def _is_cut(above: Cell, below: Cell) -> bool:
    text = text_of(above)
    is_long_start = text[:1].isupper() and len(text.split()) > 5
    return _may_go_on(above, below) and (is_long_start or _ends_open(text))


def _ends_open(text: str) -> bool:
    return text.rpartition(" ")[2] in words("leading")


def _lower(case: Case) -> None:
    """Also mends the sentences that were wrapped by hand, in the result and in other columns."""
    result: Cell = []
    for step in case.steps:
        result += _going_on(result, step.expected)
        step.expected = []
    case.steps[-1].expected = result
    values: list[Value] = []
    above: dict[str, Value] = {}
    for value in case.values:
        start = above.get(value.label) if value.repeats_label else None
        if start and _may_go_on(start.lines, value.lines):
            start.lines = start.lines + _going_on(start.lines, value.lines)
        else:
            values.append(value)
            above[value.label] = value
    case.values = values


def _going_on(above: Cell, below: Cell) -> Cell:
    return [replace(below[0], joins=True), *below[1:]] if _may_go_on(above, below) else below
