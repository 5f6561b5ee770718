"""`tcdsl collect`."""

import hashlib
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.files import read_limited
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.checks.inspection import Inspection
from tcdsl.commands.given_recording import GivenRecording
from tcdsl.commands.results_folder import results_lock
from tcdsl.commands.run_store import RunStore
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, UsageError, error, warning
from tcdsl.results.campaign import DEFAULT, Campaign, campaign_names, load_campaign
from tcdsl.results.evidence import FORMS, stored_as
from tcdsl.results.judgement import Judged
from tcdsl.results.ledger import open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.recording_doubts import (
    are_of_two_vehicles,
    hint_for,
    other_vehicles_with,
    recording_left_behind,
)
from tcdsl.results.returned.filled import Filled, is_touched
from tcdsl.results.returned.formats import read_forms, refuse_unknown_ending
from tcdsl.results.runs import Run
from tcdsl.results.standing import Progress, Standing, progress_in
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.reports.dossier_words import flag_text


@dataclass(frozen=True, slots=True)
class Collected:
    judged: Judged
    """Among all runs of its case, those of this call included."""
    standing: Standing
    progress: Progress
    is_new: bool
    got_evidence: bool


@dataclass(slots=True)
class Collection:
    runs: list[Collected] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Stored:
    file: str
    store: RunStore
    id: str
    is_new: bool


def collect(
    inspection: Inspection,
    files: Sequence[Path],
    campaign: str | None,
    evidence: Sequence[Path],
    recording: Path | None = None,
    clock_offset: float = 0.0,
) -> Collection:
    """What is wrong with one file goes into the diagnostics, and harms no other.

    The `evidence` goes to the runs that this call adds, or to the ones it names if it adds none.
    The `recording` goes to every run on the line that it names. Raises InputError, before anything
    is stored, if that cannot be read.
    """
    settings = inspection.catalogue.settings.scenarios
    given = GivenRecording(recording, clock_offset, settings) if recording else None
    with ExitStack() as stack:
        collector = _Collector(inspection, campaign, evidence, stack)
        for path in files:
            collector.collect(path)
        if given:
            collector.compare(given, "time-zone" in settings.recorder or bool(clock_offset))
        return collector.finish()


