"""Puts the photos of a run into its transcript."""

from dataclasses import replace

from tcdsl.model.case import Figure, Image
from tcdsl.model.diagnostic import Span
from tcdsl.model.text import Text
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.runs import Run
from tcdsl.writers.form.model import Form, Line, StepRow


def with_photos(form: Form, run: Run) -> Form:
    """Each gets a row after its step; after the last one, if the form has no such step."""
    waiting = [addition for addition in run.additions if addition.kind is AdditionKind.PHOTO]
    rows = []
    for row in form.procedure:
        rows.append(row)
        if row.verdict:
            rows += [_row(photo, form) for photo in waiting if photo.step == row.number]
            waiting = [photo for photo in waiting if photo.step != row.number]
    rows += [_row(photo, form) for photo in waiting]
    return replace(form, procedure=tuple(rows))


def _row(photo: Addition, form: Form) -> StepRow:
    """Only the name is left of a photo whose stored form is gone."""
    labels = form.labels
    name = f"{labels['addition-photo']}, {labels['step']} {photo.step}"
    lines = (Line("text", f"{name} ({labels['sha256']} {photo.text})"),)
    if not photo.photo:
        return StepRow("", (*lines, Line("text", labels["figure-not-kept"])))
    caption = Text(name, Span(""))
    return StepRow("", lines, photo=Figure(caption, caption, Image("jpg", photo.photo)))
