"""Which cell is which part of a step, and what is no test at all. All samples are made up."""

import pytest
import typst

from tcdsl.model.diagnostic import InputError
from tests.importer.specifications import (
    BOTH,
    BRAKE,
    NUMBERED,
    RELEASE,
    excel,
    exported,
    found,
    imported,
    titles,
    word,
)

TYPST_TABLE = "[Action], [Expected], [Apply the brake], [The train stops], [Release the brake], [The train rolls]"


def test_one_head_may_span_the_number_and_the_action_and_spare_rows_are_no_steps():
    source = excel("A1:B1", Tests=f"Step||Expected\n{NUMBERED}\n3||\n4||")
    assert list(found(source).values()) == [BOTH]


def test_a_result_that_is_merged_over_steps_follows_the_last():
    source = excel(
        "C2:C3", Tests=f"No.|Action|Expected\n1|{BRAKE[0]}|{RELEASE[1]}\n2|{RELEASE[0]}|"
    )
    assert list(found(source).values()) == [[(BRAKE[0], ""), RELEASE]]


def test_an_input_with_its_data_is_one_step_and_its_output_is_expected():
    source = word(
        "Test ID|Test content|Input|Output|Pass criteria\n"
        "B-1|Number|Enter a number.¶Choose the long one|It is shown|It is stored\n"
        "B-2|Name|Enter a name.¶“Ann Lee”|It is shown|It is stored\n"
        "B-3|Empty|Enter nothing.|It beeps|It asks again"
    )
    assert titles(source) == {"B-1": "Number", "B-2": "Name", "B-3": "Empty"}
    assert found(source)["B-1"] == [
        ("Enter a number.; Choose the long one", "It is shown; It is stored")
    ]


def test_dotted_rules_make_a_table():
    markup = f'#table(columns: 2, stroke: (dash: "dotted"), {TYPST_TABLE})'
    assert found((typst.compile(markup.encode()), "spec.pdf")) == {"spec": BOTH}


def test_a_line_that_begins_with_and_is_a_checkpoint_of_its_own():
    markup = (
        "#table(columns: 2, [Action], [Expected], [Brake], [Then the train stops \\ And it is lit])"
    )
    source = typst.compile(markup.encode()), "spec.pdf"
    assert found(source) == {"spec": [("Brake", "Then the train stops; And it is lit")]}


NO_TESTS = {
    "minutes": word(
        "# Sitzung", "Thema: Werkstatt", "Ablauf:\n1. Begrüßung\n2. Neue Halle", "Ziel: Bau"
    ),
    "decisions": word(
        "Nr.|Thema|Beschluss\n1|Die neue Halle|Sie wird gebaut\n2|Der alte Kran|Er bleibt da"
    ),
    "tasks": word("Nr.|Aktion|Wer\n1|Halle fegen|Die Frühschicht\n2|Kran ölen|Die Spätschicht"),
}


@pytest.mark.parametrize("source", NO_TESTS.values(), ids=NO_TESTS)
def test_what_is_no_test_is_refused_unless_a_mapping_says_so(source):
    with pytest.raises(InputError, match="no word speaks of a test") as refusal:
        imported(source)
    assert "[columns]" in refusal.value.diagnostics[0].hint
    assert [case.steps for case in imported(source, "")] == [2]


@pytest.mark.parametrize("name", ["a.csv", "a.txt", "a.pdf", "a.docx", "a.xlsx"])
@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf\r\n"])
def test_an_empty_file_is_called_empty(name, data):
    with pytest.raises(InputError, match="the file is empty"):
        imported((data, name))


def test_pages_with_no_text_are_named(tmp_path, cli):
    markup = f"#table(columns: 2, {TYPST_TABLE})" + "#pagebreak() #circle(radius: 3cm)" * 2
    (tmp_path / "spec.pdf").write_bytes(typst.compile(markup.encode()))
    status, _, err = cli("import", "spec.pdf")
    assert (status, "nothing of pages 2, 3 was imported" in err) == (0, True)


def test_a_head_that_ends_in_a_colon_gets_no_second():
    (case,) = imported(word("Action|Test data:|Expected result\nBrake|80 km/h|It stops"))
    assert "  - Test data: 80 km/h\n" in case.text


def test_an_instruction_after_a_comma_is_the_next_step():
    rows = f"B-1|{BRAKE[0]},¶{RELEASE[0]}|{RELEASE[1]}\nB-2|{BRAKE[0]},¶but not in full|{BRAKE[1]}"
    assert found(excel(Tests=f"Test ID|Action|Expected\n{rows}")) == {
        "B-1": [(f"{BRAKE[0]},", ""), RELEASE],
        "B-2": [(f"{BRAKE[0]},; but not in full", BRAKE[1])],
    }


def test_a_first_step_may_only_expect_something():
    steps = f"Step 1|Expected: The train runs\nStep 2|Action: {BRAKE[0]}¶Expected: {BRAKE[1]}"
    assert found(word(f"Test ID|B-1\n{steps}")) == {"B-1": [("", "The train runs"), BRAKE]}


def test_a_cell_of_given_when_then():
    cell = (
        "Given it runs¶When I brake¶And I wait¶Then it stops¶And it beeps¶WHEN I go¶THEN it rolls"
    )
    assert found(exported(f"Test ID|Title|Steps\nB-1|Stop|{cell}"))["B-1"] == [
        ("Given it runs", ""),
        ("When I brake; And I wait", "Then it stops; And it beeps"),
        ("WHEN I go", "THEN it rolls"),
    ]


def test_then_by_itself_is_an_action():
    source = exported("Test ID|Title|Steps\nB-1|Stop|Brake now¶Then open the door")
    assert found(source)["B-1"] == [("Brake now", ""), ("Then open the door", "")]
