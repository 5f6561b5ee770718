"""The boxes and blanks of a Word form. Word keeps their tags; LibreOffice only their bookmarks."""

import re
from dataclasses import dataclass

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import W
from tcdsl.model.keys import is_blank_key
from tcdsl.results.returned.filled import Filled

_W14 = "{http://schemas.microsoft.com/office/word/2010/wordml}"
_NAME = re.compile(
    r"(?:rec|p)_[a-z0-9_]+|(?:note|time)_s[0-9][0-9a-z]*"
    r"|(?:result|(?:s[0-9][0-9a-z]*|pre|end)(?:_[cob][0-9]+)?)_is_[a-z]+"
)
TICKS = "☒☑✓✔✗✘√■×xX"
NO_ENTRY = "☐… \t\n\u00a0"
"""All that an untouched box or blank holds."""


@dataclass(eq=False)
class Control:
    name: str
    sdt: Element | None = None
    """None if only its bookmark is left."""
    text: str = ""
    is_struck: bool = False

    @property
    def holds_other_text(self) -> bool:
        """Words in a box are no tick: they may say the opposite."""
        return not is_blank_key(self.name) and bool(self.text.strip(NO_ENTRY + TICKS))

    def enter_into(self, filled: Filled) -> None:
        if is_blank_key(self.name):
            # LibreOffice leaves the dotted line around what is typed into it.
            filled.add(self.name, self.text.replace("\t", " ").strip("… \n\u00a0"))
            return
        mark = self.text.strip(NO_ENTRY)
        if self.is_struck and not mark:
            return
        signs = [bool(mark) and not self.holds_other_text]
        if (state := self._property(f"{_W14}checkbox/{_W14}checked")) is not None:
            signs.append(state.get(f"{_W14}val", "1") in ("1", "true", "on"))
        filled.tick(self.name, *signs)

    def shows_prompt(self, is_from_libreoffice: bool) -> bool:
        """LibreOffice leaves the flag on what is typed. No prompt has digits or our dots."""
        flag = self._property(f"{W}showingPlcHdr")
        if flag is None or flag.get(f"{W}val") in ("0", "false", "off"):
            return False
        if not is_blank_key(self.name) or re.search("[0-9]|……", self.text):
            return False
        is_sentence = self.text.rstrip().endswith((".", "。"))
        if is_from_libreoffice or self._property(f"{W}tag") is None:
            return is_sentence and self._property(f"{W}date") is not None
        return is_sentence or self._has_style_of_a_prompt()

    def _has_style_of_a_prompt(self) -> bool:
        """Word translates that style's ID, so it is any other than that of our entries."""
        styles = [] if self.sdt is None else self.sdt.findall(f"{W}sdtContent//{W}rStyle")
        return any(not style.get(f"{W}val", "").endswith("Entry") for style in styles)

    def _property(self, path: str) -> Element | None:
        return None if self.sdt is None else self.sdt.find(f"{W}sdtPr/{path}")


def find_controls(body: Element) -> dict[Element, Control]:
    """Returns the control that each element lies in. A copy is a control of its own."""
    owners: dict[Element, Control] = {}
    for sdt in body.iter(f"{W}sdt"):
        tag = sdt.find(f"{W}sdtPr/{W}tag")
        name = "" if tag is None else tag.get(f"{W}val", "")
        if _NAME.fullmatch(name) and sdt.find(f".//{W}sdt") is None:
            owners |= dict.fromkeys(sdt.iter("*"), Control(name, sdt))
    tagged = {control.name for control in owners.values()}
    ends = {end.get(f"{W}id"): end for end in body.iter(f"{W}bookmarkEnd")}
    for start in body.iter(f"{W}bookmarkStart"):
        name = start.get(f"{W}name", "")
        if _NAME.fullmatch(name) and name not in tagged:
            _claim(name, _marked(start, ends.get(start.get(f"{W}id"))), owners)
    return owners


def _marked(start: Element, end: Element | None) -> list[Element]:
    """What a bookmark spans; nothing if it is empty, or reaches beyond its cell."""
    holder = next(start.iterancestors(f"{W}sdt", f"{W}p"), start)
    if holder.tag == f"{W}sdt":
        # LibreOffice moves the bookmark's start into the control.
        return [holder]
    cell = next(start.iterancestors(f"{W}tc"), holder)
    elements = list(cell.iter("*"))
    if end is None or end not in elements:
        return []
    return elements[elements.index(start) + 1 : elements.index(end)]


def _claim(name: str, marked: list[Element], owners: dict[Element, Control]) -> None:
    sdts = [element for element in marked if element.tag == f"{W}sdt"]
    if len(sdts) == 1:
        marked = list(sdts[0].iter("*"))
    # With several controls in it, the bookmark does not tell which is meant.
    if len(sdts) <= 1 and not any(element in owners for element in marked):
        owners |= dict.fromkeys(marked, Control(name, sdts[0] if sdts else None))
