"""Turns each reference in a case into a link of one kind."""

from collections.abc import Iterator

from tcdsl.model.case import Case
from tcdsl.model.content import Element, Group, Item, Remark, State, Table, texts_of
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
    if place.optional or place.informative or isinstance(element, Remark | Table):
        return ""
    owner = place.owner or element
    return owner.key if isinstance(owner, Item | State) else ""


def _kind(element: Element, place: Place, checkpoint: str, checked: set[str]) -> LinkKind:
    aside = isinstance(element, Remark) or (isinstance(element, Group) and element.informative)
    if aside or place.informative or place.optional:
        return LinkKind.MENTIONED
    if checkpoint or (place.part == "description" and place.step in checked):
        return LinkKind.TESTED
    return LinkKind.LISTED if place.part == "flow" else LinkKind.MENTIONED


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
