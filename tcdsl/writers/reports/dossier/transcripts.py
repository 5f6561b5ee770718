"""The annexes: each run's answers, drawn into the form that the tester had."""

from dataclasses import replace

from tcdsl.catalogue.house_style import Labels
from tcdsl.model.case import Case
from tcdsl.results.handout import Handout
from tcdsl.results.judgement import Fate, Judged
from tcdsl.writers.document import Annex
from tcdsl.writers.form.model import Form, Grid, Line, Row
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, transcript_anchor
from tcdsl.writers.reports.dossier.photos import with_photos

_FIELDS_IN_FINGERPRINT = ("goal", "scope")


def transcripts(facts: Facts) -> tuple[Annex, ...]:
    """One for each form whose wording is known, unless a later one holds all its answers."""
    annexes = []
    for judged in facts.runs:
        run = judged.run
        if run.handout and not run.members and judged.fate is not Fate.REPLACED:
            annexes.append(_transcript(facts, judged, run.handout))
    return tuple(annexes)


def _transcript(facts: Facts, judged: Judged, handout: Handout) -> Annex:
    labels, run = facts.labels, judged.run
    form = with_photos(_form(facts, judged, handout), run)
    form = replace(form, mark=" · ".join(filter(None, (facts.mark, form.mark))))
    number = facts.run_name(run.id)
    title = f"{number}: {form.name}, {labels[run.evidence]}, {words.when(run, facts.language)}"
    status = words.status_text(judged.status, labels)
    if judged.fate is Fate.WITHDRAWN:
        status += f", {labels['decision-withdraw']}"
    return Annex(
        title,
        f"{form.name} · {number} ({status}) · {labels['transcript']}",
        form,
        transcript_anchor(facts.number(judged)),
    )


def _form(facts: Facts, judged: Judged, handout: Handout) -> Form:
    run, case, style = judged.run, handout.case, handout.style(facts.style)
    labels = style.labels[case.language]
    lost = [figure for figure in case.figures if figure.image is None]
    case = replace(case, figures=tuple(figure for figure in case.figures if figure.image))
    if not handout.is_exact:
        case = _as_far_as_fingerprinted(case)
    form = build_form(case, style, handout.campaign, words.shown_answers(run, case.language))
    form = replace(form, stamp=replace(form.stamp, fingerprint=run.fingerprint))
    if lost:
        texts = [f"{figure.caption.value} {labels['figure-not-kept']}".strip() for figure in lost]
        kept = [row for row in form.header if row.label != labels["figure"] or row.figure]
        form = replace(form, header=(*kept, _row(labels["figure"], texts)))
    if not handout.is_exact:
        form = _with_note_of_unknown_header(form, labels)
    return replace(form, header=(*form.header, *_additions(judged, labels)))


def _as_far_as_fingerprinted(case: Case) -> Case:
    """Today's status, people and history may not be those that the tester saw."""
    fields = [f for f in case.fields if f.name in _FIELDS_IN_FINGERPRINT and not f.custom]
    return replace(case, fields=tuple(fields), status=None, baseline=None, history=(), flows=())


def _with_note_of_unknown_header(form: Form, labels: Labels) -> Form:
    unknown = (labels["author"], labels["campaign"])
    header = [row for row in form.header if row.label not in unknown]
    history = Grid(form.history.title, form.history.head, ((form.stamp.version, "", "", ""),))
    return replace(
        form, header=(*header, _row(labels["note"], [labels["header-unknown"]])), history=history
    )


def _additions(judged: Judged, labels: Labels) -> list[Row]:
    texts = [words.flag_text(flag, labels) for flag in judged.flags if flag.addition]
    return [_row(labels["findings"], texts)] if texts else []


def _row(label: str, texts: list[str]) -> Row:
    return Row(label, tuple(Line("text", text) for text in texts))
