"""By ESC type: each required check, and whether it passed as specified.

The check report of the CCS TSI knows only yes and no. What is not yet either is open.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from tcdsl.model.verdicts import Status
from tcdsl.results.deviations import Deviation, Ending, deviations_of
from tcdsl.results.history import is_left_behind
from tcdsl.results.judgement import Fate, Judged
from tcdsl.results.standing import Progress, Standing
from tcdsl.trace.coverage import esc_types_of, same_type


class CheckResult(StrEnum):
    """The label of each is `check-VALUE`."""

    AS_SPECIFIED = "as-specified"
    NOT_AS_SPECIFIED = "not-as-specified"
    OPEN = "open"
    NOT_REQUIRED = "not-required"


class TypeResult(StrEnum):
    """The label of each is `type-VALUE`."""

    SHOWN = "shown"
    WITH_DEVIATIONS = "with-deviations"
    """Nothing is open, but not every check passed as specified."""
    NOT_SHOWN = "not-shown"


@dataclass(frozen=True, slots=True)
class Check:
    standing: Standing
    result: CheckResult
    deviations: tuple[Deviation, ...]


@dataclass(frozen=True, slots=True)
class EscType:
    name: str
    """Empty for the cases that name no type."""
    checks: tuple[Check, ...]
    deviations: tuple[Deviation, ...]
    """Those of its checks, and of cases that were once among them."""

    def count(self, result: CheckResult) -> int:
        return sum(check.result is result for check in self.checks)

    @property
    def open_deviations(self) -> list[Deviation]:
        return [deviation for deviation in self.deviations if deviation.ending is Ending.OPEN]

    @property
    def result(self) -> TypeResult:
        has_required_check = self.count(CheckResult.NOT_REQUIRED) < len(self.checks)
        if self.count(CheckResult.OPEN) or self.open_deviations or not has_required_check:
            return TypeResult.NOT_SHOWN
        if any(check.standing.faults and not check.standing.exemption for check in self.checks):
            return TypeResult.NOT_SHOWN
        if self.count(CheckResult.NOT_AS_SPECIFIED):
            return TypeResult.WITH_DEVIATIONS
        return TypeResult.SHOWN


def check_of(standing: Standing, progress: Progress) -> Check:
    deviations = deviations_of(standing.runs, progress.decisions)
    return Check(standing, _result(standing, deviations), tuple(deviations))


def _result(standing: Standing, deviations: Sequence[Deviation]) -> CheckResult:
    if standing.exemption:
        # A type requires its checks whether or not this campaign has chosen them.
        is_left_out = standing.exemption.reason == "not-selected"
        return CheckResult.OPEN if is_left_out else CheckResult.NOT_REQUIRED
    if standing.status is Status.NOK:
        return CheckResult.NOT_AS_SPECIFIED
    if not standing.status.is_pass:
        return CheckResult.OPEN
    # On which side an okmB falls is for a person to say.
    answers = []
    for deviation in deviations:
        if _bears_on_result(deviation.whole, standing):
            closure = deviation.settlement.closure if deviation.settlement else None
            answers.append(closure.as_specified if closure else None)
    if False in answers:
        return CheckResult.NOT_AS_SPECIFIED
    return CheckResult.OPEN if None in answers else CheckResult.AS_SPECIFIED


def _bears_on_result(judged: Judged, standing: Standing) -> bool:
    if judged.cleared_by:
        return False
    if judged.fate is Fate.STALE:
        return not is_left_behind(judged, standing.counting)
    return judged.fate in (Fate.COUNTS, Fate.OUTWEIGHED)


def esc_types(progress: Progress) -> list[EscType]:
    """Those that the campaign names or that one of its cases has; last, its cases with no type."""
    campaign = progress.campaign
    checks = [check_of(standing, progress) for standing in progress.standings.values()]
    names = {same_type(name): name for name in campaign.esc_types}
    for check in checks:
        if not check.standing.exemption:
            for name in esc_types_of(check.standing.case):
                names.setdefault(same_type(name), name)
    deviations = deviations_of(progress.runs(), progress.decisions)
    found = []
    for key, name in names.items():
        own = [
            check for check in checks if key in map(same_type, esc_types_of(check.standing.case))
        ]
        numbers = {deviation.number for check in own for deviation in check.deviations}
        concerned = [
            d for d in deviations if d.number in numbers or _was_found_for(d, key, progress)
        ]
        found.append(EscType(name, tuple(own), tuple(concerned)))
    untyped = []
    for check in checks:
        if not esc_types_of(check.standing.case) and campaign.selects(check.standing.case):
            untyped.append(check)
    if untyped:
        own_deviations = [deviation for check in untyped for deviation in check.deviations]
        found.append(EscType("", tuple(untyped), tuple(own_deviations)))
    return found


def _was_found_for(deviation: Deviation, key: str, progress: Progress) -> bool:
    """Deleting a case, or moving it to another type, takes no deviation from the type it had."""
    run = deviation.judged.run
    if run.handout:
        return key in map(same_type, esc_types_of(run.handout.case))
    return any(judged.run.id == run.id for judged in progress.without_case)
