"""Changes that the server proposes: renames and quick fixes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from tcdsl.checks.registry import CODES
from tcdsl.language import keywords
from tcdsl.language.lines import NAME
from tcdsl.language.resolver import first_keyword_language
from tcdsl.language.rewriting import Edit, reformat
from tcdsl.lsp.names import Occurrence, family
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Diagnostic, InputError, Severity, Span, UsageError


@dataclass(frozen=True, slots=True)
class Fix:
    title: str
    edit: Edit | None = None
    line_above: tuple[int, str] | None = None
    whole_text: str | None = None


def renaming(workspace: Workspace, name: Occurrence, new: str) -> list[Edit]:
    """Raises UsageError where the cases would come out differently."""
    if not re.fullmatch(NAME, new):
        raise UsageError(f"`{new}` cannot be a name: start with a letter, and use no spaces")
    places = family(workspace, name)
    if broken := [file for file, d in workspace.catalogue.source_files.items() if not d.intact]:
        raise UsageError(f"mend the syntax of {broken[0]} first: a use could hide in it")
    files = {place.span.file for place in places}
    for file, resolved in workspace.catalogue.resolved.items():
        touched = file in files or any(span.file in files for span in resolved.bindings)
        if touched and new != name.name and new in resolved.scope.definitions[name.kind]:
            raise UsageError(f"{file} already sees a {name.kind} `{new}`")
    spans = [place.span for place in places]
    if name.kind == "feature":
        spans += _in_campaigns(workspace, name.name)
    return [(span, new) for span in spans]


def _in_campaigns(workspace: Workspace, feature: str) -> Iterator[Span]:
    for path in sorted(workspace.root.glob("campaigns/*.toml")):
        file = f"campaigns/{path.name}"
        for number, line in enumerate(workspace.written_lines(file), 1):
            if match := re.search(
                rf"(?<![\w-])({re.escape(feature)})[\"']?\s*=\s*(?:true|false)", line
            ):
                yield Span(file, number, match.start(1) + 1, len(feature))


def fixes(workspace: Workspace, problem: Diagnostic) -> Iterator[Fix]:
    document, span = workspace.document(problem.file), problem.span
    line = "".join(document.lines[span.line - 1 : span.line])
    if problem.replacement is not None:
        yield Fix(f"Write “{problem.replacement}”", (span, problem.replacement))
    # Not for a gap, whose numbers may be fixed; and a block's steps are never renumbered.
    if problem.code == "duplicate-step" and span.column == 1:
        with suppress(InputError):
            yield Fix("Number the steps again", whole_text=reformat(document, renumber=True)[0])
    if (
        problem.code in ("undeclared-parameter", "unknown-parameter")
        and problem.severity is not Severity.ERROR
    ):
        name = line[span.column - 1 :][: span.length]
        keyword = keywords.spell("parameter", first_keyword_language(document))
        last = document.nodes[-1]
        yield Fix(
            f"Declare {name}", line_above=(last.span.line - len(last.above), f"\n{keyword} {name}")
        )
    code = CODES[problem.code]
    # No comment allows an error, not even one that the settings have lowered.
    if Severity.ERROR not in (problem.severity, code.severity) and not code.fixed:
        comment = f"{line[: len(line) - len(line.lstrip())]}# tcdsl: allow {problem.code}"
        yield Fix(f"Allow {problem.code} here", line_above=(span.line, comment))
