"""What the cab form's script must know of a case to examine a run as `Examination` does."""

from collections.abc import Mapping

from tcdsl.language.keywords import spell
from tcdsl.model.case import Case
from tcdsl.model.content import Branch, Item, Record, State
from tcdsl.model.keys import record_key, step_key
from tcdsl.model.walk import is_checkpoint, walk_case
from tcdsl.results.examination import value_bears_on_verdict

Question = dict[str, object]


def questions_of(case: Case, features: Mapping[str, bool]) -> dict[str, list[Question]]:
    """Those of this vehicle. `under` names the branches whose "does not apply" voids a question."""
    checkpoints: list[Question] = []
    branches: list[Question] = []
    records: list[Question] = []
    for element, place in walk_case(case):
        if any(features.get(c.feature, c.present) != c.present for c in place.conditions):
            continue
        under = [branch.key for branch in place.branches if branch.key]
        where: Question = {"step": place.step, "under": under}
        if isinstance(element, Item | State) and is_checkpoint(element, place):
            name = element.text.value
            if isinstance(element, State):
                name = f"{spell(element.aspect, case.language)} {name}"
            is_condition = place.part == "condition"
            checkpoints.append(
                where | {"key": element.key, "name": name.strip(), "isCondition": is_condition}
            )
        elif isinstance(element, Branch):
            branches.append(where | _branch(element))
        elif isinstance(element, Record):
            counts = value_bears_on_verdict(place)
            records.append(where | _record(element) | {"bearsOnVerdict": counts})
    steps: list[Question] = [{"key": step_key(s.number), "step": s.number} for s in case.steps]
    return {"checkpoints": checkpoints, "branches": branches, "records": records, "steps": steps}


def _branch(branch: Branch) -> Question:
    condition = branch.condition
    return {
        "key": branch.key,
        "name": condition.label,
        "feature": condition.feature,
        "present": condition.present,
    }


def _record(record: Record) -> Question:
    bounds = record.bounds
    return {
        "key": record_key(record.name),
        "name": record.text.value,
        "unit": record.unit,
        "bounds": {"minimum": bounds.minimum, "maximum": bounds.maximum} if bounds else None,
    }
