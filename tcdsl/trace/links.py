"""Turns each reference in a case into a link of one kind."""

from collections.abc import Iterator
from typing import assert_never

from tcdsl.model.case import Case
from tcdsl.model.content import (
    Branch,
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
from tcdsl.model.link import Link, LinkKind
from tcdsl.model.text import Text
from tcdsl.model.walk import Place, Placed, is_checkpoint, loose_texts, walk_case


def links_of(case: Case, walked: list[Placed] | None = None) -> list[Link]:
    """`walked` spares the walk through the case, where the caller has made it."""
    placed = walked or list(walk_case(case))
    checked = {place.step for element, place in placed if is_checkpoint(element, place)}
    header = Place("header")
    links = [
        x for text in loose_texts(case) for x in _links(case, text, header, LinkKind.MENTIONED)
    ]
    for element, place in placed:
        for text in texts_of(element):
            if text.references:
                key = _checkpoint(element, place)
                links += _links(case, text, place, _kind(element, place, key, checked), key)
    return links


def _checkpoint(element: Element, place: Place) -> str:
    """The key of the checkpoint that the element is, or is a part of."""
    if place.optional or place.informative:
        return ""
    match element:
        case Remark() | Table():
            return ""
        case Item() | State():
            return (place.owner or element).key
        case Record() | Prose() | Group() | Branch() | OptionalPart():
            return place.owner.key if place.owner else ""
        case _:
            assert_never(element)


def _kind(element: Element, place: Place, checkpoint: str, checked: set[str]) -> LinkKind:
    aside = isinstance(element, Remark) or (isinstance(element, Group) and element.informative)
    if aside or place.informative or place.optional:
        return LinkKind.MENTIONED
    if checkpoint or (place.part == "description" and place.step in checked):
        return LinkKind.TESTED
    match place.part:
        case "flow":
            return LinkKind.LISTED
        case "header" | "condition" | "description" | "check" | "between" | "protocol":
            return LinkKind.MENTIONED
        case _:
            assert_never(place.part)


def _links(case: Case, text: Text, place: Place, kind: LinkKind, key: str = "") -> Iterator[Link]:
    for reference in text.references:
        own = kind
        if reference.aside:
            own = LinkKind.MENTIONED
        elif reference.partly and kind is LinkKind.TESTED:
            own = LinkKind.PARTLY
        yield Link(
            reference.requirement,
            reference.position,
            case.id,
            case.version,
            place.step,
            own,
            text.locate(reference.start, len(reference.requirement)),
            text.uses,
            key,
            place.conditions,
        )
