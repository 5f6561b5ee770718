"""`tcdsl report`."""

from datetime import date
from pathlib import Path

from tcdsl.builder.output_folder import Made, digest, open_output, stage
from tcdsl.catalogue.git_state import deleted_files, state_of
from tcdsl.checks.inspection import Inspection
from tcdsl.commands.advice import fault_warning
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic
from tcdsl.results.campaign import load_campaign
from tcdsl.results.evidence import EvidenceFolder, FileState
from tcdsl.results.ledger import open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.standing import progress_of
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.pdf.printed import write_document_pdf
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.dossier.facts import Dossier
from tcdsl.writers.xlsx.document import write_document_xlsx


def dossier_of(inspection: Inspection, name: str | None, folder: Path) -> Dossier:
    """Always of the whole catalogue: a dossier that left cases out would say too much."""
    campaign, catalogue = load_campaign(inspection, name), inspection.catalogue
    root = inspection.location.root
    ledger = open_ledger(FormReader(inspection, write_blank_form), campaign)
    deleted = deleted_files(root, f"results/{campaign.name}")
    return Dossier(
        progress_of(ledger, catalogue.cases(), catalogue.requirements),
        catalogue.requirements,
        state_of(root, folder.resolve()),
        [f"{Path(file).name} {commit}".strip() for file, commit in deleted],
        date.today(),
    )


def report(
    inspection: Inspection, name: str | None, folder: Path
) -> tuple[Dossier, list[Diagnostic]]:
    dossier = dossier_of(inspection, name, folder)
    progress, style = dossier.progress, inspection.style
    document = dossier_document(dossier, style, inspection.language)
    files = {
        "dossier.pdf": write_document_pdf(document, style),
        "dossier.docx": write_document_docx(document, style),
        "dossier.xlsx": write_document_xlsx(document, style),
    }
    source = inspection.location.folder()
    results = EvidenceFolder(source, progress.campaign.name)
    for judged in progress.runs():
        if judged.run.file:
            files[f"runs/{Path(judged.run.file).name}"] = results.read(Path(judged.run.file).name)
        for file in judged.run.files:
            if file.state is FileState.PRESENT and results.size(file.name) <= limits.DOCUMENT_BYTES:
                files[file.name] = results.read(file.name)
    sums = [f"{digest(data)}  {path}\n" for path, data in sorted(files.items())]
    files["SHA256SUMS"] = "".join(sums).encode()
    job = f"report/{progress.campaign.name}"
    with open_output(folder) as output:
        staged = {
            f"{job}/{path}": stage(output.staging, f"{job}/{path}", data)
            for path, data in files.items()
        }
        _, problems = output.commit({job: Made("", staged)}, lambda _: False)
    return dossier, [*dict.fromkeys(map(fault_warning, progress.faults)), *problems]
