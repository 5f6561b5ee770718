"""The rules of the PDF reader, on pages and fields that are made in memory."""

import codecs
import hashlib
import io
import logging
from types import SimpleNamespace

import pytest
from pypdf import PageObject, PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject, NullObject

from tcdsl.model.diagnostic import InputError
from tcdsl.model.stamp import Stamp
from tcdsl.results.returned import pdf_pages
from tcdsl.results.returned.pdf import read_pdf
from tcdsl.results.returned.pdf_changes import PageChanges
from tcdsl.results.returned.pdf_comments import comments_of
from tcdsl.results.returned.pdf_fields import Area, PdfField, Steps, area_of, fields_of
from tcdsl.results.returned.pdf_pages import (
    BODY_BOTTOM,
    BODY_TOP,
    PAGE_WIDTH,
    Page,
    Shape,
    Words,
    page_digest,
)
from tcdsl.results.returned.pdf_text import appearance_text, entry_of, rich_text, text_of
from tests.results.test_returned_pdf import font, pdf
from tests.support.additions import row_of


def stream(data, **entries):
    made = DecodedStreamObject()
    made.set_data(data)
    made.update(pdf(entries))
    return made


def drawn(text):
    return {"N": stream(f"BT /F 9 Tf ({text}) Tj ET".encode(), Resources={"Font": {"F": font()}})}


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (NullObject(), ""),
        (pdf("/Off"), "Off"),
        (pdf(12), "12"),
        (pdf(b"a\r\nb\rc\0d"), "a\nb\ncd"),
        (pdf(b"\xa0\xad"), "€\xad"),
        (stream(codecs.BOM_UTF8 + b"\x1bde\x1b\xc3\xa4\xff"), "ä\ufffd"),
    ],
)
def test_the_text_of_a_value(value, text):
    assert text_of(value) == text


STRUCK = '<span style="text-decoration:line-through">{}</span>'


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (
            pdf("a<br/>b<br>c<li>d</li><p>e&#13;&#10;f&#13;g</p></p><i>h</i>"),
            ("a\nb\nc\nd\ne\nf\ngh", ""),
        ),
        (pdf("a" + STRUCK.format("b<br/>c<b>d</b>") + "e" + STRUCK.format("f")), ("a\ne", "bcd f")),
        (pdf(STRUCK.format("a<br>") + "b"), ("b", "a")),
        (stream("<p>ä</p>".encode()), ("ä", "")),
        (stream(b"<p>\xe4</p>"), ("ä", "")),
        (stream(codecs.BOM_UTF8 + "<p>ä</p>".encode()), ("ä", "")),
    ],
)
def test_rich_text(value, expected):
    assert rich_text(value) == expected


def test_what_is_absent_null_or_damaged():
    assert [entry_of(pdf({"V": NullObject()}), "/V"), entry_of(pdf("/V"), "/V")] == [None, None]
    damaged = stream(b"(", Resources={"Font": {"F": font()}})
    texts = [
        appearance_text(pdf({"AP": each})) for each in (drawn(" a  b"), {"N": 1}, {"N": damaged})
    ]
    assert texts == ["a b", "", ""]


def test_an_area_holds_a_middle_up_to_its_edges():
    area = area_of(1, [30, 20, 10, 40])
    assert (area, area_of(2, [])) == (Area(1, 10, 20, 30, 40), Area(2, 0, 0, 0, 0))
    middles = [
        (1, 10, 20),
        (1, 30, 40),
        (2, 20, 30),
        (1, 9, 30),
        (1, 31, 30),
        (1, 20, 19),
        (1, 20, 41),
    ]
    held = [
        m
        for m in middles
        if area.holds_middle_of(Area(m[0], m[1] - 50, m[2] - 50, m[1] + 50, m[2] + 50))
    ]
    assert held == middles[:2]


RICH = 1 << 25


