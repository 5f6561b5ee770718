import io
import textwrap
from dataclasses import replace

import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.pdf.fillable import write_pdf_form
from tcdsl.writers.pdf.heights import at_most
from tcdsl.writers.pdf.printed import write_pdf
from tcdsl.writers.pdf.typesetting import forget_layouts
from tests.support.catalogues import HEAD, STEP, case_of, with_head
from tests.support.documents import pdf_words

NAME = "DEMO_trip_v1.0.pdf"


def test_the_print_version_is_pdf_a_with_fonts_bookmarks_and_metadata(built_specs):
    reader = PdfReader(built_specs / "pdf" / NAME)
    xmp = reader.root_object["/Metadata"].get_data().decode()
    assert "<pdfaid:part>2</pdfaid:part>" in xmp
    assert "Train trip at a signal at danger" in reader.metadata.title
    assert reader.metadata.author == "tcdsl example catalogue"
    fonts = [f.get_object() for page in reader.pages for f in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts)
    steps = next(entry for entry in reader.outline if isinstance(entry, list))
    assert [entry.title for entry in steps] == ["Step 1", "Step 2", "Step 3"]
    assert not any("/Annots" in page for page in reader.pages)


def test_the_fillable_version_claims_no_pdf_a(built_specs):
    root = PdfReader(built_specs / "pdf-form" / NAME).root_object
    assert "/Metadata" not in root
    assert "/OutputIntents" not in root


def test_a_form_has_the_same_bytes_whatever_was_typeset_before():
    style, red = HouseStyle(), HouseStyle(accent="C00000")
    form = build_form(case_of(HEAD + STEP), style)
    other = replace(form, name="Other", mark="DRAFT")
    forget_layouts()
    first = write_pdf_form(form, style), write_pdf(form, style)
    assert write_pdf(form, red) != first[1]
    assert "Other DRAFT" in " ".join(
        PdfReader(io.BytesIO(write_pdf(other, style))).pages[0].extract_text().split()
    )
    assert (write_pdf_form(form, style), write_pdf(form, style)) == first


def test_fields_lie_exactly_on_the_drawn_boxes_and_blanks(built_specs):
    checked = 0
    with pdfplumber.open(built_specs / "pdf-form" / NAME) as pdf:
        for page in pdf.pages:
            shapes = page.rects + page.lines + page.curves
            for widget in page.annots:
                if widget["title"].startswith(("tcdsl_", "p_remarks", "p_trackside")):
                    continue
                sides = ("x0", "x1", "bottom", "top")[: 4 if "_is_" in widget["title"] else 3]
                assert any(all(abs(s[k] - widget[k]) < 0.5 for k in sides) for s in shapes), widget[
                    "title"
                ]
                checked += 1
    assert checked > 50


@pytest.mark.parametrize(
    "lines",
    [
        "- Z{n}",
        "- " + "W" * 40 + " ≈≡∑√ " * 6 + "Z{n}",
        "caution: Z{n}",
        "record r{n}: Z{n}",
        "optional\n  - Z{n}",
        "H (for information):\n  - Z{n}",
        "| a | Z{n} |\n",
        "- a\n\n  b\n\n  Z{n}",
    ],
)
def test_the_tallest_step_that_is_not_measured_still_fits_its_page(lines, built):
    def text(count):
        body = "\n".join(lines.format(n=n) for n in range(count))
        return with_head("step 1\n  check DMI\n" + textwrap.indent(body, "    ") + "\n")

    def estimate(count):
        return at_most(build_form(case_of(text(count)), HouseStyle()).procedure[0])

    count = max(n for n in range(1, 40) if 1.3 * estimate(n) <= 460)
    pages = pdf_words(built(text(count), "pdf") / "pdf/T_v1.0.pdf")
    seen = [word["text"].rstrip(":") for page in pages for word in page if word["bottom"] < 548]
    assert [f"Z{n}" for n in range(count) if f"Z{n}" not in seen] == []


def test_a_logo_in_printing_colours(built):
    Image.new("CMYK", (300, 100), (255, 0, 255, 0)).save(logo := io.BytesIO(), "JPEG")
    settings = '[style]\nlogo = "logo.jpg"'
    out = built({"t.tc": HEAD + STEP, "tcdsl.toml": settings, "logo.jpg": logo.getvalue()})
    for kind in ("pdf", "pdf-form"):
        (picture,) = PdfReader(out / kind / "T_v1.0.pdf").pages[0].images
        assert picture.image.getpixel((0, 0)) == pytest.approx((0, 255, 0), abs=3)
