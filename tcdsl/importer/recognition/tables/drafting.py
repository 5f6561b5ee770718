"""Makes the draft of a case that was found."""

import re
import textwrap
from itertools import pairwise

from tcdsl.importer.recognition.draft import Draft, Entry, unplaced
from tcdsl.importer.recognition.header import header_entries
from tcdsl.importer.recognition.labels import is_nothing
from tcdsl.importer.recognition.nesting import nested
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.tables.found import Case, Step, Value, lines_in
from tcdsl.importer.recognition.tables.headings import CASE_HEADING, TEST_LABEL
from tcdsl.importer.recognition.tables.numbers import number_of
from tcdsl.importer.recognition.tables.roles import Role, key_of
from tcdsl.importer.sources.cells import Cell, text_of
from tcdsl.model.spelling import natural_key

_FIELDS = {
    Role.GOAL: "goal",
    Role.AUTHOR: "author",
    Role.REFERENCE: "reference",
    Role.REQUIREMENT: "reference",
}
_NUMBERED = re.compile(r"([0-9]+(?:\.[0-9]+)*)[.)] (.+)")
_MAY_BE_MANY = 'the rows are taken as steps; if each is a case, map `cases = "row"`'
_NO_RESULT = "no expected result was found"
_MAY_BE_RESULT = f'{_NO_RESULT}; if this step is one, map `results = "last item"`'
_NOTES = (Role.NOTE, Role.REMARK, Role.DATA, Role.INTERFACE)


