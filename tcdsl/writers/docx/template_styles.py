"""The styles of a company's template, as its headers and footers use them."""

from collections.abc import Iterator

from docx.oxml.text.paragraph import CT_P
from docx.shared import Twips
from docx.text.parfmt import ParagraphFormat

from tcdsl.catalogue.archives import Element
from tcdsl.writers.docx.elements import VAL, W, twips, value

PREFIX = "Template"
"""Sets the template's styles apart from ours, whose IDs they may have."""
REFERENCES = (f"{W}pStyle", f"{W}rStyle", f"{W}tblStyle")


class TemplateStyles:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._by_id = {style.get(f"{W}styleId", ""): style for style in root.iter(f"{W}style")}
        self._default = ""
        for id, style in self._by_id.items():
            if style.get(f"{W}type") == "paragraph" and style.get(f"{W}default") in ("1", "true"):
                self._default = id

    def named(self, name: str, kind: str | None) -> Element | None:
        """Finds a style by name. German Word translates the IDs, but not the names."""
        for style in self._by_id.values():
            if value(style, "name").lower() == name.lower() and style.get(f"{W}type") == kind:
                return style
        return None

    @property
    def are_of_a_form(self) -> bool:
        """Whether the template was saved from one of our documents."""
        return self.named("Form Band", "paragraph") is not None

    def name_of(self, id: str) -> str:
        return value(self._by_id[id], "name").lower() if id in self._by_id else ""

    def lineage(self, id: str) -> Iterator[Element]:
        """Yields the style and then those that it is based on."""
        seen = set()
        while id in self._by_id and id not in seen:
            seen.add(id)
            yield self._by_id[id]
            id = value(self._by_id[id], "basedOn")

    def spell_out_tabs(self, content: Element) -> None:
        """Gives each paragraph its style and all its tab stops, so that they can be moved."""
        for paragraph in content.iter(f"{W}p"):
            assert isinstance(paragraph, CT_P)
            if paragraph.style not in self._by_id:
                paragraph.style = self._default or None
            stops = {}
            for source in reversed([paragraph, *self.lineage(paragraph.style or "")]):
                for stop in source.iterfind(f"{W}pPr/{W}tabs/{W}tab"):
                    stops[twips(stop, "pos")] = stop
            tab_stops = ParagraphFormat(paragraph).tab_stops
            tab_stops.clear_all()
            for position, stop in stops.items():
                if stop.get(VAL) != "clear":
                    tab_stops.add_tab_stop(Twips(position)).element.attrib.update(stop.attrib)

    def rename_in(self, content: Element) -> None:
        for reference in content.iter(*REFERENCES):
            reference.set(VAL, PREFIX + reference.get(VAL, ""))
