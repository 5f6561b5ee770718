"""`tcdsl decide`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import assert_never

from tcdsl.catalogue.sheets import cell_text
from tcdsl.checks.inspection import Inspection
from tcdsl.commands.results_folder import prepare_folder, results_lock
from tcdsl.commands.witness import DayRecording
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, UsageError, error
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.spelling import suggestion
from tcdsl.model.verdicts import DecisionKind, Evidence, Status
from tcdsl.results import carry_over
from tcdsl.results.basis import basis_flags
from tcdsl.results.binding import binding_of, present_binding, tested_texts
from tcdsl.results.campaign import campaign_names, load_campaign
from tcdsl.results.decisions import (
    Change,
    Closure,
    Decision,
    Decisions,
    dump_decision,
    with_identity,
)
from tcdsl.results.deviations import PREFIX, Ending, deviations_of
from tcdsl.results.evidence import EvidenceFolder, FileState
from tcdsl.results.handout import handout_of
from tcdsl.results.judgement import Fate, Judged, unanswered, unreviewed
from tcdsl.results.ledger import Ledger, open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.returned.filled import Filled, is_touched
from tcdsl.results.returned.formats import read_forms
from tcdsl.results.runs import Run
from tcdsl.results.standing import Progress, Standing, progress_in
from tcdsl.storage import write_new
from tcdsl.writers.blank_form import write_blank_form

_SHORTEST_ID = 4


@dataclass(frozen=True, slots=True)
class Order:
    kind: DecisionKind
    names: Sequence[str]
    """Each is the ID of a run or of a decision, or its file."""
    by: str
    reason: str
    campaign: str | None = None
    dry_run: bool = False
    cause: str = ""
    analysis: str = ""
    condition: str = ""
    responsible: str = ""
    as_specified: bool | None = None


@dataclass(frozen=True, slots=True)
class Decided:
    decisions: list[Decision]
    standings: list[Standing]
    """Of the cases concerned, with those decisions in force."""


def decide(inspection: Inspection, order: Order) -> Decided:
    """Writes one decision for each run, or one for a merge. If one is refused, none is written."""
    order = _checked(order)
    reader = FormReader(inspection, write_blank_form, DayRecording)
    if not (inspection.location.root / "results").is_dir():
        raise UsageError("this catalogue has no runs yet; collect a form first")
    with results_lock(inspection.location.root):
        ledger = _ledger_with(reader, order)
        decider = _Decider(reader, ledger, order)
        decisions = [with_identity(decision, decider.folder) for decision in decider.decisions()]
        if not order.dry_run:
            prepare_folder(decider.folder)
            for decision in decisions:
                write_new(inspection.location.root / decision.file, dump_decision(decision))
    after = replace(ledger, decisions=Decisions([*ledger.decisions.all, *decisions]))
    progress = progress_in(inspection.catalogue, after)
    cases = [reader.cases.get(decision.case) for decision in decisions]
    ids = dict.fromkeys(case.id for case in cases if case)
    return Decided(decisions, [progress.standings[id] for id in ids])


def _checked(order: Order) -> Order:
    """With its texts fit to be stored. Raises UsageError if one is missing or out of place."""
    order = replace(
        order,
        by=cell_text(order.by),
        reason=cell_text(order.reason),
        cause=cell_text(order.cause),
        analysis=cell_text(order.analysis),
        condition=cell_text(order.condition),
        responsible=cell_text(order.responsible),
    )
    required = {"--by": order.by, "--reason": order.reason}
    of_close = (order.cause, order.analysis, order.condition, order.responsible)
    if order.kind is DecisionKind.CLOSE:
        required |= {"--cause": order.cause, "--analysis": order.analysis}
    elif any(of_close) or order.as_specified is not None:
        raise UsageError(
            "--cause, --analysis, --condition, --responsible and --as-specified belong to `close`"
        )
    if order.condition or order.responsible:
        required |= {"--condition": order.condition, "--responsible": order.responsible}
    for option, text in required.items():
        if not any(character.isalnum() for character in text):
            raise UsageError(f"{option} needs a text: the dossier prints it")
    return order


def _ledger_with(reader: FormReader, order: Order) -> Ledger:
    """That of the one campaign which has the first of the runs."""
    inspection = reader.inspection
    root = inspection.location.root
    names = [order.campaign] if order.campaign else campaign_names(inspection.location.folder())
    ledgers: list[Ledger] = []
    unreadable: list[Diagnostic] = []
    for name in names:
        try:
            ledgers.append(open_ledger(reader, load_campaign(inspection, name), thorough=False))
        except InputError as failure:
            # A fault in another vehicle's files must not stand in the way.
            unreadable += failure.diagnostics
    found = [ledger for ledger in ledgers if _ids_meant_by(order.names[0], ledger, root)]
    if len(found) > 1:
        campaigns = " and ".join(ledger.campaign.name for ledger in found)
        raise UsageError(f"`{order.names[0]}` is in {campaigns}; add --campaign")
    if not found and unreadable:
        raise InputError(*unreadable)
    if not found:
        searched = [progress_in(inspection.catalogue, ledger) for ledger in ledgers]
        raise _unknown(order.names[0], order.kind, searched)
    return found[0]


def _ids_meant_by(name: str, ledger: Ledger, root: Path) -> list[str]:
    """An ID may be cut short or be a deviation's number, and a file may be named without its folder."""
    files = {run.id: run.file for run in ledger.runs} | {d.id: d.file for d in ledger.decisions.all}
    digits = name.upper().removeprefix(PREFIX).lower()
    ids = []
    for id, file in files.items():
        is_id = len(digits) >= _SHORTEST_ID and id.startswith(digits)
        is_file = bool(file) and (
            Path(name) == Path(Path(file).name) or Path(name).resolve() == root / file
        )
        if is_id or is_file:
            ids.append(id)
    return ids


