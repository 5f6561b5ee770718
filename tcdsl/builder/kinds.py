"""The kinds of output that `--only` can name."""

from collections.abc import Iterable

from tcdsl.model.diagnostic import UsageError
from tcdsl.model.spelling import suggestion

KINDS = ("docx", "pdf", "pdf-form", "xlsx", "trace", "scenarios", "site", "json")
DOCUMENTS = {"docx": ".docx", "pdf": ".pdf", "pdf-form": ".pdf", "xlsx": ".xlsx"}
"""The kinds that have one file a case, with its ending."""


def chosen_kinds(only: str | Iterable[str] | None) -> tuple[str, ...]:
    if only is None:
        return KINDS
    names = [name.strip().lower() for name in (only.split(",") if isinstance(only, str) else only)]
    for name in names:
        if name not in KINDS:
            hint = suggestion(name, KINDS, f"the kinds are {', '.join(KINDS)}")
            raise UsageError(f"`{name}` is not a kind of output; {hint}")
    return tuple(kind for kind in KINDS if kind in names)
