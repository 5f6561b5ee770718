"""The protocol fields of a form: the standard ones, the catalogue's and the case's own."""

from dataclasses import replace

from tcdsl.catalogue.house_style import HouseStyle, Labels, builtin_labels
from tcdsl.model.case import Case
from tcdsl.model.content import Group, Record
from tcdsl.model.keys import CLOSING, PROTOCOL, protocol_key
from tcdsl.model.spelling import fold
from tcdsl.writers.form.lines import Wording
from tcdsl.writers.form.model import Field, Line, Option, ProtocolGroup, Row


def protocol_groups(case: Case, style: HouseStyle, wording: Wording) -> tuple[ProtocolGroup, ...]:
    labels = wording.labels
    groups = {
        key: ProtocolGroup(
            labels[f"protocol-{key}"],
            tuple(
                wording.filled(_standard(name, labels))
                for name in names
                if name not in style.omitted
            ),
        )
        for key, names in PROTOCOL.items()
    }
    # A heading means a standard one in either language, and whatever the catalogue calls it.
    known = {
        fold(spelling): key
        for key in PROTOCOL
        for words in (*style.labels.values(), builtin_labels("de"), builtin_labels("en"))
        for spelling in (key, words[f"protocol-{key}"])
    }

    def add(heading: str, field: Field | None, lines: tuple[Line, ...] = ()) -> None:
        heading = heading or labels["protocol-further"]
        key = known.get(fold(heading), fold(heading))
        group = groups.get(key, ProtocolGroup(heading, ()))
        fields = (*group.fields, field) if field else group.fields
        groups[key] = replace(group, fields=fields, lines=group.lines + lines)

    for own in style.protocol_fields:
        add(
            own.heading,
            wording.filled(Field(protocol_key(own.name), own.kind, own.label, unit=own.unit)),
        )
    for element in case.protocol:
        heading = element.text.value if isinstance(element, Group) else ""
        for record in element.children if isinstance(element, Group) else (element,):
            if isinstance(record, Record) and not record.children:
                add(heading, wording.blank(record))
            else:
                add(heading, None, wording.lines((record,)))
    return tuple(group for group in groups.values() if group.fields or group.lines)


def closing_rows(style: HouseStyle, wording: Wording) -> tuple[Row, ...]:
    labels = wording.labels
    return tuple(
        Row(
            labels[f"field-{name}"],
            (Line("note", labels["trackside-when"]),) if name == "trackside" else (),
            wording.filled(Field(protocol_key(name), "long", labels[f"field-{name}"])),
        )
        for name in CLOSING
        if name not in style.omitted
    )


def _standard(name: str, labels: Labels) -> Field:
    field = Field(protocol_key(name), "text", labels[f"field-{name}"])
    if name == "track":
        tracks = (track.strip() for track in labels["tracks"].split("|"))
        return replace(field, kind="list", options=tuple(Option(t, t) for t in tracks))
    if name in ("start", "end"):
        return replace(field, kind="time", unit=labels["clock"])
    return replace(field, kind="date") if name == "date" else field
