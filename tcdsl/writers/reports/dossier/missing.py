"""What is still missing before the dossier can be signed, as far as tcdsl can see."""

from collections.abc import Sequence

from tcdsl.catalogue.git_state import TreeState
from tcdsl.model.verdicts import Evidence
from tcdsl.results.deviations import Ending
from tcdsl.results.esc_types import CheckResult
from tcdsl.results.evidence import FileState
from tcdsl.writers.reports.dossier.facts import Facts
from tcdsl.writers.reports.statement import fields_with_blanks

_MOST_NAMES = 4


def missing_points(facts: Facts) -> list[str]:
    """Each kind once, with its count and its first few names."""
    labels = facts.labels
    forms = facts.counting_forms
    named = {
        "open-checks": [c.standing.case.id for c in facts.checks if c.result is CheckResult.OPEN],
        "types-without-check": [
            each.name
            for each in facts.esc_types
            if each.name and each.count(CheckResult.NOT_REQUIRED) == len(each.checks)
        ],
        "open-deviations": [d.number for d in facts.deviations if d.ending is Ending.OPEN],
        "runs-without-campaign": list(facts.dossier.strays),
        "changed-requirements": sorted(
            {id for j in facts.counting for id in j.changed_requirements}
        ),
        "draft-cases": [s.case.id for s in facts.applicable if s.case.status == "draft"],
        "runs-without-date": [facts.run_name(run.id) for run in forms if run.date is None],
        "runs-without-tester": [
            facts.run_name(run.id)
            for run in forms
            if run.evidence is Evidence.LINE and not run.protocol("tester")
        ],
        "runs-without-rbc": [
            facts.run_name(run.id)
            for run in forms
            if run.evidence is Evidence.LINE
            and not run.protocol("rbc")
            and "rbc" not in facts.style.omitted
        ],
        "runs-without-value": [
            facts.run_name(judged.run.id)
            for judged in facts.counting
            if judged.status.is_pass and judged.unmeasured
        ],
        "logs-not-handed-in": [
            file.name
            for run in forms
            for file in run.files
            if file.state is FileState.MISSING and not file.is_faulty
        ],
        # Without a campaign there is no table to fill them in, and that is named below.
        "blanks-in-statement": fields_with_blanks(facts) if facts.campaign.vehicle else [],
    }
    points = [f"{labels[key]}: {counted(names)}" for key, names in named.items() if names]
    if facts.progress.faults:
        points.insert(0, f"{labels['faults']}: {len(facts.progress.faults)}")
    if not facts.campaign.vehicle:
        points.append(labels["missing-vehicle"])
    elif not facts.campaign.configuration:
        points.append(labels["missing-configuration"])
    if facts.dossier.git.tree is not TreeState.CLEAN:
        points.append(labels["missing-commit"])
    return points


def counted(names: Sequence[str]) -> str:
    """`2 (A, B)`; the first few only, so that the page holds its signatures."""
    distinct = list(dict.fromkeys(names))
    if not distinct:
        return "0"
    shown = distinct if len(distinct) <= _MOST_NAMES else [*distinct[: _MOST_NAMES - 1], "…"]
    return f"{len(distinct)} ({', '.join(shown)})"
