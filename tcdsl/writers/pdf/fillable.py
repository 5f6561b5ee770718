"""The protocol as a fillable PDF.

Typst has no form fields, but it tells where it has put each box and blank. A field is laid on each.
"""

import io
from itertools import groupby

from pypdf import PageObject, PdfReader, PdfWriter

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.pdf_fields import HANDOUT_NAME, PAGES_NAME
from tcdsl.results.returned.pdf_pages import page_digest
from tcdsl.writers.form.model import Field, Form, Option
from tcdsl.writers.measure import MM
from tcdsl.writers.pdf.printed import Corner, write_pages_for_fields
from tcdsl.writers.pdf.widgets import Widgets

_BOX = 3.3 * MM
"""`tick-size` in lines.typ."""


def write_pdf_form(form: Form, style: HouseStyle) -> bytes:
    pdf, corners = write_pages_for_fields(form, style)
    reader = PdfReader(io.BytesIO(pdf))
    # These two make it PDF/A, which it cannot stay: the fonts of the fields are not embedded.
    del reader.root_object["/Metadata"], reader.root_object["/OutputIntents"]
    writer = PdfWriter(clone_from=reader)
    pages, widgets = list(writer.pages), Widgets(writer)
    _add_fields(form, corners, pages, widgets)
    # A field survives programs that rewrite the metadata when they save.
    widgets.add_hidden(pages[-1], STAMP_NAME, form.stamp.encode())
    widgets.add_hidden(pages[-1], HANDOUT_NAME, form.handout)
    widgets.add_hidden(pages[-1], PAGES_NAME, " ".join(map(page_digest, pages)))
    if prefilled := {f.id: f.value for f in form.fields() if f.value and f.kind != "boxes"}:
        writer.update_page_form_field_values(None, prefilled, auto_regenerate=False)
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def _add_fields(
    form: Form, corners: list[Corner], pages: list[PageObject], widgets: Widgets
) -> None:
    """In the order in which they are drawn, which the tab key follows."""
    wanted: dict[str, tuple[Field, Option | None]] = {}
    for field in form.fields():
        if field.kind == "boxes":
            wanted |= {field.box(option): (field, option) for option in field.options}
        else:
            wanted[field.id] = (field, None)
    heights = [float(page.mediabox.height) for page in pages]
    for name, group in groupby(corners, lambda corner: corner[0]):
        (_, number, left, top), *other = group
        right, bottom = other[0][2:] if other else (left + _BOX, top + _BOX)
        page, height = pages[number - 1], heights[number - 1]
        area = [round(side, 2) for side in (left, height - bottom, right, height - top)]
        field, option = wanted.pop(name)
        if option:
            widgets.add_box(page, area, field, option)
        else:
            widgets.add_blank(page, area, field)
    assert not wanted, f"not drawn: {sorted(wanted)}"
