"""`tcdsl build`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from tcdsl.builder.inspection import as_shown, inspect
from tcdsl.builder.jobs import Material, plan
from tcdsl.builder.output import Made, open_output
from tcdsl.builder.tool import tool_digest
from tcdsl.builder.workers import run_jobs
from tcdsl.catalogue.location import Location
from tcdsl.model.diagnostic import Diagnostic, InputError, has_error

Progress = Callable[[int, int], None]


@dataclass(frozen=True, slots=True)
class Built:
    cases: int
    written: list[Path]
    diagnostics: list[Diagnostic]


def build(
    location: Location,
    folder: Path,
    kinds: Iterable[str],
    workers: int = 1,
    progress: Progress = lambda _done, _total: None,
) -> Built:
    """With an error in the input, nothing is written."""
    inspection = inspect(location)
    diagnostics = list(inspection.diagnostics)
    written: list[Path] = []
    if not has_error(diagnostics):
        catalogue = inspection.catalogue
        material = Material(
            inspection.cases,
            catalogue.requirements,
            inspection.style,
            inspection.language,
            tuple(kinds),
        )
        # Building a part of a catalogue leaves the other cases' documents where they are.
        others = {case.id for case in catalogue.cases()} - {case.id for case in inspection.cases}
        try:
            written, problems = _write(material, others, folder, workers, progress)
            diagnostics += problems
        except InputError as failure:
            diagnostics += failure.diagnostics
    return Built(len(inspection.cases), written, as_shown(diagnostics, location))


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
