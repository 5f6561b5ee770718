"""Requirements from ReqIF and ReqIFz. Only each object's ID and text are needed."""

from collections.abc import Iterator

from tcdsl.catalogue.archives import Element, parse_xml, unzip
from tcdsl.catalogue.settings import RequirementList
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error, warning
from tcdsl.model.link import Requirement

# DOORS numbers every object as its ForeignID; where a project has IDs of its own, those are cited.
_IDS = ("ie puid", "id", "uid", "kennung", "reqif.foreignid", "object identifier")
_TEXTS = (
    "reqif.text",
    "object text",
    "text",
    "statement",
    "reqif.description",
    "description",
    "beschreibung",
)
_TITLES = ("reqif.name", "reqif.chaptername", "object heading", "title", "titel")
_NO_REQUIREMENTS = ("heading", "überschrift", "section", "chapter", "information")
_BLOCKS = ("p", "div", "br", "li", "td", "th", "tr")


def read_reqif(
    data: bytes, file: str, source: RequirementList, problems: list[Diagnostic]
) -> list[Requirement]:
    documents = [data]
    if file.lower().endswith("z"):
        documents = [
            part
            for name, part in sorted(unzip(data, file).items())
            if name.lower().endswith(".reqif")
        ]
    objects = [
        found for document in documents for found in _objects(parse_xml(document, file), file)
    ]
    ids = (source.id_column.lower(),) if source.id_column else _IDS
    texts: tuple[str, ...] = (source.text_column.lower(),) if source.text_column else _TEXTS
    # Objects with a title and no text are headings, unless the whole list is written that way.
    if not source.text_column and not any(_first(values, texts) for _, values in objects):
        texts = _TITLES
    found = []
    for span, values in objects:
        id, text = _first(values, ids), _first(values, texts)
        if id and (text or not _first(values, _TITLES)):
            found.append(Requirement(source.prefix + id, text, span))
        elif text:
            message = f"the object `{text[:40]}` has no ID, so it is not counted"
            problems.append(warning("requirement-list", span, message))
    if not found:
        names = ", ".join(sorted({name for _, values in objects for name in values}))
        hint = f'name the attributes: requirements = [{{ file = "{file}", id = "…", text = "…" }}]; it has: {names}'
        raise InputError(
            error("requirement-list", Span(file), "no requirement was found in this list", hint)
        )
    return found


def _first(values: dict[str, str], names: tuple[str, ...]) -> str:
    return next((values[name] for name in names if values.get(name)), "")


def _objects(root: Element, file: str) -> Iterator[tuple[Span, dict[str, str]]]:
    names = {
        element.get("IDENTIFIER"): element.get("LONG-NAME", "").lower()
        for element in root.iter("*")
    }

    def referred(element: Element, tag: str) -> str:
        return names.get((element.findtext(f"{{*}}{tag}/*") or "").strip(), "")

    for element in root.iter("{*}SPEC-OBJECT"):
        if referred(element, "TYPE") not in _NO_REQUIREMENTS:
            values = {referred(v, "DEFINITION"): _value(v) for v in element.iterfind("{*}VALUES/*")}
            yield Span(file, element.sourceline or 1), values  # type: ignore[arg-type]


def _value(attribute: Element) -> str:
    markup = attribute.find("{*}THE-VALUE")
    return " ".join(
        (attribute.get("THE-VALUE", "") if markup is None else _flatten(markup)).split()
    )


def _flatten(element: Element) -> str:
    gap = " " if str(element.tag).rpartition("}")[2] in _BLOCKS else ""
    return (
        gap
        + (element.text or "")
        + "".join(_flatten(child) + (child.tail or "") for child in element)
        + gap
    )
