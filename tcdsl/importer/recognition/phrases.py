"""What one paragraph is: a state, a blank, a note, a condition, a heading or an item."""

import re
from collections.abc import Collection
from contextlib import suppress

from tcdsl.checks.etcs import tables
from tcdsl.importer.recognition.draft import Draft, Entry
from tcdsl.importer.recognition.labels import key_of, pattern
from tcdsl.importer.sources.cells import BOX, Line
from tcdsl.language.values import BadValueError, read_alternatives, read_speed, read_unit_and_bounds
from tcdsl.model.spelling import fold

DOTS = r"(?:…[….]+|\.{4}[….]*|_{3,})"
UNIT = r"(?:km/h|m/s²?|km|min|ms|bar|[ms%])(?![\w/.])"
BOUNDS = r"\((?P<bounds>(?:min|max)\.[^()]{1,60})\)"


def fresh_name(text: str, taken: Collection[str], fallback: str) -> str:
    stem = "_".join(re.findall(r"[^\W_]+", text))[:40].rstrip("_")
    stem = stem if stem[:1].isalpha() else "_".join(filter(None, (fallback, stem)))
    names = (stem if number == 1 else f"{stem}_{number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def feature_of(label: str, draft: Draft) -> str:
    if label not in draft.features:
        short = re.sub(rf"\b{pattern('vehicles')}\b", "", label)
        draft.features[label] = fresh_name(short, draft.features.values(), "F")
    return draft.features[label]


def record_of(label: str, unit: str, bounds: str, draft: Draft) -> Entry:
    stem = (
        "v"
        if unit == "km/h"
        else re.sub("[^a-z0-9]+", " ", fold(label))[:24].rpartition(" ")[0] or fold(label)[:24]
    )
    name = fresh_name(re.sub("[^a-z0-9]+", " ", stem), draft.records, "r")
    draft.records.add(name)
    detail = " ".join(filter(None, (unit and f"[{unit}]", bounds.replace(", ", " "))))
    try:
        read_unit_and_bounds(detail)
    except BadValueError:
        return Entry(
            "record", f"{label} {detail}", name, doubts=["the unit or the bound was not understood"]
        )
    return Entry("record", label, f"{name} {detail}".strip())


def state_of(aspect: str, value: str) -> Entry | None:
    """None unless the whole value is a level, a mode or a speed."""
    with suppress(BadValueError):
        if aspect == "speed":
            return Entry(aspect, value) if read_speed(value) != (None, None) else None
        names, addition = read_alternatives(aspect, value)
        known = tables(None).levels if aspect == "level" else tables(None).mode_levels
        national = r"(?:NTC|STM) [A-Z][A-Z0-9/-]*"
        if all(
            n in known or (aspect == "level" and re.fullmatch(national, n)) for n in names
        ) and addition[-1:] in ("", ")"):
            return Entry(aspect, value if names else f"- {addition}".strip())
    return None


def split_blank(text: str, draft: Draft) -> tuple[str, Entry | None]:
    """The text before a blank's label, and the blank."""
    if len(text) > 600 or not re.search(rf":|{DOTS}", text):
        return text, None
    end = rf"\s*(?P<unit>[^\s():…\[\]]{{1,12}})?\s*(?:{BOUNDS})?"
    prompt = rf"(?P<label>{pattern('prompt')}\b[^:]*)"
    prompted = rf"(?P<before>.*?)\s*\b{prompt}:\s*(?:{DOTS}\s*)?(?P<unit>{UNIT})\s*(?:{BOUNDS})?"
    dotted = rf"(?P<before>)(?P<label>\W*+\w.*?):?\s*{DOTS}{end}"
    match = re.fullmatch(prompted, text, re.S) or re.fullmatch(dotted, text, re.S)
    if match is None:
        return text, None
    return match["before"], record_of(
        match["label"], match["unit"] or "", match["bounds"] or "", draft
    )


def entry_of(line: Line, draft: Draft) -> Entry:
    """A paragraph with no bullet that is nothing else comes back as `prose`."""
    text, marker = line.text, line.item_marker
    if line.marker == BOX:
        # Our own forms print an item's number behind its box.
        if numbered := re.match(r"((?:[0-9]{1,3}|[a-zA-Z])\)) (.*)", text, re.S):
            return Entry("item", numbered[2], numbered[1])
        return _item(text, marker)
    if remark := re.match(rf"[⚠!\s]*({pattern('note', 'caution')})\s*:\s*(.*)", text, re.S):
        return Entry(key_of(remark[1], ("note", "caution")) or "note", remark[2])
    if conditional := _conditional(line, draft):
        return conditional
    before, record = split_blank(text, draft) if not line.marker else (text, None)
    if record:
        return Entry("prose", before, children=[record]) if before else record
    if line.marker:
        return _item(text, marker)
    if (state := _item(text, marker)).kind != "item":
        return state
    return (
        Entry("heading", text[:-1].strip())
        if re.search(r"\w.*:$", text[-200:])
        else Entry("prose", text)
    )


def _item(text: str, marker: str) -> Entry:
    match = re.fullmatch(rf"({pattern('level', 'mode', 'speed')})(?::\s*|\s+)(.{{1,200}})", text)
    state = (
        match
        and marker == "-"
        and state_of(key_of(match[1], ("level", "mode", "speed")) or "", match[2])
    )
    return state or Entry("item", text, marker)


def _conditional(line: Line, draft: Draft) -> Entry | None:
    text = line.text
    if re.fullmatch(rf"{pattern('optional')}\s*:", text):
        return Entry("optional")
    if line.marker and re.match(rf"{pattern('optional')}\w{{0,2}}\b", text):
        doubt = "taken as optional, so it has no bearing on the verdict"
        return Entry("optional", children=[Entry("item", text, "-")], doubts=[doubt])
    match = re.fullmatch(
        rf"({pattern('only', 'not-with')})\s+(.{{1,200}}?):\s*((?:{BOX}\s*{pattern('na')})|[^:]*)",
        text,
        re.S,
    )
    if match is None or not (BOX in match[3] or re.search(rf"\b{pattern('vehicles')}\b", match[2])):
        return None
    negated = key_of(match[1], ("only", "not-with")) == "not-with"
    entry = Entry("if", "not" if negated else "", feature_of(match[2], draft))
    if not re.fullmatch(rf"{BOX}\s*(?:{pattern('na')})?", match[3]):
        entry.doubts.append("taken as a condition on the vehicle; check how far it reaches")
        if match[3]:
            entry.children.append(_item(match[3], "-"))
    return entry
