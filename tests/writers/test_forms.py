"""What all formats of the form must have, read from the written files."""

import io
import re
import shutil
import time
import zipfile
from itertools import pairwise

import docx
import openpyxl
import pdfplumber
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader

import tcdsl
from tcdsl.model.fingerprint import fingerprint
from tests.support.catalogues import HEAD, SPECS, STEP, case_of, errors, with_head
from tests.support.documents import (
    W,
    convert,
    docx_part,
    pdf_pages,
    pdf_words,
    squeeze,
    text_in,
    text_of,
    tree,
)

FORMS = ("docx/T_v1.0.docx", "pdf/T_v1.0.pdf", "pdf-form/T_v1.0.pdf", "xlsx/T_v1.0.xlsx")
RICH = with_head("""
    feature F: fast trains
    preconditions
      mode: FS
    step 1
      - acts
      check DMI
        - Stays
        - Goes
        RBC (for information):
          - Informs
        if F
          - Branches
        optional
          - Maybe
        record t [s] max. 5: Time
    caution: Careful
    step 2
      check DMI
        - Stays
        - Arrives
          - Nested
""")


def test_every_format_has_the_same_answers(built):
    out = built(RICH)
    tags = [tag.get(f"{W}val") for tag in docx_part(out / FORMS[0]).iter(f"{W}tag")]
    boxes = {
        "pre_c1": "ok nok",
        **dict.fromkeys(("s1_c1", "s1_c2", "s1_c3", "s2_c1", "s2_c2"), "ok"),
        "s1_b1": "na",
        "s1_o1": "seen unseen",
        **dict.fromkeys(("s1", "s2"), "ok nok skipped"),
        "result": "ok okmb nok",
    }
    own = {f"{key}_is_{answer}" for key, answers in boxes.items() for answer in answers.split()}
    blanks = {"rec_t", "time_s1", "note_s1", "time_s2", "note_s2"}
    assert {tag for tag in tags if not tag.startswith("p_")} == own | blanks
    assert len(tags) == len(set(tags))
    assert set(PdfReader(out / FORMS[2]).get_fields()) == {
        *tags,
        "tcdsl_stamp",
        "tcdsl_handout",
        "tcdsl_pages",
    }
    sheet = openpyxl.load_workbook(out / FORMS[3]).active
    ids = {row[3].value for row in sheet.iter_rows() if not row[5].protection.locked}
    assert ids == {tag.partition("_is_")[0] for tag in tags}


def test_labels_of_branches_options_and_blanks(built):
    out = built(RICH)
    for name in FORMS[:3]:
        text = squeeze(text_of(out / name))
        for label in (
            "Only fast trains:",
            "does not apply",
            "not seen",
            "s (max. 5)",
            "Caution: Careful",
            "not performed",
        ):
            assert squeeze(label) in text


def test_only_what_is_new_is_bold(built):
    out = built(RICH)
    words = {"Stays", "Goes", "Informs", "Branches", "Arrives", "Nested"}
    runs = (
        run
        for table in docx.Document(out / FORMS[0]).tables
        for row in table.rows
        for cell in row.cells
        for p in cell.paragraphs
        for run in p.runs
    )
    assert {run.text for run in runs if run.style.font.bold} & words == {"Arrives", "Nested"}
    cells = (cell for row in openpyxl.load_workbook(out / FORMS[3]).active for cell in row)
    assert {str(c.value).lstrip("– ") for c in cells if c.font.b} & words == {"Arrives", "Nested"}
    with pdfplumber.open(out / FORMS[1]) as pdf:
        found = [
            w
            for page in pdf.pages
            for w in page.extract_words(extra_attrs=["fontname", "non_stroking_color"])
        ]
    font = {word["text"]: word["fontname"] for word in found}
    assert font["Arrives"] == font["Nested"] == font["Checkpoints"] != font["Stays"] == font["Goes"]
    colour = {word["text"]: word["non_stroking_color"] for word in found}
    assert colour["Informs"] != colour["Stays"]


