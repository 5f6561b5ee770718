"""Reads the rows of a table of steps: each is a case, a step, or more of the step before."""

from dataclasses import replace
from itertools import islice

from tcdsl.importer.recognition.pieces import continuing
from tcdsl.importer.recognition.tables.catalogues import (
    calls_rows_cases,
    drop_notes,
    drop_remarks,
    lists_cases,
    may_list_cases,
    rejoin_cut_rows,
    settle_rest,
)
from tcdsl.importer.recognition.tables.columns import (
    Column,
    having,
    is_checking,
    is_input_and_values,
)
from tcdsl.importer.recognition.tables.found import Case, Step, Value, lines_in
from tcdsl.importer.recognition.tables.grids import Grid, is_page_break
from tcdsl.importer.recognition.tables.headings import Rank, heading_of, names_a_test
from tcdsl.importer.recognition.tables.lists import is_list, steps_in
from tcdsl.importer.recognition.tables.mapping import AUTO, Mapping
from tcdsl.importer.recognition.tables.merged_cells import lower_merged_results, share_merged_cells
from tcdsl.importer.recognition.tables.numbers import number_of, take_number, titled_number
from tcdsl.importer.recognition.tables.results import settle_rows
from tcdsl.importer.recognition.tables.roles import Role, key_of, likely_role, says_more, words
from tcdsl.importer.recognition.tables.row_values import (
    columns_of_values,
    name_and_steps,
    parts_of,
    values_of,
)
from tcdsl.importer.recognition.tables.shared_steps import share_steps
from tcdsl.importer.sources.cells import Cell, Row, joined_line, text_of

_OF_A_STEP = (Role.DATA, Role.REQUIREMENT, Role.INTERFACE, Role.REMARK, Role.OUTCOME, Role.TODO)
_RUNS_ON = (
    'the numbers run on from the case before; if they share the steps, map `steps = "shared"`'
)
_SIGN_OF_A_NUMBER = 4
"""Characters of a head such as `Pt.`."""
_OF_A_CASE = (Role.ID, Role.TITLE, Role.GOAL, Role.PRECONDITIONS)


def cases_in(
    grid: Grid, mapping: Mapping, *, under_card: bool, under_plural: bool
) -> tuple[list[Case], bool]:
    """The table's cases, and whether its own columns name them.

    `under_card` says that labels in front of the table have named a case already, and
    `under_plural` that its heading speaks of test cases.
    """
    is_catalogue = lists_cases(grid.columns, mapping, under_card)
    is_open = not (is_catalogue or under_card) and may_list_cases(grid, mapping)
    is_guess = is_open and (under_plural or calls_rows_cases(grid.columns))
    is_catalogue = is_catalogue or is_guess
    settle_rest(grid.columns, is_catalogue)
    if is_catalogue:
        rejoin_cut_rows(grid)
        drop_remarks(grid)
        drop_notes(grid)
        share_merged_cells(grid)
    lower_merged_results(grid)
    reader = _Reader(grid.columns, mapping, is_catalogue, under_card)
    headed = columns_of_values(grid.columns)
    heads: set[str] = set()
    for index, row in enumerate(grid.body):
        used_up: Cell = []
        values = values_of(grid.columns, index, headed, used_up)
        for value in values:
            value.repeats_label = value.label in heads
            heads.add(value.label)
        if grid.is_title_row(row) and not values:
            reader.take_title(row.cells[0])
        elif not is_catalogue and _is_title_above_first_step(grid.columns, index, values):
            reader.take_title([joined_line([value.lines for value in values], " ")])
        elif not is_catalogue and (names := _names_in_number(grid.columns, index)):
            reader.take_named(row, names, values)
        elif is_catalogue:
            if not having(grid.columns, Role.ID, Role.TITLE):
                values = [part for value in values for part in name_and_steps(value)]
            parts = (parts_of(value, mapping, used_up) for value in values)
            reader.take(row, [part for own in parts for part in own])
        else:
            reader.take(row, values)
        reader.use_up(used_up)
    cases = reader.finish()
    if is_catalogue and mapping.steps == "shared":
        share_steps(cases)
    if mapping.results == AUTO:
        settle_rows(cases, is_catalogue=is_catalogue)
    guesses = [
        f"column {number} “{column.head}” is taken as `{column.role}`".replace(" “”", "")
        for number, column in enumerate(grid.columns, 1)
        if column.guessed and column.texts
    ]
    if is_guess:
        guesses.append("the document speaks of test cases, so each row is taken as one")
    stated = {mapping.head_role(column.head) for column in grid.columns}
    likely = {mapping.head_role(c.head) or likely_role(c.head) for c in grid.columns}
    is_taught = any(column.is_taught for column in grid.columns)
    is_plain = is_taught or under_card or Role.STEP in stated
    for case in cases:
        case.doubts += guesses
        case.labels = {key_of(column.head) for column in grid.columns}
        case.may_be_many = is_open and not is_guess and len(case.steps) > 1
        case.is_prose = not (is_plain or having(grid.columns, Role.EXPECTED, Role.TYPE))
        case.is_listed = is_catalogue and not (is_plain or likely & {Role.ACTION, Role.INPUT})
    _use_up_heads(grid, cases, mapping)
    return cases, is_catalogue


