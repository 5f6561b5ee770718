"""`SHA256SUMS`, as `sha256sum` writes and reads it."""

import re
from collections.abc import Mapping
from pathlib import Path

from tcdsl.catalogue.files import read_limited
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error

_LINE = re.compile(r"([0-9a-fA-F]{64}) [ *](?:\./)?(.+?)\r?")


def dump_sums(hashes: Mapping[str, str]) -> bytes:
    return "".join(f"{hash}  {path}\n" for path, hash in sorted(hashes.items())).encode()


def load_sums(file: Path) -> dict[str, str]:
    """The hashes by path. Raises InputError."""
    data = read_limited(file, limits.DOCUMENT_BYTES, Span(str(file)))
    hashes: dict[str, str] = {}
    for number, line in enumerate(data.decode("utf-8-sig", "replace").split("\n"), 1):
        if not line.strip():
            continue
        match = _LINE.fullmatch(line)
        if not match or match[2] in hashes:
            message = "this line is not the SHA-256 and the name of one more file"
            raise InputError(error("package", Span(str(file), number), message))
        hashes[match[2]] = match[1].lower()
    return hashes
