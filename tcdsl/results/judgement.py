"""What one run amounts to. The verdict is the tester's; it is only ever doubted, never changed."""

from collections.abc import Sequence
from dataclasses import dataclass

from tcdsl.model.case import Case
from tcdsl.model.keys import RESULT
from tcdsl.model.verdicts import VERDICT_OF_ANSWER, Status, Verdict
from tcdsl.results.campaign import Campaign
from tcdsl.results.examination import Examination
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import stamp_of


@dataclass(frozen=True, slots=True)
class Judged:
    run: Run
    status: Status
    flags: tuple[Flag, ...] = ()
    checked: frozenset[str] = frozenset()
    """The steps that have a checkpoint for the vehicle of this run."""

    @property
    def verdict(self) -> str:
        """As the tester gave it: `okmB`, or `ok + nok` where two boxes are ticked."""
        return " + ".join(VERDICT_OF_ANSWER.get(tick, tick) for tick in self.run.ticks(RESULT))


def judge(run: Run, case: Case, campaign: Campaign) -> Judged:
    """The run's status against the case as it is now, with the reasons."""
    difference = _difference_of_form(run, case, campaign)
    if difference:
        return Judged(run, Status.STALE, (difference,))
    examination = Examination(run, case, campaign.features)
    flags = examination.flags()
    return Judged(run, _status(run, flags), tuple(flags), examination.checked_steps())


def _difference_of_form(run: Run, case: Case, campaign: Campaign) -> Flag | None:
    now = stamp_of(case, campaign)
    if run.version != now.version:
        return Flag(FlagCode.OTHER_VERSION, detail=run.version)
    if run.fingerprint != now.fingerprint:
        return Flag(FlagCode.OTHER_CONTENT)
    # A form with no variant shows every branch, so it serves every vehicle.
    if run.variant and run.variant != now.variant:
        return Flag(FlagCode.OTHER_FEATURES)
    return None


def _status(run: Run, flags: Sequence[Flag]) -> Status:
    verdict = VERDICT_OF_ANSWER.get(str(run.answers.get(RESULT)))
    if verdict is Verdict.NOK:
        return Status.NOK
    if verdict is None or any(flag.blocking for flag in flags):
        return Status.INCOMPLETE
    return Status(verdict)
