"""Words for lines that the grammar refuses, or that it reads otherwise than they look."""

import re
from functools import lru_cache

from tcdsl.language import evidence_lines, grammar, keywords
from tcdsl.language.lines import read_keyword, read_line
from tcdsl.language.synonyms import leading_synonym
from tcdsl.language.syntax import (
    ALTERNATIVE,
    ARGUMENT,
    EVIDENCE,
    FILE,
    HEADING,
    ITEM,
    OBSERVATION,
    ROW,
    UNKNOWN,
    Node,
    Part,
)
from tcdsl.model.diagnostic import Diagnostic, Label, Severity, Span, error, warning
from tcdsl.model.spelling import fold, nearest, one_typo_apart

_EXAMPLES = {
    "testcase": "{} DEMO_trip",
    "step": "{} 3",
    "check": "{} DMI",
    "if": "{} BL3",
    "block": "{} NAME",
    "use": "{} NAME",
    "parameter": "{} NAME = 40 s",
    "feature": "{} NAME: label",
    "record": "{} NAME [km/h] max. 160: label",
}
_HINTS_BY_PARENT = {
    FILE: "indent it under the section that it belongs to",
    "testcase": "the header holds fields such as `title: text`",
    "history": "write a row: `| 1.0 | 25.02.2021 | all | First issue |`",
    "protocol": "the protocol holds `record` lines under headings",
    "flow": "the flow holds items such as `1) BTSF.039.1 / 1`",
    "use": "under `use`, write `name = value`; anything else goes level with the `use`",
    OBSERVATION: "the lines under `evidence` all stand level with each other",
    ALTERNATIVE: "the lines under `evidence` all stand level with each other",
    ROW: "a row is one line, and nothing stands under it",
    "parameter": "a parameter's value is text; start the line with `\\` to continue it",
    "feature": "a feature's label is text; start the line with `\\` to continue it",
    ARGUMENT: "a value is text; start the line with `\\` to continue it",
}
_NAMED = {"testcase": "an ID"} | dict.fromkeys(
    ("block", "use", "parameter", "feature", "record"), "a name"
)
# The name ends before a colon, a value, a unit or a bound.
_SPACED_NAME = re.compile(r"\s+([^\s:=\[]+(?:\s+(?!(?i:max|min)\.?\s*[-{0-9])[^\s:=\[]+)+)")
_NOUNS = {ITEM: "an item", ROW: "a table row", HEADING: "a heading", ARGUMENT: "a value"}
_ALL = keywords.spellings({*keywords.SECTIONS.values(), *keywords.FIELDS.values()})
_LONG = [(fold(spelling), spelling) for spelling in _ALL if len(spelling) >= 5]


def refused(node: Node, parents: list[Node], *, after_step: bool = False) -> Diagnostic:
    """Returns the error for a line that the grammar refuses: it is unknown, or misplaced.

    `parents` are the lines that it stands under, from the margin inwards. `after_step` says that
    a step stands above it under the same line.
    """
    holder = FILE
    where = "at the margin"
    related: tuple[Label, ...] = ()
    if parents:
        holder = parents[-1].kind
        where = f"under {_noun(parents[-1])}"
        related = (Label(parents[-1].span, "it stands under this line"),)
    if holder == EVIDENCE:
        return evidence_lines.unknown_line(node, parents[-1])
    if node.kind == UNKNOWN or (node.kind == HEADING and holder == FILE):
        return _unknown(node, holder)
    could_come_first = node.kind in grammar.kinds_inside(tuple(parent.kind for parent in parents))
    if could_come_first and node.kind == "step":
        where = "beside the other lines of this block"
        hint = "put those lines into a step too, or start this step at the left margin"
    elif could_come_first and after_step:
        where = "between the steps of a block"
        hint = "indent it under a step; only `note` and `caution` stand between steps"
    elif could_come_first:
        # It could have come first here, and only checkpoints put an end to that.
        where = "after the checkpoints"
        hint = "indent it under the checkpoints, or move it above them into the description"
    else:
        hint = _where_to_move(node.kind, holder)
    return error("misplaced", node.span, f"{_noun(node)} cannot stand {where}", hint, related)


def _noun(node: Node) -> str:
    return _NOUNS.get(node.kind, f"`{node.lead}`")


def _where_to_move(kind: str, holder: str) -> str:
    places = grammar.parents_of(kind)
    if places == {FILE} or kind == "step":
        return "start it at the left margin; if it is a heading, start it with `\\`"
    if places == {"testcase"}:
        return "indent it under `testcase`, with the other header fields"
    if kind == "check":
        sections = [f"a {keyword}" for keyword in keywords.GERMAN if keyword in places]
        return f"checkpoints stand directly under {' or '.join(sections)}"
    return _HINTS_BY_PARENT.get(holder, "move it, or start the line with `\\` if it is a heading")


