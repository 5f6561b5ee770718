"""What there is to build. A writer is imported only when its output is asked for."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import assert_never

from tcdsl.builder.inputs import Inputs
from tcdsl.builder.kinds import DOCUMENTS, Kind
from tcdsl.builder.output_folder import digest
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.content import texts_of
from tcdsl.model.stored_case import store_case
from tcdsl.model.walk import walk_case
from tcdsl.results.campaign import DEFAULT
from tcdsl.writers.form.model import Form

Files = Iterable[tuple[str, bytes]]
"""Each by its path. A large output gives them one by one, so that it is never in memory whole."""


@dataclass(frozen=True, slots=True)
class Job:
    kind: Kind
    subject: str
    """A case's ID, or the name of an output that spans all cases in brackets."""
    key: str
    make: Callable[[Inputs, "Job"], Files]
    index: int = -1
    """Of the case; -1 for an output that spans all cases."""

    @property
    def name(self) -> str:
        return f"{self.kind}/{self.subject}"


@dataclass(frozen=True, slots=True)
class _Keys:
    """Digests of what outputs are made from. A job runs again when its key has changed."""

    tool: str
    each_case: list[str]
    all_cases: str
    with_requirements: str


def plan(inputs: Inputs, tool: str) -> list[Job]:
    """The longest jobs first, so that no worker is left with one at the end; then case by case."""
    keys = _keys(inputs, tool)
    jobs = [job for kind in inputs.kinds for job in _jobs_of(kind, inputs, keys)]
    return sorted(jobs, key=lambda job: (job.index, job.kind != Kind.SITE))


def _jobs_of(kind: Kind, inputs: Inputs, keys: _Keys) -> Iterator[Job]:
    match kind:
        case Kind.DOCX | Kind.PDF_FORM:
            yield from _document_jobs(kind, inputs, keys)
        case Kind.PDF:
            yield from _document_jobs(kind, inputs, keys)
            if inputs.campaign is not DEFAULT:
                yield Job(kind, "(all)", _pack_key(inputs, keys), _pack)
        case Kind.XLSX:
            yield from _document_jobs(kind, inputs, keys)
            yield Job(kind, "(all)", keys.all_cases, _workbook)
        case Kind.HTML:
            yield from _document_jobs(kind, inputs, keys)
            if inputs.campaign is not DEFAULT:
                yield Job(kind, "(all)", keys.all_cases, _cab_form_of_all)
        case Kind.TRACE:
            yield Job(kind, "(pdf)", _matrix_key(inputs, keys), _matrix_pdf)
            yield Job(kind, "(tables)", _matrix_key(inputs, keys), _matrix_tables)
        case Kind.SCENARIOS:
            yield Job(kind, "(runner)", keys.tool, _feature_runner)
            for index, case in enumerate(inputs.cases):
                yield Job(kind, case.id, _scenario_key(inputs, keys, index), _scenario, index)
        case Kind.SITE:
            yield Job(kind, "(all)", _site_key(inputs, keys), _site)
        case Kind.JSON:
            yield Job(kind, "(all)", keys.with_requirements, _json)
        case _:
            assert_never(kind)


def _document_jobs(kind: Kind, inputs: Inputs, keys: _Keys) -> Iterator[Job]:
    for index, case in enumerate(inputs.cases):
        key = keys.each_case[index]
        if kind in inputs.downloads:
            key += "+download"
        if inputs.campaign is not DEFAULT:
            key += f"@{inputs.campaign.name}"
        yield Job(kind, case.id, key, _document, index)


def campaign_of(key: str) -> str:
    """Returns the campaign whose form the job with this key made; empty for any other job."""
    return str(key).partition("@")[2]


def _keys(inputs: Inputs, tool: str) -> _Keys:
    style = inputs.style
    logo = digest(style.logo.data) if style.logo else ""
    base = digest(f"{tool}{style!r}{logo}{inputs.campaign!r}".encode())
    each_case = []
    for case in inputs.cases:
        # A form carries the stored case, so even another spelling of a level changes its bytes.
        each_case.append(digest(json.dumps([base, case.span.file, store_case(case)]).encode()))
    all_cases = digest("".join([base, inputs.language, *each_case]).encode())
    listed = [(r.id, r.text) for r in inputs.requirements.values()]
    return _Keys(tool, each_case, all_cases, digest((all_cases + json.dumps(listed)).encode()))


def _matrix_key(inputs: Inputs, keys: _Keys) -> str:
    lists = [(own.file, len(own.requirements), own.left_out) for own in inputs.lists]
    return digest(f"{keys.with_requirements}{lists}".encode())


def _pack_key(inputs: Inputs, keys: _Keys) -> str:
    exempt = [(c.id, c.title.value, inputs.campaign.exemption(c)) for c in inputs.exempt]
    return digest(f"{keys.all_cases}{exempt}".encode())


