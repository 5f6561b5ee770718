"""Finds a catalogue's files and checks them: for the commands, the preview and the editor alike."""

from collections.abc import Iterable, Iterator

from tcdsl.catalogue.files import SETTINGS, Files, Folder, Listing, is_source
from tcdsl.catalogue.house_style import HouseStyle, load_style
from tcdsl.catalogue.loader import load_without_cases, read_source_file
from tcdsl.catalogue.location import Location
from tcdsl.checks.run import check_across, check_file, merged, settle
from tcdsl.language.parser import parse
from tcdsl.language.resolver import Resolved
from tcdsl.language.scope import FolderScopes
from tcdsl.model.diagnostic import Diagnostic, InputError, Severity, Span, error, warning


class Checker:
    """Keeps what it has found for each file, so that a change costs only as far as it reaches.

    Reading a file makes it due. `work` takes one due file at a time, and `finish` takes all.
    """

    def __init__(self, location: Location, files: Files | None = None) -> None:
        self.location = location
        self.files = files or location.folder()
        self.buffers: dict[str, str] = {}
        """Texts that an editor holds. They stand in for the files on the disk."""
        self._due: dict[str, None] = {}
        self._found: dict[str, list[Diagnostic]] = {}
        """By the file whose check found them, which need not be the one that they lie in."""
        self._across: list[Diagnostic] | None = None
        self.catalogue = load_without_cases(self.files)
        self._load_style()
        self._find_sources()
        self._read(self._on_disk)

    def edit(self, file: str, text: str | None) -> None:
        """Takes an editor's text of a file, or None once the editor has closed it."""
        if text is None:
            self.buffers.pop(file, None)
        else:
            self.buffers[file] = text
        self._read({file})

    def reload(self, changed: set[str]) -> None:
        """Takes in these files, which were changed, added or deleted on the disk."""
        if any(map(_may_bear_on_any_case, changed)):
            old, self.catalogue = self.catalogue, load_without_cases(self.files)
            self.catalogue.source_files = old.source_files
            self.catalogue.resolved = old.resolved
            self.catalogue.scopes = old.scopes
            self._load_style()
            self._make_due(old.source_files)
        before = self._on_disk
        self._find_sources()
        touched = (changed & self._on_disk) | (before ^ self._on_disk)
        self._read(touched - self.buffers.keys())

    def resolved(self, file: str) -> Resolved:
        if file in self._due:
            self.catalogue.resolved[file] = self.catalogue.resolve_one(file)
            del self._due[file]
        return self.catalogue.resolved[file]

    def check(self, file: str) -> list[Diagnostic]:
        """Returns what the rules for a single file find."""
        if file not in self._found:
            self.resolved(file)
            self._found[file] = settle(self.catalogue, check_file(self.catalogue, file))
        return self._found[file]

    def work(self) -> bool:
        """Does a little of what is due. Returns False if nothing was."""
        if self._due:
            file = next(iter(self._due))
            self.resolved(file)
            if self.location.selects(file):
                self.check(file)
        elif self._across is None:
            # Rules must see the files in one order, whichever was edited last.
            self.catalogue.source_files = dict(sorted(self.catalogue.source_files.items()))
            self.catalogue.resolved = dict(sorted(self.catalogue.resolved.items()))
            self._across = settle(self.catalogue, check_across(self.catalogue))
        else:
            return False
        return True

    def finish(self) -> None:
        while self.work():
            pass

    def diagnostics(self, further: Iterable[Diagnostic] = ()) -> list[Diagnostic]:
        """Returns the problems of the selected cases and of what they rest on, in file order.

        Those of work that is still due are left out.
        """
        relevant = self._relevant_files()
        general = [*self.catalogue.problems, *self._folder_problems(), *self._style_problems]
        found = settle(self.catalogue, general)
        for file in sorted(relevant - self._due.keys()):
            found += self.check(file)
        found += [d for d in self._across or () if self._concerns(d, relevant)]
        return merged([*found, *settle(self.catalogue, further)])

    def _load_style(self) -> None:
        self._style_problems: tuple[Diagnostic, ...] = ()
        try:
            self.style = load_style(self.files, self.catalogue.settings)
        except InputError as failure:
            self.style = HouseStyle()
            self._style_problems = failure.diagnostics

    def _find_sources(self) -> None:
        if isinstance(self.files, Folder):
            self.listing = self.files.listing()
        else:
            self.listing = Listing(self.files.sources())
        self._on_disk = set(self.listing.sources)

    def _read(self, files: set[str]) -> None:
        sources = self.catalogue.source_files
        folders_with_new_definitions = set()
        for file in sorted(files):
            old = sources.get(file)
            self._make_due([file])
            if file in self.buffers:
                sources[file] = parse(self.buffers[file], file)
            elif file in self._on_disk:
                sources[file] = read_source_file(self.files, file)
            else:
                for table in (sources, self.catalogue.resolved, self._due):
                    table.pop(file, None)
            if any(source and source.testcase is None for source in (old, sources.get(file))):
                folders_with_new_definitions.add(_folder_of(file))
        if folders_with_new_definitions:
            self.catalogue.scopes = FolderScopes(sources[file] for file in sorted(sources))
            folders = tuple(folders_with_new_definitions)
            self._make_due(file for file in sources if file.startswith(folders))

    def _make_due(self, files: Iterable[str]) -> None:
        for file in files:
            self._due[file] = None
            self._found.pop(file, None)
        self._across = None

    def _relevant_files(self) -> set[str]:
        """The selected files and those whose definitions they see. A lone file: those it uses."""
        sources = self.catalogue.source_files
        if not self.location.selected:
            return set(sources)
        shared = [file for file, source in sources.items() if source.testcase is None]
        relevant = set()
        for file in filter(self.location.selects, sources):
            relevant.add(file)
            if self.location.recursive:
                relevant.update(other for other in shared if file.startswith(_folder_of(other)))
            else:
                relevant.update(span.file for span in self.resolved(file).bindings)
        return relevant

    def _concerns(self, diagnostic: Diagnostic, relevant: set[str]) -> bool:
        files = {diagnostic.file, *(label.span.file for label in diagnostic.related)}
        if SETTINGS not in files and files.isdisjoint(relevant):
            return False
        if self.location.recursive or self.location.selects(diagnostic.file):
            return True
        # Beside a lone file, the cases that use a definition may not have been loaded.
        return diagnostic.severity is Severity.ERROR

    def _folder_problems(self) -> Iterator[Diagnostic]:
        location = self.location
        yield from self.listing.unreadable
        if not any(map(location.selects, self.catalogue.source_files)):
            span = Span(location.selected[0] if location.selected else ".")
            hint = "a test case is a text file whose name ends in `.tc`; mind a hidden `.txt`"
            yield error("file", span, "there is no .tc file here", hint)
        for file in filter(location.selects, self.listing.misnamed):
            hint = "take `.txt` off its name"
            yield warning("hidden-ending", Span(file), "this file is not read", hint)
        for folder in filter(location.selects, self.listing.nested):
            message = "this folder is a catalogue of its own, so its cases are left out"
            hint = f"name it in a call of its own, or delete its {SETTINGS}"
            yield warning("nested-catalogue", Span(f"{folder}/{SETTINGS}"), message, hint)


class WatchingChecker(Checker):
    """A checker that can tell what has changed on the disk."""

    def __init__(self, location: Location) -> None:
        self._folder = location.folder()
        # Taken first, so that a file that is saved during the reading counts as changed.
        self._states = self._folder.states()
        super().__init__(location, self._folder)

    def sync(self) -> bool:
        """Takes in what has changed, and returns whether anything had.

        It compares times and sizes, which also works on a network share.
        """
        before, self._states = self._states, self._folder.states()
        changed = {name for name, _ in before.items() ^ self._states.items()}
        if changed:
            self.reload(changed)
        return bool(changed)


def _folder_of(file: str) -> str:
    """With its closing slash; empty for the root."""
    return file[: file.rfind("/") + 1]


def _may_bear_on_any_case(file: str) -> bool:
    """Settings, requirement lists, pictures and templates may. Campaigns and run records do not."""
    if file.startswith(("results/", "campaigns/")) and file.endswith((".toml", ".json")):
        return False
    return not is_source(file)
