"""`catalogue.json`: the resolved model. Its schema is in `templates/schema/`."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, assert_never

from tcdsl.model.case import Case, Step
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
from tcdsl.model.fingerprint import fingerprint, image_digest
from tcdsl.model.keys import record_key, step_key
from tcdsl.model.link import Requirement
from tcdsl.resources import TEMPLATES
from tcdsl.trace.links import links_of

Json = dict[str, Any]

SCHEMA = "catalogue.schema.json"


def write_catalogue_json(
    title: str, cases: Iterable[Case], requirements: Mapping[str, Requirement]
) -> dict[str, bytes]:
    head = {"$schema": SCHEMA, "format": 1, "title": title}
    listed = [{"id": r.id, "text": r.text} for r in requirements.values()]
    # One case a line: compact, and still a diff shows which case changed.
    lines = ",\n".join(json.dumps(case_json(case), ensure_ascii=False) for case in cases)
    start = json.dumps(head | {"requirements": listed}, ensure_ascii=False)[:-1]
    return {
        "catalogue.json": f'{start}, "cases": [\n{lines}\n]}}\n'.encode(),
        SCHEMA: (TEMPLATES / "schema" / SCHEMA).read_bytes(),
    }


def case_json(case: Case) -> Json:
    return {
        "id": case.id,
        "version": case.version,
        "title": case.title.value,
        "status": case.status,
        "language": case.language,
        "baseline": case.baseline,
        "file": case.span.file,
        "fingerprint": fingerprint(case),
        "fields": [
            {"name": f.name, "text": f.value.text.value, "content": _content(f.value.children)}
            for f in case.fields
        ],
        "figures": [
            {"file": f.file.value, "caption": f.caption.value, "sha256": image_digest(f)}
            for f in case.figures
        ],
        "not_for": [_condition(condition) for condition in case.not_for],
        "notes": _content(case.remarks),
        "history": [
            {
                "version": r.version,
                "date": r.date and r.date.isoformat(),
                "steps": r.steps.value,
                "change": r.change.value,
            }
            for r in case.history
        ],
        "preconditions": _content(case.preconditions),
        "steps": [_step(step) for step in case.steps],
        "step_notes": [
            {
                "steps_before": sum(isinstance(r, Step) for r in case.procedure[:i]),
                "note": _element(row),
            }
            for i, row in enumerate(case.procedure)
            if isinstance(row, Remark)
        ],
        "postconditions": _content(case.postconditions),
        "protocol": _content(case.protocol),
        "flows": [{"title": f.title.value, "content": _content(f.content)} for f in case.flows],
        "links": [
            {"requirement": x.requirement, "position": x.position, "step": x.step, "kind": x.kind}
            for x in links_of(case)
        ],
    }


def _step(step: Step) -> Json:
    return {
        "number": step.number,
        "key": step_key(step.number),
        "description": _content(step.description),
        "checks": [
            {"interfaces": check.interfaces, "content": _content(check.content)}
            for check in step.checks
        ],
    }


def _condition(condition: Condition) -> Json:
    return {"feature": condition.feature, "present": condition.present, "label": condition.label}


def _bounds(bounds: Bounds | None) -> Json:
    return {"min": bounds.minimum, "max": bounds.maximum} if bounds else {}


def _content(content: Content) -> list[Json]:
    return [_element(element) for element in content]


def _element(element: Element) -> Json:
    own: Json
    match element:
        case Item():
            own = {
                "kind": "item",
                "text": element.text.value,
                "marker": element.marker,
                "key": element.key,
            }
        case State(aspect="speed"):
            own = {"kind": "speed", "text": element.text.value, "target": element.target}
            own |= {"key": element.key} | _bounds(element.bounds)
        case State():
            own = {"kind": element.aspect, "values": element.alternatives}
            own |= {"text": element.addition or None, "key": element.key}
        case Record():
            own = {"kind": "record", "name": element.name, "text": element.text.value}
            own |= {"unit": element.unit, "key": record_key(element.name)} | _bounds(element.bounds)
        case Remark():
            own = {"kind": element.kind, "text": element.text.value}
        case Prose():
            own = {"kind": "text", "text": element.text.value}
        case Table():
            own = {"kind": "table", "rows": [[cell.value for cell in row] for row in element.rows]}
        case Group():
            own = {
                "kind": "heading",
                "text": element.text.value,
                "informative": element.informative,
            }
        case Branch():
            own = {"kind": "if", "condition": _condition(element.condition), "key": element.key}
        case OptionalPart():
            own = {"kind": "optional"}
        case _:
            assert_never(element)
    own["content"] = _content(element.children) or None
    return {
        key: value for key, value in own.items() if value is not None and (value or key != "key")
    }
