"""Tells what kind of line one line is, and cuts it into its parts."""

import re

from tcdsl.language import evidence_lines, grammar, keywords
from tcdsl.language.syntax import (
    ARGUMENT,
    CUSTOM,
    EVIDENCE,
    HEADING,
    ITEM,
    ROW,
    UNKNOWN,
    Node,
    Part,
)
from tcdsl.model.diagnostic import Span
from tcdsl.model.spelling import fold

NAME = r"[^\W\d][\w-]*(?:\.[\w-]+)*"
STEP_NUMBER = r"[0-9]{1,6}(?:\.[0-9]{1,6}){0,2}[a-zA-Z]?"
# Word's lists paste as these, the private-use ones from the Symbol and Wingdings fonts.
BULLETS = "•·▪◦‣⁃●○■□➢\uf02d\uf0a7\uf0b7\uf0d8\uf0fc\uf076"
DASHES = "-–—−*"

_ITEM = re.compile(
    rf"(?:([{DASHES}])(?:\s+|$)|([{BULLETS}])\s*|([o§])\t\s*|((?:[0-9]{{1,3}}|[a-zA-Z])\))(?:\s+|$))"
)
_FIELD = re.compile(r"([^\W\d][^:]{0,60}?)\s*:\s*")
_WORD = re.compile(r"([^\W\d]+)(?:\s+|(?=[:0-9])|$)")
_ARGUMENT = re.compile(rf"({NAME})\s*=\s*")
_CELL = re.compile(r"((?:\\\||[^|])*)(\||$)")

_NOTHING = re.compile(r":?")
_ONE_NAME = re.compile(rf"(?P<name>{NAME})\s*:?")
_ARGUMENTS = {
    "testcase": re.compile(r"(?P<name>[^\s:]+)\s*:?"),
    "step": re.compile(rf"(?P<name>{STEP_NUMBER})\s*:?"),
    "check": re.compile(r"(?::\s*)?(?P<name>[^:]*[^:\s])?\s*:?"),
    "flow": re.compile(r"(?::\s*)?(?P<name>.*[^:\s])?\s*:?"),
    "if": re.compile(rf"(?:(?P<detail>{keywords.either('not')})\s+)?(?P<name>{NAME})\s*:?", re.I),
    "block": _ONE_NAME,
    "use": _ONE_NAME,
    "parameter": re.compile(rf"(?P<name>{NAME})\s*(?::|=\s*(?P<text>.*))?"),
    "feature": re.compile(rf"(?P<name>{NAME})\s*(?::\s*(?P<text>.*))?"),
    "record": re.compile(
        rf"(?P<name>(?>{NAME}))\s*+"
        r"(?P<detail>(?:\[[^\]]*\]|(?i:max|min))[^:]*)?:\s*(?P<text>.*)"
    ),
}


def _part(body: str, span: Span, start: int, end: int | None = None) -> Part:
    value = body[start:end].rstrip()
    # Not by calling the classes, which takes three times as long, for every line of a catalogue.
    at = tuple.__new__(Span, (span[0], span[1], span[2] + start, len(value)))
    return tuple.__new__(Part, (value, at))


def read_detail(body: str, span: Span) -> Node | None:
    """Returns an item or a row, which look the same wherever they stand; else None."""
    if body[:2] == "- " and not body[2].isspace():
        return Node(ITEM, span, "-", None, None, _part(body, span, 2))
    if body[0] == "|":
        return Node(ROW, span, cells=_cells(body, span))
    if match := _ITEM.match(body):
        return Node(ITEM, span, match[4] or "-", text=_part(body, span, match.end()))
    return None


def read_keyword(body: str, span: Span) -> Node | None:
    """Returns a field or a section; None if the line is neither."""
    return _read_field(body, span) or _read_section(body, span)


def _read_field(body: str, span: Span) -> Node | None:
    match = _FIELD.match(body)
    if match is None:
        return None
    kind = keywords.FIELDS.get(fold(" ".join(match[1].split())))
    if kind is None:
        return None
    return Node(kind, span, match[1], text=_part(body, span, match.end()))


def _read_section(body: str, span: Span) -> Node | None:
    word = _WORD.match(body)
    if word is None:
        return None
    kind = keywords.SECTIONS.get(fold(word[1]))
    if kind is None:
        return None
    # Only a step's number may follow its keyword without a space.
    if kind != "step" and body[word.end(1) :][:1].isdigit():
        return None
    match = _ARGUMENTS.get(kind, _NOTHING).fullmatch(body, word.end())
    if match is None:
        return None
    parts = {}
    for group, value in match.groupdict().items():
        if value is not None:
            parts[group] = _part(body, span, *match.span(group))
    return Node(kind, span, word[1], parts.get("name"), parts.get("detail"), parts.get("text"))


def read_line(body: str, span: Span, parent: str) -> Node:
    """Returns the node for a line that is no continuation, under a line of the kind `parent`."""
    if parent == EVIDENCE:
        return evidence_lines.read_inner_line(body, span)
    allowed = grammar.kinds_under(parent)
    if EVIDENCE in allowed and (definition := evidence_lines.read_head(body, span)):
        return definition
    if ARGUMENT in allowed and (match := _ARGUMENT.match(body)):
        name = _part(body, span, 0, match.end(1))
        return Node(ARGUMENT, span, name=name, text=_part(body, span, match.end()))
    if node := read_detail(body, span) or read_keyword(body, span):
        return node
    # `-5 km/h` may be an item or a negative number.
    if body[0] in DASHES and not body[1].isdigit():
        return Node(ITEM, span, "-", text=_part(body, span, 1))
    if CUSTOM in allowed and (match := _FIELD.match(body)):
        name = _part(body, span, 0, match.end(1))
        return Node(CUSTOM, span, name=name, text=_part(body, span, match.end()))
    if body[-1] == ":":
        lead = "\\" if body[0] == "\\" else ""
        start = len(body) - len(body[len(lead) :].lstrip())
        return Node(HEADING, span, lead, text=_part(body, span, start, -1))
    return Node(UNKNOWN, span, text=Part(body, span))


def _cells(body: str, span: Span) -> tuple[Part, ...]:
    cells = []
    for match in _CELL.finditer(body, 1):
        if match[2] or match[1].strip():
            start = match.end(1) - len(match[1].lstrip())
            cells.append(_part(body, span, start, match.end(1)))
    if not cells:
        cells.append(_part(body, span, len(body)))
    return tuple(cells)
