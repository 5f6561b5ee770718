"""Where each requirement stands, given the standing of the cases that test it."""

from collections.abc import Mapping

from tcdsl.model.keys import step_key
from tcdsl.model.link import Link, LinkKind
from tcdsl.model.verdicts import Answer, LinkResult, RequirementStatus
from tcdsl.results.campaign import Campaign
from tcdsl.results.judgement import Judged
from tcdsl.results.standing import Standing
from tcdsl.trace.coverage import Covered


def testing_links(covered: Covered) -> list[Link]:
    """The places that test the requirement, wholly or in part."""
    return [link for link in covered.links if link.kind in (LinkKind.TESTED, LinkKind.PARTLY)]


def requirement_status(
    covered: Covered, standings: Mapping[str, Standing], campaign: Campaign
) -> RequirementStatus:
    """Passed only if every place that tests it was ok, in every case. `standings` go by ID."""
    links = testing_links(covered)
    if not links:
        return RequirementStatus.UNTESTED
    results = [_result_in_case(link, standings[link.case], campaign) for link in links]
    if LinkResult.NOK in results:
        return RequirementStatus.FAILED
    if LinkResult.OPEN in results:
        return RequirementStatus.PENDING
    if any(link.kind is LinkKind.TESTED for link in links):
        return RequirementStatus.PASSED
    return RequirementStatus.PARTLY_PASSED


def _result_in_case(link: Link, standing: Standing, campaign: Campaign) -> LinkResult:
    results = [link_result(link, judged, campaign) for judged in standing.counting.values()]
    if LinkResult.NOK in results:
        return LinkResult.NOK
    if not standing.status.is_pass:
        return LinkResult.OPEN
    # The run that gives the case its status must be the one that shows it.
    return results[0]


def link_result(link: Link, judged: Judged, campaign: Campaign) -> LinkResult:
    """Only a run that passed as a whole can show a requirement to be met, and only in the text
    that it had then.
    """
    checkpoint_ticks = judged.run.ticks(link.checkpoint)
    step_ticks = judged.run.ticks(step_key(link.step))
    if Answer.NOK in checkpoint_ticks or Answer.NOK in step_ticks:
        return LinkResult.NOK
    if not judged.status.is_pass or link.requirement in judged.changed_requirements:
        return LinkResult.OPEN
    if checkpoint_ticks == [Answer.OK]:
        return LinkResult.OK
    # With no vehicle named, a step's ok does not tell which of its branches was looked at.
    branch_is_known = all(condition.feature in campaign.features for condition in link.conditions)
    if step_ticks == [Answer.OK] and branch_is_known and link.step in judged.checked:
        return LinkResult.OK
    return LinkResult.OPEN
