"""An author's text, with the way back to the source and what was recognised in it."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from tcdsl.model.diagnostic import Label, Span


class Reference(NamedTuple):
    """A requirement ID in a text."""

    requirement: str
    position: str
    start: int
    partly: bool
    aside: bool
    """It follows `siehe` or `see`."""


class Mention(NamedTuple):
    """A parameter's name in prose."""

    name: str
    start: int
    declared: Span | None
    value: str | None


class Piece(NamedTuple):
    """From this offset on, a text is a copy of this span."""

    offset: int
    span: Span


@dataclass(frozen=True, slots=True)
class Text:
    """Paragraphs are separated by a newline. Where a text stood plays no part in equality."""

    value: str
    span: Span = field(compare=False)
    pieces: tuple[Piece, ...] = field(default=(), compare=False)
    uses: tuple[Label, ...] = field(default=(), compare=False)
    """The `use` lines that brought the text into the case, innermost first."""
    references: tuple[Reference, ...] = ()
    mentions: tuple[Mention, ...] = field(default=(), compare=False)

    def locate(self, start: int, length: int) -> Span:
        """Where a part of the value stands in the source; cut at the end of that line."""
        before = bisect_right(self.pieces, start, key=lambda piece: piece.offset)
        offset, span = self.pieces[before - 1] if before else (0, self.span)
        shift = min(start - offset, span.length)
        return Span(span.file, span.line, span.column + shift, min(length, span.length - shift))
