"""A kind of output or content that a writer does not know stops it. Nothing is silently left out."""

from dataclasses import dataclass, replace
from datetime import date

import pytest
from typst import TypstError

from tcdsl.builder.inputs import inputs_of
from tcdsl.builder.kinds import KINDS, Kind
from tcdsl.builder.plan import document_of, plan, site_of
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.checks.inspection import inspection_of
from tcdsl.model.diagnostic import Span
from tcdsl.model.text import Text
from tcdsl.trace.links import links_of
from tcdsl.trace.outline import part_texts
from tcdsl.writers import catalogue_json
from tcdsl.writers.catalogue_json import case_json
from tcdsl.writers.document import Document, write_document_html
from tcdsl.writers.form.model import Field, Line, ProtocolGroup, Row
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.pdf import heights
from tcdsl.writers.pdf.fillable import write_pdf_form
from tcdsl.writers.pdf.printed import write_document_pdf, write_pdf
from tcdsl.writers.scenarios import points
from tcdsl.writers.scenarios.points import parts_of
from tcdsl.writers.xlsx.checklist import write_xlsx
from tcdsl.writers.xlsx.document import write_document_xlsx
from tests.support.catalogues import HEAD, STEP, case_of, checked

REFUSALS = (AssertionError, KeyError, NotImplementedError, TypstError)
STYLE = HouseStyle()


@dataclass(frozen=True, slots=True)
class Zebra:
    """Has what its siblings have, so that a last `else` could draw it as one of them."""

    kind: str = "zebra"
    children: tuple = ()
    names: tuple = ("A name",)
    text: Text | str = "A text"


@pytest.fixture
def inputs():
    return inputs_of(inspection_of(checked(HEAD + STEP)), (Kind.JSON,), None)


def form_with(**parts):
    return replace(build_form(case_of(HEAD + STEP), STYLE), **parts)


def test_every_kind_of_output_has_a_job(inputs):
    assert {job.kind for job in plan(replace(inputs, kinds=KINDS), "")} == set(Kind)


def test_an_unknown_kind_of_output(inputs):
    with pytest.raises(AssertionError, match="zebra"):
        plan(replace(inputs, kinds=("zebra",)), "")
    with pytest.raises(NotImplementedError, match="json"):
        document_of(inputs, 0, Kind.JSON)


@pytest.mark.parametrize(
    "write", [case_json, links_of, lambda c: part_texts(c, "en"), lambda c: parts_of(c, 0)]
)
def test_an_unknown_element(write, monkeypatch):
    monkeypatch.setattr(catalogue_json, "fingerprint", lambda _: "")
    monkeypatch.setattr(catalogue_json, "links_of", lambda _: [])
    monkeypatch.setattr(points, "links_of", lambda _: [])
    zebra = Zebra(text=Text("A text", Span("t.tc")))
    with pytest.raises(AssertionError, match="zebra"):
        write(replace(case_of(HEAD + STEP), preconditions=(zebra,)))


@pytest.mark.parametrize("write", [write_xlsx, write_pdf, write_pdf_form])
@pytest.mark.parametrize(
    "parts",
    [
        {"header": (Row("A label", (Line("zebra", "A text"),)),)},
        {"protocol": (ProtocolGroup("A heading", (Field("p_x", "zebra", "A label"),)),)},
    ],
)
def test_an_unknown_line_or_field(write, parts):
    with pytest.raises(REFUSALS, match="zebra"):
        write(form_with(**parts), STYLE)


def test_an_unknown_line_that_only_the_typst_template_lacks(monkeypatch):
    monkeypatch.setitem(heights._SPACE_AROUND, "zebra", 8)
    with pytest.raises(TypstError, match="unknown kind of line: zebra"):
        write_pdf(form_with(header=(Row("A label", (Line("zebra", "A text"),)),)), STYLE)


def test_an_unknown_line_on_the_site(inputs):
    inputs.form = lambda _: form_with(header=(Row("A label", (Line("zebra", "A text"),)),))
    with pytest.raises(NotImplementedError, match="unknown kind of line: zebra"):
        for make in site_of(inputs).values():
            make()


@pytest.mark.parametrize("write", [write_document_xlsx, write_document_pdf, write_document_html])
def test_an_unknown_part_of_a_document(write):
    with pytest.raises(REFUSALS, match="zebra"):
        write(Document("A title", "en", date(2000, 1, 1), "A head", (Zebra(),)), STYLE)
