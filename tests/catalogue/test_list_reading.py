"""Lists as they are really kept: what is read, what is left out, and what gets a warning."""

import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tcdsl.catalogue.excel_numbers import format_number
from tcdsl.catalogue.excel_rows import stream_sheets
from tests.support.catalogues import HEAD, STEP, loaded, problems
from tests.support.documents import squeeze, text_of

HEADER = ["ID", "Text"]


def files_of(name, content, options="", line=""):
    settings = f'requirements = [{{ file = "{name}"{options} }}]'
    return {"tcdsl.toml": settings, name: content, "t.tc": HEAD + STEP + line}


def read(name, content, options=""):
    catalogue = loaded(files_of(name, content, options))
    return (
        {id: requirement.text for id, requirement in catalogue.requirements.items()},
        [left_out.reason for own in catalogue.lists for left_out in own.left_out],
        [problem.span.line for problem in catalogue.problems],
    )


def workbook(change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def reqif(*objects):
    """The attributes have no LONG-NAME, so their IDENTIFIER names them."""
    text = '<REQ-IF><ENUM-VALUE IDENTIFIER="e" LONG-NAME="Heading"/>'
    for values in objects:
        text += "<SPEC-OBJECT><VALUES>"
        for name, value in values.items():
            stated = (
                "<VALUES><R>e</R></VALUES>" if name == "kind" else f"<THE-VALUE>{value}</THE-VALUE>"
            )
            text += f"<V><DEFINITION><R>{name}</R></DEFINITION>{stated}</V>"
        text += "</VALUES></SPEC-OBJECT>"
    return text + "</REQ-IF>"


@pytest.mark.parametrize(
    ("markup", "shown"),
    [
        ("Up to <del>80</del><ins>60</ins> km/h", "Up to 60 km/h"),
        ('Is <span style="text-decoration: line-through">never</span> on', "Is on"),
        ("10<sup>-7</sup>, v<sub>1</sub>, V<sub>max</sub>", "10⁻⁷, v₁, V_(max)"),
        ("a\n b<br/>c<ol><li><p>d</p></li><li>e</li></ol>", "a b\nc\n1. d\n2. e"),
        ("<table><tr><td>1</td><td/><td>2</td></tr><tr><td>3</td></tr></table>", "1 | | 2\n3"),
        ('See <object data="f.png"/>', "See [f.png]"),
    ],
)
def test_xhtml(markup, shown):
    assert read("l.reqif", reqif({"id": "A-1", "text": markup}))[0] == {"A-1": shown}


@pytest.mark.parametrize("row", ['="";=""', "\0;\0"])
def test_a_csv_row_whose_cells_show_nothing_is_an_empty_row(row):
    assert read("l.csv", f"ID;Text\n{row}\nA-1;Stops\n") == ({"A-1": "Stops"}, [], [])


def test_reqif_headings_and_deleted_objects():
    content = reqif(
        {"key": "A-1", "words": "Doors", "kind": ""},
        {"key": "A-2", "words": "Gone.", "ReqIF.ForeignDeleted": "true"},
        {"key": "A-3", "words": "Stays.", "ReqIF.ForeignDeleted": "false"},
        {"key": "A-4", "ReqIF.ChapterName": "Brakes"},
    )
    found = read("l.reqif", content, ', id = "key", text = "words"')
    assert found == ({"A-3": "Stays."}, ["heading", "deleted", "heading"], [])


@pytest.mark.parametrize(
    ("content", "left_out", "warned"),
    [
        ("Nr.;Anforderung\nA-1;It stops in 9 s.", [], []),
        ("Nr.;Anforderung;Text\n1;A-1;It stops in 9 s.", [], []),
        ("ID;Object Heading;Text\nA-0;Doors;\nA-1;;It stops in 9 s.", ["heading"], []),
        ("ID;Text\n4.1 Doors;\nA-1;It stops in 9 s.", ["heading"], []),
        ("ID;Text\n4.1;Doors\nA-1;It stops in 9 s.", ["heading"], [2]),
        ("ID;Text\nA-0;4.1 Doors\nA-1;It stops in 9 s.", ["heading"], [2]),
        ("ID;Typ;Text\nA-0;Überschrift;Doors\nA-1;;It stops in 9 s.", ["heading"], []),
        ("ID;Text;Status\nA-0;Old.;gelöscht\nA-1;It stops in 9 s.;", ["deleted"], []),
        ("ID;Text\nA-0;(entfällt)\nA-1;It stops in 9 s.", ["deleted"], []),
        ("ID;Text\nA-1;It stops in 9 s.\nNr;Datum\n1;1.2.2026", ["change-log"] * 2, [3]),
        ("Nr;Datum;Text\n1;1.2.;New\nID;Text\nA-1;It stops in 9 s.", ["above-header"] * 2, []),
    ],
)
def test_csv(content, left_out, warned):
    assert read("l.csv", content) == ({"A-1": "It stops in 9 s."}, left_out, warned)


def test_an_empty_column_of_texts_gets_a_warning():
    assert read("l.csv", "ID;Text\nA-1;\nA-2;") == ({"A-1": "", "A-2": ""}, [], [1])


@pytest.mark.parametrize("end", ['a "b" c', 'a 5"'])
def test_a_stray_quote_is_reported_where_it_opens(end):
    assert read("l.csv", f'ID;Text\nA-1;"Open\nA-2;{end}\n')[2] == [2]


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (7, '"A-"000', "A-007"),
        (4.1, "0.00", "4.10"),
        (2.675, "0.00", "2.68"),
        (12003, r'"AB."000\.000', "AB.012.003"),
        (1234.5, '#,##0.0" m"', "1,234.5 m"),
        (-3, "0;[Red](0)", "(3)"),
        (0.25, "0%", "25%"),
        (5, '"R"General', "R5"),
        (1e-9, "0.0E+00", None),
    ],
)
def test_number_formats(number, code, shown):
    assert format_number(number, code) == shown


