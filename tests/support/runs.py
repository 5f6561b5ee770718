"""Runs made in memory, for the tests of the judging rules."""

from tcdsl.model.verdicts import Evidence
from tcdsl.results.campaign import DEFAULT
from tcdsl.results.runs import Attachment, Run
from tcdsl.results.vehicle import stamp_of
from tests.support.filling import all_ok


def run_of(case, campaign=DEFAULT, evidence="line", **changes):
    """A clean run of 4 April 2022 but for the changes. None takes an answer away."""
    answers = all_ok(case, p_date="2022-04-04") | changes
    stamp = stamp_of(case, campaign)
    return Run(
        case.id,
        stamp.version,
        stamp.fingerprint,
        stamp.variant,
        Evidence(evidence),
        {key: value for key, value in answers.items() if value is not None},
        Attachment("f", "0"),
    )
