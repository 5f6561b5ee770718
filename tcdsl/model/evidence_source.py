"""Where an expectation comes from, for messages and for the site."""

from dataclasses import dataclass
from typing import NamedTuple

from tcdsl.model.diagnostic import Span
from tcdsl.model.expectation import Signal


class WrittenName(NamedTuple):
    """A value that ETCS may or may not know, such as a symbol."""

    signal: Signal
    name: str
    span: Span
    is_literal: bool
    """The span is the name itself, and not a placeholder or parameter that brings it."""


@dataclass(frozen=True, slots=True)
class EvidenceSource:
    """The `evidence` definition that fits a sentence."""

    span: Span
    lines: tuple[str, ...]
    """As they are written, without indentation."""
    names: tuple[WrittenName, ...]
