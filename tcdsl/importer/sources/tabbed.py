"""Text with a tab between cells, and fragments of HTML inside them."""

import html
import re

from tcdsl.importer.sources.cells import Cell, Row, Sheet, line_of

_TAG = re.compile(
    r"(?i)<(/?)(p|ul|ol|li|br|div|i|b|u|em|strong|span|su[bp]|font|a)\b(?:\s[^<>]{0,500})?/?>"
)
_ENTITY = re.compile(r"&#?\w{1,8};")
_BEFORE_ITEM = {
    "ul": re.compile(r"\s(?=[-–•]\s)"),
    "ol": re.compile(r"\s(?=(?:[0-9]{1,3}|[a-z])\)\s)"),
}


def is_tabbed(lines: list[str]) -> bool:
    """A tab behind a bullet does not make a table."""
    split = sum(bool(re.search(r"^\t|[^\t]{3}\t|^[0-9]+\t", line)) for line in lines)
    return split * 2 > sum(bool(line.strip()) for line in lines)


def read_tabbed(lines: list[str]) -> Sheet:
    """All lines are one table, since nothing shows where a table ends."""
    sheet = Sheet()
    for number, line in enumerate(lines, 1):
        if line.strip():
            cells = [html_cell(text) for text in line.split("\t")]
            sheet.rows.append(Row(cells, table=1, place=f"line {number}"))
    return sheet


def html_cell(source: str) -> Cell:
    """A line for each paragraph and item."""
    cell: Cell = []
    lists: list[str] = []
    text, marker, done = "", "", 0

    def flush() -> None:
        plain = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
        # Some converters leave a list's items in one run, with only their bullets between them.
        for part in _BEFORE_ITEM[lists[-1]].split(plain) if lists and not marker else [plain]:
            line = line_of(part, indent=15.0 * len(lists) if marker else None)
            line.marker = line.marker or marker
            if line.text:
                cell.append(line)

    for tag in _TAG.finditer(source):
        text, done, name = text + source[done : tag.start()], tag.end(), tag[2].lower()
        if name not in ("p", "ul", "ol", "li", "br", "div"):
            continue
        flush()
        marker = "-" if not tag[1] and (name == "li" or (marker and not text.strip())) else ""
        text = ""
        if name in _BEFORE_ITEM:
            lists[:] = lists[:-1] if tag[1] else [*lists, name]
        elif name == "p" and "<li" not in source:
            lists.clear()
    text += source[done:]
    flush()
    return cell
