"""A form as one sheet of rows, each answer in a row of its own."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple, assert_never

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Figure
from tcdsl.model.keys import is_step_note_key
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.excel_wording import (
    ANSWER,
    HANDOUT,
    HEAD_ROW,
    ID,
    PART,
    ROLE,
    STEP,
    TEXT,
    UNIT,
    WORDING,
    BlankRow,
    SheetWording,
    cut_into_cells,
)
from tcdsl.writers.form.model import (
    Field,
    Form,
    Grid,
    Line,
    Lines,
    Option,
    Row,
    StepRow,
)
from tcdsl.writers.measure import MM
from tcdsl.writers.pictures import picture_of
from tcdsl.writers.xlsx.answers import colour_results, tally
from tcdsl.writers.xlsx.workbook import (
    Book,
    Format,
    Sheet,
    at_size,
    lines_in,
    pieces,
    put,
    row_height,
)

_WIDTHS = (9, 25, 74, 12, 12, 25, 14)
PROGRESS_ROW = 1
_INPUT = "#FFFDE7"
_FIGURE_BOX = (130.0, 70.0)
_PAGE_HEIGHT, _TOP_HEIGHT = 475.0, 56.0
"""In points: the room for rows on a printed page, and what the first page's title takes of it."""


class Written(NamedTuple):
    sheet: str
    result_row: int


def write_xlsx(form: Form, style: HouseStyle) -> bytes:
    book = Book(style, f"{form.name}: {form.title}", form.author, form.date)
    add_checklist(book, form)
    return book.save()


def add_checklist(book: Book, form: Form, sheet: str = "") -> Written:
    return _Checklist(book, form, sheet or form.stamp.case).write()