def _use_up_heads(grid: Grid, cases: list[Case], mapping: Mapping) -> None:
    """Those that are understood, or that a case quotes. Any other may have been a step."""
    signs = (c for c in having(grid.columns, Role.NUMBER) if len(c.head) <= _SIGN_OF_A_NUMBER)
    guessed = (column for column in grid.columns if column.guessed and column.texts)
    known = {column.head for column in (*signs, *guessed)}
    heads: dict[str, Cell] = {}
    for cell in (cell for row in grid.heads for cell in row.cells):
        heads.setdefault(text_of(cell), []).extend(cell)
    known.update(filter(mapping.head_role, heads))
    if any(map(mapping.names, heads)):
        known.update(column.head for column in grid.columns if column.is_taught)
    for case in cases:
        values = (*case.values, *(value for step in case.steps for value in step.others))
        quoted = {
            value.label for value in values if value.role is Role.TODO and text_of(value.lines)
        }
        case.used_up += (line for head in known | quoted for line in heads.get(head, ()))
        case.long_labels += (head for head in heads if says_more(head) and not mapping.names(head))


def _is_title_above_first_step(columns: list[Column], index: int, values: list[Value]) -> bool:
    """Whether the row has nothing but a text, and step `1` follows; or `2.1` after its `2`."""
    if [value.role for value in values] not in ([Role.ACTION], [Role.NUMBER, Role.ACTION]):
        return False
    own = number_of(text_of(lines_in(values, Role.NUMBER)))
    below = (cell for c in having(columns, Role.NUMBER) for cell in c.cells[index + 1 : index + 2])
    return any(number_of(text_of(cell)) == f"{own}.1".lstrip(".") for cell in below)


def _names_in_number(columns: list[Column], index: int) -> list[Value]:
    """The ID and title of a case whose first step has them in place of a number."""
    for column in having(columns, Role.NUMBER):
        below = next(filter(None, map(text_of, islice(column.cells, index + 1, None))), "")
        line = joined_line([column.cells[index]], " ")
        if parts := titled_number(line.text, below):
            return [
                Value(role, column.head, [replace(line, text=text)])
                for role, text in zip((Role.ID, Role.TITLE), parts, strict=True)
            ]
    return []


def _without_number(cell: Cell, number: str) -> Cell:
    if not cell or take_number(cell[0])[0] != number:
        return cell
    return [take_number(cell[0])[1], *cell[1:]]


def _without_rests(values: list[Value], step: Step) -> list[Value]:
    """For a row that a page break has cut: adds to the step's values the rest of each."""
    starts = {value.label: value for value in step.others if value.label}
    left = []
    for value in values:
        if value.label in starts:
            starts[value.label].lines += continuing(value.lines)
        else:
            left.append(value)
    return left


