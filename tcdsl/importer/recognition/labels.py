"""The labels by which the form is recognised: our own, and those of `synonyms.toml`."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from tcdsl.importer.sources.cells import BLANK, BOX
from tcdsl.language.keywords import LANGUAGES
from tcdsl.language.lines import BULLETS
from tcdsl.model.header_fields import PRINTED_FIELDS
from tcdsl.model.keys import PROTOCOL, STANDARD_FIELDS
from tcdsl.model.spelling import fold, nearest
from tcdsl.resources import TEMPLATES

_EMPTY = re.compile(rf"[-–—−{BULLETS}{BOX}{BLANK}_\s]*|/|\./\.|-/-|\.{{3,}}")

HEADER = PRINTED_FIELDS
SECTIONS = (
    "form-title",
    "history",
    "preconditions",
    "procedure",
    "postconditions",
    "result",
    "protocol",
    "closing",
    "references",
)
STATES = ("level", "mode", "speed", "train-speed")
CONDITIONS = (*STATES, "further-preconditions", "further-postconditions")
COLUMNS = ("step", "description", "interface", "checkpoints", "verdict")
HISTORY_COLUMNS = ("version", "history-date", "step", "change")
GROUPS = (
    *(f"protocol-{name}" for name in PROTOCOL),
    "protocol-further",
    "field-remarks",
    "field-trackside",
    "signatures",
)
FIELDS = tuple(f"field-{name}" for name in STANDARD_FIELDS)
ANSWERS = ("ok", "nok", "okmb", "okmb-meaning", "skipped", "verdict")
STOCK = (
    *ANSWERS,
    "legend",
    "continues",
    "trackside-when",
    "signers",
    "clock",
    "none",
    "draft",
    "withdrawn",
)
"""What the form prints whatever the case is."""
FURNITURE = ("form-title", "testcase", "draft", "withdrawn", "released", "page", "of")
"""What a form prints in its header and footer."""
LINK_KINDS = ("general", "tested", "partly", "mentioned")
_OTHERS = (
    "step-time",
    "step-remark",
    "seen",
    "unseen",
    "na",
    "note",
    "caution",
    "optional",
    "only",
    "not-with",
    "continued",
    "flow",
    "or",
    "page",
    "of",
    "fingerprint",
    "general",
    "tested",
    "partly",
    "mentioned",
    "min",
    "max",
    "released",
    "testcase",
)


@cache
def _table() -> dict[str, dict[str, list[str]]]:
    table = tomllib.loads(files(__package__).joinpath("synonyms.toml").read_text(encoding="utf-8"))
    used = {
        *HEADER,
        *SECTIONS,
        *CONDITIONS,
        *COLUMNS,
        *HISTORY_COLUMNS,
        *GROUPS,
        *FIELDS,
        *STOCK,
        *_OTHERS,
    }
    for language in LANGUAGES:
        own = tomllib.loads((TEMPLATES / f"labels/{language}.toml").read_text(encoding="utf-8"))
        for key in used:
            table[language].setdefault(key, []).extend(part.strip() for part in own[key].split("|"))
    return table


def plain(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))


def spellings(*keys: str) -> list[str]:
    found = {word for words in _table().values() for key in keys for word in words.get(key, ())}
    return sorted(found, key=lambda word: (-len(word), word))


def all_spellings() -> list[str]:
    return spellings(*(key for words in _table().values() for key in words))


@cache
def pattern(*keys: str) -> str:
    """Matches any of their spellings, with any spaces, and with or without hyphens."""
    parts = (re.findall(r"\w+|\S", word) for word in spellings(*keys))
    words = (r"\s*".join("-?" if part == "-" else re.escape(part) for part in own) for own in parts)
    return f"(?i:{'|'.join(words)})"


@cache
def _keys(keys: tuple[str, ...]) -> dict[str, str]:
    return {plain(word): key for key in reversed(keys) for word in spellings(key)}


def key_of(text: str, keys: tuple[str, ...], *, exactly: bool = False) -> str | None:
    """A long label is known with a slip of the keyboard or the scanner, too."""
    known, word = _keys(keys), plain(text[:200])
    # With a number it is no slip, but something else, such as a line of the contents.
    if word in known or exactly or word[-1:].isdigit() or not 9 <= len(word) <= 100:
        return known.get(word)
    # Nor is a further word a slip, and it would be used up with the label.
    alike = (label for label in known if len(word) - len(label) <= 1)
    return known.get(nearest(word, alike, 0.9) or "")


def is_stock(text: str, keys: tuple[str, ...] = STOCK) -> bool:
    """Whether nothing is left of it without those labels."""
    return not plain(re.sub(rf"(?<!\w){pattern(*keys)}(?!\w)", "", text))


def is_nothing(text: str) -> bool:
    """Whether it only says that a cell is empty. Other signs, such as `""` or `*`, may be values."""
    return bool(_EMPTY.fullmatch(text)) or key_of(text, ("none",), exactly=True) is not None


def is_remark(text: str) -> bool:
    """Whether it begins with the label of a note or a caution."""
    return re.match(rf"\W*{pattern('note', 'caution')}\s*:", text) is not None


def page_number() -> str:
    return rf"\b{pattern('page')}\s*\d*\s*(?:{pattern('of')}|/)\s*\d+"


def language_of(texts: Iterable[str]) -> str:
    found = set(map(plain, texts))
    return max(
        LANGUAGES,
        key=lambda x: len(found & {plain(w) for words in _table()[x].values() for w in words}),
    )
