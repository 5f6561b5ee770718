"""Reads a company's Word template.

Only what is named here reaches our documents. Its body, comments, macros and settings never do.
"""

import io
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from docx.document import Document
from docx.enum.section import WD_HEADER_FOOTER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, PartFactory, XmlPart
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.section import Section
from lxml import etree

from tcdsl.catalogue.archives import OFFICE_97, Element, parse_xml, read_by_library, refusal, unzip
from tcdsl.catalogue.house_style import HouseStyle, builtin_labels
from tcdsl.writers.docx.elements import W, remove_all, shows_something, twips
from tcdsl.writers.docx.fitting import fit
from tcdsl.writers.docx.letterhead import Letterhead, Margin, is_relation
from tcdsl.writers.docx.old_form import OldForm
from tcdsl.writers.docx.page import OUR_PAGE, Page
from tcdsl.writers.docx.template_styles import TemplateStyles

# Of Word's four kinds of file, python-docx knows only .docx. These are .dotx, .docm and .dotm.
for _content_type in (
    "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml",
    "application/vnd.ms-word.document.macroEnabled.main+xml",
    "application/vnd.ms-word.template.macroEnabledTemplate.main+xml",
):
    PartFactory.part_type_for.setdefault(_content_type, DocumentPart)

_STAMP = "tcdsl-"
_FIELDS_OF_THE_BODY = ("REF", "PAGEREF", "STYLEREF", "DOCVARIABLE")


class Property(NamedTuple):
    name: str
    kind: str
    text: str


@dataclass(frozen=True)
class WordTemplate:
    """Shared by all documents of a build, so nothing in it may be changed."""

    styles: TemplateStyles
    numbering: Element
    theme: Part | None
    page: Page
    """Its distances of header and footer are the ones to use."""
    letterheads: dict[WD_HEADER_FOOTER, Letterhead]
    properties: list[Property]
    """The custom properties, without the stamp of a form."""


def read_template(style: HouseStyle) -> WordTemplate | None:
    """Returns the catalogue's template, if any. Raises InputError if it is no sound Word file."""
    if style.word_template is None:
        return None
    labels = set()
    for language, own in style.labels.items():
        labels |= {own["fingerprint"], builtin_labels(language)["fingerprint"]}
    return _read(*style.word_template, tuple(sorted(labels)), style.logo is not None)


@lru_cache(maxsize=4)
def _read(file: str, data: bytes, labels: tuple[str, ...], has_logo: bool) -> WordTemplate:
    with read_by_library(file, "Word document"):
        document = _open(file, data)
        main = document.part
        styles = TemplateStyles(_content(_related(main, RELATIONSHIP_TYPE.STYLES), file))
        stamp, properties = _custom_properties(main.package, file)
        old_form = OldForm(document, stamp, styles, labels, has_logo)
        letterheads, page = _Sections(document, styles, old_form).letterheads()
        numbering = _content(_related(main, RELATIONSHIP_TYPE.NUMBERING), file)
        theme = _related(main, RELATIONSHIP_TYPE.THEME)
        # Its pictures must not have the names of ours.
        for number, part in enumerate(main.package.parts):
            folder = "theme" if part is theme else "media"
            part.partname = PackURI(f"/word/{folder}/template{number}.{part.partname.ext}")
        return WordTemplate(styles, numbering, theme, page, letterheads, properties)


def _open(file: str, data: bytes) -> Document:
    hint = "save it in Word as .docx or .dotx"
    if data.startswith(OFFICE_97):
        raise refusal(file, "the file has the format of Office 97–2003, or a password", hint)
    # python-docx sets no limit to what it unpacks and parses.
    parts = unzip(data, file)
    for name, content in parts.items():
        if name.endswith((".xml", ".rels")) and content:
            parse_xml(content, file)
    relations = parts.get("_rels/.rels", b"")
    if b"purl.oclc.org/ooxml" in relations:
        raise refusal(file, "the file has the format Strict Open XML", hint)
    if RELATIONSHIP_TYPE.OFFICE_DOCUMENT.encode() not in relations:
        raise refusal(file, "this is not a Word document", hint)
    main = Package.open(io.BytesIO(data)).main_document_part
    if not isinstance(main, DocumentPart):
        raise refusal(file, "this is not a Word document", hint)
    document: Document = main.document
    document.element.body.get_or_add_sectPr()
    return document


def _related(source: Part | Package, relationship: str) -> Part | None:
    try:
        return source.part_related_by(relationship)
    except KeyError:
        return None


def _content(part: Part | None, file: str) -> Element:
    return parse_xml(part.blob if part else b"<none/>", file)


