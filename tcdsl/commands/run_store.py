"""Writes the runs of one campaign under `results/`. The caller holds the lock."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.commands.results_folder import prepare_folder
from tcdsl.model.case import Case
from tcdsl.model.verdicts import Evidence
from tcdsl.results.binding import cited_texts
from tcdsl.results.campaign import Campaign
from tcdsl.results.evidence import ATTACHMENTS, FORMS, Attachment, EvidenceFolder, Log, stored_as
from tcdsl.results.flags import FlagCode
from tcdsl.results.judgement import Present, judge
from tcdsl.results.kept_handouts import files_of_handout
from tcdsl.results.ledger import open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.records import RunRecord, dump_record, record_name
from tcdsl.results.runs import Run, is_same_form
from tcdsl.results.witness_records import Comparison
from tcdsl.storage import sha256_of, write_whole
from tcdsl.writers.reports.dossier_words import flag_text

Compare = Callable[[Run, Case, Campaign], Comparison]


def _refuse_if_edited(run: Run) -> None:
    """Writing its record anew would give the edit a right checksum."""
    if any(flag.code is FlagCode.RECORD_EDITED for flag in run.faults):
        message = "this record was edited, so nothing can be added to it"
        raise refusal(run.file, message, "restore it from git first")


class RunStore:
    def __init__(self, reader: FormReader, campaign: Campaign, evidence: Sequence[Path]) -> None:
        self.campaign = campaign
        self._reader = reader
        self._evidence = evidence
        self._recordings: set[Attachment] = set()
        self._catalogue = reader.inspection.location.folder()
        self._folder = EvidenceFolder(self._catalogue, campaign.name)
        prepare_folder(self._folder)
        ledger = open_ledger(reader, campaign, thorough=False)
        self._records = {
            run.id: replace(ledger.records[run.id], run=run) for run in ledger.runs if run.file
        }

    def add(self, runs: Mapping[int, Run], data: bytes) -> list[tuple[str, bool]]:
        """Stores the runs of one file, given by sheet. Returns the ID of each, and whether it is new."""
        known = {sheet: self._known(run) for sheet, run in runs.items()}
        ids = tuple((known[sheet] or run).id for sheet, run in runs.items())
        outcome = []
        for (sheet, run), id in zip(runs.items(), ids, strict=True):
            is_new = id not in self._records
            source = run.source if is_new else self._records[id].run.source
            if source.sha256 == run.source.sha256:
                self._keep_form(source, data)
            if is_new:
                file = self._folder.prefix + record_name(self._case(run).id, run)
                self._write(RunRecord(replace(run, file=file), sheet=sheet, runs_in_file=ids))
            outcome.append((id, is_new))
        return outcome

    def hand_in_later(self, id: str) -> None:
        """Adds the evidence, and the logs that have arrived since, to a run that is stored already."""
        record = self._records[id]
        run, bound = record.run, self._with_evidence(record.run)
        if (bound.attachments, bound.logs) == (run.attachments, run.logs):
            return
        _refuse_if_edited(run)
        self._write(record)

    def is_on_the_line(self, id: str) -> bool:
        return self._records[id].run.evidence is Evidence.LINE

    def compare(self, id: str, recording: Attachment, data: bytes, compare: Compare) -> None:
        """Keeps the recording with a stored run, and what it says. Earlier comparisons stay."""
        record = self._records[id]
        run = record.run
        _refuse_if_edited(run)
        comparison = compare(run, self._case(run), self.campaign)
        if recording not in self._recordings:
            self._keep_attachment(recording, data)
            self._recordings.add(recording)
            self._folder = EvidenceFolder(self._catalogue, self.campaign.name)
        earlier = [each for each in run.comparisons if each != comparison]
        if run.comparisons != (*earlier, comparison):
            run = replace(run, attachments=(*run.attachments, recording))
            self._write(replace(record, run=run.compared([*earlier, comparison])), evidence=False)

    def _known(self, run: Run) -> Run | None:
        if run.id in self._records:
            return self._records[run.id].run
        for record in self._records.values():
            if is_same_form(record.run, run):
                return record.run
        return None

    def _case(self, run: Run) -> Case:
        case = self._reader.cases.get(run.case)
        assert case is not None
        return case

    def _keep_form(self, source: Attachment, data: bytes) -> None:
        """Restores a form that is missing. One that was altered is first kept under its new hash."""
        path = self._folder.root / source.file
        if path.is_file():
            sha256 = sha256_of(path)
            if sha256 == source.sha256:
                return
            write_whole(self._folder.root / stored_as(FORMS, source.name, sha256).file, path)
        write_whole(path, data)

    def _keep_attachment(self, attachment: Attachment, content: bytes | Path) -> None:
        """Writes it unless it is there and unaltered."""
        target = self._folder.root / attachment.file
        if not target.is_file() or sha256_of(target) != attachment.sha256:
            write_whole(target, content)

    @cached_property
    def _attachments(self) -> list[Attachment]:
        """The evidence of this call, which is stored when it is first asked for."""
        attachments = []
        for path in self._evidence:
            attachment = stored_as(ATTACHMENTS, path.name, sha256_of(path))
            self._keep_attachment(attachment, path)
            attachments.append(attachment)
        self._folder = EvidenceFolder(self._catalogue, self.campaign.name)
        return attachments

    def _with_evidence(self, run: Run, evidence: bool = True) -> Run:
        added = self._attachments if evidence else []
        attachments = tuple(dict.fromkeys([*run.attachments, *added]))
        logs: list[Log] = []
        for log in run.logs:
            logs += [log] if log.file else self._folder.bind_log(log, attachments)
        return replace(run, attachments=attachments, logs=tuple(logs))

    def _write(self, record: RunRecord, *, evidence: bool = True) -> None:
        """The record comes last: once it is there, so is everything that it names."""
        run, case = self._with_evidence(record.run, evidence), self._case(record.run)
        if run.requirements is None:
            requirements = self._reader.inspection.catalogue.requirements
            run = replace(run, requirements=cited_texts(case, requirements))
        record = replace(record, run=run)
        if run.handout:
            handout, files = files_of_handout(run.handout)
            record = replace(record, handout=handout)
            for name, data in files.items():
                if not (self._folder.root / name).exists():
                    write_whole(self._folder.root / name, data)
        settings = self._reader.inspection.catalogue.settings.scenarios
        judged = judge(run, Present(case, self.campaign, settings=settings))
        flags = [flag_text(flag, builtin_labels("en")) for flag in judged.flags]
        write_whole(self._catalogue.root / run.file, dump_record(record, judged.status, flags))
        self._records[run.id] = record
