"""The header fields and the history of a draft."""

import re
from collections.abc import Callable

from tcdsl.importer.recognition.draft import TODO, Draft, Entry, unplaced
from tcdsl.importer.recognition.labels import is_nothing, is_remark, pattern
from tcdsl.importer.recognition.nesting import nested
from tcdsl.importer.recognition.phrases import entry_of, feature_of
from tcdsl.importer.sources.cells import Line, text_of
from tcdsl.language import values
from tcdsl.language.header import read_status
from tcdsl.language.keywords import spell
from tcdsl.language.resolver import ID
from tcdsl.model.header_fields import HEADER_FIELDS, Shape
from tcdsl.model.spelling import natural_key

_READERS: dict[str, Callable[[str], object]] = {
    "version": values.read_version,
    "status": read_status,
    "baseline": values.read_baseline,
}


def header_entries(key: str, lines: list[Line], draft: Draft) -> list[Entry]:
    text = text_of(lines)
    if key == "figure":
        return _figures(lines, draft)
    pictures = nested([line for line in lines if line.picture], draft)
    if is_nothing(text):
        draft.use_up(lines)
        return pictures
    if key == "not-for":
        return [
            Entry(key, feature_of(line.whole, draft)).made_from([line])
            for line in lines
            if line.whole
        ] + pictures
    shape = HEADER_FIELDS[key].shape
    if shape is Shape.PROSE:
        return (
            _prose("note" if key == "notes" else key, [x for x in lines if not x.picture], draft)
            + pictures
        )
    former = (
        re.search(rf"\(?\s*{pattern('formerly')}\s*:\s*([^()]*)\)?", text) if key == "id" else None
    )
    entries = [Entry(key, (text.replace(former[0], "") if former else text).strip())]
    try:
        _READERS.get(key, str)(text)
    except values.BadValueError:
        entries = [unplaced(f"{spell(key, draft.language)}: {text}", "not understood")]
    if shape is Shape.SINGLE and (earlier := draft.field_text(key)):
        entries = []
        if text == earlier:
            draft.use_up(lines)
        else:
            entries.append(unplaced(text, f"a second {key}"))
    if former:
        entries.append(Entry("formerly", former[1].strip()))
    return [entry.made_from(lines) for entry in entries] + pictures


def _figures(lines: list[Line], draft: Draft) -> list[Entry]:
    caption = text_of(lines)
    entries = [Entry("figure") for line in lines if line.picture]
    draft.pictures += zip(entries, (line.picture for line in lines if line.picture), strict=True)
    if is_nothing(caption):
        draft.use_up(lines)
    elif entries:
        entries[-1].made_from(lines).text = caption
    else:
        return [unplaced(x.whole, "of a figure whose picture is missing", [x]) for x in lines]
    return entries


def _prose(kind: str, lines: list[Line], draft: Draft) -> list[Entry]:
    """Each paragraph is a field of its own, with the list that follows it."""
    groups: list[tuple[Entry, list[Line]]] = []
    for line in lines:
        lead = entry_of(line, draft) if is_remark(line.text) else None
        indented = bool(groups) and (line.indent or 0) > (lines[0].indent or 0) + 8
        if line.marker or line.rows or (indented and not (lead and lead.kind == "caution")):
            if not groups:
                groups.append((Entry(kind), []))
            groups[-1][1].append(line)
        else:
            groups.append((lead if lead and kind == "note" else Entry(kind, line.text), []))
            groups[-1][0].made_from([line]).doubts += line.doubts
    for entry, below in groups:
        entry.children = details(below, draft)
    return [entry for entry, _ in groups]


def details(lines: list[Line], draft: Draft) -> list[Entry]:
    """For under a field, where there are no headings, states or conditions."""
    plain = {
        id(line): Entry("item", line.text, line.item_marker)
        for line in lines
        if line.text and not is_remark(line.text)
    }
    return nested(lines, draft, plain)


def revision_of(cells: list[str]) -> list[Entry]:
    if all(map(is_nothing, cells[1:])):
        return []
    cells = [*cells[:2], "", cells[2]] if len(cells) == 3 else cells
    try:
        version, day, steps, change = cells
        values.read_version(version)
    except ValueError:
        return [unplaced(" | ".join(cells))]
    try:
        values.read_date("" if is_nothing(day) else day)
    except values.BadValueError as bad:
        doubt = f"{bad.message}; {bad.hint}"
        if day not in doubt:
            doubt = f"“{day}”: {doubt}"
        return [Entry("row", cells=(version, "", steps, change), doubts=[doubt])]
    return [Entry("row", cells=(version, "" if is_nothing(day) else day, steps, change))]


def complete_header(draft: Draft, stem: str) -> None:
    """Gives the case the ID, title and version that it needs, and says which of them are guesses."""
    header, stated, title = draft.header, draft.field_text("id"), draft.field_text("title")
    _drop_field(header, "id")
    stated = "" if is_nothing(stated) else stated
    source = stated or (title if ID.fullmatch(title) else stem)
    header.name = re.sub(r"[^\w.+-]+", "_", re.sub(r"\s*([_-])\s*", r"\1", source)).strip("_.+-")[
        :90
    ]
    header.name = header.name if ID.fullmatch(header.name) else f"T_{header.name}"
    if not stated:
        header.doubts.append(
            f"the source names no ID; this is its {'title' if source == title else 'file name'}"
        )
    elif header.name != stated:
        header.doubts.append(f"the source's ID cannot name a file: {stated}")
    if not title:
        header.children.insert(0, Entry("title", header.name, doubts=["the source names no title"]))
    rows = [
        row for s in draft.sections if s.kind == "history" for row in s.children if row.kind != TODO
    ]
    latest = max((values.read_version(row.cells[0]) for row in rows), key=natural_key, default=None)
    version = draft.field_text("version")
    if not (version or latest):
        header.children.append(Entry("version", "0.1", doubts=["the source names no version"]))
    elif version == latest:
        _drop_field(header, "version")


def _drop_field(header: Entry, kind: str) -> None:
    """For the first field of this kind, whose value the file gives in another way."""
    for index, entry in enumerate(header.children):
        if entry.kind == kind:
            header.made_from(entry.sources)
            del header.children[index]
            return
