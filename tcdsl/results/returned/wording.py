"""Compares what a returned form says with what its blank said, whatever the format."""

import base64
import json
import re
import zlib
from typing import Any

from tcdsl.catalogue.sheets import cell_text
from tcdsl.model import limits
from tcdsl.results.returned.additions import Addition, AdditionKind


def plain(text: str) -> str:
    """Without what a save in another program may change: spacing and the kind of hyphen."""
    return re.sub("[\u2010\u2011]", "-", " ".join(cell_text(text).split()))


def difference(was: str, text: str, step: str = "", place: str = "") -> list[Addition]:
    """The addition that `text` is where the blank had `was`; none if both read the same."""
    if plain(text) == plain(was):
        return []
    if not plain(text):
        return [Addition(AdditionKind.REMOVED, was, step, place, was)]
    return [Addition(AdditionKind.TEXT, text, step, place, was)]


def pack_wording(wording: object) -> str:
    """Any JSON value, as ASCII that no office program has a reason to change."""
    data = json.dumps(wording, ensure_ascii=False, separators=(",", ":")).encode()
    return base64.b64encode(zlib.compress(data)).decode()


def unpack_wording(packed: str) -> Any:
    """Raises ValueError if the text is not whole."""
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(packed), limits.DOCUMENT_BYTES)
        if not unpacker.eof:
            raise ValueError("it is damaged")
        return json.loads(data)
    except (zlib.error, RecursionError):
        raise ValueError("it is damaged") from None
