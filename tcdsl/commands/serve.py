"""The site as the files are now, made in memory and only as far as it is looked at."""

from collections.abc import Callable
from functools import cache, partial

from tcdsl.builder.inputs import inputs_of
from tcdsl.builder.kinds import DOCUMENTS, KINDS
from tcdsl.builder.plan import document_of, site_of
from tcdsl.catalogue.loader import load_without_cases, read_source_file
from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import as_shown
from tcdsl.checks.inspection import inspect_loaded
from tcdsl.language.syntax import SourceFile
from tcdsl.model.diagnostic import Diagnostic, InputError, has_error


class Preview:
    def __init__(self, location: Location) -> None:
        self._location = location
        self._states: dict[str, tuple[int, int]] | None = None
        self._documents: dict[str, SourceFile] = {}
        self._files: dict[str, Callable[[], bytes]] = {}
        self.diagnostics: list[Diagnostic] = []

    def refresh(self) -> bool:
        """Whether anything had changed. It compares files, which also works on a network share."""
        folder = self._location.folder()
        states, before = folder.states(), self._states
        if states == before:
            return False
        self._states = states
        kept = {
            f: d for f, d in self._documents.items() if before and states.get(f) == before.get(f)
        }
        try:
            catalogue = load_without_cases(folder)
            self._documents = {
                f: kept.get(f) or read_source_file(folder, f) for f in folder.sources()
            }
            catalogue.source_files = self._documents
            catalogue.resolve_all()
            inspection = inspect_loaded(self._location, catalogue)
            self.diagnostics = as_shown(inspection.diagnostics, self._location)
            if not has_error(self.diagnostics):
                inputs = inputs_of(inspection, KINDS, None)
                self._files = {path: cache(make) for path, make in site_of(inputs).items()}
                for index, case in enumerate(inputs.cases):
                    for kind, ending in DOCUMENTS.items():
                        path = f"downloads/{kind}/{case.name}{ending}"
                        self._files[path] = partial(document_of, inputs, index, kind)
        except InputError as failure:
            self._documents = {}
            self.diagnostics = as_shown(failure.diagnostics, self._location)
        return True

    def file(self, path: str) -> bytes | None:
        """Of the last state without an error. Raises InputError if a catalogue's template fails."""
        return self._files[path]() if path in self._files else None
