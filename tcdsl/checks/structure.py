"""What a complete case has."""

import re
from collections.abc import Iterator

from tcdsl.checks.registry import Finding, Subject, file_rule, rule
from tcdsl.language.step_mentions import (
    canonical_number,
    enclosing_numbers,
    has_word_for_step,
    step_mentions,
)
from tcdsl.language.syntax import HEADING, ITEM, Node, SourceFile, descend
from tcdsl.model.diagnostic import Severity, Span
from tcdsl.model.spelling import natural_key

_HOLDERS = frozenset(
    {"history", "preconditions", "step", "check", "postconditions", "protocol", "flow"}
    | {"if", "optional", "block", HEADING}
)
_GAP_HINT = (
    "add the step if it was lost; if the numbers are fixed, "
    "keep them and write `# tcdsl: allow missing-step` above this line"
)
_ORDER_HINT = (
    "move the step to its place; if the order is meant, "
    "write `# tcdsl: allow missing-step` above this line"
)


@file_rule("missing-step", Severity.WARNING, needs_intact=True)
def missing_step(document: SourceFile) -> Iterator[Finding]:
    """The step numbers have a gap or are out of order, so a reader will think a page is lost.

    Steps count from 1 (or 0), in a case and in a block. `3a` and `3.1` may follow `2` or `3`.

    Filled forms, recordings and other documents name a step by its number. Where they exist,
    keep the numbers: allow the gap with a comment, or set `missing-step = "off"` under
    `[severity]`. In a draft that nothing points to yet, `tcdsl fmt --renumber` closes the gaps.
    """
    if document.testcase:
        yield from _gaps(document.nodes)
    for node in document.nodes:
        if node.kind == "block":
            yield from _gaps(node.children)


def _gaps(nodes: tuple[Node, ...]) -> Iterator[Finding]:
    steps = [node for node in nodes if node.kind == "step"]
    numbers = [canonical_number(step.label) for step in steps]
    if len(set(numbers)) < len(numbers):
        return
    majors = {_major(number) for number in numbers}
    before = "0"
    for step, number in zip(steps, numbers, strict=True):
        expected = _major(before) + 1
        if natural_key(number) < natural_key(before):
            yield Finding(step.span, f"step {number} follows step {before}", _ORDER_HINT)
        elif _major(number) > expected and expected not in majors:
            yield Finding(step.span, f"step {expected} is missing", _GAP_HINT)
        before = number


def _major(number: str) -> int:
    return int(re.split(r"\D", number)[0])


@rule("unknown-step", Severity.WARNING, needs_intact=True)
def unknown_step(subject: Subject) -> Iterator[Finding]:
    """A text points to a step that the case does not have. The history may: it tells of the past."""
    if not has_word_for_step(subject.prose):
        return
    numbers = {name for step in subject.case.steps for name in enclosing_numbers(step.number)}
    past = {
        id(text) for revision in subject.case.history for text in (revision.steps, revision.change)
    }
    for text in subject.texts:
        for number, start in step_mentions(text.value):
            if canonical_number(number) not in numbers and id(text) not in past:
                span = text.locate(start, len(number))
                yield Finding(span, f"there is no step {number}", "correct the number", text.uses)


@rule("missing-interface", Severity.WARNING)
def missing_interface(subject: Subject) -> Iterator[Finding]:
    """The form would not say on which device the checkpoints are seen. A `-` says that there is none."""
    for check in subject.case.checks():
        if check.interfaces is None:
            hint = "add one, such as `DMI`, or `-` for none"
            yield Finding(check.span, "these checkpoints name no interface", hint, check.uses)


@rule("missing-goal", Severity.WARNING, needs_intact=True)
def missing_goal(subject: Subject) -> Iterator[Finding]:
    """An assessor must be told what the case is meant to show."""
    if not any(goal.text.value or goal.children for goal in subject.case.entries("goal")):
        yield Finding(subject.case.span, "the case has no goal", "add `goal: …` to its header")


@file_rule("empty-section", Severity.WARNING, needs_intact=True)
def empty_section(document: SourceFile) -> Iterator[Finding]:
    """A section, heading or item has nothing in it, or a case has no steps.

    Often the lines that belong under it are not indented, and so are not its own: items level
    with "RBC (zur Info):" are checkpoints, not information.
    """
    for node in descend(document.nodes):
        if node.children or node.continued:
            continue
        if node.kind in _HOLDERS:
            hint = "indent the lines that belong to it, or remove it"
            yield Finding(node.span, "nothing stands under this line", hint)
        elif node.kind in (ITEM, "note", "caution", "speed") and not (
            node.text and node.text.value
        ):
            yield Finding(node.span, "this line has no text", "complete or remove it")
    if not any(line.strip() for line in document.lines):
        yield Finding(Span(document.file), "the file is empty", "restore or delete it")
    if document.testcase and all(node.kind != "step" for node in document.nodes):
        yield Finding(document.testcase.span, "the case has no steps", "add `step 1`")


@file_rule("todo", Severity.WARNING)
def todo(document: SourceFile) -> Iterator[Finding]:
    """A `# TODO` comment is left. After an import, it may hold text that is on no form yet."""
    for number, line in enumerate(document.lines, 1):
        if "# TODO" in line and line.lstrip().startswith("# TODO"):
            span = Span(document.file, number, line.index("#") + 1, len("# TODO"))
            yield Finding(
                span, "something is left to do here", "settle it, then delete the comment"
            )
