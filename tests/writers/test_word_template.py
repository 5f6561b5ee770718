"""A company's own Word file as the template of the forms."""

import io
import re
import zipfile
from pathlib import Path

import docx
import openpyxl
import pdfplumber
import pytest
from docx.enum.section import WD_ORIENTATION
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt
from PIL import Image

import tcdsl
from tcdsl.results.returned.word import read_docx
from tcdsl.writers.docx import template as template_module
from tests.support.catalogues import HEAD, ROOT, STEP, write
from tests.support.documents import W, convert, docx_part, docx_text, pdf_pages, text_in
from tests.support.filling import fill_docx
from tests.support.open_xml import schema_errors
from tests.support.word_templates import (
    add_floating_logo,
    german_dotx,
    letter,
    logo,
    portrait,
    rewritten,
    saved,
)

CASE = HEAD + STEP + "".join(STEP.replace("step 1", f"step {n}") for n in range(2, 16))
FORM = "docx/T_v1.0.docx"
OLD_FORM = ROOT / "tests/formats/1/filled/run.docx"
MM = 72 / 25.4


@pytest.fixture
def form(built):
    """Builds the form with that template, and gives its path once it is found valid."""

    def build(template, files=None):
        settings = '[style]\nword-template = "house.dotx"\n'
        catalogue = {"t.tc": CASE, "tcdsl.toml": settings, "house.dotx": template}
        path = built(catalogue | (files or {}), "docx") / FORM
        assert schema_errors(path) == []
        return path

    return build


def members(path):
    with zipfile.ZipFile(path) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        return {name: archive.read(name) for name in archive.namelist()}


def lines(margin):
    """The texts of a header or footer, without our fingerprint's digits."""
    texts = (" ".join(text_in(p).split()) for p in margin.part.element.iter(f"{W}p"))
    return [re.sub("[0-9a-f]{8}", "#", text) for text in texts if text]


def stamp_of(path):
    return read_docx(path.read_bytes(), path.name, lambda _: None)[0].stamp


OUR_FOOT = "Fingerprint #Page 1 of 1"


@pytest.mark.parametrize("save", [saved, german_dotx])
def test_header_footer_and_logo_are_kept_and_nothing_else(save, form, tmp_path):
    path = form(save(letter()))
    document = docx.Document(path)
    (section,) = document.sections
    assert lines(section.header) == ["Musterbahn AG", "T_v1.0"]
    assert lines(section.footer) == [OUR_FOOT, "LinksMitteRechts", "Vertraulich"]
    assert section.header.tables[0].cell(0, 0).paragraphs[0].style.font.size.pt == 12
    parts = members(path)
    assert [data for name, data in parts.items() if name.endswith(".png")] == [logo().read()]
    assert not re.search(b"Sehr geehrte|Bitte anpassen", b"".join(parts.values()))
    assert b'name="Schutzklasse"><vt:i4>2<' in parts["docProps/custom.xml"]
    plain = write(tmp_path / "plain", {"t.tc": CASE})
    tcdsl.build(plain, plain / "out", only="docx")
    assert docx_text(path) == docx_text(plain / "out" / FORM)
    assert stamp_of(path) == stamp_of(plain / "out" / FORM)


def test_a_portrait_letterhead_spans_our_page(form, tmp_path):
    template = letter()
    add_floating_logo(template.sections[0].footer.paragraphs[0], 140, 262)
    (pdf,) = convert([form(german_dotx(template))], "pdf", tmp_path)
    with pdfplumber.open(pdf) as document:
        assert len(document.pages) > 1
        for page in document.pages:
            words = {word["text"]: word for word in page.extract_words()}
            assert words["Links"]["x0"] / MM == pytest.approx(15, abs=1)
            assert (words["Mitte"]["x0"] + words["Mitte"]["x1"]) / 2 == pytest.approx(421, abs=3)
            assert words["Rechts"]["x1"] / MM == pytest.approx(282, abs=1)
            in_table, floating = sorted(page.images, key=lambda image: image["top"])
            assert [in_table["x1"] / MM, floating["x1"] / MM] == pytest.approx([279, 282], abs=3)
            assert floating["top"] / MM == pytest.approx(175, abs=1)
            assert words["Fingerprint"]["bottom"] <= floating["top"]
            assert "1. Vertraulich" in page.extract_text()


def test_our_lines_are_on_first_even_and_odd_pages(form, tmp_path):
    template = portrait()
    section = template.sections[0]
    section.different_first_page_header_footer = True
    template.settings.odd_and_even_pages_header_footer = True
    section.first_page_header.paragraphs[0].text = "Erste"
    section.even_page_header.paragraphs[0].text = "Gerade"
    section.header.paragraphs[0].text = "Ungerade"
    path = form(saved(template))
    pages = pdf_pages(*convert([path], "pdf", tmp_path))
    heads = [re.findall("Erste|Gerade|Ungerade", page) for page in pages[:3]]
    assert heads == [["Erste"], ["Gerade"], ["Ungerade"]]
    for page in pages:
        assert "T_v1.0" in page
        assert f"Fingerprint {stamp_of(path).fingerprint[:8]}" in page


