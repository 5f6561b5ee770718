import re
from dataclasses import replace

from tcdsl.model.expectation import Expectation, Observation, Signal


def expectation_from(text):
    """Reads `symbol A or B & no brake / speed 0..40 within 5 for 2`."""
    lines, within, duration = re.fullmatch(r"(.*?)(?: within (\d+))?(?: for (\d+))?", text).groups()
    alternatives = [tuple(map(_observation, each.split(" & "))) for each in lines.split(" / ")]
    return Expectation(tuple(alternatives), _number(within), _number(duration))


def _observation(text):
    if text.startswith("no longer "):
        return replace(_observation(text.removeprefix("no longer ")), ends=True)
    no, signal, value = re.fullmatch(r"(no )?(\w+) ?(.*)", text).groups()
    if ".." in value:
        return Observation(Signal(signal), (), *map(_number, value.split("..")), negated=bool(no))
    return Observation(Signal(signal), tuple(filter(None, value.split(" or "))), negated=bool(no))


def _number(text):
    return float(text) if text else None
