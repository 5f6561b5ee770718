"""Runs one command and turns its outcome into an exit status."""

import gc
import sys
from collections.abc import Sequence
from typing import NoReturn

from tcdsl.cli.arguments import make_parser
from tcdsl.cli.messages import print_diagnostics
from tcdsl.cli.streams import prepare_streams
from tcdsl.model.diagnostic import InputError, UsageError


def main(argv: Sequence[str] | None = None) -> int:
    """0 is fine, 1 means problems in the input, 2 a wrong call."""
    try:
        arguments = make_parser().parse_args(argv)
    except SystemExit as done:
        return int(done.code or 0)
    try:
        status: int = arguments.run(arguments)
    except UsageError as failure:
        print(f"tcdsl: error: {failure}", file=sys.stderr)
        return 2
    except InputError as failure:
        print_diagnostics(failure.diagnostics, sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status


def run() -> NoReturn:
    pipes = prepare_streams()
    # The model is many small objects with no cycles, so looking for cycles often is wasted.
    gc.set_threshold(200_000, 10, 10)
    status = main()
    for stream in (sys.stdout, sys.stderr):
        # The language server closes stdout.
        if not stream.closed:
            stream.flush()
    if status == 0 and any(pipe.is_broken for pipe in pipes):
        status = 1
    # Saves the last search for cycles.
    gc.freeze()
    sys.exit(status)
