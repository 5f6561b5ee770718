"""The output folder. It knows which files are its own, and leaves all others alone."""

import hashlib
import json
import os
import posixpath
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tcdsl.catalogue.files import OUTPUT_MARK
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error, warning
from tcdsl.storage import locked, patiently, sha256_of, write_whole, writing

MANIFEST = f"{OUTPUT_MARK}/manifest.json"
_FORMS = (".docx", ".xlsx", ".pdf")
"""What a person may have filled in or signed."""
_OUTSIDE = re.compile(r"(^|/)\.{0,2}(/|$)|[\\:\0]")


class Made(NamedTuple):
    """What one job gave: the hash of its inputs, and the hash of each file by its path."""

    key: str
    files: dict[str, str]


class FileState(NamedTuple):
    """What the file system tells of a file without reading it."""

    size: int
    touched: int
    """When it was last written or, except on Windows, put in this place; in nanoseconds."""


def state_on_disk(root: Path, path: str) -> FileState | None:
    try:
        status = os.stat(f"{root}/{path}")
    except (OSError, ValueError):
        return None
    return FileState(status.st_size, max(status.st_mtime_ns, status.st_ctime_ns))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def hash_on_disk(root: Path, path: str) -> str | None:
    file = os.path.join(root, path)
    try:
        if _OUTSIDE.search(path) or not os.path.isfile(file):
            return None
        return patiently(sha256_of, file)
    except FileNotFoundError:
        return None
    except OSError:
        return "unreadable"


def stage(staging: Path, path: str, data: bytes) -> str:
    """Puts a file aside until every job has succeeded; gives its hash."""
    with writing(staging.parent.parent / path):
        (staging / digest(path.encode())).write_bytes(data)
    return digest(data)


def stage_copy(staging: Path, path: str, source: Path) -> str:
    """As `stage`, for a file of any size."""
    copy = staging / digest(path.encode())
    with writing(staging.parent.parent / path):
        shutil.copyfile(source, copy)
        return patiently(sha256_of, copy)


class Output:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.staging = root / OUTPUT_MARK / "staging"
        self._manifest = root / MANIFEST
        self._hashes: dict[str, str | None] = {}
        self._states: dict[str, FileState | None] = {}
        """Of each file at the moment when it had the hash in `_hashes`."""
        self._is_inside = cache(lambda folder: (root / folder).resolve().is_relative_to(root))
        self.jobs: dict[str, Made] = {}
        self._pending: dict[str, list[str]] = {}
        """What a run that was cut short may have left at a path."""
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
            stored = json.loads(self._manifest.read_bytes())
            self.jobs = {
                name: Made(key, dict(files)) for name, (key, files) in stored["jobs"].items()
            }
            self._pending = {path: list(hashes) for path, hashes in stored["pending"].items()}

    def on_disk(self, path: str) -> str | None:
        if path not in self._hashes:
            self._states[path] = state_on_disk(self.root, path)
            self._hashes[path] = hash_on_disk(self.root, path)
        return self._hashes[path]

    def size_if_untouched(self, path: str) -> int | None:
        """Returns None if someone has touched the file since this run hashed or wrote it."""
        state = state_on_disk(self.root, path)
        return state.size if state and state == self._states.get(path) else None

    def is_fresh(self, job: str, key: str) -> bool:
        made = self.jobs.get(job)
        return bool(
            made and made.key == key and all(self.on_disk(p) == h for p, h in made.files.items())
        )

    def obstacles(self, job: str, new: Made, present: Iterable[str]) -> list[Diagnostic]:
        """What would keep `commit` from leaving exactly the job's new files, of those `present`."""
        old = self.jobs[job].files if job in self.jobs else {}
        problems = []
        for path in present:
            target, hash = self.root / path, self.on_disk(path)
            if hash == new.files.get(path):
                continue
            if hash == "unreadable" or _open_in_office(target) or _is_held(target):
                hint = "if it is open in Word, Excel or a PDF reader, close it and try again"
                problems.append(error("write", Span(str(target)), "this file is in use", hint))
            elif hash not in (old.get(path), *self._pending.get(path, ())):
                deed = "signed or changed this file" if path in old else "put this file here"
                hint = "move it, or the whole folder, elsewhere and try again"
                problems.append(
                    error("filled-form", Span(str(target)), f"someone has {deed}", hint)
                )
        return problems

    def commit(
        self, new: dict[str, Made], obsolete: Callable[[str], bool]
    ) -> tuple[list[Path], list[Diagnostic]]:
        """Moves the staged files into place, and removes what `obsolete` jobs had made."""
        ours = {path: set(hashes) for path, hashes in self._pending.items()}
        for made in self.jobs.values():
            for path, hash in made.files.items():
                ours.setdefault(path, set()).add(hash)
        after = {name: made for name, made in self.jobs.items() if not obsolete(name)} | new
        wanted = {path for made in after.values() for path in made.files}
        staged = {path: hash for made in new.values() for path, hash in made.files.items()}
        # Said before it is done, so that the next run knows its own files wherever this one stops.
        self._save({path: [*ours.get(path, ()), hash] for path, hash in staged.items()})
        problems: list[Diagnostic] = []
        written: list[Path] = []
        left: dict[str, list[str]] = {}
        # Removals come first: on Windows the new name may be the old one in other letter case.
        for path in (*sorted(ours.keys() - wanted), *staged):
            try:
                if path in staged:
                    written += self._place(path, staged[path], ours.get(path, set()), problems)
                else:
                    self._remove(path, ours[path], problems)
            except InputError as failure:
                problems += failure.diagnostics
                left[path] = sorted(ours.get(path, ()))
        self.jobs = after
        self._pending = {p: h for p, h in self._pending.items() if p in wanted and p not in staged}
        self._save(left)
        return written, problems

    def _place(
        self, path: str, hash: str, ours: set[str], problems: list[Diagnostic]
    ) -> list[Path]:
        target = self._inside(path)
        self._hashes.pop(path, None)
        present = self.on_disk(path)
        if present == hash:
            return []
        if present not in (None, "unreadable", *ours) and _is_form(path):
            span = Span(str(target))
            hint = "move it out of the output folder and build again"
            if hash not in ours:
                message = "this file is out of date, but someone has changed it, so it is kept"
                raise InputError(error("filled-form", span, message, hint))
            problems.append(
                warning("filled-form", span, "someone has changed this file, so it is kept", hint)
            )
            return []
        with writing(target):
            _require_not_in_use(target, present)
            target.parent.mkdir(parents=True, exist_ok=True)
            patiently(os.replace, self.staging / digest(path.encode()), target)
        self._states[path] = state_on_disk(self.root, path)
        self._hashes[path] = hash
        return [target]

    def _remove(self, path: str, ours: set[str], problems: list[Diagnostic]) -> None:
        present = self.on_disk(path)
        if present is None:
            return
        target = self._inside(path)
        if present not in (*ours, "unreadable"):
            message = "this file is no longer built, but someone has changed it, so it is kept"
            problems.append(warning("filled-form", Span(str(target)), message, "move it elsewhere"))
            return
        with writing(target):
            _require_not_in_use(target, present)
            patiently(os.unlink, target)
        with suppress(OSError):
            for folder in target.parents[: path.count("/")]:
                folder.rmdir()

    def _inside(self, path: str) -> Path:
        target = self.root / path
        if _OUTSIDE.search(path) or not self._is_inside(posixpath.dirname(path)):
            raise InputError(
                error("write", Span(str(target)), "a link leads out of the output folder")
            )
        return target

    def _save(self, pending: dict[str, list[str]]) -> None:
        state = {"jobs": self.jobs, "pending": self._pending | pending}
        write_whole(self._manifest, json.dumps(state, sort_keys=True, indent=0).encode())


