"""Protocols and documents as PDF/A, drawn by the templates in `templates/pdf/`."""

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import Document
from tcdsl.writers.form.model import Form
from tcdsl.writers.pdf.template_data import document_files, form_files
from tcdsl.writers.pdf.typesetting import Typeset, typeset

Corner = tuple[str, int, float, float]
"""The name of a box or blank, a page from 1, and points from that page's left and top."""

_last: tuple[Form, HouseStyle, Typeset] | None = None


def write_pdf(form: Form, style: HouseStyle) -> bytes:
    return _typeset_form(form, style).pdf


def write_pages_for_fields(form: Form, style: HouseStyle) -> tuple[bytes, list[Corner]]:
    """The form with every blank empty, and the corners of its boxes and blanks.

    A box has one corner, its top left. A blank has that one and then its bottom right.
    """
    if any(field.value for field in form.fields()):
        return typeset("form.typ", form_files(form, style, empty_blanks=True), form.date)
    return _typeset_form(form, style)


def _typeset_form(form: Form, style: HouseStyle) -> Typeset:
    """The last one is kept, since a build makes a form's two PDFs one after the other."""
    global _last
    last = _last
    if last is None or last[0] is not form or last[1] is not style:
        last = _last = form, style, typeset("form.typ", form_files(form, style), form.date)
    return last[2]


def write_document_pdf(
    document: Document, style: HouseStyle, after_page: int | None = None
) -> bytes:
    """With `after_page`, it is a part of a longer document and goes on with that one's pages."""
    return typeset("document.typ", document_files(document, style, after_page), document.date).pdf


def write_pdf_with_pages(document: Document, style: HouseStyle) -> tuple[bytes, dict[str, int]]:
    """The PDF, and the page of each of its anchors."""
    pdf, pages = typeset("document.typ", document_files(document, style, None), document.date)
    return pdf, dict(pages)
