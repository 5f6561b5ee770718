"""A form with no layout: rows, labels, and the boxes and blanks with their stable IDs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from textwrap import shorten, wrap
from typing import Literal, NamedTuple

from tcdsl.catalogue.house_style import Labels
from tcdsl.catalogue.settings import BlankKind
from tcdsl.model.case import Figure
from tcdsl.model.fingerprint import SHORT
from tcdsl.model.keys import OPTION_MARK
from tcdsl.model.stamp import Stamp

_LONGEST_NOTE_LINE = 1200
"""Characters that fit on a page, in the column of the description."""


class Option(NamedTuple):
    answer: str
    label: str


FieldKind = Literal["boxes", "list"] | BlankKind


@dataclass(frozen=True, slots=True)
class Field:
    """Boxes, if its kind is `boxes`; otherwise a blank."""

    id: str
    kind: FieldKind
    label: str
    options: tuple[Option, ...] = ()
    unit: str = ""
    bound: str = ""
    value: str = ""

    def box(self, option: Option) -> str:
        return f"{self.id}{OPTION_MARK}{option.answer}"

    @property
    def suffix(self) -> str:
        return f"{self.unit} ({self.bound})".strip() if self.bound else self.unit


LineKind = Literal[
    "interface",
    "heading",
    "condition",
    "checkpoint",
    "item",
    "text",
    "note",
    "caution",
    "blank",
    "table",
]


@dataclass(frozen=True, slots=True)
class Line:
    kind: LineKind
    text: str = ""
    depth: int = 0
    marker: str = ""
    """An item's own number, such as `a)`; empty for a bullet."""
    lead: str = ""
    """A label before the text: "Hinweis:"."""
    new: bool = False
    informative: bool = False
    field: Field | None = None
    rows: tuple[tuple[str, ...], ...] = ()

    @property
    def full_text(self) -> str:
        return " ".join(filter(None, (self.marker, self.lead, self.text)))


Lines = tuple[Line, ...]


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    lines: Lines
    field: Field | None = None
    figure: Figure | None = None


@dataclass(frozen=True, slots=True)
class StepRow:
    """Without a number, a note or caution across the whole table."""

    number: str
    description: Lines
    interfaces: tuple[str, ...] = ()
    checks: Lines = ()
    verdict: Field | None = None
    remark: Field | None = None
    time: Field | None = None
    """The time of day at which the step was answered."""
    gone: tuple[str, ...] = ()
    """What the step before listed at this step's interfaces, and this one does not."""
    photo: Figure | None = None
    """In a transcript, in a row without a number that follows the photo's step."""

    @property
    def notes(self) -> tuple[Field, ...]:
        """The blanks for time and remark, in reading order."""
        return tuple(field for field in (self.time, self.remark) if field)

    @property
    def written_notes(self) -> Lines:
        """What a transcript shows in place of those blanks. A long remark takes several lines."""
        lines = []
        for field in self.notes:
            label = f"{field.label}:"
            for paragraph in field.value.splitlines():
                for part in wrap(paragraph, _LONGEST_NOTE_LINE, break_on_hyphens=False):
                    lines.append(Line("blank", label, field=replace(field, value=part)))
                    label = ""
        return tuple(lines)


@dataclass(frozen=True, slots=True)
class ProtocolGroup:
    heading: str
    fields: tuple[Field, ...]
    lines: Lines = ()


@dataclass(frozen=True, slots=True)
class Grid:
    title: str
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class FlowBlock:
    title: str
    columns: tuple[Lines, ...]


@dataclass(frozen=True, slots=True)
class Form:
    name: str
    title: str
    stamp: Stamp
    labels: Labels
    author: str
    document_id: str
    date: date
    """Of the version, never of the build."""
    mark: str
    """Printed on every page: "ENTWURF"."""
    header: tuple[Row, ...]
    history: Grid
    preconditions: tuple[Row, ...]
    procedure: tuple[StepRow, ...]
    postconditions: tuple[Row, ...]
    result: Field
    protocol: tuple[ProtocolGroup, ...]
    closing: tuple[Row, ...]
    signers: tuple[str, ...]
    references: Grid
    flows: tuple[FlowBlock, ...]
    handout: str = ""
    """What it was made from, packed. A form that can be filled in carries this unseen."""
    transcript: bool = False
    """It shows the answers of a run, and is not there to be filled in."""

    @property
    def language(self) -> str:
        return self.stamp.language

    @property
    def foot(self) -> tuple[str, str]:
        """What stands left and right of the page number."""
        document = (
            f"{self.labels['document-id']}: {self.document_id} · " if self.document_id else ""
        )
        short = f"{self.labels['fingerprint']} {self.stamp.fingerprint[:SHORT]}"
        return document + short, shorten(self.author, 80, placeholder=" …")

    def fields(self) -> Iterator[Field]:
        """In reading order."""
        yield from _of_rows((*self.header, *self.preconditions))
        for step in self.procedure:
            yield from (*_of_lines(step.description), *step.notes, *_of_lines(step.checks))
            if step.verdict:
                yield step.verdict
        yield from _of_rows(self.postconditions)
        yield self.result
        for group in self.protocol:
            yield from (*group.fields, *_of_lines(group.lines))
        yield from _of_rows(self.closing)
        for flow in self.flows:
            yield from _of_lines(sum(flow.columns, ()))


def with_notes_as_lines(form: Form) -> Form:
    """A transcript whose steps end in what was noted, and have no blanks for it. Others stay."""
    if not form.transcript:
        return form
    steps = (replace(s, description=s.description + s.written_notes) for s in form.procedure)
    return without_step_notes(replace(form, procedure=tuple(steps)))


def without_step_notes(form: Form) -> Form:
    """As the forms of format 1 are."""
    steps = (replace(step, remark=None, time=None) for step in form.procedure)
    return replace(form, procedure=tuple(steps))


def _of_lines(lines: Lines) -> Iterator[Field]:
    return (line.field for line in lines if line.field)


def _of_rows(rows: tuple[Row, ...]) -> Iterator[Field]:
    for row in rows:
        if row.field:
            yield row.field
        yield from _of_lines(row.lines)
