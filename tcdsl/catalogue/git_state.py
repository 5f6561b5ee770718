"""What git can vouch for in a catalogue, and what keeps it from altering evidence."""

import os
import posixpath
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from tcdsl.catalogue.files import SETTINGS, Folder
from tcdsl.catalogue.git import commit_of, git, run_git
from tcdsl.catalogue.settings import load_settings

_NO_CONVERSION = b"* -text -eol -ident -working-tree-encoding"
_WHY = b"# tcdsl: evidence must stay as it was handed in, byte for byte."
_PROGRAMS_OWN_FILES = ("thumbs.db", "desktop.ini", ".ds_store")


class TreeState(StrEnum):
    """The value is the key of its label."""

    NO_GIT = "no-git"
    CLEAN = "clean"
    DIRTY = "dirty"
    IGNORED = "ignored"
    """Git does not watch a file that the dossier rests on."""
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class GitState:
    commit: str
    """Empty if there is none."""
    tree: TreeState
    detail: str = ""
    """If ignored, one such path; if unknown, git's reason."""


class _RefusedError(Exception):
    """Git gave no answer. The argument is its reason."""


def state_of(root: Path, ignoring: Path) -> GitState:
    """Whether the catalogue is all as committed, apart from the output folder `ignoring`."""
    root = root.resolve()
    if not any(os.path.lexists(folder / ".git") for folder in (root, *root.parents)):
        return GitState("", TreeState.NO_GIT)
    commit = commit_of(root, "HEAD") or ""
    paths = ["--", "."]
    if root in ignoring.parents:
        paths.append(f":(exclude,literal){ignoring.relative_to(root).as_posix()}")
    try:
        options = ("--porcelain", "-unormal", "--ignore-submodules")
        changes = _ask(root, *_without_filters(root), "status", *options, *paths)
        unwatched = _unwatched(root, paths)
    except _RefusedError as refusal:
        return GitState(commit, TreeState.UNKNOWN, str(refusal))
    if unwatched:
        return GitState(commit, TreeState.IGNORED, unwatched[0])
    return GitState(commit, TreeState.DIRTY if changes or not commit else TreeState.CLEAN)


def keep_line_ends(folder: Path) -> None:
    """Has git store and check out every file below the folder as it is. Raises OSError.

    The innermost `.gitattributes` wins, and in it the last line. `filter` is left to LFS.
    """
    file = folder / ".gitattributes"
    present = file.read_bytes() if file.exists() else b""
    if present.rstrip().splitlines()[-1:] == [_NO_CONVERSION]:
        return
    folder.mkdir(parents=True, exist_ok=True)
    with file.open("ab") as stream:
        if present and not present.endswith(b"\n"):
            stream.write(b"\n")
        stream.write(_WHY + b"\n" + _NO_CONVERSION + b"\n")


def deleted_files(root: Path, folder: str) -> list[tuple[str, str]]:
    """The `.toml` files below the folder that were committed and are gone, by path from the root.

    Each has the short commit that deleted it, which is empty if the deletion is not committed.
    A file that was only renamed within the folder is not gone. Outside git there are none.
    """
    root = root.resolve()
    paths = ("--", f":(literal){folder}")
    committed = _names(git(root, "ls-tree", "-r", "-z", "--name-only", "HEAD", "--", folder))
    # The blob of each, and the commit in which it was last seen to go.
    gone = {name: ("", f"HEAD:./{name}") for name in committed}
    # A merge can drop a file too, so it is compared with each of its parents.
    options = ("--full-history", "-m", "--topo-order", "--no-renames", "--no-show-signature")
    shown = ("--diff-filter=D", "--relative", "--raw", "-z", "--format=%h %P")
    entries = iter(_names(git(root, "log", *options, *shown, "HEAD", *paths)))
    commit, by_merge = "", set()
    parents: list[str] = []
    for entry in entries:
        if not entry.lstrip().startswith(":"):
            commit, *parents = entry.split()
            continue
        name = next(entries)
        if name not in gone or name in by_merge:
            gone[name] = (commit, entry.split()[2])
            by_merge.discard(name)
            if len(parents) > 1:
                by_merge.add(name)
    gone = {n: was for n, was in gone.items() if n.endswith(".toml") and not (root / n).exists()}
    if not gone:
        return []
    present = {_text(path.read_bytes()) for path in (root / folder).rglob("*.toml")}
    deleted = []
    for name, (commit, blob) in sorted(gone.items()):
        # Git takes any similar file for a rename, but the records of two runs are similar too.
        content = git(root, "cat-file", "blob", blob)
        if content is None or _text(content) not in present:
            deleted.append((name, commit))
    return deleted


def _text(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n")


def _names(output: bytes | None) -> list[str]:
    return [name for name in os.fsdecode(output or b"").split("\0") if name]


def _ask(root: Path, *arguments: str) -> bytes:
    done = run_git(root, *arguments)
    if done is None:
        raise _RefusedError("git is not installed")
    if done.returncode:
        # Advice follows the first line.
        reason = done.stderr.decode(errors="replace").strip().partition("\n")[0].strip()
        raise _RefusedError(reason or f"git ended with status {done.returncode}")
    return done.stdout


def _without_filters(root: Path) -> list[str]:
    """To compare a file, git would run the filters that the repository's own settings name."""
    names = git(
        root, "config", "--local", "--includes", "--name-only", "--get-regexp", r"^filter\."
    )
    options = []
    for name in os.fsdecode(names or b"").splitlines():
        options += ["-c", f"{name}="]
    return options


def _unwatched(root: Path, paths: Iterable[str]) -> list[str]:
    """The catalogue's files in which `git status` would show no change."""
    names = _names(_ask(root, "ls-files", "-z", "-o", "-i", "--exclude-standard", *paths))
    for entry in _names(_ask(root, "ls-files", "-z", "-v", *paths)):
        tag, _, name = entry.partition(" ")
        if tag == "S" or tag.islower():  # skip-worktree, assume-unchanged
            names.append(name)
    if not names:
        return []
    folder = Folder(root)
    inputs = {SETTINGS, *folder.listing().sources, *_lists(folder)}
    return sorted(name for name in names if name in inputs or _is_of_a_campaign(name))


def _lists(folder: Folder) -> list[str]:
    lists = load_settings(folder).requirements
    return [posixpath.normpath(entry.file.value.replace("\\", "/")) for entry in lists]


def _is_of_a_campaign(name: str) -> bool:
    own = posixpath.basename(name).lower()
    if own.startswith(("~$", ".~lock.")) or own.endswith(".lock") or own in _PROGRAMS_OWN_FILES:
        return False
    if own.startswith("~") and own.endswith(".tmp"):
        return False
    return name.startswith(("results/", "campaigns/"))
