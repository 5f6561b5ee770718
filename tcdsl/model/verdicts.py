"""What a tester can answer, and what runs, cases and requirements amount to.

Forms, run records and `report --format json` hold these values: they must not change.
"""

from enum import StrEnum


class Answer(StrEnum):
    """A tick on a form. Its value is also the key of its label."""

    OK = "ok"
    OK_WITH_REMARKS = "okmb"
    NOK = "nok"
    SKIPPED = "skipped"
    SEEN = "seen"
    UNSEEN = "unseen"
    DOES_NOT_APPLY = "na"


class Verdict(StrEnum):
    """The tester's overall result, spelled as it is printed."""

    OK = "ok"
    OK_WITH_REMARKS = "okmB"
    NOK = "nok"


VERDICT_OF_ANSWER: dict[str, Verdict] = {
    Answer.OK: Verdict.OK,
    Answer.OK_WITH_REMARKS: Verdict.OK_WITH_REMARKS,
    Answer.NOK: Verdict.NOK,
}


class Status(StrEnum):
    """Where a run or a case stands."""

    OK = "ok"
    OK_WITH_REMARKS = "okmB"
    NOK = "nok"
    INCOMPLETE = "incomplete"
    STALE = "stale"
    NOT_RUN = "not-run"
    NOT_APPLICABLE = "not-applicable"

    @property
    def is_pass(self) -> bool:
        return self in (Status.OK, Status.OK_WITH_REMARKS)


class Evidence(StrEnum):
    """Where a run took place, the weightiest first."""

    LINE = "line"
    LABORATORY = "laboratory"
    REPLAY = "replay"


class RequirementStatus(StrEnum):
    """Where a requirement stands, the most urgent first."""

    FAILED = "failed"
    UNTESTED = "untested"
    PENDING = "pending"
    PARTLY_PASSED = "partly-passed"
    PASSED = "passed"


class LinkResult(StrEnum):
    """What one run shows of one place that tests a requirement."""

    OK = "ok"
    NOK = "nok"
    OPEN = "open"


class DecisionKind(StrEnum):
    """As the user types it. The label of each is `decision-VALUE`."""

    WITHDRAW = "withdraw"
    CARRY_OVER = "carry-over"
    MERGE = "merge"
    REVIEWED = "reviewed"
    CLOSE = "close"
