"""A catalogue loaded and checked: where every command starts."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from tcdsl.catalogue.loader import Catalogue, load
from tcdsl.catalogue.location import Location
from tcdsl.checks.changes import change_problems
from tcdsl.checks.run import check_catalogue
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Severity, Span
from tcdsl.results.campaign import Campaign, load_campaign
from tcdsl.trace.diff import compare
from tcdsl.writers.style import HouseStyle, load_style


@dataclass(frozen=True, slots=True)
class Inspection:
    location: Location
    catalogue: Catalogue
    cases: list[Case]
    style: HouseStyle
    diagnostics: list[Diagnostic]

    def campaign(self, name: str | None) -> Campaign:
        folder, catalogue = self.location.folder(), self.catalogue
        return load_campaign(folder, name, catalogue.settings, catalogue.cases())

    @property
    def language(self) -> str:
        """Of the outputs that span all cases."""
        languages = [case.language for case in self.cases]
        return self.catalogue.settings.language or max(("de", "en"), key=languages.count)


def inspect(location: Location, since: str | None = None) -> Inspection:
    return inspect_loaded(location, load(location.folder()), since)


def inspect_loaded(
    location: Location, catalogue: Catalogue, since: str | None = None
) -> Inspection:
    further: list[Diagnostic] = []
    try:
        style = load_style(catalogue.files, catalogue.settings)
    except InputError as failure:
        style = HouseStyle()
        further += failure.diagnostics
    if since is not None:
        from tcdsl.catalogue.git import Revision

        earlier = load(Revision(location.root, since))
        further += change_problems(compare(earlier, catalogue, location.selects), since)
    diagnostics = check_catalogue(catalogue, location, further)
    return Inspection(location, catalogue, catalogue.cases(location.selects), style, diagnostics)


def inspect_sound(location: Location) -> Inspection:
    """For commands that can do nothing with a faulty catalogue."""
    inspection = inspect(location)
    if errors := [d for d in inspection.diagnostics if d.severity is Severity.ERROR]:
        raise InputError(*errors)
    return inspection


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
