"""One function a command. Its docstring is the command's help."""

import gc
import io
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tcdsl.cli.messages import count, print_diagnostics, show_progress, summary
from tcdsl.cli.paths import at_most_one, expand, expanded
from tcdsl.model.diagnostic import InputError, Severity, UsageError, has_error


def check(arguments: Namespace) -> int:
    """Report every problem of the test cases."""
    from tcdsl.catalogue.location import locate_all
    from tcdsl.commands.check import check as run

    if arguments.output:
        _require_report_file(arguments.output)
    with _without_search_for_cycles():
        cases, diagnostics = run(locate_all(expanded(arguments.paths)), arguments.since)
    text = io.StringIO()
    stream = text if arguments.output else sys.stdout
    if arguments.format == "text":
        print_diagnostics(diagnostics, stream)
    else:
        from tcdsl.cli.formats import FORMATS

        stream.write(FORMATS[arguments.format](diagnostics))
    if arguments.output:
        from tcdsl.storage import write_whole

        write_whole(arguments.output, text.getvalue().encode("utf-8", "backslashreplace"))
    print(f"{count(cases, 'test case')}: {summary(diagnostics)}", file=sys.stderr)
    warned = any(diagnostic.severity is Severity.WARNING for diagnostic in diagnostics)
    return int(has_error(diagnostics) or (arguments.strict and warned))


@contextmanager
def _without_search_for_cycles() -> Iterator[None]:
    """A check keeps nearly all that it makes until it ends, so the search would find little."""
    gc.disable()
    try:
        yield
    finally:
        # Makes every object count as old. Else the first search would go through them all.
        gc.freeze()
        gc.unfreeze()
        gc.enable()


def build(arguments: Namespace) -> int:
    """Check the test cases, then write the forms, the matrix, the scenarios and the site."""
    from tcdsl.builder.kinds import chosen_kinds
    from tcdsl.catalogue.location import locate
    from tcdsl.commands.build import build as run

    kinds = chosen_kinds(",".join(arguments.only) if arguments.only else None)
    workers = arguments.jobs or _cores()
    built = run(
        locate(expanded(arguments.paths)),
        arguments.output,
        kinds,
        workers,
        show_progress,
        arguments.campaign,
    )
    for id, reason in built.exempt.items():
        print(f"{id} does not apply: {reason}", file=sys.stderr)
    print_diagnostics([d for d in built.diagnostics if d.severity is not Severity.INFO], sys.stderr)
    for name in built.displaced:
        print(_displacement(name, arguments.campaign, arguments.output), file=sys.stderr)
    failed = has_error(built.diagnostics)
    outcome = f"{count(len(built.written), 'file')} written to {arguments.output}"
    if not built.written:
        outcome = "nothing written" if failed else f"{arguments.output} is up to date"
    print(
        f"{count(built.cases, 'test case')}: {summary(built.diagnostics)}; {outcome}",
        file=sys.stderr,
    )
    return int(failed)


def _displacement(old: str, new: str | None, folder: Path) -> str:
    now = f"of `{new}`" if new else "of no campaign"
    typed = f'"{old}"' if " " in old else old
    return (
        f"{folder} held forms of the campaign `{old}`, and now holds forms {now};"
        f" to get them back, build with --campaign {typed}"
    )


def fmt(arguments: Namespace) -> int:
    """Give the .tc files their canonical layout."""
    from tcdsl.catalogue.location import locate_all
    from tcdsl.catalogue.shown_paths import as_shown
    from tcdsl.commands.fmt import format_files

    failed, changed, seen = False, 0, 0
    for location in locate_all(expanded(arguments.paths)):
        for result in format_files(
            location,
            write=not arguments.check,
            renumber=arguments.renumber,
            language=arguments.keywords,
        ):
            print_diagnostics(as_shown(result.diagnostics, location), sys.stderr)
            if result.changed:
                print(location.shown(result.file))
            failed |= has_error(result.diagnostics)
            changed += result.changed
            seen += 1
    verb = "would change" if arguments.check else "changed"
    print(f"{changed} of {count(seen, 'file')} {verb}", file=sys.stderr)
    return int(failed or (arguments.check and changed > 0))


def diff(arguments: Namespace) -> int:
    """Show what changed since a git revision, by case and step."""
    from tcdsl.catalogue.location import locate
    from tcdsl.commands.diff import diff as run
    from tcdsl.commands.diff import require_known_format, write_red_line
    from tcdsl.writers.reports.redline import diff_text

    if arguments.output:
        require_known_format(arguments.output)
    location = locate(at_most_one(arguments.catalogue))
    comparison = run(location, arguments.old, arguments.new)
    changes = comparison.changes
    print_diagnostics(comparison.problems, sys.stderr)
    if arguments.output:
        write_red_line(comparison, arguments.output)
    else:
        sys.stdout.writelines(f"{line}\n" for line in diff_text(changes))
    changed = (
        count(len(changes.cases), "test case"),
        count(len(changes.requirements), "requirement"),
    )
    print(f"{' and '.join(changed)} changed", file=sys.stderr)
    return int(bool(comparison.problems))


def import_(arguments: Namespace) -> int:
    """Turn existing Word, PDF, Excel or text descriptions into .tc files."""
    from tcdsl.commands.import_ import import_file, load_mapping
    from tcdsl.importer.recognition.tables.mapping_use import MappingUse

    mapping = load_mapping(arguments.map) if arguments.map else None
    use = MappingUse(mapping) if mapping else None
    sources, unmatched = expand(arguments.files)
    print_diagnostics(unmatched, sys.stderr)
    failed = bool(unmatched)
    for source in sources:
        try:
            imported = import_file(source, arguments.output, mapping, use)
        except InputError as failure:
            print_diagnostics(failure.diagnostics, sys.stderr)
            failed = True
            continue
        print_diagnostics(imported.warnings, sys.stderr)
        print(f"{source}: {imported.share:g} % of {count(imported.words, 'word')} placed")
        for path, case in imported.cases.items():
            print(f"  {path}: {count(case.steps, 'step')}, {count(case.todos, 'TODO')}")
        for case in imported.cases.values():
            if case.advice:
                print("Some columns are in doubt. To settle them, save these lines as map.toml,")
                print(f"correct them, and import again with `--map map.toml`:\n{case.advice}")
    if use:
        print_diagnostics(use.warnings(), sys.stderr)
    return int(failed)


def _require_report_file(output: Path) -> None:
    """In `check -o a.tc b.tc` the name of the report was forgotten, and `a.tc` must not be lost."""
    if output.suffix.lower() in (".tc", ".toml") or (
        os.path.exists(output) and not os.path.isfile(output)
    ):
        raise UsageError(f"the problems cannot go to `{output}`; name a file such as problems.txt")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
