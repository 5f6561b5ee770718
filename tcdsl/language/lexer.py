"""Lines to the grammar's terminals: nesting, continuation lines and comments."""

import re
from dataclasses import dataclass

from tcdsl.language import grammar
from tcdsl.language.lines import read_detail, read_keyword, read_line
from tcdsl.language.syntax import (
    ARGUMENT,
    FILE,
    HEADING,
    ITEM,
    PROSE,
    Continuation,
    Node,
    Part,
    SourceFile,
)
from tcdsl.language.syntax_errors import swallowed_keyword, typo_in_heading
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, Label, Span, error, warning

_PLAIN_TEXTS = frozenset({ARGUMENT, "parameter", "feature"})
"""Their text may go on in deeper lines, although they hold no list."""

_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffd-\uffff]")

Lexeme = tuple[int, Node]
"""A node and how deep it is nested."""


@dataclass(slots=True)
class _Open:
    """A line that deeper lines can still belong to."""

    node: Node
    indent: int
    last_child: Node | None = None
    child_indent: int = -1


def indentation(line: str) -> str:
    """Returns the spaces and tabs that the line starts with."""
    return line[: len(line) - len(line.lstrip(" \t"))]


def lex(source: SourceFile, tab_width: int) -> list[Lexeme]:
    """Returns the file's lines in order. Problems and the last comments are added to `source`."""
    lexemes: list[Lexeme] = []
    stack = [_Open(Node(FILE, Span(source.file)), -1)]
    above: list[str] = []
    comment: Span | None = None
    for number, line in enumerate(source.lines, 1):
        body = line.strip(" \t")
        if not body:
            # Several blank lines count as one.
            if not above or above[-1]:
                above.append("")
            continue
        blanks = indentation(line)
        span = Span(source.file, number, len(blanks) + 1, len(body))
        if body[0] == "#":
            above.append(body)
            if not body.startswith("# tcdsl:"):
                comment = span
            continue
        if not body.isprintable() or len(body) > limits.LINE_CHARACTERS or "\ufffd" in body:
            body = _screened(body, span, source)
        indent = len(blanks.expandtabs(tab_width))
        previous = stack[-1].node
        while indent <= stack[-1].indent:
            stack.pop()
        parent = stack[-1]
        node = _read(body, span, parent)
        if comment and (node is None or _seems_to_end_text(source, comment, previous, span)):
            source.diagnostics.append(_comment_in_text(comment))
        if node is None:
            node = _continue(source, body, span, tuple(above), stack)
        if node is not None:
            node.above = tuple(above)
            if len(stack) > limits.NESTING:
                message = f"lines are nested more than {limits.NESTING} deep"
                source.diagnostics.append(error("limit", node.span, message))
            else:
                lexemes.append((len(stack) - 1, node))
                _place(source, node, indent, stack)
            if node.kind == HEADING and (typo := typo_in_heading(node)):
                source.diagnostics.append(typo)
        above.clear()
        comment = None
    source.below = tuple(above)
    return lexemes


def _is_text(kind: str) -> bool:
    """Returns whether a deeper line can continue a line of this kind."""
    return PROSE in grammar.kinds_under(kind) or kind in _PLAIN_TEXTS


def _read(body: str, span: Span, parent: _Open) -> Node | None:
    """Returns the line's node, or None if the line continues the text above it."""
    if not _is_text(parent.node.kind):
        return read_line(body, span, parent.node.kind)
    node = read_detail(body, span) or read_keyword(body, span)
    # What could stand under an item is a line of its own under any text, if only to be refused.
    if node is None or node.kind not in grammar.kinds_under(ITEM):
        return None
    if node.lead.endswith(")") and parent.last_child is None and _bracket_open(parent.node):
        return None
    return node


def _bracket_open(node: Node) -> bool:
    """Then `20)` on the next line ends `(BTSF.077.57 /`; it starts no numbered item."""
    text = node.text.value if node.text else ""
    for line in node.continued:
        text += line.text.value
    return text.rfind("(") > text.rfind(")")


def _continue(
    source: SourceFile, body: str, span: Span, above: tuple[str, ...], stack: list[_Open]
) -> Node | None:
    """Joins the line to the open text. After a sub-list it starts a node of its own instead."""
    parent = stack[-1]
    escaped = body[0] == "\\"
    if escaped:
        body = body[1:].lstrip()
        span = span._replace(column=span.column + span.length - len(body), length=len(body))
    else:
        section = next(line.node for line in reversed(stack) if not _is_text(line.node.kind))
        if problem := swallowed_keyword(body, span, section.kind):
            source.diagnostics.append(problem)
    if parent.last_child and parent.last_child.kind != PROSE:
        return Node(PROSE, span, "\\" if escaped else "", text=Part(body, span))
    owner = parent.last_child or parent.node
    owner.continued += (Continuation(Part(body, span), above, escaped),)
    return None


def _place(source: SourceFile, node: Node, indent: int, stack: list[_Open]) -> None:
    """Makes the line the last child of the innermost open line, and opens it in turn."""
    parent = stack[-1]
    # Prose goes on at any indentation, and nothing stands under it.
    if node.kind != PROSE:
        if problem := _odd_indentation(node, indent, stack):
            source.diagnostics.append(problem)
        parent.child_indent = indent
        stack.append(_Open(node, indent))
    parent.last_child = node


def _odd_indentation(node: Node, indent: int, stack: list[_Open]) -> Diagnostic | None:
    parent = stack[-1]
    if parent.last_child and indent < parent.child_indent:
        other = Label(parent.last_child.span, "neither level with this line nor under it")
        message = "this line is indented like none of the lines that it could stand beside"
        hint = "line it up with the line that it belongs beside"
        return error("indentation", node.span, message, hint, (other,))
    is_first_sub_item = parent.node.kind == node.kind == ITEM and parent.last_child is None
    if is_first_sub_item and indent == parent.indent + 1 and parent.indent - stack[-2].indent > 1:
        message = "one extra space makes this a sub-item of the item above"
        hint = "remove the space, or indent by two if it is a sub-item"
        return warning("stray-indent", node.span, message, hint)
    return None


def _seems_to_end_text(source: SourceFile, comment: Span, previous: Node, following: Span) -> bool:
    """Returns whether a comment such as `#3` is indented like the last line of the text above."""
    if not _is_text(previous.kind):
        return False
    if comment.column <= max(previous.span.column, following.column):
        return False
    after_the_sign = source.lines[comment.line - 1].lstrip()[1:2]
    return after_the_sign.strip() != ""


def _comment_in_text(comment: Span) -> Diagnostic:
    """A text's line that happens to start with `#` would otherwise vanish."""
    message = "this line is a comment, so it is left out of the text around it"
    hint = "write `\\#` if it is text; move it above the text if it is a comment"
    return warning("comment-in-text", comment, message, hint)


def _screened(body: str, span: Span, source: SourceFile) -> str:
    """Reports a line that is too long or has control characters, and returns it without them."""
    if len(body) > limits.LINE_CHARACTERS:
        message = f"the line is longer than {limits.LINE_CHARACTERS} characters"
        source.diagnostics.append(error("limit", span._replace(length=1), message))
        body = body[: limits.LINE_CHARACTERS]
    if match := _CONTROL.search(body):
        at = span._replace(column=span.column + match.start(), length=1)
        message = f"the character U+{ord(match[0]):04X} cannot stand in a document"
        source.diagnostics.append(error("bad-character", at, message, "delete it or type it again"))
    return _CONTROL.sub("?", body)
