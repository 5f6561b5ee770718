"""Puts the forms, their script and their styles into one file."""

import base64
import hashlib
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache

from tcdsl.catalogue.house_style import HouseStyle, Labels
from tcdsl.model import limits
from tcdsl.model.cab_data import ANSWERS_ID, FORMAT, script_json
from tcdsl.resources import TEMPLATES
from tcdsl.results.handout import unpack_handout
from tcdsl.writers.form.model import Form
from tcdsl.writers.html.pages import pages_of
from tcdsl.writers.html.questions import questions_of
from tcdsl.writers.templating import render

_SCRIPTS = (
    "elements.js",
    "file.js",
    "storage.js",
    "photos.js",
    "run.js",
    "examination.js",
    "fields.js",
    "lines.js",
    "scrolling.js",
    "pages.js",
    "start.js",
    "frame.js",
    "keyboard.js",
    "main.js",
)
_STYLES = ("themes.css", "frame.css", "content.css")


def write_html(form: Form, style: HouseStyle) -> bytes:
    return write_html_of_all([form], style, form.language, form.name)


def write_html_of_all(forms: Iterable[Form], style: HouseStyle, language: str, name: str) -> bytes:
    """A file that is saved from it has a name that starts with `name`."""
    shown, blank = [], []
    labels: dict[str, Labels] = {language: style.labels[language]}
    for form in forms:
        labels[form.language] = form.labels
        # Runs in the browser's storage belong to exactly this wording and this vehicle.
        key = hashlib.sha256((form.stamp.encode() + form.handout).encode()).hexdigest()[:16]
        blank.append({"key": key, "stamp": asdict(form.stamp), "handout": form.handout})
        shown.append(_shown(form, key))
    script, styles = _joined(_SCRIPTS), _joined(_STYLES)
    contents = {
        "name": name,
        "language": language,
        "labels": labels,
        "mostBytes": limits.DOCUMENT_BYTES,
        "forms": shown,
    }
    page = render(
        "html/form.html.j2",
        name=name,
        language=language,
        labels=labels[language],
        contents=script_json(contents),
        answers_id=ANSWERS_ID,
        answers=script_json({"format": FORMAT, "forms": blank, "runs": []}),
        script=script,
        script_hash=_hash(script),
        styles=styles,
        styles_hash=_hash(styles),
    )
    return page.encode()


def _shown(form: Form, key: str) -> dict[str, object]:
    handout = unpack_handout(form.handout)
    return {
        "key": key,
        "name": form.name,
        "title": form.title,
        "language": form.language,
        "mark": form.mark,
        "foot": form.foot[0],
        "fields": [field.id for field in form.fields()],
        "known": {field.id: field.value for field in form.fields() if field.value},
        "pages": pages_of(form),
        "questions": questions_of(handout.case, handout.campaign.features),
    }


@cache
def _joined(names: tuple[str, ...]) -> str:
    return "\n".join((TEMPLATES / "html" / name).read_text(encoding="utf-8") for name in names)


def _hash(text: str) -> str:
    """As a Content-Security-Policy names the one script, or style sheet, that may run."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
