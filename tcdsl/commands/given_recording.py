"""The recording that `collect --recording` names."""

import hashlib
from pathlib import Path

from tcdsl.catalogue.files import read_limited
from tcdsl.catalogue.settings import Scenarios
from tcdsl.commands.witness import DayRecording
from tcdsl.model import limits
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Span
from tcdsl.results.campaign import Campaign
from tcdsl.results.evidence import ATTACHMENTS, stored_as
from tcdsl.results.runs import Run
from tcdsl.results.witness_records import Comparison, Terms


class GivenRecording:
    def __init__(self, path: Path, clock_offset: float, settings: Scenarios) -> None:
        """Raises InputError if the file cannot be read."""
        self.file = str(path.absolute())
        self.data = read_limited(path, limits.RECORDING_BYTES, Span(self.file))
        self.stored = stored_as(ATTACHMENTS, path.name, hashlib.sha256(self.data).hexdigest())
        self.day = DayRecording(self.data, self.file, settings)
        self._clock_offset = clock_offset
        self._settings = Scenarios(
            speed_tolerance=settings.speed_tolerance,
            columns=settings.columns,
            recorder=settings.recorder,
            lateness=settings.lateness,
        )

    def compare(self, run: Run, case: Case, campaign: Campaign) -> Comparison:
        """With the definitions that the case has now."""
        features = campaign.features | (run.handout.campaign.features if run.handout else {})
        terms = Terms(self.stored, self._clock_offset, self._settings, features, case.expectations)
        return Comparison(terms, self.day.witness(run, terms))
