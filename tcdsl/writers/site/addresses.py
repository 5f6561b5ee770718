"""Where each page lies. A name that a file system could confuse with another gets a hash."""

import hashlib
import re
from collections.abc import Iterable
from urllib.parse import quote

from markupsafe import Markup, escape

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.trace.usage import Definition


def _hashed(name: str, apart: str) -> str:
    readable = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:60]
    return f"{readable}-{hashlib.sha256(apart.encode()).hexdigest()[:8]}"


def case_page(id: str) -> str:
    return f"cases/{id}.html"


def requirement_page(id: str) -> str:
    plain = re.fullmatch(r"(?!(?:CON|PRN|AUX|NUL|COM.|LPT.)\b)[A-Z][A-Z0-9._-]{0,80}", id)
    return f"requirements/{id if plain else _hashed(id, id)}.html"


def definition_page(definition: Definition) -> str:
    return f"{definition.kind}s/{_hashed(definition.name, definition.file + definition.name)}.html"


def address(page: str, step: str = "") -> str:
    anchor = step if step in ("", PRECONDITIONS, POSTCONDITIONS) else f"step-{step}"
    return quote(page) + (f"#{anchor}" if anchor else "")


class Linker:
    """Makes a link of each of these requirement IDs in a text."""

    def __init__(self, ids: Iterable[str]) -> None:
        either = "|".join(map(re.escape, sorted(ids, key=lambda id: (-len(id), id))))
        self._pattern = re.compile(rf"(?<!\w)({either})(?!\w|\.[0-9])") if either else None

    def __call__(self, text: str) -> Markup:
        parts = self._pattern.split(text) if self._pattern else [text]
        if len(parts) == 1:
            return escape(text)
        link = Markup('<a href="../{}">{}</a>')
        return Markup().join(
            link.format(address(requirement_page(part)), part) if index % 2 else part
            for index, part in enumerate(parts)
        )
