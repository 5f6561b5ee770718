"""The wording of a blank form's body, line for line as `collect` reads it from the file.

`collect` must expect whatever Word, LibreOffice or a tester can make of a file. This body holds only
what `markup.py` writes, so far less is looked at. Whatever else a form comes to hold needs a branch
here; a test compares the two readings.
"""

from collections.abc import Iterator

from tcdsl.catalogue.archives import Element
from tcdsl.results.returned.word_content import Line, Span, Zone, places_in_tables
from tcdsl.results.returned.word_drawings import read_drawing
from tcdsl.results.returned.word_parts import WordFile
from tcdsl.writers.docx.elements import VAL, W

_PARAGRAPH, _TEXT, _DRAWING = f"{W}p", f"{W}t", f"{W}drawing"
_CONTROL_NAME, _CONTROL_END = f"{W}tag", f"{W}bookmarkEnd"
_CHARACTERS = {f"{W}br": "\n", f"{W}tab": "\t"}


def body_lines(root: Element, others: WordFile) -> list[Line]:
    """`root` is that of the main part. `others` has the pictures that it refers to."""
    places, outside = places_in_tables(root, _control_names), Line(Zone.BODY)
    targets = others.targets(others.main)
    lines: list[Line] = []
    control: Span | None = None
    wanted = (_PARAGRAPH, _TEXT, *_CHARACTERS, _CONTROL_NAME, _CONTROL_END, _DRAWING)
    for element in root.iter(*wanted):
        tag = element.tag
        if tag == _PARAGRAPH:
            place = places.get(element, outside)
            lines.append(Line(place.zone, place.step))
        elif tag == _CONTROL_NAME:
            control = Span("", element.get(VAL, ""))
            lines[-1].spans.append(control)
        elif tag == _CONTROL_END:
            control = None
        elif tag == _DRAWING:
            if drawing := read_drawing(element, targets, others.members):
                lines[-1].drawings.append(drawing)
        elif text := _CHARACTERS.get(tag) or _with_plain_hyphens(element.text or ""):
            if control:
                control.text += text
            else:
                lines[-1].spans.append(Span(text))
    return lines


def _control_names(holder: Element) -> Iterator[str]:
    return (name.get(VAL, "") for name in holder.iter(_CONTROL_NAME))


def _with_plain_hyphens(text: str) -> str:
    return text.replace("\u2010", "-").replace("\u2011", "-").replace("\u00ad", "")
