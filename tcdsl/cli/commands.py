"""One function a command. Its docstring is the command's help."""

import os
import sys
from argparse import Namespace

from tcdsl.cli.messages import count, print_diagnostics, show_progress, summary
from tcdsl.model.diagnostic import Diagnostic, Severity, has_error


def check(arguments: Namespace) -> int:
    """Report every problem of the test cases."""
    from tcdsl.builder.inspection import as_shown, inspect
    from tcdsl.catalogue.location import locate_all
    from tcdsl.cli.formats import FORMATS

    diagnostics: list[Diagnostic] = []
    cases = 0
    for location in locate_all(arguments.paths):
        inspection = inspect(location)
        diagnostics += as_shown(inspection.diagnostics, location)
        cases += len(inspection.cases)
    if arguments.format == "text":
        print_diagnostics(diagnostics, sys.stdout)
    else:
        sys.stdout.write(FORMATS[arguments.format](diagnostics))
    print(f"{count(cases, 'test case')}: {summary(diagnostics)}", file=sys.stderr)
    warned = any(diagnostic.severity is Severity.WARNING for diagnostic in diagnostics)
    return int(has_error(diagnostics) or (arguments.strict and warned))


def build(arguments: Namespace) -> int:
    """Check the test cases, then write the forms, the matrix, the scenarios and the site."""
    from tcdsl.builder.build import build as run
    from tcdsl.builder.kinds import chosen_kinds
    from tcdsl.catalogue.location import locate

    kinds = chosen_kinds(",".join(arguments.only) if arguments.only else None)
    workers = arguments.jobs or _cores()
    built = run(locate(arguments.paths), arguments.output, kinds, workers, show_progress)
    print_diagnostics([d for d in built.diagnostics if d.severity is not Severity.INFO], sys.stderr)
    failed = has_error(built.diagnostics)
    outcome = f"{count(len(built.written), 'file')} written to {arguments.output}"
    if not built.written:
        outcome = "nothing written" if failed else f"{arguments.output} is up to date"
    print(
        f"{count(built.cases, 'test case')}: {summary(built.diagnostics)}; {outcome}",
        file=sys.stderr,
    )
    return int(failed)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
