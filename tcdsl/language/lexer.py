"""Lines to the grammar's terminals: nesting, continuation lines and comments."""

import re
from dataclasses import dataclass

from tcdsl.language import keywords
from tcdsl.language.lines import read_detail, read_keyword, read_line
from tcdsl.language.syntax import (
    ARGUMENT,
    CUSTOM,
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
from tcdsl.model.diagnostic import Label, Span, error, warning

TEXT_KINDS = frozenset(
    {ITEM, CUSTOM, ARGUMENT, "record", "parameter", "feature", *keywords.FIELDS.values()}
)
"""Under these, a deeper line continues the text unless it is one of a few kinds."""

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


def lex(document: SourceFile, tab: int) -> list[Lexeme]:
    """The document's lines in order. Problems are added to the document."""
    lexemes: list[Lexeme] = []
    stack = [_Open(Node("file", Span(document.file)), -1)]
    above: list[str] = []
    comment: Span | None = None
    for number, line in enumerate(document.lines, 1):
        body = line.strip(" \t")
        if not body:
            if not above or above[-1]:
                above.append("")
            continue
        start = len(line) - len(line.lstrip(" \t"))
        span = Span(document.file, number, start + 1, len(body))
        if body[0] == "#":
            above.append(body)
            comment = span if not body.startswith("# tcdsl:") else comment
            continue
        if not body.isprintable() or len(body) > limits.LINE_CHARACTERS or "\ufffd" in body:
            body = _screened(body, span, document)
        indent = len(line[:start].expandtabs(tab)) if "\t" in line else start
        last = stack[-1]
        while indent <= stack[-1].indent:
            stack.pop()
        parent = stack[-1]
        node = _read(body, span, parent)
        if comment:
            _mind_comment(document, comment, last, node is None, span)
        if node is None:
            node = _continue(document, body, span, tuple(above), stack)
        if node is not None:
            node.above = tuple(above)
            if _fits(document, node, indent, stack):
                lexemes.append((len(stack) - 1, node))
                parent.last_child = node
                if node.kind != PROSE:
                    parent.child_indent = indent
                    stack.append(_Open(node, indent))
            if node.kind == HEADING and (typo := typo_in_heading(node)):
                document.diagnostics.append(typo)
        above.clear()
        comment = None
    document.below = tuple(above)
    return lexemes


def _read(body: str, span: Span, parent: _Open) -> Node | None:
    """None for a continuation."""
    if parent.node.kind not in TEXT_KINDS:
        return read_line(body, span, parent.node.kind)
    node = read_detail(body, span) or read_keyword(body, span)
    if (
        node
        and node.lead.endswith(")")
        and parent.last_child is None
        and _bracket_open(parent.node)
    ):
        return None
    return node if node and node.kind in (ITEM, "row", "note", "caution", "record") else None


def _bracket_open(node: Node) -> bool:
    """Then `20)` on the next line ends `(BTSF.077.57 /`; it starts no numbered item."""
    parts = (node.text, *(line.text for line in node.continued))
    text = "".join(part.value for part in parts if part)
    return text.rfind("(") > text.rfind(")")


def _continue(
    document: SourceFile, body: str, span: Span, above: tuple[str, ...], stack: list[_Open]
) -> Node | None:
    """Joins the line to the open text. After a sub-list it starts a node of its own instead."""
    parent = stack[-1]
    escaped = body[0] == "\\"
    if escaped:
        body = body[1:].lstrip()
        span = span._replace(column=span.column + span.length - len(body), length=len(body))
    else:
        holder = next(o.node.kind for o in reversed(stack) if o.node.kind not in TEXT_KINDS)
        if problem := swallowed_keyword(body, span, holder):
            document.diagnostics.append(problem)
    owner = parent.last_child or parent.node
    if owner is not parent.node and owner.kind != PROSE:
        return Node(PROSE, span, "\\" if escaped else "", text=Part(body, span))
    owner.continued += (Continuation(Part(body, span), above, escaped),)
    return None


def _fits(document: SourceFile, node: Node, indent: int, stack: list[_Open]) -> bool:
    parent = stack[-1]
    if len(stack) > limits.NESTING:
        message = f"lines are nested more than {limits.NESTING} deep"
        document.diagnostics.append(error("limit", node.span, message))
        return False
    if node.kind == PROSE:
        return True
    if parent.last_child and indent < parent.child_indent:
        other = Label(parent.last_child.span, "neither level with this line nor under it")
        message = "this line is indented like none of the lines that it could stand beside"
        hint = "line it up with the line that it belongs beside"
        document.diagnostics.append(error("indentation", node.span, message, hint, (other,)))
    elif (
        parent.node.kind == node.kind == ITEM
        and indent == parent.indent + 1
        and parent.indent - stack[-2].indent > 1
        and parent.last_child is None
    ):
        message = "one extra space makes this a sub-item of the item above"
        hint = "remove the space, or indent by two if it is a sub-item"
        document.diagnostics.append(warning("stray-indent", node.span, message, hint))
    return True


def _mind_comment(
    document: SourceFile, comment: Span, last: _Open, inside: bool, then: Span
) -> None:
    """A text's line that happens to start with `#` would otherwise vanish."""
    text = document.lines[comment.line - 1].lstrip()
    trailing = (
        last.node.kind in TEXT_KINDS
        and comment.column > max(last.node.span.column, then.column)
        and text[1:2].strip()
    )
    if inside or trailing:
        message = "this line is a comment, so it is left out of the text around it"
        hint = "write `\\#` if it is text; move it above the text if it is a comment"
        document.diagnostics.append(warning("comment-in-text", comment, message, hint))


def _screened(body: str, span: Span, document: SourceFile) -> str:
    if len(body) > limits.LINE_CHARACTERS:
        message = f"the line is longer than {limits.LINE_CHARACTERS} characters"
        document.diagnostics.append(error("limit", span._replace(length=1), message))
        body = body[: limits.LINE_CHARACTERS]
    if match := _CONTROL.search(body):
        at = span._replace(column=span.column + match.start(), length=1)
        message = f"the character U+{ord(match[0]):04X} cannot stand in a document"
        document.diagnostics.append(
            error("bad-character", at, message, "delete it or type it again")
        )
    return _CONTROL.sub("?", body)
