"""Names that must be unique, because files and answers are found by them."""

from collections.abc import Iterator

from tcdsl.catalogue.loader import Catalogue
from tcdsl.checks.registry import Finding, Subject, catalogue_rule, rule
from tcdsl.model.case import Step
from tcdsl.model.content import Record
from tcdsl.model.diagnostic import Label, Severity, Span


@catalogue_rule("duplicate-id", Severity.ERROR, fixed=True)
def duplicate_id(catalogue: Catalogue) -> Iterator[Finding]:
    """Two cases have the same ID, or one has an ID that another had `formerly`.

    Letter case makes no difference, because it makes none to file names on Windows. Filled forms
    are matched to their case by these names.
    """
    cases = [resolved.case for resolved in catalogue.resolved.values() if resolved.case]
    names = [(case.id, case.span) for case in cases]
    names += [(e.text.value, e.text.span) for case in cases for e in case.entries("formerly")]
    seen: dict[str, Span] = {}
    for name, span in names:
        first = seen.setdefault(name.casefold(), span)
        if first.file != span.file and name.strip("-–"):
            related = (Label(first, "also here"),)
            yield Finding(span, f"`{name}` names two cases", "give each its own ID", related)


@rule("duplicate-step", Severity.ERROR, fixed=True)
def duplicate_step(subject: Subject) -> Iterator[Finding]:
    """Two steps have the same number, so their verdicts could not be told apart."""
    seen: dict[str, Step] = {}
    numbers = {step.number for step in subject.case.steps}
    for step in subject.case.steps:
        first = seen.setdefault(step.number, step)
        if first is not step and (first.uses or step.uses):
            yield _clash_with_a_block(first, step)
        elif first is not step:
            hint = "`tcdsl fmt --renumber` numbers the steps again"
            if step.number.isdigit() and (after := str(int(step.number) + 1)) not in numbers:
                hint = f"step {after} is missing; {hint}"
            related = (Label(first.span, "first here"),)
            yield Finding(step.span, f"step {step.number} appears twice", hint, related)


def _clash_with_a_block(first: Step, second: Step) -> Finding:
    """Reported in the case's own file, where a number can be changed without harm to other cases."""
    other, from_block = (first, second) if second.uses else (second, first)
    span = other.uses[-1].span if other.uses else other.span
    message = f"step {other.number} appears twice: a block's step gets this number too"
    related = (Label(from_block.span, "the block's step"), *from_block.uses)
    return Finding(span, message, "give this step a number that the block does not take", related)


@rule("duplicate-record", Severity.ERROR, fixed=True)
def duplicate_record(subject: Subject) -> Iterator[Finding]:
    """Two blanks of a case have the same name, so their values could not be told apart.

    A record from a block is qualified by its step: the block can be used once in each step.
    """
    seen: dict[str, Record] = {}
    for record, _ in subject.placed:
        if isinstance(record, Record):
            first = seen.setdefault(record.name.casefold(), record)
            if first is not record:
                place, other = record.declaration, first.declaration
                related = (*place.uses, Label((other.uses or [other])[0].span, "first here"))
                message = f"the record `{place.value}` appears twice"
                yield Finding(place.span, message, "give each its own name", related)