# fmt: off
@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({}, ([""], "", [])),
        ({"Parent": {"Parent": {"V": "a"}}}, (["a"], "", [])),
        ({"V": ["a", "b"], "Opt": [["a", "Nebel"], "b", ["b", "c", "d"]], "AP": drawn("all")}, (["Nebel, b"], "", [])),
        ({"V": "a", "Opt": [["a", "Nebel"]], "AP": drawn("a")}, (["Nebel"], "", [])),
        ({"V": "35", "AP": drawn("3,5")}, (["35"], "", ["3,5"])),
        ({"V": "AB", "AP": drawn("AC")}, (["AB"], "", ["AC"])),
        ({"V": "ab, c.", "AP": drawn("a b c")}, (["ab, c."], "", [])),
        ({"V": "€ 3", "AP": drawn("4")}, (["€ 3"], "", ["4"])),
        ({"V": "≤ 3", "AP": drawn("4")}, (["≤ 3"], "", [])),
        ({"V": "a", "FT": "/Btn", "AP": drawn("4")}, (["a"], "", [])),
        ({"AP": drawn("4")}, (["4"], "", [])),
        ({"V": "old", "RV": "new"}, (["old"], "", ["new"])),
        ({"V": "old", "RV": "new", "Ff": 1}, (["old"], "", ["new"])),
        ({"V": "old", "RV": "new", "Ff": RICH}, (["new"], "", ["old"])),
        ({"V": "ab", "RV": "ba", "Ff": RICH}, (["ba"], "", ["ab"])),
        ({"V": "ab", "RV": STRUCK.format("a") + "b", "Ff": RICH, "AP": drawn("ab")}, (["b"], "a", [])),
        ({"V": "ac", "RV": STRUCK.format("a") + "b", "Ff": RICH}, (["b"], "a", ["ac"])),
        ({"V": "a", "RV": STRUCK.format("a"), "Ff": RICH}, ([""], "a", [])),
        ({"RV": "new"}, (["new"], "", [])),
    ],
)
def test_what_a_field_holds(entries, expected):
    assert PdfField("p_remarks", widgets=[pdf(entries)]).read(is_redrawn=False) == expected
# fmt: on


def test_a_field_in_several_places():
    field = PdfField(
        "f", [pdf({"V": "listed", "DV": "default"})], [pdf({"AP": drawn(text)}) for text in "ab"]
    )
    assert (field.hidden_text(), PdfField("f", [pdf({"DV": "default"})]).hidden_text()) == (
        "listed",
        "default",
    )
    assert field.read(is_redrawn=True) == (["listed"], "", [])
    assert PdfField("f", [], field.widgets).read(is_redrawn=False) == (["a"], "", ["b"])
    box = PdfField(
        "b", [pdf({"V": "/Yes"})], [pdf({"V": "/Off", "AS": "/X"}), pdf({"V": b"/Off", "AS": ""})]
    )
    assert box.signs() == [False, False, True, False]


def test_the_fields_with_a_value_come_first():
    def widget(name, **entries):
        return pdf({"Subtype": "/Widget", "T": name, "Rect": [1, 2, 3, 4]} | entries)

    shared, kid = widget("empty"), pdf({"T": "kid", "V": "x", "Kids": [{}]})
    listed = [1, {"T": "unplaced"}, shared, shared, {"T": "group", "Kids": [kid]}]
    pages = [
        pdf({"Annots": [{"T": "comment"}]}),
        pdf({"Annots": [shared, widget("placed", V="y")]}),
    ]
    fields = fields_of(
        SimpleNamespace(root_object=pdf({"AcroForm": {"Fields": listed}}), pages=pages)
    )
    assert list(fields) == ["kid", "placed", "empty", "unplaced"]
    assert fields["empty"] == PdfField("empty", [shared], [shared], [Area(2, 1, 2, 3, 4)])
    assert fields["kid"] == PdfField("kid", [kid])


def steps_at(**tops):
    fields = {
        name: PdfField(name, areas=[Area(page, 0, 0, 0, top)]) for name, (page, top) in tops.items()
    }
    return Steps(fields | {"s9_is_ok": PdfField("s9_is_ok")}, 600)


def test_the_step_at_a_position():
    steps = steps_at(
        s1_is_ok=(1, 300), s1_c1_is_ok=(1, 200), rec_t=(1, 150), other=(1, 150),
        s2_is_ok=(2, 494), s3_is_ok=(3, 493), result_is_ok=(3, 100),
    )  # fmt: skip
    expected = {
        (1, 308): "",
        (1, 307): "1",
        (1, 100): "1",
        (2, 550): "",
        (2, 501): "2",
        (3, 550): "2",
        (3, 108): "3",
        (3, 107): "",
    }
    assert {(page, y): steps.at(Area(page, 0, y - 9, 0, y + 9)) for page, y in expected} == expected


