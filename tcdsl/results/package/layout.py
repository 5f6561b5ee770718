"""Where a package keeps the files of `results/CAMPAIGN/`, and how they are read from there."""

import os
import posixpath
import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from tcdsl.catalogue.files import Folder
from tcdsl.model import limits
from tcdsl.results.evidence import ATTACHMENTS, DECISIONS, FORMS, HANDOUTS, EvidenceFolder, Meter

_RUNS = "runs"
_OTHER = "other"
_UNDER_THEIR_OWN_NAME = (FORMS, ATTACHMENTS, HANDOUTS, DECISIONS, "logs")
_NOT_ON_WINDOWS = re.compile(r'[%<>:"\\|?*\x00-\x1f\udc80-\udcff]')
_PROGRAMS_OWN = re.compile(
    r"(^|/)(thumbs\.db|ehthumbs\.db|desktop\.ini|\.ds_store|\._[^/]*|~\$[^/]*|\.~lock\.[^/]*#)$",
    re.IGNORECASE,
)

GIT_FILES = {
    ".gitattributes": b"* -text -eol -ident -working-tree-encoding\n",
    ".gitignore": b"!*\n",
}
"""They keep git from changing line ends, and from leaving out a file such as `*.log`."""


class Reference(NamedTuple):
    """A file that is too large to be copied."""

    size: int
    sha256: str


def place_of(file: str) -> str:
    """The path in the package for a name from the campaign's folder of results."""
    escaped = _NOT_ON_WINDOWS.sub(lambda match: quote(os.fsencode(match[0])), file)
    top, slash, _ = file.partition("/")
    if escaped == file and slash and top in _UNDER_THEIR_OWN_NAME:
        return file
    if escaped == file and not slash and file.endswith(".toml"):
        return f"{_RUNS}/{file}"
    return f"{_OTHER}/{escaped}"


def _file_at(place: str) -> str | None:
    """The reverse of `place_of`. None for what is not from the results."""
    top, _, rest = place.partition("/")
    if top == _RUNS:
        return rest
    if top == _OTHER:
        return unquote(rest, errors="surrogateescape")
    return place if top in _UNDER_THEIR_OWN_NAME else None


def is_programs_own(path: str) -> bool:
    """What Explorer, the Finder or Office leave in a folder that someone has looked at."""
    return bool(_PROGRAMS_OWN.search(path))


def files_in(package: Path) -> list[str]:
    """Every file and link, by its path from there, but for those of a git repository at the top."""
    found = []
    for folder, folders, names in os.walk(package):
        here = Path(folder).relative_to(package)
        if not here.parts:
            folders[:] = [name for name in folders if name != ".git"]
        links = [name for name in folders if Path(folder, name).is_symlink()]
        found += [(here / name).as_posix() for name in (*names, *links)]
    return sorted(found)


class PackagedEvidence(EvidenceFolder):
    """The results as a package has them. An `absent` file is taken to be as it is referenced."""

    def __init__(
        self,
        package: Path,
        campaign: str,
        places: Iterable[str],
        absent: Mapping[str, Reference],
        meter: Meter,
    ) -> None:
        self._package = Folder(package)
        super().__init__(self._package, campaign, meter=meter)
        self._absent = absent
        self._places = {file: place for place in places if (file := _file_at(place))}
        self._places |= {file: place_of(file) for file in absent}

    @cached_property
    def paths(self) -> dict[str, Path]:
        return {
            file: self._package.root / self._places[file] for file in sorted(self._places, key=Path)
        }

    def toml_files(self, folder: str = "") -> list[str]:
        return sorted(
            f for f in self.paths if posixpath.dirname(f) == folder and f.endswith(".toml")
        )

    def _read(self, file: str) -> bytes:
        return self._package.read(self._places[file], limits.DOCUMENT_BYTES)

    def read_recording(self, file: str) -> bytes | None:
        if file in self._absent:
            return None
        return self._package.read(self._places[file], limits.RECORDING_BYTES)

    def size(self, file: str) -> int:
        return self._absent[file].size if file in self._absent else super().size(file)

    def _hash(self, file: str) -> str:
        return self._absent[file].sha256 if file in self._absent else super()._hash(file)
