"""A resolved case as plain text, part by part: what `diff` compares."""

from collections.abc import Iterator
from typing import assert_never

from tcdsl.language.keywords import spell
from tcdsl.model.case import Case, Step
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
    texts_of,
)
from tcdsl.model.fingerprint import SHORT, image_digest
from tcdsl.model.header_fields import HEADER_FIELDS
from tcdsl.model.numbers import show_number
from tcdsl.model.text import Text
from tcdsl.model.walk import Place, walk


def step_text(step: Step, language: str) -> str:
    lines = list(_lines(step.description, language))
    for check in step.checks:
        lines.append(f"{spell('check', language)} {', '.join(check.interfaces or ()) or '-'}")
        lines += _lines(check.content, language, 1)
    return "\n".join(lines)


def part_texts(case: Case, language: str) -> dict[str, str]:
    """Everything but the steps, by keyword. `paperwork` is no part of the content."""
    header = list(_header_lines(case, language, paperwork=False))
    paperwork = list(_header_lines(case, language, paperwork=True))
    paperwork += (
        f"| {r.version} | {r.date or ''} | {r.steps.value} | {r.change.value} |"
        for r in case.history
    )
    between, after = [], "0"
    for row in case.procedure:
        if isinstance(row, Step):
            after = row.number
        else:
            between += [f"{spell('step', language)} {after} →", *_lines((row,), language, 1)]
    flows = [
        line for flow in case.flows for line in (flow.title.value, *_lines(flow.content, language))
    ]
    parts = {
        "testcase": [*header, *_lines(case.remarks, language)],
        "preconditions": _lines(case.preconditions, language),
        "note": between,
        "postconditions": _lines(case.postconditions, language),
        "protocol": _lines(case.protocol, language),
        "flow": flows,
        "paperwork": paperwork,
    }
    return {name: "\n".join(lines) for name, lines in parts.items()}


def texts_in_part(case: Case, part: str, step: str = "") -> Iterator[Text]:
    """Yields the texts of the step with this number, or of one of the parts of `part_texts`."""
    content: Content = ()
    match part:
        case "step":
            for row in case.steps:
                if row.number == step:
                    content += row.description
                    for check in row.checks:
                        content += check.content
        case "testcase":
            yield case.title
            yield from (figure.caption for figure in case.figures)
            content = (*_field_values(case, paperwork=False), *case.remarks)
        case "paperwork":
            for revision in case.history:
                yield from (revision.steps, revision.change)
            content = _field_values(case, paperwork=True)
        case "note":
            content = tuple(row for row in case.procedure if isinstance(row, Remark))
        case "flow":
            for flow in case.flows:
                yield flow.title
                content += flow.content
        case "preconditions" | "postconditions" | "protocol":
            content = getattr(case, part)
        case _:
            raise LookupError(f"a case has no part {part}")
    for element, _ in walk(content, Place("header")):
        yield from texts_of(element)


def _field_values(case: Case, *, paperwork: bool) -> Content:
    return tuple(entry.value for entry in case.fields if _is_paperwork(entry.name) == paperwork)


def _header_lines(case: Case, language: str, *, paperwork: bool) -> Iterator[str]:
    """The fields that are paperwork, or those that are not."""

    def interpreted(*fields: tuple[str, object]) -> Iterator[str]:
        for name, value in fields:
            if value and _is_paperwork(name) == paperwork:
                yield f"{spell(name, language)}: {value}"

    yield from interpreted(
        ("testcase", case.id),
        ("title", case.title.value),
        ("baseline", case.baseline),
        ("version", case.version),
        ("status", case.status and spell(case.status, language)),
    )
    for entry in sorted(case.fields, key=lambda entry: entry.name):
        if _is_paperwork(entry.name) == paperwork:
            name = entry.name if entry.custom else spell(entry.name, language)
            yield f"{name}: {entry.value.text.value}"
            yield from _lines(entry.value.children, language, 1)
    for figure in case.figures:
        picture = f"[{image_digest(figure)[:SHORT]}] {figure.caption.value}"
        yield from interpreted(("figure", picture))
    yield from interpreted(("not-for", ", ".join(condition.label for condition in case.not_for)))


def _is_paperwork(name: str) -> bool:
    return name in HEADER_FIELDS and HEADER_FIELDS[name].paperwork


def _lines(content: Content, language: str, depth: int = 0) -> Iterator[str]:
    for element in content:
        for line in _text(element, language).split("\n"):
            yield "  " * depth + line
        yield from _lines(element.children, language, depth + 1)


def _text(element: Element, language: str) -> str:
    match element:
        case Item():
            return f"{element.marker} {element.text.value}"
        case State(aspect="speed"):
            return f"{spell('speed', language)}: {element.text.value.strip()}"
        case State():
            codes = f" {spell('or', language)} ".join(element.alternatives) or "-"
            value = f"{codes} {element.addition}"
            return f"{spell(element.aspect, language)}: {value.strip()}"
        case Record():
            words = [spell("record", language), element.declaration.value]
            if element.unit:
                words.append(f"[{element.unit}]")
            if bounds := element.bounds:
                limits = (("min.", bounds.minimum), ("max.", bounds.maximum))
                words += (
                    f"{name} {show_number(value)}" for name, value in limits if value is not None
                )
            return f"{' '.join(words)}: {element.text.value}"
        case Remark():
            return f"{spell(element.kind, language)}: {element.text.value}"
        case Prose():
            return element.text.value
        case Table():
            return "\n".join(
                f"| {' | '.join(cell.value for cell in row)} |" for row in element.rows
            )
        case Group():
            return f"{element.text.value}:"
        case Branch():
            condition = element.condition
            negation = "" if condition.present else f" {spell('not', language)}"
            return f"{spell('if', language)}{negation} {condition.label}"
        case OptionalPart():
            return spell("optional", language)
        case _:
            assert_never(element)
