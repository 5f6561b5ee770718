"""The codes of SUBSET-027's variables. Each reader raises ValueError for a cell that is none."""

import re

from tcdsl.bench.recording_sample import NOT_SHOWN
from tcdsl.model.etcs_names import action_of_code, symbol_of_bit

EMERGENCY_BRAKE, SERVICE_BRAKE = 3, 4
MESSAGES_OF = {
    "m_brake_command_state": (EMERGENCY_BRAKE, SERVICE_BRAKE),
    "m_driveractions": (11,),
    "v_perm": (20,),
    "v_target": (20,),
    "dmi_symb_status": (21,),
}
"""The values of NID_MESSAGE whose messages have the variable."""

_LEVELS = ("0", "NTC", "1", "2", "3")
_MODES = "FS OS SR SH UN SL SB TR PT SF IS NL LS SN RV PS".split()  # noqa: SIM905
_MODES_OF_BASELINE_4 = [*_MODES, "AD", "SM"]
TOP_SPEED, NO_SPEED = 600, 1023
_FEWEST_SYMBOL_BITS = 86
_DIGITS_IN_EXCEL = 15


def read_code(variable: str, written: str, highest: int) -> int:
    match = re.fullmatch(r"([0-9]{1,4})(?:[.,]0+)?", written)
    if not match or int(match[1]) > highest:
        raise ValueError(f"`{written}` is not a code of {variable}, which has 0 to {highest}")
    return int(match[1])


def level_of(written: str) -> str:
    return _LEVELS[read_code("M_LEVEL", written, len(_LEVELS) - 1)]


def mode_of(written: str, issue: str) -> str:
    modes = _MODES_OF_BASELINE_4 if issue.startswith("4") else _MODES
    return modes[read_code("M_MODE", written, len(modes) - 1)]


def shown_speed_of(written: str) -> float:
    code = read_code("a speed", written, NO_SPEED)
    if TOP_SPEED < code < NO_SPEED:
        raise ValueError(f"`{written}` is a spare code of a speed")
    return NOT_SHOWN if code == NO_SPEED else float(code)


def actions_of(written: str, issue: str) -> tuple[str, ...]:
    action = action_of_code(read_code("M_DRIVERACTIONS", written, 255), issue)
    if action is None:
        raise ValueError(f"`{written}` is no driver's action that is known in issue {issue}")
    return (action,)


def symbols_of(written: str, issue: str) -> frozenset[str]:
    status = _symbol_status(written)
    symbols = set()
    for bit in range(1, status.bit_length() + 1):
        if status >> (bit - 1) & 1:
            symbol = symbol_of_bit(bit, issue)
            if symbol is None:
                raise ValueError(f"bit {bit} of `{written}` is no symbol in issue {issue}")
            symbols.add(symbol)
    return frozenset(symbols)


def _symbol_status(written: str) -> int:
    if re.fullmatch(f"[01]{{{_FEWEST_SYMBOL_BITS},128}}|0b[01]{{1,128}}", written):
        return int(written, 2)
    if re.fullmatch("0[xX][0-9A-Fa-f]{1,32}", written):
        return int(written, 16)
    # Excel keeps 15 digits and writes zeros for the rest, which would be other symbols.
    is_rounded = re.fullmatch(f"[0-9]{{{_DIGITS_IN_EXCEL}}}0{{3,}}", written)
    if re.fullmatch("0|[1-9][0-9]{0,38}", written) and not is_rounded:
        return int(written)
    raise ValueError(f"`{written}` is not an exact DMI_SYMB_STATUS; export it as text, with `0x`")
