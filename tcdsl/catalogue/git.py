"""A catalogue as it was in a git revision. The work tree is never touched."""

import os
import posixpath
import shutil
import subprocess
from pathlib import Path

from tcdsl.catalogue.files import (
    PACKAGE_CATALOGUE,
    PACKAGE_SUMMARY,
    PACKAGE_SUMS,
    SETTINGS,
    inside,
    is_source,
    missing,
    too_large,
)
from tcdsl.model import limits
from tcdsl.model.diagnostic import Span, UsageError


def git(root: Path, *arguments: str, input: bytes = b"") -> bytes | None:
    """The output, or None if git refuses or is not there."""
    done = run_git(root, *arguments, input=input)
    return done.stdout if done and done.returncode == 0 else None


def run_git(
    root: Path, *arguments: str, input: bytes = b""
) -> subprocess.CompletedProcess[bytes] | None:
    """None if git is not there."""
    program = shutil.which("git")
    # Windows looks in the current folder first, which may be someone else's catalogue.
    if program is None or Path(program).resolve().is_relative_to(root):
        return None
    # A repository's own settings can name programs for git to run, and remotes to fetch from.
    command = [program, "-c", "core.fsmonitor=false", "-c", "protocol.allow=never", *arguments]
    environment = os.environ | {"GIT_OPTIONAL_LOCKS": "0", "GIT_NO_LAZY_FETCH": "1"}
    return subprocess.run(command, cwd=root, input=input, capture_output=True, env=environment)


def commit_of(root: Path, revision: str) -> str | None:
    if revision.startswith("-") or "\0" in revision:
        return None
    found = git(
        root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}"
    )
    return found.decode().strip() if found and found.strip().isalnum() else None


class Revision:
    def __init__(self, root: Path, revision: str) -> None:
        if git(root, "rev-parse", "--git-dir") is None:
            raise UsageError(f"`{root}` is in no git repository, or git is not installed")
        commit = commit_of(root, revision)
        if commit is None:
            raise UsageError(f"git knows no revision `{revision}`")
        self._root = root
        self._blobs: dict[str, tuple[str, int]] = {}
        for entry in (git(root, "ls-tree", "-r", "-l", "-z", commit) or b"").split(b"\0")[:-1]:
            facts, _, name = os.fsdecode(entry).partition("\t")
            mode, _, blob, size = facts.split()
            if mode.startswith("100"):
                self._blobs[name] = (blob, int(size))
        small = [name for name in self.sources() if self._blobs[name][1] <= limits.SOURCE_BYTES]
        self._contents = self._fetch(small)

    def sources(self) -> list[str]:
        nested = tuple(
            name.removesuffix(SETTINGS) for name in self._blobs if name.endswith(f"/{SETTINGS}")
        )
        for name in self._blobs:
            folder, _, own = name.rpartition("/")
            if folder and own == PACKAGE_SUMS and f"{folder}/{PACKAGE_SUMMARY}" in self._blobs:
                nested += (f"{folder}/{PACKAGE_CATALOGUE}/",)
        return [
            name
            for name in sorted(self._blobs)
            if is_source(posixpath.basename(name))
            and "/." not in f"/{name}"
            and not name.startswith(nested)
        ]

    def exists(self, name: str) -> bool:
        return name in self._blobs

    def read(self, name: str, limit: int, at: Span | None = None) -> bytes:
        at = at or Span(name)
        name = inside(name, at)
        if name not in self._blobs:
            raise missing(name, at, [])
        if self._blobs[name][1] > limit:
            raise too_large(name, limit, at)
        return (self._contents if name in self._contents else self._fetch([name]))[name]

    def _fetch(self, names: list[str]) -> dict[str, bytes]:
        wanted = "".join(f"{self._blobs[name][0]}\n" for name in names).encode()
        stream = git(self._root, "cat-file", "--batch", input=wanted)
        if stream is None:
            raise UsageError("git cannot read the files of that revision")
        contents, at = {}, 0
        for name in names:
            start = stream.index(b"\n", at) + 1
            at = start + self._blobs[name][1] + 1
            contents[name] = stream[start : at - 1]
        return contents
