"""All that any job reads. Each worker gets it once."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from tcdsl.builder.kinds import DOCUMENTS, Kind
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.list_entries import ListReading
from tcdsl.catalogue.settings import Scenarios
from tcdsl.checks.inspection import Inspection
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import InputError, UsageError
from tcdsl.model.link import Requirement
from tcdsl.results.campaign import DEFAULT, Campaign, campaign_names, load_campaign
from tcdsl.results.ledger import open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.standing import Progress, progress_in
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import Coverage, coverage_of
from tcdsl.trace.usage import Definition, definitions_of
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.form.model import Form
from tcdsl.writers.form.rows import UNDATED, build_form


@dataclass
class Inputs:
    cases: list[Case]
    requirements: dict[str, Requirement]
    style: HouseStyle
    language: str
    kinds: tuple[Kind, ...]
    campaign: Campaign
    exempt: list[Case]
    """The cases that the campaign leaves out."""
    scenarios: Scenarios
    definitions: list[Definition] = field(default_factory=list)
    progress: list[Progress] = field(default_factory=list)
    lists: list[ListReading] = field(default_factory=list)

    _last: tuple[int, Form] | None = None

    def form(self, index: int) -> Form:
        """The last one is kept, since a case's documents are made one after the other."""
        if self._last is None or self._last[0] != index:
            self._last = index, build_form(self.cases[index], self.style, self.campaign)
        return self._last[1]

    def forms(self) -> Iterator[Form]:
        return map(self.form, range(len(self.cases)))

    @cached_property
    def coverage(self) -> Coverage:
        cases = (for_vehicle(case, self.campaign.features) for case in self.cases)
        return coverage_of(cases, self.requirements)

    @property
    def day(self) -> date:
        return max((r.date for case in self.cases for r in case.history if r.date), default=UNDATED)

    @property
    def downloads(self) -> dict[str, str]:
        """The documents that the site carries a copy of, so that it can be moved on its own."""
        if Kind.SITE not in self.kinds:
            return {}
        return {kind: ending for kind, ending in DOCUMENTS.items() if kind in self.kinds}


def inputs_of(inspection: Inspection, kinds: tuple[Kind, ...], name: str | None) -> Inputs:
    catalogue = inspection.catalogue
    campaign = load_campaign(inspection, name) if name else DEFAULT
    cases, exempt = [], []
    for case in inspection.cases:
        if campaign is not DEFAULT and campaign.exemption(case):
            exempt.append(case)
        else:
            cases.append(case)
    inputs = Inputs(
        cases,
        catalogue.requirements,
        inspection.style,
        inspection.language,
        kinds,
        campaign,
        exempt,
        catalogue.settings.scenarios,
        lists=catalogue.lists,
    )
    if Kind.SITE in kinds:
        names = [name] if name else campaign_names(inspection.location.folder())
        inputs.definitions = definitions_of(catalogue, cases)
        inputs.progress = [_progress(inspection, own, cases) for own in names]
    return inputs


def _progress(inspection: Inspection, name: str, cases: list[Case]) -> Progress:
    """A campaign that an edit has outdated must not keep the author from building."""
    try:
        campaign = load_campaign(inspection, name)
        ledger = open_ledger(FormReader(inspection, write_blank_form), campaign, thorough=False)
    except (InputError, UsageError) as failure:
        return Progress(Campaign(name), {}, str(failure))
    progress = progress_in(inspection.catalogue, ledger)
    return replace(progress, standings={case.id: progress.standings[case.id] for case in cases})
