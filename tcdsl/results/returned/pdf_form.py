"""Brings together a PDF form's answers and all that was added to it."""

import io

from pypdf import PdfReader

from tcdsl.catalogue.archives import read_by_library, refusal
from tcdsl.model.keys import OPTION_MARK, is_blank_key, is_step_note_key
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.filled import BlankForm, Filled, is_key, read_stamp
from tcdsl.results.returned.pdf_changes import PageChanges
from tcdsl.results.returned.pdf_comments import comments_of
from tcdsl.results.returned.pdf_fields import (
    HANDOUT_NAME,
    PAGES_NAME,
    Area,
    PdfField,
    Steps,
    fields_of,
)
from tcdsl.results.returned.pdf_pages import PAGE_HEIGHT, Pages
from tcdsl.results.returned.pdf_text import entry_of

NOT_COMPARED = "the form's wording could not be compared with a blank form"


def read_form(data: bytes, file: str, blank: BlankForm) -> Filled:
    with read_by_library(file, "PDF"):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted:
            raise refusal(file, "the file is encrypted", "save it without a password")
        fields = fields_of(reader)
        stamp, handout, digests = (
            fields.pop(name, PdfField(name)).hidden_text()
            for name in (STAMP_NAME, HANDOUT_NAME, PAGES_NAME)
        )
        if not stamp:
            hint = (
                "if it was made from a Word or Excel form, hand in the .docx or .xlsx itself;"
                " otherwise fill in the one from pdf-form/ and save it with its fields;"
                " enter a paper run in Excel"
            )
            raise refusal(file, "this PDF has no fields of a tcdsl form", hint)
        filled = Filled(read_stamp(stamp, file), handout=handout)
        filled.has_step_notes = any(map(is_step_note_key, fields))
        pages, steps = Pages(data, reader), Steps(fields, PAGE_HEIGHT)
        redraw = entry_of(entry_of(reader.root_object, "/AcroForm"), "/NeedAppearances")
        for field in fields.values():
            _read_field(field, filled, steps, is_redrawn=getattr(redraw, "value", False))
        filled.additions += comments_of(reader, steps, lambda area: _words_in(area, pages, fields))
    if digests and sorted(pages.digests) == sorted(digests.split()):
        return filled
    blank_form = blank(filled)
    if blank_form is None:
        filled.doubts.append(NOT_COMPARED)
    with read_by_library(file, "PDF"):
        blank_pages = Pages(blank_form) if blank_form else None
        filled.additions += PageChanges(pages, steps).since(digests.split(), blank_pages)
    return filled


def _read_field(field: PdfField, filled: Filled, steps: Steps, *, is_redrawn: bool) -> None:
    def report(kind: AdditionKind, text: str) -> None:
        if field.areas:
            area = field.areas[0]
            filled.additions.append(Addition(kind, text, steps.at(area), str(area.page)))
        else:
            filled.additions.append(Addition(kind, text))

    if field.get("/FT") == "/Sig":
        return
    key, mark, _ = field.name.partition(OPTION_MARK)
    is_blank = is_blank_key(field.name)
    if mark and not is_blank and is_key(key):
        filled.tick(field.name, *field.signs())
        return
    reading = field.read(is_redrawn=is_redrawn)
    for value in reading.values:
        if is_blank and is_key(field.name):
            filled.add(field.name, value)
        else:
            report(AdditionKind.TEXT, f"{field.name}: {value}".strip(": "))
    if reading.struck:
        report(AdditionKind.STRUCK, reading.struck)
    for text in reading.contrary:
        report(AdditionKind.TEXT, text)


def _words_in(area: Area, pages: Pages, fields: dict[str, PdfField]) -> str:
    """The printed words there, and what was typed into the blanks."""
    words = [pages.words_in(area)]
    for name, field in fields.items():
        if is_blank_key(name) and any(own.holds_middle_of(area) for own in field.areas):
            words += field.read(is_redrawn=False).values
    return " ".join(filter(None, words))
