"""The lines of a form's cell as Word paragraphs, and how tall they come out."""

from collections.abc import Iterator
from dataclasses import replace

from tcdsl.writers.docx.markup import CELL_MARGIN, Controls, cell, paragraph, row, run, table
from tcdsl.writers.form.model import Line, Lines
from tcdsl.writers.measure import column_shares, line_count

_INDENT = 295
_INFORMATION_INDENT = 110
_DEEPEST = 8
_BAR = '<w:pBdr><w:left w:val="single" w:sz="12" w:space="4" w:color="AFAFAF"/></w:pBdr>'
_STYLES = {
    "interface": "Interface",
    "heading": "Group",
    "condition": "Condition",
    "checkpoint": "Checkpoint",
    "item": "ListBullet",
    "note": "Note",
    "caution": "Caution",
    "blank": "Blank",
    "text": "",
}
_SIZE, _LEADING = 9.5, 11.5
_SPACING = {"checkpoint": 2.0, "item": 2.0, "text": 2.0, "blank": 5.5, "caution": 19.0}
"""Points above and below a paragraph, as in styles.xml.j2."""


class LineWriter:
    def __init__(self, controls: Controls, shade: str, lists: list[tuple[str, int]]) -> None:
        self._controls = controls
        self._shade = shade
        self.lists = lists
        """The format and first number of each numbered list."""

    def write(self, lines: Lines, width: int) -> str:
        running: dict[int, tuple[str, int, int]] = {}
        parts = []
        for line in lines:
            running = {depth: state for depth, state in running.items() if depth <= line.depth}
            parts.append(self._table(line, width) if line.rows else self._line(line, running))
        return "".join(parts)

    def _line(self, line: Line, running: dict[int, tuple[str, int, int]]) -> str:
        depth = min(line.depth, _DEEPEST)
        style, numbering, hanging = _STYLES[line.kind], "", 0
        if line.kind == "item":
            number = self._list_number(line, running) if line.marker else 1
            numbering = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{number}"/></w:numPr>'
            style = "ListNumber" if line.marker else style
            hanging = 420 if line.marker[:1].isdigit() else _INDENT
        elif line.kind == "checkpoint":
            hanging = _INDENT
        left = depth * _INDENT + hanging + (_INFORMATION_INDENT if line.informative else 0)
        indent = (
            f'<w:ind w:left="{left}" w:hanging="{hanging}"/>' if depth or line.informative else ""
        )
        bar = _BAR if line.informative and line.kind != "caution" else ""
        written = paragraph(self._runs(line), style, numbering + bar + indent)
        if line.kind == "item" and line.field:
            written += paragraph(
                self._controls.choices(line.field), "", f'<w:ind w:left="{left}"/>'
            )
        return written

    def _runs(self, line: Line) -> str:
        look = "Strong" if line.new else "Information" if line.informative else ""
        field = line.field
        if line.kind == "caution":
            return run("⚠ ", "Box") + run(line.lead and f"{line.lead} ", "Strong") + run(line.text)
        text = run(line.text if line.kind == "item" else line.full_text, look)
        if field is None or line.kind == "item":
            return text
        if line.kind == "checkpoint":
            return self._controls.box(field, field.options[0]) + run("\t") + text
        if line.kind == "condition":
            return text + run("    ") + self._controls.choices(field)
        blank = self._controls.blank(field, 7 if field.kind == "number" else 16)
        return text + run(" ") + blank + run(f" {field.suffix}")

    def _list_number(self, line: Line, running: dict[int, tuple[str, int, int]]) -> int:
        """Word counts for itself, so a new list starts wherever the author's numbers jump."""
        marker = line.marker[:-1]
        if marker.isdigit():
            format, value = "decimal", int(marker)
        else:
            format = "lowerLetter" if marker.islower() else "upperLetter"
            value = ord(marker.lower()) - ord("a") + 1
        before = running.get(line.depth)
        if before and before[:2] == (format, value - 1):
            number = before[2]
        else:
            self.lists.append((format, value))
            number = len(self.lists) + 1
        running[line.depth] = (format, value, number)
        return number

    def _table(self, line: Line, width: int) -> str:
        widths = _table_widths(line, width)
        rows = (
            row(
                (
                    cell(paragraph(run(text), "Small"), w, fill=self._shade if index == 0 else "")
                    for text, w in zip(texts, widths, strict=True)
                ),
                whole=False,
            )
            for index, texts in enumerate(line.rows)
        )
        # A cell must end in a paragraph, and two tables must not touch.
        return table(widths, rows, min(line.depth, _DEEPEST) * _INDENT) + paragraph("", "Joint")


def _table_widths(line: Line, width: int) -> list[int]:
    room = width - 2 * CELL_MARGIN - min(line.depth, _DEEPEST) * _INDENT
    return [int(room * share) for share in column_shares(line.rows)]


def text_height(text: str, width: int, size: float = _SIZE, *, bold: bool = False) -> float:
    return _LEADING * line_count(text, (width - 2 * CELL_MARGIN) / 20, size, bold=bold)


def height(lines: Lines, width: int) -> float:
    """In points, and rather too much than too little."""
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
        indent = min(line.depth, _DEEPEST) * _INDENT + line.informative * _INFORMATION_INDENT
        indent += 0 if line.kind in ("text", "note", "heading") else _INDENT + 25
        total += text_height(text, width - indent, bold=line.new) + _SPACING.get(line.kind, 3.5)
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
        hangs = line.kind in ("item", "checkpoint")
        rest = Line(
            "text" if hangs or line.field else line.kind, line.text[cut:], line.depth + hangs
        )
        yield from _pieces(replace(line, text=line.text[:cut]), width, room)
        yield from _pieces(replace(rest, new=line.new, informative=line.informative), width, room)