class _Checklist:
    def __init__(self, book: Book, form: Form, sheet: str) -> None:
        self.book, self.form, self.labels = book, form, form.labels
        self.sheet: Sheet = book.sheet(sheet)
        self.shade = f"#{book.style.shade}"
        self.plain, self.unwrapped = book.format(), book.format(text_wrap=False)
        self.step_number = book.format(bg_color=self.shade, bold=True, align="center")
        self.row = HEAD_ROW + 1
        self.validations: dict[tuple[str, ...], list[int]] = {}
        self.given: defaultdict[str, Counter[str]] = defaultdict(Counter)
        """By role, how many answer cells hold each text."""
        self.heights: dict[int, float] = {}
        self.starts: list[int] = []
        """Rows before which a printed page may end."""
        self.wording = SheetWording()
        self.blank_rows: dict[int, BlankRow] = {}
        self.section = ""
        """The step, or the conditions, that the next row belongs to."""
        self.may_differ = True
        """No fingerprint covers the next row."""

    def write(self) -> Written:
        form, labels = self.form, self.labels
        self._rows(labels["form-title"], form.header)
        self._grid(form.history)
        self.section, self.may_differ = PRECONDITIONS, False
        self._rows(labels["preconditions"], form.preconditions, "point")
        self.section = ""
        self._band(labels["procedure"], labels["legend"])
        for index, step in enumerate(form.procedure):
            if index > 0:
                self.starts.append(self.row)
            self.section = step.number
            self._step(step)
        self.section = POSTCONDITIONS
        self._rows(labels["postconditions"], form.postconditions, "point")
        self.section = ""
        result_row = self.row
        self._add("", labels["result"], "", form.result, "result", bold=True)
        self._band(labels["protocol"])
        for group in form.protocol:
            for field in group.fields:
                self._add("", group.heading, field.label, field)
            self._lines("", group.heading, group.lines)
        self._band(labels["closing"])
        for entry in form.closing:
            self._add("", entry.label, " ".join(line.text for line in entry.lines), entry.field)
        for signer in form.signers:
            self._add("", labels["signatures"], signer, least=3)
        self.may_differ = True
        if form.references.rows:
            self._grid(form.references)
        for flow in form.flows:
            self._band(labels["flow"], flow.title)
            self._lines("", "", sum(flow.columns, ()))
        self._top()
        self._finish()
        if not form.transcript:
            self._carry()
        return Written(self.sheet.name, result_row)

    def _put(self, row: int, column: int, text: str, format: Format) -> None:
        put(self.sheet, row, column, text, format)
        self._remember(row, column, text)

    def _remember(self, row: int, column: int, text: str) -> None:
        if row not in self.blank_rows:
            self.blank_rows[row] = BlankRow(row, [""] * len(_WIDTHS), self.section, self.may_differ)
        self.blank_rows[row].texts[column] = text

    def _carry(self) -> None:
        """Above the table, where no sort reaches: in a hidden column, then beyond the page."""
        self.wording.rows = [row for _, row in sorted(self.blank_rows.items()) if any(row.texts)]
        texts = cut_into_cells(HANDOUT, self.form.handout)
        texts += cut_into_cells(WORDING, self.wording.pack())
        cells = [(PROGRESS_ROW, ROLE), (PROGRESS_ROW + 1, ROLE)]
        cells += [(0, UNIT + 1 + offset) for offset in range(len(texts))]
        self.book.hide(self.sheet, texts, cells)

    def _add(
        self,
        step: str,
        part: str,
        text: str,
        field: Field | None = None,
        role: str = "",
        *,
        least: int = 1,
        indent: int = 0,
        **look: object,
    ) -> None:
        format = self.book.format
        bold = bool(look.get("bold"))
        tinted = {"bg_color": self.shade} if role in ("step", "result") else {}
        if field and field.kind == "boxes" and role != "point":
            # The drop-down does not show in print.
            text = f"{text}  [{' / '.join(option.label for option in field.options)}]".strip()
        side = format(bg_color=self.shade, bold=role in ("step", "result"))
        least = max(least, lines_in(part, _WIDTHS[PART], bold=bool(tinted)))
        if field:
            least = max(
                least, lines_in(field.suffix, _WIDTHS[UNIT]), lines_in(field.value, _WIDTHS[ANSWER])
            )
            if field.kind == "long":
                least = max(least, 2 if is_step_note_key(field.id) else 8)
        for piece, lines in pieces(text, _WIDTHS[TEXT], bold=bold, indent=indent):
            self._put(self.row, STEP, step, self.step_number)
            self._put(self.row, PART, part, side)
            self._put(self.row, TEXT, piece, format(indent=indent, **tinted, **look))
            self._put(self.row, UNIT, field.suffix if field else "", format(**tinted))
            if field:
                self._input(field, role)
            else:
                self._put(self.row, ANSWER, "", self.plain)
            self._end_row(row_height(max(lines, least)))
            field = None

    def _end_row(self, height: float) -> None:
        self.sheet.set_row(self.row, height)
        self.heights[self.row] = height
        self.row += 1

    def _input(self, field: Field, role: str) -> None:
        self._put(self.row, ID, field.id, self.unwrapped)
        self._put(self.row, ROLE, role, self.unwrapped)
        look = self.book.format(
            locked=self.form.transcript,
            bg_color=_INPUT,
            align="left",
            num_format=_number_format(field, self.form.language),
        )
        ticked = (self.labels.get(answer, answer) for answer in field.value.split())
        value = " + ".join(ticked) if field.kind == "boxes" else field.value
        self._put(self.row, ANSWER, value, look)
        self.given[role][value] += 1
        options = field.options
        if role == "point" and len(options) == 1:
            options += (Option("nok", self.labels["nok"]),)
        if options:
            texts = tuple(
                self.labels[o.answer] if field.kind == "boxes" else o.label for o in options
            )
            self.validations.setdefault(texts, []).append(self.row)

    def _band(self, title: str, text: str = "") -> None:
        self.starts.append(self.row)
        for column, own in {STEP: "", PART: title, TEXT: text, ANSWER: "", UNIT: ""}.items():
            self._put(self.row, column, own, self.book.band())
        title_lines = lines_in(title, _WIDTHS[PART], bold=True)
        text_lines = lines_in(text, _WIDTHS[TEXT], bold=True)
        self._end_row(row_height(max(title_lines, text_lines)))

    def _rows(self, title: str, rows: Sequence[Row], role: str = "") -> None:
        self._band(title)
        label = ""
        for entry in rows:
            label = entry.label or label
            if entry.figure:
                self._figure(label, entry.figure)
            lines = entry.lines
            if entry.field:
                self._add("", label, lines[0].text, entry.field, role, indent=lines[0].depth)
                lines = lines[1:]
            self._lines("", label, lines)

    def _figure(self, label: str, figure: Figure) -> None:
        assert figure.image is not None
        picture = picture_of(figure.image, _FIGURE_BOX)
        self._add("", label, "", least=int(picture.height * MM / 13.2) + 2)
        image = at_size(picture)
        digest = hashlib.sha256(image.getvalue()).hexdigest()
        self.wording.pictures.append((digest, round(picture.pixels[0] / picture.pixels[1], 3)))
        options = {"image_data": image, "description": figure.caption.value[:250]}
        name = f"figure.{picture.format}"
        self.sheet.insert_image(self.row - 1, TEXT, name, options | {"x_offset": 6, "y_offset": 6})

    def _grid(self, grid: Grid) -> None:
        self._band(grid.title)
        for first, *rest in grid.rows:
            named = (
                f"{head}: {text}" for head, text in zip(grid.head[1:], rest, strict=True) if text
            )
            self._add("", first, " · ".join(named))

    def _step(self, step: StepRow) -> None:
        self._lines(
            step.number, self.labels["description"] if step.verdict else "", step.description
        )
        if step.photo:
            self._figure(step.photo.caption.value, step.photo)
        interface = "".join(step.interfaces[:1])
        for is_title, lines in groupby(step.checks, lambda line: line.kind == "interface"):
            group = tuple(lines)
            if is_title:
                interface = group[-1].text
            else:
                self._lines(step.number, f"{self.labels['checkpoints']} {interface}", group)
        if step.verdict:
            self._add(
                step.number, f"{self.labels['step-result']} {step.number}", "", step.verdict, "step"
            )
        for field in step.notes:
            if not self.form.transcript:
                self._add(step.number, field.label, "", field)
            elif field.value:
                # Only the wide column goes on in further rows, so nothing is cut off.
                self._add(step.number, field.label, field.value)

    def _lines(self, step: str, part: str, lines: Lines) -> None:
        """Lines that look alike and need no answer share a row."""
        for (field, look), group in groupby(lines, lambda line: (line.field, _look(line))):
            run = list(group)
            depth = min(min(line.depth for line in run), 8)
            text = "\n".join("    " * (line.depth - depth) + _text(line) for line in run)
            role = "point" if run[0].kind == "checkpoint" else ""
            self._add(step, part, text, field, role, least=1, indent=depth, **look)

    def _top(self) -> None:
        sheet, labels, form = self.sheet, self.labels, self.form
        bare = self.book.format(border=0, text_wrap=False)
        title = self.book.format(border=0, text_wrap=False, bold=True, font_size=13)
        self._put(0, STEP, form.name, title)
        self._put(0, ANSWER, form.mark, title)
        if not form.transcript:
            put(sheet, 0, ID, STAMP_NAME, bare)
            put(sheet, 0, ROLE, form.stamp.encode(), bare)
        sheet.set_row(0, 20)
        self._progress(PROGRESS_ROW, "step", labels["steps"], ("ok", "nok", "skipped"))
        self._progress(PROGRESS_ROW + 1, "point", labels["checkpoints"], ("ok", "nok"))
        sheet.set_row(HEAD_ROW - 1, 6)
        heads = [
            labels["step"],
            labels["part"],
            labels["description"],
            "id",
            "role",
            labels["entry"],
            labels["unit"],
        ]
        for column, head in enumerate(heads):
            self._put(HEAD_ROW, column, head, self.book.format(bold=True, bg_color=self.shade))
        sheet.set_row(HEAD_ROW, row_height(1))

    def _progress(self, row: int, role: str, name: str, keys: Sequence[str]) -> None:
        given, bare = self.given[role], self.book.format(border=0, text_wrap=False)
        formula, shown = tally(role, [self.labels[key] for key in keys], given, self.labels["open"])
        self._put(row, PART, f"{name} ({given.total()})", bare)
        self._remember(row, TEXT, formula)
        self.sheet.write_formula(row, TEXT, formula, bare, shown)

    def _finish(self) -> None:
        sheet, last = self.sheet, self.row - 1
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width, None, {"hidden": column in (ID, ROLE)})
        for choices, rows in self.validations.items():
            cells = " ".join(f"F{row + 1}" for row in rows)
            rule: dict[str, object] = {
                "validate": "list",
                "source": list(choices),
                "multi_range": cells,
            }
            # The list only offers: `collect` also reads `x`, `OK` or `i.O.`, and reports the rest.
            rule["show_error"] = False
            sheet.data_validation(rows[0], ANSWER, rows[0], ANSWER, rule)
        colour_results(self.book, sheet, (HEAD_ROW + 1, ANSWER, last, ANSWER), [self.labels])
        sheet.freeze_panes(HEAD_ROW + 1, 0)
        sheet.autofilter(HEAD_ROW, 0, last, UNIT)
        sheet.ignore_errors({"number_stored_as_text": f"A1:G{last + 1}"})
        sheet.repeat_rows(HEAD_ROW)
        sheet.print_area(0, 0, last, UNIT)
        self.wording.margins = self.book.page(
            sheet, self.form.name, self.form.mark, self.form.foot, self.labels
        )
        sheet.set_h_pagebreaks(self._page_breaks())
        # Excel sorts no locked cells, whatever the protection permits.
        sheet.protect("", {"autofilter": True, "format_rows": True})

    def _page_breaks(self) -> list[int]:
        """Before each step or section that would otherwise be cut, though it fits on a page."""
        room, used, breaks = _PAGE_HEIGHT, _TOP_HEIGHT, []
        for start, end in zip(self.starts, [*self.starts[1:], self.row], strict=True):
            tall = sum(self.heights[row] for row in range(start, end))
            for row in range(start, end):
                needed = tall if row == start and tall <= room else self.heights[row]
                if used + needed > room and row > HEAD_ROW + 1:
                    breaks.append(row)
                    used = 0
                used += self.heights[row]
        return breaks