class _Reader:
    def __init__(
        self, columns: list[Column], mapping: Mapping, is_catalogue: bool, under_card: bool
    ) -> None:
        self._mapping, self._is_catalogue, self._under_card = mapping, is_catalogue, under_card
        filled = [column for column in columns if column.texts]
        self._is_numbered = bool(having(filled, Role.NUMBER))
        self._key = next((r for r in (Role.ID, Role.TITLE) if having(filled, r)), None)
        self._numbers_at = [at for at, column in enumerate(columns) if column.role is Role.NUMBER]
        keys = [column.texts for column in having(filled, self._key)] if self._key else []
        actions = max((len(column.texts) for column in having(filled, Role.ACTION)), default=0)
        # A few more rows than cases are those that a page break has cut.
        self._is_row_a_case = is_catalogue and all(len(set(own)) * 1.3 >= actions for own in keys)
        self._has_instructions = not all(
            is_input_and_values(column, mapping) for column in having(filled, Role.ACTION)
        )
        self._has_one_row = actions == 1
        self._cases = [Case()]
        self._banners: list[Cell] = []
        self._previous: Row | None = None

    def finish(self) -> list[Case]:
        return self._cases

    def use_up(self, lines: Cell) -> None:
        self._cases[-1].used_up += lines

    def take_title(self, cell: Cell) -> None:
        self._banners.append(cell)

    def take_named(self, row: Row, names: list[Value], values: list[Value]) -> None:
        """For a row that begins a case, and is also its first step."""
        if self._cases[-1].steps:
            self._cases.append(Case())
        self._cases[-1].values += names
        self._banners = []
        number = replace(names[0], role=Role.NUMBER)
        self.take(row, [number if value.role is Role.NUMBER else value for value in values])

    def take(self, row: Row, values: list[Value]) -> None:
        is_cut_off = self._previous is not None and is_page_break(self._previous, row)
        self._previous = row
        if not values:
            return
        number = self._number_in(values)
        action = text_of(lines_in(values, Role.ACTION))
        is_rest = is_cut_off and not self._key and not action[:1].isupper()
        if not (is_rest and not number) and self._begins_case(values, number):
            self._cases.append(Case())
        case = self._cases[-1]
        if self._banners and not (case.steps or self._is_catalogue):
            case.heading = heading_of(self._banners[-1][0], Rank.LIKELY)
        self._banners = []
        is_first = not case.steps
        is_merged = not number and any(at in row.spanned for at in self._numbers_at)
        last = case.steps[-1] if case.steps else None
        steps = self._steps(case, values, number, is_cut_off, is_merged)
        if is_cut_off and last and case.steps[-1] is last:
            values = _without_rests(values, last)
        if self._is_catalogue and is_first and steps and self._runs_on(steps[0]):
            steps[0].doubts.append(_RUNS_ON)
        if row.doubt and steps:
            steps[0].doubts.append(row.doubt)
        for value in values:
            self._place(value, case, steps, is_first)

    def _runs_on(self, step: Step) -> bool:
        if self._mapping.steps != AUTO:
            return False
        before = [own.number for case in self._cases[-2:-1] for own in case.steps[-1:]]
        return step.number.isdigit() and before == [str(int(step.number) - 1)]

    def _number_in(self, values: list[Value]) -> str:
        written = lines_in(values, Role.NUMBER)
        if written:
            return number_of(text_of(written).rstrip(")")) or text_of(written)
        action = lines_in(values, Role.ACTION)
        return take_number(action[0])[0] if action and not self._is_numbered else ""

    def _begins_case(self, values: list[Value], number: str) -> bool:
        case = self._cases[-1]
        if not (case.steps or (case.values and self._is_catalogue)):
            return False
        if self._is_catalogue and self._key:
            name, title = (
                text_of(lines_in(values, self._key)),
                text_of(lines_in(values, Role.TITLE)),
            )
            if not self._is_numbered and (self._mapping.lists_cases or self._is_row_a_case):
                is_new = bool(name) and not self._goes_on(name, title)
                return is_new or self._starts_again(values)
            if not self._is_numbered and self._starts_again(values):
                return True
            is_renamed = title not in ("", case.text(Role.TITLE)) and not self._is_numbered
            if title and not name:
                # A merged ID may stand for a group of cases.
                return number == "1" and bool(case.steps)
            return bool(name) and (name != case.text(self._key) or is_renamed)
        if self._is_catalogue:
            return bool(lines_in(values, Role.ACTION))
        if self._mapping.cases != AUTO or not case.steps:
            return False
        last = case.steps[-1].number
        if self._banners:
            if names_a_test(text_of(self._banners[-1])):
                return True
            if "." in number:
                if number.count(".") > last.count(".") and case.is_named:
                    return False
                return number.rpartition(".")[0] != last.rpartition(".")[0]
            if case.heading and not self._under_card and number in ("", "1"):
                return True
        return number == "1" and last != "1" and any(step.number == "1" for step in case.steps)

    def _goes_on(self, name: str, title: str) -> bool:
        """Whether a row that repeats its case's name is more of it, not a slip in the numbering."""
        case = self._cases[-1]
        if self._key is None or name != case.text(self._key):
            return False
        if self._mapping.lists_cases:
            return title in ("", case.text(Role.TITLE))
        return not title and bool(case.text(Role.TITLE))

    def _starts_again(self, values: list[Value]) -> bool:
        """Whether a row says something of a case, and has a list from 1 like the one before."""
        steps, action = self._cases[-1].steps, lines_in(values, Role.ACTION)
        if not (steps and steps[0].number == "1" and is_list(action)):
            return False
        return any(value.role in _OF_A_CASE for value in values)

    def _steps(
        self, case: Case, values: list[Value], number: str, is_cut_off: bool, is_merged: bool
    ) -> list[Step]:
        """Adds the row's action and expected result to the case; returns the steps that got them."""
        action, expected = lines_in(values, Role.ACTION), lines_in(values, Role.EXPECTED)
        last = case.steps[-1] if case.steps else None
        if is_checking(text_of(lines_in(values, Role.TYPE)), self._mapping):
            action, expected = [], action
        if not (action or expected):
            return case.steps[-1:]
        is_more = is_merged or (not number and (not action or (is_cut_off and self._is_numbered)))
        is_more = is_more or (is_cut_off and not number and action[0].text[:1].islower())
        # In a PDF, a rule or a page may cut a row anywhere.
        if last and last.number and action and action[0].room is not None:
            is_more = is_more or not (number or self._is_numbered)
        if self._mapping.steps == "number" and not number:
            is_more = True
        if last and (is_more or (number and number == last.number and not action)):
            last.action += continuing(action) if is_cut_off else action
            last.expected += continuing(expected) if is_cut_off else expected
            return [last]
        if self._mapping.steps == "row" or (self._is_numbered and number):
            steps = [Step(number, action, expected)]
        elif number and not self._is_catalogue and not is_list(action):
            steps = [Step(number, _without_number(action, number), expected)]
        else:
            is_whole_case = self._is_row_a_case and self._has_instructions
            steps = steps_in(action, expected, self._mapping, is_whole_case=is_whole_case)
        if len(steps) == 1 and not is_list(steps[0].expected):
            steps[0].expected = _without_number(steps[0].expected, number)
        case.steps += steps
        return steps

    def _is_understood(self, value: Value, steps: list[Step]) -> bool:
        text = text_of(value.lines)
        if value.role is Role.TYPE:
            return is_checking(text, self._mapping) or key_of(text) in words("acting")
        return bool(number_of(text)) or any(step.number == text for step in steps)

    def _is_for_all_steps(self, value: Value) -> bool:
        """In a table of one row, what must hold before that row must hold before the case."""
        return self._has_one_row and value.role is Role.PRECONDITIONS

    def _place(self, value: Value, case: Case, steps: list[Step], is_first: bool) -> None:
        if value.role in (Role.ACTION, Role.EXPECTED):
            return
        if value.role in (Role.NUMBER, Role.TYPE):
            if self._is_understood(value, steps):
                case.used_up += value.lines
            return
        is_whole_case = self._is_catalogue and is_first and not self._is_numbered
        of_case = is_whole_case and (len(steps) > 1 or value.role is Role.TODO)
        if steps and value.role in _OF_A_STEP and (not of_case or value.role is Role.INTERFACE):
            for step in steps if value.role is Role.INTERFACE else steps[-1:]:
                step.others.append(value)
        elif steps and not self._is_catalogue and not self._is_for_all_steps(value):
            role = Role.REQUIREMENT if value.role is Role.REFERENCE else Role.NOTE
            steps[-1].others.append(replace(value, role=role))
        elif not is_first and any(
            (own.label, text_of(own.lines)) == (value.label, text_of(value.lines))
            for own in case.values
        ):
            case.used_up += value.lines
        else:
            case.values.append(value)
