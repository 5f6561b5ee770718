"""Saved cab forms, from `collect` to the dossier. No browser is needed."""

import hashlib
import io
import zipfile

import pytest
from pypdf import PdfReader

from tcdsl.model.diagnostic import InputError
from tcdsl.results.returned.formats import read_forms
from tests.cab.sample import CASE, MARKUP, jpeg, records
from tests.support.documents import squeeze, text_of
from tests.support.filling import all_ok, fill, fill_html

CLEAN = all_ok(CASE, rec_v="38 km/h")


def test_the_answers_are_those_of_the_other_formats(form, cli, tmp_path):
    assert cli("build", "--only", "docx,html")[0] == 0
    answers = CLEAN | {"s2": "ok nok", "s1_o1": "seen", "s1_b1": "na", "note_s2": MARKUP}
    for blank in (form, tmp_path / "build/docx/T_v1.0.docx"):
        cli("collect", fill(blank, tmp_path / f"in{blank.suffix}", answers))
    first, second = records(tmp_path)
    for part in ("answers", "records", "protocol", "step-remarks", "fingerprint", "handout"):
        assert first[part] == second[part]
    assert (first["records"], first["step-remarks"]) == ({"v": 38.0}, {"s2": MARKUP})


def test_each_run_in_the_campaigns_file_is_collected(campaign, cli, tmp_path):
    saved = fill_html(campaign, tmp_path / "in.html", CLEAN, case="T")
    fill_html(saved, saved, {"s1": "nok", "result": "nok"}, case="U")
    fill_html(saved, saved, {"s1": "ok", "result": "ok"}, case="U")
    cli("collect", saved)
    found = sorted((r["case"], r["when-collected"]["status"]) for r in records(tmp_path))
    assert found == [("T", "ok"), ("U", "nok"), ("U", "ok")]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (b'"s1":"ok"', b'"s1":"nok","s1":"ok"', "damaged"),
        (b'"s1":"ok"', b'"s1":["ok"]', "damaged"),
        (b'"runs":[', b'"runs":[[', "damaged"),
        (b'{"format":1,"forms"', b'{"format":2,"forms"', "newer tcdsl"),
        (b"base64,/9j/", b"base64,AAAA", "readable photos"),
        (b'id="tcdsl-answers"', b"", "not a form that tcdsl wrote"),
    ],
)
def test_a_damaged_file_is_refused(form, tmp_path, old, new, said):
    data = fill_html(form, tmp_path / "in.html", CLEAN, [("1", jpeg("red"))]).read_bytes()
    assert old in data
    with pytest.raises(InputError) as raised:
        read_forms(data.replace(old, new), "in.html", ".html", None)
    assert said in raised.value.diagnostics[0].message


def test_a_blank_form_is_refused(form, cli):
    status, _, said = cli("collect", form)
    assert (status, "this is the blank cab form" in said) == (1, True)


def test_an_entry_that_answers_nothing_is_reported(form, cli, tmp_path):
    cli("collect", fill(form, tmp_path / "in.html", CLEAN | {"S1": "nok \x07"}))
    [record] = records(tmp_path)
    assert record["when-collected"]["status"] == "incomplete"
    assert [addition["text"] for addition in record["additions"]] == ["S1: nok \ufffd"]


def test_another_photo_makes_another_form(form, cli, tmp_path):
    for name, colour in (("a", "red"), ("b", "red"), ("c", "blue")):
        saved = fill_html(form, tmp_path / f"{name}.html", CLEAN, [("1", jpeg(colour))])
        saved.write_bytes(saved.read_bytes() + f"<!-- {name} -->".encode())
        cli("collect", saved)
    found = {(r["additions"][0]["text"], r["when-collected"]["status"]) for r in records(tmp_path)}
    assert len(records(tmp_path)) == 2
    assert found == {(hashlib.sha256(jpeg(c)).hexdigest(), "ok") for c in ("red", "blue")}


@pytest.mark.slow
def test_photos_stand_with_their_step_in_the_dossier(form, cli, tmp_path):
    photo = jpeg("red")
    cli("collect", fill_html(form, tmp_path / "in.html", CLEAN, [("1", photo)]))
    assert cli("report", "-o", "report")[0] == 0
    [pdf], [docx], [xlsx] = (
        list(tmp_path.glob(f"report/**/dossier.{ending}")) for ending in ("pdf", "docx", "xlsx")
    )
    caption = f"Photo,Step1(SHA-256{hashlib.sha256(photo).hexdigest()})"
    for file in (pdf, docx, xlsx):
        before, _, after = squeeze(text_of(file)).partition(caption)
        assert ("Maybe" in before, "Holdon" in after) == (True, True)
    assert (320, 240) in [i.image.size for page in PdfReader(pdf).pages for i in page.images]
    with zipfile.ZipFile(io.BytesIO(docx.read_bytes())) as archive:
        assert photo in map(archive.read, archive.namelist())
    assert cli("verify", pdf.parent)[0] == 0


def test_the_site_offers_the_form(form, cli, tmp_path):
    assert cli("build", "--only", "html,site")[0] == 0
    site = tmp_path / "build/site"
    assert (site / "downloads/html/T_v1.0.html").read_bytes() == form.read_bytes()
    link = b'download href="../downloads/html/T_v1.0.html">Cab form<'
    assert any(link in page.read_bytes() for page in site.glob("*/*.html"))
