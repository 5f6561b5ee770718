"""What documents bring with them beside the form."""

import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pypdf import PdfWriter

from tcdsl.importer.conversion import convert
from tcdsl.language.parser import parse
from tests.support.catalogues import loaded, write
from tests.support.documents import W, tree

HEAD = "Testfall-ID\tA\nTitel\tT\nVersion\t1.0\nSchritt\tBeschreibung\tSchnittstelle\tPrüfpunkte\n"


def text_of(source, name="a.txt"):
    (case,), _ = convert(source if isinstance(source, bytes) else source.encode(), name)
    return case.text


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def row(*cells, properties=""):
    bodies = (
        c if c.startswith("<w:p>") else f"<w:p>{c if c.startswith('<') else run(c)}</w:p>"
        for c in cells
    )
    return (
        f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(f'<w:tc>{b}</w:tc>' for b in bodies)}</w:tr>"
    )


def word(*rows, **parts):
    head = (row(*line.split("\t")) for line in HEAD.splitlines())
    parts["document"] = f"<w:body><w:tbl>{''.join([*head, *rows])}</w:tbl></w:body>"
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, body in parts.items():
            archive.writestr(f"word/{name}.xml", f'<w:{name} xmlns:w="{W[1:-1]}">{body}</w:{name}>')
    return buffer.getvalue()


def test_tracked_changes_are_accepted_and_controls_are_read():
    changed = (
        run("- fährt ")
        + f"<w:del><w:r><w:delText>schnell</w:delText></w:r></w:del><w:ins>{run('langsam')}</w:ins>"
    )
    merged = f"<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('- zeigt')}</w:p><w:p>{run('an')}<w:moveFrom>{run('fort')}</w:moveFrom></w:p>"
    control = f"<w:sdt><w:sdtPr/><w:sdtContent>{run('DMI')}</w:sdtContent></w:sdt>"
    source = word(
        row("1", changed, control, merged), row("2", "weg", "", "", properties="<w:del/>")
    )
    assert text_of(source, "a.docx").endswith(
        "Schritt 1\n  - fährt langsam\n  Prüfpunkte DMI\n    - zeigt an\n"
    )


def test_steps_that_word_numbers_and_signs_of_the_symbol_font():
    numbering = '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="3"/><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    number = '<w:p><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:p>'
    sign = run("v ") + '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>' + run(" 40")
    text = text_of(
        word(row(number, sign, "", ""), row(number, "b", "", ""), numbering=numbering), "a.docx"
    )
    assert text.endswith("Schritt 3\n  - v ≤ 40\n\nSchritt 4\n  - b\n")


def test_what_has_no_place_stays_as_a_comment():
    asides = (
        run("a")
        + run("gestrichen", "<w:strike/>")
        + f"<w:r><w:pict><w:txbxContent><w:p>{run('Kasten')}</w:p></w:txbxContent></w:pict></w:r>"
    )
    source = word(
        row("1", asides, "DMI", "b", "Randnotiz"),
        comments=f"<w:p>{run('Rückfrage')}</w:p>",
        footer1=f"<w:p>{run('Vertraulich')}</w:p>",
    )
    (case,), words = convert(source, "a.docx")
    comments = " ".join(line for line in case.text.splitlines() if "# TODO" in line)
    assert [
        w
        for w in ("gestrichen", "Kasten", "Randnotiz", "Rückfrage", "Vertraulich")
        if w not in comments
    ] == []
    assert (case.unplaced, words) == (5, 21)


@pytest.mark.parametrize(
    ("ending", "start", "joined", "doubted"),
    [
        ("Fahr-", "erlaubnis", "Fahrerlaubnis", True),
        ("Hand-", "bremse Handbremse", "Handbremse Handbremse", False),
        ("ETCS-", "only", "ETCS-only", False),
        ("Fahr-", "und Bremsweg", "Fahr- und Bremsweg", False),
        ("Tfz/", "ETCS", "Tfz/ETCS", False),
    ],
)
def test_a_word_at_the_end_of_a_line(ending, start, joined, doubted):
    text = text_of(f"{HEAD}1\t- {ending}\tDMI\t- x\n\t{start}\t\t\n")
    assert (f"- {joined}\n" in text, "a line ended" in text) == (True, doubted)


def test_a_whole_pack_gives_its_cases(built, cli, tmp_path):
    files = {
        f"{id}.tc": f"testcase {id}\n  title: t\n  version: 1\nstep 1\n  - {id}x\n" for id in "AB"
    }
    write(tmp_path / "catalogue", files | {"campaigns/c.toml": 'vehicle = "v"'})
    cli("build", "catalogue", "--campaign", "c", "--only", "pdf")
    assert cli("import", "build/pdf/all/pack.pdf", "-o", "in")[0] == 0
    assert [
        f"- {id}x" in (tmp_path / f"in/{id}.tc").read_text(encoding="utf-8") for id in "AB"
    ] == [True, True]


