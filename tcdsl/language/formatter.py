"""The canonical layout. Comments and the author's line breaks stay."""

from collections.abc import Iterator
from itertools import groupby

from tcdsl.language import keywords
from tcdsl.language.evidence_lines import key_of
from tcdsl.language.syntax import (
    ARGUMENT,
    CUSTOM,
    EVIDENCE,
    HEADING,
    ITEM,
    OBSERVATION,
    PROSE,
    ROW,
    Node,
    SourceFile,
)

_INDENT = "  "
_ONE_LINERS = ("parameter", "feature")
_WIDEST_CELL = 80


def format_document(document: SourceFile, language: str | None = None) -> str:
    """Each keyword keeps its language, unless `language` gives one for all."""
    spelled = (keywords.language_of(node.lead, node.kind) for node in document.nodes)
    # `Parameter` and `parameter` differ only in that German writes a capital.
    capitals = all(node.lead[0].isupper() for node in document.nodes)
    usual = next(filter(None, spelled), "de" if capitals else "en")
    lines: list[str] = []
    previous = ""
    for node in document.nodes:
        if not (node.kind in _ONE_LINERS and previous in _ONE_LINERS):
            lines.append("")
        lines += _Layout(language, usual).lines((node,), 0)
        previous = node.kind
    lines += ["", *document.below] if any(document.below) else []
    kept = [line for is_text, run in groupby(lines, bool) for line in (run if is_text else [""])]
    text = "\n".join(kept).strip("\n")
    return text and text + "\n"


class _Layout:
    def __init__(self, forced: str | None, usual: str) -> None:
        self.forced, self.usual = forced, usual

    def lines(self, nodes: tuple[Node, ...], depth: int) -> Iterator[str]:
        indent = _INDENT * depth
        widths = _column_widths(nodes)
        for index, node in enumerate(nodes):
            yield from _comments(node.above, indent)
            if node.kind == ROW:
                cells = (
                    cell.value.ljust(w) for cell, w in zip(node.cells, widths[index], strict=False)
                )
                yield f"{indent}| {' | '.join(cells)} |"
                continue
            yield (indent + self._line(node)).rstrip()
            deeper = indent if node.kind == PROSE else indent + _INDENT
            for line in node.continued:
                yield from _comments(line.above, deeper)
                yield deeper + "\\" * line.escaped + line.text.value
            yield from self.lines(node.children, depth + 1)

    def _line(self, node: Node) -> str:
        kind, text = node.kind, node.text.value if node.text else ""
        if kind == ITEM:
            return f"{node.lead} {text}"
        if kind == HEADING:
            return f"{node.lead}{text}:"
        if kind == PROSE:
            return node.lead + text
        if kind in (ARGUMENT, CUSTOM):
            return f"{node.label}{' =' if kind == ARGUMENT else ':'} {text}"
        if kind == OBSERVATION:
            return self._observation(node, text)
        language = self.forced or keywords.language_of(node.lead, kind) or self.usual
        keyword = keywords.spell(kind, language)
        if kind == EVIDENCE:
            return f"{keyword} {text}"
        if kind in keywords.FIELDS.values():
            return f"{keyword}: {text}"
        if kind == "if" and node.detail:
            return f"{keyword} {keywords.spell('not', language)} {node.label}"
        head = " ".join(filter(None, (keyword, node.label, node.detail and node.detail.value)))
        if node.text is None:
            return head
        return f"{head}{' =' if kind == 'parameter' else ':'} {text}"

    def _observation(self, node: Node, value: str) -> str:
        key = key_of(node)
        language = self.forced or keywords.language_of(node.lead, key) or self.usual
        negation = f"{keywords.spell('not', language)} " if node.detail else ""
        return f"{negation}{keywords.spell(key, language)}: {value}"


def _comments(above: tuple[str, ...], indent: str) -> Iterator[str]:
    return (comment and indent + comment for comment in above)


def _column_widths(nodes: tuple[Node, ...]) -> dict[int, list[int]]:
    """For each row, the widths of its table's columns."""
    widths: dict[int, list[int]] = {}
    for index, node in enumerate(nodes):
        if node.kind == ROW:
            shared = widths.get(index - 1, []) if "" not in node.above else []
            shared += [0] * (len(node.cells) - len(shared))
            for column, cell in enumerate(node.cells):
                shared[column] = max(shared[column], min(len(cell.value), _WIDEST_CELL))
            widths[index] = shared
    return widths
