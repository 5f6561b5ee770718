"""What could be typed at the cursor. It looks at the lines, since a half-typed one does not parse."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tcdsl.checks.etcs import mode_names, tables
from tcdsl.language import evidence_lines, grammar, keywords
from tcdsl.language.evidence_wording import PLACEHOLDER
from tcdsl.language.parser import kinds_after
from tcdsl.language.resolver import Resolved, first_keyword_language
from tcdsl.language.syntax import EVIDENCE, Node, SourceFile
from tcdsl.language.texts import written_text
from tcdsl.lsp import evidence
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span
from tcdsl.model.spelling import fold

_MOST = 300


class Proposal(NamedTuple):
    kind: str
    """`keyword`, `value`, `requirement`, or a kind of definition."""
    label: str
    detail: str = ""
    after: str = ""


def complete(workspace: Workspace, cursor: Span) -> tuple[int, list[Proposal], bool]:
    """Returns how many typed characters a proposal replaces, the proposals, and if more exist."""
    lines = workspace.document(cursor.file).lines
    typed = "".join(lines[cursor.line - 1 : cursor.line])[: cursor.column - 1]
    word = re.split(r"[^\w.-]", typed)[-1].lstrip("-.")
    before = typed[: len(typed) - len(word)]
    found = list(_proposals(workspace, cursor, before))
    if len(found) <= _MOST:
        return len(word), found, False
    matching = [proposal for proposal in found if fold(proposal.label).startswith(fold(word))]
    return len(word), matching[:_MOST], True


def _proposals(workspace: Workspace, cursor: Span, before: str) -> Iterator[Proposal]:
    """`before` is the cursor's line up to the word that is being typed."""
    source = workspace.document(cursor.file)
    resolved = workspace.resolved(cursor.file)
    language = _keyword_language(workspace, source)
    head = fold(re.split(r"\s*:", before.strip())[0])
    keyword = keywords.FIELDS.get(head) or keywords.SECTIONS.get(head.partition(" ")[0])
    states = tables(resolved.case.baseline if resolved.case else None)

    if before.lstrip().startswith("#"):
        return
    definition = evidence.definition_around(source.lines, cursor)
    if before.endswith("{"):
        closed = "}" in source.lines[cursor.line - 1][cursor.column - 1 :]
        yield from _definitions(resolved, "parameter", "" if closed else "}")
        for name in PLACEHOLDER.findall(written_text(definition).value) if definition else ():
            yield Proposal("parameter", name, "words of the sentence", "" if closed else "}")
    elif definition:
        yield from _in_evidence(definition, before, resolved)
    elif not before.strip():
        yield from _keywords(source.lines[: cursor.line - 1], before, language)
    elif keyword == "use":
        yield from _definitions(resolved, "block")
    elif keyword in ("if", "not-for"):
        yield from _definitions(resolved, "feature")
    elif keyword == "mode":
        for mode in sorted(states.mode_levels):
            yield Proposal("value", mode, mode_names()[mode])
    elif keyword == "level":
        for level in sorted(states.levels):
            yield Proposal("value", level)
    elif keyword == "status":
        for status in dict.fromkeys(keywords.STATUSES.values()):
            yield Proposal("value", keywords.spell(status, language))
    elif keyword == "check":
        for interface in ("DMI", "JRU"):
            yield Proposal("value", interface)
    else:
        yield from _definitions(resolved, "parameter")
        for requirement in workspace.catalogue.requirements.values():
            yield Proposal("requirement", requirement.id, requirement.text)


def _in_evidence(definition: Node, before: str, resolved: Resolved) -> Iterator[Proposal]:
    language = evidence_lines.language_of(definition)
    if key := evidence.key_in(before):
        baseline = resolved.case.baseline if resolved.case else None
        for value, meaning in evidence.values_of(key, baseline, language).items():
            yield Proposal("value", value, meaning)
    elif ":" not in before:
        for key, meaning in evidence.KEY_MEANINGS.items():
            yield Proposal("keyword", keywords.spell(key, language), meaning, ": ")
        if not before.strip():
            meanings = evidence.WORD_MEANINGS
            yield Proposal("keyword", keywords.spell("not", language), meanings["not"], " ")
            yield Proposal("keyword", keywords.spell("or", language), meanings["or"])


def _keyword_language(workspace: Workspace, source: SourceFile) -> str:
    if source.nodes and all(node.kind == EVIDENCE for node in source.nodes):
        return evidence_lines.language_of(source.nodes[0])
    if source.nodes:
        return first_keyword_language(source)
    return workspace.catalogue.settings.language or "de"


def _definitions(resolved: Resolved, kind: str, after: str = "") -> Iterator[Proposal]:
    for name, node in resolved.scope.definitions[kind].items():
        yield Proposal(kind, name, written_text(node).value, after)


def _keywords(above: list[str], indent: str, language: str) -> Iterator[Proposal]:
    """Yields the keywords that the grammar allows after the lines above."""
    kinds = kinds_after(above, indent)
    if kinds is None:
        # The line around this one has an error, so guess the commonest place.
        kinds = grammar.kinds_under("step")
    for kind in sorted(kinds):
        if kind in keywords.FIELDS.values():
            yield Proposal("keyword", keywords.spell(kind, language), after=": ")
        elif kind in keywords.SECTIONS.values() or kind == EVIDENCE:
            yield Proposal("keyword", keywords.spell(kind, language), after=" ")
