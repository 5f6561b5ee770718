"""The table of requirements, each with the steps and runs that show it."""

from tcdsl.model.link import Link, LinkKind
from tcdsl.model.verdicts import RequirementStatus
from tcdsl.results.judgement import Judged
from tcdsl.results.requirements import link_result, testing_links
from tcdsl.trace.coverage import Covered
from tcdsl.writers.document import Listing
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row
from tcdsl.writers.reports.matrix import places, requirement_text

_COLUMNS = {"requirement": 2.8, "requirement-text": 7, "outcome": 2.9, "proof": 13}


def requirements_listing(facts: Facts) -> Listing:
    """The most urgent first."""
    rows: list[Row] = []
    for status in RequirementStatus:
        for covered in facts.coverage.requirements:
            if facts.requirement_statuses[covered.id] is status:
                text = requirement_text(covered, facts.labels)
                cell = words.status_cell(status, facts.labels)
                rows.append((covered.id, text, cell, _proof(facts, covered)))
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
