"""What stands in a step or a condition, once blocks and parameters are put in.

A `key` names something that the tester answers; see `keys.py`.
"""

from dataclasses import dataclass
from typing import Literal, assert_never

from tcdsl.model.text import Text


@dataclass(frozen=True, slots=True)
class Bounds:
    minimum: float | None = None
    maximum: float | None = None

    def admit(self, value: float) -> bool:
        too_low = self.minimum is not None and value < self.minimum
        return not too_low and (self.maximum is None or value <= self.maximum)


@dataclass(frozen=True, slots=True)
class Item:
    text: Text
    children: "Content" = ()
    marker: str = "-"
    key: str = ""


@dataclass(frozen=True, slots=True)
class State:
    """A `level`, `mode` or `speed` field."""

    aspect: Literal["level", "mode", "speed"]
    text: Text
    children: "Content" = ()
    alternatives: tuple[str, ...] = ()
    """Of a level or mode, spelled one way: `2`, `NTC PZB`, `FS`. Empty for `-`."""
    addition: str = ""
    """What follows a level or mode in brackets."""
    bounds: Bounds | None = None
    target: float | None = None
    key: str = ""

    @property
    def codes(self) -> tuple[str, ...]:
        """The alternatives without the name of a national system."""
        names = (value.partition(" ") for value in self.alternatives)
        return tuple(dict.fromkeys(a if a in ("NTC", "STM") else a + b + c for a, b, c in names))


@dataclass(frozen=True, slots=True)
class Record:
    """A blank that the tester fills in; the text is its label."""

    name: str
    text: Text
    declaration: Text
    children: "Content" = ()
    unit: str = ""
    bounds: Bounds | None = None


@dataclass(frozen=True, slots=True)
class Remark:
    kind: Literal["note", "caution"]
    text: Text
    children: "Content" = ()


@dataclass(frozen=True, slots=True)
class Prose:
    """Text with no bullet: a header field's value, or what goes on after a sub-list."""

    text: Text
    children: "Content" = ()


@dataclass(frozen=True, slots=True)
class Table:
    rows: tuple[tuple[Text, ...], ...]
    children: "Content" = ()


@dataclass(frozen=True, slots=True)
class Group:
    """A heading and what is under it."""

    text: Text
    children: "Content"
    informative: bool = False


@dataclass(frozen=True, slots=True)
class Condition:
    """Holds for vehicles that have the feature, or that lack it."""

    feature: str
    present: bool
    label: str


@dataclass(frozen=True, slots=True)
class Branch:
    condition: Condition
    children: "Content"
    key: str = ""


@dataclass(frozen=True, slots=True)
class OptionalPart:
    children: "Content"


Element = Item | State | Record | Remark | Prose | Table | Group | Branch | OptionalPart
Content = tuple[Element, ...]
_WITH_TEXT = (Item, State, Group, Prose, Record, Remark)


def texts_of(element: Element) -> tuple[Text, ...]:
    """The element's own texts, without those of its children."""
    if isinstance(element, _WITH_TEXT):
        return (element.text,)
    if isinstance(element, Table):
        return tuple(cell for row in element.rows for cell in row)
    if isinstance(element, (Branch, OptionalPart)):
        return ()
    assert_never(element)
