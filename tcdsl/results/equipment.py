"""The vehicle and configuration that a form states, and whether they are a campaign's."""

import re
from dataclasses import dataclass
from itertools import pairwise

from tcdsl.model.keys import protocol_key
from tcdsl.model.spelling import fold
from tcdsl.results.campaign import Campaign


@dataclass(frozen=True, slots=True)
class Equipment:
    vehicle: str = ""
    configuration: str = ""
    typed: str = ""
    """What the tester wrote in place of the two. They are then empty."""

    def __str__(self) -> str:
        return self.typed or ", ".join(filter(None, (self.vehicle, self.configuration)))

    def is_that_of(self, campaign: Campaign) -> bool:
        if self.typed:
            return _names_equipment_of(self.typed, campaign)
        same_vehicle = _words(self.vehicle) == _words(campaign.vehicle)
        return same_vehicle and _words(self.configuration) == _words(campaign.configuration)


def equipment_of(campaign: Campaign) -> Equipment:
    return Equipment(campaign.vehicle, campaign.configuration)


def stated_equipment(entry: str, campaign: Campaign) -> Equipment:
    """`entry` is the form's "on-board unit", and `campaign` the one that it was filled in for.

    An entry that is empty, or only adds words to what was filled in beforehand, changes nothing.
    """
    prefilled = campaign.known.get(protocol_key("onboard"), "")
    is_prefilled = (
        bool(prefilled) and _contains(entry, prefilled) and not _revises(entry, prefilled)
    )
    if not _words(entry) or is_prefilled or _names_equipment_of(entry, campaign):
        return equipment_of(campaign)
    return Equipment(typed=entry)


def _names_equipment_of(entry: str, campaign: Campaign) -> bool:
    return (
        _contains(entry, campaign.vehicle)
        and _contains(entry, campaign.configuration)
        and not _revises(entry, campaign.configuration)
    )


def _words(text: str) -> list[str]:
    """`4.2.1` and `4.2-rc1` are one word each, so that neither is taken for `4.2`."""
    return re.findall(r"\w+(?:[-.+/]\w+)*", fold(text))


def _contains(text: str, phrase: str) -> bool:
    return not _words(phrase) or f" {' '.join(_words(phrase))} " in f" {' '.join(_words(text))} "


def _revises(text: str, phrase: str) -> bool:
    """Whether the text gives another number for a word of the phrase: "SW 4.2, now SW 5.0"."""
    numbered = _numbered_words(phrase)
    names = {name for name, _ in numbered}
    return any(name in names for name, _ in _numbered_words(text) - numbered)


def _numbered_words(text: str) -> set[tuple[str, str]]:
    return {(name, number) for name, number in pairwise(_words(text)) if re.search("[0-9]", number)}
