"""Gathers headings, values and tables into cases, and decides where one ends."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.card_steps import take_steps_from_card
from tcdsl.importer.recognition.tables.found import Case, Value, lines_in
from tcdsl.importer.recognition.tables.grid_rows import cases_in
from tcdsl.importer.recognition.tables.grids import Grid
from tcdsl.importer.recognition.tables.headings import Heading, Rank
from tcdsl.importer.recognition.tables.inner_results import take_inner_results
from tcdsl.importer.recognition.tables.joining import joined
from tcdsl.importer.recognition.tables.mapping import AUTO, Mapping
from tcdsl.importer.recognition.tables.numbers import take_number
from tcdsl.importer.recognition.tables.results import expect_postconditions, place_as_taught
from tcdsl.importer.recognition.tables.roles import Role, key_of, says_more
from tcdsl.importer.recognition.tables.sifting import sifted
from tcdsl.importer.sources.cells import Cell, Line, joined_line, text_of

_ONCE = (Role.ID, Role.TITLE, Role.GOAL, Role.PRECONDITIONS)
_NEAR = 3
"""Rows between a heading and a later, lesser one that does not take its place."""
_GAPS_OF_A_CARD = 15
"""With more rows that have no place, the labels were those of a cover page."""


class Gatherer:
    def __init__(self, mapping: Mapping, labels_of_runs: set[str]) -> None:
        self._mapping, self._labels_of_runs = mapping, labels_of_runs
        self._done: list[Case] = []
        self._case = Case()
        self.open: Value | None = None
        """The value that further paragraphs go on with."""
        self._heading: Heading | None = None
        """The best title among the rows that were left since the last one that had a place."""
        self._left = 0
        """How many rows those are."""
        self._left_at_heading = 0
        self._left_in_case = 0
        self._heads: list[str] = []
        """Of the last table of steps."""
        self._used_up: Cell = []
        self._unknown: list[Value] = []
        """Those since the last value that had a role."""

    @property
    def has_result(self) -> bool:
        return bool(self._case.steps or self._case.text(Role.EXPECTED))

    @property
    def awaits_steps(self) -> bool:
        """Whether a case has begun, or is about to, and has no action yet."""
        if self._heading and self._heading.rank > Rank.POSSIBLE:
            return True
        case = self._case
        return bool(case.heading or case.values) and not (case.steps or case.text(Role.ACTION))

    def is_next_step(self, number: str) -> bool:
        """Whether a line with this number goes on with the steps of a card."""
        if self.open is None or self.open.role not in (Role.ACTION, Role.EXPECTED):
            return False
        if self.open.role is Role.EXPECTED and any(take_number(x)[0] for x in self.open.lines):
            return False
        numbers = [take_number(line)[0] for line in lines_in(self._case.values, Role.ACTION)]
        return number.isdigit() and [str(int(number) - 1)] == list(filter(None, numbers))[-1:]

    def take_step(self, lines: Cell) -> None:
        if self.open and self.open.role is Role.ACTION:
            self.open.lines += lines
        else:
            actions = [value for value in self._case.values if value.role is Role.ACTION]
            self.open = replace(actions[-1], lines=lines)
            self._case.values.append(self.open)

    def finish(self) -> list[Case]:
        if self._rank is Rank.NAMED:
            self._take_bare_heading()
        self._close()
        cases = sifted(joined(self._done))
        expect_postconditions(cases, self._mapping)
        if self._mapping.results == AUTO:
            take_inner_results(cases)
        for case in cases[:1]:
            case.used_up += self._used_up
        return cases

    def leave(self) -> None:
        """For a row that has no place."""
        self._left += 1
        self.open = None

    def leave_value(self, value: Value) -> None:
        """For a label that has no role. It may prove to be that of the action."""
        self.leave()
        self._unknown.append(value)

    def end_value(self) -> None:
        """A label that has no value yet may still get one."""
        self._unknown = []
        if self.open and text_of(self.open.lines):
            self.open = None

    def offer(self, heading: Heading) -> None:
        if heading.rank > Rank.POSSIBLE:
            self._unknown = []
        if self._mapping.has_headings:
            return
        if self._rank is Rank.NAMED and heading.rank is Rank.NAMED:
            self._take_bare_heading()
        is_far = self._left - self._left_at_heading > _NEAR
        if heading.rank >= self._rank or (heading.rank > Rank.POSSIBLE and is_far):
            self._heading, self._left_at_heading = heading, self._left

    def take_title(self, line: Line) -> bool:
        """Returns whether the line stands right under a heading that is only an ID."""
        case = self._case
        is_pending = self._heading is not None and self._left == self._left_at_heading
        is_begun = self._heading is None and not (case.values or case.steps)
        heading = self._heading if is_pending else case.heading if is_begun else None
        if heading is None or heading.rank is not Rank.NAMED or heading.title:
            return False
        both = joined_line([[heading.line], [line]], " ")
        heading = replace(heading, line=both, title=line.text)
        if is_pending:
            self._heading = heading
        else:
            case.heading = heading
        return True

    def begin(self, heading: Heading) -> None:
        self._close()
        self._case.heading = heading

    def begin_sheet(self, name: Heading | None, used_up: Cell) -> None:
        if self._mapping.cases != "document":
            self._close()
        self._used_up += used_up
        self._heading, self._heads = None, []
        if name:
            self.leave()
            self.offer(name)

    def take_values(self, values: list[Value], *, begins_table: bool = False) -> None:
        for value in values:
            if value.label in self._labels_of_runs:
                value.role = Role.OUTCOME
            if self._is_second_id(value):
                value.role = Role.TODO
            if self._is_next_id(value):
                self._close()
            elif self._begins_case(value, begins_table and value is values[0]):
                self._close_by_guess()
            self._adopt_heading()
            for unknown in self._unknown[-1:]:
                unknown.is_guess = value.role is Role.EXPECTED
            self._case.unknown += self._unknown
            self._unknown = []
            self._case.values.append(value)
            self._case.used_up += value.heads
            self._case.labels.add(key_of(value.label))
            if says_more(value.label) and key_of(value.label) not in self._mapping.labels:
                self._case.long_labels.append(value.label)
            self.open = value

    def take_grid(self, grid: Grid) -> bool:
        """Returns whether its rows were taken as steps."""
        if self._is_test_data(grid):
            self.leave()
            return False
        if self._is_under_new_heading() and not self._case.steps:
            self._close_by_guess()
        cases, is_catalogue = cases_in(
            grid,
            self._mapping,
            under_card=(self._case.is_called and not self._case.steps) or self._rank is Rank.NAMED,
            under_plural=self._heading is not None and self._heading.is_over_cases,
        )
        self.open, self._heads = None, [column.head for column in grid.columns]
        for found in cases:
            if is_catalogue:
                self._close()
                # The heading of a catalogue is that of none of its cases, unless it has only one.
                if len(cases) > 1 or found.is_named:
                    self._heading = None
            elif found is not cases[0] or self._begins_anew(found):
                self._close_by_guess()
            self._adopt_heading()
            is_own = found.heading and (len(cases) > 1 or self._has_weak_heading(found.heading))
            if is_own and not self._case.is_called:
                self._case.heading = None
            self._case.add(found)
        if is_catalogue:
            self._close()
        return True

    @property
    def _rank(self) -> Rank:
        return self._heading.rank if self._heading else Rank.NONE

    def _has_weak_heading(self, own: Heading) -> bool:
        """Whether the case is only called after its sheet, though its table gives it a number."""
        heading = self._case.heading
        return bool(own.chapter and heading and heading.rank is Rank.POSSIBLE)

    def _is_test_data(self, grid: Grid) -> bool:
        """Whether a case's steps are followed by another kind of table, with no column of actions."""
        if not self._case.steps or self._rank > Rank.POSSIBLE or self._mapping.positions:
            return False
        heads = [column.head for column in grid.columns]
        roles = {self._mapping.head_role(head) for head in heads}
        return heads != self._heads and not roles & {Role.ACTION, Role.STEP, Role.ID, Role.CASE}

    def _is_second_id(self, value: Value) -> bool:
        """Whether it is a mere `No.` in a card that has its ID."""
        names = [own.label for own in self._case.values if own.role is Role.ID]
        is_serial = value.role is Role.ID and self._mapping.label_role(value.label) is Role.SERIAL
        return is_serial and bool(names) and value.label not in names and not self._case.steps

    def _is_next_id(self, value: Value) -> bool:
        """Whether the label that gave a finished case its ID is there again."""
        case = self._case
        if value.role is not Role.ID or self._mapping.cases == "document" or not case.has_steps:
            return False
        return any((own.role, own.label) == (Role.ID, value.label) for own in case.values)

    def _begins_case(self, value: Value, begins_table: bool) -> bool:
        case = self._case
        if self._is_under_new_heading() or (value.role in _ONCE and case.steps):
            return True
        if begins_table and case.has_steps and self._mapping.cases == "table":
            return True
        if not value.label or not case.values:
            return False
        if case.has_steps and case.values[0].label == value.label:
            return begins_table or self._heading is not None or value.role is not Role.ACTION
        if value.role not in _ONCE:
            return False
        if any((own.role, own.label) == (value.role, value.label) for own in case.values):
            return case.has_steps or value.role in (Role.ID, Role.TITLE)
        if value.role is Role.ID and case.text(Role.ID) and begins_table and self._left:
            return True
        # What stood between two cards, such as the record of a run, is no part of the second.
        firsts = [own.label for last in self._done[-1:] for own in last.values[:1]]
        return begins_table and value.label in firsts

    def _is_under_new_heading(self) -> bool:
        case = self._case
        if self._heading is None:
            return False
        if case.has_steps:
            return self._rank > Rank.POSSIBLE or bool(case.steps)
        is_begun = bool(case.text(Role.ID) or (case.is_named and case.text(Role.PRECONDITIONS)))
        is_begun = is_begun and self._left_in_case + self._left <= _GAPS_OF_A_CARD
        if is_begun or (case.heading and case.heading.rank is Rank.NAMED):
            return self._rank is Rank.NAMED
        return self._rank > Rank.POSSIBLE

    def _begins_anew(self, case: Case) -> bool:
        if not self._case.steps or self._mapping.cases != AUTO:
            return bool(self._case.steps)
        first = case.steps[0].number if case.steps else ""
        if first.isdigit() and int(first) > 1:
            # The parts of a case may have headings; cases that have nothing else do.
            is_sibling = self._rank is Rank.LIKELY and not self._case.is_called
            return self._rank is Rank.NAMED or is_sibling
        return bool(first or self._left)

    def _adopt_heading(self) -> None:
        case = self._case
        if not (case.heading or case.values or case.steps):
            case.heading, self._left_in_case = self._heading, 0
        else:
            self._left_in_case += self._left
        self._heading, self._left = None, 0

    def _take_bare_heading(self) -> None:
        """For a heading that names a test case, under which nothing had a place."""
        if self._mapping.cases != "document":
            self._close()
            self._done.append(Case(heading=self._heading))

    def _close_by_guess(self) -> None:
        mapping = self._mapping
        is_table_done = mapping.cases == "table" and self._case.has_steps
        if is_table_done or not (mapping.cases == "document" or mapping.has_headings):
            self._close()

    def _close(self) -> None:
        case, self._case, self.open = self._case, Case(), None
        take_steps_from_card(case, self._mapping)
        place_as_taught(case, self._mapping)
        is_wanted = not self._mapping.has_headings or self._mapping.cases == "table"
        if case.is_called or (case.steps and (case.heading or is_wanted)):
            self._done.append(case)
