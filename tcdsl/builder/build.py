"""`tcdsl build`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from tcdsl.builder.inspection import as_shown, inspect
from tcdsl.builder.jobs import plan
from tcdsl.builder.material import Material, material_of
from tcdsl.builder.output import Made, open_output
from tcdsl.builder.tool import tool_digest
from tcdsl.builder.workers import run_jobs
from tcdsl.catalogue.location import Location
from tcdsl.model.diagnostic import Diagnostic, InputError, has_error
from tcdsl.writers.dossier_words import exemption_text
from tcdsl.writers.style import builtin_labels

Progress = Callable[[int, int], None]


@dataclass(frozen=True, slots=True)
class Built:
    cases: int
    written: list[Path]
    diagnostics: list[Diagnostic]
    exempt: dict[str, str]
    """The cases that the campaign leaves out, with the reason."""


def build(
    location: Location,
    folder: Path,
    kinds: Iterable[str],
    workers: int = 1,
    progress: Progress = lambda _done, _total: None,
    campaign: str | None = None,
) -> Built:
    """With an error in the input, nothing is written."""
    inspection = inspect(location)
    diagnostics = list(inspection.diagnostics)
    cases, written, exempt = inspection.cases, list[Path](), dict[str, str]()
    try:
        if not has_error(diagnostics):
            material = material_of(inspection, tuple(kinds), campaign)
            cases, labels = material.cases, builtin_labels("en")
            reasons = ((case.id, material.campaign.exemption(case)) for case in material.exempt)
            exempt = {id: exemption_text(reason, labels) for id, reason in reasons if reason}
            # Building a part of a catalogue leaves the other cases' documents where they are.
            others = {c.id for c in inspection.catalogue.cases()} - {c.id for c in inspection.cases}
            written, problems = _write(material, others, folder, workers, progress)
            diagnostics += problems
    except InputError as failure:
        diagnostics += failure.diagnostics
    return Built(len(cases), written, as_shown(diagnostics, location), exempt)


def _write(
    material: Material, others: set[str], folder: Path, workers: int, progress: Progress
) -> tuple[list[Path], list[Diagnostic]]:
    jobs = plan(material, tool_digest())
    planned = {job.name for job in jobs}

    def obsolete(name: str) -> bool:
        kind, _, subject = name.partition("/")
        return kind in material.kinds and name not in planned and subject not in others

    with open_output(folder) as output:
        stale = [job for job in jobs if not output.is_fresh(job.name, job.key)]
        made: dict[str, Made] = {}
        for name, result in run_jobs(stale, material, output.staging, workers):
            made[name] = result
            progress(len(made), len(stale))
        return output.commit(dict(sorted(made.items())), obsolete)
