"""Puts a Word file together with python-docx, the same bytes on any day."""

import io
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import count
from typing import NamedTuple

from docx.document import Document
from docx.enum.section import WD_HEADER_FOOTER, WD_ORIENTATION
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.parser import parse_xml
from docx.oxml.shape import CT_Inline
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.parts.hdrftr import FooterPart, HeaderPart
from docx.parts.image import ImagePart
from docx.parts.numbering import NumberingPart
from docx.parts.settings import SettingsPart
from docx.parts.styles import StylesPart
from docx.section import Section
from docx.shared import Mm, Twips
from lxml import etree
from markupsafe import Markup

from tcdsl.catalogue.archives import Element
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.docx.elements import WP, W
from tcdsl.writers.docx.house_styles import take_over_styles
from tcdsl.writers.docx.letterhead import Letterhead, add_letterhead
from tcdsl.writers.docx.markup import LOCALES, paragraph
from tcdsl.writers.docx.page import OUR_PAGE
from tcdsl.writers.docx.placeholders import add_placeholders
from tcdsl.writers.docx.template import Property, WordTemplate, read_template
from tcdsl.writers.docx.unseen import add_unseen
from tcdsl.writers.office_zip import without_dates
from tcdsl.writers.pictures import LOGO_BOX, Picture, picture_of
from tcdsl.writers.templating import fail, render

_LONGEST_PROPERTY = 250
_IMAGE_TYPES = {"png": CONTENT_TYPE.PNG, "jpg": CONTENT_TYPE.JPEG}
_LOGO = "logo"
"""The ID by which header.xml.j2, also a catalogue's own, refers to the logo."""


class _Margins(NamedTuple):
    head: str
    mark: str
    foot: tuple[str, str]


