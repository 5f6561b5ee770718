"""The entries of a filled Word, Excel or PDF form, just as they were made."""

import io
import json
import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from tcdsl.catalogue.archives import Element, parse_xml, read_by_library, refusal, unzip
from tcdsl.catalogue.sheets import Row, read_xlsx
from tcdsl.model.keys import OPTION_MARK, is_blank_key
from tcdsl.model.stamp import STAMP_NAME, Stamp, stamp_from
from tcdsl.model.verdicts import Evidence

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_W14 = "{http://schemas.microsoft.com/office/word/2010/wordml}"
_KEY = re.compile(r"result|(?:rec|p)_[a-z0-9_]+|(?:s[0-9][0-9a-z]*|pre|end)(?:_[cob][0-9]+)?")
_WORD_PROMPT = re.compile(r"Klicken|Click|Wählen Sie|Choose")
_FOREIGN = "this is not a form that tcdsl wrote"


@dataclass(slots=True)
class Filled:
    stamp: Stamp
    entries: dict[str, list[object]] = field(default_factory=dict)
    evidence: Evidence = Evidence.LINE
    doubts: list[str] = field(default_factory=list)
    features: dict[str, bool] = field(default_factory=dict)
    """What a run of the scenarios was told of the vehicle."""

    def add(self, key: str, entry: object) -> None:
        if _KEY.fullmatch(key):
            self.entries.setdefault(key, []).append(entry)

    def tick(self, box: str, *signs: bool) -> None:
        """A box stores its state twice. Where the two disagree, the answer is unclear."""
        key, _, answer = box.partition(OPTION_MARK)
        if any(signs):
            self.add(key, answer if all(signs) else f"?{answer} (half ticked)")


def read_stamp(values: Mapping[str, object] | str, file: str) -> Stamp:
    try:
        stored = json.loads(values) if isinstance(values, str) else values
        return stamp_from(stored if isinstance(stored, Mapping) else {})
    except (ValueError, RecursionError) as failure:
        raise refusal(file, f"the form cannot be matched to a case: {failure}") from None


def read_docx(data: bytes, file: str) -> list[Filled]:
    parts = unzip(data, file)
    properties = parse_xml(parts.get("docProps/custom.xml", b"<none/>"), file)
    stamped = {
        p.get("name", "").removeprefix("tcdsl-"): p.findtext("*")
        for p in properties
        if "tcdsl-" in p.get("name", "")
    }
    if not stamped or "word/document.xml" not in parts:
        raise refusal(file, _FOREIGN, "if it was one, its document properties have been removed")
    filled = Filled(read_stamp(stamped, file))
    body = parse_xml(parts["word/document.xml"], file)
    for name, elements in _controls(body).items():
        text = "".join(_text(element) for element in elements)
        if is_blank_key(name):
            prompt = any(e.tag == f"{W}showingPlcHdr" for e in elements) and _WORD_PROMPT.match(
                text
            )
            # LibreOffice leaves the dotted line around what is typed into it.
            filled.add(name, "" if prompt else text.strip("… \n\u00a0"))
        elif OPTION_MARK in name:
            states = [
                e.get(f"{_W14}val", "1") in ("1", "true")
                for e in elements
                if e.tag == f"{_W14}checked"
            ]
            filled.tick(name, bool(text.strip("☐ \n")), *states[:1])
    if body.find(f".//{W}commentReference") is not None:
        filled.doubts.append("the document has comments, which are not read")
    return [filled]


def _controls(body: Element) -> dict[str, list[Element]]:
    """What lies in each control. Word keeps its tag; LibreOffice only the bookmark around it."""
    found: dict[str, list[Element]] = {}
    unclosed: dict[str | None, list[Element]] = {}
    for element in body.iter("*"):
        if element.tag == f"{W}bookmarkStart" and len(unclosed) < 20:
            # LibreOffice moves the bookmark's start into the control, behind its properties.
            holder = next(element.iterancestors(), element)
            properties = holder.getprevious() if holder.tag == f"{W}sdtContent" else None
            own = [] if properties is None else list(properties.iter("*"))
            found[element.get(f"{W}name", "")] = unclosed[element.get(f"{W}id")] = own
        elif element.tag == f"{W}bookmarkEnd":
            unclosed.pop(element.get(f"{W}id"), None)
        else:
            for elements in unclosed.values():
                elements.append(element)
    for control in body.iter(f"{W}sdt"):
        if (tag := control.find(f"{W}sdtPr/{W}tag")) is not None:
            found[tag.get(f"{W}val", "")] = list(control.iter("*"))
    return found


def _text(element: Element) -> str:
    if element.tag == f"{W}t":
        return (
            ""
            if next(element.iterancestors(f"{W}moveFrom"), None) is not None
            else element.text or ""
        )
    return "\n" if element.tag in (f"{W}br", f"{W}cr", f"{W}p") else ""


def read_workbook(data: bytes, file: str) -> list[Filled]:
    """Each row carries its key, so sorting and filtering make no difference."""
    forms = [form for rows in read_xlsx(data, file).values() for form in _sheet(rows, file)]
    if not forms:
        raise refusal(
            file, _FOREIGN, "if it was one, its first row or hidden columns have been deleted"
        )
    return forms


def _sheet(rows: list[Row], file: str) -> Iterator[Filled]:
    stamped = next((row for row in rows if STAMP_NAME in row.cells), None)
    if stamped is None:
        return
    column = stamped.cells.index(STAMP_NAME)
    filled = Filled(read_stamp(stamped.text(column + 1), file))
    for row in rows:
        if len(row.cells) > column + 2:
            filled.add(row.text(column), row.cells[column + 2])
    yield filled


def read_pdf(data: bytes, file: str) -> list[Filled]:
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
