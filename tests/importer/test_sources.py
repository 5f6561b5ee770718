"""Each format gives the rows and cells that a reader sees."""

import io
import zlib
from datetime import datetime

import pytest
import typst
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tcdsl.importer.sources.cells import text_of
from tcdsl.importer.sources.pdf import read_pdf
from tcdsl.importer.sources.spreadsheet import read_csv, read_excel
from tcdsl.importer.sources.word import read_word
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import BOTH, TABLE, found, pdf
from tests.support.word_sources import document, heading, paragraph, run, table


def texts(sheet):
    return [[text_of(cell) for cell in row.cells] for row in sheet.rows]


def saved(workbook):
    workbook.save(buffer := io.BytesIO())
    return read_excel(buffer.getvalue(), "a.xlsx")


def test_a_sheet_is_a_table_under_its_name():
    workbook = Workbook()
    page = workbook.active
    page.title = "Doors"
    for row in (
        ["Cab", None, "Side"],
        [7, "Open\nClose", datetime(2025, 4, 3)],
        [None, "Lock", "x"],
    ):
        page.append(row)
    page.merge_cells("A1:B1")
    page.merge_cells("A2:A3")
    page["A2"].number_format, page["C2"].number_format = "000", "d\\.m"
    sheet = saved(workbook)
    assert texts(sheet) == [
        ["Doors"],
        ["Cab", "Side"],
        ["007", "Open Close", "3.4"],
        ["", "Lock", "x"],
    ]
    assert [(row.heading, row.table, row.lefts, row.spanned) for row in sheet.rows] == [
        (1, None, [], []),
        (None, 1, [0, 2], []),
        (None, 1, [0, 1, 2], []),
        (None, 1, [0, 1, 2], [0]),
    ]
    assert (len(sheet.rows[2].cells[1]), sheet.rows[2].place) == (2, "sheet Doors, row 2")


def test_what_a_sheet_does_not_show_is_an_aside():
    workbook = Workbook()
    workbook.active.append(["Open", "Slam"])
    workbook.active["A1"].comment = Comment("Gently", "")
    workbook.active["B1"].font = Font(strike=True)
    hidden = workbook.create_sheet("Old")
    hidden.append(["Kick"])
    hidden.sheet_state = "hidden"
    sheet = saved(workbook)
    assert (texts(sheet)[1:], sheet.rows[1].asides, sheet.asides) == (
        [["Open", ""]],
        [("struck out", "Slam"), ("a comment", "Gently")],
        [("from the hidden sheet Old", "Kick")],
    )


def test_a_cell_of_a_csv_file_may_have_lines_or_html():
    source = 'Nr;Tür;Soll\r\n1;"auf\r\nzu";<p>a</p><p>b</p>\r\n2;zu\r\n'
    sheet = read_csv(source.encode("cp1252"), "a.csv")
    assert [[[line.text for line in cell] for cell in row.cells] for row in sheet.rows] == [
        [["Nr"], ["Tür"], ["Soll"]],
        [["1"], ["auf", "zu"], ["a", "b"]],
        [["2"], ["zu"], []],
    ]


def test_word_tells_its_tables_and_headings():
    blocks = heading("Doors"), table(("a", "b")), paragraph("c"), table(("d", "e"))
    rows = read_word(document(*blocks), "a.docx").rows
    assert [(row.heading, row.table) for row in rows] == [
        (2, None),
        (None, 1),
        (None, None),
        (None, 2),
    ]


def test_a_list_of_word_2003_shows_its_choice():
    choices = '<w:result w:val="1"/><w:listEntry w:val="SR"/><w:listEntry w:val="SH"/>'
    field = (
        f'<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:ddList>{choices}</w:ddList>'
        "</w:ffData></w:fldChar></w:r><w:r><w:instrText>FORMDROPDOWN</w:instrText></w:r>"
        '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
    )
    source = document(paragraph(run("Mode ") + field + run(" is shown")))
    assert texts(read_word(source, "a.docx")) == [["Mode SH is shown"]]


