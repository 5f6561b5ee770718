"""Where each case and each requirement of a campaign stands, given all its runs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case
from tcdsl.model.keys import step_key
from tcdsl.model.link import Link, LinkKind
from tcdsl.results.campaign import Campaign, Exemption
from tcdsl.results.judgement import Judged, judge
from tcdsl.results.runs import EVIDENCE, Run
from tcdsl.trace.coverage import Covered

STATUSES = ("ok", "okmB", "nok", "incomplete", "stale", "not-run", "not-applicable")
OUTCOMES = ("failed", "untested", "pending", "partly-passed", "passed")
"""Of a requirement, the most urgent first."""
_WORST_FIRST = ("nok", "incomplete", "okmB", "ok")


@dataclass(frozen=True, slots=True)
class Standing:
    case: Case
    exemption: Exemption | None
    runs: tuple[Judged, ...]
    """The oldest first."""
    counting: dict[str, Judged]
    """For each kind of evidence, its latest run on the current form."""

    @property
    def status(self) -> str:
        """A nok stands until evidence of its own kind replaces it. Otherwise the line speaks first."""
        if self.exemption:
            return "not-applicable"
        statuses = [judged.status for judged in self.counting.values()]
        if statuses:
            return "nok" if "nok" in statuses else statuses[0]
        return "stale" if self.runs else "not-run"

    def status_by(self, evidence: str) -> str | None:
        if evidence in self.counting:
            return self.counting[evidence].status
        return "stale" if any(judged.run.evidence == evidence for judged in self.runs) else None


@dataclass(frozen=True, slots=True)
class Progress:
    """A campaign with the standing of each case, by its ID."""

    campaign: Campaign
    standings: dict[str, Standing]
    problem: str = ""
    """Why it cannot be read."""


def case_of_run(name: str, cases: Iterable[Case]) -> Case | None:
    return next(
        (case for case in cases if name == case.id or name in case.values("formerly")), None
    )


def standings(cases: Sequence[Case], campaign: Campaign, runs: Sequence[Run]) -> list[Standing]:
    found = []
    for case in cases:
        own = [judge(run, case, campaign) for run in runs if case_of_run(run.case, [case])]
        own.sort(key=lambda judged: (judged.run.date or date.min, judged.run.time))
        current = {
            kind: [j for j in own if j.run.evidence == kind and j.status != "stale"]
            for kind in EVIDENCE
        }
        counting = {kind: _latest(judged) for kind, judged in current.items() if judged}
        found.append(Standing(case, campaign.exemption(case), tuple(own), counting))
    return found


def _latest(runs: list[Judged]) -> Judged:
    """Where the dates do not say which run came last, the worst of those in question counts."""
    candidates = [a for a in runs if not any(_before(a.run, b.run) for b in runs)]
    return min(reversed(candidates), key=lambda judged: _WORST_FIRST.index(judged.status))


def _before(a: Run, b: Run) -> bool:
    if a.date is None or b.date is None:
        return False
    return a.date < b.date or (a.date == b.date and bool(a.time) and a.time < b.time)


def link_result(link: Link, judged: Judged, campaign: Campaign) -> str:
    """`ok`, `nok` or `open`. Only a run that passed as a whole can show a requirement to be met."""
    answers = judged.run.answers
    own = str(answers.get(link.checkpoint, "")).split()
    is_condition = link.step in (PRECONDITIONS, POSTCONDITIONS)
    step = [] if is_condition else str(answers.get(step_key(link.step), "")).split()
    if "nok" in own or "nok" in step:
        return "nok"
    # With no vehicle named, a step's ok does not tell which of its branches was looked at.
    settled = all(condition.feature in campaign.features for condition in link.conditions)
    shown = own == ["ok"] or (step == ["ok"] and settled and link.step in judged.checked)
    return "ok" if shown and judged.status in ("ok", "okmB") else "open"


def outcome_of(covered: Covered, by_case: dict[str, Standing], campaign: Campaign) -> str:
    links = [link for link in covered.links if link.kind in (LinkKind.TESTED, LinkKind.PARTLY)]
    results = []
    for link in links:
        standing = by_case[link.case]
        own = [link_result(link, judged, campaign) for judged in standing.counting.values()]
        passed = standing.status in ("ok", "okmB") and own[0] == "ok"
        results.append("nok" if "nok" in own else "ok" if passed else "open")
    if not links or set(results) != {"ok"}:
        return "failed" if "nok" in results else "pending" if links else "untested"
    return "passed" if any(link.kind is LinkKind.TESTED for link in links) else "partly-passed"
