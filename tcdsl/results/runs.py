"""One run of one case: the answers of its form, and all that they are bound to."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta

from tcdsl.model.keys import protocol_key, step_remark_key, step_time_key
from tcdsl.model.verdicts import Evidence
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import Attachment, EvidenceFile, Log
from tcdsl.results.flags import Flag
from tcdsl.results.handout import Handout
from tcdsl.results.returned.additions import Addition
from tcdsl.results.witness import Finding, Witness
from tcdsl.results.witness_records import Comparison

Answers = dict[str, str | float]

LOG_FIELDS = ("jru", "camcorder")


@dataclass(frozen=True, slots=True)
class Run:
    id: str
    """Eight hex digits that people can type. They never change."""
    case: str
    version: str
    fingerprint: str
    variant: str
    campaign: str
    equipment: Equipment
    evidence: Evidence
    answers: Answers
    """By key. Several ticks are separated by spaces; `?` starts what could not be read."""
    source: Attachment
    """The stored form."""
    additions: tuple[Addition, ...] = ()
    handout: Handout | None = field(default=None, repr=False)
    """None if the form carries none and its case has changed since."""
    attachments: tuple[Attachment, ...] = ()
    logs: tuple[Log, ...] = ()
    requirements: dict[str, str] | None = None
    """The texts that the lists had for the case when it was collected; None in format 1."""
    basis: dict[str, str] = field(default_factory=dict)
    """The definitions and settings of a scenario's run. Empty for a form, and in release 1."""
    passed_when_collected: bool = False
    file: str = ""
    """Its record, from the catalogue's root. Empty if it has none."""
    files: tuple[EvidenceFile, ...] = ()
    """What it rests on, as it is on the disk now."""
    faults: tuple[Flag, ...] = ()
    """What is wrong with its record and its files."""
    replaces: tuple[str, ...] = ()
    """The IDs of the unfinished forms that this one completes."""
    members: tuple["Run", ...] = ()
    """The runs that a decision has merged into this one."""
    witness: Witness | None = field(default=None, repr=False)
    """What the recording says. Of several, the last that covers the run, with every contradiction."""
    comparisons: tuple[Comparison, ...] = field(default=(), repr=False)
    """With recordings, the oldest first."""

    def compared(self, comparisons: Iterable[Comparison]) -> "Run":
        """The run with these comparisons in place of its own."""
        comparisons, witness = tuple(comparisons), None
        for comparison in comparisons:
            witness = comparison.witness.after(witness) if witness else comparison.witness
        return replace(self, comparisons=comparisons, witness=witness)

    @property
    def contradictions(self) -> list[Finding]:
        """Of all its comparisons: a later one takes none away."""
        found = (each for c in self.comparisons for each in c.witness.contradictions)
        return list(dict.fromkeys(found))

    @property
    def parts(self) -> tuple["Run", ...]:
        """One for each form that it consists of."""
        return self.members or (self,)

    def ticks(self, key: str) -> list[str]:
        """The answers to one question: none, one, or several that contradict each other."""
        return str(self.answers.get(key, "")).split()

    def protocol(self, name: str) -> str:
        return str(self.answers.get(protocol_key(name), ""))

    @property
    def date(self) -> date | None:
        with suppress(ValueError):
            if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", self.protocol("date")):
                return date.fromisoformat(self.protocol("date"))
        return None

    @property
    def time(self) -> str:
        """Of the start, in a form that sorts; empty if unknown."""
        return self.clock("start")

    @property
    def end(self) -> datetime | None:
        """None if the form does not tell. A time before the start is one of the next day."""
        return _end(self.date, self.time, self.protocol("end"))

    def clock(self, name: str) -> str:
        """A protocol field as `hh:mm` or `hh:mm:ss`; empty if it holds no such time."""
        return _clock(self.protocol(name))

    def step_remark(self, number: str) -> str:
        return str(self.answers.get(step_remark_key(number), ""))

    def step_time(self, number: str) -> str:
        """When the step was answered, as `hh:mm` or `hh:mm:ss`; empty if the form does not tell."""
        return _clock(str(self.answers.get(step_time_key(number), "")))

    def log_names(self) -> list[str]:
        """The files that the tester named, without the folders of the tester's machine."""
        names = []
        for log_field in LOG_FIELDS:
            for typed in re.split(r"[;\n]|, ", self.protocol(log_field)):
                path = typed.strip()
                if path.strip("-–/ "):
                    names.append(re.split(r"[\\/]", path)[-1] or path)
        return list(dict.fromkeys(names))


def _clock(text: str) -> str:
    return text if re.fullmatch(r"([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}", text) else ""


def dated_time(entry: str) -> datetime | None:
    """A time with its date, as a cab form gives it a day or more after the start."""
    try:
        return datetime.strptime(entry, "%Y-%m-%d %H:%M:%S")
    except ValueError:
        return None


def _end(day: date | None, start: str, entry: str) -> datetime | None:
    if dated := dated_time(entry):
        return dated
    if day is None or day == date.max or not _clock(entry):
        return None
    end = datetime.combine(day, time.fromisoformat(entry))
    if start and end.time() < time.fromisoformat(start):
        return end + timedelta(days=1)
    return end


def is_same_form(a: Run, b: Run) -> bool:
    """Also when the file was saved again, as the workbook of all cases is after every test."""
    return (
        (a.case, a.version, a.fingerprint, a.variant)
        == (b.case, b.version, b.fingerprint, b.variant)
        and a.source.ending == b.source.ending
        and a.evidence is b.evidence
        and a.answers == b.answers
        and a.basis == b.basis
        and a.additions == b.additions
        and (a.source.sha256 == b.source.sha256 or a.equipment == b.equipment)
    )
