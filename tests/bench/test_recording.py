from datetime import date, datetime, time

import pytest

from tcdsl.bench.recording import Recording, Sample, read_recording
from tcdsl.model.diagnostic import InputError, Span, error

HEAD = "time;level;mode;speed\n"
CODES = "time;M_LEVEL;M_MODE\n"


def read(text, **mapping):
    return read_recording(text.encode(), "r.csv", mapping)


def at_times(times):
    return read(HEAD + "".join(f"{cell};2;FS\n" for cell in times))


@pytest.mark.parametrize(
    ("header", "mapping"),
    [
        ("time;level;mode;speed;step;text", {}),
        ("Zeit [s];LEVEL;Betriebsart;Geschwindigkeit (km/h);Schritt;Text", {}),
        (
            "t;L;M;v [ KMH ];step;text;speed",
            {"time": "T", "level": "L", "mode": "m", "speed": "v [x]"},
        ),
        ("time;level;mode;speed;step;text;other;other", {}),
    ],
)
def test_the_columns_are_found_by_their_headings(header, mapping):
    recording = read(f"An export\n{header}\n1;2;FS;3;4;five\n2;;\n", **mapping)
    samples = [
        Sample(3, "1", "2", "FS", 3, "4", "five", seconds=1),
        Sample(4, "2", "2", "FS", None, "", "", seconds=2),
    ]
    assert recording == Recording("r.csv", samples)


def test_only_time_level_and_mode_are_needed():
    recording = read("time;M_LEVEL;M_MODE\n1;3;0", level="M_LEVEL", mode="M_MODE")
    assert recording.samples == [Sample(2, "1", "2", "FS", None, "", "", seconds=1)]


@pytest.mark.parametrize(
    ("text", "states"),
    [
        (
            HEAD + "1;L2;fs\n2;1,0;\n3;;SR\n4;-;",
            [("2", "FS"), ("1", "FS"), ("1", "SR"), (None, "SR")],
        ),
        (HEAD + "1;;\n2;NTC PZB 90;SN", [(None, None), ("NTC PZB 90", "SN")]),
        (
            CODES + "1;0;0\n2;4.0;15,0\n3;;\n4;-;",
            [("0", "FS"), ("3", "PS"), ("3", "PS"), (None, "PS")],
        ),
        (
            CODES + "1;;12\n2;3;12\n3;1;12\n4;1;13",
            [(None, "LS"), ("2", "LS"), ("NTC", "SE"), ("NTC", "SN")],
        ),
        ("time;level;M_MODE\n1;STM PZB;12", [("STM PZB", "SE")]),
    ],
    ids=range(5),
)
def test_levels_and_modes_are_read_and_carried_on(text, states):
    assert [(sample.level, sample.mode) for sample in read(text).samples] == states


@pytest.mark.parametrize(
    ("cell", "speed"), [("1,5", 1.5), ("1.6E+02", 160), ("40 KM/H", 40), ("-", None), ("", None)]
)
def test_a_speed(cell, speed):
    assert read(f"{HEAD}1;2;FS;{cell}").samples[0].speed == speed


def feb(*day_and_time):
    return datetime(2021, 2, *day_and_time)


@pytest.mark.parametrize(
    ("times", "moments"),
    [
        (["0", "0", "0,5", "1e3"], [None] * 4),
        (
            ["3723", "1:02:03", "3723", "1:03", "3780"],
            [None, time(1, 2, 3), None, time(1, 3), None],
        ),
        (
            ["23:59:59", "00:00:01", "13:00", "00:59:59"],
            [time(23, 59, 59), time(0, 0, 1), time(13), time(0, 59, 59)],
        ),
        (
            ["25.02.2021 10:15:30", "10:16", "26.02.21 09:00"],
            [feb(25, 10, 15, 30), feb(25, 10, 16), feb(26, 9)],
        ),
        (
            ["2021-02-25T23:59:00Z", "00:01", "2021-02-26 00:01"],
            [feb(25, 23, 59), feb(26, 0, 1), feb(26, 0, 1)],
        ),
    ],
)
def test_times_that_run_forwards(times, moments):
    samples = at_times(times).samples
    assert ([s.time for s in samples], [s.moment for s in samples]) == (times, moments)


@pytest.mark.parametrize(
    ("heading", "mapping"), [("Datum", {}), ("Date", {}), ("Tag", {"date": "Tag"})]
)
@pytest.mark.parametrize(
    ("rows", "moments"),
    [
        (["25.02.2021;23:00", ";01:00"], [feb(25, 23), feb(26, 1)]),
        (["2021-02-25 00:00:00;10:00", "26.02.21;09:00"], [feb(25, 10), feb(26, 9)]),
        (["25.02.2021;5", ";6"], [date(2021, 2, 25)] * 2),
        (["Thursday;25.02.2021 10:00"], [feb(25, 10)]),
    ],
)
def test_a_date_in_a_column_of_its_own(heading, mapping, rows, moments):
    text = f"{heading};time;level;mode\n" + "".join(f"{row};2;FS\n" for row in rows)
    assert [sample.moment for sample in read(text, **mapping).samples] == moments


