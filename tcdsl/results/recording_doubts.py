"""What the person who hands in a recording should check. No recording says whose it is."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from tcdsl.checks.inspection import Inspection
from tcdsl.model.diagnostic import InputError, UsageError
from tcdsl.results.campaign import Campaign, campaign_names, load_campaign
from tcdsl.results.equipment import is_same_vehicle
from tcdsl.results.evidence import Attachment, EvidenceFolder
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.runs import Run
from tcdsl.results.standing import Standing
from tcdsl.results.witness import Uncovered


def are_of_two_vehicles(first: Campaign, second: Campaign) -> bool:
    """Two configurations of one vehicle can be driven on one day."""
    if not (first.vehicle and second.vehicle):
        return False
    return not is_same_vehicle(first.vehicle, second.vehicle)


def other_vehicles_with(
    recording: Attachment, own: Sequence[Campaign], inspection: Inspection
) -> Iterator[Campaign]:
    """The campaigns of other vehicles that keep this recording too, under whatever name."""
    catalogue = inspection.location.folder()
    for name in campaign_names(catalogue):
        place = (EvidenceFolder(catalogue, name).root / recording.file).parent
        if not any(place.glob("*")):
            continue
        # A fault in another campaign's file is no fault of this call.
        with suppress(InputError, UsageError):
            other = load_campaign(inspection, name)
            if any(are_of_two_vehicles(other, campaign) for campaign in own):
                yield other


def hint_for(flag: Flag, run: Run) -> str | None:
    """What explains a flag that a comparison with a recording has raised."""
    if flag.uncovered is Uncovered.ELSEWHEN:
        return (
            f"the form says {run.date} from {run.time}; check the recording's day and its gaps,"
            " `time-zone` in tcdsl.toml, and --clock-offset"
        )
    if flag.code is FlagCode.CONTRADICTED and flag.finding:
        sources = [c for c in run.comparisons if flag.finding in c.witness.contradictions]
        if sources and sources[-1] != run.comparisons[-1]:
            terms = sources[-1].terms
            return (
                f"this is from an earlier comparison, with {terms.recording.name} and a clock offset"
                f" of {terms.clock_offset:g} s; it stays until it is reviewed"
            )
    return None


def recording_left_behind(run: Run, standing: Standing) -> str:
    """The name of a recording that has seen only the unfinished forms which `run` completes."""
    unfinished = [judged.run for judged in standing.runs if judged.run.id in run.replaces]
    inherited = [comparison for other in unfinished for comparison in other.comparisons]
    if inherited and len(inherited) == len(run.comparisons):
        return inherited[-1].terms.recording.name
    return ""
