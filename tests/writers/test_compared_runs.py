"""Runs that were compared with a recording, read back from the dossier and the site."""

import re
from dataclasses import replace

import docx
import openpyxl
import pytest
from lxml import html
from openxml_audit import OpenXmlValidator
from pypdf import PdfReader

from tcdsl.builder.inputs import Inputs
from tcdsl.builder.kinds import Kind
from tcdsl.builder.plan import plan, site_of
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.settings import Scenarios
from tcdsl.resources import TEMPLATES
from tcdsl.results.campaign import DEFAULT
from tcdsl.results.witness import Finding, Uncovered, Witness
from tcdsl.results.witness import Testimony as Said
from tcdsl.writers import dossier_files as writer
from tcdsl.writers.document import Drawing, Heading, Listing, Paragraph
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.dossier.recordings import recordings_chapter
from tcdsl.writers.reports.dossier.runs import runs_listing
from tcdsl.writers.reports.dossier.summary import summary_page
from tcdsl.writers.reports.dossier_words import witness_counts
from tests.results.test_dossier_details import T, dossier, facts, rows, run
from tests.support.documents import pdf_pages, squeeze, text_of, tree
from tests.support.runs import decision
from tests.support.witnesses import crowded, witness_of
from tests.writers.test_documents import written

STYLE = HouseStyle()
ELSEWHEN = Witness("other.csv", uncovered=Uncovered.ELSEWHEN)
COUNTS = "Checkpoints: 2 confirmed, 1 contradicted, 1 not decidable"


def runs(*witnesses):
    return [replace(run(f"R{n}", day=n), witness=each) for n, each in enumerate(witnesses, 1)]


def test_a_dossier_without_a_recording_has_no_such_chapter():
    assert recordings_chapter(facts(runs(None))) == []


def test_a_run_has_its_picture_its_counts_and_what_is_not_confirmed():
    given = facts(runs(None, witness_of(clock_offset=2.5)))
    _, _, heading, drawing, listing = recordings_chapter(given)
    assert heading.text.startswith("<run> 2: T_v1.0, 02.04.2022 (")
    assert drawing.caption.splitlines() == [
        "<run> 2 · <picture-recording>: day.csv · <picture-clock-ahead>: 2,5 s",
        "<checkpoints>: 2 <picture-confirmed>, 1 <picture-contradicted>, 1 <picture-not-decidable>",
    ]
    assert [[getattr(cell, "tone", cell) for cell in row] for row in listing.rows] == [
        ["4", "mode: FS", "bad", "10:03:50", "mode TR"],
        ["2", "a tone sounds", "none", "–", "–"],
    ]
    assert "<picture-contradicted>" in rows(listing)[0]
    leads_there = [
        any(heading.anchor in dict(getattr(cell, "links", ())).values() for cell in row)
        for row in runs_listing(given).rows
    ]
    assert leads_there == [False, True]


def test_a_contradicted_condition_is_named_in_the_documents_language():
    finding = replace(witness_of().contradictions[0], step="postconditions")
    *_, drawing, listing = recordings_chapter(facts(runs(witness_of(findings=(finding,)))))
    assert b">&lt;postconditions&gt;<" in drawing.svg
    assert listing.rows[0][0] == "<postconditions>"


@pytest.mark.parametrize("reason", Uncovered)
def test_an_uncovered_run_has_no_picture_and_says_why(reason):
    given = facts(runs(Witness("other.csv", uncovered=reason)))
    assert recordings_chapter(given)[3:] == [
        Paragraph(f"<picture-recording>: other.csv · <picture-uncovered>: <uncovered-{reason}>")
    ]


def chapter_of(*witnesses):
    document = dossier_document(dossier(runs(*witnesses)), STYLE, "en")
    first = document.parts.index(Heading("Runs compared with the recording"))
    return replace(document, parts=document.parts[first:-2], annexes=())


def test_each_format_draws_it_and_gives_the_same_bytes_again(tmp_path_factory):
    document = chapter_of(witness_of(), crowded())
    folder = written(document, tmp_path_factory.mktemp("first"))
    for ending in ("pdf", "docx", "xlsx"):
        text = squeeze(text_of(folder / f"dossier.{ending}"))
        assert squeeze(COUNTS) in text
        assert squeeze("27 others: MO12, MO13") in text
        assert "shows<b>MO39</b>" in text
    assert "LE12" in pdf_pages(folder / "dossier.pdf")[0]
    assert b"<pdfaid:part>2<" in PdfReader(folder / "dossier.pdf").xmp_metadata.stream.get_data()
    assert len(docx.Document(folder / "dossier.docx").inline_shapes) == 2
    assert OpenXmlValidator().validate(folder / "dossier.docx").errors == []
    assert len(openpyxl.load_workbook(folder / "dossier.xlsx").active._images) == 2
    assert tree(folder) == tree(written(document, tmp_path_factory.mktemp("second")))


