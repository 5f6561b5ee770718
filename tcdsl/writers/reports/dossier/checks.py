"""The check report: the ESC types, their required checks, and the conditions of use."""

from tcdsl.model.verdicts import Evidence
from tcdsl.results.deviations import Deviation
from tcdsl.results.esc_types import Check, CheckResult, EscType, TypeResult
from tcdsl.writers.document import Cell, Listing, toned
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row, anchor_of, linked

_TYPE_COLUMNS = {
    "esc-type": 4,
    "required-checks": 2.4,
    "check-as-specified": 2.6,
    "check-not-as-specified": 2.8,
    "open-checks": 2.2,
    "open-deviations": 2.6,
    "conditions": 3.8,
    "outcome": 5,
}
_CHECK_COLUMNS = {
    "esc-type": 3.6,
    "check": 7.4,
    "outcome": 3.6,
    "status": 2.6,
    "rests-on": 5.6,
    "deviations": 4.4,
}
_CONDITION_COLUMNS = {
    "esc-type": 3.6,
    "deviation": 2.4,
    "condition": 9,
    "responsible": 4,
    "analysis": 4,
    "decided": 4,
}
_TYPE_TONES = {
    TypeResult.SHOWN: "good",
    TypeResult.WITH_DEVIATIONS: "remark",
    TypeResult.NOT_SHOWN: "open",
}
_CHECK_TONES = {
    CheckResult.AS_SPECIFIED: "good",
    CheckResult.NOT_AS_SPECIFIED: "bad",
    CheckResult.OPEN: "open",
    CheckResult.NOT_REQUIRED: "none",
}


def type_name(facts: Facts, esc_type: EscType) -> str:
    return esc_type.name or facts.labels["no-type"]


def reservations(facts: Facts, esc_type: EscType) -> str:
    """What a reader must know wherever the type is called shown: ` (Conditions of use: 1)`."""
    if esc_type.result is TypeResult.NOT_SHOWN:
        return ""
    passed = [c.standing for c in esc_type.checks if c.result is CheckResult.AS_SPECIFIED]
    counts = {
        "conditions": sum(bool(deviation.condition) for deviation in esc_type.deviations),
        "replay-only": sum(next(iter(each.counting)) is Evidence.REPLAY for each in passed),
        "draft-cases": sum(each.case.status == "draft" for each in passed),
    }
    texts = [f"{facts.labels[key]}: {count}" for key, count in counts.items() if count]
    return f" ({'; '.join(texts)})" if texts else ""


def types_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for esc_type in facts.esc_types:
        counts = (
            len(esc_type.checks) - esc_type.count(CheckResult.NOT_REQUIRED),
            esc_type.count(CheckResult.AS_SPECIFIED),
            esc_type.count(CheckResult.NOT_AS_SPECIFIED),
            esc_type.count(CheckResult.OPEN),
            len(esc_type.open_deviations),
            sum(bool(deviation.condition) for deviation in esc_type.deviations),
        )
        result: str | Cell = "–"
        if esc_type.name:
            result = toned(facts.labels[f"type-{esc_type.result}"], _TYPE_TONES[esc_type.result])
        rows.append((type_name(facts, esc_type), *map(str, counts), result))
    return facts.listing("esc-types", _TYPE_COLUMNS, rows)


def checks_listing(facts: Facts) -> Listing:
    rows: list[Row] = []
    for esc_type in facts.esc_types:
        name = type_name(facts, esc_type)
        rows += [(name, *_check_row(facts, check)) for check in esc_type.checks]
        of_checks = {
            deviation.number for check in esc_type.checks for deviation in check.deviations
        }
        for deviation in esc_type.deviations:
            if deviation.number not in of_checks:
                former = f"{deviation.judged.run.case}\n{facts.labels['former-check']}"
                rows.append((name, former, "–", "–", "", _deviations(facts, (deviation,))))
    return facts.listing("checks", _CHECK_COLUMNS, rows)


def _check_row(facts: Facts, check: Check) -> Row:
    labels, standing = facts.labels, check.standing
    case = standing.case
    name = Cell((("strong", case.id), ("", f" v{case.version}\n{case.title.value}")))
    result = toned(labels[f"check-{check.result}"], _CHECK_TONES[check.result])
    status = words.status_cell(standing.status, labels)
    return (name, result, status, _rests_on(facts, check), _deviations(facts, check.deviations))


def _rests_on(facts: Facts, check: Check) -> str | Cell:
    labels, standing = facts.labels, check.standing
    if standing.exemption:
        return words.exemption_text(standing.exemption, labels)
    lines = []
    for judged in standing.counting.values():
        details = [labels[judged.run.evidence], words.when(judged.run, facts.language)]
        details.append(words.status_text(judged.status, labels))
        if judged.carried_over_by:
            details.append(labels["carried-over"])
        lines.append(f"{facts.run_name(judged.run.id)} ({', '.join(details)})")
    return facts.with_run_links("\n".join(lines))


def _deviations(facts: Facts, deviations: tuple[Deviation, ...]) -> str | Cell:
    lines = [f"{d.number}: {facts.labels[f'ending-{d.ending}']}" for d in deviations]
    return linked("\n".join(lines), [(d.number, anchor_of(d.number)) for d in deviations])


def conditions_listing(facts: Facts) -> Listing:
    """By ESC type. One whose deviation belongs to none of the campaign's types is listed as well."""
    rows: list[Row] = []
    listed = set()
    for esc_type in facts.esc_types:
        for deviation in esc_type.deviations:
            rows += _condition_rows(facts, type_name(facts, esc_type), deviation)
            listed.add(deviation.number)
    for deviation in facts.deviations:
        if deviation.number not in listed:
            rows += _condition_rows(facts, "–", deviation)
    return facts.listing("conditions", _CONDITION_COLUMNS, rows)


def _condition_rows(facts: Facts, type_name: str, deviation: Deviation) -> list[Row]:
    decision = deviation.settlement
    if not deviation.condition or decision is None or decision.closure is None:
        return []
    closure = decision.closure
    number = linked(deviation.number, [(deviation.number, anchor_of(deviation.number))])
    decided = words.who_and_when(decision, facts.language)
    return [(type_name, number, closure.condition, closure.responsible, closure.analysis, decided)]
