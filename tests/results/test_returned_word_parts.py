"""The rules of the Word reader, on lines and parts that are made in memory."""

import base64
import hashlib
import json
import re
import zlib
from dataclasses import astuple

import pytest

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError
from tcdsl.results.returned import wording
from tcdsl.results.returned.filled import Filled
from tcdsl.results.returned.front_and_back import find_typed
from tcdsl.results.returned.word_additions import find_additions
from tcdsl.results.returned.word_alignment import align
from tcdsl.results.returned.word_content import Line, Span, Zone, read_lines
from tcdsl.results.returned.word_controls import Control, find_controls
from tcdsl.results.returned.word_drawings import Drawing, is_ink, read_drawing
from tcdsl.results.returned.word_parts import WordFile
from tcdsl.results.returned.word_unseen import read_unseen, unpack_wording, unseen_xml
from tests.results.test_returned_word import (
    HIDDEN,
    NAMESPACES,
    STRUCK,
    deleted,
    field,
    para,
    run,
    text_box,
    xml,
)
from tests.support.additions import row_of

BODY, ABOUT, MARGIN, ASIDE, COMMENT = Zone


def line(text, zone=BODY, step="1", **more):
    """`[name=text]` is a control, `{FIELD=text}` a field, and `~text~` is struck out."""
    made = Line(zone, step, **more)
    for part in filter(None, re.split(r"(\[.*?\]|\{.*?\}|~.*?~)", text)):
        name, _, content = part[1:-1].partition("=")
        if part[0] == "[":
            made.controls.append(Control(name, text=content))
        kinds = {
            "[": Span(content, name),
            "{": Span(content, field=name),
            "~": Span(name, is_struck=True),
        }
        made.spans.append(kinds.get(part[0], Span(part)))
    return made


def lines(texts, zone=BODY):
    return [line(text, zone) for text in texts.split("|") if texts]


# fmt: off
@pytest.mark.parametrize(
    ("blank", "returned", "pairs"),
    [
        ("one| |two", " |one|two", "one>one, two>two"),
        ("one|two", "~one~|two~s~", "one>, two>two"),
        ("one", "six", "one>six"),
        ("one|two", "six", "->six, one>-, two>-"),
        ("one", "six|ten", "->six, ->ten, one>-"),
        ("red|blue|green|pink", "blues|greens", "red>-, blue>blues, green>greens, pink>-"),
        ("brakes", "brake it|brakes!|xyz", "->brake it, brakes>brakes!, ->xyz"),
        ("ab", "ab and much more|xyz", "ab>ab and much more, ->xyz"),
        ("abcd", "abxy|zzz", "abcd>abxy, ->zzz"),
        ("[rec_a=] first|other", "[rec_a=] other|other!", "first>other, other>other!"),
    ],
)
def test_which_lines_are_paired(blank, returned, pairs):
    found = align(lines(blank), lines(returned))
    assert ", ".join(">".join(each.text if each else "-" for each in pair) for pair in found) == pairs


@pytest.mark.parametrize(
    ("blank", "returned", "controls"),
    [
        ("[s1_is_ok=☐] ok (a) [rec_a=…] m", "☒ ok (a) 4 5 m", "s1_is_ok=☒ rec_a=4 5"),
        ("[s1_is_ok=☐] ok [rec_a=…] m|[s2_is_ok=☐]", "xok[rec_a=4  +] m|☐", "s1_is_ok=x rec_a=4  + s2_is_ok=☐"),
        ("[rec_a=…] [rec_b=…] m", "[rec_a=4]5m", "rec_a=4 rec_b=5"),
        ("[s1_is_ok=☐] ok", "no ok", ""),
        ("[s1_is_ok=☐] ok", "☒ ok|more", ""),
        ("[s1_is_ok=☐] ok|[s2_is_ok=☐] ok", "☒ ok|☒ nok", ""),
        ("[s1_is_ok=☐] ok|same", "☒ ok|same|[s1_is_ok=☐]", "s1_is_ok=☐"),
    ],
)
def test_lost_controls_come_back_only_where_that_is_sure(blank, returned, controls):
    now = lines(returned)
    align(lines(blank), now)
    assert " ".join(f"{c.name}={c.text}" for each in now for c in each.controls) == controls
# fmt: on


