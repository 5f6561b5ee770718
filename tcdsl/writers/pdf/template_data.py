"""What the Typst templates read: a form or document as JSON, the house style, and the pictures."""

import json
from datetime import date
from typing import Any

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.fonts import spell_out
from tcdsl.model.case import Figure, Image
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
from tcdsl.writers.pictures import DRAWING_BOX, picture_of

_LABELS = (
    *("form-title", "history", "preconditions", "procedure", "postconditions", "result"),
    *("protocol", "closing", "signatures", "legend", "continued", "page", "of"),
    *("step", "description", "interface", "checkpoints", "verdict"),
)
"""The few that the templates use themselves."""


def form_files(form: Form, style: HouseStyle, *, empty_blanks: bool = False) -> dict[str, bytes]:
    """For form.typ, by name. With `empty_blanks`, what is filled in beforehand is left out."""
    return _Encoder(level=1, empty_blanks=empty_blanks).files(form, style)


def document_files(
    document: Document, style: HouseStyle, after_page: int | None
) -> dict[str, bytes]:
    """For document.typ, by name."""
    document = with_targets(document)
    anchors = anchors_in(document)
    more = {
        "labels": style.labels[document.language],
        "tones": TONES,
        "link_colour": LINK_COLOUR,
        "after_page": after_page,
        "anchors": dict.fromkeys(anchors),
    }
    encoder = _Encoder(level=2, anchors=frozenset([*anchors, *document.elsewhere]))
    return encoder.files(_attributes(document) | more, style)


class _Encoder:
    def __init__(
        self, level: int, anchors: frozenset[str] = frozenset(), *, empty_blanks: bool = False
    ) -> None:
        """`level` is that of the bookmarks of a form's sections."""
        self._level = level
        self._anchors = anchors
        self._empty_blanks = empty_blanks
        self._forms = 0
        self._pictures: dict[str, bytes] = {}

    def files(self, content: Form | dict[str, Any], style: HouseStyle) -> dict[str, bytes]:
        house = {
            "accent": style.accent,
            "on-accent": style.on_accent,
            "shade": style.shade,
            "logo": self._picture(style.logo) if style.logo else None,
            # Only a form on its own gets fields.
            "corners": isinstance(content, Form),
        }
        data = spell_out(json.dumps(content, default=self._plain, ensure_ascii=False))
        files = {"data.json": data.encode(), "style.json": json.dumps(house).encode()}
        return files | self._pictures

    def _plain(self, value: Any) -> Any:
        if isinstance(value, Line):
            shares = {"shares": column_shares(value.rows)} if value.rows else {}
            return _attributes(value) | shares
        if isinstance(value, Field):
            return self._field(value)
        if isinstance(value, Cell):
            runs = linked_runs(value, self._anchors)
            return {"runs": runs, "tone": value.tone, "anchor": value.anchor}
        if isinstance(value, Row | StepRow | ProtocolGroup | Grid):
            return _attributes(value) | {"tall": at_most(value)}
        if isinstance(value, Figure) and value.image:
            return {"file": self._picture(value.image), "width": picture_of(value.image).width}
        if isinstance(value, Drawing):
            file = self._picture(Image("svg", value.svg))
            return {"kind": value.kind, "file": file, "caption": value.caption, "box": DRAWING_BOX}
        if isinstance(value, Form):
            return self._form(value)
        return value.isoformat() if isinstance(value, date) else _attributes(value)

    def _form(self, form: Form) -> dict[str, Any]:
        self._forms += 1
        drawn = _attributes(with_notes_as_lines(form))
        del drawn["handout"]
        drawn["labels"] = {key: form.labels[key] for key in _LABELS}
        return drawn | {"foot": form.foot, "level": self._level, "index": self._forms}

    def _field(self, field: Field) -> dict[str, Any]:
        if field.kind == "boxes":
            ticked = field.value.split(" ")
            options = [
                {"name": field.box(own), "label": own.label, "ticked": own.answer in ticked}
                for own in field.options
            ]
            return {"label": field.label, "options": options}
        return {
            "id": field.id,
            "kind": field.kind,
            "label": field.label,
            "value": "" if self._empty_blanks else field.value,
            "suffix": field.suffix,
        }

    def _picture(self, image: Image) -> str:
        """Adds it to the files, and returns its name. An SVG stays as sharp as it is."""
        picture = image if image.format == "svg" else picture_of(image)
        name = f"picture{len(self._pictures)}.{picture.format}"
        self._pictures[name] = picture.data
        return name


def _attributes(value: Any) -> dict[str, Any]:
    return {name: getattr(value, name) for name in value.__slots__}
