from datetime import date

import docx
import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import Document
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.docx.lines import LineWriter
from tcdsl.writers.docx.markup import Controls
from tcdsl.writers.form.model import Field, Line
from tests.support.documents import W14, W, convert, docx_part, docx_text
from tests.support.filling import fill_docx
from tests.support.open_xml import schema_errors

TRIP = "docx/DEMO_trip_v1.0.docx"


def test_word_and_excel_files_are_valid(built_specs):
    paths = [
        *built_specs.glob("docx/*.docx"),
        *built_specs.glob("xlsx/**/*.xlsx"),
        built_specs / "trace/matrix.xlsx",
    ]
    assert len(paths) == 14
    assert {path.name: errors for path in paths if (errors := schema_errors(path))} == {}


def test_controls_have_a_tag_and_a_bookmark(built_specs):
    controls = list(docx_part(built_specs / TRIP).iter(f"{W}sdt"))
    for control in controls:
        assert control.getprevious().get(f"{W}name") == control.find(f".//{W}tag").get(f"{W}val")
    kinds = {control.find(f"{W}sdtPr")[-1].tag for control in controls}
    assert kinds == {f"{W14}checkbox", f"{W}dropDownList", f"{W}date", f"{W}text"}


def test_editing_is_restricted_without_a_password(built_specs):
    protection = docx_part(built_specs / TRIP, "word/settings.xml").find(f"{W}documentProtection")
    assert dict(protection.attrib) == {f"{W}edit": "forms", f"{W}enforcement": "1"}


def test_every_style_that_is_used_is_defined(built_specs):
    for path in built_specs.glob("docx/*.docx"):
        body = docx_part(path)
        used = {x.get(f"{W}val") for x in body.iter(f"{W}pStyle", f"{W}rStyle", f"{W}tblStyle")}
        assert used <= {style.style_id for style in docx.Document(path).styles}
        assert body.find(f".//{W}r/{W}rPr/{W}b") is None


def test_answers_and_bookmarks_survive_libreoffice(built_specs, tmp_path):
    filled = fill_docx(
        built_specs / TRIP, tmp_path / "f.docx", {"s1": "nok", "rec_v_start": "12,5"}
    )
    (saved,) = convert([filled], "docx", tmp_path / "saved")

    def bookmarks(path):
        return {mark.get(f"{W}name") for mark in docx_part(path).iter(f"{W}bookmarkStart")}

    assert bookmarks(saved) >= bookmarks(filled)
    assert "☒nok" in docx_text(saved)
    assert "12,5 km/h" in docx_text(saved)


@pytest.mark.parametrize(
    "line",
    [
        Line("sketch", "x"),
        Line("sketch", "x", field=Field("rec_x", "text", "x")),
        Line("blank", "x", field=Field("rec_x", "sketch", "x")),
    ],
)
def test_an_unknown_kind_of_line_or_field_is_not_drawn(line):
    with pytest.raises(AssertionError, match="sketch"):
        LineWriter(Controls("en"), "FFFFFF", []).write((line,), 5000)


def test_a_field_is_not_dropped_from_a_line_that_has_no_place_for_it():
    line = Line("caution", "x", field=Field("rec_x", "text", "x"))
    with pytest.raises(ValueError, match="no place for rec_x"):
        LineWriter(Controls("en"), "FFFFFF", []).write((line,), 5000)


def test_an_unknown_kind_of_part_is_not_drawn():
    document = Document("Title", "en", date(2026, 1, 1), "Head", ("sketch",))
    with pytest.raises(AssertionError, match="sketch"):
        write_document_docx(document, HouseStyle())
