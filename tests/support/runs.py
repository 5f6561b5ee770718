"""Runs made in memory, for the tests of the judging rules."""

import hashlib
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.verdicts import DecisionKind, Evidence
from tcdsl.results.campaign import DEFAULT
from tcdsl.results.decisions import Decision, Decisions
from tcdsl.results.equipment import equipment_of
from tcdsl.results.evidence import Attachment
from tcdsl.results.handout import handout_of
from tcdsl.results.ledger import Ledger
from tcdsl.results.runs import Run
from tcdsl.results.standing import progress_of
from tcdsl.results.vehicle import stamp_of
from tests.support.filling import all_ok


def run_of(case, campaign=DEFAULT, evidence="line", id="", **changes):
    """A clean run of 4 April 2022 but for the changes. None takes an answer away."""
    answers = all_ok(case, p_date="2022-04-04") | changes
    stamp = stamp_of(case, campaign)
    return Run(
        id=id or hashlib.sha256(repr((stamp, evidence, answers)).encode()).hexdigest()[:8],
        case=case.id,
        version=stamp.version,
        fingerprint=stamp.fingerprint,
        variant=stamp.variant,
        campaign=campaign.name,
        equipment=equipment_of(campaign),
        evidence=Evidence(evidence),
        answers={key: value for key, value in answers.items() if value is not None},
        source=Attachment("f.xlsx", "0"),
        handout=handout_of(case, campaign, HouseStyle()),
    )


def decision(kind, *subjects, id="D", **more):
    made = datetime(2022, 5, 1, tzinfo=UTC)
    return Decision(DecisionKind(kind), "T", subjects, "Office", "Because", made, id=id, **more)


def progress(cases, runs, campaign=DEFAULT, decisions=(), requirements=None):
    """The decisions were made in the order given."""
    dated = [replace(d, made=d.made + timedelta(hours=n)) for n, d in enumerate(decisions)]
    return progress_of(Ledger(campaign, list(runs), Decisions(dated)), cases, requirements or {})
