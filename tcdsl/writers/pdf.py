"""The protocol as PDF, drawn by `templates/pdf/form.typ`."""

import json
from datetime import date
from typing import Any

from tcdsl.model.case import Figure
from tcdsl.writers.form_model import OPTION_MARK, Form, Line
from tcdsl.writers.measure import column_shares
from tcdsl.writers.pictures import picture_of
from tcdsl.writers.style import HouseStyle
from tcdsl.writers.typesetting import plain, typeset


def write_pdf(form: Form, style: HouseStyle, *, fillable: bool = False) -> bytes:
    """When `fillable`, each box and blank is a link to its ID, which `pdf_form.py` replaces."""
    images: dict[str, bytes] = {}

    def encode(value: Any) -> Any:
        if isinstance(value, Figure) and value.image:
            picture = picture_of(value.image)
            vector = value.image.format == "svg"
            name = f"figure{len(images)}.{'svg' if vector else picture.format}"
            images[name] = value.image.data if vector else picture.data
            return {"file": name, "width": picture.width}
        if isinstance(value, Line) and value.rows:
            return plain(value) | {"shares": column_shares(value.rows)}
        return value.isoformat() if isinstance(value, date) else plain(value)

    extra = {"fillable": fillable, "option-mark": OPTION_MARK, "foot": form.foot}
    data = json.dumps(plain(form) | extra, default=encode, ensure_ascii=False)
    return typeset("form.typ", data, style, form.date, images, archival=not fillable)
