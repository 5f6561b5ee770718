"""The requests of the Language Server Protocol, each handed to the part that knows the answer."""

from collections.abc import Iterator
from typing import Protocol

from lsprotocol import types as t
from pygls.exceptions import JsonRpcException

from tcdsl.language.rewriting import reformat
from tcdsl.language.syntax import Node
from tcdsl.lsp import lookup
from tcdsl.lsp.completion import complete
from tcdsl.lsp.edits import Fix, fixes, renaming
from tcdsl.lsp.names import name_at
from tcdsl.lsp.positions import Positions
from tcdsl.lsp.session import Session, convert
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import InputError, Span, UsageError

server = Session()

_COMPLETIONS = {
    "keyword": t.CompletionItemKind.Keyword,
    "value": t.CompletionItemKind.EnumMember,
    "requirement": t.CompletionItemKind.Reference,
    "block": t.CompletionItemKind.Module,
    "parameter": t.CompletionItemKind.Variable,
    "feature": t.CompletionItemKind.Property,
}
_SYMBOLS = {
    "testcase": t.SymbolKind.Class,
    "step": t.SymbolKind.Method,
    "block": t.SymbolKind.Module,
    "parameter": t.SymbolKind.Variable,
    "feature": t.SymbolKind.Property,
}


class _AtCursor(Protocol):
    text_document: t.TextDocumentIdentifier
    position: t.Position


def _cursor(params: _AtCursor) -> tuple[Workspace, Positions, Span]:
    workspace, file = server.find(params.text_document.uri)
    positions = server.positions(workspace)
    return workspace, positions, positions.cursor(file, params.position)


@server.feature(t.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: t.DidOpenTextDocumentParams) -> None:
    workspace, file = server.find(params.text_document.uri)
    workspace.sync()
    server.check(workspace, file)


@server.feature(t.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: t.DidChangeTextDocumentParams) -> None:
    workspace, file = server.find(params.text_document.uri)
    workspace.edit(file, server.workspace.get_text_document(params.text_document.uri).source)
    server.check(workspace, file)


@server.feature(t.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: t.DidCloseTextDocumentParams) -> None:
    workspace, file = server.find(params.text_document.uri)
    workspace.sync()
    workspace.edit(file, None)
    server.check(workspace)


