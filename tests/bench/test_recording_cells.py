"""What one cell of a recording says, by name or as a code, and why one is refused."""

from functools import partial

import pytest

from tcdsl.bench import recording_codes as codes
from tcdsl.bench import recording_values as values
from tcdsl.bench.recording import NOT_SHOWN

actions_of = partial(codes.actions_of, issue="3.3.0")
symbols_of = partial(codes.symbols_of, issue="3.3.0")
INEXACT = "is not an exact DMI_SYMB_STATUS; export it as text, with `0x`"
NO_NUMBERS = "is not a list of numbers from 0 to 255"


@pytest.mark.parametrize(
    ("read", "written", "value"),
    [
        (values.read_level, "2.00", "2"),
        (values.read_level, "NTC PZB 90", "NTC PZB 90"),
        (values.read_speed, "—", None),
        (values.read_shown_speed, "600", 600),
        (values.read_shown_speed, "–", NOT_SHOWN),
        (values.read_symbols, "st01,ST03; MO11 + le04|MO04", {"ST01", "ST03", "MO11", "LE04", "MO04"}),
        (values.read_texts, " Stop; go | | Wait ", {"Stop; go", "Wait"}),
        (values.read_brakes, "Zwangsbremse + Betriebsbremsung", {"emergency", "service"}),
        (values.read_brakes, "zwangsbremsung zwangsbremse emergency service betriebsbremse betriebsbremsung", {"emergency", "service"}),
        (values.read_actions, "start\nack-sr, start", ("start", "ack-sr", "start")),
        (values.read_numbers, "3.0", ("3",)),
        (values.read_numbers, "255;0 007", ("255", "0", "7")),
        (codes.level_of, "1,00", "NTC"),
        (codes.shown_speed_of, "600", 600),
        (codes.shown_speed_of, "1023", NOT_SHOWN),
        (symbols_of, "0", set()),
        (symbols_of, "1", {"LE01"}),
        (symbols_of, "10", {"LE02", "LE04"}),
        (symbols_of, "0b100", {"LE03"}),
        (symbols_of, "0Xa", {"LE02", "LE04"}),
        (symbols_of, "0xA", {"LE02", "LE04"}),
        (symbols_of, "10".zfill(86), {"LE02"}),
    ],
)  # fmt: skip
def test_a_cell(read, written, value):
    assert read(written) == value


@pytest.mark.parametrize(
    ("read", "written", "message"),
    [
        (values.read_shown_speed, "600,5", "`600,5` is not a speed that the DMI shows; write `-` for none"),
        (values.read_symbols, "ST03 st3", "`ST3` is not the ID of a symbol"),
        (values.read_symbols, "ST01XST03", "`ST01XST03` is not the ID of a symbol"),
        (values.read_symbols, ", ;", "`, ;` names nothing; write `-` for none"),
        (values.read_brakes, "service Hand", "`service Hand` is not a brake; write `emergency`, `service` or `-`"),
        (values.read_actions, "start; tea break", "`tea break` is not the name of a driver's action"),
        (values.read_numbers, "3 256", f"`3 256` {NO_NUMBERS}"),
        (values.read_numbers, "0003", f"`0003` {NO_NUMBERS}"),
        (values.read_numbers, "3.5", f"`3.5` {NO_NUMBERS}"),
        (codes.shown_speed_of, "601", "`601` is a spare code of a speed"),
        (codes.shown_speed_of, "1022", "`1022` is a spare code of a speed"),
        (codes.shown_speed_of, "1024", "`1024` is not a code of a speed, which has 0 to 1023"),
        (actions_of, "255", "`255` is no driver's action that is known in issue 3.3.0"),
        (actions_of, "256", "`256` is not a code of M_DRIVERACTIONS, which has 0 to 255"),
        (symbols_of, hex(2**100), f"bit 101 of `{hex(2**100)}` is no symbol in issue 3.3.0"),
        (symbols_of, "010", f"`010` {INEXACT}"),
        (symbols_of, "0B10", f"`0B10` {INEXACT}"),
        (symbols_of, "123456789012345000", f"`123456789012345000` {INEXACT}"),
    ],
)  # fmt: skip
def test_a_cell_that_is_refused(read, written, message):
    with pytest.raises(ValueError) as refusal:
        read(written)
    assert str(refusal.value) == message


@pytest.mark.parametrize(
    ("column", "recorded", "not_recorded"),
    [
        ("text", [], ["5", "FS"]),
        ("mode", ["fs"], ["", "[-]", "2 rows", "Mode"]),
        ("level", ["7", "NTC"], ["( )", "Level"]),
        ("speed", ["5 m/s"], ["km/h"]),
        ("step", ["4a", "Start", "Ende"], ["Name"]),
        ("brake", ["service"], ["-", "Kind"]),
        ("texts", ["X"], ["[]"]),
        ("m_mode", ["3"], ["Code"]),
    ],
)
def test_which_cells_show_that_their_row_is_data(column, recorded, not_recorded):
    cells = recorded + not_recorded
    assert [cell for cell in cells if values.looks_recorded(column, cell)] == recorded
