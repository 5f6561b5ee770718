"""The lines of a form's cell as Word paragraphs, and how tall they come out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, assert_never

from tcdsl.writers.docx.markup import CELL_MARGIN, Controls, cell, paragraph, row, run, table
from tcdsl.writers.form.model import Line, Lines
from tcdsl.writers.measure import column_shares, line_count

_INDENT = 295
_INFORMATION_INDENT = 110
_DEEPEST = 8
_BAR = '<w:pBdr><w:left w:val="single" w:sz="12" w:space="4" w:color="AFAFAF"/></w:pBdr>'
_NUMBER_INDENT = 420
_BULLET_LIST = 1
_SIZE, _LEADING = 9.5, 11.5


class _Look(NamedTuple):
    style: str
    spacing: float
    """Points above and below the paragraph, as in styles.xml.j2."""


class _List(NamedTuple):
    """A numbered list, as far as it has come."""

    format: str
    last: int
    id: int


def _look(line: Line) -> _Look:
    match line.kind:
        case "text":
            return _Look("", 2.0)
        case "interface":
            return _Look("Interface", 3.5)
        case "heading":
            return _Look("Group", 3.5)
        case "condition":
            return _Look("Condition", 3.5)
        case "checkpoint":
            return _Look("Checkpoint", 2.0)
        case "item":
            return _Look("ListNumber" if line.marker else "ListBullet", 2.0)
        case "note":
            return _Look("Note", 3.5)
        case "caution":
            return _Look("Caution", 19.0)
        case "blank":
            return _Look("Blank", 5.5)
        case "table":
            raise ValueError("a table without rows cannot be drawn")
        case _:
            assert_never(line.kind)


def _indent(line: Line) -> int:
    indent = min(line.depth, _DEEPEST) * _INDENT
    if line.informative:
        indent += _INFORMATION_INDENT
    return indent


def _hanging(line: Line) -> int:
    """Returns the room for the line's number, bullet or box."""
    if line.kind == "item" and line.marker[:1].isdigit():
        return _NUMBER_INDENT
    if line.kind in ("item", "checkpoint"):
        return _INDENT
    return 0


class LineWriter:
    def __init__(self, controls: Controls, shade: str, lists: list[tuple[str, int]]) -> None:
        self._controls = controls
        self._shade = shade
        self.lists = lists
        """The format and first number of each numbered list."""

    def write(self, lines: Lines, width: int) -> str:
        running: dict[int, _List] = {}
        parts = []
        for line in lines:
            # A line ends the lists that are nested deeper.
            running = {depth: state for depth, state in running.items() if depth <= line.depth}
            if line.rows:
                parts.append(self._table(line, width))
            else:
                parts.append(self._line(line, running))
        return "".join(parts)

    def _line(self, line: Line, running: dict[int, _List]) -> str:
        left = _indent(line) + _hanging(line)
        properties = ""
        if line.kind == "item":
            level = min(line.depth, _DEEPEST)
            number = self._list_number(line, running) if line.marker else _BULLET_LIST
            properties += f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>'
        if line.informative and line.kind != "caution":
            properties += _BAR
        if line.depth or line.informative:
            properties += f'<w:ind w:left="{left}" w:hanging="{_hanging(line)}"/>'
        written = paragraph(self._runs(line), _look(line).style, properties)
        if line.kind == "item" and line.field:
            choices = self._controls.choices(line.field)
            written += paragraph(choices, "", f'<w:ind w:left="{left}"/>')
        return written

    def _runs(self, line: Line) -> str:
        look = ""
        if line.new:
            look = "Strong"
        elif line.informative:
            look = "Information"
        if line.kind == "item":
            # Word writes the marker, and the boxes get a paragraph of their own.
            return run(line.text, look)
        text, field = run(line.full_text, look), line.field
        if field is None and line.kind == "caution":
            lead = f"{line.lead} " if line.lead else ""
            return run("⚠ ", "Box") + run(lead, "Strong") + run(line.text)
        if field is None:
            return text
        match line.kind:
            case "checkpoint":
                return self._controls.box(field, field.options[0]) + run("\t") + text
            case "condition":
                return text + run("    ") + self._controls.choices(field)
            case "blank":
                blank = self._controls.blank(field, 7 if field.kind == "number" else 16)
                return text + run(" ") + blank + run(f" {field.suffix}")
            case "text" | "interface" | "heading" | "note" | "caution" | "table":
                raise ValueError(f"a line of kind {line.kind} has no place for {field.id}")
            case _:
                assert_never(line.kind)

    def _list_number(self, line: Line, running: dict[int, _List]) -> int:
        """Word counts for itself, so a new list starts wherever the author's numbers jump."""
        marker = line.marker[:-1]
        if marker.isdigit():
            format, value = "decimal", int(marker)
        else:
            format = "lowerLetter" if marker.islower() else "upperLetter"
            value = ord(marker.lower()) - ord("a") + 1
        before = running.get(line.depth)
        if before and before.format == format and before.last == value - 1:
            number = before.id
        else:
            self.lists.append((format, value))
            number = _BULLET_LIST + len(self.lists)
        running[line.depth] = _List(format, value, number)
        return number

    def _table(self, line: Line, width: int) -> str:
        widths = _table_widths(line, width)
        rows = []
        for index, texts in enumerate(line.rows):
            fill = self._shade if index == 0 else ""
            cells = []
            for text, cell_width in zip(texts, widths, strict=True):
                cells.append(cell(paragraph(run(text), "Small"), cell_width, fill=fill))
            rows.append(row(cells, whole=False))
        # A cell must end in a paragraph, and two tables must not touch.
        return table(widths, rows, min(line.depth, _DEEPEST) * _INDENT) + paragraph("", "Joint")


