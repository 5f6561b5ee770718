"""The table of cases."""

from tcdsl.model.verdicts import Evidence, Status
from tcdsl.results.standing import Standing
from tcdsl.writers.document import Bar, Cell, Chart, Listing
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row

_COLUMNS = {
    "testcase": 9,
    "version": 1.6,
    "status": 2.8,
    Evidence.LINE: 2.4,
    Evidence.LABORATORY: 2.4,
    Evidence.REPLAY: 2.4,
    "note": 5.4,
}


def status_chart(facts: Facts) -> Chart:
    statuses = [standing.status for standing in facts.standings.values()]
    bars = []
    for status in Status:
        label = words.status_text(status, facts.labels)
        bars.append(Bar(label, statuses.count(status), words.STATUS_TONES[status]))
    return Chart(tuple(bars))


def cases_listing(facts: Facts) -> Listing:
    rows = [_row(facts, standing) for standing in facts.standings.values()]
    return facts.listing("testcases", _COLUMNS, rows)


def _row(facts: Facts, standing: Standing) -> Row:
    case = standing.case
    name = Cell((("strong", case.id), ("", f"\n{case.title.value}")))
    status = words.status_cell(standing.status, facts.labels)
    by_evidence = [words.status_cell(standing.status_by(kind), facts.labels) for kind in Evidence]
    return (
        name,
        case.version,
        status,
        *by_evidence,
        facts.with_run_links("; ".join(_notes(facts, standing))),
    )


def _notes(facts: Facts, standing: Standing) -> list[str]:
    labels = facts.labels
    notes = []
    if standing.exemption:
        notes.append(words.exemption_text(standing.exemption, labels))
    if standing.case.status == "draft":
        notes.append(labels["draft"])
    if any(judged.carried_over_by for judged in standing.counting.values()):
        notes.append(labels["carried-over"])
    notes += [words.flag_text(flag, labels) for flag in standing.faults]
    if standing.status is Status.NOK:
        return notes
    if standing.failures:
        runs = ", ".join(facts.run_name(judged.run.id) for judged in standing.failures)
        notes.append(f"{labels['failure-stands']} ({runs})")
    elif any(judged.is_failure for judged in standing.runs):
        notes.append(labels["earlier-failure"])
    return notes