@pytest.mark.parametrize(("status", "mark"), [("draft", "DRAFT"), ("withdrawn", "WITHDRAWN")])
def test_every_page_is_a4_landscape_with_header_footer_and_mark(status, mark, built, tmp_path):
    text = (
        HEAD
        + f"  status: {status}\n  author: R&D\n  document-id: DOC-7\n"
        + RICH.removeprefix(HEAD)
    )
    out = built(text)
    printed = [convert([out / FORMS[i]], "pdf", tmp_path / str(i))[0] for i in (0, 3)]
    for path in (out / FORMS[1], *printed):
        assert {tuple(map(round, page.get_size())) for page in pypdfium2.PdfDocument(path)} == {
            (842, 595)
        }
        pages = pdf_pages(path)
        assert len(pages) > 1
        for number, page in enumerate(pages, 1):
            for part in (
                "T_v1.0",
                mark,
                "DOC-7",
                "R&D",
                fingerprint(case_of(text))[:8],
                f"Page{number}of{len(pages)}",
            ):
                assert part in squeeze(page), (path, number)


def test_a_step_of_200_checkpoints_loses_no_line(built, tmp_path):
    items = "".join(f"    - point{n:03} with some words after it\n" for n in range(200))
    out = built(with_head(f"{STEP}step 2\n  - long\n  check DMI\n{items}step 3\n  - after\n"))
    (from_word,) = convert([out / FORMS[0]], "pdf", tmp_path)
    for path in (out / FORMS[1], out / FORMS[2], from_word):
        pages = [[w for w in words if w["text"].startswith("point")] for words in pdf_words(path)]
        assert [w["text"] for page in pages for w in page] == [f"point{n:03}" for n in range(200)]
        for page in pages:
            assert all(70 < w["top"] < w["bottom"] < 552 for w in page)
            assert all(b["top"] - a["top"] > 9 for a, b in pairwise(page))
        texts = [squeeze(text) for text, page in zip(pdf_pages(path), pages, strict=True) if page]
        assert all(("Step2,continued" if path == from_word else "2(cont.)") in t for t in texts[1:])
    assert "(cont.)" not in pdf_pages(out / FORMS[1])[0]


def test_steps_that_fit_stay_on_one_page(built, tmp_path):
    steps = "".join(
        f"step {s}\n  check DMI\n" + "".join(f"    - s{s}x{n}\n" for n in range(size))
        for s, size in enumerate((20, 25, 12, 30, 9), 1)
    )
    out = built(HEAD + steps)
    for path in (out / FORMS[1], *convert([out / FORMS[0]], "pdf", tmp_path)):
        pages = [set(re.findall(r"s(\d)x", page)) for page in pdf_pages(path)]
        assert sorted(step for page in pages for step in page) == list("12345")


def test_long_text_outside_steps_and_long_words_are_not_lost(built, tmp_path):
    prose = " ".join(f"w{n:04}" for n in range(2500))
    word = "Z" * 300
    out = built(
        f"{HEAD}  note: {prose}\npreconditions\n  - {word}\ncaution: {prose.replace('w', 'c')}\n{STEP}"
    )
    for path in (out / FORMS[1], *convert([out / FORMS[0]], "pdf", tmp_path)):
        inside = [
            w for words in pdf_words(path) for w in words if w["bottom"] < 552 and w["x1"] < 803
        ]
        assert len({w["text"] for w in inside if re.fullmatch(r"[wc]\d{4}", w["text"])}) == 5000
        assert sum(w["text"].count("Z") for w in inside if w["x1"] < 720) == 300
    sheet = openpyxl.load_workbook(out / FORMS[3]).active
    assert max(row.height for row in sheet.row_dimensions.values()) < 409
    assert squeeze(prose) in squeeze("".join(str(cell.value) for cell in sheet["C"]))


HOSTILE = [
    "<b>bold</b> & &amp;",
    "=SUM(A1)",
    '#import "x": y',
    "$x$ @a <l> // c",
    "{% raw %} {# c #}",
    "*a* _b_ `c` [d](e)",
    "C:\\new\\table \\u0041",
    "<r><t>x</t></r>",
    "_x000D_ -- --- ...",
    "</div><script>alert(1)</script>",
]