class Drafter:
    """One for a document, since the IDs of its cases must differ."""

    def __init__(self, language: str, joiner: Joiner, stem: str, *, is_only: bool) -> None:
        self._is_only = is_only
        self._language, self._joiner, self._stem = language, joiner, stem
        self._taken: set[str] = set()

    def draft(self, case: Case) -> Draft:
        self._draft = draft = Draft(self._language)
        self._quoted: set[str] = set()
        draft.use_up(case.used_up)
        draft.header.doubts += case.doubts
        if case.is_in_doubt:
            draft.header.doubts.append(_MAY_BE_MANY)
        self._name(case)
        closing: list[Entry] = []
        for value in case.values:
            if value.role is Role.POSTCONDITIONS:
                closing += self._items(value.lines)
            elif value.role is Role.PRECONDITIONS:
                if items := self._items(value.lines):
                    draft.section("preconditions").children += items
            elif value.role not in (Role.ID, Role.TITLE):
                draft.header.children += self._field(value)
        steps = list(map(self._step, case.steps, _numbers(case.steps)))
        if steps and not any(entry.kind == "check" for step in steps for entry in step.children):
            steps[-1].doubts.append(_MAY_BE_RESULT if len(steps) > 1 else _NO_RESULT)
        if len(steps) == 1 and not any(entry.kind == "item" for entry in steps[0].children):
            self._take_title_as_action(steps[0])
        draft.sections += steps
        if closing:
            draft.section("postconditions").children += closing
        draft.header.children += (
            unplaced(label, "a label that says more than its role")
            for label in dict.fromkeys(case.long_labels)
            if label not in self._quoted
        )
        return draft

    def _take_title_as_action(self, step: Entry) -> None:
        title = next(entry for entry in self._draft.header.children if entry.kind == "title")
        if not title.doubts:
            step.children.insert(0, Entry("item", title.text, "-"))
            step.doubts.append("the source names no action; this is the case's title")

    def _name(self, case: Case) -> None:
        header = self._draft.header
        names, titles = lines_in(case.values, Role.ID), lines_in(case.values, Role.TITLE)
        name, title = self._text(names), self._text(titles)
        doubts = []
        name = re.sub(rf"^{TEST_LABEL}[\s:#]+(?=[^\W\d_]\S*\d)", "", name)
        if heading := case.heading:
            name = name or heading.id
            is_only_id = key_of(heading.title) == key_of(name)
            title = title or ("" if is_only_id else heading.title)
            if heading.id in name and (is_only_id or heading.title in title):
                titles = [*titles, heading.line]
            if not name and heading.chapter:
                name = heading.chapter
                header.doubts.append("the source names no ID; this is the number of its heading")
        if not title and " " in name and (match := CASE_HEADING.fullmatch(name)) and match["title"]:
            name, title = match["id"], match["title"]
        if not title:
            start = case.text(Role.GOAL) or self._text(case.steps[0].action if case.steps else [])
            title = textwrap.shorten(start, 100, placeholder=" …") or name or self._stem
            doubts.append("the source names no title")
        name = name if key_of(name) else ""
        if is_nothing(name) and (match := CASE_HEADING.fullmatch(title)) and not doubts:
            name = match["id"]
        if is_nothing(name) and not doubts and (match := _NUMBERED.fullmatch(title)):
            name, title = match.groups()
            header.doubts.append("the source names no ID; this is the number of its title")
        if is_nothing(name):
            name = textwrap.shorten(re.sub(r"[\W_]+", " ", title), 40, placeholder="")
            name = (name if name and not (doubts and self._is_only) else self._stem).replace(
                " ", "_"
            )
            header.doubts.append("the source names no ID; this one is made up")
        header.children.append(Entry("id", self._unique(name)))
        header.children.append(Entry("title", title, doubts=doubts).made_from(titles))
        header.made_from([*names, *titles])

    def _unique(self, stated: str) -> str:
        stem = re.sub(r"[^\w.+-]+", "_", re.sub(r"\s*([_-])\s*", r"\1", stated))[:80].strip("_.+-")
        stem = name = stem or "T"
        count = 1
        while name.casefold() in self._taken:
            count += 1
            name = f"{stem}-{count}"
        self._taken.add(name.casefold())
        if count > 1:
            self._draft.header.doubts.append(f"an earlier case has the ID {stated}")
        elif name != stated.rstrip(".)"):
            self._draft.header.doubts.append(f"the source's ID cannot name a file: {stated}")
        return name

    def _text(self, lines: Cell) -> str:
        return " ".join(self._joiner.text(lines).split())

    def _pictures(self, lines: Cell) -> list[Entry]:
        return [e for x in lines if x.picture for e in _made_from(nested([x], self._draft), [x])]

    def _field(self, value: Value) -> list[Entry]:
        text = self._text(value.lines)
        if not text and value.is_loose:
            entries = [unplaced(value.label)]
        elif not text or (is_nothing(text) and value.role is not Role.TODO):
            self._draft.use_up(line for line in value.lines if not line.picture)
            entries = []
        elif value.role is Role.VERSION:
            entries = header_entries("version", [x for x in value.lines if x.whole], self._draft)
        elif value.role in _FIELDS:
            entries = [Entry(_FIELDS[value.role], text)]
        else:
            entries = [self._aside(value, text)]
        return _made_from(entries, value.lines) + self._pictures(value.lines)

    def _labelled(self, value: Value, text: str) -> str:
        self._quoted.add(value.label)
        return f"{value.label.rstrip(': ')}: {text}" if value.label else text

    def _aside(self, value: Value, text: str) -> Entry:
        labelled = self._labelled(value, text)
        if value.role in _NOTES:
            return Entry("note", labelled)
        is_outcome = value.role is Role.OUTCOME
        todo = (
            unplaced(labelled, "the result of an earlier run") if is_outcome else unplaced(labelled)
        )
        todo.repeated = value.label if value.repeats_label else ""
        return todo

    def _items(self, cell: Cell) -> list[Entry]:
        """Each paragraph is an item; a list belongs to the paragraph that leads up to it."""
        items: list[Entry] = []
        lead: Entry | None = None
        self._draft.use_up(line for line in cell if not line.picture and not line.whole)
        if is_nothing(text_of(cell)) and len(text_of(cell)) < 6 and not any(x.rows for x in cell):
            self._draft.use_up(line for line in cell if not line.picture)
            return self._pictures(cell)
        for line in self._joiner.paragraphs(cell):
            if line.picture or line.rows:
                items += _made_from(nested([line], self._draft), [line])
            elif line.text:
                item = Entry("item", line.text, line.item_marker, doubts=list(line.doubts))
                (lead.children if lead and line.marker else items).append(item.made_from([line]))
                if not line.marker:
                    lead = item if line.text.endswith(":") else None
        return items

    def _step(self, step: Step, number: str) -> Entry:
        entry = Entry("step", name=number, doubts=list(step.doubts))
        if step.number and step.number != number:
            entry.doubts.append(f"the source numbers this step “{step.number}”")
        entry.children, checks = self._items(step.action), self._items(step.expected)
        interface = lines_in(step.others, Role.INTERFACE)
        for value in step.others:
            text = self._text(value.lines)
            if value.role is Role.REQUIREMENT and not is_nothing(text):
                _link(value, entry, checks)
                entry.children += self._pictures(value.lines)
            elif value.role is Role.DATA and not is_nothing(text):
                entry.children.append(
                    Entry("item", self._labelled(value, text), "-").made_from(value.lines)
                )
                entry.children += self._pictures(value.lines)
            elif value.role is not Role.INTERFACE or not checks:
                entry.children += self._field(value)
        if checks:
            name = ", ".join(line.whole.strip(",") for line in interface).replace(":", "").strip()
            entry.children.append(
                Entry("check", name=name or "-", children=checks).made_from(interface)
            )
        return entry


def _made_from(entries: list[Entry], lines: Cell) -> list[Entry]:
    return [entry.made_from(lines) for entry in entries]


def _link(value: Value, step: Entry, checks: list[Entry]) -> None:
    """An ID counts as tested in a checkpoint, or in the description of a step that has some."""
    names = ", ".join(line.whole.strip(",;") for line in value.lines if line.whole)
    holders = checks if len(checks) == 1 else step.children
    holder = next((entry for entry in reversed(holders) if entry.kind == "item"), None)
    if holder:
        holder.text += f" ({names})"
    else:
        holder = Entry("item", f"{value.label}: {names}", "-")
        step.children.append(holder)
    holder.made_from(value.lines)


def _numbers(steps: list[Step]) -> list[str]:
    """The source's own, if all are there and rise; else counted from 1."""
    own = [number_of(step.number) for step in steps]
    keys = [natural_key(number) for number in own]
    if all(own) and all(a < b for a, b in pairwise(keys)):
        return own
    return [str(number) for number in range(1, len(steps) + 1)]
