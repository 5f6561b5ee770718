"""The entries of a filled PDF form."""

import io
import logging
from typing import Any

from tcdsl.catalogue.archives import read_by_library, refusal
from tcdsl.model.keys import OPTION_MARK, is_blank_key
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.filled import BlankForm, Filled, read_stamp


def read_pdf(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    with read_by_library(file, "PDF"):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted:
            raise refusal(file, "the file is encrypted", "save it without a password")
        marks = [a.get_object() for page in reader.pages for a in page.get("/Annots", ())]
        fields: dict[str, Any] = {
            name: f for name, f in (reader.get_fields() or {}).items() if "/V" in f
        }
        # Some programs write an answer only to the field on the page.
        widgets = {
            str(mark["/T"]): mark
            for mark in marks
            if "/T" in mark and mark.get("/Subtype") == "/Widget"
        }
        fields |= {name: widget for name, widget in widgets.items() if "/V" in widget}
        if STAMP_NAME not in fields:
            hint = "fill in the one from pdf-form/ and save it with its fields; enter a paper run in Excel"
            raise refusal(file, "this PDF has no fields of a tcdsl form", hint)
        filled = Filled(read_stamp(str(fields[STAMP_NAME]["/V"]), file))
        for name in fields | widgets:
            value = fields[name]["/V"] if name in fields else None
            if is_blank_key(name):
                filled.add(name, str(value or ""))
            elif OPTION_MARK in name:
                states = (value, widgets.get(name, {}).get("/AS"))
                filled.tick(
                    name, *(str(s).lstrip("/") not in ("Off", "") for s in states if s is not None)
                )
        if any(mark.get("/Subtype") not in ("/Widget", "/Link") for mark in marks):
            filled.doubts.append("the PDF has handwriting or comments, which are not read")
    return [filled]
