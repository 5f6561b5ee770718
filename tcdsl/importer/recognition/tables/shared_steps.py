"""For `steps = "shared"`: gives steps that are written once to all the cases that they are for."""

import re

from tcdsl.importer.recognition.tables.found import Case, Step
from tcdsl.importer.sources.cells import text_of

_WORDS_OF_A_POINTER = 5
"""Such as `same as B-2`."""


def share_steps(cases: list[Case]) -> None:
    """For the cases of one table. Each keeps its own expected results, behind the last step."""
    for run in _runs(cases):
        steps = [step for case in run for step in _actions(case)]
        for case in run if len(run) > 1 else ():
            _take(case, steps, "the list of steps runs down past several cases, which share it")
    named = {case.stated_id: case for case in cases if case.stated_id}
    for case in cases:
        own = _actions(case)
        found = re.findall(r"[\w.-]*\w", text_of(own[0].action)) if len(own) == 1 else []
        other = named.get(found[-1]) if 1 < len(found) <= _WORDS_OF_A_POINTER else None
        if other and other is not case and not found[-1].isdigit() and _actions(other):
            case.used_up += own[0].action
            _take(case, _actions(other), f"the source has “{text_of(own[0].action)}” for the steps")


def _actions(case: Case) -> list[Step]:
    return [step for step in case.steps if step.action]


def _runs(cases: list[Case]) -> list[list[Case]]:
    """A numbered list goes on through each case that has its next number, or no action."""
    runs: list[list[Case]] = []
    following = ""
    for case in cases:
        numbers = [step.number for step in _actions(case)]
        if following and numbers[:1] in ([], [following]):
            runs[-1].append(case)
        else:
            runs.append([case])
        if numbers:
            following = str(int(numbers[-1]) + 1) if numbers[-1].isdigit() else ""
    return runs


def _take(case: Case, steps: list[Step], doubt: str) -> None:
    copies = [Step(step.number, list(step.action)) for step in steps]
    for own in case.steps:
        copies[-1].expected += own.expected
        copies[-1].others += own.others
        copies[-1].doubts += own.doubts
    case.steps = copies
    case.doubts.append(doubt)
