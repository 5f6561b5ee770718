"""`check --since`: what has changed since a git revision, and needs someone's attention."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tcdsl.checks.registry import declare
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.diagnostic import Diagnostic, Severity, error, warning
from tcdsl.model.spelling import natural_key

if TYPE_CHECKING:
    from tcdsl.trace.diff import Diff

declare(
    "changed-without-version",
    Severity.ERROR,
    """With `--since`: the content of the case has changed, and its version has not risen.

    Two different forms would carry the same name. A change to a shared block or parameter counts
    for every case that it reaches. Comments, layout, status and the names of people do not count.""",
)
declare(
    "changed-requirement",
    Severity.WARNING,
    "With `--since`: the text of a cited requirement has changed, so the step needs a review.",
)
declare(
    "unreadable-revision",
    Severity.WARNING,
    "With `--since` or `diff`: the file had errors in that revision, so it cannot be compared.",
)


def change_problems(diff: "Diff", revision: str) -> Iterator[Diagnostic]:
    yield from diff.unreadable
    yield from _changed_without_version(diff, revision)
    yield from _changed_requirements(diff, revision)


def _changed_without_version(diff: "Diff", revision: str) -> Iterator[Diagnostic]:
    for case in diff.cases:
        old, new = case.old, case.new
        if not (old and new and case.content_changed):
            continue
        if natural_key(new.version) > natural_key(old.version):
            continue
        fate = (
            f"is still {new.version}" if new.version == old.version else f"fell from {old.version}"
        )
        yield error(
            "changed-without-version",
            new.version_span,
            f"{new.id} has changed since {revision} ({case.summary('en')}), but its version {fate}",
            f"add this row to the history: {case.history_row()}",
        )


def _changed_requirements(diff: "Diff", revision: str) -> Iterator[Diagnostic]:
    for change in diff.requirements:
        fate = "been removed" if change.new is None else "changed"
        message = f"{change.id} has {fate} since {revision}"
        for link in change.links:
            hint = f"review {link.case}"
            if link.step in (PRECONDITIONS, POSTCONDITIONS):
                hint += f", {link.step}"
            elif link.step:
                hint += f", step {link.step}"
            yield warning("changed-requirement", link.span, message, hint)
