"""`tcdsl report`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tcdsl.builder.output_folder import Made, Output, open_output, stage, stage_copy
from tcdsl.catalogue.files import PACKAGE_CATALOGUE, PACKAGE_SUMMARY, PACKAGE_SUMS, inside
from tcdsl.catalogue.git_state import deleted_files, state_of
from tcdsl.checks.inspection import Inspection, inspect
from tcdsl.commands.advice import fault_warning, runs_left_out
from tcdsl.commands.package_contents import documents, statuses_of
from tcdsl.commands.witness import DayRecording
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error, has_error
from tcdsl.results.campaign import load_campaign
from tcdsl.results.evidence import EvidenceFolder, FileRole, FileState, Meter, no_meter
from tcdsl.results.ledger import ledger_in
from tcdsl.results.package.layout import GIT_FILES, Reference, files_in, is_programs_own, place_of
from tcdsl.results.package.summary import Summary, dump_summary
from tcdsl.results.package.sums import dump_sums, load_sums
from tcdsl.results.reading import FormReader
from tcdsl.results.standing import progress_in
from tcdsl.results.strays import stray_runs
from tcdsl.storage import sha256_of
from tcdsl.version import __version__
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.reports.dossier.facts import Dossier


class Reported(NamedTuple):
    dossier: Dossier
    problems: list[Diagnostic]
    sums_sha256: str
    """Empty if the package could not be written."""


class _Copy(NamedTuple):
    place: str
    source: Path
    sha256: str
    """Of the file as it was judged."""


def dossier_of(
    inspection: Inspection, name: str | None, folder: Path, meter: Meter = no_meter
) -> tuple[Dossier, EvidenceFolder]:
    """Always of the whole catalogue: a dossier that left cases out would say too much."""
    campaign, catalogue = load_campaign(inspection, name), inspection.catalogue
    root, today = inspection.location.root, date.today()
    # The location's `reads` are to name the catalogue's files only.
    source = replace(inspection.location, reads=None).folder()
    results = EvidenceFolder(source, campaign.name, meter=meter)
    ledger = ledger_in(
        results, FormReader(inspection, write_blank_form, DayRecording), campaign, meter
    )
    deleted = deleted_files(root, f"results/{campaign.name}")
    dossier = Dossier(
        progress_in(catalogue, ledger, today),
        catalogue.requirements,
        state_of(root, folder.resolve()),
        [f"{Path(file).name} {commit}".strip() for file, commit in deleted],
        today,
    )
    return dossier, results


def report(
    inspection: Inspection,
    name: str | None,
    folder: Path,
    copy_up_to: int = limits.COPIED_EVIDENCE_BYTES,
    meter: Meter = no_meter,
) -> Reported:
    """Writes the package as a whole, or leaves the earlier one as it is."""
    if inspection.location.reads is None:
        inspection = inspect(replace(inspection.location, reads={}))
    dossier, results = dossier_of(inspection, name, folder, meter)
    evidence, referenced = _evidence(dossier, results, copy_up_to)
    campaign = dossier.progress.campaign.name
    strays = stray_runs(replace(inspection.location, reads=None).folder(), campaign)
    dossier = replace(
        dossier, referenced=frozenset(referenced), strays=tuple(chain(*strays.values()))
    )
    job = f"report/{campaign}"
    with open_output(folder) as output:
        hashes = _stage_copies(output, job, [*_sources(inspection), *evidence], meter)

        def add(place: str, data: bytes) -> None:
            hashes[place] = stage(output.staging, f"{job}/{place}", data)

        for place, data in GIT_FILES.items():
            add(place, data)
        for place, data in documents(dossier, inspection, meter):
            add(place, data)
        statuses = statuses_of(dossier, inspection)
        summary = Summary(
            __version__,
            campaign,
            dossier.day,
            dossier.git,
            dossier.deleted,
            statuses,
            hashes,
            referenced,
            dossier.strays,
        )
        add(PACKAGE_SUMMARY, dump_summary(summary))
        add(PACKAGE_SUMS, dump_sums(hashes))
        problems = _replace_package(output, job, hashes, set(map(place_of, referenced)))
    warnings = list(dict.fromkeys(map(fault_warning, dossier.progress.faults)))
    warnings += runs_left_out(dossier.progress, strays)
    return Reported(
        dossier, [*warnings, *problems], "" if has_error(problems) else hashes[PACKAGE_SUMS]
    )


def _sources(inspection: Inspection) -> Iterator[_Copy]:
    """Every file of the catalogue that was read."""
    for name, sha256 in (inspection.location.reads or {}).items():
        path = inside(name, Span(name))
        yield _Copy(f"{PACKAGE_CATALOGUE}/{path}", inspection.location.root / path, sha256)


def _evidence(
    dossier: Dossier, results: EvidenceFolder, copy_up_to: int
) -> tuple[list[_Copy], dict[str, Reference]]:
    """Every file that the statuses rest on, faulty ones too: those to copy, and those too large."""
    files = [file for judged in dossier.progress.runs() for file in judged.run.files]
    files = [file for file in files if file.state is not FileState.MISSING]
    never_read = {file.name for file in files if file.role is not FileRole.FORM}
    copies, referenced = [], {}
    for name in sorted(results.used | {file.name for file in files}):
        if name in never_read and results.size(name) > copy_up_to:
            referenced[name] = Reference(results.size(name), results.sha256(name))
        else:
            copies.append(_Copy(place_of(name), results.root / name, results.sha256(name)))
    return copies, referenced


def _stage_copies(output: Output, job: str, copies: list[_Copy], meter: Meter) -> dict[str, str]:
    hashes = {}
    for done, copy in enumerate(copies, 1):
        hashes[copy.place] = stage_copy(output.staging, f"{job}/{copy.place}", copy.source)
        if hashes[copy.place] != copy.sha256:
            message = "this file changed while the dossier was being written"
            raise InputError(error("file", Span(str(copy.source)), message, "try again"))
        meter(done, len(copies))
    return hashes


def _replace_package(
    output: Output, job: str, hashes: dict[str, str], referenced: set[str]
) -> list[Diagnostic]:
    package = output.root / job
    if job not in output.jobs:
        # A package that came by git or by copy is known by its sums alone.
        with suppress(InputError, OSError):
            old = load_sums(package / PACKAGE_SUMS) | {
                PACKAGE_SUMS: sha256_of(package / PACKAGE_SUMS)
            }
            output.jobs[job] = _made(job, old)
    ours = output.jobs[job].files if job in output.jobs else {}
    present = []
    for place in files_in(package):
        if f"{job}/{place}" in ours or not (is_programs_own(place) or place in referenced):
            present.append(f"{job}/{place}")
    new, at = _made(job, hashes), Span(str(package))
    if obstacles := output.obstacles(job, new, present):
        return [*obstacles, error("write", at, "nothing was written: the earlier dossier is kept")]
    _, problems = output.commit({job: new}, lambda _: False)
    if has_error(problems):
        message = "this package is only partly written; do not hand it in"
        problems.append(error("write", at, message, "run `tcdsl report` again"))
    return problems


def _made(job: str, hashes: dict[str, str]) -> Made:
    return Made("", {f"{job}/{place}": hash for place, hash in hashes.items()})
