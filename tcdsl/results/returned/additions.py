"""What a person put into a form, or took out of it, other than an answer."""

from dataclasses import dataclass, field
from enum import StrEnum


class AdditionKind(StrEnum):
    """Run records store the value. The label of each is `addition-VALUE`."""

    TEXT = "text"
    """Typed beside or outside the fields, or into the form's own wording."""
    COMMENT = "comment"
    STRUCK = "struck"
    """Struck out, or deleted with changes tracked. It is no part of an answer."""
    REMOVED = "removed"
    """Wording of the blank form that is gone."""
    PICTURE = "picture"
    """A picture or an attached file. The text is its name, if it has one."""
    INK = "ink"
    """Handwriting. It cannot be read, so it gets a warning, and keeps no run from passing."""
    PHOTO = "photo"
    """Taken with the cab form. The text is its SHA-256. It is evidence, and needs no review."""


@dataclass(frozen=True, slots=True)
class Addition:
    kind: AdditionKind
    text: str
    step: str = ""
    """A step's number, `preconditions` or `postconditions`; empty elsewhere, or if unknown."""
    place: str = field(default="", compare=False)
    """Where to look in the file, in no language: a cell such as `H14`, or a page number."""
    was: str = field(default="", compare=False)
    """The blank form's wording, where the text stands in its place."""
    photo: bytes = field(default=b"", compare=False, repr=False)
    """The JPEG. Only the stored form has it, not the run record."""
