"""The blocks, parameters and features that a place in a file names, and all their other places."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tcdsl.language.evidence_wording import PLACEHOLDER
from tcdsl.language.lines import NAME
from tcdsl.language.syntax import ARGUMENT, DEFINITIONS, EVIDENCE, Node, Part, SourceFile, descend
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span

_IN_TEXT = re.compile(rf"\{{\{{|\{{\s*({NAME})\s*\}}|(?<!\w)([A-ZÄÖÜ]_[\w.-]+)")
_KIND_NAMED_BY = {"use": "block", "if": "feature", ARGUMENT: "parameter"}


class Occurrence(NamedTuple):
    kind: str
    name: str
    span: Span
    defines: bool = False


def covers(span: Span, cursor: Span) -> bool:
    return span[:2] == cursor[:2] and span.column <= cursor.column <= span.column + span.length


def occurrences(document: SourceFile, parameters: dict[str, Node]) -> Iterator[Occurrence]:
    """From the text alone, so also in a block that no case uses yet."""
    nodes = list(descend(tuple(node for node in document.nodes if node.kind != EVIDENCE)))
    known = {*parameters, *(node.label for node in nodes if node.kind == ARGUMENT)}
    for definition in document.nodes:
        if definition.kind == EVIDENCE:
            yield from _in_evidence(definition, known)
    for node in nodes:
        if node.kind in DEFINITIONS or node.kind in _KIND_NAMED_BY:
            kind = _KIND_NAMED_BY.get(node.kind, node.kind)
            yield Occurrence(kind, node.label, node.label_span, node.kind not in ("use", "if"))
        named = node.name if node.kind in ("check", "flow") else None
        for part in filter(
            None, (named, node.detail, node.text, *node.cells, *(c.text for c in node.continued))
        ):
            if node.kind == "not-for":
                yield from (
                    _at(part, m.start(), "feature", m[0])
                    for m in re.finditer(r"[^,\s]+", part.value)
                )
            else:
                yield from _parameters(part, known)


def _in_evidence(definition: Node, known: set[str]) -> Iterator[Occurrence]:
    """A placeholder is no parameter, even if it has the name of one."""
    placeholders = PLACEHOLDER.findall(definition.text.value) if definition.text else []
    for line in definition.children:
        for occurrence in _parameters(line.text, known) if line.text else ():
            if occurrence.name not in placeholders:
                yield occurrence


def _parameters(part: Part, known: set[str]) -> Iterator[Occurrence]:
    for match in _IN_TEXT.finditer(part.value):
        if match[1]:
            yield _at(part, match.start(1), "parameter", match[1])
        elif match[2]:
            starts = [match[2][: cut.start()] for cut in re.finditer(r"[.-]|$", match[2])]
            if name := next((start for start in reversed(starts) if start in known), None):
                yield _at(part, match.start(2), "parameter", name)


def _at(part: Part, offset: int, kind: str, name: str) -> Occurrence:
    return Occurrence(
        kind, name, part.span._replace(column=part.span.column + offset, length=len(name))
    )


def name_at(workspace: Workspace, cursor: Span) -> Occurrence | None:
    parameters = workspace.resolved(cursor.file).scope.definitions["parameter"]
    found = occurrences(workspace.document(cursor.file), parameters)
    return next((occurrence for occurrence in found if covers(occurrence.span, cursor)), None)


def definition_of(workspace: Workspace, name: Occurrence) -> Node | None:
    if name.defines:
        nodes = descend(workspace.document(name.span.file).nodes)
        return next(node for node in nodes if node.label_span == name.span)
    return workspace.resolved(name.span.file).scope.definitions[name.kind].get(name.name)


def family(workspace: Workspace, name: Occurrence) -> list[Occurrence]:
    """Every place that must keep the same name as this one.

    `{x}` in a shared block means another definition in each case, so those all belong together.
    """
    workspace.finish()
    namesakes: dict[Span, Occurrence] = {}
    links: list[tuple[Span, Span]] = []
    for file, resolved in workspace.catalogue.resolved.items():
        document, definitions = workspace.document(file), resolved.scope.definitions
        bound = [
            (d, at)
            for d, places in resolved.bindings.items()
            for at in places
            if at.length == len(name.name)
        ]
        if any(name.name in line for line in document.lines):
            own = [o for o in occurrences(document, definitions["parameter"]) if o[:2] == name[:2]]
            namesakes |= {o.span: o for o in own}
            if node := definitions[name.kind].get(name.name):
                links += ((node.label_span, o.span) for o in own if not o.defines)
        links += bound
        namesakes |= {
            at: name._replace(span=at, defines=False)
            for _, at in bound
            if at not in namesakes and _reads(workspace, at, name)
        }
    neighbours: dict[Span, set[Span]] = {}
    for a, b in links:
        neighbours.setdefault(a, set()).add(b)
        neighbours.setdefault(b, set()).add(a)
    reached, ahead = set[Span](), {name.span}
    while ahead:
        reached |= ahead
        ahead = {span for one in ahead for span in neighbours.get(one, ())} - reached
    return [namesakes[span] for span in sorted(reached & namesakes.keys())]


def _reads(workspace: Workspace, at: Span, name: Occurrence) -> bool:
    line = workspace.document(at.file).lines[at.line - 1]
    return line[at.column - 1 : at.column - 1 + at.length] == name.name
