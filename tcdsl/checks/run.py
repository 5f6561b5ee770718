"""Runs the rules, and applies the catalogue's severities to what they find."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tcdsl.catalogue.loader import Catalogue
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
from tcdsl.model.diagnostic import Diagnostic, Severity, Span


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
    """With the catalogue's severities and `allow` comments applied."""
    allowed: dict[str, set[tuple[int, str]]] = {}

    def allows(span: Span, code: str) -> bool:
        if span.file not in allowed:
            allowed[span.file] = set(_allowances(catalogue.source_files.get(span.file)))
        return (span.line, code) in allowed[span.file]

    kept = []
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
        kept.append(diagnostic)
    return kept


def merged(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Each problem once, in the order of the files and their lines."""
    kept: dict[tuple[Span, str, str], Diagnostic] = {}
    for diagnostic in found:
        kept.setdefault((diagnostic.span, diagnostic.code, diagnostic.message), diagnostic)
    return [kept[key] for key in sorted(kept)]


def _diagnostics(code: Code, findings: Iterator[Finding]) -> Iterator[Diagnostic]:
    return (Diagnostic(code.name, code.severity, *finding) for finding in findings)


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
