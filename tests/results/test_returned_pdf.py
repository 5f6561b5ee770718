import codecs
import io
import shutil
from pathlib import Path

import pypdfium2
import pytest
from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

import tcdsl
from tcdsl.results.handout import unpack_handout
from tcdsl.results.returned.pdf import read_pdf
from tcdsl.results.returned.pdf_form import NOT_COMPARED
from tcdsl.results.returned.pdf_pages import page_digest
from tests.support.additions import row_of

RELEASE_1 = Path(__file__).parents[1] / "formats/1"
RUN = (RELEASE_1 / "filled/run.pdf").read_bytes()
IN_STEP_1 = [600, 470, 700, 490]
ON_A_CHECKPOINT = [450, 468, 540, 478]


def pdf(value):
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{k}"): pdf(v) for k, v in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(pdf, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    return ByteStringObject(value) if isinstance(value, bytes) else NumberObject(value)


def font(name="Helvetica"):
    base = {"Type": "/Font", "Subtype": "/Type1", "Encoding": "/WinAnsiEncoding"}
    if name != "Helvetica":
        base |= {"FirstChar": 32, "Widths": [550] * 224, "FontDescriptor": {"FontName": f"/{name}"}}
    return base | {"BaseFont": f"/{name}"}


class Form:
    """The form of release 1. With `is_new`, it carries the digests of its pages."""

    def __init__(self, is_new=True, data=RUN, incremental=False):
        source = io.BytesIO(data)
        self.writer = PdfWriter(source, incremental=True) if incremental else PdfWriter(source)
        self.writer.set_need_appearances_writer(False)
        if is_new:
            digests = " ".join(map(page_digest, self.writer.pages))
            self.annotate(1, Subtype="/Widget", T="tcdsl_pages", V=digests)

    def stream(self, data, **entries):
        stream = DecodedStreamObject()
        stream.set_data(data)
        stream.update(pdf(entries))
        return self.writer._add_object(stream)

    def appearance(self, text):
        data = f"BT /F 9 Tf ({text}) Tj ET".encode()
        return {"N": self.stream(data, Resources={"Font": {"F": font()}})}

    def annotate(self, page, **entries):
        added = self.writer._add_object(pdf({"Rect": IN_STEP_1} | entries))
        self.writer.pages[page - 1].setdefault(NameObject("/Annots"), pdf([])).append(added)

    def widget(self, name):
        marks = (a.get_object() for page in self.writer.pages for a in page.get("/Annots", ()))
        return next(mark for mark in marks if mark.get("/T") == name)

    def set(self, name, **entries):
        self.widget(name).update(pdf(entries))

    def draw(self, number, operators):
        page = self.writer.pages[number - 1]
        content = b"q\n" + page.get_contents().get_data() + b"\nQ\n" + operators
        page[NameObject("/Contents")] = self.stream(content)

    def type(self, number, x, y, text, family="Helvetica"):
        self.writer.pages[number - 1]["/Resources"]["/Font"].update(pdf({family: font(family)}))
        self.draw(number, f"BT /{family} 9 Tf {x} {y} Td ({text}) Tj ET".encode())

    def saved(self):
        self.writer.write(buffer := io.BytesIO())
        return buffer.getvalue()

    def read(self, blank=RUN):
        return read(self.saved(), blank)

    def additions(self, blank=RUN):
        return [row_of(addition) for addition in self.read(blank).additions]


def read(data, blank=RUN):
    [filled] = read_pdf(data, "run.pdf", lambda _: blank)
    return filled


def by_pypdf(data):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    for page in writer.pages:
        page.compress_content_streams()
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def by_pdfium(data):
    document = pypdfium2.PdfDocument(data)
    document.init_forms()
    for page in document:
        page.render(scale=0.1)
    document.save(buffer := io.BytesIO())
    return buffer.getvalue()


either_release = pytest.mark.parametrize("is_new", [False, True])


