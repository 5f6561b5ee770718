"""Lark's parser for `grammar.lark`, and its answers to "which kind of line may stand where?"."""

from functools import cache, lru_cache
from pathlib import Path

from lark import Lark, Token
from lark.parsers.lalr_interactive_parser import InteractiveParser

from tcdsl.language import keywords
from tcdsl.language.syntax import FILE

INDENT = Token("_INDENT", "")
DEDENT = Token("_DEDENT", "")
_HEADER_FIELD = "HEADER_FIELD"


@cache
def _lark() -> Lark:
    # Not Lark's `cache=`: that is a pickle, and loading one runs whatever code is in it.
    text = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(text, parser="lalr", lexer="basic")


def new_parser() -> InteractiveParser:
    """Returns a parser that stands at the start of a file and waits for tokens."""
    return _lark().parse_interactive("")


@cache
def token_for(kind: str) -> Token:
    """Returns the token for any line of this kind. All header fields share one terminal."""
    if kind in keywords.HEADER:
        return Token(_HEADER_FIELD, "")
    return Token(kind.upper(), "")


def kinds_accepted_by(parser: InteractiveParser) -> frozenset[str]:
    """Returns the kinds of line that the parser would take next, and leaves it as it is."""
    kinds: set[str] = set()
    for terminal in parser.accepts() - {INDENT.type, DEDENT.type, "$END"}:
        if terminal == _HEADER_FIELD:
            kinds.update(keywords.HEADER)
        else:
            kinds.add(terminal.lower())
    return frozenset(kinds)


@lru_cache(maxsize=1024)
def kinds_inside(path: tuple[str, ...]) -> frozenset[str]:
    """Returns the kinds that may come first at the end of a path, such as `("step", "check")`.

    The path leads from the margin inwards, and the grammar must allow it.
    """
    parser = new_parser()
    for kind in path:
        parser.feed_token(token_for(kind))
        if INDENT.type not in parser.choices():
            return frozenset()
        parser.feed_token(INDENT)
    return kinds_accepted_by(parser)


@cache
def kinds_under(parent: str) -> frozenset[str]:
    """Returns the kinds that may stand under a kind of line, even if that line is misplaced.

    `FILE` stands for the margin. Nothing may stand under a kind that the grammar does not know.
    """
    return _kinds_by_parent().get(parent, frozenset())


def parents_of(kind: str) -> set[str]:
    """Returns the kinds of line that this kind may stand under. `FILE` stands for the margin."""
    return {parent for parent, kinds in _kinds_by_parent().items() if kind in kinds}


@cache
def _kinds_by_parent() -> dict[str, frozenset[str]]:
    """Walks inwards from the margin, and looks under each kind where it first meets it."""
    found = {FILE: kinds_inside(())}
    waiting: list[tuple[str, ...]] = [()]
    while waiting:
        path = waiting.pop(0)
        for kind in sorted(kinds_inside(path)):
            if kind not in found:
                found[kind] = kinds_inside((*path, kind))
                waiting.append((*path, kind))
    return found
