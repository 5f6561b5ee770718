"""Puts the chapters of the dossier in order."""

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.version import __version__
from tcdsl.writers.document import Chapters, Contents, Document, Heading, Listing, Paragraph, Part
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports.dossier.cases import cases_listing, status_chart
from tcdsl.writers.reports.dossier.checks import checks_listing, conditions_listing, types_listing
from tcdsl.writers.reports.dossier.facts import Dossier, Facts
from tcdsl.writers.reports.dossier.recordings import recordings_chapter
from tcdsl.writers.reports.dossier.register import findings_listing, register_listing
from tcdsl.writers.reports.dossier.requirements import coverage_listing, requirements_listing
from tcdsl.writers.reports.dossier.runs import (
    decisions_listing,
    evidence_listing,
    faults_listing,
    runs_listing,
)
from tcdsl.writers.reports.dossier.summary import summary_page
from tcdsl.writers.reports.dossier.transcripts import transcripts


def dossier_document(dossier: Dossier, style: HouseStyle, language: str) -> Document:
    facts = Facts(dossier, style, language)
    labels, day = facts.labels, facts.dossier.day
    parts: list[Part] = [
        *summary_page(facts),
        Heading(labels["contents"], new_page=True),
        Chapters(),
        *_chapter(facts, types_listing(facts), "types-method"),
        *_ic_statements(facts),
        *_chapter(facts, checks_listing(facts), "checks-method"),
        *_chapter(facts, register_listing(facts), "deviations-method"),
        *_chapter(facts, conditions_listing(facts)),
        *_chapter(facts, cases_listing(facts), "status-method"),
        status_chart(facts),
        *_chapter(facts, runs_listing(facts)),
        *_chapter(facts, findings_listing(facts)),
        *_chapter(facts, decisions_listing(facts)),
        *_chapter(facts, coverage_listing(facts)),
        *_chapter(facts, requirements_listing(facts), "outcome-method"),
        *_chapter(facts, evidence_listing(facts)),
    ]
    faults = faults_listing(facts)
    if faults.rows:
        parts += _chapter(facts, faults)
    parts += recordings_chapter(facts)
    annexes = transcripts(facts)
    if annexes:
        parts += [Heading(labels["annexes"]), Contents()]
    return Document(
        title=labels["dossier"],
        language=facts.language,
        date=day,
        head=facts.head,
        parts=tuple(parts),
        mark=facts.mark,
        foot=(f"tcdsl {__version__}", show_date(day, facts.language)),
        annexes=annexes,
    )


def _chapter(facts: Facts, listing: Listing, method: str = "") -> list[Part]:
    """`method` is the label of the sentences that say how to read the table."""
    if not listing.rows:
        return [Heading(listing.sheet), Paragraph(facts.labels["none"])]
    if method:
        return [Heading(listing.sheet), Paragraph(facts.labels[method], keep=True), listing]
    return [Heading(listing.sheet), listing]


def _ic_statements(facts: Facts) -> list[Part]:
    named = facts.campaign.statement.ic_statements
    return [Paragraph(f"{facts.labels['ic-statements-note']} {'; '.join(named)}")] if named else []
