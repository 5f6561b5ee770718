"""The vehicle and configuration that a form states, and whether they are a campaign's."""

import re
from dataclasses import dataclass

from tcdsl.model.keys import protocol_key
from tcdsl.model.spelling import fold
from tcdsl.results.campaign import Campaign

_OTHER_UNITS = {"dmi", "jru", "tru", "rbc", "stm", "ntc", "pzb", "lzb"}
"""Their software has numbers of its own: "DMI SW 1.3" says nothing against "SW 4.2"."""
_REVISION = re.compile(
    r"->|=>|→|\b(?:now|instead|was|formerly|replaced?|updated?|upgraded?|patch|hotfix|sp ?[0-9]+"
    r"|jetzt|nun|(?:an)?statt|anstelle|vorher|ersetzt|ersatz\w*|getauscht|aktualisiert)\b"
)
"""Added words that take back what stands beside them."""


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
        present = equipment_of(campaign)
        same_vehicle = is_same_vehicle(self.vehicle, present.vehicle)
        return same_vehicle and _words(self.configuration) == _words(present.configuration)


def is_same_vehicle(first: str, second: str) -> bool:
    return _words(first) == _words(second)


def equipment_of(campaign: Campaign) -> Equipment:
    """Words of the campaign's own for the on-board unit are a part of its configuration."""
    configuration = " / ".join(filter(None, (campaign.configuration, _own_words(campaign))))
    return Equipment(campaign.vehicle, configuration)


def _own_words(campaign: Campaign) -> str:
    prefilled = campaign.known.get(protocol_key("onboard"), "")
    return (
        "" if prefilled == str(Equipment(campaign.vehicle, campaign.configuration)) else prefilled
    )


def stated_equipment(entry: str, campaign: Campaign) -> Equipment:
    """`entry` is the form's "on-board unit", and `campaign` the one that it was filled in for.

    An entry that is empty, or only adds words to what was filled in beforehand, changes nothing.
    """
    if not _words(entry) or _names_equipment_of(entry, campaign):
        return equipment_of(campaign)
    return Equipment(typed=entry)


def _names_equipment_of(entry: str, campaign: Campaign) -> bool:
    vehicle, configuration = campaign.vehicle, campaign.configuration
    if _own_words(campaign):
        vehicle, configuration = "", _own_words(campaign)
    if not vehicle and not configuration:
        return True
    # A running number may be joined to a vehicle's class: "BR 193-123".
    names_vehicle = _contains(entry.replace("-", " "), vehicle.replace("-", " "))
    revisions = set(_REVISION.findall(fold(entry)))
    revisions -= set(_REVISION.findall(fold(f"{vehicle} {configuration}")))
    return (
        names_vehicle
        and _contains(entry, configuration)
        and not revisions
        and not _renumbers(entry, configuration)
    )


def _words(text: str) -> list[str]:
    """`4.2.1` and `4.2-rc1` are one word each, so that neither is taken for `4.2`."""
    return re.findall(r"\w+(?:[-.+/]\w+)*", fold(text))


def _contains(text: str, phrase: str) -> bool:
    return not _words(phrase) or f" {' '.join(_words(phrase))} " in f" {' '.join(_words(text))} "


def _renumbers(text: str, phrase: str) -> bool:
    """Whether the text gives another number for a word of the phrase: "SW 4.2, later SW 5.0"."""
    numbered = _numbered_words(phrase)
    names = {name for name, _ in numbered}
    return any(name in names for name, _ in _numbered_words(text) - numbered)


def _numbered_words(text: str) -> set[tuple[str, str]]:
    """Each word that a number follows, with that number; "dmi sw" is one such word."""
    words = ["", *_words(text)]
    found = set()
    for before, name, number in zip(words, words[1:], words[2:], strict=False):
        if re.search("[0-9]", number):
            found.add((f"{before} {name}" if before in _OTHER_UNITS else name, number))
    return found
