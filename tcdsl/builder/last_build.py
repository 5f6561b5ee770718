"""What the last build read, wrote and said. If none of that has changed, nothing need be loaded."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tcdsl.builder.output_folder import digest, hash_on_disk
from tcdsl.builder.tool_digest import tool_digest
from tcdsl.catalogue.files import OUTPUT_MARK
from tcdsl.catalogue.location import Location
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Severity, Span
from tcdsl.storage import write_whole

_FILE = f"{OUTPUT_MARK}/last-build.json"


@dataclass(frozen=True, slots=True)
class Built:
    cases: int
    written: list[Path]
    diagnostics: list[Diagnostic]
    exempt: dict[str, str]
    """The cases that the campaign leaves out, with the reason."""
    displaced: tuple[str, ...] = ()
    """The other campaigns whose forms this build has replaced or removed."""


def call_key(location: Location, kinds: tuple[str, ...], campaign: str | None) -> str:
    names = sorted(location.folder().states())
    call = repr((tool_digest(), location.selected, kinds, campaign, names))
    return digest(call.encode(errors="backslashreplace"))


def remember(
    folder: Path, key: str, reads: dict[str, str], outputs: dict[str, str], built: Built
) -> None:
    """`reads` and `outputs` give the SHA-256 of each file."""
    said = [
        (d.code, d.severity, d.span, d.message, d.hint, d.related, d.replacement)
        for d in built.diagnostics
    ]
    with suppress(OSError, InputError):
        stored = {
            "key": key,
            "reads": reads,
            "outputs": outputs,
            "built": (built.cases, said, built.exempt),
        }
        write_whole(folder / _FILE, json.dumps(stored, sort_keys=True).encode())


def recall(location: Location, folder: Path, key: str) -> Built | None:
    with suppress(
        OSError, InputError, ValueError, TypeError, LookupError, AttributeError, RecursionError
    ):
        stored, source = json.loads((folder / _FILE).read_bytes()), location.folder()
        if (
            stored["key"] == key
            and all(hash_on_disk(folder, path) == hash for path, hash in stored["outputs"].items())
            and all(
                digest(source.read(name, limits.DOCUMENT_BYTES)) == hash
                for name, hash in stored["reads"].items()
            )
        ):
            cases, said, exempt = stored["built"]
            return Built(int(cases), [], [_diagnostic(*fields) for fields in said], dict(exempt))
    return None


def _diagnostic(
    code: str, severity: str, span: Any, message: str, hint: str, related: Any, replacement: str
) -> Diagnostic:
    labels = tuple(Label(Span(*at), text) for at, text in related)
    return Diagnostic(code, Severity(severity), Span(*span), message, hint, labels, replacement)
