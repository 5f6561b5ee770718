"""Word refills a cleared blank from the glossary part, and `collect` reads it as empty."""

from copy import deepcopy

import pytest
from lxml import etree

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.docx.protocol import write_docx
from tests.results.test_returned_word import Form, form_model, letterheads, outcome, run
from tests.support.documents import W, convert
from tests.support.open_xml import schema_errors


def clear(form, control):
    """Does what ISO/IEC 29500-1 asks of Word when a control has been emptied."""
    placeholder = control.find(f"{W}sdtPr/{W}placeholder")
    name = placeholder[0].get(f"{W}val")
    glossary = etree.fromstring(form.parts["word/glossary/document.xml"])
    (entry,) = [e for e in glossary[0] if e.find(f"{W}docPartPr/{W}name").get(f"{W}val") == name]
    assert entry.find(f".//{W}type").get(f"{W}val") == "bbPlcHdr"
    control.find(f"{W}sdtContent")[:] = [deepcopy(r) for r in entry.iter(f"{W}r")]
    placeholder.addnext(etree.Element(f"{W}showingPlcHdr"))


def cleared_form(style):
    """Every blank was typed into and cleared; then the tester's name was entered."""
    form = Form(write_docx(form_model(), style))
    blanks = [flag.getparent().getparent() for flag in form.body.iter(f"{W}showingPlcHdr")]
    assert len(blanks) > 10
    for control in blanks:
        dots = "".join(control.itertext())
        form.type(control.find(f".//{W}tag").get(f"{W}val"), run("12"))
        clear(form, control)
        assert "".join(control.itertext()) == dots
    return form.type("p_tester", run("Team 1"))


def test_a_cleared_blank_has_its_dotted_line_and_is_empty(tmp_path):
    for style in (HouseStyle(), *letterheads()):
        assert cleared_form(style).read() == [{"p_tester": ["Team 1"]}]
    (tmp_path / "f.docx").write_bytes(cleared_form(next(letterheads())).data())
    assert schema_errors(tmp_path / "f.docx") == []


@pytest.mark.slow
def test_a_cleared_blank_is_empty_after_libreoffice(tmp_path):
    paths = []
    for number, style in enumerate((HouseStyle(), *letterheads())):
        paths.append(tmp_path / f"{number}.docx")
        paths[-1].write_bytes(cleared_form(style).data())
    saved = convert(paths, "docx", tmp_path / "saved")
    assert [outcome(path.read_bytes()) for path in saved] == [[{"p_tester": ["Team 1"]}]] * 3
