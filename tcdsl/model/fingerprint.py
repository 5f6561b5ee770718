"""A hash of what the tester reads and does.

Forms and run records carry it, so what is hashed, and how, must never change.
"""

import hashlib
import json
from typing import assert_never

from tcdsl.model.case import Case, Figure, Image, Step
from tcdsl.model.content import (
    Branch,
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

SHORT = 8


def fingerprint(case: Case) -> str:
    essence = [
        case.id,
        case.title.value,
        _content(case.entries("goal")),
        [[image_digest(figure), figure.caption.value] for figure in case.figures],
        _content(case.remarks),
        _content(case.entries("scope")),
        [condition.label for condition in case.not_for],
        _content(case.preconditions),
        [_step(row) if isinstance(row, Step) else _element(row) for row in case.procedure],
        _content(case.postconditions),
        _content(case.protocol),
    ]
    return hashlib.sha256(json.dumps(essence, separators=(",", ":")).encode()).hexdigest()


def image_digest(figure: Figure) -> str:
    return digest_of_image(figure.image) if figure.image else ""


def digest_of_image(image: Image) -> str:
    data = image.data
    if image.format == "svg":
        # git gives an SVG file other line ends on Windows.
        data = data.replace(b"\r\n", b"\n")
    return hashlib.sha256(data).hexdigest()


def _step(step: Step) -> object:
    checks = [[check.interfaces or [], _content(check.content)] for check in step.checks]
    return ["step", step.number, _content(step.description), checks]


def _content(content: Content) -> object:
    return [_element(element) for element in content]


def _element(element: Element) -> object:
    own: list[object]
    match element:
        case Item():
            own = ["item", element.marker, element.text.value]
        case State(aspect="speed"):
            own = ["speed", element.text.value]
        case State():
            own = [element.aspect, element.alternatives, element.addition]
        case Record():
            bounds = element.bounds and [element.bounds.minimum, element.bounds.maximum]
            own = ["record", element.name, element.text.value, element.unit, bounds]
        case Remark():
            own = [element.kind, element.text.value]
        case Prose():
            own = ["text", element.text.value]
        case Table():
            own = ["table", [[cell.value for cell in row] for row in element.rows]]
        case Group():
            own = ["heading", element.text.value]
        case Branch():
            own = ["if", element.condition.present, element.condition.label]
        case OptionalPart():
            own = ["optional"]
        case _:
            assert_never(element)
    return [*own, _content(element.children)]