STEPS = steps_at(s1_is_ok=(1, 400), s2_is_ok=(1, 200))
QUADS = [1, 5, 9, 5, 1, 2, 9, 2, 20, 5, 29, 5, 20, 2, 29, 2]


# fmt: off
@pytest.mark.parametrize(
    ("subtype", "entries", "expected"),
    [
        ("Text", {"RC": "a" + STRUCK.format("b")}, [("comment", "a b")]),
        ("Text", {"Contents": " a ", "RC": "b"}, [("comment", "a")]),
        ("Text", {"AP": drawn("a")}, [("comment", "a")]),
        ("Caret", {"Contents": "a", "AP": drawn("b")}, [("text", "a")]),
        ("FreeText", {"AP": drawn("b")}, [("text", "b")]),
        ("Ink", {}, [("ink", "")]),
        ("Redact", {}, [("struck", "1:10-50")]),
        ("StrikeOut", {"QuadPoints": QUADS}, [("struck", "1:1-9 1:20-29")]),
        ("Circle", {"AP": drawn("b")}, [("comment", "1:10-50")]),
        ("FileAttachment", {"FS": {"UF": "ä", "F": "a"}, "Contents": "ä"}, [("picture", "ä")]),
        ("FileAttachment", {"FS": {"F": "a"}, "Contents": "b"}, [("picture", "a"), ("comment", "b")]),
        ("Stamp", {"Name": "/Draft", "AP": drawn("a")}, [("picture", "a")]),
        ("Stamp", {"Name": "/Draft"}, [("picture", "Draft")]),
        ("Link", {}, []),
        ("Link", {"A": {"URI": "a"}}, [("comment", "a")]),
        ("Link", {"A": {"URI": "a"}, "Contents": "b"}, [("comment", "b")]),
    ],
)
def test_what_a_comment_says(subtype, entries, expected):
    annotation = {"Subtype": f"/{subtype}", "Rect": [10, 300, 50, 310]} | entries
    files = [SimpleNamespace(name="n", alternative_name=other) for other in ("ä", None)]
    reader = SimpleNamespace(pages=[pdf({"Annots": [{"Subtype": "/Popup"}, annotation]})], attachment_list=files)
    found = comments_of(reader, STEPS, lambda area: f"{area.page}:{area.left:g}-{area.right:g}")
    assert [row_of(addition) for addition in found] == [
        *((*each, "1", "1", "") for each in expected), ("picture", "ä", "", "", ""), ("picture", "n", "", "", "")
    ]
# fmt: on


def test_the_digest_of_a_page_is_blind_to_white_space():
    page = PageObject()
    assert page_digest(page) == hashlib.sha256(b"").hexdigest()[:16]
    page[NameObject("/Contents")] = stream(b"q\t(X) Tj\r\nQ")
    assert page_digest(page) == hashlib.sha256(b"q(X)TjQ").hexdigest()[:16]


def box(left, bottom=0, **more):
    return {"x0": left, "y0": bottom, "x1": left + 10, "y1": bottom + 9} | more


def page_as_read(**items):
    empty = dict.fromkeys(("chars", "images", "lines", "rects", "curves"), ())
    source = SimpleNamespace(
        page_obj=SimpleNamespace(rotate=90), page_number=2, close=list, **empty | items
    )
    page = pdf_pages._read(source)
    assert (page.number, source.page_obj.rotate) == (2, 0)
    return page


@pytest.mark.parametrize(
    ("gap", "rise", "name", "texts"),
    [
        (1.5, 1.9, "Arimo,Bold", ["ab"]),
        (1.6, 0, "Arimo", ["a b"]),
        (7.9, 0, "Arimo", ["a b"]),
        (8, 0, "Arimo", ["a", "b"]),
        (-3.9, 0, "Arimo", ["ab"]),
        (-4, 0, "Arimo", ["a", "b"]),
        (0, -2, "Arimo", ["a", "b"]),
        (0, 0, "Helvetica", ["a", "b"]),
    ],
)
def test_which_characters_make_a_line(gap, rise, name, texts):
    first = box(10, 5, text="a", fontname="A+B+Arimo-Bold")
    chars = [
        box(90, text=" ", fontname=""),
        first,
        box(20 + gap, 5 + rise, text="b ", fontname=name),
    ]
    page = page_as_read(chars=chars)
    assert [line.text for line in page.lines] == texts
    assert page.characters[1] == Words("a", Area(2, 10, 5, 20, 14), "Arimo")
    assert page.lines[0][1:] == (Area(2, 10, 5, 20 if texts[1:] else 30 + gap, 14), "Arimo")