def test_a_line_that_got_its_controls_back_reads_as_the_blanks():
    now = line("4 m")
    align([line("[rec_a=…] m")], [now])
    assert now.spans == [Span("4", "rec_a"), Span(" m")]
    was, other = line("one"), line("six", step="2")
    assert align([was], [other]) == [(None, other), (was, None)]


LOGO, PHOTO = Drawing("logo", "10", (9, 9)), Drawing("photo", "20", ())


def added(now, blank, is_own=True):
    return [(a.kind, a.text, a.step, a.was) for a in find_additions(now, blank, is_own=is_own)]


# fmt: off
@pytest.mark.parametrize(
    ("zone", "more", "own", "todays", "none"),
    [
        (BODY, {}, "text", "text", ""),
        (ABOUT, {}, "text", "", ""),
        (MARGIN, {}, "text", "", ""),
        (ASIDE, {}, "text", "text", "text"),
        (COMMENT, {}, "comment", "comment", "comment"),
        (ABOUT, {"has_insertion": True}, "text", "text", "text"),
        (BODY, {"drawings": [PHOTO]}, "text picture", "text picture", "picture"),
        (ABOUT, {"drawings": [PHOTO]}, "text picture", "", ""),
        (COMMENT, {"drawings": [PHOTO]}, "comment picture", "comment picture", "comment picture"),
        (ABOUT, {"struck": ["a"], "hidden": ["a"], "has_ink": True}, "text struck text ink", "struck text ink", "struck text ink"),
        (MARGIN, {"struck": ["a"], "hidden": ["b"]}, "text struck text", "struck", "struck"),
    ],
)
def test_what_counts_as_added_by_the_blank_that_is_at_hand(zone, more, own, todays, none):
    def kinds(blank, is_own):
        return " ".join(kind for kind, *_ in added([line("new", zone, **more)], blank, is_own))

    assert [kinds([], True), kinds([], False), kinds(None, False)] == [own, todays, none]


@pytest.mark.parametrize(
    ("blank", "now", "expected"),
    [
        (lines("one"), lines("six"), [("text", "six", "1", "one")]),
        (lines("one"), lines("~six~"), [("removed", "one", "1", "")]),
        (lines("one|… …|X"), [], [("removed", "one", "1", ""), ("removed", "X", "1", "")]),
        (lines("[s1_is_ok=☐]"), lines("[s1_is_ok=no]"), [("text", "no", "1", "☐")]),
        (lines("a|b", MARGIN), lines("b|a|b", MARGIN), []),
        (lines("a|b", MARGIN), lines("a|c|c", MARGIN), [("text", "c", "1", "b")]),
        (lines("page {PAGE=1} of {NUMPAGES=1}", MARGIN), lines("page {PAGE=2} of {NUMPAGES=3}", MARGIN), []),
        (lines("on {DATE=4.4.}|{FILENAME=a}", MARGIN), lines("on {DATE=5.5.}|{FILENAME=b}", MARGIN), []),
        (lines("a", MARGIN), lines("a|{FILENAME=b}", MARGIN), [("text", "b", "1", "")]),
        (lines("a {PAGE=1}"), lines("a {PAGE=2}"), [("text", "a 2", "1", "a 1")]),
        ([line("", MARGIN, struck=["a"], hidden=["b"])], [line("", MARGIN, struck=["a"], hidden=["b"])], []),
        ([], [line("", struck=["a"], hidden=["b"], has_ink=True)], [("struck", "a", "1", ""), ("text", "b", "1", ""), ("ink", "", "1", "")]),
        ([line("", drawings=[LOGO])], [line("", drawings=[LOGO._replace(digest="11"), LOGO])], [("picture", "logo", "1", "")]),
        ([line("", drawings=[PHOTO])], [line("", drawings=[PHOTO._replace(digest="21"), PHOTO])], [("picture", "photo", "1", "")]),
        ([line("", MARGIN, drawings=[LOGO])], [line("", MARGIN, drawings=[LOGO, LOGO, PHOTO]), line("", MARGIN, drawings=[PHOTO])], [("picture", "photo", "1", "")]),
        ([line("", MARGIN, drawings=[LOGO])], [line("", drawings=[LOGO]), line("", drawings=[LOGO])], [("picture", "logo", "1", "")] * 2),
        (lines("one"), [line("one", step="", row="r"), line("a", ASIDE, "", row="r"), line("b", ASIDE, "2", row="r"), line("c", ASIDE, "", row="q")], [("text", "a", "1", ""), ("text", "b", "2", ""), ("text", "c", "", "")]),
    ],
)
def test_what_was_added_to_a_form_with_its_own_wording(blank, now, expected):
    assert added(now, blank) == expected


