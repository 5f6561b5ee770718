"""The protocol as a Word form."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby, zip_longest
from typing import NamedTuple

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.docx.lines import LineWriter, height, portions, text_height
from tcdsl.writers.docx.markup import (
    CELL_MARGIN,
    PAGE_WIDTH,
    Controls,
    cell,
    keep_with_next,
    paragraph,
    row,
    run,
    table,
)
from tcdsl.writers.docx.package import WordDocument
from tcdsl.writers.form.model import (
    Field,
    FlowBlock,
    Form,
    Grid,
    Lines,
    Row,
    StepRow,
    with_notes_as_lines,
)
from tcdsl.writers.measure import MM, text_width
from tcdsl.writers.pictures import picture_of

_LABEL, _VERDICT = 2950, 1700
_REST = PAGE_WIDTH - _LABEL
_STEP_WIDTHS = (1000, 5460, 1518, 5460, _VERDICT)
_ROOM = 440.0
"""Points of a page under the table's header, less a margin for Word's own line breaks."""
_NOTES_HEIGHT = 28.0
_GAP = paragraph("", "Gap")


class _Column(NamedTuple):
    width: int
    first: str
    """What stands at its top, before the lines."""
    lines: Lines = ()
    span: int = 1
    fill: str = ""
    open_sides: str = ""
    last: str = ""
    """What follows the lines."""


def write_docx(form: Form, style: HouseStyle) -> bytes:
    stamp = form.stamp
    document = WordDocument(
        style,
        form.language,
        f"{form.name}: {form.title}",
        form.author,
        form.date,
        form.name,
        form.mark,
        form.foot,
        protected=True,
        properties={f"tcdsl-{key}": str(value) for key, value in asdict(stamp).items()},
        handout=form.handout,
    )
    return document.save(form_body(form, document, Controls(form.language)))


def form_body(form: Form, document: WordDocument, controls: Controls) -> str:
    return _Protocol(with_notes_as_lines(form), document, controls).body()


class _Protocol:
    def __init__(self, form: Form, document: WordDocument, controls: Controls) -> None:
        self.form, self.labels, self.document = form, form.labels, document
        self.style = document.style
        self.controls = controls
        self.lines = LineWriter(controls, self.style.shade, document.lists)
        # Another template's fonts may be much larger than the ones that heights are measured in.
        self.room = _ROOM / 2 if self.style.word_template else _ROOM

    def body(self) -> str:
        form, labels = self.form, self.labels
        history = self._grid(form.history, (1250, 1700, 1700, PAGE_WIDTH - 4650))
        start = self._conditions(labels["preconditions"], form.preconditions)
        end = self._conditions(labels["postconditions"], form.postconditions)
        end += _GAP
        if sum(height(r.lines, _REST - _VERDICT) for r in form.postconditions) < self.room / 2:
            end = keep_with_next(end)
        parts = [
            paragraph(run(labels["form-title"].upper()), "Title")
            + table((_LABEL, _REST), map(self._header_row, form.header)),
            history,
            start,
            *self._procedure(),
            end + self._result(),
            self._protocol(),
            self._closing_and_appendix(),
        ]
        return _GAP.join(parts) + paragraph("", "Joint")

    def _band(self, text: str, width: int = PAGE_WIDTH, span: int = 1, style: str = "Band") -> str:
        return cell(paragraph(run(text), style), width, span=span, fill=self.style.accent)

    def _label(self, text: str) -> str:
        return cell(paragraph(run(text), "Label"), _LABEL, fill=self.style.shade)

    def _heads(self, texts: Sequence[str], widths: Sequence[int]) -> str:
        heads = (paragraph(run(text), "ColumnHead") for text in texts)
        cells = (cell(h, w, fill=self.style.shade) for h, w in zip(heads, widths, strict=True))
        return row(cells, header=True)

    def _row(self, *columns: _Column, whole: bool) -> str:
        """One row, or several with no line between them where it is longer than a page."""
        parts = [[c.lines] if whole else portions(c.lines, c.width, self.room) for c in columns]
        last = max(map(len, parts)) - 1
        rows = []
        for index, lines in enumerate(zip_longest(*parts, fillvalue=())):
            cells = []
            for column, own, all_own in zip(columns, lines, parts, strict=True):
                body = self.lines.write(own, column.width)
                if index == 0:
                    body = column.first + body
                if index == len(all_own) - 1:
                    body += column.last
                open_sides = []
                if index > 0 or "top" in column.open_sides:
                    open_sides.append("top")
                if index < last or "bottom" in column.open_sides:
                    open_sides.append("bottom")
                sides = " ".join(open_sides)
                cells.append(
                    cell(body, column.width, span=column.span, fill=column.fill, open_sides=sides)
                )
            rows.append(row(cells, whole=whole))
        return "".join(rows)

    def _label_column(self, text: str, open_sides: str = "") -> _Column:
        return _Column(
            _LABEL, paragraph(run(text), "Label"), fill=self.style.shade, open_sides=open_sides
        )

    def _header_row(self, entry: Row) -> str:
        figure, tall = "", height(entry.lines, _REST)
        if entry.figure and entry.figure.image:
            picture = picture_of(entry.figure.image)
            figure = paragraph(self.document.drawing(picture, entry.figure.caption.value), "Figure")
            tall += picture.height * MM
        text = _Column(_REST, figure, entry.lines)
        return self._row(self._label_column(entry.label), text, whole=tall < self.room * 0.7)

    def _grid(self, grid: Grid, widths: Sequence[int]) -> str:
        heights = [max(map(text_height, texts, widths)) + 5 for texts in grid.rows]
        rows = [
            row(map(cell, (paragraph(run(text)) for text in texts), widths), whole=tall < self.room)
            for texts, tall in zip(grid.rows, heights, strict=True)
        ]
        head = row([self._band(grid.title, span=len(widths))], header=True)
        return table(
            widths, [head, self._heads(grid.head, widths), *self._together(rows, sum(heights))]
        )

    def _together(self, rows: list[str], tall: float) -> list[str]:
        """A short table stays on one page."""
        if tall >= self.room * 0.45:
            return rows
        return [*map(keep_with_next, rows[:-1]), *rows[-1:]]

    def _conditions(self, title: str, entries: Sequence[Row]) -> str:
        widths = (_LABEL, _REST - _VERDICT, _VERDICT)
        bands = (
            self._band(title, PAGE_WIDTH - _VERDICT, 2),
            self._band(self.labels["verdict"], _VERDICT),
        )
        heights = [height(entry.lines, widths[1]) for entry in entries]
        rows = []
        for index, entry in enumerate(entries):
            # Rows without a label share that of the row above.
            open_sides = []
            if not entry.label:
                open_sides.append("top")
            if index + 1 < len(entries) and not entries[index + 1].label:
                open_sides.append("bottom")
            label = self._label_column(entry.label, " ".join(open_sides))
            text = _Column(widths[1], "", entry.lines)
            boxes = self.controls.choices(entry.field, "  ") if entry.field else ""
            verdict = _Column(_VERDICT, paragraph(boxes))
            rows.append(self._row(label, text, verdict, whole=heights[index] < self.room))
        return table(widths, [row(bands, header=True), *self._together(rows, sum(heights))])

    def _procedure(self) -> Iterator[str]:
        """A step too long for a page gets a table of its own, whose repeated header names it."""
        for is_long, group in groupby(self.form.procedure, self._is_long):
            if is_long:
                for step in group:
                    yield self._step_table([step], is_long=True)
            else:
                yield self._step_table(list(group), is_long=False)

    def _step_table(self, steps: list[StepRow], *, is_long: bool) -> str:
        title = self.labels["procedure"]
        if is_long and steps[0].verdict:
            title += f" – {steps[0].verdict.label}, {self.labels['continues']}"
        left = sum(_STEP_WIDTHS[:3])
        bands = (
            self._band(title, left, 3),
            self._band(self.labels["legend"], PAGE_WIDTH - left, 2, "Legend"),
        )
        keys = ("step", "description", "interface", "checkpoints", "verdict")
        heads = self._heads([self.labels[key] for key in keys], _STEP_WIDTHS)
        rows = [row(bands, header=True), heads]
        for number, step in enumerate(steps, 1):
            written = self._row(*self._step(step), whole=not is_long)
            # A note or caution stays on the page of the step that it precedes.
            if step.verdict is None and not step.photo and number < len(steps):
                written = keep_with_next(written)
            rows.append(written)
        return table(_STEP_WIDTHS, rows)

    def _is_long(self, step: StepRow) -> bool:
        notes = _NOTES_HEIGHT if step.notes else 0
        return self.room < max(
            height(step.description, _STEP_WIDTHS[1] if step.verdict else PAGE_WIDTH) + notes,
            text_height("\n".join(step.interfaces), _STEP_WIDTHS[2]) * 1.2,
            height(step.checks, _STEP_WIDTHS[3]),
        )

    def _step(self, step: StepRow) -> list[_Column]:
        if step.verdict is None:
            photo = ""
            if step.photo and step.photo.image:
                picture = picture_of(step.photo.image)
                photo = paragraph(
                    self.document.drawing(picture, step.photo.caption.value), "Figure"
                )
            return [_Column(PAGE_WIDTH, photo, step.description, span=5)]
        number, description, interface, checks, verdict = _STEP_WIDTHS
        boxes = (
            self.controls.box(step.verdict, o) + run(f"\t{o.label}") for o in step.verdict.options
        )
        return [
            _Column(number, paragraph(run(step.number), "StepNumber"), fill=self.style.shade),
            _Column(description, "", step.description, last=self._notes(step)),
            _Column(interface, "".join(paragraph(run(name)) for name in step.interfaces)),
            _Column(checks, "", step.checks),
            _Column(verdict, "".join(paragraph(box, "Verdict") for box in boxes)),
        ]

    def _notes(self, step: StepRow) -> str:
        blanks = []
        for field in step.notes:
            dots = 4 if field is step.time else 15
            blanks.append(run(f"{field.label}: ") + self.controls.blank(field, dots))
        return paragraph(run("   ").join(blanks), "StepNotes") if blanks else ""

    def _result(self) -> str:
        boxes = paragraph(self.controls.choices(self.form.result, " " * 12), "Result")
        title = paragraph(
            run(self.labels["result"]), "Band", '<w:keepNext w:val="0"/><w:spacing w:before="120"/>'
        )
        cells = (cell(title, _LABEL, fill=self.style.accent), cell(boxes, _REST))
        return table((_LABEL, _REST), [row(cells)])

    def _entry(self, field: Field) -> str:
        taken = text_width(f"{field.label}:  {field.suffix}", 9.5)
        dots = max(6, int(((_REST / 2 - 2 * CELL_MARGIN) / 20 - taken) / 9.5) - 1)
        blank = self.controls.blank(field, dots)
        return paragraph(run(f"{field.label}: ") + blank + run(f" {field.suffix}"), "Blank")

    def _protocol(self) -> str:
        half = _REST // 2
        rows = [row([self._band(self.labels["protocol"], span=3)], header=True)]
        for group in self.form.protocol:
            entries = [self._entry(field) for field in group.fields]
            left = "".join(entries[::2]) + self.lines.write(group.lines, half)
            cells = (
                self._label(group.heading),
                cell(left, half, open_sides="right"),
                cell("".join(entries[1::2]), half, open_sides="left"),
            )
            labels = "\n".join(f"{field.label} {field.value}\n" for field in group.fields)
            rows.append(
                row(cells, whole=text_height(labels, half) + height(group.lines, half) < self.room)
            )
        tall = sum(
            16 * (len(group.fields) + 1) / 2 + height(group.lines, half)
            for group in self.form.protocol
        )
        return table((_LABEL, half, half), self._together(rows, tall * 0.7))

    def _closing(self) -> str:
        signers = self.form.signers
        columns = max(len(signers), 1)
        widths = (_LABEL, *[_REST // columns] * columns)
        rows = [row([self._band(self.labels["closing"], span=len(widths))], header=True)]
        for entry in self.form.closing:
            assert entry.field is not None
            body = self.lines.write(entry.lines, _REST) + paragraph(
                self.controls.blank(entry.field, 60), "Blank"
            )
            cells = (self._label(entry.label), cell(body, _REST, span=columns))
            # The tester may write more than a page here.
            rows.append(
                keep_with_next(row(cells, whole=False, height=1150 if entry.lines else 1400))
            )
        if signers:
            rows.append(self._signatures(signers, widths[-1]))
        return table(widths, rows)

    def _signatures(self, signers: Sequence[str], width: int) -> str:
        cells = [self._label(self.labels["signatures"])]
        for index, name in enumerate(signers):
            open_sides = []
            if index > 0:
                open_sides.append("left")
            if index + 1 < len(signers):
                open_sides.append("right")
            line = paragraph(run(name), "Signature")
            cells.append(cell(line, width, open_sides=" ".join(open_sides)))
        return row(cells)

    def _closing_and_appendix(self) -> str:
        references, flows = self.form.references, self.form.flows
        parts = [self._closing()]
        tall = sum(
            20 + max(height(c, PAGE_WIDTH // len(f.columns)) for c in f.columns) for f in flows
        )
        if kinds := len(references.head) - 1:
            widths = (_LABEL, *[_REST // kinds] * kinds)
            tall += 35 + sum(max(map(text_height, texts, widths)) + 5 for texts in references.rows)
            parts.append(self._grid(references, widths))
        parts += map(self._flow, flows)
        # A short appendix stays with the signatures, so that it never has a page to itself.
        if tall < self.room / 2:
            first_kept = 0
        elif tall < self.room:
            first_kept = 1
        else:
            first_kept = len(parts)
        written = ""
        for index, part in enumerate(parts[:-1]):
            written += keep_with_next(part + _GAP) if index >= first_kept else part + _GAP
        return written + parts[-1]

    def _flow(self, flow: FlowBlock) -> str:
        width = PAGE_WIDTH // len(flow.columns)
        whole = max(height(column, width) for column in flow.columns) < self.room / 2
        head = row([self._band(flow.title, span=len(flow.columns))], header=True)
        body = self._row(*(_Column(width, "", lines) for lines in flow.columns), whole=whole)
        return table([width] * len(flow.columns), [head, body])
