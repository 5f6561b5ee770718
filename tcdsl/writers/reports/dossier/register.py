"""The register of deviations, and the findings on runs that are none."""

from collections.abc import Iterable
from dataclasses import replace

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.keys import CLOSING
from tcdsl.model.spelling import natural_key
from tcdsl.model.verdicts import Status
from tcdsl.results.deviations import Deviation, Ending
from tcdsl.results.flags import STALE_CODES, Flag
from tcdsl.results.judgement import Judged
from tcdsl.writers.document import Cell, Listing
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row, anchor_of

_REGISTER_COLUMNS = {
    "number": 2.3,
    "testcase": 5,
    "outcome": 1.7,
    "what-was-seen": 7,
    "software": 4.2,
    "how-it-ended": 7,
}
_FINDING_COLUMNS = {"run": 1.2, "testcase": 6, "status": 2.5, "findings": 8.5, "tester-remarks": 7}


def register_listing(facts: Facts) -> Listing:
    """The open ones first."""
    ordered = sorted(facts.deviations, key=lambda deviation: deviation.ending is not Ending.OPEN)
    return facts.listing("deviations", _REGISTER_COLUMNS, [_row(facts, each) for each in ordered])


def _row(facts: Facts, deviation: Deviation) -> Row:
    labels, judged = facts.labels, deviation.judged
    run = judged.run
    circumstances = f"{labels[run.evidence]}, {words.when(run, facts.language)}"
    where = f"{facts.case_id(judged)} v{run.version}\n{facts.run_name(run.id)} ({circumstances})"
    software = (
        f"{labels['vehicle']}: {words.vehicle_software(run, labels)}",
        f"{labels['field-rbc']}: {words.rbc_software(run, labels)}",
    )
    return (
        Cell((("strong", deviation.number),), anchor=anchor_of(deviation.number)),
        facts.with_run_links(where),
        words.status_cell(Status(deviation.verdict), labels),
        _seen(facts, judged),
        "\n".join(software),
        _ending(facts, deviation),
    )


def _seen(facts: Facts, judged: Judged) -> str:
    """What the tester saw comes first. Why the run has gone stale since is no observation."""
    seen = [flag for flag in judged.flags if flag.code not in STALE_CODES]
    since = [flag for flag in judged.flags if flag.code in STALE_CODES]
    texts = (_findings(facts, seen), _remarks(judged), _findings(facts, since))
    return "\n".join(filter(None, texts))


def _ending(facts: Facts, deviation: Deviation) -> Cell:
    labels, language = facts.labels, facts.language
    lines = []
    if deviation.withdrawal:
        decided = words.who_and_when(deviation.withdrawal, language)
        lines.append(f"{labels['ending-withdrawn']} ({decided}): {deviation.withdrawal.reason}")
    if deviation.whole.cleared_by:
        retest = facts.judged(deviation.whole.cleared_by)
        details = [
            words.when(retest.run, language),
            words.status_text(retest.status_as_run, labels),
        ]
        details.append(words.vehicle_software(retest.run, labels))
        lines.append(
            f"{labels['ending-retested']}: {facts.run_name(retest.run.id)} ({', '.join(details)})"
        )
    if deviation.settlement:
        decided = words.who_and_when(deviation.settlement, language)
        lines.append(f"{labels['ending-settled']} ({decided}): {deviation.settlement.reason}")
        lines += words.closure_lines(deviation.settlement, labels)
    cell = facts.with_run_links("\n".join(lines) or labels["ending-open"])
    return replace(cell, tone="open" if deviation.ending is Ending.OPEN else "")


def findings_listing(facts: Facts) -> Listing:
    """All else that keeps a run from passing or was noted on it."""
    in_register = {deviation.judged.run.id for deviation in facts.deviations}
    rows: list[Row] = []
    for judged in facts.runs:
        findings, remarks = _findings(facts, judged.flags), _remarks(judged)
        if judged.run.id not in in_register and (findings or remarks):
            status = facts.status_cell(judged)
            rows.append((facts.run_cell(judged), facts.case_id(judged), status, findings, remarks))
    return facts.listing("further-findings", _FINDING_COLUMNS, rows)


def _findings(facts: Facts, flags: Iterable[Flag]) -> str:
    return "\n".join(words.flag_text(flag, facts.labels) for flag in sorted(flags, key=_place))


def _place(flag: Flag) -> tuple[int, object]:
    """What concerns the whole run, then the order of the form."""
    section = {"": 0, PRECONDITIONS: 1, POSTCONDITIONS: 3}.get(flag.step, 2)
    return section, natural_key(flag.step)


def _remarks(judged: Judged) -> str:
    return "\n".join(filter(None, map(judged.run.protocol, CLOSING)))