@dataclass
class WordDocument:
    """One file in the making: `drawing` and `lists` serve the body, and `save` ends it."""

    style: HouseStyle
    language: str
    title: str
    author: str
    day: date
    head: str
    mark: str
    foot: tuple[str, str]
    protected: bool = False
    properties: dict[str, str] = field(default_factory=dict)
    handout: str = ""
    """If it has one, the file carries it unseen, together with its own wording."""
    lists: list[tuple[str, int]] = field(default_factory=list)
    _package: Package = field(default_factory=Package, init=False)
    _images: dict[bytes, ImagePart] = field(default_factory=dict, init=False)
    _figures: dict[str, ImagePart] = field(default_factory=dict, init=False)
    _links: dict[str, str] = field(default_factory=dict, init=False)
    _later_sections: list[_Margins] = field(default_factory=list, init=False)

    def link(self, file: str) -> str:
        """Returns the ID by which a hyperlink refers to a file beside this one."""
        return self._links.setdefault(file, f"link{len(self._links) + 1}")

    def new_section(self, head: str, mark: str, foot: tuple[str, str]) -> str:
        """Returns the paragraph after which new pages begin, with this header and footer."""
        self._later_sections.append(_Margins(head, mark, foot))
        return paragraph("", "Joint", "<w:sectPr/>")

    def drawing(self, picture: Picture, description: str) -> str:
        """Returns the run that shows the picture."""
        relation = f"picture{len(self._figures) + 1}"
        self._figures[relation] = self._image(picture)
        inline = CT_Inline.new_pic_inline(
            1, relation, relation, Mm(picture.width), Mm(picture.height)
        )
        inline.docPr.set("descr", description[:_LONGEST_PROPERTY])
        return f"<w:r><w:drawing>{etree.tostring(inline, encoding='unicode')}</w:drawing></w:r>"

    def save(self, body: str) -> bytes:
        """Returns the file. Raises InputError if one of the catalogue's templates is faulty."""
        template = read_template(self.style)
        document = self._new_document(body, template)
        margins: list[Element] = []
        texts = [_Margins(self.head, self.mark, self.foot), *self._later_sections]
        for section, own in zip(document.sections, texts, strict=True):
            _set_up_page(section, template)
            margins += self._add_margins(document, section, own, template)
        if template:
            take_over_styles(document, template, margins)
        add_placeholders(document)
        _number_drawings([document.element, *margins])
        self._set_properties(document, template)
        if self.handout:
            add_unseen(document, self.handout)
        document.save(saved := io.BytesIO())
        return without_dates(saved)

    def _image(self, picture: Picture) -> ImagePart:
        # python-docx would look at the file itself, and refuse a JPEG without a JFIF or Exif mark.
        if picture.data not in self._images:
            name = PackURI(f"/word/media/image{len(self._images) + 1}.{picture.format}")
            self._images[picture.data] = ImagePart(name, _IMAGE_TYPES[picture.format], picture.data)
        return self._images[picture.data]

    def _new_document(self, body: str, template: WordTemplate | None) -> Document:
        """Starts from nothing: python-docx's own blank document has 800 kB of styles."""
        name = PackURI("/word/document.xml")
        xml = self._render("document", body=Markup(body))
        main = DocumentPart.load(name, CONTENT_TYPE.WML_DOCUMENT_MAIN, xml, self._package)
        self._package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        for relation, image in self._figures.items():
            main.load_rel(RELATIONSHIP_TYPE.IMAGE, image, relation)
        for file, relation in self._links.items():
            main.load_rel(RELATIONSHIP_TYPE.HYPERLINK, file, relation, is_external=True)

        def add(kind: type[Part], name: str, content_type: str, relationship: str) -> None:
            xml = self._render(
                name,
                style=self.style,
                locale=LOCALES[self.language],
                lists=self.lists,
                protected=self.protected,
            )
            part = kind.load(PackURI(f"/word/{name}.xml"), content_type, xml, self._package)
            main.relate_to(part, relationship)

        add(StylesPart, "styles", CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES)
        add(NumberingPart, "numbering", CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING)
        add(SettingsPart, "settings", CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS)
        add(Part, "fontTable", CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE)
        if template and template.theme:
            main.relate_to(template.theme, RELATIONSHIP_TYPE.THEME)
        else:
            add(Part, "theme", CONTENT_TYPE.OFC_THEME, RELATIONSHIP_TYPE.THEME)
        assert isinstance(main, DocumentPart)
        document: Document = main.document
        return document

    def _add_margins(
        self, document: Document, section: Section, texts: _Margins, template: WordTemplate | None
    ) -> list[Element]:
        """Gives every kind of page a header and a footer, and returns them all."""
        letterheads = {WD_HEADER_FOOTER.PRIMARY: Letterhead()}
        if template:
            letterheads = template.letterheads
        margins: list[Element] = []
        for pages, letterhead in letterheads.items():
            header = self._header(texts)
            add_letterhead(header, letterhead.header)
            relation = document.part.relate_to(header, RELATIONSHIP_TYPE.HEADER)
            section._sectPr.add_headerReference(pages, relation)
            footer = self._footer(texts)
            add_letterhead(footer, letterhead.footer)
            relation = document.part.relate_to(footer, RELATIONSHIP_TYPE.FOOTER)
            section._sectPr.add_footerReference(pages, relation)
            margins += [header.element, footer.element]
        if WD_HEADER_FOOTER.FIRST_PAGE in letterheads:
            section.different_first_page_header_footer = True
        if WD_HEADER_FOOTER.EVEN_PAGE in letterheads:
            document.settings.odd_and_even_pages_header_footer = True
        return margins

    def _header(self, texts: _Margins) -> HeaderPart:
        logo = picture_of(self.style.logo, LOGO_BOX) if self.style.logo else None
        labels = self.style.labels[self.language]
        xml = self._render("header", name=texts.head, mark=texts.mark, logo=logo, labels=labels)
        _check_margin(xml, "header", "hdr")
        name = self._package.next_partname("/word/header%d.xml")
        header = HeaderPart(name, CONTENT_TYPE.WML_HEADER, parse_xml(xml), self._package)
        if logo:
            header.load_rel(RELATIONSHIP_TYPE.IMAGE, self._image(logo), _LOGO)
        return header

    def _footer(self, texts: _Margins) -> FooterPart:
        left, right = texts.foot
        labels = self.style.labels[self.language]
        xml = self._render("footer", left=left, right=right, labels=labels)
        _check_margin(xml, "footer", "ftr")
        name = self._package.next_partname("/word/footer%d.xml")
        return FooterPart(name, CONTENT_TYPE.WML_FOOTER, parse_xml(xml), self._package)

    def _set_properties(self, document: Document, template: WordTemplate | None) -> None:
        core = document.core_properties
        core.title = self.title[:_LONGEST_PROPERTY]
        core.author = core.last_modified_by = self.author[:_LONGEST_PROPERTY]
        core.language = LOCALES[self.language]
        core.created = core.modified = datetime.combine(self.day, time())
        # python-docx has no object for custom properties.
        custom = [Property(name, "lpwstr", text) for name, text in self.properties.items()]
        if template:
            custom += template.properties
        xml = self._render("custom", properties=custom)
        part = Part(PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, xml)
        self._package.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)

    def _render(self, part: str, /, **values: object) -> bytes:
        return render(f"docx/{part}.xml.j2", self.style, **values).lstrip().encode()


def _check_margin(xml: bytes, part: str, root_name: str) -> None:
    """Raises InputError unless Word can read it: it may come from a catalogue's own template."""
    template = f"docx/{part}.xml.j2"
    try:
        root = parse_xml(xml)
    except etree.XMLSyntaxError as failure:
        fail(template, f"it does not give well-formed XML: {failure.msg}")
    if root.tag != W + root_name or root.getroottree().docinfo.internalDTD is not None:
        fail(template, f"it must give one `w:{root_name}` element and nothing else")


def _set_up_page(section: Section, template: WordTemplate | None) -> None:
    section.orientation = WD_ORIENTATION.LANDSCAPE
    section.page_width = Twips(OUR_PAGE.width)
    section.page_height = Twips(OUR_PAGE.height)
    section.left_margin = Twips(OUR_PAGE.left)
    section.right_margin = Twips(OUR_PAGE.right)
    section.top_margin = Twips(OUR_PAGE.top)
    section.bottom_margin = Twips(OUR_PAGE.bottom)
    section.gutter = Twips(0)
    page = template.page if template else OUR_PAGE
    section.header_distance = Twips(page.header)
    section.footer_distance = Twips(page.footer)


def _number_drawings(roots: list[Element]) -> None:
    """No two drawings of a document may have the same ID."""
    numbers = count(1)
    for root in roots:
        for drawing in root.iter(f"{WP}docPr"):
            drawing.set("id", str(next(numbers)))
