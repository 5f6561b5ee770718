"""Takes the look of a company's template over into a document's styles."""

from docx.document import Document
from docx.oxml.parser import parse_xml
from docx.shared import Pt
from lxml import etree

from tcdsl.catalogue.archives import Element
from tcdsl.writers.docx.elements import VAL, W, remove, remove_all, value
from tcdsl.writers.docx.template import WordTemplate
from tcdsl.writers.docx.template_styles import PREFIX, REFERENCES, TemplateStyles

_RUN_DEFAULTS = f"{W}docDefaults/{W}rPrDefault/{W}rPr"


def take_over_styles(document: Document, template: WordTemplate, margins: list[Element]) -> None:
    """Restyles the document, and adds the styles and lists that the `margins` use."""
    text_size = _text_size(document)
    _overlay(document, template.styles)
    _take_over_defaults(document, template.styles)
    _keep_text_compact(document, template.styles, text_size)
    added = _add_margin_styles(document, template.styles, margins)
    _add_lists(document, template.numbering, [*margins, *added])


def _copy(element: Element) -> Element:
    """Copies it for python-docx, without the extensions that our parts do not declare."""
    copy = parse_xml(etree.tostring(element))
    for inner in list(copy.iter("*")):
        if not inner.tag.startswith(W):
            remove(inner)
        for name in list(inner.attrib):
            if not str(name).startswith(W):
                del inner.attrib[name]
    return copy


def _overlay(document: Document, theirs: TemplateStyles) -> None:
    """Each of our styles gets the look of the template's style of the same name."""
    for style in document.styles.element.iterfind(f"{W}style"):
        model = theirs.named(value(style, "name"), style.get(f"{W}type"))
        if model is None:
            continue
        model = _copy(model)
        remove_all(model, "numPr")
        our_tabs = style.find(f"{W}pPr/{W}tabs")
        for tag in ("pPr", "rPr", "tblPr"):
            remove_all(style, tag)
            style.extend(model.findall(W + tag))
        if our_tabs is not None:
            # Our lines in the header and the footer span our page, whatever the template's is.
            remove_all(style, "tabs", "ind", "jc", "framePr")
            style.get_or_add_pPr().get_or_add_tabs().extend(our_tabs)


def _text_size(document: Document) -> float:
    return int(value(document.styles.element, "docDefaults", "rPrDefault", "rPr", "sz")) / 2


def _take_over_defaults(document: Document, theirs: TemplateStyles) -> None:
    """The template's header rests on its defaults. The language stays that of the document."""
    found = theirs.root.find(f"{W}docDefaults")
    if found is None or found.find(f"{W}rPrDefault/{W}rPr") is None:
        return
    root = document.styles.element
    language = root.find(f"{_RUN_DEFAULTS}/{W}lang")
    fonts = root.find(f"{_RUN_DEFAULTS}/{W}rFonts")
    root.replace(root.find(f"{W}docDefaults"), _copy(found))
    run = root.find(_RUN_DEFAULTS)
    if run.find(f"{W}rFonts") is None:
        run.insert(0, fonts)
    remove_all(run, "lang")
    run.insert_element_before(language, "w:eastAsianLayout", "w:specVanish", "w:oMath")


def _keep_text_compact(document: Document, theirs: TemplateStyles, text_size: float) -> None:
    """A letter's spacing would double the height of our tables, and Word cuts off too tall a row."""
    normal = document.styles["Normal"]
    if normal.font.size is None:
        normal.font.size = Pt(text_size)
    if not theirs.are_of_a_form:
        remove_all(normal.element, "pPr")
    spacing = normal.paragraph_format
    if spacing.space_before is None:
        spacing.space_before = Pt(1)
    if spacing.space_after is None:
        spacing.space_after = Pt(1)
    if spacing.line_spacing is None:
        spacing.line_spacing = 1.0


def _add_margin_styles(
    document: Document, theirs: TemplateStyles, margins: list[Element]
) -> list[Element]:
    """Adds the template's styles beside ours, under names of their own, and returns them."""
    added: dict[str, Element] = {}
    for margin in margins:
        for reference in margin.iter(*REFERENCES):
            id = reference.get(VAL, "")
            if id.startswith(PREFIX):
                for style in theirs.lineage(id.removeprefix(PREFIX)):
                    added[style.get(f"{W}styleId", "")] = _renamed(style)
    document.styles.element.extend(added.values())
    return list(added.values())


def _renamed(original: Element) -> Element:
    style = _copy(original)
    # The tab stops stand in the paragraphs by now.
    remove_all(style, "aliases", "next", "link", "tabs")
    if style.get(f"{W}default") is not None:
        del style.attrib[f"{W}default"]
    style.set(f"{W}customStyle", "1")
    style.set(f"{W}styleId", PREFIX + style.get(f"{W}styleId", ""))
    for name in style.iterfind(f"{W}name"):
        name.set(VAL, f"{PREFIX} {name.get(VAL)}")
    for base in style.iterfind(f"{W}basedOn"):
        base.set(VAL, PREFIX + base.get(VAL, ""))
    return style


def _add_lists(document: Document, theirs: Element, users: list[Element]) -> None:
    """Adds the template's lists that `users` refer to, under numbers that ours do not have."""
    ours = document.part.numbering_part.element
    shapes = {shape.get(f"{W}abstractNumId"): shape for shape in theirs.iter(f"{W}abstractNum")}
    lists = {n.get(f"{W}numId"): value(n, "abstractNumId") for n in theirs.iter(f"{W}num")}
    numbers: dict[str | None, str] = {}
    for user in users:
        for reference in user.iter(f"{W}numId"):
            if not _is_the_templates(reference):
                continue
            old = reference.get(VAL)
            if old not in numbers and lists.get(old) in shapes:
                shape = _copy(shapes[lists[old]])
                remove_all(shape, "pStyle", "styleLink", "numStyleLink", "lvlPicBulletId")
                number = len(ours.num_lst) + 1
                shape.set(f"{W}abstractNumId", str(number))
                ours.num_lst[0].addprevious(shape)
                numbers[old] = str(ours.add_num(number).numId)
            reference.set(VAL, numbers.get(old, "0"))


def _is_the_templates(reference: Element) -> bool:
    """A catalogue's own header.xml.j2 may refer to our lists."""
    holder = next(reference.iterancestors(f"{W}p", f"{W}style"))
    return holder.tag == f"{W}style" or value(holder, "pPr", "pStyle").startswith(PREFIX)
