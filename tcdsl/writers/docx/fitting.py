"""Fits a header or footer that was designed for another page to ours.

Tab stops and tables stretch with the width of the text. Pictures keep their size: what stood at
the left, in the middle, at the right or at the foot of the page stands there again.
Lengths are in twentieths of a point.
"""

import re
from dataclasses import dataclass

from tcdsl.catalogue.archives import Element
from tcdsl.writers.docx.elements import MC, WP, W, is_inside, twips
from tcdsl.writers.docx.page import OUR_PAGE, Page

_EMU = 635
"""The units of a drawing that make a twentieth of a point."""
_LINE = 200
"""The least height of a line of text."""
_DEEPEST = OUR_PAGE.height // 4
"""What reaches further into the page is a watermark or a background, and may lie behind text."""
_VML_SHAPES = "{urn:schemas-microsoft-com:vml}*"
_VML_UNITS = {"pt": 20, "in": 1440, "cm": 567, "mm": 56.7, "px": 15, "": 15}


@dataclass
class _Floating:
    """A picture, shape or frame that does not move with the text."""

    x: int
    y: int
    width: int
    height: int
    x_from: str
    y_from: str
    """What `x` and `y` count from: `page`, `margin`, or another of Word's names."""


def fit(content: Element, page: Page) -> int:
    """Fits the content in place, and returns the gap that our line must keep from it."""
    stretch = OUR_PAGE.text_width / page.text_width
    for stop in content.iterfind(f".//{W}tabs/{W}tab"):
        if not is_inside(stop, "txbxContent"):
            position = min(round(twips(stop, "pos") * stretch), OUR_PAGE.text_width)
            stop.set(f"{W}pos", str(position))
    for table in content.iter(f"{W}tbl"):
        if not is_inside(table, "txbxContent") and not is_inside(table, "tc"):
            _stretch_table(table, stretch)
    floating = [_move_drawing(anchor, page) for anchor in content.iter(f"{WP}anchor")]
    floating += [_move_frame(frame, page) for frame in content.iter(f"{W}framePr")]
    for shape in content.iterfind(f".//{W}pict/{_VML_SHAPES}"):
        if "position:absolute" in shape.get("style", ""):
            floating.append(_move_old_shape(shape, page))
    return _clearance(content, floating, page)


def _stretch_table(table: Element, stretch: float) -> None:
    width = sum(twips(column, "w") for column in table.iterfind(f"{W}tblGrid/{W}gridCol"))
    indent = table.find(f"{W}tblPr/{W}tblInd")
    room = OUR_PAGE.text_width
    if indent is not None:
        # Our margins are too narrow for a table that reaches into them.
        left = max(0, round(twips(indent, "w") * stretch))
        indent.set(f"{W}w", str(left))
        room -= left
    if width * stretch > room > 0:
        stretch = room / width
    for length in table.iter(f"{W}gridCol", f"{W}tblW", f"{W}tcW"):
        if length.get(f"{W}type", "dxa") == "dxa" and not is_inside(length, "txbxContent"):
            length.set(f"{W}w", str(int(twips(length, "w") * stretch)))


def _new_x(item: _Floating, page: Page) -> int:
    if item.x_from not in ("page", "margin", "column", "text"):
        return item.x
    x = item.x - page.left if item.x_from == "page" else item.x
    play = page.text_width - item.width
    share = min(max(x / play, 0), 1) if play > 0 else 0.5
    x = round(share * (OUR_PAGE.text_width - item.width))
    return x + OUR_PAGE.left if item.x_from == "page" else x


def _move(item: _Floating, page: Page) -> None:
    item.x = _new_x(item, page)
    if item.y_from == "margin":
        item.y, item.y_from = item.y + page.top, "page"
    if item.y_from == "page":
        middle = item.y + item.height / 2
        if middle > page.height * 2 / 3:
            item.y += OUR_PAGE.height - page.height
        elif middle > page.height / 3:
            item.y += (OUR_PAGE.height - page.height) // 2