def test_excel_does_not_freeze_a_picture_above_a_lone_table(tmp_path):
    document = chapter_of(witness_of())
    assert [type(part) for part in document.parts[-2:]] == [Drawing, Listing]
    sheet = openpyxl.load_workbook(written(document, tmp_path) / "dossier.xlsx").active
    assert sheet.freeze_panes is None


def test_a_long_dossier_has_its_pictures_in_volumes_and_says_where(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "PIECE", 10_000)
    folder = written(chapter_of(witness_of(), witness_of(), witness_of(), ELSEWHEN), tmp_path)
    for ending in ("pdf", "docx", "xlsx"):
        main = squeeze(text_of(folder / f"dossier.{ending}"))
        assert re.findall(rf"Run(.):.*?(pictures-..)\.{ending}", main) == [
            ("1", "pictures-01"),
            ("2", "pictures-01"),
            ("3", "pictures-02"),
            ("4", "pictures-02"),
        ]
        first, second = (text_of(folder / f"transcripts/pictures-0{n}.{ending}") for n in (1, 2))
        assert (first.count(COUNTS), second.count(COUNTS)) == (2, 1)
        assert (first.count("a tone sounds"), second.count("a tone sounds")) == (2, 1)
        assert "other.csv" in second
    assert len(docx.Document(folder / "dossier.docx").inline_shapes) == 0
    assert len(docx.Document(folder / "transcripts/pictures-01.docx").inline_shapes) == 2
    assert "LE12" in text_of(folder / "transcripts/pictures-02.pdf")


def inputs(*witnesses, style=STYLE):
    progress = [dossier(runs(*witnesses)).progress]
    return Inputs([T], {}, style, "en", (Kind.SITE,), DEFAULT, [], Scenarios(), progress=progress)


def own_case_page():
    source = (TEMPLATES / "site/case.html.j2").read_text(encoding="utf-8")
    return replace(STYLE, templates={"site/case.html.j2": source})


@pytest.mark.parametrize(
    ("path", "style"),
    [("campaigns.html", STYLE), ("cases/T.html", STYLE), ("cases/T.html", own_case_page())],
)
def test_the_site_shows_the_same(path, style):
    site = site_of(inputs(witness_of(), crowded(), ELSEWHEN, None, style=style))
    page = html.fromstring(site[path]().decode())
    labels = STYLE.labels["en" if path == "campaigns.html" else T.language]
    first, second = [name.removeprefix("../") for name in page.xpath("//article//img/@src")]
    assert f">{labels['step']} 4<" in site[first]().decode()
    assert b"MO39" in site[second]()
    assert f"2 {labels['picture-confirmed']}, 1 " in page.text_content()
    assert f"other.csv · {labels['picture-uncovered']}" in page.text_content()
    shown = [[cell.text_content() for cell in row] for row in page.xpath("//details//tbody/tr")]
    assert shown[:3] == [
        ["4", "mode: FS", labels["picture-contradicted"], "10:03:50", "mode TR"],
        ["2", "a tone sounds", labels["picture-not-decidable"], "–", "–"],
        ["1", "shows <b>MO39</b>", labels["picture-contradicted"], "23:57:33", "=1"],
    ]


def test_the_site_is_built_again_when_only_the_comparison_changes():
    witnesses = (None, witness_of(), witness_of(), witness_of(steps=()))
    keys = [plan(inputs(witness), "tool")[0].key for witness in witnesses]
    assert keys[1] == keys[2]
    assert len(set(keys)) == 3


def saying(letters):
    """A witness with one checkpoint for each letter: confirmed (+), contradicted (-) or neither."""
    said = {"+": Said.CONFIRMED, "-": Said.CONTRADICTED, "?": Said.NOT_DECIDABLE}
    findings = [Finding(f"s1_c{n}", "1", "x", said[letter]) for n, letter in enumerate(letters)]
    return witness_of(findings=tuple(findings))


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        ("++??", "??+?", "3 confirmed, 0 contradicted, 1 not decidable"),
        ("++", "++", "2 confirmed, 0 contradicted, 0 not decidable"),
        ("+-?-", "-+--", "0 confirmed, 4 contradicted, 0 not decidable"),
    ],
)
def test_a_merged_run_counts_each_checkpoint_once(first, second, counts):
    whole = replace(run("M"), members=tuple(runs(saying(first), None, saying(second))))
    assert witness_counts([whole], STYLE.labels["en"]) == counts


def test_two_runs_of_one_case_both_count():
    counts = witness_counts(runs(saying("+?"), saying("+-")), STYLE.labels["en"])
    assert counts == "2 confirmed, 1 contradicted, 1 not decidable"


def test_page_1_counts_each_checkpoint_of_a_merged_run_once():
    forms = runs(saying("++?"), saying("++?"))
    page = str(summary_page(facts(forms, [decision("merge", "R1", "R2")])))
    counts = "2 <picture-confirmed>, 0 <picture-contradicted>, 1 <picture-not-decidable>"
    assert f"<witness-counting>: {counts}" in page
    assert "<witness-others>" not in page
