"""TOML files that tcdsl writes and people only read. A checksum shows an edit by hand.

It is no signature: it guards against a slip or a shortcut, not against a forger.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from tcdsl.catalogue.toml_file import Table, read_toml


def dump_with_checksum(values: Mapping[str, Any]) -> bytes:
    import tomli_w

    # Over the values as they are read back, so that line ends and layout play no part.
    read_back = read_toml(tomli_w.dumps(values).encode(), "", versioned=False).values
    stored = {**read_back, "checksum": _checksum(read_back)}
    return tomli_w.dumps(stored, multiline_strings=True).encode()


def has_right_checksum(top: Table) -> bool:
    values = {key: value for key, value in top.values.items() if key != "checksum"}
    return top.text("checksum") == _checksum(values)


def _checksum(values: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()
