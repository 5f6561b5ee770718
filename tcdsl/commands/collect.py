"""`tcdsl collect`."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tcdsl.builder.output_folder import digest
from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.files import read_limited
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.checks.inspection import Inspection
from tcdsl.model import limits
from tcdsl.model.content import Branch
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, UsageError, warning
from tcdsl.model.fingerprint import SHORT
from tcdsl.model.verdicts import Answer
from tcdsl.model.walk import walk_case
from tcdsl.results.campaign import Campaign, load_campaign
from tcdsl.results.judgement import Judged, judge
from tcdsl.results.returned.entries import normalise
from tcdsl.results.returned.filled import Filled
from tcdsl.results.returned.formats import read_forms
from tcdsl.results.runs import Attachment, Run, dump_run, load_runs
from tcdsl.results.standing import case_of_run
from tcdsl.storage import locked, sha256_of, write_whole
from tcdsl.writers.reports.dossier_words import flag_text


@dataclass(frozen=True, slots=True)
class Collected:
    judged: Judged
    new: bool


class Collector:
    def __init__(
        self, inspection: Inspection, campaign: str | None, attachments: Sequence[Path]
    ) -> None:
        self._inspection = inspection
        self._named = load_campaign(inspection, campaign) if campaign else None
        self._attachments = attachments
        self._claimed: set[str] = set()
        """The records that the forms of the present file have been matched to."""
        self.diagnostics: list[Diagnostic] = []

    def collect(self, path: Path) -> Iterator[Collected]:
        """What is wrong with this file goes into the diagnostics, and harms no other."""
        file = str(path.absolute())
        try:
            data = read_limited(path, limits.DOCUMENT_BYTES, Span(file))
            found = read_forms(data, file, path.suffix, lambda _: None)
        except InputError as failure:
            self.diagnostics += failure.diagnostics
            return
        self._tell(file, [doubt for form in found for doubt in form.doubts])
        forms = list(filter(_is_touched, found))
        self._claimed.clear()
        if not forms:
            self._tell(file, ["nothing is answered in this file, so it is not a run"])
        for form in forms:
            try:
                yield self._store(form, path, data)
            except InputError as failure:
                self.diagnostics += failure.diagnostics

    def _tell(self, file: str, messages: Sequence[str]) -> None:
        self.diagnostics += (warning("run", Span(file), message) for message in messages)

    def _campaign(self, form: Filled, file: str) -> Campaign:
        own = form.stamp.campaign
        if self._named and own and own != self._named.name:
            message = f"this form is from the campaign `{own}`, not from `{self._named.name}`"
            raise refusal(file, message, "leave out --campaign")
        try:
            return self._named or load_campaign(self._inspection, own)
        except UsageError as failure:
            raise refusal(file, f"the form's campaign is gone: {failure}") from None

    def _store(self, form: Filled, path: Path, data: bytes) -> Collected:
        file, stamp, inspection = str(path.absolute()), form.stamp, self._inspection
        case = case_of_run(stamp.case, inspection.catalogue.cases())
        if case is None:
            hint = "name its catalogue with --catalogue, or add `formerly` to the renamed case"
            raise refusal(file, f"the catalogue has no case `{stamp.case}`", hint)
        campaign = self._campaign(form, file)
        for branch, _ in walk_case(case):
            if isinstance(branch, Branch) and form.features.get(branch.condition.feature) is (
                not branch.condition.present
            ):
                form.add(branch.key, Answer.DOES_NOT_APPLY)
        labels = [*inspection.style.labels.values(), builtin_labels("de"), builtin_labels("en")]
        answers = normalise(
            form.entries, case, stamp.language, labels, inspection.style.protocol_fields
        )
        source = _attachment("forms", path, digest(data))
        run = Run(
            stamp.case,
            stamp.version,
            stamp.fingerprint,
            stamp.variant,
            form.evidence,
            answers,
            source,
        )
        results = inspection.location.root / "results" / campaign.name
        if results.resolve() != results or any(
            (results / f).is_symlink() for f in ("forms", "evidence")
        ):
            raise refusal(file, f"a link leads out of `{results}`")
        with locked(results / ".lock"):
            earlier = load_runs(inspection.location.folder(), campaign.name)
            known = next(
                (r for r in earlier if r.file not in self._claimed and _same(r, run)), None
            )
            name = f"{case.id}_{run.date or 'undated'}_{source.sha256[:SHORT]}_{digest(repr(answers).encode())[:4]}"
            run = known or replace(run, file=f"results/{campaign.name}/{name}.toml")
            self._claimed.add(run.file)
            added = [a for a in self._attach(results) if a not in run.attachments]
            judged = judge(replace(run, attachments=(*run.attachments, *added)), case, campaign)
            flags = [flag_text(flag, builtin_labels("en")) for flag in judged.flags]
            # The record comes last: once it is there, so is everything that it names.
            if run.source == source and not (results / source.file).exists():
                write_whole(results / source.file, data)
            if not known or added:
                write_whole(
                    inspection.location.root / run.file, dump_run(judged.run, judged.status, flags)
                )
        if campaign.exemption(case):
            flags.append(f"the case does not apply in the campaign `{campaign.name}`")
        self._tell(file, [f"{case.id}: {text}" for text in flags])
        return Collected(judged, known is None)

    def _attach(self, results: Path) -> Iterator[Attachment]:
        for path in self._attachments:
            attachment = _attachment("evidence", path, sha256_of(path))
            if not (results / attachment.file).exists():
                write_whole(results / attachment.file, path)
            yield attachment


def _is_touched(form: Filled) -> bool:
    """Names and numbers may be filled in beforehand. Any answer, value or remark makes a run."""
    counted = (
        v
        for key, v in form.entries.items()
        if not key.startswith("p_") or key in ("p_remarks", "p_trackside")
    )
    return any(entry is not None and str(entry).strip() for entries in counted for entry in entries)


def _attachment(folder: str, path: Path, sha256: str) -> Attachment:
    name = re.sub(r"[^\w .+()-]", "_", os.fsencode(path.name).decode(errors="replace"))[-100:]
    return Attachment(f"{folder}/{sha256[:SHORT]}/{name}", sha256)


def _same(a: Run, b: Run) -> bool:
    """Also when the file was saved again, as the workbook of all cases is after every test."""
    if a.source.sha256 == b.source.sha256 and a.case == b.case:
        return True
    alike = Path(a.source.file).suffix.lower() == Path(b.source.file).suffix.lower()
    return alike and replace(a, source=b.source, attachments=()) == b
