"""Words that set a time limit or a duration. Without `evidence`, a replay measures no time.

In doubt a text counts as one: that leaves a point open, while a missed limit would pass unseen.
"""

import re
from typing import NamedTuple

from tcdsl.model.case import POSTCONDITIONS, Case
from tcdsl.model.content import Element, Item, Prose, State, Table, texts_of
from tcdsl.model.numbers import to_number
from tcdsl.model.walk import Place, Placed, walk, walk_case

_NUMBER = r"(?<![\w.,])(?<![0-9]:)[0-9]+(?:[.,][0-9]+)?[\s\-\u2011]*"
_NO_DISTANCE = r"(?!\s+(?:[0-9.,]+\s*(?:k?m\b|(?:kilo)?met)|[DL]_))"
_TIME_LIMIT = re.compile(
    "|".join(
        [
            rf"{_NUMBER}(?:(?-i:m?s|h)|m?se[ck]s?|mins|std|hrs?|seconds?)(?![\w/])",
            # In `level 2 min. 40 km/h`, it is a minimum.
            rf"{_NUMBER}min\b(?!\.?\s*[0-9])",
            rf"\b(?:nach|für|after|for|within|von)\s+{_NUMBER}min\b",
            r"(?<!pro )(?<!je )(?<!per )\b\w*(?:sekunden?|minuten?|stunden?)\b(?!-kilomet)",
            r"(?<!per )\b(?:(?:milli)?seconds|minutes|hours?)\b",
            r"\b(?:one|half a|(?:within|for|after|least|most|than) a)[ -]second\b",
            r"(?:sekündig|minütig|stündig|sekundenlang|minutenlang)",
            # T_TRAIN is the time stamp of a message.
            r"\b(?-i:T_(?!TRAIN\b))\w",
            rf"\bbinnen\b{_NO_DISTANCE}",
            r"frist(?:en|gerecht)?\b|\bzeit(?:limit|grenze|fenster|spanne|vorgabe)",
            r"\btime[ -]?(?:limit|out|window)|\bdeadline",
            r"\b(?:innerhalb|within)\s+(?:\w+\s+){0,3}(?:\w*zeit|time)\b",
        ]
    ),
    re.IGNORECASE,
)
_STATED_TIME = re.compile(
    r"(?:\b(?:(?P<within>within|innerhalb|binnen|spätestens)|(?P<for>for|für))\s+"
    r"(?:(?:von|nach|at least|mindestens)\s+)?)?"
    r"(?<![\w.,:])(?P<written>(?P<number>[0-9]{1,9}(?:[.,][0-9]{1,9})?)[\s\-\u2011]*"
    r"(?:(?P<ms>ms|millise[ck]\w+)|s|se[ck]s?|seconds?|sekunden?"
    r"|(?P<min>min(?!\.?\s*[0-9])|mins|minute[ns]?)))(?![\w/])",
    re.IGNORECASE,
)


class StatedTime(NamedTuple):
    written: str
    seconds: float
    key: str
    """`within` or `for` if the words before it tell which it is, or else empty."""


def stated_times(text: str) -> list[StatedTime]:
    """Returns the times that the text gives in figures."""
    found = []
    for match in _STATED_TIME.finditer(text):
        seconds = to_number(match["number"])
        if match["min"]:
            seconds *= 60
        elif match["ms"]:
            seconds /= 1000
        key = next((key for key in ("within", "for") if match[key]), "")
        found.append(StatedTime(match["written"], seconds, key))
    return found


def states_time_limit(text: str) -> bool:
    """Whether the text, in German or English, sets a time limit or a duration."""
    return _TIME_LIMIT.search(text) is not None


def time_limit_above(place: Place) -> str:
    """Returns the first heading over the place that sets a time limit; empty if none does."""
    return next(filter(states_time_limit, (*place.interfaces, *place.headings)), "")


def unchecked_time_limits(case: Case) -> list[tuple[str, str]]:
    """Returns step and text of each time limit that no checkpoint in prose keeps open in a replay.

    These are the limits of actions, of loose text in a step, and of headings over a state. A replay
    of release 1 passed them. All branches count, so give the case as it applies to the vehicle.
    """
    found = []
    for element, place in _binding_lines(case):
        texts = [time_limit_above(place)]
        if _is_no_checkpoint(place.owner or element, place):
            texts += [text.value for text in texts_of(element)]
        elif not isinstance(element, State):
            continue
        found += [(place.step, text) for text in texts if states_time_limit(text)]
    return list(dict.fromkeys(found))


def _binding_lines(case: Case) -> list[Placed]:
    placed = [(element, place) for element, place in walk_case(case) if place.step]
    placed += walk(case.protocol, Place("protocol", POSTCONDITIONS))
    return [
        (element, place)
        for element, place in placed
        if isinstance(element, Item | State | Prose | Table)
        and not (place.optional or place.informative)
    ]


def _is_no_checkpoint(element: Element, place: Place) -> bool:
    return place.part == "description" or not (isinstance(element, Item | State) and element.key)
