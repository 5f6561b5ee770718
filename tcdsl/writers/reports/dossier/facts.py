"""What the dossier is written from, and what all its chapters share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from tcdsl.catalogue.git_state import GitState
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.link import Requirement
from tcdsl.results.judgement import Judged
from tcdsl.results.requirements import requirement_status
from tcdsl.results.standing import Progress, Standing
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import coverage_of
from tcdsl.writers.document import Cell, Listing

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
        applicable = []
        for standing in self.standings.values():
            if not standing.exemption:
                applicable.append(for_vehicle(standing.case, self.campaign.features))
            self._standing_of_run |= {judged.run.id: standing for judged in standing.runs}
        self.coverage = coverage_of(applicable, dossier.requirements)
        self.requirement_statuses = {
            covered.id: requirement_status(covered, self.standings, self.campaign)
            for covered in self.coverage.requirements
        }

    def number(self, judged: Judged) -> str:
        return self._numbers[judged.run.id]

    def run_name(self, id: str) -> str:
        """ "Run 3"; the bare ID for a decision, or for a run that is gone."""
        return f"{self.labels['run']} {self._numbers[id]}" if id in self._numbers else id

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
