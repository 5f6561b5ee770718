"""What a column head or a label means."""

import re
import tomllib
from enum import StrEnum
from functools import cache, lru_cache
from importlib.resources import files

from tcdsl.importer.recognition.labels import plain
from tcdsl.model.spelling import fold, nearest


class Role(StrEnum):
    NUMBER = "number"
    ACTION = "action"
    EXPECTED = "expected"
    DATA = "data"
    REQUIREMENT = "requirement"
    INTERFACE = "interface"
    REMARK = "remark"
    OUTCOME = "outcome"
    """What an earlier run gave."""
    TYPE = "type"
    ID = "id"
    TITLE = "title"
    GOAL = "goal"
    PRECONDITIONS = "preconditions"
    POSTCONDITIONS = "postconditions"
    AUTHOR = "author"
    VERSION = "version"
    REFERENCE = "reference"
    NOTE = "note"
    TODO = "todo"
    STEP = "step"
    SERIAL = "serial"
    CASE = "case"
    DESCRIPTION = "description"
    INPUT = "input"
    RESULT = "result"


AMBIGUOUS = (Role.STEP, Role.SERIAL, Role.CASE, Role.DESCRIPTION, Role.INPUT, Role.RESULT)
"""Words with two meanings, such as `Step` for the number or the action."""
LONGEST_HEAD = 90


def key_of(text: str) -> str:
    """The same for all spellings of a head."""
    return plain(re.sub(r"[#№]", "no", text))


@cache
def _synonyms() -> dict[str, dict[str, list[str]]]:
    data = tomllib.loads(files(__package__).joinpath("synonyms.toml").read_text(encoding="utf-8"))
    return {
        part: {name: [word.strip() for word in words.split(",")] for name, words in lists.items()}
        for part, lists in data.items()
    }


@cache
def _roles() -> dict[str, Role]:
    lists = _synonyms()["roles"]
    return {key_of(word): Role(name) for name, words in lists.items() for word in words}


def all_spellings() -> list[str]:
    """Of heads and labels, and of the words that may stand in or for them."""
    lists = [*_synonyms()["roles"].values()]
    lists += (_synonyms()["words"][name] for name in ("checking", "acting", "filler", "sheet"))
    return [spelling for spellings in lists for spelling in spellings]


@cache
def words(name: str) -> frozenset[str]:
    return frozenset(map(key_of, _synonyms()["words"][name]))


@lru_cache(maxsize=4096)
def listed_role(text: str) -> Role | None:
    """The role of a listed spelling, also with an addition in brackets or after a slash."""
    if len(text) > LONGEST_HEAD:
        return None
    bare = re.sub(r"\(.*?\)|\[.*?\]", "", text)
    for spelling in (text, bare):
        if role := _roles().get(key_of(spelling)):
            return role
    if role := _role_of_core(bare):
        return role
    parts = [_roles().get(key_of(part)) for part in bare.split("/")]
    if Role.EXPECTED in parts and Role.OUTCOME not in parts:
        return Role.EXPECTED
    return parts[0]


def says_more(label: str) -> bool:
    """Whether a listed label has unknown words in brackets or behind a slash."""
    if listed_role(label) is None or key_of(label) in _roles():
        return False
    parts = filter(key_of, re.split(r"[()\[\]/]", re.sub(r"\((?:s|e|n|en|se)\)", "", label)))
    return not all(listed_role(part) or key_of(part) in words("verdict") for part in parts)


def _role_of_core(text: str) -> Role | None:
    """`Expected test results` and `Testvorbedingung` mean what they do without the `test`."""
    found = re.findall(r"[^\W_]+|#", fold(text))
    core = key_of(" ".join(word for word in found if word not in words("filler")))
    bare = re.sub("^(?:testfall|test|pruef)", "", core)
    for key in (core, bare, f"{bare}s", bare.removesuffix("s")):
        if len(key) > 3 and (role := _roles().get(key)):
            return role
    return None


@lru_cache(maxsize=4096)
def likely_role(text: str) -> Role | None:
    """The role of a head that is misspelt, or has a telling word in it."""
    found = re.findall(r"[^\W_]+", fold(text))
    if len(text) > LONGEST_HEAD or len(found) > 7:
        return None
    found += [re.sub("^(?:testfall|test|pruef|system|benutzer)", "", word) for word in found]
    for name, stems in _synonyms()["stems"].items():
        if any(word.startswith(tuple(map(fold, stems))) for word in found):
            return Role(name)
    if 8 <= len(key_of(text)) <= 30:
        return _roles().get(nearest(key_of(text), _roles(), 0.9) or "")
    return None


def language_of(text: str) -> str:
    found = re.findall(r"[^\W_]+", fold(text))
    german = sum(word in words("german") for word in found)
    english = sum(word in words("english") for word in found)
    return "de" if german > english else "en"
