"""The commands that lead from filled forms to the dossier. Each docstring is the command's help."""

import json
import os
import sys
from argparse import Namespace
from dataclasses import replace

from tcdsl.cli.messages import count, print_diagnostics, show_progress, summary
from tcdsl.cli.paths import at_most_one, expand, expanded, only_match
from tcdsl.model.diagnostic import UsageError, has_error
from tcdsl.model.limits import MB
from tcdsl.model.verdicts import DecisionKind


def collect(arguments: Namespace) -> int:
    """Read filled forms and JUnit XML into run records under results/."""
    from tcdsl.catalogue.location import locate
    from tcdsl.catalogue.shown_paths import as_shown, showing
    from tcdsl.checks.inspection import inspect_sound
    from tcdsl.commands.advice import advice
    from tcdsl.commands.collect import collect as run_collect
    from tcdsl.results.witness import DAY

    location = locate(at_most_one(arguments.catalogue))
    files, unmatched = expand(arguments.files)
    evidence = expanded(arguments.evidence)
    for path in evidence:
        if not (path.is_file() and os.access(path, os.R_OK)):
            raise UsageError(f"there is no readable file `{path}`")
    recording = only_match(arguments.recording) if arguments.recording else None
    if arguments.clock_offset is not None and not recording:
        raise UsageError("--clock-offset needs --recording")
    offset = float(arguments.clock_offset or 0)
    if abs(offset) > DAY:
        raise UsageError(f"--clock-offset is in seconds, and at most {DAY}")
    with showing(location):
        inspection = inspect_sound(location)
        collection = run_collect(inspection, files, arguments.campaign, evidence, recording, offset)
    for collected in collection.runs:
        run = collected.judged.run
        line = f"{run.case} {run.version}: {collected.judged.status}, {location.shown(run.file)}"
        print(line if collected.is_new else f"{line} (already collected)", flush=True)
        notes = advice(collected.judged, collected.standing, collected.progress)
        if collected.got_evidence:
            notes.append(f"kept with this run: {', '.join(path.name for path in evidence)}")
        # Scripts read one line for each run from stdout.
        print("\n".join(f"  {note}" for note in notes), file=sys.stderr)
    problems = [*unmatched, *as_shown(collection.diagnostics, location)]
    print_diagnostics(problems, sys.stderr)
    new = sum(collected.is_new for collected in collection.runs)
    print(f"{count(new, 'new run')}: {summary(problems)}", file=sys.stderr)
    return int(has_error(problems))


def decide(arguments: Namespace) -> int:
    """Record a decision about runs: who made it, and why."""
    from tcdsl.catalogue.house_style import builtin_labels
    from tcdsl.catalogue.location import locate
    from tcdsl.catalogue.shown_paths import showing
    from tcdsl.checks.inspection import inspect_sound
    from tcdsl.commands.advice import obstacles
    from tcdsl.commands.decide import Order
    from tcdsl.commands.decide import decide as run_decide
    from tcdsl.writers.reports.dossier_words import covered_lines

    location = locate(at_most_one(arguments.catalogue))
    names = [str(path) for path in expanded(arguments.runs)]
    order = Order(
        DecisionKind(arguments.kind),
        names,
        arguments.by,
        arguments.reason,
        arguments.campaign,
        arguments.dry_run,
        arguments.cause,
        arguments.analysis,
        arguments.condition,
        arguments.responsible,
        None if arguments.as_specified is None else arguments.as_specified == "yes",
    )
    with showing(location):
        decided = run_decide(inspect_sound(location), order)
    for decision in decided.decisions:
        where = "not written" if order.dry_run else location.shown(decision.file)
        print(f"{decision.kind} {', '.join(decision.subjects)} of {decision.case}: {where}")
        for line in "\n".join(covered_lines(decision, builtin_labels("en"))).splitlines():
            print(f"  {line}")
    for standing in decided.standings:
        print(f"{standing.case.id} {'would be' if order.dry_run else 'is now'} {standing.status}")
        sys.stdout.flush()
        for line in obstacles(standing):
            print(f"  {line}", file=sys.stderr)
    return 0


def report(arguments: Namespace) -> int:
    """Write the dossier of a campaign."""
    from tcdsl.catalogue.location import locate
    from tcdsl.catalogue.shown_paths import as_shown, showing
    from tcdsl.checks.inspection import inspect_sound
    from tcdsl.commands.advice import overview
    from tcdsl.commands.report import report as run_report
    from tcdsl.results.campaign import campaign_names

    location = replace(locate(expanded(arguments.paths)), selected=(), reads={})
    with showing(location):
        dossier, problems, sums_sha256 = run_report(
            inspect_sound(location),
            arguments.campaign,
            arguments.output,
            arguments.copy_up_to * MB,
            show_progress,
        )
    name = dossier.progress.campaign.name
    cases = [
        {"id": standing.case.id, "version": standing.case.version, "status": standing.status}
        for standing in dossier.progress.standings.values()
    ]
    if arguments.format == "json":
        print(json.dumps({"campaign": name, "cases": cases}, indent=2))
    else:
        for case in cases:
            print(f"{case['status']:<15}{case['id']} {case['version']}")
    # Scripts read one line for each case from stdout.
    sys.stdout.flush()
    for line in overview(dossier.progress):
        print(line, file=sys.stderr)
    print_diagnostics(as_shown(problems, location), sys.stderr)
    others = [other for other in campaign_names(location.folder()) if other != name]
    if others and not arguments.campaign:
        print(f"for the runs of {', '.join(others)}, add --campaign", file=sys.stderr)
    if sums_sha256:
        for file in sorted(dossier.referenced):
            print(
                f"only referenced, as it is above {arguments.copy_up_to} MB: {file}",
                file=sys.stderr,
            )
        print(f"SHA-256 of SHA256SUMS: {sums_sha256}", file=sys.stderr)
        print(f"the dossier is in {arguments.output / 'report' / name}", file=sys.stderr)
    return int(has_error(problems))


def verify(arguments: Namespace) -> int:
    """Check the folder that `report` wrote: every sum, and every status against the forms."""
    from tcdsl.commands.verify import verify as run_verify

    verification = run_verify(only_match(arguments.folder), show_progress)
    print_diagnostics(verification.problems, sys.stderr)
    failed = has_error(verification.problems)
    print(f"NOT verified: {summary(verification.problems)}" if failed else verification.scope)
    print(f"SHA-256 of SHA256SUMS: {verification.sums_sha256}")
    print("This is no signature. Compare that value with the one that the sender gave you.")
    return int(failed)