@pytest.mark.parametrize(
    ("sections", "chosen"),
    [
        ([("", False), ("Text", False), ("Anhang", False)], "Text"),
        ([("Hoch", False), ("Quer", True)], "Quer"),
        ([("Hoch", False), (None, True)], "Hoch"),
    ],
)
def test_one_of_several_sections_is_chosen(sections, chosen, form):
    template = portrait()
    for _ in sections[1:]:
        template.add_section()
    for section, (text, landscape) in zip(template.sections, sections, strict=True):
        if landscape:
            section.orientation = WD_ORIENTATION.LANDSCAPE
            section.page_width, section.page_height = Mm(297), Mm(210)
        if text is not None:
            section.header.is_linked_to_previous = False
            section.header.paragraphs[0].text = text
    (section,) = docx.Document(form(saved(template))).sections
    assert lines(section.header) == [chosen, "T_v1.0"]


def test_the_templates_lists_leave_ours_alone(form):
    path = form(saved(letter()), {"t.tc": HEAD + "step 1\n  - a\n  c) b\n  check DMI\n    - x\n"})
    numbering = docx_part(path, "word/numbering.xml")

    def shape(number):
        id = numbering.find(f"{W}num[@{W}numId='{number.get(f'{W}val')}']/*").get(f"{W}val")
        level = numbering.find(f"{W}abstractNum[@{W}abstractNumId='{id}']/{W}lvl")
        return level.find(f"{W}numFmt").get(f"{W}val"), level.find(f"{W}start").get(f"{W}val")

    assert [shape(n) for n in docx_part(path).iter(f"{W}numId")] == [
        ("bullet", "1"),
        ("lowerLetter", "3"),
    ]
    style = docx.Document(path).sections[0].footer.paragraphs[-1].style
    assert shape(style.element.find(f".//{W}numId")) == ("decimal", "1")


def test_only_a_form_sets_the_spacing_of_the_text(form):
    for template, expected in ((portrait(), 1), (docx.Document(OLD_FORM), 10)):
        template.styles["Normal"].paragraph_format.space_after = Pt(10)
        normal = docx.Document(form(saved(template))).styles["Normal"]
        assert normal.paragraph_format.space_after.pt == expected


def test_a_header_is_freed_from_the_templates_body(form):
    template = portrait()
    template.sections[0].header.part.element.append(
        parse_xml(
            f'<w:p {nsdecls("w")}><w:bookmarkStart w:id="1" w:name="s1"/><w:bookmarkEnd w:id="1"/>'
            '<w:del w:id="2" w:author="A"><w:r><w:delText>Alt</w:delText></w:r></w:del>'
            '<w:ins w:id="3" w:author="A"><w:r><w:t>Neu</w:t></w:r></w:ins>'
            '<w:fldSimple w:instr=" REF Betreff "><w:r><w:t>Betreff</w:t></w:r></w:fldSimple></w:p>'
        )
    )
    header = docx.Document(form(saved(template))).sections[0].header
    assert lines(header) == ["NeuBetreff", "T_v1.0"]
    root = header.part.element
    assert list(root.iter(f"{W}bookmarkStart", f"{W}del", f"{W}ins")) == []
    assert root.find(f".//{W}fldSimple").get(f"{W}fldLock") == "1"


@pytest.mark.parametrize("way", ["as it is", "through LibreOffice", "without properties"])
def test_a_release_1_form_leaves_only_what_was_added_to_it(way, form, tmp_path):
    old = docx.Document(OLD_FORM)
    old.sections[0].header.paragraphs[0].add_run("Musterbahn").add_picture(logo(), width=Mm(20))
    old.sections[0].footer.add_paragraph("Vertraulich")
    if way == "without properties":
        relations = old.part.package.rels
        for id in [id for id in relations if "properties" in relations[id].reltype]:
            del relations[id]
    old.save(source := tmp_path / "old.docx")
    if way == "through LibreOffice":
        (source,) = convert([source], "docx", tmp_path / "saved")
    path = form(source.read_bytes(), {"t.tc": CASE.replace("A goal", "Another goal")})
    section = docx.Document(path).sections[0]
    assert lines(section.header) == ["Musterbahn", "T_v1.0"]
    assert lines(section.footer) == [OUR_FOOT, "Vertraulich"]
    parts = members(path)
    assert logo().read() in parts.values()
    assert stamp_of(OLD_FORM).fingerprint[:8].encode() not in b"".join(parts.values())
    assert parts["docProps/custom.xml"].count(b'"tcdsl-case"') == 1
    assert stamp_of(path).case == "T"