def _is_form(path: str) -> bool:
    """The site's pages end in .html too, but no one fills those in."""
    return path.endswith(_FORMS) or path.removeprefix("site/downloads/").startswith("html/")


def _require_not_in_use(file: Path, hash: str | None) -> None:
    if hash == "unreadable" or _open_in_office(file):
        raise PermissionError(0, "it is in use")


def _open_in_office(file: Path) -> bool:
    """LibreOffice holds no lock on a file, but says beside it that it has the file open."""
    return file.suffix in _FORMS and file.with_name(f".~lock.{file.name}#").exists()


def _is_held(file: Path) -> bool:
    """Windows renames no file that a program holds open, not even to the name that it has."""
    try:
        patiently(os.rename, file, file)
    except OSError:
        return True
    return False


@contextmanager
def open_output(folder: Path) -> Iterator[Output]:
    root = folder.resolve()
    state = root / OUTPUT_MARK
    if state.is_symlink():
        raise InputError(error("write", Span(str(state)), "a link leads out of the output folder"))
    is_new = not root.exists()
    # The lock file must never go while another run holds it. Windows sees to that itself, and
    # removes it only once this run has let go too. Elsewhere it goes while this run holds it.
    try:
        with locked(state / "lock"):
            try:
                with _staging(Output(root)) as output:
                    yield output
            finally:
                if is_new and sys.platform != "win32":
                    _remove_if_unused(root)
    finally:
        if is_new and sys.platform == "win32":
            _remove_if_unused(root)


@contextmanager
def _staging(output: Output) -> Iterator[Output]:
    try:
        with writing(output.staging):
            with suppress(FileNotFoundError):
                patiently(shutil.rmtree, output.staging)
            for leftover in output.staging.parent.glob(".*.tcdsl-tmp"):
                patiently(os.unlink, leftover)
            output.staging.mkdir()
        yield output
    finally:
        with suppress(OSError):
            patiently(shutil.rmtree, output.staging)


def _remove_if_unused(root: Path) -> None:
    state = root / OUTPUT_MARK
    with suppress(OSError):
        if os.listdir(state) == ["lock"]:
            (state / "lock").unlink()
            state.rmdir()
            root.rmdir()
