"""Runs `grammar.lark` over the lexer's lines, and goes on after an error."""

from tcdsl.language import keywords
from tcdsl.language.automaton import START, after
from tcdsl.language.decoding import clean_lines
from tcdsl.language.lexer import Lexeme, lex
from tcdsl.language.syntax import Node, SourceFile, descend
from tcdsl.language.syntax_errors import refused
from tcdsl.model.diagnostic import Span, error, has_error

_TAB_WIDTHS = (4, 8, 2)


def parse(text: str, file: str) -> SourceFile:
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


def _parse(lines: list[str], file: str, tab: int) -> SourceFile:
    document = SourceFile(file, lines)
    document.nodes = _feed(lex(document, tab), document)
    document.intact = not has_error(document.diagnostics)
    return document


def _feed(lexemes: list[Lexeme], document: SourceFile) -> tuple[Node, ...]:
    """The tree of the lines that the grammar accepts: each holds the deeper ones after it."""
    state = START
    levels: list[list[Node]] = [[]]
    """The accepted lines at each depth that is still open."""

    def close() -> None:
        children = levels.pop()
        levels[-1][-1].children = tuple(children)

    skip_below: int | None = None
    for depth, node in lexemes:
        if skip_below is not None and depth > skip_below:
            continue
        skip_below = None
        while len(levels) > depth + 1:
            state = after(state, "_DEDENT") or state
            close()
        deeper = depth == len(levels)
        opened = after(state, "_INDENT") if deeper else state
        terminal = "HEADER_FIELD" if node.kind in keywords.HEADER else node.kind.upper()
        if (following := opened and after(opened, terminal)) is None:
            after_check = not deeper and any(other.kind == "check" for other in levels[-1])
            document.diagnostics.append(
                refused(node, levels[depth - 1][-1] if depth else None, after_check)
            )
            skip_below = depth
            continue
        state = following
        if deeper:
            levels.append([])
        levels[-1].append(node)
    while len(levels) > 1:
        close()
    return tuple(levels[0])
