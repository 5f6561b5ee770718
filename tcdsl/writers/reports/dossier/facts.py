"""What the dossier is written from, and what all its chapters share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from tcdsl.catalogue.git_state import GitState
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.link import Requirement
from tcdsl.results.campaign import Campaign
from tcdsl.results.evidence import EvidenceFile
from tcdsl.results.judgement import Judged
from tcdsl.results.requirements import requirement_status
from tcdsl.results.runs import Run
from tcdsl.results.standing import Standing
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import coverage_of
from tcdsl.writers.document import Cell, Listing

Row = tuple[str | Cell, ...]


@dataclass(frozen=True, slots=True)
class Dossier:
    campaign: Campaign
    standings: list[Standing]
    orphans: list[Run]
    """Runs of cases that the catalogue no longer has."""
    requirements: Mapping[str, Requirement]
    evidence: list[EvidenceFile]
    git: GitState
    day: date


class Facts:
    """A dossier with its runs numbered and its requirements judged, in one language."""

    def __init__(self, dossier: Dossier, style: HouseStyle, language: str) -> None:
        self.dossier = dossier
        self.campaign = dossier.campaign
        self.style = style
        self.language = language
        self.labels = style.labels[language]
        self.mark = self.labels["made-up"] if self.campaign.sample else ""
        self.standings = {standing.case.id: standing for standing in dossier.standings}
        self.runs: list[tuple[Standing, Judged]] = []
        self._numbers: dict[int, str] = {}
        applicable = []
        for standing in dossier.standings:
            if not standing.exemption:
                applicable.append(for_vehicle(standing.case, self.campaign.features))
            for judged in standing.runs:
                self.runs.append((standing, judged))
                self._numbers[id(judged)] = str(len(self.runs))
        self.coverage = coverage_of(applicable, dossier.requirements)
        self.requirement_statuses = {
            covered.id: requirement_status(covered, self.standings, self.campaign)
            for covered in self.coverage.requirements
        }

    def number(self, judged: Judged) -> str:
        return self._numbers[id(judged)]

    def listing(self, sheet: str, columns: Mapping[str, float], rows: Iterable[Row]) -> Listing:
        """`sheet` and the keys of `columns` are labels; the values are the columns' widths."""
        head = tuple(self.labels[key] for key in columns)
        return Listing(head, tuple(columns.values()), tuple(rows), self.labels[sheet])
