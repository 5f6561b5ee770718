"""Puts the chapters of the dossier in order."""

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.version import __version__
from tcdsl.writers.document import Contents, Document, Heading, Listing, Paragraph, Part
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports.dossier.cases import cases_listing
from tcdsl.writers.reports.dossier.facts import Dossier, Facts
from tcdsl.writers.reports.dossier.requirements import requirements_listing
from tcdsl.writers.reports.dossier.runs import (
    decisions_listing,
    deviations_listing,
    evidence_listing,
    runs_listing,
)
from tcdsl.writers.reports.dossier.summary import summary_page
from tcdsl.writers.reports.dossier.transcripts import transcripts


def dossier_document(dossier: Dossier, style: HouseStyle, language: str) -> Document:
    facts = Facts(dossier, style, language)
    labels = facts.labels
    parts: list[Part] = [
        *summary_page(facts),
        Heading(labels["testcases"], new_page=True),
        Paragraph(labels["status-method"], keep=True),
        cases_listing(facts),
        *_chapter(facts, runs_listing(facts)),
        *_chapter(facts, deviations_listing(facts)),
        *_chapter(facts, decisions_listing(facts)),
        Heading(labels["requirements"]),
        Paragraph(labels["outcome-method"], keep=True),
        requirements_listing(facts),
        *_chapter(facts, evidence_listing(facts)),
    ]
    annexes = transcripts(facts)
    if annexes:
        parts += [Heading(labels["annexes"]), Contents()]
    campaign = facts.campaign
    return Document(
        title=labels["dossier"],
        language=language,
        date=dossier.day,
        head=" · ".join(filter(None, (style.title, campaign.title or campaign.name))),
        parts=tuple(parts),
        mark=facts.mark,
        foot=(f"tcdsl {__version__}", show_date(dossier.day, language)),
        annexes=annexes,
    )


def _chapter(facts: Facts, listing: Listing) -> list[Part]:
    if not listing.rows:
        return [Heading(listing.sheet), Paragraph(facts.labels["none"])]
    return [Heading(listing.sheet), listing]
