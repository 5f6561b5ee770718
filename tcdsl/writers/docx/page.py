"""The size and the margins of a page, in twentieths of a point."""

from typing import NamedTuple


class Page(NamedTuple):
    width: int
    height: int
    left: int
    right: int
    top: int
    bottom: int
    header: int
    """From the paper's upper edge to the header."""
    footer: int
    """From the paper's lower edge to the footer."""

    @property
    def text_width(self) -> int:
        return self.width - self.left - self.right


OUR_PAGE = Page(16838, 11906, left=850, right=850, top=1134, bottom=964, header=480, footer=480)
"""A4, landscape."""