def _scenario_key(inputs: Inputs, keys: _Keys, index: int) -> str:
    """Only the scenarios tell in which line of which file a text stands."""
    case = inputs.cases[index]
    steps = [step.span for step in case.steps]
    texts = [(text.span, text.uses) for element, _ in walk_case(case) for text in texts_of(element)]
    places = f"{case.span}{steps}{texts}"
    return digest(f"{keys.each_case[index]}{inputs.scenarios}{case.expectations}{places}".encode())


def _site_key(inputs: Inputs, keys: _Keys) -> str:
    results: list[object] = []
    for progress in inputs.progress:
        results += [progress.campaign, progress.problem]
        for standing in progress.standings.values():
            results += [standing.status, standing.faults]
            results += [(j.run, j.status, j.flags, j.fate, j.other) for j in standing.runs]
            results += [j.run.witness for j in standing.runs]
    shown = f"{keys.with_requirements}{inputs.downloads}{inputs.definitions}{results}"
    for case in inputs.cases:
        shown += f"{case.expectations}{case.evidence_sources}"
    return digest(shown.encode())


def _document(inputs: Inputs, job: Job) -> Files:
    path = f"{job.kind}/{inputs.cases[job.index].name}{DOCUMENTS[job.kind]}"
    data = document_of(inputs, job.index, job.kind)
    yield path, data
    if job.kind in inputs.downloads:
        yield f"site/downloads/{path}", data


def document_of(inputs: Inputs, index: int, kind: Kind) -> bytes:
    write: Callable[[Form, HouseStyle], bytes]
    if kind == Kind.DOCX:
        from tcdsl.writers.docx.protocol import write_docx as write
    elif kind == Kind.PDF:
        from tcdsl.writers.pdf.printed import write_pdf as write
    elif kind == Kind.PDF_FORM:
        from tcdsl.writers.pdf.fillable import write_pdf_form as write
    elif kind == Kind.XLSX:
        from tcdsl.writers.xlsx.checklist import write_xlsx as write
    elif kind == Kind.HTML:
        from tcdsl.writers.html.cab_form import write_html as write
    else:
        raise NotImplementedError(f"no writer draws a form as {kind}")
    return write(inputs.form(index), inputs.style)


def _workbook(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.xlsx.catalogue import write_catalogue_xlsx

    data = write_catalogue_xlsx(inputs.forms(), inputs.style, inputs.language, inputs.day)
    yield "xlsx/all/checklist.xlsx", data


def _cab_form_of_all(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.html.cab_form import write_html_of_all

    data = write_html_of_all(inputs.forms(), inputs.style, inputs.language, inputs.campaign.name)
    yield "html/all/cases.html", data


def _pack(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.pack import pack_document

    forms = list(inputs.forms())
    document = pack_document(
        inputs.campaign, forms, inputs.exempt, inputs.style, inputs.language, inputs.day
    )
    yield "pdf/all/pack.pdf", write_long_pdf(document, inputs.style)


def _matrix_pdf(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.pdf.volumes import write_long_pdf
    from tcdsl.writers.reports.matrix import matrix_document

    coverage = inputs.coverage
    document = matrix_document(
        coverage, inputs.style, inputs.language, inputs.day, inputs.lists, for_filtering=False
    )
    yield "trace/matrix.pdf", write_long_pdf(document, inputs.style)


def _matrix_tables(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.reports.matrix import matrix_document, write_links_csv
    from tcdsl.writers.xlsx.document import write_document_xlsx

    coverage = inputs.coverage
    document = matrix_document(
        coverage, inputs.style, inputs.language, inputs.day, inputs.lists, for_filtering=True
    )
    yield "trace/matrix.xlsx", write_document_xlsx(document, inputs.style)
    yield "trace/links.csv", write_links_csv(coverage.links)


def _json(inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.catalogue_json import write_catalogue_json

    return write_catalogue_json(inputs.style.title, inputs.cases, inputs.requirements).items()


def _scenario(inputs: Inputs, job: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_scenario

    files = write_scenario(inputs.cases[job.index], inputs.scenarios, inputs.campaign, inputs.style)
    return ((f"scenarios/{name}", data) for name, data in files.items())


def _feature_runner(_inputs: Inputs, _: Job) -> Files:
    from tcdsl.writers.scenarios.files import write_feature_runner

    return ((f"scenarios/{name}", data) for name, data in write_feature_runner().items())


def _site(inputs: Inputs, _: Job) -> Files:
    return ((f"site/{name}", make()) for name, make in site_of(inputs).items())


def site_of(inputs: Inputs) -> dict[str, Callable[[], bytes]]:
    from tcdsl.writers.site.pages import Contents, site_files

    contents = Contents(
        inputs.cases,
        inputs.form,
        inputs.coverage,
        inputs.definitions,
        inputs.progress,
        inputs.downloads,
    )
    return site_files(contents, inputs.style, inputs.language)
