"""What could be typed at the cursor. It looks at the lines, since a half-typed one does not parse."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tcdsl.checks.etcs import mode_names, tables
from tcdsl.language import keywords
from tcdsl.language.lines import read_keyword
from tcdsl.language.resolver import first_keyword_language
from tcdsl.language.syntax import DEFINITIONS
from tcdsl.language.texts import written_text
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span
from tcdsl.model.spelling import fold

_TOP = (
    "testcase",
    "history",
    "preconditions",
    "step",
    "postconditions",
    "protocol",
    "flow",
    "note",
    "caution",
    *DEFINITIONS,
)
_CONTENT = ("level", "mode", "speed", "note", "caution", "record", "if", "optional", "use")
_UNDER = {
    "": _TOP,
    "testcase": (*sorted(keywords.HEADER), "note", "caution"),
    "step": ("check", *_CONTENT),
    "block": ("check", *_CONTENT),
    "protocol": ("record",),
    "history": (),
    "flow": (),
    "use": (),
}
_MOST = 300


class Proposal(NamedTuple):
    kind: str
    """`keyword`, `value`, `requirement`, or a kind of definition."""
    label: str
    detail: str = ""
    after: str = ""


def complete(workspace: Workspace, cursor: Span) -> tuple[int, list[Proposal], bool]:
    """How many typed characters a proposal replaces, the proposals, and whether there are more."""
    lines = workspace.document(cursor.file).lines
    typed = "".join(lines[cursor.line - 1 : cursor.line])[: cursor.column - 1]
    word = re.split(r"[^\w.-]", typed)[-1].lstrip("-.")
    before = typed[: len(typed) - len(word)]
    found = list(_proposals(workspace, cursor, before))
    if len(found) <= _MOST:
        return len(word), found, False
    return len(word), [p for p in found if fold(p.label).startswith(fold(word))][:_MOST], True


def _proposals(workspace: Workspace, cursor: Span, before: str) -> Iterator[Proposal]:
    document, resolved = workspace.document(cursor.file), workspace.resolved(cursor.file)
    settled = workspace.catalogue.settings.language or "de"
    language = first_keyword_language(document) if document.nodes else settled
    head = fold(re.split(r"\s*:", before.strip())[0])
    keyword = keywords.FIELDS.get(head) or keywords.SECTIONS.get(head.partition(" ")[0])
    states = tables(resolved.case.baseline if resolved.case else None)

    def defined(kind: str, after: str = "") -> Iterator[Proposal]:
        for name, node in resolved.scope.definitions[kind].items():
            yield Proposal(kind, name, written_text(node).value, after)

    if before.lstrip().startswith("#"):
        return
    if before.endswith("{"):
        closed = "}" in document.lines[cursor.line - 1][cursor.column - 1 :]
        yield from defined("parameter", "" if closed else "}")
    elif not before.strip():
        for name in _UNDER.get(_parent(document.lines[: cursor.line - 1], before), _CONTENT):
            after = ": " if name in keywords.FIELDS.values() else " "
            yield Proposal("keyword", keywords.spell(name, language), after=after)
    elif keyword == "use":
        yield from defined("block")
    elif keyword in ("if", "not-for"):
        yield from defined("feature")
    elif keyword == "mode":
        yield from (
            Proposal("value", mode, mode_names()[mode]) for mode in sorted(states.mode_levels)
        )
    elif keyword == "level":
        yield from (Proposal("value", level) for level in sorted(states.levels))
    elif keyword == "status":
        yield from (
            Proposal("value", keywords.spell(s, language))
            for s in dict.fromkeys(keywords.STATUSES.values())
        )
    elif keyword == "check":
        yield from (Proposal("value", name) for name in ("DMI", "JRU"))
    else:
        yield from defined("parameter")
        yield from (
            Proposal("requirement", r.id, r.text) for r in workspace.catalogue.requirements.values()
        )


def _parent(above: list[str], indent: str) -> str:
    """The keyword of the line that this one stands under; `other` if that has none."""
    for line in reversed(above):
        body = line.strip()
        if body and body[0] != "#" and len(line) - len(line.lstrip()) < len(indent):
            node = read_keyword(body, Span(""))
            return node.kind if node else "other"
    return ""
