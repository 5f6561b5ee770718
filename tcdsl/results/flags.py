"""What can be wrong with a run, or worth a note."""

from dataclasses import dataclass
from enum import StrEnum

from tcdsl.results.returned.additions import Addition
from tcdsl.results.witness import Finding, Uncovered


class FlagCode(StrEnum):
    """The label of each is `flag-VALUE`."""

    OTHER_VERSION = "other-version"
    OTHER_CONTENT = "other-content"
    OTHER_FEATURES = "other-features"
    OTHER_CAMPAIGN = "other-campaign"
    OTHER_EQUIPMENT = "other-equipment"
    OTHER_DEFINITIONS = "other-definitions"
    OTHER_SETTINGS = "other-settings"
    CASE_GONE = "case-gone"
    WORDING_UNKNOWN = "wording-unknown"
    REQUIREMENT_CHANGED = "requirement-changed"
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
    STEP_REMARK = "step-remark"
    STEP_TIME = "step-time"
    BLANK_EMPTY = "blank-empty"
    BEYOND_BOUND = "beyond-bound"
    NO_DATE = "no-date"
    FUTURE_DATE = "future-date"
    NO_TESTER = "no-tester"
    LIMIT_UNCHECKED = "limit-unchecked"
    RECORDING_REUSED = "recording-reused"
    NOT_REVIEWED = "not-reviewed"
    REVIEWED = "reviewed"
    CONTRADICTED = "contradicted"
    CONTRADICTION_REVIEWED = "contradiction-reviewed"
    MET_DESPITE_NOK = "met-despite-nok"
    UNCOVERED = "uncovered"
    # The detail of each of these is a file.
    RECORD_EDITED = "record-edited"
    NO_RECORD = "no-record"
    FORM_MISSING = "form-missing"
    FORM_ALTERED = "form-altered"
    FORM_UNREADABLE = "form-unreadable"
    FILE_MISSING = "file-missing"
    FILE_ALTERED = "file-altered"
    DECISION_EDITED = "decision-edited"
    RUN_GONE = "run-gone"


STALE_CODES = frozenset(
    {
        FlagCode.OTHER_VERSION,
        FlagCode.OTHER_CONTENT,
        FlagCode.OTHER_FEATURES,
        FlagCode.OTHER_CAMPAIGN,
        FlagCode.OTHER_EQUIPMENT,
        FlagCode.OTHER_DEFINITIONS,
        FlagCode.OTHER_SETTINGS,
        FlagCode.CASE_GONE,
    }
)
"""Those that say why a run is no test of the case and vehicle as they are now."""


@dataclass(frozen=True, slots=True)
class Flag:
    code: FlagCode
    step: str = ""
    detail: str = ""
    blocking: bool = True
    """It keeps the run from passing. Otherwise it is only a note."""
    addition: Addition | None = None
    finding: Finding | None = None
    uncovered: Uncovered | None = None


@dataclass(frozen=True, slots=True)
class Fault:
    """Something wrong with the files of a campaign. It keeps a case from passing."""

    case: str
    """Empty if it might be any."""
    flag: Flag
    run: str = ""
