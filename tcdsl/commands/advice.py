"""What to tell the person who collects, decides or reports: where a case stands, why, and what to do."""

from collections.abc import Mapping
from typing import assert_never

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model.diagnostic import Diagnostic, Span, warning
from tcdsl.model.verdicts import Status
from tcdsl.results.campaign import DEFAULT
from tcdsl.results.deviations import Ending, deviations_of
from tcdsl.results.esc_types import esc_types
from tcdsl.results.flags import Fault, FlagCode
from tcdsl.results.judgement import Fate, Judged
from tcdsl.results.standing import Progress, Standing
from tcdsl.results.timing import ASSUMED_LENGTH, is_later
from tcdsl.writers.reports.dossier_words import flag_text, witness_counts

_SIGNED = '--by NAME --reason "…"'
_RESTORE = "restore it from git"
_REMEDIES = {
    FlagCode.RECORD_EDITED: f"{_RESTORE}; to take a run back, use `tcdsl decide withdraw`",
    FlagCode.DECISION_EDITED: f"{_RESTORE}; to take a decision back, use `tcdsl decide withdraw`",
    FlagCode.FORM_MISSING: f"{_RESTORE}, or collect the same file again",
    FlagCode.FORM_ALTERED: f"{_RESTORE}, or collect the original again",
    FlagCode.FORM_UNREADABLE: f"{_RESTORE}, or move it out of forms/ if it is no returned form",
    FlagCode.NO_RECORD: "restore its record from git, or run `tcdsl collect` on this file",
    FlagCode.FILE_MISSING: "put it back, or withdraw the run",
    FlagCode.FILE_ALTERED: "put the original back, or withdraw the run",
    FlagCode.RUN_GONE: "restore the run's record and form from git",
}


def fault_warning(fault: Fault) -> Diagnostic:
    text = builtin_labels("en")[f"flag-{fault.flag.code}"]
    subject = f"{fault.case} cannot pass" if fault.case else "no case can pass"
    run = f", run {fault.run}" if fault.run else ""
    message = f"{subject}{run}: {text[0].lower()}{text[1:]}"
    return warning("evidence", Span(fault.flag.detail), message, _REMEDIES[fault.flag.code])


def runs_left_out(progress: Progress, strays: Mapping[str, list[str]]) -> list[Diagnostic]:
    """Warns of runs that might be this vehicle's, but give none of its cases a status."""
    warnings = []
    for case in dict.fromkeys(judged.run.case for judged in progress.without_case):
        message = f"there are runs of `{case}`, which the catalogue no longer has"
        hint = "if the case was renamed, add `formerly` to it"
        warnings.append(warning("run", Span(f"results/{progress.campaign.name}"), message, hint))
    for name in strays:
        message = "the runs in this folder belong to no campaign, so they are not in this dossier"
        hint = f"if the campaign was renamed, give it its old name again: campaigns/{name}.toml"
        if name == DEFAULT.name:
            hint = f"if one is of this vehicle, collect its form with --campaign {progress.campaign.name}"
        warnings.append(warning("run", Span(f"results/{name}"), message, hint))
    return warnings


def advice(judged: Judged, standing: Standing, progress: Progress) -> list[str]:
    lines = [f"this is run {judged.run.id}; {standing.case.id} is now {standing.status}"]
    if judged.run.replaces:
        lines.append(f"it replaces the unfinished run {', '.join(judged.run.replaces)}")
    lines += _why_it_does_not_count(judged, standing, progress)
    if (
        judged.fate is Fate.COUNTS
        and judged.status is not standing.status
        and not standing.exemption
    ):
        lines += _what_else_counts(judged, standing)
    lines += _other_half(judged, standing)
    for flag in standing.faults:
        lines.append(f"{flag_text(flag, builtin_labels('en'))}: {_REMEDIES[flag.code]}")
    if any(flag.code is FlagCode.NOT_REVIEWED and flag.blocking for flag in judged.flags):
        command = f"tcdsl decide reviewed {judged.run.id} {_SIGNED}"
        lines.append(f"look at what stands outside the fields, then: {command}")
    if counts := witness_counts([judged.run], builtin_labels("en")):
        lines.append(f"the recorder: {counts}")
    if any(flag.code is FlagCode.CONTRADICTED for flag in judged.flags):
        command = f"tcdsl decide reviewed {judged.run.id} {_SIGNED}"
        lines.append(f"look at what the recording contradicts, then: {command}")
    return lines


def obstacles(standing: Standing) -> list[str]:
    """Why a case is incomplete or stale, and what to do. Empty for any other status."""
    if standing.status not in (Status.INCOMPLETE, Status.STALE):
        return []
    labels = builtin_labels("en")
    lines = []
    for judged in standing.counting.values():
        for flag in judged.flags:
            if flag.blocking:
                lines.append(f"run {judged.run.id}: {flag_text(flag, labels)}")
    for judged in standing.failures:
        lines.append(_stands(judged))
    stale = [judged for judged in standing.runs if judged.fate is Fate.STALE]
    if standing.status is Status.STALE or any(judged in standing.failures for judged in stale):
        ids = " ".join(judged.run.id for judged in stale)
        lines.append(_test_again(ids))
    return lines


