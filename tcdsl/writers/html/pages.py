"""A form as the screens of the cab form, in the plain data that its script draws."""

import base64

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.writers.form.model import Field, Form, Grid, Line, Lines, Row, StepRow

Page = dict[str, object]

_MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png", "jpg": "image/jpeg"}


def pages_of(form: Form) -> list[Page]:
    """The case, its start conditions, each step, the end state, the protocol and the verdict."""
    labels = form.labels
    about = [*form.header, _grid(form.history), _grid(form.references)]
    about += [Row(flow.title, sum(flow.columns, ())) for flow in form.flows]
    protocol = []
    for group in form.protocol:
        blanks = tuple(Line("blank", field.label, field=field) for field in group.fields)
        protocol.append(Row(group.heading, blanks + group.lines))
    steps, last_notes = _steps(form)
    return [
        _page("about", "about", labels["form-title"], about),
        _page("conditions", PRECONDITIONS, labels[PRECONDITIONS], list(form.preconditions)),
        *steps,
        _page("conditions", POSTCONDITIONS, labels[POSTCONDITIONS], list(form.postconditions))
        | {"before": _lines(last_notes)},
        _page("protocol", "protocol", labels["protocol"], protocol),
        _page("result", "result", labels["result"], list(form.closing))
        | {"verdict": _values(form.result)},
    ]


def _page(kind: str, id: str, title: str, rows: list[Row]) -> Page:
    return {"kind": kind, "id": id, "title": title, "before": [], "rows": [_row(r) for r in rows]}


def _steps(form: Form) -> tuple[list[Page], Lines]:
    """A note between steps goes to the step after it. Also returns those after the last step."""
    pages = []
    notes: Lines = ()
    for row in form.procedure:
        if row.verdict is None:
            notes += row.description
        else:
            pages.append(_step(row, notes) | {"title": row.verdict.label})
            notes = ()
    return pages, notes


def _step(row: StepRow, notes: Lines) -> Page:
    assert row.verdict and row.remark and row.time
    checks = row.checks
    if len(row.interfaces) == 1:
        checks = (Line("interface", row.interfaces[0]), *checks)
    return {
        "kind": "step",
        "id": row.number,
        "before": _lines(notes),
        "description": _lines(row.description),
        "checks": _lines(checks),
        "gone": row.gone,
        "verdict": _values(row.verdict),
        "remark": row.remark.id,
        "time": row.time.id,
    }


def _grid(grid: Grid) -> Row:
    if not grid.rows:
        return Row(grid.title, (Line("text", "–"),))
    return Row(grid.title, (Line("table", rows=(grid.head, *grid.rows)),))


def _row(row: Row) -> dict[str, object]:
    shown: dict[str, object] = {"label": row.label, "lines": _lines(row.lines)}
    if row.field:
        shown["field"] = _values(row.field)
    if row.figure and row.figure.image:
        image = row.figure.image
        data = base64.b64encode(image.data).decode()
        shown["figure"] = f"data:{_MEDIA_TYPES[image.format]};base64,{data}"
    return shown


def _lines(lines: Lines) -> list[dict[str, object]]:
    return [_line(line) for line in lines]


def _line(line: Line) -> dict[str, object]:
    """Without what is empty, which is most of a line."""
    shown = {name: value for name, value in _values(line).items() if value}
    if line.field:
        shown["field"] = _values(line.field)
    return shown


def _values(part: Line | Field) -> dict[str, object]:
    """Not `asdict`, whose deep copies are slow."""
    return {name: getattr(part, name) for name in part.__slots__}
