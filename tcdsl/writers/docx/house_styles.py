"""Takes the look of a catalogue's Word template over into our styles."""

from copy import deepcopy
from functools import lru_cache

from lxml import etree

from tcdsl.catalogue.archives import Element, parse_xml, refusal, unzip

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_A = "{http://schemas.openxmlformats.org/drawingml/2006/main}"


@lru_cache(maxsize=4)
def overlay_styles(ours: bytes, file: str, template: bytes) -> bytes:
    """Styles are matched by name, because German Word renames their IDs."""
    parts = unzip(template, file)
    if "word/styles.xml" not in parts:
        raise refusal(file, "this is not a Word document", "save it as .docx or .dotx")
    theirs = parse_xml(parts["word/styles.xml"], file)
    _without_theme(theirs, parts.get("word/theme/theme1.xml"), file)
    root = etree.fromstring(ours)
    by_name = {_name(style): style for style in theirs.iter(f"{W}style")}
    for style in root.iter(f"{W}style"):
        if (own := by_name.get(_name(style))) is None:
            continue
        for tag in ("pPr", "rPr", "tblPr"):
            for old in style.findall(W + tag):
                style.remove(old)
            style.extend(deepcopy(new) for new in own.findall(W + tag))
    path = f"{W}docDefaults/{W}rPrDefault/{W}rPr/{W}rFonts"
    fonts, default = theirs.find(path), root.find(path)
    if fonts is not None and default is not None:
        default.attrib.update(dict(fonts.attrib))
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _name(style: Element) -> tuple[str | None, str]:
    name = style.find(f"{W}name")
    return style.get(f"{W}type"), "" if name is None else name.get(f"{W}val", "").lower()


def _without_theme(styles: Element, theme: bytes | None, file: str) -> None:
    """Our documents have neither the template's theme nor its lists and extensions."""
    scheme = parse_xml(theme, file) if theme else etree.Element("none")
    for element in list(styles.iter("*")):
        parent = element.getparent()
        if parent is not None and (element.tag == f"{W}numPr" or not element.tag.startswith(W)):
            parent.remove(element)
        for key, value in element.items():
            if "theme" not in str(key).lower():
                continue
            del element.attrib[key]
            font = scheme.find(
                f".//{_A}{'major' if 'major' in str(value) else 'minor'}Font/{_A}latin"
            )
            if font is not None and key in (f"{W}asciiTheme", f"{W}hAnsiTheme"):
                element.set(str(key).removesuffix("Theme"), font.get("typeface", "Arial"))