def overview(progress: Progress) -> list[str]:
    """What page 1 says of each ESC type, and what is still open."""
    lines = []
    for standing in progress.standings.values():
        lines += [f"{standing.case.id}: {line}" for line in obstacles(standing)]
    deviations = deviations_of(progress.runs(), progress.decisions)
    if numbers := [each.number for each in deviations if each.ending is Ending.OPEN]:
        lines.append(f"open until a re-test passes or `tcdsl decide close`: {', '.join(numbers)}")
    for esc_type in esc_types(progress):
        if esc_type.name:
            result = builtin_labels("en")[f"type-{esc_type.result}"]
            lines.append(f"ESC type {esc_type.name}: {result}")
    return lines


def _stands(failure: Judged) -> str:
    kind = failure.run.evidence
    return f"the failure of {_name(failure)} stands until a later {kind} run passes"


def _test_again(ids: str) -> str:
    command = f"tcdsl decide carry-over {ids} {_SIGNED}"
    return f"test again on the present form; or, if the change does not matter: {command}"


def _name(judged: Judged) -> str:
    run = judged.run
    when = f"of {run.date} {run.time[:5]}".strip() if run.date else "with no date"
    return f"{run.evidence} run {run.id} {when} ({judged.status_as_run})"


def _why_it_does_not_count(judged: Judged, standing: Standing, progress: Progress) -> list[str]:
    match judged.fate:
        case Fate.COUNTS:
            return []
        case Fate.WITHDRAWN:
            return ["it does not count, because it was withdrawn"]
        case Fate.MERGED:
            return [f"it counts as a part of {_name(progress.find(judged.other)[1])}"]
        case Fate.REPLACED:
            return [f"it does not count: {_name(progress.find(judged.other)[1])} completes it"]
        case Fate.STALE:
            return [
                "it does not count, because it is stale",
                *(f"{_name(other)} counts" for other in standing.counting.values()),
                _test_again(judged.run.id),
            ]
        case Fate.SUPERSEDED:
            other = progress.find(judged.other)[1]
            return [
                f"it does not count: {_name(other)} is later, and counts",
                f"if that run or its date is wrong: tcdsl decide withdraw {other.run.id} {_SIGNED}",
            ]
        case Fate.OUTWEIGHED:
            return _outweighed(judged, progress.find(judged.other)[1])
        case _:
            assert_never(judged.fate)


def _outweighed(judged: Judged, other: Judged) -> list[str]:
    ids = f"{other.run.id} {judged.run.id}"
    withdraw = f"if that run is wrong: tcdsl decide withdraw {other.run.id} {_SIGNED}"
    if is_later(judged.run, other.run, ASSUMED_LENGTH):
        reason = "only a run that passes as a whole removes a failure"
        if judged.status.is_pass and judged.unmeasured and other.has_value_beyond_bound:
            reason = f"its re-test must state each value that has a limit: {', '.join(judged.unmeasured)}"
        return [f"it does not count: {_name(other)} does, because {reason}", withdraw]
    reason = "the dates and times do not show that this run began after that one had ended"
    lines = [
        f"it does not count: {_name(other)} does, because {reason}",
        f"if this form corrects that one: tcdsl decide withdraw {other.run.id} {_SIGNED}",
        f"if both are parts of one test: tcdsl decide merge {ids} {_SIGNED}",
    ]
    if not (judged.run.date and judged.run.time and other.run.date and other.run.clock("end")):
        lines.append(
            "if this is a re-test: add the dates and times to both forms, and collect them again"
        )
    return lines


def _other_half(judged: Judged, standing: Standing) -> list[str]:
    """Two testers who each fill in a part get two incomplete runs, of which the later counts."""
    halves = []
    for other in standing.runs:
        is_in_play = other.fate in (Fate.COUNTS, Fate.SUPERSEDED)
        is_of_same_kind = other.run.evidence is judged.run.evidence
        if is_in_play and is_of_same_kind and other.status is Status.INCOMPLETE:
            halves.append(other)
    if len(halves) != 2 or judged not in halves:
        return []
    ids = " ".join(half.run.id for half in halves)
    return [f"if both incomplete runs are parts of one test: tcdsl decide merge {ids} {_SIGNED}"]


def _what_else_counts(judged: Judged, standing: Standing) -> list[str]:
    lines = []
    for other in standing.failures:
        if other is not judged:
            lines.append(_stands(other))
    for other in standing.counting.values():
        if other.status is standing.status and other not in standing.failures:
            lines.append(f"{_name(other)} gives the case its status")
    return lines
