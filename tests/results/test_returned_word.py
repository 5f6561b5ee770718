"""A returned Word form is read as Word shows it, and what is no answer is reported."""

import io
import re
import zipfile
from copy import deepcopy
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.location import locate
from tcdsl.catalogue.word_text import paragraph_text, parse_word_xml
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import InputError
from tcdsl.results.campaign import Campaign, load_campaign
from tcdsl.results.returned.word import read_docx
from tcdsl.writers.docx.protocol import write_docx
from tcdsl.writers.form.rows import build_form
from tests.support import word_templates
from tests.support.catalogues import ROOT, SPECS, case_of, with_head
from tests.support.documents import W14, W, convert

CASE = """
step 1
  - brakes gently
  check DMI
    - the symbol appears
    record a [km/h]: Speed
step 2
  - stops
  check DMI
    - the symbol goes
"""
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NAMESPACES = (
    f'xmlns:w="{W[1:-1]}" xmlns:w14="{W14[1:-1]}" xmlns:r="{RELATIONS}" xmlns:x="urn:drawing" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
NOT_COMPARED = (
    "the wording could not be compared with the blank form, so text beside the fields is not found"
)
STRUCK, HIDDEN = "<w:strike/>", "<w:vanish/>"
PROMPT = "Cliquez ici pour entrer une date."


def xml(text):
    return list(etree.fromstring(f"<all {NAMESPACES}>{text}</all>"))


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


def para(text):
    return f"<w:p>{run(text)}</w:p>"


def deleted(text):
    return f"<w:del><w:r><w:delText>{text}</w:delText></w:r></w:del>"


def field(code, result):
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    code = code if code.startswith("<") else f"<w:r><w:instrText>{code}</w:instrText></w:r>"
    return mark("begin") + code + mark("separate") + run(result) + mark("end")


def text_box(text):
    box = f"<w:txbxContent>{para(text)}</w:txbxContent>"
    return (
        f"<w:r><mc:AlternateContent><mc:Choice><w:drawing>{box}</w:drawing></mc:Choice>"
        f"<mc:Fallback><w:pict>{box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def letterheads():
    """A plain one, and one with a first page of its own, a floating logo, fields and shapes."""
    rich = word_templates.letter()
    section = rich.sections[0]
    section.different_first_page_header_footer = True
    word_templates.add_floating_logo(section.first_page_header.paragraphs[0], 140, 5)
    fields = field("FILENAME", "t.docx") + run(" of ") + field("DATE", "4.4.22")
    section.first_page_footer.paragraphs[0]._p.extend(xml(fields))
    shape = (
        '<w:r><w:pict><v:rect xmlns:v="urn:schemas-microsoft-com:vml" '
        'style="position:absolute;width:90pt;height:20pt">{}</v:rect></w:pict></w:r>'
    ).format
    box = f"<v:textbox><w:txbxContent>{para('Internal')}</w:txbxContent></v:textbox>"
    section.footer.add_paragraph()._p.extend(xml(shape(box) + shape("")))
    for document in (word_templates.letter(), rich):
        yield HouseStyle(word_template=("t.docx", word_templates.saved(document)))


@cache
def form_model(text=CASE):
    return build_form(case_of(with_head(text)), HouseStyle(), Campaign(""))


@cache
def blank_form(text=CASE):
    return write_docx(form_model(text), HouseStyle())


def never(filled):
    pytest.fail("the form has its own wording")


class Form:
    """A form in a tester's hands."""

    def __init__(self, data=None):
        with zipfile.ZipFile(io.BytesIO(data or blank_form())) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.body = etree.fromstring(self.parts["word/document.xml"])

    def paragraph(self, text):
        return next(p for p in self.body.iter(f"{W}p") if text in "".join(p.itertext()))

    def control(self, name):
        return self.body.find(f".//{W}tag[@{W}val='{name}']").getparent().getparent()

    def row(self, text):
        return next(self.paragraph(text).iterancestors(f"{W}tr"))

    def type(self, name, content, *, flag=False):
        self.control(name).find(f"{W}sdtContent")[:] = xml(content)
        if not flag:
            etree.strip_elements(self.control(name), f"{W}showingPlcHdr")
        return self

    def tick(self, name, content=None):
        self.control(name).find(f".//{W14}checked").set(f"{W14}val", "1")
        return self.type(name, content or run("☒"))

    def append(self, text, content):
        self.paragraph(text).extend(xml(content))
        return self

    def reword(self, old, new):
        for text in self.paragraph(old).iter(f"{W}t"):
            text.text = (text.text or "").replace(old, new)
        return self

    def edit(self, part, old, new):
        assert old.encode() in self.parts[part]
        self.parts[part] = self.parts[part].replace(old.encode(), new.encode())
        return self

    def add_part(self, kind, name, content):
        self.parts[f"word/{name}"] = f"<w:{kind} {NAMESPACES}>{content}</w:{kind}>".encode()
        relation = f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{name}"/>'
        return self.edit("word/_rels/document.xml.rels", "</Rel", f"{relation}</Rel")

    def lose(self, *names):
        if "sdt" in names:
            etree.strip_elements(self.body, f"{W}sdtPr")
            etree.strip_tags(self.body, f"{W}sdt", f"{W}sdtContent")
        etree.strip_elements(self.body, *(W + name for name in names))
        return self

    def without_wording(self):
        del self.parts["customXml/item1.xml"]
        return self

    def data(self):
        self.parts["word/document.xml"] = etree.tostring(self.body)
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            for name, content in self.parts.items():
                archive.writestr(name, content)
        return data.getvalue()

    def read(self, blank=never):
        return outcome(self.data(), blank)


def outcome(data, blank=never):
    """The answers, then each addition, then each doubt."""
    (filled,) = read_docx(data, "f.docx", blank)
    answers = {key: entries for key, entries in filled.entries.items() if set(entries) != {""}}
    return [answers, *((a.kind, a.step, a.text, a.was) for a in filled.additions), *filled.doubts]


def todays(filled):
    return blank_form()


def test_a_form_carries_its_handout_and_a_template_hands_on_none():
    assert read_docx(blank_form(), "f", never)[0].handout == form_model().handout != ""
    style = HouseStyle(word_template=("t.docx", blank_form()))
    other = write_docx(replace(form_model(), handout="other"), style)
    assert read_docx(other, "f", never)[0].handout == "other"
    assert outcome(other) == [{}]
    transcript = Form(write_docx(replace(form_model(), handout=""), style))
    assert [name for name in transcript.parts if "customXml" in name] == []


def test_the_unseen_part_is_related_as_word_needs_it_and_found_under_any_number():
    form = Form()
    assert (
        b'customXml" Target="../customXml/item1.xml"' in form.parts["word/_rels/document.xml.rels"]
    )
    assert b'Props" Target="itemProps1.xml"' in form.parts["customXml/_rels/item1.xml.rels"]
    assert b"customXmlProperties+xml" in form.parts["[Content_Types].xml"]
    text = form.parts["customXml/item1.xml"].decode().replace("UTF-8", "UTF-16")
    form.parts |= {"customXml/item1.xml": b"foreign", "customXml/item2.xml": text.encode("utf-16")}
    assert form.read() == [{}]


def test_damaged_wording_is_named():
    form = Form().edit("customXml/item1.xml", "wording>eJ", "wording>AA").append("stops", run("!"))
    assert form.read(todays) == [
        {},
        ("text", "2", "stops!", "stops"),
        "the form's copy of its own wording is damaged, so it is compared with today's form",
    ]


@pytest.mark.parametrize("part", ["docProps/custom.xml", "word/document.xml"])
def test_a_foreign_file_is_refused(part):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(part, Form().parts[part])
    with pytest.raises(InputError, match="this is not a form that tcdsl wrote"):
        read_docx(data.getvalue(), "f", never)


def test_entries_are_in_the_order_of_the_document():
    form = Form().tick("result_is_ok").tick("s1_is_nok").tick("s1_is_ok").tick("s1_c1_is_ok")
    answers, *rest = form.type("rec_a", run("5")).read()
    assert (list(answers.items()), rest) == (
        [("s1_c1", ["ok"]), ("rec_a", ["5"]), ("s1", ["ok", "nok"]), ("result", ["ok"])],
        [],
    )


def old_field(content):
    return (
        f'<w:r><w:fldChar w:fldCharType="begin"><w:ffData>{content}</w:ffData></w:fldChar></w:r>'
        '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
    )


def symbol(font, code):
    return f'<w:r><w:sym w:font="{font}" w:char="{code}"/></w:r>'


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        ("<w:r><w:noBreakHyphen/><w:t>0,5\u2011\u2010</w:t></w:r>", "-0,5--"),
        ("<w:r><w:t>Bal\u00adi</w:t><w:softHyphen/><w:t>se</w:t></w:r>", "Balise"),
        ("<w:r><w:tab/><w:br/><w:ptab/><w:cr/></w:r>", "\t\n\t\n"),
        ('<w:pPr><w:tabs><w:tab w:pos="1"/></w:tabs></w:pPr>' + run("a"), "a"),
        (symbol("Wingdings", "F0FC") + symbol("Wingdings 2", "0052"), "✓☑"),
        (symbol("Symbol", "F02D") + symbol("Symbol", "F035") + symbol("Symbol", "F0B3"), "-5≥"),
        (symbol("Arial", "2713") + symbol("Arial", "0041"), "✓A"),
        (
            symbol("Webdings", "F061") + symbol("Wingdings", "0031") + symbol("a", "D800"),
            "\ufffd" * 3,
        ),
        (symbol("Arial", "0000"), "\ufffd"),
        (run("D &lt; 1", '<w:rFonts w:ascii="Symbol"/>'), "Δ < 1"),
        (field("DATE", "4.4.") + run("22"), "4.4.22"),
        (field(field("PAGE", "1"), "yes"), "yes"),
        (f'<w:fldSimple w:instr="X">{run("a")}</w:fldSimple>{run("b")}', "ab"),
        (f"<w:ins>{run('a')}</w:ins>{deleted('b')}<w:moveFrom>{run('c')}</w:moveFrom>", "a"),
        (run("a", '<w:strike w:val="0"/>') + run("b", "<w:dstrike/>") + run("c", HIDDEN), "a"),
        (run("a", f"<w:rPrChange><w:rPr>{STRUCK}</w:rPr></w:rPrChange>"), "a"),
        (
            f"<mc:AlternateContent><mc:Choice>{run('a')}</mc:Choice>"
            f"<mc:Fallback>{run('b')}</mc:Fallback></mc:AlternateContent>{text_box('c')}",
            "a",
        ),
        (old_field('<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>'), "☒"),
        (old_field('<w:checkBox><w:default w:val="1"/></w:checkBox>'), "☒"),
        (old_field("<w:checkBox/>") + old_field("<w:textInput/>"), "☐"),
        (
            old_field(
                '<w:ddList><w:result w:val="1"/><w:listEntry w:val="FS"/>'
                '<w:listEntry w:val="OS"/></w:ddList>'
            )
            + old_field('<w:ddList><w:listEntry w:val="SR"/></w:ddList>'),
            "OSSR",
        ),
    ],
)
def test_a_paragraph_reads_as_word_shows_it(content, shown):
    paragraph = parse_word_xml(f"<w:p {NAMESPACES}>{content}</w:p>".encode(), "f")
    assert paragraph_text(paragraph) == shown


