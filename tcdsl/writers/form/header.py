"""The rows at the top of a form, as the table of header fields lists them."""

from collections.abc import Iterator
from dataclasses import replace

from tcdsl.model.case import Case
from tcdsl.model.header_fields import HEADER_FIELDS, FieldDefinition, OnForm
from tcdsl.writers.form.lines import Wording
from tcdsl.writers.form.model import Line, Lines, Row

_CUSTOM_FIELDS_BEFORE = "goal"


def header_rows(case: Case, wording: Wording) -> Iterator[Row]:
    for definition in HEADER_FIELDS.values():
        if definition.name == _CUSTOM_FIELDS_BEFORE:
            for field in case.fields:
                if field.custom:
                    yield Row(field.name, wording.lines((field.value,)))
        if definition.on_form in (OnForm.IF_STATED, OnForm.ALWAYS):
            yield from _rows_of(definition, case, wording)


def _rows_of(definition: FieldDefinition, case: Case, wording: Wording) -> Iterator[Row]:
    label = wording.labels[definition.name]
    if definition.name == "figure" and case.figures:
        for figure in case.figures:
            yield Row(label, _plain(figure.caption.value), figure=figure)
        return
    if definition.interpreted:
        lines = _interpreted_lines(definition.name, case, wording)
        placeholder = wording.labels["none"]
    else:
        lines = wording.lines(case.entries(definition.name))
        placeholder = "–"
    if lines:
        yield Row(label, lines)
    elif definition.on_form is OnForm.ALWAYS:
        yield Row(label, _plain(placeholder))


def _interpreted_lines(name: str, case: Case, wording: Wording) -> Lines:
    match name:
        case "id":
            return _plain(case.id)
        case "title":
            return _plain(case.title.value)
        case "version":
            return _plain(case.version)
        case "status":
            return _plain(wording.labels[case.status] if case.status else "")
        case "baseline":
            return _plain(str(case.baseline or ""))
        case "figure":
            return _plain(*(figure.caption.value for figure in case.figures))
        case "not-for":
            return _plain(*(condition.label for condition in case.not_for))
        case "notes":
            return tuple(_without_note_label(line) for line in wording.lines(case.remarks))
        case _:
            raise NotImplementedError(f"the form has no row for the header field {name}")


def _without_note_label(line: Line) -> Line:
    """The row's label says that these are notes; a caution still says what it is."""
    if line.kind == "note" and not line.depth:
        return replace(line, kind="text", lead="")
    return line


def _plain(*texts: str) -> Lines:
    return tuple(Line("text", text) for text in texts if text)
