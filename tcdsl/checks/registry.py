"""Every code that a diagnostic can have. A rule's docstring is its page in the manual."""

import inspect
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from tcdsl.catalogue.loader import Catalogue
from tcdsl.language.scope import Scope
from tcdsl.language.syntax import SourceFile
from tcdsl.model.case import Case
from tcdsl.model.content import State, texts_of
from tcdsl.model.diagnostic import Label, Severity, Span
from tcdsl.model.link import Link
from tcdsl.model.text import Text
from tcdsl.model.walk import Place, Placed, loose_texts, walk_case
from tcdsl.trace.links import links_of


class Finding(NamedTuple):
    span: Span
    message: str
    hint: str | None = None
    related: tuple[Label, ...] = ()
    replacement: str | None = None


@dataclass
class Subject:
    """A case under check, with what several rules need of it."""

    case: Case
    scope: Scope
    catalogue: Catalogue

    @cached_property
    def placed(self) -> list[Placed]:
        return list(walk_case(self.case))

    @cached_property
    def texts(self) -> list[Text]:
        return [*loose_texts(self.case), *[t for e, _ in self.placed for t in texts_of(e)]]

    @cached_property
    def prose(self) -> str:
        """All texts, each after a line break."""
        return "".join([f"\n{text.value}" for text in self.texts])

    def texts_if(self, pattern: re.Pattern[str]) -> list[Text]:
        """No text if the pattern is in none: one search is many times as fast as one for each."""
        return self.texts if pattern.search(self.prose) else []

    @cached_property
    def states(self) -> list[tuple[State, Place]]:
        """The levels and modes, in reading order."""
        return [(e, p) for e, p in self.placed if isinstance(e, State) and e.aspect != "speed"]

    @cached_property
    def links(self) -> list[Link]:
        return links_of(self.case, self.placed)


CaseRule = Callable[[Subject], Iterator[Finding]]
CatalogueRule = Callable[[Catalogue], Iterator[Finding]]
FileRule = Callable[[SourceFile], Iterator[Finding]]
R = TypeVar("R", CaseRule, CatalogueRule, FileRule)


@dataclass(frozen=True, slots=True)
class Code:
    name: str
    severity: Severity
    explanation: str
    fixed: bool = False
    """The forms would be wrong or incomplete, so no setting can lower it."""
    needs_intact: bool = False
    """It would raise a false alarm about a case from which an error has kept lines out."""


CODES: dict[str, Code] = {}
CASE_RULES: list[tuple[Code, CaseRule]] = []
FILE_RULES: list[tuple[Code, FileRule]] = []
CATALOGUE_RULES: list[tuple[Code, CatalogueRule]] = []


def _registrar(
    rules: list[tuple[Code, R]], name: str, severity: Severity, fixed: bool, needs_intact: bool
) -> Callable[[R], R]:
    def register(function: R) -> R:
        CODES[name] = Code(
            name, severity, inspect.cleandoc(function.__doc__ or ""), fixed, needs_intact
        )
        rules.append((CODES[name], function))
        return function

    return register


def rule(
    name: str, severity: Severity, *, fixed: bool = False, needs_intact: bool = False
) -> Callable[[CaseRule], CaseRule]:
    return _registrar(CASE_RULES, name, severity, fixed, needs_intact)


def file_rule(
    name: str, severity: Severity, *, needs_intact: bool = False
) -> Callable[[FileRule], FileRule]:
    return _registrar(FILE_RULES, name, severity, False, needs_intact)


def declare(name: str, severity: Severity, explanation: str, *, fixed: bool = False) -> None:
    """For a problem that is found on the way, not by a rule."""
    CODES[name] = Code(name, severity, inspect.cleandoc(explanation), fixed)


def catalogue_rule(
    name: str, severity: Severity, *, fixed: bool = False, needs_intact: bool = False
) -> Callable[[CatalogueRule], CatalogueRule]:
    return _registrar(CATALOGUE_RULES, name, severity, fixed, needs_intact)
