"""Resolves the fields under `testcase`, and the history."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar, cast

from tcdsl.language import keywords, values
from tcdsl.language.content import ContentResolver, Context, Section
from tcdsl.language.synonyms import synonym
from tcdsl.language.syntax import CUSTOM, Node
from tcdsl.language.texts import Frame
from tcdsl.model.case import Figure, HeaderField, Image, Revision, Status
from tcdsl.model.content import Condition, Prose, Remark
from tcdsl.model.diagnostic import InputError, Label, error
from tcdsl.model.header_fields import HEADER_FIELDS, Shape
from tcdsl.model.spelling import fold, nearest, suggestion
from tcdsl.model.text import Piece, Text

T = TypeVar("T")

ImageSource = Callable[[Text], Image]
"""Gives the image that a `figure` names, or raises InputError."""


@dataclass(slots=True)
class Header:
    single: dict[str, Text] = field(default_factory=dict)
    fields: list[HeaderField] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    not_for: list[Condition] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


class HeaderResolver:
    def __init__(
        self, resolver: ContentResolver, custom_fields: tuple[str, ...], images: ImageSource
    ) -> None:
        self._resolver = resolver
        self._texts = resolver.texts
        self._problems = resolver.texts.problems
        self._custom = {fold(name): name for name in custom_fields}
        self._images = images

    def header(self, testcase: Node) -> Header:
        header = Header()
        context = Context(Section("head", "header"), Frame())
        for node in testcase.children:
            if node.kind in ("note", "caution"):
                header.remarks += cast(tuple[Remark], self._resolver.content((node,), context))
            elif node.kind == CUSTOM:
                text = self._texts.of(node, context.frame)
                value = Prose(text, self._resolver.content(node.children, context))
                self._add_custom(node, value, header)
            else:
                self._add_field(node, context, header)
        return header

    def read(self, reader: Callable[[str], T], text: Text | None) -> T | None:
        """The value of a field, or None where it is absent or wrong."""
        try:
            return reader(text.value) if text else None
        except values.BadValueError as bad:
            assert text is not None
            self._problems.append(error("bad-value", text.span, bad.message, bad.hint))
            return None

    def history(self, section: Node | None) -> tuple[Revision, ...]:
        revisions = []
        for row in section.children if section else ():
            if len(row.cells) != 4:
                message = f"a row of the history has four cells, not {len(row.cells)}"
                hint = "write `| version | date | steps | change |`; the date may be empty"
                self._problems.append(error("bad-value", row.span, message, hint))
                continue
            version, day, steps, change = (self._texts.of_cell(c, Frame()) for c in row.cells)
            date = self.read(values.read_date, day)
            if number := self.read(values.read_version, version):
                revisions.append(Revision(number, date, steps, change, version.span))
        return tuple(revisions)

    def _add_field(self, node: Node, context: Context, header: Header) -> None:
        definition = HEADER_FIELDS[node.kind]
        text = self._texts.of(node, context.frame)
        if definition.shape is not Shape.PROSE and node.children:
            message = f"nothing but text can stand under `{node.lead}`"
            hint = "start the line with `\\` if it continues the text"
            self._problems.append(error("misplaced", node.children[0].span, message, hint))
        value = Prose(text, self._resolver.content(node.children, context))
        if definition.shape is Shape.SINGLE:
            self._once(node, text, header)
        if not definition.interpreted:
            header.fields.append(HeaderField(node.kind, value))
        elif node.kind == "figure":
            header.figures.append(self._figure(text))
        elif node.kind == "not-for":
            for name in re.finditer(r"[^,\s]+", text.value):
                span = text.locate(name.start(), len(name[0]))
                header.not_for.append(self._resolver.condition(name[0], span, True, Frame()))
        elif definition.shape is not Shape.SINGLE:
            raise NotImplementedError(f"nothing interprets the header field {node.kind}")

    def _once(self, node: Node, text: Text, header: Header) -> None:
        first = header.single.setdefault(node.kind, text)
        if first is not text:
            related = (Label(first.span, "first here"),)
            message = f"`{node.lead}` appears twice"
            self._problems.append(error("duplicate-field", node.span, message, "keep one", related))

    def _add_custom(self, node: Node, value: Prose, header: Header) -> None:
        if name := self._custom.get(fold(" ".join(node.label.split()))):
            header.fields.append(HeaderField(name, value, custom=True))
            return
        fields = keywords.HEADER | {"note", "caution"}
        near = nearest(node.label, [*keywords.spellings(fields), *self._custom.values()], 0.7)
        declare = "declare it under `fields` in tcdsl.toml"
        hint = f"did you mean `{near}`?" if near else declare
        if meant := synonym(node.label):
            if meant.keyword in fields:
                near = meant.spelling
                hint = f"did you mean `{near}`? If not, {declare}"
            elif meant.keyword in ("preconditions", "postconditions", "history"):
                near = None
                hint = f"did you mean `{meant.spelling}`, at the left margin? If not, {declare}"
        message = f"`{node.label}` is not a header field"
        self._problems.append(error("unknown-field", node.label_span, message, hint, (), near))

    def _figure(self, text: Text) -> Figure:
        name, _, caption = (part.strip() for part in text.value.partition("|"))
        file = Text(name, text.locate(0, len(name)))
        try:
            image = self._images(file)
        except InputError as failure:
            self._problems += failure.diagnostics
            image = None
        return Figure(file, _tail(text, len(text.value) - len(caption)), image)


def _tail(text: Text, start: int) -> Text:
    span = text.locate(start, len(text.value))
    pieces = [Piece(p.offset - start, p.span) for p in text.pieces if p.offset > start]
    return Text(
        text.value[start:],
        span,
        (Piece(0, span), *pieces),
        references=tuple(
            r._replace(start=r.start - start) for r in text.references if r.start >= start
        ),
        mentions=tuple(
            m._replace(start=m.start - start) for m in text.mentions if m.start >= start
        ),
    )


def read_status(text: str) -> Status:
    if status := keywords.STATUSES.get(fold(text)):
        return cast(Status, status)
    known = keywords.spellings(set(keywords.STATUSES.values()))
    hint = suggestion(text, known) or "write `draft`, `released` or `withdrawn`"
    raise values.BadValueError(f"`{text}` is not a status", hint)
