"""Requirement IDs, against the lists and against the case's flow."""

import re
from collections.abc import Iterator

from tcdsl.checks.registry import Finding, Subject, rule
from tcdsl.model.diagnostic import Label, Severity
from tcdsl.model.link import Link, LinkKind, prefix_of
from tcdsl.model.spelling import nearest

_NEAR_MISS = re.compile(r"\b([A-Za-z]{2,20}[0-9]?)[\s.,_:-]{1,3}([0-9]{3})[\s.,_:-]{1,3}([0-9]+)\b")
_ANY_DASH = re.compile("[\u2010-\u2015\u2212\ufe63\uff0d] ?\\w|\\w(?: -|- |-) ?[0-9]").search
_SECTION_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)+")
_CITING = re.compile(
    r"(?i)(^|[(\[]|\b(anf|anforderung(en)?|req|requirements?|siehe|see|vgl|cf|gemäß)[.:]?)"
    r"([\s,;/0-9.]|und|and)*$"
)
_DIGIT_OR_ODD_DASH = re.compile("[0-9\u2010-\u2015\u2212\ufe63\uff0d]").search
_DIGITS = re.compile("[0-9][0-9][0-9]").search


@rule("reference-typo", Severity.WARNING)
def reference_typo(subject: Subject) -> Iterator[Finding]:
    """This is nearly a requirement ID, but is not recognised, so it is missing from the matrix."""
    finder = subject.catalogue.conventions.finder
    prefixes = finder.prefixes
    for text in subject.texts:
        if not _DIGIT_OR_ODD_DASH(text.value):
            continue
        dashed = list(finder.with_other_dashes(text.value)) if _ANY_DASH(text.value) else []
        for start, typed, meant in dashed:
            span = text.locate(start, len(typed))
            message = f"`{typed}` is not read as a reference, because of its dash"
            mend = meant if span.length == len(typed) else None
            yield Finding(span, message, f"did you mean `{meant}`?", text.uses, mend)
        for match in _NEAR_MISS.finditer(text.value) if _DIGITS(text.value) else ():
            meant = ".".join(match.groups()).upper()
            known = match[1].upper() in prefixes or meant.startswith("BTSF")
            if any(start == match.start() for start, _, _ in dashed):
                continue
            if known and all(reference.start != match.start() for reference in text.references):
                span = text.locate(match.start(), len(match[0]))
                message = f"`{match[0]}` is not read as a reference"
                mend = meant if span.length == len(match[0]) else None
                yield Finding(span, message, f"did you mean `{meant}`?", text.uses, mend)


@rule("number-as-reference", Severity.WARNING)
def number_as_reference(subject: Subject) -> Iterator[Finding]:
    """A number in a sentence is also an ID in a requirement list, so it counts as a reference.

    It may be a version or a chapter. Give the list a `prefix`, and cite its IDs with that. A
    number that opens a bracket, or follows a word such as `requirement` or `see`, is not reported.
    """
    for text in subject.texts:
        for reference in text.references:
            id, start = reference.requirement, reference.start
            before = text.value[max(start - 200, 0) : start]
            listed = subject.catalogue.requirements.get(id)
            if listed and _SECTION_NUMBER.fullmatch(id) and not _CITING.search(before):
                hint = (
                    f'give the list a prefix, {{ file = "{listed.span.file}", prefix = "SRS-" }}, '
                    f"and write `SRS-{id}` where the requirement is meant"
                )
                message = f"`{id}` counts as a reference, but may be just a number"
                yield Finding(text.locate(start, len(id)), message, hint, text.uses)


@rule("unknown-requirement", Severity.WARNING)
def unknown_requirement(subject: Subject) -> Iterator[Finding]:
    """The requirement list has IDs with this prefix, but not this one."""
    listed = subject.catalogue.requirements
    for link in subject.links:
        if link.requirement in listed:
            continue
        prefix = prefix_of(link.requirement)
        if own := subject.catalogue.listed_by_prefix.get(prefix):
            chapter = link.requirement.rpartition(".")[0] + "."
            near = nearest(link.requirement, [id for id in own if id.startswith(chapter)] or own, 0)
            message = f"the requirement list has no {link.requirement}"
            yield Finding(link.span, message, f"the nearest is {near}", link.uses, near)


def _flow(subject: Subject) -> dict[str, list[Link]]:
    flow: dict[str, list[Link]] = {}
    for link in subject.links:
        if link.kind is LinkKind.LISTED:
            flow.setdefault(link.requirement, []).append(link)
    return flow


@rule("not-in-flow", Severity.WARNING, needs_intact=True)
def not_in_flow(subject: Subject) -> Iterator[Finding]:
    """The case has a flow, and tests a requirement that the flow does not list."""
    flow = _flow(subject)
    cited = {link.requirement for link in subject.links if link.step}
    for link in subject.links if subject.case.flows else ():
        if link.kind in (LinkKind.TESTED, LinkKind.PARTLY) and link.requirement not in flow:
            near = nearest(link.requirement, flow.keys() - cited, 0.8)
            hint = f"the flow has {near}, which no step cites" if near else "add it to the flow"
            yield Finding(link.span, f"{link.requirement} is not in the flow", hint, link.uses)


@rule("flow-position", Severity.WARNING)
def flow_position(subject: Subject) -> Iterator[Finding]:
    """The position after the slash differs from the one that the flow gives the requirement."""
    flow = _flow(subject)
    for link in subject.links:
        entries = [entry for entry in flow.get(link.requirement, ()) if entry.position]
        if link.position and entries and all(entry.position != link.position for entry in entries):
            yield Finding(
                link.span,
                f"the flow has {link.requirement} at {entries[0].position}, not at {link.position}",
                "correct the ID or one of the positions",
                (Label(entries[0].span, "listed here"), *link.uses),
            )


@rule("flow-uncited", Severity.INFO, needs_intact=True)
def flow_uncited(subject: Subject) -> Iterator[Finding]:
    """The flow lists a requirement that no step cites, not even in a note. It is not coverage."""
    cited = {link.requirement for link in subject.links if link.step}
    for requirement, entries in _flow(subject).items():
        if requirement not in cited:
            hint = "cite it where it is tested, if it is"
            yield Finding(entries[0].span, f"no step cites {requirement}", hint)
