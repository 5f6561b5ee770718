"""The kinds of output that `--only` can name."""

from collections.abc import Iterable
from enum import StrEnum

from tcdsl.model.diagnostic import UsageError
from tcdsl.model.spelling import suggestion


class Kind(StrEnum):
    """`plan.py` says how each is made."""

    DOCX = "docx"
    PDF = "pdf"
    PDF_FORM = "pdf-form"
    XLSX = "xlsx"
    HTML = "html"
    TRACE = "trace"
    SCENARIOS = "scenarios"
    SITE = "site"
    JSON = "json"


KINDS = tuple(Kind)
DOCUMENTS = {
    Kind.DOCX: ".docx",
    Kind.PDF: ".pdf",
    Kind.PDF_FORM: ".pdf",
    Kind.XLSX: ".xlsx",
    Kind.HTML: ".html",
}
"""The kinds that draw a case's form as one file, with its ending."""


def chosen_kinds(only: str | Iterable[str] | None) -> tuple[Kind, ...]:
    """Returns the named kinds, or all for None. Raises UsageError for an unknown name."""
    if only is None:
        return KINDS
    if isinstance(only, str):
        only = only.split(",")
    names = [name.strip().lower() for name in only]
    for name in names:
        if name not in KINDS:
            hint = suggestion(name, KINDS, f"the kinds are {', '.join(KINDS)}")
            raise UsageError(f"`{name}` is not a kind of output; {hint}")
    return tuple(kind for kind in KINDS if kind in names)
