"""`results/CAMPAIGN/decisions/*.toml`: what people have decided about runs. Files are only added."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from tcdsl.catalogue.toml_file import Table, read_toml
from tcdsl.model.diagnostic import Diagnostic, InputError
from tcdsl.model.fingerprint import SHORT
from tcdsl.model.verdicts import DecisionKind
from tcdsl.results.binding import Binding
from tcdsl.results.checksums import dump_with_checksum, has_right_checksum
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import DECISIONS, EvidenceFolder
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.runs import Run
from tcdsl.results.witness import Finding
from tcdsl.results.witness_records import dump_finding, load_finding


@dataclass(frozen=True, slots=True)
class Change:
    """One thing that a carry-over covers."""

    what: str
    old: str
    new: str


@dataclass(frozen=True, slots=True)
class Closure:
    """How a deviation was settled."""

    cause: str
    analysis: str
    """Where the impact analysis is to be found."""
    condition: str = ""
    """Of use."""
    responsible: str = ""
    """For that condition."""
    as_specified: bool = False
    """Whether the check passed as specified. Never true of a nok."""


@dataclass(frozen=True, slots=True)
class Decision:
    kind: DecisionKind
    case: str
    subjects: tuple[str, ...]
    """The IDs of the runs. `withdraw` can also name a decision."""
    by: str
    reason: str
    made: datetime
    target: Binding | None = None
    """What a run is carried over to."""
    requirements: dict[str, str] = field(default_factory=dict)
    """The texts that it is carried over to."""
    changes: tuple[Change, ...] = ()
    seen: tuple[Addition, ...] = ()
    """What was looked at."""
    closure: Closure | None = None
    id: str = ""
    file: str = ""
    is_edited: bool = False
    answered: tuple[Finding, ...] = ()
    """The contradictions of a recording that a review answers."""


class Decisions:
    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self.all = sorted(decisions, key=lambda decision: (decision.made, decision.id))
        """The oldest first."""
        self._by_subject: dict[str, list[Decision]] = {}
        for decision in self.all:
            for subject in decision.subjects:
                self._by_subject.setdefault(subject, []).append(decision)

    def is_in_force(self, decision: Decision) -> bool:
        return not decision.is_edited and self.withdrawal(decision.id) is None

    def about(self, id: str, kind: DecisionKind) -> list[Decision]:
        """Those in force, the oldest first."""
        named = self._by_subject.get(id, [])
        return [each for each in named if each.kind is kind and self.is_in_force(each)]

    def about_run(self, run: Run, kind: DecisionKind) -> list[Decision]:
        """What was decided of an unfinished form holds for the form that completes it."""
        return [decision for id in (*run.replaces, run.id) for decision in self.about(id, kind)]

    def withdrawal(self, id: str) -> Decision | None:
        return next(iter(self.about(id, DecisionKind.WITHDRAW)), None)

    def faults(self, run_ids: Collection[str]) -> list[Fault]:
        """Decisions that were edited, and those whose run is gone."""
        decision_ids = {decision.id for decision in self.all}
        faults = []
        for decision in self.all:
            if decision.is_edited:
                faults.append(
                    Fault(decision.case, Flag(FlagCode.DECISION_EDITED, detail=decision.file))
                )
                continue
            for subject in decision.subjects:
                if subject not in run_ids and subject not in decision_ids:
                    flag = Flag(FlagCode.RUN_GONE, detail=decision.file)
                    faults.append(Fault(decision.case, flag, subject))
        return faults


def with_identity(decision: Decision, folder: EvidenceFolder) -> Decision:
    """The decision with its ID and the name of its file."""
    id = hashlib.sha256(dump_decision(decision)).hexdigest()[:SHORT]
    name = f"{decision.made.date()}_{decision.kind}_{decision.subjects[0]}_{id}.toml"
    return replace(decision, id=id, file=f"{folder.prefix}{DECISIONS}/{name}")


def dump_decision(decision: Decision) -> bytes:
    values: dict[str, object] = {
        "format": 1,
        "id": decision.id,
        "kind": decision.kind.value,
        "case": decision.case,
        "about": decision.subjects,
        "by": decision.by,
        "made": decision.made.isoformat(),
        "reason": decision.reason,
    }
    if decision.seen:
        values["seen"] = [
            {"kind": a.kind.value, "step": a.step, "text": a.text} for a in decision.seen
        ]
    if decision.answered:
        values["answered"] = [dump_finding(finding) for finding in decision.answered]
    if decision.closure:
        closure = decision.closure
        values["closure"] = {
            "cause": closure.cause,
            "analysis": closure.analysis,
            "condition": closure.condition,
            "responsible": closure.responsible,
            "as-specified": closure.as_specified,
        }
    if decision.target:
        target = decision.target
        values["changes"] = [{"what": c.what, "old": c.old, "new": c.new} for c in decision.changes]
        values["to"] = {
            "case": target.case,
            "version": target.version,
            "fingerprint": target.fingerprint,
            "variant": target.variant,
            "campaign": target.campaign,
            "vehicle": target.equipment.vehicle,
            "configuration": target.equipment.configuration,
        }
        values["requirements"] = decision.requirements
    return dump_with_checksum(values)


def load_decisions(folder: EvidenceFolder) -> Decisions:
    """Raises InputError if one cannot be read."""
    decisions: list[Decision] = []
    problems: list[Diagnostic] = []
    for file in folder.toml_files(DECISIONS):
        try:
            decisions.append(_load(folder.read(file), folder.prefix + file))
        except InputError as failure:
            problems += failure.diagnostics
    if problems:
        raise InputError(*problems)
    return Decisions(decisions)


def _load(data: bytes, file: str) -> Decision:
    top = read_toml(data, file, "run-record")
    _require(top, ("id", "kind", "case", "about", "by", "made", "reason"))
    decision = Decision(
        kind=DecisionKind(top.choice("kind", list(DecisionKind)) or DecisionKind.REVIEWED),
        case=top.text("case"),
        subjects=top.texts("about"),
        by=top.text("by"),
        reason=top.text("reason"),
        made=_moment(top),
        target=_target(top.table("to")),
        requirements=top.table("requirements").all_of(str, ""),
        changes=tuple(
            Change(t.text("what"), t.text("old"), t.text("new")) for t in top.tables("changes")
        ),
        seen=tuple(_addition(table) for table in top.tables("seen")),
        answered=tuple(load_finding(table) for table in top.tables("answered")),
        closure=_closure(top.table("closure")),
        id=top.text("id"),
        file=file,
        is_edited=not has_right_checksum(top),
    )
    top.close()
    return decision


def _require(top: Table, keys: Sequence[str]) -> None:
    for key in keys:
        if not top.values.get(key):
            top.complain(key, f"the decision has no `{key}`", "restore the file from git")


def _moment(top: Table) -> datetime:
    try:
        moment = datetime.fromisoformat(top.text("made"))
    except ValueError:
        top.complain("made", "`made` is not a date with a time", "restore the file from git")
        return datetime.min
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _target(table: Table) -> Binding | None:
    if not table.values:
        return None
    return Binding(
        table.text("case"),
        table.text("version"),
        table.text("fingerprint"),
        table.text("variant"),
        table.text("campaign"),
        Equipment(table.text("vehicle"), table.text("configuration")),
    )


def _closure(table: Table) -> Closure | None:
    if not table.values:
        return None
    return Closure(
        table.text("cause"),
        table.text("analysis"),
        table.text("condition"),
        table.text("responsible"),
        table.get("as-specified", bool, False),
    )


def _addition(table: Table) -> Addition:
    kind = AdditionKind(table.choice("kind", list(AdditionKind), AdditionKind.TEXT.value))
    return Addition(kind, table.text("text"), table.text("step"))
