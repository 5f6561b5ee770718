"""Loads a catalogue: its settings, its requirement lists and its cases, resolved."""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from tcdsl.catalogue.files import Files
from tcdsl.catalogue.images import load_image
from tcdsl.catalogue.list_entries import ListReading
from tcdsl.catalogue.requirements import load_requirements
from tcdsl.catalogue.settings import Settings, load_settings
from tcdsl.language.decoding import decode
from tcdsl.language.parser import parse
from tcdsl.language.references import ReferenceFinder
from tcdsl.language.resolver import Conventions, Resolved, resolve
from tcdsl.language.scope import FolderScopes
from tcdsl.language.syntax import SourceFile
from tcdsl.model import limits
from tcdsl.model.case import Case, Image
from tcdsl.model.diagnostic import Diagnostic, InputError
from tcdsl.model.link import Requirement, prefix_of
from tcdsl.model.spelling import natural_key
from tcdsl.model.text import Text


@dataclass
class Catalogue:
    files: Files
    settings: Settings
    requirements: dict[str, Requirement]
    conventions: Conventions
    problems: list[Diagnostic]
    """Those of the settings and the requirement lists."""
    lists: list[ListReading] = field(default_factory=list)
    source_files: dict[str, SourceFile] = field(default_factory=dict)
    resolved: dict[str, Resolved] = field(default_factory=dict)
    scopes: FolderScopes = field(default_factory=lambda: FolderScopes(()))

    @cached_property
    def listed_by_prefix(self) -> dict[str, list[str]]:
        """A list speaks only for the prefixes that occur in it."""
        found: dict[str, list[str]] = {}
        for id in self.requirements:
            found.setdefault(prefix_of(id), []).append(id)
        return found

    def cases(self, selects: Callable[[str], bool] = lambda _: True) -> list[Case]:
        found = (r.case for file, r in self.resolved.items() if r.case and selects(file))
        return sorted(found, key=lambda case: (natural_key(case.id), case.id))

    def resolve_all(self) -> None:
        self.scopes = FolderScopes(self.source_files.values())
        self.resolved = {file: self.resolve_one(file) for file in self.source_files}

    def resolve_one(self, file: str) -> Resolved:
        def image(name: Text) -> Image:
            return load_image(self.files, name.value, name.span, posixpath.dirname(file))

        return resolve(self.source_files[file], self.scopes.around(file), self.conventions, image)


def load(files: Files) -> Catalogue:
    """Always gives a catalogue; what is wrong with it stands in its diagnostics."""
    catalogue = load_without_cases(files)
    catalogue.source_files = {file: read_source_file(files, file) for file in files.sources()}
    catalogue.resolve_all()
    return catalogue


def load_without_cases(files: Files) -> Catalogue:
    problems: list[Diagnostic] = []
    try:
        settings = load_settings(files)
    except InputError as failure:
        settings, problems = Settings(), list(failure.diagnostics)
    requirements, lists = load_requirements(files, settings.requirements, problems)
    finder = ReferenceFinder(settings.reference_patterns, requirements)
    conventions = Conventions(settings.language, settings.baseline, settings.fields, finder)
    return Catalogue(files, settings, requirements, conventions, problems, lists)


def read_source_file(files: Files, file: str) -> SourceFile:
    try:
        return parse(decode(files.read(file, limits.SOURCE_BYTES), file), file)
    except InputError as failure:
        return SourceFile(file, [], diagnostics=list(failure.diagnostics), intact=False)
