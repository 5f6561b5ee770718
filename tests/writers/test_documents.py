"""Contents, links and volumes of a dossier, read back from each format."""

import re
from dataclasses import replace
from datetime import date
from itertools import groupby

import docx
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator
from pypdf import PdfReader

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.campaign import DEFAULT
from tcdsl.writers import dossier_files as writer
from tcdsl.writers.document import (
    Annex,
    Bar,
    Cell,
    Chapters,
    Chart,
    Contents,
    Document,
    Heading,
    Listing,
    Paragraph,
    Signatures,
)
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.links import linked_runs
from tests.support.catalogues import case_of
from tests.support.documents import W, docx_part, pdf_pages, squeeze, text_in, text_of
from tests.support.office import CASE

STYLE = HouseStyle()
REMARK = '=1+1 #panic() <w:b/> & "so" 🙂 ' + "W" * 300 + " long remark" * 500 + " its end"


def plain(text, **more):
    return Cell((("", text),), **more)


def dossier(annexes, rows=3):
    form = replace(build_form(case_of({"t.tc": CASE}), STYLE, DEFAULT, {}), mark="MADE UP")
    last = f"annex_{annexes}"
    links = (("far row", "row_last"), ("nothing", "missing"))
    summary = (
        ("Row", plain("far row, nothing", links=links)),
        ("Run", plain("last annex", links=(("last annex", last),))),
        ("None", plain("nothing", links=(("nothing", "missing"),))),
    )
    runs = [(f"row {n}", "text") for n in range(rows)]
    runs += [
        (plain("the last row", anchor="row_last"), "x"),
        (plain("again", anchor="row_last"), REMARK),
    ]
    parts = (
        Listing((), (1, 5), summary, "Summary"),
        Chart((Bar("ok", 2, "good"), Bar("nok", 1, "bad"))),
        Heading("Software", 2),
        Listing(("Of", "Version", "Runs"), (1, 1, 1), (("RBC", "1.10", "R1"),)),
        Signatures(("Assessor",)),
        Heading("Contents", new_page=True),
        Chapters(),
        Heading("Conditions"),
        Paragraph("There are none."),
        Heading("All runs", new_page=True),
        Listing(("Run", "Remark"), (1, 4), tuple(runs), "Runs"),
        Heading("Annexes"),
        Contents(),
    )
    own = [
        Annex(f"R{n}: T, line", f"Head of R{n}.", form, f"annex_{n}") for n in range(1, annexes + 1)
    ]
    return Document(
        "Dossier", "en", date(2026, 3, 2), "The head", parts, "MADE UP", annexes=tuple(own)
    )