@server.feature(t.TEXT_DOCUMENT_DID_SAVE)
@server.feature(t.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def files_changed(_: t.DidSaveTextDocumentParams | t.DidChangeWatchedFilesParams) -> None:
    for workspace in server.catalogues.values():
        workspace.sync()
        server.check(workspace)


@server.feature(t.TEXT_DOCUMENT_COMPLETION, t.CompletionOptions(trigger_characters=["{", "("]))
def completion(params: t.CompletionParams) -> t.CompletionList:
    workspace, positions, cursor = _cursor(params)
    length, proposals, more = complete(workspace, cursor)
    typed = t.Range(
        positions.range(cursor._replace(column=cursor.column - length)).start, params.position
    )
    items = [
        t.CompletionItem(
            p.label,
            kind=_COMPLETIONS[p.kind],
            detail=p.detail or None,
            text_edit=t.TextEdit(typed, p.label + p.after),
        )
        for p in proposals
    ]
    return t.CompletionList(more, items)


@server.feature(t.TEXT_DOCUMENT_HOVER)
def hover(params: t.HoverParams) -> t.Hover | None:
    workspace, _, cursor = _cursor(params)
    text = lookup.explain(workspace, cursor)
    return t.Hover(t.MarkupContent(t.MarkupKind.Markdown, text)) if text else None


@server.feature(t.TEXT_DOCUMENT_DEFINITION)
def definition(params: t.DefinitionParams) -> list[t.Location]:
    workspace, positions, cursor = _cursor(params)
    return [positions.location(span) for span in lookup.definitions(workspace, cursor)]


@server.feature(t.TEXT_DOCUMENT_REFERENCES)
def references(params: t.ReferenceParams) -> list[t.Location]:
    workspace, positions, cursor = _cursor(params)
    spans = lookup.references(workspace, cursor, params.context.include_declaration)
    return [positions.location(span) for span in spans]


@server.feature(t.TEXT_DOCUMENT_PREPARE_RENAME)
def prepare_rename(params: t.PrepareRenameParams) -> t.Range | None:
    workspace, positions, cursor = _cursor(params)
    name = name_at(workspace, cursor)
    return positions.range(name.span) if name else None


@server.feature(t.TEXT_DOCUMENT_RENAME)
def rename(params: t.RenameParams) -> t.WorkspaceEdit | None:
    workspace, positions, cursor = _cursor(params)
    workspace.sync()
    if (name := name_at(workspace, cursor)) is None:
        return None
    changes: dict[str, list[t.TextEdit]] = {}
    try:
        for span, text in renaming(workspace, name, params.new_name):
            changes.setdefault(positions.uri(span.file), []).append(
                t.TextEdit(positions.range(span), text)
            )
    except UsageError as refusal:
        raise JsonRpcException(str(refusal), t.LSPErrorCodes.RequestFailed) from None
    return t.WorkspaceEdit(changes)


@server.feature(t.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def outline(params: t.DocumentSymbolParams) -> list[t.DocumentSymbol]:
    workspace, file = server.find(params.text_document.uri)
    positions, document = server.positions(workspace), workspace.document(file)

    def symbols(nodes: tuple[Node, ...]) -> Iterator[t.DocumentSymbol]:
        for node in nodes:
            line = positions.range(node.span)
            whole = t.Range(line.start, positions.range(Span(file, node.last_line)).end)
            parts = tuple(child for child in node.children if child.kind in ("step", "check"))
            kind = _SYMBOLS.get(node.kind, t.SymbolKind.Namespace)
            yield t.DocumentSymbol(
                f"{node.lead} {node.label}".strip(),
                kind,
                whole,
                line,
                children=list(symbols(parts)),
            )

    return list(symbols(document.nodes))


@server.feature(t.TEXT_DOCUMENT_FORMATTING)
def formatting(params: t.DocumentFormattingParams) -> list[t.TextEdit]:
    workspace, file = server.find(params.text_document.uri)
    try:
        text, _ = reformat(workspace.document(file))
    except InputError:
        return []
    edit = _edit(Fix("", whole_text=text), workspace, file)
    return [] if edit.new_text == workspace.buffers.get(file) else [edit]


@server.feature(t.TEXT_DOCUMENT_CODE_ACTION, t.CodeActionOptions([t.CodeActionKind.QuickFix]))
def quick_fixes(params: t.CodeActionParams) -> list[t.CodeAction]:
    workspace, file = server.find(params.text_document.uri)
    positions, lines = (
        server.positions(workspace),
        range(params.range.start.line, params.range.end.line + 1),
    )
    return [
        t.CodeAction(
            fix.title,
            t.CodeActionKind.QuickFix,
            [convert(problem, positions)],
            edit=t.WorkspaceEdit({params.text_document.uri: [_edit(fix, workspace, file)]}),
        )
        for problem in workspace.diagnostics_by_file().get(file, ())
        if problem.line - 1 in lines
        for fix in fixes(workspace, problem)
    ]


def _edit(fix: Fix, workspace: Workspace, file: str) -> t.TextEdit:
    positions = server.positions(workspace)
    newline = "\r\n" if "\r\n" in workspace.buffers.get(file, "") else "\n"
    if fix.edit:
        return t.TextEdit(positions.range(fix.edit[0]), fix.edit[1])
    if fix.line_above:
        start = t.Position(fix.line_above[0] - 1, 0)
        return t.TextEdit(t.Range(start, start), f"{fix.line_above[1]}\n".replace("\n", newline))
    end = positions.range(Span(file, len(workspace.written_lines(file)))).end
    return t.TextEdit(t.Range(t.Position(0, 0), end), (fix.whole_text or "").replace("\n", newline))
