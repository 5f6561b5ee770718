"""A case as one vehicle meets it."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import replace

from tcdsl.model.case import Case, Step
from tcdsl.model.content import Branch, Content, Element, Group, OptionalPart
from tcdsl.model.fingerprint import SHORT, fingerprint
from tcdsl.model.stamp import Stamp
from tcdsl.model.walk import walk_case
from tcdsl.results.campaign import DEFAULT, Campaign


def for_vehicle(case: Case, features: Mapping[str, bool]) -> Case:
    """Without the branches that do not apply. Every key stays what it is in the whole case."""
    if not features:
        return case

    def resolved(content: Content) -> Content:
        return tuple(element for whole in content for element in _resolved(whole))

    def _resolved(element: Element) -> Iterator[Element]:
        if isinstance(element, Branch) and element.condition.feature in features:
            if features[element.condition.feature] == element.condition.present:
                yield from resolved(element.children)
        elif isinstance(element, Branch | Group | OptionalPart) and element.children:
            if children := resolved(element.children):
                yield replace(element, children=children)
        else:
            yield element

    def step(row: Step) -> Step:
        checks = tuple(replace(check, content=resolved(check.content)) for check in row.checks)
        return replace(row, description=resolved(row.description), checks=checks)

    return replace(
        case,
        preconditions=resolved(case.preconditions),
        procedure=tuple(step(row) if isinstance(row, Step) else row for row in case.procedure),
        postconditions=resolved(case.postconditions),
    )


def variant_of(case: Case, features: Mapping[str, bool]) -> str:
    """Which branches a vehicle's form shows, as a hash; empty if none was resolved."""
    if not features:
        return ""
    shown: list[bool | None] = []
    for element, _ in walk_case(case):
        if isinstance(element, Branch):
            has = features.get(element.condition.feature)
            shown.append(None if has is None else has == element.condition.present)
    if all(is_shown is None for is_shown in shown):
        return ""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:SHORT]


def stamp_of(case: Case, campaign: Campaign) -> Stamp:
    name = "" if campaign == DEFAULT else campaign.name
    variant = variant_of(case, campaign.features)
    return Stamp(case.id, case.version, fingerprint(case), case.language, name, variant)
