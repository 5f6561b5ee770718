"""A catalogue loaded and checked: where every command starts."""

from dataclasses import dataclass

from tcdsl.catalogue.house_style import HouseStyle, load_style
from tcdsl.catalogue.loader import Catalogue, load
from tcdsl.catalogue.location import Location
from tcdsl.checks.changes import change_problems
from tcdsl.checks.run import check_catalogue
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Diagnostic, InputError, Severity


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
        from tcdsl.trace.diff import compare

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
