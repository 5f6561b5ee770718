"""Holds the answers of one run against the questions of its case."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta

from tcdsl.language.keywords import spell
from tcdsl.model.case import Case
from tcdsl.model.content import Branch, Item, Record, State
from tcdsl.model.keys import (
    RESULT,
    is_blank_key,
    is_optional_key,
    record_key,
    step_key,
    step_of_key,
)
from tcdsl.model.numbers import show_number
from tcdsl.model.time_limits import unchecked_time_limits
from tcdsl.model.verdicts import Answer, Evidence
from tcdsl.model.walk import Place, is_checkpoint, walk_case
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.returned.entries import UNREADABLE
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import for_vehicle

Checkpoint = Item | State


def value_bears_on_verdict(place: Place) -> bool:
    """Whether what is recorded there counts. Under `optional` or "for information" it does not."""
    return not (place.optional or place.informative)


class Examination:
    """`features` are the vehicle's. Where one is not given, the tester's "does not apply" decides."""

    def __init__(self, run: Run, case: Case, features: Mapping[str, bool], today: date) -> None:
        self._today = today
        self._run = run
        self._case = case
        self._features = features
        self._checkpoints: list[tuple[Checkpoint, Place]] = []
        self._checkpoints_of_other_vehicles: list[tuple[Checkpoint, Place]] = []
        self._branches: list[tuple[Branch, Place]] = []
        self._records: list[tuple[Record, Place]] = []
        for element, place in walk_case(case):
            if isinstance(element, Item | State) and is_checkpoint(element, place):
                if self._applies(place):
                    self._checkpoints.append((element, place))
                else:
                    self._checkpoints_of_other_vehicles.append((element, place))
            elif isinstance(element, Branch) and self._applies(place):
                self._branches.append((element, place))
            elif isinstance(element, Record) and self._applies(place):
                self._records.append((element, place))
        verdicts = run.ticks(RESULT)
        self._claims_pass = Answer.OK in verdicts or Answer.OK_WITH_REMARKS in verdicts

    def checked_steps(self) -> frozenset[str]:
        """The steps that have a checkpoint for the vehicle of this run."""
        return frozenset(place.step for _, place in self._checkpoints)

    def checkpoints(self) -> list[tuple[str, str, str]]:
        """The key, the step and the text of each checkpoint for the vehicle of this run."""
        return [(c.key, step_of_key(c.key), self._name(c)) for c, _ in self._checkpoints]

    def unmeasured(self) -> list[str]:
        """The label of each value whose limit bears on the verdict, and that was left blank."""
        labels = []
        for record, place in self._records:
            has_limit = record.bounds is not None and value_bears_on_verdict(place)
            if has_limit and record_key(record.name) not in self._run.answers:
                labels.append(record.text.value)
        return labels

    def flags(self) -> list[Flag]:
        """Everything that is missing, unclear or contradictory, each once."""
        flags = [*self._verdict(), *self._unclear_ticks(), *self._does_not_apply()]
        for checkpoint, place in self._checkpoints:
            flags += self._checkpoint(checkpoint, place)
        for step in self._case.steps:
            flags += self._step(step.number)
        for record, place in self._records:
            flags += self._record(record, place)
        flags += self._protocol()
        flags += self._time_limits()
        return list(dict.fromkeys(flags))

    def _applies(self, place: Place) -> bool:
        for branch in place.branches:
            condition = branch.condition
            if condition.feature in self._features:
                if self._features[condition.feature] != condition.present:
                    return False
            elif Answer.DOES_NOT_APPLY in self._run.ticks(branch.key):
                return False
        return True

    def _verdict(self) -> Iterator[Flag]:
        verdicts = self._run.ticks(RESULT)
        if not verdicts:
            yield Flag(FlagCode.NO_VERDICT)
        remarks = [self._run.protocol("remarks")]
        remarks += [self._run.step_remark(step.number) for step in self._case.steps]
        has_remark = any(character.isalnum() for character in "".join(remarks))
        if Answer.OK_WITH_REMARKS in verdicts and not has_remark:
            yield Flag(FlagCode.NO_REMARK)

    def _unclear_ticks(self) -> Iterator[Flag]:
        for key in self._run.answers:
            if is_blank_key(key):
                continue
            ticks = self._run.ticks(key)
            unreadable = [tick for tick in ticks if tick.startswith(UNREADABLE)]
            blocking = not is_optional_key(key)
            if unreadable:
                typed = unreadable[0].removeprefix(UNREADABLE).replace("_", " ")
                yield Flag(FlagCode.UNREADABLE, step_of_key(key), typed, blocking)
            elif len(ticks) > 1:
                yield Flag(FlagCode.SEVERAL_TICKS, step_of_key(key), " + ".join(ticks), blocking)

    def _does_not_apply(self) -> Iterator[Flag]:
        """That answer says something of the vehicle, which must agree with all else that is said."""
        vehicle_has = dict(self._features)
        for branch, place in self._branches:
            if Answer.DOES_NOT_APPLY not in self._run.ticks(branch.key):
                continue
            condition = branch.condition
            vehicle_has.setdefault(condition.feature, not condition.present)
            if vehicle_has[condition.feature] == condition.present:
                yield Flag(FlagCode.BRANCH_APPLIES, place.step, condition.label)
        for checkpoint, place in self._checkpoints_of_other_vehicles:
            if self._run.ticks(checkpoint.key):
                yield Flag(FlagCode.BRANCH_ANSWERED, place.step, self._name(checkpoint))

    def _checkpoint(self, checkpoint: Checkpoint, place: Place) -> Iterator[Flag]:
        ticks = self._run.ticks(checkpoint.key)
        if Answer.NOK in ticks:
            contradicted = self._claims_pass or Answer.OK in self._run.ticks(step_key(place.step))
            yield Flag(FlagCode.CHECKPOINT_NOK, place.step, self._name(checkpoint), contradicted)
        elif not ticks and self._needs_own_tick(place):
            yield Flag(FlagCode.CHECKPOINT_OPEN, place.step, self._name(checkpoint))

    def _needs_own_tick(self, place: Place) -> bool:
        """On the line, a step's verdict vouches for its checkpoints. Nothing else vouches for any."""
        if self._run.evidence is not Evidence.LINE:
            return True
        return place.part == "condition" and self._claims_pass

    def _step(self, number: str) -> Iterator[Flag]:
        ticks = self._run.ticks(step_key(number))
        if Answer.NOK in ticks:
            yield Flag(FlagCode.STEP_NOK, number, blocking=self._claims_pass)
        elif Answer.SKIPPED in ticks:
            yield Flag(FlagCode.STEP_SKIPPED, number, blocking=self._claims_pass)
        elif not ticks and self._claims_pass:
            yield Flag(FlagCode.STEP_OPEN, number)
        elif ticks == [Answer.OK]:
            # Whoever ticks some checkpoints and not others has not seen the others.
            own = [checkpoint for checkpoint, place in self._checkpoints if place.step == number]
            unticked = [self._name(point) for point in own if not self._run.ticks(point.key)]
            if unticked and len(unticked) < len(own):
                yield Flag(FlagCode.SOME_TICKED, number, "; ".join(unticked))

    def _record(self, record: Record, place: Place) -> Iterator[Flag]:
        value = self._run.answers.get(record_key(record.name))
        label = record.text.value
        bears_on_verdict = value_bears_on_verdict(place)
        if value is None:
            if bears_on_verdict and self._needs_value(record):
                yield Flag(FlagCode.BLANK_EMPTY, place.step, label, blocking=False)
        elif record.bounds is None:
            return
        elif isinstance(value, str):
            yield Flag(FlagCode.UNREADABLE, place.step, f"{label}: {value}", bears_on_verdict)
        elif not record.bounds.admit(value):
            shown = f"{label}: {show_number(value, self._case.language)} {record.unit}".strip()
            yield Flag(FlagCode.BEYOND_BOUND, place.step, shown, bears_on_verdict)

    def _needs_value(self, record: Record) -> bool:
        if self._run.evidence is Evidence.LINE:
            return self._claims_pass
        return record.bounds is not None

    def _protocol(self) -> Iterator[Flag]:
        run = self._run
        if run.date is None:
            yield Flag(FlagCode.NO_DATE, detail=run.protocol("date"), blocking=False)
        elif run.date > self._today + timedelta(days=1):
            # It would supersede every re-test. The day of grace is for other time zones.
            yield Flag(FlagCode.FUTURE_DATE, detail=run.protocol("date"))
        if run.evidence is Evidence.LINE and not run.protocol("tester"):
            yield Flag(FlagCode.NO_TESTER, blocking=False)

    def _time_limits(self) -> Iterator[Flag]:
        """A scenario that carries no handout is one that counted every action as performed."""
        run = self._run
        carried_handout = run.handout is not None and run.handout.is_exact
        if run.evidence is Evidence.REPLAY and not carried_handout:
            for step, text in unchecked_time_limits(for_vehicle(self._case, self._features)):
                yield Flag(FlagCode.LIMIT_UNCHECKED, step, text)

    def _name(self, checkpoint: Checkpoint) -> str:
        if isinstance(checkpoint, State):
            aspect = spell(checkpoint.aspect, self._case.language)
            return f"{aspect} {checkpoint.text.value}".strip()
        return checkpoint.text.value.strip()