def _unknown(node: Node, holder: str) -> Diagnostic:
    assert node.text is not None
    body = node.text.value
    word = re.split(r"[\s:]", body, maxsplit=1)[0]
    if body.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        hint = "keep one side of the conflict and delete the marker lines"
        return error("syntax", node.span, "git left a merge conflict here", hint)
    if problem := _name_with_spaces(word, node.text) or _other_word(node, holder):
        return problem
    if section := keywords.SECTIONS.get(fold(word)):
        example = _EXAMPLES.get(section, "{}").format(word)
        message = f"`{word}` is not followed by what it needs"
        hint = f"write it like this: `{example}`"
        if "NAME" in example and len(body.split()) > 2:
            hint += "; a name has no spaces"
        return error("syntax", node.span, message, hint)
    if fold(word) in keywords.FIELDS:
        hint = f"write `{word}: {body[len(word) :].strip()}`, or start an item with `- `"
        return error("syntax", node.span, f"`{word}` lacks its colon", hint)
    if evidence_lines.read_head(body, node.span):
        hint = "start it at the left margin; if it is an item, start it with `- `"
        return error("syntax", node.span, f"`{word}` is a keyword only at the margin", hint)
    spellings = _ALL + keywords.spellings({EVIDENCE}) if holder == FILE else _ALL
    if known := nearest(word, spellings, 0.75):
        span = node.text.span._replace(length=len(word))
        message = f"`{word}` is not a keyword"
        return error("syntax", span, message, f"did you mean `{known}`?", replacement=known)
    hint = "start an item with `- `, end a heading with `:`, or indent it to continue a text"
    if numbered := re.match(r"([0-9]{1,3})\. ", body):
        hint = f"number an item with a bracket: `{numbered[1]})`"
    elif holder == FILE:
        hint = "a line at the margin starts a section, such as `testcase ID` or `step 1`"
    elif holder in _HINTS_BY_PARENT:
        hint = _HINTS_BY_PARENT[holder]
    return error("syntax", node.span, "this line is no section, field, heading or item", hint)


def _name_with_spaces(word: str, line: Part) -> Diagnostic | None:
    """Returns an error if underscores in its name would make the line a section."""
    section = keywords.SECTIONS.get(fold(word))
    if section not in _NAMED:
        return None
    match = _SPACED_NAME.match(line.value, len(word))
    if match is None:
        return None
    joined = "_".join(match[1].split())
    if not read_keyword(f"{word} {joined}{line.value[match.end() :]}", line.span):
        return None
    span = line.span._replace(column=line.span.column + match.start(1), length=len(match[1]))
    message = f"{_NAMED[section]} has no spaces"
    hint = f"write `{joined}`"
    if section == "testcase":
        title = keywords.spell("title", keywords.language_of(word, section) or "en")
        hint += f"; the wording with spaces goes under `{title}`"
    return error("syntax", span, message, hint, replacement=joined)


def _other_word(node: Node, holder: str) -> Diagnostic | None:
    """Returns an error if the line starts with another word for a keyword that may stand here."""
    assert node.text is not None
    meant = leading_synonym(node.text.value)
    if meant is None or meant.keyword not in grammar.kinds_under(holder):
        return None
    hint = f"did you mean `{meant.spelling}`?"
    if ITEM in grammar.kinds_under(holder):
        hint += " If the line is plain text, start it with `- `"
    rest = node.text.value[len(meant.written) :]
    # After `check`, a sentence would be taken for the name of an interface.
    is_sentence = meant.keyword == "check" and len(rest.strip(": ").split()) > 1
    if is_sentence:
        hint = f"did you mean `{meant.spelling}`? Write it with its interface, and items under it"
    mends = not is_sentence and read_keyword(meant.spelling + rest, node.span)
    span = node.text.span._replace(length=len(meant.written))
    message = f"`{meant.written}` is not a keyword"
    return error("syntax", span, message, hint, replacement=meant.spelling if mends else None)


def swallowed_keyword(body: str, span: Span, holder: str) -> Diagnostic | None:
    """Returns a warning if a continuation would mean something else were it indented less.

    `holder` is the kind of the nearest line around it that is no text.
    """
    if ARGUMENT in grammar.kinds_under(holder):
        node: Node | None = read_line(body, span, holder)
    else:
        node = read_keyword(body, span)
    if node is None:
        return None
    # Within the other sections, the line may have been meant for any level up to a step's.
    if holder not in (FILE, "testcase", "use"):
        holder = "step"
    valid = node.kind in grammar.kinds_under(holder)
    # Sentences begin with "Ablauf" too; no sentence is just "Schritt 4" with no full stop.
    if not valid and node.kind not in ("step", "preconditions", "postconditions"):
        return None
    message = f"`{body}` is read as more of the text above"
    hint = "indent it less if it is a line of its own; start it with `\\` if it is text"
    return warning("swallowed-keyword", span, message, hint)


def typo_in_heading(node: Node) -> Diagnostic | None:
    """Returns a warning if the heading is one typo away from a keyword, and has no backslash."""
    assert node.text is not None
    heading = node.text.value
    if node.lead or (typo := _typo(heading)) is None:
        return None
    word, spelling = typo
    return Diagnostic(
        "keyword-typo",
        Severity.WARNING,
        node.text.span._replace(length=len(word)),
        f"`{heading}:` is read as a heading",
        f"did you mean `{spelling}`? If not, start the line with `\\`",
        replacement=spelling,
    )


@lru_cache(maxsize=4096)
def _typo(heading: str) -> tuple[str, str] | None:
    """Returns the mistyped word and its keyword, or None."""
    for word in (heading, heading.partition(" ")[0]):
        folded = fold(word)
        for keyword, spelling in _LONG:
            if not (
                one_typo_apart(folded, keyword) or one_typo_apart(word.lower(), spelling.lower())
            ):
                continue
            if read_keyword(f"{spelling}{heading[len(word) :]}:", Span("")):
                return word, spelling
    return None
