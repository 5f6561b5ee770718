"""stdout and stderr: always UTF-8, and quiet once the reader of a pipe has gone."""

import errno
import io
import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class Pipe(io.FileIO):
    """Drops what nobody reads any more, so that a command is not cut off between two files."""

    is_broken = False

    def write(self, data: "ReadableBuffer", /) -> int:
        try:
            return super().write(data)
        except OSError as failure:
            # Windows reports a closed pipe as an invalid argument.
            if failure.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            self.is_broken = True
            return memoryview(data).nbytes


class ClosedStream(Pipe):
    """Stands in for a stream that was closed before the start, for which Python has only None."""

    def __init__(self) -> None:
        super().__init__(os.devnull, "w")

    def write(self, data: "ReadableBuffer", /) -> int:
        self.is_broken = True
        return memoryview(data).nbytes


def prepare_streams() -> list[Pipe]:
    """Sets up `sys.stdout` and `sys.stderr`. Returns those that do not lead to a terminal."""
    pipes: list[Pipe] = []
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            pipes.append(ClosedStream())
            stream = io.TextIOWrapper(io.BufferedWriter(pipes[-1]), "utf-8")
            setattr(sys, name, stream)
        elif not isinstance(stream, io.TextIOWrapper):
            continue
        elif not stream.isatty():
            pipe = Pipe(stream.fileno(), "w", closefd=False)
            pipes.append(pipe)
            at_once = stream.line_buffering or stream.write_through
            stream = io.TextIOWrapper(io.BufferedWriter(pipe), "utf-8", line_buffering=at_once)
            setattr(sys, name, stream)
        # A pipe on Windows, or a C locale, would otherwise fail at the first umlaut.
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    return pipes
