"""Finds where a table of steps begins and ends."""

import re
from dataclasses import dataclass

from tcdsl.importer.recognition.tables.cards import is_label_row
from tcdsl.importer.recognition.tables.columns import Column, having, is_code, settle_roles
from tcdsl.importer.recognition.tables.found import is_filled
from tcdsl.importer.recognition.tables.lists import number_of
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role, key_of, likely_role, words
from tcdsl.importer.sources.cells import Cell, Row, text_of

_DOING = {Role.ACTION, Role.STEP, Role.INPUT}
_SEEING = {Role.EXPECTED, Role.RESULT}
_NAMING = {Role.NUMBER, Role.SERIAL, Role.ID, Role.TITLE, Role.CASE}


@dataclass(slots=True)
class Grid:
    columns: list[Column]
    heads: list[Row]
    body: list[Row]
    """One for each of a column's cells."""
    end: int
    """The index of the first row after it."""


def texts_of(row: Row) -> list[str]:
    return [text_of(cell) for cell in row.cells]


def is_paragraph(row: Row) -> bool:
    return row.table is None and len(row.cells) == 1


def is_banner(row: Row) -> bool:
    """Whether the row has only one text, in its first cell or across the table."""
    filled = [index for index, cell in enumerate(row.cells) if is_filled(cell)]
    return filled == [0] and not number_of(text_of(row.cells[0]))


class GridFinder:
    """With `by_shape`, a table also counts whose heads say nothing."""

    def __init__(self, rows: list[Row], mapping: Mapping, *, by_shape: bool) -> None:
        self._rows, self._mapping, self._by_shape = rows, mapping, by_shape
        self._last: Grid | None = None

    def at(self, index: int) -> Grid | None:
        """The table of steps that begins with this row, if one does."""
        row = self._rows[index]
        if sum(map(bool, texts_of(row))) < 2:
            return None
        grid = self._with_heads(index) or self._without_words(index)
        self._last = grid or self._last
        return grid

    def _with_heads(self, index: int) -> Grid | None:
        row = self._rows[index]
        for depth in (2, 1):
            heads = self._two_rows(index) if depth == 2 else texts_of(row)
            if heads and self._are_heads(heads, index):
                grid = self._grid(heads, index, depth)
                return grid if self._holds_steps(grid) else None
        return None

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
        above = map(text_of, _aligned(upper, len(below), lower.lefts))
        return [own or over for over, own in zip(above, below, strict=True)]

    def _are_heads(self, texts: list[str], index: int) -> bool:
        filled = [text for text in texts if text]
        listed = [self._mapping.head_role(text) for text in filled]
        if len(filled) < 2 or number_of(filled[0]):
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
        if is_code(filled[0]) or sum(role is not None for role in roles) * 3 < len(filled):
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
        if self._is_numbered(index):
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
        is_prose = any(c.is_prose for c in having(grid.columns, Role.ACTION, Role.DESCRIPTION))
        return grid if expected and is_prose else None

    def _holds_steps(self, grid: Grid) -> bool:
        filled = [column for column in grid.columns if column.texts]
        if having(filled, Role.ACTION):
            return True
        return bool(
            having(filled, Role.EXPECTED, Role.TYPE)
            and having(filled, Role.DESCRIPTION, Role.TITLE, Role.GOAL, Role.DATA, Role.ID)
        )

    def _grid(self, heads: list[str], index: int, depth: int) -> Grid:
        rows = self._rows
        model = rows[index + max(depth - 1, 0)]
        grid = Grid([], rows[index : index + depth], [], index + depth)
        previous = model
        for at in range(index + depth, len(rows)):
            row = rows[at]
            if is_paragraph(row):
                break
            if any(heads) and texts_of(row) in map(texts_of, grid.heads[:depth]):
                if row.table != previous.table and not _is_page_break(previous, row):
                    break
                if grid.body and is_banner(grid.body[-1]):
                    break
                grid.heads.append(row)
            elif self._ends_before(at, previous, len(heads)):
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
        cells = [_aligned(row, width, model.lefts) for row in grid.body]
        for number, head in enumerate([*heads, *[""] * (width - len(heads))]):
            own = [[] if is_banner(r) else c[number] for r, c in zip(grid.body, cells, strict=True)]
            grid.columns.append(Column(head, own))
        settle_roles(grid.columns, self._mapping)
        return grid

    def _ends_before(self, index: int, previous: Row, width: int) -> bool:
        row = self._rows[index]
        texts = texts_of(row)
        if row.table != previous.table and not (
            len(texts) == width and _is_page_break(previous, row)
        ):
            return True
        if sum(bool(self._mapping.head_role(text)) for text in texts if text) > 1 and (
            self._are_heads(texts, index)
        ):
            return True
        first = next((text for text in texts if text), "")
        is_marked = ":" in first or len(texts) < width or bool(texts[0])
        is_short = sum(map(bool, texts)) <= 2 or first.endswith(":") or len(texts) != width
        return is_marked and is_short and is_label_row(row, self._mapping)


def _is_page_break(previous: Row, row: Row) -> bool:
    """In a PDF, each page's part of a table is a table of its own."""
    return previous.place != row.place and bool(re.match(r"page \d", row.place))


def _aligned(row: Row, width: int, lefts: list[float]) -> list[Cell]:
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
