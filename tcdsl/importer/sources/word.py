"""A Word document as it looks with all tracked changes accepted."""

import posixpath
import re
from collections.abc import Iterable, Iterator

from tcdsl.catalogue.archives import Element, refusal, unzip
from tcdsl.catalogue.word_text import Styles, W, parse_word_xml
from tcdsl.importer.sources.cells import (
    LOOKS_LIKE_HEADING,
    Cell,
    Line,
    Picture,
    Row,
    Sheet,
    line_of,
    text_of,
    tidy,
)
from tcdsl.importer.sources.word_lists import Lists, value
from tcdsl.importer.sources.word_runs import content_of

_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "tblPr", "trPr", "tcPr", "sectPr"}
_LONGEST_HEADING = 100
_UNKNOWN_SIGN = "\ufffd"
_ASIDES = {"comment": "a comment", "footnote": "a footnote", "endnote": "an endnote"}


def read_word(data: bytes, file: str) -> Sheet:
    return _Reader(unzip(data, file), file).sheet()


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """Its children of these kinds, also where a control or an insertion wraps them."""
    for child in parent:
        if _name(child) in names:
            yield child
        elif _name(child) not in _UNSEEN:
            yield from _within(child, *names)


class _Reader:
    def __init__(self, parts: dict[str, bytes], file: str) -> None:
        self._parts, self._file, self._sheet = parts, file, Sheet()
        mains = (name for name in sorted(parts) if re.fullmatch(r"word/document\d*\.xml", name))
        if (main := next(mains, None)) is None:
            raise refusal(file, "this is no Word document", "open it in Word and save it as .docx")
        self._main = main
        styles = self._part("word/styles.xml")
        self._styles = Styles(styles)
        self._lists = Lists(styles, self._part("word/numbering.xml"))
        self._tables = 0
        self._asides: list[tuple[str, str]] = []
        """Those of the row that is being read."""
        self._notes: dict[tuple[str, str], str] = {}
        """Comments, footnotes and endnotes that nothing has referred to yet, by kind and ID."""
        relations = self._part(f"word/_rels/{posixpath.basename(main)}.rels")
        self._targets = {
            r.get("Id"): posixpath.normpath(posixpath.join("/word", r.get("Target", "")))[1:]
            for r in relations
        }

    def _part(self, name: str) -> Element:
        return parse_word_xml(self._parts.get(name, b"<none/>"), self._file)

    def sheet(self) -> Sheet:
        sheet = self._sheet
        for kind in _ASIDES:
            for note in self._part(f"word/{kind}s.xml"):
                self._notes[kind, note.get(f"{W}id", "")] = " ".join(self._texts(note))
        sheet.rows += self._blocks(_within(self._part(self._main), "p", "tbl", "altChunk"))
        sheet.asides += self._asides
        sheet.asides += ((_ASIDES[kind], text) for (kind, _), text in self._notes.items() if text)
        for name in sorted(self._parts):
            if re.fullmatch(r"word/(header|footer)\d*\.xml", name):
                for text in self._texts(self._part(name)):
                    sheet.margins += text.split("\t")
        return sheet

    def _texts(self, part: Element) -> list[str]:
        texts = (content_of(paragraph, self._styles).text for paragraph in part.iter(f"{W}p"))
        return [tidy(text).strip() for text in texts if text.strip()]

    def _blocks(self, blocks: Iterable[Element]) -> list[Row]:
        rows: list[Row] = []
        for block in blocks:
            if _name(block) == "tbl":
                rows += self._table(block)
            elif _name(block) == "altChunk":
                what = "an inserted file that was not read; save the document in Word"
                self._asides.append((what, ""))
            elif lines := self._paragraph(block):
                place = f"after table {self._tables}" if self._tables else "before any table"
                row = Row([lines], heading=self._heading_level(block, lines), place=place)
                row.asides, self._asides = self._asides, []
                rows.append(row)
        return rows

    def _heading_level(self, paragraph: Element, lines: Cell) -> int | None:
        text = text_of(lines)
        if not text:
            return None
        level = self._lists.heading_level(paragraph)
        if level is None and len(text) <= _LONGEST_HEADING:
            return LOOKS_LIKE_HEADING if content_of(paragraph, self._styles).is_bold else None
        return level

    def _table(self, table: Element) -> list[Row]:
        sources = _rows_of(table)
        # A table of one cell may be a mere frame around the form.
        if len(sources) == 1 and len(cells := _cells_of(sources[0])) == 1:
            blocks = list(_within(cells[0], "p", "tbl"))
            if any(_name(block) == "tbl" for block in blocks):
                return self._blocks(blocks)
        self._tables += 1
        rows = []
        for number, source in enumerate(sources, 1):
            row = self._row(source)
            row.table, row.place = self._tables, f"table {self._tables}, row {number}"
            row.asides, self._asides = self._asides, []
            rows.append(row)
        return rows

    def _row(self, source: Element) -> Row:
        row, left = Row([]), 0.0
        if skipped := value(source, "trPr/gridBefore"):
            row.cells.append([])
            row.lefts.append(left)
            left += _columns(skipped)
        for cell in _cells_of(source):
            if value(cell, "tcPr/vMerge") in ("", "continue"):
                row.spanned.append(len(row.cells))
            row.cells.append(self._cell(list(_within(cell, "p", "tbl"))))
            row.lefts.append(left)
            left += _columns(value(cell, "tcPr/gridSpan"))
        return row

    def _cell(self, blocks: list[Element]) -> Cell:
        cell: Cell = []
        merged = False
        for block in blocks:
            if _name(block) == "tbl":
                inner = [self._row(source) for source in _rows_of(block)]
                indent = value(block, "tblPr/tblInd", "w") or ""
                texts = tuple(tuple(map(text_of, row.cells)) for row in inner)
                if texts:
                    points = int(indent) / 20 if indent.isdecimal() else 0
                    cell.append(Line(rows=texts, indent=points))
                cell += (
                    Line(picture=x.picture)
                    for row in inner
                    for c in row.cells
                    for x in c
                    if x.picture
                )
                continue
            lines = self._paragraph(block)
            if lines and merged:
                lines[0].joins, lines[0].marker = True, ""
            # Where the paragraph mark is deleted, the next paragraph becomes part of this one.
            merged = (merged or bool(lines)) and value(block, "pPr/rPr/del") is not None
            cell += lines
        return cell

    def _paragraph(self, paragraph: Element) -> Cell:
        content = content_of(paragraph, self._styles)
        if content.unseen:
            self._asides.append(("hidden or struck out", tidy(content.unseen)))
        for equation in content.equations:
            self._asides.append(("an equation has lost its fractions and powers", tidy(equation)))
        for reference in content.references:
            kind = _name(reference).removesuffix("Reference")
            if note := self._notes.pop((kind, reference.get(f"{W}id", "")), ""):
                self._asides.append((_ASIDES[kind], note))
        lines = [Line(picture=p) for drawing in content.drawings for p in self._pictures(drawing)]
        is_gone = any(value(paragraph, f"pPr/rPr/{n}") is not None for n in ("del", "moveFrom"))
        if is_gone and not content.text:
            return lines
        marker, label, indent = self._lists.lead_of(paragraph)
        texts = (f"{label} {content.text}" if label else content.text).split("\n")
        for index, text in enumerate(texts):
            # A sign of a symbol font that leads a line is a bullet.
            text = re.sub(rf"^(\s*){_UNKNOWN_SIGN}(?=\s+\S)", r"\1•", text)
            typed = len(text.expandtabs(6)) - len(text.expandtabs(6).lstrip())
            line = line_of(
                text, "" if index else marker, indent + 3 * typed, None if index else False
            )
            line.after_break = index > 0
            if _UNKNOWN_SIGN in text:
                line.doubts.append("a “?” stands for a sign of a symbol font")
            # An empty numbered paragraph may be a step's number; an empty bullet is nothing.
            if line.text or line.marker not in ("", "-"):
                lines.append(line)
        return lines

    def _pictures(self, drawing: Element) -> list[Picture]:
        found = [e for e in drawing.iter("*") if _name(e) in ("blip", "imagedata")]
        ids = (
            str(id)
            for e in found
            for key, id in e.attrib.items()
            if str(key).endswith(("}embed", "}id"))
        )
        names = [name for id in ids if (name := self._targets.get(id, "")) in self._parts]
        boxes = list(_within(drawing, "txbxContent"))
        for box in boxes:
            if text := text_of(self._cell(list(_within(box, "p", "tbl")))):
                self._asides.append(("a text box", text))
        # Word's line across the page is a drawing, too.
        is_rule = any(str(key).endswith("}hr") for e in drawing.iter("*") for key in e.attrib)
        if not (names or boxes or is_rule):
            what = "a drawing or linked picture that was not taken over; save it as PNG"
            self._asides.append((what, ""))
        return [Picture(posixpath.splitext(name)[1].lower(), self._parts[name]) for name in names]


def _rows_of(table: Element) -> list[Element]:
    return [row for row in _within(table, "tr") if value(row, "trPr/del") is None]


def _cells_of(row: Element) -> list[Element]:
    return [cell for cell in _within(row, "tc") if value(cell, "tcPr/cellDel") is None]


def _columns(span: str | None) -> float:
    return float(span) if span and span.isdecimal() else 1.0
