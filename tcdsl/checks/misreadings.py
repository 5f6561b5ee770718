"""Lines that are read otherwise than their author is likely to mean. The reading itself stays."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tcdsl.checks.registry import Finding, Subject, file_rule, rule
from tcdsl.language import grammar
from tcdsl.language.content import INFORMATIVE
from tcdsl.language.synonyms import leading_synonym
from tcdsl.language.syntax import ITEM, PROSE, Node, Part, SourceFile, descend
from tcdsl.model.content import Branch, Content, Group, Item, OptionalPart, State
from tcdsl.model.diagnostic import Severity
from tcdsl.model.walk import walk

_DOTTED = re.compile(r"([0-9]{1,2}|[a-z])\.\s")
_BRACKETED = re.compile(r"([0-9]{1,2}|[a-z])\)")
# What may follow the phrase where it is a label: `(zur Info) …`, `… for information only (ID)`.
_AFTER_A_LABEL = re.compile(r"(?:\s+only)?(?:\s*[)\]].*|\s*\(.*\)|\W*)", re.I)
# What may follow the words where they are a label: nothing, `DMI`, `(am DMI)` or `: text`.
_AFTER_A_RESULT = re.compile(r"(?:\s+[A-Z]{2,}[A-Z, /]*|\s*\(.*\))?(?:\s*:.*)?", re.S)
# Not `Ein`, which also names a key.
_NEW_SENTENCE = re.compile(r"(?:Der|Die|Das|The)\s+\w")
_CLOSED_QUOTE = re.compile(r"[„“\"][^„“”\"]*[“”\"]|[»«][^»«]*[»«]|[‚‘][^‚‘’]*[‘’]|\([^()]*\)")
_OPENING = re.compile(r"[„“\"»«‚‘(]|(?<!\w)'")


@file_rule("dotted-list", Severity.WARNING)
def dotted_list(document: SourceFile) -> Iterator[Finding]:
    """Lines numbered `1.`, `2.` are no items: they run into the text above, as one paragraph.

    A single line such as "3. Signal" is taken for an ordinal number and is not reported.
    """
    for node in descend(document.nodes):
        is_one_line = not node.continued and not node.children
        if is_one_line or PROSE not in grammar.kinds_under(node.kind):
            continue
        for line, mark in _dotted_in_a_series(node):
            yield Finding(
                line.span._replace(length=len(mark) + 1),
                "this line is no item, so it runs into the text around it",
                "number items with a bracket, as in `1)`; start the line with `\\` if it is text",
                replacement=f"{mark})",
            )


def _dotted_in_a_series(node: Node) -> list[tuple[Part, str]]:
    """Returns the dotted lines under a text whose number follows or leads to a neighbour's."""
    marked: list[tuple[Part | None, str]] = []
    if node.text and (match := _DOTTED.match(node.text.value)):
        marked.append((None, match[1]))
    marked += _dotted_lines(node)
    for child in node.children:
        if child.kind == PROSE:
            marked += _dotted_lines(child)
        elif child.kind == ITEM and (match := _BRACKETED.fullmatch(child.lead)):
            marked.append((None, match[1]))
    found: dict[Part, str] = {}
    for first, second in pairwise(marked):
        if second[1] == _mark_after(first[1]):
            found.update((line, mark) for line, mark in (first, second) if line)
    return list(found.items())


def _dotted_lines(node: Node) -> Iterator[tuple[Part, str]]:
    lines = [line.text for line in node.continued if not line.escaped]
    if node.kind == PROSE and node.text and not node.lead:
        lines.insert(0, node.text)
    for line in lines:
        if match := _DOTTED.match(line.value):
            yield line, match[1]


def _mark_after(mark: str) -> str:
    return str(int(mark) + 1) if mark.isdigit() else chr(ord(mark) + 1)


@rule("heading-for-information", Severity.WARNING)
def heading_for_information(subject: Subject) -> Iterator[Finding]:
    """The heading has "zur Information" or "for information" inside it, so its items get no boxes.

    The words may only say what a display is for. A heading that ends in them, such as
    `RBC (zur Info):`, is taken to be meant that way and is not reported.
    """
    for group, place in subject.placed:
        if not (isinstance(group, Group) and group.informative) or place.informative:
            continue
        if place.part not in ("check", "condition") and not place.optional:
            continue
        heading = group.text.value
        phrase = list(INFORMATIVE.finditer(heading))[-1]
        if _AFTER_A_LABEL.fullmatch(heading, phrase.end()):
            continue
        below = walk(group.children, place)
        if not any(isinstance(line, Item | State) and not at.informative for line, at in below):
            continue
        if phrase[0].lower().startswith("zur"):
            reworded, label = f"{phrase[0][:3]} Unterrichtung", "(zur Info)"
        else:
            reworded, label = f"{phrase[0][:3]} the information", "(for information)"
        span = group.text.locate(phrase.start(), len(phrase[0]))
        yield Finding(
            span,
            f"`{phrase[0]}` in this heading leaves the lines under it without boxes",
            f"write `{reworded}` if they are to be checked; if not, end the heading with `{label}`",
            group.text.uses,
            reworded if span.length == len(phrase[0]) else None,
        )


@rule("result-as-action", Severity.WARNING, needs_intact=True)
def result_as_action(subject: Subject) -> Iterator[Finding]:
    """The step has an "Expected result:" or the like, but no `check`, so nothing in it gets a box.

    The lines are printed among the actions, and no scenario asserts them.
    """
    for step in subject.case.steps:
        if step.checks:
            continue
        for line in _outside_information(step.description):
            meant = leading_synonym(line.text.value)
            if meant is None or meant.keyword != "check":
                continue
            rest = line.text.value[len(meant.written) :]
            is_label = isinstance(line, Group) or ":" in rest
            if is_label and _AFTER_A_RESULT.fullmatch(rest):
                yield Finding(
                    line.text.locate(0, len(meant.written)),
                    f"`{meant.written}` is no keyword, so what follows is read as actions",
                    f"to give it boxes, write `{meant.spelling} DMI` or another interface,"
                    " with the items under it",
                    line.text.uses,
                )


def _outside_information(content: Content) -> Iterator[Group | Item]:
    """Returns the headings and items that could have been checkpoints."""
    for element in content:
        if isinstance(element, Group) and element.informative:
            continue
        if isinstance(element, Group | Item):
            yield element
        if isinstance(element, Group | Branch | OptionalPart):
            yield from _outside_information(element.children)


@file_rule("missing-dash", Severity.WARNING)
def missing_dash(document: SourceFile) -> Iterator[Finding]:
    """The line reads like an item of its own, but has no dash, so it runs into the item above.

    It is reported if it starts with a capital "Der", "Die", "Das" or "The" although no sentence
    has ended and no quotation is open. Any other line without a dash joins the text above unreported.
    """
    for node in descend(document.nodes):
        if not node.continued or node.kind != ITEM or node.text is None:
            continue
        before = node.text.value
        for line in node.continued:
            is_joined = not line.escaped and "" not in line.above
            if is_joined and _NEW_SENTENCE.match(line.text.value) and _is_mid_sentence(before):
                yield Finding(
                    line.text.span,
                    "this line has no dash, so it is read as more of the item above",
                    "start it with `- `, level with that item; or with `\\` if it is more of its text",
                )
            before += f" {line.text.value}"


def _is_mid_sentence(text: str) -> bool:
    """Returns whether the text ends with no punctuation, outside quotation marks and brackets."""
    if _OPENING.search(_CLOSED_QUOTE.sub("", text)):
        return False
    return text.rstrip('“”"«»‘’) ')[-1:].isalnum()
