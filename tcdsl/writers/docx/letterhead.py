"""A company's header and footer, and how they join our own lines."""

from copy import deepcopy
from dataclasses import dataclass

from docx.opc.part import Part, XmlPart
from docx.oxml.parser import OxmlElement
from docx.oxml.text.paragraph import CT_P
from docx.shared import Twips
from lxml import etree

from tcdsl.catalogue.archives import Element
from tcdsl.writers.docx.elements import MC, R, W

_TO_THE_BODY = 60
"""A tall header or footer pushes the body back, and would touch it."""


@dataclass(frozen=True)
class Margin:
    """A header or a footer of the template, fitted to our page."""

    content: Element
    source: Part
    """What its pictures and links belong to."""
    clearance: int
    """The gap, in twentieths of a point, that keeps our line clear of its floating pictures."""


@dataclass(frozen=True)
class Letterhead:
    header: Margin | None = None
    footer: Margin | None = None


def add_letterhead(part: XmlPart, margin: Margin | None) -> None:
    """Adds the company's content to our header or footer, on the side of the paper's edge."""
    if margin is None:
        return
    content = deepcopy(margin.content)
    _relate(content, margin.source, part)
    root = part.element
    _declare_namespaces(root, content)
    if root.tag == f"{W}hdr":
        root[:0] = [*content, _gap(margin.clearance)]
        root.append(_gap(_TO_THE_BODY))
    else:
        root.insert(0, _gap(_TO_THE_BODY))
        root.extend([_gap(margin.clearance), *content])


def _relate(content: Element, source: Part, target: Part) -> None:
    """Gives the target the pictures and links that the content refers to."""
    for element in content.iter("*"):
        for name, id in element.items():
            if not (is_relation(str(name)) and id):
                continue
            relation = source.rels[str(id)]
            aim = relation.target_ref if relation.is_external else relation.target_part
            element.set(name, target.relate_to(aim, relation.reltype, relation.is_external))


def is_relation(attribute: str) -> bool:
    return attribute.startswith(R) or attribute == "{urn:schemas-microsoft-com:office:office}relid"


def _declare_namespaces(root: Element, content: Element) -> None:
    """Word names prefixes in the values of attributes, where lxml does not see them in use."""
    namespaces = {}
    for prefix, uri in (content.nsmap | root.nsmap).items():
        if prefix:
            namespaces[prefix] = uri
    etree.cleanup_namespaces(root, top_nsmap=namespaces, keep_ns_prefixes=list(namespaces))
    ignorable = f"{root.get(f'{MC}Ignorable', '')} {content.get(f'{MC}Ignorable', '')}".split()
    if ignorable:
        root.set(f"{MC}Ignorable", " ".join(dict.fromkeys(ignorable)))


def _gap(height: int) -> Element:
    paragraph = OxmlElement("w:p")
    assert isinstance(paragraph, CT_P)
    paragraph.style = "Joint"
    paragraph.get_or_add_pPr().spacing_after = Twips(height + 40)
    return paragraph
