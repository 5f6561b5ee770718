"""Resolves the content of one section: puts blocks in and numbers what the tester answers."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, cast

from tcdsl.language import values
from tcdsl.language.step_mentions import numbers_of_steps
from tcdsl.language.syntax import HEADING, ITEM, PROSE, ROW, Node
from tcdsl.language.texts import Frame, TextResolver
from tcdsl.model import limits
from tcdsl.model.case import Check
from tcdsl.model.content import (
    Branch,
    Condition,
    Content,
    Element,
    Group,
    Item,
    OptionalPart,
    Prose,
    Record,
    Remark,
    State,
    Table,
)
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Severity, Span, error
from tcdsl.model.text import Text

INFORMATIVE = re.compile(r"\b(?:zur\s+Info(?:rmation)?|for\s+information)\b", re.I)


@dataclass(slots=True)
class Section:
    """Hands out the keys of one step, or of the start or end conditions."""

    stem: str = ""
    name: str = ""
    counts: Counter[str] = field(default_factory=Counter)

    def next_key(self, letter: str) -> str:
        self.counts[letter] += 1
        return f"{self.stem}_{letter}{self.counts[letter]}"


class Context(NamedTuple):
    section: Section
    frame: Frame
    answer: str = ""
    """The letter in an item's key: `c` for a checkpoint, `o` if optional, empty for no key."""
    informative: bool = False


_Expanded = tuple[Element | Check, Node, Frame]
"""What a line gives, with that line and the frame in which it was read."""


