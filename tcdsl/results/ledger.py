"""The runs of a campaign as their stored forms show them. A record is only a form's reading."""

import posixpath
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from tcdsl.model.diagnostic import InputError
from tcdsl.model.keys import protocol_key
from tcdsl.model.stamp import Stamp
from tcdsl.model.verdicts import Evidence
from tcdsl.results.campaign import Campaign
from tcdsl.results.decisions import Decisions, load_decisions
from tcdsl.results.equipment import stated_equipment
from tcdsl.results.evidence import (
    FORMS,
    Attachment,
    EvidenceFile,
    EvidenceFolder,
    FileRole,
    FileState,
    Log,
    Meter,
    no_meter,
)
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.handout import Handout
from tcdsl.results.kept_handouts import KeptHandouts
from tcdsl.results.reading import FormReader
from tcdsl.results.records import RunRecord, answers_digest, digest_in_name, load_records
from tcdsl.results.returned.filled import Filled, is_touched
from tcdsl.results.returned.formats import READERS, read_forms
from tcdsl.results.runs import Run, is_same_form
from tcdsl.results.witness_audit import compared_again

_FAULT_OF_FILE = {
    (FileRole.FORM, FileState.MISSING): FlagCode.FORM_MISSING,
    (FileRole.FORM, FileState.ALTERED): FlagCode.FORM_ALTERED,
    (FileRole.ATTACHMENT, FileState.MISSING): FlagCode.FILE_MISSING,
    (FileRole.ATTACHMENT, FileState.ALTERED): FlagCode.FILE_ALTERED,
    (FileRole.LOG, FileState.MISSING): FlagCode.FILE_MISSING,
    (FileRole.LOG, FileState.ALTERED): FlagCode.FILE_ALTERED,
}


@dataclass(frozen=True, slots=True)
class Ledger:
    campaign: Campaign
    runs: list[Run]
    decisions: Decisions = field(default_factory=Decisions)
    faults: list[Fault] = field(default_factory=list)
    """Those that belong to no run."""
    records: dict[str, RunRecord] = field(default_factory=dict)
    """By the ID of their run."""


@dataclass(frozen=True, slots=True)
class _Sheet:
    """One of the forms in a stored file, read anew."""

    index: int
    form: Filled
    run: Run


def open_ledger(reader: FormReader, campaign: Campaign, *, thorough: bool = True) -> Ledger:
    """Raises InputError if a record or a decision cannot be read.

    Unless `thorough`, a form is not read again while it and its record are as they were written,
    and a log or scan of more than 50 MB is not hashed.
    """
    catalogue = reader.inspection.location.folder()
    folder = EvidenceFolder(catalogue, campaign.name, hash_large_logs=thorough)
    return _Audit(reader, campaign, folder, thorough).ledger(no_meter)


def ledger_in(
    folder: EvidenceFolder, reader: FormReader, campaign: Campaign, meter: Meter
) -> Ledger:
    """As a thorough `open_ledger`, wherever the results are. `meter` counts the records."""
    return _Audit(reader, campaign, folder, thorough=True).ledger(meter)


