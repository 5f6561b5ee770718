"""A resolved case as JSON values, and back.

Forms and results store these values, so a name here never changes, whatever the model calls it.
Places in the source are not stored, and of a picture only its digest.
"""

from collections.abc import Mapping
from datetime import date
from typing import Any, assert_never

from tcdsl.model.case import Case, Check, Figure, Flow, HeaderField, Image, Revision, Step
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
from tcdsl.model.diagnostic import Span
from tcdsl.model.fingerprint import image_digest
from tcdsl.model.text import Reference, Text

Json = dict[str, Any]

_NOWHERE = Span("")


def store_case(case: Case) -> Json:
    return {
        "id": case.id,
        "title": _store_text(case.title),
        "version": case.version,
        "status": case.status,
        "language": case.language,
        "baseline": case.baseline,
        "fields": [
            [field.name, _store_element(field.value), field.custom] for field in case.fields
        ],
        "figures": [[f.file.value, _store_text(f.caption), image_digest(f)] for f in case.figures],
        "not-for": [_store_condition(condition) for condition in case.not_for],
        "remarks": _store_content(case.remarks),
        "history": [_store_revision(revision) for revision in case.history],
        "preconditions": _store_content(case.preconditions),
        "procedure": [_store_row(row) for row in case.procedure],
        "postconditions": _store_content(case.postconditions),
        "protocol": _store_content(case.protocol),
        "flows": [[_store_text(flow.title), _store_content(flow.content)] for flow in case.flows],
    }


def _store_text(text: Text) -> object:
    if not text.references:
        return text.value
    references = [[r.requirement, r.position, r.start, r.partly, r.aside] for r in text.references]
    return [text.value, references]


def _store_condition(condition: Condition) -> object:
    return [condition.feature, condition.present, condition.label]


def _store_bounds(bounds: Bounds | None) -> object:
    return None if bounds is None else [bounds.minimum, bounds.maximum]


def _store_revision(revision: Revision) -> object:
    day = revision.date.isoformat() if revision.date else None
    return [revision.version, day, _store_text(revision.steps), _store_text(revision.change)]


def _store_row(row: Step | Remark) -> Json:
    if isinstance(row, Remark):
        return _store_element(row)
    return {
        "kind": "step",
        "number": row.number,
        "content": _store_content(row.description),
        "checks": [[check.interfaces, _store_content(check.content)] for check in row.checks],
    }


def _store_content(content: Content) -> list[Json]:
    return [_store_element(element) for element in content]


def _store_element(element: Element) -> Json:
    stored: Json
    match element:
        case Item():
            stored = {"kind": "item", "marker": element.marker, "key": element.key}
        case State():
            stored = {
                "kind": element.aspect,
                "alternatives": element.alternatives,
                "addition": element.addition,
                "bounds": _store_bounds(element.bounds),
                "target": element.target,
                "key": element.key,
            }
        case Record():
            stored = {
                "kind": "record",
                "name": element.name,
                "declaration": element.declaration.value,
                "unit": element.unit,
                "bounds": _store_bounds(element.bounds),
            }
        case Remark():
            stored = {"kind": element.kind}
        case Prose():
            stored = {"kind": "text"}
        case Table():
            rows = [[_store_text(cell) for cell in row] for row in element.rows]
            stored = {"kind": "table", "rows": rows}
        case Group():
            stored = {"kind": "heading", "informative": element.informative}
        case Branch():
            condition = _store_condition(element.condition)
            stored = {"kind": "if", "condition": condition, "key": element.key}
        case OptionalPart():
            stored = {"kind": "optional"}
        case _:
            assert_never(element)
    if not isinstance(element, Table | Branch | OptionalPart):
        stored["text"] = _store_text(element.text)
    if element.children:
        stored["content"] = _store_content(element.children)
    return stored


def figure_digests(stored: Json) -> list[str]:
    return [str(digest) for _, _, digest in stored["figures"]]


def restore_case(stored: Json, images: Mapping[str, Image]) -> Case:
    """A figure whose digest is not among the `images` has no image.

    Raises ValueError, TypeError or LookupError if the values are not those of `store_case`.
    """
    return Case(
        id=stored["id"],
        span=_NOWHERE,
        title=_text(stored["title"]),
        version=stored["version"],
        status=stored["status"],
        language=stored["language"],
        baseline=stored["baseline"],
        fields=tuple(
            HeaderField(name, Prose(_text(value["text"]), _children(value)), custom)
            for name, value, custom in stored["fields"]
        ),
        figures=tuple(
            Figure(_text(file), _text(caption), images.get(digest))
            for file, caption, digest in stored["figures"]
        ),
        not_for=tuple(Condition(*condition) for condition in stored["not-for"]),
        remarks=tuple(_remark(remark) for remark in stored["remarks"]),
        history=tuple(_revision(*revision) for revision in stored["history"]),
        preconditions=_content(stored["preconditions"]),
        procedure=tuple(_row(row) for row in stored["procedure"]),
        postconditions=_content(stored["postconditions"]),
        protocol=_content(stored["protocol"]),
        flows=tuple(Flow(_text(title), _content(content)) for title, content in stored["flows"]),
        version_span=_NOWHERE,
        intact=True,
    )


def _text(stored: Any) -> Text:
    if isinstance(stored, str):
        return Text(stored, _NOWHERE)
    value, references = stored
    return Text(value, _NOWHERE, references=tuple(Reference(*fields) for fields in references))


def _bounds(stored: Any) -> Bounds | None:
    return None if stored is None else Bounds(*stored)


def _revision(version: str, day: str | None, steps: Any, change: Any) -> Revision:
    parsed = date.fromisoformat(day) if day else None
    return Revision(version, parsed, _text(steps), _text(change), _NOWHERE)


def _row(stored: Json) -> Step | Remark:
    if stored["kind"] != "step":
        return _remark(stored)
    checks = []
    for interfaces, content in stored["checks"]:
        names = None if interfaces is None else tuple(interfaces)
        checks.append(Check(names, _content(content), _NOWHERE))
    return Step(stored["number"], _children(stored), tuple(checks), _NOWHERE)


def _remark(stored: Json) -> Remark:
    return Remark(stored["kind"], _text(stored["text"]), _children(stored))


def _children(stored: Json) -> Content:
    return _content(stored.get("content", []))


def _content(stored: list[Json]) -> Content:
    return tuple(_element(element) for element in stored)


def _element(stored: Json) -> Element:
    match stored["kind"]:
        case "item":
            return Item(_text(stored["text"]), _children(stored), stored["marker"], stored["key"])
        case "level" | "mode" | "speed":
            return State(
                stored["kind"],
                _text(stored["text"]),
                _children(stored),
                tuple(stored["alternatives"]),
                stored["addition"],
                _bounds(stored["bounds"]),
                stored["target"],
                stored["key"],
            )
        case "record":
            return Record(
                stored["name"],
                _text(stored["text"]),
                _text(stored["declaration"]),
                _children(stored),
                stored["unit"],
                _bounds(stored["bounds"]),
            )
        case "note" | "caution":
            return _remark(stored)
        case "text":
            return Prose(_text(stored["text"]), _children(stored))
        case "table":
            rows = tuple(tuple(_text(cell) for cell in row) for row in stored["rows"])
            return Table(rows, _children(stored))
        case "heading":
            return Group(_text(stored["text"]), _children(stored), stored["informative"])
        case "if":
            return Branch(Condition(*stored["condition"]), _children(stored), stored["key"])
        case "optional":
            return OptionalPart(_children(stored))
    raise ValueError(f"`{stored['kind']}` is no kind of content")
