"""A catalogue as the editor has it, checked again only as far as an edit reaches."""

import posixpath
from collections.abc import Iterable
from dataclasses import replace

from tcdsl.catalogue.files import SETTINGS, Folder, is_source
from tcdsl.catalogue.loader import load_without_cases, read_source_file
from tcdsl.catalogue.location import Location
from tcdsl.checks.run import check_across, check_file, settle
from tcdsl.language.decoding import decode, split_lines
from tcdsl.language.parser import parse
from tcdsl.language.resolver import Resolved
from tcdsl.language.scope import FolderScopes
from tcdsl.language.syntax import SourceFile
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Severity


class Workspace:
    """An edit makes files due; `work` checks one at a time, so that typing never has to wait."""

    def __init__(self, location: Location) -> None:
        self.root = location.root
        self._folder: Folder = location.folder()
        self._lone = not location.recursive
        self.buffers: dict[str, str] = {}
        self.catalogue = load_without_cases(self._folder)
        self._states = self._folder.states()
        self._due: dict[str, None] = {}
        self._found: dict[str, list[Diagnostic]] = {}
        """By the file whose check found them, which need not be the one that they lie in."""
        self._across: list[Diagnostic] | None = None
        self._reread(self._sources())

    def _sources(self) -> list[str]:
        nested = tuple(
            name.removesuffix(SETTINGS) for name in self._states if name.endswith(f"/{SETTINGS}")
        )
        on_disk = (
            n for n in self._states if is_source(posixpath.basename(n)) and not n.startswith(nested)
        )
        return sorted({*on_disk, *self.buffers})

    def edit(self, file: str, text: str | None) -> None:
        """None: the editor has closed the file."""
        if text is None:
            self.buffers.pop(file, None)
        else:
            self.buffers[file] = text
        self._reread([file])

    def sync(self) -> None:
        """Takes in what has changed on the disk."""
        before, self._states = self._states, self._folder.states()
        changed = {
            n for n in before.keys() | self._states.keys() if before.get(n) != self._states.get(n)
        }
        if any(
            not is_source(name) and not name.startswith(("results/", "campaigns/"))
            for name in changed
        ):
            old, self.catalogue = self.catalogue, load_without_cases(self._folder)
            self.catalogue.source_files, self.catalogue.resolved = old.source_files, old.resolved
            self.catalogue.scopes = old.scopes
            self._make_due(old.source_files)
        sources = set(self._sources())
        self._reread(
            sorted(
                (changed & sources) - self.buffers.keys()
                | (sources ^ self.catalogue.source_files.keys())
            )
        )

    def _reread(self, files: list[str]) -> None:
        documents, shared = self.catalogue.source_files, set[str]()
        sources = (
            set(self._sources()) if files and not self.buffers.keys() >= set(files) else set(files)
        )
        for file in files:
            old = documents.get(file)
            if file in sources:
                text = self.buffers.get(file)
                documents[file] = (
                    read_source_file(self._folder, file) if text is None else parse(text, file)
                )
                self._make_due([file])
            else:
                for table in (documents, self.catalogue.resolved, self._found, self._due):
                    table.pop(file, None)
                self._across = None
            if any(d is not None and d.testcase is None for d in (old, documents.get(file))):
                shared.add(file[: file.rfind("/") + 1])
        if shared:
            self.catalogue.scopes = FolderScopes(documents[file] for file in sorted(documents))
            self._make_due(file for file in documents if file.startswith(tuple(shared)))

    def _make_due(self, files: Iterable[str]) -> None:
        self._due |= dict.fromkeys(files)
        self._across = None

    def resolved(self, file: str) -> Resolved:
        if file in self._due:
            self.catalogue.resolved[file] = self.catalogue.resolve_one(file)
            self._found[file] = settle(self.catalogue, check_file(self.catalogue, file))
            del self._due[file]
        return self.catalogue.resolved[file]

    def work(self) -> bool:
        """Does a little of what is due; False once nothing is."""
        if self._due:
            self.resolved(next(iter(self._due)))
        elif self._across is None:
            self.catalogue.resolved = dict(sorted(self.catalogue.resolved.items()))
            # Beside a lone file, the cases that use a definition may not have been loaded.
            found = (
                d
                for d in check_across(self.catalogue)
                if not self._lone or d.severity is Severity.ERROR or self.document(d.file).testcase
            )
            self._across = settle(self.catalogue, [*self.catalogue.problems, *found])
        else:
            return False
        return True

    def finish(self) -> None:
        while self.work():
            pass

    def diagnostics(self) -> dict[str, list[Diagnostic]]:
        """By the file that they lie in. What an edit has put in doubt is left out."""
        current = (d for file, found in self._found.items() if file not in self._due for d in found)
        by_file: dict[str, dict[Diagnostic, Diagnostic]] = {}
        for diagnostic in (*current, *(self._across or ())):
            if not self._lone or diagnostic.file in self.buffers:
                by_file.setdefault(diagnostic.file, {}).setdefault(
                    replace(diagnostic, related=()), diagnostic
                )
        return {file: list(found.values()) for file, found in by_file.items()}

    def document(self, file: str) -> SourceFile:
        return self.catalogue.source_files[file]

    def written_lines(self, file: str) -> list[str]:
        """As the editor counts them, with every invisible character."""
        try:
            text = self.buffers.get(file)
            return split_lines(
                decode(self._folder.read(file, limits.SOURCE_BYTES), file) if text is None else text
            )
        except InputError:
            return []
