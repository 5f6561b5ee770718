"""Every field of the table reaches every output, and a field that is half added is refused."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.header_fields import HEADER_FIELDS, KEYWORD_FIELDS, OnForm
from tcdsl.trace.outline import part_texts
from tcdsl.writers.catalogue_json import case_json
from tcdsl.writers.form.rows import build_form
from tests.support.catalogues import HEAD, ROOT, STEP, case_of, write

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
# What an author writes, and what the outputs then show. Any other field takes any text.
VALUES = {
    "version": ("7.7", "7.7"),
    "status": ("withdrawn", "withdrawn"),
    "baseline": ("4", "4"),
    "figure": ("a.svg | Zebra", "Zebra"),
    "not-for": ("striped", "Zebra"),
}


def case_with(fields):
    fields = {"title": "A title", "version": "1.0"} | fields
    head = "".join(f"  {name}: {value}\n" for name, value in fields.items())
    return case_of({"t.tc": f"testcase T\n{head}feature striped: Zebra\n{STEP}", "a.svg": SVG})


@pytest.mark.parametrize(
    "name", [name for name in KEYWORD_FIELDS if HEADER_FIELDS[name].on_form is not OnForm.NEVER]
)
def test_a_field_reaches_the_form_the_json_and_the_diff(name):
    written, shown = VALUES.get(name, ("Zebra", "Zebra"))
    plain, case = case_with({}), case_with({name: written})
    form = build_form(case, HouseStyle())
    if HEADER_FIELDS[name].on_form is OnForm.IN_FOOTER:
        assert f"{form.labels[name]}: {shown}" in form.foot[0]
    else:
        rows = {row.label: [line.text for line in row.lines] for row in form.header}
        assert rows[form.labels[name]] == [shown]

    before = case_json(plain)
    new = {k: v for k, v in case_json(case).items() if v != before[k] and k != "fingerprint"}
    assert shown in json.dumps(new)

    old = part_texts(plain, "en")
    changed = {part: text for part, text in part_texts(case, "en").items() if text != old[part]}
    part = "paperwork" if HEADER_FIELDS[name].paperwork else "testcase"
    assert list(changed) == [part]
    assert shown in changed[part]


ADDITIONS = {
    "table": (
        "tcdsl/model/header_fields.py",
        "_TABLE = (\n",
        '    FieldDefinition("zebra", Shape.PROSE),\n',
    ),
    "keyword": ("tcdsl/language/keywords.toml", "[header]\n", 'zebra = "Zebrafeld"\n'),
    "de": ("templates/labels/de.toml", "\n\n", 'zebra = "Zebrazeile"\n'),
    "en": ("templates/labels/en.toml", "\n\n", 'zebra = "Zebra row"\n'),
}


def build_with(folder, additions):
    """Builds a case with a new field, by a copy of tcdsl that has these additions."""
    for package in ("tcdsl", "templates"):
        shutil.copytree(ROOT / package, folder / package)
    for name in additions:
        file, after, line = ADDITIONS[name]
        text = (folder / file).read_text(encoding="utf-8")
        (folder / file).write_text(text.replace(after, after + line, 1), encoding="utf-8")
    write(folder, {"cases/t.tc": f"{HEAD}  zebra: Stripes\n{STEP}"})
    return subprocess.run(
        [sys.executable, "-m", "tcdsl", "build", "cases", "--only", "xlsx", "--jobs", "1"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


@pytest.mark.parametrize(
    ("additions", "complaint"),
    [
        (["keyword", "de", "en"], "must both list: zebra"),
        (["table", "de", "en"], "must both list: zebra"),
        (["table", "keyword", "en"], "de.toml lacks the header field zebra"),
    ],
)
@pytest.mark.slow
def test_a_field_that_is_half_added_stops_the_build(tmp_path, additions, complaint):
    done = build_with(tmp_path, additions)
    assert done.returncode != 0
    assert complaint in done.stderr
    assert not (tmp_path / "build").exists()


@pytest.mark.slow
def test_a_new_field_needs_only_its_line_its_keyword_and_its_labels(tmp_path):
    from openpyxl import load_workbook

    done = build_with(tmp_path, ADDITIONS)
    assert done.returncode == 0, done.stderr
    sheet = load_workbook(tmp_path / "build/xlsx/T_v1.0.xlsx").worksheets[0]
    assert ["Zebra row", "Stripes"] in [[cell for cell in row if cell] for row in sheet.values]
