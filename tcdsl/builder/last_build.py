"""What the last build read, wrote and said. If none of that has changed, nothing need be loaded."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tcdsl.builder.output_folder import digest, hash_on_disk, state_on_disk
from tcdsl.builder.tool_digest import tool_digest
from tcdsl.catalogue.files import OUTPUT_MARK
from tcdsl.catalogue.location import Location
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Severity, Span
from tcdsl.storage import write_whole

_FILE = f"{OUTPUT_MARK}/last-build.json"

Outputs = dict[str, tuple[str, int | None]]
"""The SHA-256 and the size of each file. With no size, only the hash can tell that it is intact."""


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


def remember(folder: Path, key: str, reads: dict[str, str], outputs: Outputs, built: Built) -> None:
    """`reads` gives the SHA-256 of each input. No date is stored: one input gives the same bytes."""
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
    """Returns what the last build said, if the same call would have nothing to do; else None."""
    with suppress(
        OSError, InputError, ValueError, TypeError, LookupError, AttributeError, RecursionError
    ):
        # The date first: another build may replace the file at any moment.
        stored_at = (folder / _FILE).stat().st_mtime_ns
        stored = json.loads((folder / _FILE).read_bytes())
        if (
            stored["key"] == key
            and _inputs_are_same(location, stored["reads"])
            and _outputs_are_intact(folder, stored["outputs"], stored_at)
        ):
            cases, said, exempt = stored["built"]
            return Built(int(cases), [], [_diagnostic(*fields) for fields in said], dict(exempt))
    return None


def _inputs_are_same(location: Location, reads: dict[str, str]) -> bool:
    source = location.folder()
    return all(
        digest(source.read(name, limits.DOCUMENT_BYTES)) == hash for name, hash in reads.items()
    )


def _outputs_are_intact(folder: Path, outputs: Outputs, stored_at: int) -> bool:
    """A file of the same size that was last touched before `stored_at` is not read.

    That is safe here alone, where nothing is written. Before a file is replaced or removed, it is
    always hashed.
    """
    for path, (hash, size) in outputs.items():
        state = state_on_disk(folder, path)
        is_untouched = state and state.size == size and state.touched < stored_at
        if not is_untouched and hash_on_disk(folder, path) != hash:
            return False
    return True


def _diagnostic(
    code: str, severity: str, span: Any, message: str, hint: str, related: Any, replacement: str
) -> Diagnostic:
    labels = tuple(Label(Span(*at), text) for at, text in related)
    return Diagnostic(code, Severity(severity), Span(*span), message, hint, labels, replacement)
