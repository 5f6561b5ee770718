"""What an import must keep of a case, in a form that two cases can be compared in."""

from tcdsl.model.content import Item, Prose, Record, Remark, State, Table
from tcdsl.model.walk import walk_case
from tcdsl.trace.links import links_of


def _words(text):
    return " ".join(text.value.split())


def _said(element):
    match element:
        case State(aspect="speed"):
            return "speed", _words(element.text)
        case State():
            return element.aspect, element.alternatives, element.addition
        case Item():
            return "item", element.marker, _words(element.text)
        case Remark():
            return element.kind, _words(element.text)
        case Record():
            return "record", _words(element.text), element.unit, element.bounds
        case Table():
            return "table", [[_words(cell) for cell in row] for row in element.rows]
        case Prose():
            return "prose", _words(element.text)
    return None


def outline(case):
    """Each line with where it stands. A form does not show whether a note belongs to a heading."""
    lines = [
        (
            (place.part, place.step, place.interfaces),
            () if place.informative or isinstance(element, Remark) else place.headings,
            [(c.label, c.present) for c in place.conditions],
            (
                place.optional,
                bool(getattr(element, "key", "")),
                place.owner is None or place.informative,
            ),
            said,
        )
        for element, place in walk_case(case)
        if place.part != "header" and (said := _said(element))
    ]
    # A Word form has its protocol fields in two columns.
    lines.sort(key=lambda line: repr(line) if line[0][0] == "protocol" else "")
    links = sorted((x.requirement, x.position, x.step, x.kind) for x in links_of(case))
    head = (case.id, _words(case.title), case.version, [step.number for step in case.steps])
    return [head, *lines, *links]
