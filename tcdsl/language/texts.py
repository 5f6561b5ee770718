"""Turns a node's lines into one text: joins them, puts parameters in, finds names and IDs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tcdsl.language.lines import NAME
from tcdsl.language.references import ReferenceFinder
from tcdsl.language.scope import Scope
from tcdsl.language.step_mentions import with_step_prefix
from tcdsl.language.syntax import Node, Part
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span, error
from tcdsl.model.spelling import nearest
from tcdsl.model.text import Mention, Piece, Text

BRACES = re.compile(rf"\{{\{{|\}}\}}|\{{\s*({NAME})\s*\}}|\{{")
_NAME_START = re.compile(r"(?<!\w)[A-ZÄÖÜ]_(?=\w)")
_NAME_REST = re.compile(r"\w+(?:-[A-Z0-9]+(?![a-zäöüß])\w*)*")
_RUNS = re.compile(r"\S+(?: \S+)*")


@dataclass(slots=True)
class Frame:
    """One `use` of a block. Its arguments hold for everything that the block brings in."""

    arguments: dict[str, Node] = field(default_factory=dict)
    outer: "Frame | None" = None
    uses: tuple[Label, ...] = ()
    read: set[str] = field(default_factory=set)
    block_steps: frozenset[str] = frozenset()
    """The numbers of the block's own steps, if it has any."""
    step_prefix: str = ""
    """What the case puts before those numbers, such as `3.`."""

    def with_case_numbers(self, text: Text) -> Text:
        """Returns a text that is written in this block, with its steps named as in the case."""
        if not self.block_steps:
            return text
        return with_step_prefix(text, self.step_prefix, self.block_steps)


