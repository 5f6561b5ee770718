"""The site as the files are now, made in memory and only as far as it is looked at."""

from collections.abc import Callable
from functools import cache, partial

from tcdsl.builder.inputs import inputs_of
from tcdsl.builder.kinds import DOCUMENTS, KINDS
from tcdsl.builder.plan import document_of, site_of
from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import as_shown
from tcdsl.checks.checker import WatchingChecker
from tcdsl.checks.inspection import inspection_of
from tcdsl.model.diagnostic import Diagnostic, InputError, has_error


class Preview:
    def __init__(self, location: Location) -> None:
        self._location = location
        self._checker: WatchingChecker | None = None
        self._files: dict[str, Callable[[], bytes]] = {}
        self.diagnostics: list[Diagnostic] = []

    def refresh(self) -> bool:
        """Takes in what has changed on the disk, and returns whether anything had."""
        if self._checker is None:
            self._checker = WatchingChecker(self._location)
        elif not self._checker.sync():
            return False
        try:
            inspection = inspection_of(self._checker)
            self.diagnostics = as_shown(inspection.diagnostics, self._location)
            if not has_error(self.diagnostics):
                inputs = inputs_of(inspection, KINDS, None)
                self._files = {path: cache(make) for path, make in site_of(inputs).items()}
                for index, case in enumerate(inputs.cases):
                    for kind, ending in DOCUMENTS.items():
                        path = f"downloads/{kind}/{case.name}{ending}"
                        self._files[path] = partial(document_of, inputs, index, kind)
        except InputError as failure:
            self.diagnostics = as_shown(failure.diagnostics, self._location)
        return True

    def file(self, path: str) -> bytes | None:
        """Of the last state without an error. Raises InputError if a catalogue's template fails."""
        return self._files[path]() if path in self._files else None
