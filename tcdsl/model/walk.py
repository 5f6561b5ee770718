"""Every element of a case, with what its surroundings make of it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, assert_never

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case, Step
from tcdsl.model.content import (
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
    texts_of,
)
from tcdsl.model.text import Text

Part = Literal["header", "condition", "description", "check", "between", "protocol", "flow"]


class Place(NamedTuple):
    part: Part
    step: str = ""
    """A step's number, `preconditions`, `postconditions`, or empty."""
    interfaces: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
    branches: tuple[Branch, ...] = ()
    optional: bool = False
    informative: bool = False
    """Under a note or a heading "for information"."""
    owner: Item | State | None = None
    """The outermost item or field that this element stands under."""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return tuple(branch.condition for branch in self.branches)


Placed = tuple[Element, Place]


def walk(content: Content, place: Place) -> Iterator[Placed]:
    for element in content:
        yield element, place
        if element.children:
            yield from walk(element.children, _inside(element, place))


def _inside(element: Element, place: Place) -> Place:
    match element:
        case Group():
            return place._replace(
                headings=(*place.headings, element.text.value),
                informative=place.informative or element.informative,
            )
        case Branch():
            return place._replace(branches=(*place.branches, element))
        case OptionalPart():
            return place._replace(optional=True)
        case Remark():
            return place._replace(informative=True)
        case Item() | State():
            return place if place.owner else place._replace(owner=element)
        case Record() | Prose() | Table():
            return place
        case _:
            assert_never(element)


def walk_step(step: Step) -> Iterator[Placed]:
    yield from walk(step.description, Place("description", step.number))
    for check in step.checks:
        yield from walk(check.content, Place("check", step.number, check.interfaces or ()))


def walk_case(case: Case) -> Iterator[Placed]:
    yield from walk(tuple(f.value for f in case.fields) + case.remarks, Place("header"))
    yield from walk(case.preconditions, Place("condition", PRECONDITIONS))
    for row in case.procedure:
        yield from walk_step(row) if isinstance(row, Step) else walk((row,), Place("between"))
    yield from walk(case.postconditions, Place("condition", POSTCONDITIONS))
    yield from walk(case.protocol, Place("protocol"))
    for flow in case.flows:
        yield from walk(flow.content, Place("flow"))


def is_checkpoint(element: Element, place: Place) -> bool:
    return isinstance(element, (Item, State)) and bool(element.key) and not place.optional


def loose_texts(case: Case) -> Iterator[Text]:
    """The texts that belong to no element."""
    yield case.title
    yield from (figure.caption for figure in case.figures)
    for revision in case.history:
        yield revision.steps
        yield revision.change
    yield from (flow.title for flow in case.flows)


def all_texts(case: Case) -> Iterator[Text]:
    yield from loose_texts(case)
    for element, _ in walk_case(case):
        yield from texts_of(element)


def features_of(case: Case) -> set[str]:
    branches = (element for element, _ in walk_case(case) if isinstance(element, Branch))
    return {c.feature for c in (*case.not_for, *(branch.condition for branch in branches))}
