"""A draft as `.tc` text. Whatever the source's words are, they are read back as those words."""

import re
import textwrap
from collections.abc import Iterator

from tcdsl.importer.recognition.draft import TODO, Draft, Entry
from tcdsl.language import keywords
from tcdsl.language.lines import read_detail, read_keyword, read_line
from tcdsl.language.syntax import HEADING
from tcdsl.language.syntax_errors import typo_in_heading
from tcdsl.model.diagnostic import Span

_WIDTH = 100
_NOWHERE = Span("")


def write_draft(draft: Draft) -> str:
    features = [Entry("feature", label, name) for label, name in draft.features.items()]
    after = sum(section.kind == "history" for section in draft.sections[:1])
    sections = [draft.header, *draft.sections[:after], *features, *draft.sections[after:]]
    parts = ("\n".join(_lines(section, "", draft.language)) for section in sections)
    return "\n\n".join(parts) + "\n"


def comment(what: str, text: str = "", indent: str = "") -> Iterator[str]:
    whole = " ".join(f"TODO {what}: {text}".split())
    if not text:
        whole = whole.removesuffix(":")
    return (f"{indent}# {line}" for line in _wrapped(whole, _WIDTH - len(indent) - 2))


def _wrapped(text: str, width: int) -> list[str]:
    """A reference stays on one line with its position."""
    tied = re.sub(r"(?<=[0-9]) ?/ ?(?=[0-9])", lambda slash: slash[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(tied, max(width, 40), break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines] or [""]


def _braced(text: str) -> str:
    """With `{` doubled, and each `}` that is its partner."""
    opened, out = 0, []
    for char in text:
        doubled = char == "{" or (char == "}" and opened > 0)
        if char == "{":
            opened += 1
        elif doubled:
            opened -= 1
        out.append(char * 2 if doubled else char)
    return "".join(out)


def _lines(entry: Entry, indent: str, language: str) -> Iterator[str]:
    for doubt in dict.fromkeys(entry.doubts):
        yield from comment("check", doubt, indent)
    if entry.kind == TODO:
        yield from comment(entry.name, entry.text, indent)
        return
    yield from _own_lines(entry, indent, language)
    for child in entry.children:
        yield from _lines(child, indent + "  ", language)


def _own_lines(entry: Entry, indent: str, language: str) -> Iterator[str]:
    kind, text = entry.kind, _braced(entry.text)
    if kind == "row":
        yield (
            f"{indent}| "
            + " | ".join(" ".join(_braced(c).replace("|", "\\|").split()) for c in entry.cells)
            + " |"
        )
    elif kind == "heading":
        line = " ".join(text.split()) + ":"
        node = read_line(line, _NOWHERE, "step")
        misread = node.kind != HEADING or line[0] in "#\\" or typo_in_heading(node)
        if misread:
            line = "\\" + line
        yield indent + line
    elif kind == "prose":
        yield from _text("", text, indent, "")
    elif kind == "item":
        yield from _text(f"{entry.name} ", text, indent, "  ")
    elif kind in keywords.FIELDS.values():
        yield from _text(f"{keywords.spell(kind, language)}: ", text, indent, "  ")
    elif kind in ("record", "feature"):
        yield from _text(f"{keywords.spell(kind, language)} {entry.name}: ", text, indent, "  ")
    else:
        words = (
            keywords.spell(kind, language),
            entry.text and keywords.spell(entry.text, language),
            _braced(entry.name),
        )
        yield indent + " ".join(" ".join(words).split())


def _text(lead: str, text: str, indent: str, deeper: str) -> Iterator[str]:
    for number, paragraph in enumerate(text.split("\n")):
        if number > 0:
            yield ""
            lead = ""
        for index, line in enumerate(_wrapped(lead + paragraph, _WIDTH - len(indent) - 2)):
            if lead and not index:
                yield indent + line
            elif line:
                misread = (
                    line[0] in "#\\" or read_detail(line, _NOWHERE) or read_keyword(line, _NOWHERE)
                )
                escape = "\\" if misread else ""
                yield indent + deeper + escape + line
