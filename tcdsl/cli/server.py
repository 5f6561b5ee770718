"""Serves a preview to this machine alone. Each page asks every half second if it is still current."""

import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from tcdsl.cli.messages import rendered, summary
from tcdsl.commands.serve import Preview
from tcdsl.model.diagnostic import Diagnostic, InputError, Severity, UsageError, has_error
from tcdsl.writers.templating import render

_USUAL_PORT = 8000
# Not from `mimetypes`: on Windows that reads the registry, which may call a script plain text.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".pdf": "application/pdf",
}


class _Server(ThreadingHTTPServer):
    # On Windows this option would let two previews share one port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, preview: Preview, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self._preview, self._lock, self._version = preview, threading.Lock(), ""

    def answer(self, path: str) -> tuple[HTTPStatus, bytes]:
        with self._lock:
            preview, is_page = self._preview, path.endswith(".html")
            if (
                not (self._version and path.startswith(("assets/", "search/")))
                and preview.refresh()
            ):
                self._version = str(time.time_ns())
                print(f"{time.strftime('%X')} {summary(preview.diagnostics)}", file=sys.stderr)
            if path == "version":
                return HTTPStatus.OK, self._version.encode()
            if has_error(preview.diagnostics) and (is_page or path.startswith("downloads/")):
                return HTTPStatus.OK if is_page else HTTPStatus.CONFLICT, self._alone(
                    preview.diagnostics
                )
            try:
                data = preview.file(path)
            except InputError as failure:
                return HTTPStatus.CONFLICT, self._alone(failure.diagnostics)
            if data is None:
                return HTTPStatus.NOT_FOUND, self._alone(())
            if is_page:
                data = data.replace(
                    b"</body>", self._notice(preview.diagnostics, False) + b"</body>"
                )
            return HTTPStatus.OK, data

    def _alone(self, diagnostics: Sequence[Diagnostic]) -> bytes:
        return self._notice(diagnostics, True)

    def _notice(self, diagnostics: Sequence[Diagnostic], alone: bool) -> bytes:
        shown = sorted(
            (d for d in diagnostics if d.severity is not Severity.INFO), key=lambda d: d.severity
        )
        values = {
            "summary": summary(shown),
            "problems": list(rendered(shown[:100])),
            "alone": alone,
        }
        return render("site/preview.html.j2", version=self._version, **values).encode()


class _Handler(BaseHTTPRequestHandler):
    server: _Server

    def do_GET(self) -> None:
        path = unquote(urlsplit(self.path).path).lstrip("/") or "index.html"
        # A foreign page could reach this port through a name of its own that points here.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return
        status, data = self.server.answer(path)
        ending = PurePosixPath(path).suffix if status is HTTPStatus.OK else ".html"
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("Content-Type", _TYPES.get(ending, "application/octet-stream"))
            self.send_header("Content-Length", str(len(data)))
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(data)

    def log_message(self, *_: object) -> None:
        """Two lines a second would bury what matters."""


def make_server(preview: Preview, port: int | None) -> ThreadingHTTPServer:
    if port is None:
        with suppress(OSError):
            return _Server(preview, _USUAL_PORT)
    try:
        return _Server(preview, port or 0)
    except OSError as failure:
        raise UsageError(f"port {port} cannot be used: {failure.strerror}") from None
