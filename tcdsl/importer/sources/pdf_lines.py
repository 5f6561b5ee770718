"""The lines of text in one area of a PDF page, with the boxes and blanks that are drawn there."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from tcdsl.importer.sources.cells import BLANK, BOX, Line, line_of, scripted
from tcdsl.model import limits

Shape = dict[str, Any]
Area = tuple[float, float, float, float]


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    left: float
    right: float
    top: float
    bottom: float
    is_bold: bool = False

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def is_in(self, area: Area) -> bool:
        return area[0] <= self.left + 1 < area[2] and area[1] <= self.middle < area[3]


@dataclass(frozen=True, slots=True)
class Placed:
    line: Line
    top: float
    bottom: float
    text_left: float | None = None
    """Where the text begins, if a bullet hangs out before it."""
    size: float = 0
    is_bold: bool = False


def is_box(shape: Shape) -> bool:
    return (
        bool(shape["stroke"])
        and 6 < shape["width"] < 14
        and abs(shape["width"] - shape["height"]) < 1
    )


def blanks_of(page: Any) -> list[Shape]:
    """The dotted lines to write on. One that runs from an upright line to another is a rule."""
    upright = [s for s in page.lines if s["width"] < 1 < s["height"]]
    dotted = [
        s for s in page.lines if (s.get("dash") or [None])[0] and s["height"] < 1 < s["width"]
    ]
    if len(upright) * len(dotted) > limits.PDF_CROSSINGS:
        return dotted
    return [
        s for s in dotted if not all(_touches(s[end], s["top"], upright) for end in ("x0", "x1"))
    ]


def _touches(x: float, y: float, upright: list[Shape]) -> bool:
    return any(abs(s["x0"] - x) < 1.5 and s["top"] - 1.5 < y < s["bottom"] + 1.5 for s in upright)


def words_of(page: Any) -> list[Word]:
    # In the order of drawing, so that a word that runs over its cell is not mixed with the next.
    found = page.extract_words(
        x_tolerance_ratio=0.13, use_text_flow=True, extra_attrs=["size"], return_chars=True
    )
    words = [Word(w["text"], w["x0"], w["x1"], w["top"], w["bottom"], _is_bold(w)) for w in found]
    words += (
        Word(BOX, s["x0"], s["x1"], s["top"] + 1, s["bottom"] + 1) for s in page.rects if is_box(s)
    )
    words += (Word(BLANK, s["x0"], s["x1"], s["top"] - 10, s["top"] - 1) for s in blanks_of(page))
    return list(dict.fromkeys(words))


def _is_bold(word: Shape) -> bool:
    return all("bold" in str(sign["fontname"]).lower() for sign in word["chars"])


def lines_of(words: list[Word], area: Area) -> list[Placed]:
    placed = []
    for row in rows_of_words(words):
        line = line_of(_joined(row), indent=row[0].left - area[0], joins=None)
        hangs = (
            line.marker
            and len(row) > 1
            and row[1].left - row[0].right > 0.36 * (row[1].bottom - row[1].top)
        )
        line.room, line.first_word = area[2] - row[-1].right, _unbroken(row)
        written = [word for word in row if word.text not in (BOX, BLANK)] or row
        main = max(written, key=lambda word: len(word.text))
        text_left = row[1].left - area[0] if hangs else None
        is_bold = all(word.is_bold for word in written)
        size = round(main.bottom - main.top, 1)
        placed.append(Placed(line, main.top, main.bottom, text_left, size, is_bold))
    return placed


def rows_of_words(words: list[Word]) -> Iterator[list[Word]]:
    row: list[Word] = []
    for word in sorted(words, key=lambda word: word.middle):
        if row and word.middle - row[0].middle > 0.5 * min(row[0].bottom - row[0].top, 12):
            yield sorted(row, key=lambda word: word.left)
            row = []
        row.append(word)
    if row:
        yield sorted(row, key=lambda word: word.left)


def _joined(row: list[Word]) -> str:
    """A wide space is given as a tab: after a bullet, it tells `o` from a word."""
    text = row[0].text
    for before, word in pairwise(row):
        gap = word.left - before.right
        if abs(gap) < 0.5 and word.bottom - word.top < 0.8 * (before.bottom - before.top):
            text += scripted(word.text, raised=word.middle < before.middle)
            continue
        if abs(gap) >= 0.5:
            text += "\t" if gap > 0.6 * (word.bottom - word.top) else " "
        text += word.text
    return text


def _unbroken(row: list[Word]) -> float:
    """The room that the first word would have needed in the line above, with a space and the cell's padding."""
    # No line breaks before a slash.
    last = row[1] if len(row) > 1 and row[1].text == "/" else row[0]
    return last.right - row[0].left + 12


def settle_wraps(cells: list[list[Placed]]) -> None:
    """A line goes on with the one above if that was full, or if it hangs under that one's text.

    The lines of one paragraph are the closest that the document has; a wider gap starts a new one.
    """
    pairs = [(a, b) for cell in cells for a, b in pairwise(cell) if a.line.text and b.line.text]

    def pitch(a: Placed, b: Placed) -> float:
        return (b.bottom - a.bottom) / max(b.bottom - b.top, 1)

    def is_full(a: Placed, b: Placed) -> bool:
        return (a.line.room or 0) < b.line.first_word

    # A dotted line by itself says nothing of how text is spaced.
    of_text = [(a, b) for a, b in pairs if not b.line.marker and b.line.text != BLANK]
    wrapped = sorted(pitch(a, b) for a, b in of_text if is_full(a, b))
    usual = (
        wrapped[len(wrapped) // 3] if wrapped else min((pitch(a, b) for a, b in pairs), default=0)
    )
    hanging: dict[int, float] = {}
    for a, b in pairs:
        text_left = a.text_left if a.line.marker else hanging.get(id(a))
        indent, close = b.line.indent or 0, pitch(a, b) < usual + 0.09
        hangs = text_left is not None and abs(indent - text_left) < 2.5
        outdented = text_left is not None and indent < text_left - 8
        b.line.after_gap = not close
        if b.line.marker:
            continue
        if not close or outdented or not (hangs or is_full(a, b) or b.line.text[0] == "("):
            b.line.joins = False
            continue
        if (
            (a.line.room or 0) < 12
            and " " not in a.line.text
            and b.line.text[0].islower()
            and a.line.text[-1].isalpha()
        ):
            b.line.doubts.append(f"“{a.line.text}” filled its line; was the word cut?")
        b.line.joins = True if hangs and not a.line.text.endswith(":") else None
        if text_left is not None:
            hanging[id(b)] = text_left
