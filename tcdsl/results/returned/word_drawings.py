"""Pictures, shapes, embedded files and ink in a Word file."""

import hashlib
import posixpath
from typing import NamedTuple

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.word_text import W

_R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_EMU_PER_MM = 36000


class Drawing(NamedTuple):
    name: str
    digest: str
    """Of its file; empty for a shape."""
    size: tuple[int, ...]
    """Width and height in millimetres, if stated."""

    def is_same(self, other: "Drawing") -> bool:
        """Word may compress a picture on saving, and LibreOffice redraws a shape."""
        return self.digest == other.digest or (bool(self.size) and self.size == other.size)


def is_ink(element: Element) -> bool:
    return next(element.iter("{*}contentPart", "{*}ink"), None) is not None


def read_drawing(
    element: Element, targets: dict[str, str], members: dict[str, bytes]
) -> Drawing | None:
    """Returns None for a mere text box. `targets` are the files of its part, by their IDs."""
    files = []
    for inner in element.iter("{*}blip", "{*}imagedata", "{*}OLEObject", "{*}chart", "{*}altChunk"):
        id = inner.get(f"{_R}embed") or inner.get(f"{_R}id") or inner.get(f"{_R}link") or ""
        files.append(targets.get(id, ""))
    if not files and element.find(f".//{W}txbxContent") is not None:
        return None
    name, digest = "", ""
    if files:
        name = posixpath.basename(files[-1])
        digest = hashlib.sha256(members.get(files[-1], b"")).hexdigest()[:16]
    if (properties := element.find(".//{*}docPr")) is not None:
        name = properties.get("name") or name
    size: tuple[int, ...] = ()
    if (extent := element.find(".//{*}extent")) is not None:
        lengths = (extent.get("cx", ""), extent.get("cy", ""))
        size = tuple(round(int(n[:15]) / _EMU_PER_MM) for n in lengths if n.isdecimal())
    return Drawing(name, digest, size)
