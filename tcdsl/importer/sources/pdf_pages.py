"""Makes one document of a PDF's pages: running headers, headings, and tables that run on."""

import re
from collections import Counter
from dataclasses import dataclass, field

from tcdsl.importer.sources.cells import LOOKS_LIKE_HEADING, Row, Sheet, text_of
from tcdsl.importer.sources.pdf_lines import Placed

MARGIN = 0.12
"""The share of the page's height, at its top and foot, that may hold a header or footer."""
EDGE = 0.065
"""The share that holds nothing else."""
_DEEP_MARGIN = 0.2
"""The share that may hold one which is the same on all pages."""
_LONGEST_HEADING = 100
_PAGE_NUMBER = re.compile(
    r"(?i)\b(?:page|seite)\s*\d+(?:\s*(?:/|of|von)\s*\d+)?|\b\d+\s*(?:/|of|von)\s*\d+$|^\W*\d+\W*$"
)


@dataclass(slots=True)
class Block:
    """A table, a picture, or one line outside the tables."""

    top: float
    bottom: float
    """Both as shares of the page's height."""
    rows: list[Row]
    placed: Placed | None = None
    is_table: bool = False
    is_open: bool = False
    """No rules show its columns, so they shift with the text from page to page."""

    def texts(self) -> list[str]:
        return [text_of(cell) for row in self.rows for cell in row.cells]

    def wording(self) -> tuple[int, str]:
        """What is the same on each page, if it is a running header."""
        return round(self.top * 100), _PAGE_NUMBER.sub("", " ".join(self.texts()))


@dataclass(slots=True)
class Page:
    number: int
    blocks: list[Block] = field(default_factory=list)


def take_margins(pages: list[Page], sheet: Sheet) -> None:
    """Moves the headers and footers from the pages to the sheet's margins."""
    counts = Counter(wording for page in pages for wording in {b.wording() for b in page.blocks})
    seen = set()
    for page in pages:
        body: list[Block] = []
        for block in page.blocks:
            wording = block.wording()
            is_outer = block.bottom < _DEEP_MARGIN or block.top > 1 - _DEEP_MARGIN
            is_outer = is_outer and block in (page.blocks[0], page.blocks[-1])
            is_on_all = is_outer and counts[wording] >= len(pages) - 1
            if block.is_table:
                # The first stays, since it may name the case.
                is_running = is_on_all and wording in seen
            elif _is_under_text(block, body):
                is_running = False
            elif is_on_all and block.placed and counts[wording] > 2:
                is_running = True
            else:
                is_running = _is_running_line(block, is_repeated=counts[wording] > 1)
            if is_running:
                sheet.margins += filter(None, block.texts())
            else:
                body.append(block)
            seen.add(wording)
        page.blocks = body


def _is_under_text(block: Block, body: list[Block]) -> bool:
    """A header stands above the page's text. A subheading may repeat on many pages, but does not."""
    is_near_top = EDGE <= block.top < _DEEP_MARGIN
    return is_near_top and any(above.placed and above.bottom <= block.top for above in body)


def _is_running_line(block: Block, *, is_repeated: bool) -> bool:
    distance = min(block.top, 1 - block.bottom)
    if block.placed is None or distance > MARGIN:
        return False
    return distance < EDGE or is_repeated or bool(_PAGE_NUMBER.search(block.placed.line.whole))


def mark_headings(pages: list[Page], usual_size: float) -> None:
    """A line in larger type is a heading, and the larger the higher."""
    lines = [(b.rows[0], b.placed) for page in pages for b in page.blocks if b.placed]
    sizes = sorted({p.size for _, p in lines if p.size > 1.1 * usual_size}, reverse=True)
    for row, placed in lines:
        if len(placed.line.whole) > _LONGEST_HEADING:
            continue
        if placed.size in sizes:
            row.heading = min(sizes.index(placed.size) + 1, LOOKS_LIKE_HEADING)
        elif placed.is_bold:
            row.heading = LOOKS_LIKE_HEADING


def join_headings(page: Page) -> None:
    """Makes one line of a heading that was too long for one."""
    blocks: list[Block] = []
    for block in page.blocks:
        first, rest = blocks[-1].placed if blocks else None, block.placed
        level = block.rows[0].heading
        if first and rest and level and level == blocks[-1].rows[0].heading:
            is_full = (first.line.room or 0) < rest.line.first_word
            if is_full and not rest.line.marker and not rest.line.text[:1].isdigit():
                first.line.text, first.line.room = (
                    f"{first.line.text} {rest.line.text}",
                    rest.line.room,
                )
                continue
        blocks.append(block)
    page.blocks = blocks


def numbered_rows(pages: list[Page]) -> list[Row]:
    """A table at the top of a page goes on with the one before if it has the same columns."""
    rows: list[Row] = []
    tables, before = 0, None
    for page in pages:
        for index, block in enumerate(page.blocks):
            if block.is_table and not (index == 0 and before and _same_columns(before, block)):
                tables += 1
            for row in block.rows:
                row.table = tables if block.is_table else None
                row.place = f"page {page.number}"
            rows += block.rows
            before = block
    return rows


def _same_columns(before: Block, after: Block) -> bool:
    old, new = (max((row.lefts for row in block.rows), key=len) for block in (before, after))
    if len(old) != len(new):
        return False
    return after.is_open or all(abs(a - b) < 3 for a, b in zip(old, new, strict=True))
