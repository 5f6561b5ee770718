"""A returned checklist gives its entries, and names whatever else was done to it."""

import base64
import io
import random
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cache

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image as Drawing
from openpyxl.styles import Font
from PIL import Image

from tcdsl.catalogue.excel_sheets import margin_texts, read_shown_sheets
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import InputError
from tcdsl.results.campaign import load_campaign
from tcdsl.results.returned.excel import read_workbook
from tcdsl.results.returned.formats import refuse_unknown_ending
from tcdsl.results.returned.wording import pack_wording, unpack_wording
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.xlsx.catalogue import write_catalogue_xlsx
from tcdsl.writers.xlsx.checklist import write_xlsx
from tests.support.additions import row_of
from tests.support.catalogues import ROOT
from tests.support.documents import convert

FROZEN = ROOT / "tests/formats/1"
RELEASE_1 = (FROZEN / "filled/run.xlsx").read_bytes()
UNCOMPARED = "the wording of sheet `Alt_1` could not be compared with its blank form: look whether it was changed"


@cache
def form_and_style():
    inspection = inspect(locate([FROZEN / "catalogue"]))
    campaign = load_campaign(inspection, "k")
    return build_form(inspection.cases[0], inspection.style, campaign), inspection.style


@cache
def checklist():
    return write_xlsx(*form_and_style())


@cache
def all_checklists():
    form, style = form_and_style()
    return write_catalogue_xlsx([form, form, form], style, "de", date(2026, 3, 3))


def edited(data, change):
    book = openpyxl.load_workbook(io.BytesIO(data))
    change(book.worksheets[0])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def typed(data, **cells):
    def change(sheet):
        for name, value in cells.items():
            sheet[name] = value

    return edited(data, change)


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return saved.getvalue()


def read(data, blank=None):
    (filled,) = read_workbook(data, "a.xlsx", lambda _: blank)
    return filled


def additions(data, blank=None):
    return [row_of(addition) for addition in read(data, blank).additions]


def shuffle(sheet):
    rows = list(sheet.iter_rows(min_row=6))
    values = [[cell.value for cell in row] for row in rows]
    random.Random(1).shuffle(values)
    for row, moved in zip(rows, values, strict=True):
        sheet.row_dimensions[row[0].row].hidden = True
        for cell, value in zip(row, moved, strict=True):
            cell.value = value


def as_strict(parts):
    for name, part in parts.items():
        parts[name] = re.sub(
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006",
            rb"purl.oclc.org/ooxml/\1",
            part,
        )


def bitmap(size):
    Image.new("RGB", size).save(data := io.BytesIO(), "png")
    return Drawing(data)


@pytest.mark.parametrize(
    "save",
    [
        lambda data: data,
        typed,
        lambda data: edited(data, shuffle),
        lambda data: repacked(data, as_strict),
        lambda data: edited(data, lambda sheet: sheet.insert_cols(6)),
        lambda data: edited(data, lambda sheet: sheet.insert_rows(1)),
    ],
)
def test_a_plain_save_adds_nothing_and_keeps_the_handout(save):
    filled = read(save(checklist()))
    assert (filled.additions, filled.doubts) == ([], [])
    assert (filled.handout, filled.stamp) == (
        form_and_style()[0].handout,
        form_and_style()[0].stamp,
    )
    assert filled.entries == read(checklist()).entries


def test_entries_are_in_row_order_with_the_empty_ones():
    entries = read(typed(checklist(), F28="ok", F30="38,5")).entries
    expected = [("pre_c1", [None]), ("pre_c2", ["ok"]), ("pre_c3", [None]), ("rec_v", ["38,5"])]
    assert list(entries.items())[:4] == expected


def test_a_long_handout_takes_several_cells():
    form, style = form_and_style()
    handout = base64.b64encode(random.Random(1).randbytes(90_000)).decode()
    filled = read(typed(write_xlsx(replace(form, handout=handout), style)))
    assert (filled.handout, filled.additions, filled.doubts) == (handout, [], [])


