"""Python source for values. An author's text only ever stands in a string literal."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, Field, fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any

WIDTH = 88
"""What ruff and black allow unless they are told otherwise."""
_UNREADABLE = re.compile(r"[^ -\[\]-~äöüÄÖÜßéèàç„“”«»°±§²³€→≤≥…]")
"""Linters take most other letters and signs for look-alikes of ASCII ones."""


def _strings(text: str, room: int) -> Iterator[str]:
    """The text as literals that Python joins, each within the room, cut after a space if possible."""
    while len(literal(text[:room])) > room:
        cut = room - 2
        while len(literal(text[:cut])) > room:
            cut -= 1
        cut = text.rfind(" ", 0, cut) + 1 or cut
        yield literal(text[:cut])
        text = text[cut:]
    yield literal(text)


def literal(value: object) -> str:
    if isinstance(value, Enum):
        return f"{type(value).__name__}.{value.name}"
    if isinstance(value, str):
        quote = "'" if value.count('"') > value.count("'") else '"'
        escaped = _UNREADABLE.sub(lambda char: char[0].encode("unicode_escape").decode(), value)
        return quote + escaped.replace(quote, "\\" + quote) + quote
    if is_dataclass(value):
        arguments = (prefix + literal(v) for prefix, v in _named_arguments(value))
        return f"{type(value).__name__}({', '.join(arguments)})"
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))}{',' if len(value) == 1 else ''})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    return repr(int(value) if isinstance(value, float) and value.is_integer() else value)


def _lines(prefix: str, value: object, indent: str, end: str = ",") -> list[str]:
    """One argument or entry, over as many lines as it needs."""
    if len(line := f"{indent}{prefix}{literal(value)}{end}") <= WIDTH:
        return [line]
    inner = indent + "    "
    if isinstance(value, Mapping):
        entries = (x for k, v in value.items() for x in _entry(k, v, inner))
        return [f"{indent}{prefix}{{", *entries, f"{indent}}}{end}"]
    if is_dataclass(value):
        arguments = (x for name, v in _named_arguments(value) for x in _lines(name, v, inner))
        return [f"{indent}{prefix}{type(value).__name__}(", *arguments, f"{indent}){end}"]
    if isinstance(value, tuple):
        members = (x for member in value for x in _lines("", member, inner))
        return [f"{indent}{prefix}(", *members, f"{indent}){end}"]
    if isinstance(value, list):
        return [
            f"{indent}{prefix}[",
            *(x for v in value for x in _lines("", v, inner)),
            f"{indent}]{end}",
        ]
    if not isinstance(value, str):
        return [f"{indent}{prefix}(", inner + literal(value), f"{indent}){end}"]
    pieces = [inner + piece for piece in _strings(value, WIDTH - len(inner))]
    return [f"{indent}{prefix}(", *pieces, f"{indent}){end}"]


def _entry(key: str, value: object, indent: str) -> list[str]:
    if len(indent + literal(key)) < WIDTH - 10:
        return _lines(f"{literal(key)}: ", value, indent)
    return [*_lines("", key, indent, ":"), *_lines("", value, indent)]


def assignment(name: str, value: object) -> str:
    return "\n".join(_lines(f"{name} = ", value, "", end=""))


def call(
    name: str, arguments: Sequence[tuple[str, object]], indent: str = "", end: str = ""
) -> str:
    """Each argument is its `keyword=`, which may be empty, and its value."""
    line = f"{indent}{name}({', '.join(prefix + literal(v) for prefix, v in arguments)}){end}"
    if len(line) <= WIDTH:
        return line
    inner = (x for prefix, value in arguments for x in _lines(prefix, value, indent + "    "))
    return "\n".join([f"{indent}{name}(", *inner, f"{indent}){end}"])


def _named_arguments(instance: Any) -> list[tuple[str, object]]:
    """As `arguments_of`, but each that has a default is named, since one before it may be left out."""
    given: list[tuple[str, object]] = []
    for field in fields(instance):
        if (value := getattr(instance, field.name)) != field.default:
            given.append(("" if field.default is MISSING else f"{field.name}=", value))
    return given


def arguments_of(instance: Any) -> list[tuple[str, object]]:
    """Those that make this dataclass again, without the ones left at their default."""
    given: list[tuple[str, object]] = []
    for field in _fields_in_order(instance.__class__):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if (value := getattr(instance, field.name)) != default:
            given.append((f"{field.name}=" if field.kw_only else "", value))
    return given


@cache
def _fields_in_order(kind: Any) -> list[Field[Any]]:
    """Those with a keyword come last, and among them those that only tell where it stands."""
    return sorted(fields(kind), key=lambda f: (bool(f.kw_only), f.name in ("key", "file", "line")))
