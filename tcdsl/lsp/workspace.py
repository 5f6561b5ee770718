"""A catalogue as the editor has it."""

from dataclasses import replace

from tcdsl.catalogue.location import Location
from tcdsl.checks.checker import WatchingChecker
from tcdsl.language.decoding import decode, split_lines
from tcdsl.language.syntax import SourceFile
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError


class Workspace(WatchingChecker):
    def __init__(self, location: Location) -> None:
        super().__init__(location)
        self.root = location.root

    def edit(self, file: str, text: str | None) -> None:
        super().edit(file, text)
        if not self.location.recursive:
            # With no catalogue around them, the open files are what `check` would be called with.
            self.location = replace(self.location, selected=tuple(self.buffers))

    def diagnostics_by_file(self) -> dict[str, list[Diagnostic]]:
        by_file: dict[str, list[Diagnostic]] = {}
        if self.location.recursive or self.buffers:
            for diagnostic in self.diagnostics():
                by_file.setdefault(diagnostic.file, []).append(diagnostic)
        return by_file

    def document(self, file: str) -> SourceFile:
        return self.catalogue.source_files[file]

    def written_lines(self, file: str) -> list[str]:
        """As the editor counts them, with every invisible character."""
        if file in self.buffers:
            return split_lines(self.buffers[file])
        try:
            return split_lines(decode(self.files.read(file, limits.SOURCE_BYTES), file))
        except InputError:
            return []
