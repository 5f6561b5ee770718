"""From the forms of a campaign to its dossier."""

import hashlib
import json
import re
import shutil
import tomllib
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openxml_audit import OpenXmlValidator
from pypdf import PdfReader, PdfWriter

from tcdsl.results.returned.word import read_docx
from tests.support.catalogues import HEAD, SPECS, STEP, case_of, commit, git, with_head, write
from tests.support.documents import convert, pdf_pages, squeeze, text_of
from tests.support.filling import all_ok, fill

pytestmark = pytest.mark.slow

TEXT = with_head("""
    feature F: fast trains
    preconditions
      speed: max. 120 km/h
        record v: Speed
    step 1
      - acts (DEMO.001.1)
      check DMI
        if F
          - Quick
        if not F
          - Slow
        optional
          - Maybe
""")
CASE = case_of(TEXT)
FILES = {
    "t.tc": TEXT,
    "u.tc": (HEAD + "  not-for: F\nfeature F: fast trains\n" + STEP).replace(
        "testcase T", "testcase U"
    ),
    "tcdsl.toml": 'requirements = ["l.csv"]',
    "l.csv": "id,text\nDEMO.001.1,Acts.\nDEMO.001.2,Other.\n",
    "campaigns/c.toml": 'vehicle = "Class 9 Ö"\n[features]\nF = true\n[protocol]\nline = "5919"\n',
    ".gitignore": "build/\nin/\n",
}
FORMS = {"docx": "docx/T_v1.0.docx", "xlsx": "xlsx/T_v1.0.xlsx", "pdf": "pdf-form/T_v1.0.pdf"}


@pytest.fixture
def filled(cli, tmp_path):
    write(tmp_path, FILES)
    (tmp_path / "in").mkdir()
    assert cli("build", "--campaign", "c", "--only", "docx,xlsx,pdf,pdf-form")[0] == 0
    return lambda name, **more: fill(
        tmp_path / "build" / FORMS[name.split(".")[1]], tmp_path / "in" / name, all_ok(CASE, **more)
    )


def records(folder):
    return [
        tomllib.loads(p.read_text(encoding="utf-8"))
        for p in sorted(folder.glob("results/c/*.toml"))
    ]


def statuses(cli):
    status, out, _ = cli("report", "--campaign", "c", "--format", "json")
    assert status == 0
    return {case["id"]: case["status"] for case in json.loads(out)["cases"]}


def test_the_pack(filled, tmp_path):
    assert [p.name for p in (tmp_path / "build/docx").iterdir()] == ["T_v1.0.docx"]
    for name in ("docx/T_v1.0.docx", "xlsx/T_v1.0.xlsx", "pdf/T_v1.0.pdf", "pdf/all/pack.pdf"):
        text = squeeze(text_of(tmp_path / "build" / name))
        assert [word in text for word in ("Quick", "5919", "Class9Ö", "Slow", "Onlyfast")] == [
            True
        ] * 3 + [False] * 2
    front = squeeze(pdf_pages(tmp_path / "build/pdf/all/pack.pdf")[0]).replace(".", "")
    assert "T_v10:Atitle2" in front
    assert "UAtitleNotrequiredfor:fasttrains" in front


