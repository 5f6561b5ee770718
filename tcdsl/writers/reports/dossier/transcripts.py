"""The annexes: each run's answers, drawn into its form."""

from dataclasses import replace

from tcdsl.model.case import Case
from tcdsl.model.verdicts import Status
from tcdsl.results.judgement import Judged
from tcdsl.writers.document import Annex
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts


def transcripts(facts: Facts) -> tuple[Annex, ...]:
    """A stale run answered other questions, so it cannot be drawn into today's form."""
    annexes = []
    for standing, judged in facts.runs:
        if judged.status is not Status.STALE:
            annexes.append(_transcript(facts, standing.case, judged))
    return tuple(annexes)


def _transcript(facts: Facts, case: Case, judged: Judged) -> Annex:
    labels, run = facts.labels, judged.run
    form = build_form(case, facts.style, facts.campaign, words.shown_answers(run, case.language))
    form = replace(form, mark=" · ".join(filter(None, (facts.mark, form.mark))))
    number = f"{labels['run']} {facts.number(judged)}"
    title = f"{number}: {form.name}, {labels[run.evidence]}, {words.when(run, facts.language)}"
    status = words.status_text(judged.status, labels)
    return Annex(title, f"{form.name} · {number} ({status}) · {labels['transcript']}", form)
