"""Diagnostics for other programs."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from textwrap import shorten
from urllib.parse import quote

from tcdsl.checks.registry import CODES
from tcdsl.model.diagnostic import Diagnostic, Span
from tcdsl.version import __version__

_FIELDS = ("code", "severity", "file", "line", "column", "message", "hint")
_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LONGEST_DESCRIPTION = 1000
"""GitHub takes no more than 1024 characters."""


def _json(diagnostics: Sequence[Diagnostic]) -> str:
    return json.dumps([{f: getattr(d, f) for f in _FIELDS} for d in diagnostics], indent=2) + "\n"


def _sarif_rule(code: str) -> dict[str, object]:
    """GitHub requires both descriptions and the help."""
    explanation = CODES[code].explanation
    summary = explanation.partition("\n\n")[0]
    return {
        "id": code,
        "shortDescription": {"text": shorten(summary, _LONGEST_DESCRIPTION)},
        "fullDescription": {"text": shorten(explanation, _LONGEST_DESCRIPTION)},
        "help": {"text": explanation, "markdown": explanation},
    }


def _sarif(diagnostics: Sequence[Diagnostic]) -> str:
    def place(span: Span) -> dict[str, object]:
        path = Path(span.file)
        region = {
            "startLine": span.line,
            "startColumn": span.column,
            "endColumn": span.column + span.length,
        }
        uri = path.as_uri() if path.is_absolute() else quote(span.file, errors="surrogateescape")
        return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}

    rules = [_sarif_rule(code) for code in sorted({d.code for d in diagnostics})]
    results = [
        {
            "ruleId": d.code,
            "level": "note" if d.severity == "info" else d.severity,
            "message": {"text": d.full_message},
            "locations": [place(d.span)],
            "relatedLocations": [
                place(label.span) | {"id": n, "message": {"text": label.message}}
                for n, label in enumerate(d.related)
            ],
        }
        for d in diagnostics
    ]
    driver = {"name": "tcdsl", "version": __version__, "rules": rules}
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    return (
        json.dumps({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"
    )


def _github(diagnostics: Sequence[Diagnostic]) -> str:
    def escaped(text: str, special: str) -> str:
        return "".join(f"%{ord(c):02X}" if c in special else c for c in text)

    data, key = "%\r\n", "%\r\n:,"
    return "".join(
        f"::{'notice' if d.severity == 'info' else d.severity} file={escaped(d.file, key)},"
        f"line={d.line},col={d.column},title={d.code}::{escaped(d.full_message, data)}\n"
        for d in diagnostics
    )


FORMATS: dict[str, Callable[[Sequence[Diagnostic]], str]] = {
    "json": _json,
    "sarif": _sarif,
    "github": _github,
}
