"""A catalogue loaded and checked: where every command starts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from tcdsl.catalogue.loader import Catalogue, load
from tcdsl.catalogue.location import Location
from tcdsl.checks.changes import change_problems
from tcdsl.checks.run import check_catalogue
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span
from tcdsl.trace.diff import compare
from tcdsl.writers.style import HouseStyle, load_style


@dataclass(frozen=True, slots=True)
class Inspection:
    location: Location
    catalogue: Catalogue
    cases: list[Case]
    style: HouseStyle
    diagnostics: list[Diagnostic]

    @property
    def language(self) -> str:
        """Of the outputs that span all cases."""
        languages = [case.language for case in self.cases]
        return self.catalogue.settings.language or max(("de", "en"), key=languages.count)


def inspect(location: Location, since: str | None = None) -> Inspection:
    catalogue = load(location.folder())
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


def as_shown(diagnostics: Iterable[Diagnostic], location: Location) -> list[Diagnostic]:
    """With each file named as the user would type it here, not from the catalogue's root."""

    def shown(span: Span) -> Span:
        return span._replace(file=location.shown(span.file))

    return [
        replace(d, span=shown(d.span), related=tuple(Label(shown(s), m) for s, m in d.related))
        for d in diagnostics
    ]