def written(document, folder):
    told = []
    for count, (name, data) in enumerate(
        writer.dossier_files(document, STYLE, lambda *n: told.append(n)), 1
    ):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(data)
        assert told[-1][0] == count - 1
    assert told[-1] == (count, count)
    return folder


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return written(dossier(2), tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(writer, "PIECE", 5000)
        return written(dossier(13, rows=100), tmp_path_factory.mktemp("large"))


def pages_linked_from(path, page):
    """The text of the page that each link leads to."""
    reader, texts = PdfReader(path), []
    for link in reader.pages[page]["/Annots"]:
        link = link.get_object()
        if "/Dest" in link:
            name = link["/Dest"]
            aim = name[0] if isinstance(name, list) else reader.named_destinations[name].page
            texts.append(pdf_pages(path)[reader.get_page_number(aim.get_object())])
        else:
            file, number = link["/A"]["/URI"].split("#page=")
            texts.append(pdf_pages(path.parent / file)[int(number) - 1])
    return texts


def test_links_cut_runs_and_lose_no_text():
    links = (("R1", "a"), ("R1", "b"), ("absent", "a"), ("R2", "unknown"))
    cell = Cell((("strong", "R1, R"), ("", "1, R2")), links=links)
    assert linked_runs(cell, {"a", "b"}) == [
        ("strong", "R1", "a"),
        ("strong", ", ", ""),
        ("strong", "R", "b"),
        ("", "1", "b"),
        ("", ", ", ""),
        ("", "R2", ""),
    ]


def test_a_small_dossier_is_three_files(small):
    assert sorted(p.name for p in small.iterdir()) == [
        "dossier.docx",
        "dossier.pdf",
        "dossier.xlsx",
    ]


@pytest.mark.parametrize("size", ["small", "large"])
def test_pdf_links_lead_to_their_pages(size, request):
    row, annex = pages_linked_from(request.getfixturevalue(size) / "dossier.pdf", 0)
    assert "the last row" in row
    assert f"Head of R{2 if size == 'small' else 13}." in annex


def test_pdf_contents_name_the_pages_of_the_bookmarks(small):
    reader = PdfReader(small / "dossier.pdf")
    marks = {
        m.title: reader.get_destination_page_number(m) + 1
        for m in reader.outline
        if isinstance(m, dict)
    }
    text = squeeze(text_of(small / "dossier.pdf"))
    for title in ("Conditions", "All runs", "Annexes", "R1: T, line", "R2: T, line"):
        assert re.search(rf"{squeeze(title)}\.+{marks[title]}(?!\d)", text)


def test_volumes_are_named_with_their_pages(large):
    assert "Continued in dossier-2.pdf" in pdf_pages(large / "dossier.pdf")[-1]
    text = squeeze(text_of(large / "dossier.pdf") + text_of(large / "dossier-2.pdf"))
    assert re.findall(r"row(\d+)text", text) == [str(n) for n in range(100)]
    listed = re.findall(r"(R\d+):T,line\.+(transcripts/\d+\.pdf),Page(\d+)", text)
    assert len(listed) == 13
    for run, file, page in listed:
        assert f"Head of {run}." in pdf_pages(large / file)[int(page) - 1]
    (page,) = re.findall(r"Annexes\.+dossier-2\.pdf,Page(\d+)", text)
    assert "Annexes" in pdf_pages(large / "dossier-2.pdf")[int(page) - 1]


def test_every_pdf_is_archival_and_marked(large):
    files = list(large.rglob("*.pdf"))
    assert len(files) == 4
    for file in files:
        assert b"<pdfaid:part>2<" in PdfReader(file).root_object["/Metadata"].get_data()
        pages = pdf_pages(file)
        assert "The head" in pages[0]
        assert all("MADE UP" in page for page in pages)


@pytest.mark.parametrize(
    "name", ["dossier.docx", "dossier.xlsx", "transcripts/02.docx", "transcripts/02.xlsx"]
)
def test_office_files_keep_to_the_schema(large, name):
    assert OpenXmlValidator().validate(large / name).errors == []


def test_word_links_lead_to_bookmarks(small, large):
    for folder, last in ((small, 2), (large, 13)):
        file, led = folder / "dossier.docx", {}
        for link in docx_part(file).iter(f"{W}hyperlink"):
            ids = [value for name, value in link.items() if name.endswith("}id")]
            aim = folder / docx.Document(file).part.rels[ids[0]].target_ref if ids else file
            marks = docx_part(aim).iter(f"{W}bookmarkStart")
            (mark,) = [m for m in marks if m.get(f"{W}name") == link.get(f"{W}anchor")]
            led[text_in(link)] = text_in(mark.getparent())
        assert led["far row"] == "the last row"
        assert led["last annex"] == f"Head of R{last}. · MADE UP"
        assert led["All runs"] == "All runs"
        assert "nothing" not in led


def test_each_word_annex_has_its_own_header(small):
    sections = docx.Document(small / "dossier.docx").sections
    assert [section.header.paragraphs[0].text.strip() for section in sections] == [
        f"{head}\t MADE UP" for head in ("The head", "Head of R1.", "Head of R2.")
    ]


def test_each_pdf_annex_has_its_own_header(small):
    first_lines = (page.strip().splitlines()[0] for page in pdf_pages(small / "dossier.pdf"))
    assert [head for head, _ in groupby(first_lines, squeeze)] == [
        squeeze(f"{head} MADE UP") for head in ("The head", "Head of R1.", "Head of R2.")
    ]


def test_excel_keeps_headings_and_tables_without_a_sheet(small):
    book = openpyxl.load_workbook(small / "dossier.xlsx")
    assert book.sheetnames == [
        "Summary",
        "Contents",
        "Conditions",
        "Runs",
        "Annexes",
        "R1 T",
        "R2 T",
    ]
    rows = [[value for value in row if value] for row in book["Summary"].values if any(row)]
    assert rows[-4:] == [
        ["Software"],
        ["Of", "Version", "Runs"],
        ["RBC", "1.10", "R1"],
        ["Assessor"],
    ]
    assert book["Conditions"]["A2"].value == "There are none."


def test_excel_links_lead_to_their_row_or_sheet(large):
    book = openpyxl.load_workbook(large / "dossier.xlsx")
    links = {c.value: c.hyperlink for row in book["Summary"] for c in row if c.hyperlink}
    assert set(links) == {"far row, nothing", "last annex"}
    sheet, cell = links["far row, nothing"].location.split("!")
    assert book[sheet.strip("'")][cell].value == "the last row"
    annex = links["last annex"]
    assert annex.location == "'R13 T'!A1"
    assert "R13 T" in openpyxl.load_workbook(large / annex.target.replace("\\", "/")).sheetnames


@pytest.mark.parametrize("format", ["pdf", "docx", "xlsx"])
def test_a_remark_stays_text_and_whole(small, format):
    text = squeeze(text_of(small / f"dossier.{format}"))
    assert '=1+1#panic()<w:b/>&"so"' + ("[U+1F642]" if format == "pdf" else "🙂") in text
    assert text.count("W") >= 300
    assert text.count("long") >= 500
    assert "itsend" in text