EN = builtin_labels("en")
FRONT_AND_BACK = {
    "title": [EN["title"], "Halt"],
    "author": [EN["author"], "Office"],
    "goal": [EN["goal"], "It halts.", "", "It halts. It stays."],
    "own": ["Track", "5919"],
    "history": [EN["history"], ""],
    "head": ["Version", "Change"],
    "entry": ["1.0", "First"],
    "references": [EN["references"]],
    "cited": ["1", "tested: REQ.001.1"],
    "flow": [EN["flow"] + " A"],
}


@pytest.mark.parametrize(
    ("row", "texts", "expected"),
    [
        ("title", [EN["title"], "Stop"], [(1, "Halt")]),
        ("title", [EN["title"], "Halt", "Stop", ""], [(2, "")]),
        ("title", [EN["scope"], "Level 2"], []),
        ("author", ["Checker", "Another office"], []),
        ("author", ["", "late"], [(1, "")]),
        ("goal", [EN["goal"], "It halts. It stays. Late"], [(1, "It halts. It stays.")]),
        ("own", ["Track", "7"], []),
        ("own", [EN["campaign"], "Spring"], []),
        ("own", ["Weather", "fog"], [(0, ""), (1, "")]),
        ("own", [EN["history"], "late"], [(0, ""), (1, "")]),
        ("entry", ["0.9", "Draft"], []),
        ("entry", ["was late", "First!", "First", ""], [(0, ""), (1, "First")]),
        ("cited", ["2.1a", "partly: OWN.002.7 / 1, REQ.001.1 · mentioned"], []),
        ("cited", ["late", "tested: REQ.001.1 not"], [(0, ""), (1, "tested: REQ.001.1")]),
        ("cited", ["1", "7"], [(1, "")]),
        ("flow", [EN["flow"] + " B", "any words"], []),
    ],
)
def test_what_no_change_by_the_author_explains(row, texts, expected):
    found = find_typed(list((FRONT_AND_BACK | {row: texts}).values()), list(FRONT_AND_BACK.values()))
    assert found == [(list(FRONT_AND_BACK).index(row), *each) for each in expected]
# fmt: on


def test_a_case_with_no_history_had_none_and_a_form_with_no_such_table_tells_nothing():
    blank = list((FRONT_AND_BACK | {"entry": ["1.0", "–"]}).values())
    assert find_typed(list(FRONT_AND_BACK.values()), blank) == [(6, 1, "")]
    assert find_typed([["", "late"]], blank) == find_typed([["", "late"], *blank], blank[:2]) == []


def sdt(name, content, properties=""):
    tag = f'<w:tag w:val="{name}"/>' if name else ""
    return (
        f"<w:sdt><w:sdtPr>{tag}{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"
    )


def checked(value):
    return f"<w14:checkbox><w14:checked {value}/></w14:checkbox>"


@pytest.mark.parametrize(
    ("name", "text", "properties", "is_struck", "entries"),
    [
        ("rec_a", "…\u00a0X\tb \n…", "", False, {"rec_a": ["X b"]}),
        ("s1_is_ok", " x ", "", False, {"s1": ["ok"]}),
        ("s1_is_ok", "no", "", False, {}),
        ("s1_is_ok", "☐", checked('w14:val="0"'), False, {}),
        *(
            ("s1_is_ok", "☒", checked(value), True, {"s1": ["ok"]})
            for value in ("", 'w14:val="true"', 'w14:val="on"')
        ),
        ("s1_is_ok", "☒", checked('w14:val="0"'), False, {"s1": ["?ok (half ticked)"]}),
        ("s1_is_ok", "☐", checked('w14:val="1"'), False, {"s1": ["?ok (half ticked)"]}),
        ("s1_is_ok", "", checked('w14:val="1"'), True, {}),
    ],
)
def test_what_a_control_enters(name, text, properties, is_struck, entries):
    filled = Filled(None)
    Control(name, xml(sdt(name, "", properties))[0], text, is_struck).enter_into(filled)
    assert (filled.entries, filled.questions) == (
        entries,
        {name.removesuffix("_is_ok")} if text else set(),
    )


FLAG = "<w:showingPlcHdr/>"


