"""`summary.json`: what the dossier claims, and what it was written from."""

import json
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from tcdsl.catalogue.files import read_limited
from tcdsl.catalogue.git_state import GitState, TreeState
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.results.package.layout import Reference

FORMAT = 1
_Value = TypeVar("_Value")

Statuses = dict[str, dict[str, str]]
"""Under `cases`, `runs`, `requirements`, `deviations` and `types`, the status of each by its ID."""


@dataclass(frozen=True, slots=True)
class Summary:
    tool: str
    """The version of tcdsl."""
    campaign: str
    day: date
    git: GitState
    deleted: list[str]
    statuses: Statuses
    files: dict[str, str]
    """The SHA-256 of every other file but SHA256SUMS, by its path in the package."""
    referenced: dict[str, Reference]
    """By their name in the campaign's folder of results."""
    strays: tuple[str, ...] = ()
    """The runs that belonged to no campaign, and so are not in the package."""


def dump_summary(summary: Summary) -> bytes:
    values = {
        "format": FORMAT,
        "tcdsl": summary.tool,
        "campaign": summary.campaign,
        "date": summary.day.isoformat(),
        "git": asdict(summary.git),
        "deleted": summary.deleted,
        "strays": summary.strays,
        "statuses": summary.statuses,
        "files": dict(sorted(summary.files.items())),
        "referenced": {name: file._asdict() for name, file in sorted(summary.referenced.items())},
    }
    return json.dumps(values, indent=2).encode() + b"\n"


def load_summary(file: Path) -> Summary:
    """Raises InputError."""
    at = Span(str(file))
    try:
        values = json.loads(read_limited(file, limits.DOCUMENT_BYTES, at))
        if values["format"] > FORMAT:
            message = "this package was written by a newer tcdsl"
            raise InputError(error("package", at, message, "update tcdsl"))
        return _summary(values)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(
            error("package", at, "this is not a summary as `report` writes it")
        ) from None


def _summary(values: dict[str, Any]) -> Summary:
    git = _texts(values["git"])
    return Summary(
        _of(str, values["tcdsl"]),
        _of(str, values["campaign"]),
        date.fromisoformat(values["date"]),
        GitState(git["commit"], TreeState(git["tree"]), git["detail"]),
        [_of(str, name) for name in _of(list, values["deleted"])],
        {kind: _texts(statuses) for kind, statuses in values["statuses"].items()},
        _texts(values["files"]),
        {
            name: Reference(_of(int, file["size"]), _of(str, file["sha256"]))
            for name, file in values["referenced"].items()
        },
        tuple(_of(str, run) for run in _of(list, values["strays"])),
    )


def _texts(table: dict[str, Any]) -> dict[str, str]:
    return {key: _of(str, value) for key, value in table.items()}


def _of(kind: type[_Value], value: object) -> _Value:
    if not isinstance(value, kind):
        raise TypeError(value)
    return value
