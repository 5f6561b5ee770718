import re

import pytest

from tcdsl.language.parser import parse
from tcdsl.language.texts import written_text
from tests.support.catalogues import HEAD, STEP, case_of, errors, problems, with_head


def outline(text):
    def shape(node):
        return (node.kind, written_text(node).value or node.label, *map(shape, node.children))

    source = parse(text, "t.tc")
    assert source.diagnostics == []
    return [shape(node) for node in source.nodes]


def test_indentation_nests():
    assert outline("step 3:\n  Driver:\n    - a\n      1) b\n  check DMI, JRU\n    mode: FS\n") == [
        (
            "step",
            "3",
            ("heading", "Driver", ("item", "a", ("item", "b"))),
            ("check", "DMI, JRU", ("mode", "FS")),
        )
    ]


@pytest.mark.parametrize("spelling", ["Prüfpunkte", "PRUEFPUNKTE", "prüfpunkte", "Check"])
def test_keywords_in_any_spelling(spelling):
    assert outline(f"SCHRITT 1\n  {spelling} DMI\n") == [("step", "1", ("check", "DMI"))]


@pytest.mark.parametrize("bullet", ["- ", "• ", "– ", "* ", "\uf0b7\t", "o\t", "·", "-"])
def test_bullets(bullet):
    assert outline(f"step 1\n  {bullet}text\n") == [("step", "1", ("item", "text"))]


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        ("- a\n    b\n   c", "a b c"),
        ("- a\n\n    b", "a\nb"),
        ("- falls to\n    -5 dB", "falls to -5 dB"),
        ("- a\n    \\- b", "a - b"),
        ("- a\n    \\mode: FS", "a mode: FS"),
        ("- key #3", "key #3"),
        ("- a (DEMO.001.2 /\n    20) b", "a (DEMO.001.2 / 20) b"),
        ("- in this\n    case:", "in this case:"),
    ],
)
def test_continuation(lines, text):
    assert outline(f"step 1\n  {lines}\n") == [("step", "1", ("item", text))]


def test_text_after_a_sub_list_keeps_its_place():
    assert outline("step 1\n  - a\n    - b\n    c\n    d\n") == [
        ("step", "1", ("item", "a", ("item", "b"), ("prose", "c d")))
    ]


def test_a_backslash_makes_a_plain_heading():
    assert outline("step 1\n  \\Optional:\n    - a\n") == [
        ("step", "1", ("heading", "Optional", ("item", "a")))
    ]


def test_the_tree_keeps_comments_and_spans():
    source = parse("# one\n\nstep 1\n  # two\n  - äb\n# three\n", "t.tc")
    step = source.nodes[0]
    assert step.above == ("# one", "")
    assert step.children[0].above == ("# two",)
    assert step.children[0].text.span == ("t.tc", 5, 5, 2)
    assert source.below[0] == "# three"


@pytest.mark.parametrize(
    ("body", "code", "line", "words"),
    [
        ("Schrit 1\n  - a\n", "syntax", 5, "did you mean `Schritt`"),
        ("step one\n", "syntax", 5, "`step 3`"),
        ("step 1\n  no bullet\n", "syntax", 6, "start an item"),
        ("step 1\n  Level 2\n", "syntax", 6, "`Level: 2`"),
        ("step 1\n  title: x\n", "misplaced", 6, "under `testcase`"),
        ("step 1\n  step 2\n", "misplaced", 6, "left margin"),
        ("step 1\n  check DMI\n    - a\n  - b\n", "misplaced", 8, "after the checkpoints"),
        ("preconditions\n  check DMI\n", "misplaced", 6, "directly under a step"),
        ("history\n  - a\n", "misplaced", 6, "write a row"),
        ("step 1\n    - a\n  - b\n", "indentation", 7, "line it up"),
        ("<<<<<<< HEAD\n", "syntax", 5, "merge conflict"),
        ("step 1\n  - a\x07\n", "bad-character", 6, "U+0007"),
    ],
)
def test_errors_name_the_place_and_a_remedy(body, code, line, words):
    found = next(d for d in problems(HEAD + body) if d.severity == "error")
    assert (found.code, found.line) == (code, line)
    assert words in f"{found.message} {found.hint}"
    assert not re.search(r"[A-Z_]{6,}|\$END|Token", found.message)


def test_all_syntax_errors_of_a_file_are_found():
    text = with_head("step 1\n  bad\n  - fine\nSchrit 2\n  - a\nstep 3\n  - a\n  title: x\n")
    assert errors(text) == [("syntax", 6), ("syntax", 8), ("misplaced", 12)]


def test_the_language_is_the_field_then_the_catalogue_then_the_first_keyword():
    german = (HEAD + STEP).replace("testcase", "Testfall")
    assert case_of(german).language == "de"
    assert case_of({"t.tc": german, "tcdsl.toml": 'language = "en"'}).language == "en"
    files = {"t.tc": HEAD + "  Sprache: de\n" + STEP, "tcdsl.toml": 'language = "en"'}
    assert case_of(files).language == "de"


def test_a_refused_line_takes_only_its_own_lines_with_it():
    text = "history\n  - a\n    - b\n  | 1 |\n    - c\nflow\n  | 2 |\nstep 1\n  - d\n"
    source = parse(text, "t.tc")
    assert [problem.line for problem in source.diagnostics] == [2, 5, 7]
    assert [(node.kind, [child.span.line for child in node.children]) for node in source.nodes] == [
        ("history", [4]),
        ("flow", []),
        ("step", [9]),
    ]