def _table_widths(line: Line, width: int) -> list[int]:
    room = width - 2 * CELL_MARGIN - min(line.depth, _DEEPEST) * _INDENT
    return [int(room * share) for share in column_shares(line.rows)]


def text_height(text: str, width: int, size: float = _SIZE, *, bold: bool = False) -> float:
    return _LEADING * line_count(text, (width - 2 * CELL_MARGIN) / 20, size, bold=bold)


def height(lines: Lines, width: int) -> float:
    """In points. It errs on the tall side."""
    total = 3.0
    for line in lines:
        if line.rows:
            widths = _table_widths(line, width)
            for texts in line.rows:
                total += 5 + max(text_height(t, w, 8.5) for t, w in zip(texts, widths, strict=True))
            total += 1
            continue
        text = line.full_text
        if line.field and line.kind in ("blank", "condition"):
            text += f" {'…' * 16} {line.field.suffix} {line.field.value}"
        elif line.field and line.kind == "item":
            total += _LEADING + 2
        indent = _indent(line)
        if line.kind not in ("text", "note", "heading"):
            indent += _INDENT + 25
        total += text_height(text, width - indent, bold=line.new) + _look(line).spacing
    return total


def portions(lines: Lines, width: int, room: float) -> list[Lines]:
    """The lines in parts of about `room`. LibreOffice cuts off a row that spans many pages."""
    parts: list[list[Line]] = [[]]
    used = 0.0
    for line in (piece for whole in lines for piece in _pieces(whole, width, room)):
        tall = height((line,), width)
        if used and used + tall > room and parts[-1][-1].kind not in ("heading", "condition"):
            parts.append([])
            used = 0
        parts[-1].append(line)
        used += tall
    return [tuple(part) for part in parts]


def _pieces(line: Line, width: int, room: float) -> Iterator[Line]:
    if height((line,), width) <= 1.5 * room or (len(line.text) < 100 and len(line.rows) < 3):
        yield line
    elif line.rows:
        middle = len(line.rows) // 2 + 1
        for rows in (line.rows[:middle], (line.rows[0], *line.rows[middle:])):
            yield from _pieces(replace(line, rows=rows), width, room)
    else:
        middle = len(line.text) // 2
        cut = line.text.rfind(" ", middle // 2, middle) + 1 or middle
        rest = Line(line.kind, line.text[cut:], line.depth)
        if line.kind in ("item", "checkpoint"):
            rest = replace(rest, kind="text", depth=line.depth + 1)
        elif line.field:
            rest = replace(rest, kind="text")
        yield from _pieces(replace(line, text=line.text[:cut]), width, room)
        yield from _pieces(replace(rest, new=line.new, informative=line.informative), width, room)
