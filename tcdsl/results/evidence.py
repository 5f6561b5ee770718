"""The files that runs rest on, and whether they are still what they were."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tcdsl.results.runs import Run
from tcdsl.storage import sha256_of

LOG_FIELDS = ("jru", "camcorder")


@dataclass(frozen=True, slots=True)
class EvidenceFile:
    case: str
    name: str
    sha256: str
    state: str
    """`present`, `missing` or `altered`."""


def log_names(run: Run) -> list[str]:
    """The files that the tester named, without the folders of the tester's machine."""
    names = (
        name.strip() for field in LOG_FIELDS for name in re.split(r"[;\n]|, ", run.protocol(field))
    )
    return [re.split(r"[\\/]", name)[-1] or name for name in names if name.strip("-–/ ")]


def evidence_files(results: Path, runs: Iterable[Run]) -> list[EvidenceFile]:
    """`results` is the campaign's folder; a log may lie anywhere in it."""
    inside = (
        p for p in sorted(results.rglob("*")) if p.is_file() and p.resolve().is_relative_to(results)
    )
    present = {path.relative_to(results).as_posix(): path for path in inside}
    return list(dict.fromkeys(file for run in runs for file in _of_run(run, present)))


def _of_run(run: Run, present: dict[str, Path]) -> Iterator[EvidenceFile]:
    for attachment in (run.source, *run.attachments):
        state = "missing"
        if attachment.file in present:
            state = (
                "present" if sha256_of(present[attachment.file]) == attachment.sha256 else "altered"
            )
        yield EvidenceFile(run.case, attachment.file, attachment.sha256, state)
    attached = {attachment.file.rpartition("/")[2].casefold() for attachment in run.attachments}
    for name in log_names(run):
        if name.casefold() in attached:
            continue
        found = [file for file, path in present.items() if path.name.casefold() == name.casefold()]
        yield from (
            EvidenceFile(run.case, file, sha256_of(present[file]), "present") for file in found
        )
        if not found:
            yield EvidenceFile(run.case, name, "", "missing")