def test_cells_as_excel_shows_them():
    def change(book):
        sheet = book["L"]
        sheet["A2"].number_format = '"A-"000'
        sheet["A3"].font = sheet["B3"].font = Font(strike=True)
        sheet.merge_cells("A4:A5")
        sheet.row_dimensions[6].hidden = True

    struck = TextBlock(InlineFont(strike=True), "80")
    raised = TextBlock(InlineFont(vertAlign="superscript"), "2")
    rows = [HEADER, [1, CellRichText("To ", struck, "60 m", raised)], ["A-2", "Old."]]
    rows += [["A-3", "One."], [None, "Two."], ["A-4", "a_x000D_b"]]
    assert read("l.xlsx", workbook(change, L=rows)) == (
        {"A-001": "To 60 m²", "A-3": "One.\nTwo.", "A-4": "a\nb"},
        ["struck", "deleted"],
        [6],
    )


def test_sheets_that_are_no_list():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    log = [["Nr.", "Datum", "Beschreibung"], [1, "1.2.2026", "New"]]
    data = workbook(hide, L=[HEADER, ["A-1", "a"]], Old=[HEADER, ["A-2", "b"]], Verlauf=log)
    assert read("l.xlsx", data) == ({"A-1": "a"}, ["hidden-sheet", "change-log"], [1, 1])
    assert problems(files_of("l.xlsx", data))[0].message.startswith("sheet `Old`, row 1: ")
    assert read("l.xlsx", data, ', sheets = ["Old"]') == ({"A-2": "b"}, ["other-sheet"] * 2, [])


def test_rows_are_streamed_with_their_numbers():
    (sheet,) = stream_sheets(workbook(L=[[], *([n, None, 0.5] for n in range(3000))]), "a.xlsx")
    rows = [(row.line, row.cells[0].value, row.cells[2].value) for row in sheet.rows]
    assert rows == [(n + 2, n, 0.5) for n in range(3000)]


@pytest.mark.parametrize("typed", ["SRS\u20117", "SRS\u20137", "SRS \u2013 7", "SRS\u22127"])
def test_another_dash_is_no_link_but_gets_a_fix(typed):
    (found,) = problems(files_of("l.csv", "ID;Text\nSRS-7;a", line=f"    - Stops ({typed})\n"))
    assert (found.code, found.hint) == ("reference-typo", "did you mean `SRS-7`?")


@pytest.mark.parametrize(
    ("words", "count"), [("Release 4.1.2 runs", 1), ("Stops (4.1.2)", 0), ("Stops, see 4.1.2", 0)]
)
def test_a_section_number_in_prose(words, count):
    found = problems(files_of("l.csv", "ID;Text\n4.1.2;a", line=f"    - {words}\n"))
    assert [problem.code for problem in found] == ["number-as-reference"] * count


def test_the_matrix_says_what_was_read_and_left_out(built):
    trace = built(files_of("l.csv", "ID;Text\n4.1 Doors;\nA-1;a"), "trace") / "trace"
    book = openpyxl.load_workbook(trace / "matrix.xlsx")
    assert list(book["Requirement lists"].values)[-1] == ("l.csv", "1", "Heading: 1")
    assert list(book["Left out"].values)[-1][2:] == ("2", "Heading", "4.1 Doors")
    assert "Heading4.1Doors" in squeeze(text_of(trace / "matrix.pdf"))


STOPS = {"A-1": "It stops."}


@pytest.mark.parametrize(
    "head", ["Anf.-ID", "Anf.-Nr.", "Req. No.", "REQ_ID", "ID der Anforderung", "LH-ID", "ID-Nr."]
)
def test_a_compound_head_goes_before_the_running_number(head):
    assert read("l.csv", f"Lfd. Nr.;{head};Text\n1;A-1;It stops.") == (STOPS, [], [])


