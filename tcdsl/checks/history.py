"""The version and its history."""

from collections.abc import Iterator
from itertools import pairwise

from tcdsl.checks.registry import Finding, Subject, rule
from tcdsl.model.diagnostic import Label, Severity
from tcdsl.model.spelling import natural_key


@rule("history-order", Severity.WARNING)
def history_order(subject: Subject) -> Iterator[Finding]:
    """The history's versions must rise from row to row, and its dates must not fall."""
    history = subject.case.history
    for before, row in pairwise(history):
        if natural_key(row.version) <= natural_key(before.version):
            message = f"version {row.version} follows version {before.version}"
            yield Finding(row.span, message, "list each version once, the oldest first")
    for before, row in pairwise(r for r in history if r.date):
        assert before.date and row.date
        if row.date < before.date and natural_key(row.version) > natural_key(before.version):
            message = f"version {row.version} is dated before version {before.version}"
            yield Finding(row.span, message, "correct one of the dates")


@rule("version-mismatch", Severity.ERROR, fixed=True, needs_intact=True)
def version_mismatch(subject: Subject) -> Iterator[Finding]:
    """The `version` field and the history disagree, so the form would carry two versions."""
    case = subject.case
    latest = max(case.history, key=lambda row: natural_key(row.version), default=None)
    if latest and latest.version != case.version:
        yield Finding(
            case.version_span,
            f"the version is {case.version}, but the history ends at {latest.version}",
            "add a row to the history, or remove the field",
            (Label(latest.span, "the highest version"),),
        )
