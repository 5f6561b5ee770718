"""The content of one Word paragraph: its text as Word shows it, and what hangs on it."""

from dataclasses import dataclass, field

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import DRAWINGS, Look, Styles, W, pieces
from tcdsl.importer.sources.cells import BLANK, scripted
from tcdsl.importer.sources.word_lists import value

_REFERENCES = (f"{W}commentReference", f"{W}footnoteReference", f"{W}endnoteReference")


@dataclass(slots=True)
class Content:
    text: str = ""
    is_bold: bool = True
    """Whether all of its text is."""
    unseen: str = ""
    """Hidden or struck out. What was deleted with changes tracked is simply gone."""
    equations: list[str] = field(default_factory=list)
    drawings: list[Element] = field(default_factory=list)
    references: list[Element] = field(default_factory=list)
    """To comments, footnotes and endnotes."""


def content_of(paragraph: Element, styles: Styles) -> Content:
    content = Content()
    skipped: set[Element] = set()
    shift = ""
    found = list(pieces(paragraph, styles))
    for element, text, look, _ in found:
        if element in skipped:
            continue
        if element.tag in (f"{W}del", f"{W}moveFrom"):
            skipped.update(element.iter())
        elif element.tag in _REFERENCES:
            content.references.append(element)
        elif element.tag in DRAWINGS:
            content.drawings.append(element)
        elif look is not Look.SHOWN:
            content.unseen += text
        elif element.tag == f"{W}sdt" and value(element, "sdtPr/showingPlcHdr") is not None:
            skipped.update(element.iter())
            content.text += BLANK
        elif str(element.tag).endswith("}oMath"):
            inside = set(element.iter())
            signs = [p.text for p in found if p.element in inside and p.look is Look.SHOWN]
            content.equations.append("".join(signs))
            content.text += " ".join(filter(None, signs))
            skipped |= inside
        elif text:
            run = element.getparent()
            before, shift = shift, value(run, "rPr/vertAlign") or ""
            content.text += _shifted(text, shift, goes_on=shift == before)
            if text.strip() and value(run, "rPr/b") in (None, "0", "false"):
                content.is_bold = False
            if not content.unseen.endswith(" "):
                content.unseen += " "
    content.unseen = content.unseen.strip()
    return content


def _shifted(text: str, shift: str, *, goes_on: bool) -> str:
    """Word may cut one raised word into several runs."""
    if shift not in ("superscript", "subscript"):
        return text
    text = scripted(text, raised=shift == "superscript")
    return text.lstrip("^_") if goes_on else text
