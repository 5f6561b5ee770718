"""The chapter of the runs that were compared with a recording."""

from tcdsl.results.judgement import Judged
from tcdsl.results.witness import Witness
from tcdsl.writers.document import Drawing, Heading, Paragraph, Part, text_of
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, recording_anchor
from tcdsl.writers.reports.run_picture import run_picture
from tcdsl.writers.reports.witnessed import caption, counts, unconfirmed_listing


def recordings_chapter(facts: Facts) -> list[Part]:
    """Empty if no run was compared."""
    parts: list[Part] = []
    for judged in facts.runs:
        if judged.run.witness:
            parts += _section(facts, judged, judged.run.witness)
    if not parts:
        return []
    method = Paragraph(facts.labels["picture-method"], keep=True)
    return [Heading(facts.labels["picture-chapter"]), method, *parts]


def _section(facts: Facts, judged: Judged, witness: Witness) -> list[Part]:
    run, labels = judged.run, facts.labels
    status = text_of(facts.status_cell(judged))
    when = words.when(run, facts.language)
    title = f"{facts.run_name(run.id)}: {run.case}_v{run.version}, {when} ({status})"
    heading = Heading(title, level=3, anchor=recording_anchor(facts.number(judged)))
    source = caption(witness, labels, facts.language)
    if witness.uncovered:
        return [heading, Paragraph(source)]
    below = f"{facts.run_name(run.id)} · {source}\n{counts(witness, labels)}"
    picture = Drawing(run_picture(witness, labels, facts.mark), below)
    listing = unconfirmed_listing(witness, labels)
    return [heading, picture, listing] if listing.rows else [heading, picture]
