import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest

from tests.support.catalogues import HEAD, STEP, loaded, problems
from tests.support.documents import pdf_pages, squeeze, text_of

EXPECTED = {"DEMO.001.1": "Größe; klein", "DEMO.001.2": "Zwei"}
GERMAN = 'Lastenheft;\r\n;\r\nNr;Anforderungs-ID;Beschreibung\r\n1;DEMO.001.1;"Größe; klein"\r\n;;\r\n2; DEMO.001.2 ;Zwei\r\n'
REQIF = (
    """<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd">
<ATTRIBUTE-DEFINITION-STRING IDENTIFIER="i" LONG-NAME="ReqIF.ForeignID"/>
<ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="t" LONG-NAME="ReqIF.Text"/>"""
    + "".join(
        f"""<SPEC-OBJECT><VALUES>
<ATTRIBUTE-VALUE-STRING THE-VALUE="{id}"><DEFINITION><REF>i</REF></DEFINITION></ATTRIBUTE-VALUE-STRING>
<ATTRIBUTE-VALUE-XHTML><DEFINITION><REF>t</REF></DEFINITION><THE-VALUE><div>{text.replace(" ", "  ")}</div></THE-VALUE></ATTRIBUTE-VALUE-XHTML>
</VALUES></SPEC-OBJECT>"""
        for id, text in EXPECTED.items()
    )
    + "</REQ-IF>"
)


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("a.reqif", text)
    return buffer.getvalue()


def with_list(name, content, entry=None):
    return {
        "tcdsl.toml": f"requirements = [{entry or repr(name)}]",
        name: content,
        "t.tc": HEAD + STEP,
    }


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("l.csv", GERMAN.encode("cp1252")),
        ("l.csv", GERMAN.encode("utf-8-sig")),
        ("l.csv", "sep=,\nText,ID\nGröße; klein,DEMO.001.1\nZwei\x00,DEMO.001.2"),
        ("l.txt", "id\ttext\nDEMO.001.1\tGröße; klein\nDEMO.001.2\tZwei\n".encode("utf-16")),
        (
            "l.xlsx",
            workbook(
                ["Anforderung"],
                [],
                [None, "Kennung", "Text"],
                *([None, *row] for row in EXPECTED.items()),
            ),
        ),
        ("l.reqif", REQIF),
        ("l.reqifz", zipped(REQIF)),
    ],
    ids=range(7),
)
def test_lists(name, content):
    assert {
        r.id: r.text for r in loaded(with_list(name, content)).requirements.values()
    } == EXPECTED
    assert problems(with_list(name, content)) == []


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("l.csv", "a,b\n1,2\n", "no requirement was found"),
        ("l.csv", 'id,text\nA.1,"open\nA.2,b\n', "never closed"),
        ("l.csv", "id,text\nA.1,a\nA.1,b\n", "listed twice"),
        ("l.xlsx", workbook(["ID", "Text"], [date(2026, 10, 1), "a"], ["A.1", "b"]), "into a date"),
        ("l.xlsx", b"nonsense", "damaged"),
        ("l.reqif", '<!DOCTYPE a [<!ENTITY e SYSTEM "t.tc">]><a>&e;</a>', "document type"),
    ],
    ids=range(6),
)
def test_faulty_lists(name, content, cause):
    (found,) = problems(with_list(name, content))
    assert (found.severity, found.file, cause in found.message) == ("error", name, True)


@pytest.mark.parametrize(
    ("name", "ids"), [("doors.reqif", ["X-1", "X-2", "X-3"]), ("polarion.reqif", ["X-LOREM-818"])]
)
def test_exports_of_other_tools(name, ids, corpus):
    files = with_list(
        name,
        (corpus.parent / "outside" / name).read_bytes(),
        f'{{ file = "{name}", prefix = "X-" }}',
    )
    requirements = loaded(files).requirements
    assert (list(requirements), all(r.text for r in requirements.values())) == (ids, True)


def test_the_matrix_has_gaps_first_and_knows_what_it_does_not_know(built_specs):
    sheets = openpyxl.load_workbook(built_specs / "trace/matrix.xlsx")
    tallies = {row[:2]: row[2:] for row in sheets["Abdeckung"].values}
    assert tallies["DEMO", "alle"] == ("11", "8", "1", "0", "1", "1", "72 %")
    assert tallies["BTSF", "alle"][-1] == "unbekannt"
    assert tallies["DEMO", "ESC-DE-01-B2-L2"][-1] == "0 %"
    assert [row[3] for row in sheets["Anforderungen"].values][1:3] == ["Lücke", "erwähnt"]
    assert all(sheet.auto_filter.ref for sheet in sheets)
    assert "3:DEMO.010.3" in squeeze(text_of(built_specs / "trace/matrix.pdf"))


def test_thousands_of_requirements_stay_readable(built):
    rows = "".join(
        f"DEMO.001.{n},{'word ' * (4000 if n == 7 else 12)}end{n}\n" for n in range(2000)
    )
    path = built(with_list("l.csv", "id,text\n" + rows), "trace") / "trace/matrix.pdf"
    text = text_of(path).split()
    assert sum(word.startswith("end") for word in text) == 2000
    assert text.count("word") == 4000 + 12 * 1999
    assert all(re.search(rf"Page {n}\b", page) for n, page in enumerate(pdf_pages(path), 1))
