"""Writes small test specifications in other authors' layouts, and reads the imported steps back."""

import csv
import io
import json
import re

import docx
import openpyxl
import typst

from tcdsl.importer.conversion import convert
from tcdsl.importer.recognition.tables.mapping import read_mapping

BRAKE = ("Apply the brake", "The train stops")
RELEASE = ("Release the brake", "The train rolls")
BOTH = [BRAKE, RELEASE]
ACTIONS = f"1. {BRAKE[0]}¶2. {RELEASE[0]}"
RESULTS = f"1. {BRAKE[1]}¶2. {RELEASE[1]}"
NUMBERED = "1|Apply the brake|The train stops\n2|Release the brake|The train rolls"
TABLE = f"No.|Action|Expected result\n{NUMBERED}"


def rows_of(table):
    return [[cell.replace("¶", "\n") for cell in row.split("|")] for row in table.split("\n")]


def word(*blocks):
    """A block is a table with `|` between its cells, a heading behind `#` or `##`, or paragraphs."""
    document = docx.Document()
    for block in blocks:
        if "|" in block:
            rows = rows_of(block)
            table = document.add_table(len(rows), max(map(len, rows)))
            for row, texts in zip(table.rows, rows, strict=True):
                cells = row.cells
                if len(texts) < len(cells):
                    cells[len(texts) - 1].merge(cells[-1])
                for cell, text in zip(cells, texts, strict=False):
                    cell.text, *more = text.split("\n")
                    for paragraph in more:
                        cell.add_paragraph(paragraph)
        elif block.startswith("#"):
            level, text = block.split(" ", 1)
            document.add_heading(text, len(level))
        else:
            for line in block.split("\n"):
                document.add_paragraph(line)
    document.save(buffer := io.BytesIO())
    return buffer.getvalue(), "spec.docx"


def excel(*merged, **sheets):
    """`merged` are ranges of cells, such as `A1:B1`."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows_of(table):
            sheet.append([text or None for text in row])
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue(), "spec.xlsx"


def exported(table):
    csv.writer(buffer := io.StringIO()).writerows(rows_of(table))
    return buffer.getvalue().encode(), "spec.csv"


def imported(source, mapping=None):
    taught = None if mapping is None else read_mapping(mapping.encode(), "map.toml")
    return convert(*source, taught)[0]


def steps_of(case):
    """Each step's items and checkpoints, as they stand in the written text."""
    steps = []
    for block in case.text.split("\n\n"):
        lines = [line for line in block.splitlines() if not line.lstrip().startswith("#")]
        if lines and lines[0].startswith(("step ", "Schritt ")):
            actions = [line[4:] for line in lines if line.startswith("  - ")]
            checks = [line.split(maxsplit=1)[1] for line in lines if line.startswith("    ")]
            steps.append(("; ".join(actions), "; ".join(checks)))
    return steps


def found(source, mapping=None):
    return {case.id: steps_of(case) for case in imported(source, mapping)}


def pdf(*blocks):
    """Like `word`, on pages so short that they cut tables and rows."""
    markup = "#set page(height: 7cm, margin: 1.5cm, footer: context counter(page).display())\n"
    for block in blocks:
        if "|" in block:
            rows = rows_of(block)
            cells = ", ".join(json.dumps(text) for row in rows for text in row)
            markup += f"#table(columns: (1fr,) * {len(rows[0])}, {cells})\n"
        elif block.startswith("# "):
            markup += f"= {block[2:]}\n"
        else:
            markup += "".join(f"#{json.dumps(line)}\n\n" for line in block.split("\n"))
    return typst.compile(markup.encode()), "spec.pdf"


def titles(source, mapping=None):
    cases = imported(source, mapping)
    return {case.id: re.search("(?:title|Titel): (.*)", case.text)[1] for case in cases}
