"""What a returned sheet has that its blank did not have. The order of its rows does not matter."""

import hashlib
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from PIL import Image

from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.excel_sheets import Overlay, OverlayKind, ShownSheet, cell_name, margin_texts
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model.keys import step_of_key
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.excel_wording import (
    ANSWER,
    HEAD_ROW,
    ID,
    PART,
    ROLE,
    STEP,
    TEXT,
    BlankRow,
    SheetWording,
)
from tcdsl.results.returned.front_and_back import find_typed
from tcdsl.results.returned.wording import difference, plain

_KINDS = {
    OverlayKind.COMMENT: AdditionKind.COMMENT,
    OverlayKind.TEXT_BOX: AdditionKind.TEXT,
    OverlayKind.PICTURE: AdditionKind.PICTURE,
    OverlayKind.INK: AdditionKind.INK,
}
_EMPTY = Cell()
_Texts = Sequence[str]


def _comparable(text: str) -> str:
    """Of a total's formula only the quoted words count, as programs rewrite its references."""
    if re.match(r"(?s)=.*(COUNTIFS\(|SUM\(|!\$?[A-Z]+\$?[0-9]+&)", text):
        return "=" + "".join(re.findall('"[^"]*"', plain(text)))
    return plain(text)


@dataclass(slots=True)
class Comparison:
    sheet: ShownSheet
    blank: SheetWording
    columns: Sequence[int]
    """Where each column of the blank now is."""
    is_checklist: bool = True
    is_own: bool = True
    """False if the blank is another form for the same steps."""

    def additions(self) -> list[Addition]:
        """In the order of the rows; then deleted rows, what lies on top, and the margins."""
        pairs = self._pair_rows()
        found: list[Addition] = []
        typed = self._typed_front_and_back(pairs)
        for row in sorted(self.sheet.rows):
            in_row = list(self._in_row(row, pairs))
            texts = [addition.text for addition in in_row]
            found += [a for a in typed.get(row, []) if not any(a.text in text for text in texts)]
            found += in_row
        if self.is_own:
            kept = {blank.number for blank in pairs.values()}
            for blank in self.blank.rows:
                was = self._line(blank.texts)
                if blank.number not in kept:
                    found += difference(was, "", blank.step, cell_name(blank.number, STEP))
        for overlay in self._added_overlays(pairs):
            place = cell_name(overlay.row, overlay.column)
            step = self._step(overlay.row, pairs)
            found.append(Addition(_KINDS[overlay.kind], overlay.text, step, place))
        return found + list(self._in_margins())

    def _typed_front_and_back(self, pairs: dict[int, BlankRow]) -> dict[int, list[Addition]]:
        """By row. After a sort, nothing tells which table a row belongs to."""
        if self.is_own or not self.is_checklist or _is_sorted_anew(pairs):
            return {}
        blank = [b.texts[PART:ID] for b in self.blank.rows if b.may_differ and b.number > HEAD_ROW]
        head = next((row for row in pairs if pairs[row].number == HEAD_ROW), HEAD_ROW)
        rows = [
            row
            for row in sorted(self.sheet.rows)
            if row > head
            and (pairs[row].may_differ if row in pairs else self._is_other_header(row, pairs))
        ]
        typed: dict[int, list[Addition]] = {}
        for index, cell, was in find_typed([self._texts(row)[PART:ID] for row in rows], blank):
            row, column = rows[index], PART + cell
            if text := self._cell(row, column).text:
                place = cell_name(row, max(self.columns[column], 0))
                typed.setdefault(row, []).extend(difference(was, text, "", place))
        return typed

    def _cell(self, row: int, column: int) -> Cell:
        return self.sheet.rows.get(row, {}).get(self.columns[column], _EMPTY)

    def _texts(self, row: int) -> list[str]:
        cells = (self._cell(row, column) for column in range(len(self.columns)))
        return [cell.formula or cell.whole for cell in cells]

    def _key(self, texts: _Texts) -> str:
        """The head row has a word in that column too."""
        return texts[ID] if self.is_checklist and texts[ID] != "id" else ""

    def _line(self, texts: _Texts) -> str:
        hidden = (ID, ROLE) if self.is_checklist and self._key(texts) else ()
        return " | ".join(t for c, t in enumerate(texts) if t and c not in hidden)

    def _pair_rows(self) -> dict[int, BlankRow]:
        """The blank's row for each returned one that has one. The surest signs go first."""
        width = len(self.columns)
        texts = {row: [_comparable(t) for t in self._texts(row)] for row in sorted(self.sheet.rows)}
        blanks = [row._replace(texts=(row.texts + [""] * width)[:width]) for row in self.blank.rows]
        was = {blank.number: [_comparable(text) for text in blank.texts] for blank in blanks}
        signs: tuple[Callable[[_Texts], _Texts], ...] = (
            lambda cells: cells[:ANSWER],
            lambda cells: [self._key(cells)],
            lambda cells: cells[:ID],
            lambda cells: cells[TEXT:ID],
            lambda cells: cells[:TEXT],
            lambda cells: cells[:PART],
        )
        pairs: dict[int, BlankRow] = {}
        for sign in signs:
            waiting: dict[tuple[str, ...], list[BlankRow]] = {}
            for blank in blanks:
                waiting.setdefault(tuple(sign(was[blank.number])), []).append(blank)
            for row, cells in texts.items():
                alike = waiting.get(tuple(sign(cells)))
                if row not in pairs and alike and any(sign(cells)):
                    pairs[row] = alike.pop(0)
            paired = {blank.number for blank in pairs.values()}
            blanks = [blank for blank in blanks if blank.number not in paired]
        for blank in blanks:
            if blank.number in texts and blank.number not in pairs and blank.number < HEAD_ROW:
                pairs[blank.number] = blank
        return pairs

    def _step(self, row: int, pairs: dict[int, BlankRow]) -> str:
        """An added row belongs to the step above it."""
        if row in pairs:
            return pairs[row].step
        if key := self._key(self._texts(row)):
            return step_of_key(key)
        above = max((other for other in pairs if other < row), default=None)
        return "" if above is None else pairs[above].step

    def _in_row(self, row: int, pairs: dict[int, BlankRow]) -> Iterator[Addition]:
        step, cells = self._step(row, pairs), self.sheet.rows[row]
        if row in pairs:
            yield from self._changes(row, pairs[row])
        elif self._is_other_header(row, pairs):
            texts = self._texts(row)
            yield from self._changes(row, BlankRow(row, texts[:ID] + [""] * len(texts[ID:])))
        elif any(column in cells for column in self.columns):
            texts = [self._cell(row, column).text for column in range(len(self.columns))]
            first = min(column for column in self.columns if column in cells)
            line = self._line(texts) or self._key(texts)
            yield from difference("", line, step, cell_name(row, first))
        for column, cell in sorted(cells.items()):
            if column not in self.columns:
                yield from difference("", cell.text, step, cell_name(row, column))
            if cell.struck:
                yield Addition(AdditionKind.STRUCK, cell.struck, step, cell_name(row, column))

    def _changes(self, row: int, blank: BlankRow) -> Iterator[Addition]:
        texts = self._texts(row)
        for column, (was, now) in enumerate(zip(blank.texts, texts, strict=True)):
            cell = self._cell(row, column)
            if column == ANSWER and self._key(texts) and self._key(blank.texts):
                continue
            if _comparable(was) == _comparable(now):
                continue
            if column in (ID, ROLE) and self.is_checklist and not now:
                continue
            if not self.is_own and (not now or _may_differ(blank, column, now)):
                continue
            if cell.text or not cell.struck:
                place = cell_name(row, max(self.columns[column], 0))
                yield from difference(was, cell.text, blank.step, place)

    def _is_other_header(self, row: int, pairs: dict[int, BlankRow]) -> bool:
        """Whether this can be a row of header, history or flow that the other form lacks."""
        texts = self._texts(row)
        if self.is_own or row not in self.sheet.framed or texts[STEP] or texts[ID]:
            return False
        fixed = [other for other in sorted(pairs) if not pairs[other].may_differ]
        return _is_sorted_anew(pairs) or not fixed or not fixed[0] < row < fixed[-1]

    def _added_overlays(self, pairs: dict[int, BlankRow]) -> list[Overlay]:
        """A figure is known by its bytes or, as Excel may compress it, by its proportions."""
        figures = list(self.blank.pictures)
        others = []
        for overlay in self.sheet.overlays:
            digest = hashlib.sha256(overlay.image).hexdigest()
            if same := [figure for figure in figures if figure[0] == digest]:
                figures.remove(same[0])
            else:
                others.append(overlay)
        added = []
        for overlay in others:
            shape = _proportions(overlay.image)
            if alike := [figure for figure in figures if abs(shape / figure[1] - 1) < 0.02]:
                figures.remove(alike[0])
            elif self.is_own or not self._is_in_a_figures_place(overlay, pairs):
                added.append(overlay)
        return added

    def _is_in_a_figures_place(self, overlay: Overlay, pairs: dict[int, BlankRow]) -> bool:
        """A sort moves the figure's empty row, and leaves the picture where it was."""
        texts = self._texts(overlay.row)
        is_bare = bool(texts[PART]) and not (texts[STEP] or texts[TEXT] or texts[ID])
        is_in_column = bool(overlay.image) and overlay.column == self.columns[TEXT]
        return is_in_column and (is_bare or _is_sorted_anew(pairs))

    def _in_margins(self) -> Iterator[Addition]:
        if not self.sheet.margins:
            # Some programs copy a sheet without them.
            return
        blank: dict[str, str] = {}
        for name, coded in zip(("oddHeader", "oddFooter"), self.blank.margins, strict=False):
            blank |= margin_texts(name, coded)
        for place in sorted(blank.keys() | self.sheet.margins.keys()):
            was, now = blank.get(place, ""), self.sheet.margins.get(place, "")
            # LibreOffice repeats the margins for first and even pages.
            usual = re.sub("^(first|even)", "odd", place)
            if place != usual and plain(now) == plain(self.sheet.margins.get(usual, "")):
                continue
            # Another form may have had another name, status or author there.
            was_written = place.startswith("odd") and place != "oddHeader right"
            if self.is_own or not was_written or (was and plain(was) in plain(now)):
                yield from difference(was, now)


def _is_sorted_anew(pairs: dict[int, BlankRow]) -> bool:
    order = [blank.number for _, blank in sorted(pairs.items()) if blank.texts[ID]]
    return order != sorted(order)


def _may_differ(blank: BlankRow, column: int, text: str) -> bool:
    """Whether another form for the same steps can have had this text in this cell."""
    if blank.number == 0 and column == ANSWER:
        labels = [builtin_labels(language) for language in ("de", "en")]
        return text in [words[key].upper() for words in labels for key in ("draft", "withdrawn")]
    if blank.number == 0:
        return column == STEP
    return blank.may_differ and blank.number != HEAD_ROW and column in (PART, TEXT)


def _proportions(image: bytes) -> float:
    """Width divided by height; 0 if it is no bitmap."""
    try:
        with Image.open(io.BytesIO(image)) as bitmap:
            return bitmap.width / bitmap.height
    except (OSError, ValueError, Image.DecompressionBombError):
        return 0