@pytest.mark.parametrize(
    ("content", "entry", "additions"),
    [
        (run("km") + "<w:r><w:tab/></w:r>" + run("12"), "km 12", []),
        (run("…… 12 ……"), "12", []),
        (deleted("………") + f"<w:ins>{run('12')}</w:ins>", "12", []),
        (run("1", STRUCK) + run("3", STRUCK) + run("12"), "12", [("struck", "1", "13", "")]),
        (deleted("13") + run("12"), "12", [("struck", "1", "13", "")]),
        (run("12") + run("really 50", HIDDEN), "12", [("text", "1", "really 50", "")]),
    ],
)
def test_an_entry(content, entry, additions):
    assert Form().type("rec_a", content).read() == [{"rec_a": [entry]}, *additions]


def test_a_style_can_strike_text_out():
    styles = (
        f'<w:style w:styleId="A"><w:basedOn w:val="B"/><w:rPr>{STRUCK}</w:rPr></w:style>'
        '<w:style w:styleId="B"><w:basedOn w:val="A"/></w:style></w:styles>'
    )
    form = Form().edit("word/styles.xml", "</w:styles>", styles)
    form.type("rec_a", run("13", '<w:rStyle w:val="B"/>') + run("12"))
    form.paragraph("stops").find(f".//{W}pStyle").set(f"{W}val", "A")
    assert form.read() == [
        {"rec_a": ["12"]},
        ("struck", "1", "13", ""),
        ("struck", "2", "stops", ""),
    ]


