"""A test case with all reuse resolved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from tcdsl.model.content import Condition, Content, Prose, Remark
from tcdsl.model.diagnostic import Label, Span
from tcdsl.model.evidence_source import EvidenceSource
from tcdsl.model.expectation import Expectation
from tcdsl.model.text import Text

Status = Literal["draft", "released", "withdrawn"]

PRECONDITIONS = "preconditions"
POSTCONDITIONS = "postconditions"


@dataclass(frozen=True, slots=True)
class Check:
    interfaces: tuple[str, ...] | None
    """Empty where the author wrote `-`, None where the author wrote nothing."""
    content: Content
    span: Span = field(compare=False)
    uses: tuple[Label, ...] = field(default=(), compare=False)


@dataclass(frozen=True, slots=True)
class Step:
    number: str
    description: Content
    checks: tuple[Check, ...]
    span: Span = field(compare=False)
    uses: tuple[Label, ...] = field(default=(), compare=False)
    """The `use` lines that brought a block's step into the case, innermost first."""


@dataclass(frozen=True, slots=True)
class Revision:
    """A row of the history."""

    version: str
    date: date | None
    steps: Text
    change: Text
    span: Span = field(compare=False)


@dataclass(frozen=True, slots=True)
class Image:
    format: Literal["png", "jpg", "svg"]
    data: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class Figure:
    file: Text
    caption: Text
    image: Image | None
    """None only beside an error."""


@dataclass(frozen=True, slots=True)
class Flow:
    title: Text
    content: Content


@dataclass(frozen=True, slots=True)
class HeaderField:
    """A descriptive field, by its English keyword or by the name that the catalogue declares."""

    name: str
    value: Prose
    custom: bool = False


@dataclass(frozen=True, slots=True)
class Case:
    id: str
    span: Span = field(compare=False)
    title: Text
    version: str
    status: Status | None
    language: str
    baseline: int | None
    fields: tuple[HeaderField, ...]
    figures: tuple[Figure, ...]
    not_for: tuple[Condition, ...]
    remarks: tuple[Remark, ...]
    history: tuple[Revision, ...]
    preconditions: Content
    procedure: tuple[Step | Remark, ...]
    postconditions: Content
    protocol: Content
    flows: tuple[Flow, ...]
    version_span: Span = field(compare=False)
    intact: bool = field(compare=False)
    """False when an error kept some of its lines out of the model."""
    expectations: Mapping[tuple[str, str], Expectation] = field(default_factory=dict, compare=False)
    """What `evidence` says, by step (or `preconditions`, `postconditions`) and `sentence_of`."""
    evidence_sources: Mapping[tuple[str, str], EvidenceSource] = field(
        default_factory=dict, compare=False
    )
    """Under the same keys as `expectations`."""

    @property
    def name(self) -> str:
        """The page header, and the stem of every file written for the case."""
        return f"{self.id}_v{self.version}"

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(row for row in self.procedure if isinstance(row, Step))

    def checks(self) -> Iterator[Check]:
        for step in self.steps:
            yield from step.checks

    def entries(self, name: str) -> tuple[Prose, ...]:
        return tuple(f.value for f in self.fields if f.name == name and not f.custom)

    def values(self, name: str) -> tuple[str, ...]:
        return tuple(entry.text.value for entry in self.entries(name))
