"""Which further columns of a recording are used, and what is said of those that are not."""

import pytest

from tcdsl.bench.recording import read_recording
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.expectation import Signal

BASIC = {Signal.LEVEL, Signal.MODE}
BRAKES = "NID_MESSAGE;M_BRAKE_COMMAND_STATE"


def read(header, *rows, issue="3.3.0"):
    text = "".join(f"{second};2;FS;{row}\n" for second, row in enumerate(rows))
    recorder = {"issue": issue} if issue else {}
    return read_recording(f"time;level;mode;{header}\n{text}".encode(), "r", {}, recorder)


@pytest.mark.parametrize(
    ("header", "rows", "field", "values"),
    [
        ("V_TRAIN", ["600", "12,5", "1023", "-", ""], "speed", [600, 12.5, 0, None, None]),
        ("V_TRAIN;speed", ["1;1023"], "speed", [1023]),
        ("V_PERM;permitted", ["1;2"], "permitted", [2]),
        ("V_TARGET", ["", "80", ""], "target", [None, 80, 80]),
        ("NID_MESSAGE;V_PERM", [";", "20;80", "1;junk", "20;60"], "permitted", [None, 80, 80, 60]),
        ("NID_MESSAGE;symbols", ["1;ST01", "junk;ST03"], "symbols", [{"ST01"}, {"ST03"}]),
        (
            BRAKES,
            ["4;1", "3;0", "255;1", "3;1", "4;0"],
            "brakes",
            [None, {"service"}, {"service"}, {"emergency", "service"}, {"emergency"}],
        ),
    ],
)
def test_a_column_that_is_used(header, rows, field, values):
    recording = read(header, *rows)
    assert ([getattr(each, field) for each in recording.samples], recording.warnings) == (
        values,
        (),
    )


@pytest.mark.parametrize(
    ("header", "row", "line", "cause"),
    [
        ("permitted [mph] ", "5", 1, "it is in `mph`; export it in km/h"),
        ("V_TRAIN (m/s)", "5", 1, "it is in `m/s`; export it in km/h"),
        ("V_TRAIN", "600,5", 2, "`600,5` is a spare code of V_TRAIN"),
        ("M_BRAKE_COMMAND_STATE", "1", 1, "only NID_MESSAGE tells which brake is meant"),
        (BRAKES, "3;2", 2, "`2` is not a code of M_BRAKE_COMMAND_STATE, which has 0 to 1"),
        (BRAKES, "3;", 2, "message 3 has no value for it"),
        (BRAKES, ";1", 2, "`` is not a code of NID_MESSAGE, which has 0 to 255"),
    ],
)
def test_a_column_that_is_not_used(header, row, line, cause):
    recording, heading = read(header, row), header.split(";")[-1].strip()
    assert (recording.signals, recording.warnings) == (
        BASIC,
        (f"r:{line}: `{heading}` is not used: {cause}",),
    )


def test_only_a_speed_has_a_unit():
    assert read("symbols [ID]", "ST01").signals == BASIC | {Signal.SYMBOL}


def test_a_column_of_codes_needs_the_issue():
    cause = "its codes depend on the issue; state `issue` under [recordings]"
    assert read("V_PERM", "5", issue="").warnings == (f"r:1: `V_PERM` is not used: {cause}",)


@pytest.mark.parametrize(("row", "missing"), [("3;1", "service"), ("4;0", "emergency")])
def test_one_brake_alone_tells_nothing(row, missing):
    recording = read(BRAKES, row)
    assert (recording.samples[0].brakes, recording.warnings) == (
        None,
        (f"r: the {missing} brake is never recorded, so the brakes are unknown",),
    )


@pytest.mark.parametrize(("recorder", "speed"), [({"issue": "3.3.0"}, 0), ({}, 1023)])
def test_a_speed_that_is_said_to_be_v_train_has_its_code_for_standstill(recorder, speed):
    data = b"time;level;mode;V_TRAIN\n0;2;FS;1023"
    assert read_recording(data, "r", {"speed": "V_TRAIN"}, recorder).samples[0].speed == speed


def test_the_code_of_ls_is_se_only_if_no_issue_is_stated():
    data = b"time;M_LEVEL;M_MODE\n0;1;12"
    assert read_recording(data, "r", {}, {"issue": "3.3.0"}).samples[0].mode == "LS"


@pytest.mark.parametrize("heading", ["symbols", "V_PERM"])
def test_a_row_with_too_many_cells_is_not_blamed_on_a_further_column(heading):
    data = f"time;level;mode;step;{heading}\n0;2;FS;end\n1;2;FS;;;x".encode()
    recording = read_recording(data, "r", {}, {"issue": "3.3.0"})
    assert (len(recording.signals), recording.warnings) == (3, ())
    with pytest.raises(InputError) as refusal:
        read_recording(data, "r", {}, whole=True)
    message = "the row has more cells than the header; is a decimal comma not in quotes?"
    assert refusal.value.diagnostics == (error("file", Span("r", 3), message),)