class TextResolver:
    def __init__(self, scope: Scope, finder: ReferenceFinder, problems: list[Diagnostic]) -> None:
        self.scope = scope
        self.problems = problems
        self.bindings: dict[Span, set[Span]] = {}
        """For each definition that the case uses, the places that name it."""
        self._finder = finder
        self._open: list[Node] = []
        self._budget = limits.CASE_CHARACTERS

    def of(self, node: Node, frame: Frame) -> Text:
        """The text of a node with its continuation lines."""
        return self._finish(written_text(node), frame)

    def of_part(self, part: Part, frame: Frame) -> Text:
        return self._finish(_join([("", part)], part.span), frame)

    def of_cell(self, cell: Part, frame: Frame) -> Text:
        return self.of_part(Part(cell.value.replace("\\|", "|"), cell.span), frame)

    def definition(self, kind: str, name: str, at: Span, frame: Frame) -> Node | None:
        known = self.scope.definitions[kind]
        if node := known.get(name):
            self.bindings.setdefault(node.label_span, set()).add(at)
            return node
        near = nearest(name, [*known, *(_arguments(frame) if kind == "parameter" else ())])
        hint = {
            "block": f"define it with `block {name}`",
            "parameter": f"declare it with `parameter {name} = …`, or write `{{{{` for a brace",
            "feature": f"declare it with `feature {name}: label`; a heading starts with `\\`",
        }[kind]
        self.problems.append(
            error(
                f"unknown-{kind}",
                at,
                f"there is no {kind} `{name}`",
                f"did you mean `{near}`?" if near else hint,
                frame.uses,
                near,
            )
        )
        return None

    def _finish(self, text: Text, frame: Frame) -> Text:
        text = frame.with_case_numbers(text)
        if "{" in text.value or "}}" in text.value:
            text = self._substitute(text, frame)
        value = text.value
        self._spend(text, len(value))
        references = self._finder.find(value)
        mentions = tuple(self._mentions(text, frame)) if "_" in value else ()
        if references or mentions or frame.uses:
            return Text(value, text.span, text.pieces, frame.uses, references, mentions)
        return text

    def _spend(self, text: Text, length: int) -> None:
        self._budget -= length + 1
        if length > limits.TEXT_CHARACTERS:
            message = f"the text grows beyond {limits.TEXT_CHARACTERS} characters"
            raise InputError(error("limit", text.span, message))
        if self._budget < 0:
            message = f"the case grows beyond {limits.CASE_CHARACTERS} characters"
            raise InputError(error("limit", text.span, message))

    def _substitute(self, text: Text, frame: Frame) -> Text:
        value, pieces, done = "", list[Piece](), 0

        def copy(source: Text, start: int, end: int) -> None:
            nonlocal value
            cuts = [start, *(p.offset for p in source.pieces if start < p.offset < end)]
            pieces.extend(Piece(len(value) + c - start, source.locate(c, end - c)) for c in cuts)
            value += source.value[start:end]
            self._spend(
                text, len(value) if len(value) > limits.TEXT_CHARACTERS else end - start + 20
            )

        # `}}` is one brace only as the partner of `{{`, so that `{{x}}` reads `{x}`.
        escapes = 0
        for match in BRACES.finditer(text.value):
            copy(text, done, match.start())
            done = match.end()
            if match[1]:
                at = text.locate(match.start(1), len(match[1]))
                inner = self._value(match[1], at, frame)
                copy(*((inner, 0, len(inner.value)) if inner else (text, *match.span())))
            elif match[0] == "}}":
                copy(text, match.start() + (escapes > 0), match.end())
                escapes -= escapes > 0
            else:
                # A brace around no name, as in `{% raw %}`, is text.
                escapes += match[0] == "{{"
                copy(text, match.start(), match.start() + 1)
        copy(text, done, len(text.value))
        return Text(value, text.span, tuple(pieces))

    def _lookup(self, name: str, at: Span, frame: Frame) -> tuple[Node, Frame] | None:
        """The argument of that name, and the frame in which its value is to be read."""
        holder: Frame | None = frame
        while holder and holder.outer:
            if argument := holder.arguments.get(name):
                holder.read.add(name)
                self.bindings.setdefault(argument.label_span, set()).add(at)
                return argument, holder.outer
            holder = holder.outer
        return None

    def _value(self, name: str, at: Span, frame: Frame) -> Text | None:
        found = self._lookup(name, at, frame)
        node, home = found or (self.definition("parameter", name, at, frame), frame)
        if node is None:
            return None
        related = (Label(node.label_span, "declared here"), *frame.uses)
        text = written_text(node)
        if found:
            text = home.with_case_numbers(text)
        if not text.value and not found:
            hint = f"give it one with `= …`, or write {name} without braces"
            message = f"the parameter `{name}` has no value"
            self.problems.append(error("no-value", at, message, hint, related))
            return None
        if any(node is other for other in self._open):
            chain = " → ".join([*(other.label for other in self._open), name])
            message = f"the parameter `{name}` depends on itself: {chain}"
            self.problems.append(error("cycle", at, message, "give one of them a value", related))
            return None
        if len(self._open) >= limits.NESTING:
            message = f"parameters are nested more than {limits.NESTING} deep"
            raise InputError(error("limit", at, message))
        # What goes wrong inside the value is shown together with this use.
        uses = (Label(at, f"`{name}` is used here"), *frame.uses)
        self._open.append(node)
        try:
            return self._substitute(text, Frame(home.arguments, home.outer, uses, home.read))
        finally:
            self._open.pop()

    def _mentions(self, text: Text, frame: Frame) -> Iterator[Mention]:
        value = text.value
        declared = self.scope.definitions["parameter"]
        arguments = _arguments(frame)
        end = 0
        for match in _NAME_START.finditer(value):
            start = match.start()
            if start < end:
                continue
            stretch = re.match(r"[\w.-]{1,200}", value[start : start + 200])
            assert stretch is not None
            cuts = [m.start() for m in re.finditer(r"[.-]|$", stretch[0])]
            names = (stretch[0][:cut] for cut in reversed(cuts))
            name = next((n for n in names if n in declared or n in arguments), None)
            if name is None:
                rest = _NAME_REST.match(value, start)
                assert rest is not None
                yield Mention(rest[0], start, None, None)
                end = rest.end()
                continue
            end = start + len(name)
            at = text.locate(start, len(name))
            node, _ = self._lookup(name, at, frame) or (declared[name], frame)
            self.bindings.setdefault(node.label_span, set()).add(at)
            # A name in prose asks for no value, so a missing one is no problem.
            count = len(self.problems)
            known = self._value(name, at, frame)
            sound = known if len(self.problems) == count else None
            del self.problems[count:]
            yield Mention(name, start, node.label_span, sound.value if sound else None)


def _arguments(frame: Frame | None) -> set[str]:
    return {*frame.arguments, *_arguments(frame.outer)} if frame else set()


def written_text(node: Node) -> Text:
    """The node's text as it stands, with no parameter put in."""
    first = node.text or Part("", node.span)
    if not node.continued and "  " not in first.value and "\t" not in first.value:
        return Text(first.value, first.span if first.value else node.span)
    rest = [("\n" if "" in line.above else " ", line.text) for line in node.continued]
    return _join([("", first), *rest], node.span)


def _join(lines: Sequence[tuple[str, Part]], fallback: Span) -> Text:
    """Runs of spaces are layout: each becomes one space."""
    words: list[str] = []
    pieces: list[Piece] = []
    length = 0
    for separator, (value, span) in lines:
        for run in _RUNS.finditer(value):
            if words:
                words.append(separator)
                length += 1
            at = Span(span.file, span.line, span.column + run.start(), len(run[0]))
            pieces.append(Piece(length, at))
            words.append(run[0])
            length += len(run[0])
            separator = " "
    return Text("".join(words), pieces[0].span if pieces else fallback, tuple(pieces))
