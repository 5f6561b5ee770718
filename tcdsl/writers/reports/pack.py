"""One PDF with every form of a campaign, behind a table of contents."""

from collections.abc import Sequence
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Case
from tcdsl.results.campaign import Campaign
from tcdsl.writers.document import Annex, Contents, Document, Heading, Listing, Part
from tcdsl.writers.form.model import Form
from tcdsl.writers.reports.dossier_words import campaign_facts, exemption_text


def pack_document(
    campaign: Campaign,
    forms: Sequence[Form],
    exempt: Sequence[Case],
    style: HouseStyle,
    language: str,
    day: date,
) -> Document:
    labels = style.labels[language]
    parts: list[Part] = [Listing((), (1, 5), tuple(campaign_facts(campaign, labels)))]
    parts += [Heading(labels["contents"]), Contents()]
    if rows := tuple(
        (c.id, c.title.value, exemption_text(e, labels))
        for c in exempt
        if (e := campaign.exemption(c))
    ):
        head = (labels["testcase"], labels["title"], labels["reason"])
        parts += [Heading(labels["exempt"]), Listing(head, (3, 4, 3), rows)]
    annexes = tuple(Annex(f"{form.name}: {form.title}", form.name, form) for form in forms)
    return Document(
        labels["pack"],
        language,
        day,
        style.title or labels["catalogue"],
        tuple(parts),
        annexes=annexes,
    )