@pytest.mark.parametrize("save", [bytes, by_pypdf, by_pdfium])
def test_a_form_of_release_1_is_read_whole_and_raises_no_alarm(save):
    filled = read(save(RUN))
    assert (filled.additions, filled.doubts, filled.handout) == ([], [], "")
    given = [f"{key}={'|'.join(values)}" for key, values in filled.entries.items() if any(values)]
    assert "; ".join(given) == (
        "pre_c1=ok; pre_c2=ok; rec_v=38,5; pre_c3=ok; s1_o1=seen; s1=ok; s1a=ok; end_c1=ok; "
        "result=ok; p_onboard=Fahrzeug, 1; p_line=0000; p_wetter=Nebel; p_date=3.3.26; "
        "p_tester=Erfunden"
    )


def test_without_a_blank_there_is_a_doubt_unless_the_pages_vouch_for_themselves():
    assert read(RUN, None).doubts == [NOT_COMPARED]
    assert Form().read(None).doubts == []


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        (b"Gr\xfc\xdfe \xa0 \x84", "Grüße € —"),
        (b"a\xadb\rc", "a\xadb\nc"),
        (codecs.BOM_UTF16_BE + "≤ 🙂".encode("utf-16-be"), "≤ 🙂"),
        (codecs.BOM_UTF16_LE + "≤ ü".encode("utf-16-le"), "≤ ü"),
        (codecs.BOM_UTF8 + "≤ ü".encode(), "≤ ü"),
        (codecs.BOM_UTF8 + "\x1bdeDE\x1bß".encode(), "ß"),
        (codecs.BOM_UTF16_BE + b"\0\x1bde\0\x1b\0\xe4", "ä"),
    ],
)
def test_encodings(stored, shown):
    form = Form()
    form.set("p_remarks", V=stored)
    form.set("p_trackside", V=form.stream(stored))
    filled = form.read()
    assert (filled.entries["p_remarks"], filled.entries["p_trackside"]) == ([shown], [shown])
    assert filled.additions == []


RICH = (
    '<body><p>a &lt; <b>b</b></p><p><span style="text-decoration:line-through">c</span>d</p></body>'
)


@pytest.mark.parametrize(
    ("entries", "values", "additions"),
    [
        ({"V": ["a", "b"], "Opt": [["a", "Nebel"], "b"]}, ["Nebel, b"], []),
        ({"V": "a", "Opt": [["a", "Nebel"]]}, ["Nebel"], []),
        ({"Parent": {"V": "geerbt"}}, ["geerbt"], []),
        ({"RV": RICH}, ["a < b\nd"], [("struck", "c")]),
        ({"RV": RICH, "V": "a < b\rcd", "Ff": 1 << 25}, ["a < b\nd"], [("struck", "c")]),
        ({"RV": "<p>neu</p>", "V": "alt", "Ff": 1 << 25}, ["neu"], [("text", "alt")]),
        ({"RV": "<p>alt</p>", "V": "neu"}, ["neu"], [("text", "alt")]),
        ({"AP": "55"}, ["55"], []),
        ({"AP": "55", "V": "35"}, ["35"], [("text", "55")]),
        ({"AP": "3,5", "V": "35"}, ["35"], [("text", "3,5")]),
        ({"AP": "a b", "V": "a\rb"}, ["a\nb"], []),
    ],
)
def test_values(entries, values, additions):
    form = Form()
    if "AP" in entries:
        entries = entries | {"AP": form.appearance(entries["AP"])}
    form.set("p_remarks", **entries)
    assert form.read().entries["p_remarks"] == values
    assert form.additions() == [(*addition, "", "4", "") for addition in additions]


