"""Walks down a document, and tells of each row whether it is a heading, a value or a table."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables import cards
from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import Case, Value, is_filled
from tcdsl.importer.recognition.tables.gathering import Gatherer
from tcdsl.importer.recognition.tables.grids import (
    Grid,
    GridFinder,
    is_page_break,
    is_paragraph,
    texts_of,
)
from tcdsl.importer.recognition.tables.headings import (
    Heading,
    Outline,
    Rank,
    heading_of,
    may_be_title,
    names_a_test,
    taught_heading,
    with_whole_heading,
)
from tcdsl.importer.recognition.tables.lists import after_result_label, is_list, is_rule
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of, take_number
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.recognition.tables.runs import labels_of_runs
from tcdsl.importer.recognition.tables.selection import selected
from tcdsl.importer.sources.cells import Cell, Line, Row, joined_line, text_of

_SHORT = (Role.ID, Role.TITLE, Role.VERSION, Role.AUTHOR, Role.NOTE, Role.OUTCOME)
_LINES_OF_AN_ITEM = 6
_WORDS_OF_A_LABEL = 5


def find_cases(
    rows: list[Row], mapping: Mapping, *, by_shape: bool
) -> tuple[list[Case], list[Grid]]:
    """The cases that have steps, and the tables that steps were taken from."""
    walk = _Walk(selected(rows, mapping), mapping, by_shape)
    return walk.cases(), walk.grids


class _Walk:
    def __init__(self, rows: list[Row], mapping: Mapping, by_shape: bool) -> None:
        self._rows, self._mapping = rows, mapping
        self._finder = GridFinder(rows, mapping, by_shape=by_shape)
        self._outline = Outline(rows, mapping)
        self._cases = Gatherer(mapping, labels_of_runs(rows, mapping))
        self.grids: list[Grid] = []

    def cases(self) -> list[Case]:
        index = 0
        while index < len(self._rows):
            index = self._take(index)
        return self._cases.finish()

    def _take(self, index: int) -> int:
        """Reads this row and those that go with it, and returns the index of the next."""
        row, following = self._rows[index], self._rows[index + 1 : index + 3]
        if index and _leaves_table(self._rows[index - 1], row):
            self._cases.end_value()
        heading = taught_heading(row, self._mapping)
        if heading and not self._is_item(row, heading):
            self._cases.begin(heading)
        elif grid := self._finder.at(index):
            if self._cases.take_grid(grid):
                self.grids.append(grid)
            return max(index + 1, grid.end)
        elif values := cards.values_below(row, following, self._mapping):
            self._cases.take_values(values)
            return index + 2
        elif cards.heads_a_list(row, following, self._mapping):
            return self._leave_list(index)
        elif is_paragraph(row) and row.place.startswith("sheet "):
            self._take_sheet(row.cells[0][0])
        elif is_paragraph(row):
            for line in row.cells[0]:
                self._take_line(line, index, is_heading=row.heading is not None)
        else:
            self._take_row(row, index)
        return index + 1

    def _is_item(self, row: Row, heading: Heading) -> bool:
        """Whether a plain line that a pattern matches by its number goes on with an open list."""
        value, number = self._cases.open, heading.chapter
        if row.heading or value is None or not number.isdigit() or heading.id not in ("", number):
            return False
        numbers = [own for line in value.lines if (own := take_number(line)[0])]
        if numbers:
            return int(number) == int(numbers[-1]) + 1
        return number == "1" and not text_of(value.lines)

    def _leave_list(self, index: int) -> int:
        """Passes over a table of something else, such as revisions, whose heads look like labels."""
        heads, end = self._rows[index], index + 1
        for row in self._rows[end:]:
            if row.table != heads.table or len(row.cells) != len(heads.cells):
                break
            if cards.has_label(row, self._mapping) or taught_heading(row, self._mapping):
                break
            if sum(map(bool, texts_of(row))) < 2:
                break
            end += 1
        self._cases.leave()
        return end

    def _take_sheet(self, name: Line) -> None:
        if key_of(name.text).rstrip("0123456789") in words("sheet"):
            self._cases.begin_sheet(None, [name])
        else:
            rank = Rank.LIKELY if is_code(name.text) else Rank.POSSIBLE
            self._cases.begin_sheet(heading_of(name, rank), [])

    def _take_line(self, line: Line, index: int, *, is_heading: bool = False) -> None:
        cases, is_named = self._cases, self._outline.names_a_case(line)
        value = cards.labelled_line(line, self._mapping, is_part=self._outline.repeats(line))
        if value and after_result_label(line) and self._is_result_of_item(value):
            value = None
        if value and value.role in (Role.TITLE, Role.GOAL) and self._is_under_a_step(line):
            value = None
        is_bare = value is not None and not text_of(value.lines)
        if value and not (is_heading and is_bare and value.role is Role.TITLE):
            value.is_chapter = is_heading and is_bare
            cases.take_values([value])
        elif not (is_heading or is_named) and cases.is_next_step(take_number(line)[0]):
            cases.take_step([line])
        elif cases.open and not (is_heading or is_named) and self._goes_on(cases.open, line):
            is_rest = _is_rest_of(cases.open, line)
            cases.open.lines.append(replace(line, joins=True) if is_rest else line)
        elif not (is_heading or is_named) and (value := self._unlabelled(line, index)):
            cases.take_values([value])
        elif is_named or not may_be_title(line) or not cases.take_title(line):
            cases.leave()
            if rank := self._outline.rank(line, is_heading=is_heading):
                cases.offer(self._outline.heading(line, rank))

    def _unlabelled(self, line: Line, index: int) -> Value | None:
        """Text under a case's heading that the mapping gives a role, or a list that may be steps."""
        if not self._cases.awaits_steps:
            return None
        if take_number(line)[0] == "1" and self._has_second_item(index):
            return Value(Role.ACTION, "", [line], is_guess=True)
        if self._mapping.text:
            return Value(self._mapping.text, "", [line])
        return None

    def _has_second_item(self, index: int) -> bool:
        """`1. Brakes` may also be a heading; then a table or a label comes before any `2.`."""
        if is_list([line for cell in self._rows[index].cells for line in cell]):
            return True
        for row in self._rows[index + 1 : index + 1 + _LINES_OF_AN_ITEM]:
            if not is_paragraph(row) or row.heading:
                return False
            if number := take_number(row.cells[0][0])[0]:
                return number == "2"
            value = cards.labelled_line(row.cells[0][0], self._mapping)
            if value and value.role is not Role.EXPECTED:
                return False
        return False

    def _is_under_a_step(self, line: Line) -> bool:
        """Whether it is a lettered item in a list of steps, such as `a) Name: Anna`."""
        steps = self._cases.open
        if steps is None or steps.role is not Role.ACTION or not line.marker[:-1].isalpha():
            return False
        return any(take_number(own)[0] for own in steps.lines)

    def _is_result_of_item(self, value: Value) -> bool:
        """Whether an expected result stands inside a list of steps, not after it."""
        steps = self._cases.open
        if steps is None or steps.role is not Role.ACTION or value.role is not Role.EXPECTED:
            return False
        return bool(text_of(value.lines)) and any(take_number(line)[0] for line in steps.lines)

    def _goes_on(self, value: Value, line: Line) -> bool:
        if not text_of(value.lines):
            return True
        if value.role in _SHORT or (value.role is not Role.ACTION and is_rule(line)):
            return False
        if value.is_chapter:
            return True
        number, last = take_number(line)[0], value.lines[-1]
        if number:
            numbers = [own for other in value.lines if (own := take_number(other)[0])]
            if number == "1":
                return value.role is not Role.GOAL or last.text.endswith(":")
            return bool(numbers) and int(number) > int(numbers[-1])
        is_wrapped = line.joins is not False and not line.after_gap
        is_sentence = line.text.endswith((".", "!")) or bool(line.marker) or ":" in line.text
        if is_wrapped or is_sentence or line.picture or _is_rest_of(value, line):
            return True
        return not (last.marker or line.after_gap or self._cases.has_result)

    def _take_row(self, row: Row, index: int) -> None:
        cases = self._cases
        values = cards.values_beside(row, self._mapping)
        filled = [cell for cell in row.cells if is_filled(cell)]
        first = text_of(filled[0])
        is_long = cases.open is not None and cases.open.role not in _SHORT
        is_first = index == 0 or self._rows[index - 1].table != row.table
        is_name = names_a_test(first) or (is_first and is_code(first) and not number_of(first))
        has_label = bool(values) and values[0].role is not Role.TODO
        is_bare = has_label and values[0].heads is filled[0]
        if len(filled) > 1 and is_name and len(first) < 30 and not has_label:
            cases.leave()
            cases.offer(
                heading_of(
                    joined_line(filled[:2], ": "),
                    Rank.NAMED if names_a_test(first) else Rank.LIKELY,
                )
            )
        elif is_bare and values[0].role is Role.ACTION and _is_step(filled[1:]):
            cases.take_values([replace(values[0], lines=[])], begins_table=is_first)
            self._take_step(filled[1:])
        elif _is_step(filled) and cases.is_next_step(number_of(first)):
            self._take_step(filled)
        elif values:
            values[-1].is_chapter = len(filled) == 1 and not text_of(values[-1].lines)
            cases.take_values(values, begins_table=is_first)
        elif len(filled) == 1 and number_of(first) and is_long and is_filled(row.cells[0]):
            return  # A spare row of a numbered list.
        elif len(filled) == 1 and cases.open and self._is_more(cases.open, row):
            cases.open.lines += filled[0]
        elif len(filled) == 1:
            cases.open = None
            for line in with_whole_heading(filled[0]):
                self._take_line(line, index)
        elif len(filled) == 2 and cases.open and is_long and number_of(first):
            cases.open.lines += _numbered(filled[0], filled[1])
        elif len(filled) == 2 and _is_first_step(filled) and cases.awaits_steps:
            cases.take_values([Value(Role.ACTION, "", _numbered(*filled), is_guess=True)])
        elif len(filled) == 2 and is_list(filled[1]) and cases.awaits_steps:
            cases.take_values([Value(Role.ACTION, first, list(filled[1]), is_guess=True)])
        elif len(filled) == 2 and len(first.split()) <= _WORDS_OF_A_LABEL:
            cases.leave_value(Value(Role.TODO, first.rstrip(": "), list(filled[1]), filled[0]))
        else:
            cases.leave()

    def _is_more(self, value: Value, row: Row) -> bool:
        first = next(line for cell in row.cells for line in cell)
        if self._outline.names_a_case(first):
            return False
        is_indented = len(row.cells) > 1 and not is_filled(row.cells[0])
        is_item = bool(take_number(first)[0] or first.marker)
        is_item = is_item or (value.is_chapter and value.role in (Role.ACTION, Role.PRECONDITIONS))
        return not text_of(value.lines) or ((is_indented or is_item) and value.role not in _SHORT)

    def _take_step(self, cells: list[Cell]) -> None:
        """For a numbered row of a card, which has no heads above it."""
        self._cases.take_step(_numbered(cells[0], cells[1]))
        if cells[2:] and len(text_of(cells[2]).split()) > 1:
            result = Value(Role.EXPECTED, "the cell beside a step", list(cells[2]), is_loose=True)
            self._cases.take_values([result])


