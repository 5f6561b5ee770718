"""Random series of fillings, collections, edits and decisions, against a ledger kept by hand.

The model below knows only what was written on each form. It shares no code with the product.
"""

import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from tcdsl.results.requirements import requirement_status
from tcdsl.trace.coverage import coverage_of
from tests.support.office import Office

OUTCOMES = {
    "clean": {"s1": "ok", "s2": "ok", "result": "ok", "rec_t": 3},
    "not measured": {"s1": "ok", "s2": "ok", "result": "ok"},
    "failed": {"s1": "ok", "s2": "nok", "result": "nok"},
    "failed, no verdict": {"s1": "ok", "s2": "nok"},
    "too slow": {"s1": "ok", "s2": "ok", "result": "ok", "rec_t": 9},
    "first half": {"s1": "ok"},
    "second half": {"s2": "ok", "result": "ok"},
}
TRIPS = [None, (2, 10), (3, 10), (3, 14), (4, 10), (5, 10), (6, 10)]
"""A day and an hour, or no date."""


@dataclass
class Form:
    id: str
    answers: dict
    trip: tuple | None
    tested: set
    """Each wording and software that it was made for, or was carried over to."""
    requirement_texts: set
    file: Path
    record: Path
    has_note: bool
    is_withdrawn: bool = False
    is_damaged: bool = False
    merged_with: list = field(default_factory=list)

    @property
    def has_failed(self):
        return "nok" in self.answers.values() or self.answers.get("rec_t", 0) > 5


