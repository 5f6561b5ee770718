"""Finds where a table of steps begins and ends."""

import re
from dataclasses import dataclass

from tcdsl.importer.recognition.tables.cards import is_label_row
from tcdsl.importer.recognition.tables.columns import Column, having, is_code, settle_roles
from tcdsl.importer.recognition.tables.found import is_filled
from tcdsl.importer.recognition.tables.headings import taught_heading
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import number_of
from tcdsl.importer.recognition.tables.roles import Role, key_of, likely_role, words
from tcdsl.importer.recognition.tables.voice import is_expectation, is_instruction
from tcdsl.importer.sources.cells import Cell, Row, text_of

_ID = re.compile(r"[^\W\d_]{1,8}[_.-]?[0-9][0-9._-]*")
_DOING = {Role.ACTION, Role.STEP, Role.INPUT}
_SEEING = {Role.EXPECTED, Role.RESULT}
_NAMING = {Role.NUMBER, Role.SERIAL, Role.ID, Role.TITLE, Role.CASE}


@dataclass(slots=True)
class Grid:
    columns: list[Column]
    heads: list[Row]
    body: list[Row]
    """One for each of a column's cells."""
    begins_with_text: bool
    end: int
    """The index of the first row after it."""
    has_groups: bool = False
    """Whether short names in the column of actions, with nothing beside them, part the rows."""

    def is_spanned(self, row: Row, column: int) -> bool:
        """Whether the row's cell in this column is merged with the one above."""
        lefts = self.heads[0].lefts if self.heads else []
        if len(row.cells) == len(self.columns) or len(lefts) != len(self.columns):
            return column in row.spanned
        return any(abs(row.lefts[at] - lefts[column]) < 0.5 for at in row.spanned if row.lefts)

    def is_title_row(self, row: Row) -> bool:
        """A lone text in the first column is one, unless that column is for such texts."""
        if not is_banner(row):
            return False
        if self.has_groups and _may_name_a_group(row):
            return True
        return len(row.cells) < len(self.columns) or not self.begins_with_text


def texts_of(row: Row) -> list[str]:
    return [text_of(cell) for cell in row.cells]


def is_paragraph(row: Row) -> bool:
    return row.table is None and len(row.cells) == 1


def is_banner(row: Row) -> bool:
    """Whether the row has only one text, in its first cell or across the table."""
    filled = [index for index, cell in enumerate(row.cells) if is_filled(cell)]
    return filled == [0] and not number_of(text_of(row.cells[0]))


def _may_name_a_group(row: Row) -> bool:
    text = text_of(row.cells[0])
    return is_banner(row) and len(text.split()) < 6 and not is_instruction(text)


def _has_groups(body: list[Row]) -> bool:
    lone = [row for row in body if is_banner(row)]
    is_parted = len(lone) > 1 and lone[0] is body[0] and len(lone) * 2 <= len(body)
    return is_parted and all(map(_may_name_a_group, lone))