def test_a_form_made_with_a_template_can_be_the_template(form):
    other = CASE.replace("  goal", "  status: draft\n  author: Prüfstelle\n  goal")
    first = form(saved(letter()), {"t.tc": other}).read_bytes()
    section = docx.Document(form(first)).sections[0]
    assert lines(section.header) == ["Musterbahn AG", "T_v1.0"]
    assert lines(section.footer) == [OUR_FOOT, "LinksMitteRechts", "Vertraulich"]


def test_a_filled_form_is_collected_and_the_dossier_has_the_letterhead(form, cli, tmp_path):
    filled = fill_docx(form(saved(letter())), tmp_path / "f.docx", {"s1": "nok", "p_tester": "A"})
    catalogue = tmp_path / "catalogue"
    assert cli("collect", filled, "--catalogue", catalogue)[0] == 0
    (record,) = catalogue.glob("results/**/*.toml")
    assert set(re.findall('"nok"|"A"', record.read_text(encoding="utf-8"))) == {'"nok"', '"A"'}
    cli("report", catalogue, "-o", tmp_path / "report")
    (dossier,) = (tmp_path / "report").rglob("dossier.docx")
    assert schema_errors(dossier) == []
    assert lines(docx.Document(dossier).sections[0].header)[0] == "Musterbahn AG"
    section = docx.Document(form(dossier.read_bytes())).sections[0]
    assert lines(section.header) == ["Musterbahn AG", "T_v1.0"]
    assert lines(section.footer) == [OUR_FOOT, "LinksMitteRechts", "Vertraulich"]


def test_the_same_template_gives_the_same_bytes(form, tmp_path):
    first = form(saved(letter()))
    with zipfile.ZipFile(first) as archive:
        assert {member.date_time for member in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    for folder in ("from the cache", "read anew"):
        tcdsl.build(tmp_path / "catalogue", tmp_path / folder, only="docx")
        assert (tmp_path / folder / FORM).read_bytes() == first.read_bytes()
        template_module._read.cache_clear()


def test_a_header_and_footer_copied_from_release_1_still_work(form):
    files = {"templates/logo.png": logo((0, 0, 255)).read()}
    for path in Path(__file__).with_name("release1_templates").iterdir():
        text = path.read_text(encoding="utf-8")
        files[f"templates/docx/{path.name}"] = re.sub("({{ (name|left) }})", r"Eigen \1", text)
    section = docx.Document(form(saved(letter()), files)).sections[0]
    assert lines(section.header) == ["Musterbahn AG", "Eigen T_v1.0"]
    assert lines(section.footer)[0] == f"Eigen {OUR_FOOT}"
    header = section.header.part
    shown = [header.related_parts[id].blob for id in header.element.xpath("//@r:embed")]
    assert shown == [logo().read(), files["templates/logo.png"]]


def test_a_jpeg_without_a_jfif_mark_is_a_logo_too(built):
    Image.new("RGB", (300, 100)).save(data := io.BytesIO(), "JPEG")
    bare = data.getvalue()[:2] + data.getvalue()[20:]
    assert (
        bare in members(built({"t.tc": CASE, "templates/logo.jpg": bare}, "docx") / FORM).values()
    )


def workbook():
    openpyxl.Workbook().save(data := io.BytesIO())
    return data.getvalue()


def empty_zip():
    zipfile.ZipFile(data := io.BytesIO(), "w").close()
    return data.getvalue()


STRICT = (b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument")


@pytest.mark.parametrize(
    ("template", "words"),
    [
        (lambda: saved(letter())[:5000], "damaged or incomplete"),
        (lambda: b"\xd0\xcf\x11\xe0", "Office 97"),
        (workbook, "not a Word document"),
        (empty_zip, "not a Word document"),
        (lambda: rewritten(saved(letter()), STRICT), "Strict Open XML"),
        (lambda: rewritten(saved(letter()), (b"</w:hdr>", b"")), "XML is damaged"),
        (
            lambda: rewritten(saved(letter()), (b"<w:hdr ", b"<!DOCTYPE a []><w:hdr ")),
            "document type",
        ),
        (lambda: rewritten(saved(letter()), (b'embed="rId1"', b'embed="x"')), "is missing"),
        (lambda: rewritten(saved(letter()), (b"media/image1", b"media/gone")), "damaged"),
        (lambda: rewritten(saved(letter()), (b'w:pos="', b'w:pos="x')), "damaged"),
    ],
)
def test_a_wrong_or_damaged_template_is_named(template, words, form, tmp_path):
    with pytest.raises(tcdsl.InputError) as raised:
        form(template())
    problem = raised.value.diagnostics[-1]
    assert problem.file.endswith("house.dotx")
    assert words in problem.message
    assert not (tmp_path / "out").exists()
