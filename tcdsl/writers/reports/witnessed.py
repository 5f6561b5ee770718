"""What the dossier and the site show of a run that was compared with a recording."""

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.numbers import show_number
from tcdsl.results.witness import Finding, Testimony, Witness, time_of_day
from tcdsl.writers.document import Cell, Listing, toned
from tcdsl.writers.form.rows import place_name
from tcdsl.writers.reports.run_picture import pooled_symbols

_FINDING_COLUMNS = {
    "step": 3,
    "checkpoints": 10,
    "picture-testimony": 4,
    "step-time": 2,
    "picture-recorded": 8,
}


def caption(witness: Witness, labels: Labels, language: str) -> str:
    """Names the recording, and says what the picture leaves out or why there is none."""
    sentences = [f"{labels['picture-recording']}: {witness.recording}"]
    if witness.clock_offset:
        ahead = "ahead" if witness.clock_offset > 0 else "behind"
        seconds = show_number(abs(witness.clock_offset), language)
        sentences.append(f"{labels[f'picture-clock-{ahead}']}: {seconds} s")
    if witness.uncovered:
        reason = labels[f"uncovered-{witness.uncovered}"]
        sentences.append(f"{labels['picture-uncovered']}: {reason}")
    if pooled := pooled_symbols(witness):
        sentences.append(f"{len(pooled)} {labels['picture-pooled']}: {', '.join(pooled)}")
    return " · ".join(sentences)


def counts(witness: Witness, labels: Labels) -> str:
    each = (f"{witness.count(kind)} {labels[f'picture-{kind}']}" for kind in Testimony)
    return f"{labels['checkpoints']}: {', '.join(each)}"


def unconfirmed_listing(witness: Witness, labels: Labels) -> Listing:
    """The contradicted checkpoints, then those that are not decidable. It may have no rows."""
    undecided = [each for each in witness.findings if each.testimony is Testimony.NOT_DECIDABLE]
    rows = tuple(_row(finding, labels) for finding in [*witness.contradictions, *undecided])
    head = tuple(labels[key] for key in _FINDING_COLUMNS)
    return Listing(head, tuple(_FINDING_COLUMNS.values()), rows)


def _row(finding: Finding, labels: Labels) -> tuple[str | Cell, ...]:
    text = labels[f"picture-{finding.testimony}"]
    tone = "bad" if finding.testimony is Testimony.CONTRADICTED else "none"
    if finding.met_despite_nok:
        text, tone = f"{text}: {labels['picture-met-despite-nok']}", "open"
    time = "–" if finding.time is None else time_of_day(finding.time)
    step = place_name(finding.step, labels)
    return (step, finding.text, toned(text, tone), time, finding.recorded or "–")
