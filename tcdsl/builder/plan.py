"""What there is to build. A writer is imported only when its output is asked for."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from tcdsl.builder.inputs import Inputs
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
    make: Callable[[Inputs, "Job"], Files]
    index: int = -1

    @property
    def name(self) -> str:
        return f"{self.kind}/{self.subject}"


def plan(inputs: Inputs, tool: str) -> list[Job]:
    """The longest jobs first, so that no worker is left with one at the end."""
    return [job for job in _all_jobs(inputs, tool) if job.kind in inputs.kinds]


def _all_jobs(inputs: Inputs, tool: str) -> Iterator[Job]:
    style = inputs.style
    logo = digest(style.logo.data) if style.logo else ""
    base = digest(f"{tool}{style!r}{logo}{inputs.campaign!r}".encode())
    own = [digest((base + json.dumps(case_json(case))).encode()) for case in inputs.cases]
    cases = digest("".join([base, inputs.language, *own]).encode())
    listed = [(r.id, r.text) for r in inputs.requirements.values()]
    everything = digest((cases + json.dumps(listed)).encode())
    results = [
        (
            p.campaign,
            p.problem,
            [(j.run, j.status, j.flags) for s in p.standings.values() for j in s.runs],
        )
        for p in inputs.progress
    ]
    shown = f"{everything}{inputs.downloads}{inputs.definitions}{results}"
    yield Job("site", "(all)", digest(shown.encode()), _site)
    if inputs.campaign is not DEFAULT:
        exempt = [
            (case.id, case.title.value, inputs.campaign.exemption(case)) for case in inputs.exempt
        ]
        yield Job("pdf", "(all)", digest(f"{cases}{exempt}".encode()), _pack)
    yield Job("xlsx", "(all)", cases, _workbook)
    yield Job("trace", "(pdf)", everything, _matrix_pdf)
    yield Job("trace", "(tables)", everything, _matrix_tables)
    yield Job("json", "(all)", everything, _json)
    yield Job("scenarios", "(runner)", tool, _feature_runner)
    for index, (case, key) in enumerate(zip(inputs.cases, own, strict=True)):
        for kind in DOCUMENTS:
            yield Job(kind, case.id, key + "+" * (kind in inputs.downloads), _document, index)
        if "scenarios" in inputs.kinds:
            # Only the scenarios tell in which line of which file a text stands.
            lines = [(t.span, t.uses) for e, _ in walk_case(case) for t in texts_of(e)]
            places = f"{key}{inputs.scenarios}{case.span}{[s.span for s in case.steps]}{lines}"
            yield Job("scenarios", case.id, digest(places.encode()), _scenario, index)


def _document(inputs: Inputs, job: Job) -> Files:
    path = f"{job.kind}/{inputs.cases[job.index].name}{DOCUMENTS[job.kind]}"
    copies = [f"site/downloads/{path}"] if job.kind in inputs.downloads else []
    return dict.fromkeys([path, *copies], document_of(inputs, job.index, job.kind)).items()


def document_of(inputs: Inputs, index: int, kind: str) -> bytes:
    write: Callable[[Form, HouseStyle], bytes]
    if kind == "docx":
        from tcdsl.writers.docx.protocol import write_docx as write
    elif kind == "pdf":
        from tcdsl.writers.pdf.printed import write_pdf as write
    elif kind == "pdf-form":
        from tcdsl.writers.pdf.fillable import write_pdf_form as write
    else:
        from tcdsl.writers.xlsx.checklist import write_xlsx as write
    return write(inputs.form(index), inputs.style)


def _workbook(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.xlsx.catalogue import write_catalogue_xlsx

    data = write_catalogue_xlsx(inputs.forms(), inputs.style, inputs.language, inputs.day)
    yield "xlsx/all/checklist.xlsx", data


def _pack(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.pack import pack_document

    m = inputs
    document = pack_document(m.campaign, list(m.forms()), m.exempt, m.style, m.language, m.day)
    yield "pdf/all/pack.pdf", write_long_pdf(document, m.style)


def _matrix_pdf(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.matrix import matrix_document

    coverage = inputs.coverage
    document = matrix_document(
        coverage, inputs.style, inputs.language, inputs.day, for_filtering=False
    )
    yield "trace/matrix.pdf", write_long_pdf(document, inputs.style)


def _matrix_tables(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.reports.matrix import matrix_document, write_links_csv
    from tcdsl.writers.xlsx.document import write_document_xlsx

    coverage = inputs.coverage
    document = matrix_document(
        coverage, inputs.style, inputs.language, inputs.day, for_filtering=True
    )
    yield "trace/matrix.xlsx", write_document_xlsx(document, inputs.style)
    yield "trace/links.csv", write_links_csv(coverage.links)


def _json(inputs: Inputs, _: Job) -> Files:
    return write_catalogue_json(inputs.style.title, inputs.cases, inputs.requirements).items()


def _scenario(inputs: Inputs, job: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_scenario

    files = write_scenario(inputs.cases[job.index], inputs.scenarios, inputs.campaign)
    return ((f"scenarios/{name}", data) for name, data in files.items())


def _feature_runner(_inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_feature_runner

    return ((f"scenarios/{name}", data) for name, data in write_feature_runner().items())


def _site(inputs: Inputs, _: Job) -> Files:
    return ((f"site/{name}", make()) for name, make in site_of(inputs).items())


def site_of(inputs: Inputs) -> dict[str, Callable[[], bytes]]:
    from tcdsl.writers.site.pages import Contents, site_files

    m = inputs
    contents = Contents(m.cases, m.form, m.coverage, m.definitions, m.progress, m.downloads)
    return site_files(contents, m.style, m.language)
