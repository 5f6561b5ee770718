"""The syntax tree: one node a line, with its comments and places."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tcdsl.model.diagnostic import Diagnostic, Span

# Kinds of node other than keywords, which go by their English spelling.
ITEM = "item"
HEADING = "heading"
ROW = "row"
ARGUMENT = "argument"
CUSTOM = "custom"
"""A header field that is no keyword."""
PROSE = "prose"
"""Text that goes on after a sub-list."""
EVIDENCE = "evidence"
OBSERVATION = "observation"
"""`key: value` under `evidence`."""
ALTERNATIVE = "or"
UNKNOWN = "unknown"
FILE = "file"
"""What the lines at the margin stand under."""

DEFINITIONS = ("block", "parameter", "feature")


class Part(NamedTuple):
    """A stretch of one line, and its text."""

    value: str
    span: Span


class Continuation(NamedTuple):
    text: Part
    above: tuple[str, ...]
    escaped: bool


@dataclass(slots=True)
class Node:
    kind: str
    span: Span
    """The whole line without its indentation."""
    lead: str = ""
    """The keyword, bullet or backslash as it was written."""
    name: Part | None = None
    """A step's number, a block's name, a check's interfaces."""
    detail: Part | None = None
    """A record's unit and bounds; the `not` of an `if` or an observation."""
    text: Part | None = None
    cells: tuple[Part, ...] = ()
    above: tuple[str, ...] = ()
    """The comments above the line; an empty string stands for a blank line."""
    continued: tuple[Continuation, ...] = ()
    children: "tuple[Node, ...]" = ()

    @property
    def label(self) -> str:
        return self.name.value if self.name else ""

    @property
    def label_span(self) -> Span:
        return self.name.span if self.name else self.span

    @property
    def last_line(self) -> int:
        if self.children:
            return self.children[-1].last_line
        if self.continued:
            return self.continued[-1].text.span.line
        return self.span.line

    @property
    def holds_only_a_use(self) -> bool:
        return [child.kind for child in self.children] == ["use"]


@dataclass(slots=True)
class SourceFile:
    """One parsed file. There is always a tree; lines with errors are left out of it."""

    file: str
    lines: list[str]
    nodes: tuple[Node, ...] = ()
    below: tuple[str, ...] = ()
    """The comments after the last line."""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    intact: bool = True

    @property
    def testcase(self) -> Node | None:
        return next((node for node in self.nodes if node.kind == "testcase"), None)


def descend(nodes: tuple[Node, ...]) -> Iterator[Node]:
    for node in nodes:
        yield node
        if node.children:
            yield from descend(node.children)