@pytest.mark.parametrize("typed", ["Grüße (a) \\ „b“ – 5 €", "a\nb\tc", "≤ 3,5", "lang 1,5 " * 90])
def test_what_another_program_draws_for_an_entry_is_no_addition(typed):
    form = Form()
    values = dict.fromkeys(("p_remarks", "p_tester", "p_wetter"), typed)
    form.writer.update_page_form_field_values(None, values, auto_regenerate=False)
    for data in (form.saved(), by_pdfium(form.saved())):
        filled = read(data)
        assert ({key: filled.entries[key][0] for key in values}, filled.additions) == (values, [])


def test_an_appearance_that_is_to_be_redrawn_is_never_seen():
    form = Form()
    form.set("p_remarks", V="35", AP=form.appearance("55"))
    form.writer.set_need_appearances_writer(True)
    assert form.additions() == []


def test_boxes():
    form = Form()
    form.set("s1_is_nok", V="/Ja", AS="/Ja")
    form.set("s1a_is_nok", AS="/Yes")
    kid = form.widget("s1_c1_is_ok")
    kid.update(pdf({"AS": "/1", "Parent": {"T": kid.pop("/T"), "V": "/1"}}))
    del kid["/V"]
    entries = form.read().entries
    assert [entries[key] for key in ("s1", "s1a", "s1_c1")] == [
        ["ok", "nok"],
        ["ok", "?nok (half ticked)"],
        ["ok"],
    ]


def test_the_last_incremental_update_counts():
    form = Form(is_new=False, incremental=True)
    form.writer.update_page_form_field_values(None, {"rec_v": "41"}, auto_regenerate=False)
    assert form.saved().startswith(RUN)
    assert (form.read().entries["rec_v"], form.additions()) == (["41"], [])


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({"Subtype": "/Text", "Contents": "zu spät"}, [("comment", "zu spät")]),
        ({"Subtype": "/Text", "RC": "<p>zu spät</p>"}, [("comment", "zu spät")]),
        ({"Subtype": "/FreeText", "Contents": "zu spät"}, [("text", "zu spät")]),
        ({"Subtype": "/Stamp", "Name": "/NotApproved"}, [("picture", "NotApproved")]),
        ({"Subtype": "/Highlight", "Rect": ON_A_CHECKPOINT}, [("comment", "Ein Ton erklingt")]),
        ({"Subtype": "/Highlight", "Contents": "leise"}, [("comment", "leise")]),
        (
            {"Subtype": "/StrikeOut", "QuadPoints": [450, 478, 488, 478, 450, 468, 488, 468]},
            [("struck", "Ein Ton")],
        ),
        ({"Subtype": "/Ink", "Contents": "hier"}, [("ink", ""), ("comment", "hier")]),
        ({"Subtype": "/FileAttachment", "FS": {"F": "a.log"}}, [("picture", "a.log")]),
        ({"Subtype": "/Widget", "FT": "/Tx", "T": "Text1", "V": "x"}, [("text", "Text1: x")]),
        ({"Subtype": "/Widget", "FT": "/Sig", "T": "Signature1", "V": {"Name": "A"}}, []),
        ({"Subtype": "/Popup"}, []),
    ],
)
def test_comments(entries, expected):
    form = Form()
    form.annotate(2, **entries)
    assert form.additions() == [(*addition, "1", "2", "") for addition in expected]


def test_the_position_tells_the_step():
    form = Form()
    places = [(1, 400), (1, 140), (2, 560), (2, 430), (2, 380), (2, 305), (2, 275), (3, 400)]
    for page, y in places:
        form.annotate(page, Subtype="/Text", Rect=[600, y, 610, y + 6])
    steps = [addition.step for addition in form.read().additions]
    assert steps == ["", "preconditions", "", "1", "1a", "postconditions", "", ""]


def test_an_attached_file_and_a_struck_entry():
    form = Form()
    form.writer.add_attachment("jru.log", b"x")
    form.annotate(1, Subtype="/StrikeOut", Rect=[242, 106, 260, 114])
    assert form.additions() == [
        ("struck", "38,5", "preconditions", "1", ""),
        ("picture", "jru.log", "", "", ""),
    ]


