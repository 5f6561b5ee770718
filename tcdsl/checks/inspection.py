"""A catalogue loaded and checked: where every command starts."""

from dataclasses import dataclass

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.loader import Catalogue, load
from tcdsl.catalogue.location import Location
from tcdsl.checks.changes import change_problems
from tcdsl.checks.checker import Checker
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
    return inspection_of(Checker(location), since)


def inspection_of(checker: Checker, since: str | None = None) -> Inspection:
    """Finishes the checker's work. Raises InputError if a folder could not be searched for cases."""
    if checker.listing.unreadable:
        raise InputError(checker.listing.unreadable[0])
    checker.finish()
    location, catalogue = checker.location, checker.catalogue
    further: list[Diagnostic] = []
    if since is not None:
        from tcdsl.catalogue.git import Revision
        from tcdsl.trace.diff import compare

        earlier = load(Revision(location.root, since))
        further += change_problems(compare(earlier, catalogue, location.selects), since)
    cases = catalogue.cases(location.selects)
    return Inspection(location, catalogue, cases, checker.style, checker.diagnostics(further))


def inspect_sound(location: Location) -> Inspection:
    """For commands that can do nothing with a faulty catalogue."""
    inspection = inspect(location)
    if errors := [d for d in inspection.diagnostics if d.severity is Severity.ERROR]:
        raise InputError(*errors)
    return inspection
