"""Run records: `results/CAMPAIGN/*.toml`, one readable file for each run of a case."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tcdsl.catalogue.toml_file import Table, read_toml
from tcdsl.model.diagnostic import Diagnostic, InputError
from tcdsl.model.fingerprint import SHORT
from tcdsl.model.keys import STEP_REMARK, STEP_TIME, is_blank_key
from tcdsl.model.verdicts import Evidence, Status
from tcdsl.results.checksums import dump_with_checksum, has_right_checksum
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import Attachment, EvidenceFolder, Log
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.runs import Answers, Run
from tcdsl.results.witness_records import dump_comparison, load_comparison

FORMAT = 2
_ANSWER_DIGITS = 4
_STEP_NOTES = {"step-remarks": STEP_REMARK, "step-times": STEP_TIME}


@dataclass(frozen=True, slots=True)
class RunRecord:
    run: Run
    """As the record has it: not yet compared with its form, and with no handout."""
    format: int = FORMAT
    handout: Attachment | None = None
    sheet: int = 0
    """Which of the forms in the stored file it is the reading of."""
    runs_in_file: tuple[str, ...] = ()
    """The IDs of all runs in the stored file."""
    is_edited: bool = False
    """Its checksum is wrong. Format 1 has none."""


def answers_digest(answers: Answers) -> str:
    """The last part of a record's name."""
    return hashlib.sha256(repr(answers).encode()).hexdigest()[:_ANSWER_DIGITS]


def digest_in_name(file: str) -> str:
    """Empty if someone has renamed the record."""
    match = re.search(r"_[0-9a-f]{8}_([0-9a-f]{4})\.toml$", file)
    return match[1] if match else ""


def run_id(case: str, source: Attachment, digest_of_answers: str) -> str:
    identity = f"{source.sha256} {case} {digest_of_answers}"
    return hashlib.sha256(identity.encode()).hexdigest()[:SHORT]


def record_name(case: str, run: Run) -> str:
    day = run.date or "undated"
    return f"{case}_{day}_{run.source.sha256[:SHORT]}_{answers_digest(run.answers)}.toml"


def dump_record(record: RunRecord, status: Status, flags: Iterable[str]) -> bytes:
    run = record.run
    values: dict[str, object] = {
        "format": FORMAT,
        "id": run.id,
        "case": run.case,
        "version": run.version,
        "fingerprint": run.fingerprint,
        "variant": run.variant,
        "campaign": run.campaign,
        "vehicle": run.equipment.vehicle,
        "configuration": run.equipment.configuration,
        "typed-instead": run.equipment.typed,
        "evidence": run.evidence.value,
        "attachments": [_stored(attachment) for attachment in run.attachments],
        "logs": [
            {"name": log.name, "file": log.file, "size": log.size, "sha256": log.sha256}
            for log in run.logs
        ],
        "additions": [
            {"kind": a.kind.value, "step": a.step, "place": a.place, "text": a.text, "was": a.was}
            for a in run.additions
        ],
        "source": {**_stored(run.source), "sheet": record.sheet, "runs": record.runs_in_file},
        # `report` judges the form anew. It needs this status only if the form's wording is lost.
        "when-collected": {"status": status.value, "flags": list(flags)},
        "answers": {key: value for key, value in run.answers.items() if not is_blank_key(key)},
        "records": _section(run.answers, "rec_"),
        "protocol": _section(run.answers, "p_"),
        "requirements": run.requirements or {},
    }
    for name, prefix in _STEP_NOTES.items():
        if notes := _section(run.answers, prefix):
            values[name] = notes
    if run.basis:
        values["basis"] = run.basis
    if run.comparisons:
        values["recordings"] = [dump_comparison(each) for each in run.comparisons]
    if record.handout:
        values["handout"] = _stored(record.handout)
    return dump_with_checksum(values)


def _stored(attachment: Attachment) -> dict[str, str]:
    return {"file": attachment.file, "sha256": attachment.sha256}


def _section(answers: Answers, prefix: str) -> Answers:
    keys = sorted(key for key in answers if key.startswith(prefix))
    return {key.removeprefix(prefix): answers[key] for key in keys}


def load_records(folder: EvidenceFolder) -> list[RunRecord]:
    """Raises InputError if one cannot be read: it might be the nok."""
    records: list[RunRecord] = []
    problems: list[Diagnostic] = []
    for file in folder.toml_files():
        try:
            records.append(_load(folder.read(file), folder.prefix + file))
        except InputError as failure:
            problems += failure.diagnostics
    if problems:
        raise InputError(*problems)
    return records


def _load(data: bytes, file: str) -> RunRecord:
    top = read_toml(data, file, "run-record", newest=FORMAT)
    format = top.get("format", int, 1)
    status_then = top.get("when-collected", dict, {}).get("status")
    answers: Answers = dict(top.table("answers").all_of(str, ""))
    answers |= _values(top.table("records"), "rec_") | _values(top.table("protocol"), "p_")
    for name, prefix in _STEP_NOTES.items():
        answers |= _values(top.table(name), prefix)
    case, stored_form = top.text("case"), top.table("source")
    source = _attachment(stored_form)
    requirements = top.table("requirements").all_of(str, "")
    run = Run(
        id=top.text("id") or run_id(case, source, digest_in_name(file) or answers_digest(answers)),
        case=case,
        version=top.text("version"),
        fingerprint=top.text("fingerprint"),
        variant=top.text("variant"),
        campaign=top.text("campaign"),
        equipment=Equipment(
            top.text("vehicle"), top.text("configuration"), top.text("typed-instead")
        ),
        evidence=Evidence(top.choice("evidence", list(Evidence)) or Evidence.LINE),
        answers=answers,
        source=source,
        additions=tuple(_addition(table) for table in top.tables("additions")),
        attachments=tuple(_attachment(table) for table in top.tables("attachments")),
        logs=tuple(_log(table) for table in top.tables("logs")),
        requirements=requirements if format > 1 else None,
        basis=top.table("basis").all_of(str, ""),
        passed_when_collected=status_then in (Status.OK, Status.OK_WITH_REMARKS),
        file=file,
    )
    run = run.compared(map(load_comparison, top.tables("recordings")))
    handout = _attachment(top.table("handout"))
    is_intact = has_right_checksum(top)
    record = RunRecord(
        run,
        format,
        handout if handout.file else None,
        stored_form.get("sheet", int, 0),
        stored_form.texts("runs"),
        is_edited=not is_intact and (format > 1 or "checksum" in top.values),
    )
    _require(top, ("case", "version", "fingerprint", "evidence", "source"))
    top.close()
    return record


def _require(top: Table, keys: Sequence[str]) -> None:
    for key in keys:
        if not top.values.get(key):
            hint = "restore it from git, or delete it and collect its form again"
            top.complain(key, f"the run record has no `{key}`", hint)


def _values(table: Table, prefix: str) -> Answers:
    values: Answers = {}
    for key, value in table.values.items():
        values[prefix + key] = (
            table.text(key) if isinstance(value, str) else table.get(key, float, 0.0)
        )
    return values


def _attachment(table: Table) -> Attachment:
    return Attachment(table.text("file"), table.text("sha256"))


def _log(table: Table) -> Log:
    return Log(
        table.text("name"), table.text("sha256"), table.text("file"), table.get("size", int, 0)
    )


def _addition(table: Table) -> Addition:
    kind = AdditionKind(table.choice("kind", list(AdditionKind), AdditionKind.TEXT.value))
    return Addition(
        kind, table.text("text"), table.text("step"), table.text("place"), table.text("was")
    )