def test_a_remark_of_several_paragraphs():
    form = Form().type("p_remarks", para("one") + para("two"))
    paragraph = form.control("p_remarks").getparent()
    paragraph.getparent().replace(paragraph, form.control("p_remarks"))
    assert form.read() == [{"p_remarks": ["one\ntwo"]}]


@pytest.mark.parametrize(
    ("name", "text", "by_libreoffice", "is_answer"),
    [
        ("p_tester", "Kliknij tutaj.", False, False),
        ("p_tester", "Office", False, True),
        ("p_tester", "Kliknij tutaj.", True, True),
        ("p_tester", "Office……", False, True),
        ("p_date", "4.4.22", False, True),
        ("p_date", PROMPT, True, False),
        ("p_date", "today", True, True),
    ],
)
def test_a_prompt_is_no_answer(name, text, by_libreoffice, is_answer):
    form = Form().type(name, run(text), flag=True)
    if by_libreoffice:
        form.parts["docProps/app.xml"] = b"<Application>LibreOffice/7.4</Application>"
    assert form.read() == [{name: [text.strip("…")]} if is_answer else {}]


def test_a_prompt_is_known_by_its_style_or_from_the_glossary():
    for style, answers in (("Platzhaltertext", {}), ("FormEntry", {"p_tester": ["Hier"]})):
        content = run("Hier", f'<w:rStyle w:val="{style}"/>')
        assert Form().type("p_tester", content, flag=True).read() == [answers]
    form = Form().type("p_tester", run(PROMPT))
    assert form.read() == [{"p_tester": [PROMPT]}]
    block = f'<w:docPart><w:type w:val="bbPlcHdr"/>{para(PROMPT)}</w:docPart>'
    assert form.add_part("glossaryDocument", "glossary/document.xml", block).read() == [{}]


