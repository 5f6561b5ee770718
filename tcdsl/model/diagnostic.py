"""Places in the user's files, and the problems found there."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Span(NamedTuple):
    """A stretch of one line. Lines and columns count from 1."""

    file: str
    line: int = 1
    column: int = 1
    length: int = 0


class Label(NamedTuple):
    """A second place that explains a problem."""

    span: Span
    message: str


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One problem: the message states the fact, the hint the remedy."""

    code: str
    severity: Severity
    span: Span
    message: str
    hint: str | None = None
    related: tuple[Label, ...] = ()
    replacement: str | None = None
    """Text that mends the problem when it is put in place of the span."""

    @property
    def file(self) -> str:
        return self.span.file

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column

    @property
    def full_message(self) -> str:
        return f"{self.message}\nhint: {self.hint}" if self.hint else self.message


def error(
    code: str,
    span: Span,
    message: str,
    hint: str | None = None,
    related: tuple[Label, ...] = (),
    replacement: str | None = None,
) -> Diagnostic:
    return Diagnostic(code, Severity.ERROR, span, message, hint, related, replacement)


def warning(code: str, span: Span, message: str, hint: str | None = None) -> Diagnostic:
    return Diagnostic(code, Severity.WARNING, span, message, hint)


def has_error(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity is Severity.ERROR for diagnostic in diagnostics)


class InputError(Exception):
    """The user's files have problems that stop the work."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(f"{d.file}:{d.line}: {d.message}" for d in self.diagnostics)


class UsageError(ValueError):
    """The call is wrong, whatever the files hold."""
