"""Which lines name a case, and what they call it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import takewhile

from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of, take_number
from tcdsl.importer.recognition.tables.roles import Role, key_of, listed_role, words
from tcdsl.importer.recognition.tables.series import series_in
from tcdsl.importer.sources.cells import Cell, Line, Origin, Row, joined_line, text_of

_A_TEST = r"(?i:test[\s-]*case|testfall|prüffall|test\s*s[cz]enario|test)"
TEST_LABEL = rf"{_A_TEST}[\s-]*(?i:id|nr\.?|no\.?)?"
_LETTER = r"(?:[A-Z]|[IVX]{2,5})(?=\s*[:–—]|\s+-\s)"
CASE_HEADING = re.compile(
    rf"(?:(?:{TEST_LABEL}|(?i:case|fall|s[cz]enario)(?= [0-9]))(?:[\s:#]+|(?=[<\[(/])))?[<\[(/]?"
    r"(?P<id>(?<=[\s:#])[0-9]+(?:\.[0-9]+)*|[^\W\d_][\w.-]{0,30}?[0-9]+[a-z]?"
    rf"|(?<=\s){_LETTER})"
    r"[>\])/]?(?:\s*[:.–—/-]\s+|\s*:|\s+|$)(?P<title>.*)"
)
_NAMED_A_TEST = re.compile(
    rf"[<\[(/]?(?:{TEST_LABEL}|(?i:tc|tf))[\s:#_.-]*(?:\w+[_.-])*\d|{TEST_LABEL}\s+{_LETTER}"
)
_ID_AT_END = re.compile(r"(?P<title>.{1,200}) \[(?P<id>[A-Z]{1,8}[ _-]?[0-9][0-9.]{0,8})\]")
_CHAPTER = re.compile(r"([0-9]+(?:\.[0-9]+)*)\.?\s+")
_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)*)[.)]?\s+")
_LONGEST = 200


class Rank(IntEnum):
    """How surely a line is a case's title."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    NAMED = 3


@dataclass(frozen=True, slots=True)
class Heading:
    line: Line
    rank: Rank
    id: str
    title: str
    chapter: str = ""
    """Its number in the document, such as `4.2.1`."""
    is_among_cases: bool = False
    """Whether it stands in a chapter of test cases."""

    @property
    def is_over_cases(self) -> bool:
        """Whether it speaks of test cases in the plural."""
        return any(key_of(self.title).endswith(word) for word in words("cases"))


def without_chapter(text: str) -> str:
    match = _CHAPTER.match(text)
    return text[match.end() :] if match else text


def names_a_test(text: str) -> bool:
    return len(text) < _LONGEST and bool(_NAMED_A_TEST.match(without_chapter(text)))


def may_be_title(line: Line) -> bool:
    is_plain = not (line.marker or take_number(line)[0] or ":" in line.text)
    return is_plain and line.text[:1].isalpha() and len(line.text) < _LONGEST


def with_whole_heading(cell: Cell) -> Cell:
    """If it begins with the name of a test, the printed lines of that are made one."""
    if not names_a_test(cell[0].text):
        return cell
    rest = list(takewhile(lambda line: line.joins is None and may_be_title(line), cell[1:]))
    whole = joined_line([cell[:1], rest], " ")
    if not rest or not names_a_test(whole.text):
        return cell
    return [whole, *cell[1 + len(rest) :]]


def heading_of(line: Line, rank: Rank) -> Heading:
    chapter = _CHAPTER.match(line.text)
    number, rest = take_number(line)
    text = (without_chapter(line.text) if chapter else rest.text).rstrip(": ")
    match = CASE_HEADING.fullmatch(text) or _ID_AT_END.fullmatch(text)
    name, title = (match["id"], match["title"]) if match else ("", text)
    return Heading(line, rank, name, title, chapter[1] if chapter else number)


def taught_heading(row: Row, mapping: Mapping) -> Heading | None:
    """The row as a case's heading, if it is one of the mapping's `headings`."""
    if not mapping.has_headings:
        return None
    line = joined_line(row.cells, " ")
    if not line.text or len(line.text) > _LONGEST or _is_numbered_row(row):
        return None
    # The sign behind a number is not kept, so `9)` may have been printed as `9.`.
    number = _NUMBER.match(line.text)
    spellings = [line.text]
    if number:
        rest = line.text[number.end() :]
        spellings = [rest, *(f"{number[1]}{sign} {rest}" for sign in (".", ")", ""))]
    for pattern in mapping.heading_patterns:
        if match := next(filter(None, map(pattern.fullmatch, spellings)), None):
            name, title = (match.groupdict().get(part, "") for part in ("id", "title"))
            return Heading(line, Rank.NAMED, name, title.rstrip(": "), number[1] if number else "")
    return heading_of(line, Rank.NAMED) if row.heading in mapping.heading_levels else None


