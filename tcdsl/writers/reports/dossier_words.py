"""Runs, flags and statuses in the words of one language."""

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.numbers import show_number
from tcdsl.model.verdicts import RequirementStatus, Status
from tcdsl.results.campaign import Campaign, Exemption
from tcdsl.results.decisions import Change
from tcdsl.results.flags import Flag
from tcdsl.results.returned.additions import Addition
from tcdsl.results.runs import Run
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
    elif flag.detail:
        text += f" ({flag.detail})"
    return f"{step_name(flag.step, labels)}: {text}" if flag.step else text


def addition_text(addition: Addition, labels: Labels) -> str:
    text = labels[f"addition-{addition.kind}"]
    if addition.place:
        text += f" ({addition.place})"
    return f"{text}: {addition.text}" if addition.text else text


def change_text(change: Change) -> str:
    return f"{change.what}: {change.old or '–'} → {change.new or '–'}"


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
