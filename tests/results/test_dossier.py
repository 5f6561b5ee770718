"""Every row of the dossier of a campaign with every status, in every format."""

import hashlib
import re
from datetime import date

import docx
import openpyxl
import pytest

from tcdsl import __version__
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.commands.report import dossier_of, report
from tcdsl.writers.document import Cell, Chart, Heading, Listing, Paragraph, Signatures, text_of
from tcdsl.writers.reports.dossier.chapters import dossier_document
from tests.results.every_status import play
from tests.support.documents import pdf_pages, squeeze
from tests.support.office import Office

# A cell's colour stands in braces.
RUN_2 = "A, Step 1: ok – Run 2 (ok, Line, 2026-03-09, Team 1, a.jru, lost.jru)"
TABLES = {
    "Summary": [
        "Campaign{label} | Spring",
        "Vehicle{label} | Loco A",
        "Configuration{label} | SW 4.2",
        "Features{label} | F: yes",
        "Scope{label} | all cases of the catalogue",
        "Applicable cases passed{label} | 2 of 6",
        "Evidence missing or altered{label} | 1",
    ],
    "Coverage": [
        "Specification | in the list | passed | only partly tested | open | no test step | failed | Share passed",
        "OWN | unknown | 1 | 0 | 0 | unknown | 0 | unknown",
        "REQ | 8 | 1 | 1 | 3 | 2 | 1 | 12 %",
    ],
    "Provenance and signatures": [
        "Git commit{label} | not under git",
        "work tree{label} | unknown",
        f"Tool{{label}} | tcdsl {__version__}, {date.today()}",
    ],
    "Test cases": [
        "Test case | Version | Status | Line | Laboratory | Replay | Note",
        "A\nCase A | 1.0 | ok{good} | ok{good} | – | – | another run was nok",
        "B\nCase B | 1.0 | okmB{remark} | okmB{remark} | – | – | Draft",
        "C\nCase C | 1.0 | nok{bad} | nok{bad} | – | – | ",
        "D\nCase D | 1.0 | incomplete{open} | incomplete{open} | – | – | ",
        "E\nCase E | 1.1 | stale{open} | stale{open} | – | – | ",
        "F\nCase F | 1.0 | not run{open} | – | – | – | ",
        "G\nCase G | 1.0 | not applicable{none} | – | – | – | Not required for: fast trains",
    ],
    "Runs": [
        "Run | ID | Test case | Evidence | Date | Tester | Verdict in the protocol | Status | Counts",
        "1 | ID1 | A_v1.0 | Line | 2026-03-02 | Team 1 | nok | nok{bad} | no, later: Run 2",
        "2 | ID2 | A_v1.0 | Line | 2026-03-09 10:00 | Team 1 | ok | ok{good} | yes",
        "3 | ID3 | B_v1.0 | Line | 2026-03-02 | Team 1 | okmB | okmB{remark} | yes",
        "4 | ID4 | C_v1.0 | Line | 2026-03-02 | Team 1 | nok | nok{bad} | yes",
        "5 | ID5 | D_v1.0 | Line | – | Team 2 | – | incomplete{open} | yes",
        "6 | ID6 | E_v1.0 | Line | 2026-03-02 | Team 1 | ok | stale{open} | no",
        "7 | ID7 | H_v1.0 | Line | 2026-03-02 | Team 1 | nok | case not in the catalogue{open} | no",
    ],
    "Deviations and remarks": [
        "Run | Test case | Status | Findings | Remarks in the protocol",
        "1 | A | nok{bad} | Step 1: nok | No symbol\nLate message",
        "3 | B | okmB{remark} |  | A little late",
        "4 | C | nok{bad} | Step 1: nok | ",
        "5 | D | incomplete{open} | No overall verdict\nNo readable test date | ",
        "6 | E | stale{open} | The form is of another version (1.0) | ",
        "7 | H | nok{bad} | The case is no longer in the catalogue\nStep 1: nok | ",
    ],
    "Requirements": [
        "Requirement | Text | Result | Test step and run",
        f"REQ.001.3 | Text 3 | failed{{bad}} | {RUN_2}\nC, Step 1: nok – Run 4 (nok, Line, 2026-03-02, Team 1)",
        "REQ.001.8 | Text 8 | no test step{none} | ",
        "REQ.001.7 | Text 7 | no test step{none} | mentioned: B: 1",
        "REQ.001.4 | Text 4 | open{open} | D, Step 1: open – Run 5 (incomplete, Line, Team 2)",
        "REQ.001.5 | Text 5 | open{open} | E, Step 1: stale",
        "REQ.001.6 | Text 6 | open{open} | F, Step 1: not run",
        "REQ.001.2 | Text 2 | only partly tested{remark} | B, Step 1 (partly tested): ok – Run 3 (okmB, Line, 2026-03-02, Team 1)",
        f"OWN.001.1 | (in no list) | passed{{good}} | {RUN_2}",
        f"REQ.001.1 | Text 1 | passed{{good}} | {RUN_2}",
        f"REQ.009.9 | (in no list) | passed{{good}} | {RUN_2}",
    ],
}
BARS = ["ok | 1", "okmB | 1", "nok | 1", "incomplete | 1", "stale | 1", "not run | 1", "not applicable | 1"]  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return play(tmp_path_factory.mktemp("campaign"))


