"""What there is to know of the word under the cursor."""

import re

from tcdsl.checks.etcs import mode_names
from tcdsl.language.texts import written_text
from tcdsl.lsp import evidence
from tcdsl.lsp.names import covers, definition_of, family, name_at
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span
from tcdsl.model.walk import all_texts
from tcdsl.trace.links import links_of
from tcdsl.trace.usage import source_of


def _line(workspace: Workspace, cursor: Span) -> str:
    return "".join(workspace.document(cursor.file).lines[cursor.line - 1 : cursor.line])


def _requirement_at(workspace: Workspace, cursor: Span) -> str | None:
    for reference in workspace.catalogue.conventions.finder.find(_line(workspace, cursor)):
        if covers(
            cursor._replace(column=reference.start + 1, length=len(reference.requirement)), cursor
        ):
            return reference.requirement
    return None


def explain(workspace: Workspace, cursor: Span) -> str | None:
    """As Markdown, with an author's text only ever in a code block."""
    if id := _requirement_at(workspace, cursor):
        listed = workspace.catalogue.requirements.get(id)
        return _fenced(f"{id}: {listed.text if listed else 'in no requirement list'}", "text")
    if (name := name_at(workspace, cursor)) and (node := definition_of(workspace, name)):
        shown = _fenced(source_of(node, workspace.document(node.span.file)), "tcdsl")
        case = workspace.resolved(cursor.file).case
        if case and "{" in written_text(node).value:
            values = (
                m.value
                for t in all_texts(case)
                for m in t.mentions
                if m.declared == node.label_span
            )
            shown += "".join(
                _fenced(f"= {value}", "text") for value in sorted(set(filter(None, values)))
            )
        return shown
    if evidence.definition_around(workspace.document(cursor.file).lines, cursor):
        case = workspace.resolved(cursor.file).case
        baseline = case.baseline if case else None
        return evidence.explain_word(_line(workspace, cursor), cursor, baseline)
    for word in re.finditer(r"\b[A-Z]{2}\b", _line(workspace, cursor)):
        if word.start() < cursor.column <= word.end() + 1 and word[0] in mode_names():
            return f"{word[0]}: {mode_names()[word[0]]}"
    return None


def _fenced(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}\n"


def definitions(workspace: Workspace, cursor: Span) -> list[Span]:
    if id := _requirement_at(workspace, cursor):
        listed = workspace.catalogue.requirements.get(id)
        return [listed.span] if listed else []
    if (name := name_at(workspace, cursor)) is None:
        return []
    node = definition_of(workspace, name)
    return [node.label_span] if node else [o.span for o in family(workspace, name) if o.defines]


def references(workspace: Workspace, cursor: Span, with_definitions: bool) -> list[Span]:
    if id := _requirement_at(workspace, cursor):
        workspace.finish()
        links = (link for case in workspace.catalogue.cases() for link in links_of(case))
        return sorted({link.span for link in links if link.requirement == id})
    name = name_at(workspace, cursor)
    return (
        [o.span for o in family(workspace, name) if with_definitions or not o.defines]
        if name
        else []
    )
