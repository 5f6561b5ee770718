"""From the text of a file to its syntax tree."""

from tcdsl.language.decoding import clean_lines
from tcdsl.language.lexer import indentation, lex
from tcdsl.language.syntax import SourceFile, descend
from tcdsl.language.tree_builder import TreeBuilder
from tcdsl.model.diagnostic import Diagnostic, Span, error, has_error

_USUAL_TAB_WIDTH = 4
_OTHER_TAB_WIDTHS = (8, 2)


def parse(text: str, file: str) -> SourceFile:
    """Returns the tree with all syntax errors and warnings. No text makes it raise."""
    lines = clean_lines(text)
    source = _parse(lines, file, _USUAL_TAB_WIDTH)
    if "\t" not in text or not _mixes_tabs_and_spaces(lines):
        return source
    # How wide the author's editor draws a tab is unknown, so it must make no difference.
    readings = [source]
    for tab_width in _OTHER_TAB_WIDTHS:
        readings.append(_parse(lines, file, tab_width))
    intact = [reading for reading in readings if reading.intact]
    differing = _lines_read_differently(intact)
    if intact and not differing:
        return intact[0]
    source.diagnostics.append(_unclear_depth(source, min(differing, default=0)))
    source.intact = False
    return source


def kinds_after(lines: list[str], indent: str) -> frozenset[str] | None:
    """Returns the kinds of line that may follow these lines with this indentation.

    Returns None if the new line would stand under one that the grammar refuses.
    """
    # An item is never read as a continuation, so the lexer tells how deep it stands.
    source = SourceFile("", [*lines, f"{indent}- item"])
    builder = TreeBuilder()
    for depth, node in lex(source, _USUAL_TAB_WIDTH):
        if node.span.line > len(lines):
            return builder.finish_with_question(depth)
        builder.add(depth, node)
    # The lexer left the item out, because it is nested too deep.
    return frozenset()


def _parse(lines: list[str], file: str, tab_width: int) -> SourceFile:
    source = SourceFile(file, lines)
    builder = TreeBuilder()
    for depth, node in lex(source, tab_width):
        builder.add(depth, node)
    source.nodes = builder.finish()
    source.diagnostics.extend(builder.diagnostics)
    source.intact = not has_error(source.diagnostics)
    return source


def _mixes_tabs_and_spaces(lines: list[str]) -> bool:
    indents = "".join(indentation(line) for line in lines if line.strip())
    return "\t" in indents and " " in indents


def _lines_read_differently(readings: list[SourceFile]) -> set[int]:
    """Returns the numbers of the lines whose kind or extent is not the same in all readings."""
    differing = set()
    for reading in readings[1:]:
        for line, _kind, _last_line in _outline(reading) ^ _outline(readings[0]):
            differing.add(line)
    return differing


def _outline(source: SourceFile) -> set[tuple[int, str, int]]:
    return {(node.span.line, node.kind, node.last_line) for node in descend(source.nodes)}


def _unclear_depth(source: SourceFile, first_difference: int) -> Diagnostic:
    """Points at the first tab from where the readings differ, or else at the file's first."""
    tabbed = []
    for number, line in enumerate(source.lines, 1):
        if line.strip() and "\t" in line.removesuffix(line.lstrip()):
            tabbed.append(number)
    at = next((number for number in tabbed if number >= first_difference), tabbed[0])
    message = "tabs and spaces are mixed, so it is unclear how deep this line is"
    return error("indentation", Span(source.file, at, 1, 1), message, "indent with spaces only")
