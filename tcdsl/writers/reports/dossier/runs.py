"""The tables of runs, of their deviations and of the files that they rest on."""

from tcdsl.model.keys import CLOSING, RESULT
from tcdsl.model.verdicts import Status
from tcdsl.results.runs import Run
from tcdsl.writers.document import Listing, toned
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row

_RUN_COLUMNS = {
    "run": 1.2,
    "testcase": 8.6,
    "evidence": 2.2,
    "field-date": 3.1,
    "field-tester": 3.7,
    "given": 2.5,
    "status": 2.5,
    "counts": 1.4,
}
_DEVIATION_COLUMNS = {
    "run": 1.2,
    "testcase": 6,
    "status": 2.5,
    "findings": 8.5,
    "tester-remarks": 7,
}
_EVIDENCE_COLUMNS = {"testcase": 5.4, "file": 7.4, "sha256": 11.6, "status": 2.3}


def runs_listing(facts: Facts) -> Listing:
    labels = facts.labels
    rows: list[Row] = []
    for standing, judged in facts.runs:
        counts = standing.counting.get(judged.run.evidence) is judged and not standing.exemption
        rows.append(
            (
                facts.number(judged),
                *_circumstances(facts, judged.run),
                judged.verdict or "–",
                words.status_cell(judged.status, labels),
                labels["yes"] if counts else labels["no"],
            )
        )
    for run in facts.dossier.orphans:
        verdict = str(run.answers.get(RESULT, "–"))
        rows.append(
            ("–", *_circumstances(facts, run), verdict, labels["no-such-case"], labels["no"])
        )
    return facts.listing("runs", _RUN_COLUMNS, rows)


def _circumstances(facts: Facts, run: Run) -> Row:
    return (
        f"{run.case}_v{run.version}",
        facts.labels[run.evidence],
        words.when(run, facts.language),
        run.protocol("tester"),
    )


def deviations_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for standing, judged in facts.runs:
        findings = "\n".join(words.flag_text(flag, facts.labels) for flag in judged.flags)
        remarks = "\n".join(filter(None, map(judged.run.protocol, CLOSING)))
        if findings or remarks or judged.status is not Status.OK:
            status = words.status_cell(judged.status, facts.labels)
            rows.append((facts.number(judged), standing.case.id, status, findings, remarks))
    return facts.listing("deviations", _DEVIATION_COLUMNS, rows)


def evidence_listing(facts: Facts) -> Listing:
    """What is missing or altered comes first."""
    rows: list[Row] = []
    for file in sorted(facts.dossier.evidence, key=lambda file: file.state == "present"):
        state = toned(facts.labels[file.state], "good" if file.state == "present" else "bad")
        rows.append((file.case, file.name, file.sha256 or "–", state))
    return facts.listing("evidence-files", _EVIDENCE_COLUMNS, rows)