def test_ticks():
    assert Form().tick("s1_is_ok", symbol("Wingdings", "F0FE")).read() == [{"s1": ["ok"]}]
    assert Form().tick("s1_is_ok", deleted("☐") + run("☒")).read() == [{"s1": ["ok"]}]
    assert Form().tick("s1_is_ok", run("☐")).read() == [{"s1": ["?ok (half ticked)"]}]
    assert Form().type("s1_is_ok", run("x")).read() == [{"s1": ["?ok (half ticked)"]}]
    assert Form().tick("s1_is_ok", run("☒", STRUCK)).read() == [{}, ("struck", "1", "☒", "")]
    assert Form().type("s1_is_ok", run("no")).read() == [{}, ("text", "1", "no ok", "☐ ok")]


def test_strict_open_xml():
    form = Form().tick("s1_is_ok").append("stops", run("!"))
    usual = b"http://schemas.openxmlformats.org/%s/2006/"
    strict = b"http://purl.oclc.org/ooxml/%s/"
    pairs = [(usual % name, strict % name) for name in (b"wordprocessingml", b"officeDocument")]
    data = word_templates.rewritten(form.data(), *pairs)
    assert outcome(data) == [{"s1": ["ok"]}, ("text", "2", "stops!", "stops")]


def test_text_in_and_beside_the_wording():
    form = Form().reword("gently", "hard").append("the symbol goes", run(" late"))
    form.paragraph("stops").addnext(*xml(para("nok")))
    form.control("rec_a").addnext(*xml(run("0")))
    form.body[0].insert(0, *xml(para("Second try")))
    assert form.type("rec_a", run("5")).reword("A goal", "None").read() == [
        {"rec_a": ["5"]},
        ("text", "", "Second try", ""),
        ("text", "", "None", "A goal"),
        ("text", "1", "brakes hard", "brakes gently"),
        ("text", "1", "Speed: 50 km/h", "Speed: ………………… km/h"),
        ("text", "2", "nok", ""),
        ("text", "2", "☐ the symbol goes late", "☐ the symbol goes"),
    ]