def test_a_transcript_carries_nothing():
    form, style = form_and_style()
    data = write_xlsx(replace(form, transcript=True), style)
    assert "tcdsl_" not in str(list(openpyxl.load_workbook(io.BytesIO(data)).active.values))
    with pytest.raises(InputError, match="not a form that tcdsl wrote"):
        read(data)


@pytest.mark.parametrize(
    ("cells", "found"),
    [
        ({"H39": "nok"}, [("text", "nok", "1", "H39", "")]),
        ({"XFD27": 5}, [("text", "5", "preconditions", "XFD27", "")]),
        ({"F32": "nok"}, [("text", "nok", "1", "F32", "")]),
        ({"E35": "late"}, [("text", "late", "1", "E35", "point")]),
        ({"C35": "Mode SR"}, [("text", "Mode SR", "1", "C35", "Mode FS")]),
        ({"C35": None}, [("removed", "Mode FS", "1", "C35", "Mode FS")]),
        ({"C35": "Mode\u00a0 FS "}, []),
        ({"D35": None, "F35": "nok"}, [("text", "nok", "1", "F35", "")]),
        ({"D35": None, "E35": None}, []),
        ({"B99": "late", "C99": "8 s"}, [("text", "late | 8 s", "", "B99", "")]),
        ({"D99": "late"}, [("text", "late", "", "D99", "")]),
        ({"A1": "Mine"}, [("text", "Mine", "", "A1", "Alt_1_v1.10")]),
    ],
)
@pytest.mark.parametrize("is_old", [False, True])
def test_what_is_typed_outside_the_fields(cells, found, is_old):
    if is_old and (cells == {"C35": None} or "A1" in cells):
        found = []
    assert additions(typed(RELEASE_1 if is_old else checklist(), **cells), checklist()) == found


@pytest.mark.parametrize(("is_old", "cell"), [(True, "G45"), (False, "G49")])
def test_what_is_typed_below_the_steps(is_old, cell):
    data = typed(RELEASE_1 if is_old else checklist(), **{cell: "late"})
    assert additions(data, checklist()) == [("text", "late", "postconditions", cell, "")]


def test_a_sheet_that_was_copied_without_its_margins_raises_nothing():
    def keep_only_a_copy(sheet):
        assert not sheet.parent.copy_worksheet(sheet).oddFooter
        sheet.parent.remove(sheet)

    assert additions(edited(checklist(), keep_only_a_copy)) == []


def test_a_total_that_is_typed_over():
    (found,) = additions(typed(checklist(), C2="all fine"))
    assert found[:4] == ("text", "all fine", "", "C2")


def test_a_deleted_and_a_copied_row():
    line = "1 | Prüfpunkte DMI | Mode FS"
    deleted = edited(checklist(), lambda sheet: sheet.delete_rows(35))
    assert additions(deleted) == [("removed", line, "1", "A35", line)]

    def copy(sheet):
        sheet.append([cell.value for cell in sheet[35][:5]] + ["nok"])

    filled = read(edited(checklist(), copy))
    assert [row_of(a)[:3] for a in filled.additions] == [("text", f"{line} | nok", "1")]
    assert filled.entries["s1_c2"] == [None, "nok"]


@pytest.mark.parametrize("data", [checklist, lambda: RELEASE_1])
def test_an_inserted_row_a_note_a_picture_and_a_page_header(data):
    def change(sheet):
        sheet.insert_rows(36)
        sheet["C36"] = "Horn too"
        sheet["F35"].comment = Comment("8 s late", "Team")
        sheet.add_image(bitmap((10, 90)), "H27")
        sheet.oddHeader.right.text = "R && D"

    assert additions(edited(data(), change), checklist()) == [
        ("text", "Horn too", "1", "C36", ""),
        ("comment", "8 s late", "1", "F35", ""),
        ("picture", "Image 2", "preconditions", "H27", ""),
        ("text", "R & D", "", "", ""),
    ]


