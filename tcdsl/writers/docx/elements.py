"""Reads and changes WordprocessingML where python-docx has no object for it."""

from docx.oxml.simpletypes import ST_SignedTwipsMeasure

from tcdsl.catalogue.archives import Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
WP = "{http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
MC = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
VAL = f"{W}val"
PICTURES = (f"{W}drawing", f"{W}pict", f"{W}object")


def value(element: Element, *path: str) -> str:
    """Returns the `w:val` at the end of the path of children, or "" if there is none."""
    child = element.find("/".join(W + name for name in path))
    if child is None:
        return ""
    return child.get(VAL, "")


def twips(element: Element, attribute: str) -> int:
    """Returns a length in twentieths of a point, whatever its unit; 0 if it is not given."""
    return int(ST_SignedTwipsMeasure.convert_from_xml(element.get(W + attribute, "0")).twips)


def remove(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)


def remove_all(root: Element, *names: str) -> None:
    """Removes every `w:` element of these names, with its content."""
    for element in list(root.iter(*(W + name for name in names))):
        remove(element)


def is_inside(element: Element, name: str) -> bool:
    return next(element.iterancestors(W + name), None) is not None


def shows_something(root: Element) -> bool:
    """Tells whether it has any text, picture, table or rule."""
    if any((text.text or "").strip() for text in root.iter(f"{W}t")):
        return True
    drawn = root.iter(*PICTURES, f"{W}tbl", f"{W}pBdr", f"{W}sym", f"{W}fldChar", f"{W}fldSimple")
    return next(drawn, None) is not None
