"""What becomes of each run of one case: which counts, and which failure is cleared."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from tcdsl.model.spelling import natural_key
from tcdsl.model.verdicts import DecisionKind, Evidence, Status
from tcdsl.results.binding import binding_of
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.judgement import Fate, Judged, Present, judge
from tcdsl.results.merging import completed, completes, merged
from tcdsl.results.runs import Run
from tcdsl.results.timing import ASSUMED_LENGTH, is_later

_WORST_FIRST = (Status.NOK, Status.INCOMPLETE, Status.OK_WITH_REMARKS, Status.OK)


def history_of(runs: Sequence[Run], present: Present) -> list[Judged]:
    """Every run with its fate, the oldest first, and among them the runs that merges have made."""
    history = [judge(run, present) for run in runs]
    history = _after_withdrawals(history, present)
    history = _after_replacements(history, present)
    history = [_with_reuse_of_recording(judged, history) for judged in history]
    history = _after_merges(history, present)
    history.sort(key=_order)
    history = _after_retests(history)
    return _after_choice(history)


def _order(judged: Judged) -> tuple[date, str, int, int, str]:
    """A merged run follows the last of its forms."""
    run, last = judged.run, judged.run.parts[-1]
    return (last.date or date.min, last.time, len(run.members), len(run.answers), run.id)


def _after_withdrawals(history: list[Judged], present: Present) -> list[Judged]:
    after = []
    for judged in history:
        is_withdrawn = present.decisions.withdrawal(judged.run.id) is not None
        after.append(replace(judged, fate=Fate.WITHDRAWN) if is_withdrawn else judged)
    return after


def _after_replacements(history: list[Judged], present: Present) -> list[Judged]:
    whole = sorted((judged for judged in history if judged.is_whole_run), key=_order)
    finished = [judged for judged in whole if not any(_replaces(other, judged) for other in whole)]
    after = {judged.run.id: judged for judged in history}
    for judged in finished:
        unfinished = [other for other in whole if _replaces(judged, other)]
        for other in unfinished:
            after[other.run.id] = replace(other, fate=Fate.REPLACED, other=judged.run.id)
        if unfinished:
            run = completed(judged.run, [other.run for other in unfinished])
            after[run.id] = judge(run, present)
    return list(after.values())


def _replaces(judged: Judged, other: Judged) -> bool:
    if other.is_failure and not judged.is_failure:
        return False
    return completes(judged.run, other.run)


def _with_reuse_of_recording(judged: Judged, history: list[Judged]) -> Judged:
    """A trip is made with one configuration. Playing its recording again makes it no other's."""
    run = judged.run
    if run.evidence is not Evidence.REPLAY or not judged.status.is_pass:
        return judged
    recordings = {log.sha256 for log in run.logs if log.sha256}
    for other in history:
        is_of_other_equipment = any(flag.code is FlagCode.OTHER_EQUIPMENT for flag in other.flags)
        has_recording = any(log.sha256 in recordings for log in other.run.logs)
        if other.is_whole_run and is_of_other_equipment and has_recording:
            flags = (*judged.flags, Flag(FlagCode.RECORDING_REUSED, detail=other.run.id))
            return replace(
                judged, status=Status.INCOMPLETE, status_as_run=Status.INCOMPLETE, flags=flags
            )
    return judged


def _after_merges(history: list[Judged], present: Present) -> list[Judged]:
    """Where two decisions name the same run, the later has it: that is how a merge is extended."""
    members_by_decision: dict[str, list[Judged]] = {}
    for judged in history:
        merges = present.decisions.about_run(judged.run, DecisionKind.MERGE)
        if merges and judged.is_whole_run:
            latest = max(merges, key=lambda decision: decision.made)
            members_by_decision.setdefault(latest.id, []).append(judged)
    after = {judged.run.id: judged for judged in history}
    for id, members in members_by_decision.items():
        if len(members) < 2:
            continue
        runs = [member.run for member in members]
        handout = runs[-1].handout
        whole = judge(merged(id, runs, handout.case if handout else present.case), present)
        if any(member.is_failure for member in members) and not whole.is_failure:
            # One form's "does not apply" must not hide a value that the other found beyond its bound.
            continue
        after[id] = whole
        for member in members:
            after[member.run.id] = replace(member, fate=Fate.MERGED, other=id)
    return list(after.values())


def _after_retests(history: list[Judged]) -> list[Judged]:
    after = []
    for judged in history:
        if judged.is_deviation and judged.is_whole_run:
            retests = [other.run.id for other in history if clears(other, judged)]
            if retests:
                judged = replace(judged, cleared_by=retests[0])
        after.append(judged)
    return after


def clears(retest: Judged, earlier: Judged) -> bool:
    """Only a later run of the same kind that passed as a whole ends a deviation."""
    if not retest.is_whole_run or not retest.status_as_run.is_pass:
        return False
    if retest.run.evidence is not earlier.run.evidence:
        return False
    # Leaving the blank empty does not show that the value now keeps its limit.
    if earlier.has_value_beyond_bound and retest.unmeasured:
        return False
    if not is_later(retest.run, earlier.run, ASSUMED_LENGTH if earlier.is_failure else timedelta()):
        return False
    if retest.status is not Status.STALE:
        return True
    # A re-test that has gone stale since still ended the failure that it was made for.
    if earlier.status is not Status.STALE:
        return False
    if binding_of(retest.run) == binding_of(earlier.run):
        return True
    is_older_form = natural_key(retest.run.version) < natural_key(earlier.run.version)
    names_another_vehicle = bool(retest.run.equipment.typed)
    return not is_older_form and not names_another_vehicle


def is_left_behind(stale: Judged, counting: Mapping[Evidence, Judged]) -> bool:
    """Whether the run that gives the case its status was made after this one, and after the change.

    Carrying over only the better of two runs must not put the worse one aside.
    """
    newer = next(iter(counting.values()), None)
    if newer is None:
        return True
    if binding_of(newer.run) == binding_of(stale.run):
        return False
    # With no date of its own, its older form is all that tells the order.
    return stale.run.date is None or is_later(newer.run, stale.run, ASSUMED_LENGTH)


def _after_choice(history: list[Judged]) -> list[Judged]:
    counting = {}
    for evidence in Evidence:
        current = [j for j in history if j.run.evidence is evidence and _is_current(j)]
        if current:
            counting[evidence] = _run_that_counts(current)
    after = []
    for judged in history:
        if judged.is_whole_run and judged.status is Status.STALE:
            judged = replace(judged, fate=Fate.STALE)
        elif judged.is_whole_run and judged is not counting[judged.run.evidence]:
            chosen = counting[judged.run.evidence].run
            fate = Fate.SUPERSEDED if is_later(chosen, judged.run) else Fate.OUTWEIGHED
            judged = replace(judged, fate=fate, other=chosen.id)
        after.append(judged)
    return after


def _is_current(judged: Judged) -> bool:
    return judged.is_whole_run and judged.status is not Status.STALE


def _run_that_counts(current: list[Judged]) -> Judged:
    """The worst among the failures that stand and the runs that no other is known to follow."""
    candidates = []
    for judged in reversed(current):
        is_last = not any(is_later(other.run, judged.run) for other in current)
        if is_last or judged.is_standing_failure:
            candidates.append(judged)
    return min(candidates, key=lambda j: (_WORST_FIRST.index(j.status), not j.is_failure))
