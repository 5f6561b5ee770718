"""The parts of a Word file, found as Word finds them."""

import posixpath
from typing import NamedTuple

from tcdsl.catalogue.archives import Element, parse_xml
from tcdsl.catalogue.word_text import Styles, W, paragraph_text, parse_word_xml


class Part(NamedTuple):
    name: str
    root: Element


class WordFile:
    def __init__(self, members: dict[str, bytes], file: str) -> None:
        self.members, self.file = members, file
        self.main = next(iter(self.targets("", "officeDocument").values()), "word/document.xml")
        self.styles = Styles(next((part.root for part in self.related("styles")), None))

    def targets(self, source: str, kind: str = "") -> dict[str, str]:
        """The names of the parts that a part refers to, by the ID of the reference."""
        folder, name = posixpath.split(source)
        data = self.members.get(posixpath.join(folder, "_rels", f"{name}.rels"), b"<none/>")
        found = {}
        for relation in parse_xml(data, self.file):
            if not kind or relation.get("Type", "").endswith(f"/{kind}"):
                target = posixpath.normpath(posixpath.join(folder, relation.get("Target", "")))
                found[relation.get("Id", "")] = target.lstrip("/")
        return found

    def part(self, name: str) -> Part:
        return Part(name, parse_word_xml(self.members[name], self.file))

    def related(self, kind: str) -> list[Part]:
        """The main part's headers, comments or the like."""
        names = self.targets(self.main, kind).values()
        return [self.part(name) for name in names if name in self.members]

    @property
    def is_from_libreoffice(self) -> bool:
        return b"LibreOffice" in self.members.get("docProps/app.xml", b"")

    def prompts(self) -> set[str]:
        """What Word has stored to show in emptied controls."""
        found: set[str] = set()
        for part in self.related("glossaryDocument"):
            for block in part.root.iter(f"{W}docPart"):
                if block.find(f".//{W}type[@{W}val='bbPlcHdr']") is not None:
                    found.update(paragraph_text(p).strip() for p in block.iter(f"{W}p"))
        return found