@pytest.mark.parametrize(
    ("name", "text", "properties", "style", "word", "libreoffice"),
    [
        ("p_date", "Click here. ", FLAG + "<w:date/>", "", True, True),
        ("p_line", "Click here。", FLAG, "", True, False),
        ("p_date", "Click here", FLAG + "<w:date/>", "Prompt", True, False),
        ("p_line", "Click here", FLAG, "FormEntry", False, False),
        ("p_line", "Line 7.", FLAG, "", False, False),
        ("p_line", "……late.", FLAG, "", False, False),
        ("s1_is_ok", "Click here.", FLAG, "", False, False),
        ("", "Click here.", FLAG, "", False, False),
        ("p_line", "Click here.", "", "", False, False),
        *(
            ("p_line", "Click here.", f'<w:showingPlcHdr w:val="{no}"/>', "", False, False)
            for no in ("0", "false", "off")
        ),
    ],
)
def test_what_is_only_a_prompt(name, text, properties, style, word, libreoffice):
    content = run(text, style and f'<w:rStyle w:val="{style}"/>')
    control = Control(name or "p_line", xml(sdt(name, content, properties))[0], text)
    assert [control.shows_prompt(False), control.shows_prompt(True)] == [word, libreoffice]


def start(name, id=1):
    return f'<w:bookmarkStart w:id="{id}" w:name="{name}"/>'


END, A, B = '<w:bookmarkEnd w:id="1"/>', run("a"), run("b")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (sdt("rec_a", A) + sdt("other", B), ["a rec_a True"]),
        (sdt("rec_a", A + sdt("rec_b", B)), ["b rec_b True"]),
        (B + start("rec_a") + A + END + B, ["a rec_a False"]),
        (start("rec_a") + B + sdt("", A) + END, ["a rec_a True"]),
        (sdt("", start("rec_a") + A) + B + END, ["a rec_a True"]),
        (start("rec_a") + sdt("", A) + sdt("", B) + END, []),
        (start("rec_b") + sdt("rec_a", A) + END, ["a rec_a True"]),
        (sdt("rec_a", A) + start("rec_a") + B + END, ["a rec_a True"]),
        (start("other") + A + END, []),
        (start("rec_a", 2) + A + END, []),
        (f"{start('rec_a')}{A}</w:p><w:p>{B}{END}", ["a rec_a False", "b rec_a False"]),
        (f"{start('rec_a')}{A}</w:p></w:tc><w:tc><w:p>{B}{END}", []),
    ],
)
def test_which_text_lies_in_a_control(content, expected):
    owners = find_controls(xml(f"<w:tr><w:tc><w:p>{content}</w:p></w:tc></w:tr>")[0])
    assert [
        f"{e.text} {c.name} {c.sdt is not None}" for e, c in owners.items() if e.text
    ] == expected


PICTURE, NOTHING = (hashlib.sha256(data).hexdigest()[:16] for data in (b"png", b""))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", ("", "", ())),
        ("<w:txbxContent/>", None),
        ('<w:txbxContent/><x:blip r:embed="1"/>', ("a.png", PICTURE, ())),
        (
            '<x:blip r:link="1"/><x:docPr name="Photo"/><x:extent cx="72000" cy="100000"/>',
            ("Photo", PICTURE, (2, 3)),
        ),
        *(
            (f'<x:blip/><x:blip/><x:{tag} r:id="1"/><x:docPr/>', ("a.png", PICTURE, ()))
            for tag in ("imagedata", "OLEObject", "chart", "altChunk")
        ),
        ('<x:blip/><x:extent cx="-1"/>', ("", NOTHING, ())),
        (f'<x:extent cy="{"36" + "0" * 5000}"/>', ("", "", (10**10,))),
    ],
    ids=range(10),
)
def test_what_a_drawing_is_known_by(content, expected):
    (element,) = xml(f"<w:drawing>{content}</w:drawing>")
    assert (
        read_drawing(element, {"1": "word/media/a.png"}, {"word/media/a.png": b"png"}) == expected
    )


def test_what_is_ink():
    assert list(map(is_ink, xml("<a><x:ink/></a><a><x:contentPart/></a><a><x:blip/></a>"))) == [
        True,
        True,
        False,
    ]


def relations(**targets):
    each = (
        f'<R Id="{kind}" Type="urn:/{kind}" Target="{target}"/>' for kind, target in targets.items()
    )
    return f"<all>{''.join(each)}<R/></all>".encode()