class ContentResolver:
    def __init__(self, texts: TextResolver) -> None:
        self.texts = texts
        self._problems = texts.problems
        self._blocks: list[Node] = []
        self._lines = 0
        self._depth = 0

    def body(self, step: Node, section: Section, frame: Frame) -> tuple[Content, tuple[Check, ...]]:
        """A step's description and checks."""
        description: list[Element] = []
        checks: list[Check] = []
        for part, node, home in self._expand(step.children, Context(section, frame)):
            if isinstance(part, Check):
                checks.append(part)
            elif checks:
                hint = "indent it under the checkpoints, or move it above them"
                self._misplaced("this line cannot stand after the checkpoints", hint, node, home)
            else:
                description.append(part)
        return tuple(description), tuple(checks)

    def content(self, nodes: tuple[Node, ...], context: Context) -> Content:
        if not nodes:
            return ()
        elements = []
        for part, node, frame in self._expand(nodes, context):
            if isinstance(part, Check):
                hint = "use a block with checkpoints directly under a step"
                self._misplaced(f"`{node.lead}` cannot stand where it is used", hint, node, frame)
            else:
                elements.append(part)
        return tuple(elements)

    def condition(self, name: str, at: Span, present: bool, frame: Frame) -> Condition:
        feature = self.texts.definition("feature", name, at, frame)
        label = self.texts.of(feature, Frame()).value if feature else ""
        return Condition(name, present, label or name)

    @contextmanager
    def within_limits(self, nodes: tuple[Node, ...], frame: Frame) -> Iterator[None]:
        """Counts these lines, one level deeper. Raises InputError if the case grows too large."""
        self._lines += len(nodes)
        self._depth += 1
        if self._lines > limits.CASE_LINES or self._depth > limits.NESTING:
            message = (
                f"with its blocks the case has more than {limits.CASE_LINES} lines"
                if self._depth <= limits.NESTING
                else f"lines and blocks are nested more than {limits.NESTING} deep"
            )
            span = nodes[0].span if nodes else frame.uses[0].span
            raise InputError(error("limit", span, message, related=frame.uses[-1:]))
        yield
        self._depth -= 1

    @contextmanager
    def opened_block(self, use: Node, outer: Frame) -> Iterator[tuple[Node, Frame] | None]:
        """Gives the block and the frame to read it in, or None after reporting why not.

        At the end it reports the arguments that nothing has read.
        """
        block = self.texts.definition("block", use.label, use.label_span, outer)
        if block is None:
            yield None
            return
        if any(block is other for other in self._blocks):
            chain = " → ".join([*(other.label for other in self._blocks), block.label])
            message = f"the block `{block.label}` uses itself: {chain}"
            hint = "remove one of these uses"
            self._problems.append(error("cycle", use.label_span, message, hint, outer.uses))
            yield None
            return
        frame = Frame({}, outer, (Label(use.span, "the block is used here"), *outer.uses))
        for argument in use.children:
            first = frame.arguments.setdefault(argument.label, argument)
            if first is not argument:
                message = f"`{argument.label}` is set twice"
                related = (Label(first.span, "first here"),)
                self._problems.append(
                    error("duplicate-definition", argument.span, message, "keep one", related)
                )
        self._blocks.append(block)
        yield block, frame
        self._blocks.pop()
        for name in sorted(frame.arguments.keys() - frame.read):
            self._problems.append(
                error(
                    "unused-argument",
                    frame.arguments[name].label_span,
                    f"the block `{block.label}` never reads `{name}`",
                    f"remove the line, or write `{{{name}}}` in the block",
                    (Label(block.span, "the block"), *outer.uses),
                )
            )

    def _misplaced(self, message: str, hint: str, node: Node, frame: Frame) -> None:
        self._problems.append(error("misplaced", node.span, message, hint, frame.uses))

    def _expand(self, nodes: tuple[Node, ...], context: Context) -> list[_Expanded]:
        parts: list[_Expanded] = []
        frame = context.frame
        with self.within_limits(nodes, frame):
            for index, node in enumerate(nodes):
                if node.kind == ITEM:
                    parts.append((self._item(node, context), node, frame))
                elif node.kind == "use":
                    parts += self._use(node, context)
                elif node.kind != ROW:
                    parts.append((self._element(node, context), node, frame))
                elif not _continues_table(nodes, index):
                    parts.append((self._table(_rows_from(nodes, index), frame), node, frame))
        return parts

    def _use(self, use: Node, context: Context) -> list[_Expanded]:
        with self.opened_block(use, context.frame) as opened:
            if opened is None:
                return []
            block, frame = opened
            if not numbers_of_steps(block.children):
                return self._expand(block.children, context._replace(frame=frame))
            message = f"the block `{block.label}` holds steps, so its `use` must be all of a step"
            hint = "give it a step of its own, with no other line in it"
            self._misplaced(message, hint, use, context.frame)
            # No line of the block was read, so no argument is to be reported as unused.
            holder: Frame | None = frame
            while holder:
                holder.read.update(holder.arguments)
                holder = holder.outer
            return []

    def _item(self, node: Node, context: Context) -> Item:
        text = self.texts.of(node, context.frame)
        key = context.section.next_key(context.answer) if context.answer else ""
        return Item(text, self._details(node, context), node.lead, key)

    def _details(self, node: Node, context: Context) -> Content:
        """What stands under a text is part of it, and is not answered on its own."""
        return self.content(node.children, context._replace(answer="")) if node.children else ()

    def _element(self, node: Node, context: Context) -> Element | Check:
        kind, frame = node.kind, context.frame
        if kind == "check":
            content = self.content(node.children, context._replace(answer="c"))
            return Check(self._interfaces(node, frame), content, node.span, frame.uses)
        if kind == "optional":
            inner = context if context.informative else context._replace(answer="o")
            return OptionalPart(self.content(node.children, inner))
        if kind == "if":
            condition = self.condition(node.label, node.label_span, node.detail is None, frame)
            key = "" if context.informative else context.section.next_key("b")
            return Branch(condition, self.content(node.children, context), key)
        text = self.texts.of(node, frame)
        if kind == HEADING:
            informative = INFORMATIVE.search(text.value) is not None
            inner = context._replace(answer="", informative=True) if informative else context
            return Group(text, self.content(node.children, inner), informative)
        answered = context.answer and kind in ("level", "mode", "speed")
        key = context.section.next_key(context.answer) if answered else ""
        children = self._details(node, context)
        if kind == PROSE:
            return Prose(text)
        if kind in ("note", "caution"):
            return Remark(cast(Literal["note", "caution"], kind), text, children)
        try:
            if kind == "record":
                return self._record(node, Prose(text, children), context)
            return _state(
                State(cast(Literal["level", "mode", "speed"], kind), text, children, key=key)
            )
        except values.BadValueError as bad:
            span = node.detail.span if node.detail else text.span
            self._problems.append(error("bad-value", span, bad.message, bad.hint, frame.uses))
            return Prose(text, children)

    def _interfaces(self, node: Node, frame: Frame) -> tuple[str, ...] | None:
        if node.name is None:
            return None
        names = (name.strip() for name in self.texts.of_part(node.name, frame).value.split(","))
        return tuple(name for name in names if name.strip("-–—"))

    def _record(self, node: Node, label: Prose, context: Context) -> Record:
        assert node.name is not None
        detail = self.texts.of_part(node.detail, context.frame).value if node.detail else ""
        unit, bounds = values.read_unit_and_bounds(detail)
        name = f"{context.section.name}.{node.label}" if context.frame.uses else node.label
        declaration = Text(node.label, node.name.span, uses=context.frame.uses)
        return Record(name, label.text, declaration, label.children, unit, bounds)

    def _table(self, rows: tuple[Node, ...], frame: Frame) -> Table:
        width = max(len(row.cells) for row in rows)
        if width > limits.TABLE_COLUMNS:
            message = f"the table has more than {limits.TABLE_COLUMNS} columns"
            raise InputError(error("limit", rows[0].span, message, "split it", frame.uses))
        table = []
        for row in rows:
            if len(row.cells) != len(rows[0].cells):
                self._problems.append(
                    Diagnostic(
                        "uneven-table",
                        Severity.WARNING,
                        row.span,
                        f"this row has {len(row.cells)} cells, the first has {len(rows[0].cells)}",
                        "add the missing cells; write `\\|` for a bar inside a cell",
                        frame.uses,
                    )
                )
            cells = [self.texts.of_cell(cell, frame) for cell in row.cells]
            table.append((*cells, *[Text("", row.span)] * (width - len(cells))))
        return Table(tuple(table))


def _continues_table(nodes: tuple[Node, ...], index: int) -> bool:
    """Returns whether this is a row below a row. A blank line ends a table."""
    if not 0 < index < len(nodes):
        return False
    return nodes[index - 1].kind == nodes[index].kind == ROW and "" not in nodes[index].above


def _rows_from(nodes: tuple[Node, ...], start: int) -> tuple[Node, ...]:
    end = start + 1
    while _continues_table(nodes, end):
        end += 1
    return nodes[start:end]


def _state(state: State) -> State:
    if state.aspect != "speed":
        alternatives, addition = values.read_alternatives(state.aspect, state.text.value)
        return State(
            state.aspect, state.text, state.children, alternatives, addition, key=state.key
        )
    bounds, target = values.read_speed(state.text.value)
    children = tuple(
        replace(child, bounds=bounds, unit="km/h")
        if bounds and isinstance(child, Record) and not child.bounds and child.unit in ("", "km/h")
        else child
        for child in state.children
    )
    return replace(state, children=children, bounds=bounds, target=target)