@pytest.mark.parametrize(("column", "place"), [(-5, "A1"), (99_999, "XFD1")])
def test_a_shape_beyond_the_sheet_is_reported_at_its_edge(column, place):
    shape = (
        f"<oneCellAnchor><from><col>{column}</col></from><sp><p><t>a</t></p></sp></oneCellAnchor>"
    )
    drawing = {"xl/drawings/drawing1.xml": f"<wsDr>{shape}</wsDr>".encode()}
    data = repacked(checklist(), lambda parts: parts.update(drawing))
    assert additions(data) == [("text", "a", "", place, "")]


def test_a_compressed_figure_is_still_the_figure():
    def compress(parts):
        with Image.open(io.BytesIO(parts["xl/media/image1.png"])) as image:
            image.reduce(2).save(smaller := io.BytesIO(), "png")
        parts["xl/media/image1.png"] = smaller.getvalue()

    assert additions(repacked(checklist(), compress)) == []


def test_struck_text_is_no_part_of_an_answer():
    def strike(sheet):
        sheet["F35"] = CellRichText(TextBlock(InlineFont(strike=True), "ok"), " nok")
        sheet["F36"] = "ok"
        sheet["F36"].font = sheet["C36"].font = Font(strike=True)

    filled = read(edited(checklist(), strike))
    assert (filled.entries["s1_c2"], filled.entries["s1_c3"]) == (["nok"], [None])
    assert [row_of(addition) for addition in filled.additions] == [
        ("struck", "ok", "1", "F35", ""),
        ("struck", "Ein Ton erklingt", "1", "C36", ""),
        ("struck", "ok", "1", "F36", ""),
    ]


def test_threads_text_boxes_shapes_and_ink():
    def anchor(row, body):
        start = f"<xdr:from><xdr:col>7</xdr:col><xdr:row>{row}</xdr:row></xdr:from>"
        return f"<xdr:twoCellAnchor>{start}{body}</xdr:twoCellAnchor>"

    def note(sheet):
        sheet["F35"].comment = Comment("[Threaded comment] Late?", "tc")

    def add(parts):
        parts["xl/thread.xml"] = (
            b'<ThreadedComments><threadedComment ref="F35"><text>Late?</text></threadedComment>'
            b'<threadedComment ref="F35"><text>8 s</text></threadedComment></ThreadedComments>'
        )
        links = "xl/worksheets/_rels/sheet1.xml.rels"
        link = b'<Relationship Id="t" Type="x/threadedComment" Target="../thread.xml"/>'
        parts[links] = parts[links].replace(b"</Relationships>", link + b"</Relationships>")
        shapes = (
            anchor(26, "<xdr:sp><p><t>Too </t><t>fast</t></p><p><t>here</t></p></xdr:sp>")
            + anchor(34, '<xdr:cxnSp><xdr:cNvPr name="Arrow 1"/></xdr:cxnSp>')
            + anchor(48, "<Choice><xdr:contentPart/></Choice><Fallback><xdr:pic/></Fallback>")
        )
        parts["xl/drawings/drawing1.xml"] = f'<xdr:wsDr xmlns:xdr="x">{shapes}</xdr:wsDr>'.encode()

    assert additions(repacked(edited(checklist(), note), add)) == [
        ("comment", "Late?", "1", "F35", ""),
        ("comment", "8 s", "1", "F35", ""),
        ("text", "Too fast\nhere", "preconditions", "H27", ""),
        ("picture", "Arrow 1", "1", "H35", ""),
        ("ink", "", "postconditions", "H49", ""),
    ]


