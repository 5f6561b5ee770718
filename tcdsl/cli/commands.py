"""One function a command. Its docstring is the command's help."""

import glob
import json
import os
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from tcdsl.cli.messages import count, print_diagnostics, show_progress, summary
from tcdsl.model.diagnostic import InputError, Severity, UsageError, has_error


def check(arguments: Namespace) -> int:
    """Report every problem of the test cases."""
    from tcdsl.catalogue.location import locate_all
    from tcdsl.cli.formats import FORMATS
    from tcdsl.commands.check import check as run

    cases, diagnostics = run(locate_all(arguments.paths), arguments.since)
    if arguments.format == "text":
        print_diagnostics(diagnostics, sys.stdout)
    else:
        sys.stdout.write(FORMATS[arguments.format](diagnostics))
    print(f"{count(cases, 'test case')}: {summary(diagnostics)}", file=sys.stderr)
    warned = any(diagnostic.severity is Severity.WARNING for diagnostic in diagnostics)
    return int(has_error(diagnostics) or (arguments.strict and warned))


def build(arguments: Namespace) -> int:
    """Check the test cases, then write the forms, the matrix, the scenarios and the site."""
    from tcdsl.builder.kinds import chosen_kinds
    from tcdsl.catalogue.location import locate
    from tcdsl.commands.build import build as run

    kinds = chosen_kinds(",".join(arguments.only) if arguments.only else None)
    workers = arguments.jobs or _cores()
    built = run(
        locate(arguments.paths), arguments.output, kinds, workers, show_progress, arguments.campaign
    )
    for id, reason in built.exempt.items():
        print(f"{id} does not apply: {reason}", file=sys.stderr)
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


def fmt(arguments: Namespace) -> int:
    """Give the .tc files their canonical layout."""
    from tcdsl.catalogue.location import locate_all
    from tcdsl.catalogue.shown_paths import as_shown
    from tcdsl.commands.fmt import format_files

    failed, changed, seen = False, 0, 0
    for location in locate_all(arguments.paths):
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
    location = locate([arguments.catalogue] if arguments.catalogue else [])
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


def collect(arguments: Namespace) -> int:
    """Read filled forms and JUnit XML into run records under results/."""
    from tcdsl.catalogue.location import locate
    from tcdsl.catalogue.shown_paths import as_shown, showing
    from tcdsl.checks.inspection import inspect_sound
    from tcdsl.commands.collect import Collector

    location = locate([arguments.catalogue] if arguments.catalogue else [])
    files, attachments = _expanded(arguments.files), _expanded(arguments.evidence)
    if unreadable := [
        path for path in attachments if not (path.is_file() and os.access(path, os.R_OK))
    ]:
        raise UsageError(f"there is no readable file `{unreadable[0]}`")
    with showing(location):
        collector = Collector(inspect_sound(location), arguments.campaign, attachments)
    new = 0
    for path in files:
        for collected in collector.collect(path):
            run = collected.judged.run
            fate = "" if collected.new else " (already collected)"
            print(
                f"{run.case} {run.version}: {collected.judged.status}, {location.shown(run.file)}{fate}"
            )
            new += collected.new
    print_diagnostics(as_shown(collector.diagnostics, location), sys.stderr)
    print(f"{count(new, 'new run')}: {summary(collector.diagnostics)}", file=sys.stderr)
    return int(has_error(collector.diagnostics))


def report(arguments: Namespace) -> int:
    """Write the dossier of a campaign."""
    from tcdsl.catalogue.location import locate
    from tcdsl.catalogue.shown_paths import as_shown, showing
    from tcdsl.checks.inspection import inspect_sound
    from tcdsl.commands.report import report as write
    from tcdsl.results.campaign import campaign_names

    location = replace(locate(arguments.paths), selected=())
    with showing(location):
        dossier, problems = write(inspect_sound(location), arguments.campaign, arguments.output)
    cases = [
        {"id": s.case.id, "version": s.case.version, "status": s.status} for s in dossier.standings
    ]
    if arguments.format == "json":
        print(json.dumps({"campaign": dossier.campaign.name, "cases": cases}, indent=2))
    else:
        sys.stdout.writelines(f"{c['status']:<15}{c['id']} {c['version']}\n" for c in cases)
    print_diagnostics(as_shown(problems, location), sys.stderr)
    others = [name for name in campaign_names(location.folder()) if name != dossier.campaign.name]
    if others and not arguments.campaign:
        print(f"for the runs of {', '.join(others)}, add --campaign", file=sys.stderr)
    print(
        f"the dossier is in {arguments.output / 'report' / dossier.campaign.name}", file=sys.stderr
    )
    return int(has_error(problems))


def import_(arguments: Namespace) -> int:
    """Turn existing Word, PDF or text descriptions into .tc files."""
    from tcdsl.commands.import_ import import_file

    failed = False
    for source in _expanded(arguments.files):
        try:
            imported = import_file(source, arguments.output)
        except InputError as failure:
            print_diagnostics(failure.diagnostics, sys.stderr)
            failed = True
            continue
        print(f"{source}: {imported.share:g} % of {count(imported.words, 'word')} placed")
        for path, case in imported.cases.items():
            print(f"  {path}: {count(case.steps, 'step')}, {count(case.todos, 'TODO')}")
    return int(failed)


def _expanded(paths: list[Path]) -> list[Path]:
    """Windows' shells leave `*.docx` to the program. Office's own lock files are passed over."""
    matches = (
        [p] if os.path.exists(p) else sorted(map(Path, glob.glob(str(p)))) or [p] for p in paths
    )
    return [path for found in matches for path in found if not path.name.startswith("~$")]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
