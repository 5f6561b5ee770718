"""From the PATH of a command to a catalogue and the part of it that is meant."""

import os
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from tcdsl.catalogue.files import SETTINGS, Folder, is_source
from tcdsl.model.diagnostic import UsageError


@dataclass(frozen=True, slots=True)
class Location:
    root: Path
    selected: tuple[str, ...] = ()
    """Files and folders, by their path from the root; none for the whole catalogue."""
    recursive: bool = True
    reads: dict[str, str] | None = field(default=None, compare=False, repr=False)
    """Takes the SHA-256 of each file that is read through `folder`."""

    def folder(self) -> Folder:
        return Folder(self.root, recursive=self.recursive, reads=self.reads)

    def selects(self, file: str) -> bool:
        return not self.selected or any(
            file == path or file.startswith(path + "/") for path in self.selected
        )

    def shown(self, file: str) -> str:
        """A file of the catalogue as the user would type it here."""
        path = self.root / file
        try:
            relative = Path(os.path.relpath(path))
        except ValueError:  # on another drive
            return str(path)
        return relative.as_posix() if relative.parts[:2] != ("..", "..") else str(path)


def root_around(path: Path) -> Path | None:
    return next((p for p in (path, *path.parents) if os.path.isfile(p / SETTINGS)), None)


def locate_all(paths: Sequence[Path]) -> list[Location]:
    """One location for each catalogue that the paths lie in."""
    groups: dict[tuple[Path, bool], list[str]] = {}
    for given in paths or [_default()]:
        if not os.path.exists(given):
            raise UsageError(f"there is no file or folder `{given}`")
        path = given.resolve() if given.is_dir() else given.parent.resolve() / given.name
        path = _as_stored(path)
        if path.name.lower() == SETTINGS and os.path.isfile(path.with_name(SETTINGS)):
            path = path.parent
        if not path.is_dir() and not is_source(path.name):
            raise UsageError(f"`{given}` is neither a folder nor a .tc file")
        around = root_around(path)
        root = around or (path if path.is_dir() else path.parent)
        key = (root, around is not None or path.is_dir())
        groups.setdefault(key, []).append(path.relative_to(root).as_posix())
    locations = [
        Location(root, () if "." in names else tuple(names), recursive)
        for (root, recursive), names in groups.items()
    ]
    for location in locations:
        _refuse_unread_files(location)
    return locations


def _as_stored(path: Path) -> Path:
    """An absolute path that exists, in the letter case of the file system's own listing."""
    stored = Path(path.anchor)
    for typed in path.parts[1:]:
        names = [typed]
        with suppress(OSError):
            names = os.listdir(stored)
        if typed in names:
            stored /= typed
        else:
            stored /= next((name for name in names if _folded(name) == _folded(typed)), typed)
    return stored


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()


def _refuse_unread_files(location: Location) -> None:
    """A file that was named must not count as checked if the search for sources does not reach it."""
    files = {name for name in location.selected if not (location.root / name).is_dir()}
    if not files:
        return
    listing = location.folder().listing()
    unread = files.difference(listing.sources)
    if unread and not listing.unreadable:
        raise UsageError(
            f"`{location.shown(min(unread))}` is not among the files of its catalogue; "
            "hidden folders and copies in a dossier are not read"
        )


def locate(paths: Sequence[Path]) -> Location:
    first, *others = locate_all(paths)
    if others:
        raise UsageError(
            f"`{first.root}` and `{others[0].root}` are different catalogues; name one"
        )
    return first


def _default() -> Path:
    if root := root_around(Path.cwd()):
        return root
    if Path("specs").is_dir():
        return Path("specs")
    raise UsageError(f"there is no {SETTINGS} here or above, and no specs/; name a folder or file")
