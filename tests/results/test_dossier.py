"""Every row of the dossier and the statement of a campaign with every status, in every format."""

import hashlib
import re
from datetime import date

import docx
import openpyxl
import pytest

from tcdsl import __version__
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.commands.report import dossier_of
from tcdsl.model.fingerprint import fingerprint
from tcdsl.writers.document import Cell, Chart, Heading, Listing, Paragraph, Signatures, text_of
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tcdsl.writers.reports.statement import BLANK, statement_document
from tests.results.every_status import OK, case, play
from tests.results.every_status_rows import (
    ANNEXES,
    BARS,
    DOSSIER,
    OUTLINE,
    STATEMENT,
    STATEMENT_OUTLINE,
)
from tests.results.test_junit import PASSED, suite
from tests.support.documents import pdf_pages, squeeze
from tests.support.office import Office


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return play(tmp_path_factory.mktemp("campaign"))


def documents_of(folder):
    inspection = inspect(locate([folder]))
    dossier, _ = dossier_of(inspection, "c", folder / "build")
    return [
        write(dossier, inspection.style, "en") for write in (dossier_document, statement_document)
    ]


def names_in(folder):
    """What differs from day to day, with the name that the expected rows have for it."""
    progress = Office(folder, {}).progress()
    names = {str(date.today()): "TODAY", f"tcdsl {__version__}": "TCDSL", BLANK: "BLANK"}
    for path in folder.glob("run*.xlsx"):
        sha256 = hashlib.sha256(path.read_bytes()).hexdigest()
        names |= {sha256: f"SHA-{path.stem}", sha256[:8]: "HASH"}
    names |= {decision.id: f"DECISION{n}" for n, decision in enumerate(progress.decisions.all, 1)}
    return {judged.run.id: f"ID{n}" for n, judged in enumerate(progress.runs(), 1)} | names


@pytest.fixture(scope="module")
def documents(folder):
    return documents_of(folder)


@pytest.fixture(scope="module")
def names(folder):
    return names_in(folder)


def named(text, names):
    for value, name in names.items():
        text = text.replace(value, name)
    return text


def shown(cell):
    """Its colour, its anchor and its links stand in braces."""
    if not isinstance(cell, Cell):
        return cell
    marks = [
        cell.tone,
        cell.anchor and f"#{cell.anchor}",
        *(f"{text}>{to}" for text, to in cell.links),
    ]
    return text_of(cell) + "".join(f"{{{mark}}}" for mark in marks if mark)


def tables_of(document, names):
    tables = {}
    for part in document.parts:
        if isinstance(part, Listing):
            rows = [part.head, *part.rows] if part.head else part.rows
            assert {len(row) for row in rows} == {len(part.widths)}
            tables[part.sheet] = [named(" | ".join(map(shown, row)), names) for row in rows]
    return tables


def outline_of(document, names):
    outline = [document.title, document.language, document.head, document.mark, *document.foot]
    for part in document.parts:
        if isinstance(part, Heading):
            outline.append(f"{'page, ' if part.new_page else ''}# {part.text}")
        elif isinstance(part, Paragraph):
            is_prose = part.text.endswith(".")
            outline.append(
                ("kept, " if part.keep else "") + (part.text[:24] if is_prose else part.text)
            )
        elif isinstance(part, Chart):
            outline += [f"{bar.label} | {bar.count} | {bar.tone}" for bar in part.bars]
        elif isinstance(part, Signatures):
            outline += part.names
        else:
            outline.append(part.kind)
    return [named(text, names) for text in outline]


def test_the_dossier(documents, names):
    assert tables_of(documents[0], names) == DOSSIER
    assert outline_of(documents[0], names) == OUTLINE
    annexes = documents[0].annexes
    assert [
        (a.title, a.head, a.form.mark, a.form.result.value, a.anchor) for a in annexes
    ] == ANNEXES


def test_the_statement(documents, names):
    assert tables_of(documents[1], names) == STATEMENT
    assert outline_of(documents[1], names) == STATEMENT_OUTLINE


@pytest.fixture(scope="module")
def package(folder):
    assert Office(folder, {}).run("report", "--campaign", "c").status == 0
    return folder / "build/report/c"


def plain(rows):
    return [re.sub(r"\{[^}]*\}", "", row) for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "tables"), [("dossier.docx", DOSSIER), ("statement.docx", STATEMENT)]
)
def test_the_rows_in_word(file, tables, package, names):
    found = [
        [named(" | ".join(cell.text for cell in row.cells), names) for row in table.rows]
        for table in docx.Document(package / file).tables
    ]
    for rows in tables.values():
        assert plain(rows) in found


