"""The words of a PDF, Word or Excel file, to compare two whose bytes differ."""

import io
from collections.abc import Iterator
from itertools import zip_longest

import openpyxl
from pypdf import PdfReader

from tcdsl.catalogue.archives import parse_xml, read_by_library, unzip

_Line = tuple[str, str]
"""Where it stands, and its words."""
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def first_difference(found: bytes, expected: bytes, file: str) -> str:
    """Empty if both have the same words. Raises InputError if `found` cannot be read."""
    with read_by_library(file, "document"):
        pairs = zip_longest(_lines(found, file), _lines(expected, file), fillvalue=("the end", ""))
        for (place, words), (_, right) in pairs:
            if words != right:
                return f"{place} reads `{words[:200]}`, but the forms give `{right[:200]}`"
    return ""


def _lines(data: bytes, file: str) -> Iterator[_Line]:
    if file.endswith(".pdf"):
        return _pdf_lines(data)
    if file.endswith(".docx"):
        return _word_lines(data, file)
    if file.endswith(".xlsx"):
        return _excel_lines(data, file)
    return (("a line", line) for line in data.decode(errors="replace").splitlines())


def _pdf_lines(data: bytes) -> Iterator[_Line]:
    for number, page in enumerate(PdfReader(io.BytesIO(data)).pages, 1):
        for line in page.extract_text().splitlines():
            yield f"page {number}", line
        for annotation in page.annotations or ():
            note = annotation.get_object()
            if note.get("/Subtype") != "/Link":
                yield (
                    f"a note on page {number}",
                    f"{note.get('/Subtype')} {note.get('/Contents', '')}",
                )


def _word_lines(data: bytes, file: str) -> Iterator[_Line]:
    for name, part in sorted(unzip(data, file).items()):
        if name.startswith("word/") and name.endswith(".xml"):
            for paragraph in parse_xml(part, file).iter(f"{_W}p"):
                yield "a paragraph", "".join(text.text or "" for text in paragraph.iter(f"{_W}t"))


def _excel_lines(data: bytes, file: str) -> Iterator[_Line]:
    unzip(data, file)  # Refuses what would unpack to too much.
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True):
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells = [str(value) for value in row if value not in (None, "")]
            yield f"row {number} of the sheet {sheet.title}", " | ".join(cells)
