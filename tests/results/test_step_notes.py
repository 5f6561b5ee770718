"""A step's remark and time of day, from the blank form to the dossier."""

import re
from datetime import datetime, time, timedelta

import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.returned.entries import normalise
from tcdsl.writers.docx.protocol import write_docx
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.pdf.printed import write_pdf
from tcdsl.writers.xlsx.checklist import write_xlsx
from tests.support.catalogues import case_of
from tests.support.documents import convert, squeeze, text_of
from tests.support.filling import fill
from tests.support.office import CASE, NOK, OK

NOTES = {"note_s2": "Symbol <late> & dim", "time_s1": "1002", "time_s2": "10:04:17"}


def runs(office):
    return office.progress().standings["T"].runs


@pytest.mark.parametrize(
    ("kind", "saved_as"),
    [("docx", ""), ("docx", "docx"), ("xlsx", ""), ("xlsx", "xlsx"), ("pdf-form", "")],
)
def test_every_format_gives_both(office, kind, saved_as):
    assert office.run("build", "--campaign", "c", "--only", kind, "--jobs", 1).status == 0
    (blank,) = office.folder.glob(f"build/**/{kind}/T_*")
    path = fill(blank, office.folder / f"run{blank.suffix}", OK | NOTES | {"rec_t": "2"})
    if saved_as:
        (path,) = convert([path], saved_as, office.folder / "saved")
    assert "Step 2: Remark: Symbol <late> & dim" in office.run("collect", path).err
    (judged,) = runs(office)
    run = judged.run
    assert (judged.status, run.additions) == ("ok", ())
    assert [(run.step_time(n), run.step_remark(n)) for n in "12"] == [
        ("10:02", ""),
        ("10:04:17", "Symbol <late> & dim"),
    ]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("9.15 Uhr", "09:15"),
        ("9:15:07 Uhr", "09:15:07"),
        ("9:15:00", "09:15:00"),
        (time(9, 15), "09:15"),
        (time(9, 15, 7), "09:15:07"),
        (datetime(2026, 3, 2, 9, 15, 7), "09:15:07"),
        (timedelta(hours=9, minutes=15, seconds=47), "09:15:47"),
        ("9:15:77", "9:15:77"),
    ],
)
def test_a_time_keeps_its_seconds(typed, read):
    assert normalise({"time_s1": [typed]}, None, "de", [], []) == {"time_s1": read}


def test_a_remark_makes_a_run_and_a_time_does_not(office):
    office.collect({"time_s1": "10:02"})
    assert office.row() == "not-run"
    office.collect({"note_s1": "Fog"})
    assert office.row() == "incomplete"


@pytest.mark.parametrize(("remark", "status"), [("Late", "okmB"), ("-", "incomplete")])
def test_it_is_the_remark_of_an_okmb(office, remark, status):
    office.collect(OK | {"result": "okmb", "note_s2": remark})
    assert office.row() == status


def test_an_unreadable_time_is_only_a_note(office):
    said = office.collect(OK | {"time_s1": "noon"})
    assert "Step 1: The time cannot be read (noon)" in said.err
    assert office.row() == "ok"


def test_a_completed_form_may_extend_a_remark(office):
    first = office.collect({"s1": "ok", "note_s1": "Fog"})
    second = office.collect(OK | {"note_s1": "Fog\nand rain"})
    assert f"it replaces the unfinished run {first.id}" in second.notes
    assert office.row() == "ok"


def test_a_merge_joins_remarks_and_keeps_the_time_of_the_failure(office):
    first = office.collect(OK | {"note_s2": "Dim", "time_s1": "noon", "time_s2": "10:04"})
    later = {"p_start": "10:01", "note_s2": "Gone", "time_s1": "10:02", "time_s2": "10:05"}
    second = office.collect(NOK | later)
    assert office.decide("merge", first.id, second.id).status == 0
    (run,) = (judged.run for judged in runs(office) if judged.run.members)
    assert run.step_remark("2") == "Dim\nGone"
    assert (run.step_time("1"), run.step_time("2")) == ("10:02", "10:05")


def test_the_dossier_and_the_site_have_it_with_its_step(office):
    office.collect(NOK | {"note_s1": "Fog", "note_s2": "Dark", "time_s2": "10:04:17"})
    office.run("report", "--campaign", "c")
    (dossier,) = office.folder.glob("**/*ossier*.docx")
    text = squeeze(text_of(dossier))
    assert re.search("Step1:Remark:FogStep2:[^:]*nok[^:]*Step2:Remark:Dark", text)
    assert "Time:10:04:17Remark:Dark" in text
    office.run("build", "--only", "site", "--jobs", 1)
    pages = [page.read_text(encoding="utf-8") for page in office.folder.glob("build/**/*.html")]
    assert any("Step 2: Remark: Dark" in page for page in pages)


@pytest.mark.parametrize(
    ("write", "ending"), [(write_pdf, "pdf"), (write_docx, "docx"), (write_xlsx, "xlsx")]
)
def test_a_transcript_prints_a_remark_of_several_pages(write, ending, tmp_path):
    words = [f"word{number:04}" for number in range(1500)]
    case = case_of(CASE.replace(" (REQ.001.1)", ""))
    form = build_form(case, HouseStyle(), values={"note_s1": " ".join(words)})
    path = tmp_path / f"transcript.{ending}"
    path.write_bytes(write(form, HouseStyle()))
    if ending != "pdf":
        (path,) = convert([path], "pdf", tmp_path)
    assert re.findall("word[0-9]{4}", text_of(path)) == words