@pytest.mark.slow
def test_the_rows_in_excel(package, names):
    workbook = openpyxl.load_workbook(package / "dossier.xlsx")
    for sheet, rows in DOSSIER.items():
        found = [
            named(" | ".join(str(cell or "") for cell in row), names)
            for row in workbook[sheet].values
        ]
        first = found.index(plain(rows)[0])
        assert found[first : first + len(rows)] == plain(rows)
    (row,) = [row for row in workbook["Requirements"] if row[0].value == "REQ.001.3"]
    assert [cell.hyperlink and cell.hyperlink.location for cell in row] == [
        "'Runs'!A3",
        None,
        None,
        None,
    ]


@pytest.mark.slow
def test_the_rows_in_the_pdf(package, names):
    pages = pdf_pages(package / "dossier.pdf")
    text = named(squeeze("".join(pages)), {squeeze(value): name for value, name in names.items()})
    for rows in (*DOSSIER.values(), BARS):
        for row in plain(rows):
            assert squeeze(row.replace(" | ", "")) in text
    assert "Approved: date, signature" in pages[0]


@pytest.mark.slow
def test_the_sheet_that_is_signed_has_the_title_and_the_summary(package):
    sheet = openpyxl.load_workbook(package / "dossier.xlsx")["Summary"]
    first_cells = [row[0] for row in sheet.values]
    assert first_cells[0] == OUTLINE[0]
    assert "Approved: date, signature" in first_cells


def test_page_1_and_the_statement_say_why_a_type_is_not_shown(tmp_path):
    files = {
        "tcdsl.toml": 'language = "en"',
        "campaigns/c.toml": 'vehicle = "Loco A"\nesc-types = ["Y"]\ncases = ["A"]\n[features]\nF = true',
        "a.tc": case("A", "X", "REQ.001.1"),
        "b.tc": case("B", "X", "REQ.001.1"),
        "c.tc": case("C", "Y", "REQ.001.1", "  not-for: F\n") + "feature F: fast trains\n",
    }
    office = Office(tmp_path, files)
    office.collect(OK, blank=office.blank(case="A"))
    dossier, statement = documents_of(tmp_path)
    summary = plain(tables_of(dossier, {})["Summary"])
    assert "Checks | passed as specified: 1 · not passed as specified: 0 · open: 1" in summary
    assert (
        "Still missing before signing | Open checks: 1 (B)"
        " · ESC types with no applicable check: 1 (Y)"
        " · Blanks in the statement: 10 (Document number, Applicant, Subsystem, …)"
        " · The vehicle's configuration, in the campaign · A git commit that holds these files"
    ) in summary
    assert {"X – Open checks: B", "Y – Required checks: 0"} <= set(outline_of(statement, {}))

    office.only("results/c/forms/*/*.xlsx").unlink()
    outline = outline_of(documents_of(tmp_path)[1], {})
    assert "X – Open checks: A, B; Faults in the evidence: A" in outline


@pytest.mark.slow
def test_word_keeps_only_the_end_of_the_summary_with_the_signatures(package):
    rows = docx.Document(package / "dossier.docx").tables[0].rows
    kept = [bool(row.cells[0].paragraphs[0].paragraph_format.keep_with_next) for row in rows]
    assert kept == [False] * (len(rows) - 3) + [True] * 3


def test_a_type_that_rests_on_a_replay_says_so(tmp_path):
    files = {
        "tcdsl.toml": 'language = "en"',
        "campaigns/c.toml": 'vehicle = "Loco A"',
        "a.tc": case("A", "X", "REQ.001.1"),
    }
    office = Office(tmp_path, files)
    (found,) = inspect(locate([tmp_path])).cases
    run = {"case": "A", "fingerprint": fingerprint(found), "language": "en", "features": {}}
    (tmp_path / "r.xml").write_text(suite([PASSED], evidence="replay", **run))
    assert office.run("collect", "r.xml", "--campaign", "c").status == 0
    dossier, statement = documents_of(tmp_path)
    result = "(passed in a replay only: 1)"
    assert f"ESC types | shown: X {result}" in plain(tables_of(dossier, {})["Summary"])
    assert tables_of(statement, {})[""][4].endswith(f"– shown {result}")