@pytest.mark.parametrize("has_wording", [True, False])
def test_other_sheets_go_to_every_touched_form(has_wording):
    def change(overview):
        book = overview.parent
        overview["K4"] = "repeat"
        if not has_wording:
            overview["J1"] = None
        book.worksheets[1]["F39"] = "ok"
        book.worksheets[2]["F60"] = "12:00"
        book.worksheets[3]["H39"] = "late"
        book.create_sheet("Notes")["B2"] = "Rain"

    forms = read_workbook(edited(all_checklists(), change), "a.xlsx", lambda _: None)
    shared = [("text", "repeat", "", "Übersicht!K4", ""), ("text", "Rain", "", "Notes!B2", "")]
    assert [[row_of(a) for a in form.additions] for form in forms] == [
        shared,
        [],
        [("text", "late", "1", "H39", ""), *shared],
    ]


def test_a_note_in_a_workbook_with_no_answers_is_a_doubt():
    forms = read_workbook(typed(all_checklists(), B4="nok"), "a.xlsx", lambda _: None)
    doubt = "no checklist is answered, but something was added at Übersicht!B4"
    assert [form.doubts for form in forms] == [[doubt], [], []]


@pytest.mark.parametrize("change", [lambda sheet: None, shuffle])
def test_a_release_1_form_may_have_another_header(change):
    form, style = form_and_style()
    other = replace(form, header=form.header[3:6], flows=(), mark="ENTWURF", author="B")
    for blank in (checklist(), write_xlsx(other, style)):
        filled = read(edited(RELEASE_1, change), blank)
        assert (filled.additions, filled.doubts, filled.handout) == ([], [], "")
        assert (filled.entries["s1"], filled.entries["rec_v"]) == (["ok"], ["38,5"])


def test_a_release_1_form_may_have_had_another_status():
    assert additions(typed(RELEASE_1, F1="ENTWURF", C12="Entwurf"), checklist()) == []
    assert additions(typed(RELEASE_1, F1="NOK", F12="late"), checklist()) == [
        ("text", "NOK", "", "F1", ""),
        ("text", "late", "", "F12", ""),
    ]


@pytest.mark.parametrize(
    ("cell", "was"),
    [
        ("C10", "Halt vor dem Signal"),
        ("C16", "Der Zug hält."),
        ("C71", "geprüft: DEMO.002.1 / 1 · erwähnt: SRS-7"),
    ],
)
def test_words_added_to_the_header_or_references_of_release_1(cell, was):
    found = additions(typed(RELEASE_1, **{cell: f"{was} Regen"}), checklist())
    assert found == [("text", f"{was} Regen", "", cell, was)]


def test_a_release_1_form_may_have_had_other_references_and_history():
    data = typed(RELEASE_1, C71="geprüft: A.1 / 2, B-2", C24="Schritt: 1", B15="Ort")
    assert additions(data, checklist()) == []


def test_with_no_blank_the_structure_alone_is_checked():
    assert (read(RELEASE_1).additions, read(RELEASE_1).doubts) == ([], [UNCOMPARED])
    assert additions(typed(RELEASE_1, C35="Mode SR", F32="nok", H39="late", C99="Rain")) == [
        ("text", "nok", "1", "F32", ""),
        ("text", "late", "1", "H39", ""),
        ("text", "Rain", "", "C99", ""),
    ]


def test_damaged_wording_is_not_trusted():
    assert read(typed(checklist(), E3="tcdsl_wording:0:AAAA")).doubts == [UNCOMPARED]
    with pytest.raises(ValueError, match="damaged"):
        unpack_wording(pack_wording(["a"])[:-4])


def shown(value, options=None, **look):
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True} | (options or {})) as book:
        cell = value if isinstance(value, tuple) else (value,)
        book.add_worksheet().write(0, 0, cell[0], book.add_format(look), *cell[1:])
    return read_shown_sheets(data.getvalue(), "a.xlsx")[0].rows[0][0].value