def test_which_shapes_are_pictures_and_which_are_upright():
    upright, slanted = box(0, pts=[(5, 5), (9, 5), (9, 9)]), box(0, pts=[(0, 0), (9, 0.1)])
    page = page_as_read(images=[box(0)], lines=[slanted], rects=[upright], curves=[box(0, pts=[])])
    kinds = [(True, False), (False, False), (False, True), (False, True)]
    assert page.shapes == [Shape(Area(2, 0, 0, 10, 9), *kind) for kind in kinds]


def words(text, y=300, left=100, font="Arimo", width=50):
    return Words(text, Area(1, left, y, left + width, y + 10), font)


def shape(y=300, left=100, width=20, height=20, is_picture=False, is_upright=False):
    return Shape(Area(1, left, y, left + width, y + height), is_picture, is_upright)


def foot(text):
    return words(text, 20, 400)


@pytest.mark.parametrize(
    ("line", "is_numbering"),
    [
        (foot("page 2 of 5"), True),
        (foot("page 2"), False),
        (words("2/5", BODY_BOTTOM - 10, 400), False),
        (words("2/5", 20, PAGE_WIDTH / 2), False),
        (words("2/5", 20, 0, width=PAGE_WIDTH / 2), False),
    ],
)
def test_a_page_is_numbered_in_the_middle_of_its_foot(line, is_numbering):
    assert bool(Page(1, [], [line], []).numbering()) is is_numbering


def document(*contents, digests=None, outline=()):
    """Each page is a list of words and shapes. A bookmark is a page's index and a height."""
    pages = []
    for number, items in enumerate(contents, 1):
        placed = [item._replace(area=item.area._replace(page=number)) for item in items]
        lines, shapes = (
            [item for item in placed if isinstance(item, kind)] for kind in (Words, Shape)
        )
        pages.append(Page(number, [], lines, shapes))
    marks = [
        mark if mark == [] else SimpleNamespace(index=mark[0], top=mark[1]) for mark in outline
    ]
    reader = SimpleNamespace(outline=marks, get_destination_page_number=lambda mark: mark.index)
    return SimpleNamespace(all=pages, digests=digests or ["changed"] * len(pages), reader=reader)


def changes(pages, blank, digests=()):
    return [row_of(addition) for addition in PageChanges(pages, STEPS).since(list(digests), blank)]


ONLY_PAGE = foot("1/1")
INK, PICTURE = ("ink", "", "1", "1", ""), ("picture", "", "1", "1", "")
PHOTO, RULE = shape(is_picture=True), shape(304, height=0, is_upright=True)
LINES = [words("a"), words("b", 150)]


# fmt: off
@pytest.mark.parametrize(
    ("new", "old", "expected"),
    [
        ([words("a b")], [words("a"), words("b")], []),
        (LINES, [words("c"), words("d")], [("text", "a b", "1", "1", "c d")]),
        (LINES, [], [("text", "a", "1", "1", ""), ("text", "b", "2", "1", "")]),
        ([], LINES, [("removed", "a b", "1", "1", "")]),
        ([PHOTO, PHOTO], [PHOTO], [PICTURE]),
        ([PHOTO], [shape()], [PICTURE]),
        ([shape(), shape(), shape(150)], [], [INK, ("ink", "", "2", "1", "")]),
        ([shape(250, 300, 20.4, 19.6)], [shape()], []),
        ([shape(width=20.5)], [shape()], [INK]),
        ([shape(height=19.5)], [shape()], [INK]),
        ([shape(550, 700)], [], []),
        ([shape(BODY_TOP, 700)], [], [("ink", "", "", "1", "")]),
        ([shape(550, 0, PAGE_WIDTH * 0.6)], [], [("ink", "", "", "1", "")]),
    ],
)
def test_a_page_against_the_one_that_was_handed_out(new, old, expected):
    assert changes(document([ONLY_PAGE, *new]), document([ONLY_PAGE, *old]), ["then"]) == expected


