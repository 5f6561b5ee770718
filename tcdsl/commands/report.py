"""`tcdsl report`."""

from datetime import date
from pathlib import Path

from tcdsl.builder.output_folder import Made, digest, open_output, stage
from tcdsl.catalogue.git_state import state_of
from tcdsl.checks.inspection import Inspection
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic
from tcdsl.results.campaign import load_campaign
from tcdsl.results.evidence import evidence_files
from tcdsl.results.runs import load_runs
from tcdsl.results.standing import case_of_run, standings
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.pdf.printed import write_document_pdf
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.dossier.facts import Dossier
from tcdsl.writers.xlsx.document import write_document_xlsx


def dossier_of(inspection: Inspection, name: str | None, folder: Path) -> Dossier:
    """Always of the whole catalogue: a dossier that left cases out would say too much."""
    campaign, cases = load_campaign(inspection, name), inspection.catalogue.cases()
    source = inspection.location.folder()
    runs = load_runs(source, campaign.name)
    return Dossier(
        campaign,
        standings(cases, campaign, runs),
        [run for run in runs if case_of_run(run.case, cases) is None],
        inspection.catalogue.requirements,
        evidence_files(source.root / "results" / campaign.name, runs),
        state_of(source.root, folder.resolve()),
        date.today(),
    )


def report(
    inspection: Inspection, name: str | None, folder: Path
) -> tuple[Dossier, list[Diagnostic]]:
    dossier = dossier_of(inspection, name, folder)
    campaign, source = dossier.campaign, inspection.location.folder()
    runs = [judged.run for standing in dossier.standings for judged in standing.runs]
    runs += dossier.orphans
    style = inspection.style
    document = dossier_document(dossier, style, inspection.language)
    files = {
        "dossier.pdf": write_document_pdf(document, style),
        "dossier.docx": write_document_docx(document, style),
        "dossier.xlsx": write_document_xlsx(document, style),
    }
    files |= {
        f"runs/{Path(run.file).name}": source.read(run.file, limits.SOURCE_BYTES) for run in runs
    }
    for file in dossier.evidence:
        if file.state == "present" and file.name.startswith("forms/"):
            files[file.name] = source.read(
                f"results/{campaign.name}/{file.name}", limits.DOCUMENT_BYTES
            )
    files["SHA256SUMS"] = "".join(
        f"{digest(data)}  {path}\n" for path, data in sorted(files.items())
    ).encode()
    job = f"report/{campaign.name}"
    with open_output(folder) as output:
        staged = {
            f"{job}/{path}": stage(output.staging, f"{job}/{path}", data)
            for path, data in files.items()
        }
        _, problems = output.commit({job: Made("", staged)}, lambda _: False)
    return dossier, problems
