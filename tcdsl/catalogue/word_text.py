"""The text of a paragraph as Word shows it."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from tcdsl.catalogue.archives import Element, parse_xml

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_MC = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
_MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
DRAWINGS = (f"{W}drawing", f"{W}pict", f"{W}object", f"{W}contentPart")

_STRICT = re.compile(rb"""(xmlns(?::\w+)?=["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_CHARACTERS = {
    f"{W}tab": "\t",
    f"{W}ptab": "\t",
    f"{W}br": "\n",
    f"{W}cr": "\n",
    f"{W}noBreakHyphen": "-",
}
_TEXTS = (f"{W}t", f"{W}delText", f"{_MATH}t")
_RUN, _RUN_PROPERTIES, _SYMBOL = f"{W}r", f"{W}rPr", f"{W}sym"
_DELETIONS = {f"{W}del", f"{W}moveFrom"}
_SIMPLE_FIELD, _OLD_FORM_FIELD = f"{W}fldSimple", f"{W}ffData"
_OF_FIELDS = {_SIMPLE_FIELD, f"{W}instrText", f"{W}fldChar"}
_SWITCHES = {f"{W}strike", f"{W}dstrike", f"{W}vanish"}
_PROPERTIES = {f"{W}pPr", _RUN_PROPERTIES, f"{W}sdtPr", f"{W}sdtEndPr"}
_NO_CONTENT = {_OLD_FORM_FIELD, *DRAWINGS}
_SYMBOLS = {
    "wingdings": dict(zip("opq¨ûüýþnlàßèçJL", "☐☐☐☐✗✓☒☑■●→←→←☺☹", strict=True)),
    "wingdings 2": dict(zip("OPQRST£", "✗✓☒☑☒☒☐", strict=True)),
    "symbol": dict(
        zip(
            "abcdefghiklmnopqrstuwxyzDFGLPQSW-£³¹»±´¸°®¬«Þ¥·Ö",
            "αβχδεφγηικλμνοπθρστυωξψζΔΦΓΛΠΘΣΩ-≤≥≠≈±×÷°→←↔⇒∞•√",
            strict=True,
        )
    ),
}
_UNKNOWN_SYMBOL = "\ufffd"
_SYMBOL_AREA = range(0xF000, 0xF100)


class Look(Enum):
    SHOWN = auto()
    STRUCK = auto()
    """Struck out, or deleted with changes tracked."""
    HIDDEN = auto()


class Piece(NamedTuple):
    element: Element
    text: str
    """Empty for what has no text of its own, such as a bookmark or a drawing."""
    look: Look
    field: str
    """The kind of field whose result it is, such as `PAGE`."""


def parse_word_xml(data: bytes, file: str) -> Element:
    """Parses a part. Strict Open XML gets the usual names, and of alternatives one remains."""
    root = parse_xml(_STRICT.sub(rb"\1http://schemas.openxmlformats.org/\2/2006/", data), file)
    for alternatives in list(root.iter(f"{_MC}AlternateContent")):
        usable = [choice for choice in alternatives if len(choice)]
        alternatives[:] = usable[:1]
    return root


def is_on(switch: Element) -> bool:
    return switch.get(f"{W}val") not in ("0", "false", "off")


class Styles:
    """A style can strike out or hide text, too."""

    def __init__(self, root: Element | None = None) -> None:
        styles = [] if root is None else root.findall(f"{W}style")
        by_id = {style.get(f"{W}styleId", ""): style for style in styles}
        self._switches: dict[str, dict[str, bool]] = {}
        for id in by_id:
            lineage, base = [], id
            while base in by_id and base not in lineage:
                lineage.append(base)
                base = _value(by_id[base], "basedOn")
            self._switches[id] = {}
            for name in reversed(lineage):
                self._switches[id] |= _switches(by_id[name])

    def look_of(self, run: Element, paragraph_style: str) -> Look:
        switches = self._switches.get(paragraph_style, {})
        if _child(run, _RUN_PROPERTIES) is not None:
            own_style = self._switches.get(_value(run, "rPr", "rStyle"), {})
            switches = switches | own_style | _switches(run)
        if switches.get(f"{W}strike") or switches.get(f"{W}dstrike"):
            return Look.STRUCK
        return Look.HIDDEN if switches.get(f"{W}vanish") else Look.SHOWN


def _switches(owner: Element) -> dict[str, bool]:
    found = {}
    for properties in owner.iterchildren(_RUN_PROPERTIES):
        for switch in properties:
            if switch.tag in _SWITCHES:
                found[switch.tag] = is_on(switch)
    return found


def _child(parent: Element, tag: str) -> Element | None:
    """`find` would take several times as long, and this is asked for every run."""
    for child in parent:
        if child.tag == tag:
            return child
    return None


def _value(element: Element, *path: str, attribute: str = "val") -> str:
    for name in path:
        child = _child(element, W + name)
        if child is None:
            return ""
        element = child
    return element.get(W + attribute, "")


def style_of(paragraph: Element) -> str:
    return _value(paragraph, "pPr", "pStyle")


def paragraph_text(paragraph: Element, styles: Styles | None = None) -> str:
    """Without struck, deleted and hidden text, and without the text boxes that hang on it."""
    found = pieces(paragraph, styles or Styles())
    return "".join(piece.text for piece in found if piece.look is Look.SHOWN)


@dataclass
class _Field:
    code: str = ""
    is_at_result: bool = False


def pieces(paragraph: Element, styles: Styles) -> list[Piece]:
    """Returns what the paragraph holds, in order. It does not look into drawings."""
    reader = _PieceReader(styles, style_of(paragraph))
    reader.read(paragraph, Look.STRUCK if _is_in_deleted_row(paragraph) else Look.SHOWN)
    return reader.pieces


def _is_in_deleted_row(paragraph: Element) -> bool:
    for row in paragraph.iterancestors(f"{W}tr"):
        for part in row:
            if part.tag == f"{W}trPr" and _child(part, f"{W}del") is not None:
                return True
    return False


class _PieceReader:
    def __init__(self, styles: Styles, paragraph_style: str) -> None:
        self.pieces: list[Piece] = []
        self._styles = styles
        self._paragraph_style = paragraph_style
        self._fields: list[_Field] = []
        """Those that are open, from the outermost inwards."""

    def read(self, parent: Element, inherited: Look) -> None:
        for element in parent.iterchildren("*"):
            tag, look = element.tag, inherited
            if tag in _PROPERTIES:
                continue
            if tag in _DELETIONS:
                look = Look.STRUCK
            elif tag == _RUN and look is Look.SHOWN:
                look = self._styles.look_of(element, self._paragraph_style)
            elif tag in _OF_FIELDS:
                _follow_fields(element, self._fields)
            self.pieces.append(self._piece(element, look))
            if len(element) and tag not in _NO_CONTENT:
                self.read(element, look)
            if tag == _SIMPLE_FIELD and self._fields:
                self._fields.pop()

    def _piece(self, element: Element, look: Look) -> Piece:
        text, kind = _own_text(element), ""
        if self._fields:
            kind = next(iter(self._fields[-1].code.upper().split()), "")
            # A field within another's code shows nothing.
            if not all(field.is_at_result for field in self._fields):
                text = ""
        if element.tag == _OLD_FORM_FIELD:
            text = _old_form_field(element)
        return Piece(element, text, look, kind)


def _follow_fields(element: Element, fields: list[_Field]) -> None:
    if element.tag == _SIMPLE_FIELD:
        fields.append(_Field(element.get(f"{W}instr", ""), is_at_result=True))
    elif element.tag == f"{W}instrText" and fields:
        fields[-1].code += element.text or ""
    elif element.tag == f"{W}fldChar":
        kind = element.get(f"{W}fldCharType")
        if kind == "begin":
            fields.append(_Field())
        elif kind == "separate" and fields:
            fields[-1].is_at_result = True
        elif fields:
            fields.pop()


def _old_form_field(data: Element) -> str:
    """The boxes and lists of Word 2003 have no result in the text."""
    if (box := data.find(f"{W}checkBox")) is not None:
        states = [*box.findall(f"{W}checked"), *box.findall(f"{W}default")]
        return "☒" if states and is_on(states[0]) else "☐"
    chosen = _value(data, "ddList", "result") or _value(data, "ddList", "default") or "0"
    for index, entry in enumerate(data.iterfind(f"{W}ddList/{W}listEntry")):
        if str(index) == chosen:
            return entry.get(f"{W}val", "")
    return ""


def _own_text(element: Element) -> str:
    if element.tag == _SYMBOL:
        code = element.get(f"{W}char", "")
        if not re.fullmatch("[0-9A-Ca-cE-Fe-f]?[0-9A-Fa-f]{2,3}", code):
            return _UNKNOWN_SYMBOL
        return _symbol(chr(int(code, 16)), element.get(f"{W}font", ""))
    if element.tag not in _TEXTS:
        return _CHARACTERS.get(element.tag, "")
    font = _value(next(element.iterancestors()), "rPr", "rFonts", attribute="ascii")
    text = element.text or ""
    if font.lower() in _SYMBOLS:
        return "".join(_symbol(character, font) for character in text)
    return text.replace("\u2010", "-").replace("\u2011", "-").replace("\u00ad", "")


def _symbol(character: str, font: str) -> str:
    """A symbol font has its signs in the places of letters, or 0xF000 above them."""
    is_private = ord(character) in _SYMBOL_AREA
    letter = chr(ord(character) % 0x100) if is_private else character
    font = font.lower()
    if letter in _SYMBOLS.get(font, {}):
        return _SYMBOLS[font][letter]
    if letter == " " or ord(letter) > 0xFF or (font == "symbol" and letter in "!%()*+,./:;<=>?"):
        return letter
    if font == "symbol" and letter.isdigit():
        return letter
    if is_private or font in _SYMBOLS or not letter.isprintable():
        return _UNKNOWN_SYMBOL
    return letter