@pytest.mark.parametrize("units", ["s;;;km/h", "[hh:mm:ss];[-];-;[km/h]", "s;;;-", "s;;;;;UTF-8"])
def test_a_row_of_units_is_skipped(units):
    recording = read(f"time;level;mode;speed;step;text\n{units}\n1;2;FS;3")
    assert recording.samples == [Sample(3, "1", "2", "FS", 3, "", "", seconds=1)]


@pytest.mark.parametrize("row", ["s;NTC", "s;;TR", "s;;;5", "s;;;;start", "s;;;;end", "s;;;;3"])
def test_no_other_row_is_taken_for_units(row):
    with pytest.raises(InputError) as refusal:
        read(f"time;level;mode;speed;step\n{row}\n9;2;FS")
    assert refusal.value.diagnostics[0].message.startswith("`s` is not a time")


@pytest.mark.parametrize(
    "after", ["6;2;TR", "1;2;FS\n2;2;FS", "?;?;?;?;?", '6;2;"FS', "6;2;FS;end"]
)
def test_rows_after_the_marked_end_are_not_read(after):
    recording = read(f"time;level;mode;step\n5;2;FS;Ende\n{after}")
    assert recording.samples == [Sample(2, "5", "2", "FS", None, "Ende", "", seconds=5)]


@pytest.mark.parametrize(
    "times",
    [
        ["1", "2", "1,9"],
        ["09:00", "10:00:00,5", "10:00:00"],
        ["11:00", "12:00", "00:00"],
        ["26.02.2021 00:00", "26.02.2021 01:00", "25.02.2021 23:00"],
        ["25.02.2021 22:00", "25.02.2021 23:00", "25.02.2021 01:00"],
    ],
)
def test_times_that_run_backwards(times):
    with pytest.raises(InputError) as refusal:
        at_times(times)
    message = f"`{times[2]}` is out of order; sort the rows by their time"
    assert list(refusal.value.diagnostics) == [error("file", Span("r.csv", 4), message)]


NO_HEADER = "no row has the columns `time`, `level` and `mode`"
NAME_THEM = "name your columns under [recordings] in tcdsl.toml, and build again"
FAULTS = [
    (
        HEAD + '1;2;"FS',
        {},
        2,
        "a quotation mark opens a cell here and is never closed",
        "close or remove it",
    ),
    (HEAD + "s;;;[m/s]", {}, 2, "the speed is in `m/s`", "export it in km/h"),
    (HEAD + "1;2;FS\n2;2;FS;x", {}, 3, "`x` is not a speed in km/h", None),
    ("time;level\n1;2", {}, 1, NO_HEADER, NAME_THEM),
    (HEAD + "1;2;FS", {"mode": "M"}, 1, NO_HEADER, NAME_THEM),
    ("x\ntime;Zeit;level;mode", {}, 2, "two columns are read as `time`", "remove one"),
    ("x\n" + HEAD, {"speed": "v"}, 2, "there is no column `v`", None),
    ("x\n" + HEAD + "1;2;", {}, 2, "no row under the header has a mode", None),
    ("x\ntime;level;mode;speed [m/s]", {}, 2, "the speed is in `m/s`", "export it in km/h"),
    (
        HEAD + "1;2;FS;1;5",
        {},
        2,
        "the row has more cells than the header; is a decimal comma not in quotes?",
        None,
    ),
    (
        HEAD + "soon;2;FS",
        {},
        2,
        "`soon` is not a time; write seconds, or `10:15:00` with or without a date",
        None,
    ),
    (
        HEAD + "2/25/21 10:00;2;FS",
        {},
        2,
        "`2/25/21` is not a date; write `25.02.2021` or `2021-02-25`",
        None,
    ),
    (HEAD + "1;7;FS", {}, 2, "`7` is not a level; call a column of codes M_LEVEL", None),
    (HEAD + "1;?;FS", {}, 2, "`?` is not a level; call a column of codes M_LEVEL", None),
    (HEAD + "1;2;0", {}, 2, "`0` is not a mode; call columns of codes M_LEVEL and M_MODE", None),
    (HEAD + "1;2;FS;nan", {}, 2, "`nan` is not a speed in km/h", None),
    (CODES + "1;5;0", {}, 2, "`5` is not a code of M_LEVEL, which has 0 to 4", None),
    (CODES + "1;3;FS", {}, 2, "`FS` is not a code of M_MODE, which has 0 to 15", None),
]


@pytest.mark.parametrize(
    ("text", "mapping", "line", "message", "hint"), FAULTS, ids=range(len(FAULTS))
)
def test_a_faulty_recording_is_refused(text, mapping, line, message, hint):
    with pytest.raises(InputError) as refusal:
        read(text, **mapping)
    assert list(refusal.value.diagnostics) == [error("file", Span("r.csv", line), message, hint)]
