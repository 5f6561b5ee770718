"""Whatever a document holds comes out in a fitting place or in a TODO."""

import itertools
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import tcdsl
from tcdsl.importer.accounting import account_for
from tcdsl.importer.conversion import convert
from tcdsl.importer.recognition.draft import TODO, Draft, Entry
from tcdsl.importer.recognition.tables.mapping import Mapping, read_mapping
from tcdsl.importer.recognition.tables.roles import Role
from tcdsl.importer.sources.cells import Line, Row, Sheet
from tcdsl.model.diagnostic import InputError
from tcdsl.trace.links import links_of
from tests.support.catalogues import loaded, write
from tests.support.word_sources import document, heading, paragraph, run, table

HEADS = ("Step", "Action", "Expected result")
STEPS = table(
    HEADS, ("1", "Raise the pantograph", "The lamp is lit"), ("2", "Wait", "It stays lit")
)


def header(id="P-1"):
    return table(("Test case ID", id), ("Title", "Pantograph"), ("Version", "1"))


def imported(*blocks, **parts):
    return convert(document(*blocks, **parts), "a.docx")[0]


def todos(case):
    return re.findall(r"(?m)^ *# TODO [^:]*: (.*)", case.text)


def test_a_line_is_missed_even_if_its_words_stand_elsewhere():
    (case,) = imported(header(), table(("Pantograph", "", "")), STEPS)
    assert (todos(case), case.unplaced) == (["Pantograph"], 1)


def test_another_table_after_the_steps_is_no_steps():
    (case,) = imported(header(), STEPS, table(("Tool", "Owner", "Due"), ("Gauge", "Depot", "May")))
    assert (case.steps, todos(case)) == (2, ["Tool | Owner | Due", "Gauge | Depot | May"])


def test_the_steps_go_on_in_a_second_table():
    (case,) = imported(header(), STEPS, paragraph(""), table(("3", "Lower it", "It is dark")))
    assert (case.steps, case.todos) == (3, 0)


def test_a_line_of_the_contents_starts_no_section():
    rows = table(("Voltage", "", ""), ("Height", "low", "at night"))
    (case,) = imported(header(), paragraph("Revision history 12"), rows, STEPS)
    assert todos(case) == ["Revision history 12", "Voltage", "Height | low | at night"]
    assert "\nhistory" not in case.text


def test_a_table_under_a_field_does_not_become_its_value():
    rows = [("Title", "Pantograph"), ("Objective", "Raising"), ("", "7", "Bolt", "loose")]
    (case,) = imported(table(("Test case ID", "P-1"), ("Version", "1"), *rows), STEPS)
    assert ("goal: Raising\n" in case.text, todos(case)) == (True, ["7 | Bolt | loose"])


def test_a_row_may_hold_two_fields():
    (case,) = imported(table(("Test case ID", "P-1", "Version", "3"), ("Title", "T")), STEPS)
    assert (case.id, "version: 3\n" in case.text, case.todos) == ("P-1", True, 0)


def test_a_requirement_in_its_own_column_is_tested_by_its_step():
    rows = [("1", "Raise", "Lit", "DEMO.007.1"), ("2", "Lower", "Dark", "DEMO.007.2")]
    (case,) = imported(header(), table((*HEADS, "Requirement"), *rows))
    links = links_of(loaded(case.text).cases()[0])
    assert [(link.requirement, link.step, link.kind.name) for link in links] == [
        ("DEMO.007.1", "1", "TESTED"),
        ("DEMO.007.2", "2", "TESTED"),
    ]


def test_no_step_warns_where_the_source_has_no_interfaces(tmp_path):
    (case,) = imported(header(), STEPS)
    write(tmp_path, {"P-1.tc": case.text})
    assert "missing-interface" not in [found.code for found in tcdsl.check(tmp_path)]


def test_a_header_without_steps_is_refused():
    with pytest.raises(InputError, match="no test steps"):
        imported(header())


def test_what_is_left_over_stays_with_its_case():
    noted = run("Raise") + '<w:r><w:footnoteReference w:id="4"/></w:r>'
    first, second = imported(
        header(),
        table(HEADS, ("1", noted, "Lit")),
        paragraph("Ask the depot"),
        heading("At night"),
        header("P-2"),
        STEPS,
        footnotes=f'<w:footnote w:id="4">{paragraph("By hand")}</w:footnote>',
    )
    assert (todos(first), todos(second)) == (["By hand", "Ask the depot"], ["At night"])


# Each `@` becomes a word that the document has only once.
TEXTS = st.sampled_from(
    [
        *("Testfall-ID", "Titel", "Version", "Testziel", "Abbildung", "Entfällt bei", "Hinweise"),
        *("Startbedingungen", "Testende", "Level", "Geschwindigkeit", "Versionen", "Testort"),
        *("Ablauf @", "Weitere Angaben zum Testprotokoll", "Anforderungsreferenzen", "Ergebnis"),
        *("", "", "-", "1", "2", "1.0", "DMI", "☐ ok", "2 (Fortsetzung)", "@ (Fortsetzung)"),
        *("@", "@", "@", "@ @", "- @\n- @", "@:\n• @", "☐ @", "a) @", "Hinweis: @", "Optional: @"),
        *("Nur @ Fzg: ☐ @", "Nur @ Fzg: @", "@: …… km/h @", "@: ……", "Level 2 (@)", "Datum: @"),
    ]
)
ROWS = st.lists(TEXTS, min_size=1, max_size=5) | st.sampled_from(
    [
        ["Schritt", "Beschreibung", "Schnittstelle", "Prüfpunkte", "@"],
        ["Version", "Datum", "Änderung"],
    ]
)
TABLES = st.lists(st.lists(ROWS, min_size=1, max_size=6), max_size=4)
START = [["Testfall-ID", "A"], ["Schritt", "Beschreibung", "Prüfpunkte"], ["1", "Halt", "Steht"]]


