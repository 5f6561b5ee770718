"""Which rows of a table are data, what their time is, and in which order they stand."""

import pytest

from tcdsl.bench.recording_columns import Headings
from tcdsl.bench.recording_rows import read_data_rows
from tcdsl.bench.recording_table import read_table
from tcdsl.model.diagnostic import InputError, Span, error

HEAD = "time;level;mode;speed\n"
SPLIT = "hour;minutes;seconds;tts;year;month;day;m_level;m_mode\n"
TOO_MANY = "the row has more cells than the header; is a decimal comma not in quotes?"
NEWEST_FIRST = "r: the newest row comes first, so the rows were read from the last one up"


def read(text):
    return read_data_rows(read_table(text.encode(), "r", {}), "r", {})


def lines(found):
    return [line for line, *_ in found.rows]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Zeit (UTC);x; Modus ;M_MODE [code]", "time;;;m_mode"),
        ("time;YEAR;HOUR;TTS;date", "time;;;;date"),
        ("YEAR;HOUR;TTS", "year;hour;tts"),
        ("NID_MESSAGE;NID_MESSAGE", "nid_message;message"),
        ("x;NID_MESSAGE;x;NID_MESSAGE;x", ";nid_message;;message;"),
        ("NID_MESSAGE;NID_MESSAGE;Nachricht", "nid_message;nid_message;message"),
        ("NID_MESSAGE;NID_MESSAGE;NID_MESSAGE", "nid_message;nid_message;nid_message"),
    ],
)
def test_the_names_of_the_columns(header, names):
    assert Headings({}).names(header.split(";")) == names.split(";")


def test_a_row_is_its_line_its_time_its_date_and_the_cells_that_are_read():
    found = read("An export\nx;Mode;date;time;Level\n-; FS ;1.3.26 ;\ufeff10:00;2\n;;;10:01")
    assert (found.header_line, found.names, found.headings) == (
        2,
        ["", "mode", "date", "time", "level"],
        {"mode": "Mode", "level": "Level"},
    )
    assert list(found.rows) == [(3, "10:00", "1.3.26", ("FS", "2")), (4, "10:01", "", ("", ""))]


@pytest.mark.parametrize(("more", "cells"), [("; ;", ("2", "FS", "3")), (";;5", TOO_MANY)])
def test_a_row_may_have_more_cells_only_if_they_are_empty(more, cells):
    assert list(read(f"{HEAD}1;2;FS;3{more}").rows) == [(2, "1", "", cells)]


@pytest.mark.parametrize(
    ("cells", "time", "day"),
    [
        ("9;5;0;;;;", "09:05:00", ""),
        ("23;59;59;0;26;3;2", "23:59:59.000", "2.3.26"),
        ("9;5;0;1;6;3;2", "09:05:00.050", "2.3.06"),
        ("9;5;0;19;2026;;", "09:05:00.950", "..2026"),
        ("9;5;0;;;3;", "09:05:00", ".3.00"),
        ("9;5;0;;;;2", "09:05:00", "2..00"),
        ("9;5;0;20;;;", "09:05:00 (TTS 20)", ""),
        ("24;5;0;1;;;", "24 5 0 (unknown)", ""),
        ("9;5;;;;;", "9 5 (unknown)", ""),
        (";5;0;;;;", "5 0 (unknown)", ""),
        ("24;x;0;;;;", "24 x 0 (unknown)", ""),
        ("X;5;0;;;;", "0X:05:00", ""),
        ("9;5;0X;;;;", "09:05:0X", ""),
    ],
)
def test_a_time_in_the_variables_of_subset_027(cells, time, day):
    assert list(read(f"{SPLIT}{cells};3;0").rows) == [(2, time, day, ("3", "0"))]


def test_a_split_time_needs_neither_ticks_nor_a_split_date():
    found = read("hour;minutes;seconds;year;date;level;mode\n9;5;0;26;2.3.26;2;FS")
    assert list(found.rows) == [(2, "09:05:00", "2.3.26", ("2", "FS"))]


def test_a_further_column_that_comes_twice_is_left_out():
    found = read("x;x;time;brake;brake;level;mode\n")
    assert (list(found.headings), found.warnings) == (
        ["level", "mode"],
        ["r: two columns are read as `brake`, so neither is used"],
    )


@pytest.mark.parametrize(("header", "name"), [(HEAD, "level"), (SPLIT, "tts")])
def test_a_needed_column_that_comes_twice_is_refused(header, name):
    with pytest.raises(InputError) as refusal:
        read(f"{name};{header}")
    message = f"two columns are read as `{name}`"
    assert refusal.value.diagnostics == (error("file", Span("r", 1), message, "remove one"),)


