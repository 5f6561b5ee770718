"""Where each case of a campaign stands, given all its runs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from tcdsl.model.case import Case
from tcdsl.model.verdicts import Evidence, Status
from tcdsl.results.campaign import Campaign, Exemption
from tcdsl.results.judgement import Judged, judge
from tcdsl.results.runs import Run

_WORST_FIRST = (Status.NOK, Status.INCOMPLETE, Status.OK_WITH_REMARKS, Status.OK)


@dataclass(frozen=True, slots=True)
class Standing:
    case: Case
    exemption: Exemption | None
    runs: tuple[Judged, ...]
    """The oldest first."""
    counting: dict[Evidence, Judged]
    """For each kind of evidence, the weightiest first, its latest run on the current form."""

    @property
    def status(self) -> Status:
        """nok if any kind of evidence says so; otherwise what the weightiest kind says."""
        if self.exemption:
            return Status.NOT_APPLICABLE
        statuses = [judged.status for judged in self.counting.values()]
        if Status.NOK in statuses:
            return Status.NOK
        if statuses:
            return statuses[0]
        return Status.STALE if self.runs else Status.NOT_RUN

    def status_by(self, evidence: Evidence) -> Status | None:
        """None if there is no run of that kind."""
        if evidence in self.counting:
            return self.counting[evidence].status
        if any(judged.run.evidence is evidence for judged in self.runs):
            return Status.STALE
        return None


@dataclass(frozen=True, slots=True)
class Progress:
    """A campaign with the standing of each case, by its ID."""

    campaign: Campaign
    standings: dict[str, Standing]
    problem: str = ""
    """Why it cannot be read."""


def case_of_run(name: str, cases: Iterable[Case]) -> Case | None:
    """The case that has this ID, or had it formerly."""
    for case in cases:
        if name == case.id or name in case.values("formerly"):
            return case
    return None


def standings(cases: Sequence[Case], campaign: Campaign, runs: Sequence[Run]) -> list[Standing]:
    return [_standing(case, campaign, runs) for case in cases]


def _standing(case: Case, campaign: Campaign, runs: Sequence[Run]) -> Standing:
    own = [judge(run, case, campaign) for run in runs if case_of_run(run.case, [case])]
    own.sort(key=lambda judged: (judged.run.date or date.min, judged.run.time))
    counting = {}
    for evidence in Evidence:
        current = [j for j in own if j.run.evidence is evidence and j.status is not Status.STALE]
        if current:
            counting[evidence] = _latest(current)
    return Standing(case, campaign.exemption(case), tuple(own), counting)


def _latest(runs: list[Judged]) -> Judged:
    """Where the dates do not say which run came last, the worst of those in question counts."""
    candidates = [a for a in runs if not any(_is_before(a.run, b.run) for b in runs)]
    return min(reversed(candidates), key=lambda judged: _WORST_FIRST.index(judged.status))


def _is_before(first: Run, second: Run) -> bool:
    if first.date is None or second.date is None:
        return False
    if first.date != second.date:
        return first.date < second.date
    return bool(first.time) and first.time < second.time
