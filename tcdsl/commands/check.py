"""`tcdsl check`."""

from collections.abc import Iterable
from typing import NamedTuple

from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import as_shown
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import Diagnostic


class Checked(NamedTuple):
    cases: int
    diagnostics: list[Diagnostic]


def check(locations: Iterable[Location], since: str | None = None) -> Checked:
    """Returns every problem, with its file named as the user would type it."""
    cases = 0
    diagnostics: list[Diagnostic] = []
    for location in locations:
        inspection = inspect(location, since)
        cases += len(inspection.cases)
        diagnostics += as_shown(inspection.diagnostics, location)
    return Checked(cases, diagnostics)
