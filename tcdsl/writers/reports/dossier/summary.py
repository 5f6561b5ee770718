"""The first page, which is signed. Whatever could be held against a pass stands on it."""

from collections import Counter
from collections.abc import Iterable

from tcdsl.catalogue.git_state import TreeState
from tcdsl.model.verdicts import Evidence, Status, Verdict
from tcdsl.results.deviations import Ending
from tcdsl.results.esc_types import CheckResult, TypeResult
from tcdsl.results.evidence import FileState
from tcdsl.version import __version__
from tcdsl.writers.document import Cell, Listing, Paragraph, Part, Signatures, toned
from tcdsl.writers.form.rows import show_date, split_label
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.checks import reservations
from tcdsl.writers.reports.dossier.facts import Facts, Row
from tcdsl.writers.reports.dossier.missing import counted, missing_points

_LABEL_AND_VALUE = (1.5, 5)
_APART = " · "
_MOST_FAULTS = 5


def summary_page(facts: Facts) -> list[Part]:
    return [
        Paragraph(facts.labels["disclaimer"]),
        _summary(facts),
        Signatures(split_label(facts.labels["dossier-signers"])),
    ]


def _summary(facts: Facts) -> Listing:
    labels, forms = facts.labels, facts.counting_forms
    passed = [standing for standing in facts.applicable if standing.status.is_pass]
    carried = [facts.run_name(judged.run.id) for judged in facts.counting if judged.carried_over_by]
    missing = missing_points(facts)
    values: dict[str, str | Cell] = {
        "esc-types": _types(facts),
        "cases-passed": f"{len(passed)} {labels['of']} {len(facts.applicable)}",
        "by-status": _statuses(facts),
        "checks": _checks(facts),
        "passes-by-evidence": _passes_by_evidence(facts),
        "second-witness": _second_witness(facts),
        "deviations": _deviations(facts),
        "runs-carried-over": counted(carried),
        "vehicle-software": _versions(
            facts, (words.vehicle_software(run, labels) for run in forms)
        ),
        "rbc-software": _versions(facts, (words.rbc_software(run, labels) for run in forms)),
        "evidence-lacking": _lacking(facts),
        "faults": _faults(facts),
        "deleted-records": counted(facts.dossier.deleted) if facts.dossier.deleted else "",
        "still-missing": toned(_APART.join(missing), "open")
        if missing
        else labels["nothing-missing"],
        "provenance": _provenance(facts),
    }
    rows: list[Row] = [*words.campaign_facts(facts.campaign, labels)]
    rows += [(toned(labels[key], "label"), value) for key, value in values.items() if value]
    return Listing((), _LABEL_AND_VALUE, tuple(rows), labels["summary"])


def _types(facts: Facts) -> str:
    groups = []
    for result in TypeResult:
        names = [
            each.name + reservations(facts, each)
            for each in facts.esc_types
            if each.name and each.result is result
        ]
        if names:
            groups.append(f"{facts.labels[f'type-{result}']}: {', '.join(names)}")
    return _APART.join(groups)


def _statuses(facts: Facts) -> str:
    counts = Counter(standing.status for standing in facts.standings.values())
    return _APART.join(
        f"{words.status_text(status, facts.labels)}: {counts[status]}" for status in Status
    )


def _checks(facts: Facts) -> str:
    counts = Counter(check.result for check in facts.checks)
    results = (CheckResult.AS_SPECIFIED, CheckResult.NOT_AS_SPECIFIED, CheckResult.OPEN)
    return _APART.join(f"{facts.labels[f'check-{result}']}: {counts[result]}" for result in results)


def _passes_by_evidence(facts: Facts) -> str:
    """Each case once, by the kind that gives it its status."""
    kinds = [next(iter(each.counting)) for each in facts.applicable if each.status.is_pass]
    return _APART.join(f"{facts.labels[kind]}: {kinds.count(kind)}" for kind in Evidence)


def _second_witness(facts: Facts) -> str:
    counting = [judged.run for judged in facts.counting]
    ids = {run.id for run in counting}
    others = [each.run for each in facts.runs if each.is_whole_run and each.run.id not in ids]
    texts = []
    for label, runs in (("witness-counting", counting), ("witness-others", others)):
        if counts := words.witness_counts(runs, facts.labels):
            texts.append(f"{facts.labels[label]}: {counts}")
    return _APART.join(texts)


def _deviations(facts: Facts) -> str:
    labels = facts.labels
    texts = []
    for ending in Ending:
        verdicts = Counter(each.verdict for each in facts.deviations if each.ending is ending)
        kinds = [f"{verdicts[v]} {labels[v.lower()]}" for v in reversed(Verdict) if verdicts[v]]
        texts.append(f"{labels[f'ending-{ending}']}: {', '.join(kinds) or 0}")
    conditions = sum(bool(deviation.condition) for deviation in facts.deviations)
    return _APART.join([*texts, f"{labels['conditions']}: {conditions}"])


def _versions(facts: Facts, stated: Iterable[str]) -> str:
    """Every one, however many: a version that is left out would pass for tested."""
    counts = Counter(" ".join(text.split()) for text in stated)
    return _APART.join(f"{text} ({count}×)" for text, count in sorted(counts.items())) or "–"


def _lacking(facts: Facts) -> str:
    files = {file for judged in facts.runs for file in judged.run.files}
    text = str(sum(file.state is not FileState.PRESENT for file in files))
    if awaited := sum(file.state is FileState.MISSING and not file.is_faulty for file in files):
        text += f" ({facts.labels['logs-not-handed-in']}: {awaited})"
    if facts.dossier.referenced:
        text += f"{_APART}{facts.labels['referenced']}: {len(facts.dossier.referenced)}"
    return text


def _faults(facts: Facts) -> str | Cell:
    lines = []
    for fault in facts.progress.faults:
        text = words.flag_text(fault.flag, facts.labels)
        lines.append(f"{fault.case}: {text}" if fault.case else text)
    lines = list(dict.fromkeys(lines))
    if len(lines) > _MOST_FAULTS:
        cases = dict.fromkeys(fault.case for fault in facts.progress.faults if fault.case)
        lines[_MOST_FAULTS - 1 :] = [f"{facts.labels['further-faults']}: {', '.join(cases)}"]
    return toned("\n".join(lines), "bad") if lines else ""


def _provenance(facts: Facts) -> str:
    labels = facts.labels
    git = facts.dossier.git
    if git.tree is TreeState.NO_GIT:
        commit, work_tree = labels["no-git"], labels["unknown"]
    else:
        commit = git.commit or labels["unknown" if git.tree is TreeState.UNKNOWN else "no-commit"]
        work_tree = f"{labels[git.tree]}: {git.detail}" if git.detail else labels[git.tree]
    tool = f"tcdsl {__version__}, {show_date(facts.dossier.day, facts.language)}"
    texts = {"commit": commit, "work-tree": work_tree, "tool": tool}
    return _APART.join(f"{labels[key]}: {text}" for key, text in texts.items())