class Campaign(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.office = Office(Path(tempfile.mkdtemp()).resolve())
        self.state = {"wording": 0, "version": 0, "software": 0}
        self.requirement = 0
        self.blanks = [(self.office.blank(), self.now())]
        self.forms = []

    def teardown(self):
        shutil.rmtree(self.office.folder)

    def now(self):
        return tuple(self.state.values())

    def pick(self, index):
        return self.forms[index % len(self.forms)]

    @rule(
        outcome=st.sampled_from(["clean"] * 3 + list(OUTCOMES)),
        trip=st.sampled_from(TRIPS),
        mishap=st.sampled_from([None] * 6 + ["old form", "other vehicle", "note"]),
    )
    def hand_in(self, outcome, trip, mishap):
        blank, tested = self.blanks[0 if mishap == "old form" else -1]
        # A name of its own keeps each form from being the completion of another.
        typed = OUTCOMES[outcome] | {"p_tester": f"Team {len(self.forms)}."}
        if trip:
            typed |= {
                "p_date": f"2026-03-0{trip[0]}",
                "p_start": f"{trip[1]}:00",
                "p_end": f"{trip[1]}:30",
            }
        if mishap == "other vehicle":
            typed["p_onboard"], tested = "Tram", None
        name = self.office.fill(typed, blank, "late" if mishap == "note" else None)
        said = self.office.run("collect", name)
        record = self.office.folder / said.out.strip().partition(", ")[2]
        file = self.office.only(f"results/c/forms/*/{name}")
        self.forms.append(
            Form(
                said.id,
                OUTCOMES[outcome],
                trip,
                {tested},
                {self.requirement},
                file,
                record,
                mishap == "note",
            )
        )

    @rule(what=st.sampled_from(["wording", "version", "software", "requirement"]))
    def edit(self, what):
        if what == "requirement":
            self.requirement += 1
            self.office.edit("l.csv", "halts", "halts so")
            return
        self.state[what] += 1
        file, old, new = {
            "wording": ("t.tc", "approaches", "approaches so"),
            "version": (
                "t.tc",
                f"version: 1.{self.state[what] - 1}",
                f"version: 1.{self.state[what]}",
            ),
            "software": ("campaigns/c.toml", "SW 4", "SW 44"),
        }[what]
        self.office.edit(file, old, new)
        self.blanks.append((self.office.blank(), self.now()))

    @precondition(lambda self: len(self.forms) > 2)
    @rule(
        index=st.integers(0, 9), how=st.sampled_from(["edit record", "delete record", "alter form"])
    )
    def tamper(self, index, how):
        form = self.pick(index)
        if form.is_damaged:
            return
        form.is_damaged = True
        if how == "edit record":
            text = form.record.read_text(encoding="utf-8")
            form.record.write_text(
                text.replace('"nok"', '"ok"').replace("Team", "Crew"), encoding="utf-8"
            )
        elif how == "delete record":
            form.record.unlink()
        else:
            form.file.write_bytes(b"gone")

    @precondition(lambda self: self.forms)
    @rule(
        index=st.integers(0, 9),
        kind=st.sampled_from(["withdraw", "carry-over", "carry-over", "reviewed"]),
    )
    def decide(self, index, kind):
        form = self.pick(index)
        if self.office.decide(kind, form.id).status != 0:
            return
        if kind == "withdraw":
            form.is_withdrawn = True
        elif kind == "reviewed":
            form.has_note = False
        else:
            form.tested.add(self.now())
            form.requirement_texts.add(self.requirement)

    @precondition(lambda self: len(self.forms) > 1)
    @rule(first=st.integers(0, 9), second=st.integers(0, 9))
    def merge(self, first, second):
        a, b = self.pick(first), self.pick(second)
        if self.office.decide("merge", a.id, b.id).status == 0:
            group = {form.id: form for form in (a, b, *a.merged_with, *b.merged_with)}
            for form in group.values():
                form.merged_with = list(group.values())

    def runs(self):
        """Each is a list of the forms that are one run."""
        groups = {}
        for form in self.forms:
            if not form.is_withdrawn:
                members = [each for each in form.merged_with if not each.is_withdrawn] or [form]
                groups[frozenset(each.id for each in members)] = members
        return list(groups.values())

    @staticmethod
    def passes(run):
        answered = {key for form in run for key, answer in form.answers.items() if answer == "ok"}
        is_spoilt = any(form.has_failed or form.has_note or form.is_damaged for form in run)
        return answered == {"s1", "s2", "result"} and not is_spoilt

    def is_retested(self, failed):
        for run in filter(self.passes, self.runs()):
            was_too_slow = any(form.answers.get("rec_t", 0) > 5 for form in failed)
            if was_too_slow and not any("rec_t" in form.answers for form in run):
                continue
            is_dated = all(form.trip for form in run + failed)
            if is_dated and min(form.trip for form in run) > max(form.trip for form in failed):
                return True
        return False

    @invariant()
    def no_pass_is_unearned_and_no_failure_vanishes(self):
        progress = self.office.progress()
        standing = progress.standings["T"]
        current = [run for run in self.runs() if all(self.now() in form.tested for form in run)]
        passing = list(filter(self.passes, current))
        failing = [run for run in self.runs() if any(form.has_failed for form in run)]
        unresolved = [run for run in failing if not self.is_retested(run)]
        is_damaged = any(form.is_damaged and not form.is_withdrawn for form in self.forms)
        if standing.status in ("ok", "okmB"):
            assert passing
            assert not unresolved
            assert not is_damaged
        elif passing and len(passing) == len(self.runs()):
            pytest.fail(f"nothing but clean runs, and yet {standing.status}")
        (covered,) = coverage_of([standing.case], {}).requirements
        if requirement_status(covered, progress.standings, progress.campaign) == "passed":
            assert standing.status == "ok"
            assert any(
                all(self.requirement in form.requirement_texts for form in run) for run in passing
            )
        shown = {judged.run.id for judged in standing.runs if judged.is_failure}
        assert shown >= {form.id for form in self.forms if form.has_failed}
        standing_failures = {part.id for judged in standing.failures for part in judged.run.parts}
        assert standing_failures >= {form.id for run in unresolved for form in run}


Campaign.TestCase.settings = settings(
    max_examples=15, stateful_step_count=20, suppress_health_check=list(HealthCheck)
)
TestAnyCampaign = pytest.mark.slow(Campaign.TestCase)