class _Audit:
    def __init__(
        self, reader: FormReader, campaign: Campaign, folder: EvidenceFolder, thorough: bool
    ) -> None:
        self._reader = reader
        self._campaign = campaign
        self._folder = folder
        self._thorough = thorough
        self._handouts = KeptHandouts(folder, reader.images)
        self._records = load_records(folder)
        self._ids = {record.run.id for record in self._records}
        self._records_by_form: dict[str, list[RunRecord]] = {}
        for record in self._records:
            self._records_by_form.setdefault(record.run.source.file, []).append(record)
        self._sheets: dict[str, list[_Sheet]] = {}
        self._faults: list[Fault] = []

    def ledger(self, meter: Meter) -> Ledger:
        runs: dict[str, Run] = {}
        records: dict[str, RunRecord] = {}
        for done, record in enumerate(self._records, 1):
            run = self._run_of(record)
            meter(done, len(self._records))
            if record.format == 1:
                record = self._with_sheet(record)
            # A record that was copied is still one run, but a fault of either copy is a fault.
            if run.id not in runs or run.faults:
                runs[run.id], records[run.id] = run, record
        found = list(runs.values())
        found += self._runs_without_record(found)
        log_hashes = {log.sha256 for run in found for log in run.logs}
        found = [self._with_files(run, log_hashes) for run in found]
        if self._reader.open_recording:
            found = compared_again(found, self._folder, self._reader.open_recording)
        decisions = load_decisions(self._folder)
        faults = self._faults + decisions.faults({run.id for run in found})
        return Ledger(self._campaign, found, decisions, faults, records)

    def _run_of(self, record: RunRecord) -> Run:
        """What the form says, or what the record says where the form cannot be had."""
        stored = self._as_recorded(record)
        faults = [Flag(FlagCode.RECORD_EDITED, detail=stored.file)] if record.is_edited else []
        form = self._check(stored.source, FileRole.FORM, stored)
        if form.state is not FileState.PRESENT or not self._must_read(record, stored):
            return replace(stored, faults=tuple(faults))
        try:
            sheet = _sheet_of(record, self._read(stored.source))
        except InputError:
            faults.append(Flag(FlagCode.FORM_UNREADABLE, detail=self._shown(stored.source.file)))
            return replace(stored, faults=tuple(faults))
        if sheet is None or (record.format == 1 and _disagrees(record.run, sheet)):
            faults = [Flag(FlagCode.RECORD_EDITED, detail=stored.file)]
        if sheet is None:
            return replace(stored, faults=tuple(faults))
        run = replace(
            sheet.run.compared(stored.comparisons),
            id=stored.id,
            file=stored.file,
            attachments=stored.attachments,
            requirements=stored.requirements,
            passed_when_collected=stored.passed_when_collected,
            faults=tuple(faults),
        )
        if record.format == 1:
            return run
        run = replace(run, logs=_with_logs_named_since(stored.logs, run.logs))
        if record.is_edited:
            return run
        # For a form of no campaign, only the record tells which it was collected for.
        return replace(run, campaign=stored.campaign, equipment=stored.equipment)

    def _with_sheet(self, record: RunRecord) -> RunRecord:
        sheet = _sheet_of(record, self._sheets.get(record.run.source.file, []))
        return replace(record, sheet=sheet.index) if sheet else record

    def _as_recorded(self, record: RunRecord) -> Run:
        run = record.run
        if record.format > 1:
            return replace(run, handout=self._handouts.load(record.handout))
        campaign = self._campaign
        stamp = Stamp(run.case, run.version, run.fingerprint, "", campaign.name, run.variant)
        return replace(
            run,
            campaign=campaign.name,
            equipment=stated_equipment(run.protocol("onboard"), campaign),
            handout=self._reader.assumed_handout(stamp, campaign),
            logs=tuple(Log(name) for name in run.log_names()),
        )

    def _must_read(self, record: RunRecord, stored: Run) -> bool:
        if self._thorough or record.format == 1 or record.is_edited or stored.handout is None:
            return True
        return not self._ids.issuperset(record.runs_in_file)

    def _read(self, source: Attachment) -> list[_Sheet]:
        """Raises InputError."""
        if source.file in self._sheets:
            return self._sheets[source.file]
        records = self._records_by_form.get(source.file, [])
        kept = [self._handouts.load(record.handout) for record in records]

        def handout_of(form: Filled) -> Handout | None:
            handout = self._reader.handout(form, self._campaign, list(filter(None, kept)))
            return handout and self._handouts.with_images(handout)

        def blank_of(form: Filled) -> bytes | None:
            return self._reader.blank(handout_of(form), source.ending, form.has_step_notes)

        data = self._folder.read(source.file)
        sheets = []
        for index, form in enumerate(
            read_forms(data, self._shown(source.file), source.ending, blank_of)
        ):
            if is_touched(form):
                run = self._reader.run(form, handout_of(form), self._campaign, source)
                sheets.append(_Sheet(index, form, run))
        self._sheets[source.file] = sheets
        return sheets

    def _runs_without_record(self, recorded: Sequence[Run]) -> list[Run]:
        """They count like any other, so that deleting a record takes no failure away."""
        for file in self._folder.paths:
            if _is_stored_form(file) and file not in self._records_by_form:
                try:
                    self._read(Attachment(file, self._folder.sha256(file)))
                except InputError:
                    self._faults.append(
                        Fault("", Flag(FlagCode.FORM_UNREADABLE, detail=self._shown(file)))
                    )
        by_case: dict[str, list[Run]] = {}
        for run in recorded:
            by_case.setdefault(run.case, []).append(run)
        found = []
        for file, sheets in self._sheets.items():
            for sheet in sheets:
                run = sheet.run
                if self._belongs_to_another_campaign(sheet, file):
                    continue
                known = by_case.setdefault(run.case, [])
                if not any(other.id == run.id or is_same_form(other, run) for other in known):
                    known.append(run)
                    flag = Flag(FlagCode.NO_RECORD, detail=self._shown(file))
                    found.append(replace(run, faults=(flag,)))
        return found

    def _belongs_to_another_campaign(self, sheet: _Sheet, file: str) -> bool:
        """One file can hold the runs of several campaigns. Each keeps a copy of it."""
        return file in self._records_by_form and sheet.run.campaign != self._campaign.name

    def _with_files(self, run: Run, log_hashes: set[str]) -> Run:
        files = [self._check(run.source, FileRole.FORM, run)]
        files += [self._check(each, FileRole.ATTACHMENT, run) for each in run.attachments]
        for log in run.logs:
            named = {file.name for file in files}
            files += [f for f in self._folder.check_log(log, log_hashes) if f.name not in named]
        faults = list(run.faults)
        for file in files:
            if file.is_faulty:
                faults.append(
                    Flag(_FAULT_OF_FILE[file.role, file.state], detail=self._shown(file.name))
                )
        return replace(run, files=tuple(files), faults=tuple(faults))

    def _check(self, attachment: Attachment, role: FileRole, run: Run) -> EvidenceFile:
        file = self._folder.check(attachment, role)
        # Format 1 did not keep git from converting line ends.
        is_format_1 = run.requirements is None
        if file.state is FileState.ALTERED and is_format_1:
            with suppress(InputError):
                if self._folder.differs_only_in_line_ends(attachment):
                    return replace(file, state=FileState.PRESENT)
        return file

    def _shown(self, file: str) -> str:
        return self._folder.prefix + file


