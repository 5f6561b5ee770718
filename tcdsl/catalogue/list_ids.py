"""What the IDs of a list look like, and the heads of the columns that hold them."""

import re
from collections.abc import Sequence

from tcdsl.model.spelling import fold

RUNNING_NUMBERS = ("nummer", "nr", "number", "no", "lfdnr", "lfdnummer", "laufendenummer", "lfd")
_REQUIREMENT = (
    "(anf|anfo|anford|anforderungs?|anforderungen|req|requ|reqt|rq|requirements?|obj|object|objekt"
    "|btsf|lh|ph|lastenheft|pflichtenheft|doors)"
)
_KEY = "(id|idnr|kennung|kennzeichen|identifier|key|schluessel|nr|nummer|no|number)"
_KNOWN_HEAD = re.compile(f"{_REQUIREMENT}+{_KEY}|{_KEY}(der|of)?{_REQUIREMENT}|id(nr|nummer|no)")
_OF_SOMETHING_ELSE = re.compile(
    r"test|pruef|parent|eltern|quell|source|do[ck]ument|link|verweis|aenderung|change|ticket"
    r"|\b(tc|tf|cr|alte?|old)\b"
)
_LETTERED = re.compile(r"(?![Vv][0-9])[A-ZÄÖÜ][\w.\-\u2010-\u2015\u2212/]*[0-9][a-z]?")
_SECTION = re.compile(r"(?![0-9]+\.[0-9]+\.20[0-9]{2}$)[0-9]+(\.[0-9]+){2,}")
_ODD_DASH = re.compile(" ?[\u2010-\u2015\u2212\ufe63\uff0d] ?")


def is_known_id_head(name: str) -> bool:
    """For `plain` names, such as those of `Anf.-ID`, `Req. No.` and `ID der Anforderung`."""
    return bool(_KNOWN_HEAD.fullmatch(name))


def may_be_id_head(head: str) -> bool:
    """`Kunden-ID` may name the requirement; `Testfall-ID` and `valid` do not."""
    words = fold(re.sub(r"(?<=[a-z])(?=I[Dd]\b)|_", " ", head[:80]))
    if len(words.split()) > 3 or re.search(r"[0-9;,|\t]", words):
        return False
    has_key = re.search(r"\bid\b|(?<!er)kennung\b", words)
    return bool(has_key) and not _OF_SOMETHING_ELSE.search(words)


def is_formed_id(text: str) -> bool:
    """`N-1`, `SRS12` or `3.1.2`, but no plain number, day or version."""
    return len(text) <= 80 and bool(_LETTERED.fullmatch(text) or _SECTION.fullmatch(text))


def are_running_numbers(texts: Sequence[str]) -> bool:
    return 2 * sum(text.rstrip(".").isdigit() for text in texts) > len(texts)


def are_ids(texts: Sequence[str]) -> bool:
    """A column of levels or baselines repeats its values."""
    return 2 * len(set(filter(is_formed_id, texts))) > len(texts)


def stem_of(id: str) -> str:
    """What stands before its first digit."""
    return re.split("[0-9]", id, maxsplit=1)[0]


def with_hyphens(id: str) -> str:
    return _ODD_DASH.sub("-", id)
