"""Fills in forms as Word, Excel and a PDF reader would store the answers.

Answers go by field: `{"s1": "ok", "p_tester": "A"}`. Several ticks are separated by spaces.
"""

import base64
import json
import re
import zipfile

import openpyxl
from lxml import etree
from pypdf import PdfWriter

from tcdsl.model.cab_data import ANSWERS_ID, PHOTO_PREFIX, script_json
from tcdsl.model.keys import step_key
from tcdsl.model.walk import is_checkpoint, walk_case
from tests.support.documents import W14, W

LABELS = {"okmb": "okmB", "skipped": "not performed", "unseen": "not seen", "na": "does not apply"}


def _ticked(name, answers):
    key, _, answer = name.partition("_is_")
    return answer in str(answers.get(key, "")).split()


def fill_docx(source, target, answers):
    with zipfile.ZipFile(source) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    root = etree.fromstring(parts["word/document.xml"])
    for control in root.iter(f"{W}sdt"):
        name, text = control.find(f".//{W}tag").get(f"{W}val"), control.find(f".//{W}t")
        if _ticked(name, answers):
            control.find(f".//{W14}checked").set(f"{W14}val", "1")
            text.text = "☒"
        elif name in answers:
            text.text = answers[name]
            etree.strip_elements(control, f"{W}showingPlcHdr")
    parts["word/document.xml"] = etree.tostring(root)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return target


def fill_xlsx(source, target, answers, sheet=None):
    workbook = openpyxl.load_workbook(source)
    for row in workbook[sheet] if sheet else workbook.active:
        if row[3].value in answers:
            row[5].value = LABELS.get(answers[row[3].value], answers[row[3].value])
    workbook.save(target)
    return target


def fill_pdf(source, target, answers):
    writer = PdfWriter(clone_from=source)
    values = {name: "/Yes" for name in writer.get_fields() if _ticked(name, answers)}
    values |= {name: answers[name] for name in writer.get_fields() if name in answers}
    writer.update_page_form_field_values(None, values)
    writer.write(target)
    return target


def fill_html(source, target, answers, photos=(), case=None):
    """Adds a run to a cab form, as its Save button would. `photos` are pairs of step and JPEG."""
    page = source.read_text(encoding="utf-8")
    block, contents = (
        re.search(f'id="{id}">(.*?)</script>', page)[1] for id in (ANSWERS_ID, "tcdsl-contents")
    )
    data = json.loads(block)
    key = next(form["key"] for form in data["forms"] if case in (None, form["stamp"]["case"]))
    known = next(form["known"] for form in json.loads(contents)["forms"] if form["key"] == key)
    id = f"run{len(data['runs'])}"
    taken = [
        {"id": f"{id}-{n}", "step": step, "data": PHOTO_PREFIX + base64.b64encode(jpeg).decode()}
        for n, (step, jpeg) in enumerate(photos)
    ]
    state = {"id": id, "form": key, "begun": 0, "page": 0, "revision": "1", "saved": "1"}
    data["runs"].append(state | {"entries": known | answers, "photos": taken, "typed": []})
    target.write_bytes(page.replace(block, script_json(data), 1).encode())
    return target


def fill(source, target, answers):
    fillers = {".docx": fill_docx, ".xlsx": fill_xlsx, ".pdf": fill_pdf, ".html": fill_html}
    return fillers[source.suffix](source, target, answers)


def all_ok(case, **more):
    """The answers of a clean run: every start condition, step and end state is ok."""
    conditions = [
        e.key
        for e, place in walk_case(case)
        if is_checkpoint(e, place) and place.part == "condition"
    ]
    keys = [*conditions, *(step_key(step.number) for step in case.steps), "result"]
    return dict.fromkeys(keys, "ok") | {"p_date": "4.4.22", "p_tester": "Test office"} | more
