"""Feeds lines to Lark's parser, and goes on after one that it refuses."""

from collections.abc import Iterator

from lark import Token, Tree, UnexpectedToken

from tcdsl.language import grammar
from tcdsl.language.syntax import Node
from tcdsl.language.syntax_errors import refused
from tcdsl.model.diagnostic import Diagnostic


class TreeBuilder:
    """Takes one file's lines in order. A refused line is left out, with all that is under it."""

    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._parser = grammar.new_parser()
        self._depth = 0
        """How many indents the parser has open."""
        self._accepted: list[Node] = []
        """The lines that the parser took, which are the leaves of its tree in their order."""
        self._parents: list[Node] = []
        """The accepted lines that the next one could stand under, from the margin inwards."""
        self._holder_of_steps: Node | None = None
        """The last line that had a step under it."""

    def add(self, depth: int, node: Node) -> None:
        """Hands a line to the parser, or adds to `diagnostics` why it cannot stand here."""
        if self._is_under_refused_line(depth):
            return
        self._go_back_to(depth)
        if self._feed(depth, node):
            if node.kind == "step" and self._parents:
                self._holder_of_steps = self._parents[-1]
            self._accepted.append(node)
            self._parents.append(node)
        else:
            after_step = bool(self._parents) and self._parents[-1] is self._holder_of_steps
            self.diagnostics.append(refused(node, self._parents, after_step=after_step))

    def finish(self) -> tuple[Node, ...]:
        """Ends the file, and returns the lines at the margin with their children."""
        self._go_back_to(0)
        tree = self._parser.feed_eof()
        lines = iter(self._accepted)
        return tuple(_node_of(branch, lines) for branch in tree.children)

    def finish_with_question(self, depth: int) -> frozenset[str] | None:
        """Returns the kinds that a next line at this depth may have; None under a refused line."""
        if self._is_under_refused_line(depth):
            return None
        self._go_back_to(depth)
        if depth > self._depth:
            return self._kinds_of_first_child()
        return grammar.kinds_accepted_by(self._parser)

    def _is_under_refused_line(self, depth: int) -> bool:
        return depth > len(self._parents)

    def _go_back_to(self, depth: int) -> None:
        del self._parents[depth:]
        while self._depth > depth:
            self._parser.feed_token(grammar.DEDENT)
            self._depth -= 1

    def _feed(self, depth: int, node: Node) -> bool:
        """Returns whether the parser took the line."""
        if depth > self._depth:
            # Ask first: an indent cannot be taken back, and must not stay empty.
            if node.kind not in self._kinds_of_first_child():
                return False
            self._parser.feed_token(grammar.INDENT)
            self._depth += 1
        try:
            self._parser.feed_token(grammar.token_for(node.kind))
        except UnexpectedToken:
            return False
        return True

    def _kinds_of_first_child(self) -> frozenset[str]:
        return grammar.kinds_inside(tuple(parent.kind for parent in self._parents))


def _node_of(branch: Tree[Token] | Token, lines: Iterator[Node]) -> Node:
    """Each of Lark's subtrees is one line, followed by the lines under it."""
    node = next(lines)
    if isinstance(branch, Tree):
        node.children = tuple([_node_of(child, lines) for child in branch.children[1:]])
    return node
