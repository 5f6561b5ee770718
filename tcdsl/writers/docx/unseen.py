"""Gives a form the custom XML part with its handout and its wording.

Word and LibreOffice keep such a part if the main part refers to it and it has its properties.
"""

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from tcdsl.results.returned.word_content import read_margins
from tcdsl.results.returned.word_parts import WordFile
from tcdsl.results.returned.word_unseen import NAMESPACE, unseen_xml
from tcdsl.writers.docx.wording import body_lines

_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>'
    '<ds:datastoreItem ds:itemID="{6F1B7C52-3A94-4E0D-9C27-5D8E41A7B306}"'
    ' xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml">'
    f'<ds:schemaRefs><ds:schemaRef ds:uri="{NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>'
).encode()


def add_unseen(document: Document, handout: str) -> None:
    """The document must be complete, with its headers and footers."""
    package = document.part.package
    others = _without_body(document)
    # A header or footer may come from a company's template, and hold anything.
    xml = unseen_xml(handout, body_lines(document.element, others) + read_margins(others))
    item = Part(PackURI("/customXml/item1.xml"), CONTENT_TYPE.XML, xml, package)
    name = PackURI("/customXml/itemProps1.xml")
    properties = Part(name, CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES, _PROPERTIES, package)
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    document.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def _without_body(document: Document) -> WordFile:
    members = {}
    for part in document.part.package.iter_parts():
        if part is not document.part:
            members[part.partname.membername] = part.blob
        if part.rels:
            members[part.partname.rels_uri.membername] = part.rels.xml
    return WordFile(members, "the blank form")
