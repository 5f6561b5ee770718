"""What there is to build. A writer is imported only when its output is asked for."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from tcdsl.builder.inputs import Material
from tcdsl.builder.kinds import DOCUMENTS
from tcdsl.builder.output_folder import digest
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.content import texts_of
from tcdsl.model.walk import walk_case
from tcdsl.results.campaign import DEFAULT
from tcdsl.writers.catalogue_json import case_json, write_catalogue_json
from tcdsl.writers.form.model import Form

Files = Iterable[tuple[str, bytes]]
"""Each by its path. A large output gives them one by one, so that it is never in memory whole."""


@dataclass(frozen=True, slots=True)
class Job:
    kind: str
    subject: str
    """A case's ID, or the name of an output that spans all cases in brackets."""
    key: str
    make: Callable[[Material, "Job"], Files]
    index: int = -1

    @property
    def name(self) -> str:
        return f"{self.kind}/{self.subject}"


def plan(material: Material, tool: str) -> list[Job]:
    """The longest jobs first, so that no worker is left with one at the end."""
    return [job for job in _all_jobs(material, tool) if job.kind in material.kinds]


def _all_jobs(material: Material, tool: str) -> Iterator[Job]:
    style = material.style
    logo = digest(style.logo.data) if style.logo else ""
    base = digest(f"{tool}{style!r}{logo}{material.campaign!r}".encode())
    own = [digest((base + json.dumps(case_json(case))).encode()) for case in material.cases]
    cases = digest("".join([base, material.language, *own]).encode())
    listed = [(r.id, r.text) for r in material.requirements.values()]
    everything = digest((cases + json.dumps(listed)).encode())
    results = [
        (
            p.campaign,
            p.problem,
            [(j.run, j.status, j.flags) for s in p.standings.values() for j in s.runs],
        )
        for p in material.progress
    ]
    shown = f"{everything}{material.downloads}{material.definitions}{results}"
    yield Job("site", "(all)", digest(shown.encode()), _site)
    if material.campaign is not DEFAULT:
        exempt = [
            (case.id, case.title.value, material.campaign.exemption(case))
            for case in material.exempt
        ]
        yield Job("pdf", "(all)", digest(f"{cases}{exempt}".encode()), _pack)
    yield Job("xlsx", "(all)", cases, _workbook)
    yield Job("trace", "(pdf)", everything, _matrix_pdf)
    yield Job("trace", "(tables)", everything, _matrix_tables)
    yield Job("json", "(all)", everything, _json)
    yield Job("scenarios", "(runner)", tool, _feature_runner)
    for index, (case, key) in enumerate(zip(material.cases, own, strict=True)):
        for kind in DOCUMENTS:
            yield Job(kind, case.id, key + "+" * (kind in material.downloads), _document, index)
        if "scenarios" in material.kinds:
            # Only the scenarios tell in which line of which file a text stands.
            lines = [(t.span, t.uses) for e, _ in walk_case(case) for t in texts_of(e)]
            places = f"{key}{material.scenarios}{case.span}{[s.span for s in case.steps]}{lines}"
            yield Job("scenarios", case.id, digest(places.encode()), _scenario, index)


def _document(material: Material, job: Job) -> Files:
    path = f"{job.kind}/{material.cases[job.index].name}{DOCUMENTS[job.kind]}"
    copies = [f"site/downloads/{path}"] if job.kind in material.downloads else []
    return dict.fromkeys([path, *copies], document_of(material, job.index, job.kind)).items()


def document_of(material: Material, index: int, kind: str) -> bytes:
    write: Callable[[Form, HouseStyle], bytes]
    if kind == "docx":
        from tcdsl.writers.docx.protocol import write_docx as write
    elif kind == "pdf":
        from tcdsl.writers.pdf.printed import write_pdf as write
    elif kind == "pdf-form":
        from tcdsl.writers.pdf.fillable import write_pdf_form as write
    else:
        from tcdsl.writers.xlsx.checklist import write_xlsx as write
    return write(material.form(index), material.style)


def _workbook(material: Material, _: Job) -> Files:
    from tcdsl.writers.xlsx.catalogue import write_catalogue_xlsx

    data = write_catalogue_xlsx(material.forms(), material.style, material.language, material.day)
    yield "xlsx/all/checklist.xlsx", data


def _pack(material: Material, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.pack import pack_paper

    m = material
    paper = pack_paper(m.campaign, list(m.forms()), m.exempt, m.style, m.language, m.day)
    yield "pdf/all/pack.pdf", write_long_pdf(paper, m.style)


def _matrix_pdf(material: Material, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.matrix import matrix_paper

    coverage = material.coverage
    paper = matrix_paper(
        coverage, material.style, material.language, material.day, for_filtering=False
    )
    yield "trace/matrix.pdf", write_long_pdf(paper, material.style)


def _matrix_tables(material: Material, _: Job) -> Files:
    from tcdsl.writers.reports.matrix import matrix_paper, write_links_csv
    from tcdsl.writers.xlsx.document import write_paper_xlsx

    coverage = material.coverage
    paper = matrix_paper(
        coverage, material.style, material.language, material.day, for_filtering=True
    )
    yield "trace/matrix.xlsx", write_paper_xlsx(paper, material.style)
    yield "trace/links.csv", write_links_csv(coverage.links)


def _json(material: Material, _: Job) -> Files:
    return write_catalogue_json(material.style.title, material.cases, material.requirements).items()


def _scenario(material: Material, job: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_scenario

    files = write_scenario(material.cases[job.index], material.scenarios, material.campaign)
    return ((f"scenarios/{name}", data) for name, data in files.items())


def _feature_runner(_material: Material, _: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_feature_runner

    return ((f"scenarios/{name}", data) for name, data in write_feature_runner().items())


def _site(material: Material, _: Job) -> Files:
    return ((f"site/{name}", make()) for name, make in site_of(material).items())


def site_of(material: Material) -> dict[str, Callable[[], bytes]]:
    from tcdsl.writers.site.pages import Contents, site_files

    m = material
    contents = Contents(m.cases, m.form, m.coverage, m.definitions, m.progress, m.downloads)
    return site_files(contents, m.style, m.language)
