"""`tcdsl verify`. It reads only the package, and writes nothing."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from tcdsl.builder.output_folder import digest
from tcdsl.catalogue.files import PACKAGE_CATALOGUE, PACKAGE_SUMMARY, PACKAGE_SUMS, read_limited
from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import showing
from tcdsl.checks.inspection import Inspection, inspect_sound
from tcdsl.commands.document_words import first_difference
from tcdsl.commands.package_contents import documents, statuses_of
from tcdsl.commands.witness import DayRecording
from tcdsl.model import limits
from tcdsl.model.diagnostic import (
    Diagnostic,
    InputError,
    Span,
    UsageError,
    error,
    has_error,
    warning,
)
from tcdsl.results.campaign import load_campaign
from tcdsl.results.evidence import Meter, no_meter, sha256_metered
from tcdsl.results.ledger import ledger_in
from tcdsl.results.package.layout import PackagedEvidence, files_in, is_programs_own, place_of
from tcdsl.results.package.summary import Statuses, Summary, load_summary
from tcdsl.results.package.sums import load_sums
from tcdsl.results.reading import FormReader
from tcdsl.results.standing import progress_in
from tcdsl.storage import sha256_of
from tcdsl.version import __version__
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.reports.dossier.facts import Dossier

_ARCHIVES = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz")


class Verification(NamedTuple):
    problems: list[Diagnostic]
    scope: str
    """What holds if no problem is an error."""
    sums_sha256: str


def verify(folder: Path, meter: Meter = no_meter) -> Verification:
    """Raises UsageError if the folder is no package, and InputError if its sums cannot be read."""
    sums = _sums_of(folder)
    check = _Check(folder, sums, meter)
    try:
        scope = check.everything()
    except InputError as failure:
        message = "so the statuses and the dossier could not be checked to the end"
        check.problems += [*failure.diagnostics, error("package", Span(str(folder)), message)]
        scope = ""
    return Verification(check.problems, scope, sha256_of(folder / PACKAGE_SUMS))


def _sums_of(folder: Path) -> dict[str, str]:
    if not folder.is_dir():
        raise UsageError(_why_no_folder(folder))
    has_summary = (folder / PACKAGE_SUMMARY).exists() and (folder / PACKAGE_CATALOGUE).exists()
    if has_summary or (folder / PACKAGE_SUMS).exists():
        sums = load_sums(folder / PACKAGE_SUMS)
        if has_summary or "dossier.pdf" in sums:
            return sums
    below = [
        file.parent for top in ("*", "report/*") for file in folder.glob(f"{top}/{PACKAGE_SUMS}")
    ]
    hint = f"did you mean `{min(below)}`?" if below else "name the folder report/NAME, or its copy"
    raise UsageError(f"`{folder}` has no {PACKAGE_SUMS} of a dossier; {hint}")


def _why_no_folder(path: Path) -> str:
    # Windows' Explorer shows a ZIP file as a folder, so the path may lead through one.
    for file in (path, *path.parents):
        if file.suffix.lower() in _ARCHIVES and file.is_file():
            return f"`{file}` is an archive; unpack it first, and name the unpacked folder"
    if path.is_file():
        return f"`{path}` is a file; name the package's folder, which holds {PACKAGE_SUMS}"
    return f"there is no folder `{path}`"


class _Check:
    def __init__(self, folder: Path, sums: dict[str, str], meter: Meter) -> None:
        self._folder = folder
        self._sums = sums
        self._meter = meter
        self._hashes: dict[str, str] = {}
        """Of the files that are there; empty for a link, or one that cannot be read."""
        self._faulty: set[str] = set()
        self.problems: list[Diagnostic] = []

    def everything(self) -> str:
        """Returns what was checked. Raises InputError where it cannot go on."""
        self._hash_files()
        self._compare(self._sums, PACKAGE_SUMS)
        marks = (PACKAGE_SUMMARY, f"{PACKAGE_CATALOGUE}/")
        if not any(place.startswith(marks) for place in (*self._sums, *self._hashes)):
            self._find_added(self._sums, PACKAGE_SUMS)
            return (
                f"The sums of {len(self._sums)} files fit. The statuses were NOT checked: like every"
                " package of tcdsl 1.0, this one lacks the cases to work them out from."
            )
        summary = load_summary(self._folder / PACKAGE_SUMMARY)
        absent = self._check_files(summary)
        inspection, dossier = self._judge(summary, absent)
        statuses = statuses_of(dossier, inspection)
        for message in _status_differences(summary.statuses, statuses):
            self.problems.append(error("package", self._at(PACKAGE_SUMMARY), message))
        self._check_documents(summary, dossier, inspection)
        counts = ", ".join(f"{kind}: {len(each)}" for kind, each in statuses.items())
        scope = (
            f"The sums of {len(self._sums)} files fit. The forms give the statuses that the dossier"
            f" of {summary.day} states ({counts})."
        )
        return "\n".join([scope, *(f"Not checked: {place_of(file)}" for file in absent)])

    def _hash_files(self) -> None:
        places = [p for p in files_in(self._folder) if p in self._sums or not is_programs_own(p)]
        for done, place in enumerate(places, 1):
            path = self._folder / place
            try:
                is_file = path.is_file() and not path.is_symlink()
                self._hashes[place] = sha256_metered(path, self._meter) if is_file else ""
            except OSError as failure:
                self._hashes[place] = ""
                self._fault(place, f"this file cannot be read: {failure.strerror}")
            self._meter(done, len(places))

    def _compare(self, hashes: Mapping[str, str], source: str) -> None:
        for place, sha256 in hashes.items():
            if place not in self._hashes:
                self._fault(place, f"this file is missing, though {source} lists it")
            elif self._hashes[place] != sha256:
                self._fault(place, f"this file was changed: its SHA-256 is not that in {source}")

    def _find_added(self, known: Mapping[str, str], source: str) -> None:
        for place in self._hashes:
            if place not in known and place != PACKAGE_SUMS:
                self._fault(place, f"this file was added: {source} does not list it")

    def _check_files(self, summary: Summary) -> list[str]:
        """Returns the referenced files that no one has put in their place."""
        absent = [file for file in summary.referenced if place_of(file) not in self._hashes]
        supplied = {place_of(f): r.sha256 for f, r in summary.referenced.items() if f not in absent}
        self._find_added(self._sums | supplied, PACKAGE_SUMS)
        self._compare(summary.files | supplied, PACKAGE_SUMMARY)
        self._find_added(summary.files | supplied | {PACKAGE_SUMMARY: ""}, PACKAGE_SUMMARY)
        for file in absent:
            message = "this file is only referenced, so it could not be checked"
            hint = f"put it here and verify again; its SHA-256 is {summary.referenced[file].sha256}"
            self.problems.append(warning("package", self._at(place_of(file)), message, hint))
        return absent

    def _judge(self, summary: Summary, absent: list[str]) -> tuple[Inspection, Dossier]:
        """As on the day of the dossier: a date that lay in the future then must still do so."""
        location = Location((self._folder / PACKAGE_CATALOGUE).resolve())
        if not location.root.is_relative_to(self._folder.resolve()):
            raise InputError(error("package", self._at(PACKAGE_CATALOGUE), "a link leads out"))
        with showing(location):
            inspection = inspect_sound(location)
            try:
                campaign = load_campaign(inspection, summary.campaign)
            except UsageError as failure:
                raise InputError(error("package", Span("campaigns"), str(failure))) from None
        readable = [place for place, sha256 in self._hashes.items() if sha256]
        references = {file: summary.referenced[file] for file in absent}
        results = PackagedEvidence(self._folder, campaign.name, readable, references, self._meter)
        ledger = ledger_in(
            results, FormReader(inspection, write_blank_form, DayRecording), campaign, self._meter
        )
        dossier = Dossier(
            progress_in(inspection.catalogue, ledger, summary.day),
            inspection.catalogue.requirements,
            summary.git,
            summary.deleted,
            summary.day,
            frozenset(summary.referenced),
            summary.strays,
        )
        return inspection, dossier

    def _check_documents(self, summary: Summary, dossier: Dossier, inspection: Inspection) -> None:
        """Writes each anew, in memory. Other libraries may give the same words in other bytes."""
        if summary.tool != __version__:
            message = f"tcdsl {__version__} cannot check the pages that tcdsl {summary.tool} wrote"
            if not has_error(self.problems):
                message = f"the sums and the statuses in the summary fit, but {message}"
            hint = f"verify with tcdsl {summary.tool}"
            self.problems.append(error("package", self._at(PACKAGE_SUMMARY), message, hint))
            return
        for place, expected in documents(dossier, inspection, self._meter):
            at = self._at(place)
            if not self._hashes.get(place):
                self._fault(place, "this part of the dossier is missing")
            elif self._hashes[place] != digest(expected):
                found = read_limited(self._folder / place, limits.UNPACKED_BYTES, at)
                if difference := first_difference(found, expected, at.file):
                    self.problems.append(error("package", at, difference))
                elif place not in self._faulty:
                    message = (
                        "only the words of this file could be checked, not its pictures and layout"
                    )
                    hint = "it was saved again, or written with other libraries than those here"
                    self.problems.append(warning("package", at, message, hint))

    def _fault(self, place: str, message: str) -> None:
        """Names each file once."""
        if place not in self._faulty:
            self._faulty.add(place)
            self.problems.append(error("package", self._at(place), message))

    def _at(self, place: str) -> Span:
        return Span(str(self._folder / place))


def _status_differences(claimed: Statuses, found: Statuses) -> Iterator[str]:
    for kind in found | claimed:
        said, right = claimed.get(kind, {}), found.get(kind, {})
        for id in right | said:
            if said.get(id) != right.get(id):
                yield (
                    f"{kind.removesuffix('s')} {id}: the summary says `{said.get(id, 'nothing')}`,"
                    f" but the forms give `{right.get(id, 'nothing')}`"
                )
