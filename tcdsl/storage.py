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
from typing import TYPE_CHECKING, TypeVar

from tcdsl.model.diagnostic import InputError, Span, error

if TYPE_CHECKING:
    from filelock import BaseFileLock

_PATIENCE = 600
"""Seconds to wait for another run."""
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)
"""What a network share answers if it knows no locks."""
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()
"""Seconds between the tries at a file that is held. Other systems let no reader block a file."""
_LONGEST_WINDOWS_FOLDER = 248

_Result = TypeVar("_Result")


def patiently(action: Callable[..., _Result], *paths: Path | str) -> _Result:
    """Returns `action(*paths)`, waiting a moment for a virus scanner or OneDrive to let go of a file.

    Raises the PermissionError of the last try.
    """
    for pause in _PAUSES:
        try:
            return action(*paths)
        except PermissionError:
            time.sleep(pause)
    return action(*paths)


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
        elif _is_too_long(path, failure):
            hint = "its path is too long for this system; move the folder nearer to the drive's top"
        elif failure.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            hint = "make room on the disk and try again"
        message = f"`{path.name}` cannot be written: {failure.strerror or failure}"
        raise InputError(error("write", Span(str(path.absolute())), message, hint)) from None


def _is_too_long(path: Path, failure: OSError) -> bool:
    """Unless long paths are switched on, Windows says of one that it is not found."""
    if sys.platform == "win32" and failure.errno == errno.ENOENT:
        return len(str(path.absolute())) >= _LONGEST_WINDOWS_FOLDER
    return failure.errno == errno.ENAMETOOLONG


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
            patiently(rename or os.replace, temporary, path)
        finally:
            with suppress(OSError):
                patiently(os.unlink, temporary)


@cache
def _sweep(folder: Path) -> None:
    """Removes what a killed run left half-written. A young file may be that of a run in progress."""
    for leftover in folder.glob(".*.tcdsl-tmp"):
        with suppress(OSError):
            if time.time() - leftover.lstat().st_mtime > _PATIENCE:
                leftover.unlink()


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Lets one run at a time in. The system frees the lock however the process ends.

    A forked worker does not hold its parent's lock, and on a share that knows no locks the run goes
    on without one. Raises InputError if `path` is a link or cannot be written, or the wait is too long.
    """
    # Commands that take no lock need not wait for this import.
    from filelock import FileLock

    # A soft lock is a mere file, which a killed run would leave in the way of the next.
    lock = FileLock(path, fallback_to_soft=False, preserve_lock_file=True)
    try:
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            if not _acquire(lock, 0):
                print("waiting for another run of tcdsl", file=sys.stderr)
                if not _acquire(lock, _PATIENCE):
                    message = "another run of tcdsl is still writing here"
                    raise InputError(error("write", Span(str(path.parent.absolute())), message))
        yield
    finally:
        lock.release()


def _acquire(lock: "BaseFileLock", seconds: float) -> bool:
    """Returns False if another run still holds the lock after that time."""
    try:
        lock.acquire(timeout=seconds)
    except TimeoutError:
        return False
    except OSError as failure:
        if failure.errno not in _NO_LOCKS:
            raise
    return True
