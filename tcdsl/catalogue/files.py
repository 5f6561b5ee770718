"""A catalogue's files, by their path from its root. Nothing outside the root can be read."""

import os
import posixpath
import stat
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error
from tcdsl.model.limits import MB
from tcdsl.model.spelling import suggestion

SETTINGS = "tcdsl.toml"
OUTPUT_MARK = ".tcdsl"
"""The folder in which an output folder keeps what it knows of itself."""
PACKAGE_SUMS = "SHA256SUMS"
PACKAGE_SUMMARY = "summary.json"
PACKAGE_CATALOGUE = "catalogue"
"""In the package that `report` writes: the folder with the copies of a catalogue's files."""


class Files(Protocol):
    def sources(self) -> list[str]:
        """The `.tc` files."""

    def exists(self, name: str) -> bool: ...

    def read(self, name: str, limit: int, at: Span | None = None) -> bytes:
        """Raises InputError, placed `at` the line that asked for the file."""


@dataclass(slots=True)
class Listing:
    """The `.tc` files of a folder, and what was passed over in the search for them."""

    sources: list[str] = field(default_factory=list)
    nested: list[str] = field(default_factory=list)
    """Folders that are catalogues of their own."""
    misnamed: list[str] = field(default_factory=list)
    unreadable: list[Diagnostic] = field(default_factory=list)


class Folder:
    def __init__(
        self, root: Path, *, recursive: bool = True, reads: dict[str, str] | None = None
    ) -> None:
        self._reads = reads
        """Takes the SHA-256 of each file that is read."""
        self.root = root.resolve()
        self.recursive = recursive

    def sources(self) -> list[str]:
        """Raises InputError if a folder cannot be read."""
        listing = self.listing()
        if listing.unreadable:
            raise InputError(listing.unreadable[0])
        return listing.sources

    def listing(self) -> Listing:
        found = Listing()
        failures: list[OSError] = []
        for folder, folders, names in os.walk(self.root, onerror=failures.append):
            here = Path(folder).relative_to(self.root)
            if here.parts and _is_package(Path(folder), folders, names):
                folders.clear()
                continue
            if here.parts and SETTINGS in names:
                found.nested.append(here.as_posix())
                folders.clear()
                continue
            folders[:] = [name for name in folders if self.recursive and name[0] != "."]
            for name in names:
                if is_source(name):
                    found.sources.append((here / name).as_posix())
                elif name.lower().endswith(".tc.txt"):
                    found.misnamed.append((here / name).as_posix())
        found.sources.sort()
        found.unreadable = [self._unreadable(failure) for failure in failures]
        return found

    def states(self) -> dict[str, tuple[int, int]]:
        """The time and size of every file that a catalogue could read, to tell what has changed."""
        found = {}
        outputs: tuple[str, ...] = ()
        for folder, folders, names in os.walk(self.root):
            here = Path(folder).relative_to(self.root)
            if here.parts and _is_package(Path(folder), folders, names):
                folders.clear()
                continue
            if here.parts and OUTPUT_MARK in folders:
                outputs += (os.path.join(folder, ""),)
            if os.path.join(folder, "").startswith(outputs):
                names = list(filter(is_source, names))
            folders[:] = [name for name in folders if self.recursive and name[0] != "."]
            prefix = f"{here.as_posix()}/" if here.parts else ""
            for name in (name for name in names if not name.startswith((".", "~$"))):
                with suppress(OSError):
                    status = os.stat(os.path.join(folder, name))
                    found[prefix + name] = (status.st_mtime_ns, status.st_size)
        return found

    def exists(self, name: str) -> bool:
        return os.path.lexists(self.root / name)

    def read(self, name: str, limit: int, at: Span | None = None) -> bytes:
        at = at or Span(name)
        path = Path(os.path.realpath(self.root / inside(name, at)))
        if not path.is_relative_to(self.root):
            raise _outside(name, at)
        if not os.path.isfile(path):
            others = os.listdir(path.parent) if os.path.isdir(path.parent) else []
            raise missing(name, at, others)
        data = read_limited(path, limit, at)
        if self._reads is not None:
            # Only a build waits for this import.
            from hashlib import sha256

            self._reads.setdefault(name, sha256(data).hexdigest())
        return data

    def _unreadable(self, failure: OSError) -> Diagnostic:
        name = Path(failure.filename).relative_to(self.root).as_posix()
        return error("file", Span(name), f"the folder cannot be read: {failure.strerror}")


def _is_package(folder: Path, folders: list[str], names: list[str]) -> bool:
    """One that was copied here, or one in an output folder, even if it is only half written."""
    if PACKAGE_CATALOGUE not in folders:
        return False
    if PACKAGE_SUMS in names and PACKAGE_SUMMARY in names:
        return True
    return folder.parent.name == "report" and os.path.isdir(folder.parent.parent / OUTPUT_MARK)


def is_source(name: str) -> bool:
    """Editors and Word keep their own files beside the one being edited."""
    return name.lower().endswith(".tc") and not name.startswith((".", "~$"))


def inside(name: str, at: Span, folder: str = "") -> str:
    """The path from the root of a name that was written in `folder`, with either kind of slash."""
    path = posixpath.normpath(posixpath.join(folder, name.replace("\\", "/")))
    if path.startswith("/") or path.split("/")[0] == ".." or ":" in path or "\0" in path:
        raise _outside(name, at)
    return path


def _outside(name: str, at: Span) -> InputError:
    hint = "copy the file into the catalogue and name it by a relative path"
    return InputError(error("file", at, f"`{name}` lies outside the catalogue", hint))


def missing(name: str, at: Span, others: list[str]) -> InputError:
    hint = suggestion(posixpath.basename(name), others)
    return InputError(error("file", at, f"there is no file `{name}`", hint))


def too_large(name: str, limit: int, at: Span) -> InputError:
    return InputError(error("limit", at, f"`{name}` is larger than {limit // MB} MB"))


def read_limited(path: Path, limit: int, at: Span) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(error("file", at, f"`{path.name}` is not a file"))
        if status.st_size > limit:
            raise too_large(path.name, limit, at)
        return path.read_bytes()
    except OSError as failure:
        message = f"`{path.name}` cannot be read: {failure.strerror}"
        raise InputError(error("file", at, message)) from None