def without_run_in_text(row: Row, mapping: Mapping) -> list[Row]:
    """A paragraph that a pattern with `{text}` matches, as two: the heading, and that text."""
    if len(row.cells) != 1 or not row.cells[0]:
        return [row]
    first, *others = row.cells[0]
    for pattern in mapping.heading_patterns:
        match = pattern.fullmatch(first.text) if "text" in pattern.groupindex else None
        if match and match["text"]:
            heading = replace(first, text=first.text[: match.start("text")].rstrip())
            text = replace(first, text=match["text"], marker="", joins=False)
            return [
                replace(row, cells=[[heading]]),
                replace(row, cells=[[text, *others]], heading=None),
            ]
    return [row]


def _is_numbered_row(row: Row) -> bool:
    """Whether it is shaped like a step, which a pattern for numbered headings would match too."""
    texts = [text for text in map(text_of, row.cells) if text]
    if len(texts) == 1:
        return not text_of(row.cells[0]) and bool(_NUMBER.match(texts[0]))
    return bool(number_of(texts[0]) or _NUMBER.match(texts[0]))


class Outline:
    """A heading that comes back again and again is a part of each case, not the name of one."""

    def __init__(self, rows: list[Row], mapping: Mapping) -> None:
        paragraphs = [row for row in rows if row.table is None and len(row.cells) == 1]
        self._counts = Counter(_key(text_of(row.cells[0])) for row in paragraphs)
        # A heading and its line in a list of contents are not alike.
        levels = Counter((_key(text_of(row.cells[0])), row.heading) for row in paragraphs)
        for key, level in levels:
            if level and self._counts[key] == 2 and levels[key, level] == 1:
                self._counts[key] = 1
        # Over cases that have names of their own, a series is that of their groups.
        has_names = mapping.has_headings or any(map(_names_a_case, rows))
        self._series = {} if has_names or mapping.cases == "document" else series_in(rows)
        self._parts = _numbered_parts([text_of(row.cells[0]) for row in paragraphs])
        self._among_cases = set(_under_chapters_of_cases(rows))

    def heading(self, line: Line, rank: Rank) -> Heading:
        heading = heading_of(line, rank)
        name, title = self._series.get(line.origins, (heading.id, heading.title))
        is_among_cases = line.origins in self._among_cases
        return replace(heading, id=name, title=title, is_among_cases=is_among_cases)

    def names_a_case(self, line: Line) -> bool:
        return names_a_test(line.text) or line.origins in self._series

    def repeats(self, line: Line) -> bool:
        return self._counts[_key(line.text)] > 1

    def rank(self, line: Line, *, is_heading: bool) -> Rank:
        if self.names_a_case(line):
            return Rank.NAMED
        if _part_key(line.text) in self._parts:
            return Rank.NONE
        if is_heading:
            return Rank.POSSIBLE if self.repeats(line) else Rank.LIKELY
        if not key_of(line.text) or len(line.text) > 100 or line.text.endswith((".", ",", ";")):
            return Rank.NONE
        if take_number(line)[0] or without_chapter(line.text) != line.text:
            return Rank.LIKELY
        return Rank.NONE if line.marker or line.text[0].islower() else Rank.POSSIBLE


def _numbered_parts(texts: list[str]) -> set[tuple[str, str]]:
    """Such as `2.4.1 Object: …`, if other chapters have that label under the same last number."""
    counts = Counter(filter(None, map(_part_key, texts)))
    return {key for key, count in counts.items() if count > 2}


def _part_key(text: str) -> tuple[str, str] | None:
    chapter = _CHAPTER.match(text)
    label, colon, _ = without_chapter(text).partition(":")
    if not (chapter and colon and "." in chapter[1]):
        return None
    return chapter[1].rpartition(".")[2], _key(label)


def _names_a_case(row: Row) -> bool:
    first = next(filter(None, map(text_of, row.cells)), "")
    return names_a_test(first) or listed_role(first.partition(":")[0]) is Role.ID


def _under_chapters_of_cases(rows: list[Row]) -> Iterator[tuple[Origin, ...]]:
    level = None
    for row in rows:
        for line in row.cells[0][:1] if row.heading else ():
            if level and row.heading and row.heading > level:
                yield line.origins
            else:
                level = row.heading if heading_of(line, Rank.NONE).is_over_cases else None


def _key(text: str) -> str:
    return key_of(without_chapter(text[:_LONGEST]))
