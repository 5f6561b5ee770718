"""`tcdsl fmt` on one text: renumbering, translating keywords, and proof that nothing else changed."""

from collections.abc import Iterable, Iterator

from tcdsl.language import keywords, values
from tcdsl.language.formatter import format_document
from tcdsl.language.parser import parse
from tcdsl.language.resolver import first_keyword_language
from tcdsl.language.step_mentions import canonical_number, step_mentions
from tcdsl.language.syntax import Node, SourceFile, descend
from tcdsl.language.texts import written_text
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error, warning
from tcdsl.model.spelling import fold

Edit = tuple[Span, str]


def reformat(
    document: SourceFile,
    *,
    renumber: bool = False,
    language: str | None = None,
    catalogue_language: str | None = None,
) -> tuple[str, list[Diagnostic]]:
    """The new text, and what the author must still look at. Raises InputError if it cannot be made."""
    if not document.intact:
        raise InputError(*document.diagnostics)
    doubts: list[Diagnostic] = []
    edits = list(_renumbering(document, doubts)) if renumber else []
    if language:
        edits += _translated_values(document, language)
        edits += _kept_language(document, language) if catalogue_language is None else []
    if edits:
        document = parse(apply_edits(document.lines, edits), document.file)
    text = format_document(document, language)
    again = parse(text, document.file)
    if not (document.intact and again.intact) or _meaning(again) != _meaning(document):
        message = "the file is left as it is, because a new layout would change what it says"
        raise InputError(error("syntax", Span(document.file), message))
    return text, doubts


def apply_edits(lines: list[str], edits: Iterable[Edit]) -> str:
    lines = lines[:]
    for (_, line, column, length), new in sorted(edits, reverse=True):
        old = lines[line - 1]
        lines[line - 1] = old[: column - 1] + new + old[column - 1 + length :]
    return "\n".join(lines)


def _meaning(document: SourceFile) -> object:
    def of(node: Node) -> object:
        detail = node.detail and (node.kind == "if" or node.detail.value)
        cells = [cell.value for cell in node.cells]
        return (
            node.kind,
            node.label,
            detail,
            written_text(node).value,
            cells,
            [*map(of, node.children)],
        )

    comments = [line.strip(" \t") for line in document.lines if line.lstrip(" \t").startswith("#")]
    return [*map(of, document.nodes)], comments


def _renumbering(document: SourceFile, doubts: list[Diagnostic]) -> Iterator[Edit]:
    """Texts that point to a step follow it. The history keeps the numbers of its day."""
    new: dict[str, list[str]] = {}
    for number, step in enumerate((node for node in document.nodes if node.kind == "step"), 1):
        new.setdefault(canonical_number(step.label), []).append(str(number))
        yield step.label_span, str(number)
    if all([old] == numbers for old, numbers in new.items()):
        return
    for node in descend(tuple(node for node in document.nodes if node.kind != "history")):
        for text in (
            written_text(node),
            *(written_text(Node("", c.span, text=c)) for c in node.cells),
        ):
            for old, start in step_mentions(text.value):
                span, numbers = text.locate(start, len(old)), new.get(canonical_number(old), [])
                if len(numbers) == 1:
                    yield span, numbers[0]
                else:
                    message = f"{len(numbers) or 'no'} steps had the number {old}, so this mention is unchanged"
                    doubts.append(
                        warning("unknown-step", span, message, "check which step it means")
                    )


def _translated_values(document: SourceFile, language: str) -> Iterator[Edit]:
    for node in descend(document.nodes):
        text = written_text(node)
        if node.kind == "status" and (status := keywords.STATUSES.get(fold(text.value))):
            yield text.span, keywords.spell(status, language)
        elif node.kind in ("level", "mode"):
            for match in values.OR.finditer(text.value.partition("(")[0]):
                yield (
                    text.locate(match.start() + 1, len(match[0]) - 2),
                    keywords.spell("or", language),
                )


def _kept_language(document: SourceFile, language: str) -> Iterator[Edit]:
    """Where the first keyword decided the form's language, a field must now say it."""
    testcase, before = document.testcase, first_keyword_language(document)
    if testcase and testcase.children and before != language:
        first = testcase.children[0].span
        if all(node.kind != "language" for node in testcase.children):
            indent = document.lines[first.line - 1][: first.column - 1]
            end = testcase.span._replace(
                column=testcase.span.column + testcase.span.length, length=0
            )
            yield end, f"\n{indent}language: {before}"
