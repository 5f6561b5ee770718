"""Runs, flags and statuses in the words of one language."""

from collections import Counter
from collections.abc import Iterable

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.numbers import show_number
from tcdsl.model.verdicts import RequirementStatus, Status
from tcdsl.results.campaign import Campaign, Exemption
from tcdsl.results.decisions import Decision
from tcdsl.results.flags import Flag, FlagCode
from tcdsl.results.returned.additions import Addition
from tcdsl.results.runs import Run
from tcdsl.results.witness import Finding, Testimony, time_of_day
from tcdsl.writers.document import Cell, toned
from tcdsl.writers.form.rows import show_date

STATUS_TONES: dict[str, str] = {
    Status.OK: "good",
    Status.OK_WITH_REMARKS: "remark",
    Status.NOK: "bad",
    Status.INCOMPLETE: "open",
    Status.STALE: "open",
    Status.NOT_RUN: "open",
    Status.NOT_APPLICABLE: "none",
    RequirementStatus.PASSED: "good",
    RequirementStatus.PARTLY_PASSED: "remark",
    RequirementStatus.FAILED: "bad",
    RequirementStatus.PENDING: "open",
    RequirementStatus.UNTESTED: "none",
}
_WEIGHTIEST_FIRST = (Testimony.CONTRADICTED, Testimony.CONFIRMED, Testimony.NOT_DECIDABLE)


def status_text(status: Status | RequirementStatus, labels: Labels) -> str:
    return labels[status.lower()]


def status_cell(status: Status | RequirementStatus | None, labels: Labels) -> Cell:
    if status is None:
        return toned("–", "")
    return toned(status_text(status, labels), STATUS_TONES[status])


def step_name(step: str, labels: Labels) -> str:
    return labels[step] if step in (PRECONDITIONS, POSTCONDITIONS) else f"{labels['step']} {step}"


def flag_text(flag: Flag, labels: Labels) -> str:
    text = labels[f"flag-{flag.code}"]
    if flag.addition:
        text = f"{addition_text(flag.addition, labels)} – {text}"
    elif flag.code is FlagCode.STEP_REMARK:
        text += f": {flag.detail}"
    elif flag.finding:
        text += f" ({finding_text(flag.finding)})"
    elif flag.uncovered:
        text += f" ({flag.detail}: {labels[f'uncovered-{flag.uncovered}']})"
    elif flag.detail:
        text += f" ({flag.detail})"
    return f"{step_name(flag.step, labels)}: {text}" if flag.step else text


def finding_text(finding: Finding) -> str:
    """The checkpoint, the time and what was recorded."""
    return f"{finding.text} – {time_of_day(finding.time or 0)}: {finding.recorded}"


def witness_counts(runs: Iterable[Run], labels: Labels) -> str:
    """How many checkpoints the recorder confirmed, and so on. Empty if no run has a recording."""
    compared = [run for run in runs if any(part.witness for part in run.parts)]
    if not compared:
        return ""
    counts = Counter(testimony for run in compared for testimony in _testimonies(run))
    return ", ".join(f"{counts[kind]} {labels[f'picture-{kind}']}" for kind in Testimony)


def _testimonies(run: Run) -> list[Testimony]:
    """One for each checkpoint, although each form of a merged run has a finding for it."""
    by_key: dict[str, list[Testimony]] = {}
    for part in run.parts:
        for finding in part.witness.findings if part.witness else ():
            by_key.setdefault(finding.key, []).append(finding.testimony)
    return [min(own, key=_WEIGHTIEST_FIRST.index) for own in by_key.values()]


def addition_text(addition: Addition, labels: Labels) -> str:
    text = labels[f"addition-{addition.kind}"]
    if addition.place:
        text += f" ({addition.place})"
    return f"{text}: {addition.text}" if addition.text else text


def covered_lines(decision: Decision, labels: Labels) -> list[str]:
    """What a decision is about: the changes, the text that was looked at, or the settlement."""
    lines = [f"{c.what}: {c.old or '–'} → {c.new or '–'}" for c in decision.changes]
    lines += [addition_text(addition, labels) for addition in decision.seen]
    lines += [f"{step_name(f.step, labels)}: {finding_text(f)}" for f in decision.answered]
    return lines + closure_lines(decision, labels)


def closure_lines(decision: Decision, labels: Labels) -> list[str]:
    closure = decision.closure
    if closure is None:
        return []
    texts = {
        "cause": closure.cause,
        "analysis": closure.analysis,
        "condition": closure.condition,
        "responsible": closure.responsible,
        "check-as-specified": labels["yes"] if closure.as_specified else labels["no"],
    }
    return [f"{labels[key]}: {text}" for key, text in texts.items() if text]


def who_and_when(decision: Decision, language: str) -> str:
    return f"{decision.by}, {show_date(decision.made.date(), language)}"


def vehicle_software(run: Run, labels: Labels) -> str:
    """As the form states it, with whatever the tester has added."""
    return run.protocol("onboard") or str(run.equipment) or labels["not-stated"]


def rbc_software(run: Run, labels: Labels) -> str:
    return run.protocol("rbc") or labels["not-stated"]


def exemption_text(exemption: Exemption, labels: Labels) -> str:
    return labels[exemption.reason] + (f": {exemption.detail}" if exemption.detail else "")


def when(run: Run, language: str) -> str:
    return f"{show_date(run.date, language) or '–'} {run.time[:5]}".strip()


def shown_answers(run: Run, language: str) -> dict[str, str]:
    shown = {
        k: v if isinstance(v, str) else show_number(v, language) for k, v in run.answers.items()
    }
    return shown | ({"p_date": show_date(run.date, language)} if run.date else {})


def campaign_facts(campaign: Campaign, labels: Labels) -> list[tuple[Cell, str]]:
    features = (
        f"{name}: {labels['yes' if has else 'no']}" for name, has in campaign.features.items()
    )
    scope = [*campaign.esc_types, *campaign.cases]
    facts = {
        "campaign": campaign.title or campaign.name,
        "vehicle": campaign.vehicle or labels["no-vehicle"],
        "configuration": campaign.configuration,
        "features": ", ".join(features),
        "extent": ", ".join(scope) or labels["all-cases"],
    }
    return [(toned(labels[key], "label"), text) for key, text in facts.items() if text]
