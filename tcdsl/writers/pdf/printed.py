"""Protocols and documents as PDF, drawn by the templates in `templates/pdf/`."""

import json
from datetime import date
from typing import Any

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Figure
from tcdsl.writers.document import LINK_COLOUR, TONES, Cell, Document, Drawing
from tcdsl.writers.form.model import (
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
from tcdsl.writers.pdf.typesetting import Corner, typeset, typeset_for_fields, typeset_with_pages
from tcdsl.writers.pictures import DRAWING_BOX, picture_of


def write_pdf(form: Form, style: HouseStyle) -> bytes:
    encoder = _Encoder(level=1)
    return typeset("form.typ", encoder.json(form), style, form.date, encoder.images)


def write_pages_for_fields(form: Form, style: HouseStyle) -> tuple[bytes, list[Corner]]:
    encoder, prefilled = _Encoder(level=1), any(field.value for field in form.fields())
    return typeset_for_fields(
        encoder.json(form), style, form.date, encoder.images, prefilled=prefilled
    )


def write_document_pdf(
    document: Document, style: HouseStyle, after_page: int | None = None
) -> bytes:
    """With `after_page`, it is a part of a longer document and goes on with that one's pages."""
    data, images = _document_data(document, style, after_page)
    return typeset("document.typ", data, style, document.date, images)


def write_pdf_with_pages(document: Document, style: HouseStyle) -> tuple[bytes, dict[str, int]]:
    """The PDF, and the page of each of its anchors."""
    data, images = _document_data(document, style, None)
    return typeset_with_pages(data, style, document.date, images)


def _document_data(
    document: Document, style: HouseStyle, after_page: int | None
) -> tuple[str, dict[str, bytes]]:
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
    return encoder.json(_fields(document) | more), encoder.images


def _fields(value: Any) -> dict[str, Any]:
    return {name: getattr(value, name) for name in value.__slots__}


class _Encoder:
    def __init__(self, level: int, anchors: frozenset[str] = frozenset()) -> None:
        """`level` is that of the bookmarks of a form's sections."""
        self._level = level
        self._anchors = anchors
        self._forms = 0
        self.images: dict[str, bytes] = {}

    def json(self, value: object) -> str:
        return json.dumps(value, default=self._plain, ensure_ascii=False)

    def _plain(self, value: Any) -> Any:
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
            more = {"foot": value.foot, "level": self._level, "index": self._forms}
            return _fields(with_notes_as_lines(value)) | more
        return value.isoformat() if isinstance(value, date) else _fields(value)
