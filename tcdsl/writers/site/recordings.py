"""The runs that were compared with a recording, as the site shows them."""

import hashlib
from dataclasses import dataclass

from tcdsl.catalogue.house_style import Labels
from tcdsl.results.judgement import Judged
from tcdsl.results.standing import Progress
from tcdsl.writers.document import Listing
from tcdsl.writers.reports.run_picture import run_picture, size_of
from tcdsl.writers.reports.witnessed import caption, counts, unconfirmed_listing


@dataclass(frozen=True, slots=True)
class ComparedRun:
    judged: Judged
    caption: str
    counts: str
    unconfirmed: Listing
    picture: bytes
    """Empty if the recording does not cover the run."""

    @property
    def size(self) -> tuple[int, int]:
        """Told to the browser, so that a picture that loads late moves nothing."""
        return size_of(self.picture)

    @property
    def file(self) -> str:
        """Named after its content: a run has a picture in each language that shows it."""
        return f"runs/{hashlib.sha256(self.picture).hexdigest()[:16]}.svg"


def compared_runs(
    progress: Progress, case: str, labels: Labels, language: str
) -> list[ComparedRun]:
    """Those of one case in one campaign."""
    mark = labels["made-up"] if progress.campaign.sample else ""
    runs = []
    for judged in progress.standings[case].runs:
        if witness := judged.run.witness:
            runs.append(
                ComparedRun(
                    judged,
                    caption(witness, labels, language),
                    counts(witness, labels),
                    unconfirmed_listing(witness, labels),
                    b"" if witness.uncovered else run_picture(witness, labels, mark),
                )
            )
    return runs
