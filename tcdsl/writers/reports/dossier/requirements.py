"""The tables of requirements: their counts, and each with the steps and runs that show it."""

from tcdsl.model.link import Link, LinkKind
from tcdsl.model.verdicts import RequirementStatus
from tcdsl.results.judgement import Judged
from tcdsl.results.requirements import link_result, testing_links
from tcdsl.trace.coverage import Covered, Tally
from tcdsl.writers.document import Listing
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row
from tcdsl.writers.reports.matrix import places, requirement_text

_BEST_FIRST = tuple(reversed(RequirementStatus))
_COLUMNS = {"requirement": 2.8, "requirement-text": 7, "outcome": 2.9, "proof": 13}


def coverage_listing(facts: Facts) -> Listing:
    rows = [_coverage_row(facts, tally) for tally in facts.coverage.tallies if not tally.esc_type]
    columns = ("source-specification", "in-list", *_BEST_FIRST, "share-passed")
    return facts.listing("coverage", dict.fromkeys(columns, 1), rows)


def _coverage_row(facts: Facts, tally: Tally) -> Row:
    """With a list, only the requirements in it count. Without one, the total is unknown."""
    counts = dict.fromkeys(_BEST_FIRST, 0)
    for covered in facts.coverage.requirements:
        if covered.specification == tally.specification and (covered.in_list or not tally.total):
            counts[facts.requirement_statuses[covered.id]] += 1
    shown = {status: str(count) for status, count in counts.items()}
    if not tally.total:
        unknown = facts.labels["unknown"]
        shown[RequirementStatus.UNTESTED] = unknown
        return (tally.specification, unknown, *shown.values(), unknown)
    # Rounded down, so that 100 means every one.
    percent = 100 * counts[RequirementStatus.PASSED] // tally.total
    return (tally.specification, str(tally.total), *shown.values(), f"{percent} %")


def requirements_listing(facts: Facts) -> Listing:
    """The most urgent first."""
    rows: list[Row] = []
    for status in RequirementStatus:
        for covered in facts.coverage.requirements:
            if facts.requirement_statuses[covered.id] is status:
                text = requirement_text(covered, facts.labels)
                cell = words.status_cell(status, facts.labels)
                rows.append((covered.id, text, cell, facts.with_run_links(_proof(facts, covered))))
    return facts.listing("requirements", _COLUMNS, rows)


def _proof(facts: Facts, covered: Covered) -> str:
    """Each step that tests the requirement, with its runs; or else where it is only mentioned."""
    testing = testing_links(covered)
    if covered.links and not testing:
        mentions = places(covered.links, facts.labels).splitlines()
        return f"{facts.labels[covered.grade]}: {'; '.join(mentions)}"
    lines = []
    for link in testing:
        lines += _results_of(facts, link)
    return "\n".join(dict.fromkeys(lines))


def _results_of(facts: Facts, link: Link) -> list[str]:
    labels = facts.labels
    standing = facts.standings[link.case]
    where = f"{link.case}, {words.step_name(link.step, labels)}"
    if link.kind is LinkKind.PARTLY:
        where += f" ({labels['partly']})"
    if not standing.counting:
        return [f"{where}: {words.status_text(standing.status, labels)}"]
    lines = []
    for judged in standing.counting.values():
        result = labels[link_result(link, judged, facts.campaign)]
        if link.requirement in judged.changed_requirements:
            result += f", {labels['text-changed']}"
        lines.append(f"{where}: {result} – {_run_name(facts, judged)}")
    if not standing.status.is_pass and all(j.status.is_pass for j in standing.counting.values()):
        lines.append(f"{link.case}: {words.status_text(standing.status, labels)}")
    return lines


def _run_name(facts: Facts, judged: Judged) -> str:
    run = judged.run
    details = (
        words.status_text(judged.status, facts.labels),
        facts.labels[run.evidence],
        show_date(run.date, facts.language),
        run.protocol("tester"),
        *run.log_names(),
        facts.labels["carried-over"] if judged.carried_over_by else "",
    )
    return f"{facts.labels['run']} {facts.number(judged)} ({', '.join(filter(None, details))})"
