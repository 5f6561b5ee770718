"""A Word document as it looks with all tracked changes accepted."""

import posixpath
import re
from collections.abc import Iterator
from itertools import accumulate

from tcdsl.catalogue.archives import Element, parse_xml, refusal, unzip
from tcdsl.catalogue.word_text import W
from tcdsl.importer.sources.cells import (
    BLANK,
    BOX,
    Cell,
    Line,
    Picture,
    Row,
    Sheet,
    line_of,
    scripted,
    text_of,
    tidy,
)
from tcdsl.importer.sources.word_lists import Lists, value

_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "tblPr", "trPr", "tcPr", "sectPr"}
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "checkBox": BOX}
# The Symbol font keeps its signs where other fonts have letters.
_SYMBOLS = {
    0xA3: "≤",
    0xB3: "≥",
    0xB1: "±",
    0xAE: "→",
    0xAC: "←",
    0xDE: "⇒",
    0xB9: "≠",
    0x44: "Δ",
    0xB7: "•",
    0x2D: "-",
}
_ASIDES = {"comments": "a comment", "footnotes": "a footnote", "endnotes": "an endnote"}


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


def _is_on(run: Element, name: str) -> bool:
    return value(run, f"rPr/{name}") not in (None, "0", "false")


class _Reader:
    def __init__(self, parts: dict[str, bytes], file: str) -> None:
        self._parts, self._file, self._sheet = parts, file, Sheet()
        mains = (name for name in sorted(parts) if re.fullmatch(r"word/document\d*\.xml", name))
        if (main := next(mains, None)) is None:
            raise refusal(file, "this is no Word document", "open it in Word and save it as .docx")
        self._main = main
        self._lists = Lists(self._part("word/styles.xml"), self._part("word/numbering.xml"))
        relations = self._part(f"word/_rels/{posixpath.basename(main)}.rels")
        self._targets = {
            r.get("Id"): posixpath.normpath(posixpath.join("/word", r.get("Target", "")))[1:]
            for r in relations
        }

    def _part(self, name: str) -> Element:
        return parse_xml(
            self._parts.get(name, b"<none/>").replace(_STRICT, W[1:-1].encode()), self._file
        )

    def sheet(self) -> Sheet:
        sheet = self._sheet
        for block in _within(self._part(self._main), "p", "tbl", "altChunk"):
            if _name(block) == "tbl":
                sheet.rows += self._rows(block)
            elif _name(block) == "altChunk":
                sheet.asides.append(
                    ("an inserted file that was not read; save the document in Word", "")
                )
            elif lines := self._paragraph(block):
                sheet.rows.append(Row([lines]))
        for name in sorted(self._parts):
            if match := re.fullmatch(rf"word/(header|footer|{'|'.join(_ASIDES)})\d*\.xml", name):
                pieces = (
                    "".join(p for p in self._pieces(e) if isinstance(p, str))
                    for e in self._part(name).iter(f"{W}p")
                )
                texts = [tidy(text).strip() for text in pieces if text.strip()]
                sheet.asides += ((_ASIDES[match[1]], text) for text in texts if match[1] in _ASIDES)
                sheet.margins += (
                    part for text in texts if match[1] not in _ASIDES for part in text.split("\t")
                )
        return sheet

    def _rows(self, table: Element) -> list[Row]:
        rows: list[Row] = []
        for row in (row for row in _within(table, "tr") if value(row, "trPr/del") is None):
            cells = [cell for cell in _within(row, "tc") if value(cell, "tcPr/cellDel") is None]
            blocks = [list(_within(cell, "p", "tbl")) for cell in cells]
            # A table of one cell may be a mere frame around the form.
            if (
                len(cells) == 1
                and not rows
                and len(table.findall(f"{W}tr")) == 1
                and any(_name(b) == "tbl" for b in blocks[0])
            ):
                for block in blocks[0]:
                    rows += (
                        self._rows(block)
                        if _name(block) == "tbl"
                        else [Row([self._paragraph(block)])]
                    )
            else:
                before: list[Cell] = []
                spans = [value(c, "tcPr/gridSpan") for c in cells]
                if skipped := value(row, "trPr/gridBefore"):
                    before.append([])
                    spans.insert(0, skipped)
                lefts = accumulate(
                    (float(s) if s and s.isdecimal() else 1.0 for s in spans[:-1]), initial=0.0
                )
                spanned = [
                    i
                    for i, c in enumerate(cells, len(before))
                    if value(c, "tcPr/vMerge") in ("", "continue")
                ]
                rows.append(
                    Row(before + [self._cell(own) for own in blocks], "", list(lefts), spanned)
                )
        return rows

    def _cell(self, blocks: list[Element]) -> Cell:
        cell: Cell = []
        merged = False
        for block in blocks:
            if _name(block) == "tbl":
                inner = self._rows(block)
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
        pieces = list(self._pieces(paragraph))
        texts = "".join(piece for piece in pieces if isinstance(piece, str)).split("\n")
        if not pieces and any(
            value(paragraph, f"pPr/rPr/{gone}") is not None for gone in ("del", "moveFrom")
        ):
            return []
        marker, indent = self._lists.of(paragraph)
        lines = [Line(picture=piece) for piece in pieces if isinstance(piece, Picture)]
        for index, text in enumerate(texts):
            typed = len(text.expandtabs(6)) - len(text.expandtabs(6).lstrip())
            line = line_of(
                text, "" if index else marker, indent + 3 * typed, None if index else False
            )
            line.after_break = index > 0
            # An empty numbered paragraph may be a step's number; an empty bullet is nothing.
            if line.text or line.marker not in ("", "-"):
                lines.append(line)
        return lines

    def _pieces(self, parent: Element) -> Iterator[str | Picture]:
        for element in parent:
            name = _name(element)
            if name in _UNSEEN:
                continue
            if name == "t":
                yield element.text or ""
            elif name in _SIGNS:
                yield _SIGNS[name]
            elif name == "sym":
                yield _symbol(element)
            elif name == "sdt" and value(element, "sdtPr/showingPlcHdr") is not None:
                yield BLANK
            elif name == "txbxContent":
                self._sheet.asides.append(
                    ("a text box", text_of(self._cell(list(_within(element, "p", "tbl")))))
                )
            elif name == "r" and any(
                _is_on(element, look) for look in ("vanish", "strike", "dstrike")
            ):
                words = "".join(piece for piece in self._pieces(element) if isinstance(piece, str))
                if words.strip():
                    self._sheet.asides.append(("hidden or struck out", tidy(words)))
            elif name == "r" and (shift := value(element, "rPr/vertAlign")) in (
                "superscript",
                "subscript",
            ):
                # Word may cut one raised word into several runs.
                goes_on = value(element.getprevious(), "rPr/vertAlign") == shift
                for piece in self._pieces(element):
                    own = (
                        scripted(piece, raised=shift == "superscript")
                        if isinstance(piece, str)
                        else piece
                    )
                    yield own.lstrip("^_") if goes_on and isinstance(own, str) else own
            elif name == "oMath":
                signs = [piece for piece in self._pieces(element) if isinstance(piece, str)]
                self._sheet.asides.append(
                    ("an equation has lost its fractions and powers", tidy("".join(signs)))
                )
                yield " ".join(signs)
            elif name in ("drawing", "pict", "object"):
                yield from self._drawing(element)
            else:
                yield from self._pieces(element)

    def _drawing(self, drawing: Element) -> Iterator[str | Picture]:
        found = [e for e in drawing.iter("*") if _name(e) in ("blip", "imagedata")]
        ids = (
            str(id)
            for e in found
            for key, id in e.attrib.items()
            if str(key).endswith(("}embed", "}id"))
        )
        names = [name for id in ids if (name := self._targets.get(id, "")) in self._parts]
        yield from (
            Picture(posixpath.splitext(name)[1].lower(), self._parts[name]) for name in names
        )
        if not names:
            self._sheet.asides.append(
                ("a drawing or linked picture that was not taken over; save it as PNG", "")
            )
        yield from self._pieces(drawing)


def _symbol(element: Element) -> str:
    code = element.get(f"{W}char", "")
    number = int(code, 16) if re.fullmatch("[0-9A-Fa-f]{2,4}", code) else ord("?")
    known = _SYMBOLS.get(number & 0xFF) if element.get(f"{W}font") == "Symbol" else None
    return known or chr(number)
