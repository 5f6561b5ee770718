"""Puts a document's parts into a .docx file, the same bytes on any day."""

import io
import zipfile
from dataclasses import dataclass, field
from datetime import date
from xml.parsers import expat

from markupsafe import Markup

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.docx.markup import LOCALES
from tcdsl.writers.pictures import LOGO_BOX, Picture, picture_of
from tcdsl.writers.templating import fail, render

_PARTS = ("styles", "numbering", "settings", "fontTable", "header", "footer")


@dataclass
class WordDocument:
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
    lists: list[tuple[str, int]] = field(default_factory=list)
    pictures: dict[str, Picture] = field(default_factory=dict)

    def drawing(self, picture: Picture, description: str) -> str:
        """The run that shows the picture."""
        number = len(self.pictures) + 2
        self.pictures[relation := f"picture{number}"] = picture
        values = {"relation": relation, "number": number, "description": description[:250]}
        return render("docx/drawing.xml.j2", picture=picture, **values).strip()

    def save(self, body: str) -> bytes:
        style, locale = self.style, LOCALES[self.language]
        labels = style.labels[self.language]
        logo = picture_of(style.logo, LOGO_BOX) if style.logo else None
        media = self.pictures | ({"logo": logo} if logo else {})
        images = {
            id: (id, "image", f"media/{id}.{picture.format}") for id, picture in media.items()
        }
        styles = self._part("styles", style=style, locale=locale)
        if style.word_template:
            from tcdsl.writers.docx.house_styles import overlay_styles

            styles = overlay_styles(styles, *style.word_template)
        parts = {
            "[Content_Types].xml": self._part("content-types", parts=_PARTS),
            "_rels/.rels": self._relationships(
                ("document", "officeDocument", "word/document.xml"),
                ("core", "core-properties", "docProps/core.xml"),
                ("custom", "custom-properties", "docProps/custom.xml"),
            ),
            "docProps/core.xml": self._part(
                "core",
                title=self.title[:250],
                author=self.author[:250],
                day=self.day,
                locale=locale,
            ),
            "docProps/custom.xml": self._part("custom", properties=self.properties),
            "word/document.xml": self._part("document", body=Markup(body)),
            "word/_rels/document.xml.rels": self._relationships(
                *((part, part, f"{part}.xml") for part in _PARTS),
                ("theme", "theme", "theme/theme1.xml"),
                *map(images.get, self.pictures),
            ),
            "word/theme/theme1.xml": self._part("theme", style=style),
            "word/fontTable.xml": self._part("fontTable"),
            "word/styles.xml": styles,
            "word/numbering.xml": self._part("numbering", lists=self.lists),
            "word/settings.xml": self._part("settings", protected=self.protected),
            "word/header.xml": self._part(
                "header", name=self.head, mark=self.mark, logo=logo, labels=labels
            ),
            "word/footer.xml": self._part(
                "footer", left=self.foot[0], right=self.foot[1], labels=labels
            ),
        }
        if logo:
            parts["word/_rels/header.xml.rels"] = self._relationships(images["logo"])
        parts |= {f"word/{images[id][2]}": picture.data for id, picture in media.items()}
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for name, data in parts.items():
                member = zipfile.ZipInfo(name)
                member.create_system = 0
                archive.writestr(member, data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def _relationships(self, *relationships: object) -> bytes:
        return self._part("relationships", relationships=relationships)

    def _part(self, part: str, /, **values: object) -> bytes:
        template = f"docx/{part}.xml.j2"
        xml = render(template, self.style, **values).lstrip().encode()
        if template in self.style.templates:
            try:
                expat.ParserCreate(namespace_separator=" ").Parse(xml, True)
            except expat.ExpatError as failure:
                fail(template, f"it does not give well-formed XML: {failure}")
        return xml
