"""A language and compiler for ETCS System Compatibility test cases.

The names in `__all__` are the public API. Modules below `tcdsl` are not.
"""

import os
from collections.abc import Iterable
from pathlib import Path

from tcdsl.model.diagnostic import Diagnostic, InputError, Severity, UsageError, has_error
from tcdsl.version import __version__

__all__ = ["Diagnostic", "InputError", "Severity", "UsageError", "__version__", "build", "check"]

_PathLike = str | os.PathLike[str]


def check(path: _PathLike, *, since: str | None = None) -> list[Diagnostic]:
    """Every problem of a catalogue folder or `.tc` file, as `tcdsl check` reports it."""
    from tcdsl.catalogue.location import locate
    from tcdsl.commands.check import check as run

    return run([locate([Path(path)])], since).diagnostics


def build(
    path: _PathLike,
    output: _PathLike = "build",
    *,
    only: str | Iterable[str] | None = None,
    campaign: str | None = None,
    jobs: int = 1,
) -> list[Diagnostic]:
    """Writes the outputs as `tcdsl build` does, and gives the warnings. Errors raise InputError.

    With `jobs` above 1, call it under `if __name__ == "__main__":`, as multiprocessing requires.
    """
    from tcdsl.builder.kinds import chosen_kinds
    from tcdsl.catalogue.location import locate
    from tcdsl.commands.build import build as run

    built = run(
        locate([Path(path)]), Path(output), chosen_kinds(only), max(jobs, 1), campaign=campaign
    )
    if has_error(built.diagnostics):
        raise InputError(*built.diagnostics)
    return built.diagnostics