def _custom_properties(package: Package, file: str) -> tuple[dict[str, str], list[Property]]:
    """Returns the stamp of the form that the template was saved from, and all other properties."""
    stamp, others = {}, []
    for element in _content(_related(package, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES), file):
        name, content = element.get("name", ""), element.find("*")
        if content is None:
            continue
        if _STAMP in name:
            stamp[name.removeprefix(_STAMP)] = content.text or ""
        elif len(content) == 0:
            others.append(Property(name, etree.QName(content).localname, content.text or ""))
    return stamp, others


class _Sections:
    """Chooses among the template's sections, as our documents have only one."""

    def __init__(self, document: Document, styles: TemplateStyles, old_form: OldForm) -> None:
        self._document = document
        self._styles = styles
        self._old_form = old_form

    def letterheads(self) -> tuple[dict[WD_HEADER_FOOTER, Letterhead], Page]:
        """Returns what each kind of page shows, and the page that this was designed for."""
        sections = list(self._document.sections)
        main = self._main(sections)
        found = {WD_HEADER_FOOTER.PRIMARY: self._letterhead(main, WD_HEADER_FOOTER.PRIMARY)}
        if self._document.settings.odd_and_even_pages_header_footer:
            found[WD_HEADER_FOOTER.EVEN_PAGE] = self._letterhead(main, WD_HEADER_FOOTER.EVEN_PAGE)
        for section in (sections[0], main):
            if section.different_first_page_header_footer:
                first = self._letterhead(section, WD_HEADER_FOOTER.FIRST_PAGE)
                found[WD_HEADER_FOOTER.FIRST_PAGE] = first
                if first != Letterhead():
                    break
        if all(letterhead == Letterhead() for letterhead in found.values()):
            return {WD_HEADER_FOOTER.PRIMARY: Letterhead()}, OUR_PAGE
        return found, _page(main)

    def _main(self, sections: list[Section]) -> Section:
        """Returns the first section with a header or footer; a landscape one goes before others."""
        empty = Letterhead()
        lettered = [s for s in sections if self._letterhead(s, WD_HEADER_FOOTER.PRIMARY) != empty]
        landscape = [s for s in lettered if _page(s).width > _page(s).height]
        return (landscape or lettered or sections)[0]

    def _letterhead(self, section: Section, pages: WD_HEADER_FOOTER) -> Letterhead:
        header, footer = {
            WD_HEADER_FOOTER.PRIMARY: (section.header, section.footer),
            WD_HEADER_FOOTER.FIRST_PAGE: (section.first_page_header, section.first_page_footer),
            WD_HEADER_FOOTER.EVEN_PAGE: (section.even_page_header, section.even_page_footer),
        }[pages]
        page = _page(section)
        return Letterhead(self._margin(header.part, page), self._margin(footer.part, page))

    def _margin(self, part: XmlPart, page: Page) -> Margin | None:
        content = deepcopy(part.element)
        _detach_from_body(content)
        self._old_form.erase_from(content)
        if not shows_something(content):
            return None
        for element in content.iter("*"):
            for name, id in element.items():
                if is_relation(str(name)) and id and id not in part.rels:
                    raise ValueError("a picture or link of its header or footer is missing")
        self._styles.spell_out_tabs(content)
        clearance = fit(content, page)
        self._styles.rename_in(content)
        return Margin(content, part, clearance)


def _page(section: Section) -> Page:
    size, margins = section._sectPr.pgSz, section._sectPr.pgMar
    if size is None or margins is None:
        return OUR_PAGE
    sides = ("left", "right", "top", "bottom", "header", "footer")
    page = Page(twips(size, "w"), twips(size, "h"), *(abs(twips(margins, s)) for s in sides))
    page = page._replace(left=page.left + twips(margins, "gutter"))
    return page if page.text_width > 0 else OUR_PAGE


def _detach_from_body(content: Element) -> None:
    """Leaves what a header shows, without its ties to parts of the template that stay behind."""
    remove_all(content, "bookmarkStart", "bookmarkEnd", "permStart", "permEnd")
    remove_all(content, "commentRangeStart", "commentRangeEnd", "commentReference")
    # Of content controls:
    remove_all(content, "id", "dataBinding", "placeholder")
    # Tracked changes count as accepted.
    remove_all(content, "del", "moveFrom", "pPrChange", "rPrChange")
    remove_all(content, "moveFromRangeStart", "moveFromRangeEnd")
    remove_all(content, "moveToRangeStart", "moveToRangeEnd")
    etree.strip_tags(content, f"{W}ins", f"{W}moveTo")
    _lock_fields_of_the_body(content)


def _lock_fields_of_the_body(content: Element) -> None:
    """Word would put an error message in place of a field whose source is gone."""
    start = content
    for element in content.iter(f"{W}fldSimple", f"{W}fldChar", f"{W}instrText"):
        if element.tag != f"{W}instrText":
            start = element
        words = (element.get(f"{W}instr") or element.text or "").upper().split()
        if words and words[0] in _FIELDS_OF_THE_BODY and start is not content:
            start.set(f"{W}fldLock", "1")