def _is_stored_form(file: str) -> bool:
    """Office keeps its own files beside one that is open."""
    name = posixpath.basename(file)
    ending = posixpath.splitext(name)[1].lower()
    return file.startswith(f"{FORMS}/") and ending in READERS and not name.startswith(("~$", "."))


def _sheet_of(record: RunRecord, sheets: Sequence[_Sheet]) -> _Sheet | None:
    """The form that the record is the reading of. Format 1 does not say, so it is the most alike."""
    own = [sheet for sheet in sheets if sheet.run.case == record.run.case]
    if record.format > 1:
        return next((sheet for sheet in own if sheet.index == record.sheet), None)

    def likeness(sheet: _Sheet) -> int:
        return len(sheet.run.answers.items() & record.run.answers.items())

    return max(own, key=likeness, default=None)


def _disagrees(recorded: Run, sheet: _Sheet) -> bool:
    """Whether a record of format 1 differs from its form by more than a better reading explains."""
    run = sheet.run
    for name in ("version", "fingerprint", "variant", "evidence"):
        if getattr(recorded, name) != getattr(run, name):
            return True
    ignored: set[str] = set()
    if run.evidence is not Evidence.LINE:
        # Format 1 gave an undated replay the day on which it was played, and no run an end.
        ignored = {protocol_key(name) for name in ("date", "start", "end")}
    keys = (recorded.answers.keys() | run.answers.keys()) - ignored
    if all(recorded.answers.get(key) == run.answers.get(key) for key in keys):
        return False
    # The record's name holds a digest of the answers as they were read then, in the form's order.
    order = dict.fromkeys([*sheet.form.entries, *run.answers, *recorded.answers])
    as_read_then = {key: recorded.answers[key] for key in order if key in recorded.answers}
    return answers_digest(as_read_then) != digest_in_name(recorded.file)


def _with_logs_named_since(recorded: Sequence[Log], read: Sequence[Log]) -> tuple[Log, ...]:
    names = {log.name for log in recorded}
    return (*recorded, *(log for log in read if log.name not in names))
