"""What a Word form carries unseen, in a custom XML part: its handout and its blank wording.

Forms in the field hold this format, so it must stay readable.
"""

import base64
import json
import re
import zlib

from lxml import etree

from tcdsl.catalogue.archives import parse_xml
from tcdsl.model import limits
from tcdsl.results.returned.word_content import Line, Span, Zone
from tcdsl.results.returned.word_drawings import Drawing
from tcdsl.results.returned.word_parts import WordFile

NAMESPACE = "urn:tcdsl:form:1"
_FORM, _HANDOUT, _WORDING = (f"{{{NAMESPACE}}}{name}" for name in ("form", "handout", "wording"))


def unseen_xml(handout: str, lines: list[Line]) -> bytes:
    stored = []
    for line in lines:
        spans = [[s.text, s.control, s.field, s.is_struck] for s in line.spans]
        if spans or line.hidden or line.drawings:
            stored.append([line.zone, line.step, spans, line.struck, line.hidden, line.drawings])
    root = etree.Element(_FORM)
    etree.SubElement(root, _HANDOUT).text = handout
    packed = base64.b64encode(zlib.compress(json.dumps(stored).encode()))
    etree.SubElement(root, _WORDING).text = packed.decode()
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8")


def read_unseen(word: WordFile) -> tuple[str, str]:
    """Returns the handout and the wording, both packed; empty if the form has none."""
    for name, data in word.members.items():
        # Word numbers the parts anew. Those of other programs need not be readable.
        is_ours = _is_item(name) and NAMESPACE.encode() in data.replace(b"\0", b"")
        if is_ours and (root := parse_xml(data, word.file)).tag == _FORM:
            return root.findtext(_HANDOUT, "").strip(), root.findtext(_WORDING, "")
    return "", ""


def _is_item(name: str) -> bool:
    return re.fullmatch(r"(?i)customXml/item\d*\.xml", name) is not None


def unpack_wording(packed: str) -> list[Line]:
    """Raises ValueError if it is not whole."""
    lines = []
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(packed), limits.UNPACKED_BYTES)
        for zone, step, spans, struck, hidden, drawings in json.loads(data):
            line = Line(Zone(zone), str(step), [], list(map(str, struck)), list(map(str, hidden)))
            for text, control, field, is_struck in spans:
                line.spans.append(Span(str(text), str(control), str(field), bool(is_struck)))
            line.drawings = [Drawing(name, digest, tuple(size)) for name, digest, size in drawings]
            lines.append(line)
    except (zlib.error, TypeError, RecursionError) as failure:
        raise ValueError(str(failure)) from None
    return lines