def test_a_changed_paragraph_between_added_ones_keeps_its_origin():
    form = Form().append("stops", run(" far too late for the signal"))
    form.paragraph("stops").addprevious(*xml(para("rain")))
    form.paragraph("stops").addnext(*xml(para("wind")))
    assert form.read()[1:] == [
        ("text", "2", "rain", ""),
        ("text", "2", "stops far too late for the signal", "stops"),
        ("text", "2", "wind", ""),
    ]


def test_added_and_copied_rows():
    form = Form().tick("s2_is_nok")
    copy = deepcopy(form.row("stops"))
    form.type("s2_is_nok", run("☐")).control("s2_is_nok").find(f".//{W14}checked").set(
        f"{W14}val", "0"
    )
    form.tick("s2_is_ok").row("stops").addnext(copy)
    form.row("brakes").addnext(
        *xml(f"<w:tr><w:tc><w:p/></w:tc><w:tc>{para('again')}</w:tc></w:tr>")
    )
    answers, again, *copied = form.read()
    assert (answers, again) == ({"s2": ["ok", "nok"]}, ("text", "1", "again", ""))
    assert {(kind, step, was) for kind, step, _, was in copied} == {("text", "2", "")}
    assert len(copied) == sum(bool(paragraph_text(p)) for p in copy.iter(f"{W}p"))


def test_removed_and_struck_wording():
    form = Form().append("stops", run("never mind", STRUCK))
    form.paragraph("brakes").getparent().remove(form.paragraph("brakes"))
    form.paragraph("the symbol goes")[-1].insert(0, *xml(f"<w:rPr>{STRUCK}</w:rPr>"))
    assert form.read()[1:] == [
        ("struck", "2", "never mind", ""),
        ("struck", "2", "the symbol goes", ""),
        ("removed", "1", "brakes gently", ""),
    ]


def test_a_row_deleted_with_changes_tracked_answers_nothing():
    form = Form().tick("s2_is_ok")
    form.row("stops").find(f"{W}trPr").extend(xml("<w:del/>"))
    answers, *additions = form.read()
    assert (answers, {addition[:2] for addition in additions}) == ({}, {("struck", "2")})


def annotated():
    form = Form().append(
        "brakes", text_box("in a box") + '<w:r><w:commentReference w:id="1"/></w:r>'
    )
    form.append("stops", '<w:r><w:footnoteReference w:id="1"/></w:r>' + deleted("gone"))
    form.add_part("comments", "c.xml", f'<w:comment w:id="1">{para("too late")}</w:comment>')
    notes = (
        f'<w:footnote w:id="0"><w:p/></w:footnote><w:footnote w:id="1">{para("foot")}</w:footnote>'
    )
    form.add_part("footnotes", "f.xml", notes)
    return form.add_part("endnotes", "e.xml", f'<w:endnote w:id="1">{para("end")}</w:endnote>')


ANNOTATIONS = [
    ("text", "1", "in a box", ""),
    ("struck", "2", "gone", ""),
    ("comment", "1", "too late", ""),
    ("text", "2", "foot", ""),
    ("text", "", "end", ""),
]


def test_text_boxes_comments_and_notes():
    assert annotated().read() == [{}, *ANNOTATIONS]
    assert annotated().without_wording().read(todays) == [{}, *ANNOTATIONS]


def test_text_in_the_header_and_the_footer():
    form = Form().edit("word/header1.xml", "T_v1.0", "T_v1.0 void")
    form.edit(
        "word/footer1.xml", "</w:ftr>", f"{para('nok')}<w:p>{run('no', STRUCK)}</w:p></w:ftr>"
    )
    assert form.read()[1:] == [
        ("text", "", "T_v1.0 void", "T_v1.0"),
        ("text", "", "nok", ""),
        ("struck", "", "no", ""),
    ]


