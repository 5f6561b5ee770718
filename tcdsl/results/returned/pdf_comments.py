"""The comments, marks and attached files of a PDF."""

from collections.abc import Callable, Iterator
from typing import Any

from pypdf import PdfReader

from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.pdf_fields import Area, Steps, area_of
from tcdsl.results.returned.pdf_text import appearance_text, entry_of, items_of, rich_text, text_of

_NO_COMMENTS = ("Widget", "Popup", "")
_MARKS = ("Highlight", "Underline", "Squiggly", "Square", "Circle", "Polygon")
_QUAD = 8


def comments_of(
    reader: PdfReader, steps: Steps, words_in: Callable[[Area], str]
) -> Iterator[Addition]:
    for number, page in enumerate(reader.pages, 1):
        for annotation in items_of(page, "/Annots"):
            subtype = text_of(entry_of(annotation, "/Subtype"))
            if subtype in _NO_COMMENTS:
                continue
            whole = area_of(number, items_of(annotation, "/Rect"))
            marked = ""
            if subtype in (*_MARKS, "StrikeOut", "Redact"):
                points = items_of(annotation, "/QuadPoints")
                quads = [points[at : at + _QUAD] for at in range(0, len(points), _QUAD)]
                areas = [area_of(number, quad) for quad in quads] or [whole]
                marked = " ".join(filter(None, map(words_in, areas)))
            for kind, text in _said(annotation, subtype, marked):
                yield Addition(kind, text, steps.at(whole), str(number))
    for attachment in reader.attachment_list:
        yield Addition(AdditionKind.PICTURE, attachment.alternative_name or attachment.name)


def _said(annotation: Any, subtype: str, marked: str) -> Iterator[tuple[AdditionKind, str]]:
    text = text_of(entry_of(annotation, "/Contents")).strip()
    text = text or " ".join(filter(None, rich_text(entry_of(annotation, "/RC"))))
    if subtype in ("FreeText", "Caret"):
        yield AdditionKind.TEXT, text or appearance_text(annotation)
        return
    if subtype == "Ink":
        yield AdditionKind.INK, ""
    elif subtype in ("StrikeOut", "Redact"):
        yield AdditionKind.STRUCK, marked
    elif subtype == "FileAttachment":
        file = entry_of(annotation, "/FS")
        name = entry_of(file, "/UF") or entry_of(file, "/F")
        yield AdditionKind.PICTURE, text_of(name)
        text = "" if text == text_of(name) else text
    elif subtype == "Stamp":
        name = text_of(entry_of(annotation, "/Name"))
        yield AdditionKind.PICTURE, appearance_text(annotation) or name
    elif subtype == "Link":
        text = text or text_of(entry_of(entry_of(annotation, "/A"), "/URI"))
    elif not text:
        yield AdditionKind.COMMENT, marked or appearance_text(annotation)
    if text:
        yield AdditionKind.COMMENT, text