@pytest.mark.parametrize(
    ("new", "old", "expected"),
    [
        (LINES, [words("c"), words("d"), words("7", 500, 10)], [("text", "a b", "1", "1", "c d")]),
        ([], LINES, []),
        (LINES, LINES[::-1], []),
        ([words("a b"), words("x"), words("c")], [words("ab d"), words("x")], [("text", "c", "1", "1", "")]),
        ([words("a", font="Helvetica")], LINES, [("text", "a", "1", "1", "")]),
        # After a page break, heads and the numbers of steps are repeated.
        ([words("a"), words("a", 500), words("7", 500, 35)], [words("a")], []),
        ([words("7", 500, 36)], [], [("text", "7", "", "1", "")]),
        ([words("7", BODY_TOP - 65, 35)], [], [("text", "7", "", "1", "")]),
        ([words("head", BODY_TOP - 10), words("foot", BODY_BOTTOM - 10)], [], []),
        ([words("a"), RULE], LINES, [INK]),
        ([words("a"), RULE], [words("a"), RULE], []),
        *(([words("a"), shape(y, left, height=0, is_upright=True)], LINES, []) for y, left in ((303, 100), (308, 100), (304, 150), (304, 80))),
        ([words("a"), shape(307.5, height=0, is_upright=True)], LINES, [INK]),
        ([PHOTO, shape(550, 700)], [], [PICTURE]),
    ],
)
def test_a_form_against_one_with_other_page_breaks(new, old, expected):
    assert changes(document([ONLY_PAGE, *new]), document(old)) == expected
# fmt: on


def test_with_no_blank_only_other_fonts_and_pictures_tell():
    page = [
        ONLY_PAGE,
        words("a"),
        words("b", font="Helvetica"),
        shape(),
        PHOTO,
        shape(550, is_picture=True),
    ]
    assert changes(document(page), None) == [("text", "b", "1", "1", ""), PICTURE]


def test_only_the_part_from_the_conditions_to_the_appendix_is_compared():
    first = [foot("1/2"), words("header", 301), words("first", 300)]
    second = [foot("2/2"), words("last", 201), words("appendix", 200)]
    outline = [(None, 0), [], (0, None), (0, 300), *[(1, 400)] * 5, (1, 200)]
    found = changes(document(first, second, outline=outline), document([]))
    assert found == [("text", "first last", "1", "1", "")]


@pytest.mark.parametrize("blank_pages", [2, 3])
def test_a_page_with_its_digest_is_not_compared(blank_pages):
    pages = document(
        [foot("2/2"), words("b")],
        [foot("1/2"), words("a", font="Helvetica")],
        digests=["same", "changed"],
    )
    blank = document([foot("1/2")], [foot("2/2")], *[[]] * (blank_pages - 2))
    assert changes(pages, blank, ["then", "same"]) == [("text", "a", "2", "2", "")]


def test_pages_that_are_not_the_forms_own():
    contents = [
        [PHOTO],
        [foot("page 2 of 3")],
        [foot("2/3")],
        [foot("1/4"), words("a"), PHOTO],
        [foot("4/3")],
        [],
    ]
    assert [
        (kind, text, place) for kind, text, _, place, _ in changes(document(*contents), None)
    ] == [
        ("picture", "", "1"),
        ("text", "2/3", "3"),
        ("text", "1/4\na", "4"),
        ("text", "4/3", "5"),
        ("text", "", "6"),
        ("removed", "page 1 of 3", "1"),
        ("removed", "page 3 of 3", "3"),
    ]
    assert changes(document([]), document([]), ["then"]) == [("text", "", "", "1", "")]


def test_the_changes_of_every_page_are_kept():
    pages = document([foot("1/2"), words("a")], [foot("2/2"), words("b")], [])
    found = changes(pages, document([foot("1/2")], [foot("2/2")]), ["one", "two"])
    assert [(text, place) for _, text, _, place, _ in found] == [("", "3"), ("a", "1"), ("b", "2")]


