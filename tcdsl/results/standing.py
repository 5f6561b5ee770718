"""Where each case of a campaign stands, given all its runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from tcdsl.catalogue.loader import Catalogue
from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.case import Case
from tcdsl.model.link import Requirement
from tcdsl.model.verdicts import Evidence, Status
from tcdsl.results.binding import tested_texts
from tcdsl.results.campaign import Campaign, Exemption
from tcdsl.results.decisions import Decisions
from tcdsl.results.deviations import deviations_of
from tcdsl.results.flags import Fault, Flag
from tcdsl.results.history import history_of, is_left_behind
from tcdsl.results.judgement import Fate, Judged, Present
from tcdsl.results.ledger import Ledger
from tcdsl.results.reading import CasesByName
from tcdsl.results.runs import Run


@dataclass(frozen=True, slots=True)
class Standing:
    case: Case
    exemption: Exemption | None
    runs: tuple[Judged, ...]
    """The oldest first."""
    counting: dict[Evidence, Judged]
    """For each kind of evidence, the weightiest first, the run that counts."""
    faults: tuple[Flag, ...]
    """What is wrong with the files of its runs and decisions."""
    failures: tuple[Judged, ...]
    """Those that keep it from passing."""
    status: Status

    def status_by(self, evidence: Evidence) -> Status | None:
        """None if there is no run of that kind."""
        if evidence in self.counting:
            return self.counting[evidence].status
        if any(j.run.evidence is evidence and j.fate is Fate.STALE for j in self.runs):
            return Status.STALE
        return None


@dataclass(frozen=True, slots=True)
class Progress:
    """A campaign with the standing of each case, by its ID."""

    campaign: Campaign
    standings: dict[str, Standing]
    problem: str = ""
    """Why the campaign or its runs cannot be read. It then has no standings."""
    without_case: tuple[Judged, ...] = ()
    """The runs of cases that the catalogue no longer has."""
    decisions: Decisions = field(default_factory=Decisions, repr=False)
    faults: tuple[Fault, ...] = ()
    """All that is wrong with the files, but for those of withdrawn runs."""

    def runs(self) -> list[Judged]:
        """Case by case, the oldest first."""
        own = [judged for standing in self.standings.values() for judged in standing.runs]
        return [*own, *self.without_case]

    def find(self, id: str) -> tuple[Standing | None, Judged]:
        """The run that has this ID, with the standing of its case. Raises KeyError."""
        for standing in self.standings.values():
            for judged in standing.runs:
                if judged.run.id == id:
                    return standing, judged
        for judged in self.without_case:
            if judged.run.id == id:
                return None, judged
        raise KeyError(id)


def progress_in(catalogue: Catalogue, ledger: Ledger, today: date | None = None) -> Progress:
    """Judges the ledger's runs against the whole catalogue, with its requirements and settings."""
    settings = catalogue.settings.scenarios
    return progress_of(ledger, catalogue.cases(), catalogue.requirements, today, settings)


def progress_of(
    ledger: Ledger,
    cases: Sequence[Case],
    requirements: Mapping[str, Requirement],
    today: date | None = None,
    settings: Scenarios | None = None,
) -> Progress:
    """`cases` must be all of the catalogue's: the runs of any other count as those of a deleted one."""
    campaign, decisions = ledger.campaign, ledger.decisions
    today, settings = today or date.today(), settings or Scenarios()
    by_name = CasesByName(cases)

    def present_id(name: str) -> str:
        case = by_name.get(name)
        return case.id if case else name

    runs_by_case: dict[str, list[Run]] = {}
    faults = [replace(fault, case=present_id(fault.case)) for fault in ledger.faults]
    for run in ledger.runs:
        runs_by_case.setdefault(present_id(run.case), []).append(run)
        if decisions.withdrawal(run.id) is None:
            faults += [Fault(present_id(run.case), flag, run.id) for flag in run.faults]
    standings = {}
    for case in cases:
        runs = runs_by_case.pop(case.id, [])
        texts = tested_texts(case, requirements) if runs else {}
        history = history_of(runs, Present(case, campaign, decisions, texts, today, settings))
        # A form that cannot be read might be of any case.
        own_faults = [fault.flag for fault in faults if fault.case in (case.id, "")]
        standings[case.id] = _standing(
            case, campaign.exemption(case), history, own_faults, decisions
        )
    without_case: list[Judged] = []
    for _, runs in sorted(runs_by_case.items()):
        without_case += history_of(runs, Present(None, campaign, decisions, today=today))
    return Progress(campaign, standings, "", tuple(without_case), decisions, tuple(faults))


def _standing(
    case: Case,
    exemption: Exemption | None,
    history: Sequence[Judged],
    faults: Sequence[Flag],
    decisions: Decisions,
) -> Standing:
    counting = {}
    for evidence in Evidence:
        for judged in history:
            if judged.fate is Fate.COUNTS and judged.run.evidence is evidence:
                counting[evidence] = judged
    failures = _failures_that_hold_back(history, counting, decisions)
    status = _status(history, counting)
    if exemption:
        status = Status.NOT_APPLICABLE
    elif status.is_pass and (faults or failures):
        status = Status.INCOMPLETE
    return Standing(
        case, exemption, tuple(history), counting, tuple(faults), tuple(failures), status
    )


def _failures_that_hold_back(
    history: Sequence[Judged], counting: Mapping[Evidence, Judged], decisions: Decisions
) -> list[Judged]:
    """A settled nok stays a nok. But once it is stale, it no longer holds back a newer pass."""
    unsettled = set()
    for deviation in deviations_of(history, decisions):
        if deviation.judged.is_failure and deviation.settlement is None:
            unsettled.add(deviation.whole.run.id)
    failures = []
    for judged in history:
        if not judged.is_standing_failure:
            continue
        is_settled_and_stale = judged.status is Status.STALE and judged.run.id not in unsettled
        if not (is_settled_and_stale and is_left_behind(judged, counting)):
            failures.append(judged)
    return failures


def _status(history: Sequence[Judged], counting: Mapping[Evidence, Judged]) -> Status:
    """nok if any kind of evidence says so; otherwise what the weightiest kind says."""
    statuses = [judged.status for judged in counting.values()]
    if Status.NOK in statuses:
        return Status.NOK
    if statuses:
        return statuses[0]
    has_stale_run = any(judged.fate is Fate.STALE for judged in history)
    return Status.STALE if has_stale_run else Status.NOT_RUN