def test_automatic_numbers_are_read_as_word_shows_them():
    levels = "".join(
        f'<w:lvl w:ilvl="{depth}"><w:numFmt w:val="{format}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for depth, format, text in ((0, "decimalZero", "TC-%1"), (1, "lowerRoman", "%1.%2"))
    )
    again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    numbering = f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>' + "".join(
        f'<w:num w:numId="{id}"><w:abstractNumId w:val="0"/>{override}</w:num>'
        for id, override in ((1, ""), (2, ""), (3, again))
    )
    blocks = (
        paragraph("x", f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{id}"/></w:numPr>')
        for id, depth in ((1, 0), (1, 1), (1, 1), (2, 0), (2, 1), (3, 0))
    )
    sheet = read_word(document(*blocks, numbering=numbering), "a.docx")
    numbers = [text.removesuffix(" x") for (text,) in texts(sheet)]
    assert numbers == ["TC-01", "01.i", "01.ii", "TC-02", "02.i", "TC-01"]


def printed(markup):
    return read_pdf(typst.compile(markup.encode()), "a.pdf")


ROWS = [
    ["No.", "Action", "Expected"],
    ["1", "Open the left door and keep it open for a whole minute", "A lamp is lit"],
    ["2", "Close it", "The lamp goes out once the door is locked again"],
    ["3", "Drive off", "No alarm"],
]
CELLS = ",".join(f'"{text}"' for row in ROWS for text in row)


@pytest.mark.parametrize(
    "look",
    [
        "stroke: 0.5pt",
        "stroke: (y: 0.5pt)",
        "stroke: (_, y) => if y == 0 {(y: 0.5pt)}",
        "stroke: (_, y) => if y == 0 {(y: 0.5pt)} else if y == 3 {(bottom: 0.5pt)}",
        "stroke: none, fill: (_, y) => if calc.even(y) {silver}",
        "stroke: none",
    ],
)
def test_a_pdf_table_with_few_rules_or_none(look):
    sheet = printed(f"= Doors\n#table(columns: (2cm, 5cm, 5cm), {look}, {CELLS})\nThat is all.")
    assert texts(sheet) == [["Doors"], *ROWS, ["That is all."]]
    assert [(row.heading, row.table) for row in sheet.rows] == [
        (1, None),
        *[(None, 1)] * 4,
        (None, None),
    ]


def test_a_pdf_table_runs_on_under_a_running_header():
    page = "#set page(margin: 3cm, header: [Depot rules], footer: context counter(page).display())"
    sheet = printed(f"{page}\n#table(columns: (2cm, 5cm), ..range(120).map(str))")
    assert {(row.table, row.place) for row in sheet.rows} == {(1, "page 1"), (1, "page 2")}
    assert sheet.margins == ["Depot rules", "1", "Depot rules", "2"]


def test_a_subheading_that_repeats_near_the_top_of_pages_is_no_header():
    pages = "#pagebreak()".join(f"{part} \\ Usual course\n" for part in ("Doors", "Horn", "Lamps"))
    sheet = printed(f"#set page(margin: 2.4cm, header: [Depot rules])\n{pages}")
    lines = [text for (text,) in texts(sheet)]
    assert lines == ["Doors", "Usual course", "Horn", "Usual course", "Lamps", "Usual course"]
    assert sheet.margins == ["Depot rules"] * 3


def test_the_first_line_of_a_page_is_no_header_and_a_list_is_no_table():
    sheet = printed("#set enum(body-indent: 2em)\nDoors\n+ Open\n+ Close\n+ Lock")
    assert ([row.table for row in sheet.rows], sheet.margins) == ([None] * 4, [])


def test_two_strokes_are_no_table():
    strokes = (f"#place(dx: {x}cm, dy: {x}cm, line(length: 2cm, angle: 90deg))" for x in (2, 8))
    assert texts(printed("Two poles" + "".join(strokes))) == [["Two poles"]]


def test_the_pictures_of_a_pdf_have_a_limit_of_their_own(monkeypatch):
    data, name = pdf(TABLE)
    picture = b"\n99 0 obj\n<</Subtype /Image>>\nstream\n%b\nendstream" % zlib.compress(
        bytes(2**20)
    )
    source = (data.replace(b"\n", picture * 3 + b"\n", 1), name)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2 * limits.MB)
    assert list(found(source).values()) == [BOTH]
    monkeypatch.setattr(limits, "PDF_PICTURE_BYTES", 2 * limits.MB)
    with pytest.raises(InputError, match="unpacked, the file is larger than 2 MB"):
        found(source)
