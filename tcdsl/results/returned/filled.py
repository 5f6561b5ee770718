"""A returned form as it was filled in, whatever its format."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from tcdsl.catalogue.archives import refusal
from tcdsl.model.keys import OPTION_MARK, makes_a_run
from tcdsl.model.stamp import Stamp, stamp_from
from tcdsl.model.verdicts import Evidence
from tcdsl.results.returned.additions import Addition

_STEP = "s[0-9][0-9a-z]*"
_KEY = re.compile(
    rf"result|(?:rec|p)_[a-z0-9_]+|(?:note|time)_{_STEP}|(?:{_STEP}|pre|end)(?:_[cob][0-9]+)?"
)
FOREIGN = "this is not a form that tcdsl wrote"


def is_key(name: str) -> bool:
    """Whether a form of ours can have an answer of this name. `Filled` passes over any other."""
    return _KEY.fullmatch(name) is not None


@dataclass(slots=True)
class Filled:
    stamp: Stamp
    entries: dict[str, list[object]] = field(default_factory=dict)
    evidence: Evidence = Evidence.LINE
    doubts: list[str] = field(default_factory=list)
    """Warnings for whoever collects it."""
    additions: list[Addition] = field(default_factory=list)
    handout: str = ""
    """As `pack_handout` gave it; empty if the form carries none."""
    logs: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each log, by its name, where the form itself states it."""
    features: dict[str, bool] = field(default_factory=dict)
    """What a run of the scenarios was told of the vehicle."""
    basis: dict[str, str] = field(default_factory=dict)
    """The definitions and settings that a run of the scenarios used."""
    questions: set[str] = field(default_factory=set, compare=False)
    """The keys of all its fields, answered or not."""
    has_step_notes: bool = field(default=False, compare=False)
    """Its steps have blanks for a time and a remark. Those of format 1 have none."""

    def add(self, key: str, entry: object) -> None:
        if is_key(key):
            self.questions.add(key)
            self.entries.setdefault(key, []).append(entry)

    def tick(self, box: str, *signs: bool) -> None:
        """A box stores its state twice. Where the two disagree, the answer is unclear."""
        key, _, answer = box.partition(OPTION_MARK)
        if is_key(key):
            self.questions.add(key)
        if any(signs):
            self.add(key, answer if all(signs) else f"?{answer} (half ticked)")


def is_touched(form: Filled) -> bool:
    """Names and numbers may be filled in beforehand. Any answer, value or remark makes a run."""
    if form.additions:
        return True
    for key, entries in form.entries.items():
        if not makes_a_run(key):
            continue
        if any(entry is not None and str(entry).strip() for entry in entries):
            return True
    return False


BlankForm = Callable[[Filled], bytes | None]
"""Gives the blank form, as tcdsl writes it today, for a returned one whose `stamp`, `handout`
and `has_step_notes` have been read. None if the case that it was made from is no longer known.
"""


def read_stamp(values: Mapping[str, object] | str, file: str) -> Stamp:
    try:
        stored = json.loads(values) if isinstance(values, str) else values
        return stamp_from(stored if isinstance(stored, Mapping) else {})
    except json.JSONDecodeError:
        message = "the form cannot be matched to a case: its hidden identification is damaged"
        raise refusal(file, message, "copy the answers into a new form") from None
    except (ValueError, RecursionError) as failure:
        raise refusal(file, f"the form cannot be matched to a case: {failure}") from None
