"""Diagnostics with their files named as the user would type them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from tcdsl.catalogue.location import Location
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span


@contextmanager
def showing(location: Location) -> Iterator[None]:
    """Lets an InputError out with its files named as the user would type them."""
    try:
        yield
    except InputError as failure:
        raise InputError(*as_shown(failure.diagnostics, location)) from None


def as_shown(diagnostics: Iterable[Diagnostic], location: Location) -> list[Diagnostic]:
    """With each file named as the user would type it here, not from the catalogue's root."""

    def shown(span: Span) -> Span:
        return span._replace(file=location.shown(span.file))

    return [
        replace(d, span=shown(d.span), related=tuple(Label(shown(s), m) for s, m in d.related))
        for d in diagnostics
    ]
