"""A case on its way to `.tc`: a tree of lines, each with what is in doubt about it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from tcdsl.importer.sources.cells import Line, Picture

TODO = "todo"
"""The kind of an entry that found no place. All other kinds are keywords, `item`, `heading`, `row` or `prose`."""


@dataclass(slots=True)
class Entry:
    kind: str
    text: str = ""
    name: str = ""
    """An item's marker, or a section's argument."""
    cells: tuple[str, ...] = ()
    children: "list[Entry]" = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    sources: list[Line] = field(default_factory=list, repr=False, compare=False)
    """The lines that it was made from. A line that no entry names ends up in a TODO."""
    repeated: str = ""
    """A part of a TODO's text that an earlier one quotes too, though the source has it once."""

    def made_from(self, lines: Iterable[Line]) -> "Entry":
        """Adds to its sources, and returns the entry itself."""
        self.sources = [*self.sources, *lines]
        return self


def unplaced(text: str, what: str = "not placed", sources: Iterable[Line] = ()) -> Entry:
    return Entry(TODO, text, what).made_from(sources)


def descend(entries: list[Entry]) -> Iterator[Entry]:
    for entry in entries:
        yield entry
        yield from descend(entry.children)


@dataclass(slots=True)
class Draft:
    language: str
    header: Entry = field(default_factory=lambda: Entry("testcase"))
    sections: list[Entry] = field(default_factory=list)
    features: dict[str, str] = field(default_factory=dict)
    """The name of each label."""
    records: set[str] = field(default_factory=set)
    pictures: list[tuple[Entry, Picture]] = field(default_factory=list)
    used_up: list[Line] = field(default_factory=list)
    """Lines that were understood and need no entry: labels, column heads, boxes to tick."""
    advice: str = ""
    """A mapping to show to the user, if the role of a column is in doubt."""

    def use_up(self, lines: Iterable[Line]) -> None:
        self.used_up += lines

    def section(self, kind: str, name: str = "") -> Entry:
        """The one that is there already, or a new one."""
        for section in self.sections:
            if (section.kind, section.name) == (kind, name):
                return section
        self.sections.append(Entry(kind, name=name))
        return self.sections[-1]

    def field_text(self, kind: str) -> str:
        return next((entry.text for entry in self.header.children if entry.kind == kind), "")

    def entries(self) -> Iterator[Entry]:
        return descend([self.header, *self.sections])
