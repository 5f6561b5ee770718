"""Ties the prose of all cases to the functions in a laboratory's own file."""

import re
import runpy
import sys
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from tcdsl.bench.interface import Bench
from tcdsl.bench.scenario import Action, Check, Prose

Function = TypeVar("Function", bound=Callable[..., Any])
Factory = TypeVar("Factory", bound=Callable[[], Bench])
Wording = str | re.Pattern[str]


@dataclass(frozen=True, slots=True)
class _Binding:
    kind: str
    wording: Wording
    only: str | None
    function: Callable[..., Any]

    def arguments(self, point: Prose) -> tuple[str, ...] | None:
        """None if it is not this point's."""
        if self.kind != point.kind or self.only not in (None, _context(point)):
            return None
        if isinstance(self.wording, str):
            return () if _plain(self.wording) == _plain(point.text) else None
        match = self.wording.fullmatch(point.text)
        return match.groups() if match else None


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".")


def _context(point: Prose) -> str:
    if isinstance(point, Action):
        return point.actor
    return point.interface if isinstance(point, Check) else ""


@dataclass(slots=True)
class Bindings:
    make_bench: Callable[[], Bench] | None = None
    entries: list[_Binding] = field(default_factory=list)

    def find(self, point: Prose) -> Callable[[Bench], object] | None:
        """A text wins over a pattern, and one for an actor or interface over one for all."""
        found = [(b, a) for b in self.entries if (a := b.arguments(point)) is not None]
        if not found:
            return None
        ranks = [(isinstance(b.wording, str), b.only is not None) for b, _ in found]
        best = [match for match, rank in zip(found, ranks, strict=True) if rank == max(ranks)]
        if len(best) > 1:
            wordings = " and ".join(repr(binding.wording) for binding, _ in best)
            raise LookupError(f"several bindings fit: {wordings}")
        binding, arguments = best[0]
        return lambda bench: binding.function(bench, *arguments)

    def binds(self, point: Prose) -> bool:
        return any(binding.arguments(point) is not None for binding in self.entries)


_loading: ContextVar[Bindings] = ContextVar("bindings")


def load_bindings(path: Path) -> Bindings:
    """The file may import its neighbours."""
    bindings = Bindings()
    token = _loading.set(bindings)
    sys.path.insert(0, str(path.parent.resolve()))
    try:
        runpy.run_path(str(path), run_name="tcdsl_bindings")
    finally:
        _loading.reset(token)
    return bindings


def _binder(kind: str, wording: Wording, only: str | None) -> Callable[[Function], Function]:
    def bind(function: Function) -> Function:
        _loading.get(Bindings()).entries.append(_Binding(kind, wording, only, function))
        return function

    return bind


def bench(factory: Factory) -> Factory:
    """Marks the class or function that gives a new `Bench` for each case."""
    _loading.get(Bindings()).make_bench = factory
    return factory


def action(wording: Wording, *, actor: str | None = None) -> Callable[[Function], Function]:
    """The function gets the bench, then the groups of a compiled pattern."""
    return _binder("action", wording, actor)


def check(wording: Wording, *, interface: str | None = None) -> Callable[[Function], Function]:
    """The function is asked again until it returns True, or the time is up."""
    return _binder("check", wording, interface)


def reading(label: Wording) -> Callable[[Function], Function]:
    """The function returns the number for a `record`."""
    return _binder("reading", label, None)
