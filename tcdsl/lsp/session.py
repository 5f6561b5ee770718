"""The catalogues that an editor has open, and the diagnostics that it has been sent."""

import asyncio
import gc
import time
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from tcdsl.catalogue.location import Location, root_around
from tcdsl.lsp.positions import Positions
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Diagnostic, Severity
from tcdsl.version import __version__

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFO: types.DiagnosticSeverity.Information,
}
_SLICE = 0.02
"""Seconds of checking before the editor is listened to again."""


class Session(LanguageServer):
    def __init__(self) -> None:
        # Whole texts: pygls would apply a part by line ends that editors do not count.
        super().__init__("tcdsl", __version__, types.TextDocumentSyncKind.Full)
        self.catalogues: dict[Location, Workspace] = {}
        self._uris: dict[str, str] = {}
        self._sent: dict[Workspace, dict[str, list[Diagnostic]]] = {}
        self._busy: set[Workspace] = set()

    def find(self, uri: str) -> tuple[Workspace, str]:
        """The catalogue around a file, and the file's name in it."""
        given = Path(to_fs_path(uri) or uri)
        path = given.parent.resolve() / given.name
        self._uris[str(path)] = uri
        root = root_around(path.parent)
        location = Location(root or path.parent, recursive=root is not None)
        if location not in self.catalogues:
            self.catalogues[location] = Workspace(location)
        workspace, file = self.catalogues[location], path.relative_to(location.root).as_posix()
        # As when a `tcdsl.toml` has appeared above a file that is open.
        if file not in workspace.buffers and uri in self.workspace.text_documents:
            workspace.edit(file, self.workspace.get_text_document(uri).source)
        return workspace, file

    def positions(self, workspace: Workspace) -> Positions:
        return Positions(workspace, self.workspace.position_codec, self._uris)

    def check(self, workspace: Workspace, edited: str = "") -> None:
        """The open files come first. What a shared definition means for the others follows."""
        for file in workspace.buffers:
            workspace.check(file)
        done = self._work(workspace)
        self._publish(workspace, edited, done)
        if not done and workspace not in self._busy:
            self._busy.add(workspace)
            asyncio.get_running_loop().call_later(0.001, self._go_on, workspace)

    def _work(self, workspace: Workspace) -> bool:
        deadline = time.monotonic() + _SLICE
        while time.monotonic() < deadline:
            if not workspace.work():
                return True
        return False

    def _go_on(self, workspace: Workspace) -> None:
        done = self._work(workspace)
        # Walking a thousand cases for cycles, of which the model has none, would stall the typing.
        gc.freeze()
        if done:
            self._busy.remove(workspace)
            self._publish(workspace, "", done)
        else:
            asyncio.get_running_loop().call_later(0.001, self._go_on, workspace)

    def _publish(self, workspace: Workspace, edited: str, done: bool) -> None:
        found, sent = workspace.diagnostics_by_file(), self._sent.setdefault(workspace, {})
        positions = self.positions(workspace)
        for file in sorted({*found, *sent, *workspace.buffers} if done else workspace.buffers):
            own = found.get(file, [])
            if file == edited or own != sent.get(file, []):
                sent[file] = own
                shown = [convert(diagnostic, positions) for diagnostic in own]
                self.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(positions.uri(file), shown)
                )


def convert(diagnostic: Diagnostic, positions: Positions) -> types.Diagnostic:
    related = [
        types.DiagnosticRelatedInformation(positions.location(span), message)
        for span, message in diagnostic.related
    ]
    return types.Diagnostic(
        positions.range(diagnostic.span),
        diagnostic.full_message,
        _SEVERITIES[diagnostic.severity],
        diagnostic.code,
        source="tcdsl",
        related_information=related or None,
    )