def as_word(tables):
    blocks = [table(*rows) if len(rows[0]) > 1 else paragraph(rows[0][0]) for rows in tables]
    return "".join(blocks)


def as_text(tables, between):
    return "\n".join(between.join(cells) for rows in tables for cells in rows)


@given(TABLES, st.sampled_from(["word", "\t", " "]))
@settings(max_examples=250)
def test_no_word_of_any_document_is_lost(tables, layout):
    tables = [START + tables[0], *tables[1:]] if tables else [START]
    numbers = itertools.count(100)
    source = as_word(tables) if layout == "word" else as_text(tables, layout)
    source = re.sub("@", lambda _: f"Zq{next(numbers)}x", source)
    data, name = (document(source), "a.docx") if layout == "word" else (source.encode(), "a.txt")
    cases, _ = convert(data, name)
    written = "".join(case.text for case in cases)
    assert [word for word in re.findall(r"Zq\d+x", source) if word not in written] == []


OTHER_TEXTS = st.sampled_from(
    [
        *("Test ID", "Title", "Goal", "Steps", "Expected", "Status", "Precondition", "Version"),
        *("", "", "1", "2", "2.1", "Step 1", "Verify", "pass", "Test cases", "Contents", "@ 4"),
        *("@", "@", "@", "@ @", "1. @\n2. @", "@ @\n@ @", "- @\n- @", "Steps: @", "Expected: @"),
        *("Test 3: @", "@ result", "Expected @:", "@ procedure", "1. @\nExpected: @", "@: @"),
    ]
)
OTHER_HEADS = st.sampled_from(
    [
        ["No.", "Action", "Expected", "@"],
        ["ID", "Title", "Steps", "Expected"],
        ["Step", "Type", "Description"],
        ["@", "Steps", "@ result"],
        ["Test ID", "@", "Author"],
    ]
)
OTHER_ROWS = st.lists(OTHER_TEXTS, min_size=1, max_size=4) | OTHER_HEADS
MAPPINGS = st.sampled_from(
    [
        None,
        None,
        Mapping(positions={0: Role.NUMBER, 1: Role.ACTION}),
        Mapping(cases="column"),
        Mapping(cases="row", steps="shared"),
        read_mapping(b'headings = "Test {id}: {title}"\ntext = "action"\nseparators = " "', "m"),
    ]
)


@given(st.lists(st.lists(OTHER_ROWS, min_size=1, max_size=6), min_size=1, max_size=6), MAPPINGS)
@settings(max_examples=250)
def test_no_word_of_another_author_is_lost(tables, mapping):
    numbers = itertools.count(100)
    source = re.sub("@", lambda _: f"Zq{next(numbers)}x", as_word(tables) + STEPS)
    try:
        cases, _ = convert(document(source), "a.docx", mapping)
    except InputError:
        assume(False)
    written = "".join(case.text for case in cases)
    assert [word for word in re.findall(r"Zq\d+x", source) if word not in written] == []
    assert "could not lay this out" not in written


@pytest.mark.parametrize("kept", ["Raise the", "Lower the pantograph", ""])
def test_words_that_a_rule_drops_are_noticed(kept):
    line = Line("Step 1: Raise the pantograph")
    draft = Draft("en", sections=[Entry("step", name="1")])
    draft.sections[0].children.append(Entry("item", kept, "-").made_from([line]))
    account_for(Sheet([Row([[line]])]), [draft], None)
    assert draft.sections[-1] == Entry(TODO, line.text, "not all of these words were placed")


def test_text_that_a_rule_calls_a_label_is_noticed():
    label, text = Line("Expected result:"), Line("Mind the gap")
    draft = Draft("en", used_up=[label, text])
    account_for(Sheet([Row([[label], [text]])]), [draft], None)
    assert [todo.text for todo in draft.sections] == ["Mind the gap"]


def test_a_word_behind_a_long_label_is_no_slip_of_the_keyboard():
    source = as_word([START, [["Weitere Angaben zum Testprotokoll Nord"]]])
    (case,), _ = convert(document(source), "a.docx")
    assert "Nord" in case.text


def test_the_head_of_a_column_is_one_piece_of_the_source():
    rows = "".join(f"B-{n},Apply the brake,The train stops,Dry\n" for n in range(1, 6))
    data = f"ID,Action,Expected result,How are the rails\n{rows}".encode()
    cases, _ = convert(data, "spec.csv")
    assert all("How are the rails: Dry" in case.text for case in cases)
    assert sum(case.unplaced for case in cases) == 4 + 5
