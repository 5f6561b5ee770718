"""The table of cases."""

from tcdsl.model.keys import RESULT
from tcdsl.model.verdicts import Answer, Evidence, Status
from tcdsl.results.standing import Standing
from tcdsl.writers.document import Cell, Listing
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


def cases_listing(facts: Facts) -> Listing:
    rows = [_row(facts, standing) for standing in facts.dossier.standings]
    return facts.listing("testcases", _COLUMNS, rows)


def _row(facts: Facts, standing: Standing) -> Row:
    case = standing.case
    name = Cell((("strong", case.id), ("", f"\n{case.title.value}")))
    status = words.status_cell(standing.status, facts.labels)
    by_evidence = [words.status_cell(standing.status_by(kind), facts.labels) for kind in Evidence]
    return (name, case.version, status, *by_evidence, "; ".join(_notes(facts, standing)))


def _notes(facts: Facts, standing: Standing) -> list[str]:
    notes = []
    if standing.exemption:
        notes.append(words.exemption_text(standing.exemption, facts.labels))
    if standing.case.status == "draft":
        notes.append(facts.labels["draft"])
    has_failed = any(Answer.NOK in judged.run.ticks(RESULT) for judged in standing.runs)
    if has_failed and standing.status is not Status.NOK:
        notes.append(facts.labels["earlier-failure"])
    return notes
