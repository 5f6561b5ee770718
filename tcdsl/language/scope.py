"""Which block, parameter and feature a name means in a case, and which evidence holds there."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from tcdsl.language.evidence_wording import fixed_parts
from tcdsl.language.syntax import DEFINITIONS, EVIDENCE, Node, SourceFile
from tcdsl.model.diagnostic import Diagnostic, Label, error


@dataclass(frozen=True, slots=True)
class Scope:
    """The definitions in force, by kind (`block`, `parameter`, `feature`) and name."""

    definitions: dict[str, dict[str, Node]]
    evidence: dict[tuple[str, ...], tuple[int, Node]] = field(default_factory=dict)
    """By the fixed parts of its text, each with the `nearness` of the scope that defines it."""
    nearness: int = 0

    def within(self, documents: Iterable[SourceFile], problems: list[Diagnostic]) -> "Scope":
        """This scope, overlaid with definitions that are all equally near."""
        documents = list(documents)
        nearer: dict[str, dict[str, Node]] = {kind: {} for kind in DEFINITIONS}
        for node in (n for document in documents for n in document.nodes if n.kind in nearer):
            first = nearer[node.kind].setdefault(node.label, node)
            if first is not node:
                problems.append(
                    error(
                        "duplicate-definition",
                        node.label_span,
                        f"the {node.kind} `{node.label}` is defined twice",
                        "rename or remove one of them",
                        (Label(first.label_span, "first here"),),
                    )
                )
        return Scope(
            {
                kind: own | nearer[kind] if nearer[kind] else own
                for kind, own in self.definitions.items()
            },
            self.evidence | _evidence_in(documents, self.nearness + 1, problems),
            self.nearness + 1,
        )


def _evidence_in(
    documents: list[SourceFile], nearness: int, problems: list[Diagnostic]
) -> dict[tuple[str, ...], tuple[int, Node]]:
    found: dict[tuple[str, ...], tuple[int, Node]] = {}
    for node in (n for document in documents for n in document.nodes if n.kind == EVIDENCE):
        if node.text is None or not node.text.value:
            hint = "write the sentence of a checkpoint or action after it"
            problems.append(error("bad-value", node.span, f"`{node.lead}` has no text", hint))
            continue
        _, first = found.setdefault(fixed_parts(node.text.value), (nearness, node))
        if first is not node:
            message = "the evidence for this sentence is defined twice"
            hint = "remove one of them, or join them with a line `or`"
            related = (Label(first.span, "first here"),)
            problems.append(error("duplicate-definition", node.span, message, hint, related))
    return found


EMPTY = Scope({kind: {} for kind in DEFINITIONS})


class FolderScopes:
    """A file with no test case holds for its folder and those below."""

    def __init__(self, documents: Iterable[SourceFile]) -> None:
        self.problems: list[Diagnostic] = []
        self._shared: dict[PurePosixPath, list[SourceFile]] = {}
        self._scopes: dict[PurePosixPath, Scope] = {}
        for document in documents:
            if document.testcase is None:
                self._shared.setdefault(PurePosixPath(document.file).parent, []).append(document)
        for folder in self._shared:
            self._of(folder)

    def around(self, file: str) -> Scope:
        return self._of(PurePosixPath(file).parent)

    def _of(self, folder: PurePosixPath) -> Scope:
        if folder not in self._scopes:
            outer = EMPTY if folder.parent == folder else self._of(folder.parent)
            self._scopes[folder] = outer.within(self._shared.get(folder, ()), self.problems)
        return self._scopes[folder]
