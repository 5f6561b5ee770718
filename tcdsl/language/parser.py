"""Runs `grammar.lark` over the lexer's lines, and goes on after an error."""

from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken
from lark.lexer import Lexer

from tcdsl.language import keywords
from tcdsl.language.decoding import clean_lines
from tcdsl.language.lexer import Lexeme, lex
from tcdsl.language.syntax import Document, Node, descend
from tcdsl.language.syntax_errors import refused
from tcdsl.model.diagnostic import Span, error, has_error

_INDENT = Token("_INDENT", "")
_DEDENT = Token("_DEDENT", "")
_TAB_WIDTHS = (4, 8, 2)


class _Fed(Lexer):
    """Lark wants a lexer; `_parse` feeds it the tokens itself, to skip those that it refuses."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, *_: object) -> Any:
        return iter(())


class _Tree(Transformer[Token, Any]):
    """Every rule is a line followed by the lines under it."""

    def start(self, children: list[Token | Node]) -> tuple[Node, ...]:
        return tuple([c.value if isinstance(c, Token) else c for c in children])

    def _nest_under_first(self, children: list[Any]) -> Node:
        node: Node = children[0].value
        if len(children) > 1:
            node.children = self.start(children[1:])
        return node

    testcase = header_field = history = conditions = step = check = _nest_under_first
    protocol = protocol_group = flow = block = group = branch = optional = _nest_under_first
    use = item = state = remark = record = _nest_under_first


@cache
def _lark() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=_Fed, transformer=_Tree())


def parse(text: str, file: str) -> Document:
    lines = clean_lines(text)
    document = _parse(lines, file, _TAB_WIDTHS[0])
    if "\t" not in text:
        return document
    indents = [line[: len(line) - len(line.lstrip(" \t"))] for line in lines if line.strip()]
    if not ("\t" in "".join(indents) and " " in "".join(indents)):
        return document
    # How wide the author's editor draws a tab is unknown, so it must make no difference.
    readings = [document, *(_parse(lines, file, width) for width in _TAB_WIDTHS[1:])]
    sound = [reading for reading in readings if reading.intact]
    outlines = [
        {(node.span.line, node.kind, node.last_line) for node in descend(reading.nodes)}
        for reading in sound
    ]
    differing = {line for outline in outlines for line, _, _ in outline ^ outlines[0]}
    if sound and not differing:
        return sound[0]
    tabbed = [n for n, line in enumerate(lines, 1) if "\t" in line[: -len(line.lstrip()) or 0]]
    line = next((n for n in tabbed if n >= min(differing, default=0)), tabbed[0])
    message = "tabs and spaces are mixed, so it is unclear how deep this line is"
    hint = "indent with spaces only"
    document.diagnostics.append(error("indentation", Span(file, line, 1, 1), message, hint))
    document.intact = False
    return document


def _parse(lines: list[str], file: str, tab: int) -> Document:
    document = Document(file, lines)
    document.nodes = _feed(lex(document, tab), document)
    document.intact = not has_error(document.diagnostics)
    return document


def _feed(lexemes: list[Lexeme], document: Document) -> tuple[Node, ...]:
    parser = _lark().parse_interactive("")
    path: list[Node] = []
    """The accepted line at each depth."""
    opened = 0
    skip_below: int | None = None
    checked: Node | None = None
    for depth, node in lexemes:
        if skip_below is not None and depth > skip_below:
            continue
        skip_below = None
        while opened > depth:
            parser.feed_token(_DEDENT)
            opened -= 1
        del path[depth:]
        token = Token("HEADER_FIELD" if node.kind in keywords.HEADER else node.kind.upper(), "")
        token.value = node
        stacks = parser.parser_state.state_stack, parser.parser_state.value_stack
        before = (stacks[0][:], stacks[1][:]) if depth > opened else None
        try:
            if before:
                parser.feed_token(_INDENT)
            parser.feed_token(token)
        except UnexpectedToken:
            if before:
                # Take the _INDENT back: the grammar has no empty indented part.
                stacks[0][:], stacks[1][:] = before
            parent = path[-1] if path else None
            after_check = parent is not None and parent is checked
            document.diagnostics.append(refused(node, parent, after_check))
            skip_below = depth
            continue
        if node.kind == "check":
            checked = path[-1]
        opened = depth
        path.append(node)
    for _ in range(opened):
        parser.feed_token(_DEDENT)
    nodes: tuple[Node, ...] = parser.feed_token(Token("$END", ""))
    return nodes