def word_file(body, **parts):
    """The main part has another name than Word gives it."""
    members = {
        f"w/{kind}.xml": f"<w:all {NAMESPACES}>{text}</w:all>".encode()
        for kind, text in (parts | {"main": body}).items()
    }
    members["_rels/.rels"] = relations(other="x", officeDocument="/w/main.xml")
    members["w/_rels/main.xml.rels"] = relations(
        image="../a.png", endnotes="gone.xml", **{kind: f"{kind}.xml" for kind in parts}
    )
    for kind in ("header", "comments"):
        members[f"w/_rels/{kind}.xml.rels"] = relations(image=f"{kind}.png")
    return WordFile(members, "f.docx")


def test_the_parts_of_a_file():
    word = word_file("")
    assert (word.main, WordFile({}, "f.docx").main) == ("w/main.xml", "word/document.xml")
    assert word.targets(word.main) == {"image": "a.png", "endnotes": "w/gone.xml", "": "w"}
    assert (word.part(word.main).name, word.related("endnotes")) == ("w/main.xml", [])


@pytest.mark.parametrize("name", ["_rels/.rels", "w/main.xml", "customXml/item1.xml"])
def test_a_damaged_part_is_reported_with_its_file(name):
    with pytest.raises(InputError) as raised:
        word = WordFile(word_file("").members | {name: b"urn:tcdsl:form:1"}, "f.docx")
        read_lines(word)
        read_unseen(word)
    assert raised.value.diagnostics[0].file == "f.docx"


