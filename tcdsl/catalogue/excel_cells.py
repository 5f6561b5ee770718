"""An Excel cell as Excel shows it.

openpyxl is not enough for this: it refuses Strict Open XML, gives a formula or its value but not
both, and cannot tell `_x000D_` from its escaped form. Elements are matched in any namespace.
"""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from tcdsl.catalogue.excel_numbers import format_number
from tcdsl.catalogue.raised_text import subscript, superscript
from tcdsl.catalogue.sheets import cell_text

if TYPE_CHECKING:
    # A CSV list has cells too, and need not wait for lxml.
    from tcdsl.catalogue.archives import Element

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_FIRST_DAY, _LAST_DAY = 10_000, 100_000
"""Outside these, a number in a date or time cell was typed as a number: 1430, or 120326."""
_SECONDS_A_DAY = 86_400
_SIGNS = {
    "wingdings": {0xFC: "✓", 0xFB: "✗", 0xFE: "☑", 0xFD: "☒", 0xA8: "☐", 0x6F: "☐"}
    | {0x4A: "☺", 0x4C: "☹", 0xE0: "→", 0xDF: "←"},
    "wingdings 2": {0x50: "✓", 0x4F: "✗", 0x52: "☑", 0x54: "☒", 0xA3: "☐"},
    "wingdings 3": {},
    "webdings": {0x61: "✓", 0x72: "✗"},
    "marlett": {0x61: "✓", 0x62: "✓", 0x72: "✗"},
    "symbol": {0xD6: "√", 0xB3: "≥", 0xA3: "≤", 0xB1: "±", 0xB0: "°", 0x6D: "μ", 0x44: "Δ"}
    | {code: chr(code) for code in b"0123456789.,+-<=>%/():"},
}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


class Font(NamedTuple):
    name: str = ""
    is_struck: bool = False
    position: str = ""
    """`superscript`, `subscript`, or anything else for the baseline."""


class Style(NamedTuple):
    font: Font = Font()
    number_format: str = "General"
    is_framed: bool = False


@dataclass(frozen=True, slots=True)
class Cell:
    value: object = None
    """Without what is struck out. A formula that has no stored result gives its own text."""
    struck: str = ""
    whole: str = ""
    """The text with what is struck out."""
    formula: str = ""
    number_format: str = "General"
    number: float | None = None
    """What a number, day or time is stored as."""

    @property
    def formatted(self) -> str | None:
        """A number in its format, rounded. None if that format cannot be applied."""
        if self.number is None or not isinstance(self.value, int | float | str):
            return self.text
        if _is_date_format(self.number_format):
            return None
        return format_number(self.number, self.number_format)

    @property
    def shown(self) -> str:
        """What a reader sees. A measured value is taken from `value`, which is never rounded."""
        if isinstance(self.value, datetime):
            return self.text.removesuffix(" 00:00:00")
        text = self.text
        if self.number is not None:
            text = cell_text(self.formatted) or text
        return re.sub(" +", " ", text) if self.struck else text

    @property
    def text(self) -> str:
        return cell_text(self.value)


class SheetRow(NamedTuple):
    line: int
    """Counted from 1, as Excel does."""
    cells: dict[int, Cell]
    """Those that are not empty, by their column, counted from 0."""
    is_hidden: bool = False


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def read_font(element: "Element") -> Font:
    """From a `font` of the styles, or from the properties of a run."""
    names = [name.get("val", "") for name in element.iter("{*}name", "{*}rFont")]
    strike = element.find("{*}strike")
    position = "".join(shift.get("val", "") for shift in element.iterfind("{*}vertAlign"))
    return Font("".join(names), strike is not None and is_on(strike.get("val", "1")), position)


def unescape(text: str) -> str:
    """Excel stores a character that XML cannot hold as `_x000D_`."""
    if "_x" not in text:
        return text
    text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def read_string(string: "Element", font: Font) -> Cell:
    """A shared or inline string, or a note. `font` is that of the runs that have none."""
    runs = [(string.findtext("{*}t") or "", font)]
    for run in string.iterfind("{*}r"):
        own = run.find("{*}rPr")
        runs.append((run.findtext("{*}t") or "", font if own is None else read_font(own)))
    return _text_cell(runs)


