"""The entries of a filled Word form."""

import re

from tcdsl.catalogue.archives import Element, parse_xml, refusal, unzip
from tcdsl.model.keys import OPTION_MARK, is_blank_key
from tcdsl.results.returned.filled import FOREIGN, BlankForm, Filled, read_stamp

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_W14 = "{http://schemas.microsoft.com/office/word/2010/wordml}"
_WORD_PROMPT = re.compile(r"Klicken|Click|Wählen Sie|Choose")


def read_docx(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    parts = unzip(data, file)
    properties = parse_xml(parts.get("docProps/custom.xml", b"<none/>"), file)
    stamped = {
        p.get("name", "").removeprefix("tcdsl-"): p.findtext("*")
        for p in properties
        if "tcdsl-" in p.get("name", "")
    }
    if not stamped or "word/document.xml" not in parts:
        raise refusal(file, FOREIGN, "if it was one, its document properties have been removed")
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