def test_nothing_is_overwritten_and_bad_files_do_not_stop_the_good_one(cli, tmp_path):
    Image.new("RGB", (600, 800), "white").save(tmp_path / "scan.pdf")
    locked = PdfWriter(clone_from=tmp_path / "scan.pdf")
    locked.encrypt("secret")
    locked.write(tmp_path / "locked.pdf")
    step = "1\ta\tDMI\tb\n"
    files = {
        "old.doc": b"\xd0\xcf\x11\xe0" + bytes(99),
        "letter.txt": "Guten Tag,\nanbei.",
        "cut.docx": word()[:99],
        "cut.pdf": "%PDF-1.7 x",
        "taken.txt": HEAD + step,
        "good.txt": HEAD.replace("\tA", "\t../B") + step,
    }
    write(tmp_path, files | {"out/a.TC": "mine"})
    status, out, err = cli("import", "scan.pdf", "locked.pdf", *files, "-o", "out")
    causes = [
        "text recognition",
        "encrypted",
        "save it as .docx",
        "no test steps were found",
        "damaged",
        "damaged",
        "there already",
    ]
    assert [
        cause in message for cause, message in zip(causes, err.split("\n\n"), strict=False)
    ] == [True] * 7
    assert (
        status,
        "100 % of" in out,
        sorted(tree(tmp_path / "out")),
        (tmp_path / "out/a.TC").read_text(),
    ) == (1, True, ["B.tc", "a.TC"], "mine")


AWKWARD = st.lists(
    st.sampled_from(
        [
            "Schritt 2",
            "Falls X",
            "Level:",
            "-",
            "a)",
            "|",
            "#",
            "\\",
            "{x}",
            "{{",
            "}}",
            "Hinweis:",
            "Wort",
            "x" * 70,
            "Eintrag a: b",
            ":",
        ]
    ),
    min_size=1,
    max_size=14,
).map(" ".join)


@given(AWKWARD)
@settings(max_examples=150)
def test_an_items_words_come_back_as_they_were(words):
    (case,) = loaded(text_of(f"{HEAD}1\t- A {words}\tDMI\t- b\n")).cases()
    assert case.steps[0].description[0].text.value == f"A {words}"


LABELS = [
    "Testfall-ID",
    "Version",
    "Abbildung",
    "Startbedingungen",
    "Level",
    "Mode",
    "Geschwindigkeit",
    "Versionen",
    "Zustand Testende",
    "Testort",
    "Ablauf x",
    "Entfällt bei",
    "Weitere Angaben zum Testprotokoll",
    "1",
    "2",
    "DMI",
    "",
    "☐ a",
    "Nur BL2 Fzg:",
    "Optional:",
    "a: …… km/h",
    "<p>a:</p><ul><li>b",
    "• c",
    "Achtung: x",
]


@given(
    st.lists(st.lists(st.sampled_from(LABELS) | AWKWARD, min_size=1, max_size=5), max_size=14),
    st.sampled_from(["\t", " ", "\n"]),
)
@settings(max_examples=300)
def test_any_table_gives_a_file_that_parses(rows, separator):
    source = HEAD + "1\ta\tDMI\tb\n" + "\n".join("\t".join(cells) for cells in rows)
    cases, _ = convert(
        source.replace("\t", separator.replace("\n", " "))
        .replace("\n", "\n" + separator.strip("\t "))
        .encode(),
        "a.txt",
    )
    for case in cases:
        assert (parse(case.text, "a.tc").intact, "could not lay" in case.text) == (True, False)


def test_raised_and_lowered_text_keeps_its_meaning():
    up, down = (f'<w:vertAlign w:val="{way}script"/>' for way in ("super", "sub"))
    text = (
        run("10")
        + run("-", up)
        + run("3", up)
        + run(" V")
        + run("m", down)
        + run("ax", down)
        + run(" \uf0e0 x")
    )
    assert "- 10⁻³ V_max → x\n" in text_of(word(row("1", text, "", "")), "a.docx")


def test_merged_cells_in_the_table_of_steps():
    def merged(xml, old, properties):
        return xml.replace(
            f"<w:tc><w:p>{run(old)}", f"<w:tc><w:tcPr>{properties}</w:tcPr><w:p>{run(old)}"
        )

    rows = [
        row("1", "a", "DMI", "Level 2"),
        merged(row("2", "b", "", ""), "", "<w:vMerge/>"),
        merged(row("3", "c", "d"), "c", '<w:gridSpan w:val="2"/>'),
        merged(row("4", "e"), "e", '<w:gridSpan w:val="3"/>'),
    ]
    text = text_of(word(*rows), "a.docx")
    steps = loaded(text).cases()[0].steps
    assert [
        (s.description[0].text.value, [(c.interfaces, c.content[0].text.value) for c in s.checks])
        for s in steps
    ] == [("a", [(("DMI",), "2")]), ("b", [(("DMI",), "2")]), ("c", [(None, "d")]), ("e", [])]
    assert text.count("# TODO check") == 3


def test_conditions_in_one_cell_or_under_a_heading():
    bullets = "".join(f"<w:p>{run(text)}</w:p>" for text in ("• Level 2", "• Zug steht"))
    text = text_of(
        word(
            row("1", "a", "", ""),
            row("Testende", bullets),
            row("Hilfsmittel", "Uhr"),
            row("Startbedingungen"),
            row("- Tür zu"),
        ),
        "a.docx",
    )
    assert "Testende\n  Level: 2\n  - Zug steht\n  # TODO check: “Hilfsmittel”" in text
    assert "Startbedingungen\n  - Tür zu" in text


def test_a_flattened_step_may_begin_with_a_small_letter_but_a_quantity_is_no_step():
    source = "Testfall-ID A\n\nSchritt Beschreibung Prüfpunkte\n\n1 wartet noch\n2 s lang\n\n2 fährt los\n"
    steps = loaded(text_of(source)).cases()[0].steps
    assert [step.description[0].text.value for step in steps] == [
        "wartet noch 2 s lang",
        "fährt los",
    ]
