"""The tables of runs, of their deviations, of the decisions and of the files that they rest on."""

from tcdsl.model.keys import CLOSING
from tcdsl.model.verdicts import Status
from tcdsl.results.decisions import Decision
from tcdsl.results.evidence import EvidenceFile, FileState
from tcdsl.results.judgement import Fate, Judged
from tcdsl.writers.document import Cell, Listing, toned
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row

_RUN_COLUMNS = {
    "run": 1.2,
    "run-id": 2,
    "testcase": 6.6,
    "evidence": 2,
    "field-date": 3.1,
    "field-tester": 3.2,
    "given": 2.2,
    "status": 2.4,
    "counts": 3.2,
}
_DEVIATION_COLUMNS = {
    "run": 1.2,
    "testcase": 6,
    "status": 2.5,
    "findings": 8.5,
    "tester-remarks": 7,
}
_DECISION_COLUMNS = {
    "run-id": 2,
    "field-date": 2.2,
    "decided-by": 3,
    "decision": 5,
    "reason": 6,
    "decision-covers": 7.5,
}
_EVIDENCE_COLUMNS = {"testcase": 5.4, "file": 7, "sha256": 11.4, "status": 2.9}


def runs_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for judged in facts.runs:
        run = judged.run
        rows.append(
            (
                facts.number(judged),
                run.id,
                f"{run.case}_v{run.version}",
                facts.labels[run.evidence],
                words.when(run, facts.language),
                run.protocol("tester"),
                judged.verdict or "–",
                _status(facts, judged),
                _fate(facts, judged),
            )
        )
    return facts.listing("runs", _RUN_COLUMNS, rows)


def _status(facts: Facts, judged: Judged) -> Cell:
    if facts.standing_of(judged) is None:
        return toned(facts.labels["no-such-case"], "open")
    return words.status_cell(judged.status, facts.labels)


def _fate(facts: Facts, judged: Judged) -> str:
    labels, standing = facts.labels, facts.standing_of(judged)
    if judged.fate is Fate.COUNTS and standing and standing.exemption:
        return labels["no"]
    text = labels[f"fate-{judged.fate}"]
    if judged.other:
        text += f" {facts.run_name(judged.other)}"
    if judged.carried_over_by:
        text += f", {labels['carried-over']}"
    if judged.run.members:
        members = ", ".join(facts.run_name(member.id) for member in judged.run.members)
        text += f", {labels['merged-from']} {members}"
    return text


def deviations_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for judged in facts.runs:
        findings = "\n".join(words.flag_text(flag, facts.labels) for flag in judged.flags)
        remarks = "\n".join(filter(None, map(judged.run.protocol, CLOSING)))
        if findings or remarks or judged.status is not Status.OK:
            status = words.status_cell(
                judged.status_as_run if judged.is_failure else judged.status, facts.labels
            )
            rows.append((facts.number(judged), facts.case_id(judged), status, findings, remarks))
    return facts.listing("deviations", _DEVIATION_COLUMNS, rows)


def decisions_listing(facts: Facts) -> Listing:
    rows = [_decision_row(facts, decision) for decision in facts.progress.decisions.all]
    return facts.listing("decisions", _DECISION_COLUMNS, rows)


def _decision_row(facts: Facts, decision: Decision) -> Row:
    labels = facts.labels
    subjects = ", ".join(facts.run_name(id) for id in decision.subjects)
    what = f"{decision.case}, {subjects}: {labels[f'decision-{decision.kind}']}"
    if not facts.progress.decisions.is_in_force(decision):
        what += f" ({labels['not-in-force']})"
    covers = [words.change_text(change) for change in decision.changes]
    covers += [words.addition_text(addition, labels) for addition in decision.seen]
    day = show_date(decision.made.date(), facts.language)
    return (decision.id, day, decision.by, what, decision.reason, "\n".join(covers))


def evidence_listing(facts: Facts) -> Listing:
    """What is missing or altered comes first."""
    files = [(facts.case_id(judged), file) for judged in facts.runs for file in judged.run.files]
    rows: list[Row] = []
    for case, file in sorted(
        dict.fromkeys(files), key=lambda pair: pair[1].state is FileState.PRESENT
    ):
        rows.append((case, file.name, file.sha256 or "–", _file_state(facts, file)))
    return facts.listing("evidence-files", _EVIDENCE_COLUMNS, rows)


def _file_state(facts: Facts, file: EvidenceFile) -> Cell:
    text = facts.labels[file.state]
    if file.is_faulty:
        return toned(text, "bad")
    if file.state is FileState.MISSING:
        return toned(f"{text}, {facts.labels['not-handed-in']}", "open")
    if not file.was_handed_in:
        return toned(f"{text}, {facts.labels['handed-in-later']}", "remark")
    return toned(text, "good")
