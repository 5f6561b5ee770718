import openpyxl

from tests.support.catalogues import HEAD, STEP
from tests.support.documents import convert, pdf_pages, squeeze
from tests.support.filling import fill_xlsx

TRIP = "xlsx/DEMO_trip_v1.0.xlsx"


def test_the_sheet_is_set_up_for_the_field(built_specs):
    sheet = openpyxl.load_workbook(built_specs / TRIP).active
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A6", "$5:$5")
    assert (sheet.protection.sheet, sheet.protection.password) == (True, None)
    unlocked = [cell for row in sheet for cell in row if not cell.protection.locked]
    assert all(cell.column_letter == "F" and sheet.cell(cell.row, 4).value for cell in unlocked)
    lists = {
        sheet.cell(cell.row, 4).value: rule.formula1
        for rule in sheet.data_validations.dataValidation
        for cell in unlocked
        if cell.coordinate in rule.sqref
    }
    assert lists["s1"] == '"ok,nok,not performed"'
    assert (lists["s1_c1"], lists["s3_o1"], lists["result"]) == (
        '"ok,nok"',
        '"seen,not seen"',
        '"ok,okmB,nok"',
    )
    coloured = {rule.formula[0] for area in sheet.conditional_formatting for rule in area.rules}
    assert coloured >= {'"ok"', '"okmB"', '"nok"'}


def test_a_drop_down_refuses_nothing_and_no_sorting_is_offered(built_specs):
    sheet = openpyxl.load_workbook(built_specs / TRIP).active
    rules = sheet.data_validations.dataValidation
    assert {bool(rule.showErrorMessage) for rule in rules} == {False}
    # In the file, true means forbidden.
    assert (sheet.protection.sort, sheet.protection.autoFilter) == (True, False)


def test_progress_and_overview_follow_the_answers(built_specs, tmp_path):
    answers = {"s1": "ok", "s2": "nok", "s1_c1": "ok", "result": "nok"}
    filled = fill_xlsx(
        built_specs / "xlsx/all/checklist.xlsx", tmp_path / "f.xlsx", answers, "DEMO_trip"
    )
    workbook = openpyxl.load_workbook(
        convert([filled], "xlsx", tmp_path / "saved")[0], data_only=True
    )
    assert len(workbook.sheetnames) == 7
    assert squeeze(workbook["DEMO_trip"]["C2"].value) == "ok:1·nok:1·notperformed:0·open:1"
    (row,) = [row for row in workbook.worksheets[0].values if row[0] == "DEMO_trip"]
    assert row[4:] == (3, 1, 1, 0, 1, "nok")


def test_rows_are_tall_enough_for_their_text(built, tmp_path):
    items = "".join(f"    - {'Wiederholung ' * 9 * n}end{n}\n" for n in range(1, 8))
    path = built(f"{HEAD}step 1\n  check DMI\n{items}", "xlsx") / "xlsx/T_v1.0.xlsx"
    # LibreOffice prints no line that lies below its row.
    text = squeeze("".join(pdf_pages(convert([path], "pdf", tmp_path)[0])))
    assert [n for n in range(1, 8) if f"end{n}" not in text] == []


def test_long_ids_get_distinct_sheet_names_and_numbers_stay_text(built):
    stem = "testcase " + "x" * 40
    body = (HEAD + STEP).replace("1.0", "1.10").replace("step 1", "step 3.1")
    files = {f"{n}.tc": body.replace("testcase T", stem.replace("x", n, 1)) for n in "ab"}
    workbook = openpyxl.load_workbook(built(files, "xlsx") / "xlsx/all/checklist.xlsx")
    assert len(workbook.sheetnames) == 3
    assert max(map(len, workbook.sheetnames)) <= 31
    assert {"3.1", "1.10"} <= {value for row in workbook.worksheets[1].values for value in row}