class GridFinder:
    """With `by_shape`, a table also counts whose heads say nothing."""

    def __init__(self, rows: list[Row], mapping: Mapping, *, by_shape: bool) -> None:
        self._rows, self._mapping, self._by_shape = rows, mapping, by_shape
        self._last: Grid | None = None

    def at(self, index: int) -> Grid | None:
        """The table of steps that begins with this row, if one does."""
        row = self._rows[index]
        filled = [text for text in texts_of(row) if text]
        if is_paragraph(row) or (len(filled) < 2 and not any(map(self._mapping.names, filled))):
            return self._resumed(index)
        grid = self._with_heads(index) or self._resumed(index) or self._without_words(index)
        self._last = grid or self._last
        return grid

    def _resumed(self, index: int) -> Grid | None:
        """The last table, if one of the mapping's headings has only interrupted it."""
        last, row = self._last, self._rows[index]
        if last is None or index != last.end + 1 or self._rows[last.end - 1].table != row.table:
            return None
        if not taught_heading(self._rows[last.end], self._mapping):
            return None
        if is_label_row(row, self._mapping):
            return None
        self._last = self._grid([column.head for column in last.columns], index, 0)
        return self._last

    def _with_heads(self, index: int) -> Grid | None:
        row = self._rows[index]
        for depth in (2, 1):
            heads = self._two_rows(index) if depth == 2 else texts_of(row)
            if heads and self._are_heads(heads, index):
                grid = self._grid(heads, index, depth)
                return grid if self._holds_steps(grid) or self._awaits_rows(grid) else None
        if self._may_be_heads(index):
            grid = self._grid(texts_of(row), index, 1)
            return grid if _reads_like_steps(grid) else None
        return None

    def _may_be_heads(self, index: int) -> bool:
        """Whether a row of short texts begins a table, whatever they say."""
        row, above = self._rows[index], self._rows[index - 1] if index else None
        filled = [text for text in texts_of(row) if text]
        if self._mapping.positions or max(map(len, filled)) > 40 or any(map(number_of, filled)):
            return False
        is_first = above is None or above.table != row.table
        is_wider = above is not None and sum(map(is_filled, above.cells)) * 2 <= len(filled)
        return (is_first or is_wider) and len(filled) > 2 and not self._is_card_row(index)

    def _awaits_rows(self, grid: Grid) -> bool:
        """Whether one of the mapping's headings stands right under the heads."""
        following = self._rows[grid.end : grid.end + 1]
        return not grid.body and any(taught_heading(row, self._mapping) for row in following)

    def _two_rows(self, index: int) -> list[str]:
        """The heads of a header whose second row divides the first, or none."""
        upper, lower = self._rows[index], self._rows[min(index + 1, len(self._rows) - 1)]
        below = texts_of(lower)
        known = [text for text in below if text and self._mapping.head_role(text)]
        if lower is upper or lower.table != upper.table or len(known) < 2:
            return []
        if (all(below) and all(texts_of(upper))) or len(known) * 3 < sum(map(bool, below)) * 2:
            return []
        if is_label_row(upper, self._mapping) and self._are_heads(below, index + 1):
            return []
        above = map(text_of, aligned(upper, len(below), lower.lefts))
        return [own or over for over, own in zip(above, below, strict=True)]

    def _are_heads(self, texts: list[str], index: int) -> bool:
        filled = [text for text in texts if text]
        listed = [self._mapping.head_role(text) for text in filled]
        taught = sum(map(self._mapping.names, filled))
        if taught and taught >= min(len(filled), 2):
            return True
        if len(filled) < 2 or any(map(number_of, filled[:2])):
            return False
        if not any(listed) and max(map(len, filled)) > 40:
            return False
        roles = [role or likely_role(text) for role, text in zip(listed, filled, strict=True)]
        known = set(roles) - {None}
        if not any(listed) and not (known & _DOING and Role.EXPECTED in known):
            return False
        if self._is_card_row(index) or (len(known) < 2 and not self._is_numbered(index + 1)):
            return False
        if known & _DOING and Role.EXPECTED in listed:
            return True
        is_named_row = is_code(filled[0]) and not listed[0]
        if is_named_row or sum(role is not None for role in roles) * 3 < len(filled):
            return False
        if Role.EXPECTED in known or Role.ACTION in known:
            return True
        if Role.STEP in known:
            return len(known) > 1 or len(filled) > 2
        if Role.RESULT in known and Role.INPUT in known:
            return True
        return self._by_shape and bool(known & _SEEING and known & {Role.DESCRIPTION, *_NAMING})

    def _is_card_row(self, index: int) -> bool:
        row = self._rows[index]
        if not is_label_row(row, self._mapping):
            return False
        following = self._rows[index + 1 : index + 2]
        if sum(map(bool, texts_of(row))) == 2 and not self._is_numbered(index + 1):
            return True
        return not following or is_label_row(following[0], self._mapping)

    def _is_numbered(self, index: int) -> bool:
        texts = [text for row in self._rows[index : index + 1] for text in texts_of(row) if text]
        return len(texts) > 1 and bool(number_of(texts[0]))

    def _without_words(self, index: int) -> Grid | None:
        row, mapping = self._rows[index], self._mapping
        texts = texts_of(row)
        if mapping.positions:
            fits = len(texts) > max(mapping.positions) and not is_label_row(row, mapping)
            if not fits or sum(map(bool, texts)) < min(len(mapping.positions), 3):
                return None
            if mapping.has_heads and not self._is_numbered(index):
                grid = self._grid(texts, index, 1)
            else:
                grid = self._grid([""] * len(texts), index, 0)
            return grid if self._holds_steps(grid) else None
        above = self._rows[index - 1] if index else None
        is_first = above is None or above.table != row.table or is_banner(above)
        if self._is_numbered(index) or self._is_next_page(index) or self._has_next_id(index):
            if not is_first:
                return None
            if self._last and len(self._last.columns) == len(texts):
                heads = [column.head for column in self._last.columns]
            elif self._by_shape:
                heads = [""] * len(texts)
            else:
                return None
            grid = self._grid(heads, index, 0)
        elif self._by_shape and self._is_numbered(index + 1):
            if any(key_of(text) in words("unrelated") for text in texts):
                return None
            grid = self._grid(texts, index, 1)
        else:
            return None
        expected = having(grid.columns, Role.EXPECTED, Role.TYPE)
        doing = having(grid.columns, Role.ACTION, Role.DESCRIPTION, Role.TITLE)
        is_prose = any(column.is_prose for column in doing)
        return grid if expected and is_prose else None

    def _has_next_id(self, index: int) -> bool:
        """Whether the row has the columns of the last catalogue, and an ID like those in it."""
        texts, columns = texts_of(self._rows[index]), self._last.columns if self._last else []
        if len(texts) != len(columns) or columns[0].role is not Role.ID:
            return False
        known = columns[0].texts
        is_alike = _without_digits(texts[0]) in map(_without_digits, known)
        return is_alike and is_code(texts[0]) and texts[0] not in known and all(texts[:2])

    def _is_next_page(self, index: int) -> bool:
        """Whether the row has the columns of a table that an earlier page left off."""
        row, last = self._rows[index], self._rows[self._last.end - 1] if self._last else None
        if last is None or not is_page_break(last, row) or len(last.lefts) != len(row.lefts):
            return False
        is_same = all(abs(a - b) < 2 for a, b in zip(last.lefts, row.lefts, strict=True))
        return is_same and not any(map(self._mapping.head_role, filter(None, texts_of(row)[:1])))

    def _holds_steps(self, grid: Grid) -> bool:
        filled = [column for column in grid.columns if column.texts]
        if actions := having(filled, Role.ACTION):
            # A schedule has the IDs of cases where the actions would be.
            are_ids = all(c.mostly(_ID.fullmatch) and not c.is_taught for c in actions)
            return not are_ids or any(not c.guessed for c in having(filled, Role.EXPECTED))
        return bool(
            having(filled, Role.EXPECTED, Role.TYPE)
            and having(filled, Role.DESCRIPTION, Role.TITLE, Role.GOAL, Role.DATA, Role.ID)
        )

    def _grid(self, heads: list[str], index: int, depth: int) -> Grid:
        rows = self._rows
        model = rows[index + max(depth - 1, 0)]
        lefts = model.lefts
        if depth and self._is_under_wide_head(index + depth, model):
            heads, lefts = ["", *heads], rows[index + depth].lefts
        role = self._mapping.positions.get(0) or self._mapping.head_role(heads[0])
        # The first row may be a title.
        is_numbered = self._is_numbered(index + depth) or self._is_numbered(index + depth + 1)
        begins_with_text = role in (
            Role.ACTION,
            Role.DESCRIPTION,
            Role.ID,
            Role.TITLE,
            Role.CASE,
        ) or (role is Role.STEP and not is_numbered and len(heads) < 4)
        columns = [Column(head, []) for head in heads]
        grid = Grid(columns, rows[index : index + depth], [], begins_with_text, index + depth)
        previous = model
        for at in range(index + depth, len(rows)):
            row = rows[at]
            if is_paragraph(row):
                break
            if any(heads) and texts_of(row) in map(texts_of, grid.heads[:depth]):
                if row.table != previous.table and not is_page_break(previous, row):
                    break
                if grid.body and is_banner(grid.body[-1]) and not is_page_break(previous, row):
                    break
                grid.heads.append(row)
            elif self._ends_before(at, previous, heads):
                break
            else:
                grid.body.append(row)
            previous, grid.end = row, at + 1
        # What stands alone at the end belongs to what follows.
        while grid.body and grid.body[-1] is rows[grid.end - 1] and is_banner(grid.body[-1]):
            if grid.end == len(rows) or rows[grid.end].table != grid.body[-1].table:
                break
            grid.body.pop()
            grid.end -= 1
        width = max([len(heads), *(len(row.cells) for row in grid.body if not row.lefts)])
        cells = [aligned(row, width, lefts) for row in grid.body]
        grid.has_groups = role in _DOING and _has_groups(grid.body)
        titles = [grid.is_title_row(row) for row in grid.body]
        columns += (Column("", []) for _ in range(width - len(heads)))
        for is_title, own in zip(titles, cells, strict=True):
            for column, cell in zip(columns, own, strict=True):
                column.cells.append([] if is_title else cell)
        settle_roles(grid.columns, self._mapping)
        return grid

    def _is_under_wide_head(self, index: int, heads: Row) -> bool:
        """Whether the first head spans both the row's number and the text beside it."""
        if not self._is_numbered(index) or len(heads.lefts) < 2:
            return False
        lefts = self._rows[index].lefts
        is_wider = len(lefts) == len(heads.lefts) + 1 and abs(lefts[2] - heads.lefts[1]) < 0.5
        return is_wider and bool(number_of(texts_of(self._rows[index])[0]))

    def _ends_before(self, index: int, previous: Row, heads: list[str]) -> bool:
        row, width = self._rows[index], len(heads)
        texts = texts_of(row)
        if taught_heading(row, self._mapping):
            return True
        if row.table != previous.table and not (
            len(texts) == width and is_page_break(previous, row)
        ):
            return True
        if sum(bool(self._mapping.head_role(text)) for text in texts if text) > 1 and (
            self._are_heads(texts, index)
        ):
            return True
        first = next((text for text in texts if text), "")
        if self._mapping.label_role(first.partition(":")[0]) is Role.REMARK:
            return False
        margin = next((at for at, head in enumerate(heads) if head), 0)
        is_marked = any(texts[: margin + 1])
        is_short = sum(map(bool, texts)) <= 2 or first.endswith(":") or len(texts) != width
        has_labels = sum(bool(self._mapping.label_role(text)) for text in texts if text) > 1
        has_labels = has_labels or self._mapping.label_role(first) is Role.ID
        return is_marked and (is_short or has_labels) and is_label_row(row, self._mapping)


