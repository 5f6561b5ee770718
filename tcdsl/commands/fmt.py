"""`tcdsl fmt`."""

import codecs
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from tcdsl.catalogue.location import Location
from tcdsl.catalogue.settings import load_settings
from tcdsl.language.decoding import decode
from tcdsl.language.parser import parse
from tcdsl.language.rewriting import reformat
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, UsageError
from tcdsl.storage import write_whole


class Formatted(NamedTuple):
    file: str
    changed: bool
    diagnostics: list[Diagnostic]


def format_files(
    location: Location, *, write: bool, renumber: bool, language: str | None
) -> Iterator[Formatted]:
    folder = location.folder()
    settled = load_settings(folder).language if language else None
    sources = folder.sources()
    for name in location.selected or (".",):
        if not any(PurePosixPath(file).is_relative_to(name) for file in sources):
            raise UsageError(f"there is no .tc file in `{location.shown(name)}`")
    for file in filter(location.selects, sources):
        try:
            data = folder.read(file, limits.SOURCE_BYTES)
            old = decode(data, file)
            text, doubts = reformat(
                parse(old, file), renumber=renumber, language=language, catalogue_language=settled
            )
            # git may give a Windows checkout CRLF, which must not make every file unformatted.
            if old.count("\r\n") * 2 > old.count("\n"):
                text = text.replace("\n", "\r\n")
            new = text.encode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8")
            if write and new != data:
                write_whole((folder.root / file).resolve(), new)
            yield Formatted(file, new != data, doubts)
        except InputError as failure:
            yield Formatted(file, False, list(failure.diagnostics))