def _move_drawing(anchor: Element, page: Page) -> _Floating:
    across, down = anchor.find(f"{WP}positionH"), anchor.find(f"{WP}positionV")
    extent = anchor.find(f"{WP}extent")
    if across is None or down is None or extent is None:
        raise ValueError("a picture of its header or footer has no place")
    item = _Floating(
        int(across.findtext(f".//{WP}posOffset") or 0) // _EMU,
        int(down.findtext(f".//{WP}posOffset") or 0) // _EMU,
        int(extent.get("cx", 0)) // _EMU,
        int(extent.get("cy", 0)) // _EMU,
        across.get("relativeFrom", ""),
        down.get("relativeFrom", ""),
    )
    if is_inside(anchor, "tc") and anchor.get("layoutInCell") in ("1", "true"):
        return item
    _move(item, page)
    # Without an offset it is aligned, which holds on any page.
    for offset in across.iter(f"{WP}posOffset"):
        offset.text = str(item.x * _EMU)
    for offset in down.iter(f"{WP}posOffset"):
        offset.text = str(item.y * _EMU)
        down.set("relativeFrom", item.y_from)
    return item


def _move_frame(frame: Element, page: Page) -> _Floating:
    x, y, width, height = (twips(frame, name) for name in ("x", "y", "w", "h"))
    x_from, y_from = frame.get(f"{W}hAnchor", "text"), frame.get(f"{W}vAnchor", "text")
    item = _Floating(x, y, width, height, x_from, y_from)
    _move(item, page)
    if frame.get(f"{W}x"):
        frame.set(f"{W}x", str(item.x))
    if frame.get(f"{W}y"):
        frame.set(f"{W}y", str(item.y))
        frame.set(f"{W}vAnchor", item.y_from)
    return item


def _move_old_shape(shape: Element, page: Page) -> _Floating:
    """Word 2003 drew in VML, whose places are written as CSS."""
    css = dict(re.findall(r"([\w-]+):([^;]*)", shape.get("style", "")))
    x, y, width, height = (
        _css_length(css.get(name, "")) for name in ("margin-left", "margin-top", "width", "height")
    )
    x_from = css.get("mso-position-horizontal-relative", "text")
    y_from = css.get("mso-position-vertical-relative", "text")
    item = _Floating(x, y, width, height, x_from, y_from)
    is_aligned = css.get("mso-position-vertical", "absolute") != "absolute"
    _move(item, page)
    css["margin-left"] = f"{item.x / 20}pt"
    if not is_aligned:
        css["margin-top"] = f"{item.y / 20}pt"
        css["mso-position-vertical-relative"] = item.y_from
    shape.set("style", ";".join(f"{name}:{text}" for name, text in css.items()))
    if is_aligned or next(shape.iterancestors(f"{MC}Fallback"), None) is not None:
        # A watermark, or the double of a newer drawing: neither needs room.
        item.height = 0
    return item


def _css_length(text: str) -> int:
    match = re.fullmatch(r"(-?[\d.]+)(pt|in|cm|mm|px|)", text.strip())
    return round(float(match[1]) * _VML_UNITS[match[2]]) if match else 0


def _clearance(content: Element, floating: list[_Floating], page: Page) -> int:
    """Returns by how much the floating items reach further into the page than the text does."""
    is_header = content.tag == f"{W}hdr"
    text_height = _least_height(content)
    text_reach = text_height + (page.header if is_header else page.footer)
    clearance = 0
    for item in floating:
        if item.y_from in ("page", "topMargin"):
            reach = item.y + item.height if is_header else OUR_PAGE.height - item.y
        elif is_header:
            reach = page.header + item.y + item.height
        else:
            reach = text_reach - item.y
        if item.height and reach <= _DEEPEST:
            clearance = max(clearance, reach - text_reach)
    return clearance


def _least_height(content: Element) -> int:
    height = 0
    for line in [*content.iterfind(f"{W}p"), *content.iterfind(f"{W}tbl/{W}tr")]:
        extents = line.iterfind(f".//{WP}inline/{WP}extent")
        height += max([_LINE, *(int(extent.get("cy", 0)) // _EMU for extent in extents)])
    return height
