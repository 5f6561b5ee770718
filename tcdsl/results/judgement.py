"""What one run amounts to. The verdict is the tester's; it is only ever doubted, never changed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from tcdsl.language.keywords import spell
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case
from tcdsl.model.content import Branch, Element, Item, Record, State
from tcdsl.model.keys import RESULT, is_blank_key, is_optional_key, record_key, step_key
from tcdsl.model.numbers import show_number
from tcdsl.model.walk import Place, is_checkpoint, walk_case
from tcdsl.results.campaign import Campaign
from tcdsl.results.returned.entries import UNREADABLE
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import stamp_of

VERDICTS = {"ok": "ok", "okmb": "okmB", "nok": "nok"}


@dataclass(frozen=True, slots=True)
class Flag:
    code: str
    """Its label is `flag-CODE`."""
    step: str = ""
    detail: str = ""
    blocking: bool = True
    """It keeps the run from counting as passed."""


@dataclass(frozen=True, slots=True)
class Judged:
    run: Run
    status: str
    """`ok`, `okmB`, `nok`, `incomplete` or `stale`."""
    flags: tuple[Flag, ...] = ()
    checked: frozenset[str] = frozenset()
    """The steps that have a checkpoint for the vehicle of this run."""

    @property
    def verdict(self) -> str:
        """As the tester gave it."""
        return " + ".join(VERDICTS.get(t, t) for t in str(self.run.answers.get(RESULT, "")).split())


def judge(run: Run, case: Case, campaign: Campaign) -> Judged:
    now = stamp_of(case, campaign)
    if run.version != now.version:
        return Judged(run, "stale", (Flag("other-version", detail=run.version),))
    if run.fingerprint != now.fingerprint:
        return Judged(run, "stale", (Flag("other-content"),))
    if run.variant not in ("", now.variant):
        return Judged(run, "stale", (Flag("other-features"),))
    examination = _Examination(run, case, campaign)
    flags = tuple(dict.fromkeys(examination.flags()))
    checked = frozenset(place.step for _, place in examination.points)
    verdict = VERDICTS.get(str(run.answers.get(RESULT)))
    doubted = verdict != "nok" and any(flag.blocking for flag in flags)
    return Judged(run, "incomplete" if doubted or verdict is None else verdict, flags, checked)


class _Examination:
    def __init__(self, run: Run, case: Case, campaign: Campaign) -> None:
        self.run, self.case, self.features = run, case, campaign.features
        self.placed = list(walk_case(case))
        self.points = [(e, p) for e, p in self.placed if is_checkpoint(e, p) and self.applies(p)]
        self.passed = not {"ok", "okmb"}.isdisjoint(self.ticks(RESULT))

    def ticks(self, key: str) -> list[str]:
        return str(self.run.answers.get(key, "")).split()

    def applies(self, place: Place) -> bool:
        return all(
            self.features[b.condition.feature] == b.condition.present
            if b.condition.feature in self.features
            else "na" not in self.ticks(b.key)
            for b in place.branches
        )

    def flags(self) -> Iterator[Flag]:
        if not self.ticks(RESULT):
            yield Flag("no-verdict")
        if "okmb" in self.ticks(RESULT) and not any(
            c.isalnum() for c in self.run.protocol("remarks")
        ):
            yield Flag("no-remark")
        yield from self._unclear()
        yield from self._branches()
        for point, place in self.points:
            yield from self._checkpoint(point, place)
        for step in self.case.steps:
            yield from self._step(step.number, [e for e, p in self.points if p.step == step.number])
        for record, place in self.placed:
            if isinstance(record, Record) and self.applies(place):
                yield from self._record(record, place)
        yield from self._protocol()

    def _unclear(self) -> Iterator[Flag]:
        steps = {step_key(step.number): step.number for step in self.case.steps}
        steps |= {"pre": PRECONDITIONS, "end": POSTCONDITIONS}
        for key in (key for key in self.run.answers if not is_blank_key(key)):
            ticks, step = self.ticks(key), steps.get(key.partition("_")[0], "")
            blocking = not is_optional_key(key)
            if unread := [tick for tick in ticks if tick.startswith(UNREADABLE)]:
                yield Flag("unreadable", step, unread[0][1:].replace("_", " "), blocking)
            elif len(ticks) > 1:
                yield Flag("several-ticks", step, " + ".join(ticks), blocking)

    def _branches(self) -> Iterator[Flag]:
        """ "Does not apply" says something of the vehicle, which must agree with all else that is said."""
        said = dict(self.features)
        for branch, place in self.placed:
            if (
                isinstance(branch, Branch)
                and "na" in self.ticks(branch.key)
                and self.applies(place)
            ):
                condition = branch.condition
                if said.setdefault(condition.feature, not condition.present) == condition.present:
                    yield Flag("branch-applies", place.step, condition.label)
        for point, place in self.placed:
            if is_checkpoint(point, place) and not self.applies(place) and self.ticks(_key(point)):
                yield Flag("branch-answered", place.step, self._name(point))

    def _checkpoint(self, point: Element, place: Place) -> Iterator[Flag]:
        ticks = self.ticks(_key(point))
        if "nok" in ticks:
            vouched = self.passed or "ok" in self.ticks(step_key(place.step))
            yield Flag("checkpoint-nok", place.step, self._name(point), vouched)
        elif not ticks and (
            self.run.evidence != "line" or (place.part == "condition" and self.passed)
        ):
            yield Flag("checkpoint-open", place.step, self._name(point))

    def _step(self, number: str, points: list[Element]) -> Iterator[Flag]:
        ticks = self.ticks(step_key(number))
        if "nok" in ticks or "skipped" in ticks:
            yield Flag(
                "step-nok" if "nok" in ticks else "step-skipped", number, blocking=self.passed
            )
        elif not ticks and self.passed:
            yield Flag("step-open", number)
        # A step's ok vouches for its checkpoints, unless the tester ticked some and not others.
        unticked = [point for point in points if not self.ticks(_key(point))]
        if ticks == ["ok"] and 0 < len(unticked) < len(points):
            yield Flag("some-ticked", number, "; ".join(map(self._name, unticked)))

    def _record(self, record: Record, place: Place) -> Iterator[Flag]:
        value = self.run.answers.get(record_key(record.name))
        counts = not (place.optional or place.informative)
        if value is None:
            wanted = self.passed if self.run.evidence == "line" else record.bounds is not None
            if wanted and counts:
                yield Flag("blank-empty", place.step, record.text.value, blocking=False)
        elif record.bounds and isinstance(value, str):
            yield Flag("unreadable", place.step, f"{record.text.value}: {value}", counts)
        elif record.bounds and isinstance(value, float) and not record.bounds.admit(value):
            shown = f"{record.text.value}: {show_number(value, self.case.language)} {record.unit}"
            yield Flag("beyond-bound", place.step, shown.strip(), counts)

    def _name(self, point: Element) -> str:
        assert isinstance(point, Item | State)
        aspect = spell(point.aspect, self.case.language) if isinstance(point, State) else ""
        return f"{aspect} {point.text.value}".strip()

    def _protocol(self) -> Iterator[Flag]:
        if self.run.date is None:
            yield Flag("no-date", detail=self.run.protocol("date"), blocking=False)
        elif self.run.date > date.today() + timedelta(days=1):
            # It would supersede every re-test.
            yield Flag("future-date", detail=self.run.protocol("date"))
        if self.run.evidence == "line" and not self.run.protocol("tester"):
            yield Flag("no-tester", blocking=False)


def _key(point: Element) -> str:
    assert isinstance(point, Item | State)
    return point.key
