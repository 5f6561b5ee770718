"""Diagnostics for other programs."""

import json
from collections.abc import Callable, Sequence

from tcdsl.model.diagnostic import Diagnostic

_FIELDS = ("code", "severity", "file", "line", "column", "message", "hint")


def _json(diagnostics: Sequence[Diagnostic]) -> str:
    return json.dumps([{f: getattr(d, f) for f in _FIELDS} for d in diagnostics], indent=2) + "\n"


FORMATS: dict[str, Callable[[Sequence[Diagnostic]], str]] = {"json": _json}
