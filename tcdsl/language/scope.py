"""Which block, parameter and feature a name means in a case."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePosixPath

from tcdsl.language.syntax import DEFINITIONS, Node, SourceFile
from tcdsl.model.diagnostic import Diagnostic, Label, error


@dataclass(frozen=True, slots=True)
class Scope:
    """The definitions in force, by kind (`block`, `parameter`, `feature`) and name."""

    definitions: dict[str, dict[str, Node]]

    def within(self, documents: Iterable[SourceFile], problems: list[Diagnostic]) -> "Scope":
        """This scope, overlaid with definitions that are all equally near."""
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
            }
        )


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
