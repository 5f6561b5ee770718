"""Resolves the steps of a case: a step that uses a block of steps becomes 3.1, 3.2 and so on."""

from typing import cast

from tcdsl.language.content import ContentResolver, Context, Section
from tcdsl.language.step_mentions import canonical_number, numbers_of_steps
from tcdsl.language.syntax import Node
from tcdsl.language.texts import Frame
from tcdsl.model.case import Step
from tcdsl.model.content import Remark
from tcdsl.model.diagnostic import InputError, Label, error
from tcdsl.model.keys import step_key

_LONGEST_NUMBER = 21
"""As long as a written number can be. The keys made of it must fit a Word bookmark."""


class ProcedureResolver:
    def __init__(self, contents: ContentResolver) -> None:
        self._contents = contents
        self._problems = contents.texts.problems

    def rows(self, nodes: tuple[Node, ...], frame: Frame) -> list[Step | Remark]:
        """Returns the steps among a file's or a block's lines, and the remarks between them."""
        rows: list[Step | Remark] = []
        seen: dict[str, Node] = {}
        for node in nodes:
            if node.kind == "step":
                number = frame.step_prefix + canonical_number(node.label)
                first = seen.setdefault(number, node)
                if first is node or self._is_left_to_the_rule(first, node, frame):
                    rows += self._steps(node, number, frame)
                else:
                    self._report_duplicate(first, node, frame)
            elif node.kind in ("note", "caution"):
                remark = self._contents.content((node,), Context(Section(), frame))
                rows += cast(tuple[Remark], remark)
        return rows

    def _steps(self, step: Node, number: str, frame: Frame) -> list[Step | Remark]:
        if len(number) > _LONGEST_NUMBER:
            message = f"the step number {number} is longer than {_LONGEST_NUMBER} characters"
            hint = "use fewer blocks inside each other, or shorter numbers"
            raise InputError(error("limit", step.span, message, hint, frame.uses))
        if self._stands_for_steps(step):
            return self._rows_of_block(step.children[0], number, frame)
        description, checks = self._contents.body(step, Section(step_key(number), number), frame)
        return [Step(number, description, checks, step.span, frame.uses)]

    def _rows_of_block(self, use: Node, number: str, outer: Frame) -> list[Step | Remark]:
        with self._contents.opened_block(use, outer) as opened:
            if opened is None:
                return []
            block, frame = opened
            with self._contents.within_limits(block.children, frame):
                frame.block_steps = numbers_of_steps(block.children)
                if not frame.block_steps:
                    return self._rows_of_block(block.children[0], number, frame)
                frame.step_prefix = f"{number}."
                return self.rows(block.children, frame)

    def _stands_for_steps(self, holder: Node) -> bool:
        """Returns whether all it holds is a `use` of a block that has steps, or stands for some."""
        blocks = self._contents.texts.scope.definitions["block"]
        passed: set[str] = set()
        while holder.holds_only_a_use:
            name = holder.children[0].label
            if name in passed or name not in blocks:
                return False
            passed.add(name)
            holder = blocks[name]
            if numbers_of_steps(holder.children):
                return True
        return False

    def _is_left_to_the_rule(self, first: Node, second: Node, frame: Frame) -> bool:
        """`duplicate-step` sees the flat case, which no longer shows what a block has written."""
        return not (frame.uses or self._stands_for_steps(first) or self._stands_for_steps(second))

    def _report_duplicate(self, first: Node, second: Node, frame: Frame) -> None:
        message = f"step {canonical_number(second.label)} appears twice"
        related = (Label(first.span, "first here"), *frame.uses)
        hint = "give each its own number"
        self._problems.append(error("duplicate-step", second.span, message, hint, related))
