"""What can be wrong with a run, or worth a note."""

from dataclasses import dataclass
from enum import StrEnum


class FlagCode(StrEnum):
    """The label of each is `flag-VALUE`."""

    OTHER_VERSION = "other-version"
    OTHER_CONTENT = "other-content"
    OTHER_FEATURES = "other-features"
    NO_VERDICT = "no-verdict"
    NO_REMARK = "no-remark"
    UNREADABLE = "unreadable"
    SEVERAL_TICKS = "several-ticks"
    BRANCH_APPLIES = "branch-applies"
    BRANCH_ANSWERED = "branch-answered"
    CHECKPOINT_NOK = "checkpoint-nok"
    CHECKPOINT_OPEN = "checkpoint-open"
    STEP_NOK = "step-nok"
    STEP_SKIPPED = "step-skipped"
    STEP_OPEN = "step-open"
    SOME_TICKED = "some-ticked"
    BLANK_EMPTY = "blank-empty"
    BEYOND_BOUND = "beyond-bound"
    NO_DATE = "no-date"
    FUTURE_DATE = "future-date"
    NO_TESTER = "no-tester"


@dataclass(frozen=True, slots=True)
class Flag:
    code: FlagCode
    step: str = ""
    detail: str = ""
    blocking: bool = True
    """It keeps the run from passing. Otherwise it is only a note."""