@pytest.fixture(scope="module")
def tables(folder):
    def present(case, pattern):
        (path,) = (folder / "results/c").glob(pattern)
        name = path.relative_to(folder / "results/c").as_posix()
        return (
            f"{case} | {name} | {hashlib.sha256(path.read_bytes()).hexdigest()} | present{{good}}"
        )

    rows = [present(case, f"forms/*/run{number}.xlsx") for number, case in enumerate("AABCDEH", 1)]
    rows.insert(2, present("A", "logs/a.jru"))
    head = [
        "Test case | File | SHA-256 | Status",
        "A | lost.jru | – | missing, never handed in{open}",
    ]
    ids = [judged.run.id for judged in Office(folder, {}).progress().runs()]
    runs = [re.sub(r"ID(\d)", lambda m: ids[int(m[1]) - 1], row) for row in TABLES["Runs"]]
    return TABLES | {"Runs": runs, "Evidence files": head + rows}


@pytest.fixture(scope="module")
def document(folder):
    inspection = inspect(locate([folder]))
    return dossier_document(dossier_of(inspection, "c", folder / "build"), inspection.style, "en")


def shown(cell):
    return (
        f"{text_of(cell)}{{{cell.tone}}}" if isinstance(cell, Cell) and cell.tone else text_of(cell)
    )


def test_every_row(document, tables):
    found = {}
    for part in document.parts:
        if isinstance(part, Listing):
            rows = [part.head, *part.rows] if part.head else part.rows
            assert {len(row) for row in rows} == {len(part.widths)}
            found[part.sheet] = [" | ".join(map(shown, row)) for row in rows]
    assert found == tables


def test_what_stands_around_the_tables(document):
    outline = []
    for part in document.parts:
        if isinstance(part, Heading):
            outline.append(f"{'page, ' if part.new_page else ''}# {part.text}")
        elif isinstance(part, Paragraph):
            outline.append(f"{'kept, ' if part.keep else ''}{part.text[:20]}")
        elif isinstance(part, Chart):
            outline += [f"{bar.label} | {bar.count} | {bar.tone}" for bar in part.bars]
        elif isinstance(part, Signatures):
            outline += part.names
    tones = ["good", "remark", "bad", "open", "open", "open", "none"]
    assert outline == [
        "This dossier sets ou",
        *(f"{bar} | {tone}" for bar, tone in zip(BARS, tones, strict=True)),
        "Prepared: date, signature",
        "Reviewed: date, signature",
        "Approved: date, signature",
        "page, # Test cases",
        "kept, For each kind of evi",
        "# Runs",
        "# Deviations and remarks",
        "# Decisions",
        "– none –",
        "# Requirements",
        "kept, A requirement has pa",
        "# Evidence files",
        "# Annexes: the completed protocols",
    ]
    assert (document.title, document.language, document.date, document.head, document.mark) == (
        "ETCS System Compatibility dossier",
        "en",
        date.today(),
        "Trials · Spring",
        "",
    )
    assert document.foot == (f"tcdsl {__version__}", str(date.today()))


def test_each_run_has_a_transcript(document):
    assert [(a.title, a.head, a.form.mark, a.form.result.value) for a in document.annexes] == [
        ("Run 1: A_v1.0, Line, 2026-03-02", "A_v1.0 · Run 1 (nok) · transcript", "", "nok"),
        ("Run 2: A_v1.0, Line, 2026-03-09 10:00", "A_v1.0 · Run 2 (ok) · transcript", "", "ok"),
        ("Run 3: B_v1.0, Line, 2026-03-02", "B_v1.0 · Run 3 (okmB) · transcript", "DRAFT", "okmb"),
        ("Run 4: C_v1.0, Line, 2026-03-02", "C_v1.0 · Run 4 (nok) · transcript", "", "nok"),
        ("Run 5: D_v1.0, Line, –", "D_v1.0 · Run 5 (incomplete) · transcript", "", ""),
        ("Run 6: E_v1.0, Line, 2026-03-02", "E_v1.0 · Run 6 (stale) · transcript", "", "ok"),
        ("Run 7: H_v1.0, Line, 2026-03-02", "H_v1.0 · Run 7 (stale) · transcript", "", "nok"),
    ]


@pytest.fixture(scope="module")
def package(folder):
    report(inspect(locate([folder])), "c", folder / "build")
    return folder / "build/report/c"


def without_colours(rows):
    return [re.sub(r"\{\w+\}", "", row) for row in rows]


@pytest.mark.slow
def test_the_rows_in_word(package, tables):
    found = [
        [" | ".join(cell.text for cell in row.cells) for row in table.rows]
        for table in docx.Document(package / "dossier.docx").tables
    ]
    for rows in (*tables.values(), [f"{bar} | " for bar in BARS]):
        assert without_colours(rows) in found


@pytest.mark.slow
def test_the_rows_in_excel(package, tables):
    workbook = openpyxl.load_workbook(package / "dossier.xlsx")
    for name, rows in (*tables.items(), ("Summary", BARS)):
        found = [" | ".join(str(cell or "") for cell in row) for row in workbook[name].values]
        expected = without_colours(rows)
        first = found.index(expected[0])
        assert found[first : first + len(rows)] == expected


@pytest.mark.slow
def test_the_rows_in_the_pdf(package, tables):
    text = squeeze("".join(pdf_pages(package / "dossier.pdf")))
    for rows in (*tables.values(), BARS):
        for row in without_colours(rows):
            assert squeeze(row.replace(" | ", "")) in text
