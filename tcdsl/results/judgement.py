"""What one run amounts to. The verdict is the tester's; it is only ever doubted, never changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.case import Case
from tcdsl.model.keys import (
    RESULT,
    STEP_REMARK,
    STEP_TIME,
    Question,
    is_blank_key,
    question_of,
    step_of_key,
)
from tcdsl.model.spelling import natural_key
from tcdsl.model.verdicts import VERDICT_OF_ANSWER, Answer, DecisionKind, Status, Verdict
from tcdsl.results.basis import basis_flags
from tcdsl.results.binding import binding_of, differences, is_same_text
from tcdsl.results.campaign import Campaign
from tcdsl.results.decisions import Decision, Decisions
from tcdsl.results.examination import Examination
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.runs import Run, dated_time
from tcdsl.results.witness import Finding


class Fate(StrEnum):
    """What has become of a run among the others of its case. The label of each is `fate-VALUE`."""

    COUNTS = "counts"
    SUPERSEDED = "superseded"
    """A later run counts."""
    OUTWEIGHED = "outweighed"
    """A worse run counts, which this one is not known to have come after, or does not clear."""
    REPLACED = "replaced"
    MERGED = "merged"
    WITHDRAWN = "withdrawn"
    STALE = "stale"


@dataclass(frozen=True, slots=True)
class Judged:
    run: Run
    status: Status
    status_as_run: Status
    """On the form that the tester had. It differs from `status` only if that is stale."""
    flags: tuple[Flag, ...] = ()
    checked: frozenset[str] = frozenset()
    """The steps that have a checkpoint for the vehicle of this run."""
    is_failure: bool = False
    """It has a nok anywhere, or a value beyond its bound."""
    carried_over_by: tuple[Decision, ...] = ()
    changed_requirements: frozenset[str] = frozenset()
    """Those whose present text came after this run."""
    fate: Fate = Fate.COUNTS
    other: str = ""
    """The ID of the run that counts in its place, or that it has become a part of."""
    cleared_by: str = ""
    """The ID of the re-test that ended this deviation."""
    unmeasured: tuple[str, ...] = ()
    """The labels of the values that have a limit and were left blank."""

    @property
    def verdict(self) -> str:
        """As the tester gave it: `okmB`, or `ok + nok` where two boxes are ticked."""
        return " + ".join(VERDICT_OF_ANSWER.get(tick, tick) for tick in self.run.ticks(RESULT))

    @property
    def is_deviation(self) -> bool:
        return self.is_failure or Answer.OK_WITH_REMARKS in self.run.ticks(RESULT)

    @property
    def has_value_beyond_bound(self) -> bool:
        return any(map(_is_beyond_bound, self.flags))

    @property
    def is_whole_run(self) -> bool:
        """It is neither withdrawn nor a part of another run."""
        return self.fate not in (Fate.WITHDRAWN, Fate.REPLACED, Fate.MERGED)

    @property
    def is_standing_failure(self) -> bool:
        return self.is_failure and self.is_whole_run and not self.cleared_by


@dataclass(frozen=True, slots=True)
class Present:
    """What runs are judged against."""

    case: Case | None
    """None if the catalogue no longer has it."""
    campaign: Campaign
    decisions: Decisions = field(default_factory=Decisions)
    requirements: Mapping[str, str] = field(default_factory=dict)
    """The texts of those that the case tests."""
    today: date = field(default_factory=date.today)
    settings: Scenarios = field(default_factory=Scenarios)


def judge(run: Run, present: Present) -> Judged:
    """The run's status with the reasons, as if it were the only run of its case."""
    stale: list[Flag] = []
    carried_over_by: list[Decision] = []
    changed_requirements: list[str] = []
    for part in run.parts:
        flags, decisions = _staleness(part, present)
        changed, covering = _changed_requirements(part, present)
        stale += flags
        changed_requirements += changed
        carried_over_by += [d for d in decisions + covering if d not in carried_over_by]
    checked: frozenset[str] = frozenset()
    if stale or present.case is None:
        examination = _examination_as_run(run, present)
        findings = _findings_as_run(run, examination)
    else:
        examination = Examination(run, present.case, present.campaign.features, present.today)
        findings, checked = examination.flags(), examination.checked_steps()
        if carried_over_by:
            # A bound that was loosened afterwards takes no failure away.
            as_run = _findings_as_run(run, _examination_as_run(run, present))
            findings += filter(_is_beyond_bound, as_run)
        for id in changed_requirements:
            findings.append(Flag(FlagCode.REQUIREMENT_CHANGED, detail=id, blocking=False))
    findings += _step_notes(run)
    for part in run.parts:
        findings += [*_addition_flags(part, present.decisions), *part.faults]
        findings += _witness_flags(part, present.decisions)
    status = _status(run, findings)
    return Judged(
        run,
        status=Status.STALE if stale else status,
        status_as_run=status,
        flags=tuple(dict.fromkeys(stale + findings)),
        checked=checked,
        is_failure=_has_nok(run) or any(map(_is_beyond_bound, findings)),
        carried_over_by=() if stale else tuple(carried_over_by),
        changed_requirements=frozenset(changed_requirements),
        unmeasured=tuple(examination.unmeasured()) if examination else (),
    )


def _staleness(run: Run, present: Present) -> tuple[list[Flag], list[Decision]]:
    """Why the form does not count now; or else the decision, if any, that makes it count."""
    if present.case is None:
        return [Flag(FlagCode.CASE_GONE)], []
    flags = differences(binding_of(run), present.case, present.campaign)
    # No decision covers these: the scenario must be run again.
    if changed := basis_flags(run.basis, run.evidence, present.case, present.settings):
        return flags + changed, []
    if flags:
        for decision in present.decisions.about_run(run, DecisionKind.CARRY_OVER):
            if decision.target and not differences(decision.target, present.case, present.campaign):
                return [], [decision]
    return flags, []


