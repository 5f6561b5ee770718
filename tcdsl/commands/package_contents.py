"""What `report` puts into a package, and `verify` works out again."""

from collections.abc import Iterator

from tcdsl.checks.inspection import Inspection
from tcdsl.results.evidence import Meter
from tcdsl.results.package.summary import Statuses
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.dossier_files import dossier_files
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.dossier.facts import Dossier, Facts
from tcdsl.writers.reports.statement import statement_document


def documents(
    dossier: Dossier, inspection: Inspection, meter: Meter
) -> Iterator[tuple[str, bytes]]:
    """One at a time, each with its path in the package."""
    style = inspection.style
    yield from dossier_files(dossier_document(dossier, style, inspection.language), style, meter)
    statement = statement_document(dossier, style, inspection.language)
    yield "statement.docx", write_document_docx(statement, style)


def statuses_of(dossier: Dossier, inspection: Inspection) -> Statuses:
    facts = Facts(dossier, inspection.style, inspection.language)
    return {
        "cases": {id: standing.status.value for id, standing in facts.standings.items()},
        "runs": {judged.run.id: f"{judged.status}, {judged.fate}" for judged in facts.runs},
        "requirements": {id: status.value for id, status in facts.requirement_statuses.items()},
        "deviations": {each.number: each.ending.value for each in facts.deviations},
        "types": {each.name: each.result.value for each in facts.esc_types if each.name},
    }
