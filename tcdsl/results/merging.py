"""Several forms that are one run: an unfinished form and its completion, or merged forms."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from tcdsl.model.case import Case
from tcdsl.model.content import Bounds, Record
from tcdsl.model.keys import (
    STEP_TIME,
    is_blank_key,
    is_remark_key,
    makes_a_run,
    protocol_key,
    record_key,
    step_key,
    step_of_key,
)
from tcdsl.model.verdicts import Answer
from tcdsl.model.walk import walk_case
from tcdsl.results.binding import binding_of
from tcdsl.results.runs import LOG_FIELDS, Answers, Run

_EXTENSIBLE_KEYS = {protocol_key(name) for name in (*LOG_FIELDS, "tester", "others", "onboard")}
_WHEN_KEYS = tuple(protocol_key(name) for name in ("date", "start", "end"))
_BEST_FIRST = (Answer.SKIPPED, Answer.SEEN, Answer.UNSEEN, Answer.OK, Answer.OK_WITH_REMARKS)
"""A step that one tester did not perform and the other did is no conflict."""


def completes(run: Run, other: Run) -> bool:
    """Whether `run` is the form of `other` with something added and nothing changed."""
    if binding_of(run) != binding_of(other) or run.evidence is not other.evidence:
        return False
    if run.basis != other.basis:
        return False
    for key, value in other.answers.items():
        if key == protocol_key("end") and _went_on(run, other):
            continue
        own = run.answers.get(key)
        is_extensible = key in _EXTENSIBLE_KEYS or is_remark_key(key)
        is_extended = is_extensible and own is not None and str(value) in str(own)
        if own != value and not is_extended:
            return False
    if run.answers != other.answers:
        return True
    return set(other.additions) < set(run.additions)


def _went_on(run: Run, other: Run) -> bool:
    """Whether further answers have moved the end on, as each does in the cab form."""
    if not (other.time and run.end and other.end):
        return False
    added = run.answers.keys() - other.answers.keys()
    return run.end >= other.end and any(map(makes_a_run, added))


def completed(run: Run, unfinished: Sequence[Run]) -> Run:
    """It is still the test of its first form: with that one's requirements, and all findings."""
    additions = list(run.additions)
    for other in unfinished:
        additions += [addition for addition in other.additions if addition not in additions]
    first = min(unfinished, key=lambda other: len(other.answers))
    comparisons = [each for other in (*unfinished, run) for each in other.comparisons]
    return replace(
        run.compared(comparisons),
        replaces=tuple(other.id for other in unfinished),
        additions=tuple(additions),
        requirements=run.requirements if first.requirements is None else first.requirements,
    )


def merged(id: str, members: Sequence[Run], case: Case | None) -> Run:
    """One run with the answers of all. Where they differ, the worse counts."""
    ordered = sorted(members, key=lambda run: (run.date or date.min, run.time, run.id))
    bounds = _bounds_by_key(case) if case else {}
    answers: Answers = {}
    for run in ordered:
        for key, value in run.answers.items():
            if key in _WHEN_KEYS:
                continue
            if key not in answers or answers[key] == value:
                answers[key] = value
            elif key.startswith(STEP_TIME):
                answers[key] = _step_time(ordered, key)
            elif key in bounds:
                answers[key] = _worse_value(answers[key], value, bounds[key])
            elif is_blank_key(key):
                answers[key] = _joined(answers[key], value, key)
            else:
                answers[key] = max(str(answers[key]), str(value), key=_badness)
    # An undated member comes first, so the whole is then undated as well.
    for key in _WHEN_KEYS[:2]:
        if key in ordered[0].answers:
            answers[key] = ordered[0].answers[key]
    return replace(
        ordered[-1].compared(()),
        id=id,
        answers=answers,
        additions=(),
        file="",
        files=(),
        faults=(),
        replaces=(),
        members=tuple(ordered),
    )


def _bounds_by_key(case: Case) -> dict[str, Bounds]:
    bounds = {}
    for element, _ in walk_case(case):
        if isinstance(element, Record) and element.bounds:
            bounds[record_key(element.name)] = element.bounds
    return bounds


def _worse_value(first: str | float, second: str | float, bounds: Bounds) -> str | float:
    """A value beyond the bound, else one that cannot be read, else the later."""
    for value in (first, second):
        if isinstance(value, float) and not bounds.admit(value):
            return value
    return first if isinstance(first, str) else second


def _step_time(runs: Sequence[Run], key: str) -> str | float:
    """Of the times that can be read, the one noted with the worst verdict; of equals, the first."""
    step = step_of_key(key)

    def weight(run: Run) -> tuple[bool, bool, tuple[bool, int]]:
        verdict = " ".join(run.ticks(step_key(step)))
        return bool(run.step_time(step)), bool(verdict), _badness(verdict)

    return max((run for run in runs if key in run.answers), key=weight).answers[key]


def _joined(first: str | float, second: str | float, key: str) -> str:
    separator = "\n" if is_remark_key(key) else "; "
    if str(second) in str(first).split(separator):
        return str(first)
    return f"{first}{separator}{second}"


def _badness(ticks: str) -> tuple[bool, int]:
    """A nok is the worst; then comes what is unclear; then the known answers."""
    rank = _BEST_FIRST.index(Answer(ticks)) if ticks in _BEST_FIRST else len(_BEST_FIRST)
    if ticks == Answer.NOK:
        rank += 1
    return Answer.NOK in ticks.split(), rank
