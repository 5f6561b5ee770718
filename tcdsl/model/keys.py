"""The names of a form's answers. Filled forms and run records store them: they must not change.

`s3` is the verdict of step 3; `s3_c2` its second checkpoint, `s3_o1` its first optional item and
`s3_b1` its first feature branch. `pre_…` and `end_…` are the start conditions and the end state.
`note_s3` is the remark on step 3, and `time_s3` the time of day at which it was answered.
A key fits a Word bookmark: at most 40 ASCII letters, digits and underscores.
"""

import hashlib
import re
from enum import Enum, auto

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.verdicts import Answer

RESULT = "result"
OPTION_MARK = "_is_"
"""A box's ID is its field's key, this, and the answer that a tick gives: `s3_is_nok`."""

STEP_REMARK = "note_"
STEP_TIME = "time_"

PROTOCOL = {
    "system": ("rbc", "onboard"),
    "operation": ("vehicle", "train"),
    "location": ("line", "stations", "signal", "km", "track"),
    "time": ("date", "start", "end"),
    "people": ("tester", "others"),
    "logs": ("jru", "camcorder"),
}
"""The standard protocol fields under their headings. Run records store these names."""
CLOSING = ("remarks", "trackside")
STANDARD_FIELDS = (*(name for names in PROTOCOL.values() for name in names), *CLOSING)


def step_key(number: str) -> str:
    return "s" + number.replace(".", "p")


def record_key(name: str) -> str:
    if re.fullmatch("[a-z0-9_]{1,36}", name):
        return f"rec_{name}"
    readable = re.sub("[^a-z0-9]+", "_", name.lower())[:26]
    return f"rec_{readable}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def step_remark_key(number: str) -> str:
    return STEP_REMARK + step_key(number)


def step_time_key(number: str) -> str:
    return STEP_TIME + step_key(number)


def is_step_note_key(key: str) -> bool:
    """A step's remark or time. Forms of format 1 have neither."""
    return key.startswith((STEP_REMARK, STEP_TIME))


def protocol_key(name: str) -> str:
    return f"p_{name}"


def is_blank_key(key: str) -> bool:
    return key.startswith(("rec_", "p_", STEP_REMARK, STEP_TIME))


def is_remark_key(key: str) -> bool:
    return key.startswith(STEP_REMARK) or key in map(protocol_key, CLOSING)


def makes_a_run(key: str) -> bool:
    """Whether an entry there shows that the form was used. Names, numbers and times do not."""
    return is_remark_key(key) or not key.startswith(("p_", STEP_TIME))


class Question(Enum):
    """What a key asks of the tester."""

    RESULT = auto()
    STEP = auto()
    CHECKPOINT = auto()
    OPTIONAL = auto()
    BRANCH = auto()
    BLANK = auto()


_QUESTION_OF_LETTER = {"c": Question.CHECKPOINT, "o": Question.OPTIONAL, "b": Question.BRANCH}

OPTIONS = {
    Question.RESULT: (Answer.OK, Answer.OK_WITH_REMARKS, Answer.NOK),
    Question.STEP: (Answer.OK, Answer.NOK, Answer.SKIPPED),
    Question.CHECKPOINT: (Answer.OK, Answer.NOK),
    Question.OPTIONAL: (Answer.SEEN, Answer.UNSEEN),
    Question.BRANCH: (Answer.DOES_NOT_APPLY,),
}
"""The answers that each kind of question takes. The first is what a bare tick means."""


def question_of(key: str) -> Question:
    if key == RESULT:
        return Question.RESULT
    if is_blank_key(key):
        return Question.BLANK
    _, _, part = key.partition("_")
    return _QUESTION_OF_LETTER.get(part[:1], Question.STEP)


def is_optional_key(key: str) -> bool:
    return question_of(key) is Question.OPTIONAL


def step_of_key(key: str) -> str:
    """A step's number, `preconditions` or `postconditions`; empty for the result and other blanks."""
    section, _, _ = key.removeprefix(STEP_REMARK).removeprefix(STEP_TIME).partition("_")
    if section == "pre":
        return PRECONDITIONS
    if section == "end":
        return POSTCONDITIONS
    if not re.match("s[0-9]", section):
        return ""
    # The `p` of `s3p1` is a dot, but that of `s3p` is the step's own letter.
    return re.sub("p(?=[0-9])", ".", section[1:])
