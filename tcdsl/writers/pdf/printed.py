"""Protocols and documents as PDF, drawn by the templates in `templates/pdf/`."""

import json
from datetime import date
from typing import Any

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Figure
from tcdsl.writers.document import LINK_COLOUR, TONES, Cell, Document, Drawing
from tcdsl.writers.form.model import (
    Field,
    Form,
    Grid,
    Line,
    ProtocolGroup,
    Row,
    StepRow,
    with_notes_as_lines,
)
from tcdsl.writers.links import anchors_in, linked_runs, with_targets
from tcdsl.writers.measure import column_shares
from tcdsl.writers.pdf.heights import at_most
from tcdsl.writers.pdf.typesetting import Typeset, typeset
from tcdsl.writers.pictures import DRAWING_BOX, picture_of

Corner = tuple[str, int, float, float]
"""The name of a box or blank, a page from 1, and points from that page's left and top."""

_LABELS = (
    *("form-title", "history", "preconditions", "procedure", "postconditions", "result"),
    *("protocol", "closing", "signatures", "legend", "continued", "page", "of"),
    *("step", "description", "interface", "checkpoints", "verdict"),
)
"""The few that the templates use themselves."""

_last: tuple[Form, HouseStyle, Typeset] | None = None


def write_pdf(form: Form, style: HouseStyle) -> bytes:
    return _typeset_form(form, style).pdf


def write_pages_for_fields(form: Form, style: HouseStyle) -> tuple[bytes, list[Corner]]:
    """The form as PDF/A with every blank empty, and the corners of its boxes and blanks.

    A box has one corner, its top left. A blank has that one and then its bottom right.
    """
    if any(field.value for field in form.fields()):
        encoder = _Encoder(level=1, empty_blanks=True)
        return typeset("form.typ", encoder.json(form), style, form.date, encoder.images)
    return _typeset_form(form, style)


def _typeset_form(form: Form, style: HouseStyle) -> Typeset:
    """The last one is kept, since a build makes a form's two PDFs one after the other."""
    global _last
    last = _last
    if last is None or last[0] is not form or last[1] is not style:
        encoder = _Encoder(level=1)
        pages = typeset("form.typ", encoder.json(form), style, form.date, encoder.images)
        last = _last = form, style, pages
    return last[2]


def write_document_pdf(
    document: Document, style: HouseStyle, after_page: int | None = None
) -> bytes:
    """With `after_page`, it is a part of a longer document and goes on with that one's pages."""
    return _typeset_document(document, style, after_page).pdf


def write_pdf_with_pages(document: Document, style: HouseStyle) -> tuple[bytes, dict[str, int]]:
    """The PDF, and the page of each of its anchors."""
    pdf, pages = _typeset_document(document, style, None)
    return pdf, dict(pages)


def _typeset_document(document: Document, style: HouseStyle, after_page: int | None) -> Typeset:
    document = with_targets(document)
    anchors = anchors_in(document)
    encoder = _Encoder(level=2, anchors=frozenset([*anchors, *document.elsewhere]))
    more = {
        "labels": style.labels[document.language],
        "tones": TONES,
        "link_colour": LINK_COLOUR,
        "after_page": after_page,
        "anchors": dict.fromkeys(anchors),
    }
    data = encoder.json(_fields(document) | more)
    return typeset("document.typ", data, style, document.date, encoder.images)


def _fields(value: Any) -> dict[str, Any]:
    return {name: getattr(value, name) for name in value.__slots__}


class _Encoder:
    def __init__(
        self, level: int, anchors: frozenset[str] = frozenset(), *, empty_blanks: bool = False
    ) -> None:
        """`level` is that of the bookmarks of a form's sections."""
        self._level = level
        self._anchors = anchors
        self._empty_blanks = empty_blanks
        self._forms = 0
        self.images: dict[str, bytes] = {}

    def json(self, value: object) -> str:
        return json.dumps(value, default=self._plain, ensure_ascii=False)

    def _field(self, field: Field) -> dict[str, Any]:
        if field.kind == "boxes":
            ticked = field.value.split(" ")
            options = [
                {
                    "name": field.box(option),
                    "label": option.label,
                    "ticked": option.answer in ticked,
                }
                for option in field.options
            ]
            return {"label": field.label, "options": options}
        return {
            "id": field.id,
            "kind": field.kind,
            "label": field.label,
            "value": "" if self._empty_blanks else field.value,
            "suffix": field.suffix,
        }

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Field):
            return self._field(value)
        if isinstance(value, Figure) and value.image:
            picture = picture_of(value.image)
            vector = value.image.format == "svg"
            name = f"figure{len(self.images)}.{'svg' if vector else picture.format}"
            self.images[name] = value.image.data if vector else picture.data
            return {"file": name, "width": picture.width}
        if isinstance(value, Drawing):
            name = f"drawing{len(self.images)}.svg"
            self.images[name] = value.svg
            return {"kind": value.kind, "file": name, "caption": value.caption, "box": DRAWING_BOX}
        if isinstance(value, Cell):
            runs = linked_runs(value, self._anchors)
            return {"runs": runs, "tone": value.tone, "anchor": value.anchor}
        if isinstance(value, Line) and value.rows:
            return _fields(value) | {"shares": column_shares(value.rows)}
        if isinstance(value, Row | StepRow | ProtocolGroup | Grid):
            return _fields(value) | {"tall": at_most(value)}
        if isinstance(value, Form):
            self._forms += 1
            more = {"foot": value.foot, "level": self._level, "index": self._forms, "handout": ""}
            more["labels"] = {key: value.labels[key] for key in _LABELS}
            return _fields(with_notes_as_lines(value)) | more
        return value.isoformat() if isinstance(value, date) else _fields(value)
