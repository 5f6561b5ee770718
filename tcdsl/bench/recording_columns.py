"""Which column of a recording a heading stands for."""

import re
from collections.abc import Mapping, Sequence

from tcdsl.catalogue.settings import RECORDING_COLUMNS
from tcdsl.catalogue.sheets import cell_text
from tcdsl.model.spelling import fold

ROWS_SEARCHED_FOR_HEADER = 50
SPLIT_DATE = ("year", "month", "day")
SPLIT_TIME = ("hour", "minutes", "seconds")
BASIC = ("date", "time", "level", "mode", "speed", "step", "text", "m_level", "m_mode")
"""A fault in one of these refuses the file. Any other column is left out instead."""

_OTHER_HEADINGS = {
    "date": ("datum",),
    "time": ("zeit", "uhrzeit"),
    "mode": ("betriebsart",),
    "speed": ("geschwindigkeit",),
    "step": ("schritt",),
    "symbols": ("symbol", "symbole"),
    "texts": ("texte", "textmeldungen", "textmeldung"),
    "brake": ("brakes", "bremse"),
    "permitted": ("permitted speed", "sollgeschwindigkeit", "erlaubte geschwindigkeit"),
    "target": ("target speed", "zielgeschwindigkeit"),
    "action": ("actions", "bedienung", "aktion"),
    "message": ("messages", "nachricht", "funknachricht"),
    "packets": ("packet", "pakete", "paket", "nid_packet"),
}
_CODES_OF = {"level": "m_level", "mode": "m_mode"}


class Headings:
    def __init__(self, mapping: Mapping[str, str]) -> None:
        """A column that the mapping names is no longer found under its usual headings."""
        self._names: dict[str, str] = {}
        for name in RECORDING_COLUMNS:
            if name not in mapping:
                self._names |= dict.fromkeys((name, *_OTHER_HEADINGS.get(name, ())), name)
        for name, written in mapping.items():
            heading = plain(written)
            # `level = "M_LEVEL"` names a column of codes, whatever its key says.
            self._names[heading] = heading if heading in _CODES_OF.values() else name

    def names(self, cells: Sequence[str]) -> list[str]:
        """Returns each column's name, which is empty for one that is not read."""
        names = [self._names.get(plain(cell), "") for cell in cells]
        if names.count("nid_message") == 2 and "message" not in names:
            # The recorder's message holds the radio message, whose number has the same name.
            names[names.index("nid_message", names.index("nid_message") + 1)] = "message"
        if "time" in names:
            split = (*SPLIT_DATE, *SPLIT_TIME, "tts")
            return ["" if name in split else name for name in names]
        return names

    def is_header(self, cells: Sequence[str]) -> bool:
        names = set(self.names(cells))
        has_time = "time" in names or names.issuperset(SPLIT_TIME)
        return has_time and all(names & set(pair) for pair in _CODES_OF.items())


def plain(heading: str) -> str:
    """Returns the heading in lower case, and without a unit in brackets."""
    return fold(re.split(r"[\[(]", cell_text(heading))[0].strip())


def unit_of(heading: str) -> str:
    unit = re.search(r"[\[(](.*)[\])]", heading)
    return unit[1] if unit else ""


def is_kmh(unit: str) -> bool:
    return fold(unit).replace("/", "").strip() == "kmh"