def table(*rows):
    cells = ("".join(f"<w:tc><w:p>{cell}</w:p></w:tc>" for cell in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def box(key):
    return sdt(f"{key}_is_ok", run("☐"))


def test_the_zone_and_step_of_each_line():
    band = '<w:pPr><w:pStyle w:val="FormBand"/></w:pPr>'
    inner = f"</w:p>{table([run('inner')])}<w:p>"
    body = (
        table([run("header")])
        + table([run("history")])
        + table([band + run("third")])
        + para("between")
    )
    body += table([run("title")], [box("pre_c1"), run("ready")])
    body += table(
        [run("no."), run("head")], [box("s1"), run("acts")], [run("note")], [run("more"), inner]
    )
    body += table([run("typed")]) + table([band + run("appendix")])
    assert [f"{each.text} {each.zone} {each.step}".strip() for each in read_lines(word_file(body)) if each.text] == [
        "header about", "history about", "third body", "between body",
        "title body preconditions", "☐ body preconditions", "ready body preconditions",
        "no. body", "head body", "☐ body 1", "acts body 1", "note body", "more body 1", "inner body 1",
        "typed body", "appendix about",
    ]  # fmt: skip


def test_margins_notes_and_text_boxes():
    picture = '<w:r><w:drawing><x:blip r:embed="image"/></w:drawing></w:r>'
    anchors = '<w:r><w:commentReference w:id="1"/></w:r><w:r><w:drawing><x:ink/></w:drawing></w:r>'
    word = word_file(
        table([box("s1"), anchors + picture + text_box("boxed")]) + '<w:altChunk r:id="image"/>',
        header=f"<w:p>{box('s2')}{picture}{text_box('letter')}</w:p>",
        footer=para("foot"),
        comments=f'<w:comment w:id="1"><w:p>{run("late")}{picture}</w:p></w:comment>',
        footnotes=f'<w:footnote w:id="1">{para("small")}</w:footnote>',
    )
    found = [
        (e.text, e.zone, e.step, e.row is not None, e.has_ink, *(d.name for d in e.drawings))
        for e in read_lines(word)
    ]
    assert found == [
        ("☐", BODY, "1", True, False),
        ("", BODY, "1", True, True, "a.png"),
        ("boxed", ASIDE, "1", True, False),
        ("", BODY, "", False, False, "a.png"),
        ("☐", MARGIN, "", False, False, "header.png"),
        ("letter", MARGIN, "", False, False),
        ("foot", MARGIN, "", False, False),
        ("late", COMMENT, "1", True, False, "comments.png"),
        ("small", ASIDE, "", False, False),
    ]


def test_the_spans_of_a_line():
    text = (
        run("a")
        + run("b ", STRUCK)
        + run(" c", STRUCK)
        + run("d", HIDDEN)
        + deleted("☐")
        + field("DATE", "e")
    )
    text += run("f", '<w:rStyle w:val="Gone"/>') + sdt(
        "rec_a", run("4") + run("5", STRUCK) + run("6")
    )
    body = f"<w:p>{text}<w:ins>{run(' ')}</w:ins></w:p><w:p><w:ins>{A}</w:ins></w:p>"
    body += (
        sdt("p_remarks", para("one") + para("two"))
        + f"<w:p>{sdt('p_line', run('Type here '))}{sdt('p_rbc', run('…'))}</w:p>"
    )
    prompts = f'<w:docPart><w:type w:val="bbPlcHdr"/>{para(" Type here")}{para("…")}</w:docPart><w:docPart>{para("46")}</w:docPart>'
    styles = f'<w:style w:styleId="Gone"><w:rPr>{STRUCK}</w:rPr></w:style>'
    first, second, third, _, last = read_lines(
        word_file(body, glossaryDocument=prompts, styles=styles)
    )
    assert first.spans == [
        Span("a"), *(Span(text, is_struck=True) for text in ("b ", " c", "☐")), Span("e", field="DATE"),
        Span("f", is_struck=True), Span("46", "rec_a"), Span(" "),
    ]  # fmt: skip
    assert (first.struck, first.hidden, first.has_insertion, second.has_insertion) == (
        ["b c", "f", "5"],
        ["d"],
        False,
        True,
    )
    assert [(c.text, c.is_struck) for each in (first, third, last) for c in each.controls] == [
        ("46", True),
        ("one\ntwo", False),
        ("", False),
        ("…", False),
    ]


def packed(data):
    return base64.b64encode(zlib.compress(data)).decode()


def test_the_wording_that_a_form_carries_comes_back():
    kept = [
        line("a [rec_a=…] {DATE=b} ~c~", struck=["c"]),
        line("", MARGIN, hidden=["d"]),
        line("", ABOUT, "", drawings=[LOGO]),
    ]
    kept[0].controls.clear()
    data = unseen_xml(" handout\n", [*kept, line("")])
    assert data.startswith(b"<?xml version='1.0' encoding='UTF-8'?>")
    others = {
        "customXml/item1.xml": b"<",
        "word/a.xml": data.replace(b"handout\n", b"x"),
        "customXml/item2.xml": b"<a>urn:tcdsl:form:1</a>",
    }
    assert read_unseen(WordFile(others, "f")) == ("", "")
    for stored in (data, data.decode().replace("UTF-8", "UTF-16").encode("utf-16")):
        handout, text = read_unseen(WordFile(others | {"CUSTOMXML/item3.xml": stored}, "f"))
        assert (handout, list(map(astuple, unpack_wording(text)))) == (
            "handout",
            list(map(astuple, kept)),
        )
    assert read_unseen(
        WordFile({"customXml/item.xml": b'<form xmlns="urn:tcdsl:form:1"/>'}, "f")
    ) == ("", "")


def test_wording_that_is_damaged_or_too_large(monkeypatch):
    with pytest.raises(ValueError, match="not iterable"):
        unpack_wording(packed(b"1"))
    assert wording.pack_wording({"ä": [1, 2]}) == packed('{"ä":[1,2]}'.encode())
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 9)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 9)
    large = packed(b"[         ]")
    with pytest.raises(json.JSONDecodeError):
        unpack_wording(large)
    assert wording.unpack_wording(packed(b"[1]")) == [1]
    for damaged in (large, "AAAA"):
        with pytest.raises(ValueError, match=r"^it is damaged$"):
            wording.unpack_wording(damaged)


def test_the_difference_between_two_wordings():
    def difference(text, *place):
        return [row_of(addition) for addition in wording.difference("a-b c", text, *place)]

    assert difference("a\u2011b\n c") == []
    assert difference(" ", "1", "H4") == [("removed", "a-b c", "1", "H4", "a-b c")]
    assert difference("a-bc", "1", "H4") == [("text", "a-bc", "1", "H4", "a-b c")]
    assert difference("d") == [("text", "d", "", "", "a-b c")]


def test_an_author_may_cite_in_the_conditions_and_add_a_version():
    blank = list(FRONT_AND_BACK.values())
    cited = [[EN[part], "tested: REQ.001.2"] for part in ("preconditions", "postconditions")]
    assert find_typed([*blank[:7], ["0.9", "A first draft"], *blank[7:9], *cited], blank) == []
