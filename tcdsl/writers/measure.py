"""How many lines a text takes. Word and Excel need to be told what Typst measures itself."""

from functools import cache, lru_cache

from PIL import ImageFont

from tcdsl.resources import font_folder

MM = 72 / 25.4
"""Points in a millimetre."""
_BOLD = 1.1


@cache
def _font() -> ImageFont.FreeTypeFont:
    path = font_folder() / "Arimo[wght].ttf"
    return ImageFont.truetype(path, 1000, layout_engine=ImageFont.Layout.BASIC)


@cache
def _advance(character: str) -> float:
    return _font().getlength(character) / 1000 if character < "\u2190" else 1.1


@lru_cache(maxsize=50_000)
def _word(word: str) -> float:
    return sum(map(_advance, word))


def text_width(text: str, size: float) -> float:
    return _word(text) * size


@lru_cache(maxsize=2_000)
def line_count(text: str, width: float, size: float, *, bold: bool = False) -> int:
    """Breaks at spaces only, so a real layout takes no more lines than this."""
    room = max(width / size / (_BOLD if bold else 1), 1.2)
    space = _advance(" ")
    count = 0
    for paragraph in text.split("\n"):
        count += 1
        used = -space
        for word in paragraph.split(" "):
            length = _word(word)
            if used > 0 and used + space + length > room:
                count, used = count + 1, -space
            used += space + length
            while used > room:
                count, used = count + 1, used - room + 1
    return count


def column_shares(rows: tuple[tuple[str, ...], ...]) -> list[float]:
    """An author's table: a column's share of the width grows with its longest text."""
    weights = [
        min(max(_word(cell[:60]) for cell in column) * _BOLD, 16) + 2
        for column in zip(*rows, strict=True)
    ]
    return [round(weight / sum(weights), 4) for weight in weights]
