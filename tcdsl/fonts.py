"""The fonts of the PDF forms, and which characters they can draw."""

import json
import re
import unicodedata
from functools import cache
from typing import TYPE_CHECKING

from tcdsl.resources import font_folder

if TYPE_CHECKING:
    import typst

UNUSUAL = re.compile("[^\t\n -~\u00a0-\u017f–—‚‘’„“”…€•→≤≥]")
"""Arimo has every other character."""


@cache
def fonts() -> "typst.Fonts":
    """No system font, so that every machine writes the same file. Typst's own add symbols."""
    import typst

    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_folder())])


@cache
def drawable(character: str) -> bool:
    """Typst itself is asked: under PDF/A it refuses a character that no font has."""
    if not UNUSUAL.match(character):
        return True
    # Word's symbol fonts paste as private-use characters, which another font draws as anything.
    if unicodedata.category(character) in ("Co", "Cs", "Cn"):
        return False
    import typst

    try:
        typst.compile(
            b'#set text(font: "Arimo")\n#json(bytes(sys.inputs.text))',
            font_paths=fonts(),
            sys_inputs={"text": json.dumps("a" + character)},
            pdf_standards="a-2b",
            timestamp=0,
        )
    except typst.TypstError:
        return False
    return True


def spell_out(text: str) -> str:
    """For text that no author can mend, such as a tester's remark: `[U+1F642]` for a smiley."""
    return UNUSUAL.sub(lambda m: m[0] if drawable(m[0]) else f"[U+{ord(m[0]):04X}]", text)