@pytest.mark.parametrize(
    ("header", "row", "is_data"),
    [
        ("time;level;mode;speed", "// 2;2;;50", False),
        ("time;level;mode;speed", "// 2;2;FS", True),
        ("time;level;mode;target", ";Total;;50", False),
        ("time;level;mode;speed", "7 rows", False),
        ("time;level;mode;speed", "7x;;?", True),
        ("time;level;mode;speed", "x7;;?", False),
        ("x;time;level;mode", "1,2,FS", True),
        ("x;time;level;mode", "a;10:", True),
        ("time;m_level;m_mode", "#2;3;0", True),
        ("time;m_level;m_mode", "//2;3;0", True),
        ("time;m_level;m_mode", "# note;3;", False),
        ("time;m_level;m_mode", "Total;30;70", False),
        ("date;time;level;mode", "Total;17", False),
    ],
)
def test_whether_a_row_without_a_time_is_data(header, row, is_data):
    found = read(f"{header}\n{row}")
    skipped = ["r: 1 row is no data and was skipped (line 2)"]
    assert (lines(found), found.warnings) == (([2], []) if is_data else ([], skipped))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (HEAD + "s;;;(km/h)\n1;2;FS\n\n;;\n", None),
        (HEAD + "1;2;FS\ns;;;km/h", "1 row is no data and was skipped (line 3)"),
        (HEAD + "s\n1;2;FS", "1 row is no data and was skipped (line 2)"),
        (HEAD + "# a;;;m/s\n1;2;FS", "1 row is no data and was skipped (line 2)"),
        (HEAD + HEAD + "1;2;FS", "1 row is no data and was skipped (line 2)"),
        ("time;level;mode\ns;-;-\n1;2;FS", "1 row is no data and was skipped (line 2)"),
        (HEAD + "\n1;2;FS\n\n2;2;FS", "2 rows are no data and were skipped (lines 2, 4)"),
        (HEAD + "#\n" * 5, "5 rows are no data and were skipped (lines 2, 3, 4, 5, 6)"),
    ],
    ids=range(8),
)
def test_all_that_is_skipped_is_told_but_the_units_and_the_blank_end(text, warning):
    assert read(text).warnings == ([f"r: {warning}"] if warning else [])


@pytest.mark.parametrize(
    ("row", "message", "hint"),
    [
        ("time;mode;level;speed", "this header has other columns", "split the file here"),
        ("time;level;mode;speed [mph]", "the speed is in `mph`", "export it in km/h"),
    ],
)
def test_a_second_header_that_differs_ends_the_rows(row, message, hint):
    found = read(f"{HEAD}1;2;FS\n{row}\n2;2;FS")
    assert (lines(found), found.fault.diagnostics) == (
        [2],
        (error("file", Span("r", 3), message, hint),),
    )


@pytest.mark.parametrize(
    ("times", "is_newest_first"),
    [
        (";2|;1", True),
        (";1,5|;1", True),
        (";1|;1", False),
        (";2|;2|;1", True),
        (";2|;1|;1,5", False),
        (";3|;2|;1|;5", True),
        (";1|;2|;1|;3|;2", False),
        (";2|;soon|;1", True),
        (";23:59|;00:01", False),
        (";12:00:00|;00:00:00", True),
        (";12:00:01|;00:00:00", False),
        (";23:59|;00:01|;00:00", False),
        ("2.3.26;23:00|2.3.26;01:00", True),
        ("3.3.26;10:00|2.3.26;11:00", True),
        ("2.3.26;10:00|;11:00", False),
        (";11:00|2.3.26;10:00", True),
    ],
)
def test_the_order_is_that_of_most_neighbours(times, is_newest_first):
    rows = times.split("|")
    found = read("date;time;level;mode\n" + "".join(f"{row};2;FS\n" for row in rows))
    assert lines(found) == sorted(range(2, 2 + len(rows)), reverse=is_newest_first)
    assert found.warnings == ([NEWEST_FIRST] if is_newest_first else [])


def test_only_the_first_thousand_rows_tell_the_order():
    seconds = [*range(1000), *range(2000, 0, -1)]
    assert read(HEAD + "".join(f"{second};2;FS\n" for second in seconds)).warnings == []


def test_the_header_is_among_the_first_fifty_rows_that_are_not_blank():
    assert read("x\n\n" * 49 + HEAD).header_line == 99
    with pytest.raises(InputError, match="no row has the columns"):
        read("x\n" * 50 + HEAD)


def test_a_fault_under_the_newest_rows_refuses_all_of_them():
    with pytest.raises(InputError) as refusal:
        read(f'{HEAD}3;2;FS\n2;2;FS\n1;"2')
    assert refusal.value.diagnostics[0].line == 4