def test_pictures_files_and_ink():
    picture = '<w:drawing><x:docPr name="Photo"/><x:blip r:embed="image"/></w:drawing>'
    form = Form().add_part("image", "media/a.png", "").add_part("package", "embeddings/b.xlsx", "")
    form.append("brakes", f'<w:r>{picture}<w:object><x:OLEObject r:id="package"/></w:object></w:r>')
    form.append(
        "stops", "<w:r><w:drawing><w14:contentPart/></w:drawing><w:pict><x:oval/></w:pict></w:r>"
    )
    form.body[0].append(*xml('<w:altChunk r:id="package"/>'))
    assert form.read()[1:] == [
        ("picture", "1", "Photo", ""),
        ("picture", "1", "b.xlsx", ""),
        ("ink", "2", "", ""),
        ("picture", "2", "", ""),
        ("picture", "", "b.xlsx", ""),
    ]


def catalogue_forms(folder, name):
    inspection = inspect(locate([folder]))
    style = inspection.style
    for case in inspection.cases:
        yield write_docx(build_form(case, style, load_campaign(inspection, name)), style)


@cache
def frozen_blank():
    return next(catalogue_forms(ROOT / "tests/formats/1/catalogue", "k"))


def test_the_forms_own_figure_is_no_addition_even_if_compressed_but_a_copy_is():
    form = Form(frozen_blank())
    form.parts["word/media/image1.png"] += b"compressed"
    assert form.read()[1:] == []
    drawing = form.body.find(f".//{W}drawing")
    drawing.addnext(deepcopy(drawing))
    assert form.read()[1:] == [("picture", "", "Picture 1", "")]


@pytest.mark.parametrize(
    "lost", [("tag",), ("bookmarkStart",), ("sdt",), ("sdt", "bookmarkStart")], ids="+".join
)
def test_answers_whose_controls_are_lost(lost):
    form = Form().tick("s1_is_nok").tick("s2_c1_is_ok").tick("result_is_nok")
    form.type("rec_a", run("5")).type("p_remarks", run("wet rails")).lose(*lost)
    assert form.append("A goal", run("!")).append("brakes", run("!")).read() == [
        {
            "rec_a": ["5"],
            "s1": ["nok"],
            "s2_c1": ["ok"],
            "result": ["nok"],
            "p_remarks": ["wet rails"],
        },
        ("text", "", "A goal!", "A goal"),
        ("text", "1", "brakes gently!", "brakes gently"),
    ]


def test_a_tick_that_cannot_be_placed_is_reported():
    form = Form().tick("s1_is_nok").lose("sdt", "bookmarkStart")
    form.paragraph("☒").addnext(*xml(para("see below")))
    assert form.read() == [{}, ("text", "1", "☒ nok", "☐ nok"), ("text", "1", "see below", "")]


def test_a_save_in_word_raises_nothing():
    document = word_templates.letter()
    extra = field("SAVEDATE", "4.4.22") + run("hidden", HIDDEN) + run("old", STRUCK)
    document.sections[0].footer.add_paragraph()._p.extend(xml(extra))
    style = HouseStyle(word_template=("t.docx", word_templates.saved(document)))
    form = Form(write_docx(form_model(), style)).tick("s1_is_ok")
    for text in list(form.body.iter(f"{W}t")):
        whole = text.text or ""
        if text.getnext() is None and len(whole) > 3:
            text.text = whole[:2]
            rest = run(whole[2:].replace("&", "&amp;").replace("<", "&lt;"))
            for element in reversed(xml(f'<w:proofErr/><w:bookmarkStart w:name="_GoBack"/>{rest}')):
                text.getparent().addnext(element)
    for start in list(form.body.iter(f"{W}bookmarkStart")):
        next(start.iterancestors(f"{W}p")).addprevious(start)
    form.edit("word/footer1.xml", "4.4.22", "5.5.23")
    form.parts["word/footer1.xml"] = re.sub(
        rb">\d</w:t>", b">17</w:t>", form.parts["word/footer1.xml"]
    )
    form.add_part("header", "header9.xml", "<w:p/>")
    assert form.read() == [{"s1": ["ok"]}]


