"""Run records: `results/CAMPAIGN/*.toml`, one readable file for each run of a case."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.toml_file import FORMAT, Table, read_toml
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError
from tcdsl.model.keys import is_blank_key, protocol_key
from tcdsl.model.verdicts import Evidence, Status

Answers = dict[str, str | float]


@dataclass(frozen=True, slots=True)
class Attachment:
    file: str
    """From the campaign's folder of results."""
    sha256: str


@dataclass(frozen=True, slots=True)
class Run:
    case: str
    version: str
    fingerprint: str
    variant: str
    evidence: Evidence
    answers: Answers
    """By key. Several ticks are separated by spaces; `?` starts what could not be read."""
    source: Attachment
    attachments: tuple[Attachment, ...] = ()
    file: str = field(default="", compare=False)

    def ticks(self, key: str) -> list[str]:
        """The answers to one question: none, one, or several that contradict each other."""
        return str(self.answers.get(key, "")).split()

    def protocol(self, name: str) -> str:
        return str(self.answers.get(protocol_key(name), ""))

    @property
    def date(self) -> date | None:
        with suppress(ValueError):
            if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", self.protocol("date")):
                return date.fromisoformat(self.protocol("date"))
        return None

    @property
    def time(self) -> str:
        """Of the start, in a form that sorts; empty if unknown."""
        start = self.protocol("start")
        return start if re.fullmatch(r"[0-9]{2}:[0-9]{2}(:[0-9]{2})?", start) else ""


def dump_run(run: Run, status: Status, flags: Iterable[str]) -> bytes:
    import tomli_w

    def section(prefix: str) -> Answers:
        own = sorted(key for key in run.answers if key.startswith(prefix))
        return {key.removeprefix(prefix): run.answers[key] for key in own}

    def stored(attachment: Attachment) -> dict[str, str]:
        return {"file": attachment.file, "sha256": attachment.sha256}

    record = {
        "format": FORMAT,
        "case": run.case,
        "version": run.version,
        "fingerprint": run.fingerprint,
        "variant": run.variant,
        "evidence": run.evidence.value,
        "attachments": [stored(attachment) for attachment in run.attachments],
        "source": stored(run.source),
        # For the reader only: `report` judges the answers anew, against the case as it is then.
        "when-collected": {"status": status.value, "flags": list(flags)},
        "answers": {key: value for key, value in run.answers.items() if not is_blank_key(key)},
        "records": section("rec_"),
        "protocol": section("p_"),
    }
    return tomli_w.dumps(record, multiline_strings=True).encode()


def load_runs(folder: Folder, campaign: str) -> list[Run]:
    """Raises InputError if one cannot be read: it might be the nok."""
    runs: list[Run] = []
    problems: list[Diagnostic] = []
    for path in sorted((folder.root / "results" / campaign).glob("*.toml")):
        file = path.relative_to(folder.root).as_posix()
        try:
            runs.append(_load(folder.read(file, limits.SOURCE_BYTES), file))
        except InputError as failure:
            problems += failure.diagnostics
    if problems:
        raise InputError(*problems)
    return runs


def _load(data: bytes, file: str) -> Run:
    top = read_toml(data, file, "run-record")
    top.get("when-collected", dict, {})
    answers: Answers = dict(top.table("answers").all_of(str, ""))
    answers |= _values(top.table("records"), "rec_") | _values(top.table("protocol"), "p_")
    run = Run(
        top.text("case"),
        top.text("version"),
        top.text("fingerprint"),
        top.text("variant"),
        Evidence(top.choice("evidence", list(Evidence)) or Evidence.LINE),
        answers,
        _attachment(top.table("source")),
        tuple(map(_attachment, top.tables("attachments"))),
        file,
    )
    for key in ("case", "version", "fingerprint", "evidence", "source"):
        if not top.values.get(key):
            top.complain(
                key, f"the run record has no `{key}`", "restore it, or collect the form again"
            )
    top.close()
    return run


def _values(table: Table, prefix: str) -> Answers:
    values: Mapping[str, object] = table.values
    return {
        prefix + key: table.text(key) if isinstance(value, str) else table.get(key, float, 0.0)
        for key, value in values.items()
    }


def _attachment(table: Table) -> Attachment:
    return Attachment(table.text("file"), table.text("sha256"))
