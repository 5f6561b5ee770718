"""A diff for people: as text for the terminal, and as a red-line document for reviewers."""

from collections.abc import Iterator, Sequence
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle, builtin_labels
from tcdsl.trace.diff import CaseChange, Diff, RequirementChange, say
from tcdsl.trace.words import Stretch, changed_lines
from tcdsl.writers.document import Cell, Document, Heading, Listing, Paragraph, Part, toned
from tcdsl.writers.reports.matrix import places

_MARKS = {"": "{}", "removed": "[-{}-]", "added": "{{+{}+}}"}


def _title(change: CaseChange, language: str) -> str:
    if change.old and change.new:
        versions = dict.fromkeys((change.old.version, change.new.version))
        return f"{change.new.id} {' → '.join(versions)}"
    return f"{change.case.id} {change.case.version}: {say('added' if change.new else 'removed', language)}"


def diff_text(diff: Diff) -> Iterator[str]:
    for change in diff.cases:
        yield _title(change, "en")
        for part in change.parts if change.old and change.new else ():
            yield f"  {part.title('en')}: {part.verbs('en')}"
            yield from _marked(part.old, part.new)
        if requirements := change.requirements():
            yield f"  requirements affected: {', '.join(requirements)}"
        if change.old and change.new and change.content:
            yield f"  history row: {change.history_row()}"
        yield ""
    for requirement in diff.requirements:
        yield f"requirement {requirement.id}: {'removed' if requirement.new is None else 'changed'}"
        yield from _marked(requirement.old, requirement.new or "")
        for line in places(requirement.links, builtin_labels("en")).splitlines():
            yield f"  review {line}"
        yield ""


def _marked(old: str, new: str) -> Iterator[str]:
    for runs in changed_lines(old, new):
        if any(change for change, _ in runs):
            yield "    " + "".join(_MARKS[change].format(text) for change, text in runs)


def diff_document(diff: Diff, revisions: str, style: HouseStyle, language: str) -> Document:
    labels = style.labels[language]
    key = Cell(
        (("removed", say("removed", language)), ("", "   "), ("added", say("added", language)))
    )
    parts: list[Part] = [Listing((), (1, 5), ((toned(revisions, "label"), key),))]
    for change in diff.cases:
        rows = [
            (
                toned(f"{part.title(language)}\n{part.verbs(language)}", "label"),
                _cell(part.old, part.new),
            )
            for part in change.parts
        ]
        if requirements := change.requirements():
            rows.append((toned(labels["affected"], "label"), toned(", ".join(requirements), "")))
        if change.old and change.new and change.content:
            rows.append((toned(labels["proposed-row"], "label"), toned(change.history_row(), "")))
        parts += [Heading(_title(change, language)), Listing((), (1, 5), tuple(rows))]
    if diff.requirements:
        parts += [Heading(labels["requirements"]), _requirements(diff.requirements, labels)]
    parts += (Paragraph(f"{labels['not-compared']}: {problem.file}") for problem in diff.unreadable)
    if len(parts) == 1:
        parts.append(Paragraph(labels["no-changes"]))
    return Document(
        labels["changes"], language, date.today(), style.title or labels["catalogue"], tuple(parts)
    )


def _requirements(changes: Sequence[RequirementChange], labels: dict[str, str]) -> Listing:
    head = (labels["requirement"], labels["requirement-text"], labels["to-review"])
    return Listing(
        head,
        (1, 3, 2),
        tuple((c.id, _cell(c.old, c.new or ""), places(c.links, labels)) for c in changes),
    )


def _cell(old: str, new: str) -> Cell:
    runs: list[Stretch] = []
    for line in changed_lines(old, new) if old != new else ():
        (change, first), *rest = line
        indent = len(first) - len(first.lstrip(" "))
        margin = "\u00a0" * 2 * indent
        if runs:
            margin = "\n" + margin
        runs += [("", margin), (change, first[indent:]), *rest]
    return Cell(tuple(runs))