def test_a_form_without_wording_is_compared_with_todays_where_that_must_agree():
    form = Form().without_wording().reword("A goal", "Another").reword("gently", "hard")
    form.edit("word/header1.xml", "T_v1.0", "Draft")
    form.paragraph("stops").getparent().remove(form.paragraph("stops"))
    form.append("A title", f"<w:ins>{run('!')}</w:ins>")
    form.body[0].append(*xml(f"<w:tbl><w:tr><w:tc>{para('mine')}</w:tc></w:tr></w:tbl>"))
    assert form.read(todays)[1:] == [
        ("text", "", "A title!", "A title"),
        ("text", "", "Another", "A goal"),
        ("text", "1", "brakes hard", "brakes gently"),
        ("text", "", "mine", ""),
    ]


def test_with_no_blank_the_structure_alone_tells():
    form = annotated().without_wording().reword("gently", "hard").tick("s1_is_ok")
    form.append("A title", f"<w:ins>{run('!')}</w:ins>")
    assert form.read(lambda _: None) == [
        {"s1": ["ok"]},
        ("text", "", "A title!", ""),
        *ANNOTATIONS,
        NOT_COMPARED,
    ]


def test_a_form_of_release_1_raises_nothing():
    data = (ROOT / "tests/formats/1/filled/run.docx").read_bytes()
    answers, *rest = outcome(data, lambda _: frozen_blank())
    assert (answers["result"], rest) == (["ok"], [])


def old_form():
    return Form((ROOT / "tests/formats/1/filled/run.docx").read_bytes())


@pytest.mark.parametrize("was", ["Der Zug hält.", "Labor", "Dieser Fall ist erfunden.", "erwähnt"])
def test_words_added_to_the_header_or_references_of_release_1(was):
    form = old_form().append(was, run(" nur bei Regen"))
    assert form.read(lambda _: frozen_blank())[1:] == [("text", "", f"{was} nur bei Regen", was)]


@pytest.mark.parametrize("above", ["Labor", "Erste Fassung", "erwähnt", "Ablauf des Halts"])
def test_a_row_added_to_the_front_or_back_of_release_1(above):
    form = old_form()
    row = f"<w:tr><w:tc><w:p/></w:tc><w:tc>{para('Zug stand')}</w:tc></w:tr>"
    form.row(above).getparent().extend(xml(row))
    assert form.read(lambda _: frozen_blank())[1:] == [("text", "", "Zug stand", "")]


def test_what_an_author_can_have_changed_since_release_1_raises_nothing():
    form = old_form().reword("Erste Fassung", "Anders")
    form.row("erwähnt").getnext().findall(f".//{W}t")[-1].text = "SRS-8 / 2.1, A.1"
    form.reword("Strecke", "Ort").reword("freigegeben", "Entwurf")
    assert form.read(lambda _: frozen_blank())[1:] == []


def test_a_form_typed_into_in_libreoffice():
    data = (Path(__file__).parent / "typed-in-libreoffice.docx").read_bytes()
    assert outcome(data, lambda _: None) == [
        {"pre_c1": ["ok"], "pre_c2": ["nok"], "rec_v_start": ["12,5"]},
        NOT_COMPARED,
    ]


@pytest.mark.slow
def test_a_save_in_libreoffice_changes_nothing(tmp_path):
    forms = [
        frozen_blank(),
        *catalogue_forms(SPECS, "beispiel"),
        *(write_docx(form_model(), style) for style in letterheads()),
        Form().tick("s1_is_nok").type("rec_a", run("5")).append("stops", run("!")).data(),
    ]
    files = [tmp_path / f"{number}.docx" for number in range(len(forms))]
    for file, data in zip(files, forms, strict=True):
        file.write_bytes(data)
    for data, saved in zip(forms, convert(files, "docx", tmp_path / "saved"), strict=True):
        assert outcome(saved.read_bytes()) == outcome(data)
        assert read_docx(saved.read_bytes(), "f", never) == read_docx(data, "f", never)