def _without_digits(text: str) -> str:
    return re.sub(r"\d+", "", text)


def _reads_like_steps(grid: Grid) -> bool:
    """Whether one column has instructions, and another says what is to happen."""
    actions = having(grid.columns, Role.ACTION, Role.DESCRIPTION)
    results = having(grid.columns, Role.EXPECTED)
    is_doing = any(len(c.texts) > 1 and c.often(is_instruction) for c in actions)
    return is_doing and any(column.often(is_expectation) for column in results)


def is_page_break(previous: Row, row: Row) -> bool:
    """Only a PDF tells its pages."""
    pages = [re.match(r"page \d+", own.place) for own in (previous, row)]
    return len({page[0] for page in pages if page}) == 2


def aligned(row: Row, width: int, lefts: list[float]) -> list[Cell]:
    """The row's cells under `width` columns, though some may be merged."""
    cells: list[Cell] = [[] for _ in range(width)]
    is_measured = len(row.cells) != width and len(row.lefts) == len(row.cells) and lefts
    for index, cell in enumerate(row.cells):
        if is_measured:
            begun = [at for at, left in enumerate(lefts) if left <= row.lefts[index] + 0.5]
            nearest = min(range(len(lefts)), key=lambda at: abs(lefts[at] - row.lefts[index]))
            is_taken = bool(cells[min(nearest, width - 1)])
            index = begun[-1] if begun and is_taken else nearest
        cells[min(index, width - 1)] += cell
    return cells