def _changed_requirements(run: Run, present: Present) -> tuple[list[str], list[Decision]]:
    """Those whose text is not the one of the run, and the decisions that cover any others."""
    carry_overs = present.decisions.about_run(run, DecisionKind.CARRY_OVER)
    if run.requirements is None and not carry_overs:
        return [], []
    changed, covering = [], []
    for id, text in present.requirements.items():
        if run.requirements is not None and is_same_text(run.requirements.get(id, ""), text):
            continue
        fitting = [d for d in carry_overs if is_same_text(d.requirements.get(id, ""), text)]
        if fitting:
            covering.append(fitting[-1])
        else:
            changed.append(id)
    return changed, covering


def _examination_as_run(run: Run, present: Present) -> Examination | None:
    """Against the case as the tester had it; None if that is not known."""
    if run.handout is None:
        return None
    features = present.campaign.features | run.handout.campaign.features
    return Examination(run, run.handout.case, features, present.today)


def _findings_as_run(run: Run, examination: Examination | None) -> list[Flag]:
    """Without the examination as run, what the ticks alone show."""
    if examination:
        return examination.flags()
    flags = []
    for key in run.answers:
        question, ticks = question_of(key), run.ticks(key)
        if question is Question.STEP and Answer.NOK in ticks:
            flags.append(Flag(FlagCode.STEP_NOK, step_of_key(key)))
        elif question is Question.STEP and Answer.SKIPPED in ticks:
            flags.append(Flag(FlagCode.STEP_SKIPPED, step_of_key(key)))
        elif question is Question.CHECKPOINT and Answer.NOK in ticks:
            flags.append(Flag(FlagCode.CHECKPOINT_NOK, step_of_key(key), key))
    # Without the questions, only the record can tell that all were answered.
    flags.append(Flag(FlagCode.WORDING_UNKNOWN, blocking=not run.passed_when_collected))
    return flags


def _step_notes(run: Run) -> list[Flag]:
    """Each step's remark, and each time that cannot be read. Neither keeps a run from passing."""
    flags = []
    for key in sorted(run.answers, key=lambda key: (natural_key(step_of_key(key)), key)):
        step, typed = step_of_key(key), str(run.answers[key])
        if key.startswith(STEP_REMARK):
            flags.append(Flag(FlagCode.STEP_REMARK, step, typed, blocking=False))
        elif key.startswith(STEP_TIME) and not (run.step_time(step) or dated_time(typed)):
            flags.append(Flag(FlagCode.STEP_TIME, step, typed, blocking=False))
    return flags


def unreviewed(run: Run, decisions: Decisions) -> list[Addition]:
    """What stands outside the fields of one form, and no one has looked at."""
    seen: set[Addition] = set()
    for decision in decisions.about_run(run, DecisionKind.REVIEWED):
        seen.update(decision.seen)
    return [addition for addition in _to_review(run) if addition not in seen]


def _to_review(run: Run) -> list[Addition]:
    return [addition for addition in run.additions if addition.kind is not AdditionKind.PHOTO]


def _addition_flags(run: Run, decisions: Decisions) -> list[Flag]:
    open_additions = unreviewed(run, decisions)
    flags = []
    for addition in _to_review(run):
        is_open = addition in open_additions
        code = FlagCode.NOT_REVIEWED if is_open else FlagCode.REVIEWED
        blocking = is_open and addition.kind is not AdditionKind.INK
        flags.append(Flag(code, addition.step, blocking=blocking, addition=addition))
    return flags


def unanswered(run: Run, decisions: Decisions) -> list[Finding]:
    """What recordings hold against one form, and no review has answered."""
    answered: set[Finding] = set()
    for decision in decisions.about_run(run, DecisionKind.REVIEWED):
        answered.update(decision.answered)
    return [finding for finding in run.contradictions if finding not in answered]


def _witness_flags(run: Run, decisions: Decisions) -> list[Flag]:
    still_open = unanswered(run, decisions)
    flags = []
    for finding in run.contradictions:
        is_open = finding in still_open
        code = FlagCode.CONTRADICTED if is_open else FlagCode.CONTRADICTION_REVIEWED
        flags.append(Flag(code, finding.step, blocking=is_open, finding=finding))
    for finding in run.witness.findings if run.witness else ():
        if finding.met_despite_nok:
            flags.append(Flag(FlagCode.MET_DESPITE_NOK, finding.step, "", False, finding=finding))
    for witness in (comparison.witness for comparison in run.comparisons):
        if reason := witness.uncovered:
            flags.append(Flag(FlagCode.UNCOVERED, "", witness.recording, False, uncovered=reason))
    return flags


def _is_beyond_bound(flag: Flag) -> bool:
    return flag.code is FlagCode.BEYOND_BOUND and flag.blocking


def _has_nok(run: Run) -> bool:
    ticked = [key for key in run.answers if not is_blank_key(key)]
    return any(Answer.NOK in run.ticks(key) for key in ticked)


def _status(run: Run, flags: Sequence[Flag]) -> Status:
    verdict = VERDICT_OF_ANSWER.get(str(run.answers.get(RESULT)))
    if verdict is Verdict.NOK:
        return Status.NOK
    if verdict is None or any(flag.blocking for flag in flags):
        return Status.INCOMPLETE
    return Status(verdict)
