"""The tables of runs, of the decisions and of the files that they rest on."""

from tcdsl.results.decisions import Decision
from tcdsl.results.evidence import EvidenceFile, FileState
from tcdsl.results.judgement import Fate, Judged
from tcdsl.writers.document import Cell, Listing, toned
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import (
    Facts,
    Row,
    linked,
    recording_anchor,
    run_anchor,
    transcript_anchor,
)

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
_DECISION_COLUMNS = {
    "run-id": 2,
    "field-date": 2.2,
    "decided-by": 3,
    "decision": 5,
    "reason": 6,
    "decision-covers": 7.5,
}
_EVIDENCE_COLUMNS = {"run": 1.2, "testcase": 4.8, "file": 6.2, "sha256": 11.4, "status": 3.1}
_FAULT_COLUMNS = {"testcase": 6, "run": 2, "findings": 18}


def runs_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for judged in facts.runs:
        run, number = judged.run, facts.number(judged)
        name = f"{run.case}_v{run.version}"
        rows.append(
            (
                Cell((("", number),), anchor=run_anchor(number)),
                linked(run.id, [(run.id, recording_anchor(number))]) if run.witness else run.id,
                linked(name, [(name, transcript_anchor(number))]),
                facts.labels[run.evidence],
                words.when(run, facts.language),
                run.protocol("tester"),
                judged.verdict or "–",
                facts.status_cell(judged),
                facts.with_run_links(_fate(facts, judged)),
            )
        )
    return facts.listing("runs", _RUN_COLUMNS, rows)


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


def decisions_listing(facts: Facts) -> Listing:
    rows = [_decision_row(facts, decision) for decision in facts.progress.decisions.all]
    return facts.listing("decisions", _DECISION_COLUMNS, rows)


def _decision_row(facts: Facts, decision: Decision) -> Row:
    labels = facts.labels
    subjects = ", ".join(facts.run_name(id) for id in decision.subjects)
    what = f"{decision.case}, {subjects}: {labels[f'decision-{decision.kind}']}"
    if not facts.progress.decisions.is_in_force(decision):
        what += f" ({labels['not-in-force']})"
    covers = words.covered_lines(decision, labels)
    day = show_date(decision.made.date(), facts.language)
    return (
        decision.id,
        day,
        decision.by,
        facts.with_run_links(what),
        decision.reason,
        "\n".join(covers),
    )


def evidence_listing(facts: Facts) -> Listing:
    """What is missing or altered comes first."""
    files = [(judged, file) for judged in facts.runs for file in judged.run.files]
    rows: list[Row] = []
    for judged, file in sorted(files, key=lambda pair: pair[1].state is FileState.PRESENT):
        case, state = facts.case_id(judged), _file_state(facts, file)
        rows.append((facts.run_cell(judged), case, file.name, file.sha256 or "–", state))
    return facts.listing("evidence-files", _EVIDENCE_COLUMNS, rows)


def _file_state(facts: Facts, file: EvidenceFile) -> Cell:
    labels = facts.labels
    if file.is_faulty:
        return toned(labels[file.state], "bad")
    if file.state is FileState.MISSING:
        return toned(f"{labels[file.state]}, {labels['not-handed-in']}", "open")
    is_referenced = file.name in facts.dossier.referenced
    notes = [labels["referenced"] if is_referenced else labels[file.state]]
    if not file.was_handed_in:
        notes.append(labels["handed-in-later"])
    return toned(", ".join(notes), "good" if file.was_handed_in and not is_referenced else "remark")


def faults_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for fault in facts.progress.faults:
        run = facts.with_run_links(facts.run_name(fault.run))
        rows.append(
            (fault.case or "–", run, toned(words.flag_text(fault.flag, facts.labels), "bad"))
        )
    rows += [
        ("–", "", f"{facts.labels['deleted-records']}: {name}") for name in facts.dossier.deleted
    ]
    return facts.listing("faults", _FAULT_COLUMNS, rows)
