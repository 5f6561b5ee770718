"""Takes apart a cell that holds a whole case: its heading, and then labelled paragraphs."""

from dataclasses import replace

from tcdsl.importer.recognition.tables.cards import has_label, labelled_line
from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.found import is_filled
from tcdsl.importer.recognition.tables.grids import is_page_break, texts_of
from tcdsl.importer.recognition.tables.headings import may_be_title, names_a_test
from tcdsl.importer.recognition.tables.lists import is_list
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.numbers import take_number
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import LOOKS_LIKE_HEADING, Cell, Row, joined_line, text_of

_WORDS_OF_A_VERDICT = 6


def unfolded(rows: list[Row], mapping: Mapping) -> list[Row]:
    """For the rows of one table. Its heads, and a verdict beside such a cell, are left for TODOs."""
    uncut = _uncut(rows, mapping)
    cards = [_card_in(row, mapping) for row in uncut]
    # Among the rows of a catalogue, one that happens to have labels is read like the others.
    wide = sum(sum(map(is_filled, row.cells)) > 1 for row in uncut[1:])
    if not any(cards) or sum(map(bool, cards)) * 2 < wide:
        return rows
    rows = uncut
    if len(rows) > 1 and all(cards[1:]) and not cards[0] and _are_heads(rows[0], mapping):
        rows, cards = rows[1:], cards[1:]
    found: list[Row] = []
    for row, card in zip(rows, cards, strict=True):
        found += _rows_of(card, row, mapping) if card else [row]
    return found


def _uncut(rows: list[Row], mapping: Mapping) -> list[Row]:
    """Without the heads that each page repeats, and with the cells whole that a page break cut."""
    found, above = rows[:1], rows[0]
    for row in rows[1:]:
        is_first = is_page_break(above, row)
        if is_first and texts_of(row) == texts_of(rows[0]):
            continue
        if is_first and (whole := _whole_card(found[-1], row, mapping)):
            found[-1] = whole
        else:
            found.append(row)
        above = row
    return found


def _whole_card(start: Row, rest: Row, mapping: Mapping) -> Row | None:
    """The two as one row, if that is a case and the second begins none."""
    first, *others = rest.cells
    if not first or any(map(is_filled, others)) or names_a_test(first[0].text):
        return None
    if _card_in(start, mapping) and _card_in(rest, mapping):
        return None
    whole = replace(start, cells=[start.cells[0] + first, *start.cells[1:]])
    return whole if _card_in(whole, mapping) else None


def _are_heads(row: Row, mapping: Mapping) -> bool:
    texts = filter(None, map(text_of, row.cells))
    return has_label(row, mapping) and all(map(mapping.head_role, texts))


def _card_in(row: Row, mapping: Mapping) -> Cell:
    """The row's first cell, if it has a name, steps and a result, and nothing long is beside it."""
    cells = [cell for cell in row.cells if is_filled(cell)]
    first, *others = _with_id_in_title(cells, mapping)
    if len(first) < 3 or take_number(first[0])[0]:
        return []
    if any(len(text_of(cell).split()) > _WORDS_OF_A_VERDICT for cell in others):
        return []
    roles = [value.role if (value := labelled_line(line, mapping)) else None for line in first]
    is_named = roles[0] in (None, Role.ID, Role.TITLE)
    is_doing = Role.ACTION in roles or Role.INPUT in roles or is_list(first)
    return first if is_named and is_doing and Role.EXPECTED in roles else []


def _with_id_in_title(cells: list[Cell], mapping: Mapping) -> list[Cell]:
    """An ID may have a cell of its own before one that begins with a title."""
    if len(cells) < 2 or not is_code(text_of(cells[0])):
        return cells
    title, *rest = cells[1]
    if not may_be_title(title) or labelled_line(title, mapping):
        return cells
    if not any(labelled_line(line, mapping) for line in rest[:1]):
        return cells
    return [[joined_line([cells[0], [title]], " "), *rest], *cells[2:]]


def _rows_of(card: Cell, row: Row, mapping: Mapping) -> list[Row]:
    start = next(at for at, line in enumerate(card) if labelled_line(line, mapping))
    rows = [Row([[line]], place=row.place) for line in card[:start] if is_filled([line])]
    for first in rows[:1]:
        first.heading = LOOKS_LIKE_HEADING
    return [*rows, replace(row, cells=[card[start:]], lefts=[], spanned=[])]
