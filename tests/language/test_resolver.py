from datetime import date

import pytest

from tcdsl.model.content import Bounds
from tcdsl.model.walk import all_texts, is_checkpoint, walk_case
from tests.support.catalogues import HEAD, STEP, case_of, errors, problems, with_head


def first(body, **files):
    return case_of({"t.tc": with_head(body), **files}).steps[0].description[0]


def test_block_arguments_and_parameters():
    case = case_of(
        with_head("""
        parameter v = {base} km/h
        parameter base = 40
        block Inner
          - {what} at {v}, {{braces}}
        block Outer
          use Inner
            what = outer {what}
        step 1
          use Outer
            what = one
          use Outer
            what = two
            base = 60
        """)
    )
    texts = [item.text.value for item in case.steps[0].description]
    assert texts == ["outer one at 40 km/h, {braces}", "outer two at 60 km/h, {braces}"]


def test_the_nearest_definition_wins():
    files = {
        "a.tc": "parameter x = top\nparameter y = top\nparameter z = top\n",
        "sub/b.tc": "parameter x = folder\nparameter y = folder\n",
        "other/c.tc": "parameter z = other\n",
        "sub/t.tc": with_head("step 1\n  - {x} {y} {z}\nparameter x = own\n"),
    }
    assert case_of(files).steps[0].description[0].text.value == "own folder top"


def test_two_definitions_at_one_distance():
    files = {"a.tc": "parameter x = 1\n", "b.tc": "parameter x = 2\n", "t.tc": HEAD + STEP}
    assert errors(files) == [("duplicate-definition", 1)]


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("step 1\n  - {nope}\n", "unknown-parameter"),
        ("step 1\n  - {x}\nparameter x\n", "no-value"),
        ("step 1\n  - {x}\nparameter x = {y}\nparameter y = {x}\n", "cycle"),
        ("step 1\n  use A\nblock A\n  use A\n", "cycle"),
        ("step 1\n  use A\n    x = 1\nblock A\n  - a\n", "unused-argument"),
        ("step 1\n  if BL3\n    - a\n", "unknown-feature"),
        ("preconditions\n  use A\nblock A\n  check DMI\n    - a\n", "misplaced"),
        ("step 1\n  use A\n  - late\nblock A\n  check DMI\n    - a\n", "misplaced"),
        ("step 1\n  record v [km/h] max. 1.200: x\n", "bad-value"),
        ("step 1\n  record v [s] max. 5 min: x\n", "bad-value"),
        ("history\n  | 1.0 | 01/02/2021 | all | x |\n", "bad-value"),
        ("history\n  | 1.0 | 31.02.2021 | all | x |\n", "bad-value"),
        ("  Titl: x\n", "unknown-field"),
        ("  title: again\n", "duplicate-field"),
        ("testcase U\n", "duplicate-field"),
    ],
)
def test_errors(body, code):
    assert [found for found, _ in errors(HEAD + body)] == [code]


def test_an_error_in_a_block_shows_the_definition_and_the_use():
    files = {"d.tc": "block A\n  - {nope}\n", "t.tc": with_head("step 1\n  use A\n")}
    (found,) = [d for d in problems(files) if d.severity == "error"]
    assert (found.file, found.line, found.column) == ("d.tc", 2, 6)
    assert [label.span[:2] for label in found.related] == [("t.tc", 6)]


@pytest.mark.parametrize(
    ("written", "alternatives"),
    [("L2", ("2",)), ("-", ()), ("ntc PZB oder 0", ("NTC PZB", "0")), ("NTC(PZB)", ("NTC PZB",))],
)
def test_levels(written, alternatives):
    assert first(f"step 1\n  level: {written}\n").alternatives == alternatives


@pytest.mark.parametrize(
    ("written", "bounds", "target"),
    [
        ("max. 160 km/h", Bounds(maximum=160), None),
        ("maximal 40,5 km/h", Bounds(maximum=40.5), None),
        ("min. 30 km/h", Bounds(minimum=30), None),
        ("80 km/h", None, 80),
        ("max. 160 km/h if dry", None, None),
    ],
)
def test_speeds_and_the_record_under_them(written, bounds, target):
    speed = first(f"step 1\n  speed: {written}\n    record v: Driven\n")
    assert (speed.bounds, speed.target, speed.children[0].bounds) == (bounds, target, bounds)


def test_a_record_from_a_block_is_qualified_by_its_step():
    record = first(
        "step 3\n  use A\nblock A\n  record t [s] min. 1 max. {T}: Time\nparameter T = 5 s\n"
    )
    assert (record.name, record.unit, record.bounds) == ("3.t", "s", Bounds(1, 5))


def test_what_is_a_checkpoint():
    case = case_of(
        with_head("""
        preconditions
          - start
        step 1
          - action
          check DMI
            mode: FS
            - item
              - sub-item
            note: note
              - under a note
            | a | table |
            RBC (zur Info):
              - information
            Zur Informationsquelle:
              - no whole word
            optional
              - optional
        """)
    )
    found = [(e.key, e.text.value) for e, place in walk_case(case) if is_checkpoint(e, place)]
    assert found == [
        ("pre_c1", "start"),
        ("s1_c1", "FS"),
        ("s1_c2", "item"),
        ("s1_c3", "no whole word"),
    ]


def test_the_highest_row_of_the_history_is_the_version():
    history = "history\n  | V1.9 | 5.2.2021 | all | a |\n  | 1.10 | | 2 | b \\| c |\n"
    case = case_of(f"testcase T\n  title: x\n{history}{STEP}")
    assert (case.version, case.history[0].version) == ("1.10", "1.9")
    assert (case.history[0].date, case.history[1].change.value) == (date(2021, 2, 5), "b | c")


@pytest.mark.parametrize(
    ("header", "baseline"),
    [("  baseline: 2.3.0d\n  esc-type: X-B3_L2\n", 2), ("  esc-type: X-B3_L2\n", 3), ("", 4)],
)
def test_baseline(header, baseline):
    assert (
        case_of({"t.tc": HEAD + header + STEP, "tcdsl.toml": "baseline = 4"}).baseline == baseline
    )


def test_a_catalogue_declares_further_fields():
    case = case_of(
        {"t.tc": HEAD + "  strecke: 5919\n" + STEP, "tcdsl.toml": 'fields = ["Strecke"]'}
    )
    assert (case.fields[-1].name, case.fields[-1].value.text.value) == ("Strecke", "5919")


def test_the_longest_declared_name_in_prose_wins():
    body = "parameter V_Max\nparameter V_Max-STM\nstep 1\n  - V_Max-STM, V_Max-Wert, V_Maxi.\n"
    mentions = [m for text in all_texts(case_of(HEAD + body)) for m in text.mentions]
    assert [(m.name, bool(m.declared)) for m in mentions] == [
        ("V_Max-STM", True),
        ("V_Max", True),
        ("V_Maxi", False),
    ]


@pytest.mark.parametrize("id", ["../x", "a/b", "CON", ".hidden", "a*b"])
def test_an_id_must_serve_as_a_file_name(id):
    assert errors((HEAD + STEP).replace("testcase T", f"testcase {id}")) == [("bad-value", 1)]
