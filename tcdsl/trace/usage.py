"""Where each block, parameter and feature is used."""

from collections.abc import Iterator
from dataclasses import dataclass

from tcdsl.catalogue.loader import Catalogue
from tcdsl.language.syntax import DEFINITIONS, Node, SourceFile
from tcdsl.language.texts import written_text
from tcdsl.model.case import Case
from tcdsl.model.content import Branch, texts_of
from tcdsl.model.diagnostic import Span
from tcdsl.model.walk import walk_case

Line = tuple[str, int]


@dataclass(frozen=True, slots=True)
class Definition:
    kind: str
    name: str
    file: str
    source: str
    value: str
    """A parameter's value or a feature's label, as it is written."""
    users: dict[str, tuple[str, ...]]
    """The steps of each case that uses it; an empty step is the rest of the case."""


def source_of(node: Node, document: SourceFile) -> str:
    return "\n".join(document.lines[node.span.line - 1 : node.last_line])


def definitions_of(catalogue: Catalogue, cases: list[Case]) -> list[Definition]:
    nodes = {
        n.label_span: n
        for d in catalogue.source_files.values()
        for n in d.nodes
        if n.kind in DEFINITIONS
    }
    users: dict[Span, dict[str, tuple[str, ...]]] = {span: {} for span in nodes}
    for case in cases:
        bindings = catalogue.resolved[case.span.file].bindings
        sources = list(_sources(case)) if bindings else []
        for span in bindings.keys() & nodes.keys():
            marks = {at[:2] for at in (span, *bindings[span])}
            name = nodes[span].label if nodes[span].kind == "feature" else None
            steps = (
                step
                for step, lines, feature in sources
                if (feature == name if name else lines & marks)
            )
            users[span][case.id] = tuple(dict.fromkeys(steps)) or ("",)
    found = (
        Definition(
            n.kind,
            n.label,
            span.file,
            source_of(n, catalogue.source_files[span.file]),
            written_text(n).value,
            users[span],
        )
        for span, n in nodes.items()
    )
    return sorted(
        found, key=lambda d: (DEFINITIONS.index(d.kind), d.name.casefold(), d.name, d.file)
    )


def _sources(case: Case) -> Iterator[tuple[str, set[Line], str]]:
    """For each element: its step, the lines that went into it, and the feature that it asks for."""
    for element, place in walk_case(case):
        texts = texts_of(element)
        spans = (
            s
            for t in texts
            for s in (t.span, *(p.span for p in t.pieces), *(u.span for u in t.uses))
        )
        feature = element.condition.feature if isinstance(element, Branch) else ""
        yield place.step, {(span.file, span.line) for span in spans}, feature