@either_release
def test_text_pictures_and_strokes_on_the_page_itself(is_new):
    form = Form(is_new)
    form.type(1, 500, 400, "im Kopf")
    form.type(2, 600, 370, "zu leise", "Arimo")
    form.draw(2, b"q 20 0 0 20 600 450 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x\nEI Q")
    form.draw(2, b"600 470 m 610 480 l S 610 470 m 600 480 l S")
    form.writer.pages[1].rotate(90)
    assert form.additions() == [
        ("text", "im Kopf", "", "1", ""),
        ("text", "zu leise", "1a", "2", ""),
        ("picture", "", "1", "2", ""),
        ("ink", "", "1", "2", ""),
    ]
    assert form.additions(None) == [("text", "im Kopf", "", "1", ""), ("picture", "", "1", "2", "")]


@either_release
def test_a_line_drawn_through_words_is_ink(is_new):
    form = Form(is_new)
    form.draw(2, b"454 472.5 m 520 472.5 l S")
    assert form.additions() == [("ink", "", "1", "2", "")]


@either_release
def test_added_and_removed_pages(is_new):
    form = Form(is_new)
    form.writer.remove_page(2)
    form.writer.insert_blank_page(200, 200, index=1)
    assert form.additions() == [
        ("text", "", "", "2", ""),
        ("removed", "Seite 3 von 4", "", "3", ""),
    ]


@either_release
def test_other_wording_is_given_with_the_blanks(is_new):
    blank = Form(is_new=False)
    blank.type(2, 600, 370, "laut", "Arimo")
    blank.type(3, 600, 200, "mehr", "Arimo")
    form = Form(is_new)
    form.type(2, 600, 370, "leise", "Arimo")
    form.draw(3, b"q Q")
    expected = [("text", "leise", "1a", "2", "laut")]
    if is_new:
        expected.append(("removed", "mehr", "", "3", ""))
    assert form.additions(blank.saved()) == expected


def built_form(folder, *changes):
    shutil.copytree(RELEASE_1 / "catalogue", folder / "catalogue")
    case = folder / "catalogue/fall.tc"
    text = case.read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    case.write_text(text, "utf-8")
    tcdsl.build(folder / "catalogue", folder / "out", only="pdf-form", campaign="k")
    return next((folder / "out").rglob("*.pdf")).read_bytes()


@pytest.mark.slow
def test_a_new_form_carries_its_handout_through_a_save(tmp_path):
    data = built_form(tmp_path)
    for save in (bytes, by_pypdf, by_pdfium):
        filled = read(save(data), None)
        assert (filled.additions, filled.doubts) == ([], [])
        assert unpack_handout(filled.handout).case.title.value == "Halt vor dem Signal"
    form = Form(is_new=False, data=data)
    form.writer.update_page_form_field_values(None, {"rec_v": "41"}, flatten=True)
    assert form.additions(data) == [("text", "41", "preconditions", "1", "")]


@pytest.mark.slow
@pytest.mark.parametrize("lines", [0, 9, 20])
def test_header_history_flow_and_page_breaks_may_differ(tmp_path, lines):
    blank = built_form(
        tmp_path,
        ("  Hinweis: Dieser Fall ist erfunden.\n", "  Hinweis: Anders.\n" * lines),
        ("Erste Fassung", "Anfang"),
        ("Ablauf des Halts", "Ablauf der Bremsung"),
    )
    assert read(RUN, blank).additions == []
    old = Form(is_new=False, data=blank)
    old.set("tcdsl_pages", V="", DV="")
    assert old.additions(built_form(tmp_path / "today")) == []


@pytest.mark.slow
def test_a_reworded_case_shows_what_changed(tmp_path):
    blank = built_form(tmp_path, ("Ein Ton erklingt", "Ein Ton ertönt"))
    assert Form(is_new=False).additions(blank) == [
        ("text", "Ein Ton erklingt", "1", "2", "Ein Ton ertönt")
    ]
