import pytest

from tcdsl.model import etcs_names
from tcdsl.model.expectation import Signal


@pytest.mark.parametrize(
    ("code", "issue", "action"),
    [
        (0, "3.3.0", "ack-os"),
        (19, "3.3.0", "start"),
        (20, "2.2.4", "start"),
        (8, "3.1.0", "ack-level-2"),
        (8, "4.0.0", "select-sm"),
        (37, "4.0.0", None),
        (33, "3.3.0", None),
        (0, "2.3.0", None),
    ],
)
def test_a_code_means_an_action_only_in_its_issue(code, issue, action):
    assert etcs_names.action_of_code(code, issue) == action


@pytest.mark.parametrize(
    ("bit", "issue", "symbol"),
    [
        (28, "3.3.0", "MO13"),
        (40, "3.0.0", "ST03"),
        (55, "3.3.0", "TC12"),
        (14, "3.3.0", "LE14"),
        (14, "4.0.0", "MO23"),
        (5, "4.0.0", None),
        (87, "3.0.0", None),
        (1, "2.3.0", None),
    ],
)
def test_a_bit_means_a_symbol_only_in_its_issue(bit, issue, symbol):
    assert etcs_names.symbol_of_bit(bit, issue) == symbol


def test_every_action_is_found_by_both_of_its_spellings():
    for name in etcs_names.meanings(Signal.ACTION):
        assert etcs_names.action_named(name.upper()) == name
        assert etcs_names.action_named(etcs_names.spell_action(name, "de")) == name


def test_standard_variables():
    assert etcs_names.is_standard_variable("T_NVCONTACT")
    assert not etcs_names.is_standard_variable("T_NVCONTAKT")
