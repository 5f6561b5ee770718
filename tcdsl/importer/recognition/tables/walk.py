"""Walks down a document, and gathers its headings, labels and tables into cases."""

import re
from dataclasses import replace

from tcdsl.importer.recognition.tables import cards
from tcdsl.importer.recognition.tables.card_steps import take_steps_from_card
from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import Case, Value, is_filled
from tcdsl.importer.recognition.tables.grid_rows import cases_in
from tcdsl.importer.recognition.tables.grids import Grid, GridFinder, is_paragraph, texts_of
from tcdsl.importer.recognition.tables.headings import NAMED_A_TEST, rank_of
from tcdsl.importer.recognition.tables.lists import number_of, take_number
from tcdsl.importer.recognition.tables.mapping import AUTO, Mapping
from tcdsl.importer.recognition.tables.nested_tables import unnested
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.recognition.tables.selection import skipped_tables
from tcdsl.importer.sources.cells import Cell, Line, Row, text_of

_CONTENTS_LINE = re.compile(r"(?:\.{4}|…{2})\s*[0-9]+$")
_SHORT = (Role.ID, Role.TITLE, Role.VERSION, Role.AUTHOR, Role.NOTE, Role.OUTCOME)
_ONCE = (Role.ID, Role.TITLE, Role.GOAL, Role.PRECONDITIONS)


def find_cases(
    rows: list[Row], mapping: Mapping, *, by_shape: bool
) -> tuple[list[Case], list[Grid]]:
    """The cases that have steps, and the tables that steps were taken from."""
    rows = [row for row in unnested(rows, mapping) if any(map(is_filled, row.cells))]
    skipped = skipped_tables(rows, mapping)
    finder, walk = GridFinder(rows, mapping, by_shape=by_shape), _Walk(mapping)
    grids: list[Grid] = []
    index = 0
    while index < len(rows):
        row, following = rows[index], rows[index + 1 : index + 3]
        if row.table in skipped:
            walk.leave(row.cells)
        elif grid := finder.at(index):
            grids.append(grid)
            walk.take_grid(grid)
            index = max(index, grid.end - 1)
        elif values := _values_below(row, following, mapping):
            walk.take_values(values, cards.labels_above(row, values))
            index += 1
        elif is_paragraph(row) and row.place.startswith("sheet "):
            walk.take_sheet(row.cells[0][0])
        elif is_paragraph(row):
            for line in row.cells[0]:
                walk.take_line(line, is_heading=row.heading is not None)
        else:
            walk.take_row(row, is_first=rows[index - 1].table != row.table)
        index += 1
    return walk.finish(), grids


def _values_below(row: Row, following: list[Row], mapping: Mapping) -> list[Value]:
    """A list such as a summary has more rows of values than one."""
    values = cards.values_below(row, following[0], mapping) if following else []
    if values and following[1:] and following[1].table == row.table:
        texts = texts_of(following[1])
        is_like_values = len(texts) == len(row.cells) and sum(map(bool, texts)) > 1
        if is_like_values and not any(map(mapping.label_role, filter(None, texts))):
            return []
    return values