def test_one_run_in_every_format_and_its_dossier(filled, cli, tmp_path):
    more = {
        "result": "okmb",
        "rec_v": "118,5 km/h",
        "s1_c1": "ok",
        "s1_o1": "unseen",
        "p_track": "station track",
    }
    more |= {
        "p_remarks": "Größe <b> & =1 🙂",
        "p_jru": "C:\\logs\\run.jru",
        "p_camcorder": "lost.avi",
        "p_start": "9:05",
    }
    files = [filled(f"a.{ending}", **more) for ending in FORMS]
    files += [convert([file], file.suffix[1:], tmp_path / "in/saved")[0] for file in files[:2]]
    answers = []
    for file in files:
        shutil.rmtree(tmp_path / "results", ignore_errors=True)
        assert cli("collect", file)[0] == 0
        (record,) = records(tmp_path)
        assert record["source"]["sha256"] == hashlib.sha256(file.read_bytes()).hexdigest()
        answers.append([record[key] for key in ("answers", "records", "protocol")])
    assert answers == [answers[0]] * 5
    assert answers[0][:2] == [
        {"pre_c1": "ok", "s1_c1": "ok", "s1_o1": "unseen", "s1": "ok", "result": "okmb"},
        {"v": 118.5},
    ]
    assert (
        answers[0][2].items()
        >= {
            "date": "2022-04-04",
            "start": "09:05",
            "onboard": "Class 9 Ö",
            "remarks": more["p_remarks"],
        }.items()
    )

    commit(tmp_path, {"results/c/logs/run.jru": "log"})
    assert statuses(cli) == {"T": "okmB", "U": "not-applicable"}
    folder = tmp_path / "build/report/c"
    for ending in FORMS:
        text = squeeze(text_of(folder / f"dossier.{ending}"))
        for fact in (
            "Class 9 Ö",
            git(tmp_path, "rev-parse", "HEAD"),
            "clean",
            "50 %",
            "Größe <b> & =1",
            "118.5",
            "Quick",
        ):
            assert squeeze(fact) in text, (ending, fact)
        assert (
            squeeze(
                "T, Step 1: ok – Run 1 (okmB, Line, 2022-04-04, Test office, run.jru, lost.avi)"
            )
            in text
        )
        assert f"logs/run.jru{hashlib.sha256(b'log').hexdigest()}present" in text
        assert "lost.avi–missing,neverhandedin" in text
    assert (
        b"<pdfaid:part>2" in PdfReader(folder / "dossier.pdf").root_object["/Metadata"].get_data()
    )
    assert [
        OpenXmlValidator().validate(folder / f"dossier.{e}").errors for e in ("docx", "xlsx")
    ] == [[], []]
    sums = dict(line.split("  ")[::-1] for line in (folder / "SHA256SUMS").read_text().splitlines())
    files = [p for p in folder.rglob("*") if p.is_file() and p.name != "SHA256SUMS"]
    assert sums == {
        p.relative_to(folder).as_posix(): hashlib.sha256(p.read_bytes()).hexdigest() for p in files
    }

    next(tmp_path.glob("results/c/forms/*/*")).write_bytes(b"other")
    statuses(cli)
    assert "altered" in text_of(folder / "dossier.xlsx").split("\n")
    assert "differs from the commit" in text_of(folder / "dossier.pdf")


def test_a_form_clicked_and_typed_into_in_libreoffice():
    (form,) = read_docx(
        (Path(__file__).parent / "typed-in-libreoffice.docx").read_bytes(), "f", lambda _: None
    )
    assert {k: v for k, v in form.entries.items() if v != [""]} == {
        "pre_c1": ["ok"],
        "pre_c2": ["nok"],
        "rec_v_start": ["12,5"],
    }


def test_twice_a_retest_and_a_changed_case(filled, cli, tmp_path):
    failed, passed = (
        filled("a.docx", result="nok", s1="nok"),
        filled("b.pdf", p_date="5.4.22", rec_v="1"),
    )
    assert cli("collect", passed, failed, failed)[1].count("already collected") == 1
    assert len(records(tmp_path)) == 2
    assert statuses(cli)["T"] == "ok"
    assert "another run was nok" in text_of(tmp_path / "build/report/c/dossier.pdf")
    for change in (TEXT.replace("acts", "moves"), TEXT.replace("version: 1.0", "version: 1.1")):
        write(tmp_path, {"t.tc": change})
        assert statuses(cli)["T"] == "stale"
    assert "T 1.0: stale" in cli("collect", filled("c.xlsx"))[1]


def test_a_sorted_and_filtered_sheet_with_a_scan(filled, cli, tmp_path):
    workbook = openpyxl.load_workbook(path := filled("a.xlsx", rec_v=99))
    rows = list(workbook.active.iter_rows(min_row=6))
    for row, values in zip(
        rows, sorted(([c.value for c in row] for row in rows), key=str), strict=True
    ):
        workbook.active.row_dimensions[row[0].row].hidden = True
        for cell, value in zip(row, values, strict=True):
            cell.value = value
    workbook.save(path)
    write(tmp_path, {"in/scan.pdf": "scan"})
    assert "T 1.0: ok" in cli("collect", "in/*.xlsx", "--evidence", "in/scan.pdf")[1]
    assert (
        tmp_path / "results/c" / records(tmp_path)[0]["attachments"][0]["file"]
    ).read_text() == "scan"


def test_an_untouched_form_is_no_run(filled, cli, tmp_path):
    status, out, err = cli(
        "collect", *(f"build/{name}" for name in FORMS.values()), "build/xlsx/all/checklist.xlsx"
    )
    assert (status, out, err.count("not a run")) == (0, "", 1)
    assert "found 4 times" in err
    assert not (tmp_path / "results").exists()


