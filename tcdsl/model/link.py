"""Requirements, and the places where cases cite them."""

from dataclasses import dataclass
from enum import StrEnum

from tcdsl.model.content import Condition
from tcdsl.model.diagnostic import Label, Span


@dataclass(frozen=True, slots=True)
class Requirement:
    id: str
    text: str
    span: Span


class LinkKind(StrEnum):
    """In order of strength."""

    TESTED = "tested"
    PARTLY = "partly"
    LISTED = "listed"
    MENTIONED = "mentioned"


@dataclass(frozen=True, slots=True)
class Link:
    requirement: str
    position: str
    case: str
    version: str
    step: str
    """A step's number, `preconditions`, `postconditions`, or empty outside them."""
    kind: LinkKind
    span: Span
    uses: tuple[Label, ...] = ()
    checkpoint: str = ""
    """The key of the checkpoint that cites the requirement; empty in a step's description."""
    conditions: tuple[Condition, ...] = ()


def prefix_of(requirement: str) -> str:
    """The specification that an ID belongs to: `BTSF3` of `BTSF3.000.510`, `REQ` of `REQ12`."""
    end = next((i for i, char in enumerate(requirement) if not char.isalnum()), None)
    head = requirement[:end]
    return head.rstrip("0123456789") if end is None or head.isdigit() else head
