"""Reads the TOML files that people edit, and says in which line a value is wrong."""

import re
import tomllib
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any, TypeVar

from tcdsl.language.decoding import clean, decode, split_lines
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error
from tcdsl.model.spelling import suggestion

T = TypeVar("T")

FORMAT = 1
_KINDS: dict[type, str] = {
    str: "a text in quotes",
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    list: "a list in brackets",
    dict: "a table",
    date: "a date with no quotes, such as 2026-03-31",
}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


class Table:
    """Values are taken out one by one; `close` reports the keys that nobody asked for."""

    def __init__(self, values: dict[str, Any], file: "_File", path: tuple[str, ...] = ()) -> None:
        self.values = values
        self._file = file
        self._path = path
        self._asked: set[str] = set()
        self._tables: list[Table] = []

    def span(self, key: str) -> Span:
        return self._file.find((*self._path, key))

    def complain(self, key: str, message: str, hint: str | None = None) -> None:
        self._file.problems.append(error(self._file.code, self.span(key), message, hint))

    def get(self, key: str, kind: type[T], default: T) -> T:
        self._asked.add(key)
        value = self.values.get(key, default)
        if kind is float and type(value) is int and abs(value) < 10**15:
            value = float(value)
        if type(value) is not kind:
            self.complain(key, f"`{key}` must be {_KINDS[kind]}")
            return default
        if isinstance(value, str) and _CONTROL.search(value):
            hint = "a backslash starts an escape in double quotes; write `/`, or use single quotes"
            self.complain(key, f"`{key}` holds a control character", hint)
            return default
        return value

    def text(self, key: str, default: str = "") -> str:
        return self.get(key, str, default)

    def choice(self, key: str, choices: Collection[str], default: str = "") -> str:
        value = self.text(key, default)
        if value in choices or value == default:
            return value
        listed = "write " + " or ".join(f"`{choice}`" for choice in choices)
        self.complain(key, f"`{key}` cannot be `{value}`", suggestion(value, choices, listed))
        return default

    def raw_list(self, key: str) -> list[Any]:
        """One value stands for a list of one."""
        self._asked.add(key)
        value = self.values.get(key, [])
        return value if isinstance(value, list) else [value]

    def texts(self, key: str) -> tuple[str, ...]:
        checked = (self.child(key, {key: value}, nested=False) for value in self.raw_list(key))
        return tuple(filter(None, (table.text(key) for table in checked)))

    def child(self, key: str, values: dict[str, Any], *, nested: bool = True) -> "Table":
        self._tables.append(Table(values, self._file, (*self._path, key) if nested else self._path))
        return self._tables[-1]

    def table(self, key: str) -> "Table":
        return self.child(key, self.get(key, dict, {}))

    def tables(self, key: str) -> Iterator["Table"]:
        for value in self.raw_list(key):
            if isinstance(value, dict):
                yield self.child(key, value)
            else:
                self.complain(key, f"each entry of `{key}` must be a table")

    def all_of(self, kind: type[T], default: T) -> dict[str, T]:
        return {key: self.get(key, kind, default) for key in self.values}

    def close(self) -> None:
        """On the file's top table: raises InputError with everything that was wrong."""
        for key in self.values:
            if key not in self._asked:
                known = "known here: " + ", ".join(sorted(self._asked))
                self.complain(key, f"`{key}` is not a setting", suggestion(key, self._asked, known))
        for table in self._tables:
            table.close()
        if self is self._file.top and self._file.problems:
            raise InputError(*self._file.problems)


class _File:
    def __init__(self, name: str, text: str, code: str) -> None:
        self.name, self.code = name, code
        self.lines = split_lines(text)
        self.problems: list[Diagnostic] = []
        self.top: Table | None = None

    def find(self, path: tuple[str, ...]) -> Span:
        """tomllib keeps no places, so each key is searched for after the one that holds it."""
        span = Span(self.name)
        for key in path:
            pattern = re.compile(rf"(?:^|[\s\[{{,.])[\"']?({re.escape(key)})[\"']?\s*[=.\]]")
            for number, line in enumerate(self.lines[span.line - 1 :], span.line):
                if not line.lstrip().startswith("#") and (match := pattern.search(line)):
                    span = Span(self.name, number, match.start(1) + 1, len(key))
                    break
        return span


def read_toml(
    data: bytes, name: str, code: str = "settings", *, versioned: bool = True, newest: int = FORMAT
) -> Table:
    text = "\n".join(split_lines(clean(decode(data, name))))
    file = _File(name, text, code)
    try:
        file.top = Table(tomllib.loads(text), file)
    except (ValueError, RecursionError) as failure:
        raise InputError(_not_toml(str(failure), file)) from None
    if versioned and not 1 <= (version := file.top.get("format", int, 1)) <= newest:
        message = f"the file has format {version}; this tcdsl reads up to {newest}"
        raise InputError(error(code, file.top.span("format"), message, "update tcdsl"))
    return file.top


def _not_toml(reason: str, file: _File) -> Diagnostic:
    for number, line in enumerate(file.lines, 1):
        if line.startswith("<<<<<<< "):
            hint = "keep one side as it is, with `git checkout --ours FILE` or `--theirs`"
            return error(
                file.code, Span(file.name, number), "git has left a merge conflict here", hint
            )
    place = re.search(r"\s*\(at line (\d+), column (\d+)\)", reason)
    span = (
        Span(file.name, int(place[1]), int(place[2]), 1)
        if place
        else Span(file.name, len(file.lines))
    )
    line = file.lines[span.line - 1]
    hint = 'write `key = "text"`, one a line'
    if re.search("[„“”‚‘’]", line):
        hint = 'put texts in straight quotes: "…"'
    elif "\\" in line:
        hint = "a backslash starts an escape in double quotes; write `/`, or use single quotes"
    message = f"this is not valid TOML: {reason.replace(place[0], '') if place else reason}"
    return error(file.code, span, message, hint)