@pytest.mark.parametrize(
    ("content", "options", "id", "warned"),
    [
        ("Nr.;Kunden-ID;Text\n1;A-1;", "", "A-1", [1]),
        ("Nr.,SRS-ID,Text\n1,A-1,", "", "A-1", [1]),
        ("KundenID;Text\nA-1;", "", "A-1", [1]),
        ("Nr.;SRS-ID;Text\nA-1;S-9;", "", "A-1", []),
        ("Nr.;Testfall-ID;Text\n1;T-1;", "", "1", [1]),
        ("Nr.;Kürzel;Text\n1;A-1;", "", "1", [1]),
        ("ID;Absatz;Text\n1;3.1.2;", "", "1", [1]),
        ("Nr.;Kürzel;Text\n1;A-1;", ', id = "Nr."', "1", []),
        ("Nr.;Stand;Fassung;Text\n1;01.03.2026;V1.2;", "", "1", []),
    ],
)
def test_a_guessed_column_of_ids_gets_a_warning(content, options, id, warned):
    assert read("l.csv", content + "It stops.", options) == ({id: "It stops."}, [], warned)


@pytest.mark.parametrize(
    "row", ["Summe;19", "Gesamt:;19 Stück", "Total 19;", "19;Anforderungen gesamt", "Anzahl;19"]
)
def test_a_total_is_no_requirement(row):
    assert read("l.csv", f"ID;Text\nA-1;It stops.\n{row}") == (STOPS, ["no-id"], [3])


def test_a_word_among_numbered_ids_gets_a_warning():
    found = read("l.csv", "ID;Text\nA-1;It stops.\nLegende;Rot ist neu.")
    assert found == (STOPS | {"Legende": "Rot ist neu."}, [], [3])


@pytest.mark.parametrize(
    ("cells", "is_counted", "warned"),
    [
        ("Entfällt (siehe A-1)", False, [3]),
        ("Deleted - see A-1", False, [3]),
        ("Gestrichen, da doppelt", False, [3]),
        ("Ersatzlos gestrichen", False, []),
        ("Er hält.;gestrichen (CR 12)", False, [3]),
        ("Er hält.;entfällt ab 2.0", True, [3]),
        ("Entfällt, wenn kein RBC antwortet.", True, [3]),
        ("Entfällt in Level 1", True, [3]),
        ("Er hält. (entfällt)", True, [3]),
        ("Ersetzt durch A-1", True, [3]),
        ("Entfällt die Verbindung, bremst der Zug.", True, []),
        ("Deleted messages are logged.", True, []),
        ("Er hält.;nicht gelöscht", True, []),
    ],
)
def test_a_deletion_with_more_words(cells, is_counted, warned):
    found, left_out, lines = read("l.csv", f"ID;Text;Status\nA-1;It stops.\nA-2;{cells}")
    assert ("A-2" in found, lines) == (is_counted, warned)
    assert left_out == ([] if is_counted else ["deleted"])


@pytest.mark.parametrize("typed", ["A\u20132", "A \u2013 2", "A\u22122", "A\u20142"])
def test_a_dash_among_hyphens_is_read_as_one(typed):
    found = read("l.csv", f"ID;Text\nA-1;It stops.\n{typed};It goes.")
    assert found == (STOPS | {"A-2": "It goes."}, [], [3])


def test_a_list_with_dashes_throughout_keeps_them_and_gets_one_warning():
    found = read("l.csv", "ID;Text\nA\u20131;a\nA\u20132;b")
    assert found == ({"A\u20131": "a", "A\u20132": "b"}, [], [2])


@pytest.mark.parametrize(
    ("name", "id", "is_warned"),
    [("Offene Punkte", "A-9", True), ("Mehr", "OP-1", True), ("Mehr", "A-9", False)],
)
def test_a_further_sheet_that_is_unlike_the_list(name, id, is_warned):
    data = workbook(**{name: [HEADER, [id, "c"]]}, L=[HEADER, ["A-1", "a"], ["A-2", "b"]])
    assert list(read("l.xlsx", data)[0]) == [id, "A-1", "A-2"]
    places = [problem.message.split(":")[0] for problem in problems(files_of("l.xlsx", data))]
    assert places == ([f"sheet `{name}`, row 1"] if is_warned else [])
    assert read("l.xlsx", data, f', sheets = ["L", "{name}"]')[2] == []


@pytest.mark.parametrize(
    ("row", "warned"),
    [
        (["N-1", "It goes."], [1]),
        (["N1", "It goes."], [1]),
        (["3.1.2", "It goes."], [1]),
        ([7, "It shall go."], [1]),
        (["V1.0", "First issue"], []),
        (["01.03.2026", "First issue"], []),
        (["Lastenheft-Nr.", 4711], []),
    ],
)
def test_a_sheet_without_a_header(row, warned):
    data = workbook(L=[HEADER, ["A-1", "It stops."]], More=[row])
    assert read("l.xlsx", data) == (STOPS, ["other-sheet"], warned)


def test_a_short_id_above_the_header_gets_a_warning():
    assert read("l.csv", "N-1;It goes.\nID;Text\nA-1;It stops.") == (STOPS, ["above-header"], [1])


@pytest.mark.parametrize(("id", "text"), [("A-2", "Die ID erscheint."), ("ID-2", "Er hält.")])
def test_a_row_that_speaks_of_an_id_is_no_header(id, text):
    content = f"ID;Typ;Text\n{id};Anforderung;{text}\nA-1;Anforderung;It stops."
    assert read("l.csv", content) == (STOPS | {id: text}, [], [])
