"""What a sheet carries unseen: its handout, and what its cells said when it was blank."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from tcdsl.results.returned.wording import pack_wording, unpack_wording

# The hidden columns lie between the text and the answer, so that no sort can leave them behind.
STEP, PART, TEXT, ID, ROLE, ANSWER, UNIT = range(7)
HEAD_ROW = 4
HANDOUT = "handout"
WORDING = "wording"
_PIECE_LENGTH = 32_000
"""An Excel cell holds 32,767 characters."""
_PIECE = re.compile(rf"tcdsl_({HANDOUT}|{WORDING}):([0-9]{{1,5}}):([A-Za-z0-9+/=]*)")


class BlankRow(NamedTuple):
    number: int
    """Counted from 0."""
    texts: list[str]
    """By column. A formula starts with `=`."""
    step: str = ""
    may_differ: bool = False
    """No fingerprint covers it, so another form for the same steps can say something else."""


@dataclass(slots=True)
class SheetWording:
    rows: list[BlankRow] = field(default_factory=list)
    margins: list[str] = field(default_factory=list)
    """The page header and the page footer, with Excel's codes."""
    pictures: list[tuple[str, float]] = field(default_factory=list)
    """The SHA-256 of each, and its width divided by its height."""

    def pack(self) -> str:
        return pack_wording({"rows": self.rows, "margins": self.margins, "pictures": self.pictures})


def unpack_sheet_wording(packed: str) -> SheetWording:
    """Raises ValueError if the text is not whole."""
    stored = unpack_wording(packed)
    try:
        return SheetWording(
            [BlankRow(*row[:4]) for row in stored["rows"]],
            list(stored["margins"]),
            [(digest, shape) for digest, shape in stored["pictures"]],
        )
    except (TypeError, LookupError):
        raise ValueError("it is damaged") from None


def cut_into_cells(name: str, packed: str) -> list[str]:
    """Each piece names itself, so that it is found wherever its cell is moved."""
    return [
        f"tcdsl_{name}:{number}:{packed[start : start + _PIECE_LENGTH]}"
        for number, start in enumerate(range(0, len(packed), _PIECE_LENGTH))
    ]


def is_carried(text: str) -> bool:
    return _PIECE.fullmatch(text) is not None


def join_cells(name: str, texts: Iterable[str]) -> str:
    """What was cut into cells under this name; empty if none of the texts is a piece of it."""
    pieces = {}
    for text in texts:
        match = _PIECE.fullmatch(text)
        if match and match[1] == name:
            pieces[int(match[2])] = match[3]
    return "".join(pieces[number] for number in sorted(pieces))
