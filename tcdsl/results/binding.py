"""What a run was a test of, and how that differs from what the campaign asks for now."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from tcdsl.model.case import Case
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.link import LinkKind, Requirement
from tcdsl.results.campaign import Campaign
from tcdsl.results.equipment import Equipment, equipment_of
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import variant_of
from tcdsl.trace.links import links_of


@dataclass(frozen=True, slots=True)
class Binding:
    case: str
    version: str
    fingerprint: str
    variant: str
    campaign: str
    equipment: Equipment


def binding_of(run: Run) -> Binding:
    return Binding(run.case, run.version, run.fingerprint, run.variant, run.campaign, run.equipment)


def present_binding(case: Case, campaign: Campaign) -> Binding:
    variant = variant_of(case, campaign.features)
    equipment = equipment_of(campaign)
    return Binding(case.id, case.version, fingerprint(case), variant, campaign.name, equipment)


def differences(binding: Binding, case: Case, campaign: Campaign) -> list[Flag]:
    """Empty if a run with this binding is a test of the case as it is, for the campaign as it is."""
    flags = []
    if binding.version != case.version:
        flags.append(Flag(FlagCode.OTHER_VERSION, detail=binding.version))
    # Under its former ID, a case that was only renamed has its former fingerprint.
    elif binding.fingerprint != fingerprint(replace(case, id=binding.case)):
        flags.append(Flag(FlagCode.OTHER_CONTENT))
    # A form with no variant shows every branch, so it serves every vehicle.
    elif binding.variant and binding.variant != variant_of(case, campaign.features):
        flags.append(Flag(FlagCode.OTHER_FEATURES))
    if binding.campaign != campaign.name:
        flags.append(Flag(FlagCode.OTHER_CAMPAIGN, detail=binding.campaign))
    if not binding.equipment.is_that_of(campaign):
        flags.append(Flag(FlagCode.OTHER_EQUIPMENT, detail=str(binding.equipment)))
    return flags


def cited_texts(case: Case, requirements: Mapping[str, Requirement]) -> dict[str, str]:
    """The text of each requirement that the case cites and a list has."""
    cited = sorted({link.requirement for link in links_of(case)})
    return {id: requirements[id].text for id in cited if id in requirements}


def tested_texts(case: Case, requirements: Mapping[str, Requirement]) -> dict[str, str]:
    """Of those, the ones that a run of the case can show to be met."""
    testing = (LinkKind.TESTED, LinkKind.PARTLY)
    tested = sorted({link.requirement for link in links_of(case) if link.kind in testing})
    return {id: requirements[id].text for id in tested if id in requirements}


def is_same_text(a: str, b: str) -> bool:
    return a.split() == b.split()