class _Collector:
    def __init__(
        self,
        inspection: Inspection,
        campaign: str | None,
        evidence: Sequence[Path],
        stack: ExitStack,
    ) -> None:
        self._inspection = inspection
        self._reader = FormReader(inspection, write_blank_form)
        self._named = load_campaign(inspection, campaign) if campaign else None
        self._campaigns = {self._named.name: self._named} if self._named else {}
        self._evidence = evidence
        self._stack = stack
        self._is_locked = False
        self._stores: dict[str, RunStore] = {}
        self._stored: list[_Stored] = []
        self._diagnostics: list[Diagnostic] = []

    def collect(self, path: Path) -> None:
        file = str(path.absolute())
        try:
            refuse_unknown_ending(file, path.suffix)
            data = read_limited(path, limits.DOCUMENT_BYTES, Span(file))
            forms = read_forms(data, file, path.suffix, lambda form: self._blank(form, path))
        except InputError as failure:
            self._diagnostics += failure.diagnostics
            return
        touched = {sheet: form for sheet, form in enumerate(forms) if is_touched(form)}
        if not touched:
            self._warn(file, "nothing is answered in this file, so it is not a run")
        source = stored_as(FORMS, path.name, hashlib.sha256(data).hexdigest())
        runs_by_campaign: dict[str, dict[int, Run]] = {}
        for sheet, form in touched.items():
            for doubt in form.doubts:
                self._warn(file, doubt)
            try:
                campaign = self._campaign_to_store(form, file)
            except InputError as failure:
                self._diagnostics += failure.diagnostics
                continue
            run = self._reader.run(form, self._reader.handout(form, campaign), campaign, source)
            runs_by_campaign.setdefault(campaign.name, {})[sheet] = run
        for name, runs in runs_by_campaign.items():
            try:
                store = self._store(name)
                for id, is_new in store.add(runs, data):
                    self._stored.append(_Stored(file, store, id, is_new))
            except InputError as failure:
                self._diagnostics += failure.diagnostics

    def compare(self, recording: GivenRecording, is_clock_stated: bool) -> None:
        for message in recording.day.warnings:
            self._warn(recording.file, message.removeprefix(recording.file).lstrip(": "))
        on_the_line = [each for each in self._stored if each.store.is_on_the_line(each.id)]
        if not on_the_line:
            message = "no form was collected, so this recording was not kept"
            self._diagnostics.append(error("file", Span(recording.file), message))
            return
        campaigns = {each.store.campaign.name: each.store.campaign for each in on_the_line}
        if not self._may_be_of_all(recording, list(campaigns.values())):
            return
        for stored in on_the_line:
            try:
                stored.store.compare(stored.id, recording.stored, recording.data, recording.compare)
            except InputError as failure:
                self._diagnostics += failure.diagnostics
        if not is_clock_stated:
            self._doubt_the_hour(recording)

    def _doubt_the_hour(self, recording: GivenRecording) -> None:
        """Level and mode an hour earlier are often the same, and would confirm the run."""
        message = "its times are taken as the testers' own, but recorders log UTC"
        hint = (
            'set time-zone = "Europe/Berlin" or yours under [recordings] in tcdsl.toml,'
            ' and clock = "local" if this file has local time'
        )
        self._warn(recording.file, message, hint)

    def _may_be_of_all(self, recording: GivenRecording, campaigns: Sequence[Campaign]) -> bool:
        """A recorder rides in one vehicle. Its having been named for another may be the slip."""
        for first, second in combinations(campaigns, 2):
            if are_of_two_vehicles(first, second):
                message = (
                    f"the forms are of two vehicles, `{first.vehicle}` and `{second.vehicle}`,"
                    " so none was compared with this recording"
                )
                hint = "collect each vehicle's forms again, with its own recording"
                self._diagnostics.append(error("file", Span(recording.file), message, hint))
                return False
        for other in other_vehicles_with(recording.stored, campaigns, self._inspection):
            message = (
                f"the campaign `{other.name}` has this recording too, for `{other.vehicle}`;"
                " it can be of only one vehicle"
            )
            self._warn(recording.file, message, "collect the other's forms with its own recording")
        return True

    def finish(self) -> Collection:
        adds_runs = any(stored.is_new for stored in self._stored)
        if not adds_runs:
            self._hand_in_later()
        progress = {}
        for name in self._stores:
            ledger = open_ledger(self._reader, self._campaigns[name], thorough=False)
            progress[name] = progress_in(self._inspection.catalogue, ledger)
        runs = []
        for stored in self._stored:
            own = progress[stored.store.campaign.name]
            standing, judged = own.find(stored.id)
            assert standing is not None
            got_evidence = bool(self._evidence) and (stored.is_new or not adds_runs)
            runs.append(Collected(judged, standing, own, stored.is_new, got_evidence))
            self._tell_flags(stored.file, runs[-1])
        return Collection(runs, self._diagnostics)

    def _hand_in_later(self) -> None:
        for stored in self._stored:
            try:
                stored.store.hand_in_later(stored.id)
            except InputError as failure:
                self._diagnostics += failure.diagnostics
        if not self._stored:
            for path in self._evidence:
                message = "no run was collected, so this file was not kept"
                self._diagnostics.append(error("file", Span(str(path.absolute())), message))

    def _tell_flags(self, file: str, collected: Collected) -> None:
        case = collected.standing.case.id
        for flag in collected.judged.flags:
            message = f"{case}: {flag_text(flag, builtin_labels('en'))}"
            self._warn(file, message, hint_for(flag, collected.judged.run))
        if recording := recording_left_behind(collected.judged.run, collected.standing):
            message = f"{case}: only the unfinished form was compared with {recording}"
            self._warn(file, message, "collect this one again with --recording")
        if collected.standing.exemption:
            name = collected.progress.campaign.name
            self._warn(file, f"{case}: the case does not apply in the campaign `{name}`")

    def _warn(self, file: str, message: str, hint: str | None = None) -> None:
        diagnostic = warning("run", Span(file), message, hint)
        if diagnostic not in self._diagnostics:
            self._diagnostics.append(diagnostic)

    def _blank(self, form: Filled, path: Path) -> bytes | None:
        try:
            campaign = self._campaign(form, str(path))
        except InputError:
            # That is reported once the form has been read.
            return None
        return self._reader.blank(
            self._reader.handout(form, campaign), path.suffix, form.has_step_notes
        )

    def _campaign_to_store(self, form: Filled, file: str) -> Campaign:
        if self._reader.cases.get(form.stamp.case) is None:
            hint = "name its catalogue with --catalogue, or add `formerly` to the renamed case"
            raise refusal(file, f"the catalogue has no case `{form.stamp.case}`", hint)
        campaign = self._campaign(form, file)
        if campaign is DEFAULT and self._named is None:
            others = [
                n for n in campaign_names(self._inspection.location.folder()) if n != DEFAULT.name
            ]
            if others:
                message = "this form names no campaign, so its run reaches no vehicle's dossier"
                self._warn(file, message, f"collect it again with --campaign {' or '.join(others)}")
        return campaign

    def _campaign(self, form: Filled, file: str) -> Campaign:
        name = form.stamp.campaign or (self._named or DEFAULT).name
        if name not in self._campaigns:
            try:
                self._campaigns[name] = load_campaign(self._inspection, name)
            except UsageError:
                # Its hint would offer another vehicle's campaign.
                message = f"the form's campaign is gone: there is no campaigns/{name}.toml"
                hint = "it may be of another catalogue; if the campaign was renamed, rename it back"
                raise refusal(file, message, hint) from None
        if self._named and name != self._named.name:
            message = f"this form is from the campaign `{name}`, not from `{self._named.name}`"
            raise refusal(file, message, "leave out --campaign")
        return self._campaigns[name]

    def _store(self, name: str) -> RunStore:
        if not self._is_locked:
            self._stack.enter_context(results_lock(self._inspection.location.root))
            self._is_locked = True
        if name not in self._stores:
            self._stores[name] = RunStore(self._reader, self._campaigns[name], self._evidence)
        return self._stores[name]
