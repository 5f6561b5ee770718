"""Gives a form the glossary part, from which Word takes the dotted line of an emptied blank.

Without it, Word shows five spaces there (ISO/IEC 29500-1, 17.5.2.25).
"""

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from lxml import etree

from tcdsl.writers.docx.elements import VAL, W, remove
from tcdsl.writers.docx.markup import DOTS_STYLE, PLACEHOLDER, dotted_line, paragraph


def add_placeholders(document: Document) -> None:
    """Adds an entry for each placeholder that the body names. The styles must be complete."""
    names = sorted({reference.get(VAL) for reference in document.element.iter(f"{W}docPart")})
    if not names:
        return
    xml = (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
        f'<w:glossaryDocument xmlns:w="{W.strip("{}")}">'
        f"<w:docParts>{''.join(map(_entry, names))}</w:docParts></w:glossaryDocument>"
    )
    package = document.part.package
    name = PackURI("/word/glossary/document.xml")
    glossary = Part(name, CONTENT_TYPE.WML_DOCUMENT_GLOSSARY, xml.encode(), package)
    name = PackURI("/word/glossary/styles.xml")
    styles = Part(name, CONTENT_TYPE.WML_STYLES, _styles(document), package)
    glossary.relate_to(styles, RELATIONSHIP_TYPE.STYLES)
    document.part.relate_to(glossary, RELATIONSHIP_TYPE.GLOSSARY_DOCUMENT)


def _entry(name: str) -> str:
    dots = dotted_line(int(name.removeprefix(PLACEHOLDER)))
    return (
        f'<w:docPart><w:docPartPr><w:name w:val="{name}"/>'
        '<w:category><w:name w:val="General"/><w:gallery w:val="placeholder"/></w:category>'
        '<w:types><w:type w:val="bbPlcHdr"/></w:types>'
        '<w:behaviors><w:behavior w:val="content"/></w:behaviors></w:docPartPr>'
        f"<w:docPartBody>{paragraph(dots)}</w:docPartBody></w:docPart>"
    )


def _styles(document: Document) -> bytes:
    """A glossary does not see the styles of its document, so it gets a copy of those it uses."""
    root = etree.fromstring(etree.tostring(document.styles.element))
    for style in root.findall(f"{W}style"):
        if style.get(f"{W}styleId") not in ("Normal", DOTS_STYLE):
            remove(style)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
