"""The texts that a run of the scenarios is bound by. Stored runs hold them, so they must not change."""

from dataclasses import replace

import pytest

from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.expectation import Expectation, Observation, Signal
from tcdsl.model.verdicts import Evidence
from tcdsl.results.basis import basis_flags, basis_of
from tcdsl.results.flags import Flag, FlagCode
from tests.support.catalogues import HEAD, STEP, case_of

SYMBOL = Observation(Signal.SYMBOL, ("ST03", "ST04"), negated=True)
SPEED = Observation(Signal.SPEED, minimum=0, maximum=40.5)
SHOWS = Expectation(((SYMBOL, SPEED), (Observation(Signal.BRAKE),)), within=5, duration=2)
ACTS = Expectation(((Observation(Signal.ACTION),),))
CASE = replace(case_of(HEAD + STEP), expectations={("1", "acts"): ACTS, ("1", "shows: a"): SHOWS})
SETTINGS = Scenarios(10, 5, {"mode": "M"}, {"clock": "utc"})
BASIS = {
    "timeout": "10.0",
    "speed-tolerance": "5.0",
    "clock": "utc",
    "column mode": "M",
    "evidence 1: acts": "signal=action",
    "evidence 1: shows: a": "signal=symbol 'ST03' 'ST04' negated and signal=speed minimum=0.0 maximum=40.5 or signal=brake within=5.0 for=2.0",
}


def test_the_texts():
    assert basis_of(CASE, SETTINGS) == BASIS


@pytest.mark.parametrize(
    ("evidence", "names"),
    [
        (Evidence.LABORATORY, ["speed-tolerance", "timeout"]),
        (Evidence.REPLAY, ["clock", "column mode", "issue", "speed-tolerance"]),
    ],
)
def test_which_settings_bear_on_a_run(evidence, names):
    flags = basis_flags(BASIS, evidence, CASE, Scenarios(1, 1, recorder={"issue": "4"}))
    assert flags == [Flag(FlagCode.OTHER_SETTINGS, detail=name) for name in names]


@pytest.mark.parametrize(
    ("expectations", "is_other"),
    [
        ({("1", "moves"): ACTS, ("1", "lights: a"): SHOWS}, False),
        ({("2", "acts"): ACTS, ("1", "shows: a"): SHOWS}, True),
        ({("1", "acts"): SHOWS, ("1", "shows: a"): ACTS}, True),
        ({("1", "acts"): ACTS}, True),
    ],
)
def test_a_sentence_may_be_reworded_but_not_what_it_means(expectations, is_other):
    case = replace(CASE, expectations=expectations)
    expected = [Flag(FlagCode.OTHER_DEFINITIONS)] if is_other else []
    assert basis_flags(BASIS, Evidence.REPLAY, case, SETTINGS) == expected
    assert basis_flags({}, Evidence.REPLAY, case, SETTINGS) == []
