"""The site's pages. They are HTML from the start, so Markdown never sees an author's text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Case
from tcdsl.model.verdicts import RequirementStatus, Status
from tcdsl.model.walk import all_texts
from tcdsl.results.requirements import requirement_status
from tcdsl.results.standing import Progress
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import GRADES, Coverage, Covered, coverage_of, esc_types_of, same_type
from tcdsl.trace.usage import Definition
from tcdsl.writers.document import text_of
from tcdsl.writers.form.model import Form
from tcdsl.writers.form.rows import place_name
from tcdsl.writers.pictures import picture_of
from tcdsl.writers.reports import dossier_words
from tcdsl.writers.reports.matrix import GRADE_TONES, requirement_text, tally_listing
from tcdsl.writers.site import addresses
from tcdsl.writers.site.addresses import (
    Linker,
    address,
    case_page,
    definition_page,
    requirement_page,
)
from tcdsl.writers.site.decidable import checkpoints_of
from tcdsl.writers.site.diagram import diagram_of
from tcdsl.writers.site.recordings import ComparedRun, compared_runs
from tcdsl.writers.site.theme import make_theme
from tcdsl.writers.templating import render

_TABS = {
    "index": "testcases",
    "matrix": "matrix",
    "definitions": "definitions",
    "campaigns": "campaigns",
}

LazyFiles = dict[str, Callable[[], bytes]]


@dataclass(frozen=True, slots=True)
class Contents:
    cases: list[Case]
    form: Callable[[int], Form]
    """Of the case at this index."""
    coverage: Coverage
    definitions: list[Definition]
    campaigns: list[Progress]
    downloads: Mapping[str, str]
    """The ending of each kind of document that lies beside the site."""


def site_files(contents: Contents, style: HouseStyle, language: str) -> LazyFiles:
    """A file is made when it is asked for, so that a preview costs only the page on show."""
    return _Site(contents, style, language).files()


class _Site:
    def __init__(self, contents: Contents, style: HouseStyle, language: str) -> None:
        self._contents, self._style, self._labels = contents, style, style.labels[language]
        self._language, self._title = language, style.title or self._labels["catalogue"]
        tabs = tuple((f"{page}.html", self._labels[key]) for page, key in _TABS.items())
        self._theme = make_theme(language, tabs, self._labels["light-dark"])
        self._cases = {case.id: case for case in contents.cases}

    def files(self) -> LazyFiles:
        contents, style = self._contents, self._style
        colours = (
            f"--accent: #{style.accent}; --on-accent: #{style.on_accent}; --shade: #{style.shade}"
        )
        fixed = self._theme.assets | {"assets/house.css": f":root {{ {colours} }}\n".encode()}
        files: LazyFiles = {path: partial(bytes, data) for path, data in fixed.items()}
        for page, key in _TABS.items():
            files[f"{page}.html"] = partial(self._page, f"{page}.html", self._labels[key], page)
        for index, case in enumerate(contents.cases):
            files[case_page(case.id)] = partial(self._case, index)
            files |= {
                f"cases/{name}": partial(bytes, data) for name, data, _ in _figures(case).values()
            }
        for runs in self._compared.values():
            files |= {run.file: partial(bytes, run.picture) for run in runs if run.picture}
        for c in contents.coverage.requirements:
            files[requirement_page(c.id)] = partial(
                self._page, requirement_page(c.id), c.id, "requirement", covered=c
            )
        for d in contents.definitions:
            files[definition_page(d)] = partial(
                self._page, definition_page(d), d.name, "definition", definition=d
            )
        for path in self._theme.search_files([]):
            files[path] = partial(lambda name: self._search[name], path)
        return files

    def _page(self, path: str, title: str, template: str, **values: object) -> bytes:
        root = "../" * path.count("/")
        html = render(
            f"site/{template}.html.j2", self._style, **self._common | {"root": root} | values
        )
        return self._theme.page(path, self._title, title, html)

    @cached_property
    def _common(self) -> dict[str, object]:
        contents, labels = self._contents, self._labels
        types = {same_type(name): name for case in contents.cases for name in esc_types_of(case)}
        return {
            "labels": labels,
            "language": self._language,
            "cases": self._cases,
            "coverage": contents.coverage,
            "tallies": tally_listing(contents.coverage.tallies, labels),
            "definitions": contents.definitions,
            "campaigns": contents.campaigns,
            "outcomes": [self._outcomes(progress) for progress in contents.campaigns],
            "compared_runs": self._compared,
            "text_of": text_of,
            "downloads": contents.downloads,
            "types": dict(sorted(types.items())),
            "statuses": list(Status),
            "grades": GRADES,
            "tones": dossier_words.STATUS_TONES | GRADE_TONES,
            "to": {
                n: getattr(addresses, n)
                for n in ("address", "case_page", "requirement_page", "definition_page")
            },
            "words": {
                n: getattr(dossier_words, n) for n in ("when", "flag_text", "exemption_text")
            },
            "esc_types_of": esc_types_of,
            "same_type": same_type,
            "place_name": place_name,
            "requirement_text": requirement_text,
            "steps_by_case": _steps_by_case,
        }

    @cached_property
    def _compared(self) -> dict[tuple[str, str, str], list[ComparedRun]]:
        """By campaign, case and language: a case's page is in the case's own."""
        found = {}
        for progress in self._contents.campaigns:
            for id, standing in progress.standings.items():
                for language in dict.fromkeys((self._language, standing.case.language)):
                    runs = compared_runs(progress, id, self._style.labels[language], language)
                    found[progress.campaign.name, id, language] = runs
        return found

    def _outcomes(self, progress: Progress) -> dict[str, RequirementStatus]:
        """Of each requirement that an applicable case cites."""
        campaign, standings = progress.campaign, progress.standings
        due = (
            for_vehicle(s.case, campaign.features) for s in standings.values() if not s.exemption
        )
        return {
            c.id: requirement_status(c, standings, campaign)
            for c in coverage_of(due, {}).requirements
        }

    @cached_property
    def _used(self) -> dict[str, list[Definition]]:
        used: dict[str, list[Definition]] = {id: [] for id in self._cases}
        for definition in self._contents.definitions:
            for id in definition.users:
                used[id].append(definition)
        return used

    def _case(self, index: int) -> bytes:
        case, form = self._contents.cases[index], self._contents.form(index)
        return self._page(
            case_page(case.id),
            case.id,
            "case",
            form=form,
            labels=form.labels,
            figures={file: (name, width) for file, (name, _, width) in _figures(case).items()},
            diagram=diagram_of(case),
            checkpoints=checkpoints_of(case),
            form_language=case.language,
            used=self._used[case.id],
            linked=Linker({r.requirement for text in all_texts(case) for r in text.references}),
        )

    @cached_property
    def _search(self) -> dict[str, bytes]:
        contents = self._contents
        entries = [
            (address(case_page(c.id)), f"{c.id} {c.title.value}", _searchable(c))
            for c in contents.cases
        ]
        entries += (
            (address(requirement_page(c.id)), c.id, c.text) for c in contents.coverage.requirements
        )
        entries += ((address(definition_page(d)), d.name, d.source) for d in contents.definitions)
        return self._theme.search_files(entries)


def _searchable(case: Case) -> str:
    return "\n".join(dict.fromkeys(text.value for text in all_texts(case) if text.value))


def _steps_by_case(covered: Covered) -> dict[tuple[str, str], dict[str, None]]:
    """By case and kind of link."""
    found: dict[tuple[str, str], dict[str, None]] = {}
    for link in covered.links:
        found.setdefault((link.case, link.kind.value), {})[link.step] = None
    return found


def _figures(case: Case) -> dict[str, tuple[str, bytes, int]]:
    """By source file: the name on the site, the picture, and its width in pixels."""
    pictures = {f.file.value: picture_of(f.image) for f in case.figures if f.image}
    return {
        file: (
            f"{case.name}-{index}.{picture.format}",
            picture.data,
            round(picture.width / 25.4 * 96),
        )
        for index, (file, picture) in enumerate(pictures.items())
    }
