"""Requirements from ReqIF and ReqIFz."""

from collections.abc import Iterator
from typing import NamedTuple

from tcdsl.catalogue.archives import Element, parse_xml, unzip
from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.list_entries import (
    HEADING_NAMES,
    TITLE_NAMES,
    Entry,
    ListReading,
    Place,
    plain,
    sift,
)
from tcdsl.catalogue.settings import RequirementList
from tcdsl.catalogue.xhtml_text import read_xhtml

# DOORS numbers every object as its ForeignID; where a project has IDs of its own, those are cited.
_IDS = ("iepuid", "id", "uid", "kennung", "reqifforeignid", "objectidentifier")
_TEXTS = (
    *("reqiftext", "objecttext", "text", "statement", "reqifdescription", "description"),
    *("beschreibung", "anforderungstext", "wortlaut"),
)


class _Object(NamedTuple):
    place: Place
    kind: str
    values: dict[str, Cell]
    """By each attribute's LONG-NAME and by its IDENTIFIER, both `plain`."""

    def first(self, names: tuple[str, ...]) -> Cell:
        cells = [self.values[name] for name in names if name in self.values]
        return next((cell for cell in cells if cell.shown or cell.struck), Cell())


def read_reqif(data: bytes, source: RequirementList, reading: ListReading) -> list[str]:
    """Adds the file's objects to the reading. Returns the names of the attributes that it has."""
    documents = [data]
    if reading.file.lower().endswith("z"):
        parts = sorted(unzip(data, reading.file).items())
        documents = [part for name, part in parts if name.lower().endswith(".reqif")]
    objects: list[_Object] = []
    attributes: set[str] = set()
    for document in documents:
        objects += _objects(parse_xml(document, reading.file), attributes)
    ids = (plain(source.id_column),) if source.id_column else _IDS
    texts: tuple[str, ...] = (plain(source.text_column),) if source.text_column else _TEXTS
    if objects and not any(found.first(texts).shown for found in objects):
        if source.text_column:
            return sorted(attributes)
        texts = TITLE_NAMES
        if not any(found.first(texts).shown for found in objects):
            texts = HEADING_NAMES
            message = "no object has a text, so headings may be counted as requirements"
            hint = f'name the text with `text = "…"`; it has: {", ".join(sorted(attributes))}'
            reading.warn(objects[0].place, message, hint)
    entries = []
    for found in objects:
        others = {name: cell.shown for name, cell in found.values.items() if name not in texts}
        entries.append(Entry(found.place, found.first(ids), found.first(texts), others, found.kind))
    sift(entries, source.prefix, reading)
    return sorted(attributes)


def _objects(root: Element, attributes: set[str]) -> Iterator[_Object]:
    known = {e.get("IDENTIFIER", ""): e for e in root.iter("*") if e.get("IDENTIFIER")}

    def name_of(identifier: str | None) -> str:
        identifier = (identifier or "").strip()
        return (known[identifier].get("LONG-NAME") if identifier in known else "") or identifier

    for element in root.iter("{*}SPEC-OBJECT"):
        kind = (element.findtext("{*}TYPE/*") or "").strip()
        stated = []
        if kind in known:
            for definition in known[kind].iterfind("{*}SPEC-ATTRIBUTES/*"):
                for default in definition.iterfind("{*}DEFAULT-VALUE/*"):
                    stated.append((definition.get("IDENTIFIER", ""), default))
        for value in element.iterfind("{*}VALUES/*"):
            stated.append(((value.findtext("{*}DEFINITION/*") or "").strip(), value))
        by_identifier, by_name = {}, {}
        for identifier, value in stated:
            if (markup := value.find("{*}THE-VALUE")) is not None:
                cell = read_xhtml(markup)
            elif choices := value.findall("{*}VALUES/*"):
                cell = Cell(", ".join(name_of(choice.text) for choice in choices))
            else:
                cell = Cell(value.get("THE-VALUE"))
            attributes.add(name_of(identifier))
            by_identifier[plain(identifier)] = by_name[plain(name_of(identifier))] = cell
        place = Place("", element.sourceline or 1)  # type: ignore[arg-type]
        yield _Object(place, name_of(kind), by_identifier | by_name)
