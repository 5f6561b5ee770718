"""Each nok and okmB of a campaign, and how it ended."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from tcdsl.model.verdicts import DecisionKind, Verdict
from tcdsl.results.decisions import Decision, Decisions
from tcdsl.results.judgement import Fate, Judged

PREFIX = "D-"


class Ending(StrEnum):
    """The label of each is `ending-VALUE`."""

    OPEN = "open"
    RETESTED = "retested"
    SETTLED = "settled"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, slots=True)
class Deviation:
    number: str
    """Made from the ID of the first form that showed it, so no other run can change it."""
    judged: Judged
    """The form that shows it."""
    whole: Judged
    """The same; or the merged run that it is a part of."""
    settlement: Decision | None
    withdrawal: Decision | None

    @property
    def verdict(self) -> Verdict:
        return Verdict.NOK if self.judged.is_failure else Verdict.OK_WITH_REMARKS

    @property
    def ending(self) -> Ending:
        if self.withdrawal:
            return Ending.WITHDRAWN
        if self.whole.cleared_by:
            return Ending.RETESTED
        return Ending.SETTLED if self.settlement else Ending.OPEN

    @property
    def condition(self) -> str:
        """Of use. It holds until its decision is withdrawn, even after a re-test."""
        if self.settlement and self.settlement.closure and not self.withdrawal:
            return self.settlement.closure.condition
        return ""


def deviations_of(history: Sequence[Judged], decisions: Decisions) -> list[Deviation]:
    """One for each form with a failure or an okmB. `history` has all runs of the cases concerned."""
    by_id = {judged.run.id: judged for judged in history}
    deviations = []
    for judged in history:
        run = judged.run
        if not judged.is_deviation or run.members or judged.fate is Fate.REPLACED:
            continue
        forms = [by_id[id] for id in run.replaces if by_id[id].is_deviation]
        first = min([*forms, judged], key=lambda form: len(form.run.answers))
        # A completed form may show more than was analysed, so it takes over no settlement.
        settlements = decisions.about(run.id, DecisionKind.CLOSE)
        deviation = Deviation(
            number=PREFIX + first.run.id,
            judged=judged,
            whole=by_id[judged.other] if judged.fate is Fate.MERGED else judged,
            settlement=settlements[-1] if settlements else None,
            withdrawal=decisions.withdrawal(run.id),
        )
        deviations.append(deviation)
    return deviations
