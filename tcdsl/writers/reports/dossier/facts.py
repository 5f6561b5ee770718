"""What the dossier is written from, and what all its chapters share."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from tcdsl.catalogue.git_state import GitState
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.link import Requirement
from tcdsl.results.deviations import deviations_of
from tcdsl.results.esc_types import esc_types
from tcdsl.results.judgement import Fate, Judged
from tcdsl.results.requirements import requirement_status
from tcdsl.results.standing import Progress, Standing
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import coverage_of
from tcdsl.writers.document import Cell, Listing, toned
from tcdsl.writers.reports import dossier_words as words

Row = tuple[str | Cell, ...]


@dataclass(frozen=True, slots=True)
class Dossier:
    progress: Progress
    requirements: Mapping[str, Requirement]
    git: GitState
    deleted: list[str]
    """The records and decisions that git once had."""
    day: date
    referenced: frozenset[str] = frozenset()
    """The names of the evidence files that are too large to be copied into the package."""
    strays: tuple[str, ...] = ()
    """The runs that belong to no campaign."""


def linked(text: str, links: Iterable[tuple[str, str]]) -> Cell:
    return Cell((("", text),), links=tuple(links))


def run_anchor(number: str) -> str:
    return f"run_{number}"


def transcript_anchor(number: str) -> str:
    return f"transcript_{number}"


def recording_anchor(number: str) -> str:
    return f"recording_{number}"


def anchor_of(deviation_number: str) -> str:
    return deviation_number.replace("-", "_")


class Facts:
    """A dossier with its runs numbered and its requirements judged, in one language."""

    def __init__(self, dossier: Dossier, style: HouseStyle, language: str) -> None:
        self.dossier = dossier
        self.progress = dossier.progress
        self.campaign = dossier.progress.campaign
        self.standings = dossier.progress.standings
        self.style = style
        self.language = language
        self.labels = style.labels[language]
        self.mark = self.labels["made-up"] if self.campaign.sample else ""
        self.runs = dossier.progress.runs()
        self._numbers = {judged.run.id: str(n) for n, judged in enumerate(self.runs, 1)}
        self._standing_of_run: dict[str, Standing] = {}
        for standing in self.standings.values():
            self._standing_of_run |= {judged.run.id: standing for judged in standing.runs}
        self.head = " · ".join(
            filter(None, (style.title, self.campaign.title or self.campaign.name))
        )
        self._judged = {judged.run.id: judged for judged in self.runs}
        self.applicable = [each for each in self.standings.values() if not each.exemption]
        self.counting = [judged for each in self.applicable for judged in each.counting.values()]
        self.counting_forms = [part for judged in self.counting for part in judged.run.parts]
        self.deviations = deviations_of(self.runs, self.progress.decisions)
        self.esc_types = esc_types(self.progress)
        # Each once, with those that a type requires and the campaign leaves out.
        checks = {c.standing.case.id: c for each in self.esc_types for c in each.checks}
        self.checks = list(checks.values())
        cases = [for_vehicle(each.case, self.campaign.features) for each in self.applicable]
        self.coverage = coverage_of(cases, dossier.requirements)
        self.requirement_statuses = {
            covered.id: requirement_status(covered, self.standings, self.campaign)
            for covered in self.coverage.requirements
        }

    def number(self, judged: Judged) -> str:
        return self._numbers[judged.run.id]

    def run_name(self, id: str) -> str:
        """ "Run 3"; the bare ID for a decision, or for a run that is gone."""
        return f"{self.labels['run']} {self._numbers[id]}" if id in self._numbers else id

    def judged(self, id: str) -> Judged:
        return self._judged[id]

    def run_cell(self, judged: Judged) -> Cell:
        """Its number, as a link to its row in the table of runs."""
        number = self.number(judged)
        return linked(number, [(number, run_anchor(number))])

    def with_run_links(self, text: str) -> Cell:
        """Each "Run 3" in the text leads to that row in the table of runs."""
        names = re.finditer(rf"{re.escape(self.labels['run'])} ([0-9]+)", text)
        return linked(text, [(name[0], run_anchor(name[1])) for name in names])

    def status_cell(self, judged: Judged) -> Cell:
        """A run that was withdrawn, or whose case is gone, must not look like one that counts."""
        if self.standing_of(judged) is None:
            return toned(self.labels["no-such-case"], "open")
        if judged.fate is Fate.WITHDRAWN:
            status = words.status_text(judged.status, self.labels)
            return toned(f"{status}, {self.labels['decision-withdraw']}", "none")
        return words.status_cell(judged.status, self.labels)

    def standing_of(self, judged: Judged) -> Standing | None:
        """None if the catalogue no longer has the run's case."""
        return self._standing_of_run.get(judged.run.id)

    def case_id(self, judged: Judged) -> str:
        standing = self.standing_of(judged)
        return standing.case.id if standing else judged.run.case

    def listing(self, sheet: str, columns: Mapping[str, float], rows: Iterable[Row]) -> Listing:
        """`sheet` and the keys of `columns` are labels; the values are the columns' widths."""
        head = tuple(self.labels[key] for key in columns)
        return Listing(head, tuple(columns.values()), tuple(rows), self.labels[sheet])