def test_text_stays_text(built):
    items = "".join(f"    - {text}\n" for text in HOSTILE)
    out = built(
        f"testcase T\n  title: {HOSTILE[0]}\n  version: 1.0\nstep 1\n  check DMI\n{items}", None
    )
    for name in FORMS:
        # openpyxl leaves Excel's escape of an underscore as it is.
        text = squeeze(text_of(out / name)).replace("_x005F_", "_")
        assert [line for line in HOSTILE if squeeze(line) not in text] == []
    cells = [cell for row in openpyxl.load_workbook(out / FORMS[3]).active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=SUM(A1)"] == ["s"]
    from lxml import html

    page = html.fromstring((out / "site/cases/T.html").read_bytes()).find(".//article")
    assert [line for line in HOSTILE if line not in page.text_content()] == []
    assert page.findall(".//script") == page.findall(".//b") == []


@pytest.mark.parametrize(
    ("character", "code"),
    [
        ("😀", "missing-glyph"),
        ("\uf0e0", "missing-glyph"),
        ("\x0b", "bad-character"),
        ("\uffff", "bad-character"),
    ],
)
def test_a_character_that_cannot_be_printed_is_reported(character, code):
    assert (code, 6) in errors(with_head(f"step 1\n  - a {character} b\n"))


def test_technical_signs_are_printed(built):
    assert "≥→☐ΔЖ±" in squeeze(
        text_of(built(with_head("step 1\n  - ≥ → ☐ Δ Ж ±\n"), "pdf") / FORMS[1])
    )


@pytest.mark.parametrize("ending", ["png", "jpg", "svg"])
def test_figures(ending, built):
    if ending == "svg":
        data = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><rect width="40" height="20" fill="red"/></svg>'
    else:
        Image.new("RGB", (400, 200), "red").save(
            buffer := io.BytesIO(), "PNG" if ending == "png" else "JPEG"
        )
        data = buffer.getvalue()
    out = built(
        {"t.tc": f"{HEAD}  figure: img\\a.{ending} | Caption\n{STEP}", f"img/a.{ending}": data}
    )
    page = pypdfium2.PdfDocument(out / FORMS[1])[0].render().to_pil().convert("RGB")
    assert sum(n for n, (r, g, _) in page.getcolors(10**6) if r > 240 and g < 20) > 5000
    (shape,) = docx.Document(out / FORMS[0]).inline_shapes
    assert shape.width / shape.height == pytest.approx(2, rel=0.01)
    assert any("media" in name for name in zipfile.ZipFile(out / FORMS[3]).namelist())


def test_tables_and_lists_are_real_ones_in_word(built):
    out = built(
        with_head("step 1\n  - a\n    c) b\n    d) c\n    a) d\n  | H1 | H2 |\n  | x | y |\n"),
        "docx",
    )
    body = docx_part(out / FORMS[0])
    (nested,) = body.findall(f".//{W}tc/{W}tbl")
    assert [text_in(cell) for cell in nested.iter(f"{W}tc")] == ["H1", "H2", "x", "y"]
    lists = [
        (text_in(p), *(x.get(f"{W}val") for x in p.find(f".//{W}numPr")))
        for p in body.iter(f"{W}p")
        if p.find(f".//{W}numPr") is not None
    ]
    assert lists == [("a", "0", "1"), ("b", "1", "2"), ("c", "1", "2"), ("d", "1", "3")]
    starts = docx_part(out / FORMS[0], "word/numbering.xml").findall(
        f"{W}abstractNum/{W}lvl[1]/{W}start"
    )
    assert [start.get(f"{W}val") for start in starts] == ["1", "3", "1"]


def test_the_same_bytes_on_another_day_in_another_folder(built_specs, tmp_path, monkeypatch):
    copy = shutil.copytree(SPECS, tmp_path / "anderer Ordner ä")
    later = time.time() + 400 * 86400
    monkeypatch.setattr(time, "time", lambda: later)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", str(int(later)))
    tcdsl.build(copy, tmp_path / "out")
    first, second = tree(built_specs), tree(tmp_path / "out")
    assert first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name]] == []
