"""The further columns of a recording, by name and in the codes of SUBSET-027."""

import io
from datetime import datetime

import openpyxl
import pytest

from tcdsl.bench.recording import NOT_SHOWN, read_recording
from tcdsl.model.diagnostic import InputError
from tcdsl.model.etcs_names import action_of_code, spell_action
from tcdsl.model.expectation import Signal

BASIC = {Signal.LEVEL, Signal.MODE}
START = action_of_code(19, "3.3.0")


def read(text, **recorder):
    return read_recording(text.encode(), "r.csv", {}, recorder)


def column(recording, name):
    return [getattr(sample, name) for sample in recording.samples]


@pytest.mark.parametrize(
    "header",
    [
        "time;level;mode;symbols;texts;brake;permitted;target;action;message;packets",
        "Zeit;Level;Betriebsart;Symbole;Texte;Bremse;Sollgeschwindigkeit [km/h];"
        "Zielgeschwindigkeit;Bedienung;Nachricht;Pakete",
    ],
)
def test_states_are_unknown_at_first_and_then_repeat_but_events_do_not(header):
    action = spell_action(START, "de")
    rows = f"1;2;FS\n2;;;st03 MO11;A, b | C;emergency;80,5;-;{action};3;15 021\n3\n4;;;-;-;-;-;0"
    recording = read(f"{header}\n{rows}")
    assert (recording.signals, recording.warnings) == (set(Signal) - {Signal.SPEED}, ())
    assert column(recording, "symbols") == [None, {"ST03", "MO11"}, {"ST03", "MO11"}, set()]
    assert column(recording, "texts") == [None, {"A, b", "C"}, {"A, b", "C"}, set()]
    assert column(recording, "brakes") == [None, {"emergency"}, {"emergency"}, set()]
    assert column(recording, "permitted") == [None, 80.5, 80.5, NOT_SHOWN]
    assert column(recording, "target") == [None, NOT_SHOWN, NOT_SHOWN, 0]
    assert column(recording, "actions") == [(), (START,), (), ()]
    assert column(recording, "messages") == [(), ("3",), (), ()]
    assert column(recording, "packets") == [(), ("15", "21"), (), ()]


@pytest.mark.parametrize(
    ("heading", "good", "bad", "field"),
    [
        ("symbols", "ST03", "ST3", "symbols"),
        ("brake", "-", "1", "brakes"),
        ("permitted", "80", "1023", "permitted"),
        ("message", "3", "MA received", "messages"),
        ("action", START, "coffee", "actions"),
        ("DMI_SYMB_STATUS", "0x1", "1,37439E+11", "symbols"),
        ("DMI_SYMB_STATUS", "0x1", "38685626227668100000000000", "symbols"),
        ("DMI_SYMB_STATUS", "0x1", str(2**100), "symbols"),
        ("M_DRIVERACTIONS", "19", "200", "actions"),
        ("V_TRAIN", "19", "700", "speed"),
    ],
)
def test_a_further_column_with_an_unreadable_cell_shows_nothing(heading, good, bad, field):
    recording = read(f"time;level;mode;{heading}\n1;2;FS;{good}\n2;2;FS;{bad}", issue="3.3.0")
    assert recording.signals == BASIC
    assert set(column(recording, field)) <= {None, ()}
    (warning,) = recording.warnings
    assert warning.startswith(f"r.csv:3: `{heading}` is not used: ")
    assert f"`{bad}`" in warning


CODES = f"""\
NID_MESSAGE;YEAR;MONTH;DAY;HOUR;MINUTES;SECONDS;TTS;V_TRAIN;M_LEVEL;M_MODE;\
M_BRAKE_COMMAND_STATE;DMI_SYMB_STATUS;M_DRIVERACTIONS;V_PERM;V_TARGET;NID_MESSAGE;NID_PACKET
3;26;3;2;9;5;0;1;1023;3;6;1;0;0;0;0
4;26;3;2;9;5;1;0;5;3;0;0
21;26;3;2;9;5;2;0;5;3;0;;{2**27 + 2**37}
11;26;3;2;9;5;3;0;5;3;0;;;19
20;26;3;2;9;5;4;0;5;3;0;;;;160;1023
9;26;3;2;9;5;5;19;5;3;0;;;;;;3;15
"""


def test_the_variables_of_subset_027():
    recording = read(CODES, issue="3.3.0", **{"time-zone": "Europe/Berlin"})
    first, *_, last = recording.samples
    assert recording.warnings == ()
    assert first.moment == datetime(2026, 3, 2, 10, 5)
    assert last.seconds - first.seconds == pytest.approx(5.9, abs=1e-4)
    assert column(recording, "speed") == [0, 5, 5, 5, 5, 5]
    assert column(recording, "brakes") == [None] + [{"emergency"}] * 5
    assert column(recording, "symbols") == [None, None] + [{"MO13", "ST01"}] * 4
    assert column(recording, "actions") == [(), (), (), (START,), (), ()]
    assert column(recording, "permitted") == [None] * 4 + [160, 160]
    assert (last.target, last.messages, last.packets) == (NOT_SHOWN, ("3",), ("15",))


def test_codes_are_not_read_unless_the_issue_is_stated():
    recording = read(CODES)
    assert recording.signals == BASIC | {Signal.MESSAGE, Signal.PACKET}
    assert sum("state `issue`" in warning for warning in recording.warnings) == 6
    assert "stay in UTC" in recording.warnings[-1]


@pytest.mark.parametrize("unknown", ["127;15;0;9;5;3;0", "26;3;2;31;63;63;31", "26;3;2;9;5;3;31"])
def test_a_row_whose_time_is_unknown_is_refused(unknown):
    with pytest.raises(InputError) as refusal:
        read(CODES.replace("26;3;2;9;5;3;0", unknown), issue="3.3.0")
    assert refusal.value.diagnostics[0].line == 5


def test_the_modes_of_baseline_4():
    assert column(read("time;M_LEVEL;M_MODE\n1;3;16\n2;3;17", issue="4.0.0"), "mode") == [
        "AD",
        "SM",
    ]


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.active.append(["A cover sheet"])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_a_workbook_keeps_fractions_of_a_second_and_trusts_no_long_number():
    moment = datetime(2026, 3, 2, 9, 5, 0)
    rows = [
        ["Datum", "Zeit", "level", "mode", "symbols", "DMI_SYMB_STATUS", "speed"],
        [moment.date(), moment.time().replace(microsecond=750_000), 2, "FS", "ST03", 1, 12.5],
        [None, moment.replace(second=2), None, "TR"],
    ]
    first, last = read_recording(workbook(rows), "r.xlsx", {}).samples
    assert (first.moment, first.level, first.speed) == (moment, "2", 12.5)
    assert (last.line, last.symbols, last.seconds - first.seconds) == (3, {"ST03"}, 1.25)
    long = [["time", "level", "mode", "DMI_SYMB_STATUS"], [1, 2, "FS", 2**60 + 1]]
    assert read_recording(workbook(long), "r.xlsx", {}, {"issue": "3.3.0"}).signals == BASIC
    with pytest.raises(InputError, match="each hold a recording"):
        read_recording(workbook(rows, rows), "r.xlsx", {})
