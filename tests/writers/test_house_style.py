import io
import zipfile
from pathlib import Path

import docx
import pypdfium2
import pytest
from PIL import Image

import tcdsl
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.resources import TEMPLATES
from tests.support.catalogues import HEAD, STEP
from tests.support.documents import docx_part, squeeze, text_in, text_of
from tests.support.open_xml import schema_errors

CASE = HEAD + "preconditions\n  mode: FS\n" + STEP
FORMS = ("docx/T_v1.0.docx", "pdf/T_v1.0.pdf", "xlsx/T_v1.0.xlsx")
SETTINGS = """
language = "de"
[style]
accent = "#C00000"
logo = "logo.png"
[labels.de]
mode = "Mode"
[protocol]
omit = ["camcorder"]
fields = [{ name = "weather", label = "Wetter", heading = "Testort" }]
"""


def test_both_languages_have_the_same_labels():
    assert builtin_labels("de").keys() == builtin_labels("en").keys()


def test_labels_fields_colours_and_logo(built):
    Image.new("RGB", (300, 100), (0, 255, 0)).save(logo := io.BytesIO(), "PNG")
    files = {"t.tc": CASE, "tcdsl.toml": SETTINGS, "logo.png": logo.getvalue()}
    out = built(files | {"templates/labels/de.toml": 'field-tester = "Prüfer"'})
    for name in FORMS:
        text = squeeze(text_of(out / name))
        assert [
            word in text for word in ("Mode", "Wetter", "Prüfer", "Betriebsart", "CamCorder")
        ] == [True] * 3 + [False] * 2
    for page in pypdfium2.PdfDocument(out / FORMS[1]):
        assert {(192, 0, 0), (0, 255, 0)} <= {
            c for _, c in page.render().to_pil().convert("RGB").getcolors(10**6)
        }
    for name in FORMS[::2]:
        with zipfile.ZipFile(out / name) as archive:
            assert any("media" in member for member in archive.namelist())
            assert any(b"C00000" in archive.read(member) for member in archive.namelist())
        assert schema_errors(out / name) == []


def test_a_word_template_gives_its_styles(built):
    template = docx.Document()
    template.styles["Normal"].font.name = "Verdana"
    template.save(data := io.BytesIO())
    path = built({"t.tc": CASE, "templates/styles.docx": data.getvalue()}, "docx") / FORMS[0]
    assert docx.Document(path).styles["Normal"].font.name == "Verdana"
    assert schema_errors(path) == []


def test_a_catalogue_replaces_a_template(built):
    footer = (
        (TEMPLATES / "docx/footer.xml.j2")
        .read_text(encoding="utf-8")
        .replace("{{ right }}", "Vertraulich")
    )
    path = built({"t.tc": CASE, "templates/docx/footer.xml.j2": footer}, "docx") / FORMS[0]
    assert "Vertraulich" in text_in(docx_part(path, "word/footer1.xml"))


@pytest.mark.parametrize(
    "template",
    [
        "{{ labels.__class__.__mro__ }}",
        "{{ cycler.__init__.__globals__.os }}",
        "{% include '../pyproject.toml' %}",
        "{{ labels.clear() }}",
        "{{ 'x' * 10**10 }}",
        "{% if %}",
        "<not xml",
        "<well-formed/>",
    ],
)
def test_a_catalogues_template_is_sandboxed(template, built, tmp_path):
    with pytest.raises(tcdsl.InputError) as raised:
        built({"t.tc": CASE, "templates/docx/footer.xml.j2": template}, "docx")
    assert Path(raised.value.diagnostics[-1].file).match("templates/docx/footer.xml.j2")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"tcdsl.toml": "[labels.de]\nmdoe = 'x'"}, "did you mean `mode`"),
        ({"tcdsl.toml": "[labels.de]\nnok = 'OK'"}, "same label"),
        ({"templates/labels/de.toml": "nok = 'OK'"}, "same label"),
        ({"tcdsl.toml": "[style]\naccent = 'red'"}, "not a colour"),
        ({"tcdsl.toml": "[style]\nlogo = '../x.png'"}, "outside the catalogue"),
        ({"tcdsl.toml": "[protocol]\nomit = ['date']"}, "cannot be omitted"),
        ({"templates/pdf/form.typ": "#import"}, "cannot be replaced"),
        ({"templates/styles.docx": "text"}, "damaged"),
    ],
)
def test_mistakes_in_the_style_are_named(files, words, built):
    with pytest.raises(tcdsl.InputError) as raised:
        built({"t.tc": CASE, **files}, "docx")
    assert words in " ".join(f"{d.message} {d.hint}" for d in raised.value.diagnostics)
