"""The one table of header fields, in the order of the form.

`keywords.toml` spells each field and `templates/labels/` names it. Both are compared with this
table when they are loaded.
"""

from dataclasses import dataclass
from enum import Enum, auto


class Shape(Enum):
    """What an author may write for a field."""

    SINGLE = auto()
    """One text, at most once."""
    TEXTS = auto()
    """One text each time, any number of times."""
    PROSE = auto()
    """A text with lists, tables or notes under it, any number of times."""


class OnForm(Enum):
    """When the form has a row for a field."""

    IF_STATED = auto()
    ALWAYS = auto()
    IN_FOOTER = auto()
    NEVER = auto()


@dataclass(frozen=True, slots=True)
class FieldDefinition:
    name: str
    """The English keyword, and the key of its label."""
    shape: Shape
    on_form: OnForm = OnForm.IF_STATED
    paperwork: bool = False
    """It can change without a new version of the case."""
    interpreted: bool = False
    """It has an attribute of its own in `Case`. Every other field is text in `Case.fields`."""
    has_keyword: bool = True
    """False for a row of the form that other lines fill: `testcase`, `note` and `caution`."""


_TABLE = (
    FieldDefinition("esc-type", Shape.TEXTS),
    FieldDefinition("id", Shape.SINGLE, interpreted=True, has_keyword=False),
    FieldDefinition("formerly", Shape.TEXTS, paperwork=True),
    FieldDefinition("title", Shape.SINGLE, interpreted=True),
    FieldDefinition("version", Shape.SINGLE, paperwork=True, interpreted=True),
    FieldDefinition("status", Shape.SINGLE, paperwork=True, interpreted=True),
    FieldDefinition("language", Shape.SINGLE, OnForm.NEVER, interpreted=True),
    FieldDefinition("baseline", Shape.SINGLE, interpreted=True),
    FieldDefinition("specification", Shape.PROSE),
    FieldDefinition("reference", Shape.PROSE),
    FieldDefinition("document-id", Shape.SINGLE, OnForm.IN_FOOTER, paperwork=True),
    FieldDefinition("author", Shape.PROSE, OnForm.ALWAYS, paperwork=True),
    FieldDefinition("reviewed", Shape.PROSE, paperwork=True),
    FieldDefinition("approved", Shape.PROSE, paperwork=True),
    FieldDefinition("goal", Shape.PROSE, OnForm.ALWAYS),
    FieldDefinition("figure", Shape.TEXTS, OnForm.ALWAYS, interpreted=True),
    FieldDefinition("scope", Shape.PROSE, OnForm.ALWAYS),
    FieldDefinition("not-for", Shape.TEXTS, interpreted=True),
    FieldDefinition("notes", Shape.PROSE, OnForm.ALWAYS, interpreted=True, has_keyword=False),
)

HEADER_FIELDS = {field.name: field for field in _TABLE}
KEYWORD_FIELDS = tuple(field.name for field in _TABLE if field.has_keyword)
PRINTED_FIELDS = tuple(field.name for field in _TABLE if field.on_form is not OnForm.NEVER)
"""Those that need a label, and that the importer looks for."""
