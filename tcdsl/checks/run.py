"""Runs every rule, and gathers all that is wrong with a catalogue in one list."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tcdsl.catalogue.files import SETTINGS, Folder
from tcdsl.catalogue.loader import Catalogue
from tcdsl.catalogue.location import Location
from tcdsl.checks.codes import ALLOW, allowed_codes
from tcdsl.checks.registry import (
    CASE_RULES,
    CATALOGUE_RULES,
    CODES,
    FILE_RULES,
    Code,
    Finding,
    Subject,
)
from tcdsl.language.syntax import SourceFile, descend
from tcdsl.model.diagnostic import Diagnostic, Severity, Span, error, warning


def check_catalogue(
    catalogue: Catalogue, location: Location, further: Iterable[Diagnostic] = ()
) -> list[Diagnostic]:
    """The problems of the selected cases and of what they rest on, in the order of the files."""
    selected = [file for file in catalogue.source_files if location.selects(file)]
    relevant = {SETTINGS, *selected}
    for file in selected:
        relevant |= _shared_files(catalogue, file, location)
    found = [d for file in sorted(relevant - {SETTINGS}) for d in check_file(catalogue, file)]
    found += [
        d
        for d in check_across(catalogue)
        if relevant & {d.file, *(label.span.file for label in d.related)}
        # Beside a lone file, the cases that use a definition may not have been loaded.
        and (location.recursive or location.selects(d.file) or d.severity is Severity.ERROR)
    ]
    return settle(
        catalogue, [*catalogue.problems, *_of_folder(catalogue, location), *found, *further]
    )


def check_file(catalogue: Catalogue, file: str) -> list[Diagnostic]:
    resolved = catalogue.resolved[file]
    found = [*catalogue.source_files[file].diagnostics, *resolved.diagnostics]
    for code, of_file in FILE_RULES:
        if catalogue.source_files[file].intact or not code.needs_intact:
            found += _diagnostics(code, of_file(catalogue.source_files[file]))
    if resolved.case:
        subject = Subject(resolved.case, resolved.scope, catalogue)
        for code, function in CASE_RULES:
            if resolved.case.intact or not code.needs_intact:
                found += _diagnostics(code, function(subject))
    return found


def check_across(catalogue: Catalogue) -> list[Diagnostic]:
    intact = all(document.intact for document in catalogue.source_files.values())
    found = list(catalogue.scopes.problems)
    for code, function in CATALOGUE_RULES:
        if intact or not code.needs_intact:
            found += _diagnostics(code, function(catalogue))
    return found


def settle(catalogue: Catalogue, found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """With the catalogue's severities and `allow` comments applied, and each problem once."""
    allowed: dict[str, set[tuple[int, str]]] = {}

    def allows(span: Span, code: str) -> bool:
        if span.file not in allowed:
            allowed[span.file] = set(_allowances(catalogue.source_files.get(span.file)))
        return (span.line, code) in allowed[span.file]

    kept: dict[tuple[Span, str, str], Diagnostic] = {}
    for diagnostic in found:
        code = CODES[diagnostic.code]
        # An error stands even where its code is a mere warning elsewhere.
        if not code.fixed and (diagnostic.severity is code.severity):
            setting = catalogue.settings.severity.get(code.name)
            places = (diagnostic.span, *(label.span for label in diagnostic.related))
            if setting and setting.value == "off":
                continue
            if code.severity is not Severity.ERROR and any(allows(p, code.name) for p in places):
                continue
            if setting:
                diagnostic = replace(diagnostic, severity=Severity(setting.value))
        kept.setdefault((diagnostic.span, diagnostic.code, diagnostic.message), diagnostic)
    return [kept[key] for key in sorted(kept)]


def _diagnostics(code: Code, findings: Iterator[Finding]) -> Iterator[Diagnostic]:
    return (Diagnostic(code.name, code.severity, *finding) for finding in findings)


def _shared_files(catalogue: Catalogue, file: str, location: Location) -> set[str]:
    """The files with definitions that bear on a case. Beside a lone file, only those it uses."""
    if not location.selected:
        return set()
    if not location.recursive:
        return {span.file for span in catalogue.resolved[file].bindings}
    return {
        other
        for other, document in catalogue.source_files.items()
        if document.testcase is None and file.startswith(other[: other.rfind("/") + 1])
    }


def _of_folder(catalogue: Catalogue, location: Location) -> Iterator[Diagnostic]:
    if not any(location.selects(file) for file in catalogue.source_files):
        span = Span(location.selected[0] if location.selected else ".")
        hint = "a test case is a text file whose name ends in `.tc`; mind a hidden `.txt`"
        yield error("file", span, "there is no .tc file here", hint)
    for file in catalogue.files.misnamed if isinstance(catalogue.files, Folder) else ():
        if location.selects(file):
            yield warning(
                "hidden-ending", Span(file), "this file is not read", "take `.txt` off its name"
            )
    for folder in catalogue.files.nested if isinstance(catalogue.files, Folder) else ():
        if location.selects(folder):
            message = "this folder is a catalogue of its own, so its cases are left out"
            hint = f"name it in a call of its own, or delete its {SETTINGS}"
            yield warning("nested-catalogue", Span(f"{folder}/{SETTINGS}"), message, hint)


def _allowances(document: SourceFile | None) -> Iterator[tuple[int, str]]:
    """A comment holds for the line below it, with that line's continuations."""
    if document is None or not any("tcdsl" in line for line in document.lines):
        return
    for node in descend(document.nodes):
        starts = [(node.span, node.above), *((c.text.span, c.above) for c in node.continued)]
        for span, above in starts:
            lines = range(span.line - len(above), starts[-1][0].line + 1)
            for match in filter(None, map(ALLOW.match, above)):
                yield from ((line, code) for line in lines for code in allowed_codes(match))
