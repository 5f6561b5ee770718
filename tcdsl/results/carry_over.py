"""What has changed since a run, and whether its answers still fit the case."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.case import Case
from tcdsl.model.content import Branch, Item, Record, State
from tcdsl.model.keys import is_optional_key, is_step_note_key, record_key, step_key, step_of_key
from tcdsl.model.walk import walk_case
from tcdsl.results.binding import is_same_text
from tcdsl.results.campaign import Campaign
from tcdsl.results.decisions import Change
from tcdsl.results.equipment import equipment_of
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.filled import Filled
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.diff import compare_case
from tcdsl.trace.outline import step_text
from tcdsl.trace.words import changed_lines


class _Question(NamedTuple):
    wording: str
    meaning: object
    """What an answer says, whatever the wording: the expected mode, say, or the unit."""


def misfits(run: Run, old: Case, new: Case, campaign: Campaign) -> list[str]:
    """Why the answers to the old case are none to the new one. Empty if only wording has changed."""
    features = campaign.features
    shown = run.handout.campaign.features if run.handout and run.variant else {}
    before = _questions(for_vehicle(old, features | shown))
    after = _questions(for_vehicle(new, features))
    reasons = _added_or_removed(set(before), set(after))
    reworded = [key for key in before if key in after and before[key] != after[key]]
    for key in reworded:
        if before[key].meaning != after[key].meaning:
            reasons.append(f"{_name(key)} now expects something else")
        elif any(after[other].wording == before[key].wording for other in reworded):
            reasons.append(f"{_name(key)} has moved")
    return reasons


def _questions(case: Case) -> dict[str, _Question]:
    """Those that bear on the verdict, by key."""
    questions = {step_key(s.number): _Question(step_text(s, "en"), "step") for s in case.steps}
    for element, _ in walk_case(case):
        if isinstance(element, Record):
            questions[record_key(element.name)] = _Question(element.text.value, element.unit)
        elif isinstance(element, Item) and element.key:
            questions[element.key] = _Question(element.text.value, "item")
        elif isinstance(element, State) and element.key:
            meaning = (element.aspect, element.alternatives, element.bounds, element.target)
            questions[element.key] = _Question(element.text.value, meaning)
        elif isinstance(element, Branch) and element.key:
            condition = element.condition
            questions[element.key] = _Question(
                condition.label, (condition.feature, condition.present)
            )
    return {key: question for key, question in questions.items() if not is_optional_key(key)}


def _added_or_removed(before: set[str], after: set[str]) -> list[str]:
    added = [f"{_name(key)} is new" for key in sorted(after - before)]
    return added + [f"{_name(key)} is gone" for key in sorted(before - after)]


def _name(key: str) -> str:
    if key.startswith("rec_"):
        return f"the record `{key.removeprefix('rec_')}`"
    step = step_of_key(key)
    place = f"step {step}" if step[:1].isdigit() else f"the {step}"
    _, _, part = key.partition("_")
    if not part:
        return place
    return f"{'branch' if part.startswith('b') else 'checkpoint'} {part[1:]} of {place}"


def misfits_of_old_form(form: Filled, blank: Filled, case: Case) -> list[str]:
    """As `misfits`, for a form that carries no handout and was compared with the present `blank`."""

    def bearing(keys: set[str]) -> set[str]:
        questions = {key for key in keys if not key.startswith("p_") and not is_step_note_key(key)}
        return {key for key in questions if not is_optional_key(key)}

    reasons = _added_or_removed(bearing(form.questions), bearing(blank.questions))
    for element, place in walk_case(case):
        if not (isinstance(element, State) and element.key):
            continue
        expected = _words(" ".join(element.alternatives) or element.text.value)
        for addition in form.additions:
            is_here = addition.step == place.step and expected <= _words(addition.was)
            if is_here and not expected <= _words(addition.text):
                reasons.append(f"{_name(element.key)} now expects something else")
    return reasons


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def wording_changes(old: Case, new: Case) -> list[Change]:
    """The lines that differ, part by part."""
    changes = []
    for part in compare_case(old, new).content:
        before, after = [], []
        for line in changed_lines(part.old, part.new):
            if any(change for change, _ in line):
                before.append("".join(text for change, text in line if change != "added").strip())
                after.append("".join(text for change, text in line if change != "removed").strip())
        old_text, new_text = "\n".join(filter(None, before)), "\n".join(filter(None, after))
        changes.append(Change(part.title(new.language), old_text, new_text))
    return changes


def wording_changes_of_old_form(additions: Sequence[Addition], labels: Labels) -> list[Change]:
    changes = []
    for addition in additions:
        if addition.kind is AdditionKind.TEXT:
            is_step = addition.step[:1].isdigit()
            what = (
                f"{labels['step']} {addition.step}"
                if is_step
                else labels[addition.step or "general"]
            )
            changes.append(Change(what, addition.text, addition.was))
    return changes


def other_changes(
    run: Run, case: Case, campaign: Campaign, texts: Mapping[str, str], labels: Labels
) -> list[Change]:
    """Of the version, the campaign, its vehicle and configuration, and the requirements' `texts`."""
    changes = []
    if run.version != case.version:
        changes.append(Change(labels["version"], run.version, case.version))
    if run.campaign != campaign.name:
        changes.append(Change(labels["campaign"], run.campaign, campaign.name))
    if not run.equipment.is_that_of(campaign):
        changes.append(
            Change(labels["configuration"], str(run.equipment), str(equipment_of(campaign)))
        )
    if run.requirements is not None:
        for id, text in texts.items():
            before = run.requirements.get(id, "")
            if not is_same_text(before, text):
                changes.append(Change(id, before, text))
    return changes
