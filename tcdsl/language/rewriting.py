"""`tcdsl fmt` on one text: renumbering, translating keywords, and proof that nothing else changed."""

from collections.abc import Iterable, Iterator

from tcdsl.language import keywords, values
from tcdsl.language.evidence_lines import key_of
from tcdsl.language.evidence_values import translated
from tcdsl.language.formatter import format_document
from tcdsl.language.parser import parse
from tcdsl.language.resolver import first_keyword_language
from tcdsl.language.step_mentions import (
    canonical_number,
    enclosing_numbers,
    is_among,
    numbers_of_steps,
    step_mentions,
)
from tcdsl.language.syntax import OBSERVATION, Node, SourceFile, descend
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
        detail = node.detail and (node.kind in ("if", OBSERVATION) or node.detail.value)
        cells = [cell.value for cell in node.cells]
        return (
            node.kind,
            key_of(node) if node.kind == OBSERVATION else node.label,
            detail,
            written_text(node).value,
            cells,
            [*map(of, node.children)],
        )

    comments = [line.strip(" \t") for line in document.lines if line.lstrip(" \t").startswith("#")]
    return [*map(of, document.nodes)], comments


def _renumbering(document: SourceFile, doubts: list[Diagnostic]) -> Iterator[Edit]:
    """Texts that point to a step follow it. The history keeps the numbers of its day.

    A block's steps keep their numbers, because cases in other files may point to them.
    """
    steps = [node for node in document.nodes if node.kind == "step"]
    new: dict[str, list[str]] = {}
    for number, step in enumerate(steps, 1):
        new.setdefault(canonical_number(step.label), []).append(str(number))
        yield step.label_span, str(number)
    if all([old] == numbers for old, numbers in new.items()):
        return
    with_parts = numbers_of_steps(tuple(step for step in steps if step.holds_only_a_use))
    for section in document.nodes:
        if section.kind == "history":
            continue
        block_steps = numbers_of_steps(section.children)
        for old, span in _mentions_in(section):
            if is_among(old, block_steps):
                continue
            whole, part = canonical_number(old), ""
            if whole not in new:
                whole, part = _split_off_part(whole, with_parts)
            numbers = new.get(whole, [])
            if len(numbers) != 1:
                reason = f"{len(numbers) or 'no'} steps had the number {old}"
            elif is_among(numbers[0] + part, block_steps):
                reason = f"step {old} is now {numbers[0]}{part}, which here means the block's own"
            else:
                yield span, numbers[0] + part
                continue
            message = f"{reason}, so this mention is unchanged"
            doubts.append(warning("unknown-step", span, message, "check which step it means"))


def _split_off_part(number: str, with_parts: frozenset[str]) -> tuple[str, str]:
    """Returns `3` and `.1` for `3.1` if step 3 may stand for a block's steps; else `3.1` whole."""
    for whole in enclosing_numbers(number):
        if whole in with_parts and number.startswith(f"{whole}."):
            return whole, number.removeprefix(whole)
    return number, ""


def _mentions_in(section: Node) -> Iterator[tuple[str, Span]]:
    for node in descend((section,)):
        if node.kind == OBSERVATION:
            continue  # a displayed text names no step of the case
        cells = [written_text(Node("", cell.span, text=cell)) for cell in node.cells]
        for text in (written_text(node), *cells):
            for number, start in step_mentions(text.value):
                yield number, text.locate(start, len(number))


def _translated_values(document: SourceFile, language: str) -> Iterator[Edit]:
    for node in descend(document.nodes):
        text = written_text(node)
        if node.kind == "status" and (status := keywords.STATUSES.get(fold(text.value))):
            yield text.span, keywords.spell(status, language)
        elif node.kind == OBSERVATION and node.text:
            yield node.text.span, translated(key_of(node), node.text.value, language)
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
