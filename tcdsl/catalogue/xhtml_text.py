"""The XHTML of a ReqIF attribute as a browser shows it."""

import re

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.raised_text import subscript, superscript
from tcdsl.catalogue.sheets import cell_text

_BLOCKS = {"p", "div", "br", "hr", "li", "ul", "ol", "dl", "dt", "dd", "table", "tr", "caption"}
_BLOCKS |= {"pre", "blockquote", "address", "h1", "h2", "h3", "h4", "h5", "h6"}


def read_xhtml(markup: Element) -> Cell:
    """A line for each paragraph, list item and table row. A picture is named in brackets."""
    struck: list[str] = []
    lines = (" ".join(line.split()) for line in cell_text(_shown(markup, struck)).split("\n"))
    text = "\n".join(line for line in lines if line)
    return Cell(text or None, " ".join(" ".join(struck).split()))


def _tag(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def _shown(element: Element, struck: list[str], keeps_lines: bool = False) -> str:
    tag, style = _tag(element), "".join(element.get("style", "").lower().split())
    if not isinstance(element.tag, str) or tag in ("style", "script") or "display:none" in style:
        return ""
    if tag in ("del", "s", "strike") or "line-through" in style:
        struck.append("".join(map(str, element.itertext())))
        return "\n" if tag in _BLOCKS else ""
    keeps_lines = keeps_lines or tag == "pre"

    def spaced(text: str | None) -> str:
        return (text or "") if keeps_lines else re.sub(r"\s+", " ", text or "")

    if tag == "tr":
        cells = [" ".join(_shown(cell, struck).split()) for cell in element]
        return "\n" + " | ".join(cells) + "\n" if any(cells) else ""
    text = spaced(element.text)
    for child in element:
        text += _shown(child, struck, keeps_lines) + spaced(child.tail)
    if tag == "sup" or "vertical-align:super" in style:
        return superscript(text)
    if tag == "sub" or "vertical-align:sub" in style:
        return subscript(text)
    if tag in ("object", "img") and element.find("{*}object") is None:
        name = element.get("alt") or element.get("data") or element.get("src") or tag
        return f" [{text.strip() or name[:80]}] "
    if tag == "q":
        return f'"{text}"'
    if tag == "li" and text.strip():
        text = f"{_bullet(element)} {text.strip()}"
    return f"\n{text}\n" if tag in _BLOCKS else text


def _bullet(item: Element) -> str:
    parent = item.getparent()
    if parent is None or _tag(parent) != "ol":
        return "-"
    start = parent.get("start", "1")
    return f"{parent.index(item) + (int(start) if re.fullmatch('[0-9]{1,6}', start) else 1)}."
