"""Writing files so that a crash, a full disk or a second run leaves each whole, and hashing them."""

import errno
import hashlib
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from tcdsl.model.diagnostic import InputError, Span, error

_PATIENCE = 600
"""Seconds to wait for another run."""


def sha256_of(path: Path | str) -> str:
    with open(path, "rb", buffering=0) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Puts what the system says about a failed write into the user's terms."""
    try:
        yield
    except OSError as failure:
        hint = None
        if isinstance(failure, PermissionError):
            hint = "if it is open in Word, Excel or a PDF reader, close it and try again"
        elif failure.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            hint = "make room on the disk and try again"
        message = f"`{path.name}` cannot be written: {failure.strerror or failure}"
        raise InputError(error("write", Span(str(path.absolute())), message, hint)) from None


def write_new(path: Path, data: bytes) -> None:
    """As `write_whole`, but never in place of a file, not even one that another run has just made."""
    write_whole(path, data, _rename_to_new)


def _rename_to_new(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        # Some file systems have no links.
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, "it is there already") from None
        os.rename(source, target)


def write_whole(
    path: Path, data: bytes | Path, rename: Callable[[Path, Path], None] | None = None
) -> None:
    """For what cannot be made again, so it is flushed to the disk before it gets its name."""
    temporary = path.with_name(f".{os.getpid()}.tcdsl-tmp")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        _sweep(path.parent)
        try:
            temporary.unlink(missing_ok=True)
            with temporary.open("xb") as stream:
                if isinstance(data, bytes):
                    stream.write(data)
                else:
                    with data.open("rb") as source:
                        shutil.copyfileobj(source, stream)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, temporary)
            (rename or os.replace)(temporary, path)
        finally:
            with suppress(OSError):
                temporary.unlink()


@cache
def _sweep(folder: Path) -> None:
    """Removes what a killed run left half-written. A young file may be that of a run in progress."""
    for leftover in folder.glob(".*.tcdsl-tmp"):
        with suppress(OSError):
            if time.time() - leftover.lstat().st_mtime > _PATIENCE:
                leftover.unlink()


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """One run at a time. The system frees the lock however the process ends."""
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
    try:
        deadline = time.monotonic() + _PATIENCE
        told = False
        while not _try_lock(descriptor):
            if time.monotonic() > deadline:
                message = "another run of tcdsl is still writing here"
                raise InputError(error("write", Span(str(path.parent.absolute())), message))
            if not told:
                print("waiting for another run of tcdsl", file=sys.stderr)
                told = True
            time.sleep(0.1)
        yield
    finally:
        os.close(descriptor)


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            # Unlike `flock`, this lock is not handed down to forked workers.
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as failure:
        # A network share may know no locks at all.
        return failure.errno not in (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
    return True
