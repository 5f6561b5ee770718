"""What every workbook shares: formats, text that stays text, row heights and the printed page."""

import io
import os
import re
import struct
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import Any

from PIL import Image
from PIL.PngImagePlugin import putchunk
from xlsxwriter import Workbook

from tcdsl.catalogue.house_style import HouseStyle, Labels
from tcdsl.writers.measure import line_count
from tcdsl.writers.office_zip import with_line_feeds, without_dates
from tcdsl.writers.pictures import LOGO_BOX, Picture, picture_of

Sheet = Any
Format = Any

SIZE = 10
_FONT = {"font_name": "Arial", "font_size": SIZE}
"""As the default font, it also sets the unit of column widths."""
_LEADING = 13.2
_MOST_LINES = 28
"""Excel draws no row taller than 409 points."""


class Book:
    def __init__(
        self, style: HouseStyle, title: str, author: str, day: date, *, large: bool = False
    ) -> None:
        """The parts of a `large` one go through temporary files instead of memory."""
        self.style = style
        self._buffer = io.BytesIO()
        self._workbook = Workbook(
            self._buffer, {"in_memory": not large, "default_format_properties": _FONT}
        )
        created = datetime(day.year, day.month, day.day)
        self._workbook.set_properties(
            {"title": title[:250], "author": author[:250], "created": created}
        )
        self._formats: dict[object, Format] = {}
        self._names = {"history"}  # Excel keeps this name for itself.

    def format(self, **properties: object) -> Format:
        key = tuple(properties.items())
        if key not in self._formats:
            base = {"valign": "top", "text_wrap": True}
            lines = {"border": 1, "border_color": "#B0B0B0"}
            self._formats[key] = self._workbook.add_format(base | lines | properties)
        return self._formats[key]

    def band(self, **properties: object) -> Format:
        colours = {"bg_color": f"#{self.style.accent}", "font_color": f"#{self.style.on_accent}"}
        return self.format(bold=True, **colours, **properties)

    def fill(self, colour: str) -> Format:
        """For conditional formatting, which takes no font."""
        if colour not in self._formats:
            self._formats[colour] = self._workbook.add_format({"bg_color": f"#{colour}"})
        return self._formats[colour]

    def bar_chart(self) -> Any:
        return self._workbook.add_chart({"type": "bar"})

    def sheet(self, wanted: str) -> Sheet:
        name = wanted = re.sub(r"[\[\]:*?/\\']", "_", wanted.replace(": ", " "))
        number = 1
        while len(name) > 31 or name.casefold() in self._names:
            # IDs of one catalogue tend to differ at their end.
            mark = f"~{number}" if number > 1 else ""
            name = (
                wanted if len(wanted + mark) <= 31 else f"{wanted[:8]}…{wanted[len(mark) - 22 :]}"
            ) + mark
            number += 1
        self._names.add(name.casefold())
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        return sheet

    def page(
        self, sheet: Sheet, head: str, mark: str, foot: tuple[str, str], labels: Labels
    ) -> list[str]:
        """Sets up the printed page. Returns its header and its footer."""
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.6, right=0.6, top=0.85, bottom=0.7)
        # A header or footer longer than 255 characters is dropped, and `&` starts a code in it.
        font = '&"Arial,Regular"&8 '
        header = f"&L{font}{_literal(head, 135)}" + (
            f'&C&"Arial,Bold" {_literal(mark, 60)}' if mark else ""
        )
        options: dict[str, object] = {"scale_with_doc": False}
        if self.style.logo:
            logo = picture_of(self.style.logo, LOGO_BOX)
            header += "&R&G"
            options |= {"image_right": f"logo.{logo.format}", "image_data_right": at_size(logo)}
        sheet.set_header(header, options)
        pages = f"{_literal(labels['page'], 10)} &P {_literal(labels['of'], 5)} &N"
        footer = f"&L{font}{_literal(foot[0], 90)}&C{font}{pages}&R{font}{_literal(foot[1], 70)}"
        sheet.set_footer(footer)
        return [header, footer]

    def hide(self, sheet: Sheet, texts: Sequence[str], cells: Iterable[tuple[int, int]]) -> None:
        """Writes each text into the next of the cells, in a format that shows nothing."""
        unseen = self.format(border=0, text_wrap=False, num_format=";;;")
        for text, (row, column) in zip(texts, cells, strict=False):
            sheet.write_string(row, column, text, unseen)

    def save(self) -> bytes:
        self._workbook.close()
        if self._workbook.in_memory or os.linesep == "\n":
            return without_dates(self._buffer)
        return without_dates(with_line_feeds(self._buffer))


def _literal(text: str, most: int) -> str:
    escaped = text.replace("&", "&&").replace("\n", " ")
    return escaped if len(escaped) <= most else escaped[: most - 1].rstrip("&") + "…"


def at_size(picture: Picture) -> io.BytesIO:
    """Excel sizes a picture by the picture's own resolution."""
    dpi = picture.pixels[0] / picture.width * 25.4
    if picture.format == "png":
        return _png_at(picture.data, dpi)
    with Image.open(io.BytesIO(picture.data)) as bitmap:
        bitmap.save(buffer := io.BytesIO(), bitmap.format, dpi=(dpi, dpi))
    return buffer


def _png_at(png: bytes, dpi: float) -> io.BytesIO:
    """Replaces only the chunk with the resolution: Pillow compresses differently on each system."""
    per_metre = round(dpi / 0.0254)
    source, target = io.BytesIO(png), io.BytesIO()
    target.write(source.read(8))  # The signature.
    while head := source.read(8):
        kind = head[4:]
        rest = source.read(int.from_bytes(head[:4]) + 4)  # The data and their checksum.
        if kind != b"pHYs":
            target.write(head + rest)
        if kind == b"IHDR":
            putchunk(target, b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1))
    return target


def put(sheet: Sheet, row: int, column: int, text: str, format: Format) -> None:
    """Always as a string: `=SUM(A1)` and version `1.10` stay what they are."""
    if not text:
        sheet.write_blank(row, column, None, format)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich text markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], format)
    else:
        sheet.write_string(row, column, text, format)


def lines_in(text: str, width: float, *, bold: bool = False, indent: int = 0) -> int:
    """In a column `width` digits wide. Excel's screen layout runs some 5 % wider than print."""
    return line_count(text, (width * 5.25 - 4 - 7 * indent) / 1.05, SIZE, bold=bold)


def row_height(lines: int) -> float:
    return min(409, round(lines * _LEADING + 4, 1))


def pieces(
    text: str, width: float, *, bold: bool = False, indent: int = 0
) -> Iterator[tuple[str, int]]:
    """The text in parts that each fit one row, with the lines that each takes."""
    lines = lines_in(text, width, bold=bold, indent=indent)
    if lines <= _MOST_LINES:
        yield text, lines
        return
    middle = len(text) // 2
    breaks = (text.rfind(mark, middle // 2, middle + 1) for mark in ("\n", ", ", " "))
    cut = next((at + 1 for at in breaks if at > 0), middle)
    for half in (text[:cut].rstrip("\n"), text[cut:]):
        yield from pieces(half, width, bold=bold, indent=indent)
