"""The nested content of a case as the flat lines of a form."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import assert_never

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.content import (
    Bounds,
    Branch,
    Condition,
    Content,
    Element,
    Group,
    Item,
    OptionalPart,
    Prose,
    Record,
    Remark,
    State,
    Table,
)
from tcdsl.model.keys import is_optional_key, record_key
from tcdsl.model.numbers import show_number
from tcdsl.model.verdicts import Answer
from tcdsl.writers.form.model import Field, FieldKind, Line, Lines, Option


@dataclass(frozen=True, slots=True)
class Wording:
    """Puts the model into the words of one language."""

    labels: Labels
    language: str
    values: Mapping[str, str]
    """What is filled in already, by key."""

    def filled(self, field: Field) -> Field:
        return replace(field, value=self.values[field.id]) if field.id in self.values else field

    def boxes(self, key: str, label: str, *answers: Answer) -> Field:
        options = tuple(Option(answer, self.labels[answer]) for answer in answers)
        return self.filled(Field(key, "boxes", label, options))

    def state_value(self, state: State) -> str:
        if state.aspect == "speed":
            return state.text.value
        value = f" {self.labels['or']} ".join(state.alternatives) or "–"
        return f"{value} {state.addition}".strip()

    def state(self, state: State) -> str:
        return f"{self.labels[state.aspect]} {self.state_value(state)}"

    def condition(self, condition: Condition) -> str:
        return f"{self.labels['only' if condition.present else 'not-with']} {condition.label}"

    def bounds(self, bounds: Bounds | None) -> str:
        limits = (("min", bounds.minimum), ("max", bounds.maximum)) if bounds else ()
        shown = ((name, show_number(v, self.language)) for name, v in limits if v is not None)
        return ", ".join(f"{self.labels[name]} {value}" for name, value in shown)

    def blank(self, record: Record) -> Field:
        kind: FieldKind = "number" if record.unit or record.bounds else "text"
        label = record.text.value or record.declaration.value
        bound = self.bounds(record.bounds)
        return self.filled(Field(record_key(record.name), kind, label, (), record.unit, bound))

    def lines(self, content: Content, depth: int = 0, informative: bool = False) -> Lines:
        return tuple(line for element in content for line in self._of(element, depth, informative))

    def own_line(self, element: Element, depth: int, informative: bool) -> Line:
        line = self._line(element, depth)
        return replace(line, informative=True) if informative else line

    def _of(self, element: Element, depth: int, informative: bool) -> Iterator[Line]:
        informative = informative or (isinstance(element, Group) and element.informative)
        yield self.own_line(element, depth, informative)
        if element.children:
            yield from self.lines(element.children, depth + indents(element, depth), informative)

    def _line(self, element: Element, depth: int) -> Line:
        match element:
            case Item():
                marker = "" if element.marker == "-" else element.marker
                return self._answered(element.key, element.text.value, depth, marker)
            case State():
                return self._answered(element.key, self.state(element), depth)
            case Group():
                return Line("heading", f"{element.text.value}:", depth)
            case Branch():
                text = self.condition(element.condition)
                field = (
                    self.boxes(element.key, text, Answer.DOES_NOT_APPLY) if element.key else None
                )
                return Line("condition", f"{text}:", depth, field=field)
            case OptionalPart():
                return Line("condition", f"{self.labels['optional']}:", depth)
            case Remark():
                return Line(
                    element.kind, element.text.value, depth, lead=f"{self.labels[element.kind]}:"
                )
            case Record():
                field = self.blank(element)
                return Line("blank", field.label.removesuffix(":") + ":", depth, field=field)
            case Table():
                rows = tuple(tuple(cell.value for cell in row) for row in element.rows)
                return Line("table", depth=depth, rows=rows)
            case Prose():
                return Line("text", element.text.value, depth)
            case _:
                assert_never(element)

    def _answered(self, key: str, text: str, depth: int, marker: str = "") -> Line:
        if not key:
            return Line("item", text, depth, marker)
        if is_optional_key(key):
            return Line(
                "item", text, depth, marker, field=self.boxes(key, text, Answer.SEEN, Answer.UNSEEN)
            )
        # Excel can mark a checkpoint nok, which its one box could not show.
        lead = (
            f"[{self.labels[Answer.NOK]}]" if Answer.NOK in self.values.get(key, "").split() else ""
        )
        return Line("checkpoint", text, depth, marker, lead, field=self.boxes(key, text, Answer.OK))


def indents(element: Element, depth: int) -> bool:
    """Items stand flush under a heading, unless that would hide its end."""
    if isinstance(element, Group):
        return depth > 0 or any(isinstance(child, Group) for child in element.children)
    return not isinstance(element, Prose)
