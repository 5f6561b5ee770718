"""Gives each column of a table its role, by its head and by what stands in it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from tcdsl.importer.recognition.tables.lists import has_results_inside, is_list, is_one_instruction
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of, titled_number
from tcdsl.importer.recognition.tables.roles import Role, key_of, likely_role, words
from tcdsl.importer.recognition.tables.voice import is_expectation, is_instruction
from tcdsl.importer.sources.cells import Cell, text_of

_TWO_WORDS = re.compile(r"[^\W\d_]{2}\W* \W*[^\W\d_]{2}")


@dataclass(slots=True)
class Column:
    head: str
    cells: list[Cell]
    role: Role | None = None
    guessed: bool = False
    is_taught: bool = False

    @property
    def texts(self) -> list[str]:
        return [text for text in map(text_of, self.cells) if text]

    def mostly(self, test: Callable[[str], object]) -> bool:
        texts = self.texts
        return sum(bool(test(text)) for text in texts) * 3 >= len(texts) * 2 > 0

    def often(self, test: Callable[[str], object]) -> bool:
        texts = self.texts
        return sum(bool(test(text)) for text in texts) * 2 >= len(texts) > 0

    @property
    def has_lists(self) -> bool:
        return sum(map(is_list, self.cells)) * 2 > len(self.texts)

    @property
    def is_outline(self) -> bool:
        """Whether it has only numbered titles, each with the numbers of its steps below."""
        texts = self.texts
        titles = sum(bool(titled_number(text, below)) for text, below in pairwise(texts))
        return titles > 0 and titles + sum(bool(number_of(text)) for text in texts) == len(texts)

    @property
    def is_prose(self) -> bool:
        return self.mostly(
            lambda text: " " in text and not number_of(text) and not _is_verdict(text)
        )


def is_code(text: str) -> bool:
    """Whether it is shaped like an ID."""
    return len(text) <= 40 and bool(re.fullmatch(r"(?:\S+ ){0,2}?\S*\d\S*|\S+_\S+", text))


def _is_verdict(text: str) -> bool:
    return not key_of(text) or key_of(text) in words("verdict")


def is_checking(kind: str, mapping: Mapping) -> bool:
    """Whether a row of this type states an expectation."""
    return key_of(kind) in words("checking") or mapping.labels.get(key_of(kind)) is Role.EXPECTED


def is_input_and_values(column: Column, mapping: Mapping) -> bool:
    """Whether it is a column of inputs that mostly has one, so that further paragraphs are data."""
    if mapping.head_role(column.head) is not Role.INPUT:
        return False
    return sum(not is_one_instruction(cell) for cell in column.cells) * 2 < len(column.texts)


def having(columns: list[Column], *roles: Role | None) -> list[Column]:
    return [column for column in columns if column.role in roles]


def settle_roles(columns: list[Column], mapping: Mapping) -> None:
    """Afterwards only `SERIAL` and `DESCRIPTION` are still open: they depend on what a row is."""
    for index, column in enumerate(columns):
        column.role = mapping.positions.get(index) or mapping.head_role(column.head)
        column.is_taught = index in mapping.positions or mapping.names(column.head)
        if column.role is None:
            column.role = likely_role(column.head)
            column.guessed = column.role is not None
    filled = [column for column in columns if column.texts]
    for column in filled:
        _settle_by_content(column, mapping)
    if filled and filled[0].is_outline and not filled[0].is_taught:
        filled[0].role = Role.NUMBER
    _settle_expected(columns)
    _settle_action(filled)
    _guess_by_shape(filled, columns)
    for column in columns:
        if column.role in (Role.STEP, Role.CASE, Role.INPUT, Role.RESULT):
            column.role = Role.TODO


def _settle_by_content(column: Column, mapping: Mapping) -> None:
    may_be_outcome = column.role is Role.RESULT or (column.role is Role.EXPECTED and column.guessed)
    if column.role is Role.STEP:
        is_number = column.mostly(
            lambda text: number_of(text) or (is_code(text) and " " not in text)
        )
        column.role = Role.NUMBER if is_number else Role.ACTION
    elif column.role is Role.ACTION and column.guessed and column.mostly(number_of):
        column.role = Role.NUMBER
    elif column.role is Role.CASE:
        column.role = Role.ID if column.mostly(is_code) else Role.TITLE
    elif may_be_outcome and column.mostly(_is_verdict):
        column.role = Role.OUTCOME
    elif column.role is Role.TYPE:
        if not any(is_checking(text, mapping) for text in column.texts):
            column.role = Role.NOTE
    elif column.role is None and column.mostly(lambda text: key_of(text) in words("verdict")):
        column.role, column.guessed = Role.OUTCOME, True


def _settle_expected(columns: list[Column]) -> None:
    # What a run gave stands behind what was expected, so an output before that is expected too.
    roles = [column.role for column in columns]
    for at, column in enumerate(columns):
        if column.role is not Role.RESULT or not column.texts:
            continue
        is_output = roles[at - 1 : at] == [Role.INPUT] and Role.EXPECTED in roles[at:]
        if not is_output and having(columns, Role.EXPECTED):
            column.role = Role.OUTCOME
        else:
            column.role, column.guessed = Role.EXPECTED, True
    if any(column.texts for column in having(columns, Role.EXPECTED)):
        for column in having(columns, Role.TYPE):
            column.role = Role.NOTE


def _settle_action(columns: list[Column]) -> None:
    inputs, descriptions = having(columns, Role.INPUT), having(columns, Role.DESCRIPTION)
    actions = having(columns, Role.ACTION)
    if not actions:
        is_numbered = bool(having(columns, Role.NUMBER))
        lists = [c for c in inputs + descriptions if any(map(is_list, c.cells))]
        others = [c for c in having(columns, None, Role.TITLE) if c.has_lists]
        if lists:
            lists[0].role = Role.ACTION
        elif others:
            others[0].role, others[0].guessed = Role.ACTION, True
        elif inputs and not (descriptions and (is_numbered or not inputs[0].is_prose)):
            inputs[0].role = Role.ACTION
        elif descriptions and (is_numbered or len(descriptions) > 1):
            descriptions[-1].role = Role.ACTION
        elif having(columns, Role.TITLE) and descriptions and descriptions[0].often(is_instruction):
            descriptions[0].role = Role.ACTION
    # An export may give the steps twice: all in one cell, and one a row.
    for column in actions:
        if any(map(has_results_inside, column.cells)) and any(
            len(other.texts) > len(column.texts) for other in actions
        ):
            column.role = Role.TODO
    for column in having(columns, Role.INPUT):
        column.role = Role.DATA


def _guess_title(columns: list[Column]) -> None:
    """An unknown column beside the IDs, with a text for each of them, in a table that has steps."""
    if len(columns) < 3 or having(columns, Role.TITLE, Role.DESCRIPTION):
        return
    names, beside = columns[:2]
    if names.role not in (Role.ID, Role.SERIAL) or beside.role or not beside.is_prose:
        return
    actions = having(columns, Role.ACTION)
    has_steps = any(c.has_lists or len(c.texts) > 2 * len(names.texts) for c in actions)
    if has_steps and len(beside.texts) == len(names.texts):
        beside.role, beside.guessed = Role.TITLE, True


def _guess_by_shape(filled: list[Column], columns: list[Column]) -> None:
    if filled and filled[0].role is None and filled[0].mostly(is_code):
        filled[0].role, filled[0].guessed = Role.SERIAL, not filled[0].mostly(number_of)
    _guess_title(filled)
    unknown = [column for column in having(filled, None) if column.is_prose]
    unknown.sort(key=lambda column: not column.often(is_instruction))
    if unknown and not having(filled, Role.ACTION, Role.DESCRIPTION):
        unknown[0].role, unknown[0].guessed = Role.ACTION, True
    actions = having(filled, Role.ACTION, Role.DESCRIPTION)
    if actions and not having(columns, Role.EXPECTED, Role.TYPE):
        behind = filled[[id(column) for column in filled].index(id(actions[0])) :]
        worded = [c for c in having(behind, None) if c.is_prose and c.mostly(_TWO_WORDS.search)]
        for column in sorted(worded, key=lambda column: not column.often(is_expectation))[:1]:
            column.role, column.guessed = Role.EXPECTED, True