def test_a_character_goes_on_with_the_last_line():
    chars = [
        box(left, text=text, fontname="")
        for left, text in ((0, "a"), (50, "b"), (90, "c"), (100, "d"))
    ]
    assert [line.text for line in page_as_read(chars=chars).lines] == ["a", "b", "cd"]


def small_form(*widgets, listed=(), password=""):
    writer = PdfWriter()
    page = writer.add_blank_page(9, 9)
    page[NameObject("/Annots")] = pdf(
        [{"Subtype": "/Widget", "Rect": [0, 300, 9, 309]} | each for each in widgets]
    )
    writer.root_object[NameObject("/AcroForm")] = pdf({"Fields": list(listed)})
    if password:
        writer.encrypt(password)
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


STAMP = Stamp("T", "1.0", "f1", "en")
HIDDEN = [
    {"T": "tcdsl_stamp", "V": STAMP.encode()},
    {"T": "tcdsl_handout", "V": "packed"},
    {"T": "tcdsl_pages", "V": page_digest(PageObject())},
]


def test_each_field_is_an_entry_or_an_addition():
    data = small_form(
        {"T": "s1_is_ok", "V": "/Yes"},
        {"T": "rec_a_is_b", "V": "4", "RV": "5"},
        {"T": "p_remarks", "RV": "a" + STRUCK.format("b")},
        {"T": "own_is_x", "V": "X"},
        {"T": "p_Own", "V": ""},
        {"T": "signed", "FT": "/Sig", "V": "x"},
        {"Subtype": "/Highlight", "Rect": [1, 301, 8, 308]},
        listed=[*HIDDEN, {"T": "s2", "V": "ok"}],
    )
    (filled,) = read_pdf(data, "f.pdf", pytest.fail)
    assert (filled.stamp, filled.handout, filled.doubts) == (STAMP, "packed", [])
    assert filled.entries == {"s1": ["ok"], "rec_a_is_b": ["4"], "p_remarks": ["a"]}
    placed = [
        ("text", "5"),
        ("text", "own_is_x: X"),
        ("text", "p_Own"),
        ("struck", "b"),
        ("comment", "4 a"),
    ]
    assert [row_of(addition) for addition in filled.additions] == [
        ("text", "s2: ok", "", "", ""),
        *((*each, "1", "1", "") for each in placed),
    ]


@pytest.mark.parametrize(
    ("data", "message", "hint"),
    [
        (small_form(password="x"), "the file is encrypted", "save it without a password"),
        (
            small_form(),
            "this PDF has no fields of a tcdsl form",
            "if it was made from a Word or Excel form, hand in the .docx or .xlsx itself;"
            " otherwise fill in the one from pdf-form/ and save it with its fields;"
            " enter a paper run in Excel",
        ),
    ],
    ids=["encrypted", "printed"],
)
def test_a_pdf_that_is_no_form(data, message, hint):
    with pytest.raises(InputError) as raised:
        read_pdf(data, "f.pdf", pytest.fail)
    assert [(d.file, d.message, d.hint) for d in raised.value.diagnostics] == [
        ("f.pdf", message, hint)
    ]


@pytest.mark.parametrize("is_blank", [False, True])
def test_a_damaged_pdf_is_named_as_one(is_blank):
    data = small_form(listed=HIDDEN[:1]) if is_blank else b"%PDF"
    with pytest.raises(InputError) as raised:
        read_pdf(data, "f.pdf", lambda form: form.stamp == STAMP and b"%PDF")
    assert str(raised.value).startswith("f.pdf:1: the file is damaged, or is no PDF (")


def test_the_libraries_keep_their_warnings_to_themselves():
    loggers = [logging.getLogger(name) for name in ("pypdf", "pdfminer")]
    for logger in loggers:
        logger.setLevel(logging.NOTSET)
    read_pdf(small_form(listed=HIDDEN), "f.pdf", pytest.fail)
    assert [logger.level for logger in loggers] == [logging.CRITICAL] * 2


def test_other_spacing_hides_no_later_change():
    page = document([ONLY_PAGE, words("a b"), words("x"), words("c")])
    blank = document([ONLY_PAGE, words("ab"), words("x")])
    assert changes(page, blank, ["then"]) == [("text", "c", "1", "1", "")]