def _text_cell(runs: list[tuple[str, Font]], formula: str = "") -> Cell:
    kept = struck = whole = ""
    for stored, font in runs:
        text = _in_font(unescape(stored), font.name)
        if font.position == "superscript":
            text = superscript(text)
        elif font.position == "subscript":
            text = subscript(text)
        whole += text
        if font.is_struck:
            struck += text
        elif text:
            kept += text
            struck += " "
    return Cell(cell_text(kept) or None, " ".join(struck.split()), cell_text(whole), formula)


def _in_font(text: str, font: str) -> str:
    """A sign that is not known is named, so that it is not taken for its letter."""
    signs = _SIGNS.get(font.lower())
    if signs is None:
        return re.sub("[\u2010\u2011]", "-", text)
    shown = ""
    for character in text:
        code = ord(character)
        if 0xF000 <= code <= 0xF0FF:
            code -= 0xF000
        if code <= ord(" ") or code > 0xFF:
            shown += chr(code)
        else:
            shown += signs.get(code, f"[{font} {code}]")
    return shown


def read_cell(element: "Element", style: Style, strings: list["Element"], epoch: datetime) -> Cell:
    """Raises ValueError or LookupError if the cell is damaged."""
    kind, stored = element.get("t", "n"), element.findtext("{*}v") or ""
    source = element.findtext("{*}f")
    formula = "" if source is None else f"={source}"
    inline = element.find("{*}is")
    if inline is not None:
        return read_string(inline, style.font)
    if not stored.strip():
        return _text_cell([(formula, Font(is_struck=style.font.is_struck))], formula)
    if kind == "s":
        return read_string(strings[int(stored)], style.font)
    value: object
    number = None
    if kind == "b":
        value = is_on(stored)
    elif kind in ("d", "n"):
        number = float(stored) if kind == "n" else _serial(stored, epoch)
        value = _shown_number(number, style.number_format, epoch)
    else:
        return _text_cell([(stored, style.font)], formula)
    text = cell_text(value)
    if style.font.is_struck:
        return Cell(None, text, text, formula)
    return Cell(value, "", text, formula, style.number_format, number)


@cache
def _is_date_format(number_format: str) -> bool:
    from openpyxl.styles.numbers import is_date_format

    return bool(is_date_format(number_format))


def _serial(stored: str, epoch: datetime) -> float:
    """Strict Open XML stores days and times as ISO 8601."""
    from openpyxl.utils.datetime import from_ISO8601, to_excel

    return float(to_excel(from_ISO8601(stored), epoch))  # type: ignore[no-untyped-call]


def _shown_number(number: float, number_format: str, epoch: datetime) -> object:
    """A number, unless its format gives it another meaning. A format's rounding is not applied."""
    bare = int(number) if number.is_integer() else number
    if number_format == "General":
        return bare
    sections = number_format.split(";")
    section = sections[1] if number < 0 and len(sections) > 1 else sections[0]
    is_duration = re.search(r"(?i)\[(h+|m+|s+)\]", section)
    section = re.sub(r"\[[^\]]*\]|[_*].|(?i:general)", "", section)
    codes = _LITERAL.sub("", section).strip()
    if is_duration or _is_date_format(codes):
        seconds = round(number * _SECONDS_A_DAY)
        if is_duration and not number.is_integer() and abs(number) < _FIRST_DAY:
            return timedelta(seconds=seconds)
        if 0 <= seconds < _SECONDS_A_DAY:
            return (epoch + timedelta(seconds=seconds)).time()
        if _FIRST_DAY <= number < _LAST_DAY:
            return epoch + timedelta(seconds=seconds)
        return bare
    if "%" in codes:
        return f"{number * 100:.12g} %"
    if re.fullmatch("00+", codes) and isinstance(bare, int):
        return f"{bare:0{len(codes)}}"
    if thousands := re.search("[0#](,+)$", codes):
        bare = number / 1000 ** len(thousands[1])
    words = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(section)).strip(" -()")
    return f"{bare:.12g} {words}" if words else bare
