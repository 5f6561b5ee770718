"""Checks a catalogue, and makes the outputs that are out of date."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from tcdsl.builder.inputs import Inputs, inputs_of
from tcdsl.builder.kinds import Kind
from tcdsl.builder.last_build import Built, remember
from tcdsl.builder.output_folder import MANIFEST, Made, open_output
from tcdsl.builder.plan import campaign_of, plan
from tcdsl.builder.tool_digest import tool_digest
from tcdsl.builder.workers import run_jobs
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.catalogue.location import Location
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import InputError, has_error
from tcdsl.writers.reports.dossier_words import exemption_text


@dataclass(frozen=True, slots=True)
class Order:
    folder: Path
    kinds: tuple[Kind, ...]
    campaign: str | None
    workers: int
    progress: Callable[[int, int], None]
    key: str | None
    """What a build that goes well is remembered by."""


def make(location: Location, order: Order) -> Built:
    inspection = inspect(location)
    built = Built(len(inspection.cases), [], inspection.diagnostics, {})
    if has_error(built.diagnostics):
        return built
    try:
        inputs = inputs_of(inspection, order.kinds, order.campaign)
        labels = builtin_labels("en")
        reasons = ((case.id, inputs.campaign.exemption(case)) for case in inputs.exempt)
        exempt = {id: exemption_text(reason, labels) for id, reason in reasons if reason}
        built = replace(built, cases=len(inputs.cases), exempt=exempt)
        # Building a part of a catalogue leaves the other cases' documents where they are.
        others = {c.id for c in inspection.catalogue.cases()} - {c.id for c in inspection.cases}
        # Frees the syntax trees before the workers start.
        del inspection
        return _write(inputs, others, order, built, location.reads or {})
    except InputError as failure:
        return replace(built, diagnostics=[*built.diagnostics, *failure.diagnostics])


def _write(
    inputs: Inputs, others: set[str], order: Order, built: Built, reads: dict[str, str]
) -> Built:
    jobs = plan(inputs, tool_digest())
    planned = {job.name for job in jobs}

    def obsolete(name: str) -> bool:
        kind, _, subject = name.partition("/")
        return kind in inputs.kinds and name not in planned and subject not in others

    with open_output(order.folder) as output:
        stale = [job for job in jobs if not output.is_fresh(job.name, job.key)]
        made: dict[str, Made] = {}
        for name, result in run_jobs(stale, inputs, output.staging, order.workers):
            made[name] = result
            order.progress(len(made), len(stale))
        before = {
            campaign_of(job.key) for n, job in output.jobs.items() if n in made or obsolete(n)
        }
        displaced = tuple(sorted(before - {"", inputs.campaign.name}))
        written, problems = output.commit(dict(sorted(made.items())), obsolete)
        if order.key and not problems and _will_hold(inputs):
            files = {
                path: hash for name in planned for path, hash in output.jobs[name].files.items()
            }
            # Any other build into this folder changes the manifest, and may leave something to remove.
            files[MANIFEST] = output.on_disk(MANIFEST) or ""
            outputs = {path: (hash, output.size_if_untouched(path)) for path, hash in files.items()}
            remember(output.root, order.key, reads, outputs, built)
    diagnostics = [*built.diagnostics, *problems]
    return replace(built, written=written, diagnostics=diagnostics, displaced=displaced)


def _will_hold(inputs: Inputs) -> bool:
    """A file that could not be read is not among the reads, and a date in the future will pass."""
    runs = (judged for p in inputs.progress for s in p.standings.values() for judged in s.runs)
    early = any(flag.code == "future-date" for judged in runs for flag in judged.flags)
    return not early and not any(progress.problem for progress in inputs.progress)