class _Walk:
    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._done: list[Case] = []
        self._case = Case()
        self._open: Value | None = None
        """The value that further paragraphs go on with."""
        self._loose: list[list[Cell]] = []
        """What has no place, since the last thing that had one."""
        self._heading: Line | None = None
        """The best title among the loose rows."""
        self._heading_rank = 0
        self._used_up: list[Line] = []

    def finish(self) -> list[Case]:
        self._close()
        cases = _without_prose(self._done)
        for case in cases[:1]:
            case.used_up += self._used_up
        return cases

    def leave(self, cells: list[Cell]) -> None:
        self._loose.append(cells)
        self._open = None

    def take_sheet(self, name: Line) -> None:
        if self._mapping.cases != "document":
            self._close()
        self._heading, self._heading_rank = None, 0
        if key_of(name.text).rstrip("0123456789") in words("sheet"):
            self._used_up.append(name)
        else:
            self.leave([[name]])
            self._offer_heading(name, 2 if is_code(name.text) else 1)

    def take_line(self, line: Line, *, is_heading: bool = False) -> None:
        text = cards.without_chapter(line.text)
        if _CONTENTS_LINE.search(text):
            self.leave([[line]])
            return
        is_named = bool(NAMED_A_TEST.match(text)) and len(text) < 160
        value = cards.labelled_line(line, self._mapping)
        in_list = self._open is not None and self._open.role is Role.ACTION
        if value and in_list and self._is_result_of_item(value):
            value = None
        if value and not (is_heading and value.role is Role.TITLE and not text_of(value.lines)):
            self.take_values([value], [])
        elif self._open and not (is_heading or is_named) and self._goes_on(self._open, line):
            self._open.lines.append(line)
        else:
            self.leave([[line]])
            self._offer_heading(line, rank_of(line, is_heading, is_named))

    def _is_result_of_item(self, value: Value) -> bool:
        """Whether an expected result stands inside a list of steps, not after it."""
        lines = self._open.lines if self._open else []
        numbers = [number for line in lines if (number := take_number(line)[0])]
        is_inline = value.role is Role.EXPECTED and bool(text_of(value.lines))
        return is_inline and bool(numbers)

    def _goes_on(self, value: Value, line: Line) -> bool:
        if not text_of(value.lines):
            return True
        if value.role in _SHORT:
            return False
        number, last = take_number(line)[0], value.lines[-1]
        if number:
            numbers = [own for other in value.lines if (own := take_number(other)[0])]
            return number == "1" or (bool(numbers) and int(number) > int(numbers[-1]))
        is_wrapped = line.joins is None and not line.after_gap
        is_sentence = line.text.endswith((".", "!")) or bool(line.marker) or ":" in line.text
        return (
            is_wrapped or is_sentence or not (last.marker or line.after_gap or self._case.has_steps)
        )

    def _offer_heading(self, line: Line, rank: int) -> None:
        is_far = not any(_is_only(row, self._heading) for row in self._loose[-4:])
        if rank and (rank >= self._heading_rank or (rank > 1 and is_far)):
            self._heading, self._heading_rank = line, rank

    def take_row(self, row: Row, *, is_first: bool) -> None:
        values, labels = cards.values_beside(row, self._mapping)
        filled = [cell for cell in row.cells if is_filled(cell)]
        first = text_of(filled[0])
        if values and self._case.steps and values[0].role is Role.TODO:
            self.leave(row.cells)
        elif values:
            if (
                is_first
                and self._is_like_the_first(values[0])
                and self._mapping.cases != "document"
            ):
                self._close()
            self.take_values(values, labels)
        elif len(filled) == 1 and self._open and self._is_more(self._open, row):
            self._open.lines += filled[0]
        elif len(filled) == 1:
            self._open = None
            for line in filled[0]:
                self.take_line(line)
        elif len(filled) == 2 and self._open and self._open.role not in _SHORT and number_of(first):
            self._case.used_up += filled[0]
            marker = f"{number_of(first)})"
            self._open.lines += [replace(filled[1][0], marker=marker), *filled[1][1:]]
        elif len(filled) == 2 and NAMED_A_TEST.match(first) and len(first) < 30:
            self._open = None
            self.take_line(_joined(filled))
        else:
            self.leave(row.cells)

    def _is_second_id(self, value: Value) -> bool:
        """Whether it is a mere `No.` in a card that has its ID."""
        names = [own.label for own in self._case.values if own.role is Role.ID]
        is_serial = value.role is Role.ID and self._mapping.label_role(value.label) is Role.SERIAL
        return is_serial and bool(names) and value.label not in names and not self._case.steps

    def _is_like_the_first(self, value: Value) -> bool:
        """Whether a finished case began with the same label."""
        case = self._case
        return case.has_steps and bool(case.values) and case.values[0].label == value.label

    def _is_more(self, value: Value, row: Row) -> bool:
        first = next(line for cell in row.cells for line in cell)
        if NAMED_A_TEST.match(first.text):
            return False
        is_indented = len(row.cells) > 1 and not is_filled(row.cells[0])
        is_item = bool(take_number(first)[0] or first.marker)
        return not text_of(value.lines) or ((is_indented or is_item) and value.role not in _SHORT)

    def take_values(self, values: list[Value], labels: list[Line]) -> None:
        for value in values:
            case = self._case
            if self._is_second_id(value):
                value.role = Role.TODO
            is_again = value.role in _ONCE and any(
                own.role is value.role and own.label == value.label for own in case.values
            )
            is_again = is_again or (
                value.role is not Role.ACTION and self._is_like_the_first(value)
            )
            is_name = value.role in (Role.ID, Role.TITLE) and is_again
            is_name = is_name or (value.role in _ONCE and bool(case.steps))
            if is_name or (is_again and case.has_steps) or self._is_under_new_heading():
                self._close()
            self._adopt_heading()
            self._case.values.append(value)
            self._open = value
        self._case.used_up += labels

    def _is_under_new_heading(self) -> bool:
        case = self._case
        if self._mapping.cases == "document" or self._heading is None:
            return False
        if case.has_steps:
            return self._heading_rank > 1 or bool(case.steps)
        is_begun = case.text(Role.ID) or (case.is_named and case.text(Role.PRECONDITIONS))
        if is_begun or (
            case.heading and NAMED_A_TEST.match(cards.without_chapter(case.heading.text))
        ):
            return self._heading_rank > 2
        return self._heading_rank > 1

    def take_grid(self, grid: Grid) -> None:
        if self._is_under_new_heading() and not self._case.steps:
            self._close()
        under_card = (self._case.is_named and not self._case.steps) or self._heading_rank > 2
        cases, is_catalogue = cases_in(grid, self._mapping, under_card=under_card)
        self._open = None
        for case in cases:
            if is_catalogue:
                self._close()
                self._heading = None
            elif case is not cases[0] or self._begins_anew(case):
                self._close()
            self._adopt_heading()
            own = self._case
            own.heading = own.heading or case.heading
            own.values += case.values
            own.steps += case.steps
            own.used_up += case.used_up
            own.doubts += case.doubts
        if is_catalogue:
            self._close()

    def _begins_anew(self, case: Case) -> bool:
        if not self._case.steps or self._mapping.cases != AUTO:
            return bool(self._case.steps) and self._mapping.cases != "document"
        first = case.steps[0].number if case.steps else ""
        if first.isdigit() and int(first) > 1:
            return self._heading_rank > 2
        return bool(first or self._loose)

    def _adopt_heading(self) -> None:
        case = self._case
        if self._heading and not (case.heading or case.values or case.steps):
            case.heading = self._heading
        self._loose, self._heading, self._heading_rank = [], None, 0

    def _close(self) -> None:
        case, self._case, self._open = self._case, Case(), None
        take_steps_from_card(case, self._mapping)
        if case.steps:
            self._done.append(case)


def _without_prose(cases: list[Case]) -> list[Case]:
    """Beside real cases, a chapter such as `Procedure` that has no name or result is none."""
    real = [case for case in cases if not case.is_prose]
    return cases if len(real) * 2 < len(cases) else real


def _is_only(row: list[Cell], line: Line | None) -> bool:
    return len(row) == 1 and len(row[0]) == 1 and row[0][0] is line


def _joined(cells: list[Cell]) -> Line:
    origins = tuple(origin for cell in cells for line in cell for origin in line.origins)
    return Line(": ".join(text_of(cell).rstrip(":") for cell in cells), origins=origins)