def _number_format(field: Field, language: str) -> str:
    match field.kind:
        case "date":
            return "dd.mm.yyyy" if language == "de" else "yyyy-mm-dd"
        case "time":
            # As text, a step's time shows its seconds if it has any.
            return "@" if is_step_note_key(field.id) else "hh:mm"
        case "text" | "long" | "number" | "list" | "boxes":
            # Typed as text, `1.10` is not made a date and a vehicle number keeps its zeros.
            return "@"
        case _:
            assert_never(field.kind)


def _look(line: Line) -> dict[str, object]:
    if line.kind == "caution":
        return {"bold": True, "border": 2, "border_color": "#000000", "bg_color": "#FFF4D6"}
    if line.informative:
        return {"italic": True, "font_color": "#505050"}
    if line.kind in ("note", "condition"):
        return {"italic": True}
    return {"bold": True} if line.new else {}


def _text(line: Line) -> str:
    match line.kind:
        case "table":
            return "\n".join("  |  ".join(cells) for cells in line.rows)
        case "item":
            return line.full_text if line.marker or line.field else f"– {line.text}"
        case "caution":
            return f"⚠ {line.full_text}"
        case "interface" | "heading" | "condition" | "checkpoint" | "text" | "note" | "blank":
            return line.full_text
        case _:
            assert_never(line.kind)
