"""How long the language server takes from an edit to its diagnostics."""

import json
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

EDITS = 50


def edit_times(tcdsl: Sequence[str], catalogue: Path) -> list[float]:
    """Each edit adds another unknown block to one case, as if typed five times a second."""
    path = min(catalogue.glob("*.tc"))
    text, times = path.read_text(encoding="utf-8"), []
    with subprocess.Popen([*tcdsl, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def send(method: str, params: object, **more: object) -> None:
            assert server.stdin is not None
            body = json.dumps(
                {"jsonrpc": "2.0", "method": method, "params": params, **more}
            ).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()

        def receive(wanted: str) -> Any:
            assert server.stdout is not None
            while True:
                length = int(server.stdout.readline().partition(b":")[2])
                while server.stdout.readline().strip():
                    pass
                if wanted in (message := server.stdout.read(length).decode()):
                    return json.loads(message)

        send("initialize", {"capabilities": {}}, id=1)
        receive("capabilities")
        document = {"uri": path.as_uri(), "version": 0}
        send(
            "textDocument/didOpen",
            {"textDocument": document | {"languageId": "tcdsl", "text": text}},
        )
        receive("publishDiagnostics")
        for number in range(EDITS):
            time.sleep(0.2)
            start, change = time.perf_counter(), {"text": f"{text}  use Block{number}x\n"}
            send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
            receive(f"Block{number}x")
            times.append(time.perf_counter() - start)
        server.terminate()
    return times
