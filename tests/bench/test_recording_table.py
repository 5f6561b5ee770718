"""The cells of a recording, as they come out of a CSV file or a workbook."""

from datetime import datetime, time, timedelta

import pytest

from tcdsl.bench.recording_table import read_table
from tcdsl.model.diagnostic import InputError, Span, error
from tests.bench.test_recording_signals import workbook

HEADER = ["time", "level", "mode"]


def table(data):
    return list(read_table(data, "r", {}))


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_usual_separator_and_line_end(separator, line_end):
    text = line_end.join([separator.join(HEADER), separator.join("12S")])
    assert table(text.encode()) == [(1, HEADER), (2, ["1", "2", "S"])]


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        pytest.param("SEP=:\ntime:level:mode\n1:a;b", ["1", "a;b"], id="the declared one"),
        pytest.param("time,level,mode\n1,;;;;;;", ["1", ";;;;;;"], id="that of the header"),
        pytest.param('time, "level", "mode"\n1, ";;;;;"', ["1", ";;;;;"], id="after spaces"),
        pytest.param("time;level;mode\ntime,level,mode,x\n1,;;;;", ["1", ";;;;"], id="the widest"),
        pytest.param(",a;b,c", ["", "a;b", "c"], id="without a header, the commonest"),
        pytest.param("aXbXc;d", ["aXbXc", "d"], id="never a letter"),
    ],
)
def test_which_separator_is_taken(text, last_row):
    assert table(text.encode())[-1][1] == last_row


def test_a_cell_over_several_lines_keeps_the_numbers_of_the_later_ones():
    rows = table(b'time;level;mode\n1;"a\nb\nc" ;x\n2;y')
    assert rows[1:] == [(2, ["1", "a\nb\nc ", "x"]), (5, ["2", "y"])]


def test_a_quotation_mark_that_is_never_closed_is_told_at_its_own_line():
    message = "a quotation mark opens a cell here and is never closed"
    fault = error("file", Span("r", 2), message, "close or remove it")
    assert rows_and_fault(b'time;level;mode\n1;"a\n2;b\n3;c') == ([1], fault)


def rows_and_fault(data):
    rows = []
    with pytest.raises(InputError) as refusal:
        for line, _ in read_table(data, "r", {}):
            rows.append(line)
    (fault,) = refusal.value.diagnostics
    return rows, fault


@pytest.mark.parametrize(
    ("damaged", "message", "hint"),
    [
        (
            b'2;"a\n3;"b"\n',
            "a quotation mark opens a cell here that runs on into the following rows",
            "close or remove it",
        ),
        (
            b"#" * 60_000 + b"x" * 131_072,
            "this is not CSV: field larger than field limit (131072)",
            None,
        ),
    ],
    ids=["a stray quotation mark", "an endless cell"],
)
def test_the_rows_before_a_damaged_one_are_read(damaged, message, hint):
    fault = error("file", Span("r", 3), message, hint)
    assert rows_and_fault(b"time;level;mode\n1;2;FS\n" + damaged) == ([1, 2], fault)


@pytest.mark.parametrize(("row", "lines"), [("1;ä", [1, 2]), ('1;"ä', [1])])
def test_the_rows_before_bytes_that_are_no_text_are_read(row, lines):
    rows, fault = rows_and_fault(f"\ufefftime;level;mode\n{row}\n2;".encode() + b"\xff\n3;\n")
    assert (rows, fault.file, fault.line) == (lines, "r", 3)


def test_what_the_cells_of_a_workbook_say():
    cells = [
        ("FS", "FS"),
        (None, ""),
        (12.5, "12.5"),
        (10**15 - 1, "999999999999999"),
        (-(10**15), "-1.000000E+15"),
        (timedelta(hours=25, milliseconds=250), "90000.250"),
        (time(9, 5), "09:05:00"),
        (time(9, 5, 1, 499_000), "09:05:01.499"),
        (time(9, 5, 1, 750_000), "09:05:01.750"),
        (datetime(2026, 3, 2, 9, 5), "2026-03-02 09:05:00"),
        (datetime(2026, 3, 2, 9, 5, 1, 250_000), "2026-03-02 09:05:01.250"),
    ]
    values, texts = map(list, zip(*cells, strict=True))
    assert table(workbook([HEADER, [], values])) == [(1, HEADER), (3, texts)]


def test_every_row_is_read_of_the_sheet_whose_first_fifty_have_the_header():
    late, early = [["x"]] * 50 + [HEADER], [["x"]] * 49 + [HEADER, ["last"]]
    assert table(workbook(late, early))[-2:] == [(50, HEADER), (51, ["last"])]


def test_two_sheets_with_a_recording_are_refused():
    message = "the sheets `Sheet1`, `Sheet2` each hold a recording"
    fault = error("file", Span("r", 1), message, "put the rows on one sheet")
    assert rows_and_fault(workbook([HEADER], [HEADER])) == ([], fault)


def test_a_damaged_workbook_is_named():
    rows, fault = rows_and_fault(workbook([HEADER])[:100])
    assert (rows, fault.file) == ([], "r")