def test_bad_files_do_not_stop_the_good_one(filled, cli, tmp_path):
    good = filled("good.docx", rec_v="1")
    locked = PdfWriter(clone_from=filled("locked.pdf"))
    locked.encrypt("secret")
    locked.write(tmp_path / "in/locked.pdf")
    openpyxl.Workbook().save(tmp_path / "in/foreign.xlsx")
    with zipfile.ZipFile(
        tmp_path / "in/bomb.docx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("word/document.xml", bytes(201 * 2**20))
    encrypted = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    write(
        tmp_path / "in",
        {
            "cut.docx": good.read_bytes()[:3000],
            "cut.pdf": b"%PDF-1.7 x",
            "secret.xlsx": encrypted,
            "a.txt": "",
        },
    )
    shutil.copy(tmp_path / "build/pdf/T_v1.0.pdf", tmp_path / "in/print.pdf")
    status, _, err = cli("collect", "in/*", "in/gone.docx")
    causes = {
        "locked.pdf": "encrypted",
        "secret.xlsx": "encrypted",
        "foreign.xlsx": "not a form",
        "bomb.docx": "larger than",
        "cut.docx": "damaged",
        "cut.pdf": "damaged",
        "print.pdf": "no fields",
        "a.txt": "can be collected",
        "gone.docx": "cannot be read",
    }
    assert {
        name: any(name in m and cause in m for m in err.split("\n\n"))
        for name, cause in causes.items()
    } == dict.fromkeys(causes, True)
    assert (status, len(records(tmp_path))) == (1, 1)


def test_a_form_of_another_campaign_is_refused(filled, cli, tmp_path):
    write(tmp_path, {"campaigns/d.toml": FILES["campaigns/c.toml"]})
    status, _, err = cli("collect", filled("a.docx"), "--campaign", "d")
    assert (status, "from the campaign `c`" in err) == (1, True)


def test_no_dossier_beside_an_unreadable_record(filled, cli, tmp_path):
    write(tmp_path, {"results/c/x.toml": 'case = "T"'})
    assert cli("report", "--campaign", "c")[0] == 1
    assert not (tmp_path / "build/report").exists()


def test_the_sample_dossier_is_marked_on_every_page(cli, tmp_path):
    out = cli("report", SPECS, "--campaign", "beispiel")[1]
    assert [line.split()[0] for line in out.splitlines()] == [
        "ok",
        "okmB",
        "incomplete",
        *["not-applicable"] * 2,
        "ok",
    ]
    folder = tmp_path / "build/report/beispiel"
    others = [convert([folder / f"dossier.{e}"], "pdf", tmp_path / e)[0] for e in ("docx", "xlsx")]
    for path in (folder / "dossier.pdf", *others):
        assert all("ERFUNDENEBEISPIELERGEBNISSE" in squeeze(page) for page in pdf_pages(path))
    text = squeeze(text_of(folder / "dossier.pdf"))
    for shown in (
        "durch Nachtest geschlossen: 1 nok",
        "Nutzungsbedingungen: 1",
        "ja, übertragen",
        "nein, zurückgezogen",
    ):
        assert squeeze(shown) in text
    assert cli("verify", shutil.copytree(folder, tmp_path / "elsewhere"))[0] == 0
    for path in (folder / "dossier.pdf", others[0]):
        assert "Freigegeben: Datum" in pdf_pages(path)[0]


def test_the_contents_of_a_long_pack_name_the_right_pages(cli, tmp_path):
    cases = {f"{n}.tc": (HEAD + STEP).replace("testcase T", f"testcase T{n}") for n in range(14)}
    write(tmp_path, cases | {"tcdsl.toml": "", "campaigns/c.toml": 'vehicle = "v"'})
    assert cli("build", "--campaign", "c", "--only", "pdf", "--jobs", "1")[0] == 0
    pages = pdf_pages(tmp_path / "build/pdf/all/pack.pdf")
    entries = re.findall(r"(T\d+_v1\.0): A title[\s.]*(\d+)", pages[0])
    assert len(entries) == 14
    for name, number in entries:
        page = pages[int(number) - 1]
        assert [text in page for text in (name, "TEST CASE DESCRIPTION", f"Page {number}")] == [
            True
        ] * 3