def _leaves_table(above: Row, row: Row) -> bool:
    return above.table not in (None, row.table) and not is_page_break(above, row)


def _is_rest_of(value: Value, line: Line) -> bool:
    """Whether the author has ended a paragraph by hand in the middle of a sentence."""
    if not value.lines or line.marker or line.joins is not False or line.after_gap:
        return False
    first, last = value.lines[0].text, value.lines[-1].text
    is_open = first[:1].isupper() and len(last.split()) > 5 and last[-1] not in ".!?:"
    return is_open and line.text[:1].islower()


def _is_step(cells: list[Cell]) -> bool:
    return len(cells) > 1 and bool(number_of(text_of(cells[0])))


def _is_first_step(cells: list[Cell]) -> bool:
    """A measurement, such as `1 | 43 ms`, is none."""
    has_word = bool(re.search(r"[^\W\d_]{3}", text_of(cells[1])))
    return number_of(text_of(cells[0])) == "1" and has_word


def _numbered(number: Cell, item: Cell) -> Cell:
    """An item whose number has a cell of its own."""
    origins = tuple(origin for line in (*number, item[0]) for origin in line.origins)
    own, first = number_of(text_of(number)), replace(item[0], origins=origins)
    if first.marker:
        first.text, first.marker = f"{first.marker} {first.text}", ""
    # The marker of an item has room for three digits.
    if own.isdigit() and len(own) <= 3:
        first.marker = f"{own})"
    else:
        first.text = f"{own} {first.text}"
    return [first, *item[1:]]