def _unknown(name: str, kind: DecisionKind, searched: Sequence[Progress]) -> UsageError:
    """Whoever seems to mean a deviation is also told the open ones."""
    known = [judged.run.id for progress in searched for judged in progress.runs()]
    hint = suggestion(
        name, known, "give a record's file, or the ID that collect and the dossier print"
    )
    lines = [f"there is no run `{name}`; {hint}"]
    if kind is DecisionKind.CLOSE or name.upper().startswith(PREFIX):
        still_open = [line for progress in searched for line in _open_deviations(progress)]
        lines += ["open deviations:", *still_open] if still_open else ["no deviation is open"]
    return UsageError("\n".join(lines))


def _open_deviations(progress: Progress) -> list[str]:
    lines = []
    for deviation in deviations_of(progress.runs(), progress.decisions):
        if deviation.ending is Ending.OPEN:
            where = f"{deviation.judged.run.case}, campaign {progress.campaign.name}"
            lines.append(f"  {deviation.number}: {deviation.verdict} in {where}")
    return lines


class _Decider:
    def __init__(self, reader: FormReader, ledger: Ledger, order: Order) -> None:
        self._reader = reader
        self._ledger = ledger
        self._order = order
        self._inspection = reader.inspection
        self._progress = progress_in(self._inspection.catalogue, ledger)
        self._judged = {judged.run.id: judged for judged in self._progress.runs()}
        self._made = datetime.now().astimezone()
        self.folder = EvidenceFolder(self._inspection.location.folder(), ledger.campaign.name)

    def decisions(self) -> list[Decision]:
        ids = list(dict.fromkeys(self._id_of(name) for name in self._order.names))
        match self._order.kind:
            case DecisionKind.WITHDRAW:
                return [self._withdraw(id) for id in ids]
            case DecisionKind.MERGE:
                return [self._merge(self._forms(ids))]
            case DecisionKind.CARRY_OVER:
                return self._carry_over(ids)
            case DecisionKind.REVIEWED:
                return self._reviewed(ids)
            case DecisionKind.CLOSE:
                return self._close(ids)
            case _:
                assert_never(self._order.kind)

    def _id_of(self, name: str) -> str:
        ids = _ids_meant_by(name, self._ledger, self._inspection.location.root)
        if not ids:
            raise _unknown(name, self._order.kind, [self._progress])
        if len(ids) > 1:
            raise UsageError(f"`{name}` can mean {' or '.join(ids)}; give the whole ID")
        return ids[0]

    def _decision(self, case: str, *subjects: str) -> Decision:
        order = self._order
        return Decision(order.kind, case, subjects, order.by, order.reason, self._made)

    def _refusal(self, run: Run, message: str, hint: str | None = None) -> InputError:
        file = run.file or self.folder.prefix + run.source.file
        return InputError(error("decision", Span(file), f"run {run.id} {message}", hint))

    def _forms(self, ids: Sequence[str]) -> list[Judged]:
        """The runs that have a form of their own: for a merged run, its members."""
        forms: dict[str, Judged] = {}
        for id in ids:
            if id not in self._judged:
                raise UsageError(f"`{id}` is a decision, which can only be withdrawn")
            judged = self._judged[id]
            if judged.fate is Fate.WITHDRAWN:
                raise self._refusal(judged.run, "is withdrawn")
            if judged.fate is Fate.REPLACED:
                hint = f"name run {judged.other} instead"
                raise self._refusal(judged.run, "was replaced by the form that completes it", hint)
            forms |= {part.id: self._judged[part.id] for part in judged.run.parts}
        return list(forms.values())

    def _withdraw(self, id: str) -> Decision:
        if self._ledger.decisions.withdrawal(id):
            raise UsageError(f"`{id}` is withdrawn already")
        for decision in self._ledger.decisions.all:
            if decision.id == id:
                return self._decision(decision.case, id)
        return self._decision(self._judged[id].run.case, id)

    def _merge(self, forms: list[Judged]) -> Decision:
        # A form that is merged already brings the others along, or they would be left on their own.
        wholes = [judged.other for judged in forms if judged.fate is Fate.MERGED]
        forms = self._forms([*wholes, *(judged.run.id for judged in forms)])
        if len(forms) < 2:
            raise UsageError("a merge needs at least two runs")
        first = forms[0].run
        are_current = all(judged.status is not Status.STALE for judged in forms)
        for run in (judged.run for judged in forms[1:]):
            if self._present_id(run) != self._present_id(first):
                raise self._refusal(run, f"is of {run.case}, but run {first.id} of {first.case}")
            if run.evidence is not first.evidence:
                raise self._refusal(
                    run, f"is a {run.evidence} run, but run {first.id} a {first.evidence} run"
                )
            if not are_current and binding_of(run) != binding_of(first):
                message = f"is of another wording, version or configuration than run {first.id}"
                raise self._refusal(run, message, "carry the stale one over first")
        return self._decision(first.case, *(judged.run.id for judged in forms))

    def _present_id(self, run: Run) -> str:
        case = self._reader.cases.get(run.case)
        return case.id if case else run.case

    def _reviewed(self, ids: Sequence[str]) -> list[Decision]:
        decisions = []
        for id in ids:
            own = []
            for judged in self._forms([id]):
                seen = unreviewed(judged.run, self._ledger.decisions)
                answered = unanswered(judged.run, self._ledger.decisions)
                if seen or answered:
                    decision = self._decision(judged.run.case, judged.run.id)
                    own.append(replace(decision, seen=tuple(seen), answered=tuple(answered)))
            if not own:
                raise self._refusal(
                    self._judged[id].run, "has nothing that is still to be looked at"
                )
            decisions += own
        return decisions

    def _close(self, ids: Sequence[str]) -> list[Decision]:
        decisions = []
        for id in ids:
            # A deviation keeps the number of its first form, which a later one may have completed.
            if id in self._judged and self._judged[id].fate is Fate.REPLACED:
                id = self._judged[id].other
            deviating = [judged for judged in self._forms([id]) if judged.is_deviation]
            if not deviating:
                raise self._refusal(
                    self._judged[id].run, "has no nok and no okmB, so nothing to close"
                )
            for judged in deviating:
                decision = self._decision(judged.run.case, judged.run.id)
                decisions.append(replace(decision, closure=self._closure(judged)))
        return decisions

    def _closure(self, judged: Judged) -> Closure:
        order, run = self._order, judged.run
        if earlier := self._ledger.decisions.about(run.id, DecisionKind.CLOSE):
            hint = f"to change that, first withdraw the decision {earlier[0].id}"
            raise self._refusal(run, "is settled already", hint)
        if judged.is_failure and order.as_specified:
            raise self._refusal(
                run, "is a nok, and a settled nok stays a nok", "leave out --as-specified"
            )
        if not judged.is_failure and order.as_specified is None:
            hint = "add --as-specified yes or --as-specified no"
            raise self._refusal(run, "is an okmB: say whether its check passed as specified", hint)
        return Closure(
            order.cause,
            order.analysis,
            order.condition,
            order.responsible,
            bool(order.as_specified),
        )

    def _carry_over(self, ids: Sequence[str]) -> list[Decision]:
        decisions: list[Decision] = []
        problems: list[Diagnostic] = []
        for id in ids:
            forms = self._forms([id])
            outdated = [j.run for j in forms if j.status is Status.STALE or j.changed_requirements]
            try:
                if not outdated:
                    raise self._refusal(
                        self._judged[id].run, "needs no carry-over: nothing has changed"
                    )
                decisions += [self._carried_over(run) for run in outdated]
            except InputError as failure:
                problems += failure.diagnostics
        if problems:
            raise InputError(*problems)
        return decisions

    def _carried_over(self, run: Run) -> Decision:
        case, campaign = self._reader.cases.get(run.case), self._ledger.campaign
        if case is None:
            hint = "if it was renamed, add `formerly` to it"
            raise self._refusal(run, f"is of `{run.case}`, which the catalogue no longer has", hint)
        if basis_flags(
            run.basis, run.evidence, case, self._inspection.catalogue.settings.scenarios
        ):
            message = "cannot be carried over, because it used other definitions or settings"
            raise self._refusal(run, message, "build, and run the scenario again")
        labels = self._inspection.style.labels[self._inspection.language]
        texts = tested_texts(case, self._inspection.catalogue.requirements)
        misfits: list[str] = []
        wording: list[Change] = []
        if run.handout:
            misfits = carry_over.misfits(run, run.handout.case, case, campaign)
            if run.fingerprint != fingerprint(replace(case, id=run.case)):
                wording = carry_over.wording_changes(run.handout.case, case)
        else:
            misfits, wording = self._compared_with_blank(run, case)
        if misfits:
            message = (
                f"cannot be carried over, because its answers no longer fit: {'; '.join(misfits)}"
            )
            raise self._refusal(run, message, "test the case again")
        return replace(
            self._decision(run.case, run.id),
            target=present_binding(case, campaign),
            requirements=texts,
            changes=(*carry_over.other_changes(run, case, campaign, texts, labels), *wording),
        )

    def _compared_with_blank(self, run: Run, case: Case) -> tuple[list[str], list[Change]]:
        """For a form that does not say what it was made from, its own wording must tell."""
        if run.evidence is not Evidence.LINE or run.files[0].state is not FileState.PRESENT:
            raise self._refusal(
                run, "does not show which wording was tested", "test the case again"
            )
        campaign, style, ending = self._ledger.campaign, self._inspection.style, run.source.ending
        if not run.variant:
            campaign = replace(campaign, features={})
        handout = handout_of(case, campaign, style)

        def blank(returned: Filled) -> bytes:
            return write_blank_form(handout, style, ending, returned.has_step_notes)

        file = self.folder.prefix + run.source.file
        forms = read_forms(self.folder.read(run.source.file), file, ending, blank)
        form = next(each for each in forms if each.stamp.case == run.case and is_touched(each))
        (present,) = read_forms(blank(form), file, ending, lambda _: None)
        return (
            carry_over.misfits_of_old_form(form, present, case),
            carry_over.wording_changes_of_old_form(form.additions, style.labels[case.language]),
        )
