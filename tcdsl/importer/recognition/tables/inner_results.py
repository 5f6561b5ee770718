"""Finds the expected results of a case that has them only among its actions."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables.found import Case, Step
from tcdsl.importer.recognition.tables.lists import ARROWS
from tcdsl.importer.recognition.tables.roles import Role, listed_role
from tcdsl.importer.recognition.tables.voice import is_check, is_expectation
from tcdsl.importer.sources.cells import Line

_LABEL = re.compile(r"\s(?=([^\W\d_]+(?: [^\W\d_]+)?):\s*(\S.*))")
_ARROW = re.compile(rf"(?:^|\s)(?:{'|'.join(ARROWS)})\s*")
_SENTENCE = re.compile(r"(?<=[^\W\d]{3}[.!])\s(?=[A-ZÄÖÜ])")
_BY_WORDS = "the source has no place for expected results; this one is told by its words"


def take_inner_results(cases: list[Case]) -> None:
    """A label or an arrow counts in any case with no result; the wording, only if none has one."""
    bare = [case for case in cases if not any(step.expected for step in case.steps)]
    for step in (step for case in bare for step in case.steps):
        _take_announced(step)
    if not any(step.expected for case in cases for step in case.steps):
        for case in cases:
            _take_by_words(case)


def _take_announced(step: Step) -> None:
    for at, line in enumerate(step.action):
        if (parts := _at_label(line) or _at_arrow(line)) and (at or parts[0]):
            _part(step, at, *parts)
            return


def _at_label(line: Line) -> tuple[str, str] | None:
    for match in _LABEL.finditer(line.text):
        before = line.text[: match.start()]
        if listed_role(match[1]) is Role.EXPECTED and before.endswith((".", ";", ",", " -", " –")):
            return before.rstrip(" -–,;"), match[2]
    return None


def _at_arrow(line: Line) -> tuple[str, str] | None:
    arrows = list(_ARROW.finditer(line.text))
    if not arrows:
        return None
    before, after = line.text[: arrows[-1].start()], line.text[arrows[-1].end() :]
    return (before, after) if is_expectation(after) else None


def _part(step: Step, at: int, action: str, result: str) -> None:
    """The step's results begin inside this line of its action."""
    line = step.action[at]
    step.expected = [replace(line, text=result, marker="", joins=False), *step.action[at + 1 :]]
    step.action = step.action[:at] + ([replace(line, text=action)] if action else [])


def _take_by_words(case: Case) -> None:
    """What an action ends in is its result, from the first sentence on that only checks follow."""
    for step in case.steps:
        start = None
        for at, offset, sentence in reversed(_sentences(step)):
            if not is_check(sentence):
                break
            start = at, offset
        if start is None or (start == (0, 0) and len(case.steps) == 1):
            continue
        at, offset = start
        text = step.action[at].text
        _part(step, at, text[:offset].rstrip(), text[offset:])
        step.doubts.append(_BY_WORDS)


def _sentences(step: Step) -> list[tuple[int, int, str]]:
    """Each with the index of the line that it begins in, and its offset there."""
    found: list[tuple[int, int, str]] = []
    for at, line in enumerate(step.action):
        offset = 0
        for sentence in _SENTENCE.split(line.text):
            is_wrapped = line.joins is not False and not line.marker and offset == 0
            if found and is_wrapped and not found[-1][2].endswith((".", "!")):
                found[-1] = (*found[-1][:2], f"{found[-1][2]} {sentence}")
            else:
                found.append((at, offset, sentence))
            offset += len(sentence) + 1
    return found