@pytest.mark.parametrize(
    ("value", "look", "expected"),
    [
        ("a\r\nb", {}, "a\nb"),
        ("_x000D_", {}, "_x000D_"),
        ("\u20115 Bal\u00adise", {}, "-5 Balise"),
        ("ü", {"font_name": "Wingdings"}, "✓"),
        ("\uf0fb x", {"font_name": "Wingdings"}, "✗ [Wingdings 120]"),
        ("P", {"font_name": "Wingdings 2"}, "✓"),
        (("=1+2", 3), {}, 3),
        (("=A2", "nok"), {}, "nok"),
        (("=A2", ""), {}, "=A2"),
        (("=1/0", "#DIV/0!"), {}, "#DIV/0!"),
        (True, {}, True),
        (1.26, {"num_format": "0.0"}, 1.26),
        (0.07, {"num_format": "0%"}, "7 %"),
        (12, {"num_format": "0000"}, "0012"),
        (33, {"num_format": '0 "m/s"'}, "33 m/s"),
        (-3, {"num_format": "0;[Red]\\-0"}, -3),
        (1500, {"num_format": "0.0,"}, 1.5),
        (0.5, {"num_format": "hh:mm"}, time(12)),
        (1430, {"num_format": "hh:mm"}, 1430),
        (9.15, {"num_format": "hh:mm"}, 9.15),
        (1.25, {"num_format": "[h]:mm"}, timedelta(hours=30)),
        (46090, {"num_format": "hh:mm"}, datetime(2026, 3, 9)),
        (120326, {"num_format": "dd.mm.yyyy"}, 120326),
    ],
)
def test_a_cell_reads_as_excel_shows_it(value, look, expected):
    assert shown(value, **look) == expected


def test_the_1904_date_system_and_iso_dates():
    day = datetime(2026, 3, 9)
    assert shown(day, {"date_1904": True}, num_format="dd.mm.yyyy") == day
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append([day, time(14, 30)])
    book.save(data := io.BytesIO())
    (sheet,) = read_shown_sheets(data.getvalue(), "a.xlsx")
    assert [cell.value for cell in sheet.rows[0].values()] == [day, time(14, 30)]


def test_the_codes_of_a_page_header_are_no_text():
    coded = 'mid&L&"Arial,Bold"&8 A && B&R&KFF0000&P of &N&G'
    assert margin_texts("h", coded) == {"h center": "mid", "h left": "A & B", "h right": "of"}


@pytest.mark.slow
def test_a_save_in_libreoffice_adds_nothing(tmp_path):
    files = {"one": checklist(), "all": all_checklists(), "old": RELEASE_1}
    for name, data in files.items():
        (tmp_path / f"{name}.xlsx").write_bytes(data)
    saved = convert([tmp_path / f"{name}.xlsx" for name in files], "xlsx", tmp_path / "saved")
    forms = [f for p in saved for f in read_workbook(p.read_bytes(), p.name, lambda _: checklist())]
    assert [(form.additions, form.doubts) for form in forms] == [([], [])] * 5
    assert [form.handout for form in forms] == [form_and_style()[0].handout] * 4 + [""]


@pytest.mark.parametrize("column", "DEF")
def test_a_moved_column_is_found_by_its_head(column):
    def answer(sheet):
        next(cell for cell in sheet["D"] if cell.value == "pre_c1").offset(0, 2).value = "nok"

    answered = edited(checklist(), answer)
    assert read(answered).entries["pre_c1"] == ["nok"]
    moved = edited(answered, lambda sheet: sheet.move_range(f"{column}1:{column}999", cols=20))
    assert (read(moved).entries, additions(moved)) == (read(answered).entries, additions(answered))


def test_a_damaged_identification_is_refused_in_plain_words():
    with pytest.raises(InputError, match="its hidden identification is damaged"):
        read(typed(checklist(), E1="x"))


@pytest.mark.parametrize(
    ("ending", "wanted"),
    [(".odt", ".docx"), (".DOC", ".docx"), (".ods", ".xlsx"), (".xls", ".xlsx")],
)
def test_another_office_format_gets_a_hint(ending, wanted):
    with pytest.raises(InputError) as raised:
        refuse_unknown_ending("a" + ending, ending)
    assert raised.value.diagnostics[0].hint == f"open it and save it as {wanted}"
