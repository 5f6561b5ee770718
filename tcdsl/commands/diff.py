"""`tcdsl diff`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tcdsl.catalogue.git import Revision
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.loader import load
from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import as_shown
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import Diagnostic, Severity, UsageError
from tcdsl.storage import write_whole
from tcdsl.trace.diff import Diff, compare
from tcdsl.writers.document import Document, write_document_html
from tcdsl.writers.pdf.printed import write_document_pdf
from tcdsl.writers.reports.redline import diff_document

_WRITERS: dict[str, Callable[[Document, HouseStyle], bytes]] = {
    ".pdf": write_document_pdf,
    ".html": write_document_html,
    ".htm": write_document_html,
}


@dataclass(frozen=True, slots=True)
class Comparison:
    changes: Diff
    problems: list[Diagnostic]
    """What could not be compared."""
    revisions: str
    style: HouseStyle
    language: str


def diff(location: Location, old: str, new: str | None) -> Comparison:
    """Compares two git revisions; without `new`, a revision with the files as they are now."""
    earlier = load(Revision(location.root, old))
    now = inspect(location)
    later = load(Revision(location.root, new)) if new else now.catalogue
    changes = compare(earlier, later, location.selects)
    errors = [d for d in later.problems if d.severity is Severity.ERROR]
    problems = as_shown([*changes.unreadable, *errors], location)
    revisions = f"{old} → {new or now.style.labels[now.language]['work-tree']}"
    return Comparison(changes, problems, revisions, now.style, now.language)


def require_known_format(output: Path) -> None:
    """Raises UsageError unless a red line can be written to a file of this name."""
    if output.suffix.lower() not in _WRITERS:
        raise UsageError(f"`{output}` must end in .pdf or .html")


def write_red_line(comparison: Comparison, output: Path) -> None:
    style = comparison.style
    document = diff_document(comparison.changes, comparison.revisions, style, comparison.language)
    write_whole(output, _WRITERS[output.suffix.lower()](document, style))
